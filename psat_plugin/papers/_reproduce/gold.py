"""The figures of Paule and Mandel (1970)."""

from collections.abc import Iterator

import numpy as np

from ..._api.saturation import psat
from .. import gold
from .._printed import printed
from .figures import Figure, Paper, figure


def _figures() -> Iterator[Figure]:
    table = printed("paule_mandel1970_certified")
    certified = psat(table["T68_K"], "srm745", units="K", scale="IPTS-68", to="atm")
    yield figure("certified lg(p/atm)", table["log10_p_atm"], np.log10(certified), 0.0005)

    third, second = (
        printed(f"paule_mandel1970_table{name}_law").set_index(["lab", "run"])
        for name in ("4_third", "3_second")
    )
    points = printed("paule_mandel1970_table2_runs")
    repairs = points["note"].str.contains("repaired", na=False)
    repaired = repairs.groupby([points["lab"], points["run"]]).any()
    laws = (
        ("third", gold.third_law, third, "dH298_cal_per_mol", 3, 87720, 210),
        ("second", gold.second_law, second, "B_cal_per_mol", 60, 88140, 500),
    )
    for name, law, summary, column, tolerance, mean, error in laws:
        for kind, chosen in (("an intact", ~repaired), ("a repaired", repaired)):
            keys = [key for key in repaired.index[chosen] if key in summary.index]
            if keys:
                runs = [gold.printed_run(*key) for key in keys]
                heats = [law(run["temperature"], run["pressure"]).heat.magnitude for run in runs]
                what = f"{name}-law heat of {kind} run"
                yield figure(what, summary[column][keys], heats, tolerance, "cal/mol")
        accepted = summary.query("accepted == 'yes'").reset_index()
        result = gold.consensus(accepted[column], accepted["lab"])
        yield figure(f"{name}-law consensus", mean, result.mean, 5, "cal/mol")
        yield figure("its standard error", error, result.standard_error, 10, "cal/mol")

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


PAPER = Paper(
    "Paule and Mandel 1970: the vapour pressure of gold",
    ("paule1970", "paule_mandel1970", "srm745"),
    _figures,
    "the points of 16 runs; for the consensus, tables 3 and 4, since the other points are lost",
    (
        "the heats of the 25 runs whose points are lost",
        "the consensus intercept, since two of its runs' intercepts are lost",
        "the second law's ratio of variances: 0.162 for the printed 0.169",
    ),
    (
        "Repaired: damaged digits in four runs (2-3, 2-5, 7-7 and 9-3). They were chosen to "
        "match tables 3 and 4, so the rows of repaired runs are no independent check",
        "Dropped: one point of run 10-2, as by the authors",
        "The gas constant is not printed. All heats of runs depend on our 1.98717 cal/(mol K)",
    ),
)
