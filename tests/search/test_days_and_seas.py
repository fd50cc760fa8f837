"""A day's extremes have roles of their own, and air can be saturated at the sea's temperature."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp

FAO = {"formulation": "fao56", "to": "kPa"}
#: Examples 5 and 6 of FAO-56.
DAY = (18, 25, 54, 82)


@pytest.mark.parametrize(
    "names",
    ["tasmin tasmax hursmin hursmax", "TMIN TMAX RHMIN RHMAX", "Tn Tx RH_min RH_max",
     "tmmn tmmx rmin rmax", "temperature_2m_min temperature_2m_max rh_2m_min rh_2m_max",
     "Lufttemperatur_Minimum Lufttemperatur_Maximum Feuchte_min Feuchte_max"],
)  # fmt: skip
def test_a_days_extremes_are_found_by_their_names(names, dataset):
    fields = dict(zip(names.split(), zip(DAY, ["degC"] * 2 + ["%"] * 2, strict=True), strict=True))
    ds = dataset(**fields, tas=(21, "degC"), hurs=(60, "%"))
    assert_allclose(ds.psat.daily_vapor_pressure(**FAO), 1.70, atol=0.005)
    frame = pd.DataFrame({f"{name} ({unit})": [x] for name, (x, unit) in fields.items()})
    assert_allclose(frame.psat.daily_vpd(**FAO), 0.91, atol=0.005)
    passed = {
        role: ds[n] for role, n in zip(("tmin", "tmax", "rhmin", "rhmax"), fields, strict=True)
    }
    assert_allclose(pp.daily_vpd(**passed, **FAO), 0.91, atol=0.005)


def test_a_days_extremes_are_found_by_their_cell_methods(dataset):
    kinds = [(q, u, m) for q, u in (("air_temperature", "degC"), ("relative_humidity", "%"))
             for m in ("minimum", "maximum")]  # fmt: skip
    fields = {
        name: (x, unit, {"standard_name": cf, "cell_methods": f"time: {method}"})
        for name, x, (cf, unit, method) in zip("abcd", DAY, kinds, strict=True)
    }
    assert_allclose(dataset(**fields).psat.daily_vpd(**FAO), 0.91, atol=0.005)


def test_without_both_extremes_of_the_rh_its_greatest_or_any_mean_serves(dataset):
    day = dataset(tasmin=(18, "degC"), tasmax=(25, "degC"), hursmin=(54, "%"))
    # e(18 °C) is 2.064 kPa there, and equation 19 gives 1.78 kPa.
    ways = [
        ("hursmax", 82, "%", 0.82 * 2.064),
        ("hurs", 68, "%", 1.78),
        ("tdps", 18, "degC", 2.064),
    ]
    for name, value, unit, right in ways:
        ds = day.drop_vars("hursmin").merge(dataset(**{name: (value, unit)}))
        assert_allclose(ds.psat.daily_vapor_pressure(**FAO), right, atol=0.005)
    with pytest.raises(pp.VariableError, match="no measure"):
        day.psat.daily_vpd()
    with pytest.raises(pp.VariableError, match="no tmax"):
        dataset(tasmin=(18, "degC"), tas=(21, "degC"), hurs=(68, "%")).psat.daily_vpd()


def test_a_tables_extremes_take_their_units_by_role():
    frame = pd.DataFrame([DAY], columns=["tmin", "tmax", "rhmin", "rhmax"])
    units = {"tmin": "degC", "tmax": "degC", "rhmin": "%", "rhmax": "%"}
    assert_allclose(frame.psat.daily_vpd(units=units, **FAO), 0.91, atol=0.005)


@pytest.mark.parametrize("name", ["sst", "skt", "tos"])
def test_the_sea_or_the_skin_serves_a_saturation_quantity_after_the_air(name, dataset):
    ds = dataset(sp=(1e5, "Pa"), **{name: (20, "degC")})
    right = 0.621945 * 2339.3 / (1e5 - 2339.3)
    assert_allclose(ds.psat.saturation_mixing_ratio(), right, 1e-4)
    assert_allclose(pp.saturation_mixing_ratio(ds[name], ds.sp), right, 1e-4)
    both = ds.merge(dataset(t2m=(25, "degC")))
    assert both.psat.saturation_mixing_ratio().input_variables == "t2m sp"
    assert_allclose(both.psat.saturation_mixing_ratio(temperature=name), right, 1e-4)


def test_the_soil_does_not(dataset):
    ds = dataset(sp=(1e5, "Pa"), stl1=(20, "degC"))
    with pytest.raises(pp.VariableError, match="of the soil"):
        ds.psat.saturation_specific_humidity()
    with pytest.warns(pp.InputWarning, match="of the soil"):
        ds.psat.saturation_specific_humidity(temperature="stl1")


@pytest.mark.parametrize("salinity", ["35 g/kg", "sos"])
def test_with_a_salinity_the_sea_comes_first(salinity, dataset):
    ds = dataset(
        t2m=(25, "degC"), skt=(21, "degC"), sst=(20, "degC"), sp=(1e5, "Pa"), sos=(35, "psu")
    )
    for method in (ds.psat, ds.psat.saturation_specific_humidity):
        assert method(salinity=salinity).input_variables.split()[0] == "sst"
    assert ds.drop_vars("sst").psat(salinity=salinity).input_variables.split()[0] == "t2m"


def test_a_days_extremes_of_an_rh_over_ice_are_warned_of(dataset):
    cmip = {"comment": "With respect to liquid water for T> 0 C, and to ice for T<0 C."}
    humidity = {"hursmin": (80, "%", cmip), "hursmax": (100, "%", cmip)}
    ds = dataset(tasmin=(248, "K"), tasmax=(258, "K"), **humidity)
    passed = dict(zip(("tmin", "tmax", "rhmin", "rhmax"), ds.values(), strict=True))
    for call in (ds.psat.daily_vpd, lambda: pp.daily_vpd(**passed)):
        with pytest.warns(pp.InputWarning, match="mentions ice") as told:
            call()
        assert len(told) == 1
    cold, warm = pp.psat([248, 258], units="K", phase="ice")
    found = ds.psat.daily_vapor_pressure(input_phase="auto")
    assert_allclose(found, (cold + 0.8 * warm) / 2)


def test_at_sea_the_pressure_at_sea_level_serves(dataset):
    ds = dataset(tos=(20, "degC"), sos=(35, "psu"), psl=(1e5, "Pa"))
    expected = pp.saturation_mixing_ratio("20 degC", "1000 hPa", salinity="35 psu").m
    for found in (
        ds.psat.saturation_mixing_ratio(salinity="sos"),
        ds.psat.saturation_mixing_ratio(salinity="sos", pressure="psl"),
        pp.saturation_mixing_ratio(ds.tos, ds.psl, salinity="35 psu"),
    ):
        assert_allclose(found, expected)
    both = ds.assign(ps=ds.psl.copy(data=0.99 * ds.psl.values)).psat.saturation_mixing_ratio(
        salinity="sos"
    )
    assert both.input_variables == "tos ps sos"
    with pytest.raises(pp.VariableError, match="sea level"):
        ds.psat.saturation_mixing_ratio()


def test_a_days_extremes_lead_to_the_daily_quantity(dataset):
    ds = dataset(tasmin=(18, "degC"), tasmax=(25, "degC"), hursmin=(54, "%"), hursmax=(82, "%"))
    with pytest.raises(pp.VariableError, match="use daily_vpd"):
        ds.psat.vpd()
