"""Finding the measures that engineers use, and two that fix the dry bulb."""

import warnings

import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp


def variable(value, unit, **attrs):
    return xr.DataArray([float(value)], dims="time", attrs={"units": unit, **attrs})


@pytest.fixture
def room():
    return xr.Dataset({"tas": variable(30, "degC"), "ps": variable(1000, "hPa")})


@pytest.mark.parametrize(
    ("name", "unit", "attrs", "outcome"),
    [
        ("x", "ppmv", {"standard_name": "mole_fraction_of_water_vapor_in_air"}, "taken"),
        ("x", "ppmv", {"long_name": "Water vapour mole fraction"}, "taken"),
        ("H2O_mole_fraction", "ppmv", {}, "taken"),
        ("mole_fraction", "ppmv", {}, "warned"),
        ("xH2O", "ppmv", {}, "warned"),
        ("x", "ppmv", {}, "refused"),
        ("co2", "ppm", {"long_name": "CO2 mole fraction"}, "refused"),
        ("CH4_mole_fraction", "ppm", {}, "refused"),
        ("C2H6_mole_fraction", "ppm", {}, "refused"),
        ("x", "ppm", {"long_name": "H2 mole fraction"}, "refused"),
        ("x", "ppm", {"long_name": "mole fraction of methane"}, "refused"),
        ("x", "ppm", {"standard_name": "mole_fraction_of_carbon_dioxide_in_air"}, "refused"),
        ("x", "ppm", {"long_name": "mole fraction of water vapor in dry air"}, "taken"),
        ("H2O_MIXING_RATIO", "mmol/mol", {}, "taken"),
        ("x", "ppmv", {"long_name": "water vapor volume mixing ratio"}, "taken"),
        ("h", "kJ/kg", {"long_name": "Outdoor air enthalpy"}, "taken"),
        ("enthalpy", "kJ/kg", {}, "warned"),
        ("h", "kJ/kg", {"long_name": "dry air enthalpy"}, "warned"),
        ("steam_enthalpy", "kJ/kg", {}, "refused"),
        ("h", "kJ/kg", {"long_name": "specific enthalpy of refrigerant"}, "refused"),
        ("h", "kJ/kg", {"long_name": "water enthalpy"}, "refused"),
        ("cape", "J/kg", {}, "refused"),
        ("sr", "%", {"long_name": "soil degree of saturation"}, "refused"),
        ("Dew/frost point", "degF", {}, "taken"),
    ],
    ids=str,
)
def test_only_the_airs_own_humidity_is_taken_silently(room, name, unit, attrs, outcome):
    ds = room.assign({name: variable(50, unit, **attrs)})
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            assert name in ds.psat.vapor_pressure().attrs["input_variables"]
            found = "warned" if caught else "taken"
        except pp.VariableError:
            found = "refused"
    assert found == outcome


def test_the_engineers_measures_rank_after_the_usual_ones(room):
    x = variable(1, "%", standard_name="mole_fraction_of_water_vapor_in_air")
    ds = room.assign(x=x, rhmax=variable(50, "%"))
    with pytest.warns(pp.InputWarning, match="maximum"):
        assert ds.psat.vapor_pressure().attrs["input_variables"] == "tas rhmax"


def test_at_another_pressure_a_measure_is_found_for_itself(room):
    ds = room.assign(rh=variable(40, "%"))
    assert ds.psat.relative_humidity(at_pressure="500 hPa").item() == pytest.approx(20)


def test_the_search_finds_a_pair_that_fixes_the_dry_bulb(room):
    names = ["dewpoint", "mixing_ratio", "wet_bulb"]
    logged = {name: getattr(room.psat, name)(relative_humidity="50 %") for name in names}
    ds = room.drop_vars("tas").assign(logged)
    result = ds.psat.dry_bulb(to="degC")
    assert result.attrs["input_variables"] == "ps dewpoint wet_bulb"
    assert result.item() == pytest.approx(30)
    with pytest.raises(pp.VariableError, match="two measures"):
        ds.drop_vars("wet_bulb").psat.dry_bulb()
    with pytest.raises(pp.VariableError, match="do not fix"):
        ds.psat.dry_bulb(dewpoint="dewpoint", mixing_ratio="mixing_ratio")


@pytest.mark.parametrize(
    "name",
    ["Td/Tf", "DP/FP", "DP-FP", "FP or DP", "Dew point/Frost point", "Dewpoint/Frostpoint",
     "Dew point or frost point", "frostpoint_dewpoint", "Dew/frost point"],
)  # fmt: skip
def test_a_name_with_both_points_is_a_mirrors_reading(name):
    frame = pd.DataFrame({"T (degC)": 23.0, f"{name} (degC)": [-20.0, 10.0]})
    vapor = pp.psat([-20, 10], units="degC", phase="auto")
    assert_allclose(frame.psat.relative_humidity(), 100 * vapor / pp.psat(23, units="degC"))


def test_a_frost_point_in_passing_makes_no_mirror_of_a_dew_point(dataset):
    ds = dataset(t2m=(296, "K"), td=(253, "K", "Dew point over water, also below the frost point"))
    with pytest.warns(pp.InputWarning, match="taken as the dewpoint"):
        found = ds.psat.relative_humidity()
    assert_allclose(found, 100 * pp.psat(253, units="K") / pp.psat(296, units="K"))
