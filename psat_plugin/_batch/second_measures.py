"""The check of a file's humidity against its other measures, for the command."""

from collections.abc import Callable, Iterable

from .._calls.cross_check import Findings, cross_check, inputs_to_check
from .._core.errors import PsatError, warn
from .._search.choice import Search
from .table_inputs import TableInputs

Check = Callable[[Search], Findings]


def of_grid(search: Search) -> Findings:
    return cross_check(search, search.dataset, inputs_to_check(search))


def of_table(table: TableInputs, search: Search) -> Findings:
    """The sample comes from the first rows, so that no table is read twice over."""
    inputs = inputs_to_check(search)
    if search.questions or (inputs.keys() <= search.taken.keys() - {"pressure"}):
        return Findings([], [])
    try:
        first_rows = table.first_rows({each.name: role for role, each in inputs.items()})
    except PsatError as error:
        return Findings([], [], error)
    return cross_check(search, first_rows, inputs)


def warn_of_disagreement(check: Check, searches: Iterable[Search]) -> None:
    """Results that come from the same inputs need one check, and one warning."""
    by_inputs = {frozenset(c.name for c in s.taken.values()): s for s in searches}
    told = set()
    for search in by_inputs.values():
        for warning in check(search).warnings:
            if warning.parts[0] not in told:
                told.add(warning.parts[0])
                warn(warning)
