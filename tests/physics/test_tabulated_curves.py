import pickle

import dask.array as da
import numpy as np
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp

AS_WRITTEN = {"scale": "native", "out_of_range": "extrapolate"}


def uniform(low, high, size, seed=0):
    return np.random.default_rng(seed).uniform(low, high, size)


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
    t68 = pp.convert_scale(kelvin, "IPTS-68", units="K", **options)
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
