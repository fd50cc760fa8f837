"""A table's columns as a search sees them, whether they are a file's or a DataFrame's."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._containers.xarray_internals import new_variable
from .candidates import IS_EMPTY, PLAIN_NAME
from .choice import Search
from .meaning import Fitness


class ColumnHead(NamedTuple):
    """A column without its values."""

    #: Without its unit.
    name: str
    unit: Any
    is_numeric: bool
    description: str = ""


def as_dataset(heads: Mapping[str, ColumnHead], empty: Collection[Hashable] = ()) -> xr.Dataset:
    """The columns by their keys, to be searched. The `empty` ones are passed over."""
    variables = {}
    for key, head in heads.items():
        attrs = {} if head.unit is None else {"units": head.unit}
        attrs |= {"long_name": head.description} if head.description else {}
        values = np.empty(0, float if head.is_numeric and key not in empty else object)
        encoding = {PLAIN_NAME: head.name or key, IS_EMPTY: key in empty}
        variables[key] = new_variable(" row", values, attrs, encoding)
    return xr.Dataset(variables)


def passing_over_empty(
    search: Callable[[Sequence[Hashable]], Sequence[Search]],
    empty_among: Callable[[list[Hashable]], list[Hashable]],
) -> tuple[Sequence[Search], list[Hashable]]:
    """The searches, kept from columns without any value if they can do without, and those columns.

    Some providers write every column of their format, and fill what a site lacks with -9999.
    `search` is given the columns to pass over.
    """
    searches = search([])
    columns = [searches[0].candidates[key] for key in searches[0].dataset.variables]
    named = {c.name for each in searches for role, c in each.taken.items() if role in each.named}
    columns = [c for c in columns if c.role and c.fitness < Fitness.NO_VALUE]
    known = [c.name for c in columns if c.name not in named]
    favourites = {c.name for each in searches for c in each.taken.values()}
    favourites |= {c.name for each in searches for asked in each.questions for c in asked.rivals}
    if not empty_among([key for key in known if key in favourites]):
        return searches, []
    others = search(empty := empty_among(known))
    return (searches, []) if _lacking(others) > _lacking(searches) else (others, empty)


def _lacking(searches: Sequence[Search]) -> int:
    """How many inputs have no candidate, or only a doubtful one."""
    return sum(
        sum(not question.is_choice for question in search.questions)
        + sum(each.fitness >= Fitness.DOUBTFUL for each in search.taken.values())
        for search in searches
    )
