"""Regions and gradients, on small slabs and a coarse ventricle."""
import itertools
import json

import numpy as np
import pytest
from cases import SMALL, VENTRICLE, assert_same_traces, attempt, only_error

from heart_em.launch import simulate

# Cells that are not coupled, so that each probe shows its own kind.
CELLS = """
time: {end: 500 ms}
mesh: {shape: {slab: {extent: [16 mm, 1 mm, 1 mm], cells: hexahedra}}, size: 1 mm}
electrophysiology:
  tissue: {conductivity: [0 S/m, 0 S/m, 0 S/m]}
  initial_state: published
  stimuli: [{box: {from: [0 mm, 0 mm, 0 mm], to: [16 mm, 1 mm, 1 mm]}, duration: 1 ms}]
  probes: {a: [2 mm, 0 mm, 0 mm], b: [6 mm, 0 mm, 0 mm], c: [10 mm, 0 mm, 0 mm], d: [14 mm, 0 mm, 0 mm]}
"""
COUPLED = {"electrophysiology.tissue.conductivity": "[0.5 S/m, 0.5 S/m, 0.5 S/m]",
           "electrophysiology.stimuli.0.box.to": "[2 mm, 1 mm, 1 mm]", "electrophysiology.stimuli.0.duration": "3 ms"}
# A bar that a pressure of -10 Pa pulls, between planes of symmetry.
BAR = """
time: {end: 0 s}
mesh: {shape: {slab: {extent: [16 mm, 1 mm, 1 mm], cells: hexahedra}}, size: 1 mm}
mechanics:
  materials: {tissue: {neo_hookean: {shear_modulus: 15 kPa}, bulk_modulus: 10 kPa}}
  supports: {x_min: {fixed: [x]}, y_min: {fixed: [y]}, z_min: {fixed: [z]}}
  pressures: {x_max: {value: -10 Pa}}
  solver: {tolerance: 1e-12 m}
  probes: {middle: [8 mm, 0 mm, 0 mm], end: [16 mm, 0 mm, 0 mm]}
"""
# Half of a spherical shell, in which the coordinates have closed forms.
BOWL = """
time: {end: 0 s}
mesh:
  shape:
    ventricle:
      endocardium: {short_semi_axis: 30 mm, long_semi_axis: 30 mm, base_height: 0 mm}
      epicardium: {short_semi_axis: 40 mm, long_semi_axis: 40 mm, base_height: 0 mm}
      cells: hexahedra
  size: 5 mm
mechanics: {supports: {base: {fixed: [x, y, z]}}}
fields: {}
"""
CONDUCTANCES = {"a": 0.0765, "b": 0.11, "c": 0.3}


def span(low, high, **changes):
    return {"where": {"box": {"from": [f"{low} mm", "0 mm", "0 mm"], "to": [f"{high} mm", "1 mm", "1 mm"]}}, **changes}


@pytest.fixture
def case(tmp_path):
    """Gives the arguments of a run of some text with these regions, in a folder of its own."""
    numbers = itertools.count()

    def arguments(text, regions, settings=None):
        file = tmp_path / f"case{next(numbers)}.yaml"
        file.write_text(f"{text}regions: {json.dumps(regions)}\n")
        return file, file.with_suffix(""), settings
    return arguments


def potential(run, probe):
    return run.traces[f"potential_{probe}_mV"]


def duration_ms(run, probe):
    return int((potential(run, probe) > -70).sum())


def uniform(case, probe, **constants):
    changes = {f"electrophysiology.tissue.constants.{name}": value for name, value in constants.items()}
    return potential(simulate(*case(CELLS, {}, changes)), probe)


def test_three_regions_get_three_action_potentials_in_any_order(case):
    regions = {name: span(4 * i, 4 * i + 4, constants={"g_Kr": value})
               for i, (name, value) in enumerate(CONDUCTANCES.items())}
    first = simulate(*case(CELLS, regions))
    a, b, c, outside = (duration_ms(first, probe) for probe in "abcd")
    assert a > b + 5 and b > outside + 5 and outside > c + 5
    for probe, value in CONDUCTANCES.items():
        assert np.array_equal(potential(first, probe), uniform(case, probe, g_Kr=value))
    for order, ranks in (("bca", 2), ("cba", 3)):
        assert_same_traces(simulate(*case(CELLS, {name: regions[name] for name in order}), ranks=ranks), first, 0)


def test_priorities_replace_and_factors_multiply(case):
    run = simulate(*case(CELLS, {"inner": span(4, 12, priority=1, constants={"g_Kr": 0.25}),
                                 "outer": span(0, 12, constants={"g_Kr": 0.5, "g_Ks": 0.25}),
                                 "drug": span(8, 16, factors={"g_Kr": 0.5}),
                                 "second_drug": span(8, 12, factors={"g_Kr": 0.5})}))
    for probe, g_kr, g_ks in (("a", 0.5, 0.25), ("b", 0.25, 0.25), ("c", 0.0625, 0.25), ("d", 0.0765, 0.392)):
        assert np.array_equal(potential(run, probe), uniform(case, probe, g_Kr=g_kr, g_Ks=g_ks)), probe


