"""A table's columns as a search sees them, whether they are a file's or a DataFrame's."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .._core.constants import FILL_VALUES
from .candidates import PLAIN_NAME
from .choice import Search
from .meaning import Fitness

#: Positive fill values could be real pressures in Pa, and the first three in hPa too.
POSITIVE_FILLS = (999.0, 999.9, 999.99, 6999.0, 7999.0, 9999.0, 9999.9, 9999.99, 99999.0, 99999.9)
#: With TMY3's, and ICARTT's for a value beyond the limits of detection.
NEGATIVE_FILLS = (*FILL_VALUES, -9900.0, -7777.0, -8888.0)
#: From this size on, any number is a fill value.
HUGE = 1e20


class ColumnHead(NamedTuple):
    """A column without its values."""

    #: Without its unit.
    name: str
    unit: Any
    is_numeric: bool
    description: str = ""


def as_dataset(heads: Mapping[str, ColumnHead], empty: Collection[Hashable] = ()) -> xr.Dataset:
    """The columns by their keys, to be searched. The `empty` ones count as holding no numbers."""

    def variable(key: str, head: ColumnHead) -> xr.Variable:
        attrs = {} if head.unit is None else {"units": head.unit}
        attrs |= {"long_name": head.description} if head.description else {}
        values = np.empty(0, float if head.is_numeric and key not in empty else object)
        # Without fastpath, xarray imports all of dask to see whether this is one of its arrays.
        return xr.Variable(" row", values, attrs, {PLAIN_NAME: head.name or key}, fastpath=True)

    return xr.Dataset({key: variable(key, head) for key, head in heads.items()})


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


def passing_over_empty(
    search: Callable[[Sequence[Hashable]], Sequence[Search]],
    empty_among: Callable[[list[Hashable]], list[Hashable]],
) -> tuple[Sequence[Search], list[Hashable]]:
    """The searches, kept from columns without any value if they can do without, and those columns.

    Some providers write every column of their format, and fill what a site lacks with -9999.
    `search` is given the columns to pass over.
    """
    passed: list[Hashable] = []
    searches = search(passed)
    while empty := [key for key in empty_among(favourites(searches)) if key not in passed]:
        others = search([*passed, *empty])
        if _lacking(others) > _lacking(searches):
            break
        searches, passed = others, [*passed, *empty]
    for each in searches:
        each.verdicts.update(dict.fromkeys(passed, "has no value in any row"))
    return searches, passed


def favourites(searches: Sequence[Search]) -> list[Hashable]:
    """The columns that were found, or that a choice is between. Never those that were named."""
    names: list[Hashable] = []
    for search in searches:
        names += [c.name for role, c in search.taken.items() if role not in search.named]
        names += [rival.name for question in search.questions for rival in question.rivals]
    return [name for name in dict.fromkeys(names) if name in searches[0].dataset]


def _lacking(searches: Sequence[Search]) -> int:
    """How many inputs have no candidate, or only a doubtful one."""
    return sum(
        sum(not question.is_choice for question in search.questions)
        + sum(each.meaning.fitness >= Fitness.DOUBTFUL for each in search.taken.values())
        for search in searches
    )
