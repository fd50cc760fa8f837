"""One search: from what the user gave to a calculation's inputs, an error, or warnings."""

import copy
import functools
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, cast

import numpy as np
import xarray as xr

from .._containers.axes import unit_of_variable
from .._containers.labels import with_grid_mapping
from .._containers.operand import Searched
from .._containers.xarray_internals import coordinate_names, held_by, is_in_memory
from .._core.arrays import is_lazy
from .._core.errors import InputWarning, PsatError, UnitError, VariableError, warn
from .._core.remedies import Part, Remedy
from .._quantities.believable import Unitless, ask_for_units
from .._quantities.catalogue import QUANTITIES, unit_for
from .._quantities.inputs import changes_itself
from .._quantities.record import QuantityRecord
from .._quantities.spans import Span, span_of
from . import candidates, doubts, questions
from .candidates import PLAIN_NAME, Candidate
from .levels import mark_levels
from .ranking import Ranking
from .sets import Choice, Chooser, stated

#: What earlier searches came to, so that a repeated one is quick. It holds no data.
_settled: dict[Hashable, tuple[Ranking, Choice]] = {}
_MOST_SETTLED = 32


def is_value(text: str) -> bool:
    """Whether this is like "1013.25 hPa" rather than a name."""
    return bool(re.fullmatch(r"\s*[-+−]?[\d.,]+([eE][-+]?\d+)?\s*[^\d_]*(2O|-?\d)?\s*", text))


