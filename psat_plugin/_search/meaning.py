"""The verdict on one variable: its role, how fit it is for that, and where its air is."""

import enum
from collections.abc import Hashable
from typing import NamedTuple

from .._core.errors import listed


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


class Place(NamedTuple):
    #: True aloft, False at the surface, and None if nothing tells.
    is_aloft: bool | None = None
    #: The one level that its words name, such as "850 hPa"; and its height on a mast.
    label: str | None = None
    metres: float | None = None
    #: Where in a building or a plant, such as "indoors".
    side: str | None = None
    #: Its dimensions, but for those of length one; and those of them that are vertical.
    dims: frozenset[Hashable] = frozenset()
    levels: frozenset[Hashable] = frozenset()

    def __str__(self) -> str:
        if self.side:
            return self.side
        if self.levels:
            return f"on the levels of {listed(self.levels)}"
        if self.label or self.metres:
            return f"at {self.label or f'{self.metres:g} m'}"
        return {True: "on a level", False: "at the surface", None: "on no level"}[self.is_aloft]


class Meaning(NamedTuple):
    #: None if nothing points to any role.
    role: str | None
    fitness: Fitness
    evidence: Evidence
    #: Why it has that role and that standing, as the end of a sentence that begins with its name.
    reason: str
    #: If it is set aside by a word, that word's entry.
    cause: str | None = None
    #: Its whole name, if that is a conventional one for its role.
    usual_name: str = ""
    #: Where its words put it, and whether they speak of the surface outright.
    place: Place = Place()
    at_surface: bool = False
    #: "maximum", "minimum" or "percentile", if it is one.
    extreme: str | None = None
    #: Its name's telling words, in order.
    spelling: tuple[str, ...] = ()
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

    def doubtful(self, reason: str) -> "Meaning":
        return self._replace(fitness=Fitness.DOUBTFUL, reason=reason)

    def aside(self, reason: str, is_a_value: bool = False) -> "Meaning":
        return self._replace(fitness=Fitness.ASIDE, reason=reason, is_a_value=is_a_value)
