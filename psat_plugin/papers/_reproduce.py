"""Each paper's headline figures, as printed and as recomputed from its earliest surviving data."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._api.saturation import psat
from .._backends.forms import LogSeries
from .._core.constants import ICE_POINT
from . import clapeyron, gold, ph, triple_point
from ._printed import printed

#: Eq 11 of 1976 as it came from the integration, before it was adjusted to the steam point.
_EQ11_UNADJUSTED = LogSeries((-6043.6117, 18.9318833, -2.8238594e-2, 1.7241129e-5), log=2.858487)
_CELSIUS = np.arange(101.0)


class Figure(NamedTuple):
    what: str
    printed: float
    recomputed: float
    tolerance: float
    unit: str

    @property
    def passed(self) -> bool:
        return abs(self.recomputed - self.printed) <= self.tolerance


def _figure(what: str, as_printed: Any, recomputed: Any, tolerance: Any, unit: str = "") -> Figure:
    """One figure; of several, the one that comes closest to missing."""
    values = np.broadcast_arrays(
        as_printed, getattr(recomputed, "magnitude", recomputed), tolerance
    )
    expected, found, allowed = (np.ravel(each).astype(float) for each in values)
    worst = np.argmax(np.abs(found - expected) / allowed)  # NaN counts as the worst.
    what += f", worst of {expected.size}" if expected.size > 1 else ""
    return Figure(what, float(expected[worst]), float(found[worst]), float(allowed[worst]), unit)


def _wexler1971() -> Iterator[Figure]:
    options: dict[str, Any] = {"units": "degC", "scale": "IPTS-48"}
    eq16 = psat(_CELSIUS, "wexler1971_eq16", **options)
    integrated = clapeyron.pressure(_CELSIUS, "wexler1971", **options)
    yield _figure("eq 16 by integration", eq16, integrated, 6e-6 * eq16, "Pa")
    table = printed("wexler_greenspan1971_table7_error_analysis")
    budget = clapeyron.error_budget(table["t_degC"], **options)
    for source, column in (
        ("latent_heat", "gamma"),
        ("gas_constant", "R"),
        ("compressibility", "Z"),
    ):
        what = f"table 7, error from the {source.replace('_', ' ')}"
        yield _figure(what, table[f"from_{column}_ppm"], getattr(budget, source), 2, "ppm")


def _wexler1976() -> Iterator[Figure]:
    eq11 = _EQ11_UNADJUSTED(_CELSIUS + ICE_POINT)
    integrated = clapeyron.pressure(_CELSIUS, units="degC", scale="TTS-1976")
    yield _figure("unadjusted eq 11 by integration", eq11, integrated, 30e-6 * eq11, "Pa")
    table = printed("wexler1976_table2_nbs_measurements")
    eq15 = psat(table["t68_degC"].to_numpy(), units="degC", scale="IPTS-68")
    last_digit = np.where(eq15 < 1000, 0.001, 0.01)
    yield _figure("table 2 from eq 15", table["p_eq15_Pa"], eq15, last_digit, "Pa")


def _triple_point() -> Iterator[Figure]:
    result = triple_point.reduce()
    yield _figure("pressure", 611.657, result.pressure, 0.0005, "Pa")
    yield _figure("uncertainty at 99 %", 0.010, result.uncertainty, 0.0005, "Pa")
    outputs = printed("guildner1976_appendix2_prsure")["p_Pa"]
    yield _figure("appendix II, manometer", outputs, result.sets["manometer"], 1e-8, "Pa")
    rows = printed("guildner1976_appendix3_zpres")
    emfs = (rows[f"emf_{cell}_cell_uV"] for cell in ("upper", "left", "right"))
    zero = triple_point.manometer_zero(*emfs, units="uV")
    yield _figure("appendix III, manometer zero", rows["p_Pa"], zero, 3e-6, "Pa")
    rows = printed("guildner1976_appendix4_thermp")
    weber = triple_point.thermomolecular(
        rows["T1_K"], rows["T2_K"], factor=1, scale="IPTS-68", units="K"
    )
    outputs = rows["delta_p_dyn_per_cm2"] / 10
    yield _figure("appendix IV, thermomolecular", outputs, weber, 1e-5 * outputs, "Pa")
    outputs = printed("guildner1976_table6_capacitor")["dp_cvar_Pa"]
    yield _figure("table 6, capacitor", outputs, result.sets["capacitor"], 5e-5, "Pa")
    outputs = printed("guildner1976_table3_wringing")["dp_wring_Pa"][-2:]
    yield _figure(
        "table 3, wringing of sets 4 and 5", outputs, result.sets["wringing"][-2:], 1e-5, "Pa"
    )


def _gold() -> Iterator[Figure]:
    table = printed("paule_mandel1970_certified")
    certified = psat(table["T68_K"], "srm745", units="K", scale="IPTS-68", to="atm")
    yield _figure("certified lg(p/atm)", table["log10_p_atm"], np.log10(certified), 0.0005)

    third, second = (
        printed(f"paule_mandel1970_table{name}_law").set_index(["lab", "run"])
        for name in ("4_third", "3_second")
    )
    recovered = printed("paule_mandel1970_table2_runs").groupby(["lab", "run"]).groups
    laws = (
        ("third", gold.third_law, third, "dH298_cal_per_mol", 3, 87720, 210),
        ("second", gold.second_law, second, "B_cal_per_mol", 60, 88140, 500),
    )
    for name, law, summary, column, tolerance, mean, error in laws:
        keys = [key for key in recovered if key in summary.index]
        runs = [gold.printed_run(*key) for key in keys]
        heats = [law(run["temperature"], run["pressure"]).heat.magnitude for run in runs]
        yield _figure(
            f"{name}-law heat of a run", summary[column][keys], heats, tolerance, "cal/mol"
        )
        accepted = summary.query("accepted == 'yes'").reset_index()
        result = gold.consensus(accepted[column], accepted["lab"])
        yield _figure(f"{name}-law consensus", mean, result.mean, 5, "cal/mol")
        yield _figure("its standard error", error, result.standard_error, 10, "cal/mol")

    kelvin = np.linspace(1600, 1850, 11)
    pascal = psat(kelvin, "srm745", units="K", scale="IPTS-68")
    example = gold.check(
        kelvin, pascal, scale="IPTS-68", units={"temperature": "K", "pressure": "Pa"}
    )
    yield _figure("worked example, third-law limit", 1350, example.third_law.limit, 5, "cal/mol")
    yield _figure("worked example, second-law limit", 3700, example.second_law.limit, 50, "cal/mol")
    yield _figure(
        "worked example, intercept's limit", 1.93, example.intercept.limit, 0.01, "cal/(mol K)"
    )


def _ph() -> Iterator[Figure]:
    table = printed("bower1961_table2_ph")
    cells = map(ph.printed_cells, table["t_degC"])
    results = [ph.from_emf(each["emf"], each["chloride"], each["temperature"]) for each in cells]
    for field, column, tolerance in (
        ("acidity_function", "acidity_function_at_zero_chloride", 0.002),
        ("sd", "sd_of_intercept", 0.0003),
        ("ph", "pH_experimental", 0.002),
    ):
        values = [getattr(result, field).magnitude for result in results]
        yield _figure(
            f"table 2 from the emfs, {field.replace('_', ' ')}", table[column], values, tolerance
        )
    table = printed("bower1961_table3_recommended")
    smoothed = ph.standard(table["t_degC"], units="degC", scale="IPTS-48")
    yield _figure("table 3 from eq 6", table["pH"], smoothed, 0.0006)
    yield _figure("pH at 25 °C", 7.413, ph.standard("25 degC", scale="IPTS-48"), 0.0006)


class Paper(NamedTuple):
    title: str
    aliases: tuple[str, ...]
    figures: Callable[[], Iterator[Figure]]
    #: What the figures start from.
    inputs: str
    not_reproduced: tuple[str, ...]


PAPERS = {
    "wexler1971": Paper(
        "Wexler and Greenspan 1971: the vapour pressure of water",
        ("wexler71", "wexler_greenspan1971", "clapeyron"),
        _wexler1971,
        "the printed equations for the latent heat and the virial coefficients",
        ("the fit of the latent heat, whose calorimetric data are not in the paper",),
    ),
    "wexler1976": Paper(
        "Wexler 1976: its revision",
        ("wexler76", "clapeyron"),
        _wexler1976,
        "the printed equations for the latent heat and the virial coefficients",
        (
            "the fits of eqs 5, 8, 13 and 14, whose data are not in the paper",
            "the claim that eq 16b is within 20 ppm of eq 15: it is 26 ppm off at 100 °C",
        ),
    ),
    "triple_point": Paper(
        "Guildner, Johnson and Jones 1976: the triple point",
        ("guildner1976",),
        _triple_point,
        "the manometer's readings, the printed temperatures and the diaphragm means of table 8",
        (
            "the diaphragm means of sets 2, 3 and 5, from the single readings that survive",
            "the temperatures from the thermometer's resistances, which come out 1.8 mK high",
            "the wringing correction of sets 1 to 3: 0.00356 Pa for the printed 0.00373",
            "the vapour column's temperature, which is not printed; the text implies 290.0 K",
        ),
    ),
    "gold": Paper(
        "Paule and Mandel 1970: the vapour pressure of gold",
        ("paule1970", "paule_mandel1970", "srm745"),
        _gold,
        "the points of 16 runs; for the consensus, tables 3 and 4, since the other points are lost",
        (
            "the heats of the 25 runs whose points are lost",
            "the consensus intercept, since two of its runs' intercepts are lost",
            "the second law's ratio of variances: 0.162 for the printed 0.169",
        ),
    ),
    "ph": Paper(
        "Bower, Paabo and Bates 1961: a pH standard",
        ("bower1961",),
        _ph,
        "184 of the 204 emfs, with the standard potentials of Bates and Bower 1954",
        ("table 2 to its last digit, since 20 emfs are lost", "eq 5, which is mostly lost"),
    ),
}
