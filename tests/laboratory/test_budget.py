import itertools

import GTC
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._quantities.catalogue import RESULTS

OF_AIR = {name: record for name, record in RESULTS.items() if record.is_in_state}
THERMOMETERS = {"temperature": "0.05 K", "dewpoint": "50 mK"}


def wmo(celsius):
    return 611.2 * GTC.exp(17.62 * celsius / (243.12 + celsius))


def wmo_dewpoint(pascal):
    y = GTC.log(pascal / 611.2)
    return 243.12 * y / (17.62 - y)


#: The result's unit, each input's value, uncertainty and unit, and the model written for GTC.
CASES = [
    (
        "relative_humidity", "%",
        {"temperature": (20, 0.05, "degC"), "dewpoint": (10, 0.08, "degC")},
        lambda t, td: 100 * wmo(td) / wmo(t),
    ),
    (
        "dewpoint", "degF",
        {"temperature": (25, 0.1, "degC"), "relative_humidity": (40, 0.5, "%")},
        lambda t, rh: 32 + 1.8 * wmo_dewpoint(wmo(t) * rh / 100),
    ),
    (
        "mixing_ratio", "g/kg",
        {"dewpoint": (59, 0.1, "degF"), "pressure": (950, 2, "hPa")},
        lambda td, p: 621.945 / (100 * p / wmo((td - 32) / 1.8) - 1),
    ),
]  # fmt: skip


@pytest.mark.parametrize("r", [0, 0.8, -1])
@pytest.mark.parametrize(("quantity", "to", "given", "model"), CASES, ids=[c[0] for c in CASES])
def test_against_gtc_and_monte_carlo(quantity, to, given, model, r):
    values, spreads, units = ({k: row[i] for k, row in given.items()} for i in range(3))
    options = {"formulation": "wmo", "units": units, "to": to}
    result = pp.budget(quantity, u=spreads, correlation={tuple(given): r}, **values, **options)

    x = [GTC.ureal(value, u, independent=False) for value, u, _ in given.values()]
    GTC.set_correlation(r, *x)
    y = model(*x)
    assert result.value.item() == pytest.approx(y.x, rel=1e-10)
    assert result.uncertainty.item() == pytest.approx(y.u, rel=1e-6)
    assert_allclose(result.sensitivity, [GTC.reporting.sensitivity(y, each) for each in x], 1e-6)
    assert_allclose(result.contribution, [GTC.component(y, each) for each in x], 1e-6)

    normal = np.random.default_rng(0).multivariate_normal([0, 0], [[1, r], [r, 1]], 100_000).T
    drawn = {name: values[name] + spreads[name] * z for name, z in zip(given, normal, strict=True)}
    scatter = getattr(pp, quantity)(**drawn, **options).std()
    assert result.uncertainty.item() == pytest.approx(scatter, rel=0.01)


def test_the_wet_bulb_against_monte_carlo():
    units = {"temperature": "degC", "relative_humidity": "%", "pressure": "kPa"}
    values, u = (
        dict(zip(units, (30, 50, 100), strict=True)),
        dict(zip(units, (0.1, 1, 1), strict=True)),
    )
    rng = np.random.default_rng(1)
    drawn = {name: rng.normal(values[name], u[name], 100_000) for name in units}
    options = {"units": units, "enhancement": "hardy1998"}
    result = pp.budget("wet_bulb", u=u, **values, **options)
    assert result.uncertainty.item() == pytest.approx(
        pp.wet_bulb(**drawn, **options).std(), rel=0.01
    )
    assert "enhancement factor" in result.not_included


def test_the_formulation_is_a_source_where_it_is_read_once():
    # Tables 2 and 7 of 1976 at 25 °C: 3168.74 Pa, known to 44 ppm, and 188.88 Pa/K.
    pascal, old = 44e-6 * 3168.74, {"scale": "IPTS-68"}
    result = pp.budget("psat", u={"temperature": "1 mK"}, temperature="25 degC", **old)
    assert result.source.values.tolist() == ["temperature", "formulation"]
    assert_allclose(result.contribution, [0.18888, pascal], 3e-5)
    assert result.uncertainty.item() == pytest.approx(np.hypot(0.18888, pascal), rel=3e-5)
    assert (result.not_included, result.value.formulation) == ("", "wexler1976")
    for quantity, given, expected in [
        ("tsat", {"pressure": "3168.74 Pa"}, pascal / 188.88),
        ("dewpoint", {"vapor_pressure": "3168.74 Pa"}, pascal / 188.88),
        ("vapor_pressure", {"dewpoint": "25 degC"}, pascal),
        ("vpd", {"temperature": "25 degC", "relative_humidity": "75 %"}, pascal / 4),
    ]:
        found = pp.budget(quantity, u={}, **given, **old).uncertainty.item()
        assert found == pytest.approx(expected, rel=1e-4)


