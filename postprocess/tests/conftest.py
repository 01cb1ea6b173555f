import pytest
from samples import HOSTILE, SLAB, SLAB_FIELDS, SMALL_VENTRICLE, VENTRICLE, quoted

from heart_em import RunError, load_run, simulate


@pytest.fixture(scope="session")
def ventricle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("é <b> ventricle")
    return simulate(VENTRICLE, folder, {**SMALL_VENTRICLE, "title": quoted(HOSTILE)})


@pytest.fixture(scope="session")
def slab(tmp_path_factory):
    return simulate(SLAB, tmp_path_factory.mktemp("slab"), SLAB_FIELDS)


@pytest.fixture(scope="session")
def failed_slab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("failed")
    simulate(SLAB, folder, {**SLAB_FIELDS, "time.end": "40 ms"})
    with pytest.raises(RunError, match="code 3"):
        simulate(SLAB, folder, {**SLAB_FIELDS, "mechanics.solver": "{max_iterations: 1, tolerance: 1e-13 m}"},
                 options=["--resume"])
    return load_run(folder)
