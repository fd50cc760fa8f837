"""Several sensors in one table: equal labels pair, and where none settles it, the user is asked."""

import random
import string
import warnings

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp

#: From the steam tables, in Pa.
SATURATED = {20: 2339.3, 25: 3169.9, 30: 4247.0}


def table(header, *values):
    return pd.DataFrame([values], columns=header.split(",")).psat


def test_two_sensors_are_asked_about_and_a_named_one_gets_its_partner():
    both = table("Temp A (degC),Temp B (degC),RH A (%),RH B (%)", 20, 30, 50, 75)
    with pytest.raises(pp.VariableError, match=r"could be 'Temp A.*or 'Temp B"):
        both.vpd()
    assert_allclose(both.vpd(temperature="Temp B"), 1061.8, atol=0.05)
    assert_allclose(both.vpd(relative_humidity="RH B"), 1061.8, atol=0.05)
    assert_allclose(both.vpd(temperature="Temp A"), SATURATED[20] / 2, atol=0.05)


@pytest.mark.parametrize(
    "header",
    ["Tair (°C),RH_R (%),RH_S (%)", "Tair (°C),RH1 (%),RH2 (%)", "T (°C),RH raw (%),RH süd (%)",
     "T_X (°C),T_Y (°C),RH (%)", "Temp C (°C),Temp D (°C),RH (%)"],
)  # fmt: skip
def test_no_label_outranks_another(header):
    with pytest.raises(pp.VariableError, match="could be"):
        table(header, 30, 50, 75).vpd()


@pytest.mark.parametrize(
    "header",
    [
        "temp_air_top (degC),vapor_pressure_top (Pa),vapor_pressure_bottom (Pa)",
        "Temperatur Küche (degC),Dampfdruck Küche (Pa),Temperatur Bad (degC)",
        "Temp B (degC),Vapor pressure B (Pa),Temp (degC)",
        "T_A (degC),e_A (Pa),T_B (degC)",
        "Temp (degC),Vapor pressure (Pa),Temp 2 (degC)",
        "air_temperature (degC),e (Pa),T* (degC)",
    ],
)
def test_a_label_that_only_one_pair_has_settles_it(header):
    assert_allclose(table(header, 25, 1000, 30).vpd(), SATURATED[25] - 1000, atol=0.05)


@pytest.mark.parametrize("named", ["Temp B", "Tb", "Temp upper", "Temp_10m"])
def test_one_without_a_label_is_no_safe_partner_for_one_of_several(named):
    frame = table(f"Temp (degC),{named} (degC),RH (%)", 20, 30, 50)
    with pytest.warns(pp.InputWarning, match="another sensor's"):
        frame.vpd(temperature=named)
    assert_allclose(frame.vpd(temperature=named, relative_humidity="RH"), 2123.5, atol=0.05)


def test_another_sensors_partner_is_refused_and_two_lone_labels_are_warned_of():
    with pytest.raises(pp.VariableError, match=r"'RH A.*another sensor's"):
        table("Temp A (degC),Temp B (degC),RH A (%)", 20, 30, 50).vpd(temperature="Temp B")
    with pytest.warns(pp.InputWarning, match="another sensor's"):
        table("T1 (degC),RH2 (%)", 20, 50).vpd()


@pytest.mark.parametrize("names", ["Ch: 1 - Temperature,Ch: 2 - RH", "Temp_15min,RH_15min"])
def test_a_loggers_channel_or_interval_is_no_other_sensor(names):
    header = "{} (degC),{} (%)".format(*names.split(","))
    assert_allclose(table(header, 25, 50).vpd(), SATURATED[25] / 2, atol=0.05)


def test_one_barometer_serves_all_sensors_but_each_takes_its_own():
    header = "T 1 (degC),T 2 (degC),RH 1 (%),RH 2 (%),"
    for pressures in (
        "Pressure (hPa),Wind (m/s)",
        "Pressure 1 (hPa),Wind (m/s)",
        "Pressure 2 (hPa),Pressure 1 (hPa)",
    ):
        frame = table(header + pressures, 20, 30, 50, 75, 1000, 2000)
        assert_allclose(frame.mole_fraction(temperature="T 2"), 0.75 * 4247.0 / 1e5, 2e-5)


@pytest.mark.parametrize("names", ["temp_c,temp_f", "Temp C (degC),Temp F (degF)", "T (°C),T (°F)"])
def test_the_same_values_in_two_units_are_one(names):
    assert_allclose(table(f"{names},RH (%)", 25, 77, 50).vpd(), SATURATED[25] / 2, atol=0.05)
    with pytest.raises(pp.VariableError, match="could be"):
        table(f"{names},RH (%)", 25, 80, 50).vpd()


@pytest.mark.parametrize(
    "header",
    ["T,Ta,RH", "T,TO,RH", "AirTemp,T AirTemp,RH", "温度,室内温度,RH", "Т,Ткухня,RH",
     "Температура воздуха,Температура А воздуха,RH"],
)  # fmt: skip
def test_what_a_name_adds_to_a_siblings_is_a_label_in_any_language(header):
    bare, labelled, _ = header.split(",")
    frame = table("{} (degC),{} (degC),{} (%)".format(*header.split(",")), 20, 30, 50)
    with pytest.warns(pp.InputWarning, match="another sensor's"):
        frame.vpd(temperature=labelled)
    assert_allclose(frame.vpd(temperature=bare), SATURATED[20] / 2, atol=0.05)


