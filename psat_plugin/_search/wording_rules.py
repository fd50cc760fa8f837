"""From the words of a name and a description to a role, and to doubts about it."""

import re
from dataclasses import replace

from .._core.names import folded
from .._quantities.kinds import QUANTITIES
from .._units.reading import Dimension, known_unit
from . import vocabulary as v
from .meaning import Evidence, Fitness, Meaning, aside, doubtful, not_air, surely_fits
from .phrases import Mention, Wording


def by_words(name: str, named: Wording, told: Wording, unit: str | None) -> Meaning:
    """A description outranks a name, unless it is the vaguer of the two."""
    by_name, by_text = main_mention(named.mentions, unit), main_mention(told.mentions, unit)
    if by_name and len(by_name.phrase) < 3 and named.unknown:
        by_name = None  # The t of "t_zorb" may stand for anything.
    is_abbreviated = by_text and by_text.how != "phrases" and not _is_plain(by_text)
    if by_name and by_text and is_abbreviated and by_text.role != by_name.role:
        by_text = None  # An abbreviation says no more than the name: WRF's Q2 is "QV at 2 M".
    main = by_text
    if by_text is None or _is_plain(by_text):
        main = main_mention([mention for mention in (by_text, by_name) if mention], unit)
    if main is None or (v.ANOTHER_QUANTITY in told.otherwise and not told.mentions):
        return _by_unit(named, told, unit)

    role, source = _by_ratio_unit(main, unit), "description" if main is by_text else "name"
    evidence = Evidence.PLAIN_WORDS if _is_plain(main) else Evidence.CLEAR_WORDS
    meaning = Meaning(
        role,
        Fitness.CLEAR,
        Evidence.USUAL_NAME if usual_name(name, role) else evidence,
        f"is the {QUANTITIES[role].long_name} by its {source}",
        is_slight=main is by_name and len(main.phrase) < 3,
    )
    if unit is None and main is by_name and main.phrase in v.AMBIGUOUS_NAMES.split():
        return doubtful(meaning, "has no unit, and so short a name says too little")
    agreeing_name = by_name if by_name and by_name.role == main.role else None
    return _despite_other_words(meaning, named, told, agreeing_name, by_text)


def _despite_other_words(
    meaning: Meaning,
    named: Wording,
    told: Wording,
    by_name: Mention | None,
    by_text: Mention | None,
) -> Meaning:
    """Any word that we do not know raises a doubt, unless both the name and the text are clear."""
    is_clean_name = by_name is not None and not (named.unknown or named.bodies)
    is_exact_name = is_clean_name and by_name is not None and not _is_plain(by_name)
    is_exact_text = by_text is not None and not _is_plain(by_text)
    bodies = [] if is_exact_text else told.bodies or named.bodies
    is_temperature = meaning.role == "temperature"
    if is_temperature and bodies and not (is_exact_name and by_text is None):
        return replace(not_air(bodies[0]), evidence=meaning.evidence)

    if by_text is None:
        strange = [*named.unknown, *named.bodies, *told.unknown]
    elif is_exact_name or (is_clean_name and is_exact_text):
        strange = told.governing
    else:
        bodies = [] if meaning.role == "pressure" else told.bodies
        strange = [*told.unknown, *bodies, *([] if is_exact_text else named.governing)]
    # A word that would rule out a pressure is not thereby harmless to a temperature.
    if not (is_exact_name or is_exact_text):
        causes = (told if by_text else named).otherwise.items()
        strange += [word for cause, word in causes if cause.role not in (None, meaning.role)]
    words = QUANTITIES[str(meaning.role)].long_name
    if strange and meaning.role == "mixing_ratio" and meaning.evidence is Evidence.PLAIN_WORDS:
        return aside(meaning, f"is the mixing ratio of something else, by {strange[0]!r}")
    if strange:
        return doubtful(meaning, f"may be the {words}, unless {strange[0]!r} says otherwise")
    if _is_mixed(told if by_text else named, is_name=by_text is None):
        return doubtful(meaning, f"may be the {words}, though it names another quantity too")
    is_bare_surface = (told.says_surface or named.says_surface) and not (
        told.metres or named.metres or "air" in told.qualifiers + named.qualifiers
    )
    if is_temperature and is_bare_surface and not (is_exact_name or is_exact_text):
        return doubtful(meaning, "is a surface temperature, which may be the skin's")
    return meaning


