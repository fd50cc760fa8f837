"""The bare array that the lower layers work on, and linear changes of its unit."""

import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]
Equation = Callable[[Array], Array]
Interval = tuple[float, float]


class Linear(NamedTuple):
    """The map ``x * factor + offset``, always in double precision."""

    factor: float = 1.0
    offset: float = 0.0

    def __call__(self, values: Array) -> Array:
        """Map `values` into a new float64 array."""
        result: Array = np.multiply(values, self.factor, dtype=np.float64)
        if self.offset:
            result += self.offset
        return result

    def of(self, x: Any) -> Any:
        """Map a number in a formula, without a step that changes nothing."""
        x = x if self.factor == 1 else x * self.factor
        return x + self.offset if self.offset else x

    def inverse(self) -> "Linear":
        return Linear(1.0 / self.factor, -self.offset / self.factor)


IDENTITY = Linear()


def is_lazy(values: object) -> bool:
    """Whether this is a dask array. It does not import dask."""
    dask_array = sys.modules.get("dask.array")
    return isinstance(values, getattr(dask_array, "Array", ()))


def piecewise(x: Array, *pieces: tuple[Interval, Equation]) -> Array:
    """Each equation of the values in its closed interval, and NaN for those in none."""
    flat = x.ravel()
    least, most = (flat.min(), flat.max()) if flat.size else (np.nan, np.nan)
    result = np.full(flat.shape, np.nan)
    for (low, high), equation in pieces:
        if low <= least and most <= high:  # Mostly one piece has them all.
            result[:] = equation(flat)
        elif not (most < low or high < least) and (here := (flat >= low) & (flat <= high)).any():
            result[here] = equation(flat[here])
    return result.reshape(x.shape)


def polynomial(x: Array, coefficients: Sequence[float]) -> Array:
    """Horner's rule, with the constant term first."""
    result = np.full(np.shape(x), coefficients[-1], dtype=np.float64)
    for coefficient in reversed(coefficients[:-1]):
        result *= x
        result += coefficient
    return result


def power_series(x: Array, *terms: tuple[float, float]) -> Array:
    """The sum of factor · x^power."""
    return np.sum([factor * x**power for factor, power in terms], axis=0)
