import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import gold
from psat_plugin.papers._printed import printed

RUNS = list(printed("paule_mandel1970_table2_runs").groupby(["lab", "run"]).groups)
SECOND, THIRD = (
    printed(f"paule_mandel1970_table{n}_law").set_index(["lab", "run"])
    for n in ("3_second", "4_third")
)
UNITS = {"temperature": "K", "pressure": "atm"}


def test_the_certified_table():
    table = printed("paule_mandel1970_certified")
    t = xr.DataArray(table.T68_K.values, attrs={"units": "K", "reference_scale": "IPTS-68"})
    assert_allclose(t.psat.gold(to="atm"), table.p_atm, 0.006)
    assert_allclose(t.psat.gold().psat.tsat("gold"), t, 0, 1e-9)
    # The paper puts two standard errors at about 13 % in the middle of its range.
    assert (2 * t.psat.uncertainty("gold") / t.psat.gold())[4] == pytest.approx(0.13, abs=0.005)


def test_the_free_energy_functions_are_the_printed_ones():
    table = pd.read_csv(
        Path(__file__).parents[1] / "tables" / "paule_mandel1970_free_energy_functions.csv"
    )[1:]
    heat = gold.third_law(table.T68_K, np.ones(12), units=UNITS, scale="IPTS-68").heat
    assert heat.magnitude == pytest.approx(
        (table.T68_K * (table.gas_cal_per_mol_K - table.condensed_cal_per_mol_K)).mean(), rel=1e-12
    )


@pytest.mark.parametrize("key", RUNS, ids=str)
def test_each_recovered_run(key):
    assert len(RUNS) == 16
    assert key in THIRD.index or key in SECOND.index
    if key in THIRD.index:
        result, row = gold.third_law(**gold.printed_run(*key)), THIRD.loc[key]
        assert result.heat.m_as("cal/mol") == pytest.approx(row.dH298_cal_per_mol, abs=3)
        assert result.s_fit.m_as("cal/mol") == pytest.approx(row.s_fit_cal_per_mol, abs=1.5)
    if key in SECOND.index:
        result, row = gold.second_law(**gold.printed_run(*key)), SECOND.loc[key]
        assert result.heat.m_as("cal/mol") == pytest.approx(row.B_cal_per_mol, abs=60)
        assert result.intercept.magnitude == pytest.approx(row.A_cal_per_mol_K, abs=0.04)
        assert result.s_fit.magnitude == pytest.approx(row.s_fit_cal_per_mol_K, abs=0.0015)
        assert (result.f1.magnitude, result.f2.m_as("K")) == pytest.approx(
            (row.f1, row.f2_K), rel=0.002
        )


def test_consensus():
    rows = THIRD.query("accepted == 'yes'").reset_index()
    third = gold.consensus(rows.dH298_cal_per_mol, rows.lab, units="cal/mol")
    assert (third.mean.m_as("J/mol"), third.standard_error.m_as("J/mol")) == pytest.approx(
        (367040, 900), abs=5
    )
    assert (third.within.magnitude, third.between.magnitude) == pytest.approx(
        (0.070e6, 0.340e6), abs=500
    )
    rows = SECOND.query("accepted == 'yes'").reset_index()
    second = gold.consensus(rows.B_cal_per_mol, rows.lab, units="cal/mol")
    assert second.mean.magnitude == pytest.approx(88140, abs=5)
    assert second.between.magnitude == pytest.approx(0.59e6, abs=5000)


def test_consensus_of_temperatures_and_of_laboratories_that_agree():
    result = gold.consensus([19, 21, 19, 21], list("aabb"), units="degC")
    assert (result.mean.m_as("K"), result.between.magnitude) == (293.15, 0)
    assert result.standard_error.m_as("K") == pytest.approx(0.5**0.5)


