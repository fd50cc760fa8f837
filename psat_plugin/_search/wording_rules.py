"""From the words of a name and a description to a role, and to doubts about it."""

import re

from .._core.names import folded, pattern
from .._quantities.catalogue import QUANTITIES
from .._units.reading import Dimension, known_unit
from . import vocabulary as v
from .meaning import Evidence, Fitness, Meaning, aside, doubtful, not_air, surely_fits
from .phrases import Mention, Wording, read

_MINUS = pattern(r"\s*[-−–]\s*|[\s_]minus[\s_]")
_NEUTRAL = frozenset(f"{v.NEUTRAL} {v.AT_THE_SURFACE} {' '.join(v.EXTREMES.values())}".split())


def by_words(name: str, named: Wording, told: Wording, unit: str | None) -> Meaning:
    """A description outranks a name, unless it is the vaguer of the two."""
    by_name, by_text = _named(named, unit), main_mention(told.mentions, unit)
    rival = None
    if by_name and by_text and by_text.how in ("usual", "rarer") and not is_general(by_text):
        # An abbreviation says no more than the name: WRF's Q2 is "QV at 2 M".
        agreeing = next((m for m in told.mentions if m.role == by_name.role), None)
        rival, by_text = (None, agreeing) if agreeing else (by_text, None)
    main = by_text
    if by_text is None or is_general(by_text):
        main = main_mention([mention for mention in (by_text, by_name) if mention], unit)
    if main is None or (v.ANOTHER_QUANTITY in told.otherwise and not told.mentions):
        return _by_unit(named, told, unit)

    role, source = _by_ratio_unit(main, unit), "description" if main is by_text else "name"
    evidence = Evidence.PLAIN_WORDS if _is_plain(main) else Evidence.CLEAR_WORDS
    meaning = Meaning(
        role,
        Fitness.CLEAR,
        Evidence.USUAL_NAME if _usual_name(name, role) else evidence,
        f"is the {QUANTITIES[role].long_name} by its {source}",
        is_slight=main is by_name and len(main.phrase) < 3,
    )
    if unit is None and main is by_name and main.phrase in v.AMBIGUOUS_NAMES.split():
        return doubtful(meaning, "has no unit, and so short a name says too little")
    if rival and unit and surely_fits(unit, rival.role):
        words = QUANTITIES[rival.role].long_name
        return doubtful(meaning, f"{meaning.reason}, but is described as the {words}")
    agreeing_name = by_name if by_name and by_name.role == main.role else None
    return _despite_other_words(meaning, named, told, agreeing_name, by_text)


def _named(named: Wording, unit: str | None) -> Mention | None:
    """What a name mentions. The t of "t_zorb" may stand for anything, unless the unit fits."""
    main = main_mention(named.mentions, unit)
    is_slight = main and len(main.phrase) < 3 and named.unknown
    return None if main and is_slight and not (unit and surely_fits(unit, main.role)) else main