def test_one_layer_of_scar_blocks_a_wave_and_a_border_zone_delays_it(case):
    def arrivals(regions):
        return simulate(*case(CELLS, regions, {**COUPLED, "time.end": "50 ms"})).summary["activation_ms"]

    healthy = arrivals({})
    blocked = arrivals({"scar": span(8, 9, conductivity_factor=0)})
    assert blocked["b"] == pytest.approx(healthy["b"], abs=0.1) and blocked["c"] is None
    slowed = arrivals({"border": span(7, 16, conductivity_factor=0.5)})
    assert slowed["d"] - slowed["c"] > 1.3 * (healthy["d"] - healthy["c"])
    assert arrivals({"border": span(7, 16, conductivity=["0.25 S/m"] * 3)}) == slowed


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_stiffer_region_stretches_as_hookes_law_says(case, ranks):
    """Poisson's ratio is zero, so each half takes the stress over twice its shear modulus."""
    stiffer = {"neo_hookean": {"shear_modulus": "60 kPa"}, "bulk_modulus": "40 kPa"}
    traces = simulate(*case(BAR, {"half": span(8, 16, material=stiffer)}), ranks=ranks).traces
    assert traces["ux_middle_mm"][0] == pytest.approx(8 * 10 / 30e3, rel=2e-3)
    assert traces["ux_end_mm"][0] - traces["ux_middle_mm"][0] == pytest.approx(8 * 10 / 120e3, rel=2e-3)


def test_a_resumed_run_may_give_a_region_a_drug_but_no_other_cell_or_material(case):
    drug = {"drug": span(4, 8, factors={"g_Kr": 0})}
    branch = [f"--resume-from={simulate(*case(CELLS, {}, {'time.end': '10 ms'})).folder}"]
    run = simulate(*case(CELLS, drug), options=branch)
    assert duration_ms(run, "b") > duration_ms(run, "a") + 20 and duration_ms(run, "a") == duration_ms(run, "c")
    assert "other cell models" in only_error(attempt(*case(CELLS, {"m": span(4, 8, cell="ttp06_mid")}),
                                                     options=branch), 2)
    scar = {"material": {"bulk_modulus": "40 kPa"}}
    branch = [f"--resume-from={simulate(*case(BAR, {'scar': span(8, 16, **scar)})).folder}"]
    for regions, key in (({"scar": span(7, 16, **scar)}, "regions.scar.where.box.from"), ({}, "regions.scar.material")):
        error = only_error(attempt(*case(BAR, regions), options=branch), 2)
        assert key in error and "cannot change" in error


@pytest.mark.parametrize("text, regions, words", [
    (CELLS, {"far": span(20, 30, factors={"g_Kr": 0})}, "regions.far.where holds no cell"),
    (CELLS, {"a": span(0, 8, constants={"g_Kr": 0.1}), "b": span(6, 9, constants={"g_Kr": 0.2})},
     "regions.b overlaps regions.a, and they differ in constants.g_Kr"),
    (CELLS, {"a": {"factors": {"gKr": 0.5}}}, "Did you mean \"g_Kr\"?"),
    (CELLS, {"a": {"where": {"labels": [77]}}}, "holds 77, which no cell has"),
    (CELLS, {"a": {"where": {"labels": []}}}, "labels has no effect as an empty list"),
    (CELLS, {"a": {"where": {"parts": ["LV"]}}}, "holds LV, which the mesh lacks"),
    (CELLS, {"a": {"where": {"segments": [3]}}}, "segments needs a left ventricle"),
    (CELLS, {"a": {"fast_layer": {"conductivity": ["1 S/m"] * 3}}}, "holds nothing of that layer"),
    (CELLS, {"a": {"material": {"density": "1 kg/m^3"}}}, "has no effect without the section mechanics"),
    (CELLS, {"a.b": {}}, "has the name \"a.b\""),
    (BAR, {"a": {"material": {"pointwise_bulk_modulus": "1 MPa"}}}, "a.material.pointwise_bulk_modulus exceeds"),
], ids=itertools.count())
def test_a_faulty_region_is_refused(case, text, regions, words):
    assert words in only_error(attempt(*case(text, regions), options=["--check"]), 2)


