"""Choosing a calculation's inputs as a whole: the best set that is complete and of one air."""

import functools
from collections.abc import Callable, Hashable, Mapping, Set
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from .._core.errors import InputWarning, VariableError
from .._quantities.catalogue import MEASURES, unit_for
from .._quantities.inputs import InputSet, input_set, input_sets
from .._quantities.record import QuantityRecord, Subject
from .._quantities.spans import Span
from . import questions, vocabulary
from .candidates import Candidate
from .description import DAILY
from .levels import as_candidate, level_pressure
from .meaning import Fitness
from .questions import Question
from .ranking import Ranking

#: Of more temperatures than this that rank alike, the user is asked which is meant.
_MOST_LEADS = 8


class Choice:
    """One set of inputs by role, as far as the data have them. `needed` are those that are read."""

    def __init__(self, taken: dict[str, Candidate], needed: set[str]) -> None:
        self.taken, self.needed = taken, needed
        self.questions: list[Question] = []
        self.doubts: dict[str, InputWarning] = {}
        #: Whether a search has checked it, and found nothing to say.
        self.is_sound = False

    @property
    def lacks(self) -> bool:
        return any(not question.is_choice for question in self.questions)


@dataclass
class Chooser:
    """`named` are the roles that the user filled, and `known` those of them that have metadata."""

    dataset: xr.Dataset
    ranking: Ranking
    quantity: QuantityRecord
    named: frozenset[str]
    known: Mapping[str, Candidate]
    options: Mapping[str, Any]
    noun: str
    span_of: Callable[[Hashable], Span | None]
    #: Whether a choice so far has rested on values, and not on metadata alone.
    has_read_values: bool = False

    def __post_init__(self) -> None:
        self._sets = _input_sets(self.quantity, self.named, stated(self.options))
        self._first = next((r for r in self.quantity.takes if r != "pressure"), "temperature")
        #: The first of these that is taken leads: all else must be of its air.
        self._leading = (self._first, *DAILY.values(), *MEASURES)

    def lead(self, taken: Mapping[str, Candidate], sought: str = "") -> Candidate | None:
        """A pressure is sought for the first input that says whether it is aloft."""
        leads = [taken[role] for role in self._leading if role in taken]
        placed = [c for c in leads if c.is_aloft is not None and sought == "pressure"]
        return next(iter(placed or leads), None)

    def best(self) -> Choice:
        """The set of the best temperature that has its partners, or else of the best measure."""
        if not self.quantity.measures or self.named.intersection(self._leading):
            return self._best_set({})
        first, leads = self._first, self._rivals(self._first, None)
        tried = {lead: self._best_set({first: lead}) for lead in leads[:_MOST_LEADS]}
        paired = {lead: c for lead, c in tried.items() if c.doubts.keys() <= {first, "pressure"}}
        sound = [lead for lead, choice in paired.items() if not choice.lacks]
        if len(sound) == 1 and len(leads) == len(tried):
            return tried[sound[0]]
        choice = self._best_set({})
        if len(leads) == 1:
            # A word that two vague names share is too little to pass over a temperature for.
            is_vague = {bool(c.strange) and not c.is_exact for c in choice.taken.values()}
            is_worse = choice.lacks or choice.doubts or is_vague == {True}
            return tried[leads[0]] if is_worse else choice
        if leads and (first in choice.needed or choice.questions):
            # Naming the temperature settles the air, and so perhaps the other choices.
            choice.taken.pop(first, None)
            lacking = [each for each in choice.questions if not (each.is_choice or sound)]
            rivals = sound if sound and len(leads) == len(tried) else leads
            choice.questions = [questions.which_one(rivals, self.quantity), *lacking]
        return choice

    def _best_set(self, start: Mapping[str, Candidate]) -> Choice:
        """That of the best measure, or if the data cannot complete it, the next that is sure."""
        if not self._sets:  # The measures that were named do not go together. The call says why.
            return Choice(dict(self.known), set(self.named))
        lead, ranks, first = self.lead({**self.known, **start}), {}, None
        has_first = self._first in self.named or self._first in self.ranking.pools
        for inputs in self._sets:
            found = [self.ranking.standing(r, lead) for r in inputs.humidity if r not in self.named]
            if all(found):
                ranks[inputs] = self._first in inputs.needed and not has_first, max([(), *found])
        for inputs in sorted(ranks, key=ranks.__getitem__):
            choice = self.complete(inputs, start)
            if not choice.lacks and (first is None or not choice.doubts):
                return choice
            first = first or choice
        if first:
            return first
        given = tuple(role for role in MEASURES if role in self.named)
        choice = self.complete(input_set(self.quantity, given, self.named, self.options), start)
        roles = {r: None for each in self._sets for r in each.humidity if r not in self.named}
        choice.questions.append(self._none_found([*roles], self.lead(choice.taken)))
        return choice

    def complete(self, inputs: InputSet, start: Mapping[str, Candidate]) -> Choice:
        """`start`, with the best candidate for each further role of `inputs`."""
        choice, leads = Choice({**self.known, **start}, set(inputs.needed)), {}
        roles = dict.fromkeys([*inputs.humidity, *inputs.needed, *inputs.welcome])
        for role in sorted(roles, key="pressure".__eq__):
            question = None
            if role not in self.named and role not in choice.taken:
                leads[role] = lead = self.lead(choice.taken, role)
                find = self._find_pressure if role == "pressure" else self._find
                question = find(choice, role, lead)
            if question is None:
                choice.needed.add(role)
            elif role in inputs.needed or (question.is_choice and not self.quantity.is_of_share):
                choice.questions.append(question)
        for role, taken in [(r, c) for r, c in choice.taken.items() if r not in self.named]:
            lead, read = leads.get(role), (choice.needed | self.named) - {role}
            partners = [c for r, c in choice.taken.items() if r in read]
            if role not in choice.needed:  # It only placed the measure, but stays for its scale.
                if taken.derived or not taken.has_fitting_unit or len(inputs.humidity) > 1:
                    del choice.taken[role]
            elif not taken.derived and (why := self.ranking.doubt(taken, lead, partners)):
                others = self.ranking.others(taken, lead)
                choice.doubts[role] = questions.confirmation(role, taken, why, others)
        return choice

    def _rivals(self, role: str, lead: Candidate | None) -> list[Candidate]:
        """The best for `role`. Those that hold the same values in two units are one."""
        rivals = self.ranking.best(role, lead)
        return [c for c in rivals if not self._repeats(c, rivals[0], role)]

    def _repeats(self, other: Candidate, first: Candidate, role: str) -> bool:
        if str(other.unit) == str(first.unit) or other.dims != first.dims:
            return False
        self.has_read_values = True
        ends = [
            unit_for(role, c.unit, "").to_si(np.array(span[:2]))
            for c in (other, first)
            if c.has_fitting_unit and not c.derived and (span := self.span_of(c.name))
        ]
        return len(ends) == 2 and np.allclose(ends[0], ends[1], rtol=1e-3, atol=0)

    def _find(self, choice: Choice, role: str, lead: Candidate | None) -> Question | None:
        """Take the best candidate for `role`, or say what to ask."""
        rivals = [c for c in self._rivals(role, lead) if c not in choice.taken.values()]
        if len(rivals) != 1:
            return questions.which_one(rivals) if rivals else self._none_found([role], lead)
        choice.taken[role] = rivals[0]
        return None

    def _none_found(self, roles: list[str], lead: Candidate | None) -> Question:
        declared = self.options.get("units")
        return questions.none_found(self.ranking, self.quantity, roles, lead, declared, self.noun)

    def _find_pressure(self, choice: Choice, role: str, lead: Candidate | None) -> Question | None:
        """A variable that surely holds it, or else the pressure of the model levels."""
        if self.quantity.of is Subject.ANYTHING:
            return self._find_any_pressure(choice)
        question = self._find(choice, role, lead)
        found = choice.taken.get(role)
        is_sure = found and not self.ranking.doubt(found, lead, [lead] if lead else [])
        if is_sure or not lead or lead.is_aloft is False or lead.named_level:
            return question
        # For an input that was given as a value, a variable of the same place stands in.
        everything = self.ranking.candidates
        alike = (
            c.name for c in everything.values() if (c.dims, c.place) == (lead.dims, lead.place)
        )
        name = next((name for name in (lead.name, *alike) if name in self.dataset.data_vars), None)
        try:
            if name is not None and (derived := level_pressure(self.dataset, name, everything)):
                choice.taken[role] = as_candidate(derived, lead)
                return None
        except VariableError as error:
            return None if found else Question(error.parts)
        return question

    def _find_any_pressure(self, choice: Choice) -> Question | None:
        """The air pressure, or else the only absolute pressure of any kind."""
        question = self._find(choice, "pressure", None)
        pool = (
            c for role in ("pressure", "vapor_pressure") for c in self.ranking.pools.get(role, ())
        )
        values = (
            c for c in pool if c.fitness < Fitness.ASIDE or c.cause in vocabulary.STILL_VALUES
        )
        others = [c for c in values if c.has_fitting_unit]
        if question and len(others) == 1:
            choice.taken["pressure"] = others[0]
            return None
        fluids = [c for c in others if c.cause == vocabulary.NOT_THE_AIRS]
        if fluids and not question:  # Beside a steam pressure, the barometer is seldom meant.
            return questions.which_one([*fluids, choice.taken.pop("pressure")])
        return question


def stated(options: Mapping[str, Any]) -> frozenset[str]:
    """The options that are in force. To the choice of inputs, their values do not matter."""
    return frozenset(key for key, x in options.items() if x is not None and x is not False)


@functools.lru_cache(maxsize=256)
def _input_sets(quantity: QuantityRecord, named: Set[str], options: Set[str]) -> list[InputSet]:
    return list(input_sets(quantity, named, dict.fromkeys(options, True)))