def _despite_other_words(
    meaning: Meaning,
    named: Wording,
    told: Wording,
    by_name: Mention | None,
    by_text: Mention | None,
) -> Meaning:
    """A word that we do not know raises a doubt, unless both the name and the text are clear."""
    is_clean_name = by_name is not None and not (named.unknown or named.bodies)
    is_exact_name = is_clean_name and by_name is not None and not _is_plain(by_name)
    is_exact_text = by_text is not None and not _is_plain(by_text)
    bodies = [] if is_exact_text else told.bodies or named.bodies
    is_temperature = meaning.role == "temperature"
    if is_temperature and bodies and not (is_exact_name and by_text is None):
        return not_air(bodies[0])._replace(evidence=meaning.evidence)

    words, telling = QUANTITIES[str(meaning.role)].long_name, told if by_text else named
    if by_text is None:
        strange, known = [*named.unknown, *told.unknown], named.bodies
    elif is_exact_name or (is_clean_name and is_exact_text):
        strange, known = told.governing, []
    else:
        strange = [*told.unknown, *([] if is_exact_text else named.governing)]
        known = [] if meaning.role == "pressure" else told.bodies
    if not (is_exact_name or is_exact_text):
        # A word that would rule out a pressure is not thereby harmless to a temperature.
        causes = telling.otherwise.items()
        known = known + [word for cause, word in causes if cause.role not in (None, meaning.role)]
        if meaning.role in ("temperature", "pressure") and "watervapor" in telling.words:
            known.append("water or its vapour")
        is_placed = told.metres or named.metres or "air" in told.words + named.words
        if is_temperature and (told.says_surface or named.says_surface) and not is_placed:
            return doubtful(meaning, "is a surface temperature, which may be the ground's own")
    if known and not (meaning.role == "relative_humidity" and "ice" in telling.words):
        return doubtful(meaning, f"speaks of the {known[0]}, and so may not be the {words}")
    if _is_mixed(telling, is_name=by_text is None):
        return doubtful(meaning, f"names another quantity too, and so may not be the {words}")
    if not strange:
        return meaning
    where = "name" if strange[0] in named.unknown else "description"
    reason = (
        f"has the unfamiliar word {strange[0]!r} in its {where}, which could mean that it is "
        f"something other than the {words}"
    )
    # In "X of temperature" and "temperature X", X may well be what the variable is. And no second
    # measure would reveal a pressure that the word reduces to sea level.
    is_open = told.governing or (meaning.role == "pressure" and where == "name")
    mentions = [m for m in (by_name, by_text) if m and m.phrase not in v.AMBIGUOUS_NAMES.split()]
    return doubtful(meaning, reason)._replace(
        strange=frozenset(strange),
        is_clear=not is_open and any(len(m.phrase) > 2 for m in mentions),
        is_exact=not is_open
        and any(not _is_plain(m) or (is_clean_name and by_text) for m in mentions),
    )


def _by_unit(named: Wording, told: Wording, unit: str | None) -> Meaning:
    """Only three units point to one role each. A mass ratio could be of anything."""
    nothing = Meaning(None, Fitness.ASIDE, Evidence.UNIT, "is nothing that we look for")
    bodies = told.bodies or named.bodies
    if not unit:
        return nothing
    percent = known_unit(unit, Dimension.FRACTION)
    is_percent = percent and percent.cf == "%" and not (told.unknown or told.otherwise or bodies)
    fitting = (role for role in ("temperature", "pressure") if surely_fits(unit, role))
    if (role := next(fitting, "relative_humidity" if is_percent else None)) is None:
        return nothing
    if role == "temperature" and bodies:
        return not_air(bodies[0])
    words = QUANTITIES[role].long_name
    reason = f"has only its unit, {unit}, to say that it is the {words}"
    return Meaning(role, Fitness.DOUBTFUL, Evidence.UNIT, reason)


def unless_otherwise(meaning: Meaning, said: list[Wording], unit: str | None) -> Meaning:
    named, *texts = said
    # A clear description outweighs what a name says in passing: SAT may be the static air's.
    of_name = [c for c in named.otherwise if c.is_firm or not any(map(is_exact, texts))]
    causes = [*of_name, *(cause for wording in texts for cause in wording.otherwise)]
    causes = [cause for cause in causes if cause.role in (None, meaning.role)]
    if meaning.role == "pressure" and "g" in named.words:
        causes.append(v.GAUGE)
    gauge = known_unit(unit or "", Dimension.PRESSURE)
    if gauge and gauge.is_gauge:
        causes = [cause for cause in causes if cause is not v.GAUGE]
    if meaning.role == "pressure" and not causes and gauge and gauge.cf.endswith("H2O"):
        return doubtful(meaning, f"is in {unit}, as the difference across a duct's wall is")
    passing = [cause for wording in texts for cause in wording.in_passing]
    if meaning.role and passing and not causes:
        return doubtful(meaning, f"{meaning.reason}, but may be {passing[0].reason}")
    if meaning.role is None or not causes:
        return meaning
    cause = min(causes, key=v.SOMETHING_ELSE.index)
    if meaning.evidence is Evidence.STANDARD_NAME and not any(c.is_firm for c in causes):
        return doubtful(meaning, f"{meaning.reason}, but may be {cause.reason}")
    return aside(meaning, f"is {cause.reason}", cause.is_a_value)._replace(cause=cause)


