"""A table's columns as a search sees them, whether they are a file's or a DataFrame's."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._containers.xarray_internals import new_variable
from .candidates import PLAIN_NAME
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
    """The columns by their keys, to be searched. The `empty` ones count as holding no numbers."""

    def variable(key: str, head: ColumnHead) -> xr.Variable:
        attrs = {} if head.unit is None else {"units": head.unit}
        attrs |= {"long_name": head.description} if head.description else {}
        values = np.empty(0, float if head.is_numeric and key not in empty else object)
        return new_variable(" row", values, attrs, {PLAIN_NAME: head.name or key})

    return xr.Dataset({key: variable(key, head) for key, head in heads.items()})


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
    while empty := [key for key in empty_among(_favourites(searches)) if key not in passed]:
        # Those of the same roles go at once, or each would take a search of its own.
        known = searches[0].candidates
        roles = {known[key].role for key in empty}
        named = {c.name for each in searches for r, c in each.taken.items() if r in each.named}
        alike = {key for key, c in known.items() if c.role in roles} - {*passed, *named}
        empty = empty_among([key for key in searches[0].dataset.variables if key in alike]) or empty
        others = search([*passed, *empty])
        if _lacking(others) > _lacking(searches):
            break
        searches, passed = others, [*passed, *empty]
    for each in searches:
        each.verdicts.update(dict.fromkeys(passed, "has no value in any row"))
    return searches, passed


def _favourites(searches: Sequence[Search]) -> list[Hashable]:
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
        + sum(each.fitness >= Fitness.DOUBTFUL for each in search.taken.values())
        for search in searches
    )
