"""A mesh ten times larger takes about ten times as long to read."""
from collections.abc import Iterator

from verification.harness import Check, Workbench, read_rows


def study(bench: Workbench) -> Iterator[Check]:
    rows = read_rows(bench.output_of("reading.csv", ["reading_bench", str(bench.folder)]))
    for small, large in zip(rows, rows[len(rows) // 2:]):
        name, seconds = f".{large['format']}, {large['cells']} cells", float(large["seconds"])
        yield Check(f"{name} [µs of CPU time per cell]", 1e6 * seconds / int(large["cells"]))
        yield Check(f"{name}: times as long as {small['cells']}", seconds / float(small["seconds"]), high=15)