def on_its_basis(meaning: Meaning, said: list[Wording], unit: str | None) -> Meaning:
    """A ratio's words and unit say whether it counts mass or moles, and of moist or dry air."""
    role, words = meaning.role, {word for wording in said for word in wording.words}
    is_dry = not words.isdisjoint(v.DRY_BASIS.split())
    is_ratio = role in ("specific_humidity", "mixing_ratio")
    if role == "mole_fraction" or (is_ratio and not words.isdisjoint(v.BY_MOLES.split())):
        role = "dry_mole_fraction" if is_dry else "mole_fraction"
    elif role == "mixing_ratio" and unit and not surely_fits(unit, role):
        role = "dry_mole_fraction" if surely_fits(unit, "dry_mole_fraction") else role
    if role is None or role == meaning.role:
        return meaning
    other = QUANTITIES[role].long_name
    if meaning.evidence is Evidence.STANDARD_NAME:
        return doubtful(meaning, f"{meaning.reason}, but its words or unit make it the {other}")
    is_explained = meaning.strange and meaning.strange <= {*f"{v.BY_MOLES} {v.DRY_BASIS}".split()}
    if meaning.fitness is Fitness.CLEAR or is_explained:
        return Meaning(role, Fitness.CLEAR, meaning.evidence, f"is the {other} by its words")
    return meaning._replace(role=role)


def unless_of_something_else(meaning: Meaning, said: list[Wording]) -> Meaning:
    """Carbon dioxide has a mixing ratio too, steam an enthalpy and soil a degree of saturation."""
    if meaning.role not in (*v.OF_ANYTHING, "mixing_ratio"):
        return meaning
    meaning, what = meaning._replace(is_exact=False), str(meaning.role).replace("_", " ")
    words = {word for wording in said for word in wording.words}
    mentions = [mention for wording in said for mention in wording.mentions]
    if "xh2o" in words and not any(map(is_exact, said)) and meaning.role == "mole_fraction":
        return doubtful(meaning, "does not say whether it is a share of the moist or the dry gas")
    is_of_water = words & {"vapor", "watervapor"} or any(
        m.role in ("specific_humidity", "mixing_ratio") and not _is_plain(m) for m in mentions
    )
    if meaning.evidence is not Evidence.PLAIN_WORDS or is_of_water:
        return meaning
    is_ratio = meaning.role == "mixing_ratio"
    # The letters of CH4 and C2H6 are harmless one by one, but a number gives them away.
    may_be_formula = "mole" in what and any(word[0].isdigit() for word in words)
    has_other_words = not is_ratio and any(w.unknown or w.bodies or w.otherwise for w in said)
    if meaning.fitness is Fitness.DOUBTFUL or may_be_formula or has_other_words:
        return aside(meaning, f"may be the {what} of something else")
    return meaning if is_ratio else doubtful(meaning, f"does not say what it is the {what} of")


def unless_a_difference(meaning: Meaning, texts: list[str], units_metadata: str) -> Meaning:
    """T-Td is the dew point's depression. Ts-Ta is a difference too, but of no use here."""
    if meaning.role in (None, "dewpoint_depression"):
        return meaning
    for text in texts:
        if len(sides := _MINUS.split(text)) != 2:
            continue
        found = [by_words(side, read(side, True), Wording(), "K") for side in sides]
        roles = [each.role for each in found if each.evidence is not Evidence.UNIT]
        # A dash between words is more often a hyphen than one between symbols is.
        are_symbols = text[0] in "Tt" and re.fullmatch(r"(?i)t(?!emp)\w*", sides[1])
        is_minus = "minus" in text or are_symbols
        if roles == ["temperature", "dewpoint"] and is_minus:
            reason = "is the temperature minus the dew point"
            return Meaning("dewpoint_depression", Fitness.CLEAR, Evidence.CLEAR_WORDS, reason)
        if len(roles) == 2 and is_minus:
            return aside(meaning, "is a difference of two temperatures")
        if roles == ["temperature", "dewpoint"] and len(read(text, True).mentions) > 1:
            return doubtful(meaning, "may be the temperature minus the dew point, by its words")
    is_difference = "difference" in units_metadata
    return aside(meaning, "is a difference by its units_metadata") if is_difference else meaning


