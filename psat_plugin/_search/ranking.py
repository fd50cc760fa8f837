"""Which of the candidates for a role comes first, and why the others do not."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from .._core.errors import listed
from . import vocabulary
from .candidates import Candidate
from .doubts import NOT_AT_ONCE, are_like_extremes
from .meaning import Evidence, Fitness
from .places import Match, compare, covers
from .siblings import Siblings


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
    #: A field of pressure on the levels, then their coordinate, then any other.
    is_no_field_on_levels: bool
    is_no_level_coordinate: bool
    has_other_marks: bool
    is_of_one_level: bool
    evidence: Evidence
    has_no_usual_name: bool
    has_no_fitting_unit: bool
    has_other_words: bool


#: The fields of a rank that come before the strength of the evidence.
_KIND = _Rank._fields.index("fitness")


class Ranking:
    """`layered`: the data show signs of levels. `is_for_air`: the quantity is one of moist air."""

    def __init__(
        self, candidates: Mapping[Hashable, Candidate], layered: bool, is_for_air: bool
    ) -> None:
        self._candidates, self._layered, self._is_for_air = candidates, layered, is_for_air
        self._siblings = Siblings(candidates.values())
        sides = {each.place.side for each in candidates.values() if each.meaning.role} - {None}
        self._has_one_side = sides in ({"indoors"}, {"outdoors"})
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
        ranked = sorted(ranks, key=ranks.__getitem__)
        first = ranked[0]
        # Evidence so thin that it is warned of cannot also settle a choice.
        is_thin = ranks[first].certainty is Fitness.DOUBTFUL and not first.meaning.usual_name
        width = _KIND if is_thin else None
        best = [
            c
            for c in ranked
            if ranks[c][:width] == ranks[first][:width]
            or (ranks[c].air is ranks[first].air and self._siblings.are_rivals(first, c))
        ]
        if lead is None and not any(c.place.is_aloft for c in best):
            low, high = vocabulary.SCREEN
            best = [c for c in best if low <= (c.place.metres or 0) <= high] or best
        for c in ranked:
            self.verdicts[c.name] = f"{c.meaning.reason}; {best[0].name!r} ranks higher"
        self.verdicts |= {c.name: f"{c.meaning.reason}; another ranks as high" for c in best}
        return best

    def match(self, candidate: Candidate, lead: Candidate) -> Match:
        if are_like_extremes(candidate, lead):
            return Match.OTHER
        by_label = Match.SAME if candidate.is_level else self._siblings.match(candidate, lead)
        return max(by_label, self._match_places(candidate, lead))

    def mismatch(self, candidate: Candidate, lead: Candidate) -> str:
        """Why they are not surely of one air, as the end of a sentence about `candidate`."""
        place, other = candidate.place, repr(lead.name)
        if are_like_extremes(candidate, lead):
            return f"is a {lead.meaning.extreme}, as {other} is: {NOT_AT_ONCE}"
        if self._match_places(candidate, lead) < self._siblings.match(candidate, lead):
            return f"is not labelled as {other} is, and so may be another sensor's"
        if place.levels == lead.place.levels and (odd := place.dims ^ lead.place.dims):
            dims = listed(sorted(odd, key=str))
            return f"is on other dimensions than {other}: they differ in {dims}"
        return f"is {place}, and {other} is {lead.place}"

    def _match_places(self, candidate: Candidate, lead: Candidate) -> Match:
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
        if is_measure and place.side != lead.place.side and not self._has_one_side:
            return max(match, Match.UNSURE)
        return match

    def _objection(self, candidate: Candidate, lead: Candidate | None) -> str | None:
        meaning = candidate.meaning
        if meaning.fitness > (Fitness.DOUBTFUL if self._is_for_air else Fitness.NOT_AIR):
            return meaning.reason
        if lead and self.match(candidate, lead) is Match.OTHER:
            return self.mismatch(candidate, lead)
        if candidate.has_fitting_unit:
            return None
        if meaning.fitness >= Fitness.DOUBTFUL:
            return meaning.reason
        if candidate.unit is not None and meaning.is_slight:
            return f"is in {candidate.unit}, which is no unit of {meaning.role}"
        return None

    def _rank(self, candidate: Candidate, roles: Sequence[str], lead: Candidate | None) -> _Rank:
        meaning, place, other = candidate.meaning, candidate.place, (lead or candidate).meaning
        fitness = fitness_beside(candidate, lead)
        is_field = meaning.role == "pressure" and candidate.name not in place.dims
        return _Rank(
            certainty=fitness if fitness >= Fitness.DOUBTFUL else Fitness.CLEAR,
            is_last_resort=meaning.role in vocabulary.LAST_RESORTS,
            air=Match.SAME if lead is None else self.match(candidate, lead),
            is_unready=len(roles) > 1 and not candidate.has_fitting_unit,
            fitness=fitness,
            place_of_role=roles.index(str(meaning.role)),
            is_no_field_on_levels=not (is_field and place.levels and candidate.has_fitting_unit),
            is_no_level_coordinate=not candidate.is_level,
            has_other_marks=bool(meaning.marks and other.marks and meaning.marks != other.marks)
            or bool(meaning.metres and other.metres and meaning.metres != other.metres),
            is_of_one_level=lead is None and place.label is not None,
            evidence=meaning.evidence,
            has_no_usual_name=not meaning.usual_name,
            has_no_fitting_unit=not candidate.has_fitting_unit,
            has_other_words=meaning.words != other.words,
        )


def fitness_beside(candidate: Candidate, partner: Candidate | None) -> Fitness:
    """A word that we do not know casts no doubt if the partner has it too."""
    meaning = candidate.meaning
    is_excused = partner and meaning.fitness is Fitness.DOUBTFUL and meaning.strange
    if (
        partner
        and is_excused
        and meaning.strange <= partner.meaning.strange | {*partner.meaning.words}
    ):
        return Fitness.EXTREME if meaning.extreme else Fitness.CLEAR
    return meaning.fitness
