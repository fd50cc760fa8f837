"""Reading one name or one description, word by word, against the vocabulary."""

import functools
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._core.names import pattern
from . import vocabulary as v

_LONGEST_PHRASE = 6  # words
_HEIGHT = pattern(r"(\d+(?:\.\d+)?)(m|meters?|metres?|cm|hpa|mb|mbar)")
#: The minus sign of a depth, as in T_-10cm.
_BELOW_GROUND = pattern(r"(?<![^\s_(\[])[-−](?=\d+(?:\.\d+)?[ _]?c?m(?![a-z]))")
#: What a phrase can mean, each as (kind, detail).
_Meanings = list[tuple[str, Any]]


class Mention(NamedTuple):
    """A role that a text names. `how` is the field of `vocabulary.Names` that has the phrase."""

    role: str
    how: str
    phrase: str
    #: The phrase without a last letter or number that may be a label, as in T_A or RH2.
    stem: str


@dataclass
class Wording:
    """All that one text says."""

    mentions: list[Mention] = field(default_factory=list)
    #: Each with its word. Those `in_passing` come well after the mention, as the wind does in
    #: "temperature at the wind mast".
    otherwise: dict[v.Disqualifier, str] = field(default_factory=dict)
    in_passing: dict[v.Disqualifier, str] = field(default_factory=dict)
    bodies: list[str] = field(default_factory=list)
    #: Words that the vocabulary lacks, and those of them that make a mention a mere attribute, as
    #: in "temperature X" and "X of temperature".
    unknown: list[str] = field(default_factory=list)
    governing: list[str] = field(default_factory=list)
    #: All its words and phrases, in order.
    words: list[str] = field(default_factory=list)
    at_surface: bool = False
    says_surface: bool = False
    is_aloft: bool = False
    side: str | None = None
    extreme: str | None = None
    metres: float | None = None
    hectopascals: float | None = None


@functools.cache
def _lexicon() -> dict[str, _Meanings]:
    entries: list[tuple[str, str, Any]] = [
        (f"{v.NEUTRAL} {v.HARMLESS}", "harmless", None),
        (v.HOW_IT_WAS_MADE, "end", None),
        (f"{v.AT_THE_SURFACE} {v.SURFACE_NAMES}", "surface", None),
        *((words, "extreme", extreme) for extreme, words in v.EXTREMES.items()),
        (v.ALOFT, "aloft", None),
        *((words, "side", side) for side, words in v.SIDES.items()),
        *((other.words, "otherwise", other) for other in v.SOMETHING_ELSE),
        *((words, "body", body) for body, words in v.BODIES.items()),
    ]
    for role, names in v.ROLES.items():
        entries += [(phrases, how, role) for how, phrases in names._asdict().items()]
    lexicon: dict[str, _Meanings] = {}
    for phrases, kind, detail in entries:
        for phrase in phrases.split():
            lexicon.setdefault(phrase, []).append((kind, detail))
    return lexicon


@functools.lru_cache(maxsize=32768)
def read(text: str, is_name: bool) -> Wording:
    """The result is shared, and must not be changed."""
    text, further = (text, "") if is_name else _first_sentence(text[:400])
    wording, words, rest = Wording(), _words(text, is_name), _words(further, is_name)
    i, after_mention = 0, False
    while i < len(words):
        before = next((word for word in reversed(words[:i]) if word != "the"), "")
        phrase, length = _longest(words, i)
        i += length
        meanings = _in_context(phrase, before, wording, is_name)
        mentions = len(wording.mentions)
        if any(kind == "end" for kind, _ in meanings) and not is_name:
            rest = words[i:] + rest
            break
        if height := _HEIGHT.fullmatch(phrase):
            is_a_place = is_name or before == "at" or not wording.mentions
            if not (before == "in" and height[1] in ("0.1", "0.01")):  # That is the unit.
                _note_height(wording, float(height[1]), height[2], is_a_place)
        elif meanings:
            has_tail = length == 2 and (len(words[i - 1]) == 1 or words[i - 1].isdigit())
            wording.words += words[i - 2 : i] if has_tail else [phrase]
            stem = words[i - 2] if has_tail else phrase
            _note(wording, phrase, stem, meanings, is_name, bool(mentions) and not after_mention)
        elif phrase[0].isdigit():
            wording.words.append(phrase)
        elif phrase != ",":
            wording.words.append(phrase)
            wording.unknown.append(phrase)
            following = words[i] if i < len(words) else ""
            is_label = is_name and following.isdigit()  # Such as the GDS0 of a grid.
            if (after_mention and not is_label) or following == "of":
                wording.governing.append(phrase)
        after_mention = len(wording.mentions) > mentions
    if is_name and wording.mentions and (level := re.fullmatch(v.NAMES_WITH_A_LEVEL, text)):
        wording.hectopascals = float(next(filter(None, level.groups())))
    if is_name and "in" in words[:1] + words[-1:]:
        wording.side = "indoors"  # As against "out".
    if len(wording.mentions) > 1:  # The air of "air humidity" is no temperature.
        wording.mentions = [mention for mention in wording.mentions if mention.phrase != "air"]
    _note_doubts(wording, rest)
    return wording


def _first_sentence(text: str) -> tuple[str, str]:
    """And the others. The full stop in "Avg. Soil Temperature" ends no sentence."""
    for stop in re.finditer(r"\.\s+(?=[A-Z])", text):
        before = text[: stop.start()].split()
        if len(before) > 3 or (before and len(before[-1]) > 5):
            return text[: stop.start()], text[stop.end() :]
    return text, ""