def with_label(
    meaning: Meaning, name: str, named: Wording, told: Wording, unit: str | None
) -> Meaning:
    """With the words that could tell it from a sibling: all that do not name its role."""
    main = _named(named, unit)
    roles = {m.stem for m in named.mentions if m.how in ("phrases", "loosely")}
    words = [word for word in named.words if word not in _NEUTRAL and word not in roles]
    if main and main.stem in words:
        words.remove(main.stem)
    elif main is None and meaning.evidence is not Evidence.UNIT:  # Its description tells the role.
        words = words[1:] + [word for word in told.words if word in told.unknown or _is_mark(word)]
    # The 1_2 of TA_1_2 is one label, and another than 2_1.
    words = re.sub(r"(?<=\d) (?=\d)", "_", " ".join(words)).split()
    # The letter of T_d is part of that symbol, unless siblings show otherwise.
    own = main.phrase.removeprefix(main.stem) if main else ""
    marks = (w for w in words if w in named.unknown or w[0].isdigit() or (_is_mark(w) and w != own))
    metres = named.metres if told.metres is None else told.metres
    is_in_screen = metres is None or v.SCREEN[0] <= metres <= v.SCREEN[1]
    return meaning._replace(
        usual_name=_usual_name(name, meaning.role),
        stem=main.stem if main else "",
        words=(*words, *([] if is_in_screen else [f"{metres:g} m"])),
        marks=frozenset(marks if main else ()),
    )


def _is_mark(word: str) -> bool:
    return len(word) == 1 or word.isdigit()


def main_mention(mentions: list[Mention], unit: str | None) -> Mention | None:
    """The one whose unit fits, and then the more exact: a dew point temperature is a dew point."""

    def vagueness(mention: Mention) -> tuple[bool, ...]:
        misfits = unit is not None and not surely_fits(unit, _by_ratio_unit(mention, unit))
        is_letter = len(mention.phrase) == 1
        return misfits, is_letter, _is_plain(mention), mention.how in ("usual", "rarer")

    return min(mentions, key=vagueness, default=None)


def _by_ratio_unit(mention: Mention, unit: str | None) -> str:
    """A plain "humidity" in g/kg is no relative humidity, and q per dry air is a mixing ratio."""
    masses = known_unit(unit or "", Dimension.MASS_RATIO)
    if masses and masses.per_dry_air and mention.how != "phrases":
        return "mixing_ratio" if "humidity" in mention.role else mention.role
    return mention.role


def _is_plain(mention: Mention) -> bool:
    return mention.phrase in f"{v.PLAIN_NAMES} {v.ROLES[mention.role].loosely}".split()


def is_general(mention: Mention) -> bool:
    """Whether other roles go by it too: a dew point is a temperature, but q is no mixing ratio."""
    return _is_plain(mention) and mention.role in ("temperature", "pressure", "relative_humidity")


def is_exact(wording: Wording) -> bool:
    return any(mention.how == "phrases" for mention in wording.mentions)


def _is_mixed(wording: Wording, is_name: bool) -> bool:
    """In a name, abbreviations count too: "Temp SP" is a set point. A letter is only a label."""
    mentions = [mention for mention in wording.mentions if len(mention.phrase) > 1]
    roles = {m.role for m in mentions if is_name or m.how in ("phrases", "loosely")}
    exact = {mention.role for mention in mentions if mention.how == "phrases"}
    return len(exact) > 1 or len({QUANTITIES[role].dimension for role in roles}) > 1


def _usual_name(name: str, role: str | None) -> str:
    short = re.sub(r"(?<=.)(avg|mean)$", "", folded(name))
    is_usual = role is not None and short in v.ROLES[role].usual.split()
    return short if is_usual else ""
