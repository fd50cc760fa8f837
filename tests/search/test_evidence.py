"""Which variable is taken, and what is said when the evidence is thin."""

import contextlib
import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

AIR = {"standard_name": "air_temperature"}
ON_LEVELS = {"dims": ("level", "x")}


def test_an_error_column_is_not_the_temperature(dataset):
    ds = dataset(
        TEMP=(16, "degree_Celsius", {"standard_name": "sea_water_temperature"}),
        TEMP_ADJUSTED=(16.1, "degree_Celsius", {"standard_name": "sea_water_temperature"}),
        TEMP_ADJUSTED_ERROR=(0.002, "degree_Celsius"),
    )
    assert_allclose(ds.psat(), 1818.7, atol=0.05)


NO_TEMPERATURES = [
    ("tas_std", AIR | {"cell_methods": "time: standard_deviation"}, "standard deviation"),
    ("tas", AIR | {"cell_methods": "area: mean realization: variance"}, "variance"),
    ("tas", {"standard_name": "air_temperature standard_error"}, "standard error"),
    ("tas", {"standard_name": "air_temperature_anomaly"}, "anomaly"),
    ("tas_anom", AIR, "anomaly"),
    ("tasstd", AIR, "spread"),
    ("t2m", "2 metre temperature (ensemble spread)", "spread"),
    ("temp", "Departure from normal temperature", "anomaly"),
    ("t", {"units_metadata": "temperature: difference"}, "difference"),
    ("theta", None, "potential"),
    ("T", {"description": "perturbation potential temperature"}, "potential"),
    ("lftx", "Surface lifted index", "index"),
    ("tv", "Virtual temperature", "thermometer"),
    ("tb", {"standard_name": "toa_brightness_temperature"}, "thermometer"),
]


@pytest.mark.parametrize(("name", "attrs", "why"), NO_TEMPERATURES)
def test_something_else_is_never_taken_nor_proposed_but_may_be_named(name, attrs, why, dataset):
    ds = dataset(**{name: (290, "K", attrs)})
    with pytest.raises(pp.VariableError, match=why) as caught:
        ds.psat()
    assert all(name not in remedy.options.values() for remedy in caught.value.remedies)
    beside = ds.merge(dataset(air_t=(20, "degC", AIR)))
    assert_allclose(beside.psat(), 2339.3, atol=0.05)
    if why != "difference":
        for call in (lambda: beside.psat(temperature=name), ds[name].psat):
            with pytest.warns(pp.InputWarning, match=why):
                assert call().input_variables == name


@pytest.mark.parametrize(
    ("name", "words"),
    [("skt", None), ("sst", None), ("TSOI_10CM", "soil temperature"), ("logger_temp", None),
     ("temp", "Sea surface temperature"), ("soiltemp", None), ("PTemp_C", None)],
)  # fmt: skip
def test_another_body_serves_psat_but_never_humidity(name, words, dataset):
    ds = dataset(q=(0.01, "kg/kg"), sp=(1e5, "Pa"), **{name: (290, "K", words)})
    assert ds.psat().input_variables == ds.psat.slope().input_variables == name
    with pytest.raises(pp.VariableError, match="not of the air"):
        ds.psat.relative_humidity()
    with pytest.warns(pp.InputWarning, match="not of the air"):
        ds.psat.relative_humidity(temperature=name)
    assert ds.merge(dataset(TSA=(290, "K", "2m air temperature"))).psat().input_variables == "TSA"


def test_humidity_is_refused_with_a_potential_temperature(dataset):
    with pytest.raises(pp.VariableError, match="'theta' is a potential temperature"):
        dataset(theta=(300, "K"), q=(0.01, "kg/kg"), p=(9e4, "Pa")).psat.relative_humidity()


@pytest.mark.parametrize(
    ("name", "attrs", "why"),
    [
        ("pressure_msl", None, "sea level"),
        ("p", {"standard_name": "air_pressure_at_mean_sea_level"}, "sea level"),
        ("PG", "Luchtdruk herleid tot zeeniveau / Daily mean sea level pressure", "sea level"),
        ("dp", "differential pressure", "difference"),
        ("gauge_pressure", None, "gauge"),
        ("PRES", {"standard_name": "sea_water_pressure"}, "not the air's"),
    ],
)
def test_not_the_airs_pressure(name, attrs, why, dataset):
    ds = dataset(t2m=(290, "K"), sh2=(0.01, "kg/kg"), **{name: (1e5, "Pa", attrs)})
    with pytest.raises(pp.VariableError, match=why):
        ds.psat.relative_humidity()
    with pytest.warns(pp.InputWarning, match=why):
        pp.relative_humidity(temperature=ds.t2m, specific_humidity=ds.sh2, pressure=ds[name])


