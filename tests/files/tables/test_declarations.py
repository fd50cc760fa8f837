"""Small tables, made up in the layouts of providers."""

import gzip
from pathlib import Path

import pytest

AT_20 = 2339.26
ICARTT = (
    "18, 1001\nname\ninstitute\nsensor\nmission\n1, 1\n2020, 01, 01, 2020, 02, 01\n1\n"
    "Time_Start, seconds\n2\n0.1, 1\n-5555, -9999\nStatic_Air_Temp, degC, Static air temperature\n"
    "RH, percent\n0\n2\nLLOD_FLAG: -8888\nTime_Start, Static_Air_Temp, RH\n"
    "1, 200, 50\n2, -5555, 50\n3, 200, -8888\n"
)
PVGIS = (
    "Elevation (m): 250\ntime(UTC),T2m,RH,WS10m\n" + "20100101:0000,20.0,50.0,1.0\n" * 1300 + "\n"
    "T2m: 2-m air temperature (degree Celsius)\nRH: relative humidity (%)\n"
    "\nPVGIS (c) European Union, 2001-2021\n"
)
LAYOUTS = {
    "icartt": ICARTT,
    "icartt with its own flags": ICARTT.replace("0.1, 1\n", "0.001, 1\n")
    .replace(" 200,", " 20000,")
    .replace("-8888\n", "-88888\n")
    .replace("3, 20000, -88888", "3, -88888, 50"),
    "pvgis": PVGIS,
    **{
        f"ames {mark!r}": "18 1001\nname\ninstitute\nsensor\nmission\n1 1\n2020 1 1 2020 1 2\n0\n"
        "Pressure (hPa)\n2\n1 1\n999 999\nTemperature (degC)\nRelative humidity (%)\n0\n1\n"
        + ("p(hPa) T(degC) RH(%)\n" + "900 20.0 50\n" * 30).replace(" ", mark)
        for mark in " ,\t"
    },
    "badc": "Conventions,G,BADC-CSV,1\nlong_name,air_temperature,Air temperature,degC\n"
    "long_name,rltv_hum,Calculated relative humidity,%\ndata\nob_time,air_temperature,rltv_hum\n"
    "2020-01-01 00:00:00,20.0,50\n2020-01-01 01:00:00,NA,50\nend data\n",
    "pangaea": "/* DATA DESCRIPTION:\nParameter(s):\tDATE/TIME (Date/Time) * GEOCODE\n"
    "\tTemperature, water [°C] (Temp) * PI: X\n\tTemperature, air [°C] (TTT) * PI: X\n"
    "\tHumidity, relative [%] (RH)\n*/\nDate/Time\tTemp [°C]\tTTT [°C]\tRH [%]\n"
    "2020-01-01T00:00\t4.0\t20.0\t50\n",
    "nsrdb": "Source,Latitude,Temperature Units,Relative Humidity Units,Version\n"
    "NSRDB,39.7,c,%,3.2.0\nYear,Month,Day,Temperature,Relative Humidity\n"
    "2020,1,1,20,50\n2020,1,2,20,50\n",
    "vaisala": "Date;RH / %RH;T / 'C\n2020-01-01;50,0;20,0\n",
    "campbell": "T (C),RH (%)\n20,50\n20,7999\n-9900,50\n",
    "open-meteo": "time,temperature_2m (°C),relative_humidity_2m (%)\n"
    + "2020-01-01T00:00,20.0,50\n" * 24
    + "\ntime,precipitation_sum (mm),wind_speed_10m_max (km/h)\n2020-01-01,3.0,22.0\n",
}


