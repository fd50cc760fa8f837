"""What an input's values say before its unit is known: whether it has any, and their span."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .._core.arrays import Array
from .._core.constants import FILL_VALUES
from .._quantities.believable import Span, believable_units, span_of
from .._quantities.catalogue import QUANTITIES
from .description import describe

#: Positive fill values could be real pressures in Pa, and the first three in hPa too.
POSITIVE_FILLS = (999.0, 999.9, 999.99, 6999.0, 7999.0, 9999.0, 9999.9, 9999.99, 99999.0, 99999.9)
#: With TMY3's, and ICARTT's for a value beyond the limits of detection.
NEGATIVE_FILLS = (*FILL_VALUES, -9900.0, -7777.0, -8888.0)
#: From this size on, any number is a fill value.
HUGE = 1e20


def is_among(values: Array, codes: Collection[float]) -> Any:
    """Which `values` are one of the `codes`, to the precision of their own type."""
    low, high = (f.reduce(values, initial=np.nan) for f in (np.fmin, np.fmax))
    possible = np.array([*codes], values.dtype)
    return np.isin(values, possible[(low <= possible) & (possible <= high)])


def is_measured(value: float) -> bool:
    """A quick test that one value lies where no fill value does."""
    return max(NEGATIVE_FILLS) < value < min(POSITIVE_FILLS)


def without_fills(values: Array, declared: Collection[float] = ()) -> Array:
    """The `values` that are surely measurements, whatever their unit."""
    is_fill = is_among(values, (*POSITIVE_FILLS, *NEGATIVE_FILLS, *declared))
    return values[(np.abs(values) < HUGE) & ~is_fill]


def outline(parts: Iterable[Array]) -> Array:
    """A few of the values that tell what all do: two at each end, and one that is not whole."""
    kept = np.empty(0)
    for part in parts:
        values = np.unique(np.concatenate([kept, np.ravel(part)]))
        broken = values[values != values.round()]
        kept = np.unique(np.concatenate([values[:2], values[-2:], broken[:1]]))
    return kept


def span_for_advice(ends: Array, role: str | None) -> Span | None:
    """That of an `outline`. None if one odd value, such as a logger's -200, would decide a unit."""
    span = span_of(ends)
    if span is None or role is None or len(fitting := believable_units(role, span)) != 1:
        return span
    others = (span._replace(low=ends[1]), span._replace(high=ends[-2])) if ends[1:].size else ()
    is_decided = any(not set(believable_units(role, each)) <= set(fitting) for each in others)
    return None if is_decided else span


def role_of(
    key: Hashable, name: Hashable, attrs: Mapping[Any, Any], named: Mapping[str, Any]
) -> Any:
    """What the user `named` it as, or else what its own words say."""
    given = (role for role, each in named.items() if isinstance(each, str) and each == key)
    role = next(given, None) or describe(name, attrs, None).role
    return role if role in QUANTITIES else None