@pytest.mark.parametrize(
    "names",
    ["T,T_S12,S12 rh", "J2_temp,p_temp,rh p", "Lufttemperatur Dach,Temp Boden,Luftfeuchte Boden",
     "TEMP-9,TEMP-T,Relative Humidity T", "Luchttemperatuur in,Luchttemperatuur uit,RH uit"],
)  # fmt: skip
def test_a_name_that_reads_as_something_else_still_claims_its_partner(names):
    frame = table("{} (degC),{} (degC),{} (%)".format(*names.split(",")), 20, 30, 50)
    with pytest.warns(pp.InputWarning, match="another sensor's"):
        frame.vpd(temperature=names.split(",")[0])


@pytest.mark.parametrize("name", ["TD", "T_D"])
def test_td_is_no_dew_point_beside_a_humidity_with_the_label_d(name):
    frame = table(f"T (degC),{name} (degC),RH (%),RH D (%)", 25, 20, 50, 75)
    assert_allclose(frame.vpd(), SATURATED[25] / 2, atol=0.05)
    alone = table(f"T (degC),{name} (degC)", 25, 20)
    assert_allclose(alone.vpd(), SATURATED[25] - SATURATED[20], atol=0.1)


@pytest.mark.parametrize(
    "names", ["Air temperature,Air temperatures,RH,RH s", "T,Tn,Humidity,Humidityn"]
)
def test_a_known_name_that_ends_in_a_humiditys_label_is_no_safe_partner_for_another(names):
    first, second, *_ = names.split(",")
    frame = table("{} (degC),{} (degC),{} (%),{} (%)".format(*names.split(",")), 20, 30, 50, 75)
    assert_allclose(frame.vpd(temperature=first), SATURATED[20] / 2, atol=0.05)
    with pytest.raises((pp.VariableError, pp.InputWarning)):
        frame.vpd(temperature=second)


#: Model-made headers. For each language: temperatures, humidities and labels.
LANGUAGES = [
    ("Temperatur,Lufttemperatur", "Feuchte,Luftfeuchte,rF", "innen,außen,Küche,Boden,Raum 1"),
    ("Température,Température de l'air", "Humidité relative,HR", "cave,nord,abri,sol,capteur 1"),
    ("Temperatura,Temperatura del aire", "Humedad,Humedad relativa", "interior,sala,este,abajo"),
    ("Temperatura,Temperatura do ar", "Umidade relativa,UR", "interna,externa,estufa,saída"),
    ("Temperatuur,Luchttemperatuur", "Relatieve vochtigheid,RV", "binnen,buiten,kas,in,uit"),
    ("気温,温度", "湿度,RH", "室内,屋外,北,入口,センサ1"),
    ("空气温度,温度", "相对湿度,RH", "室内,室外,东,上层,一号"),
    ("Температура воздуха,Т", "Влажность,RH", "внутри,кухня,юг,датчик 1,Б"),
]


def invented_label(rng):
    word = "".join(rng.choice("bdfgjkvz") + rng.choice("aeiouäé") for _ in range(rng.randint(2, 3)))
    number = str(rng.randint(1, 12))
    letter = rng.choice(string.ascii_uppercase)
    known = rng.choice(["upper", "lower", "ref", "raw", "tower", "north", "top"])
    return rng.choice([word, word.title(), number, letter, letter + number, known, f"1_{number}"])


def in_english(rng):
    labels = list({invented_label(rng).lower(): None for _ in range(rng.randint(2, 3))})
    labels = [rng.choice([label, label.upper(), label.title()]) for label in labels]
    return ["Temp", "T", "Ta", "Tair", "Air temperature"], ["RH", "Humidity", "rel_hum"], labels


def in_another_language(rng):
    temperatures, humidities, labels = (each.split(",") for each in rng.choice(LANGUAGES))
    return temperatures, humidities, rng.sample([*labels, "2", "A", "B"], rng.randint(2, 3))


def invented_table(rng, language):
    """The table, and each sensor's temperature column with its VPD."""
    temperatures, humidities, labels = language(rng)
    labels[0] = rng.choice([labels[0], labels[0], ""])
    stems = rng.choice(temperatures), rng.choice(humidities)
    forms = [rng.choice(["{0} {1}", "{1} {0}", "{0}_{1}", "{1}_{0}", "{0}{1}"]) for _ in stems]
    columns, sensors = {}, {}
    for label, celsius, percent in zip(labels, SATURATED, (50, 65, 80), strict=False):
        names = [f.format(stem, label).strip(" _") for f, stem in zip(forms, stems, strict=True)]
        columns[f"{names[0]} (degC)"] = [celsius]
        has_rh = rng.random() < 0.85
        columns |= {f"{names[1]} (%)": [percent]} if has_rh else {}
        sensors[f"{names[0]} (degC)"] = SATURATED[celsius] * (1 - percent / 100) if has_rh else -1
    return pd.DataFrame(columns)[rng.sample(sorted(columns), len(columns))], sensors


@pytest.mark.parametrize(("language", "fewest"), [(in_english, 300), (in_another_language, 100)])
def test_invented_labels_are_never_silently_mispaired(language, fewest):
    rng, right, asked = random.Random(1971), 0, 0
    for _ in range(600):
        frame, sensors = invented_table(rng, language)
        named = rng.choice([None, *sensors])
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            try:
                found = frame.psat.vpd(temperature=named).item()
            except (pp.VariableError, pp.InputWarning):
                asked += 1
                continue
        expected = [sensors[named]] if named else sensors.values()
        assert found in [pytest.approx(each, abs=0.1) for each in expected], (named, list(frame))
        right += 1
    assert right > fewest  # Asking about everything would pass the test above.
    assert asked > 100