def test_what_is_not_included_is_named():
    result = pp.budget(
        "relative_humidity", u={"dewpoint": 0.1}, temperature=20, dewpoint=10, units="degC"
    )
    assert result.source.values.tolist() == ["dewpoint"]
    assert "the temperature, which was given no uncertainty" in result.not_included
    assert "read at two temperatures" in result.not_included
    frost = pp.budget("frostpoint", u={"vapor_pressure": "1 %"}, vapor_pressure="100 Pa")
    assert "wexler1977 has no stated uncertainty" in frost.not_included
    auto = pp.budget(
        "psat", u={"temperature": 0.1}, temperature=[-10, 10], units="degC", phase="auto"
    )
    assert auto.contribution.isnull().values.tolist() == [[False, False], [True, False]]
    assert auto.uncertainty[0] == auto.contribution[0, 0]
    assert "over ice" in auto.not_included


def test_ones_own_uncertainty_of_the_formulation():
    result = pp.budget(
        "vapor_pressure", u={"formulation": "0.5 %"}, frostpoint="230 K", formulation="iapws1992"
    )
    assert result.uncertainty.item() == pytest.approx(0.005 * 8.94735274, rel=1e-6)


@pytest.mark.parametrize("measure", OF_AIR)
def test_every_measure_that_reads_the_curve_is_known_to(measure):
    air = {"temperature": "20 degC", "pressure": "1 atm", "vapor_pressure": "500 Pa"}
    function, options = getattr(pp, measure), {"out_of_range": "extrapolate"}
    reads = function(**air, **options) != function(**air, formulation="wmo", **options)
    result = pp.budget(measure, u={"vapor_pressure": "1 Pa"}, **air, **options)
    assert (
        "formulation" in [*result.source.values] or "formulation" in result.not_included
    ) == reads


@pytest.mark.parametrize(
    ("celsius", "options"),
    [
        (0, {"formulation": "if97"}),
        (0, {"out_of_range": "raise"}),
        (100, {"out_of_range": "nan"}),
        (0.01, {"phase": "auto"}),
        (0.01002, {"phase": "auto"}),
    ],
)
def test_the_sensitivity_at_the_end_of_a_range_and_beside_a_kink(celsius, options):
    result = pp.budget("psat", u={"temperature": 1}, temperature=celsius, units="degC", **options)
    assert result.sensitivity[0].item() == pytest.approx(
        pp.slope(celsius, units="degC", **options), rel=1e-5
    )


def test_the_sensitivity_at_a_jump_and_in_dry_air():
    # Hardy's enhancement factor changes its coefficients at 0 °C.
    options = {"pressure": "10 bar", "enhancement": "hardy1998", "formulation": "hardy1998"}
    result = pp.budget(
        "vapor_pressure", u={"dewpoint": 1}, dewpoint=[-0.01, 0, 0.01], units="degC", **options
    )
    assert_allclose(result.sensitivity[0], result.sensitivity[0, 1].item(), 2e-3)
    dry = pp.budget(
        "vapor_pressure",
        u={"relative_humidity": "1 %"},
        relative_humidity="0 %",
        temperature="25 degC",
    )
    assert dry.uncertainty.item() == pytest.approx(31.6992, rel=1e-5)


def test_a_range_is_reported_once():
    with pytest.warns(pp.RangeWarning) as caught:
        result = pp.budget("psat", u={"temperature": 0.1}, temperature=[-10, 20, 500], units="degC")
    assert len(caught) == 1
    assert result.uncertainty.isnull().values.tolist() == [False, False, True]


