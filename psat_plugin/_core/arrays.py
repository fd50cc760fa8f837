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