def _by_unit(named: Wording, told: Wording, unit: str | None) -> Meaning:
    """Only three units point to one role each. A mass ratio could be of anything."""
    nothing = Meaning(None, Fitness.ASIDE, Evidence.UNIT, "is nothing that we look for")
    bodies = told.bodies or named.bodies
    if not unit:
        return nothing
    for role in ("temperature", "pressure"):
        if surely_fits(unit, role):
            if role == "temperature" and bodies:
                return not_air(bodies[0])
            reason = f"has only its unit, {unit}, to say that it is the air's {role}"
            return Meaning(role, Fitness.DOUBTFUL, Evidence.UNIT, reason)
    percent = known_unit(unit, Dimension.FRACTION)
    if percent and percent.cf == "%" and not (told.unknown or told.otherwise or bodies):
        reason = f"has only its unit, {unit}, to say that it is the relative humidity"
        return Meaning("relative_humidity", Fitness.DOUBTFUL, Evidence.UNIT, reason)
    return nothing


def unless_otherwise(meaning: Meaning, said: list[Wording], unit: str | None) -> Meaning:
    named, *texts = said
    # A clear description outweighs what a name says in passing: SAT may be the static air's.
    of_name = [c for c in named.otherwise if c.is_firm or not any(map(is_exact, texts))]
    causes = [*of_name, *(cause for wording in texts for cause in wording.otherwise)]
    causes = [cause for cause in causes if cause.role in (None, meaning.role)]
    if meaning.role == "pressure" and "g" in named.qualifiers:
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
    return replace(aside(meaning, f"is {cause.reason}", cause.is_a_value), cause=cause)


def unless_of_something_else(meaning: Meaning, said: list[Wording]) -> Meaning:
    """Carbon dioxide has a mole fraction too, steam an enthalpy and soil a degree of saturation."""
    words = str(meaning.role).replace("_", " ")
    mentions = [mention for wording in said for mention in wording.mentions]
    strange = [word for wording in said for word in (*wording.unknown, *wording.bodies)]
    is_ratio = any(mention.role == "mixing_ratio" for mention in mentions)
    is_dry = is_ratio or {*strange} & {*v.DRY_BASIS.split()}
    if meaning.role == "mole_fraction" and is_dry:
        if meaning.evidence is Evidence.STANDARD_NAME:
            return doubtful(meaning, f"{meaning.reason}, but may be a ratio to the dry gas")
        return aside(meaning, "is a ratio to the dry gas, or may be, and so no mole fraction")
    if meaning.evidence is Evidence.STANDARD_NAME:
        return meaning
    has_other_words = any(wording.otherwise for wording in said)
    if meaning.evidence is Evidence.PLAIN_WORDS:
        # The letters of CH4 and C2H6 are harmless one by one, but a number gives them away.
        may_be_formula = meaning.role == "mole_fraction" and any(
            word[0].isdigit() for wording in said for word in wording.qualifiers
        )
        is_only_mention = {mention.role for mention in mentions} == {meaning.role}
        if strange or has_other_words or may_be_formula or not is_only_mention:
            return aside(meaning, f"may be the {words} of something else")
        return doubtful(meaning, f"does not say what it is the {words} of")
    if meaning.role == "mole_fraction" and all(m.how == "usual" for m in mentions):
        return doubtful(meaning, "does not say whether it is a share of the moist or the dry gas")
    if strange or has_other_words:
        return doubtful(meaning, f"may be the {words} of something else")
    return meaning


def main_mention(mentions: list[Mention], unit: str | None) -> Mention | None:
    """The one whose unit fits, and then the more exact: a dew point temperature is a dew point."""

    def vagueness(mention: Mention) -> tuple[bool, bool, bool]:
        misfits = unit is not None and not surely_fits(unit, _by_ratio_unit(mention, unit))
        return misfits, _is_plain(mention), mention.how in ("usual", "rarer")

    return min(mentions, key=vagueness, default=None)


def _by_ratio_unit(mention: Mention, unit: str | None) -> str:
    """A plain "humidity" in g/kg is no relative humidity, and q per dry air is a mixing ratio."""
    masses = known_unit(unit or "", Dimension.MASS_RATIO)
    if masses and masses.per_dry_air and mention.how != "phrases":
        return "mixing_ratio" if "humidity" in mention.role else mention.role
    return mention.role


def _is_plain(mention: Mention) -> bool:
    return mention.phrase in f"{v.PLAIN_NAMES} {v.ROLES[mention.role].loosely}".split()


def is_exact(wording: Wording) -> bool:
    return any(mention.how == "phrases" for mention in wording.mentions)


def _is_mixed(wording: Wording, is_name: bool) -> bool:
    """In a name, abbreviations count too: "Temp SP" is a set point."""
    mentions = wording.mentions
    roles = {m.role for m in mentions if is_name or m.how in ("phrases", "loosely")}
    exact = {mention.role for mention in mentions if mention.how == "phrases"}
    return len(exact) > 1 or len({QUANTITIES[role].dimension for role in roles}) > 1


def usual_name(name: str, role: str | None) -> str:
    short = re.sub(r"(?<=.)(avg|mean)$", "", folded(name))
    is_usual = role is not None and short in v.ROLES[role].usual.split()
    return short if is_usual else ""
