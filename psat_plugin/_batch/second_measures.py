"""The check of a file's inputs by their values, such as its humidity against other measures."""

from collections.abc import Callable, Hashable, Iterable

from .._calls.cross_check import SAMPLE, Findings, cross_check, inputs_to_check
from .._calls.mix_ups import possible_mix_ups
from .._core.errors import InputWarning, PsatError, warn
from .._core.remedies import Remedy
from .._quantities.catalogue import QUANTITIES, unit_for
from .._search.choice import Search
from .request import Calculation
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


def warn_of_fractions(
    calculations: Iterable[Calculation], largest_of: Callable[[Hashable], float]
) -> None:
    """Once for each variable or column, given its largest value in the whole file."""
    (rule,) = possible_mix_ups({"relative_humidity": unit_for("relative_humidity", "%", "")})
    low, high = rule.peak
    for name, role in {n: r for each in calculations for r, n in each.percents.items()}.items():
        if low < (largest := largest_of(name)) <= high:
            taken = f"The {QUANTITIES[role].long_name} {name!r} was taken in %"
            fix = Remedy("If it is a fraction, use {}.", relabel={name: rule.meant})
            warn(InputWarning(f"{taken}, but never exceeds {largest:.3g}.", fix))