def test_screen():
    rows = SECOND.loc[1:5]
    result = gold.screen(rows.s_fit_cal_per_mol_K, rows.n_points - 2, units="cal/(mol K)")
    assert result.pooled.m_as("cal/mol/K") ** 2 == pytest.approx(0.020, abs=5e-5)
    # Chi-square with 9 degrees of freedom has its 2.5 % points at 2.700 and 19.023.
    limits = np.array([result.runs.lower[0], result.runs.upper[0]]) / result.pooled.magnitude
    assert_allclose(9 * limits**2, [2.700, 19.023], atol=5e-4)
    assert result.runs.passed.values[[0, 11]].tolist() == [True, False]


@pytest.mark.parametrize(("factor", "passed"), [(1, True), (2, False)])
def test_check_and_its_command(psat, factor, passed):
    run = gold.printed_run(2, 1)
    run["pressure"].values *= factor
    result = gold.check(**run)
    assert (result.passed, result.third_law.passed, result.second_law.passed) == (
        passed,
        passed,
        True,
    )
    run.to_pandas().to_csv("run.csv", header=["T (K)", "p_atm"], index=False)
    answer = json.loads(
        psat("gold", "run.csv", "--scale", "IPTS-68", "--json", "--plot", "run.svg").stdout
    )
    assert (answer["passed"], answer["third_law"]["value"]) == (
        passed,
        pytest.approx(result.third_law.value.magnitude),
    )
    assert "95 % limits" in Path("run.svg").read_text()
    assert ("failed", "passed")[passed] in psat("gold", "run.csv").stdout


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: gold.check([1600, 1700, 1800], [1e-6] * 3, units=UNITS), "at least 5"),
        (lambda: gold.second_law([1600, 1700], [1e-6] * 2, units=UNITS), "at least 3"),
        (lambda: gold.second_law([1600] * 3, [1e-6] * 3, units=UNITS), "one temperature"),
        (lambda: gold.third_law([1600, 1700], [1e-6, 0], units=UNITS), "positive"),
        (lambda: gold.third_law([1600, 900], [1e-6] * 2, units=UNITS), "900 K is outside"),
        (lambda: gold.third_law([1600, 1700], [1e-6] * 3, units=UNITS), "differ in length"),
        (lambda: gold.third_law([1600, np.nan], [1e-6] * 2, units=UNITS), "Point 2"),
        (lambda: gold.third_law([1600, 1700], [1e-6] * 2), "never guessed"),
        (lambda: gold.consensus([1, 2, 3], ["a"] * 3), "two laboratories"),
        (lambda: gold.consensus([1, 2, 3], list("abc")), "two runs"),
        (lambda: gold.consensus([1, 2, 3], list("ab")), "differ in length"),
        (
            lambda: gold.third_law(
                pd.Series([1600, 1700])[::-1], pd.Series([1e-6, 1e-5]), units=UNITS
            ),
            "another order",
        ),
        (lambda: gold.screen([1, 2], [3, 0]), "positive"),
    ],
)
def test_errors(call, words):
    with pytest.raises(pp.PsatError, match=words):
        call()


#: The paper's typical curve, with its limits of 1350, 3700 and 1.93.
TYPICAL = np.linspace(1600, 1850, 11)
R = 1.98717


def checked(change_of_y=0.0, kelvin=TYPICAL, **options):
    """The certified curve, with y = Δf − R ln p raised at each point."""
    atm = pp.psat(kelvin, "gold", units="K", scale="IPTS-68", to="atm") * np.exp(-change_of_y / R)
    return gold.check(kelvin, atm, units=UNITS, scale="IPTS-68", **options)


def tilted(heat, intercept):
    """A line whose second-law heat and intercept are off by these amounts."""
    return heat / TYPICAL + intercept


@pytest.mark.parametrize(
    ("change_of_y", "failed"),
    [
        (0.0, []),
        (tilted(1400, 0), ["third_law"]),
        (tilted(3750, -2.1), ["second_law"]),
        (tilted(-3100, 1.8), ["intercept"]),
        (0.3 * (-1) ** np.arange(11), ["scatter"]),
    ],
)
def test_each_test_alone_fails_the_check(change_of_y, failed):
    result = checked(change_of_y)
    names = ("third_law", "second_law", "intercept", "scatter")
    assert [name for name in names if not getattr(result, name).passed] == failed
    assert result.passed == (not failed)


