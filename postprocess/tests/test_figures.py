"""What the figures say, read back from their parts."""
import numpy as np
import pytest
from samples import write_run

from heart_em import load_run
from heart_em.figures.activation import activation_times
from heart_em.figures.bulls_eyes import bulls_eyes
from heart_em.figures.cost import seconds_by_part
from heart_em.figures.ecg import ecg
from heart_em.figures.style import entries_of
from heart_em.figures.wiggers import wiggers
from heart_em.pv_loops import loops, pv_loops
from heart_em.text import duration, rounded


def test_the_last_whole_beat_stands_out(tmp_path):
    run = load_run(write_run(tmp_path, 200, ["LV", "RA"]))
    atrium, ventricle = pv_loops(run).axes
    assert atrium.get_title("left") == "Right atrium"
    assert ventricle.get_title("right") == "SV 60 mL  ·  EF 46 %  ·  peak 100 mmHg"
    faint, strong = ventricle.lines
    assert len(faint.get_xdata()) == 201
    np.testing.assert_array_equal(strong.get_xdata(), run.volume("LV")[80:161])


def test_runs_that_share_a_title_go_by_their_folders(tmp_path):
    runs = [load_run(write_run(tmp_path / name, chambers=["LV"], title=title))
            for name, title in (("_a", "same"), ("b", "same"), ("c", "$other"))]
    assert [text.get_text() for text in loops(entries_of(runs)).legends[0].get_texts()] == ["_a", "b", "$other"]


def test_the_shaded_phases_are_those_of_the_volume(ventricle):
    time, volume = 1000 * ventricle.time, ventricle.volume("LV")
    spans = [patch.get_xy()[:, 0] for patch in wiggers(entries_of([ventricle])).axes[0].patches]
    falls = [np.interp(span.min(), time, volume) - np.interp(span.max(), time, volume) for span in spans]
    assert falls == pytest.approx([0, np.ptp(volume), 0], abs=0.5)


def test_titles_that_differ_in_their_middles_stay_apart_in_a_legend(tmp_path):
    runs = [load_run(write_run(tmp_path / f"run_{i}", title=f"{'a' * 40} = {i}, {'b' * 40}")) for i in (1, 2)]
    assert len({text.get_text() for text in wiggers(entries_of(runs)).legends[0].get_texts()}) == 2


def test_segments_lie_as_in_the_standard(tmp_path):
    run = load_run(write_run(tmp_path, beats=[{"segments": {"activation_ms": list(range(1, 18))}}]))
    places = {text.get_text(): np.array(text.get_position()) for text in bulls_eyes(entries_of([run])).axes[0].texts}
    walls = {"Anterior": [1, 7, 13], "Septal": [2, 3, 8, 9, 14], "Inferior": [4, 10, 15], "Lateral": [5, 6, 11, 12, 16]}
    for wall, segments in walls.items():
        assert all(max(walls, key=lambda name: places[name] @ places[str(n)]) == wall for n in segments)
    assert places["Anterior"][1] > 0 > places["Septal"][0] and places["2"][1] > 0 > places["5"][1]
    assert [round(np.hypot(*places[n]), 1) for n in ("1", "7", "13", "17")] == [3.5, 2.5, 1.5, 0]


def test_the_ecg_is_drawn_at_the_scale_that_it_states(tmp_path):
    leads = {"ecg_II_mV": lambda t: 0.9 * np.sin(2 * np.pi * t / 0.8), "ecg_V5_mV": lambda t: 2.0 * (t > 2)}
    axes = ecg(entries_of([load_run(write_run(tmp_path, columns=leads))])).axes[0]
    assert "40 ms wide. It is 0.2 mV high in the limb leads, and 0.5 mV in the chest" in axes.get_xlabel()
    boxes = np.array([np.ptp(line.get_xydata(), axis=0) for line in axes.lines])
    np.testing.assert_allclose(boxes, [[800 / 40, 1.8 / 0.2], [800 / 40, 2 / 0.5]])


def test_the_activation_map_is_that_of_the_summary(ventricle):
    times, beat = activation_times(ventricle, ventricle.fields["ventricles"]), ventricle.biomarkers()["ventricles"]
    assert (times.min(), np.ptp(times)) == pytest.approx((beat["first_activation_ms"], beat["activation_duration_ms"]),
                                                         abs=1e-3)


def test_the_parts_add_up_to_the_whole_cost(ventricle):
    timing = ventricle.summary["timing"]
    assert sum(seconds_by_part(ventricle).values()) == pytest.approx(timing["setup_s"] + timing["loop_s"])


def test_numbers_are_written_briefly():
    assert " ".join(map(rounded, [3111.3, 99.97, 51.37, -0.737, -0.001, np.nan])) == "3111 100 51.4 −0.74 0.00 –"
    assert list(map(duration, [11.71, 119.7, 7260])) == ["11.7 s", "2 min 00 s", "2 h 01 min"]
