"""Usage: tidy.py BUILD_FOLDER JOBS. Runs clang-tidy on every source of the build that has changed since it passed."""
import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "heart_em" / "tidy"


def digest(entry: dict[str, str], settings: bytes) -> str | None:
    """Of the command and of the source with all that it includes, wherever the checkout lies."""
    words = shlex.split(entry["command"])
    del words[words.index("-o"):words.index("-o") + 2]
    # Comments and unexpanded macros stay in, since checks read both.
    source = subprocess.run([*words, "-E", "-fdirectives-only"], cwd=entry["directory"], capture_output=True)
    content = settings + shlex.join(words).encode() + source.stdout
    return hashlib.sha256(content.replace(bytes(ROOT), b"")).hexdigest() if source.returncode == 0 else None


def passes(entry: dict[str, str], build: Path, settings: bytes) -> bool:
    name = digest(entry, settings)
    if name and (PASSES / name).exists():
        return True
    result = subprocess.run(["clang-tidy", "--quiet", "-p", str(build), entry["file"]], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    elif name:
        (PASSES / name).touch()
    return result.returncode == 0


def main(build: Path, jobs: int) -> int:
    entries = {entry["file"]: entry for entry in json.loads((build / "compile_commands.json").read_text())}
    settings = (ROOT / ".clang-tidy").read_bytes() + subprocess.check_output(["clang-tidy", "--version"])
    PASSES.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(jobs) as pool:
        results = list(pool.map(lambda entry: passes(entry, build, settings), entries.values()))
    print(f"clang-tidy: {sum(results)} of {len(results)} sources pass.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2])))
