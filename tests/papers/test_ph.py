import json

import numpy as np
import pint
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import ph
from psat_plugin.papers._printed import printed

#: Volts for one unit of pH at 25 °C, with the paper's R and F.
NERNST = 2.3026 * 8.3147 * 298.15 / 96495.4


@pytest.mark.parametrize(
    "row", list(printed("bower1961_table2_ph").itertuples()), ids=lambda row: str(row.t_degC)
)
def test_table_2_from_the_emfs(row):
    result = ph.from_emf(**ph.printed_cells(row.t_degC))
    assert float(result.ph) == pytest.approx(row.pH_experimental, abs=0.002)
    assert float(result.acidity_function - result.ph) == pytest.approx(
        row.minus_log10_gamma_Cl, abs=0.0001
    )
    assert float(result.sd) == pytest.approx(row.sd_of_intercept, abs=0.0003)


def test_table_3_and_the_command(psat):
    table = printed("bower1961_table3_recommended")
    assert_allclose(ph.standard(table.t_degC, units="degC"), table.pH, 0, 0.0006)
    assert psat("ph", 25, "degC").stdout == "7.413\n"
    assert json.loads(psat("ph", "100.4 degF", "--json").stdout)["value"] == pytest.approx(
        7.382, abs=0.0006
    )


def test_one_nernst_slope_is_one_unit_of_ph():
    cells = ph.printed_cells(25)
    raised = ph.from_emf(1000 * cells.emf.values + 59.16, cells.chloride, "25 degC", units="mV")
    assert float(raised.ph) == pytest.approx(8.414, abs=0.002)


def test_recipe():
    masses = ph.recipe(pint.Quantity(2, "dm^3"))
    assert ph.recipe(2000, units="mL").kh2po4.m_as("g") == pytest.approx(2.358)
    assert (masses.kh2po4.m_as("g"), masses.na2hpo4.m_as("g")) == pytest.approx((2.358, 8.606))


@pytest.mark.parametrize(
    ("emf", "chloride", "temperature", "words"),
    [
        ([0.8] * 2, [0.005, 0.01], "25 C", "at least 3"),
        ([0.8] * 3, [0.005, 0.01], "25 C", "differ in length"),
        ([0.8] * 3, [0.005] * 3, "25 C", "same chloride"),
        ([0.8] * 3, [0, 0.005, 0.01], "25 C", "positive"),
        ([800] * 3, [0.005, 0.01, 0.015], "25 C", "mV"),
        ([0.8] * 3, [0.005, 0.01, 0.015], "60 C", "outside"),
    ],
)
def test_errors(emf, chloride, temperature, words):
    with pytest.raises(pp.PsatError, match=words):
        ph.from_emf(emf, chloride, temperature, units={"emf": "V", "chloride": "mol kg-1"})


@pytest.mark.parametrize(
    ("sign", "options", "words"),
    [
        (-1, {}, "leads were reversed"),
        (1, {"ionic_strength": "3 mol/kg"}, "3 mol/kg.*dilute"),
        (1, {"standard_potential": "222.34 V"}, "may be in mV"),
        (1, {"standard_potential": "-0.22234 V"}, "standard potential is not positive"),
        (1, {"chloride": pint.Quantity([5, 10, 15], "mol/kg")}, "may be in mmol/kg"),
    ],
)
def test_impossible_cells_are_refused_with_the_cause(sign, options, words):
    cells = dict(ph.printed_cells(25).isel(cell=[0, 8, -1]))
    cells["emf"].values *= sign
    with pytest.raises(pp.RangeError, match=words):
        ph.from_emf(**cells | options)


def test_the_ionic_strength_sets_the_chlorides_activity():
    def chloride_term(strength):
        result = ph.from_emf(**ph.printed_cells(25), ionic_strength=strength)
        return float(result.acidity_function - result.ph)

    # Table 2 has 0.1095 at 0.1 mol/kg, which makes A 0.5107.
    assert chloride_term("10 mmol/kg") == pytest.approx(0.5107 * 0.1 / 1.15, abs=5e-5)
    with pytest.warns(pp.RangeWarning, match="extrapolation"):
        assert chloride_term("0.16 mol/kg") == pytest.approx(0.5107 * 0.4 / 1.6, abs=1e-4)


