"""Reading one name or one description, word by word, against the vocabulary."""

import functools
import itertools
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from .._core.names import pattern
from . import vocabulary as v

_LONGEST_PHRASE = 6  # words
_HEIGHT = pattern(r"(\d+(?:\.\d+)?)(m|meters?|metres?|cm|hpa|mb|mbar)")
#: The minus sign of a depth, as in T_-10cm.
_BELOW_GROUND = pattern(r"(?<![^\s_(\[])[-−](?=\d+(?:\.\d+)?[ _]?c?m(?![a-z]))")
_OF_A_MIRROR = {"dewpoint", "frostpoint"}


class Mention:
    """A role that a text names. `is_short`: by a symbol such as "td", and no phrase."""

    def __init__(self, role: str, phrase: str, stem: str, is_short: bool) -> None:
        self.role, self.phrase, self.is_short = role, phrase, is_short
        #: The phrase without a letter or number that may be a label, as in T_A, RH2 or 2T.
        self.stem = stem
        #: Whether another word can make something else of it, as "soil" does of "temperature".
        self.is_plain = phrase in f"{v.PLAIN_NAMES} {v.PLAIN_PHRASES.get(role, '')}".split()
        #: Whether other roles go by it too: a dew point is a temperature, but q is no mixing ratio.
        self.is_general = self.is_plain and role in ("temperature", "pressure", "relative_humidity")
        self.is_ambiguous = phrase in v.AMBIGUOUS_NAMES.split()


class Wording:
    """All that one name or description says."""

    def __init__(self, text: str, is_name: bool) -> None:
        self.mentions: list[Mention] = []
        #: Its "body", "side", "extreme", "metres" and "hPa", and whether "surface" or "aloft".
        self.says: dict[str, Any] = {}
        #: What else it may be, each with its word. Those `in_passing` come well after the mention,
        #: as the wind does in "temperature at the wind mast".
        self.otherwise: dict[str, str] = {}
        self.in_passing: dict[str, str] = {}
        #: All its words and phrases; those that the vocabulary lacks; and those of them that make
        #: a mention a mere attribute, as in "temperature X" and "X of temperature".
        self.words: list[str] = []
        self.unknown: list[str] = []
        self.governing: list[str] = []
        self._is_name = is_name

        runs = [*_runs(_words(text, is_name))]
        phrases, before, is_next = ["".join(run) for run in runs], "", False
        for run, phrase, following in zip(runs, phrases, [*phrases[1:], ""], strict=False):
            count = len(self.mentions)
            if height := _HEIGHT.fullmatch(phrase):
                self._note_height(float(height[1]), height[2], before)
            elif phrase in _lexicon():
                self._note(run, before, is_late=bool(count) and not is_next)
            elif phrase[0].isdigit():
                self.words.append(phrase)
            elif phrase != ",":
                self.words.append(phrase)
                self.unknown.append(phrase)
                is_label = is_name and following.isdigit()  # Such as the GDS0 of a grid.
                if (is_next and not is_label) or following == "of":
                    self.governing.append(phrase)
            before, is_next = before if phrase == "the" else run[-1], len(self.mentions) > count
        is_numbered = is_name and self.mentions and text[-1].isdigit()
        if is_numbered and (level := re.fullmatch(v.NAMES_WITH_A_LEVEL, text)):
            self.says["hPa"] = float(next(filter(None, level.groups())))
        if is_name and "in" in phrases[:1] + phrases[-1:]:
            self.says["side"] = "indoors"  # As against "out".
        if len(self.mentions) > 1:  # The air of "air humidity" is no temperature.
            self.mentions = [mention for mention in self.mentions if mention.phrase != "air"]
        # A mirror reads the one or the other, if they stand side by side: "dew or frost point".
        roles = {each.phrase: each.role for each in self.mentions}
        row = [roles.get(phrase) for phrase in phrases if phrase not in ("or", "and")]
        if any({*pair} == _OF_A_MIRROR for pair in itertools.pairwise(row)):
            for each in self.mentions:
                each.role = "dew_or_frost_point" if each.role in _OF_A_MIRROR else each.role
        #: Whether it has a phrase that can mean nothing but its role.
        self.is_exact = any(not (each.is_short or each.is_plain) for each in self.mentions)

    def _note(self, run: list[str], before: str, is_late: bool) -> None:
        phrase, has_tail = "".join(run), len(run) == 2 and is_mark(run[1])
        stem = run[run[0].isdigit()] if has_tail else phrase
        self.words += run if has_tail else [phrase]
        kinds = {kind for kind, _ in _lexicon()[phrase]}
        is_minutes = phrase == "min" and before.isdigit() and not self._is_name
        is_below = before in ("over", "above") and "body" in kinds
        if is_minutes or is_below or (phrase in ("pressure", "surface") and "hPa" in self.says):
            return
        # In prose "air" and "Pa" are just words, and a single letter is no name.
        is_word = "harmless" in kinds and (self.mentions or not self._is_name)
        is_word = is_word or (len(phrase) == 1 and not self._is_name)
        for kind, detail in _lexicon()[phrase]:
            if kind == "otherwise":
                is_passing = is_late and not self._is_name and detail in v.ALSO_IN_PASSING
                (self.in_passing if is_passing else self.otherwise)[detail] = phrase
            elif kind not in ("symbol", "phrase"):
                self.says.setdefault(kind, detail)
            elif kind == "phrase" or not is_word:
                self.mentions.append(Mention(detail, phrase, stem, is_short=kind == "symbol"))

    def _note_height(self, number: float, unit: str, before: str) -> None:
        """Many metres with no "at" before them are a resolution, or a station's altitude."""
        if before == "in" and number in (0.1, 0.01):  # That is the unit.
            return
        is_a_place = self._is_name or before == "at" or not self.mentions
        if unit in ("hpa", "mb", "mbar"):
            self.says["hPa"] = number
        elif unit == "cm" or is_a_place or number <= v.MAST:
            self.says["metres"] = number / 100 if unit == "cm" else number


