import os
import pickle
import shutil
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dask.array as da
import numpy as np
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._engine import compiled

AS_WRITTEN = {"scale": "native", "out_of_range": "extrapolate"}


def uniform(low, high, size, seed=0):
    return np.random.default_rng(seed).uniform(low, high, size)


@pytest.fixture
def kernel():
    compiled.announce(10**6)
    assert compiled.kernel_if_loaded()


@pytest.mark.parametrize("name", sorted(pp.formulations()))
def test_tables_hold_the_equation_and_its_inverse(name):
    record = pp.formulations()[name]
    kelvin = np.append(uniform(*record.limits, 20_000), record.limits)
    pressure = pp.psat(kelvin, name, units="K", **AS_WRITTEN)
    assert_allclose(pressure, record.pressure(kelvin), 1e-12)
    assert_allclose(pp.tsat(pressure, name, units="Pa", **AS_WRITTEN), kelvin, 0, 1e-9)


@pytest.mark.parametrize("scale", ["ITS-90", "IPTS-48", "thermodynamic", "TTS-1976"])
def test_with_a_conversion_of_scale_and_near_its_kinks(scale):
    kelvin = np.append(uniform(150.1, 423, 5000), uniform(273.1, 273.2, 5000))
    options = {"scale": scale, "out_of_range": "extrapolate"}
    pressure = pp.psat(kelvin, units="K", **options)
    t68 = pp.convert_scale(kelvin, "IPTS-68", scale=scale, units="K")
    assert_allclose(pressure, pp.formulations()["wexler1976"].pressure(t68), 1e-12)
    assert_allclose(pp.tsat(pressure, units="Pa", **options), kelvin, 0, 1e-9)


@pytest.mark.parametrize(
    "name",
    [
        "wexler1976",
        "wexler1971",
        "wexler1977",
        "iapws2011",
        "murphy_koop2005",
        "goff1965",
        "iapws1992",
    ],
)
def test_slope_against_a_complex_step(name):
    record = pp.formulations()[name]
    low, high = record.limits[0], min(record.limits[1], 647)
    kelvin = np.append(uniform(low, high, 5000), [low, high])
    equation = record.pressure
    if hasattr(equation, "lowest_power"):  # Its own polynomial is for real numbers only.
        a, log, first = equation.a, equation.log, equation.lowest_power
        equation = lambda t: np.exp(np.polyval(a[::-1], t) * t**first + log * np.log(t))  # noqa: E731
    exact = equation(kelvin + 1e-30j).imag / 1e-30
    assert_allclose(pp.slope(kelvin, name, units="K", **AS_WRITTEN), exact, 1e-8)


def test_a_kink_in_a_plug_in_spoils_neither_value_nor_slope():
    def rate(t):
        return np.where(t < 300.0001, 0.06, 0.05)

    def kinked(t):
        return 3000 * np.exp(rate(t) * (t - 300.0001))

    record = pp.Formulation("kinked", kinked, "ITS-90", (280, 320), "")
    kelvin = 300.0001 + np.outer([-1, 1], np.geomspace(1e-7, 10, 500)).ravel()
    assert_allclose(pp.psat(kelvin, record, units="K"), kinked(kelvin), 1e-12)
    assert_allclose(pp.slope(kelvin, record, units="K"), rate(kelvin) * kinked(kelvin), 1e-8)


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize(
    ("function", "low", "high", "options"),
    [
        (pp.psat, -150, 160, {"units": "degF", "to": "inHg", "phase": "auto"}),
        (pp.slope, 200, 380, {"units": "K"}),
        (pp.tsat, -1, 30, {"units": "hPa", "to": "degF", "phase": "mixed"}),
    ],
)
def test_same_bits_from_kernel_twin_scalars_threads_and_chunks(
    function, low, high, options, dtype, monkeypatch
):
    x = uniform(low, high, 1_200_001).astype(dtype)
    x[::1001] = np.resize([np.nan, -np.nan, np.inf, -np.inf, 0, -0.0, 9.9e36], x[::1001].size)

    def bits(values):
        return np.asarray(function(values, **options, out_of_range="nan")).tobytes()

    monkeypatch.setenv("PSAT_NUM_THREADS", "3")
    whole, size = bits(x), x.itemsize
    monkeypatch.setenv("PSAT_NUM_THREADS", "1")
    assert bits(x) == whole
    assert bits(da.from_array(x, chunks=70_001)) == whole
    assert b"".join(bits(value) for value in x[:1500]) == whole[: 1500 * size]
    assert all(bits(x[3:n]) == whole[3 * size : n * size] for n in (3, 66, 67, 68, 131, 200))
    monkeypatch.setattr(compiled, "_kernel", None)
    assert bits(x) == whole


