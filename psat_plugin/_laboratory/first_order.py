"""The GUM's law of propagation: correlations, the combined uncertainty, and its expansion."""

import itertools
import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .._core.errors import ArgumentError, RangeError, listed
from .sensitivities import elementwise
from .sources import Source


def correlation_matrix(correlation: Any, names: list[str]) -> Array:
    """The coefficients between the sources, in the order of `names`."""
    matrix = np.where(np.eye(len(names)), 1.0, np.nan)
    correlation = {} if correlation is None else correlation

    def is_pair(key: object) -> bool:
        return isinstance(key, tuple | frozenset) and len(key) == len(set(key) & set(names)) == 2

    if not isinstance(correlation, Mapping) or not all(map(is_pair, correlation)):
        raise ArgumentError(
            "correlation must give coefficients by pairs of two different sources, as in "
            f'{{("temperature", "dewpoint"): 0.8}}. The sources are {", ".join(map(repr, names))}.'
        )
    for pair, coefficient in correlation.items():
        if not isinstance(coefficient, numbers.Real) or not abs(float(coefficient)) <= 1:
            raise RangeError(
                f"The correlation of {listed(pair)} is {coefficient!r}, but it must be one number "
                "from -1 to 1."
            )
        i, j = map(names.index, pair)
        if not np.isnan(matrix[i, j]) and matrix[i, j] != coefficient:
            raise ArgumentError(f"The correlation of {listed(pair)} is given twice. Keep one.")
        matrix[i, j] = matrix[j, i] = coefficient
    matrix = np.nan_to_num(matrix)
    if (np.linalg.eigvalsh(matrix) < -1e-12).any():
        raise RangeError(
            "The correlations contradict each other: no errors can have them all. A pair that is "
            "not given counts as 0, so give each pair that is correlated."
        )
    return matrix


def refuse_correlated_dof(sources: Sequence[Source], matrix: Array) -> None:
    for source, row in zip(sources, matrix, strict=True):
        if source.dof < math.inf and np.count_nonzero(row) > 1:
            raise ArgumentError(
                f"{source.name!r} is correlated and has {source.dof:g} degrees of freedom, but "
                "these give a coverage interval only for independent sources. Make what the "
                "sources share a component of its own, without dof, and correlate that."
            )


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