@pytest.mark.parametrize(
    ("potential", "expected"), [("0.22234 V", 7.414), ("222.34 mV", 7.414), ("0.16318 V", 8.414)]
)
def test_the_standard_potential(potential, expected):
    # Bates and Bower have 0.22234 V at 25 °C, and one unit of pH is 59.16 mV.
    result = ph.from_emf(**ph.printed_cells(25), standard_potential=potential)
    assert float(result.ph) == pytest.approx(expected, abs=0.0006)


def test_the_scale_of_each_function():
    # The published t90 − t48 at 40 °C is −0.020 K.
    cells, table = ph.printed_cells(40), printed("bower1961_table2_ph")

    def results(t, scale):
        options = {"units": "degC", "scale": scale}
        measured = ph.from_emf(cells.emf, cells.chloride, t, **options).ph
        return np.array([ph.standard(t, **options), float(measured)])

    old = results(40, "IPTS-48")
    assert (abs(results(39.980, "ITS-90") - old) < abs(results(40, "ITS-90") - old) / 20).all()
    t90 = pp.convert_scale(table.t_degC, "ITS-90", scale="IPTS-48", units="degC")
    old = ph.smooth(table.t_degC, table.pH_experimental, units="degC", scale="IPTS-48")
    today = ph.smooth(t90, table.pH_experimental, units="degC")
    assert today.a.magnitude == pytest.approx(old.a.magnitude, rel=1e-8)


def test_the_standard_outside_its_range():
    with pytest.raises(pp.RangeError, match="0 to 50"):
        ph.standard("55 degC")
    assert np.isnan(ph.standard(55, units="degC", out_of_range="nan"))


def test_smoothing_gives_eq_6():
    celsius = np.arange(0.0, 51, 5)
    kelvin = celsius + 273.15
    exact = ph.smooth(
        kelvin, 1592.07 / kelvin - 2.3392 + 0.014798 * kelvin, units="K", scale="native"
    )
    found = (exact.a.m_as("K"), float(exact.b), exact.c.m_as("1/K"))
    assert found == pytest.approx((1592.07, -2.3392, 0.014798), rel=1e-9)

    table = printed("bower1961_table2_ph")
    measured = table.acidity_function_at_zero_chloride - table.minus_log10_gamma_Cl
    result = ph.smooth(table.t_degC, measured, units="degC", scale="IPTS-48")
    recommended = printed("bower1961_table3_recommended").pH
    assert_allclose(result.smoothed.magnitude, recommended, 0, 0.0006)
    assert float(result.sd) == pytest.approx(np.linalg.norm(measured - recommended) / 3, abs=2e-4)
    with pytest.raises(pp.ArgumentError, match="cannot tell 3 coefficients apart"):
        ph.smooth([10, 10, 20, 20], [7.47, 7.48, 7.43, 7.42], units="degC")


def test_eq_5_gives_the_standard_at_its_own_molalities():
    celsius = np.array([0, 25, np.nan, 50])
    found = ph.from_molalities("8.695 mmol/kg", "0.03043 mol/kg", celsius, units="degC")
    assert_allclose(found.m, [7.531, 7.413, np.nan, 7.369], 0, 0.0006)


def test_eq_5_follows_the_law_of_mass_action():
    def rise(acid, base):
        pair = ph.from_molalities([8.695, acid], [30.43, base], "25 degC", units="mmol/kg").m
        return pair[1] - pair[0]

    # A ratio of 3 at the same ionic strength.
    assert rise(9.9985, 29.9955) == pytest.approx(np.log10(3 / 3.5), abs=5e-5)
    # Dilution to 0.09 mol/kg raises the pH. Table 2 has 0.1095 at 0.1 mol/kg, so A is 0.5107.
    assert rise(0.9 * 8.695, 0.9 * 30.43) == pytest.approx(
        3 * 0.5107 * (0.31623 / 1.47434 - 0.3 / 1.45), abs=1e-4
    )


@pytest.mark.parametrize(("celsius", "assigned"), [(25, 0.551), (38, 0.544)])
def test_eq_5_nearly_reaches_the_equimolal_buffer_and_warns(celsius, assigned):
    with pytest.warns(pp.RangeWarning, match="ratio 1 and the ionic strength 0.1 "):
        found = ph.from_molalities("0.025 mol/kg", "0.025 mol/kg", celsius, units="degC")
    assert ph.standard(celsius, units="degC") - float(found) == pytest.approx(assigned, abs=0.0071)