def test_it_stays_lazy(no_computing, tmp_path):
    def field(values, units):
        return xr.DataArray(np.float32(values), {"x": [1, 2]}, attrs={"units": units}).chunk(1)

    air = {"temperature": field([20, 25], "degC"), "dewpoint": field([10, 13.865], "degC")}
    u = THERMOMETERS | {"dewpoint": field([50, 50], "mK")}
    with no_computing():
        result = pp.budget("relative_humidity", u=u, **air, formulation="iapws1992")
        once = pp.budget("tsat", u={"pressure": "1 %"}, pressure=field([1, 2], "kPa"), phase="auto")
    assert all(x.chunks for x in (*result.values(), once.uncertainty))
    # From GTC, with the equation of IAPWS 1992.
    assert_allclose(result.uncertainty, [0.23956, 0.22048], atol=1e-5)
    result.to_netcdf(tmp_path / "a.nc")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "a.nc"), result.compute())


CONTAINERS = [
    lambda x, unit: pint.UnitRegistry().Quantity(np.array(x), unit),
    lambda x, unit: xr.DataArray(x, dims="time", attrs={"units": unit}),
    lambda x, unit: pd.Series(x, pd.Index([5, 6], name="time"), dtype=f"pint[{unit}]"),
]


@pytest.mark.parametrize(
    ("first", "second"), list(itertools.combinations_with_replacement(CONTAINERS, 2))
)
def test_containers(first, second):
    pytest.importorskip("pint_pandas")
    air = {"temperature": first([20.0, 25], "degC"), "dewpoint": second([10, 13.865], "degC")}
    u = THERMOMETERS | {"temperature": second([0.05, 0.05], "K")}
    result = pp.budget("relative_humidity", u=u, **air, formulation="iapws1992")
    assert_allclose(result.uncertainty, [0.23956, 0.22048], atol=1e-5)


def test_a_gauge_pressure_and_a_unit_of_ones_own():
    registry = pint.UnitRegistry()
    registry.define("step = 50 kPa")
    options = {"u": {"pressure": "0.01 barg"}, "formulation": "if97"}
    gauge = pp.budget("tsat", pressure=registry("-0.01325 bar"), units="barg", **options)
    own = pp.budget("tsat", pressure=registry("2 step"), **options)
    # IF97's check value for 0.1 MPa, where 1 kPa is 0.28 K.
    assert (gauge.value.item(), own.value.item()) == pytest.approx((372.755919,) * 2)
    assert (gauge.uncertainty.item(), own.uncertainty.item()) == pytest.approx(
        (0.28,) * 2, abs=0.002
    )


def test_the_policy_that_is_set_holds():
    with pp.set_options(out_of_range="nan"):
        assert pp.budget("psat", u={}, temperature="-10 degC").uncertainty.isnull()
        assert pp.residuals("-10 degC", "286 Pa", "wexler1976").bias.isnull()


def test_bare_arrays_broadcast_as_in_numpy():
    air = {"temperature": [[20], [25]], "dewpoint": [10, 13.865], "units": "degC"}
    result = pp.budget("relative_humidity", u=THERMOMETERS, **air, formulation="iapws1992")
    assert_allclose(np.diag(result.uncertainty), [0.23956, 0.22048], atol=1e-5)


THREE = THERMOMETERS | {"pressure": "1 hPa"}
PAIR = ("temperature", "dewpoint")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"quantity": "dewpiont"}, "Did you mean 'dewpoint'"),
        ({"quantity": "table"}, "no budget"),
        ({"presure": "1 atm"}, "Did you mean 'pressure'"),
        ({"temperature": None, "dewpoint": None, "pressure": None, "u": {}}, "one measure"),
        ({"temperature": xr.DataArray([20], dims="source", attrs={"units": "degC"})}, "Rename"),
        ({"u": "0.05 K"}, "by name"),
        ({"u": {}}, "Nothing has an uncertainty"),
        ({"u": {"wet_bulb": "1 K"}}, "u names 'wet_bulb'"),
        ({"u": {"temperature": "-1 K"}}, "never negative"),
        ({"u": {"temperature": 0.05}}, "no unit"),
        ({"u": {"temperature": "1 Pa"}}, "not a temperature difference"),
        ({"dewpoint": None, "vpd": "1 kPa", "u": {"formulation": 5}}, "is relative"),
        (
            {"dewpoint": None, "mixing_ratio": "5 g/kg", "u": {"mixing_ratio": "2 %"}},
            "unclear of what",
        ),
        ({"correlation": {PAIR: 1.01}}, "from -1 to 1"),
        ({"correlation": {PAIR: np.nan}}, "from -1 to 1"),
        ({"correlation": 0.5}, "by pairs"),
        ({"correlation": {("temperature", "pressure"): 0.5}}, "by pairs"),
        ({"correlation": {PAIR: 0.5, PAIR[::-1]: 0.6}}, "twice"),
        ({"u": THREE, "correlation": {PAIR: 0.9, ("pressure", "dewpoint"): 0.9}}, "contradict"),
        (
            {
                "temperature": pint.Quantity([20, 21], "degC"),
                "u": {"temperature": pint.Quantity([1, 2, 3], "K")},
            },
            "does not line up",
        ),
    ],
)
def test_errors(changes, words):
    air = {"temperature": "20 degC", "dewpoint": "10 degC", "pressure": "1 atm"}
    with pytest.raises(pp.PsatError, match=words):
        pp.budget(**{"quantity": "relative_humidity", "u": THERMOMETERS} | air | changes)