def _note_doubts(wording: Wording, rest: list[str]) -> None:
    """`rest` tells how the value was made. Little there casts doubt, and only on a vague start."""
    roles = {mention.role for mention in wording.mentions}
    is_any_pressure = roles == {"pressure"} and not wording.at_surface
    is_any_temperature = (
        roles == {"temperature"}
        and "air" not in wording.words
        and all(mention.how != "phrases" for mention in wording.mentions)
    )
    i = 0
    while i < len(rest):
        phrase, length = _longest(rest, i)
        i += length
        for kind, detail in _lexicon().get(phrase, []):
            if kind == "body" and is_any_temperature:
                wording.in_passing[v.Disqualifier(f"that of the {detail}", "")] = phrase
            elif (detail is v.SEA_LEVEL and is_any_pressure) or (
                detail is v.NO_READING and is_any_temperature
            ):
                wording.in_passing[detail] = phrase


def _in_context(phrase: str, before: str, wording: Wording, is_name: bool) -> _Meanings:
    """The phrase's meanings, unless the word `before` it takes them away."""
    meanings = _lexicon().get(phrase, [])
    is_minutes = phrase == "min" and before.isdigit() and not is_name
    is_below = before in ("over", "above") and any(kind == "body" for kind, _ in meanings)
    is_level = phrase in ("pressure", "surface") and wording.hectopascals is not None
    return [("harmless", None)] if is_minutes or is_below or is_level else meanings


def _note(
    wording: Wording, phrase: str, stem: str, meanings: _Meanings, is_name: bool, is_late: bool
) -> None:
    kinds = {kind for kind, _ in meanings}
    for kind, detail in meanings:
        if kind in ("usual", "rarer"):
            # In prose "air" and "Pa" are just words, and a single letter is no name.
            is_word = "harmless" in kinds and (not is_name or wording.mentions)
            if not is_word and (is_name or len(phrase) > 1):
                wording.mentions.append(Mention(detail, kind, phrase, stem))
        elif kind in ("phrases", "loosely"):
            wording.mentions.append(Mention(detail, kind, phrase, stem))
        elif kind == "otherwise":
            is_passing = is_late and not (is_name or detail.is_firm)
            (wording.in_passing if is_passing else wording.otherwise)[detail] = phrase
        elif kind == "body":
            wording.bodies.append(detail)
        elif kind == "side":
            wording.side = detail
        elif kind == "extreme":
            wording.extreme = detail
    wording.is_aloft |= "aloft" in kinds
    wording.at_surface |= "surface" in kinds
    wording.says_surface |= "surface" in kinds and phrase in v.THE_SURFACE_ITSELF.split()
    if "surface" in kinds and "2m" in phrase:
        wording.metres = 2.0


def _note_height(wording: Wording, number: float, unit: str, is_a_place: bool) -> None:
    """Many metres with no "at" before them are a resolution, or a station's altitude."""
    if unit in ("hpa", "mb", "mbar"):
        wording.hectopascals = number
    elif unit == "cm" or is_a_place or number <= v.MAST:
        wording.metres = number / 100 if unit == "cm" else number


def _longest(words: list[str], start: int) -> tuple[str, int]:
    """The longest run of words from `start` that is a phrase or a height; else the one word."""
    for length in range(min(_LONGEST_PHRASE, len(words) - start), 1, -1):
        run = words[start : start + length]
        phrase = "".join(run)
        # "TA_2_1" holds no "t2", and the 2 of "T_2_m" belongs to the height.
        is_cut = run[-1].isdigit() and words[start + length :][:1] == ["m"]
        is_cut |= phrase in ("tx", "tn")  # T_X and T_N are more often sensors than extremes.
        if (phrase in _lexicon() and not is_cut) or (length < 4 and _is_height(run)):
            return phrase, length
    return words[start], 1


def _is_height(run: list[str]) -> bool:
    """A number and its unit, which the capital of "hPa" may have cut in two."""
    return _HEIGHT.fullmatch("".join(run)) is not None and not run[1][0].isdigit()


def _words(text: str, is_name: bool) -> list[str]:
    """In lower case. Punctuation that ends a clause becomes a comma."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?i)(?<![a-z])h2o", " water vapor ", text)
    if not is_name and not text.isupper():
        text = re.sub(r"\b[A-Z][A-Z\d]{2,}\b", _without_label, text)
    text = re.sub(r"(?i)(?<![a-z\d])(\d+)min(?![a-z])", r"\1 minutes", text)
    text = _BELOW_GROUND.sub(" soil ", text)
    text = re.sub(r"(?<=\dm)(?=above)", " ", text)  # wgrib2 writes TMP_2maboveground.
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    text = re.sub(r"[;:()\[\]]", ",", text.casefold().replace("vapour", "vapor"))
    # The star of T* and the prime of T' make another symbol of it.
    words = re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+|,|(?<=\b[a-z])[*'′](?!\w)", text)
    return [part for word in words for part in _parts(word)]


def _without_label(acronym: re.Match[str]) -> str:
    """In prose, an acronym that we do not know names a product or an instrument: ERA5, HMP155."""
    return acronym[0] if acronym[0].casefold() in _lexicon() else ","


@functools.lru_cache(maxsize=32768)
def _parts(word: str) -> tuple[str, ...]:
    """A word that is made of known ones, such as "soiltemp", in those parts; else itself."""
    if word in _lexicon() or len(word) > 48:
        return (word,)
    for cut in range(len(word) - 3, 2, -1):
        head, tail = word[:cut], _parts(word[cut:])
        if head in _lexicon() and tail[0] in _lexicon():
            return (head, *tail)
    return (word,)
