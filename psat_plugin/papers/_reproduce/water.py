"""The figures of Wexler and Greenspan (1971) and of Wexler (1976)."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._api.saturation import convert_scale, psat, slope
from ..._core.constants import ATMOSPHERE
from .. import clapeyron
from .._printed import printed
from .figures import Figure, Paper, figure


def _last_digit(pascal: Any) -> Any:
    """Of a pressure in Wexler's tables."""
    return np.where(pascal < 1000, 0.001, 0.01)


def _column(
    what: str, rows: Any, column: str, formulation: str, scale: str, digits: float = 1.0
) -> Figure:
    """A column of pressures against `formulation`, within so many last `digits`."""
    found = psat(rows.iloc[:, 0], formulation, units="degC", scale=scale)
    return figure(what, rows[column], found, digits * _last_digit(rows[column]), "Pa")


def _excess(celsius: Any, pascal: Any, formulation: str, scale: str) -> Any:
    """Measured less calculated, in Pa. One of Douslin's points is supercooled."""
    return pascal - psat(
        celsius, formulation, units="degC", scale=scale, out_of_range="extrapolate"
    )


def _wexler1971() -> Iterator[Figure]:
    options: dict[str, Any] = {"units": "degC", "scale": "IPTS-48"}
    table = printed("wexler_greenspan1971_table6_ipts68")
    yield _column("table 6 from eq 23", table, "p_Pa", "wexler1971", "IPTS-68")
    table = printed("wexler_greenspan1971_table5_ipts48")
    yield _column("table 5 from eq 17", table, "p_Pa", "wexler1971_eq17", "IPTS-48", 0.51)
    # Eq 17 is the integral after an adjustment of up to 40 ppm.
    integrated = clapeyron.pressure(table["t48_degC"], "wexler1971", **options)
    yield figure("table 5 by integration", table["p_Pa"], integrated, 45e-6 * integrated, "Pa")

    table = printed("wexler_greenspan1971_table2_stimson")
    t, measured = table["t48_degC"], table["p_Pa"]
    digit = np.where((t == 25) | (t >= 80), 0.1, 0.01)
    excess = clapeyron.pressure(t, "wexler1971", **options) - measured
    what, column = "table 2, the integral less Stimson", table["eq14_minus_obs_Pa"]
    yield figure(what, column, excess, 5e-6 * measured + digit / 2, "Pa")
    excess = psat(t, clapeyron.unadjusted_equation("wexler1971", refit=True), **options) - measured
    what, column = "table 2, eq 16 fitted anew less Stimson", table["eq16_minus_obs_Pa"]
    yield figure(what, column, excess, 5e-6 * measured + digit / 2, "Pa")
    for equation in ("16", "17", "18a", "18b", "18c"):
        excess = -_excess(t, measured, f"wexler1971_eq{equation}", "IPTS-48")
        column = table[f"eq{equation}_minus_obs_Pa"]
        yield figure(f"table 2, eq {equation} less Stimson", column, excess, digit, "Pa")
    worst = np.abs(_excess(t, measured, "wexler1971", "IPTS-48") / measured).max(skipna=False)
    yield figure("Stimson's largest deviation from eq 23", 7, 1e6 * worst, 1, "ppm")
    table = printed("wexler_greenspan1971_table3_douslin")
    excess = _excess(table["t48_degC"], table["p_Pa"], "wexler1971_eq17", "IPTS-48")
    yield figure("table 3, Douslin less eq 17", table["obs_minus_eq17_Pa"], excess, 0.1, "Pa")
    table = printed("wexler_greenspan1971_table4_ice_triple").dropna(subset="minus_eq17_Pa")
    excess = _excess(table["t_degC"], table["p_Pa"], "wexler1971_eq17", "IPTS-48")
    yield figure("table 4, others less eq 17", table["minus_eq17_Pa"], excess, 0.005, "Pa")

    table = printed("wexler_greenspan1971_table7_error_analysis")
    budget = clapeyron.error_budget(table["t_degC"], **options)
    for source, column in (
        ("latent_heat", "gamma"),
        ("gas_constant", "R"),
        ("compressibility", "Z"),
    ):
        what = f"table 7, error from the {source.replace('_', ' ')}"
        yield figure(what, table[f"from_{column}_ppm"], getattr(budget, source), 2, "ppm")
    yield figure("table 7, their sum", table["max_error_ppm"], budget.total, 3 * 2, "ppm")


