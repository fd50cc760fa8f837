"""The heat of sublimation of gold from its vapour pressure, after Paule and Mandel (1970).

With Δf the free energy function of the gas less that of the condensed phase, each point gives

    y = Δf − R ln(p/atm) = ΔH₂₉₈/T

The third law averages T y. The second law fits y = A + B/T. Results are in the paper's calories.
"""

import xarray as xr

from .._core.errors import ArgumentError
from ._gold.certificate import Check, Scatter, Verdict, check
from ._gold.laws import SecondLaw, ThirdLaw, second_law, third_law
from ._interlaboratory import Consensus, Screening, consensus, screen
from ._printed import printed

__all__ = [
    "Check",
    "Consensus",
    "Scatter",
    "Screening",
    "SecondLaw",
    "ThirdLaw",
    "Verdict",
    "check",
    "consensus",
    "printed_run",
    "screen",
    "second_law",
    "third_law",
]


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
    scale = {"units": "K", "reference_scale": "IPTS-68"}
    return xr.Dataset(
        {
            "temperature": ("point", points["T68_K"].to_numpy(copy=True), scale),
            "pressure": ("point", points["p_atm"].to_numpy(copy=True), {"units": "atm"}),
        }
    )