def test_tsat_takes_the_only_absolute_pressure(dataset):
    assert_allclose(dataset(e=(2339.26, "Pa")).psat.tsat(), 293.15, atol=1e-4)
    with pytest.warns(pp.InputWarning, match="sea level"):
        assert_allclose(dataset(msl=(101325, "Pa")).psat.tsat(), 373.124, atol=1e-3)
    for name in ("pressure_error", "gauge_pressure"):
        with pytest.raises(pp.VariableError):
            dataset(**{name: (1, "bar")}).psat.tsat()


def test_a_description_outranks_a_short_name(dataset):
    ds = dataset(T=(298, "K"), p=(1000, "hPa"), q=(20, "g/kg", "Water vapor mixing ratio"))
    assert_allclose(ds.psat.relative_humidity(), 99.17, atol=0.005)


@pytest.mark.parametrize(
    ("temperature", "humidity"),
    [
        (("TA_1_1_Avg", None), ("RH_1_1_Avg", None)),
        (("AirTC_Avg", None), ("RH", None)),
        (("a", {"standard_name": "tas"}), ("b", {"standard_name": "rh"})),
        (("a", {"standard_name": "2-meter_air_temperature"}), ("b", "ERA5 relative humidity")),
        (("var167", "2 metre temperature"), ("var157", "Relative humidity, from the dew point")),
        (("HourlyDryBulbTemperature", None), ("HourlyRelativeHumidity", None)),
        (("LUFTTEMPERATUR", None), ("REL_FEUCHTE", None)),
        (("ta", "Air Temperature 1 Min Average"), ("rh", "Relative Humidity 1.5m 1 Min Average")),
        (("T", "Temperature 2 m above the ground"), ("RH", "RH (percent of saturation)")),
        (("tas", "Temperature over land"), ("hurs", {"source": "ocean and sea ice"})),
        (("Tair", "Air temperature in radiation shield"), ("rh", "Humidity after quality control")),
        (("tas", "Air temperature, 500 m resolution"), ("rh", None)),
        (("TMP_2maboveground", "Temperature"), ("RH_2maboveground", "Relative Humidity")),
        (("Outdoor Temp", None), ("RH", None)),
        (("t2m", "Zorblax-adjusted temperature"), ("rh", "Zorblax relative humidity")),
    ],
)
def test_found_without_a_warning(temperature, humidity, dataset):
    ds = dataset(
        **{temperature[0]: (25, "degC", temperature[1]), humidity[0]: (50, "%", humidity[1])}
    )
    assert_allclose(ds.psat.vpd(), 1585, atol=0.05)


@pytest.mark.parametrize(
    ("name", "words", "quiet"),
    [
        ("TEMP", "Boulder Temperature", "psat vpd"),
        ("t2m_zorblax", None, "psat vpd"),
        ("Zorblax Air Temp", None, "psat vpd"),
        ("Archive 2 Space Temp 1", None, "psat"),
        ("Temperatura suelo", None, "psat"),
        ("tas", "Air temperature zorblax", ""),
        ("tas", "Zorblax of air temperature", ""),
        ("t", "Zorblax", ""),
        ("T*", None, ""),
        ("a", "Surface temperature", ""),
    ],
)
def test_an_unknown_word_is_a_doubt_unless_the_only_name_is_clear(name, words, quiet, dataset):
    ds = dataset(**{name: (298.15, "K", words)}, RH=(50, "%"))
    for quantity, call, right in (("psat", ds.psat, 3169.9), ("vpd", ds.psat.vpd, 1585)):
        doubt = pytest.warns(pp.InputWarning, match=re.escape(name))
        with contextlib.nullcontext() if quantity in quiet else doubt:
            assert_allclose(call(), right, atol=0.05)
    assert ds.merge(dataset(Tair=(290, "K"))).psat().input_variables == "Tair"


def test_a_doubt_says_what_is_doubted_and_why(dataset):
    with pytest.warns(pp.InputWarning) as caught:
        dataset(temp_output=(25, "degC"), RH=(50, "%")).psat.vpd()
    assert str(caught[0].message) == (
        "'temp_output' was taken as the temperature, perhaps wrongly. It has the unfamiliar word "
        "'output' in its name, which could mean that it is something other than the air "
        'temperature. If it is right, confirm it with temperature="temp_output".'
    )


