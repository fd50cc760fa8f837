"""What one variable is, once all that speaks against its role has been heard."""

import functools
import re
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

from .._containers.labels import is_our_result
from .._quantities.catalogue import QUANTITIES
from .._units.reading import Dimension, known_unit
from . import vocabulary as v
from .meaning import Evidence, Fitness, Meaning, at_face_value
from .phrases import read
from .texts import DESCRIPTIONS, Texts, surely_fits

#: The attributes that are read, in lower case.
_READ = {*DESCRIPTIONS, *map(str.lower, v.PLAIN_STATISTICS), "grib_typeoflevel", "grib_level"}
_READ |= {"standard_name", "units_metadata", "reference_scale", "input_variables"}
#: The roles of a day's extremes, by what they are the extreme of.
DAILY = {each.extreme_of: role for role, each in QUANTITIES.items() if each.extreme_of}


def describe(
    name: Hashable, attrs: Mapping[Any, Any], unit: object, is_daily: bool = False
) -> Meaning:
    """`unit` is its own, a declared one or None. The result is shared, and must not be changed.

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
    meaning = at_face_value(texts)
    if Evidence.STANDARD_NAME < meaning.evidence < Evidence.UNIT:
        # Strange words come first, so that any other doubt outweighs them: they may be excused.
        _by_strange_words(meaning, texts)
        _by_misfitting_words(meaning, texts)
    rules = _of_any_substance, _in_conflict, _by_how_it_was_made, _by_disqualifiers, _by_attributes
    for rule in rules if meaning.role else ():
        rule(meaning, texts)
    wordings = texts.named, *(read(method, True) for _, method in _methods(texts)), *texts.wordings
    meaning.extreme = next((w.says["extreme"] for w in wordings if "extreme" in w.says), None)
    if is_daily and (role := DAILY.get((str(meaning.role), str(meaning.extreme)))):
        meaning.role, meaning.extreme = role, None
        meaning.demote(Fitness.CLEAR, f"is the {QUANTITIES[role].long_name}")
    if meaning.extreme:
        meaning.demote(Fitness.EXTREME, f"is a {meaning.extreme}, and no single reading or mean")
    if is_our_result(texts.attrs):
        meaning.demote(Fitness.OURS, "is a result of this package")
    return meaning


def _by_strange_words(meaning: Meaning, texts: Texts) -> None:
    """The clearer the name and the description, the fewer of their unknown words count."""
    role, named, told, by_text = str(meaning.role), texts.named, texts.told, texts.by_text
    if by_text is None:
        strange = [*named.unknown, *told.unknown]
    elif texts.is_vouched:
        strange = told.governing
    else:
        strange = [*told.unknown, *(named.governing if by_text.is_plain else [])]
    strange = [w for w in strange if "mole" not in role or w not in v.BY_MOLES | v.DRY_BASIS]
    if not strange or meaning.body:
        return
    where = "name" if strange[0] in named.unknown else "description"
    meaning.doubt(
        f"has the unfamiliar word {strange[0]!r} in its {where}, which could mean that it is "
        f"something other than the {QUANTITIES[role].long_name}"
    )
    meaning.strange = frozenset(strange)
    # In "X of temperature" and "temperature X", X may well be what the variable is. And no second
    # measure would reveal a pressure that the word reduces to sea level.
    if not (told.governing or (role == "pressure" and where == "name")):
        mentions = [each for each in (texts.agreeing, by_text) if each and not each.is_ambiguous]
        is_exact = any(not m.is_plain or (texts.is_clean_name and by_text) for m in mentions)
        meaning.is_exact = is_exact and role not in (*v.OF_ANYTHING, "mixing_ratio")
        meaning.is_clear = any(len(each.phrase) > 2 for each in mentions)


def _by_misfitting_words(meaning: Meaning, texts: Texts) -> None:
    """Words that we know, but not as this role's."""
    role, by_text, main = str(meaning.role), texts.by_text, texts.main
    words, telling = QUANTITIES[role].long_name, texts.told if by_text else texts.named
    # In a name, abbreviations count too: "Temp SP" is a set point. A letter is only a label.
    mentions = [m for m in telling.mentions if len(m.phrase) > 1 and not (by_text and m.is_short)]
    exact = {m.role for m in mentions if not (m.is_short or m.is_plain)}
    if len(exact) > 1 or len({QUANTITIES[m.role].dimension for m in mentions}) > 1:
        meaning.doubt(f"names another quantity too, and so may not be the {words}")
    is_vouched = by_text and (texts.is_vouched or role == "pressure")
    known = [telling.says["body"]] if "body" in telling.says and not is_vouched else []
    is_vague = not (texts.is_exact_name or texts.is_exact_text)
    if is_vague and role != "pressure":  # What would rule out a pressure is not thereby harmless.
        known += [word for cause, word in telling.otherwise.items() if cause in v.OF_PRESSURES]
    if is_vague and role in ("temperature", "pressure") and "watervapor" in telling.words:
        known.append("water or its vapour")
    if known and not (role == "relative_humidity" and "ice" in telling.words):
        meaning.doubt(f"speaks of the {known[0]}, and so may not be the {words}")
    is_placed = texts.says.get("metres") or "air" in texts.words
    if is_vague and role == "temperature" and texts.words & v.THE_SURFACE_ITSELF and not is_placed:
        meaning.doubt("is a surface temperature, which may be the ground's own")
    if texts.unit is None and main and main is texts.by_name and main.is_ambiguous:
        meaning.doubt("has no unit, and so short a name says too little")


