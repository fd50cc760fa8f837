"""What ``psat compute`` is to calculate, and from which variables or columns."""

import functools
import itertools
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import xarray as xr

from .._calls.calculate import calculate
from .._containers.operand import split_text
from .._core.errors import PsatWarning, UnitError, VariableError, listed, warn
from .._core.remedies import Remedy
from .._files.reporting import note
from .._quantities.catalogue import MEASURES, QUANTITIES, RESULTS, unit_for
from .._quantities.inputs import changes_itself, input_names
from .._quantities.result_units import units_of_results
from .._quantities.spans import Span
from .._search.candidates import Candidate
from .._search.choice import Search
from .._search.questions import approved, error_of
from .._units.reading import Dimension

SpanOf = Callable[[Hashable], Span | None]


@dataclass(frozen=True)
class Calculation:
    search: Search
    #: The function's other arguments.
    settings: Mapping[str, Any]

    @property
    def inputs(self) -> dict[str, Candidate]:
        """By role, what is read from the file."""
        return self.search.taken

    def unit(self, role: str) -> str:
        return unit_for(role, self.search.unit_of(role), role).cf

    @functools.cached_property
    def percents(self) -> dict[str, Hashable]:
        """By role, the humidities in %. It takes all values to tell a fraction."""
        shares = (role for role in self.inputs if QUANTITIES[role].dimension is Dimension.FRACTION)
        return {role: self.inputs[role].name for role in shares if self.unit(role) == "%"}

    def __call__(self, data: xr.Dataset, **changes: Any) -> xr.DataArray:
        """`data` is the Dataset that was searched, with all or some of its values."""
        # `warn_of_fractions` sees the whole file, so no part of it is to doubt those units.
        confirmed = dict.fromkeys(self.percents, "%")
        keywords = {**self.search.values(data), **self.settings, "units": confirmed, **changes}
        return calculate(self.search.quantity.name, keywords)


class Spread(NamedTuple):
    """An uncertainty at the prompt: a value or a column, and any coverage factor that it has."""

    text: str
    k: float | None = None

    def of(self, value: Any) -> Any:
        """For `budget`. `value` is what the text stands for."""
        from .._laboratory.component import Component

        return value if self.k is None else Component(value, k=self.k)


@dataclass(frozen=True)
class Request:
    """The command's arguments."""

    quantities: Sequence[str]
    #: For each input's role, the name or the value that the user gave.
    inputs: Mapping[str, str]
    units: Mapping[str, str]
    settings: Mapping[str, Any]
    to: Sequence[str] = ()
    #: By what is uncertain, its uncertainty; and the probability for expanding the results'.
    uncertainties: Mapping[str, Spread] = field(default_factory=dict)
    coverage: float | None = None
    #: For each role, the variable or column that was taken. Advice on its unit needs that name.
    taken: dict[str, Hashable] = field(default_factory=dict)

    def searches(self, dataset: xr.Dataset, noun: str, span_of: SpanOf | None) -> list[Search]:
        """One for each quantity. None of them has raised or warned yet."""
        return [
            Search(dataset, RESULTS[name], self._given(name), self._options(name), noun, span_of)
            for name in self.quantities
        ]

    def calculations(self, dataset: xr.Dataset, noun: str, span_of: SpanOf) -> list[Calculation]:
        """Find each result's inputs among the variables of `dataset`, or ask for all that lack."""
        units = units_of_results(self.quantities, self.to)
        found = []
        for search in checked(self.searches(dataset, noun, span_of)):
            for role in {"temperature", "pressure"} - search.needed:  # So that it is not read.
                search.taken.pop(role, None)
                search.constants.pop(role, None)
            _check_values_have_units(search)
            settings = {**search.options, "to": units.get(search.quantity.name)}
            found.append(Calculation(search, settings))
            if not found[-1].inputs:
                raise VariableError(f"No input comes from the file. Name a {noun}, not a value.")
            self.taken.update({role: each.name for role, each in found[-1].inputs.items()})
        return found

    def warn_of_unused_inputs(self) -> None:
        used = {role for name in self.quantities for role, x in self._given(name).items() if x}
        taken = [role for role in MEASURES if role in used]
        for role in self.inputs:
            if role not in (*used, "temperature", "pressure"):
                reason = "no result is made from it"
                if taken and role in MEASURES:
                    reason = f"the humidity is taken from {listed(taken)}"
                warn(PsatWarning(Remedy(f"{{}} has no effect, since {reason}.", **{role: None})))

    def _given(self, quantity: str) -> dict[str, str | None]:
        """Of the inputs that were named for all quantities, those that this one takes."""
        record = RESULTS[quantity]
        measures = [role for role in MEASURES if role in self.inputs]
        if quantity in measures and not changes_itself(quantity, self.inputs, self.settings):
            measures.remove(quantity)
        taken = measures[:1] if record.measures == (1,) else measures
        roles = (role for role in input_names(record) if role not in MEASURES or role in taken)
        return {role: self.inputs.get(role) for role in roles}

    def _options(self, quantity: str) -> dict[str, Any]:
        """Likewise for the options."""
        record = RESULTS[quantity]
        given = {k: x for k, x in self.settings.items() if k in record.options and x is not None}
        return {**record.defaults, **given}