def test_a_doubt_between_two_advises_neither(dataset):
    ds = dataset(temp=(25, "degC", "Zorblax temperature"), abc=(30, "degC"))
    with pytest.warns(pp.InputWarning, match="Say which is meant") as caught:
        ds.psat()
    assert [r.options["temperature"] for r in caught[0].message.remedies] == ["temp", "abc"]


def test_the_skins_radiative_temperature_has_a_saturation_pressure(dataset):
    ds = dataset(TS=(300, "K", "Surface temperature (radiative)"), RH=(50, "%"))
    assert_allclose(ds.psat(), 3537, atol=0.5)
    with pytest.raises(pp.VariableError, match="of the skin"):
        ds.psat.vpd()


def test_another_gases_mixing_ratio_is_no_humidity(dataset):
    ds = dataset(t=(290, "K"), p=(1e5, "Pa"), a=(1e-6, "kg/kg", "Zorblax mixing ratio"))
    with pytest.raises(pp.VariableError, match="something else"):
        ds.psat.relative_humidity()


def test_sensors_that_share_their_suffix_go_together(dataset):
    fields = {
        f"{n}_{i}_1": (v, u) for n, v, u in [("TA", 25, "degC"), ("RH", 50, "%")] for i in (1, 3)
    }
    assert dataset(**fields).psat.vpd(temperature="TA_3_1").input_variables == "TA_3_1 RH_3_1"


@pytest.mark.parametrize(
    ("temperatures", "humidities"),
    [
        (["T1", "T2"], ["RH1", "RH2"]),
        (["T_10m", "T_2m"], ["RH_10m", "RH_2m"]),
        (["In Temp", "Temp Out"], ["In Hum", "Out Hum"]),
        (["Supply Air Temp", "Return Air Temp"], ["Supply Air RH", "Return Air RH"]),
        (["ta200", "tas"], ["hur200", "hurs"]),
    ],
)
def test_each_sensor_gets_its_own_partner(temperatures, humidities, dataset):
    ds = dataset(
        **dict.fromkeys(temperatures, (25, "degC")), **dict.fromkeys(humidities, (50, "%"))
    )
    for pair in zip(temperatures, humidities, strict=True):
        assert ds.psat.vpd(temperature=pair[0], phase="liquid").input_variables == " ".join(pair)


@pytest.mark.parametrize(
    ("temperature", "humidity"),
    [("Supply Air Temp", "Return Air RH"), ("Steam Temp", "RH"), ("air_temperature_0m", "RH"),
     ("TMP_surface", "RH_2maboveground"), ("Temp SP", "RH"), ("Total Air Temperature", "RH"),
     ("Exhaust Temp", "RH"), ("tas", "hur200")],
)  # fmt: skip
def test_other_air_is_never_paired_silently(temperature, humidity, dataset):
    ds = dataset(**{temperature: (25, "degC"), humidity: (50, "%")})
    with pytest.raises((pp.VariableError, pp.InputWarning)):
        ds.psat.vpd(phase="liquid")


def test_gribs_own_keys_tell_a_level_whose_coordinate_was_dropped(dataset):
    aloft = {"GRIB_typeOfLevel": "isobaricInhPa"}
    ds = dataset(t=(250, "K", aloft), q=(1e-4, "kg/kg", aloft), sp=(1e5, "Pa"))
    with pytest.raises(pp.VariableError, match="'sp' is at the surface"):
        ds.psat.relative_humidity()


def test_a_choice_comes_with_the_units_that_it_will_need(dataset):
    ds = dataset(tavg=(25, "degC"), rhmax=(0.9, None), rhmin=(0.5, None))
    with pytest.raises(pp.VariableError) as caught:
        ds.psat.vpd()
    assert_allclose(ds.psat.vpd(**caught.value.remedies[1].options), 1585, atol=0.05)


def test_a_name_without_a_unit_serves_once_it_has_one(dataset):
    ds = dataset(T=(25, None), Q=(10, None), SP=(1000, None))
    with pytest.raises(pp.VariableError, match="no measure of humidity"):
        ds.psat.vapor_pressure()
    expected = 1e5 * 0.01 / (0.621945 + 0.378055 * 0.01)
    for units in ({"Q": "g/kg", "SP": "hPa"}, {"specific_humidity": "g/kg", "pressure": "hPa"}):
        assert_allclose(ds.psat.vapor_pressure(units=units), expected)


