"""The psychrometric chart."""

import itertools
import sys

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import psat_plugin as pp

AIR = {"temperature": "30 degC", "relative_humidity": "50 %", "pressure": "1 atm"}


def chart(*arguments, **options):
    ax = Figure((9, 6.5), layout="constrained").subplots()
    return pp.psychrometric_chart(*arguments, ax=ax, **options)


@pytest.mark.parametrize(("system", "pressure", "unit"), [("SI", 84e3, "Pa"), ("IP", 14.7, "psi")])
def test_the_charts_lines_are_psychrolibs_and_labelled(psychrolib, system, pressure, unit):
    psychrolib.SetUnitSystem(getattr(psychrolib, system))
    ax, per_ratio = chart(f"{pressure} {unit}", to=system), {"SI": 1e3, "IP": 7e3}[system]
    keys = {key.get_color(): key.get_label() for key in ax.get_legend().legend_handles}
    theirs = {
        "Rel": lambda t, w: 100 * psychrolib.GetRelHumFromHumRatio(t, w, pressure),
        "Wet": lambda t, w: psychrolib.GetTWetBulbFromHumRatio(t, w, pressure),
        "Vol": lambda t, w: psychrolib.GetMoistAirVolume(t, w, pressure),
        "Ent": lambda t, w: psychrolib.GetMoistAirEnthalpy(t, w) / {"SI": 1e3, "IP": 1}[system],
    }
    labels = [
        (text.get_color(), float(text.get_text().strip(" %°").replace("−", "-")))
        for text in ax.texts
    ]
    assert len(labels) > 25
    assert {keys[color][:3] for color, _ in labels} == set(theirs)
    for text, (color, value) in zip(ax.texts, labels, strict=True):
        place = ax.transAxes.transform(text.xy)
        lines = [line.get_xydata() for line in ax.lines if line.get_color() == color]
        nearest = min(lines, key=lambda xy: np.hypot(*(ax.transData.transform(xy) - place).T).min())
        t, y = nearest[len(nearest) // 2]
        if keys[color].startswith("Wet") and value <= {"SI": 0, "IP": 32}[system]:
            continue  # PsychroLib's two systems disagree about an ice bulb.
        assert theirs[keys[color][:3]](t, y / per_ratio) == pytest.approx(
            value, abs=1e-4 if keys[color].startswith("Vol") else 0.03
        )
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in (*ax.texts, ax.get_legend(), ax.xaxis.label)]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_the_chart_grows_to_hold_its_points():
    given = {"temperature": [-20, 150], "mixing_ratio": [0.3, 80], "pressure": "1 atm"}
    units = {"temperature": "degC", "mixing_ratio": "g/kg"}
    ax = chart(points=pp.air(**given, units=units, out_of_range="nan"))
    assert_allclose(ax.lines[-1].get_xydata(), [[-20, 0.3], [150, 80]])
    assert ax.viewLim.contains(-20, 0.3)
    assert ax.viewLim.contains(150, 80)


def test_the_chart_is_for_one_pressure_and_for_results_of_air():
    station = xr.Dataset({"ps": ("time", [990.0, 1e3], {"units": "hPa"})})
    with pytest.warns(pp.InputWarning, match='pressure="200 kPa"'):
        chart(points=pp.air(**AIR | {"pressure": "2 bar"}))
    with pytest.raises(pp.ArgumentError, match="one pressure"):
        chart(station.ps)
    with pytest.raises(pp.UnitError, match='"1 atm"'):
        chart(101325)
    with pytest.raises(pp.VariableError, match="air"):
        chart(points=station)


def test_the_chart_says_which_extra_it_lacks(monkeypatch):
    for module in ("matplotlib", "matplotlib.ticker", "matplotlib.pyplot"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(pp.MissingExtraError, match=r"psat-plugin\[plot\]"):
        pp.psychrometric_chart()


def test_states_are_drawn_at_their_own_pressure_with_labels_and_arrows():
    outside = pp.MoistAir(**AIR | {"pressure": "84 kPa"}, to="SI")
    steps = [outside, outside.at(temperature="12 degC"), outside.at(temperature="12.5 degC")]
    names = ["outside", "coil at $5 and $6", "fan"]
    ax = chart(points=steps, labels=names, connect=True)
    assert ax.get_title() == "Moist air at 84 kPa"
    places = [(state.temperature.m, state.mixing_ratio.m) for state in steps]
    assert_allclose(ax.lines[-1].get_xydata(), places)
    assert_allclose(ax.lines[-2].get_xydata(), places)
    assert len(ax.patches) == 2
    written = {text.get_text(): text for text in ax.texts}
    assert_allclose([written[name].xy for name in names], places)
    assert not written[names[1]].get_parse_math()
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_cold_store_fills_its_chart():
    store = pp.MoistAir(**AIR | {"temperature": "-25 degC"}, phase="auto")
    ax = chart(points=store)
    assert ax.get_xlim() == pytest.approx((-35, -15))
    assert ax.get_ylim()[1] == pytest.approx(1.016, abs=0.005)  # Saturated over ice at -15 °C.
    assert "over ice" in ax.get_title()


def test_the_ranges_may_have_units():
    ax = chart(temperature_range=("50 degF", "308.15 K"), mixing_ratio_range=(5, "0.018 kg/kg"))
    assert_allclose([ax.get_xlim(), ax.get_ylim()], [(10, 35), (5, 18)])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"temperature_range": (30, 10)}, "low end"),
        ({"mixing_ratio_range": 20}, "low end"),
        ({"points": pp.MoistAir(**AIR), "labels": ["a", "b"]}, "1 points but 2 labels"),
        ({"points": [pp.air(**AIR)]}, "MoistAir"),
    ],
)
def test_options_that_do_not_fit(options, words):
    with pytest.raises(pp.PsatError, match=words):
        chart(**options)


def test_the_keys_of_a_dict_label_its_states():
    room = pp.MoistAir(temperature="24 degC", relative_humidity="50 %", pressure="1 atm")
    ax = pp.psychrometric_chart(points={"room": room, "coil": room.at(temperature="12 degC")})
    assert {"room", "coil"} <= {text.get_text() for text in ax.texts}


def test_states_may_come_first():
    room = pp.MoistAir(temperature="75 degF", relative_humidity="50 %", pressure="12 psi")
    first, named = pp.psychrometric_chart([room]), pp.psychrometric_chart(points=[room])
    assert "12" in first.get_title()
    assert (first.get_title(), first.get_ylim()) == (named.get_title(), named.get_ylim())
