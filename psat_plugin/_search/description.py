"""What one variable is, and how we know. Only its name and attributes are read."""

import functools
import re
from collections.abc import Hashable, Mapping
from typing import Any

from .._containers.labels import is_our_result
from .._core.names import folded, pattern
from .._quantities.catalogue import QUANTITIES
from . import vocabulary as v
from .meaning import Evidence, Fitness, Meaning, aside, doubtful, not_air
from .phrases import Wording, read
from .wording_rules import (
    by_words,
    is_exact,
    is_general,
    main_mention,
    on_its_basis,
    unless_a_difference,
    unless_of_something_else,
    unless_otherwise,
    with_label,
)

_TEXTS = ("long_name", "longname", "description", "var_desc")
_STATISTICS = {key.lower(): key for key in v.PLAIN_STATISTICS}
_GRIB_LEVEL = ("grib_typeoflevel", "grib_level")
_OTHERS = ("standard_name", "units_metadata", "reference_scale", "input_variables")
#: The attributes that are read, in lower case.
_READ = frozenset((*_TEXTS, *_STATISTICS, *_GRIB_LEVEL, *_OTHERS))
_BY_STANDARD_NAME = {name: role for role in v.ROLES for name in QUANTITIES[role].standard_names}
#: As in u(t) and U_RH.
_GUM_UNCERTAINTY = pattern(r"[uU][ _(]")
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
    meaning = _meaning("" if name is None else str(name), tuple(told), unit)
    if is_daily and (role := DAILY.get((str(meaning.role), str(meaning.extreme)))):
        meaning = meaning._replace(role=role, extreme=None)
        if meaning.fitness is Fitness.EXTREME:
            reason = f"is the {QUANTITIES[role].long_name}"
            return meaning._replace(fitness=Fitness.CLEAR, reason=reason)
    return meaning


@functools.lru_cache(maxsize=32768)
def _meaning(name: str, items: tuple[tuple[str, str], ...], unit: str | None) -> Meaning:
    attrs: dict[Hashable, str] = dict(items)
    texts, is_ours = [attrs[key] for key in _TEXTS if key in attrs], is_our_result(attrs)
    standard_name = attrs.get("standard_name", "").strip()
    if folded(standard_name) in ("unknown", "none", "na", folded(name)):
        standard_name = standard_name if standard_name in _BY_STANDARD_NAME else ""
    cf_name, _, modifier = standard_name.partition(" ")
    cf_role = _BY_STANDARD_NAME.get(cf_name)
    named, standard = read(name, True), read("" if cf_role else standard_name, False)
    told = _best_text([text for text in texts if folded(text) != folded(name)])
    said = [named, standard, told]
    if cf_role:
        meaning = _by_standard_name(cf_role, cf_name, told)
    else:
        meaning = by_words(name, named, _more_telling(standard, told), unit)
        # MERRA-2 repeats the long name there. Any other of this form is CF's for something else.
        is_cf = re.fullmatch(r"[a-z\d]+(_[a-z\d]+)+", cf_name) and cf_name not in texts
        if is_cf and standard.unknown and meaning.fitness is not Fitness.NOT_AIR:
            meaning = aside(meaning, f"is {cf_name} by its standard_name", True)
    if not is_ours:
        meaning = unless_of_something_else(on_its_basis(meaning, said, unit), said)
    meaning = unless_otherwise(meaning, said, unit)
    meaning = unless_a_difference(meaning, [name, *texts], attrs.get("units_metadata", ""))
    if meaning.role and _GUM_UNCERTAINTY.match(name) and read(name[2:], True).mentions:
        meaning = doubtful(meaning, "may be an uncertainty, by the u before its name")
    if cf_role and modifier:
        meaning = aside(meaning, f"is a {modifier.replace('_', ' ')} by its standard_name")
    if meaning.role == "temperature" and 0 in (named.metres, told.metres):
        meaning = max(meaning, not_air("skin"), key=lambda each: each.fitness)

    meaning = _as_statistic(with_label(meaning, name, named, told, unit), attrs, said)
    if meaning.fitness is Fitness.CLEAR and is_ours:
        meaning = meaning._replace(fitness=Fitness.OURS, reason="is a result of this package")
    elif meaning.fitness is Fitness.CLEAR and meaning.extreme:
        reason = f"is a {meaning.extreme}, and no single reading or mean"
        meaning = meaning._replace(fitness=Fitness.EXTREME, reason=reason)
    sources = [read(source, True) for source in attrs["input_variables"].split()] if is_ours else []
    at_surface = cf_name == "surface_air_pressure" or meaning.body in v.SURFACES
    meaning = meaning._replace(
        at_surface=at_surface or any(w.at_surface for w in (*said, *sources)),
        metres=next((w.metres for w in (told, standard, named) if w.metres is not None), None),
        level=next((f"{w.hectopascals:g} hPa" for w in said if w.hectopascals), None),
        is_aloft=any(w.is_aloft for w in said),
        side=told.side or named.side,
    )
    kind, level = (attrs.get(key, "") for key in _GRIB_LEVEL)
    return _on_grib_level(meaning, kind, level) if kind else meaning