def _of_any_substance(meaning: Meaning, texts: Texts) -> None:
    """Carbon dioxide has a mixing ratio too, steam an enthalpy and soil a degree of saturation."""
    if meaning.role not in (*v.OF_ANYTHING, "mixing_ratio") or is_our_result(texts.attrs):
        return
    what, words = str(meaning.role).replace("_", " "), texts.words
    if "xh2o" in words and what == "mole fraction" and not texts.told.is_exact:
        meaning.doubt("does not say whether it is a share of the moist or the dry gas")
    named = {each.role for each in texts.named.mentions if not each.is_plain}
    is_of_water = words & {"vapor", "watervapor", "xh2o"} or named & v.MASS_RATIOS
    if meaning.evidence is not Evidence.PLAIN_WORDS or is_of_water:
        return
    has_other_words = any(w.unknown or w.otherwise or "body" in w.says for w in texts.wordings)
    if what == "mixing ratio":  # That is mostly said of water, so only a doubt counts against it.
        has_other_words = meaning.fitness is Fitness.DOUBTFUL
    # The letters of CH4 and C2H6 are harmless one by one, but a number gives them away.
    if has_other_words or ("mole" in what and any(word[0].isdigit() for word in words)):
        meaning.demote(Fitness.NO_VALUE, f"may be the {what} of something else")
    elif what != "mixing ratio" and not texts.is_exact_name:
        meaning.doubt(f"does not say what it is the {what} of")


def _in_conflict(meaning: Meaning, texts: Texts) -> None:
    """Words for something else that did not overrule it, as from an attribute that was copied."""
    role, by_text, but = str(meaning.role), texts.by_text, f"{meaning.grounds}, but"
    if texts.name[:2].lower() in ("u ", "u_", "u(") and read(texts.name[2:], True).mentions:
        fitness = Fitness.NO_VALUE if texts.name[1] == "(" else Fitness.DOUBTFUL
        meaning.demote(fitness, "may be an uncertainty, by the u before its name")
    for text in (texts.name, texts.description) if role == "dewpoint" else ():
        first, *others = (read(side, True) for side in re.split("[-−–]", text))
        is_first = {each.role for each in first.mentions} == {"temperature"}
        if is_first and any(side.is_exact for side in others):
            meaning.doubt("may be the temperature minus the dew point, by its words")
    if texts.cf_role and (basis := texts.on_its_basis(role)) != role:
        meaning.doubt(f"{but} its words or unit make it the {QUANTITIES[basis].long_name}")
    if by_text is None:
        return
    roles = [texts.on_its_basis(each.role) for each in texts.told.mentions]
    is_heard = not by_text.is_short or surely_fits(texts.unit, by_text.role)
    if is_heard and not by_text.is_general and role not in roles:
        other = QUANTITIES[texts.on_its_basis(by_text.role)].long_name
        meaning.doubt(f"{but} is described as the {other}")
    if role == "temperature" and by_text.is_plain and (body := texts.told.says.get("body")):
        meaning.doubt(f"{but} is described as of the {body}")


