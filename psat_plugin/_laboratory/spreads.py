"""Reading a standard uncertainty: a difference in any unit of its input, or a share of it."""

from typing import Any

import numpy as np

from .._calls.options import unit_of
from .._containers.labels import check_metadata
from .._containers.operand import Operand
from .._core.arrays import is_lazy
from .._core.errors import RangeError, UnitError
from .._core.remedies import Remedy
from .._units.reading import Dimension, Unit

SHARES = {"%": 1e-2, "percent": 1e-2, "ppm": 1e-6}
WRITE_A_UNIT = 'Write one after the number, as in "0.05 K" or "2 Pa".'


def share_of(spelling: object) -> float | None:
    """The fraction that a unit such as "ppm" stands for. None for any other unit."""
    return SHARES.get(str(spelling).strip().casefold())


def checked_spread(spread: Operand) -> Any:
    """Its numbers as float64. A negative one is refused, or becomes NaN if it is lazy."""
    numbers = as_float64(spread.values)
    if is_lazy(numbers):
        return np.where(numbers < 0, np.nan, numbers)
    if (wrong := numbers[(numbers < 0) | np.isinf(numbers)]).size:
        raise RangeError(
            f"The {spread.label} is {wrong[0]:g}, but an uncertainty is finite and never "
            "negative. Correct it."
        )
    return numbers


def as_float64(values: Any) -> Any:
    """An array, with NaN where `values` is masked. dask stays lazy."""
    if is_lazy(values):
        import dask.array

        return dask.array.ma.filled(values.astype(np.float64), np.nan)
    return np.asarray(np.ma.filled(np.ma.asarray(values, np.float64), np.nan))


def spread_factor(spread: Operand, declared: Any, unit: Unit, values: Any, remedy: Remedy) -> Any:
    """What turns the numbers of `spread` into `unit`, in which its input has `values`.

    `declared` is its unit if it carries none, and `remedy` tells how the call can give it one.
    """
    dimension, spelling = unit.dimension, declared if spread.unit is None else spread.unit
    if spelling is None:
        missing = f"The {spread.label} has no unit, and a unit is never guessed."
        raise UnitError(missing, remedy.or_else(WRITE_A_UNIT))
    share = share_of(spelling)
    is_own_unit = dimension.si == "dimensionless" and share == unit.to_si.factor
    if share is None or dimension is Dimension.FRACTION or is_own_unit:
        is_temperature = dimension is Dimension.TEMPERATURE
        own = unit_of(spread, declared, True, Dimension.DIFFERENCE if is_temperature else dimension)
        check_metadata(spread, own)
        return own.to_si.factor / unit.to_si.factor
    if dimension.si in ("dimensionless", "kelvin") or unit.to_si.offset:
        raise UnitError(
            f"The {spread.label} is in {str(spelling)!r}, and it is unclear of what. Give it in "
            f"the input's own unit, {unit.cf!r}."
        )
    return share * abs(values)