def test_importing_the_package_loads_nothing_heavy(python):
    # Even one DataArray made at import would load dask, and SciPy with it.
    code = """
        import sys, psat_plugin
        print(sorted({"dask", "matplotlib", "pint", "scipy"} & set(sys.modules)))
    """
    assert python(code) == "[]"


@pytest.mark.parametrize("r", [0, 0.9])
def test_a_two_pressure_generator_against_gtc_and_monte_carlo(r):
    """One barometer reads both pressures, and one bath holds the saturator and the chamber."""
    values = {"dewpoint": 20, "temperature": 20.1, "pressure": 4000, "at_pressure": 1000}
    spreads = {"dewpoint": 0.02, "temperature": 0.03, "pressure": 3, "at_pressure": 0.5}
    units = dict(zip(values, ["degC", "degC", "hPa", "hPa"], strict=True))
    pairs = [("dewpoint", "temperature"), ("pressure", "at_pressure")]
    correlation = dict.fromkeys(pairs, r)

    def budget(**options):
        arguments = {"u": spreads, "correlation": correlation, "units": units, **options}
        return pp.budget("relative_humidity", **values, **arguments)

    x = {name: GTC.ureal(values[name], spreads[name], independent=False) for name in values}
    for a, b in pairs:
        GTC.set_correlation(r, x[a], x[b])
    saturator, chamber = (1.0016 + 3.15e-6 * x[p] - 0.074 / x[p] for p in pairs[1])
    ratio = saturator * wmo(x["dewpoint"]) / (chamber * wmo(x["temperature"]))
    expected = 100 * ratio * x["at_pressure"] / x["pressure"]
    found = budget(formulation="wmo", enhancement="wmo", out_of_range="extrapolate")
    assert found.value.item() == pytest.approx(expected.x, rel=1e-12)
    assert found.uncertainty.item() == pytest.approx(expected.u, rel=1e-5)
    sensitivities = [GTC.reporting.sensitivity(expected, each) for each in x.values()]
    assert_allclose(found.sensitivity, sensitivities, 1e-5)

    errors = np.random.default_rng(0).multivariate_normal(
        np.zeros(4), np.kron(np.eye(2), [[1, r], [r, 1]]), 40_000
    )
    draws = {
        name: values[name] + spreads[name] * e for name, e in zip(values, errors.T, strict=True)
    }
    sampled = pp.relative_humidity(**draws, units=units, enhancement="virial")
    assert budget(enhancement="virial").uncertainty.item() == pytest.approx(
        sampled.std(), rel=0.015
    )


def test_the_budget_of_a_dry_bulb_and_of_a_mole_fraction():
    given = {"enthalpy": "60 kJ/kg", "mixing_ratio": "10 g/kg", "pressure": "1 atm"}
    found = pp.budget("dry_bulb", u={"enthalpy": "0.5 kJ/kg", "mixing_ratio": "0.1 g/kg"}, **given)
    h, w = GTC.ureal(60, 0.5), GTC.ureal(0.01, 1e-4)
    assert found.uncertainty.item() == pytest.approx(((h - 2501 * w) / (1.006 + 1.86 * w)).u, 1e-5)
    given = {"mole_fraction": "100 ppmv", "pressure": "1 bar"}
    found = pp.budget("vapor_pressure", u={"mole_fraction": "2 ppm"}, **given)
    assert found.uncertainty.item() == pytest.approx(0.2)


