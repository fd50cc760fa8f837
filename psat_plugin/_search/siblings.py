"""Telling sensors apart by the labels in their names, whatever those mean."""

import enum
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Collection

from .._units.reading import Dimension, known_unit
from .candidates import Candidate
from .meaning import Evidence, Fitness
from .vocabulary import EXACT_PHRASES, IN_KELVIN, PLAIN_PHRASES, RARER_NAMES, USUAL_NAMES

_NAMES = USUAL_NAMES, RARER_NAMES, EXACT_PHRASES, PLAIN_PHRASES
_TEMPERATURES = {name for table in _NAMES for name in table["temperature"].split()}


class Match(enum.IntEnum):
    SAME = enum.auto()
    #: Nothing says that they differ, but the data hold several kinds of air.
    UNSURE = enum.auto()
    OTHER = enum.auto()


class _Family:
    """Candidates of one role that neither their place nor a statistic tells apart."""

    def __init__(self, members: list[Candidate]) -> None:
        #: For each, the words by which its name differs from its siblings'.
        self.labels, self.sure = _labels(members)
        self.telling = {word for c in self.sure for word in self.labels[c]}
        #: The labels that are beyond doubt, each as one word; and by label, all who may hold it.
        self.certain: set[str] = set()
        self.holders: dict[str, set[Candidate]] = defaultdict(set)
        for c in members:
            whole = {_spelled(c), _spelled(c, self.labels[c])}
            self.certain |= whole
            # A name that is in doubt may have its label run into another word: Tempnorth, Q Air.
            parts = [] if c in self.sure else [part for _, part in _cuts(c.spelling)]
            for label in {*whole, *c.words, *self.labels[c], *parts} - {""}:
                self.holders[label].add(c)


class Siblings:
    """`Temp A` and `Temp B` are siblings, with the labels A and B. Equal labels pair."""

    def __init__(self, candidates: Collection[Candidate]) -> None:
        kinds = defaultdict(list)
        for c in candidates:
            if c.fitness <= Fitness.DOUBTFUL and not c.is_level:
                where = c.levels, bool(c.is_aloft), c.named_level, c.side
                kinds[c.role, c.extreme, c.unit is None, where].append(c)
        families = (_Family(members) for members in kinds.values() if len(members) > 1)
        self._families = {c: family for family in families for c in family.labels}
        self._hidden = _hidden_labels(candidates)

    def are_rivals(self, first: Candidate, other: Candidate) -> bool:
        """Whether only a label sets `first` above `other`. One without a label does come first."""
        labels = self._families.get(first, _NO_FAMILY).labels
        kinds = {(c.stem, c.evidence is Evidence.STANDARD_NAME) for c in (first, other)}
        return bool(labels.get(first)) and other in labels and len(kinds) == 1

    def match(self, candidate: Candidate, lead: Candidate) -> Match:
        """Whether their labels are those of one sensor. One barometer serves all sensors."""
        own, leads = (self._families.get(c, _NO_FAMILY) for c in (candidate, lead))
        if candidate.role == "pressure":
            is_same = own.telling.isdisjoint({*candidate.words} ^ {*lead.words})
            return Match.SAME if is_same or candidate.is_level else Match.UNSURE
        is_unsure = self._hides_a_label(candidate, lead) or self._hides_a_label(lead, candidate)
        match = _by_labels(candidate, lead, own, leads)
        return max(match, Match.UNSURE) if is_unsure else match

    def _hides_a_label(self, one: Candidate, other: Candidate) -> bool:
        """Whether `one` may have a label that `other` lacks.

        The only dew point needs none, though the temperature and the RH show theirs.
        """
        if not (hidden := self._hidden.get(one)):
            return False
        hidden = hidden - {_spelled(other), *self._hidden.get(other, ())}
        if one.role == "temperature":
            return bool(hidden - {_spelled(one)})
        return bool(hidden) and (one.role in IN_KELVIN or other.role == "temperature")