#: The result is shared, and must not be changed.
read = functools.lru_cache(maxsize=32768)(Wording)


def is_mark(word: str) -> bool:
    return len(word) == 1 or word[0].isdigit()


def what_and_how(description: str) -> tuple[str, str]:
    """What the value is, and how it was made: all from a word like "from" or a second sentence.

    The full stop in "Avg. Soil Temperature" ends no sentence.
    """
    text, ends = description[:400], v.HOW_IT_WAS_MADE
    for end in re.finditer(rf"\.\s+(?=[A-Z])|(?i:(?<![^\W_])({ends})(?![^\W_]))", text):
        before = text[: end.start()].split()
        if end[1] or len(before) > 3 or (before and len(before[-1]) > 5):
            return text[: end.start()], text[end.start() :]
    return text, ""


@functools.cache
def _lexicon() -> dict[str, list[tuple[str, Any]]]:
    """What each phrase can mean, as (kind, detail)."""
    tables: list[tuple[str, dict[Any, str]]] = [
        ("harmless", {True: f"{v.NEUTRAL} {v.HARMLESS}"}),
        ("surface", {True: f"{v.AT_THE_SURFACE} {v.SURFACE_NAMES} {v.NAMES_AT_2_M}"}),
        ("metres", {2.0: v.NAMES_AT_2_M}),
        ("aloft", {True: v.ALOFT}),
        ("extreme", v.EXTREMES),
        ("side", v.SIDES),
        ("body", v.BODIES),
        ("otherwise", v.SOMETHING_ELSE),
        *(("symbol", table) for table in (v.USUAL_NAMES, v.RARER_NAMES)),
        *(("phrase", table) for table in (v.EXACT_PHRASES, v.PLAIN_PHRASES)),
    ]
    lexicon: dict[str, list[tuple[str, Any]]] = {}
    for kind, table in tables:
        for detail, phrases in table.items():
            for phrase in phrases.split():
                lexicon.setdefault(phrase, []).append((kind, detail))
    return lexicon


def _runs(words: list[str]) -> Iterator[list[str]]:
    """Each longest run of words that is a phrase or a height; else a single word."""
    while words:
        lengths = range(min(_LONGEST_PHRASE, len(words)), 1, -1)
        length = next((n for n in lengths if _is_phrase(words[:n], words[n : n + 1])), 1)
        yield words[:length]
        words = words[length:]


def _is_phrase(run: list[str], following: list[str]) -> bool:
    phrase = "".join(run)
    if _HEIGHT.fullmatch(phrase):  # The capital of "hPa" may have cut it in two.
        return len(run) < 4 and not run[1][0].isdigit()
    # The 2 of "T_2_m" belongs to the height. In T_X, T_N and RH_T_Avg a letter may be a label.
    is_cut = (run[-1].isdigit() and following == ["m"]) or phrase in ("tx", "tn", "tavg")
    return phrase in _lexicon() and not is_cut


def _words(text: str, is_name: bool) -> list[str]:
    """In lower case. Punctuation that ends a clause becomes a comma."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?<![A-Za-z])[Hh]2[Oo]", " water vapor ", text)
    if not is_name and not text.isupper():
        text = re.sub(r"\b[A-Z][A-Z\d]{2,}\b", _without_label, text)
    text = re.sub(r"(?<![A-Za-z\d])(\d+)(min|Min|MIN)(?![A-Za-z])", r"\1 minutes", text)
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
