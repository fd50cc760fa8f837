"""The statistics that several of the papers use."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from .._core.arrays import Array
from .._core.errors import ArgumentError


class Line(NamedTuple):
    intercept: float
    slope: float
    #: The standard deviation of one point about the line.
    scatter: float
    #: What turns `scatter` into the standard error of each coefficient. They depend on x alone.
    intercept_factor: float
    slope_factor: float


def straight_line(x: Array, y: Array, if_upright: str) -> Line:
    """By unweighted least squares. `if_upright` is the error for points that have all one x."""
    if np.ptp(x) == 0:
        raise ArgumentError(if_upright)
    line = stats.linregress(x, y)
    scatter = np.linalg.norm(y - line.intercept - line.slope * x) / np.sqrt(x.size - 2)
    of_slope = float(1 / np.linalg.norm(x - x.mean()))
    of_intercept = np.sqrt(1 / x.size + (x.mean() * of_slope) ** 2)
    return Line(line.intercept, line.slope, scatter, of_intercept, of_slope)


def scatter_limit(expected: float, freedom: Any, probability: float) -> Any:
    """What a standard deviation with `freedom` degrees of freedom stays below, by chi-square."""
    return expected * np.sqrt(stats.chi2.ppf(probability, freedom) / freedom)


def numbered(labels: Array, member: str, group: str) -> tuple[Array, Array]:
    """The number of each member's group, such as a run's laboratory, and each number's label."""
    numbers, names = pd.factorize(labels)
    if (numbers < 0).any():
        raise ArgumentError(
            f"{member} {np.argmin(numbers) + 1} has no {group}. Name it, or leave it out."
        )
    return numbers, names
