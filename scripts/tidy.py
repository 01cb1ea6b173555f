"""Usage: tidy.py BUILD_FOLDER JOBS [FOLDER...]. Runs clang-tidy on the sources that changed since they passed.

Nearly all of clang-tidy's time goes into the system's headers. So the sources of a target are checked as one
unit, which is split only where their private names clash.
"""
import hashlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "heart_em" / "tidy"
SETTINGS = (ROOT / ".clang-tidy").read_bytes() + subprocess.check_output(["clang-tidy", "--version"])


def passes(command: tuple[str, ...], sources: list[str]) -> bool:
    flags = command[1:]
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as unit:
        unit.writelines(f'#include "{source}"\n' for source in sources)
        unit.flush()
        # Comments and unexpanded macros stay in, since checks read both.
        text = subprocess.run([*command, "-E", "-fdirectives-only", unit.name], capture_output=True).stdout
        content = SETTINGS + shlex.join(command).encode() + text.replace(unit.name.encode(), b"")
        stamp = PASSES / hashlib.sha256(content.replace(bytes(ROOT), b"")).hexdigest()
        if text and stamp.exists():
            return True
        if len(sources) > 1 and subprocess.run(["clang++", *flags, "-fsyntax-only", "-w", unit.name],
                                               capture_output=True).returncode != 0:
            passed = all([passes(command, sources[::2]), passes(command, sources[1::2])])
        else:
            result = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", unit.name,
                                     "--", *flags], capture_output=True, text=True)
            passed = result.returncode == 0
            print("" if passed else result.stdout + result.stderr, end="", flush=True)
    if passed:
        stamp.touch()
    return passed


def main(build: Path, jobs: int, folders: list[str]) -> int:
    targets = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        if any(Path(entry["file"]).is_relative_to(ROOT / folder) for folder in folders or ["."]):
            targets[Path(entry["file"]).parent, tuple(words[:words.index("-o")])].append(entry["file"])
    PASSES.mkdir(parents=True, exist_ok=True)
    largest_first = sorted(targets.items(), key=lambda target: -len(target[1]))
    with ThreadPoolExecutor(jobs) as pool:
        results = list(pool.map(lambda target: passes(target[0][1], target[1]), largest_first))
    print(f"clang-tidy: {sum(results)} of {len(results)} targets pass, with {sum(map(len, targets.values()))} sources.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:]))
