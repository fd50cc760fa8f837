"""What an input's values say before its unit is known: whether it has any, and their span."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import Array, is_lazy
from .._core.constants import FILL_VALUES, HUGE

#: Positive fill values could be real pressures in Pa, and the first three in hPa too.
POSITIVE_FILLS = (999.0, 999.9, 999.99, 6999.0, 7999.0, 9999.0, 9999.9, 9999.99, 99999.0, 99999.9)
#: With TMY3's, and ICARTT's for a value beyond the limits of detection.
NEGATIVE_FILLS = (*FILL_VALUES, -9900.0, -7777.0, -8888.0)


class Span(NamedTuple):
    """The least and the greatest of some values, and whether all of them are whole numbers."""

    low: float
    high: float
    is_whole: bool
    #: The least but one, and the greatest but one.
    next_low: float
    next_high: float


def is_among(values: Array, codes: Collection[float]) -> Any:
    """Which `values` are one of the `codes`, to the precision of their own type."""
    low, high = (f.reduce(values, initial=np.nan) for f in (np.fmin, np.fmax))
    possible = np.array([*codes], values.dtype)
    possible = possible[(low <= possible) & (possible <= high)]
    return np.isin(values, possible) if possible.size else np.zeros(values.shape, bool)


def is_measured(value: float) -> bool:
    """A quick test that one value lies where no fill value does."""
    return max(NEGATIVE_FILLS) < value < min(POSITIVE_FILLS)


def _are_measured(values: Array, declared: Collection[float] = ()) -> Any:
    is_fill = is_among(values, (*POSITIVE_FILLS, *NEGATIVE_FILLS, *declared))
    return (np.abs(values) < HUGE) & ~is_fill


def without_fills(values: Array, declared: Collection[float] = ()) -> Array:
    """The `values` that are surely measurements, whatever their unit."""
    return values[_are_measured(values, declared)]


def with_gaps(values: Array) -> Array:
    """The same in their places, with NaN for the others."""
    values = values if values.dtype.kind == "f" else values.astype(float)
    return np.where(_are_measured(values), values, np.nan)


def outline(parts: Iterable[Array]) -> Array:
    """A few of the values that tell what all do: two at each end, and one that is not whole."""
    kept = np.empty(0)
    for part in parts:
        values = np.unique(np.concatenate([kept, np.ravel(part)]))
        broken = values[values != values.round()]
        kept = np.unique(np.concatenate([values[:2], values[-2:], broken[:1]]))
    return kept


def span_of(values: Any) -> Span | None:
    """That of values in memory, or of their `outline`, without gaps and fill values."""
    if values is None or is_lazy(values):
        return None
    numbers = np.ma.filled(np.ma.asarray(values, np.float64), np.nan).ravel()
    fills = np.array(FILL_VALUES)
    real = numbers[(np.abs(numbers) < HUGE) & ~np.isin(numbers, [*fills, *fills.astype("f4")])]
    if not real.size:
        return None
    low, high = float(real.min()), float(real.max())
    inner = real[real > low].min(initial=high), real[real < high].max(initial=low)
    return Span(low, high, bool((real == real.round()).all()), *map(float, inner))
