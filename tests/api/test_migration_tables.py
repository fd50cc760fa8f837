"""Each row of the migration page's tables of calls gives the peer's number."""

import functools
import re
from pathlib import Path

import pint
import pytest
import xarray as xr
from CoolProp.HumidAirProp import HAPropsSI

import psat_plugin as pp

PAGE = (Path(__file__).parents[2] / "docs" / "migrating.md").read_text(encoding="utf-8")
Q = pint.UnitRegistry().Quantity
UNITS = {
    "t": "degC", "tw": "degC", "td": "degC", "p": "Pa", "e": "Pa", "rh": "", "w": "", "q": "",
    "h": "J/kg", "v": "m**3/kg", "z": "m",
    "tmin": "degC", "tmax": "degC", "rhmin": "", "rhmax": "",
}  # fmt: skip
#: The values of one row need not be of the same air as those of another.
WARM = (30, 22, 18, 95e3, 2000, 0.5, 0.01, 0.01, 6e4, 0.9, 1500, 22, 36, 0.3, 0.8)
FROZEN = (-10, -11, -15, 101325, 150, 0.6, 0.001, 0.001, -7e3, 0.75, -100, -14, -4, 0.5, 0.9)
#: What PsychroLib's tuples hold, but for the measure that was given.
TUPLE = "mixing_ratio wet_bulb dew_or_frost_point relative_humidity vapor_pressure enthalpy"
TUPLE += " specific_volume degree_of_saturation"
#: In K. Its iterations for a dew point or a wet bulb stop there.
ITERATED = 1e-3


def rows(library):
    """Those of the first table in its section."""
    table = re.search(rf"^## {library}$.*?^\|---.*?\n(.*?)\n\n", PAGE, re.MULTILINE | re.DOTALL)[1]
    return [re.fullmatch(r"\| `(.*)` \| `(.*)` \|", row).groups() for row in table.splitlines()]


def each_row_of(library):
    def decorate(test):
        test = pytest.mark.parametrize("state", [WARM, FROZEN], ids=["warm", "frozen"])(test)
        ids = [theirs[:40] for theirs, _ in rows(library)]
        return pytest.mark.parametrize(("theirs", "call"), rows(library), ids=ids)(test)

    return decorate


def ours(call, values, **options):
    names = {
        name: functools.partial(getattr(pp, name), **options) for name in pp.__all__ if name in call
    }
    names["pressure_at_altitude"] = pp.pressure_at_altitude
    names["latent_heat"] = pp.latent_heat
    return eval(call, names | values)


def numbers(state, **units):
    """Bare, in SI units but for those that `units` replaces."""
    return {
        name: float(x.m_as(units[name]) if name in units else x.to_base_units().m)
        for name, x in quantities(state).items()
    }


def quantities(state):
    return {name: Q(value, unit) for (name, unit), value in zip(UNITS.items(), state, strict=True)}


def assert_same(found, expected, degrees, kelvin, relative):
    if found.check("[temperature]"):
        assert found.m_as(degrees) == pytest.approx(expected, abs=kelvin)
    else:
        assert found.to_base_units().m == pytest.approx(expected, rel=relative)


def test_every_humidity_function_of_psychrolib_is_mapped(psychrolib):
    public = {name for name in vars(psychrolib) if re.match("Get|Calc", name)}
    others = {name for name in public if re.search("Rankine|Kelvin|UnitSystem", name)}
    assert [name for name in public - others if not re.search(rf"`{name}\b", PAGE)] == []


@each_row_of("PsychroLib")
def test_psychrolib(psychrolib, theirs, call, state):
    psychrolib.SetUnitSystem(psychrolib.SI)
    expected = eval(theirs, vars(psychrolib) | dict(zip(UNITS, map(float, state), strict=True)))
    options = {"formulation": "ashrae", "phase": "auto", "out_of_range": "extrapolate"}
    found = ours(call, quantities(state), **options)
    if not theirs.startswith("Calc"):
        assert_same(found, expected, "degC", ITERATED, 1e-6)
        return
    names = [name for name in TUPLE.split() if f"{name}=" not in call]
    for name, value in zip(names, expected, strict=True):
        assert_same(getattr(found, name), value, "degC", ITERATED, 1e-6)


