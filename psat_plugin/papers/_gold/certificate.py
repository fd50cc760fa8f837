"""One laboratory's curves against the limits of the certificate."""

from typing import Any

import numpy as np
import xarray as xr

from ..._api.docstrings import documented
from ..._backends.gold import CERTIFIED_HEAT, GAS_CONSTANT
from ..._core.arrays import Array
from ..._laboratory.measured import Inputs, check_series
from ..._laboratory.records import Record
from ..._plots.papers import Certificate, plot_check
from .._interlaboratory import scatter_limits
from .._statistics import numbered
from .laws import ENTROPY, Run, SecondLaw, free_energy, read_run, second_law_of, third_law_of

# The certificate's variances for one laboratory's curve, in calories.
_FIT_VARIANCE = 0.020
_INTERCEPT, _INTERCEPT_VARIANCE = -0.26, 0.063
_SECOND_LAW_VARIANCE = 0.59e6 + 0.24e6  # between laboratories, and of the consensus
_THIRD_LAW_CURVE_VARIANCE = 0.070e6
_THIRD_LAW_CONSENSUS_VARIANCE = 0.046e6
_THIRD_LAW_VARIANCE = 0.340e6 + _THIRD_LAW_CONSENSUS_VARIANCE  # The first is between laboratories.
_FEWEST_CHECKED = 5


class Verdict(Record):
    """One value against the certificate's 95 % limits. A heat is in cal/mol.

    Attributes
    ----------
    value : Quantity
        What the points give.
    certified, limit : Quantity
        The centre of the limits, and their distance from it.
    lower, upper : Quantity
        The limits themselves.
    passed : bool
        Whether `value` lies within them.
    standard_error : Quantity
        That of `value`, from the scatter of the points alone. The limits do not depend on it.
    """

    value: Any
    certified: Any
    limit: Any
    lower: Any
    upper: Any
    passed: bool
    standard_error: Any = None


class Scatter(Record):
    """The scatter of the points against that of the study. The quantities are in cal/(mol K).

    Attributes
    ----------
    value : Quantity
        S_fit, the standard deviation of the points about the second law's line.
    pooled : Quantity
        The pooled S_fit of laboratories 1 to 5, on which the certificate's limits rest.
    lower, upper : Quantity
        The 95 % limits that the chi-square distribution puts about `pooled`.
    passed : bool
        Whether `value` is no larger than `upper`. The paper kept the heats of curves below `lower`.
    degrees_of_freedom : int
        Those of `value`.
    """

    value: Any
    pooled: Any
    lower: Any
    upper: Any
    passed: bool
    degrees_of_freedom: int