def test_an_unreadable_unit_is_asked_about_and_not_passed_over(dataset):
    with pytest.raises(pp.UnitError, match="'Kelvn'"):
        dataset(t2m=(290, "Kelvn"), skt=(290, "K")).psat()


def test_the_rh_asked_for_is_pointed_out(dataset):
    with pytest.raises(pp.VariableError, match="'r2' is the relative humidity already"):
        dataset(t2m=(290, "K"), r2=(50, "%")).psat.relative_humidity()


def test_all_that_is_missing_is_asked_for_at_once(dataset):
    with pytest.raises(pp.VariableError) as caught:
        dataset(temp=(25, None), rh=(50, None)).psat.wet_bulb()
    assert all(w in str(caught.value) for w in ("no pressure", "'temp' has no", "'rh' has no"))


@pytest.fixture
def model(dataset):
    ds = dataset(
        t2m=(300, "K"), huss=(0.01, "kg/kg"), sp=(1e5, "Pa"), t=(220, "K", ON_LEVELS),
        rh=(100, "%", ON_LEVELS), pressure=(2e4, "Pa", ON_LEVELS),
    )  # fmt: skip
    return ds.assign_coords(level=("level", [1, 2], {"positive": "down"}))


@pytest.mark.parametrize(
    "select",
    [lambda ds: ds, lambda ds: ds.isel(level=1), lambda ds: ds.isel(level=1, drop=True)],
)
def test_a_surface_field_keeps_to_the_surface(select, model):
    ds = select(model)
    assert ds.psat.wet_bulb(temperature="t2m").input_variables == "t2m sp huss"
    with pytest.raises(pp.VariableError) if "level" in ds.coords else pytest.warns(pp.InputWarning):
        ds.drop_vars("sp").psat.wet_bulb(temperature="t2m")


def test_which_air_is_meant_is_asked(model):
    with pytest.raises(pp.VariableError, match="'t2m' or 't'"):
        model.psat.vpd()


def test_one_number_as_a_data_array_goes_with_any_field(dataset):
    rh = xr.DataArray(50, attrs={"units": "%"})
    assert_allclose(dataset(t=(25, "degC")).psat.vpd(relative_humidity=rh), 1585, atol=0.05)


def test_data_arrays_of_different_air_are_warned_of(model):
    for ds in (model, model.isel(level=1)):
        with pytest.warns(pp.InputWarning, match="'sp' is at the surface"):
            pp.enhancement_factor(ds.t, ds.sp, "wmo", out_of_range="extrapolate")
        pp.vapor_pressure(specific_humidity=ds.huss, pressure=ds.sp)


def test_a_vertical_dimension_of_length_one_is_no_level(dataset):
    ds = dataset(air_temperature_2m=(298.15, "K"), rh=(50, "%"), surface_air_pressure=(1e5, "Pa"))
    for i, name in enumerate(ds):
        ds[name] = ds[name].expand_dims({f"height{i}": [2.0]})
        ds[f"height{i}"].attrs = {"units": "m", "positive": "up"}
    assert_allclose(ds.psat.mixing_ratio().squeeze(), 0.621945 * 1584.96 / (1e5 - 1584.96), 1e-5)


def test_a_level_in_a_name_pairs_with_that_level_alone(dataset):
    ds = dataset(T850=(280, "K"), Q850=(5, "g/kg"), Q500=(1, "g/kg"), PS=(1e5, "Pa"))
    with pytest.raises(pp.VariableError, match='pressure="850 hPa"'):
        ds.psat.relative_humidity()
    assert ds.psat.relative_humidity(pressure="850 hPa").input_variables == "T850 pressure Q850"


def test_a_level_in_a_description_is_not_the_surface(dataset):
    ds = dataset(a=(280, "K", "Temperature at 850 hPa"), huss=(5, "g/kg"), PS=(1e5, "Pa"))
    with pytest.raises(pp.VariableError, match="'a' is at 850 hPa"):
        ds.psat.relative_humidity()


