"""Each member that a declaration binds to a key is read by code other than the declarations.

This goes by names, so it is coarser than effect_test.cc. But it reaches every key, also those of texts, paths and
whole hearts.
"""
import re
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
NOISE = re.compile(r"""//[^\n]*|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""", re.S)
# Functions that only declare settings, or list them for a cache key.
BOOKKEEPING = re.compile(r"\bvoid\s+(?:\w+::)*(?:\w+\(\s*Section\s*&[^(){};]*|members\([^)]*)\)\s*\{")
FUNCTION = re.compile(r"\)\s*(?:const\s*)?(?:override\s*)?(?::[^;{]*)?\{")
DECLARATION = re.compile(r"\b\w+\.add(?:_choice|_section|_list|_map)?\(")


def closing(text, start):
    """The end of the bracket that opens just before `start`."""
    depth = 1
    for bracket in re.finditer(r"[][(){}]", text[start:]):
        depth += 1 if bracket[0] in "[({" else -1
        if depth == 0:
            return start + bracket.start()
    return len(text)


def split_bodies(head, text):
    """The bodies of the functions that start with `head`, and the text without them."""
    bodies, rest, at = [], "", 0
    while found := head.search(text, at):
        rest += text[at:found.start()]
        at = closing(text, found.end())
        bodies.append(text[found.end():at])
    return bodies, rest + text[at:]


def declared_members(body):
    for call in DECLARATION.finditer(body):
        arguments, count = body[call.end():closing(body, call.end())], 1
        while count:
            arguments, count = re.subn(r"\([^()]*\)|\[[^][]*\]|\{[^{}]*\}", "", arguments)
        yield re.findall(r"\w+", arguments.split(",")[1])[-1]


def survey(sources):
    """All declared members as (file, name), and those of them that nothing reads."""
    members, read_anywhere, read_beside = set(), set(), {}
    for file, text in sources.items():
        declarations, rest = split_bodies(BOOKKEEPING, NOISE.sub(" ", text))
        members |= {(file, name) for body in declarations for name in declared_members(body)}
        code = " ".join(split_bodies(FUNCTION, rest)[0])
        read_anywhere |= set(re.findall(r"(?:\.|->|&\w+::)(\w+)\b(?!\s*(?:=[^=]|\())", rest))
        read_beside.setdefault(file.with_suffix(""), set()).update(re.findall(r"\b(\w+)\b(?!\s*=[^=])", code))
    return members, {(file, name) for file, name in members
                     if name not in read_anywhere and name not in read_beside[file.with_suffix("")]}


def test_no_declared_member_is_left_unread():
    files = [file for folder in ("lib", "models", "apps") for file in (TOP / folder).rglob("*")
             if file.suffix in (".h", ".cc") and file.name != "section.h"]
    members, unread = survey({file.relative_to(TOP): file.read_text() for file in files})
    assert len(members) > 180
    assert not unread


def test_an_unread_member_is_found():
    _, unread = survey({
        Path("a.h"): """struct A { double used = 1, idle = 2, own = 3;
                                   double twice() const { return 2 * own; }
                                   void members(auto &visit) { visit(used, idle, own); } };""",
        Path("a.cc"): """void A::declare(Section &section) {
                           section.add("used", used, "m", {0, 1}, "A (length.");
                           section.add(key(1, 2), idle, "m", {0, 1}, "Not a.idle.");
                           section.add("own", own, "m", {0, 1}, "");
                           section.add_check([this] { if (this->idle > used) throw 1; });
                         }""",
        Path("b.cc"): "double f(A a) { a.idle = 4; return a.used; } // a.idle"})
    assert unread == {(Path("a.cc"), "idle")}
