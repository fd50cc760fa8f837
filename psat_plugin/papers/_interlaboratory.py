"""The statistics of Paule and Mandel (1970), which suit any study by several laboratories."""

from typing import Any

import numpy as np
import xarray as xr

from .._containers.numbers import as_differences
from .._core.arrays import Array
from .._core.errors import ArgumentError, RangeError
from .._laboratory.measured import Inputs, check_positive, check_series
from .._laboratory.records import Record
from ._statistics import numbered, scatter_limit


class Consensus(Record):
    """The result of `consensus`.

    Attributes
    ----------
    mean, standard_error : Quantity
        The weighted mean and its standard error, in the unit of the values.
    within : Quantity
        The variance among the runs of one laboratory, in the square of that unit.
    between : Quantity
        The variance among laboratories, likewise.
    """

    mean: Any
    standard_error: Any
    within: Any
    between: Any


class Study:
    """The ``values`` among `inputs`, one for each run, and the laboratories that made the runs."""

    def __init__(self, inputs: Inputs, laboratories: Any, purpose: str) -> None:
        #: A Quantity, and its bare numbers.
        self.given = inputs.own("values", default="")
        self.values = np.asarray(self.given.magnitude)
        #: The unit of a difference between values, which is not theirs for °C.
        self.spread = (self.given - self.given).units
        labels = inputs.labels("laboratories", laboratories)
        check_series(2, purpose, values=self.values, laboratories=labels)
        #: For each run, the number of its laboratory. `names`, `runs` and `means` go by that.
        self.laboratory, self.names = numbered(labels, "Run", "laboratory")
        self.runs = np.bincount(self.laboratory)
        self.means = np.bincount(self.laboratory, self.values) / self.runs

    @property
    def squares(self) -> Array:
        """For each run, the square of its distance from its laboratory's mean."""
        return (self.values - self.means[self.laboratory]) ** 2


def consensus(values: Any, laboratories: Any, *, units: Any = None) -> Consensus:
    """The weighted mean of the results of several laboratories.

    A one-way analysis of variance splits the scatter into a variance within laboratories and one
    between them. The mean of a laboratory that made n runs then has the weight:

        w = 1/(between + within/n)

    Parameters
    ----------
    values : Quantity, DataArray or array_like
        One result for each run.
    laboratories : array_like
        For each run, a label of the laboratory that made it. There must be at least two
        laboratories, and one of them must have two runs.
    units : str, optional
        The unit of bare values. Without it they are taken as dimensionless.

    Returns
    -------
    Consensus
        The mean and its standard error in the values' unit, and the two variances.

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19. This is the method of
    that paper, and not the iterative one that its authors published later.

    Examples
    --------
    >>> consensus([1, 3, 5, 7], ["a", "a", "b", "b"])
    Consensus
      mean: 4
      standard_error: 2
      within: 2
      between: 7
    """
    inputs = Inputs(units, values=values)
    study = Study(inputs, laboratories, "A consensus")
    x, runs, means = study.values, study.runs, study.means
    if runs.size < 2:
        raise ArgumentError("A consensus needs at least two laboratories, but all runs are of one.")
    if runs.size == x.size:
        raise ArgumentError(
            "Each laboratory has one run only, so the variance within a laboratory is unknown. "
            "At least one needs two runs."
        )

    within = np.sum(study.squares) / (x.size - runs.size)
    mean_square = np.sum(runs * (means - x.mean()) ** 2) / (runs.size - 1)
    typical_runs = (x.size - np.sum(runs**2) / x.size) / (runs.size - 1)
    between = max(0.0, (mean_square - within) / typical_runs)
    mean, variance = x.mean(), 0.0
    if within or between:
        weights = 1 / (between + within / runs)
        mean, variance = np.average(means, weights=weights), 1 / weights.sum()
    return Consensus(
        inputs.quantity(mean, study.given.units),
        inputs.quantity(np.sqrt(variance), study.spread),
        inputs.quantity(within, study.spread**2),
        inputs.quantity(between, study.spread**2),
    )


class Screening(Record):
    """The result of `screen`.

    Attributes
    ----------
    pooled : Quantity
        The pooled standard deviation, in the unit of the runs' own.
    runs : xarray.Dataset
        For each run: ``s_fit``, its ``degrees_of_freedom``, its 95 % limits ``lower`` and
        ``upper``, and whether it ``passed``.
    """

    pooled: Any
    runs: xr.Dataset


def scatter_limits(pooled: float, freedom: Any) -> tuple[Any, Any]:
    """Between these lie 95 % of the standard deviations that have `freedom` degrees of freedom."""
    return scatter_limit(pooled, freedom, 0.025), scatter_limit(pooled, freedom, 0.975)


def screen(s_fit: Any, degrees_of_freedom: Any, *, units: Any = None) -> Screening:
    """Pool the standard deviations of several runs, and test each against that by chi-square.

    An outlier distorts the paper's pooling less than it would pooled variances. With ν degrees of
    freedom for a run's standard deviation s:

        pooled = Σ α s/Σ β,  α = 2ν + 1/(2 + 3ν),  β = 2ν − ½ + 2/(3 + 5ν)

    Parameters
    ----------
    s_fit : Quantity, DataArray or array_like
        The standard deviation of each run, such as `third_law` and `second_law` give.
    degrees_of_freedom : array_like
        Those of each standard deviation.
    units : str, optional
        The unit of a bare `s_fit`. Without it that is taken as dimensionless.

    Returns
    -------
    Screening
        The pooled value in the unit of `s_fit`, and each run's 95 % limits.

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19.

    Examples
    --------
    >>> screen([0.19, 0.14, 0.02], [9, 8, 3]).runs.passed.values
    array([ True,  True, False])
    """
    inputs = Inputs(units, s_fit=as_differences(s_fit))
    given = inputs.own("s_fit", default="")
    s = np.asarray(given.magnitude)
    nu = inputs.unitless("degrees_of_freedom", degrees_of_freedom)
    check_series(2, "Screening", s_fit=s, degrees_of_freedom=nu)
    check_positive("degrees_of_freedom", nu)
    if (s < 0).any():
        raise RangeError("An s_fit is negative, which no standard deviation is. Correct it.")
    alpha, beta = 2 * nu + 1 / (2 + 3 * nu), 2 * nu - 0.5 + 2 / (3 + 5 * nu)
    pooled = float(np.sum(alpha * s) / np.sum(beta))
    lower, upper = scatter_limits(pooled, nu)
    spread = (given - given).units  # For °C, that is a difference.
    attrs = {"units": format(spread, "D")}
    runs = xr.Dataset(
        {
            "s_fit": ("run", s, attrs),
            "lower": ("run", lower, attrs),
            "upper": ("run", upper, attrs),
            "degrees_of_freedom": ("run", nu),
            "passed": ("run", (s >= lower) & (s <= upper)),
        }
    )
    return Screening(inputs.quantity(pooled, spread), runs)