def test_consistency_from_an_emf_and_from_two_assignments():
    # One unit of pH is 59.16 mV at 25 °C and 61.74 mV at 38 °C.
    cell = {"emf": [0.550 * 59.16, 0.546 * 61.74], "temperature": [25, 38]}
    units = {"emf": "mV", "temperature": "degC"}
    result = ph.consistency([7.523, 7.496], [6.972, 6.952], **cell, units=units)
    assert_allclose(result.assigned.m, [0.551, 0.544])
    assert_allclose(result.discrepancy.m, [-0.001, 0.002], 0, 1e-4)

    cells = ph.printed_cells(25)
    lower = ph.from_emf(cells.emf.values - NERNST, cells.chloride, cells.temperature, units="V")
    result = ph.consistency(lower, ph.from_emf(**cells), operational=-1)
    assert float(result.discrepancy) == pytest.approx(0, abs=2e-4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ph.from_molalities(8.7, 30.4, "25 degC", units="mol/kg"), "may be mmol/kg"),
        (lambda: ph.from_molalities(0, 0.03, "25 degC", units="mol/kg"), "positive"),
        (lambda: ph.from_molalities(0.009, 0.03, "25 degC"), "never guessed"),
        (lambda: ph.from_molalities(0.009, 0.03, "60 degC", units="mol/kg"), "outside"),
        (lambda: ph.consistency(7.5, 7), "either emf and temperature"),
        (lambda: ph.consistency(7.5, 7, emf="30 mV"), "either emf and temperature"),
        (lambda: ph.consistency(7.5, 7, emf="30 V", temperature="25 degC"), "may be in mV"),
        (lambda: ph.consistency(7.5, 7, emf="-30 mV", temperature="25 degC"), "opposite sign"),
        (lambda: ph.consistency([7.5] * 2, 7, operational=[0.5] * 3), "differ in length"),
        (lambda: ph.consistency(ph.Assignment(7, 7, 0), 7, operational=0), "acidity_function"),
    ],
)
def test_errors_of_eq_5_and_of_the_consistency(call, words):
    with pytest.raises(pp.PsatError, match=words):
        call()


def test_consistency_refuses_a_ph_of_another_temperature():
    room, blood = (ph.from_emf(**ph.printed_cells(celsius)) for celsius in (25, 38))
    for call in (
        lambda: ph.consistency(room, blood, operational=0.03),
        lambda: ph.consistency(room, room, emf="0 mV", temperature="38 degC"),
        lambda: ph.consistency(7.523, 6.972, emf="33 mV", temperature=[25, 38], units="degC"),
    ):
        with pytest.raises(pp.ArgumentError, match=r"from 25\.0 to 38\.0 °C"):
            call()
    repeats = ph.consistency(room, room, emf="0 mV", temperature=[24.9, 25.1], units="degC")
    assert repeats.discrepancy.m.tolist() == [0, 0]


def test_figure_1_draws_each_cell_and_the_line_to_table_2():
    cells, ax = ph.printed_cells(25), Figure().subplots()
    points, line = ph.from_emf(**cells).plot(ax).lines[:2]
    acidity = (cells.emf - 0.22234) / NERNST + np.log10(cells.chloride)
    assert_allclose(points.get_xydata(), np.transpose([cells.chloride, acidity]), 1e-4)
    far = acidity[cells.chloride == 0.015].mean()
    assert_allclose(line.get_xydata(), [(0, 7.5234), (0.015, far)], 1e-4)
    ph.from_emf(**ph.printed_cells(38)).plot(ax)
    assert [text.get_text() for text in ax.get_legend().texts] == ["25.0 °C", "38.0 °C"]


def test_figure_2_draws_table_2_about_eq_6():
    table = printed("bower1961_table2_ph")
    result = ph.smooth(table.t_degC, table.pH_experimental, units="degC", scale="IPTS-48")
    points, curve = result.plot(Figure().subplots()).lines
    assert_allclose(points.get_xydata(), table[["t_degC", "pH_experimental"]], atol=1e-9)
    kelvin = curve.get_xdata() + 273.15
    assert_allclose(curve.get_ydata(), 1592.07 / kelvin - 2.3392 + 0.014798 * kelvin, 0, 0.0005)
