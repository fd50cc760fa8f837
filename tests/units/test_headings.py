"""The unit and the scale that a DataFrame's header states, and those that it only seems to."""

import pandas as pd
import pytest

import psat_plugin as pp

#: The steam tables' pressures in Pa at 20 °C and at 10 °C, which is 50 °F.
AT_20, AT_10 = (pytest.approx(pascal, rel=2e-4) for pascal in (2339.3, 1228.2))


def column(header, value):
    return pd.DataFrame({header: [value]})


@pytest.mark.parametrize(
    "name",
    ["Tair_f", "Tsoil_f", "TA_F", "TA_PI_F", "TA_1_1_1_F", "TS_1_F", "ta_pi_1_f"],
)
def test_a_flux_towers_gap_filled_column_is_not_in_fahrenheit(name):
    with pytest.raises(pp.UnitError, match="no unit"):
        column(name, 20.0).psat(temperature=name)
    assert column(name, 20.0).psat(temperature=name, units="degC").item() == AT_20


@pytest.mark.parametrize("name", ["temp_f", "Temp_F", "T_F", "air_temp_f", "Tair_F", "Temp_2_F"])
def test_other_columns_are(name):
    assert column(name, 50.0).psat(temperature=name).item() == AT_10


@pytest.mark.parametrize("units", ["degC", {"temp_f": "degC"}, {"temperature": "degC"}])
def test_a_declared_unit_overrides_a_letter(units):
    assert column("temp_f", 20.0).psat(units=units).item() == AT_20


@pytest.mark.parametrize("header", ["temp (F)", "temp_degF", "T/K"])
def test_a_declared_unit_does_not_override_a_stated_one(header):
    with pytest.raises(pp.UnitError, match="units= says"):
        column(header, 20.0).psat(units="degC")


@pytest.mark.parametrize(("name", "value", "unit"), [("RH", 100, "%"), ("dewpoint", 10, "degC")])
def test_one_declared_unit_is_for_the_column_that_has_none(name, value, unit):
    table = pd.DataFrame({"temp_f": [50.0], name: [value]})
    assert table.psat.vpd(units=unit).item() == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    "header",
    [
        "Thermodynamic wet bulb (degC)",
        "Wet bulb (thermodynamic) [degC]",
        "Thermodynamic wet-bulb temperature (ITS-90, degC)",
    ],
)
def test_the_thermodynamic_wet_bulb_is_on_no_other_scale(header):
    """In saturated air it is the dry bulb."""
    air = {"temperature": "20 degC", "wet_bulb": header, "pressure": "1 atm"}
    assert column(header, 20.0).psat.relative_humidity(**air).item() == pytest.approx(100, abs=1e-6)


#: At 100 °C water has one atmosphere on IPTS-68. The same reading is 26 mK hotter on ITS-90, and
#: 16 mK hotter as a thermodynamic temperature, at 3.6 Pa/mK.
ON_68, ON_90, THERMODYNAMIC = (pytest.approx(pascal, abs=2) for pascal in (101325, 101418, 101382))


@pytest.mark.filterwarnings("ignore::psat_plugin.InputWarning")  # A wet bulb is no dry bulb.
@pytest.mark.parametrize(
    ("header", "pascal"),
    [
        ("Temp (degC) converted from IPTS-68 to ITS-90", ON_90),
        ("Temp (degC), converted from IPTS-68", ON_90),
        ("Temp on ITS-68 (IPTS-68, degC)", ON_68),
        ("T (IPTS-68, degC) = 1.00024 * ITS-90", ON_68),
        ("T (IPTS-68, degC) converted from ITS-90", ON_68),
        ("T (degC) IPTS-68, converted from ITS-90", ON_68),
        ("T (degC) IPTS-68 not ITS-90", ON_68),
        ("T (degC), not on IPTS-68", ON_90),
        ("T (ITS-90, degC) = IPTS-68 / 1.00024", ON_90),
        ("Thermodynamic wet bulb (IPTS-68, degC)", ON_68),
        ("Thermodynamic temperature (degC)", THERMODYNAMIC),
        ("wet_bulb (thermodynamic, degC)", THERMODYNAMIC),
    ],
)
def test_the_scale_of_a_header(header, pascal):
    assert column(header, 100.0).psat(temperature=header).item() == pascal


def test_a_conversion_to_an_old_scale_is_warned_of():
    name = "T (degC) converted from ITS-90 to IPTS-68"
    with pytest.warns(pp.ScaleWarning, match="suggests IPTS-68"):
        column(name, 20.0).psat(temperature=name)


def test_a_header_that_leaves_two_scales_open_is_warned_of():
    name = "T (degC) IPTS-68 until 1989, then ITS-90"
    with pytest.warns(pp.ScaleWarning, match="suggests IPTS-68"):
        column(name, 20.0).psat(temperature=name)


@pytest.mark.parametrize("target", ["ITS-90", "IPTS-68", "IPTS-48", "thermodynamic"])
@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("T [IPTS-68, degC]", {}),
        ("T (IPTS-68) [degC]", {}),
        (("T", "IPTS-68, degC"), {}),
        ("T (degC)", {"scale": "IPTS-68"}),
        ("T (IPTS-68)", {"units": "degC"}),
        ("temp_f", {"units": "degC", "scale": "IPTS-68"}),
    ],
)
def test_a_converted_column_is_read_back_as_the_same_temperature(header, options, target):
    converted = column(header, 99.0).psat.convert_scale(target, **options).to_frame()
    units = {"units": "degC"} if header == "T (IPTS-68)" else {}
    # Table 7 of Wexler (1976).
    assert converted.psat(**units).item() == pytest.approx(97762.02, abs=0.01)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("bath", "bath"),
        ("T (degC)", "T (degC)"),
        (None, None),
        ("T [IPTS-48, degC]", "T (IPTS-68, degC)"),
        ("T (degF)", "T (IPTS-68, degC)"),
    ],
)
def test_a_series_keeps_its_name_unless_that_has_become_false(name, expected):
    series = pd.Series([20.0], name=name)
    assert pp.convert_scale(series, "IPTS-68", scale="IPTS-48", units="degC").name == expected


def test_one_declared_unit_serves_a_temperature_and_its_uncertainty():
    found = column("temp_f", 25.0).psat.uncertainty(u_temperature=0.1, units="degC")
    assert found.item() == pytest.approx(18.9, rel=1e-3)  # At 189 Pa/K.
