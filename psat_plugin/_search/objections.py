"""What speaks against a variable's role. Each rule gives its verdicts, and the gravest stands."""

import re
from collections.abc import Iterator

from .._containers.labels import is_our_result
from .._quantities.catalogue import QUANTITIES
from .._units.reading import Dimension, known_unit
from . import vocabulary as v
from .meaning import Evidence, Fitness, Meaning
from .phrases import read
from .roles import Texts, is_general, surely_fits

_Verdicts = Iterator[Meaning]


def judged(texts: Texts) -> Meaning:
    """Of equal verdicts, the first stands. Strange words come last: a partner may excuse them."""
    meaning = texts.meaning()
    rules = [_by_attributes, _by_disqualifiers, _of_another_body, _in_conflict, _of_any_substance]
    if Evidence.STANDARD_NAME < meaning.evidence < Evidence.UNIT:
        rules += [_by_misfitting_words, _by_strange_words]
    verdicts = [verdict for rule in rules if meaning.role for verdict in rule(meaning, texts)]
    return max([*verdicts, meaning], key=lambda each: each.fitness)


def _by_attributes(meaning: Meaning, texts: Texts) -> _Verdicts:
    if texts.cf_role and texts.cf_modifier:
        yield meaning.aside(f"is a {texts.cf_modifier.replace('_', ' ')} by its standard_name")
    if texts.is_difference:
        yield meaning.aside("is a difference of two temperatures")
    is_difference = "difference" in texts.attrs.get("units_metadata", "")
    if is_difference and meaning.role != "dewpoint_depression":
        yield meaning.aside("is a difference by its units_metadata")
    # Only what is known to be plain is plain: any other statistic sets the variable aside.
    for key, method in statistics(texts):
        if method not in f"{v.PLAIN_STATISTICS[key]} undef unknown none".split():
            what = f"{method.replace('_', ' ')!r} by its {key}"
            yield meaning.aside(f"is a statistic, {what}, and no value or mean")


def statistics(texts: Texts) -> Iterator[tuple[str, str]]:
    """Each attribute that names one, with its method: the "mean" of "area: time: mean (note)"."""
    for key in v.PLAIN_STATISTICS:
        if text := texts.attrs.get(key.lower(), "").lower():
            text = re.sub(r"\(.*?\)|\b(interval|comment):.*", "", text)
            for method in re.findall(r":\s*(\w+)\b(?!\s*:)", text if ":" in text else f":{text}"):
                yield key, method


def _by_disqualifiers(meaning: Meaning, texts: Texts) -> _Verdicts:
    role, (named, standard, told) = meaning.role, texts.wordings
    # A clear description outweighs what a name says in passing: SAT may be the static air's.
    found = {
        cause
        for cause in named.otherwise
        if cause not in v.ALSO_IN_PASSING or not texts.told.is_exact
    }
    found |= {*standard.otherwise, *told.otherwise, *([v.GAUGE] if "g" in named.words else [])}
    passing = [*standard.in_passing, *told.in_passing]
    if unit := known_unit(texts.unit or "", Dimension.PRESSURE):
        found -= {v.GAUGE} if unit.is_gauge else set()
        if role == "pressure" and unit.cf.endswith("H2O"):
            yield meaning.doubtful(f"is in {texts.unit}, as the difference across a duct's wall is")
    for cause in v.SOMETHING_ELSE:
        if cause in found and (role == "pressure" or cause not in v.OF_PRESSURES):
            if cause not in v.ALSO_IN_PASSING or not texts.cf_role:
                yield meaning.aside(f"is {cause}", cause in v.STILL_VALUES)._replace(cause=cause)
            passing.append(cause)
    # Of how the value was made, little casts doubt, and only on a vague start.
    how = read(texts.how, False)
    if role == "pressure" and "surface" not in told.says and v.SEA_LEVEL in how.otherwise:
        passing.append(v.SEA_LEVEL)
    if role == "temperature" and told.mentions and not (told.is_exact or "air" in told.words):
        passing += [v.NO_READING] if v.NO_READING in how.otherwise else []
        if body := how.says.get("body"):
            yield meaning.doubtful(f"{meaning.reason}, but may be that of the {body}")
    for cause in passing:
        yield meaning.doubtful(f"{meaning.reason}, but may be {cause}")
    # MERRA-2 repeats the long name there. Any other of this form is CF's for something else.
    is_cf = standard.unknown and re.fullmatch(r"[a-z\d]+(_[a-z\d]+)+", texts.cf_name)
    if is_cf and texts.cf_name != texts.description and not any(_of_another_body(meaning, texts)):
        yield meaning.aside(f"is {texts.cf_name} by its standard_name", True)