def test_an_rh_on_levels_or_over_ice_needs_its_phase_said(model):
    ds, options = model[["t", "rh", "pressure"]], {"formulation": "murphy_koop2005"}
    with pytest.warns(pp.InputWarning, match='formulation="ifs", input_phase="mixed"'):
        liquid = ds.psat.specific_humidity(**options)
    with pytest.warns(pp.InputWarning, match="on levels"):
        pp.vpd(temperature=ds.t, relative_humidity=ds.rh, **options)
    assert liquid.equals(ds.psat.specific_humidity(phase="liquid", **options))
    assert liquid.equals(ds.psat.specific_humidity(input_phase="liquid", **options))
    assert_allclose(liquid / ds.psat.specific_humidity(phase="ice", **options), 1.64, atol=0.005)
    flat = ds.isel(level=0, drop=True)
    flat.psat.vpd(**options)
    with pytest.warns(pp.InputWarning, match="mentions ice"):
        flat.assign(rh=flat.rh.assign_attrs(comment="over ice below 0 C")).psat.vpd(**options)


@pytest.mark.parametrize("name", ["RH over ice", "RH_wrt_ice", "RHice", "RHi", "RH über Eis"])
def test_ice_in_the_name_of_an_rh_is_a_doubt_about_its_phase(name):
    frame = pd.DataFrame({"T (degC)": [-40], f"{name} (%)": [100]})
    options = {"formulation": "murphy_koop2005", "to": "degC", "relative_humidity": f"{name} (%)"}
    with pytest.warns(pp.InputWarning, match="mentions ice") as caught:
        frame.psat.frostpoint(**options)
    assert all("phase" not in remedy.options for remedy in caught[0].message.remedies)
    assert_allclose(frame.psat.frostpoint(**options, **caught[0].message.remedies[1].options), -40)
    with pytest.warns(pp.InputWarning) as caught:
        frame.psat.frostpoint()
    assert any("mentions ice" in str(each.message) for each in caught)


def test_an_option_for_ice_that_was_not_used_is_no_mention_of_it(dataset):
    def made_with(threshold):
        history = f"hurs: HURS_FROMDEWPOINT(tas=tas, ice_thresh={threshold}, method='sonntag90')"
        return dataset(tas=(25, "degC"), hurs=(50, "%", {"history": history}))

    assert_allclose(made_with(None).psat.vpd(), 1585, atol=0.05)
    with pytest.warns(pp.InputWarning, match="mentions ice"):
        made_with("'0 degC'").psat.vpd()


def test_with_an_input_phase_the_rh_is_taken_for_itself(dataset):
    ds = dataset(t=(220, "K"), q=(1e-5, "kg/kg"), p=(300, "hPa"), r=(60, "%"))
    options = {"input_phase": "liquid", "phase": "ice", "formulation": "murphy_koop2005"}
    assert_allclose(ds.drop_vars("q").psat.relative_humidity(**options), 98.57, atol=0.005)
    assert ds.psat.inputs("relative_humidity", **options).taken["r"]


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize(
    ("measure", "cause"),
    [({"dew_point": (99.9, "degC")}, "fill"), ({"mixr": (7, "kg/kg")}, "g/kg")],
)
def test_air_beyond_belief_keeps_its_number_and_is_warned_of(measure, cause, lazy, dataset):
    ds = dataset(temp=(25, "degC"), p=(1000, "hPa"), **measure)
    with pytest.warns(pp.InputWarning, match=cause):
        found = (ds.chunk() if lazy else ds).psat.relative_humidity().compute(scheduler="sync")
    assert (found > 2800).all()


def test_inputs_tells_what_is_taken_and_why(model, no_computing):
    with no_computing():
        table = model.chunk().psat.inputs("wet_bulb", temperature="t2m")
    assert list(table.columns) == ["role", "unit", "taken", "reason"]
    assert table[table.taken].role.to_dict() == {
        "t2m": "temperature", "huss": "specific_humidity", "sp": "pressure",
    }  # fmt: skip
    assert "on the levels of 'level'" in table.reason["pressure"]
    assert (table.unit["rh"], table.attrs["error"]) == ("%", None)


def test_inputs_does_not_raise_where_the_search_would(dataset):
    table = dataset(a=(1, "K"), b=(1, "K"), wind=(1, "m/s")).psat.inputs()
    assert table.taken.to_dict() == {"a": False, "b": False}
    assert "'a' or 'b'" in table.attrs["error"]
    assert xr.Dataset().psat.inputs().empty
    with pytest.raises(pp.ArgumentError, match="Did you mean 'dewpoint'"):
        xr.Dataset().psat.inputs("dew_point")
    with pytest.raises(TypeError, match="Did you mean 'pressure'"):
        xr.Dataset().psat.inputs("dewpoint", presure="sp")


