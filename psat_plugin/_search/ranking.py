"""Which of the candidates for a role comes first, and why the others do not."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from typing import Any

from .._core.errors import listed
from .._core.names import folded, pattern
from .._quantities.catalogue import MEASURES
from .._quantities.record import Subject
from . import vocabulary as v
from .candidates import Candidate
from .doubts import NOT_AT_ONCE, are_like_extremes, may_serve
from .meaning import Fitness
from .siblings import Match, Siblings

_TIME = pattern(r".*time.*|step|date|day|month|year|season")


class Ranking:
    """`is_salty` says that the call gives a salinity. The `lead` is the input to go with."""

    def __init__(self, found: dict[Hashable, Candidate], subject: Subject, is_salty: bool) -> None:
        self.candidates, self._subject, self._is_salty = found, subject, is_salty
        known = [c for c in found.values() if c.role]
        #: The candidates by role.
        self.pools: dict[str, list[Candidate]] = defaultdict(list)
        for each in known:
            self.pools[str(each.role)].append(each)
        self._siblings = Siblings(known)
        sure = (c for c in known if c.fitness < Fitness.DOUBTFUL)
        self._shows_levels = any(c.is_aloft and not c.named_level for c in sure)
        self._has_one_side = {c.side for c in known} - {None} in ({"indoors"}, {"outdoors"})
        self._ranks: dict[tuple[str, Candidate | None], dict[Candidate, Any]] = {}

    def _ranked(self, role: str, lead: Candidate | None) -> Mapping[Candidate, Any]:
        """Those that could fill `role`, from the best down, each with its kind and its merits."""
        if (role, lead) not in self._ranks:
            pool = (c for c in self.pools.get(role, ()) if not self.objection(c, lead))
            ranks = [(c, (self._kind(c, lead), _merits(c, lead))) for c in pool]
            self._ranks[role, lead] = dict(sorted(ranks, key=lambda pair: pair[1]))
        return self._ranks[role, lead]

    def standing(self, role: str, lead: Candidate | None) -> tuple[int, ...]:
        """The kind of the best for `role`, to be compared with other roles. Empty if none is."""
        return next((kind for kind, _ in self._ranked(role, lead).values()), ())

    def best(self, role: str, lead: Candidate | None) -> list[Candidate]:
        """Those that share the first place."""
        if len(ranks := self._ranked(role, lead)) < 2:
            return list(ranks)
        first, (top_kind, top_merits) = next(iter(ranks.items()))
        # Evidence so thin that it is warned of cannot also settle a choice.
        is_thin = _fitness_beside(first, lead) is Fitness.DOUBTFUL and not first.usual_name
        air = self.match(first, lead)
        best = [
            c
            for c, (kind, merits) in ranks.items()
            if (kind == top_kind and (is_thin or merits == top_merits))
            or (self._siblings.are_rivals(first, c) and self.match(c, lead) is air)
        ]
        if lead is None and not any(c.is_aloft for c in best):
            return [c for c in best if v.SCREEN[0] <= (c.metres or 0) <= v.SCREEN[1]] or best
        return best

    def others(self, taken: Candidate, lead: Candidate | None) -> list[Candidate]:
        """Those that could serve in its place. The soil's temperature is no match for the air's."""
        ranked = self._ranked(str(taken.role), lead)
        return [c for c in ranked if c is not taken and c.fitness < Fitness.NOT_AIR]

    def objection(self, candidate: Candidate, lead: Candidate | None) -> str | None:
        """Why it cannot serve, as the end of a sentence. None if it can."""
        if not may_serve(candidate, self._subject, self._is_salty):
            return candidate.reason
        if lead and self.match(candidate, lead) is Match.OTHER:
            return self._mismatch(candidate, lead)
        if candidate.fitness >= Fitness.DOUBTFUL and not candidate.has_fitting_unit:
            return candidate.reason
        if candidate.is_slight and candidate.unit is not None and not candidate.has_fitting_unit:
            return f"is in {candidate.unit}, which is no unit of {candidate.role}"
        return None

    def doubt(
        self, taken: Candidate, lead: Candidate | None, partners: Collection[Candidate]
    ) -> str | None:
        """Why taking it is in doubt, as the end of a sentence. `partners` are the other inputs."""
        is_for_air = self._subject is not Subject.ANYTHING
        if lead and lead in partners and self.match(taken, lead) is Match.UNSURE:
            return self._mismatch(taken, lead)
        for other in self.others(taken, lead) if taken.is_level and not taken.dims else ():
            if other.dims and other.fitness is Fitness.CLEAR:
                return f"may only label a level whose true pressure is {other.name!r}"
        fitness = min(_fitness_beside(taken, c) for c in (lead, *partners))
        # Where the name is clear and nothing competes, a word that we do not know is a label.
        is_clear = taken.is_exact or (not is_for_air and taken.is_clear)
        is_excused = taken.strange and is_clear and not self.others(taken, None)
        if fitness is Fitness.DOUBTFUL and not is_excused:
            return taken.reason
        # A day's least RH does go with its greatest temperature.
        is_paired = lead and lead.extreme and "relative_humidity" in (taken.role, lead.role)
        if taken.extreme and is_for_air and not is_paired:
            return f"is a {taken.extreme}, and no single reading or mean"
        return taken.reason if taken.cause == v.SEA_LEVEL and not self._is_salty else None

    def match(self, candidate: Candidate, lead: Candidate | None) -> Match:
        """Whether they are of one air, one sensor and one moment."""
        if lead is None:
            return Match.SAME
        if are_like_extremes(candidate, lead):
            return Match.OTHER
        return max(self._siblings.match(candidate, lead), self._match_places(candidate, lead))

    def _mismatch(self, candidate: Candidate, lead: Candidate) -> str:
        """Why they do not surely match, as the end of a sentence about `candidate`."""
        other = repr(lead.name)
        if are_like_extremes(candidate, lead):
            return f"is a {lead.extreme}, as {other} is: {NOT_AT_ONCE}"
        if self._match_places(candidate, lead) < self._siblings.match(candidate, lead):
            return f"is not labelled as {other} is, and so may be another sensor's"
        if candidate.levels == lead.levels and (odd := sorted(candidate.dims ^ lead.dims, key=str)):
            return f"is on other dimensions than {other}: they differ in {listed(odd)}"
        return f"is {candidate.place}, and {other} is {lead.place}"

    def _match_places(self, candidate: Candidate, lead: Candidate) -> Match:
        if not _covers(candidate, lead):
            return Match.OTHER
        if candidate.is_level and candidate.is_aloft is not None:
            is_its_level = lead.is_aloft and not lead.named_level and not lead.levels
            return Match.SAME if candidate.levels or is_its_level else Match.OTHER
        # A concatenation may have spread a surface pressure over the levels.
        is_spread = candidate.role == "pressure" and candidate.at_surface and candidate.levels
        if is_spread or candidate.is_apart_from(lead):
            return Match.OTHER
        is_measure = "pressure" not in (candidate.role, lead.role)
        is_unsure = (
            candidate.named_level != lead.named_level
            or (candidate.metres and lead.metres and abs(candidate.metres - lead.metres) > 1)
            or (self._shows_levels and candidate.is_aloft != lead.is_aloft)
            or (is_measure and candidate.side != lead.side and not self._has_one_side)
        )
        return Match.UNSURE if is_unsure else Match.SAME

    def _kind(self, candidate: Candidate, lead: Candidate | None) -> tuple[int, ...]:
        """The lower the better, and each entry outweighs all that follow it."""
        fitness = _fitness_beside(candidate, lead)
        return (
            self._is_salty and candidate.body != "water",  # With a salinity, the sea comes first.
            max(fitness, Fitness.OURS),  # Then whether it is sure, in doubt, or not of the air.
            candidate.role in v.LAST_RESORTS,
            self.match(candidate, lead),
            candidate.role in MEASURES and not candidate.has_fitting_unit,  # It cannot be read yet.
            fitness,
        )


def _merits(candidate: Candidate, lead: Candidate | None) -> tuple[int, ...]:
    """What ranks candidates of one kind, in the same way."""
    other = lead or candidate
    is_field = candidate.role == "pressure" and candidate.name not in candidate.dims
    return (
        # A field of pressure on the levels, then their coordinate, then any other.
        not (is_field and candidate.levels and candidate.has_fitting_unit),
        not candidate.is_level,
        len({candidate.metres, other.metres} - {None}) > 1,
        lead is None and candidate.named_level is not None,
        candidate.evidence,
        not candidate.usual_name,
        not candidate.has_fitting_unit,
        candidate.words != other.words,
    )


def _covers(candidate: Candidate, lead: Candidate) -> bool:
    """Whether it has a value for each point of `lead`. A field may be constant in time."""
    is_profile = candidate.dims == candidate.levels  # Such as p(z), or one number.
    lacks_only_time = all(_TIME.fullmatch(folded(dim)) for dim in lead.dims - candidate.dims)
    return candidate.dims <= lead.dims and (
        candidate.is_coordinate or is_profile or lacks_only_time
    )


def _fitness_beside(candidate: Candidate, partner: Candidate | None) -> Fitness:
    """A word that we do not know casts no doubt if the partner has it too."""
    if partner and candidate.strange and candidate.strange <= {*partner.strange, *partner.words}:
        return Fitness.EXTREME if candidate.extreme else Fitness.CLEAR
    return candidate.fitness
