"""The propagation of distributions."""

import math
import tracemalloc

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import stats

import psat_plugin as pp
from psat_plugin import Component

DRAWN = {"method": "monte_carlo", "trials": 200_000, "seed": 1}
AIR = {"temperature": "20 degC", "dewpoint": "10 degC"}
U = {"temperature": "0.05 K", "dewpoint": Component("0.1 K", "rectangular")}


def linear(u, **options):
    """A result that is its input, 1000 Pa."""
    given = {"vapor_pressure": 1000, "units": "Pa", "u": {"vapor_pressure": u}}
    return pp.budget("vapor_pressure", **given, **DRAWN | options)


@pytest.mark.parametrize(
    ("component", "peer"),
    [
        (Component(2, k=2), stats.norm()),
        (Component(1, dof=6), stats.t(6)),
        (Component(1, "rectangular", dof=6), stats.uniform(-1, 2)),
        (Component(1, "triangular"), stats.triang(0.5, -1, 2)),
        (Component(1, "arcsine"), stats.arcsine(-1, 2)),
    ],
)
@pytest.mark.parametrize("coverage", [0.5, 0.95])
def test_each_distribution_against_scipy(component, peer, coverage):
    found = linear(component, coverage=coverage)
    assert found.uncertainty.item() == pytest.approx(peer.std(), 0.01)
    assert_allclose([found.lower - 1000, found.upper - 1000], peer.interval(coverage), 0.015)


@pytest.mark.parametrize(
    ("quantity", "given", "u", "correlation"),
    [
        (
            "relative_humidity",
            AIR | {"pressure": "4 bar", "at_pressure": "1 bar", "enhancement": "hardy1998"},
            {
                "dewpoint": "0.02 K",
                "pressure": "0.1 %",
                "enhancement": "0.1 %",
                "formulation": "0.1 %",
            },
            {("enhancement at dewpoint", "enhancement at temperature"): 0.7},
        ),
        (
            "dewpoint",
            {
                "temperature": "20 degC",
                "wet_bulb": "14 degC",
                "pressure": "1 bar",
                "psychrometer": "sprung",
            },
            {"psychrometer": "1 %", "wet_bulb": "0.02 K"},
            None,
        ),
        (
            "tsat",
            {"pressure": [300, 3000], "units": "Pa", "phase": "auto"},
            {"pressure": "30 ppm"},
            None,
        ),
    ],
)
def test_it_agrees_with_the_first_order_where_that_holds(quantity, given, u, correlation):
    first = pp.budget(quantity, u=u, correlation=correlation, coverage=0.95, **given)
    drawn = pp.budget(quantity, u=u, correlation=correlation, **given, **DRAWN)
    assert_allclose(drawn.uncertainty, first.uncertainty, 0.01)
    assert_allclose(drawn.upper - first.value, first.expanded_uncertainty, 0.015)
    assert_allclose(first.value - drawn.lower, first.expanded_uncertainty, 0.015)
    xr.testing.assert_identical(drawn.contribution, first.contribution)


def test_the_dew_point_at_3_percent_against_an_independent_simulation():
    random = np.random.default_rng(7)
    t, rh = random.normal(20, 0.2, 10**6), random.normal(3, 1, 10**6)
    y = np.log(rh[rh > 0] / 100) + (17.62 * t / (243.12 + t))[rh > 0]
    expected = 243.12 * y / (17.62 - y)

    call = {
        "u": {"temperature": "0.2 K", "relative_humidity": "1 %"},
        "temperature": "20 degC",
        "relative_humidity": "3 %",
        "formulation": "wmo",
        "to": "degC",
    }
    with pytest.warns(pp.RangeWarning, match=r"0\.1\d % of the trials have no answer"):
        found = pp.budget("dewpoint", **call, **DRAWN | {"trials": 10**6})
    assert found.failed_trials.item() == pytest.approx(1e6 * stats.norm.cdf(-3), 0.1)
    assert found["mean"].item() == pytest.approx(expected.mean(), abs=0.02)
    assert found.uncertainty.item() == pytest.approx(expected.std(), 0.01)
    assert_allclose([found.lower, found.upper], np.quantile(expected, [0.025, 0.975]), atol=0.1)
    first = pp.budget("dewpoint", **call, coverage=0.95)
    assert found.lower < first.value - first.expanded_uncertainty - 3


@pytest.mark.parametrize(
    ("shapes", "r"),
    [
        (("rectangular", "rectangular"), -1),
        (("arcsine", "arcsine"), -0.8),
        (("triangular", "normal"), -0.9),
        (("arcsine", "rectangular"), 0.5),
    ],
)
def test_a_correlation_holds_for_any_distribution(shapes, r):
    u = {name: Component(1, shape) for name, shape in zip("ab", shapes, strict=True)}
    a, b = (1 / each.divisor for each in u.values())
    found = linear(u, correlation={("vapor_pressure: a", "vapor_pressure: b"): r})
    expected = math.sqrt(max(a * a + b * b + 2 * r * a * b, 0))
    assert found.uncertainty.item() == pytest.approx(expected, rel=0.01, abs=1e-6)


def test_the_same_seed_gives_the_same_bits_however_the_points_come(no_computing):
    def budget(temperature, u=U, **changes):
        air = AIR | {"temperature": temperature}
        return pp.budget("vpd", u=u, **air, **DRAWN | {"trials": 1000} | changes)

    field = xr.DataArray([15, np.nan, 25, 30], dims="x", attrs={"units": "degC"})
    whole = budget(field)
    assert whole.lower.isnull().values.tolist() == [False, True, False, False]
    with no_computing():
        lazy = budget(field.chunk(3))
    xr.testing.assert_identical(lazy.compute(), whole)
    xr.testing.assert_identical(budget(field[2]), whole.isel(x=2))
    assert budget(field, seed=2).lower[0] != whole.lower[0]
    unseeded = budget(field, seed=None)
    xr.testing.assert_identical(budget(field, seed=unseeded.seed), unseeded)


def test_memory_does_not_grow_with_the_points():
    def peak(points):
        air = {"temperature": np.linspace(15, 30, points), "dewpoint": 10, "units": "degC"}
        tracemalloc.start()
        pp.budget("vpd", u=U, **air, **DRAWN | {"trials": 50_000})
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(200)  # This may compile. All trials of so many points would take 80 MB.
    assert peak(200) < peak(10) + 5e6


def test_too_few_degrees_of_freedom_have_an_interval_but_no_deviation():
    with pytest.warns(pp.InputWarning, match="no standard deviation"):
        found = linear(Component(0.01, dof=2))
    assert found.upper.item() - 1000 == pytest.approx(0.01 * stats.t(2).ppf(0.975), 0.03)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"method": "montecarlo"}, "Did you mean 'monte_carlo'"),
        ({"method": "first_order"}, 'need method="monte_carlo"'),
        *(({"trials": x}, "trials must be") for x in (39, 1000.5, "many", math.inf, math.nan)),
        *(({"seed": x}, "seed must be") for x in (-1, 0.5, "a", 1 << 63)),
        ({"correlation": {tuple(U): 1}}, "cannot exceed 0.977"),  # The root of 3/π.
    ],
)
def test_errors(changes, words):
    with pytest.raises(pp.PsatError, match=words):
        pp.budget("vpd", u=U, **AIR, **DRAWN | changes)
