"""Linear least squares whose terms are nearly alike, as powers of one temperature are."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import Array
from .._core.errors import ArgumentError

#: Past this condition number, float64 leaves the coefficients fewer than three sound digits.
_WORST_CONDITION = 1e13


class Solution(NamedTuple):
    coefficients: Array
    #: A matrix R for which R Rᵀ is their covariance. With g the terms at some point, the length of
    #: g R is the uncertainty there. g (R Rᵀ) gᵀ would be its square, but loses twice the digits.
    root: Array


def solve(terms: Array, values: Array, spreads: Array | None = None) -> Solution:
    """Fit `values` by the columns of `terms`. `spreads` are their uncertainties, by default 1."""
    if spreads is not None:
        terms, values = terms / spreads[:, None], values / spreads
    lengths = np.linalg.norm(terms, axis=0)
    left, singular, right = np.linalg.svd(terms / lengths, full_matrices=False)
    if singular[-1] * _WORST_CONDITION < singular[0]:
        raise ArgumentError(
            f"The points cannot tell {lengths.size} coefficients apart: their temperatures are "
            "too few, or too close together. Measure over a wider range, or fit fewer terms."
        )
    root = right.T / singular / lengths[:, None]
    return Solution(root @ (left.T @ values), root)