def results(psat, data, *arguments):
    Path("in.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    result = psat("compute", "in.csv", *arguments, "--results-only")
    return {float(x) for x in result.stdout.splitlines()[1:] if x != '""'}, result.stderr


def refusal(psat, text, *arguments):
    Path("in.csv").write_text(text)
    return psat("compute", "in.csv", *arguments, status=1).stderr


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "gzip"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_what_the_file_declares_needs_no_option(psat, name, pack):
    found, said = results(psat, pack(LAYOUTS[name].encode()), "vapor_pressure")
    assert list(found) == pytest.approx([AT_20 / 2], 1e-5)
    assert ("Warning" in said) == (name == "open-meteo")


def test_a_further_table_is_kept_as_it_is(psat):
    text = LAYOUTS["open-meteo"]
    assert "--header-line 27" in results(psat, text)[1]
    assert psat("compute", "in.csv").stdout.endswith(text[text.index("\n\n") :])


def test_the_advice_leads_to_the_further_table(psat):
    text = "time,T (C)\n" + "1,30\n" * 9 + "\ntime,daily temperature (C)\n1,20\n"
    assert "--header-line 12" in results(psat, text)[1]
    assert list(results(psat, text, "--header-line", "12")[0]) == pytest.approx([AT_20], 1e-5)


def test_a_header_that_changes_only_other_columns_goes_on_with_the_table(psat):
    assert len(results(psat, "n,T (C),x (mm)\n1,20,1\n2,20,1\nn,T (C),y (mm)\n3,21,1\n")[0]) == 2


def test_a_table_below_one_of_metadata(psat):
    text = (
        "Stationsnamn;Nummer;Höjd\nLund;53430;2.0\n\nParameternamn;Beskrivning;Enhet\n"
        "Lufttemperatur;momentanvärde;degree celsius\n\nDatum;Tid (UTC);Lufttemperatur;Kvalitet\n"
    ) + "2020-01-01;06:00:00;20.0;G\n" * 3
    found, _ = results(psat, text, "--units", "Lufttemperatur=degC")
    assert list(found) == pytest.approx([AT_20], 1e-5)


def test_minus_99_tenths_is_a_temperature(psat):
    assert results(psat, "T (0.1 °C)\n-99\n")[0] == results(psat, "T (°C)\n-9.9\n")[0] != set()


def test_the_range_has_only_the_believable_reading(psat):
    said = refusal(psat, "T;RH\n18.771;43.792\n8.668;33.071\n", "vpd")
    assert "8.668 to 18.771" in said
    assert "RH=%" in said


@pytest.mark.parametrize("options", [[], ["--no-header"]])
def test_a_table_without_names_is_asked_for_all_at_once(psat, options):
    said = refusal(psat, "1 20.5 50\n2 21.5 -9999\n", "mixing_ratio", *options)
    assert "#2: 20.5 to 21.5; #3: 50." in said
    assert '--temperature "#I" --relative-humidity "#J" --pressure "#L" --units "#I=UNIT"' in said


def test_a_column_of_fill_values_is_no_rival(psat):
    assert "TA_F_MDS" not in refusal(psat, "TA_F_MDS,TA_ERA,TA_F\n-9999,20,21\n")


def test_a_value_with_its_flag_is_no_decimal(psat):
    text = '"TMP","DEW","SLP"\n"+0052,5","-0011,5","10132,1"\n'
    units = ["--units", "TMP=0.1 degC", "--units", "DEW=0.1 degC"]
    for options in ([], units):
        assert "a flag of its quality" in refusal(psat, text, "relative_humidity", *options)
    assert "flag" in psat("inspect", "in.csv", "relative_humidity").stdout
    found, _ = results(psat, 'T (degC),n\n"+0020,0",1\n', "--decimal", "comma")
    assert list(found) == pytest.approx([AT_20], 1e-5)


@pytest.mark.parametrize("mark", [",", " ", ";", "\t"])
def test_the_row_names_of_r(psat, mark):
    text = '"Temp (degC)"|"RH (%)"\n"1"|20|50\n"7"|20|50\n'.replace("|", mark)
    found, said = results(psat, text, "vapor_pressure")
    assert list(found) == pytest.approx([AT_20 / 2], 1e-5)
    assert "as R writes them" in said
    Path("out.csv").write_text(psat("compute", "in.csv").stdout)
    assert psat("compute", "out.csv", "vpd", "--results-only").stdout.count("1169.6") == 2


@pytest.mark.parametrize("rows", ['"2020-01-01",20,50,3\n', '"1",20,50,\n'])
def test_a_cell_too_many_is_not_always_a_row_name(psat, rows):
    Path("in.csv").write_text('"n","T (degC)","RH (%)"\n' + rows)
    result = psat("compute", "in.csv", "--results-only", status=None)
    assert result.exit_code or "2339.2" in result.stdout


@pytest.mark.parametrize("unit", ["degC", "0.1 degC"])
def test_a_declared_factor_outlasts_a_corrected_unit(psat, unit):
    text = ICARTT.replace("degC", "Zentigrad")
    found, _ = results(psat, text, "--units", f"Static_Air_Temp={unit}")
    assert list(found) == pytest.approx([AT_20], 1e-5)
