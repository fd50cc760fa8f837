"""The verdict on one variable: its role, how fit it is for that, and where its words place it."""

import enum
import re
from typing import NamedTuple

from .._core.names import pattern
from .._quantities.catalogue import QUANTITIES
from .._units.reading import fits, is_known, known_unit
from . import vocabulary as v

#: Prefixed units that only pint knows. It is slow to load, so it is not asked about any other.
_PREFIXED = pattern(r"[\d.e+* -]*\w{0,5}(Pa|bar|pascal|K|kelvin|Hg|H2O|orr)s?g?")


class Fitness(enum.IntEnum):
    """How fit a variable is to be taken for its role, from the best down."""

    CLEAR = enum.auto()
    #: A maximum or a minimum.
    EXTREME = enum.auto()
    #: A result of this package, which ranks after what it was computed from.
    OURS = enum.auto()
    #: Its unit fits, but its words do not settle what it is. Taking it is warned of.
    DOUBTFUL = enum.auto()
    #: The temperature of the soil, the sea or an instrument.
    NOT_AIR = enum.auto()
    ASIDE = enum.auto()


class Evidence(enum.IntEnum):
    """What tells a variable's role, from the best down."""

    STANDARD_NAME = enum.auto()
    USUAL_NAME = enum.auto()
    CLEAR_WORDS = enum.auto()
    PLAIN_WORDS = enum.auto()
    UNIT = enum.auto()


class Meaning(NamedTuple):
    #: None if nothing points to any role.
    role: str | None
    fitness: Fitness
    evidence: Evidence
    #: Why it has that role and that standing, as the end of a sentence that begins with its name.
    reason: str
    #: If it is set aside by a word, that word's entry.
    cause: v.Disqualifier | None = None
    #: Its whole name, if that is a conventional one for its role.
    usual_name: str = ""
    #: What its words say of where it is.
    at_surface: bool = False
    metres: float | None = None
    level: str | None = None
    is_aloft: bool = False
    #: Whether GRIB's own keys say so, which leaves no doubt.
    is_surely_aloft: bool = False
    side: str | None = None
    #: "maximum", "minimum" or "percentile", if it is one.
    extreme: str | None = None
    #: What its name calls the role, and its other words, which may label a sensor.
    stem: str = ""
    words: tuple[str, ...] = ()
    #: Those of `words` that can only be labels: numbers, letters, and words that we do not know.
    marks: frozenset[str] = frozenset()
    #: The words that we do not know, if they are all that is in doubt.
    strange: frozenset[str] = frozenset()
    #: Whether its name is clear despite those: as that of some such quantity, and as the air's.
    is_clear: bool = False
    is_exact: bool = False
    #: What it is the temperature of, if that is not the air.
    body: str | None = None
    #: Whether all the evidence is a name of a letter or two, which a wrong unit outweighs.
    is_slight: bool = False
    #: Whether it is a temperature or a pressure in its own right, though not the one sought.
    is_a_value: bool = True

    @property
    def is_vague(self) -> bool:
        return bool(self.strange) and not self.is_exact


def doubtful(meaning: Meaning, reason: str) -> Meaning:
    fitness = max(meaning.fitness, Fitness.DOUBTFUL)
    return meaning._replace(fitness=fitness, reason=reason, strange=frozenset())


def aside(meaning: Meaning, reason: str, is_a_value: bool = False) -> Meaning:
    return meaning._replace(fitness=Fitness.ASIDE, reason=reason, is_a_value=is_a_value)


def not_air(body: str) -> Meaning:
    reason = f"is the temperature of the {body}, not of the air"
    return Meaning("temperature", Fitness.NOT_AIR, Evidence.PLAIN_WORDS, reason, body=body)


def surely_fits(unit: str, role: str) -> bool:
    """Like `fits`, but without loading pint for a unit that is plainly of something else."""
    dimension = QUANTITIES[role].dimension
    if known_unit(unit, dimension):
        return True
    scaled = re.fullmatch(r"(?:tenths(?: of)?|[\d.]+(?:e-?\d+)?)[ *]*(.*)", unit)
    could_be = _PREFIXED.fullmatch(unit) or (scaled and known_unit(scaled[1], dimension))
    return bool(could_be or is_known(unit)) and fits(unit, dimension)
