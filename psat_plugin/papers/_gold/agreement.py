"""Whether runs and laboratories agree: the two tests of section 6.2, which suit any study."""

from typing import Any

import numpy as np
import xarray as xr
from scipy import stats

from ..._core.arrays import Array
from ..._core.errors import ArgumentError, RangeError, listed
from ..._laboratory.measured import Inputs, check_positive, check_series
from ..._laboratory.records import Record
from .._interlaboratory import Consensus, Study, consensus


def _accepted(names: Array, rejected: Any) -> Array:
    """For each of the laboratories, whether it is not among those `rejected`."""
    rejected = list(rejected) if isinstance(rejected, set) else rejected
    left_out = np.ravel(np.asarray([] if rejected is None else rejected, dtype=object))
    if any(isinstance(name, bool) for name in left_out):
        raise ArgumentError("rejected takes the labels of laboratories, and not True or False.")
    if strangers := [name for name in left_out if name not in set(names)]:
        raise ArgumentError(
            f"rejected names {listed(strangers)}, but the laboratories are {listed(names)}."
        )
    return np.array([name not in set(left_out) for name in names])


def _table(study: Study, accepted: Array, **columns: tuple[Array, Any]) -> xr.Dataset:
    """Columns of one value for each laboratory, each with its unit or None."""
    variables = {
        name: ("laboratory", x, {} if unit is None else {"units": format(unit, "D")})
        for name, (x, unit) in {"runs": (study.runs, None), **columns}.items()
    }
    labels = {"laboratory": study.names.tolist(), "accepted": ("laboratory", accepted)}
    return xr.Dataset(variables, labels)


def _check_confidence(confidence: float) -> None:
    if not isinstance(confidence, float | np.floating) or not 0 < confidence < 1:
        raise RangeError(f"confidence is {confidence!r}. Give a probability, such as 0.95.")


class WithinLaboratories(Record):
    """The result of `within_laboratories`.

    Attributes
    ----------
    f : float
        The ratio of variances, pooled over the accepted laboratories.
    limit : float
        The largest such ratio that the scatter of the points explains.
    passed : bool
        Whether `f` is no larger than `limit`.
    laboratories : xarray.Dataset
        For each ``laboratory`` with two runs or more: the number of ``runs``, their ``variance``,
        the ``expected`` variance, the ratio ``f``, its ``limit``, the ``probability`` of so large
        a ratio by chance, and whether it ``passed``.
    """

    f: float
    limit: float
    passed: bool
    laboratories: xr.Dataset


def within_laboratories(
    values: Any,
    laboratories: Any,
    standard_error: Any,
    degrees_of_freedom: float,
    *,
    rejected: Any = None,
    confidence: float = 0.95,
    units: Any = None,
) -> WithinLaboratories:
    """Test whether each laboratory's runs differ by more than the scatter of points explains.

    The variance s² among a laboratory's n runs is held against the mean of their squared standard
    errors u, by the F test with n − 1 and `degrees_of_freedom`:

        F = s²/(Σ u²/n)

    The test is exact where a laboratory's runs have equal standard errors, and approximate where
    they do not.

    Parameters
    ----------
    values : Quantity, DataArray or array_like
        One result for each run.
    laboratories : array_like
        For each run, a label of the laboratory that made it.
    standard_error : Quantity, DataArray or array_like
        What the study's pooled S_fit, from `screen`, gives for each run or for all: that times f₁
        for an intercept, times f₂ for a second-law heat, and times f₃ for a third-law heat.
    degrees_of_freedom : float
        Those of the pooled S_fit, which are the sum over the runs that were pooled.
    rejected : list, optional
        The labels of laboratories that are tested, but left out of the pooled ratio.
    confidence : float
        That of the limits. The paper gives none for this test, and 95 % for its others.
    units : str or mapping, optional
        The unit of bare values and standard errors. Without it they are taken as dimensionless.

    Returns
    -------
    WithinLaboratories
        The test of each laboratory, and of the accepted ones together.

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19, section 6.2, step 1.

    Examples
    --------
    >>> result = within_laboratories([1, 3, 0, 10], ["a", "a", "b", "b"], 1, 20)
    >>> result.laboratories.f.values, result.laboratories.passed.values
    (array([ 2., 50.]), array([ True, False]))
    """
    _check_confidence(confidence)
    inputs = Inputs(units, values=values, standard_error=standard_error)
    study = Study(inputs, laboratories, "The F test")
    accepted = _accepted(study.names, rejected)
    errors = inputs.difference("standard_error", format(study.spread, "D"))
    errors = errors if errors.ndim else np.full(study.values.shape, errors)
    check_series(2, "The F test", values=study.values, standard_error=errors)
    check_positive("standard_error", errors)
    nu = inputs.unitless("degrees_of_freedom", degrees_of_freedom)
    if nu.ndim or not 0 < nu < np.inf:
        raise ArgumentError(
            "degrees_of_freedom must be one positive number, the sum over the pooled runs."
        )

    freedom = study.runs - 1
    if not (weights := freedom * accepted).any():
        raise ArgumentError("The F test needs an accepted laboratory with at least two runs.")
    variance = np.bincount(study.laboratory, study.squares) / np.maximum(freedom, 1)
    expected = np.bincount(study.laboratory, errors**2) / study.runs
    f, limit = variance / expected, stats.f.ppf(confidence, freedom, nu)
    table = _table(
        study,
        accepted,
        variance=(variance, study.spread**2),
        expected=(expected, study.spread**2),
        f=(f, None),
        limit=(limit, None),
        probability=(stats.f.sf(f, freedom, nu), None),
        passed=(f <= limit, None),
    )
    pooled = float(np.average(f, weights=weights))
    most = float(stats.f.ppf(confidence, weights.sum(), nu))
    return WithinLaboratories(pooled, most, pooled <= most, table.isel(laboratory=freedom > 0))


