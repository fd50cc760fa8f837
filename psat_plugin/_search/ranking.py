"""Which of the candidates for a role comes first, and why the others do not."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from typing import Any, NamedTuple

from .._core.errors import listed
from .._quantities.catalogue import MEASURES
from .._quantities.record import Subject
from . import vocabulary
from .candidates import Candidate
from .doubts import NOT_AT_ONCE, are_like_extremes, may_serve
from .meaning import Evidence, Fitness
from .places import Match, compare, covers
from .siblings import Siblings


class _Rank(NamedTuple):
    """The lower the better, and each field outweighs all that follow it."""

    #: With a salinity, the sea's temperature comes first.
    is_not_the_sea: bool
    #: Whether it is sure, in doubt, or not of the air.
    certainty: Fitness
    is_last_resort: bool
    air: Match
    #: Of several measures, one that can be read at once comes first.
    is_unready: bool
    fitness: Fitness
    #: A field of pressure on the levels, then their coordinate, then any other.
    is_no_field_on_levels: bool
    is_no_level_coordinate: bool
    has_other_height: bool
    is_of_one_level: bool
    evidence: Evidence
    has_no_usual_name: bool
    has_no_fitting_unit: bool
    has_other_words: bool


#: How many fields of a rank say what kind of candidate it is. Measures are compared by these.
_KIND = _Rank._fields.index("fitness") + 1


class Ranking:
    """`is_salty` says that the call gives a salinity."""

    def __init__(self, found: dict[Hashable, Candidate], subject: Subject, is_salty: bool) -> None:
        self.candidates, self._subject, self._is_salty = found, subject, is_salty
        places = [c.place for c in found.values() if c.meaning.fitness < Fitness.DOUBTFUL]
        self._layered = any(place.is_aloft and not place.label for place in places)
        #: The candidates by role.
        self.pools: dict[str, list[Candidate]] = defaultdict(list)
        for each in found.values():
            if each.meaning.role:
                self.pools[each.meaning.role].append(each)
        self._siblings = Siblings([c for c in found.values() if c.meaning.role])
        sides = {c.place.side for c in found.values() if c.meaning.role} - {None}
        self._has_one_side = sides in ({"indoors"}, {"outdoors"})
        self._ranks: dict[tuple[str, Candidate | None], dict[Candidate, _Rank]] = {}

    def ranked(self, role: str, lead: Candidate | None) -> Mapping[Candidate, _Rank]:
        """Those that could fill `role` in the air of `lead`, from the best down."""
        if (role, lead) not in self._ranks:
            pool = (c for c in self.pools.get(role, ()) if not self.objection(c, lead))
            ranks = [(c, self._rank(c, lead)) for c in pool]
            self._ranks[role, lead] = dict(sorted(ranks, key=lambda pair: pair[1]))
        return self._ranks[role, lead]

    def standing(self, role: str, lead: Candidate | None) -> tuple[Any, ...]:
        """How good the best for `role` is, to be compared with other roles. Empty if none is."""
        return next(iter(self.ranked(role, lead).values()), ())[:_KIND]

    def best(self, role: str, lead: Candidate | None) -> list[Candidate]:
        """Those that share the first place."""
        if len(ranks := self.ranked(role, lead)) < 2:
            return list(ranks)
        first, top = next(iter(ranks.items()))
        # Evidence so thin that it is warned of cannot also settle a choice.
        is_thin = top.certainty is Fitness.DOUBTFUL and not first.meaning.usual_name
        width = _KIND if is_thin else None
        best = [
            c
            for c, rank in ranks.items()
            if rank[:width] == top[:width]
            or (rank.air is top.air and self._siblings.are_rivals(first, c))
        ]
        if lead is None and not any(c.place.is_aloft for c in best):
            low, high = vocabulary.SCREEN
            best = [c for c in best if low <= (c.place.metres or 0) <= high] or best
        return best

    def others(self, taken: Candidate, lead: Candidate | None) -> list[Candidate]:
        """Those that could serve in its place. The soil's temperature is no match for the air's."""
        ranked = self.ranked(str(taken.meaning.role), lead)
        return [c for c in ranked if c is not taken and c.meaning.fitness < Fitness.NOT_AIR]

    def doubt(
        self, taken: Candidate, lead: Candidate | None, partners: Collection[Candidate]
    ) -> str | None:
        """Why taking it is in doubt, as the end of a sentence. `partners` are the other inputs."""
        meaning, role = taken.meaning, str(taken.meaning.role)
        is_for_air = self._subject is not Subject.ANYTHING
        if lead and lead in partners and self.match(taken, lead) is Match.UNSURE:
            return self.mismatch(taken, lead)
        for other in self.others(taken, lead) if taken.is_level and not taken.place.dims else ():
            if other.place.dims and other.meaning.fitness is Fitness.CLEAR:
                return f"may only label a level whose true pressure is {other.name!r}"
        fitness = min(_fitness_beside(taken, c) for c in (lead, *partners))
        # Where the name is clear and nothing competes, a word that we do not know is a label.
        is_clear = meaning.is_exact or (not is_for_air and meaning.is_clear)
        is_excused = meaning.strange and is_clear and not self.others(taken, None)
        is_in_doubt = fitness is Fitness.DOUBTFUL and not is_excused
        if is_in_doubt or (meaning.cause == vocabulary.SEA_LEVEL and not self._is_salty):
            return meaning.reason
        # A day's least RH does go with its greatest temperature.
        is_relative = lead and "relative_humidity" in (role, lead.meaning.role)
        if meaning.extreme and is_for_air and not (lead and is_relative and lead.meaning.extreme):
            return f"is a {meaning.extreme}, and no single reading or mean"
        return None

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

    def objection(self, candidate: Candidate, lead: Candidate | None) -> str | None:
        """Why it cannot serve, as the end of a sentence. None if it can."""
        meaning = candidate.meaning
        if not may_serve(meaning, self._subject, self._is_salty):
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

    def _rank(self, candidate: Candidate, lead: Candidate | None) -> _Rank:
        meaning, place, other = candidate.meaning, candidate.place, (lead or candidate).meaning
        fitness = _fitness_beside(candidate, lead)
        is_field = meaning.role == "pressure" and candidate.name not in place.dims
        return _Rank(
            is_not_the_sea=self._is_salty and meaning.body != "water",
            certainty=fitness if fitness >= Fitness.DOUBTFUL else Fitness.CLEAR,
            is_last_resort=meaning.role in vocabulary.LAST_RESORTS,
            air=Match.SAME if lead is None else self.match(candidate, lead),
            is_unready=meaning.role in MEASURES and not candidate.has_fitting_unit,
            fitness=fitness,
            is_no_field_on_levels=not (is_field and place.levels and candidate.has_fitting_unit),
            is_no_level_coordinate=not candidate.is_level,
            has_other_height=len({meaning.place.metres, other.place.metres} - {None}) > 1,
            is_of_one_level=lead is None and place.label is not None,
            evidence=meaning.evidence,
            has_no_usual_name=not meaning.usual_name,
            has_no_fitting_unit=not candidate.has_fitting_unit,
            has_other_words=meaning.words != other.words,
        )


def _fitness_beside(candidate: Candidate, partner: Candidate | None) -> Fitness:
    """A word that we do not know casts no doubt if the partner has it too."""
    meaning = candidate.meaning
    shared = partner.meaning.strange.union(partner.meaning.words) if partner else frozenset()
    if meaning.fitness is Fitness.DOUBTFUL and meaning.strange and meaning.strange <= shared:
        return Fitness.EXTREME if meaning.extreme else Fitness.CLEAR
    return meaning.fitness
