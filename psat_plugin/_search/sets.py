"""Choosing a calculation's inputs as a whole: the best set that is complete and of one air."""

import functools
from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import xarray as xr

from .._core.errors import VariableError
from .._quantities.catalogue import MEASURES, unit_for
from .._quantities.inputs import InputSet, input_set, input_sets
from .._quantities.record import QuantityRecord, Subject
from .._quantities.spans import Span
from .candidates import Candidate
from .description import DAILY
from .levels import level_pressure
from .meaning import Fitness
from .ranking import Ranking
from .vocabulary import NOT_THE_AIRS, STILL_VALUES

#: Of more temperatures than this that rank alike, the user is asked which is meant.
_MOST_LEADS = 8


class Question(NamedTuple):
    """Which of `rivals` is meant, or what holds one of `roles` beside `lead`, or else `text`."""

    #: Whether there are several good candidates, as opposed to none.
    is_choice: bool
    rivals: Sequence[Candidate] = ()
    roles: Sequence[str] = ()
    lead: Candidate | None = None
    text: str = ""


class Choice:
    """One set of inputs by role, as far as the data have them. `needed` are those that are read."""

    def __init__(self, taken: dict[str, Candidate], needed: set[str]) -> None:
        self.taken, self.needed = taken, needed
        self.questions: list[Question] = []
        #: By role, why what was taken is in doubt, and what could serve in its place.
        self.doubts: dict[str, tuple[str, list[Candidate]]] = {}
        #: Whether it has been checked, and there was nothing to say.
        self.is_sound = False
        #: The inputs of the check against a second measure, if metadata have settled them.
        self.checked: dict[str, Candidate] = {}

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
    #: The options that are in force. To the choice of inputs, their values do not matter.
    stated: frozenset[str]
    span_of: Callable[[Hashable], Span | None]
    #: Whether a choice so far has rested on values, and not on metadata alone.
    has_read_values: bool = False

    def __post_init__(self) -> None:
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
            is_vague = choice.taken and all(
                c.strange and not c.is_exact for c in choice.taken.values()
            )
            return tried[leads[0]] if choice.lacks or choice.doubts or is_vague else choice
        if leads and (first in choice.needed or choice.questions):
            # Naming the temperature settles the air, and so perhaps the other choices.
            choice.taken.pop(first, None)
            lacking = [each for each in choice.questions if not (each.is_choice or sound)]
            rivals = sound if sound and len(leads) == len(tried) else leads
            choice.questions = [Question(True, rivals), *lacking]
        return choice

    def _best_set(self, start: Mapping[str, Candidate]) -> Choice:
        """That of the best measure, or if the data cannot complete it, the next that is sure."""
        if not (sets := _input_sets(self.quantity, self.named, self.stated)):
            return Choice(dict(self.known), set(self.named))  # The call says why none will do.
        lead, ranks, first = self.lead({**self.known, **start}), {}, None
        has_first = self._first in self.named or self._first in self.ranking.pools
        for inputs in sets:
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
        given = tuple(r for r in MEASURES if r in self.named)
        options = dict.fromkeys(self.stated, True)
        choice = self.complete(input_set(self.quantity, given, self.named, options), start)
        roles = {role: None for each in sets for role in each.humidity if role not in self.named}
        choice.questions.append(Question(False, roles=[*roles], lead=self.lead(choice.taken)))
        return choice

    def complete(self, inputs: InputSet, start: Mapping[str, Candidate]) -> Choice:
        """`start`, with the best candidate for each further role of `inputs`."""
        choice, leads = Choice({**self.known, **start}, set(inputs.needed)), {}
        roles = dict.fromkeys([*inputs.humidity, *inputs.needed, *inputs.welcome])
        for role in sorted(roles, key="pressure".__eq__):
            if role not in self.named and role not in choice.taken:
                leads[role] = lead = self.lead(choice.taken, role)
                found = self._find(role, lead, choice)
                if isinstance(found, Question):
                    if role in inputs.needed or (found.is_choice and not self.quantity.is_of_share):
                        choice.questions.append(found)
                    continue
                choice.taken[role] = found
            choice.needed.add(role)
        for role, taken in [(r, c) for r, c in choice.taken.items() if r not in self.named]:
            lead, read = leads.get(role), (choice.needed | self.named) - {role}
            partners = [c for r, c in choice.taken.items() if r in read]
            if role not in choice.needed:  # It only placed the measure, but stays for its scale.
                if taken.derived or not taken.has_fitting_unit or len(inputs.humidity) > 1:
                    del choice.taken[role]
            elif not taken.derived and (why := self.ranking.doubt(taken, lead, partners)):
                choice.doubts[role] = why, self.ranking.others(taken, lead)
        return choice

    def _find(self, role: str, lead: Candidate | None, choice: Choice) -> Candidate | Question:
        """The best candidate for `role` that `choice` has not taken, or else what to ask."""
        rivals = [c for c in self._rivals(role, lead) if c not in choice.taken.values()]
        found = rivals[0] if len(rivals) == 1 else Question(bool(rivals), rivals, [role], lead)
        if role == "pressure" and self.quantity.of is Subject.ANYTHING:
            return self._of_any_fluid(found)
        return self._on_levels(found, lead) if role == "pressure" and lead else found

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

    def _on_levels(self, found: Candidate | Question, lead: Candidate) -> Candidate | Question:
        """The pressure that was found if it is sure, or else that of the model levels."""
        is_sure = isinstance(found, Candidate) and not self.ranking.doubt(found, lead, [lead])
        if is_sure or lead.is_aloft is False or lead.named_level:
            return found
        try:
            return level_pressure(self.dataset, lead, self.ranking.candidates) or found
        except VariableError as error:
            self.has_read_values = True  # The levels' numbers or coefficients may be at fault.
            return found if isinstance(found, Candidate) else Question(False, text=str(error))

    def _of_any_fluid(self, found: Candidate | Question) -> Candidate | Question:
        """The air pressure that was found, or else the only absolute pressure of any kind."""
        pool = [c for r in ("pressure", "vapor_pressure") for c in self.ranking.pools.get(r, ())]
        pool = [c for c in pool if c.fitness < Fitness.ASIDE or c.cause in STILL_VALUES]
        pool = [c for c in pool if c.has_fitting_unit]
        if isinstance(found, Question):
            return pool[0] if len(pool) == 1 else found
        fluids = [c for c in pool if c.cause == NOT_THE_AIRS]
        # Beside a steam pressure, the barometer is seldom meant.
        return Question(True, [*fluids, found]) if fluids else found


@functools.lru_cache(maxsize=256)
def _input_sets(quantity: QuantityRecord, named: Set[str], options: Set[str]) -> list[InputSet]:
    return list(input_sets(quantity, named, dict.fromkeys(options, True)))
