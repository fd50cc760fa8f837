"""The figures of Paule and Mandel (1970)."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from ..._api.saturation import psat, slope
from .. import gold
from .._gold.certificate import limits
from .._printed import printed
from .figures import Figure, Paper, figure

_SQUARED = "(cal/mol)²"
_REJECTED = [9, 10, 11]


def _figures() -> Iterator[Figure]:
    table = printed("paule_mandel1970_certified")
    certified = psat(table["T68_K"], "srm745", units="K", scale="IPTS-68", to="atm")
    yield figure("certified lg(p/atm)", table["log10_p_atm"], np.log10(certified), 0.0005)
    third, second = gold.printed_results("third"), gold.printed_results("second")
    yield from _heats_of_runs(third, second)
    yield from _consensus(third, second)
    yield from _tests(third, second)
    yield from _limits()


def _heats_of_runs(third: xr.Dataset, second: xr.Dataset) -> Iterator[Figure]:
    points = printed("paule_mandel1970_table2_runs")
    repairs = points["note"].str.contains("repaired", na=False)
    repaired = repairs.groupby([points["lab"], points["run"]]).any()
    for name, law, results, tolerance in (
        ("third", gold.third_law, third, 3),
        ("second", gold.second_law, second, 60),
    ):
        column = results["heat"].to_dataframe().set_index(["laboratory", "number"])["heat"]
        for kind, chosen in (("an intact", ~repaired), ("a repaired", repaired)):
            keys = [key for key in repaired.index[chosen] if key in column.index]
            runs = [gold.printed_run(*key) for key in keys]
            heats = [law(run["temperature"], run["pressure"]).heat.magnitude for run in runs]
            what = f"{name}-law heat of {kind} run"
            yield figure(what, column[keys], heats, tolerance, "cal/mol")


def _consensus(third: xr.Dataset, second: xr.Dataset) -> Iterator[Figure]:
    accepted = (runs.isel(run=runs["accepted"]) for runs in (third, second))
    by_third, by_second = (gold.consensus(runs["heat"], runs["laboratory"]) for runs in accepted)
    yield figure("third-law consensus", 87720, by_third.mean, 5, "cal/mol")
    yield figure("third-law standard error", 210, by_third.standard_error, 10, "cal/mol")
    yield figure("third-law variance within laboratories", 0.070e6, by_third.within, 500, _SQUARED)
    yield figure(
        "third-law variance between laboratories", 0.340e6, by_third.between, 500, _SQUARED
    )
    yield figure("second-law consensus", 88140, by_second.mean, 5, "cal/mol")
    yield figure("second-law standard error", 500, by_second.standard_error, 10, "cal/mol")
    yield figure(
        "second-law variance between laboratories", 0.59e6, by_second.between, 5000, _SQUARED
    )


def _pooled(runs: xr.Dataset) -> tuple[float, int]:
    """S_fit and its degrees of freedom. Laboratories 7 and 8 took their temperatures in order."""
    runs = runs.isel(run=runs["accepted"] & ~runs["laboratory"].isin([7, 8]))
    freedom = runs["degrees_of_freedom"]
    return gold.screen(runs["s_fit"], freedom).pooled.magnitude, int(freedom.sum())


def _tests(third: xr.Dataset, second: xr.Dataset) -> Iterator[Figure]:
    """The paper prints no F and no t, but the verdicts of sections 4 and 6.1, which are counted."""
    what = "second-law S_fit of laboratories 1 to 5, pooled and squared"
    yield figure(what, 0.020, _pooled(second)[0] ** 2, 0.0005, "(cal/(mol K))²")

    def tested(runs: xr.Dataset, factor: str) -> tuple[gold.WithinLaboratories, xr.Dataset]:
        heats, (s_fit, freedom) = (runs["heat"].values, runs["laboratory"].values), _pooled(runs)
        errors = s_fit * runs[factor].values
        return (
            gold.within_laboratories(*heats, errors, freedom, rejected=_REJECTED),
            gold.between_laboratories(*heats, rejected=_REJECTED).laboratories,
        )

    def failures(table: xr.Dataset, accepted: bool) -> int:
        return int((~table["passed"] & (table["accepted"] == accepted)).sum())

    within, between = tested(second, "f2")
    for what, stated, found in (
        ("rejected laboratories that fail the F test", 3, failures(within.laboratories, False)),
        ("accepted laboratories that fail the F test", 0, failures(within.laboratories, True)),
        ("accepted laboratories that fail Student's test", 0, failures(between, True)),
    ):
        yield Figure(f"second law, {what}", stated, found, 0, "")
    within, between = tested(third, "f3")
    for what, differ in (
        ("runs differ by the F test", not within.passed),
        ("laboratories differ by Student's test", failures(between, True) > 0),
    ):
        yield Figure(f"third law, accepted {what} (1 for yes)", 1, int(differ), 0, "")


def _limits() -> Iterator[Figure]:
    kelvin = np.linspace(1600, 1850, 11)
    pascal = psat(kelvin, "srm745", units="K", scale="IPTS-68")
    example = gold.check(
        kelvin, pascal, scale="IPTS-68", units={"temperature": "K", "pressure": "Pa"}
    )
    yield figure("worked example, third-law limit", 1350, example.third_law.limit, 5, "cal/mol")
    yield figure("worked example, second-law limit", 3700, example.second_law.limit, 50, "cal/mol")
    yield figure(
        "worked example, intercept's limit", 1.93, example.intercept.limit, 0.01, "cal/(mol K)"
    )

    # The paper names no temperature for these. This is the middle of the certified range.
    middle = np.array([1700.0])
    curves = limits(middle, example.third_law.limit.magnitude)
    half = np.ptp(curves.consensus) / 2
    yield figure(
        "figure 6, the consensus's band at 1700 K", 13, 100 * half / curves.pressure, 0.5, "%"
    )
    per_kelvin = slope(middle, "srm745", units="K", scale="IPTS-68", to="atm/K")
    yield figure("the same as a temperature", 9, half / per_kelvin, 0.5, "K")


PAPER = Paper(
    "Paule and Mandel 1970: the vapour pressure of gold",
    ("paule1970", "paule_mandel1970", "srm745"),
    _figures,
    "the points of 16 runs; for the consensus, tables 3 and 4, since the other points are lost",
    (
        "the heats of the 25 runs whose points are lost",
        "the consensus intercept, since two of its runs' intercepts are lost",
        "the second law's ratio of variances: 0.162 for the printed 0.169",
        "figure 6's band for one curve, about 45 % and 30 K at no stated temperature: its limit "
        "of 1350 cal/mol gives +49 % and −33 %, or 28 K, at 1700 K",
    ),
    (
        "Repaired: damaged digits in four runs (2-3, 2-5, 7-7 and 9-3). They were chosen to "
        "match tables 3 and 4, so the rows of repaired runs are no independent check",
        "Dropped: one point of run 10-2, as by the authors",
        "The pooled S_fit is 0.141 cal/(mol K), of which the paper prints the square",
        "The paper prints no F and no t. Their rows count its verdicts, which we test at 95 %",
        "The gas constant is not printed. All heats of runs depend on our 1.98717 cal/(mol K)",
    ),
)
