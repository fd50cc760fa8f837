"""Named components, degrees of freedom and the expanded uncertainty."""

import math

import GTC
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from GTC import type_b
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin import Component

WMO = {"formulation": "wmo", "enhancement": "wmo", "out_of_range": "extrapolate"}
AIR = {"temperature": "20 degC", "dewpoint": "10 degC"}


def saturated(celsius, hectopascal):
    """WMO's curve and enhancement factor, written for GTC."""
    factor = 1.0016 + 3.15e-6 * hectopascal - 0.074 / hectopascal
    return factor * 611.2 * GTC.exp(17.62 * celsius / (243.12 + celsius))


def assert_agrees(found, expected, errors, percent):
    assert found.source.values.tolist() == list(errors)
    assert found.value.item() == pytest.approx(expected.x, rel=1e-11)
    assert_allclose(found.contribution, [GTC.component(expected, x) for x in errors.values()], 1e-6)
    k = GTC.reporting.k_factor(expected.df, percent)
    assert k > GTC.reporting.k_factor(math.inf, percent) + 0.01  # The degrees of freedom matter.
    totals = ["uncertainty", "degrees_of_freedom", "coverage_factor", "expanded_uncertainty"]
    assert_allclose(
        found[totals].to_dataarray(), [expected.u, expected.df, k, k * expected.u], 1e-6
    )


def total(errors, name):
    return sum(x for key, x in errors.items() if key.startswith(f"{name}:"))


@pytest.mark.parametrize("percent", [95, 99])
def test_a_chilled_mirror_against_gtc(percent):
    u = {
        "dewpoint": {
            "certificate": Component("0.06 K", k=2, dof=50),
            "drift": Component("20 mK", "rectangular", dof=8),
            "scatter": Component("0.04 K", dof=4),
        },
        "temperature": {"certificate": "0.015 K", "cycling": Component("0.05 K", "arcsine")},
    }
    errors = {
        "dewpoint: certificate": GTC.ureal(0, 0.03, 50),
        "dewpoint: drift": GTC.ureal(0, type_b.uniform(0.02), 8),
        "dewpoint: scatter": GTC.ureal(0, 0.04, 4),
        "temperature: certificate": GTC.ureal(0, 0.015),
        "temperature: cycling": GTC.ureal(0, type_b.arcsine(0.05)),
    }
    mirror, room = 10 + total(errors, "dewpoint"), 20 + total(errors, "temperature")
    expected = 100 * saturated(mirror, 1000) / saturated(room, 1000)
    found = pp.budget(
        "relative_humidity", u=u, coverage=percent / 100, pressure="1 bar", **AIR, **WMO
    )
    assert_agrees(found, expected, errors, percent)


@pytest.mark.parametrize("r", [0, 0.9])
def test_a_two_pressure_generator_against_gtc(r):
    """One standard calibrated both barometers."""
    values = {"dewpoint": 20, "temperature": 20.1, "pressure": 4000, "at_pressure": 1000}
    units = dict(zip(values, ["degC", "degC", "hPa", "hPa"], strict=True))
    thermometer = {"certificate": Component(0.02, k=2), "scatter": Component(0.012, dof=5)}
    barometer = {
        "certificate": Component("0.04 %", k=2, relative=True),
        "drift": Component("30 Pa", "rectangular", dof=12),
    }
    u = {
        "dewpoint": thermometer | {"bath": Component(0.01, "arcsine")},
        "temperature": thermometer | {"gradient": Component(0.03, "triangular", dof=20)},
        "pressure": barometer,
        "at_pressure": barometer,
        "formulation": "60 ppm",
        "enhancement": "0.01 %",
        "enhancement at dewpoint": Component("0.06 %", "rectangular"),
    }
    errors = {
        "dewpoint: certificate": GTC.ureal(0, 0.01),
        "dewpoint: scatter": GTC.ureal(0, 0.012, 5),
        "dewpoint: bath": GTC.ureal(0, type_b.arcsine(0.01)),
        "temperature: certificate": GTC.ureal(0, 0.01),
        "temperature: scatter": GTC.ureal(0, 0.012, 5),
        "temperature: gradient": GTC.ureal(0, type_b.triangular(0.03), 20),
        "pressure: certificate": GTC.ureal(0, 0.8, independent=False),
        "pressure: drift": GTC.ureal(0, type_b.uniform(0.3), 12),
        "at_pressure: certificate": GTC.ureal(0, 0.2, independent=False),
        "at_pressure: drift": GTC.ureal(0, type_b.uniform(0.3), 12),
        "formulation at dewpoint": GTC.ureal(1, 60e-6, independent=False),
        "formulation at temperature": GTC.ureal(1, 60e-6, independent=False),
        "enhancement at dewpoint": GTC.ureal(1, type_b.uniform(6e-4)),
        "enhancement at temperature": GTC.ureal(1, 1e-4),
    }
    pairs = [
        ("pressure: certificate", "at_pressure: certificate"),
        ("formulation at dewpoint", "formulation at temperature"),
    ]
    for a, b in pairs:
        GTC.set_correlation(r, errors[a], errors[b])
    x = {name: value + total(errors, name) for name, value in values.items()}
    saturator, chamber = (
        saturated(x[t], x[p]) * errors[f"formulation at {t}"] * errors[f"enhancement at {t}"] / x[p]
        for t, p in (("dewpoint", "pressure"), ("temperature", "at_pressure"))
    )
    options = {"correlation": dict.fromkeys(pairs, r), "coverage": 0.95, "units": units}
    found = pp.budget("relative_humidity", u=u, **values, **options, **WMO)
    assert_agrees(found, 100 * saturator / chamber, errors, 95)
    assert found.not_included == "the model of moist air and its constants"


