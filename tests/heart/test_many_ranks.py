"""More ranks than there is work for."""
from cases import SLAB, SMALL, VENTRICLE, assert_same_traces

from heart_em.launch import simulate


def test_eight_ranks_agree_on_a_ventricle(tmp_path):
    settings = {**SMALL, "time.end": "0.26 s"}
    two, eight = (simulate(VENTRICLE, tmp_path / str(ranks), settings, ranks) for ranks in (2, 8))
    assert two.traces["Q_AV_mL_per_s"][-1] > 50
    assert_same_traces(eight, two, 1e-4)


def test_ranks_without_any_cell_agree(tmp_path):
    settings = {"mesh.shape.slab.extent": "[8 mm, 4 mm, 4 mm]", "mesh.size": "4 mm", "mesh.fine.size": "1 mm",
                "time.end": "30 ms", "fields.every": "10 ms", "mechanics.probes": "{end: [8 mm, 4 mm, 4 mm]}",
                "mechanics.probes.askew": "none", "mechanics.solver.tolerance": "1e-10 m"}
    two, many = (simulate(SLAB, tmp_path / str(n), settings, n) for n in (2, 16))
    assert two.summary["sizes"]["coarse_cells"] < 16 and abs(two.traces["ux_end_mm"][-1]) > 1e-3
    assert_same_traces(many, two, 1e-4)