def _as_statistic(meaning: Meaning, attrs: Mapping[Hashable, str], said: list[Wording]) -> Meaning:
    """Only what is known to be plain is plain: any other statistic sets the variable aside."""
    extremes = [said[0].extreme]
    for low, key in _STATISTICS.items():
        # In "area: time: mean where land (comment)", the method is the word after the colons.
        text = re.sub(r"\(.*?\)|\b(interval|comment):.*", "", attrs.get(low, "").lower())
        for method in re.findall(r":\s*(\w+)\b(?!\s*:)", text if ":" in text else f":{text}"):
            if method not in f"{v.PLAIN_STATISTICS[key]} undef unknown none".split():
                what = f"{method.replace('_', ' ')!r} by its {key}"
                return aside(meaning, f"is a statistic, {what}, and no value or mean")
            extremes.append(read(method, True).extreme)
    extremes += [wording.extreme for wording in said]
    return meaning._replace(extreme=next(filter(None, extremes), None))


def _best_text(texts: list[str]) -> Wording:
    """The first that names a role; of its versions in two languages, the one better understood."""
    versions = [_in_one_language(text) for text in texts]
    telling = (wording for wording in versions if wording.mentions or wording.otherwise)
    return next(telling, versions[0] if versions else read("", False))


def _in_one_language(text: str) -> Wording:
    """A slash may stand between two languages. In "Temperature / soil" it does not."""
    parts = [read(part, False) for part in text.split(" / ")]
    if any((part.bodies or part.otherwise) and not part.mentions for part in parts):
        return read(text, False)
    return min(parts, key=_obscurity)


def _obscurity(wording: Wording) -> tuple[bool, int]:
    return not wording.mentions, len(wording.unknown)


def _more_telling(standard: Wording, told: Wording) -> Wording:
    """Of a standard name that is none of ours, and the description."""
    if standard.bodies or is_exact(standard):
        return standard
    return standard if standard.mentions and not is_exact(told) else told


def _by_standard_name(role: str, cf_name: str, told: Wording) -> Meaning:
    meaning = Meaning(
        role, Fitness.CLEAR, Evidence.STANDARD_NAME, f"has the standard_name {cf_name}"
    )
    # A copied attribute is the usual cause of such a contradiction.
    main = main_mention(told.mentions, None)
    if role == "temperature" and main and main.how == "loosely" and told.bodies:
        return doubtful(meaning, f"{meaning.reason}, but is described as of the {told.bodies[0]}")
    is_telling = main and main.how in ("phrases", "loosely") and not is_general(main)
    if main and is_telling and role not in {m.role for m in told.mentions}:
        words = QUANTITIES[main.role].long_name
        return doubtful(meaning, f"{meaning.reason}, but is described as the {words}")
    return meaning


def _on_grib_level(meaning: Meaning, kind: str, level: str) -> Meaning:
    if kind in v.GRIB_LEVELS.split():
        return meaning._replace(is_surely_aloft=kind != "unknown")
    if kind not in v.GRIB_SURFACE.split():
        return meaning._replace(level=kind, at_surface=False)
    if kind == "surface" and meaning.usual_name == "t" and meaning.fitness < Fitness.ASIDE:
        # GRIB 1 has t2m on "surface" too.
        return not_air("skin")._replace(at_surface=True)
    if kind == "surface":
        return meaning._replace(at_surface=True)
    is_known = level.replace(".", "", 1).isdigit()  # Otherwise a coordinate holds the height.
    return meaning._replace(metres=float(level)) if is_known else meaning
