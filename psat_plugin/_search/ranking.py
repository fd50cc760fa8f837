"""Which of the candidates for a role comes first, and why the others do not."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from .._core.errors import listed
from . import vocabulary
from .candidates import Candidate
from .meaning import Evidence, Fitness
from .places import Match, compare, covers


class _Rank(NamedTuple):
    """The lower the better, and each field outweighs all that follow it."""

    #: Whether it is sure, in doubt, or not of the air.
    certainty: Fitness
    is_last_resort: bool
    air: Match
    #: Of several measures, one that can be read at once comes first.
    is_unready: bool
    fitness: Fitness
    place_of_role: int
    is_no_level_coordinate: bool
    has_other_numbers: bool
    is_of_one_level: bool
    evidence: Evidence
    has_no_usual_name: bool
    has_no_fitting_unit: bool
    has_other_qualifiers: bool


#: The fields of a rank that come before the strength of the evidence.
_KIND = _Rank._fields.index("fitness")


class Ranking:
    """`layered`: the data show signs of levels. `is_for_air`: the quantity is one of moist air."""

    def __init__(
        self, candidates: Mapping[Hashable, Candidate], layered: bool, is_for_air: bool
    ) -> None:
        self._candidates, self._layered, self._is_for_air = candidates, layered, is_for_air
        #: By name, why a candidate was passed over.
        self.verdicts: dict[Hashable, str] = {}

    def best(
        self, pool: Sequence[Candidate], roles: Sequence[str], lead: Candidate | None
    ) -> list[Candidate]:
        """Those of `pool` that share the first place. They must be of the air of `lead`."""
        ranks = {}
        for candidate in pool:
            if objection := self._objection(candidate, lead):
                self.verdicts[candidate.name] = objection
            else:
                ranks[candidate] = self._rank(candidate, roles, lead)
        if not ranks:
            return []
        first = min(ranks, key=ranks.__getitem__)
        # Evidence so thin that it is warned of cannot also settle a choice.
        is_thin = first.meaning.fitness is Fitness.DOUBTFUL and not first.meaning.usual_name
        width = _KIND if is_thin else None
        ranked = sorted(ranks, key=ranks.__getitem__)
        best = [c for c in ranked if ranks[c][:width] == ranks[first][:width]]
        if lead is None and not any(c.place.is_aloft for c in best):
            best = [c for c in best if 1 <= (c.place.metres or 0) <= 3] or best  # In a screen.
        for c in ranked:
            why = "another ranks as high" if c in best else f"{best[0].name!r} ranks higher"
            self.verdicts[c.name] = f"{c.meaning.reason}; {why}"
        return best

    def match(self, candidate: Candidate, lead: Candidate) -> Match:
        place = candidate.place
        if not covers(lead.place, place, candidate.is_coordinate):
            return Match.OTHER
        if candidate.is_level and place.is_aloft is not None:
            is_its_level = lead.place.is_aloft and not lead.place.label and not lead.place.levels
            return Match.SAME if place.levels or is_its_level else Match.OTHER
        if candidate.meaning.at_surface and place.levels and candidate.meaning.role == "pressure":
            return Match.OTHER  # A surface pressure that a concatenation spread over the levels.
        match = compare(lead.place, place, self._layered)
        is_measure = "pressure" not in (candidate.meaning.role, lead.meaning.role)
        if is_measure and place.side != lead.place.side:
            sides = {each.place.side for each in self._candidates.values() if each.meaning.role}
            is_plain = sides - {None} in ({"indoors"}, {"outdoors"})
            return match if is_plain else max(match, Match.UNSURE)
        return match

    def _objection(self, candidate: Candidate, lead: Candidate | None) -> str | None:
        meaning = candidate.meaning
        if meaning.fitness > (Fitness.DOUBTFUL if self._is_for_air else Fitness.NOT_AIR):
            return meaning.reason
        if lead and self.match(candidate, lead) is Match.OTHER:
            return _other_air(candidate, lead)
        if candidate.has_fitting_unit:
            return None
        if meaning.fitness >= Fitness.DOUBTFUL:
            return meaning.reason
        if candidate.unit is not None and meaning.is_slight:
            return f"is in {candidate.unit}, which is no unit of {meaning.role}"
        return None

    def _rank(self, candidate: Candidate, roles: Sequence[str], lead: Candidate | None) -> _Rank:
        meaning = candidate.meaning
        return _Rank(
            certainty=meaning.fitness if meaning.fitness >= Fitness.DOUBTFUL else Fitness.CLEAR,
            is_last_resort=meaning.role in vocabulary.LAST_RESORTS,
            air=Match.SAME if lead is None else self.match(candidate, lead),
            is_unready=len(roles) > 1 and not candidate.has_fitting_unit,
            fitness=meaning.fitness,
            place_of_role=roles.index(str(meaning.role)),
            is_no_level_coordinate=not candidate.is_level,
            has_other_numbers=lead is not None and _has_other_numbers(candidate, lead),
            is_of_one_level=lead is None and candidate.place.label is not None,
            evidence=meaning.evidence,
            has_no_usual_name=not meaning.usual_name,
            has_no_fitting_unit=not candidate.has_fitting_unit,
            has_other_qualifiers=lead is not None and meaning.qualifiers != lead.meaning.qualifiers,
        )


def _has_other_numbers(candidate: Candidate, lead: Candidate) -> bool:
    """RH2 is not the partner of T1."""
    numbers = candidate.meaning.numbers, lead.meaning.numbers
    return all(numbers) and numbers[0] != numbers[1]


def _other_air(candidate: Candidate, lead: Candidate) -> str:
    place = candidate.place
    if place.levels == lead.place.levels and (odd := place.dims ^ lead.place.dims):
        dims = listed(sorted(odd, key=str))
        return f"is on other dimensions than {lead.name!r}: they differ in {dims}"
    return f"is {candidate.place}, and {lead.name!r} is {lead.place}"
