"""Telling sensors apart by the labels in their names, whatever those mean."""

import operator
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from .._units.reading import Dimension, known_unit
from .candidates import Candidate
from .meaning import Evidence, Fitness
from .places import Match

_Words = frozenset[str]


class _Family(NamedTuple):
    """Candidates of one role that neither their place nor a statistic tells apart."""

    #: For each, the words by which its name differs from its siblings'.
    labels: dict[Candidate, _Words]
    #: All words of those labels.
    telling: set[str]
    #: Each way to spell a member's label as one word, with the members that have it or may.
    owners: dict[str, dict[Candidate, bool]]


_NO_FAMILY = _Family({}, set(), {})


class Siblings:
    """`Temp A` and `Temp B` are siblings, with the labels A and B. Equal labels pair."""

    def __init__(self, candidates: Iterable[Candidate]) -> None:
        kinds = defaultdict(list)
        for c in candidates:
            if c.meaning.fitness <= Fitness.DOUBTFUL and not c.is_level:
                where = c.place.levels, bool(c.place.is_aloft), c.place.label, c.place.side
                kinds[c.meaning.role, c.meaning.extreme, c.unit is None, where].append(c)
        families = (_family(members) for members in kinds.values() if len(members) > 1)
        self._families = {c: family for family in families for c in family.labels}

    def are_rivals(self, first: Candidate, other: Candidate) -> bool:
        """Whether only a label sets `first` above `other`. One without a label does come first."""
        labels = self._families.get(first, _NO_FAMILY).labels
        kinds = {
            (c.meaning.stem, c.meaning.evidence is Evidence.STANDARD_NAME) for c in (first, other)
        }
        return bool(labels.get(first)) and other in labels and len(kinds) == 1

    def match(self, candidate: Candidate, lead: Candidate) -> Match:
        """Whether their labels are those of one sensor. One barometer serves all sensors."""
        own, leads = (self._families.get(c, _NO_FAMILY) for c in (candidate, lead))
        if candidate.meaning.role == "pressure":
            words = (own.telling.intersection(c.meaning.words) for c in (candidate, lead))
            return Match.SAME if operator.eq(*words) else Match.UNSURE
        for a, b, family in ((candidate, lead, leads), (lead, candidate, own)):
            for label in (a.meaning.words, a.meaning.marks):
                owners = family.owners.get(_spelled(a, label), {})
                if owners and b not in owners:
                    return Match.OTHER if a.meaning.marks and any(owners.values()) else Match.UNSURE
                if len(owners) == 1 and label is a.meaning.words:
                    return Match.SAME
        first, second = (
            {word for word in c.meaning.words if word in own.telling or word in leads.telling}
            | family.labels.get(c, set())
            for c, family in ((candidate, own), (lead, leads))
        )
        if first or second:
            return Match.SAME if first == second else Match.UNSURE
        # Without siblings, only two labels of one kind contradict each other: T1 and RH2. A
        # logger's channels do not, as each reading has its own.
        kinds = [
            {word[0].isdigit() for word in a.meaning.marks.difference(b.meaning.words)}
            for a, b in ((candidate, lead), (lead, candidate))
        ]
        differ = kinds[0] & kinds[1] and {"ch", "channel"}.isdisjoint(lead.meaning.words)
        is_alike = kinds[1] and candidate.meaning.stem == lead.meaning.stem  # T_D is no Td by T_1.
        return Match.UNSURE if differ or is_alike else Match.SAME


def _family(members: list[Candidate]) -> _Family:
    """Between names of one stem any word is a label. Between `Tair` and `Temp B` only a mark is."""
    units = Counter(str(c.unit) for c in members)
    words = {c: frozenset(c.meaning.words) - _unit_letters(c, units) for c in members}
    by_stem = defaultdict(list)
    for c in members:
        if c.meaning.evidence is not Evidence.UNIT:
            by_stem[c.meaning.stem].append(c)
    labels = dict.fromkeys(members, _Words())
    for alike in by_stem.values():
        shared = _Words.intersection(*(words[c] for c in alike))
        labels |= {c: words[c] - shared for c in alike}
    # A doubtful one with a name of its own is no reason to doubt the others.
    sure = {c for c in members if c.meaning.fitness < Fitness.DOUBTFUL or labels[c]}
    shared = _Words.intersection(*(words[c] for c in sure or members))
    for c in members:
        if len(sure) > (c in sure):
            marks = c.meaning.marks & words[c] if c in sure else words[c]
            labels[c] |= marks - shared
    owners: dict[str, dict[Candidate, bool]] = defaultdict(dict)
    for c in members:
        whole = _spelled(c, words[c])
        # A name that is in doubt may have its label run into another word: Tempnorth, Q Air.
        parts = [whole[:1].strip("0123456789"), *(whole[cut:] for cut in range(1, len(whole)))]
        for part in () if c in sure else parts:
            owners[part][c] = False
        for label in (words[c], labels[c], c.meaning.marks):
            owners[_spelled(c, label)][c] = True
    owners.pop("", None)
    return _Family(labels, {word for c in sure for word in labels[c]}, owners)


def _spelled(candidate: Candidate, words: Collection[str]) -> str:
    return "".join(word for word in candidate.meaning.words if word in words)


def _unit_letters(candidate: Candidate, units: Counter[str]) -> set[str]:
    """The C of `Temp C` is its unit beside `Temp F` in °F, but a label beside `Temp B` in °C."""
    unit = known_unit(str(candidate.unit), Dimension.TEMPERATURE)
    if unit is None or units[str(candidate.unit)] > 1:
        return set()
    return {word for word in candidate.meaning.words if known_unit(word, unit.dimension) == unit}