def _by_how_it_was_made(meaning: Meaning, texts: Texts) -> None:
    """Little of that casts doubt, and only after a vague start."""
    how, told, but = read(texts.how, False), texts.told, f"{meaning.grounds}, but may be"
    if meaning.role == "pressure" and "surface" not in told.says and v.SEA_LEVEL in how.otherwise:
        meaning.doubt(f"{but} {v.SEA_LEVEL}")
    if (
        meaning.role == "temperature"
        and told.mentions
        and not (told.is_exact or "air" in told.words)
    ):
        if v.NO_READING in how.otherwise:
            meaning.doubt(f"{but} {v.NO_READING}")
        if body := how.says.get("body"):
            meaning.doubt(f"{but} that of the {body}")


def _by_disqualifiers(meaning: Meaning, texts: Texts) -> None:
    role, (named, standard, told) = meaning.role, texts.wordings
    # MERRA-2 repeats the long name there. Any other of this form is CF's for something else.
    is_cf = standard.unknown and re.fullmatch(r"[a-z\d]+(_[a-z\d]+)+", texts.cf_name)
    if is_cf and texts.cf_name != texts.description and not meaning.body:
        meaning.demote(Fitness.ASIDE, f"is {texts.cf_name} by its standard_name")
    # A clear description outweighs what a name says in passing: SAT may be the static air's.
    found = named.otherwise.keys() - (v.ALSO_IN_PASSING if texts.told.is_exact else ())
    found |= {*standard.otherwise, *told.otherwise, *([v.GAUGE] if "g" in named.words else [])}
    if role != "pressure":
        found -= v.OF_PRESSURES
    elif unit := known_unit(texts.unit or "", Dimension.PRESSURE):
        found -= {v.GAUGE} if unit.is_gauge else set()
        if unit.cf.endswith("H2O"):
            meaning.doubt(f"is in {texts.unit}, as the difference across a duct's wall is")
    for cause in reversed(v.SOMETHING_ELSE):
        if cause in found and not (texts.cf_role and cause in v.ALSO_IN_PASSING):
            fitness = Fitness.ASIDE if cause in v.STILL_VALUES else Fitness.NO_VALUE
            meaning.demote(fitness, f"is {cause}", cause)
        elif cause in (*found, *standard.in_passing, *told.in_passing):
            meaning.doubt(f"{meaning.grounds}, but may be {cause}")


def _by_attributes(meaning: Meaning, texts: Texts) -> None:
    """Only what is known to be plain is plain: any other statistic is no value."""
    reject = functools.partial(meaning.demote, Fitness.NO_VALUE)
    for key, method in _methods(texts):
        if method not in f"{v.PLAIN_STATISTICS[key]} undef unknown none".split():
            what = f"{method.replace('_', ' ')!r} by its {key}"
            reject(f"is a statistic, {what}, and no value or mean")
    is_difference = "difference" in texts.attrs.get("units_metadata", "")
    if is_difference and meaning.role != "dewpoint_depression":
        reject("is a difference by its units_metadata")
    if texts.is_difference:
        reject("is a difference of two temperatures")
    if texts.cf_role and texts.cf_modifier:
        reject(f"is a {texts.cf_modifier.replace('_', ' ')} by its standard_name")


def _methods(texts: Texts) -> Iterator[tuple[str, str]]:
    """Each attribute for a statistic, with its method: the "mean" of "area: time: mean (note)"."""
    for key in v.PLAIN_STATISTICS:
        if text := texts.attrs.get(key.lower(), "").lower():
            text = re.sub(r"\(.*?\)|\b(interval|comment):.*", "", text)
            for method in re.findall(r":\s*(\w+)\b(?!\s*:)", text if ":" in text else f":{text}"):
                yield key, method