class Check(Record):
    """The result of `check`.

    Attributes
    ----------
    passed : bool
        Whether both heats, the intercept and the scatter all passed.
    third_law, second_law : Verdict
        On the two heats, in cal/mol.
    intercept : Verdict
        On the second law's intercept, in cal/(mol K).
    points : xarray.Dataset
        The ``temperature`` in K on IPTS-68 and the ``pressure`` in atm that were checked.
    scatter : Scatter
        On the scatter of the points.
    """

    passed: bool
    third_law: Verdict
    second_law: Verdict
    intercept: Verdict
    points: xr.Dataset
    scatter: Scatter = None  # type: ignore[assignment]  # `check` always gives it.

    def plot(self, ax: Any = None) -> Any:
        """Draw the points between the third law's limits, as in the paper's figure 6.

        The wide band is for one laboratory, and the narrow one for the consensus itself.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        kelvin = self.points["temperature"].values
        span = np.linspace(kelvin.min() - 15, kelvin.max() + 15, 100)
        return plot_check(self.points, limits(span, self.third_law.limit.m), self.passed, ax)


def limits(kelvin: Array, laboratory: float) -> Certificate:
    """The curves of figure 6. `laboratory` is the limit of its third-law heat, in cal/mol."""

    def pressure(excess: Any) -> Array:
        return np.exp((free_energy(kelvin) - (CERTIFIED_HEAT + excess) / kelvin) / GAS_CONSTANT)

    signs, of_consensus = np.array([[1], [-1]]), 2 * _THIRD_LAW_CONSENSUS_VARIANCE**0.5
    return Certificate(
        kelvin, pressure(0), pressure(signs * of_consensus), pressure(signs * laboratory)
    )


@documented
def check(
    temperature: Any,
    pressure: Any,
    *,
    curve: Any = None,
    scale: str | None = None,
    units: Any = None,
) -> Check:
    """Hold one laboratory's measurements on gold against the certificate of SRM 745.

    Both heats and the intercept must lie within the certificate's 95 % limits. With V the variance
    that the certificate allows to one laboratory, those are:

        certified value ± 2 √V

    The points must also scatter about their line no more than those of the study did, since the
    limits assume so.

    Parameters
    ----------
    temperature, pressure : Quantity, DataArray or array_like
        At least five points for each curve, from 1200 to 2200 K.
    curve : array_like, optional
        For several curves, a label for each point that says which it belongs to. Their means are
        then checked, within narrower limits, and their scatter is pooled.
    {scale, units}

    Returns
    -------
    Check
        Whether the points passed, and each of the four tests.

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19.

    Examples
    --------
    >>> from psat_plugin.papers.gold import printed_run
    >>> run = printed_run(2, 1)
    >>> check(run.temperature, run.pressure).passed
    True
    """
    run = read_run(temperature, pressure, scale, units, _FEWEST_CHECKED, "The certificate's check")
    labels = None if curve is None else run.inputs.labels("curve", curve)
    curves = [run] if labels is None else _curves(run, labels)
    means, lines = [third_law_of(each) for each in curves], [second_law_of(each) for each in curves]

    third = _verdict(
        [(m.heat, m.standard_error, _THIRD_LAW_CURVE_VARIANCE) for m in means],
        CERTIFIED_HEAT,
        _THIRD_LAW_VARIANCE,
    )
    second = _verdict(
        [(s.heat, s.standard_error, _FIT_VARIANCE * s.f2.m**2) for s in lines],
        CERTIFIED_HEAT,  # The certificate centres the second law on the third-law heat too.
        _SECOND_LAW_VARIANCE,
    )
    intercept = _verdict(
        [(s.intercept, s.intercept_standard_error, _FIT_VARIANCE * s.f1.m**2) for s in lines],
        _INTERCEPT,
        _INTERCEPT_VARIANCE,
    )
    scatter = _scatter(lines, run.inputs)
    points = xr.Dataset(
        {
            "temperature": ("point", run.kelvin, {"units": "K", "reference_scale": "IPTS-68"}),
            "pressure": ("point", run.atmospheres, {"units": "atm"}),
        },
        coords=None if labels is None else {"curve": ("point", labels.astype(str))},
    )
    passed = third.passed and second.passed and intercept.passed and scatter.passed
    return Check(passed, third, second, intercept, points, scatter)


def _curves(run: Run, labels: Array) -> list[Run]:
    check_series(1, "The certificate's check", temperature=run.kelvin, curve=labels)
    numbers, names = numbered(labels, "Point", "curve")
    curves = [run.only(numbers == number) for number in range(len(names))]
    for name, each in zip(names, curves, strict=True):
        check_series(_FEWEST_CHECKED, f"The curve {name!r}", temperature=each.kelvin)
    return curves


def _verdict(curves: list[tuple[Any, Any, float]], centre: float, shared: float) -> Verdict:
    """Each of `curves` is a value, its standard error, and the variance allowed to one curve.

    More curves shrink that variance, but not the `shared` one of the laboratory and the consensus.
    """
    values, errors, variances = zip(*curves, strict=True)
    count = len(curves)
    value: Any = sum(values) / count
    error = sum(each**2 for each in errors) ** 0.5 / count
    limit = 2 * float(sum(variances) / count**2 + shared) ** 0.5
    certified, within = centre * value.units, limit * value.units
    passed = bool(abs(value - certified) <= within)
    return Verdict(value, certified, within, certified - within, certified + within, passed, error)


def _scatter(lines: list[SecondLaw], inputs: Inputs) -> Scatter:
    """The test of section 6.1. Variances are pooled, so that one wild curve is not played down."""
    freedom = np.array([line.degrees_of_freedom for line in lines])
    s_fit = np.sqrt(np.average([line.s_fit.m**2 for line in lines], weights=freedom))
    pooled = _FIT_VARIANCE**0.5
    numbers = (s_fit, pooled, *scatter_limits(pooled, freedom.sum()))
    value, centre, lower, upper = (inputs.quantity(x, ENTROPY) for x in numbers)
    return Scatter(value, centre, lower, upper, bool(value <= upper), int(freedom.sum()))
