"""What a variable's words say of it: its role, how fit it is for that, its place and its label."""

import enum
import re

from .._containers.labels import is_our_result
from .._quantities.catalogue import QUANTITIES
from . import vocabulary as v
from .phrases import is_mark, read
from .texts import Texts

_NEUTRAL = frozenset(f"{v.NEUTRAL} {v.AT_THE_SURFACE} {' '.join(v.EXTREMES.values())}".split())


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
    #: A temperature or a pressure in its own right, but not the one sought.
    ASIDE = enum.auto()
    #: No value of its role at all, such as an anomaly or a flag.
    NO_VALUE = enum.auto()


class Evidence(enum.IntEnum):
    """What tells a variable's role, from the best down."""

    STANDARD_NAME = enum.auto()
    USUAL_NAME = enum.auto()
    CLEAR_WORDS = enum.auto()
    PLAIN_WORDS = enum.auto()
    UNIT = enum.auto()


class Meaning:
    """`role` is None if nothing points to one. `reason` ends a sentence that its name begins."""

    fitness = Fitness.CLEAR
    #: The entry of `SOMETHING_ELSE` that set it aside.
    cause: str | None = None
    #: The words that we do not know, if they are all that is in doubt; and whether its name is
    #: clear despite those, as that of some such quantity, and as the air's.
    strange: frozenset[str] = frozenset()
    is_clear = is_exact = False
    #: Its whole name, if that is a conventional one for its role.
    usual_name = ""
    #: Whether all the evidence is a name of a letter or two, which a wrong unit outweighs.
    is_slight = False
    #: What it is the temperature of, if not of the air; and "maximum", "minimum" or "percentile".
    body: str | None = None
    extreme: str | None = None

    #: True aloft, False near the ground, None if nothing tells. `at_surface` is said outright.
    is_aloft: bool | None = None
    at_surface = False
    #: One level, such as "850 hPa"; a height on a mast; and where in a building, such as "indoors".
    named_level: str | None = None
    metres: float | None = None
    side: str | None = None

    #: Its name's telling words; what they call the role; and the others, which may label a sensor.
    spelling: tuple[str, ...] = ()
    stem = ""
    words: tuple[str, ...] = ()
    #: Those of `words` that can only be labels: numbers, letters, and words that we do not know.
    marks: frozenset[str] = frozenset()

    def __init__(self, role: str | None, evidence: Evidence, reason: str) -> None:
        #: `grounds` says why it has its role. `reason` does too, until there is an objection.
        self.role, self.evidence, self.grounds, self.reason = role, evidence, reason, reason

    def demote(self, fitness: Fitness, reason: str, cause: str | None = None) -> None:
        """Of all objections the gravest stands, and of equally grave ones the last."""
        if fitness >= self.fitness:
            self.fitness, self.reason, self.cause = fitness, reason, cause
            self.strange = frozenset()

    def doubt(self, reason: str) -> None:
        self.demote(Fitness.DOUBTFUL, reason)


def at_face_value(texts: Texts) -> Meaning:
    """By its standard name, or else its words, or else its unit."""
    role, main = texts.role, texts.main
    if role is None:
        meaning = Meaning(None, Evidence.UNIT, "is nothing that we look for")
        meaning.fitness = Fitness.ASIDE
    elif texts.cf_role:
        meaning = Meaning(role, Evidence.STANDARD_NAME, f"has the standard_name {texts.cf_name}")
    elif main:
        source = "name" if main is texts.by_name else "description"
        evidence = Evidence.PLAIN_WORDS if main.is_plain else Evidence.CLEAR_WORDS
        evidence = Evidence.USUAL_NAME if texts.usual_name else evidence
        meaning = Meaning(role, evidence, f"is the {QUANTITIES[role].long_name} by its {source}")
        meaning.is_slight = source == "name" and len(main.phrase) < 3
    else:
        reason = f"has only its unit, {texts.unit}, to say that it is the"
        meaning = Meaning(role, Evidence.UNIT, f"{reason} {QUANTITIES[role].long_name}")
        meaning.fitness = Fitness.DOUBTFUL
    if role == "temperature" and (body := texts.body()):
        meaning.demote(Fitness.NOT_AIR, f"is the temperature of the {body}, not of the air")
        meaning.body, meaning.evidence = body, min(meaning.evidence, Evidence.PLAIN_WORDS)
    meaning.usual_name = texts.usual_name
    _note_place(meaning, texts)
    _note_label(meaning, texts)
    return meaning


def _note_place(meaning: Meaning, texts: Texts) -> None:
    """GRIB's own keys outrank words. A result of ours is at the surface if an input was."""
    says, kind = texts.says, texts.attrs.get("grib_typeoflevel")
    if kind and kind not in f"{v.GRIB_LEVELS} {v.GRIB_SURFACE} unknown".split():
        meaning.is_aloft, meaning.named_level = True, kind
        return
    sources = texts.attrs["input_variables"].split() if is_our_result(texts.attrs) else []
    meaning.at_surface = (
        any("surface" in each for each in (says, *(read(name, True).says for name in sources)))
        or texts.cf_name == "surface_air_pressure"
        or kind == "surface"
        or meaning.body in v.SURFACES
    )
    metres, level = says.get("metres"), texts.attrs.get("grib_level", "")
    if kind == "heightAboveGround" and level.replace(".", "", 1).isdigit():
        metres = float(level)  # Otherwise a coordinate holds the height.
    if says.get("hPa") or (metres or 0) > v.MAST:
        meaning.is_aloft = True
        meaning.named_level = f"{says['hPa']:g} hPa" if says.get("hPa") else f"{metres:g} m"
    elif meaning.at_surface or metres is not None:
        meaning.is_aloft, meaning.metres = False, metres
    elif kind in v.GRIB_LEVELS.split():
        meaning.is_aloft = True
    elif "aloft" in says:  # A model's level may be its lowest, so that is only a doubt.
        meaning.named_level = "one of a model's levels"
    meaning.side = None if meaning.named_level else says.get("side")


def _note_label(meaning: Meaning, texts: Texts) -> None:
    """The words that could tell it from a sibling: all that do not name its role."""
    main, named, told = texts.by_name, texts.named, texts.told
    # The T of T_dp is as much a part of its role's name as the temperature in "dew temperature".
    is_of_t = meaning.role in v.IN_KELVIN
    roles = {m.stem for m in named.mentions if not m.is_short or (is_of_t and m.phrase == "t")}
    words = [word for word in named.words if word not in _NEUTRAL and word not in roles]
    if main and main.stem in words:
        words.remove(main.stem)
    elif main is None and meaning.evidence is not Evidence.UNIT:  # Its description tells the role.
        words = words[1:] + [word for word in told.words if word in told.unknown or is_mark(word)]
    # The 1_2 of TA_1_2 is one label, and another than 2_1.
    words = re.sub(r"(?<=\d) (?=\d)", "_", " ".join(words)).split()
    metres = texts.says.get("metres")
    is_in_screen = metres is None or v.SCREEN[0] <= metres <= v.SCREEN[1]
    meaning.words = (*words, *([] if is_in_screen else [f"{metres:g} m"]))
    meaning.spelling = tuple(word for word in named.words if word not in _NEUTRAL or len(word) < 3)
    if main:
        # The d of T_d and the 2 of 2t are parts of those symbols, unless siblings show otherwise.
        own = main.phrase.replace(main.stem, "", 1) if main.phrase[-1].isalpha() else ""
        marks = (w for w in words if w != own and (w in named.unknown or is_mark(w)))
        meaning.stem, meaning.marks = main.stem, frozenset(marks)