@each_row_of("CoolProp")
def test_coolprop(theirs, call, state):
    try:
        expected = eval(theirs, {"HAPropsSI": HAPropsSI} | numbers(state))
    except ValueError as error:
        if "both water-content" not in str(error):
            raise
        pytest.skip("this version of CoolProp takes no dew point beside an RH")
    found = ours(call, quantities(state), formulation="iapws95", phase="auto", enhancement="virial")
    # A small humidity from an enthalpy or a wet bulb is a difference of large numbers.
    assert_same(found, expected, "K", 0.01, 2e-3 if re.search('"[HB]", (h|tw)', theirs) else 2e-4)


@each_row_of("MetPy")
def test_metpy(theirs, call, state):
    import metpy.calc
    from metpy.units import units

    given = {
        name: units.Quantity(float(x), UNITS[name]) for name, x in zip(UNITS, state, strict=True)
    }
    if "sublimation" in theirs:  # There is no warm ice.
        given["t"] = min(given["t"], units.Quantity(0.0, "degC"))
    expected = eval(theirs, vars(metpy.calc) | given).to_base_units().m
    found = ours(call, given, formulation="ambaum2020_metpy", out_of_range="extrapolate")
    # Its dew point is Bolton's, and its wet bulb another kind, as the page says.
    kelvin = 0.2 if "wet_bulb" in theirs else 0.1 if theirs.startswith("dewpoint") else 1e-3
    assert_same(found, expected, "K", kelvin, 1e-3 if "latent" in theirs else 3e-5)


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::UserWarning:xclim")
@each_row_of("xclim")
def test_xclim(theirs, call, state):
    import xclim.indices

    x = numbers(state, rh="%")
    fields = {"tas": ("t", "K"), "tdps": ("td", "K"), "hurs": ("rh", "%"), "ps": ("p", "Pa")}
    given = {
        name: xr.DataArray([x[key]], attrs={"units": unit})
        for name, (key, unit) in fields.items()
        if name in theirs
    }
    expected = eval(theirs, vars(xclim.indices) | given)
    found = eval(call, {"ds": xr.Dataset(given), "MixedPhase": pp.MixedPhase} | given)
    tolerance = 0.024 if theirs.startswith("specific_humidity") else 1e-6
    assert found.item() == pytest.approx(expected.item(), rel=tolerance)


@each_row_of("earthkit-meteo")
def test_earthkit_meteo(theirs, call, state):
    from earthkit.meteo.thermo import array

    expected = eval(theirs, vars(array) | numbers(state, rh="%"))
    found = ours(call, quantities(state), formulation="ifs", out_of_range="extrapolate")
    percent = 100 if call.startswith("relative_humidity") else 1
    assert_same(found, float(expected) / percent, "K", 1e-3, 6e-5)


@each_row_of("pyet")
def test_pyet(theirs, call, state):
    import pyet

    units = dict.fromkeys(("t", "tmin", "tmax"), "degC") | dict.fromkeys("pe", "kPa")
    units |= dict.fromkeys(("rh", "rhmin", "rhmax"), "%")
    expected = eval(theirs, vars(pyet) | numbers(state, **units))
    # What takes its result to SI units, and how far the page says that it differs.
    rounded = {"vpc": (1e3, 4.2e-5), "lambda": (1e6, 1e-3), "press": (1e3, 3e-3), "rho": (1, 1e-3)}
    factor, tolerance = rounded.get(re.match(r"calc_(\w+)", theirs)[1], (1e3, 1e-11))
    found = ours(call, quantities(state), formulation="fao56").to_base_units().m
    assert found == pytest.approx(factor * expected, rel=tolerance)