def test_regions_and_segments_lie_where_their_coordinates_say(case):
    series = simulate(*case(BOWL, {
        "a": {"where": {"transmural": {"to": 0.5}}},
        "b": {"where": {"rotational": {"from": "300 deg", "to": "60 deg"}, "apicobasal": {"from": 0.5}}, "priority": 1},
        "c": {"where": {"sphere": {"landmark": "lv_apex", "radius": "15 mm"}}, "priority": 2}})).fields["mechanics"]
    centres = 1000 * series.points[series.cells].mean(axis=1)
    segment, region = series.read("aha_segment"), series.read("region")
    for ring, (low, high) in enumerate([(-10, 0), (-20, -10), (-30, -20), (-40, -30)]):
        clear = (centres[:, 2] > low + 0.01) & (centres[:, 2] < high - 0.01)
        assert set(segment[clear]) == set(range(*[(1, 7), (7, 13), (13, 17), (17, 18)][ring]))
    # From the apex, the numbers rise anticlockwise, and each ring starts in the anterior wall.
    direction = {s: (centres[segment == s, :2] @ [1, -1j]).mean() for s in range(1, 17)}
    turns = [*range(0, 360, 60), *range(0, 360, 60), *range(0, 360, 90)]
    for s, turn in enumerate(turns, 1):
        assert abs(np.angle(direction[s] / direction[1] / np.exp(1j * np.radians(turn)), deg=True)) < 10, s

    assert np.array_equal(region == 3, np.linalg.norm(centres - [0, 0, -40], axis=1) <= 15)
    assert set(segment[region == 2]) >= {2, 3, 8, 9} and set(segment[region == 2]) <= {2, 3, 8, 9, 13, 14, 15}
    assert np.all(region[np.isin(segment, [2, 3])] == 2) and centres[region == 2, 2].min() > -29
    assert np.array_equal(region[region < 2] == 1, np.linalg.norm(centres[region < 2], axis=1) < 35)


def test_a_gradient_shortens_the_action_potential_through_the_wall(case):
    wall = CELLS.replace("{slab: {extent: [16 mm, 1 mm, 1 mm], cells: hexahedra}}, size: 1 mm",
                         "{ventricle: {cells: hexahedra}}, size: 12 mm").replace("tissue:", "ventricles:")
    settings = {"electrophysiology.probes": "none", "electrophysiology.ventricles.fast_layer.thickness": "0 mm",
                "electrophysiology.stimuli.0.box": "{from: [-1 m, -1 m, -1 m], to: [1 m, 1 m, 1 m]}",
                "electrophysiology.probes.inner_apex": "[0 mm, 0 mm, -62 mm]",
                "electrophysiology.probes.outer_apex": "[0 mm, 0 mm, -69 mm]"}

    def run(key, value):
        return simulate(*case(wall, {}, {**settings, f"electrophysiology.ventricles.{key}.g_Ks": value}))

    # The factor runs from 1/4 to 4, and the two levels stand at 1/2 and 2.
    graded = run("gradients", "{endocardium: 0.25, epicardium: 4, levels: 2}")
    for probe, factor in (("inner_apex", 0.5), ("outer_apex", 2)):
        assert np.allclose(potential(graded, probe), potential(run("constants", factor * 0.392), probe), atol=0.01)
    graded = run("gradients", "{apex: 4, base: 0.25, levels: 2}")
    assert np.allclose(potential(graded, "inner_apex"), potential(run("constants", 0.784), "inner_apex"), atol=0.01)


def test_a_segment_without_force_bulges_and_a_resumed_run_keeps_segments_and_ecg(tmp_path):
    settings = {**SMALL, "time.beats": 1, "electrophysiology.stimuli": "[{landmark: lv_septum, onset: 160 ms}]",
                "electrophysiology.ecg": "{}", "checkpoint.every": "0.75 s",
                "regions.limp": "{where: {segments: [5, 6, 11, 12]}, activation: {contractility: 0 Pa}}"}
    run = simulate(VENTRICLE, tmp_path, settings)
    beat = run.summary["beats"][0]
    strain, activation = (dict(enumerate(beat["segments"][name], 1))
                          for name in ("circumferential_strain_percent", "activation_ms"))
    assert min(strain[s] for s in (5, 6, 11, 12)) > 0 > -5 > max(strain[s] for s in (2, 3, 8, 9))
    assert min(activation, key=activation.get) in (8, 9, 14) and max(activation, key=activation.get) in (5, 6)
    assert beat["ecg"]["QRS_onset_ms"] == pytest.approx(160, abs=5) and "P_duration_ms" not in beat["ecg"]

    max((tmp_path / "checkpoints").iterdir()).unlink()
    resumed = simulate(VENTRICLE, tmp_path, settings, ranks=2, options=["--resume"])
    assert "Resuming at t = 0.75 s" in (tmp_path / "log.txt").read_text()
    assert_same_traces(resumed, run, 1e-4)
    again = resumed.summary["beats"][0]
    assert again["ecg"] == pytest.approx(beat["ecg"])
    assert all(again["segments"][name] == pytest.approx(values) for name, values in beat["segments"].items())