def test_points_that_are_off_tenfold_fail_by_their_scatter():
    result = checked(R * np.log(10) * np.array([1, -1, -1, 1, 0, 0, 0, 1, -1, -1, 1]))
    assert (result.third_law.passed, result.second_law.passed) == (True, True)
    assert (result.scatter.passed, result.passed) == (False, False)
    # Chi-square with 9 degrees of freedom has its 2.5 % points at 2.700 and 19.023.
    limits = np.array([result.scatter.lower.m, result.scatter.upper.m])
    assert_allclose(9 * limits**2 / 0.020, [2.700, 19.023], atol=5e-4)


def test_the_standard_errors_are_those_of_tables_3_and_4():
    result = gold.check(**gold.printed_run(2, 1))
    second, third = SECOND.loc[2, 1], THIRD.loc[2, 1]
    s_fit = second.s_fit_cal_per_mol_K
    found = [v.standard_error.m for v in (result.third_law, result.second_law, result.intercept)]
    expected = [third.s_fit_cal_per_mol / 10**0.5, second.f2_K * s_fit, second.f1 * s_fit]
    assert_allclose([*found, result.scatter.value.m], [*expected, s_fit], rtol=0.01)


def test_several_curves_narrow_the_limits():
    # The paper: n curves divide the variance between curves by n, and leave the others.
    shifts = np.repeat([-400, 0, 100, 700], 11) / np.tile(TYPICAL, 4)
    result = checked(shifts, np.tile(TYPICAL, 4), curve=np.repeat(list("abcd"), 11))
    variances = [0.070e6 / 4 + 0.386e6, 2.56e6 / 4 + 0.83e6, 0.864 / 4 + 0.063]
    limits = [v.limit.m for v in (result.third_law, result.second_law, result.intercept)]
    assert_allclose(limits, 2 * np.sqrt(variances), rtol=0.001)
    assert result.third_law.value.m_as("cal/mol") == pytest.approx(87720 + 100)
    assert result.scatter.degrees_of_freedom == 36
    with pytest.raises(pp.ArgumentError, match="The curve 'b' needs at least 5"):
        checked(curve=["a"] * 7 + ["b"] * 4)
    with pytest.raises(pp.ArgumentError, match="Point 11 has no curve"):
        checked(curve=["a"] * 10 + [None])


def test_results_chain_into_consensus_and_screen():
    keys = [(2, 1), (2, 4), (7, 1), (7, 3)]
    results = [gold.third_law(**gold.printed_run(*key)) for key in keys]
    mean = gold.consensus([result.heat for result in results], [2, 2, 7, 7]).mean
    assert mean.m_as("cal/mol") == pytest.approx(THIRD.dH298_cal_per_mol[keys].mean(), abs=3)
    lines = [gold.second_law(**gold.printed_run(*key)) for key in keys]
    runs = gold.screen([x.s_fit for x in lines], [x.degrees_of_freedom for x in lines]).runs
    assert_allclose(runs.s_fit, SECOND.s_fit_cal_per_mol_K[keys], atol=0.0015)
    assert_allclose(runs.degrees_of_freedom, SECOND.n_points[keys] - 2)


def test_the_certificate_ends_at_2100_k():
    assert pp.formulations()["srm745"].valid == (1300, 2100)
    for kelvin in (1290, 2110):
        with pytest.warns(pp.RangeWarning, match="1300 to 2100 K"):
            pp.psat(kelvin, "gold", units="K")


@pytest.mark.parametrize("law", [gold.third_law, gold.second_law, gold.check])
def test_the_scale_and_units_of_each_law(law):
    # The published T90 − T68 is −0.31 K at 1500 K and −0.56 K at 2000 K.
    t68 = np.array([1500.0, 1500, 2000, 2000, 2000])
    pascal = pp.psat(t68, "gold", units="K", scale="IPTS-68")
    t90 = t68 - 273.15 - [0.31, 0.31, 0.56, 0.56, 0.56]
    result = law(t90, pascal / 100, units={"temperature": "degC", "pressure": "hPa"})
    heat = result.third_law.value if law is gold.check else result.heat
    assert heat.m_as("cal/mol") == pytest.approx(87720, abs=2)
    result = law(t68, pascal, units={"temperature": "K", "pressure": "Pa"}, scale="IPTS-68")
    heat = result.third_law.value if law is gold.check else result.heat
    assert heat.m_as("cal/mol") == pytest.approx(87720, abs=1e-6)