@pytest.mark.parametrize("wanted", ["dewpoint", "wet_bulb"])
def test_same_bits_from_iterations(wanted):
    t, rh = uniform(235, 330, 70_000), uniform(1, 110, 70_000, seed=1)

    def run(t, rh):
        units = {"temperature": "K", "relative_humidity": "%"}
        return np.asarray(
            getattr(pp, wanted)(
                temperature=t,
                relative_humidity=rh,
                pressure="900 hPa",
                units=units,
                phase="auto",
                enhancement="hardy1998",
                out_of_range="extrapolate",
            )
        )

    whole = run(t, rh)
    assert run(da.from_array(t, chunks=9999), rh).tobytes() == whole.tobytes()
    assert [run(a, b) for a, b in zip(t[:40], rh[:40], strict=True)] == list(whole[:40])


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize(
    "view",
    [
        lambda x: x.T,
        lambda x: x[::-1, 1::2, ::3],
        lambda x: x.transpose(1, 2, 0),
        lambda x: x.astype(">f8"),
        lambda x: np.broadcast_to(x[0, 0], x.shape),
        lambda x: np.frombuffer(b"\0" + x.tobytes(), offset=1),
        lambda x: x[:0],
    ],
    ids=["transposed", "strided", "rolled", "big-endian", "repeated", "unaligned", "empty"],
)
def test_memory_layout_does_not_matter(view):
    x = view(uniform(274, 370, (7, 500, 600)))
    found = pp.psat(x, units="K")
    assert found.shape == x.shape
    assert_allclose(found.ravel(), pp.psat(np.array(x, float).ravel(), units="K"), 0)


@pytest.mark.usefixtures("kernel")
def test_no_temporary_is_full_size(monkeypatch):
    monkeypatch.setenv("PSAT_NUM_THREADS", "2")
    t = uniform(280, 320, 10**7)
    for function, most in (
        (lambda: pp.psat(t, units="K"), 1.1),
        (lambda: pp.dewpoint(temperature=t, relative_humidity="90 %", units="K"), 1.2),
    ):
        tracemalloc.start()
        function()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak <= most * t.nbytes


def test_a_bad_thread_count_is_named(monkeypatch):
    monkeypatch.setenv("PSAT_NUM_THREADS", "many")
    with pytest.raises(pp.ArgumentError, match="PSAT_NUM_THREADS"):
        pp.psat(np.full(10**6, 300.0), units="K")


def test_a_lazy_result_pickles_without_its_tables():
    lazy = pp.psat(da.full(4, 298.15), units="K")
    lazy.compute()
    pickled = pickle.dumps(lazy)
    assert len(pickled) < 20_000
    assert_allclose(pickle.loads(pickled).compute(), 3169.920, atol=5e-4)


#: A large job in a fresh process, held against the equation itself.
LARGE_JOB = """
import sys, numpy as np, psat_plugin as pp
x = np.linspace(274, 370, 1_100_000)
def job(name="hardy1998"):
    error = pp.psat(x, name, units="K") / pp.formulations()[name].pressure(x) - 1
    return bool(abs(error).max() < 1e-12 and "numba" in sys.modules)
"""


def test_import_and_small_jobs_load_nothing_heavy(python):
    assert (
        python("""
        import sys, psat_plugin as pp
        heavy = {"numba", "CoolProp", "matplotlib", "scipy", "pint", "click"}
        before = heavy & set(sys.modules)
        pp.psat([300.0] * 1000, units="K")
        print(before, heavy & set(sys.modules))
    """)
        == "set() set()"
    )


def test_eight_threads_from_a_cold_start(python):
    assert (
        python(
            LARGE_JOB
            + """
from concurrent.futures import ThreadPoolExecutor
print(all(ThreadPoolExecutor(8).map(job, ["hardy1998", "sonntag1990"] * 8)))
"""
        )
        == "True"
    )


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_after_a_fork(python):
    assert (
        python(
            LARGE_JOB
            + """
import multiprocessing
job()
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(job, ["hardy1998", "sonntag1990"]), job())
""",
            PSAT_NUM_THREADS=2,
        )
        == "[True, True] True"
    )


def test_two_processes_fill_the_cache_together_and_a_damaged_cache_is_survived(python, tmp_path):
    cache = tmp_path / "cache"

    def run(_=None):
        return python(LARGE_JOB + "print(job())", NUMBA_CACHE_DIR=cache)

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(run, range(2))) == ["True", "True"]
    assert run() == "True"
    files = list(cache.rglob("*.nb?"))
    assert files
    for file in files:
        file.write_bytes(file.read_bytes()[:50])
    assert run() == "True"


def test_with_no_folder_to_write_to(python, tmp_path):
    # A file where each folder should be stops even the superuser.
    package = tmp_path / "psat_plugin"
    shutil.copytree(Path(pp.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    (blocked := package / "_engine" / "__pycache__").touch()
    nowhere = {"HOME": blocked, "XDG_CACHE_HOME": blocked, "NUMBA_CACHE_DIR": None}
    assert (
        python(LARGE_JOB + "print(job(), pp.__file__)", **nowhere)
        == f"True {package / '__init__.py'}"
    )
    assert not list(tmp_path.rglob("*.nbi"))
