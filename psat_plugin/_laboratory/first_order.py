"""The GUM's law of propagation, and the expanded uncertainty that goes with it."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .sensitivities import elementwise
from .sources import Source


def combined(sources: Sequence[Source], matrix: Array) -> xr.DataArray:
    terms = [source.counted(source.signed) for source in sources]
    variance: Any = sum(term**2 for term in terms)
    for i, j in itertools.combinations(range(len(terms)), 2):
        if matrix[i, j]:
            variance = variance + 2 * matrix[i, j] * terms[i] * terms[j]
    # Errors that cancel entirely may leave a variance that rounding made negative.
    return variance.clip(min=0) ** 0.5


def degrees_of_freedom(sources: Sequence[Source], total: xr.DataArray) -> xr.DataArray:
    """By Welch and Satterthwaite. They are infinite where nothing is uncertain."""
    inverse, size = 0 * total, total.where(total != 0, 1.0)
    for source in sources:
        if source.dof < math.inf:
            inverse = inverse + (source.counted(source.signed) / size) ** 4 / source.dof
    return (1 / inverse.where(inverse != 0)).where(inverse != 0, math.inf)


def coverage_factor(dof: xr.DataArray, coverage: float) -> xr.DataArray:
    """From Student's t, for degrees of freedom that are not rounded."""
    from scipy.special import ndtri, stdtrit

    def factor(_: object, dof: Array) -> Array:
        below = (1 + coverage) / 2
        return np.where(np.isinf(dof), ndtri(below), stdtrit(dof, below))

    return elementwise(factor, [dof])
