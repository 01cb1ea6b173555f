"""Reports of real runs, driven in Chromium as a reader would."""
import numpy as np
import pytest
from browser import Browser
from samples import HOSTILE
from scipy import ndimage
from scipy.spatial import cKDTree
from selenium.webdriver.common.keys import Keys

from heart_em.geometry.pose import pose_of
from heart_em.report import write_report


@pytest.fixture(scope="module")
def chromium():
    browser = Browser()
    yield browser
    browser.driver.quit()


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.errors() == []


@pytest.fixture(scope="module")
def report(ventricle, tmp_path_factory):
    return write_report(ventricle, tmp_path_factory.mktemp("report"))


@pytest.fixture
def page(browser, report):
    browser.open(report)
    assert not browser.find(".notice").is_displayed()
    return browser


def outline(picture):
    return picture[..., 3] > 127


def changed_share(one, other):
    """Of the pixels that either covers."""
    return (np.abs(one - other).max(axis=2) > 12).sum() / (outline(one) | outline(other)).sum()


def test_the_page_stands_alone_and_a_hostile_title_stays_text(page, ventricle):
    assert page.driver.title == page.find("h1").text == HOSTILE
    assert len(page.find_all("script")) == 2 and not page.find_all("[onerror], table b")
    assert page.driver.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert page.driver.execute_script("return [...document.images].every(image => image.naturalWidth > 500)")
    assert {figure.get_attribute("id") for figure in page.find_all("figure")} == {
        f"figure-{name}"
        for name in ("pv_loops", "wiggers", "ecg", "activation_ventricles", "bulls_eyes", "wall_motion", "cost")}
    assert page.find(".tile .value").text == f"{ventricle.biomarkers()['LV']['EF_percent']:.1f}"


def test_turning_and_zooming(page):
    start = page.picture()
    assert outline(start).mean() > 0.1
    page.drag(page.find("canvas"), 60, 120)
    dragged = page.picture()
    assert changed_share(start, dragged) > 0.3
    page.find("canvas").send_keys(Keys.ARROW_UP, Keys.ARROW_UP)
    page.settle()
    assert changed_share(dragged, page.picture()) > 0.1
    for button in ".reset", "[aria-label='Zoom out']":
        page.find(button).click()
    page.settle()
    assert outline(page.picture()).sum() / outline(start).sum() == pytest.approx(0.8**2, rel=0.01)


def test_a_cut_shows_a_solid_wall_round_the_cavity(page):
    page.choose("tension_kPa")
    whole = page.picture()
    page.choose("short")
    cut = page.picture()
    assert changed_share(whole, cut) > 0.5
    # At rest the cut is flat and of one colour, which makes that colour the commonest.
    brightness = cut[..., :3].sum(axis=2)
    wall = np.abs(brightness - np.bincount(brightness[outline(cut)]).argmax()) < 10
    cavity = ndimage.binary_fill_holes(wall) & ~wall
    assert ndimage.label(wall)[1] == ndimage.label(cavity)[1] == 1 and 0.4 < wall.sum() / cavity.sum() < 2.5
    page.slide(".depth", 0.25)
    assert changed_share(cut, page.picture()) > 0.2


def test_scrubbing_moves_the_wall_and_each_quantity_has_its_colours(page, ventricle):
    page.choose("long")
    filled = page.picture()
    page.slide(".time", 0.5)
    assert page.find(".clock").text == "400 ms"
    readouts = {strip.text.split("\n")[0]: strip.text.split("\n")[1] for strip in page.find_all(".strip")}
    assert readouts["LV volume, mL"] == f"{np.interp(0.4, ventricle.time, ventricle.volume('LV')):.0f}"
    pictures = [page.picture()]
    assert outline(pictures[0]).sum() < 0.95 * outline(filled).sum() and changed_share(filled, pictures[0]) > 0.9
    for name, unit in ("calcium_uM", "µM"), ("tension_kPa", "kPa"), ("activation_ms", "ms"):
        page.choose(name)
        assert page.find(".ticks").text.endswith(unit)
        assert all(changed_share(earlier, page.picture()) > 0.5 for earlier in pictures)
        pictures.append(page.picture())


def test_playing_and_pausing(page):
    start = page.picture()
    page.find(".play").click()
    page.wait_until(lambda: float(page.find(".time").get_attribute("value")) > 60)
    page.find(".play").click()
    page.settle()
    paused, clock = page.picture(), page.find(".clock").text
    assert changed_share(start, paused) > 0.005
    page.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
    assert page.find(".clock").text == clock and np.array_equal(page.picture(), paused)


def scene_at(page, time, quantity):
    """The places and the values of the points, as the page's script unpacks them."""
    places, values = page.driver.execute_async_script("""
        const [time, quantity, done] = arguments;
        Scene.load(JSON.parse(document.querySelector(".viewer script").textContent).scenes[0]).then((scene) => {
          scene.moveTo(time, quantity, { low: 0, high: 1 });
          done([[...scene.places], [...scene.values]]);
        });""", time, quantity)
    return np.reshape(places, (-1, 3)), np.array(values[::2])


def test_between_frames_the_wave_stands_where_the_activation_times_put_it(page):
    activation = scene_at(page, 0, "activation_ms")[1]
    time = 10 * (np.median(activation) // 10) + 5
    potential = scene_at(page, time, "potential_mV")[1]
    behind, ahead = (potential[np.abs(activation - time - shift) < 1] for shift in (-3, 3))
    assert np.median(behind) > -10 and np.median(ahead) < -65


def test_the_page_holds_the_numbers_of_the_run(page, ventricle):
    places, potential = scene_at(page, 400, "potential_mV")
    coarse, fine, pose = ventricle.fields["mechanics"], ventricle.fields["ventricles"], pose_of(ventricle.fields)
    expected = pose.place(coarse.points + coarse.read("displacement", coarse.frame_at(0.4)))
    np.testing.assert_allclose(places[:len(expected)], expected, atol=2e-5)
    nearest = cKDTree(fine.points).query(coarse.points)[1]
    expected = fine.read("potential_mV", fine.frame_at(0.4))[nearest]
    assert np.abs(potential[:len(expected)] - expected).max() < 0.5 + 0.1 * np.ptp(expected)


def test_unlike_runs_are_compared_and_a_failure_is_shown(browser, slab, failed_slab, tmp_path):
    browser.open(write_report([slab, failed_slab], tmp_path))
    assert failed_slab.summary["message"] in browser.find(".alert.failed").text
    assert "mechanics.solver.max_iterations" in browser.find("#settings").text
    assert "time.period" not in browser.find("#settings").text
    assert browser.find("#failure :checked").get_attribute("value") == "distance_to_failure_mm"
    before = [browser.picture(place) for place in range(3)]
    assert all(outline(picture).mean() > 0.05 for picture in before)
    browser.drag(browser.find("#heart canvas"), 90, 0)
    assert [changed_share(before[place], browser.picture(place)) > 0.2 for place in range(3)] == [False, True, True]