class Search:
    """Completes the inputs that the user gave for one quantity. It raises nothing until `check`.

    `given` has, by role, a variable's name or a value, where None counts as not given. `options`
    are the call's other keywords, and `noun` is what messages call a variable. `span_of` gives a
    variable's least and greatest value, and by default reads only what is in memory.
    """

    def __init__(
        self,
        dataset: xr.Dataset,
        quantity: QuantityRecord,
        given: Mapping[str, Any],
        options: Mapping[str, Any] | None = None,
        noun: str = "variable",
        span_of: Callable[[Hashable], Span | None] | None = None,
    ) -> None:
        self.dataset, self.quantity, self.given, self.noun = dataset, quantity, given, noun
        self.options = options or {}
        self.span_of = span_of or functools.partial(_span_in_memory, dataset)
        self._declared = self.options.get("units")
        self.named = frozenset(role for role, value in given.items() if value is not None)
        #: By role, the inputs given as values, and those of them that are DataArrays.
        self.constants: dict[str, Any] = {}
        self._arrays: dict[str, Candidate] = {}
        self.questions: list[questions.Question] = []
        #: By name, why a variable was passed over, where its metadata do not tell.
        self.verdicts: dict[Hashable, str] = {}
        key = self._key()
        self.ranking, choice = _settled.get(key) or (self._rank(), None)
        known = self._accept()
        self.chooser = Chooser(
            dataset, self.ranking, quantity, self.named, known, self.options, noun, self.span_of
        )
        if choice is None:
            choice = self.chooser.best()
            is_derived = any(c.derived for c in choice.taken.values())
            if key and not (self.chooser.has_read_values or is_derived or choice.doubts):
                if len(_settled) >= _MOST_SETTLED:
                    _settled.clear()
                _settled[key] = self.ranking, choice
        #: By role, the variables that were named or found, and the roles that are read.
        self.taken = {role: c for role, c in choice.taken.items() if role not in self._arrays}
        self.needed, self.doubts, self._choice = frozenset(choice.needed), choice.doubts, choice
        self.candidates = {**self.ranking.candidates, **{c.name: c for c in self.taken.values()}}
        self.questions += choice.questions + questions.about_levels(choice.taken.values())

    def _key(self) -> Hashable | None:
        """Equal for searches that go alike. None if that is not cheap to tell."""
        units = self._declared
        declared = [*units, *units.values()] if isinstance(units, Mapping) else [units]
        texts = (*self.given.values(), *declared)
        if any(x is not None and type(x) is not str for x in texts):
            return None
        outline = _outline_of(self.dataset)
        call = self.quantity, self.noun, stated(self.options), *self.given, texts
        return outline and (outline, *call)

    def _rank(self) -> Ranking:
        is_daily = any(QUANTITIES[role].extreme_of for role in self.quantity.takes)
        found = candidates.of_dataset(self.dataset, self._declared, is_daily)
        mark_levels(self.dataset, found)
        return Ranking(found, self.quantity.of, "salinity" in self.named)

    def _accept(self) -> dict[str, Candidate]:
        """Sort what the user gave, and return those inputs that say of what air they are."""
        known, found = {}, self.ranking.candidates
        for role, value in self.given.items():
            if isinstance(value, str) and value in found:
                known[role] = found[value]
            elif isinstance(value, str) and not is_value(value):
                self.questions.append(questions.no_such_name(self.dataset, role, value, self.noun))
            elif value is not None:
                self.constants[role] = value
                if isinstance(value, xr.DataArray):
                    self._arrays[role] = candidates.of_array(value)
        # One number holds everywhere, and so says nothing of the place.
        return known | {role: array for role, array in self._arrays.items() if array.dims}

    def with_inputs(self, taken: Mapping[str, Candidate]) -> "Search":
        """The same search, as if it had taken these."""
        other = copy.copy(self)
        other.taken = dict(taken)
        return other

    def check(self) -> "Search":
        """Ask for all that is missing at once, or else give the warnings."""
        if not self._choice.is_sound:
            if error := self.error():
                raise error
            warnings = self.warnings()
            self._choice.is_sound = not warnings
            for warning in warnings:
                warn(warning)
        return self

    def error(self) -> PsatError | None:
        """One error with a line for each question."""
        lines = [
            [*each.parts, *self._each_way(each.rivals[: questions.MOST])] for each in self.questions
        ]
        for role, taken in self._read().items():
            try:
                if (unit := self.unit_of(role)) is not None:
                    unit_for(role, unit, f"{self.noun} {taken.name!r}")
            except UnitError as error:
                fix = Remedy("Correct it with {}.", relabel={taken.name: "UNIT"})
                lines.append([*error.parts, fix])
        if not any(question.rivals for question in self.questions):
            lines.append(self._ask_for_units())
        parts = [part for line in lines if line for part in ("\n", *line)][1:]
        return (VariableError if self.questions else UnitError)(*parts) if parts else None

    def warnings(self) -> list[InputWarning]:
        inputs = {r: c for r, c in (self._arrays | self.taken).items() if r in self.needed}
        name = self.quantity.name
        is_moved = name not in inputs or changes_itself(name, self.named, self.options)
        phases = self.options.get("phase"), self.options.get("input_phase")
        reads_phase, subject = is_moved and phases == (None, None), self.quantity.of
        return [
            *(warning for role, warning in self.doubts.items() if role in inputs),
            *doubts.about_inputs(inputs, self.named, subject, reads_phase, self._declared),
        ]

    def values(self, dataset: xr.Dataset | None = None) -> dict[str, Any]:
        """The inputs by role. `dataset` is the one searched, perhaps with its values or chunks."""
        source = self.dataset if dataset is None else dataset

        def value(candidate: Candidate) -> xr.DataArray:
            if candidate.derived:
                return candidate.derived.built(source, self._declared)
            return with_grid_mapping(source[candidate.name], source)

        inputs = {role: value(candidate) for role, candidate in self.taken.items()}
        grounded, inputs = self.at_surface(), inputs | self.constants
        return {role: Searched(x, None, None, role in grounded) for role, x in inputs.items()}

    def at_surface(self) -> set[str]:
        return doubts.at_surface(self._arrays | self.taken)

    def units(self) -> Any:
        """``units=`` as the functions take it: by role, and only for the inputs that they get."""
        if not isinstance(declared := self._declared, Mapping):
            return declared
        by_name = {role: declared[c.name] for role, c in self.taken.items() if c.name in declared}
        # What is neither a role nor a variable is passed on, to be refused.
        idle = (self.candidates.keys() | QUANTITIES) - self.taken.keys() - self.constants.keys()
        return by_name | {key: unit for key, unit in declared.items() if key not in idle}

    def unit_of(self, role: str) -> Any:
        """The unit of the variable taken for `role`, its own or a declared one; else None."""
        return candidates.unit_as(
            self.taken[role].name, self.taken[role].unit, role, self._declared
        )

    def _read(self) -> dict[str, Candidate]:
        return {role: taken for role, taken in self.taken.items() if role in self.needed}

    def _each_way(self, rivals: Sequence[Candidate]) -> list[Part]:
        """A remedy for each rival, with the units that it would then take, to spare another try."""
        parts: list[Part] = []
        for rival in rivals:
            named: dict[str, Any] = {str(rival.role): rival.name}
            given = {**self.given, **named}
            then = Search(self.dataset, self.quantity, given, self.options, self.noun, self.span_of)
            if told := then._ask_for_units():
                remedy = Remedy("Then use {}.", **named, **cast(Remedy, told.pop()).options)
                parts += ["\n", f"If it is {rival.name!r}:", *told, remedy]
            else:
                parts.append(Remedy("Or with {}." if parts else "Say which, with {}.", **named))
        return parts

    def _ask_for_units(self) -> list[Part]:
        """For the inputs that lack one. The remedy keeps the units that are declared so far."""
        pairs = self._declared.items() if isinstance(self._declared, Mapping) else ()
        known = {key: unit for key, unit in pairs if key in self.candidates or key in QUANTITIES}
        bare = []
        for role, taken in self._read().items():
            if (unit := self.unit_of(role)) is None:
                label = doubts.label(role, taken)
                bare.append(Unitless(role, label, taken.name, self.span_of(taken.name)))
            elif isinstance(self._declared, str) and unit == self._declared:
                known[taken.name] = unit
        return ask_for_units(bare, known) if bare else []


def _span_in_memory(dataset: xr.Dataset, name: Hashable) -> Span | None:
    """A variable's least and greatest value. Of what is still in a file, only a coordinate's."""
    variable = dataset.variables[name]
    is_at_hand = is_in_memory(variable) or (
        name in dataset.coords and not is_lazy(held_by(variable))
    )
    return span_of(getattr(variable.data, "magnitude", variable.data)) if is_at_hand else None


def _outline_of(dataset: xr.Dataset) -> tuple[Any, ...] | None:
    """All that the candidates depend on. None if a pint unit, which must not be kept, is in it."""
    coords = coordinate_names(dataset)
    parts: list[Any] = [frozenset(coords)]
    for name, variable in dataset.variables.items():
        unit, attrs, encoding = unit_of_variable(variable), variable.attrs, variable.encoding
        if unit is not None and type(unit) is not str:
            return None
        parts += name, unit, variable.dims, variable.shape, variable.dtype, *attrs
        parts += (len(x) if type(x) is np.ndarray and x.ndim else str(x) for x in attrs.values())
        parts += encoding.get(PLAIN_NAME), encoding.get("formula_terms")
        may_be_height = variable.size == 1 or (unit == "m" and variable.ndim == 1)
        if name in coords and may_be_height and variable.dtype.kind in "iuf":
            parts.append(None if is_lazy(held_by(variable)) else variable.values.tobytes())
    return tuple(parts)
