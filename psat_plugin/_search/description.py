"""What one variable is, and how we know. Only its name and attributes are read."""

import functools
import re
from collections.abc import Hashable, Mapping
from typing import Any

from .._containers.labels import is_our_result
from .._quantities.catalogue import QUANTITIES
from . import vocabulary as v
from .meaning import Evidence, Fitness, Meaning, Place
from .objections import judged, statistics
from .phrases import is_mark, read
from .roles import DESCRIPTIONS, Texts

_GRIB_LEVEL = ("grib_typeoflevel", "grib_level")
_OTHERS = ("standard_name", "units_metadata", "reference_scale", "input_variables")
#: The attributes that are read, in lower case.
_READ = frozenset((*DESCRIPTIONS, *map(str.lower, v.PLAIN_STATISTICS), *_GRIB_LEVEL, *_OTHERS))
_NEUTRAL = frozenset(f"{v.NEUTRAL} {v.AT_THE_SURFACE} {' '.join(v.EXTREMES.values())}".split())
#: The roles of a day's extremes, by what they are the extreme of.
DAILY = {each.extreme_of: role for role, each in QUANTITIES.items() if each.extreme_of}


def describe(
    name: Hashable, attrs: Mapping[Any, Any], unit: object, is_daily: bool = False
) -> Meaning:
    """`unit` is the variable's own or the one declared for it, and None if there is neither.

    If the calculation `is_daily`, a day's extremes have roles of their own.
    """
    told = [(low, str(value)) for key, value in attrs.items() if (low := str(key).lower()) in _READ]
    if unit is not None:
        unit = format(unit, "D" if hasattr(unit, "_REGISTRY") else "").strip()
    return _meaning("" if name is None else str(name), tuple(told), unit, is_daily)


@functools.lru_cache(maxsize=32768)
def _meaning(
    name: str, items: tuple[tuple[str, str], ...], unit: str | None, is_daily: bool
) -> Meaning:
    texts = Texts(name, dict(items), unit)
    meaning = _with_place(_with_label(judged(texts), texts), texts)
    methods = [read(method, True) for _, method in statistics(texts)]
    extremes = [each.says.get("extreme") for each in (texts.named, *methods, *texts.wordings)]
    extreme = next(filter(None, extremes), None)
    if is_daily and (role := DAILY.get((str(meaning.role), str(extreme)))):
        meaning, extreme = meaning._replace(role=role), None
        if meaning.fitness is Fitness.CLEAR:
            meaning = meaning._replace(reason=f"is the {QUANTITIES[role].long_name}")
    if meaning.fitness is Fitness.CLEAR and is_our_result(texts.attrs):
        meaning = meaning._replace(fitness=Fitness.OURS, reason="is a result of this package")
    elif meaning.fitness is Fitness.CLEAR and extreme:
        reason = f"is a {extreme}, and no single reading or mean"
        meaning = meaning._replace(fitness=Fitness.EXTREME, reason=reason)
    return meaning._replace(extreme=extreme)


def _with_place(meaning: Meaning, texts: Texts) -> Meaning:
    """GRIB's own keys outrank words. A result of ours is at the surface if an input was."""
    says, (kind, level) = texts.says, (texts.attrs.get(key, "") for key in _GRIB_LEVEL)
    sources = texts.attrs["input_variables"].split() if is_our_result(texts.attrs) else []
    at_surface = "surface" in says or any("surface" in read(each, True).says for each in sources)
    at_surface |= texts.cf_name == "surface_air_pressure" or kind == "surface"
    at_surface |= meaning.body in v.SURFACES
    metres, side = says.get("metres"), says.get("side")
    if kind == "heightAboveGround" and level.replace(".", "", 1).isdigit():
        metres = float(level)  # Otherwise a coordinate holds the height.
    if kind and kind not in f"{v.GRIB_LEVELS} {v.GRIB_SURFACE} unknown".split():
        return meaning._replace(place=Place(True, kind))
    if says.get("hPa") or (metres or 0) > v.MAST:
        place = Place(True, f"{says['hPa']:g} hPa" if says.get("hPa") else f"{metres:g} m")
    elif at_surface or metres is not None:
        place = Place(False, None, metres, side)
    elif kind in v.GRIB_LEVELS.split():
        place = Place(True, side=side)
    else:  # A model's level may be its lowest, so that is only a doubt.
        place = Place(None, "one of a model's levels") if "aloft" in says else Place(side=side)
    return meaning._replace(place=place, at_surface=at_surface)


def _with_label(meaning: Meaning, texts: Texts) -> Meaning:
    """With the words that could tell it from a sibling: all that do not name its role."""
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
    # The d of T_d and the 2 of 2t are parts of those symbols, unless siblings show otherwise.
    own = main.phrase.replace(main.stem, "", 1) if main and main.phrase[-1].isalpha() else ""
    marks = (w for w in words if w != own and (w in named.unknown or is_mark(w)))
    metres = texts.says.get("metres")
    is_in_screen = metres is None or v.SCREEN[0] <= metres <= v.SCREEN[1]
    return meaning._replace(
        spelling=tuple(word for word in named.words if word not in _NEUTRAL or len(word) < 3),
        stem=main.stem if main else "",
        words=(*words, *([] if is_in_screen else [f"{metres:g} m"])),
        marks=frozenset(marks if main else ()),
    )
