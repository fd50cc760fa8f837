"""The check of a file's inputs by their values, such as its humidity against other measures."""

from collections.abc import Callable, Iterable

from .._calls.cross_check import SAMPLE, Findings, cross_check, inputs_to_check
from .._core.errors import PsatError, warn
from .._search.choice import Search
from .table_inputs import TableInputs

Check = Callable[[Search], Findings]


def of_grid(search: Search) -> Findings:
    return cross_check(search, search.dataset, inputs_to_check(search))


def of_table(table: TableInputs, searches: Iterable[Search]) -> Check:
    """Ask for it before the rows are read, since its sample is gathered as they pass."""
    sound = [search for search in searches if not search.questions]
    table.gather_sample({c.name for s in sound for c in inputs_to_check(s).values()}, SAMPLE)

    def check(search: Search) -> Findings:
        inputs = inputs_to_check(search)
        try:
            sample = table.read_sample({each.name: role for role, each in inputs.items()})
        except PsatError as error:
            return Findings([], [], error)
        return cross_check(search, sample, inputs)

    return check


def warn_of_disagreement(check: Check, searches: Iterable[Search]) -> None:
    """Results that come from the same inputs need one check, and one warning."""
    by_inputs = {frozenset(c.name for c in s.taken.values()): s for s in searches}
    told = set()
    for search in by_inputs.values():
        for warning in check(search).warnings:
            if warning.parts[0] not in told:
                told.add(warning.parts[0])
                warn(warning)
