"""One search: from what the user gave to a calculation's inputs."""

import copy
import functools
import re
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from .._containers.axes import unit_of_variable
from .._containers.labels import with_grid_mapping
from .._containers.operand import Searched
from .._containers.xarray_internals import coordinate_names, held_by, is_in_memory
from .._core.arrays import is_lazy
from .._core.errors import advice_among, listed
from .._quantities.catalogue import QUANTITIES
from .._quantities.record import QuantityRecord
from .._quantities.spans import Span, span_of
from . import candidates, doubts
from .candidates import IS_EMPTY, PLAIN_NAME, Candidate
from .levels import mark_levels
from .ranking import Ranking
from .sets import Choice, Chooser, Question

#: What earlier searches came to, so that a repeated one is quick. It holds no data.
_settled: dict[Hashable, tuple[Ranking, Choice]] = {}
_MOST_SETTLED = 32


def is_value(text: str) -> bool:
    """Whether this is like "1013.25 hPa" rather than a name."""
    return bool(re.fullmatch(r"\s*[-+−]?[\d.,]+([eE][-+]?\d+)?\s*[^\d_]*(2O|-?\d)?\s*", text))


class Search:
    """Completes the inputs that the user gave for one quantity. `questions` says what is amiss.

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
        self.declared = self.options.get("units")
        self.named = frozenset(role for role, value in given.items() if value is not None)
        #: By role, the inputs given as values, and those of them that are DataArrays.
        self.constants: dict[str, Any] = {}
        self.arrays: dict[str, Candidate] = {}
        self.questions: list[Question] = []
        stated = frozenset(k for k, x in self.options.items() if x is not None and x is not False)
        key = self._key(stated)
        self.ranking, settled = _settled.get(key) or (self._rank(), None)
        self.chooser = Chooser(
            dataset, self.ranking, quantity, self.named, self._accept(), stated, self.span_of
        )
        self.choice = choice = settled or self.chooser.best()
        if key and not (settled or self.rests_on_values(choice.taken)):
            if len(_settled) >= _MOST_SETTLED:
                _settled.clear()
            _settled[key] = self.ranking, choice
        #: By role, the variables that were named or found, and the roles that are read.
        self.taken = {role: c for role, c in choice.taken.items() if role not in self.arrays}
        self.needed = frozenset(choice.needed)
        self.candidates = {**self.ranking.candidates, **{c.name: c for c in self.taken.values()}}
        self.questions += choice.questions + _about_levels(choice)

    def rests_on_values(self, taken: Mapping[str, Candidate]) -> bool:
        """If so, other data with the same metadata may lead to other inputs than `taken`."""
        return self.chooser.has_read_values or any(c.derived for c in taken.values())

    def _key(self, stated: frozenset[str]) -> Hashable | None:
        """Equal for searches that go alike. None if that is not cheap to tell."""
        units = self.declared
        declared = [*units, *units.values()] if isinstance(units, Mapping) else [units]
        texts = (*self.given.values(), *declared)
        if any(x is not None and type(x) is not str for x in texts):
            return None
        outline = _outline_of(self.dataset)
        return outline and (outline, self.quantity, stated, *self.given, texts)

    def _rank(self) -> Ranking:
        is_daily = any(QUANTITIES[role].extreme_of for role in self.quantity.takes)
        found = candidates.of_dataset(self.dataset, self.declared, is_daily)
        mark_levels(self.dataset, found)
        return Ranking(found, self.quantity.of, "salinity" in self.named)

    def _accept(self) -> dict[str, Candidate]:
        """Sort what the user gave, and return those inputs that say of what air they are."""
        known, found = {}, self.ranking.candidates
        for role, value in self.given.items():
            if isinstance(value, str) and value in found:
                known[role] = found[value]
            elif isinstance(value, str) and not is_value(value):
                text = f"There is no {self.noun} {value!r} to take as {role.replace('_', ' ')}."
                text += advice_among(value, self.dataset.variables)
                self.questions.append(Question(False, text=text))
            elif value is not None:
                self.constants[role] = value
                if isinstance(value, xr.DataArray):
                    self.arrays[role] = candidates.of_array(value)
        # One number holds everywhere, and so says nothing of the place.
        return known | {role: array for role, array in self.arrays.items() if array.dims}

    def with_inputs(self, taken: Mapping[str, Candidate]) -> "Search":
        """The same search, as if it had taken these."""
        other = copy.copy(self)
        other.taken = dict(taken)
        return other

    def naming(self, more: Mapping[str, Any]) -> "Search":
        given = {**self.given, **more}
        return Search(self.dataset, self.quantity, given, self.options, self.noun, self.span_of)

    def values(self, dataset: xr.Dataset | None = None) -> dict[str, Any]:
        """The inputs by role. `dataset` is the one searched, perhaps with its values or chunks."""
        data, inputs = self.dataset if dataset is None else dataset, {}
        for role, each in self.taken.items():
            if each.derived:
                inputs[role] = each.derived.built(data, self.declared)
            else:
                inputs[role] = with_grid_mapping(data[each.name], data)
        grounded, inputs = self.at_surface(), inputs | self.constants
        return {role: Searched(x, None, None, role in grounded) for role, x in inputs.items()}

    def at_surface(self) -> set[str]:
        return doubts.at_surface(self.arrays | self.taken)

    def units(self) -> Any:
        """``units=`` as the functions take it: by role, and only for the inputs that they get."""
        if not isinstance(declared := self.declared, Mapping):
            return declared
        by_name = {role: declared[c.name] for role, c in self.taken.items() if c.name in declared}
        # What is neither a role nor a variable is passed on, to be refused.
        idle = (self.candidates.keys() | QUANTITIES) - self.taken.keys() - self.constants.keys()
        return by_name | {key: unit for key, unit in declared.items() if key not in idle}

    def unit_of(self, role: str) -> Any:
        """The unit of the variable taken for `role`, its own or a declared one; else None."""
        return candidates.unit_as(self.taken[role].name, self.taken[role].unit, role, self.declared)

    def read(self) -> dict[str, Candidate]:
        return {role: taken for role, taken in self.taken.items() if role in self.needed}


def _about_levels(choice: Choice) -> list[Question]:
    """Broadcasting would pair each level of one variable with every level of another."""
    levels = {c.name: c.levels for c in choice.taken.values() if c.levels}
    if not levels or frozenset().union(*levels.values()) in levels.values():
        return []
    told = ", ".join(f"{name!r} on {listed(dims)}" for name, dims in levels.items())
    fix = "Select the levels that they share, and give that dimension one name."
    return [Question(True, text=f"The inputs are on different levels: {told}. {fix}")]


def _span_in_memory(dataset: xr.Dataset, name: Hashable) -> Span | None:
    """A variable's least and greatest value. Of what is still in a file, only a coordinate's."""
    variable = dataset.variables[name]
    is_at_hand = is_in_memory(variable) or name in dataset.coords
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
        parts += encoding.get(PLAIN_NAME), encoding.get(IS_EMPTY), encoding.get("formula_terms")
        may_be_height = variable.size == 1 or (unit == "m" and variable.ndim == 1)
        if name in coords and may_be_height and variable.dtype.kind in "iuf":
            parts.append(None if is_lazy(held_by(variable)) else variable.values.tobytes())
    return tuple(parts)