def _by_labels(candidate: Candidate, lead: Candidate, own: _Family, leads: _Family) -> Match:
    """First by who in the one's family holds the other's label, then by the labels themselves."""
    for a, b, family in ((candidate, lead, leads), (lead, candidate, own)):
        for words in (a.words, a.marks):
            holders = family.holders.get(label := _spelled(a, words), set())
            has_it = {*words} <= {*b.words, *family.labels.get(b, ())}
            if len(holders) > (b in holders) and not has_it:
                is_certain = a.marks and label in family.certain and b not in holders
                return Match.OTHER if is_certain else Match.UNSURE
            if holders == {b} and words is a.words and (has_it or b not in family.sure):
                return Match.SAME
    first, second = (
        {word for word in c.words if word in own.telling or word in leads.telling}
        | family.labels.get(c, set())
        for c, family in ((candidate, own), (lead, leads))
    )
    if first or second:
        return Match.SAME if first == second else Match.UNSURE
    # Without siblings, only two labels of one kind contradict each other: T1 and RH2. A
    # logger's channels do not, as each reading has its own.
    kinds = [
        {word[0].isdigit() for word in a.marks.difference(b.words)}
        for a, b in ((candidate, lead), (lead, candidate))
    ]
    differ = kinds[0] & kinds[1] and {"ch", "channel"}.isdisjoint(lead.words)
    is_alike = any(kinds) and candidate.stem == lead.stem  # T_D beside T_1.
    return Match.UNSURE if differ or is_alike else Match.SAME


def _labels(members: list[Candidate]) -> tuple[dict[Candidate, set[str]], set[Candidate]]:
    """Each one's label, and the members whose labels count for the others.

    Between names of one stem any word is a label. Between `Tair` and `Temp B` only a mark is.
    """
    units, by_stem = Counter(str(c.unit) for c in members), defaultdict(list)
    words = {c: set(c.words) - _unit_letters(c, units) for c in members}
    labels: dict[Candidate, set[str]] = {c: set() for c in members}
    for c in members:
        if c.evidence is not Evidence.UNIT:
            by_stem[c.stem].append(c)
    for alike in by_stem.values():
        shared = set.intersection(*(words[c] for c in alike))
        labels |= {c: words[c] - shared for c in alike}
    # A doubtful one with a name of its own is no reason to doubt the others.
    sure = {c for c in members if c.fitness < Fitness.DOUBTFUL or labels[c]}
    shared = set.intersection(*[words[c] for c in sure] or [set()])
    names = {"".join(c.spelling): c for c in members}
    for c in members:
        if len(sure) > (c in sure):
            labels[c] |= (words[c] & c.marks if c in sure else words[c]) - shared
        # What a name adds to a sibling's is a label, in any language. Tair beside T is only a
        # longer name that we know, but Ta may be T with the label a.
        for rest, added in () if labels[c] else _cuts(c.spelling):
            if rest in names and (c not in sure or (len(added) == 1 and names[rest] in sure)):
                labels[c].add(added)
    return labels, sure


def _cuts(spelling: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each way to take something from a name, as (rest, part): whole words, or either end."""
    whole = "".join(spelling)
    ends = [found.start() for found in re.finditer(r"(?<=\D)|(?=\D)", whole)]  # No number is cut.
    spans = [*((0, end) for end in ends), *((end, len(whole)) for end in ends)]
    spans += itertools.combinations(itertools.accumulate(map(len, spelling)), 2)
    return [(whole[:i] + whole[j:], whole[i:j]) for i, j in spans if 0 < j - i < len(whole)]


def _hidden_labels(candidates: Collection[Candidate]) -> dict[Candidate, set[str]]:
    """Ta, Td and Ts are symbols, but also T with a label. That counts if a humidity has it too."""
    in_kelvin = {c for c in candidates if c.role in ("temperature", *IN_KELVIN)}
    humid = [c for c in candidates if c not in in_kelvin and c.role != "pressure"]
    # A humidity that we cannot read may have its label run into a sibling's name: Humidityn.
    known = {"".join(c.spelling) for c in humid if c.stem}
    shown = {c: {_spelled(c), *([] if c.stem else _added(c, known))} - {""} for c in humid}
    labels = set().union(*shown.values())
    hidden = {c: _added(c, _TEMPERATURES) & labels for c in in_kelvin if labels}
    shared = set().union(*hidden.values())
    return hidden | {c: own & shared for c, own in shown.items()}


def _added(candidate: Candidate, names: Collection[str]) -> set[str]:
    """What its name adds to any of `names`."""
    return {part for rest, part in _cuts(candidate.spelling) if rest in names}


def _spelled(candidate: Candidate, only: Collection[str] | None = None) -> str:
    """Its words besides the role's name, or `only` some of them, as one word."""
    words = (word for word in candidate.words if only is None or word in only)
    return "".join(words).replace("_", "")


def _unit_letters(candidate: Candidate, units: Counter[str]) -> set[str]:
    """The C of `Temp C` is its unit beside `Temp F` in °F, but a label beside `Temp B` in °C."""
    unit = known_unit(str(candidate.unit), Dimension.TEMPERATURE)
    if unit is None or units[str(candidate.unit)] > 1:
        return set()
    return {word for word in candidate.words if known_unit(word, unit.dimension) == unit}


_NO_FAMILY = _Family([])
