"""Runs studies by name and prints their tables."""
import argparse
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from heart_em import RunError

from .harness import TOP, Check, NoData, Workbench, markdown_table

Study = Callable[[Workbench], Iterable[Check]]


def main(program: str, description: str, studies: Mapping[str, Study]) -> int:
    parser = argparse.ArgumentParser(f"scripts/{program}", description=description)
    parser.add_argument("studies", nargs="*", help=f"some of {', '.join(studies)}; by default all")
    parser.add_argument("--output", type=Path, default=TOP / "results" / program, help="for the runs and the plots")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--reuse", action="store_true", help="keep the finished runs of an earlier call")
    arguments = parser.parse_args()
    if unknown := set(arguments.studies) - set(studies):
        parser.error(f"there is no study {unknown.pop()}. Choose from: {', '.join(studies)}")
    arguments.output.mkdir(parents=True, exist_ok=True)
    bench = Workbench(arguments.output.resolve(), arguments.ranks, arguments.reuse)

    faults, skipped = [], []
    for name in arguments.studies or studies:
        print(f"\n## {name}\n", flush=True)
        checks: list[Check] = []
        try:
            checks.extend(studies[name](bench))
        except NoData as lack:
            skipped.append(f"SKIPPED {name}: {lack}")
        except RunError as error:
            faults.append(f"FAILED {name}: {error}")
        print(markdown_table(["Quantity", "Reference", "Ours", "Accepted", ""], map(Check.cells, checks)), flush=True)
        faults += [f"MISSED {name}: {check.quantity}" for check in checks if not check.holds]
    print(*skipped, f"The runs and plots are in {bench.folder}.", sep="\n")
    print(*faults, sep="\n", end="\n" if faults else "", file=sys.stderr)
    return 1 if faults else 0