def _of_another_body(meaning: Meaning, texts: Texts) -> _Verdicts:
    if meaning.role != "temperature":
        return
    by_text, body = texts.by_text, texts.told.says.get("body") or texts.named.says.get("body")
    # Words that are exact about the air outweigh a body, unless the description puts it otherwise.
    if by_text and not by_text.is_plain:
        body = None
    elif texts.cf_role or (texts.is_exact_name and not by_text):
        if by_text and (body := texts.told.says.get("body")):
            yield meaning.doubtful(f"{meaning.reason}, but is described as of the {body}")
        body = None
    # GRIB 1 has t2m on "surface" too.
    is_skin = texts.attrs.get("grib_typeoflevel") == "surface" and texts.name.lower() == "t"
    if body := body or ("skin" if is_skin or texts.says.get("metres") == 0 else None):
        reason = f"is the temperature of the {body}, not of the air"
        evidence = min(meaning.evidence, Evidence.PLAIN_WORDS)
        yield Meaning(meaning.role, Fitness.NOT_AIR, evidence, reason, body=body)


def _in_conflict(meaning: Meaning, texts: Texts) -> _Verdicts:
    """Words for another role that could not overrule it. A copied attribute is the usual cause."""
    role, by_text = str(meaning.role), texts.by_text
    roles = [texts.on_its_basis(each.role) for each in texts.told.mentions]
    is_heard = by_text and (not by_text.is_short or surely_fits(texts.unit, by_text.role))
    if by_text and is_heard and not is_general(by_text) and role not in roles:
        other = QUANTITIES[texts.on_its_basis(by_text.role)].long_name
        yield meaning.doubtful(f"{meaning.reason}, but is described as the {other}")
    elif texts.cf_role and (basis := texts.on_its_basis(role)) != role:
        other = QUANTITIES[basis].long_name
        yield meaning.doubtful(f"{meaning.reason}, but its words or unit make it the {other}")
    for text in (texts.name, texts.description) if role == "dewpoint" else ():
        first, *others = (read(side, True) for side in re.split("[-−–]", text))
        is_first = {each.role for each in first.mentions} == {"temperature"}
        if is_first and any(side.is_exact for side in others):
            yield meaning.doubtful("may be the temperature minus the dew point, by its words")
    if texts.name[:2].lower() in ("u ", "u_", "u(") and read(texts.name[2:], True).mentions:
        verdict = meaning.aside if texts.name[1] == "(" else meaning.doubtful
        yield verdict("may be an uncertainty, by the u before its name")


def _of_any_substance(meaning: Meaning, texts: Texts) -> _Verdicts:
    """Carbon dioxide has a mixing ratio too, steam an enthalpy and soil a degree of saturation."""
    if meaning.role not in (*v.OF_ANYTHING, "mixing_ratio") or is_our_result(texts.attrs):
        return
    what, words = str(meaning.role).replace("_", " "), texts.words
    if "xh2o" in words and what == "mole fraction" and not texts.told.is_exact:
        yield meaning.doubtful("does not say whether it is a share of the moist or the dry gas")
    named = {each.role for each in texts.named.mentions if not each.is_plain}
    is_of_water = words & {"vapor", "watervapor", "xh2o"} or named & v.MASS_RATIOS
    if meaning.evidence is not Evidence.PLAIN_WORDS or is_of_water:
        return
    has_other_words = any(w.unknown or w.otherwise or "body" in w.says for w in texts.wordings)
    if what == "mixing ratio":  # That is mostly said of water, so only a doubt counts against it.
        rules = _by_misfitting_words, _by_strange_words
        has_other_words = any(any(rule(meaning, texts)) for rule in rules)
    # The letters of CH4 and C2H6 are harmless one by one, but a number gives them away.
    if has_other_words or ("mole" in what and any(word[0].isdigit() for word in words)):
        yield meaning.aside(f"may be the {what} of something else")
    elif what != "mixing ratio" and not texts.is_exact_name:
        yield meaning.doubtful(f"does not say what it is the {what} of")