def _wexler1976() -> Iterator[Figure]:
    eq15 = ("wexler1976", "IPTS-68")
    yield _column("table 7 from eq 15", printed("wexler1976_table7_pressure"), "p_Pa", *eq15, 0.51)
    table = printed("wexler1976_table7_derivative")
    column, found = table["dp_dt_Pa_per_K"], slope(table["t68_degC"], units="degC", scale="IPTS-68")
    allowed = 0.51 * np.where(column < 65, 0.001, 0.01)
    yield figure("table 7, its slope", column, found, allowed, "Pa/K")

    table = printed("wexler1976_table2_nbs_measurements")
    excess = -_excess(table["t68_degC"], table["p_obs_Pa"], *eq15)
    what = "table 2, eq 15 less Guildner and Stimson"
    yield figure(what, table["calc_minus_obs_Pa"], excess, 0.01, "Pa")
    table = printed("wexler1976_table3_vs_1971")
    yield _column("table 3, eq 15", table, "p_1976_Pa", *eq15)
    yield _column("table 3, eq 23 of 1971", table, "p_1971_Pa", "wexler1971", "IPTS-68")

    table = printed("wexler1976_table4_tts_vs_ipts68")
    yield _column("table 4, eq 15", table, "p_eq15_ipts68_Pa", *eq15)
    table = table[table["t_degC"] != 5]
    yield _column("table 4, eq 11", table, "p_eq11_tts_Pa", "wexler1976_eq11", "TTS-1976")
    # Eq 11 was adjusted by up to 46 ppm, and its four terms miss the integral by up to 26 ppm.
    integrated = clapeyron.pressure(table["t_degC"], units="degC", scale="TTS-1976")
    column = table["p_eq11_tts_Pa"]
    yield figure("table 4, eq 11 by integration", column, integrated, 60e-6 * column, "Pa")
    for how, refit in (("as printed", False), ("by a new integration and fit", True)):
        equation = clapeyron.unadjusted_equation(refit=refit)
        steam = psat(100, equation, units="degC", scale="IPTS-68") / ATMOSPHERE - 1
        yield figure(f"eq 11's excess at the steam point, {how}", 38, 1e6 * steam, 1, "ppm")

    kelvin = np.linspace(273.15, 373.16, 101)
    by_eq12 = clapeyron.scale_difference(kelvin, units="K", scale="native").magnitude
    by_eq14 = 1e3 * (convert_scale(kelvin, "IPTS-68", scale="TTS-1976", units="K") - kelvin)
    yield figure(
        "eq 12 at the steam point",
        25,
        clapeyron.scale_difference("100 degC", scale="IPTS-68"),
        0.5,
        "mK",
    )
    yield figure(
        "eq 14's largest distance from eq 12", 0.79, np.abs(by_eq14 - by_eq12).max(), 0.005, "mK"
    )

    table = printed("wexler1976_table5_douslin").query("series != 'I' or t68_degC != 7.5")
    excess = _excess(table["t68_degC"], table["p_obs_Pa"], *eq15)
    yield figure("table 5, Douslin less eq 15", table["obs_minus_calc_Pa"], excess, 0.1, "Pa")
    table = printed("wexler1976_table6_besley_bottomley")
    excess = _excess(table["t68_degC"], table["p_bb_Pa"], *eq15)
    what, column = "table 6, Besley and Bottomley less eq 15", table["bb_minus_calc_Pa"]
    yield figure(what, column, excess, _last_digit(table["p_bb_Pa"]), "Pa")


PAPER_1971 = Paper(
    "Wexler and Greenspan 1971: the vapour pressure of water",
    ("wexler71", "wexler_greenspan1971", "clapeyron"),
    _wexler1971,
    "the printed equations and measurements",
    ("the fit of the latent heat, whose calorimetric data are not in the paper",),
    (
        "Dropped as illegible: 48 cells of table 5, 45 of table 6, and series II of table 3",
        "Repaired: an exponent in each of eqs 17 and 18c, and lost signs and points in table "
        "2. The rows of eqs 17 and 18c, and all of table 2, depend on that",
        "Eq 18a's last coefficient is lost, and was fitted to eq 17. Its row depends on that",
    ),
)

PAPER_1976 = Paper(
    "Wexler 1976: its revision",
    ("wexler76", "clapeyron"),
    _wexler1976,
    "the printed equations and measurements",
    (
        "the fits of eqs 5, 8, 13 and 14, whose data are not in the paper",
        "the excess at the steam point as 3.4 Pa: eq 11 gives 3.9 Pa, as its 38 ppm imply",
        "the claim that eq 16b is within 20 ppm of eq 15: it is 26 ppm off at 100 °C",
    ),
    (
        "Dropped as misprints, which would miss: 20.8 °C in table 7, eq 11 at 5 °C in table 4, "
        "and Douslin's series I at 7.5 °C in table 5",
        "Repaired: the 80 °C row of table 2, by tables 3, 4 and 7",
        "Repaired: the sign in eq 8. The two rows of the integration depend on that",
        "The fit of eq 9 takes 51 values from 275.16 K on. From 273.16 K on, which the text also "
        "allows, the excess would be 30 ppm",
    ),
)
