"""Small real cases, and made-up runs with known numbers."""
import csv
import json
from pathlib import Path

import numpy as np

from heart_em import CHAMBERS

PARAMS = Path(__file__).resolve().parents[2] / "params"
VENTRICLE, SLAB = PARAMS / "left_ventricle.yaml", PARAMS / "verification" / "perturbed_slab.yaml"
SMALL_VENTRICLE = {
    "time.beats": 1, "time.step": "2 ms", "mesh.size": "12 mm", "mesh.fine.size": "5 mm",
    "electrophysiology.step": "0.1 ms", "electrophysiology.initial_state": "published", "electrophysiology.ecg": "{}",
    "electrophysiology.ventricles.conductivity": "[1 S/m, 0.8 S/m, 0.8 S/m]",
    "electrophysiology.ventricles.fast_layer.conductivity": "[2 S/m, 2 S/m, 2 S/m]"}
SLAB_FIELDS = {"time.end": "100 ms", "fields": "{every: 10 ms}",
               "electrophysiology.probes": "{far: [10 mm, 2 mm, 2 mm]}"}
HOSTILE = '=1+1,"</title></script><img src=x onerror=alert(1)><!-- {{ 7*7 }} $\\frac{$ &amp; é 心'


def quoted(text):
    return json.dumps(text, ensure_ascii=False)


def write_run(folder, steps=240, chambers=CHAMBERS, tail="", columns=None, **summary):
    """Ellipses of 70 to 130 mL and 0 to 100 mmHg, with 80 steps to a beat. `columns` are further functions of time."""
    time = 0.01 * np.arange(steps + 1)
    traces = {"t_s": time, **{name: function(time) for name, function in (columns or {}).items()}}
    for chamber in chambers:
        traces[f"V_{chamber}_mL"] = 100 + 30 * np.cos(2 * np.pi * time / 0.8)
        traces[f"p_{chamber}_mmHg"] = 50 + 50 * np.sin(2 * np.pi * time / 0.8)
    rows = [",".join(map(str, row)) + "\n" for row in [traces, *zip(*traces.values())]]
    folder.mkdir(exist_ok=True, parents=True)
    (folder / "traces.csv").write_text("".join(rows) + tail)
    (folder / "summary.json").write_text(json.dumps({"format_version": 1, "period_s": 0.8, **summary}))
    return folder


def read_csv(file):
    with file.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))