def _by_misfitting_words(meaning: Meaning, texts: Texts) -> _Verdicts:
    """Words that we know, but not as this role's."""
    role, by_text, main = str(meaning.role), texts.by_text, texts.main
    words, telling = QUANTITIES[role].long_name, texts.told if by_text else texts.named
    is_ambiguous = main and main is texts.by_name and main.is_ambiguous
    if texts.unit is None and is_ambiguous:
        yield meaning.doubtful("has no unit, and so short a name says too little")
    is_vouched = by_text and (texts.is_vouched or role == "pressure")
    known = [telling.says["body"]] if "body" in telling.says and not is_vouched else []
    if not texts.is_exact_name and (by_text is None or by_text.is_plain):
        # A word that would rule out a pressure is not thereby harmless to a temperature.
        known += [
            word
            for c, word in telling.otherwise.items()
            if c in v.OF_PRESSURES and role != "pressure"
        ]
        if role in ("temperature", "pressure") and "watervapor" in telling.words:
            known.append("water or its vapour")
        is_placed = texts.says.get("metres") or "air" in texts.words
        if role == "temperature" and texts.words & v.THE_SURFACE_ITSELF and not is_placed:
            yield meaning.doubtful("is a surface temperature, which may be the ground's own")
    if known and not (role == "relative_humidity" and "ice" in telling.words):
        yield meaning.doubtful(f"speaks of the {known[0]}, and so may not be the {words}")
    # In a name, abbreviations count too: "Temp SP" is a set point. A letter is only a label.
    mentions = [m for m in telling.mentions if len(m.phrase) > 1 and not (by_text and m.is_short)]
    exact = {m.role for m in mentions if not (m.is_short or m.is_plain)}
    if len(exact) > 1 or len({QUANTITIES[m.role].dimension for m in mentions}) > 1:
        yield meaning.doubtful(f"names another quantity too, and so may not be the {words}")


def _by_strange_words(meaning: Meaning, texts: Texts) -> _Verdicts:
    """The clearer the name and the description, the fewer of their unknown words count."""
    role, named, told, by_text = str(meaning.role), texts.named, texts.told, texts.by_text
    if by_text is None:
        strange = [*named.unknown, *told.unknown]
    elif texts.is_vouched:
        strange = told.governing
    else:
        strange = [*told.unknown, *(named.governing if by_text.is_plain else [])]
    strange = [w for w in strange if "mole" not in role or w not in v.BY_MOLES | v.DRY_BASIS]
    if not strange:
        return
    where = "name" if strange[0] in named.unknown else "description"
    reason = (
        f"has the unfamiliar word {strange[0]!r} in its {where}, which could mean that it is "
        f"something other than the {QUANTITIES[role].long_name}"
    )
    # In "X of temperature" and "temperature X", X may well be what the variable is. And no second
    # measure would reveal a pressure that the word reduces to sea level.
    is_open = told.governing or (role == "pressure" and where == "name")
    mentions = [] if is_open else [each for each in (texts.agreeing, by_text) if each]
    mentions = [each for each in mentions if not each.is_ambiguous]
    is_exact = any(not m.is_plain or (texts.is_clean_name and by_text) for m in mentions)
    yield meaning.doubtful(reason)._replace(
        strange=frozenset(strange),
        is_clear=any(len(each.phrase) > 2 for each in mentions),
        is_exact=is_exact and role not in (*v.OF_ANYTHING, "mixing_ratio"),
    )