def test_the_command_shows_the_scatter_and_takes_several_curves(psat):
    first, second = gold.printed_run(2, 1).to_pandas(), gold.printed_run(2, 4).to_pandas()
    first.to_csv("a.csv", header=["T (IPTS-68, K)", "p (atm)"], index=False)
    second = (second - [273.15, 0]) * [1, 101325]
    second.to_csv("b.csv", header=["T (IPTS-68, degC)", "p (Pa)"], index=False)
    assert "scatter S_fit 0.136" in " ".join(psat("gold", "a.csv").stdout.split())
    answer = json.loads(psat("gold", "a.csv", "b.csv", "--json", "--plot", "p.svg").stdout)
    mean = THIRD.dH298_cal_per_mol[[(2, 1), (2, 4)]].mean()
    assert answer["third_law"]["value"] == pytest.approx(mean, abs=3)
    assert answer["third_law"]["upper"] == pytest.approx(87720 + 2 * (0.035e6 + 0.386e6) ** 0.5)
    assert "b.csv" in Path("p.svg").read_text()
    assert "named twice" in psat("gold", "a.csv", "./a.csv", status=1).stderr


def test_a_pooled_scatter_in_celsius_is_a_difference():
    celsius, kelvin = (gold.screen([0.1, 0.2], [4, 5], units=u).pooled for u in ("degC", "K"))
    assert celsius.to("K").magnitude == pytest.approx(kelvin.magnitude)


def test_figure_6_has_the_bands_of_one_laboratory_and_of_the_consensus():
    ax = checked().plot(Figure().subplots())
    for band, variance in zip(ax.collections, (0.456e6, 0.046e6), strict=True):
        x, y = band.get_paths()[0].vertices.T
        certified = pp.psat(1e4 / x, "gold", units="K", scale="IPTS-68", to="atm")
        heats = R * 1e4 / x * np.log(10**y / certified)
        assert_allclose(abs(heats), 2 * variance**0.5)
        assert set(np.sign(heats)) == {-1, 1}


def test_figure_7_has_the_accepted_runs_and_the_printed_consensus():
    ax = gold.plot_heats(ax=Figure().subplots())
    second, its_mean, third, mean = ax.lines
    assert_allclose(second.get_ydata(), SECOND.B_cal_per_mol.loc[:8])
    assert_allclose(third.get_ydata(), THIRD.dH298_cal_per_mol.loc[:8])
    names = np.array([int(label.get_text()) for label in ax.get_xticklabels()])
    assert_allclose(names[np.round(third.get_xdata()).astype(int)], THIRD.loc[:8].reset_index().lab)
    assert_allclose([its_mean.get_ydata()[0], mean.get_ydata()[0]], [88140, 87720], 0, 5)
    assert_allclose([band.get_height() for band in ax.patches], [4 * 500, 4 * 210], 0, 40)


def test_figure_7_of_ones_own_runs():
    heats = ("run", [368, 369, 365, 366], {"units": "kJ/mol"})
    runs = xr.Dataset({"heat": heats, "laboratory": ("run", ["b$", "b$", "a", "a"])})
    ax = gold.plot_heats(third=runs, ax=Figure().subplots())
    assert ax.lines[1].get_ydata()[0] == pytest.approx(367000 / 4.184)
    assert [label.get_text() for label in ax.get_xticklabels()] == [r"b\$", "a"]
    with pytest.raises(pp.VariableError, match="lack 'laboratory'"):
        gold.plot_heats(runs.drop_vars("laboratory"))
    with pytest.raises(pp.VariableError, match="True or False"):
        gold.plot_heats(runs.assign(accepted=("run", ["yes", "yes", "no", "no"])))
    with pytest.raises(pp.ArgumentError, match="'second' or 'third'"):
        gold.printed_results("first")