def named_for(role: str, inputs: Mapping[str, str]) -> str:
    """In ``--units``, an input's role stands for what was named for it."""
    if role in QUANTITIES and role not in inputs:
        raise VariableError(
            f"The file has no {role!r} whose unit could be set.",
            Remedy(
                "Give the unit under the file's own name, or say which with {}.", **{role: "NAME"}
            ),
        )
    return inputs.get(role, role)


def checked(searches: Sequence[Search]) -> Sequence[Search]:
    """Raise one error with the questions of all `searches`, or else give their warnings."""
    errors = [error for search in searches if (error := error_of(search))]
    lines = [
        list(parts)
        for error in errors
        for is_break, parts in itertools.groupby(error.parts, lambda part: part == "\n")
        if not is_break
    ]
    # Quantities share inputs, so one's question may be a part of another's.
    by_text = {frozenset(p for p in line if isinstance(p, str)): line for line in lines}
    asked = [line for text, line in by_text.items() if not any(text < other for other in by_text)]
    if errors:
        raise type(errors[0])(*[part for line in asked for part in ("\n", *line)][1:])
    return [approved(search) for search in searches]


def _check_values_have_units(search: Search) -> None:
    """``--units`` is for what the file holds, so a value needs its unit beside it."""
    bare = {r: x.strip() for r, x in search.constants.items() if split_text(x, r)[1] is None}
    if bare:
        raise UnitError(
            f"A unit is never guessed, and there is none with {listed(bare.values())}.",
            Remedy("Add it, as in {}.", **{role: f"{x} UNIT" for role, x in bare.items()}),
        )


def variables_of(taken: Candidate) -> Sequence[Hashable]:
    """Those that are read for an input, which may be derived from several."""
    return (taken.derived.model, *taken.derived.terms) if taken.derived else (taken.name,)


def inputs_of(calculations: Sequence[Calculation]) -> dict[Hashable, str]:
    """Each variable or column that is read, and its role."""
    inputs = (each for calculation in calculations for each in calculation.inputs.items())
    return {name: role for role, taken in inputs for name in variables_of(taken)}


def say_what_was_taken(calculations: Sequence[Calculation]) -> None:
    for each in calculations:
        inputs = [f"{role} {c.name!r} ({each.unit(role)})" for role, c in each.inputs.items()]
        note(f"{each.search.quantity.label} from {', '.join(inputs)}.")
    derived = {c.name: c.derived for each in calculations for c in each.inputs.values()}
    for each_derived in filter(None, derived.values()):
        note(f"{each_derived.name!r} {each_derived.reason}.")
