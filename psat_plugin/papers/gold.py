"""The heat of sublimation of gold from its vapour pressure, after Paule and Mandel (1970).

With Δf the free energy function of the gas less that of the condensed phase, each point gives

    y = Δf − R ln(p/atm) = ΔH₂₉₈/T

The third law averages T y. The second law fits y = A + B/T. Results are in the paper's calories.
"""

from typing import Any

import xarray as xr

from .._core.errors import ArgumentError, VariableError
from .._laboratory.measured import Inputs, check_choice
from .._plots.papers import Heats, plot_laws
from ._gold.agreement import (
    BetweenLaboratories,
    WithinLaboratories,
    between_laboratories,
    within_laboratories,
)
from ._gold.certificate import Check, Scatter, Verdict, check
from ._gold.laws import SecondLaw, ThirdLaw, second_law, third_law
from ._interlaboratory import Consensus, Screening, consensus, screen
from ._printed import check_form, printed, variable

__all__ = [
    "BetweenLaboratories",
    "Check",
    "Consensus",
    "Scatter",
    "Screening",
    "SecondLaw",
    "ThirdLaw",
    "Verdict",
    "WithinLaboratories",
    "between_laboratories",
    "check",
    "consensus",
    "plot_heats",
    "printed_results",
    "printed_run",
    "screen",
    "second_law",
    "third_law",
    "within_laboratories",
]

#: For each law: its table, the constants that it fits, and each variable's column and unit.
_RESULTS = {
    "second": (
        "table3_second_law",
        2,
        {
            "heat": ("B_cal_per_mol", "cal/mol"),
            "intercept": ("A_cal_per_mol_K", "cal/mol/K"),
            "s_fit": ("s_fit_cal_per_mol_K", "cal/mol/K"),
            "f1": ("f1", "1"),
            "f2": ("f2_K", "K"),
        },
    ),
    "third": (
        "table4_third_law",
        1,
        {
            "heat": ("dH298_cal_per_mol", "cal/mol"),
            "s_fit": ("s_fit_cal_per_mol", "cal/mol"),
            "f3": ("f3", "1"),
        },
    ),
}


def printed_run(laboratory: int, run: int) -> xr.Dataset:
    """The measured points of one of the 16 runs that are legible in table 2 of the paper.

    Parameters
    ----------
    laboratory, run : int
        Their numbers in the paper. The error for an unknown pair lists those that there are.

    Returns
    -------
    xarray.Dataset
        Over ``point``: ``temperature`` in K on IPTS-68, and ``pressure`` in atm.

    Examples
    --------
    >>> printed_run(laboratory=2, run=1).pressure.units
    'atm'
    """
    rows = printed("paule_mandel1970_table2_runs").query("used_in_fit == 'yes'")
    points = rows[(rows["lab"] == laboratory) & (rows["run"] == run)]
    if points.empty:
        known = ", ".join(
            f"({lab}, {number})" for lab, number in rows.groupby(["lab", "run"]).groups
        )
        raise ArgumentError(f"That run's points are lost, or never existed. Choose from {known}.")
    temperature = variable("point", points["T68_K"], "K", reference_scale="IPTS-68")
    pressure = variable("point", points["p_atm"], "atm")
    return xr.Dataset({"temperature": temperature, "pressure": pressure})


def printed_results(law: str) -> xr.Dataset:
    """What each run gave by one law, from table 3 or table 4 of the paper.

    Parameters
    ----------
    law : {"second", "third"}
        Table 3 has 38 runs by the second law, and table 4 has 40 by the third.

    Returns
    -------
    xarray.Dataset
        Over ``run``: the ``heat``, ``s_fit`` and its ``degrees_of_freedom``. The second law adds
        the ``intercept``, which is NaN for three runs where it is lost, and ``f1`` and ``f2``. The
        third adds ``f3``. The coordinates give each run's ``laboratory``, its ``number`` there,
        and whether the paper ``accepted`` it.

    Examples
    --------
    >>> int(printed_results("third").accepted.sum())
    27
    """
    check_choice("law", law, _RESULTS)
    table, constants, columns = _RESULTS[law]
    rows = printed(f"paule_mandel1970_{table}")
    variables = {name: variable("run", rows[key], unit) for name, (key, unit) in columns.items()}
    labels = {
        "laboratory": rows["lab"],
        "number": rows["run"],
        "accepted": rows["accepted"] == "yes",
    }
    return xr.Dataset(
        {**variables, "degrees_of_freedom": ("run", rows["n_points"].to_numpy() - constants)},
        {name: ("run", column.to_numpy(copy=True)) for name, column in labels.items()},
    )


def plot_heats(
    second: xr.Dataset | None = None, third: xr.Dataset | None = None, *, ax: Any = None
) -> Any:
    """Draw each run's heat by the two laws, about their `consensus`, after the paper's figure 7.

    Parameters
    ----------
    second, third : xarray.Dataset, optional
        The ``heat`` and the ``laboratory`` of each run by that law, as `printed_results` has them.
        Runs that a variable ``accepted`` marks as false are left out. If neither is given, the
        paper's results are drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19, section 4.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> plot_heats(ax=Figure().subplots()).get_xlabel()
    'Laboratory'
    """
    given = {law: x for law, x in (("second", second), ("third", third)) if x is not None}
    given = given or {law: printed_results(law) for law in _RESULTS}
    return plot_laws({f"{law} law": _heats(law, runs) for law, runs in given.items()}, ax)


def _heats(law: str, runs: xr.Dataset) -> Heats:
    example = f"printed_results({law!r})"
    check_form(law, runs, ("heat", "laboratory"), example)
    if (accepted := runs.get("accepted")) is not None:
        if accepted.dtype != bool or accepted.ndim != 1:
            raise VariableError(f"accepted must be True or False for each run, like {example}.")
        runs = runs.isel({accepted.dims[0]: accepted.values})
    heats = Inputs(None, heat=runs["heat"]).number("heat", "cal/mol")
    laboratories = runs["laboratory"].values.tolist()
    agreed = consensus(heats, laboratories)
    return Heats(laboratories, heats, agreed.mean.m, agreed.standard_error.m)
