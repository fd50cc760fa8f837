"""Choosing one calculation's inputs among the candidates."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import xarray as xr

from .._containers.labels import with_grid_mapping
from .._containers.operand import Searched
from .._core.errors import InputWarning, VariableError, warn
from .._quantities.believable import Span
from .._quantities.catalogue import MEASURES, QUANTITIES
from .._quantities.inputs import input_set, why_not_fixed
from .._quantities.record import QuantityRecord, Subject
from . import candidates, doubts, questions, vocabulary
from .candidates import Candidate
from .levels import level_pressure
from .meaning import Fitness
from .places import Match
from .ranking import Ranking


def is_value(text: str) -> bool:
    """Whether this is like "1013.25 hPa" rather than a name."""
    return bool(re.fullmatch(r"\s*[-+−]?[\d.,]+([eE][-+]?\d+)?\s*[^\d_]*(2O|-?\d)?\s*", text))


class Search:
    """Completes the inputs that the user gave for one quantity. It raises nothing until `check`.

    Parameters
    ----------
    quantity
        The record of what is to be computed.
    given
        By role, the name of a variable or a value. None counts as not given.
    options
        The call's other keywords, of which ``units``, ``phase`` and ``enhancement`` matter.
    noun
        What messages call a variable.
    span_of
        For a variable's name, its least and greatest value. The default reads only what is in
        memory.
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
        self.dataset, self.quantity, self.noun, self.span_of = dataset, quantity, noun, span_of
        self.given, self.options = given, options or {}
        self.candidates, layered = candidates.of_dataset(dataset, self.options.get("units"))
        self._ranking = Ranking(self.candidates, layered, self._is_for_air)
        #: By role, the variables that were named or found, and the inputs given as values.
        self.taken: dict[str, Candidate] = {}
        self.constants: dict[str, Any] = {}
        #: The roles that the user filled, and those that the calculation reads.
        self.named: set[str] = set()
        self.needed: set[str] = set()
        #: By name, why a candidate was passed over.
        self.verdicts = self._ranking.verdicts
        self.questions: list[questions.Question] = []
        self._doubts: dict[str, InputWarning] = {}
        self._arrays: dict[str, Candidate] = {}
        for role, value in given.items():
            if value is not None:
                self._accept(role, value)
        self._complete()

    def check(self) -> "Search":
        """Ask for all that is missing at once, or else give the warnings."""
        if error := questions.as_error(self):
            raise error
        for warning in self.warnings():
            warn(warning)
        return self

    def with_named(self, role: str, name: Hashable) -> "Search":
        """The search as it would go if the user named that variable."""
        given = {**self.given, role: name}
        return Search(self.dataset, self.quantity, given, self.options, self.noun, self.span_of)

    def warnings(self) -> list[InputWarning]:
        inputs = {r: c for r, c in (self._arrays | self.taken).items() if r in self.needed}
        reads_phase = self.quantity.name not in inputs and self.options.get("phase") is None
        return [
            *(warning for role, warning in self._doubts.items() if role in inputs),
            *doubts.about_inputs(
                inputs, self.named, self._is_for_air, reads_phase, self.options.get("units")
            ),
        ]

    def values(self, dataset: xr.Dataset | None = None) -> dict[str, Any]:
        """The inputs by role. `dataset` is the one searched, perhaps with its values or chunks."""
        source = self.dataset if dataset is None else dataset

        def value(candidate: Candidate) -> xr.DataArray:
            if candidate.derived:
                return candidate.derived.built(source, self.options.get("units"))
            return with_grid_mapping(source[candidate.name], source)

        inputs = {role: value(candidate) for role, candidate in self.taken.items()}
        return {role: Searched(each) for role, each in (inputs | self.constants).items()}

    def units(self) -> Any:
        """``units=`` as the functions take it: by role, and only for the inputs that they get."""
        declared = self.options.get("units")
        if not isinstance(declared, Mapping):
            return declared
        by_name = {role: declared[c.name] for role, c in self.taken.items() if c.name in declared}
        inputs = self.taken.keys() | self.constants.keys()
        # What is neither a role nor a variable is passed on, to be refused.
        is_known = self.candidates.keys() | QUANTITIES.keys()
        return by_name | {
            k: unit for k, unit in declared.items() if k in inputs or k not in is_known
        }

    def unit_of(self, role: str) -> Any:
        """The unit of the variable taken for `role`, its own or a declared one; else None."""
        return candidates.unit_as(self.taken[role], role, self.options.get("units"))

    @property
    def _is_for_air(self) -> bool:
        return self.quantity.of is not Subject.ANYTHING

    def _accept(self, role: str, value: Any) -> None:
        self.named.add(role)
        if isinstance(value, str) and (value in self.candidates or not is_value(value)):
            if value in self.candidates:
                self.taken[role] = self.candidates[value]
            else:
                self.questions.append(questions.no_such_name(self, role, value))
            return
        self.constants[role] = value
        if isinstance(value, xr.DataArray):
            self._arrays[role] = candidates.of_array(value)

    def _complete(self) -> None:
        if self._is_from_two_measures():
            self._complete_pair()
        elif self.quantity.measures:
            self._complete_humidity()
        else:
            self.needed = {*self.quantity.takes, *self.named}
            if "temperature" in self.needed:
                self._require(["temperature"], None)
            if "pressure" in self.needed:
                self._find_pressure() if self._is_for_air else self._find_any_pressure()

    def _complete_humidity(self) -> None:
        """The temperature leads, unless a measure was named. All else must be of that air."""
        is_settled = bool(self.named & MEASURES.keys()) or self._find_temperature_and_measure()
        given = tuple(role for role in MEASURES if role in self.named | self.taken.keys())[:1]
        inputs = input_set(self.quantity, given, self.named, self.options)
        self.needed = set(inputs.needed)
        if "temperature" in self.needed and is_settled:
            self._require(["temperature"], self._lead(*given))
        if "pressure" in self.needed:
            self._find_pressure()
        elif "pressure" in inputs.welcome:
            self._take_pressure_if_any()
        self._drop_unneeded_temperature()
        self._check_levels()

    def _is_from_two_measures(self) -> bool:
        """The air's state rests on them only if two are named, or if there is no temperature."""
        if self.quantity.measures != (1, 2) or "temperature" in self.named:
            return self.quantity.measures == (2,)
        roles = {
            c.meaning.role for c in self.candidates.values() if c.meaning.fitness < Fitness.NOT_AIR
        }
        if len(self.named & MEASURES.keys()) > 1:
            return True
        return "temperature" not in roles and len((roles | self.named) & MEASURES.keys()) > 1

    def _complete_pair(self) -> None:
        """Two measures of the same air that fix its temperature."""
        while len(pair := [r for r in MEASURES if r in self.named | self.taken.keys()]) < 2:
            roles = [r for r in MEASURES if not (pair and (r in pair or why_not_fixed(r, *pair)))]
            if question := self._find(roles, self._lead(*pair)):
                wanted = "The dry bulb takes two measures of humidity that fix it."
                self.questions.append(question._replace(parts=[wanted, *question.parts]))
                break
        self.needed = {*pair, *self.named}
        inputs = input_set(self.quantity, tuple(pair), self.named, self.options)
        if len(pair) == 2 and "pressure" in inputs.needed:
            self.needed.add("pressure")
            self._find_pressure()
        elif "pressure" in inputs.welcome:
            self._take_pressure_if_any()
        self._check_levels()

    def _take_pressure_if_any(self) -> None:
        """A choice between several is still asked about, if a result depends on it."""
        asked = len(self.questions)
        self._find_pressure()
        self.questions[asked:] = [
            q for q in self.questions[asked:] if q.is_choice and not self.quantity.is_of_share
        ]
        has_one = "pressure" in self.named | self.taken.keys()
        self.needed = self.needed | {"pressure"} if has_one else self.needed - {"pressure"}

    def _find_temperature_and_measure(self) -> bool:
        """False if that leaves a question. The temperature may turn out not to be needed."""
        which_temperature = self._find(["temperature"], None)
        measures = [r for r in MEASURES if r != self.quantity.name or "at_pressure" in self.named]
        which_measure = self._find(measures, self._lead("temperature"))
        if which_temperature and which_measure and which_temperature.is_choice:
            # Naming the temperature settles the air, and so perhaps a choice between measures.
            asked = [which_temperature, *([] if which_measure.is_choice else [which_measure])]
        elif which_temperature and "temperature" in self.quantity.takes:
            asked = [which_temperature, *filter(None, [which_measure])]
        else:
            asked = list(filter(None, [which_measure]))
        self.questions += asked
        return not asked

    def _drop_unneeded_temperature(self) -> None:
        """One that was found only to place the measure stays, if it is harmless, for its scale."""
        found = self.taken.get("temperature")
        is_idle = "temperature" not in self.needed | self.named
        if found and is_idle and (found.derived or not found.has_fitting_unit):
            del self.taken["temperature"]

    def _lead(self, *roles: str) -> Candidate | None:
        """One number that was given holds everywhere, and so says nothing of the place."""
        known = {role: c for role, c in self._arrays.items() if c.place.dims} | self.taken
        return next((known[role] for role in roles if role in known), None)

    def _require(self, roles: Sequence[str], lead: Candidate | None) -> None:
        if question := self._find(roles, lead):
            self.questions.append(question)

    def _find_pressure(self) -> None:
        lead = self._lead(*MEASURES, "temperature")
        if (temperature := self._lead("temperature")) and temperature.place.is_aloft is not None:
            lead = temperature
        question = self._find(["pressure"], lead)
        found = self.taken.get("pressure")
        is_weak = question or "pressure" in self._doubts
        if is_weak and lead and lead.place.is_aloft is not False and not lead.place.label:
            try:
                derived = self._level_pressure(lead)
            except VariableError as error:
                question = questions.Question(error.parts) if found is None else None
            else:
                if derived:
                    self.candidates[derived.name] = self.taken["pressure"] = derived
                    self._doubts.pop("pressure", None)
                    question = None
        if question and not (lead is None and question.is_choice and self.questions):
            self.questions.append(question)

    def _level_pressure(self, lead: Candidate) -> Candidate | None:
        dataset, name = self.dataset, lead.name
        if name not in dataset.variables:  # It was given as a value, so a sibling stands in.
            alike = (c for c in self.candidates.values() if c.place == lead.place)
            name = next((c.name for c in alike if c.name in dataset.data_vars), None)
        derived = None if name is None else level_pressure(dataset, name)
        return candidates.of_derived(derived, lead) if derived else None

    def _find_any_pressure(self) -> None:
        """The air pressure, or else the only absolute pressure of any kind."""
        question = self._find(["pressure"], None)
        others = [c for c in self.candidates.values() if doubts.is_absolute_pressure(c)]
        if question and len(others) == 1:
            self.taken["pressure"] = only = others[0]
            if only.meaning.cause is vocabulary.SEA_LEVEL:
                self._doubts["pressure"] = questions.confirmation("pressure", only, None)
        elif question:
            self.questions.append(question)
        elif "pressure" not in self.named:
            fluids = [c for c in others if c.meaning.cause is vocabulary.NOT_THE_AIRS]
            if fluids:  # Beside a steam pressure, the barometer is seldom what is meant.
                self.questions.append(questions.which_one([*fluids, self.taken.pop("pressure")]))

    def _find(self, roles: Sequence[str], lead: Candidate | None) -> questions.Question | None:
        """Take the best candidate for the first of `roles` that has one, or say what to ask."""
        if (self.named | self.taken.keys()).intersection(roles):
            return None
        in_use = set(self.taken.values())
        pool = [c for c in self.candidates.values() if c.meaning.role in roles and c not in in_use]
        rivals = self._ranking.best(pool, roles, lead)
        if not rivals:
            return questions.none_found(self, roles, lead, pool)
        if len(rivals) > 1:
            return questions.which_one(rivals)
        role = str(rivals[0].meaning.role)
        best = self.taken[role] = rivals[0]
        is_unsure = lead is not None and self._ranking.match(best, lead) is Match.UNSURE
        is_extreme = best.meaning.fitness is Fitness.EXTREME and self._is_for_air
        if is_unsure or is_extreme or best.meaning.fitness is Fitness.DOUBTFUL:
            self._doubts[role] = questions.confirmation(role, best, lead if is_unsure else None)
        return None

    def _check_levels(self) -> None:
        """Broadcasting would pair each level of one variable with every level of another."""
        inputs: Iterable[Candidate] = (self._arrays | self.taken).values()
        levels = {c.name: c.place.levels for c in inputs if c.place.levels}
        if levels and len(frozenset().union(*levels.values())) > max(map(len, levels.values())):
            self.questions.append(questions.different_levels(levels))
