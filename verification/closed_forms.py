"""Manufactured solutions and tangents. The unit tests measure them, and hold the same bounds."""
import json
import math
import subprocess
from collections.abc import Iterator

from heart_em import RunError

from .harness import TOP, Check, Workbench

TESTS = {"mechanics": "Manufactured.*:Solid.Tangents*:Statics.AUniformBlock*", "diffusion": "*Converge*"}


def measured_by(bench: Workbench, program: str, chosen: str) -> Iterator[Check]:
    """What some tests of a program record."""
    report = bench.folder / f"{program}.json"
    finished = subprocess.run([TOP / "build" / "tests" / "bin" / f"test_{program}", f"--gtest_filter={chosen}",
                               f"--gtest_output=json:{report}"], capture_output=True, text=True)
    if finished.returncode != 0:
        raise RunError(finished.stdout)
    for suite in json.loads(report.read_text())["testsuites"]:
        for test in suite["testsuite"]:
            for name, value in test.items():
                if name.startswith("measured "):
                    ours, ideal, low, high = map(float, value.split())
                    yield Check(f"{program.capitalize()}, {name.removeprefix('measured ')}", ours, f"{ideal:g}",
                                low, high if math.isfinite(high) else None)


def study(bench: Workbench) -> Iterator[Check]:
    for program, chosen in TESTS.items():
        yield from measured_by(bench, program, chosen)