def test_without_degrees_of_freedom_the_factor_is_the_normal_one():
    u = {"vapor_pressure": [0, 10, np.nan]}
    given = {"vapor_pressure": 1000, "pressure": 1e5, "units": "Pa", "coverage": 0.9545}
    for each in (u, {"vapor_pressure": Component([0, 0, np.nan], dof=3)}):
        found = pp.budget("mole_fraction", u=each, **given)
        assert_allclose(found.degrees_of_freedom, [np.inf, np.inf, np.nan])
        assert_allclose(found.coverage_factor, [2, 2, np.nan], 1e-5)


@pytest.mark.parametrize(
    ("name", "reading", "expected"),
    [
        ("relative_humidity", "50 %", 1.0),
        ("mixing_ratio", "5 g/kg", 0.1),
        ("dewpoint", "-10 degC", 0.2),
        ("vapor_pressure", "-0.99 barg", 0.0198),
    ],
)
def test_a_share_is_of_the_reading_as_it_is_given(name, reading, expected):
    air = {"temperature": "30 degC", "pressure": "1 bar", name: reading}
    found = pp.budget("density", u={name: Component("2 %", relative=True)}, **air)
    assert found.standard_uncertainty.sel(source=name).item() == pytest.approx(expected)


def test_a_source_may_be_named_in_full_and_a_gauges_estimate_is_absolute():
    nested = pp.budget("tsat", u={"pressure": {"zero": "1 mbar"}}, pressure="-0.5 barg")
    flat = pp.budget("tsat", u={"pressure: zero": "1 mbar"}, pressure="-0.5 barg")
    xr.testing.assert_identical(nested, flat)
    assert flat.estimate.sel(source="pressure: zero").item() == pytest.approx(0.51325)


def test_a_plain_call_has_no_further_variables():
    found = pp.budget("relative_humidity", u={"dewpoint": "0.1 K"}, **AIR)
    assert set(found.variables) - {"temperature_scale"} == {
        *("value", "uncertainty", "standard_uncertainty", "sensitivity", "contribution"),
        *("source", "source_units"),
    }


def test_components_may_be_lazy_and_are_stored(no_computing, tmp_path):
    scatter = xr.DataArray([0.01, 0.1], dims="x", attrs={"units": "K"}).chunk(1)
    u = {"temperature": {"scatter": Component(scatter, dof=4), "certificate": "0.1 K"}}
    with no_computing():
        found = pp.budget("relative_humidity", u=u, coverage=0.95, **AIR)
    assert found.expanded_uncertainty.chunks
    assert_allclose(found.degrees_of_freedom, [4 * 101**2, 16])
    found.to_netcdf(tmp_path / "a.nc")
    stored = xr.load_dataset(tmp_path / "a.nc")
    pd.testing.assert_frame_equal(stored.psat.report(), found.psat.report())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"value": "-0.1 K"}, "never negative"),
        ({"value": [0.1, -0.1]}, "never negative"),
        ({"distribution": "rectangle"}, "Did you mean 'rectangular'"),
        ({"distribution": 2}, "distribution must be"),
        ({"distribution": "arcsine", "k": 2}, "half-width"),
        ({"k": 0}, "k must be"),
        ({"k": "2"}, "k must be"),
        ({"dof": 0}, "dof must be"),
        ({"dof": math.nan}, "dof must be"),
        ({"relative": "no"}, "True or False"),
    ],
    ids=str,
)
def test_a_wrong_component(arguments, words):
    with pytest.raises(pp.PsatError, match=words):
        Component(**{"value": "0.1 K"} | arguments)


FEW = {"temperature": Component("0.1 K", dof=5), "dewpoint": "0.1 K"}
TOGETHER = {("temperature", "dewpoint"): 0.5}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        *(({"coverage": x}, "between 0 and 1") for x in (0, 1, 95, -0.5, math.nan, "95 %", True)),
        ({"correlation": TOGETHER, "coverage": 0.95}, "only for independent"),
        ({"correlation": TOGETHER, "method": "monte_carlo"}, "only for independent"),
        ({"u": FEW | {"dewpoint": {"a": "1 K"}}, "correlation": TOGETHER}, "'dewpoint: a'"),
        ({"u": {"dewpoint": [Component("1 K")]}}, "need names"),
        ({"u": {"dewpoint": {"a": "1 K"}, "dewpoint: a": "2 K"}}, "twice"),
        ({"u": {"dewpoint": {"a": 0.1}}}, "u of dewpoint: a has no unit"),
        ({"u": {"dewpoint": Component(0.01, relative=True)}}, "is relative"),
        ({"u": {"dewpoint": Component("1 K", relative=True)}}, "is relative"),
    ],
)
def test_a_wrong_call(changes, words):
    with pytest.raises(pp.PsatError, match=words):
        pp.budget("relative_humidity", **{"u": FEW} | AIR | changes)


@pytest.mark.parametrize(("name", "variance"), [("uniform", 3), ("U-shaped", 2), ("Gaussian", 1)])
def test_other_names_of_the_distributions(name, variance):
    assert pp.Component("0.05 K", name).divisor ** 2 == pytest.approx(variance)


def test_the_function_stands_for_its_name_and_k_leads_to_coverage():
    given = {"u": {"temperature": "0.1 K"}, "temperature": "20 degC"}
    assert pp.budget(pp.psat, **given).identical(pp.budget("psat", **given))
    with pytest.raises(pp.ArgumentError, match=r"coverage=0\.9545"):
        pp.budget("psat", **given, k=2)