class BetweenLaboratories(Record):
    """The result of `between_laboratories`.

    Attributes
    ----------
    consensus : Consensus
        That of the accepted laboratories.
    limit : float
        The largest magnitude of t that the differences between runs explain.
    degrees_of_freedom : int
        Those of the variance within laboratories, and so of t.
    laboratories : xarray.Dataset
        For each ``laboratory``: the number of ``runs``, their ``average``, its ``deviation`` from
        the consensus, Student's ``t``, the ``probability`` of so large a deviation either way by
        chance, and whether it ``passed``.
    """

    consensus: Consensus
    limit: float
    degrees_of_freedom: int
    laboratories: xr.Dataset


def between_laboratories(
    values: Any,
    laboratories: Any,
    *,
    rejected: Any = None,
    confidence: float = 0.95,
    units: Any = None,
) -> BetweenLaboratories:
    """Test whether each laboratory lies further from the consensus than its runs explain.

    The mean of a laboratory's n runs is held against the `consensus`, by Student's test with the
    pooled variance within laboratories:

        t = (mean − consensus)/√(within/n)

    As in the paper, this allows nothing for the variance between laboratories or for the error of
    the consensus. So a laboratory that fails has a bias, but need not be an outlier among them.

    Parameters
    ----------
    values : Quantity, DataArray or array_like
        One result for each run.
    laboratories : array_like
        For each run, a label of the laboratory that made it.
    rejected : list, optional
        The labels of laboratories that are tested, but left out of the consensus.
    confidence : float
        That of the limit. The paper gives none for this test, and 95 % for its others.
    units : str, optional
        The unit of bare values. Without it they are taken as dimensionless.

    Returns
    -------
    BetweenLaboratories
        The consensus, and the test of each laboratory.

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19, section 6.2, step 2.

    Examples
    --------
    >>> result = between_laboratories([1, 3, 3, 5, 10, 12], list("aabbcc"), rejected=["c"])
    >>> result.laboratories.t.values, result.laboratories.passed.values
    (array([-1.,  1.,  8.]), array([ True,  True, False]))
    """
    _check_confidence(confidence)
    study = Study(Inputs(units, values=values), laboratories, "Student's test")
    accepted = _accepted(study.names, rejected)
    if accepted.sum() < 2:
        raise ArgumentError("Student's test needs at least two accepted laboratories.")
    kept = accepted[study.laboratory]
    agreed = consensus(study.given[kept], study.laboratory[kept])
    if not agreed.within.magnitude:
        raise ArgumentError(
            "The runs of each accepted laboratory are identical, so Student's test has no scatter "
            "to judge by. Give the values with more digits."
        )
    deviation = study.means - agreed.mean.magnitude
    t = deviation / np.sqrt(agreed.within.magnitude / study.runs)
    freedom = int(kept.sum() - accepted.sum())
    limit = float(stats.t.ppf((1 + confidence) / 2, freedom))
    table = _table(
        study,
        accepted,
        average=(study.means, study.given.units),
        deviation=(deviation, study.spread),
        t=(t, None),
        probability=(2 * stats.t.sf(np.abs(t), freedom), None),
        passed=(np.abs(t) <= limit, None),
    )
    return BetweenLaboratories(agreed, limit, freedom, table)
