"""What one variable is, and how we know. Only its name and attributes are read."""

import functools
import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from .._containers.labels import is_our_result
from .._core.names import folded
from .._quantities.kinds import QUANTITIES
from . import vocabulary as v
from .meaning import Evidence, Fitness, Meaning, aside, doubtful, not_air
from .phrases import Wording, read
from .wording_rules import (
    by_words,
    is_exact,
    main_mention,
    unless_of_something_else,
    unless_otherwise,
    usual_name,
)

_TEXTS = ("long_name", "longname", "description", "var_desc")
_BY_STANDARD_NAME = {name: role for role in v.ROLES for name in QUANTITIES[role].standard_names}


def describe(name: Hashable, attrs: Mapping[Any, Any], unit: object) -> Meaning:
    """`unit` is the variable's own or the one declared for it, and None if there is neither."""
    by_key = {str(key).lower(): value for key, value in attrs.items()} if attrs else {}
    return _meaning(
        "" if name is None else str(name),
        str(by_key.get("standard_name", "")).strip(),
        tuple(str(by_key[key]) for key in _TEXTS if key in by_key),
        str(by_key.get("cell_methods", "")),
        "difference" in str(by_key.get("units_metadata")),
        (str(by_key.get("grib_typeoflevel", "")), str(by_key.get("grib_level", ""))),
        str(attrs["input_variables"]) if is_our_result(attrs) else None,
        None if unit is None else format(unit, "D" if hasattr(unit, "_REGISTRY") else "").strip(),
    )


@functools.lru_cache(maxsize=4096)
def _meaning(
    name: str,
    standard_name: str,
    texts: tuple[str, ...],
    cell_methods: str,
    is_difference: bool,
    grib_level: tuple[str, str],
    computed_from: str | None,
    unit: str | None,
) -> Meaning:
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
        if is_cf and standard.unknown:
            meaning = _unless_a_body(meaning, f"is {cf_name} by its standard_name")

    if meaning.role in v.OF_ANYTHING and computed_from is None:
        meaning = unless_of_something_else(meaning, said)
    methods = set(re.sub(r"\(.*?\)|\w+:", " ", cell_methods).split())
    if spreads := methods.intersection(v.SPREAD_METHODS.split()):
        meaning = aside(meaning, f"is a {min(spreads).replace('_', ' ')} by its cell_methods")
    elif cf_role and modifier:
        meaning = aside(meaning, f"is a {modifier.replace('_', ' ')} by its standard_name")
    elif is_difference:
        meaning = aside(meaning, "is a difference by its units_metadata")
    else:
        meaning = unless_otherwise(meaning, said, unit)
    if meaning.role == "temperature" and 0 in (named.metres, told.metres):
        meaning = max(meaning, not_air("skin"), key=lambda each: each.fitness)

    is_extreme = any(w.is_extreme for w in said) or methods & {*v.EXTREME_METHODS.split()}
    if meaning.fitness is Fitness.CLEAR and computed_from is not None:
        meaning = replace(meaning, fitness=Fitness.OURS, reason="is a result of this package")
    elif meaning.fitness is Fitness.CLEAR and is_extreme:
        meaning = replace(meaning, fitness=Fitness.EXTREME, reason="is a maximum or a minimum")
    sources = [read(source, True) for source in (computed_from or "").split()]
    at_surface = cf_name == "surface_air_pressure" or any(w.at_surface for w in (*said, *sources))
    meaning = replace(
        meaning,
        usual_name=usual_name(name, meaning.role),
        at_surface=at_surface,
        metres=next((w.metres for w in (told, standard, named) if w.metres is not None), None),
        level=next((f"{w.hectopascals:g} hPa" for w in said if w.hectopascals), None),
        is_aloft=any(w.is_aloft for w in said),
        side=told.side or named.side,
        qualifiers=tuple(named.qualifiers),
        numbers=tuple(re.findall(r"\d+", name)),
    )
    return _on_grib_level(meaning, *grib_level) if grib_level[0] else meaning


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
        return doubtful(meaning, f"is {cf_name}, but described as of the {told.bodies[0]}")
    if main and main.how == "phrases" and role not in {m.role for m in told.mentions}:
        words = QUANTITIES[main.role].long_name
        return doubtful(meaning, f"is {cf_name}, but described as the {words}")
    return meaning


def _on_grib_level(meaning: Meaning, kind: str, level: str) -> Meaning:
    if kind in v.GRIB_LEVELS.split():
        return replace(meaning, is_surely_aloft=kind != "unknown")
    if kind not in v.GRIB_SURFACE.split():
        return replace(meaning, level=kind, at_surface=False)
    if kind == "surface" and meaning.usual_name == "t":  # GRIB 1 has t2m on "surface" too.
        return replace(not_air("skin"), at_surface=True)
    if kind == "surface":
        return replace(meaning, at_surface=True)
    is_known = level.replace(".", "", 1).isdigit()  # Otherwise a coordinate holds the height.
    return replace(meaning, metres=float(level)) if is_known else meaning


def _unless_a_body(meaning: Meaning, reason: str) -> Meaning:
    return meaning if meaning.fitness is Fitness.NOT_AIR else aside(meaning, reason, True)