def test_a_search_reads_nothing_from_a_file(dataset, tmp_path):
    dataset(temp=(25, None), rh=(np.nan, "%")).to_netcdf(tmp_path / "in.nc")
    with xr.open_dataset(tmp_path / "in.nc") as ds:
        assert "usual units" in ds.psat.inputs("vpd").attrs["error"]
        assert not any(variable._in_memory for variable in ds.variables.values())


def test_tenths_of_a_hectopascal_are_a_unit_and_no_level(dataset):
    ds = dataset(
        t2m=(20, "degC"),
        rh=(50, "%"),
        PS=(10000, "0.1 hPa", "Station pressure (in 0.1 hPa)"),
    )
    assert_allclose(ds.psat.mole_fraction(), 2339.26 / 2 / 1e5, 1e-5)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("T", "Avg. Soil Temperature"),
        ("T", "Temp. Soil"),
        ("T", "Sfc. Potential Temperature"),
        ("T", "Temperature / soil"),
        ("T", "Temperature at -10 cm"),
        ("T_-1m", None),
        ("T_-10cm", None),
    ],
)
def test_no_punctuation_hides_that_a_temperature_is_not_the_airs(name, words, dataset):
    with pytest.raises(pp.VariableError, match=r"soil|potential"):
        dataset(**{name: (20, "degC", words)}, RH=(50, "%")).psat.vpd()


@pytest.mark.parametrize(
    ("role", "words", "is_doubtful"),
    [
        ("T", "Temperature from soil probe", True),
        ("T", "Temperature derived from sonic anemometer", True),
        ("T", "Air temperature from the land surface model", False),
        ("T", "Avg. Air Temp. at 2 m", False),
        ("T", "Air temperature -2m", False),
        ("pres", "Pressure calculated at sea level", True),
        ("pres", "Air pressure with respect to mean sea level", True),
        ("pres", "Atmospheric pressure. Reduced to sea level", True),
        ("pres", "Station pressure calculated from the sea level pressure", False),
        ("pres", "Atmospheric pressure. Not reduced to sea level", False),
    ],
)
def test_how_a_value_was_made_can_cast_doubt(role, words, is_doubtful, dataset, recwarn):
    ds = dataset(T=(20, "degC"), RH=(50, "%"), pres=(1000, "hPa"))
    ds[role].attrs["long_name"] = words
    assert_allclose(ds.psat.mole_fraction(), 2339.26 / 2e5, 1e-5)
    assert [each.category for each in recwarn] == [pp.InputWarning] * is_doubtful


@pytest.mark.parametrize(
    "names",
    [
        ["T1 (degC)", "T2 (degC)", "RH (%)"],
        ["T1_Avg (degC)", "T2_Avg (degC)", "RH (%)"],
        ["T2 (degC)", "T3 (degC)", "RH (%)"],
        ["RH1 (%)", "RH2 (%)", "T (degC)"],
    ],
)
@pytest.mark.parametrize("quantity", ["vpd", "dewpoint"])
def test_of_two_sensors_the_second_is_not_preferred(names, quantity):
    with pytest.raises(pp.VariableError, match="could be"):
        getattr(pd.DataFrame([[20, 30, 25]], columns=names).psat, quantity)()


def test_a_sensors_number_is_no_level_in_the_stratosphere(dataset):
    ds = dataset(ta2=(20, "degC"), RH=(50, "%"), ps=(1000, "hPa"))
    assert_allclose(ds.psat.mole_fraction(), 2339.26 / 2e5, 1e-5)


@pytest.mark.parametrize("level", [5, 15, 125, 175])
def test_cmips_names_on_any_level_get_no_surface_pressure(level, dataset):
    aloft = {f"ta{level}": (220, "K"), f"hus{level}": (1e-5, "kg/kg")}
    with pytest.raises(pp.VariableError, match=f"{level} hPa"):
        dataset(**aloft, ps=(1000, "hPa")).psat.relative_humidity(phase="auto")


@pytest.mark.parametrize("name", ["u dewpoint", "u_td", "U(td)"])
def test_a_metrologists_uncertainty_is_not_taken_in_silence(name):
    ds = xr.Dataset({n: ((), x, {"units": "K"}) for n, x in (("t2m", 293.15), (name, 0.05))})
    told = ds.psat.inputs("relative_humidity").attrs
    assert "uncertainty" in (told["error"] if "(" in name else told["warnings"][0])
    both = ds.assign(td=((), 293.15, {"units": "K"}))
    assert both.psat.relative_humidity() == pytest.approx(100)