def test_an_uncertainty_is_never_in_a_gauges_unit():
    steam = {"formulation": "iapws95", "u": {"temperature": "0.1 K"}, "temperature": "120 degC"}
    gauge, absolute = (pp.budget("psat", **steam, to=unit) for unit in ("barg", "bar"))
    assert (gauge.value.units, gauge.uncertainty.units, gauge.contribution.units) == (
        "barg",
        "bar",
        "bar",
    )
    assert_allclose(gauge.uncertainty, absolute.uncertainty, 1e-6)
    boiling = pp.budget("tsat", u={"pressure": "0.01 bar"}, pressure="-0.5 barg")
    assert boiling.source_units.sel(source="pressure") == "bar"


@pytest.mark.parametrize("kind", [lambda series: series, xr.DataArray])
def test_an_uncertainty_that_lacks_the_inputs_labels_is_not_passed_over(kind):
    def budget(labels):
        u = {"temperature": kind(pd.Series(0.1, labels))}
        return pp.budget("psat", u=u, temperature=kind(pd.Series([25.0, 25])), units="degC")

    with pytest.raises(pp.ArgumentError, match="none of the labels"):
        budget([5, 6, 7])
    with pytest.warns(pp.InputWarning, match="lacks 1 of the 2"):
        assert_allclose(budget([1, 2, 3]).uncertainty, [np.nan, 18.9], 1e-3)  # At 189 Pa/K.
    assert_allclose(budget([2, 1, 0]).uncertainty, 18.9, 1e-3)


@pytest.mark.parametrize(
    ("given", "options"),
    [
        ("298 degC", {}),
        (298, {"units": "degC"}),
        (pint.Quantity(298.0, "degC"), {}),
        (pd.Series([298.0]), {"units": {"temperature": "degC"}}),
        (xr.DataArray([298.0]), {"units": "degC"}),
        (xr.DataArray(pint.Quantity(np.array([298.0]), "degC")), {}),
        (xr.DataArray([298.0], attrs={"units": "degC"}), {}),
    ],
)
def test_advice_on_a_unit_is_that_of_the_function_itself(given, options):
    with pytest.warns(pp.RangeWarning, match="look like kelvin") as own:
        pp.psat(given, **options)
    with pytest.warns(pp.RangeWarning) as told:
        pp.budget("psat", u={"temperature": "0.1 K"}, temperature=given, **options)
    assert [str(each.message) for each in told] == [str(each.message) for each in own]


def test_an_unlikely_unit_can_be_confirmed():
    rh = xr.DataArray([0.4, 0.9], attrs={"units": "%"})
    inputs = {"temperature": "20 degC", "relative_humidity": rh, "u": {"temperature": "0.1 K"}}
    with pytest.warns(pp.InputWarning, match="fraction"):
        doubted = pp.budget("vpd", **inputs)
    assert pp.budget("vpd", **inputs, units={"relative_humidity": "%"}).identical(doubted)


def over(dims, values, unit):
    return xr.DataArray(np.array(values, float), dims=dims, attrs={"units": unit})


@pytest.mark.parametrize(
    "given",
    [
        {
            "dewpoint": over(("b", "a"), [[0, 2], [4, 6]], "degC"),
            "temperature": over(("a", "b"), [[10, 20], [25, 30]], "degC"),
        },
        {"temperature": over("x", [10, 20], "degC"), "dewpoint": over("y", [0, 5], "degC")},
    ],
    ids=["transposed", "crossed"],
)
def test_a_bare_array_runs_along_the_dimension_that_it_has_in_the_function(given):
    given = given | {"pressure": [1000.0, 500], "units": {"pressure": "hPa"}}
    found = pp.budget("density", u={"temperature": "0.1 K"}, **given).value
    assert_allclose(found.transpose(*pp.density(**given).dims), pp.density(**given), rtol=1e-14)


def test_a_series_beside_a_grid_goes_by_position_as_in_the_function():
    grid = over(("a", "b"), [[10, 20], [25, 30]], "degC").assign_coords(b=[1, 2])
    given = {"temperature": grid, "dewpoint": pd.Series([0.0, 5]), "units": "degC"}
    found = pp.budget("vpd", u={"temperature": "0.1 K"}, **given).value
    assert_allclose(found, pp.vpd(**given), rtol=1e-14)
