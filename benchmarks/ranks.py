"""The demo on more ranks than cores: its result, its memory, and its messages as Open MPI counts them."""
import os
from collections.abc import Iterator
from unittest import mock

import numpy as np
from heart_em import Run
from verification.harness import Check, Workbench

WINDOW_MS = (170, 200)  # both waves are under way


def monitored(bench: Workbench, ranks: int, end_ms: int) -> tuple[Run, float, float, float]:
    """The run, and the means over its ranks of point-to-point messages, their bytes, and global reductions."""
    name = f"ranks_{ranks}_{end_ms}"
    monitoring = {"OMPI_MCA_pml_monitoring_enable": "2", "OMPI_MCA_pml_monitoring_enable_output": "3",
                  "OMPI_MCA_pml_monitoring_filename": str(bench.folder / name), "OMPI_MCA_mpi_yield_when_idle": "1"}
    with mock.patch.dict(os.environ, monitoring):
        run = bench.run(name, "whole_heart.yaml", {"time.end": f"{end_ms} ms", "fields": "none"}, ranks)
    lines = [line.split() for file in bench.folder.glob(f"{name}.*.prof") for line in file.read_text().splitlines()]
    sent = [line for line in lines if line[:1] == ["E"]]
    reductions = sum(int(line[4]) for line in lines if line[:1] == ["A2A"])
    messages, volume = (sum(int(line[column]) for line in sent) for column in (5, 3))
    return run, messages / ranks, volume / ranks, reductions / ranks


def study(bench: Workbench) -> Iterator[Check]:
    reference = None
    for ranks in (2, 8, 16):
        (_, *before), (run, *after) = (monitored(bench, ranks, end) for end in WINDOW_MS)
        messages, volume, reductions = (np.array(after) - before) / (WINDOW_MS[1] - WINDOW_MS[0])
        yield Check(f"{ranks} ranks: messages per rank and ms", messages)
        yield Check(f"{ranks} ranks: kB per rank and ms", volume / 1000)
        yield Check(f"{ranks} ranks: global reductions per ms", reductions)
        root, *others = run.summary["peak_memory_by_rank_mb"]
        yield Check(f"{ranks} ranks: peak memory of the root [MB]", root)
        yield Check(f"{ranks} ranks: of any other rank [MB]", max(others))
        if reference is None:
            reference = run.traces
            continue
        gaps = [np.abs(run.traces[name] - values).max() / np.ptp(values) for name, values in reference.items()
                if name != "V_total_mL"]
        yield Check(f"{ranks} ranks: largest gap to 2 ranks, as a share of a column's range", max(gaps), high=1e-4)
