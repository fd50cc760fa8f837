"""The name, unit and scale in a column's header."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from .._core.names import pattern
from .._core.scales import FORMER_SCALE, ITS_90
from .reading import Unit, is_known, known_unit

_MISSING = pattern(r"|[-–—−.?*/]+|#?n/?a|n\.a\.|[-+]?nan|null|none|<na>|missing", re.IGNORECASE)
_SCALE = pattern(r"\b(IP?TS[-_ ]?(?:27|48|68|90)|TTS-1976|thermodynamic)\b[,; ]*", re.IGNORECASE)
#: Of these, "thermodynamic" tells the definition and not the scale.
_OF_MOIST_AIR = pattern(r"wet|ice.?bulb|wb|dew|frost", re.IGNORECASE)
_BRACKETS = pattern(r"[(\[{]([^()\[\]{}]*)[)\]}]")
#: Instruments that write only ASCII put 'C for °C.
_VAISALA = pattern(r"(?<![\w'])'(?=[CF](?![\w']))")
#: Single letters are units only after such a name.
_TEMPERATURE_LIKE = pattern(r"(?!t[as]$)(t|.*(temp|dew|bulb|point|dp|air))", re.IGNORECASE)
#: At flux towers the F means "gap-filled": AmeriFlux's TA_PI_F and TA_1_1_1_F, REddyProc's Tair_f.
_GAP_FILLED = pattern(
    r"(?i:\w+_pi(_\d+)*_f|\w+(_\d+){3}_f)"
    r"|(T[AS]|T_SONIC|T_CANOPY|T_BOLE)(_\d+)*_F"
    r"|[Tt](air|soil)(_?\d+)*_f"
)


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


class Heading(NamedTuple):
    name: str
    unit: str | None
    scale: str | None
    #: Whether the unit rests on one letter after the name, as in temp_f, which may mean otherwise.
    is_by_letter: bool = False


def unit_cell(cell: str) -> Heading:
    """A cell of a row of units, such as "[ITS-68, deg C]". With two scales, it is no known unit."""
    scale, text = _only_scale(cell), _VAISALA.sub("°", cell)
    text = (_SCALE.sub("", text) if scale else text).strip(" ,;")
    inner = _BRACKETS.fullmatch(text)
    unit = (inner[1] if inner else text).strip(" ,;")
    return Heading("", None if is_missing(unit) else unit, scale)


def split_heading(cell: str) -> Heading:
    """The name and unit in a header such as ``Temp (°C)``, ``T [K]``, ``t_degC`` or ``T/K``."""
    cell = re.sub(r"(?<=\w) ?\(([ga])\)(?= ?[)\]])", r" \1", cell)  # As in "p [bar(g)]".
    cell = _VAISALA.sub("°", cell)
    scale = _scale_of_header(cell)
    brackets = list(_BRACKETS.finditer(cell))
    for bracket in reversed(brackets):
        unit = unit_cell(bracket[1]).unit
        if unit and is_known(unit.removeprefix("in ")) and (unit != "1" or "humid" in cell.lower()):
            name = cell[: bracket.start()] + cell[bracket.end() :]
            return Heading(" ".join(name.split()).strip("_,"), unit.removeprefix("in "), scale)

    outside = _BRACKETS.sub("", cell).strip()
    for cut in re.finditer(r"(?:[\s_,/]+(?:in[ _])?|(?=[°º℃℉%]))", outside):
        name, unit = outside[: cut.start()], outside[cut.end() :]
        if name and _is_unit_after(name, unit) and not _GAP_FILLED.fullmatch(outside):
            is_by_letter = len(unit) == 1 and unit.isalpha() and not cut[0].strip("_ ")
            return Heading(name, unit, scale, is_by_letter)
    if brackets and cell.endswith(brackets[-1][0]):  # Perhaps a unit that only pint knows.
        return Heading(cell[: brackets[-1].start()].strip(), unit_cell(brackets[-1][1]).unit, scale)
    return Heading(cell, None, scale)


def as_header(label: Hashable) -> str:
    """Two rows of headers give labels such as ("Temp", "°C")."""
    if not isinstance(label, tuple):
        return str(label)
    parts = [str(part) for part in label if not str(part).startswith("Unnamed:")]
    return " ".join(f"({part})" if i and is_known(part) else part for i, part in enumerate(parts))


def restated(label: Hashable, unit: Unit, scale: str, is_read: bool) -> Hashable:
    """`label` for temperatures in `unit` and on `scale`. It changes only if it says otherwise.

    One that `is_read` as a header says ITS-90 by naming no scale.
    """
    text = as_header(label)
    heading = split_heading(text)
    own_unit = known_unit(heading.unit, unit.dimension) if heading.unit else None
    own_scale = heading.scale or (ITS_90.name if is_read else scale)
    if _year(own_scale) == _year(scale) and (own_unit is None or own_unit.same_as(unit)):
        return label
    name = _SCALE.sub("", FORMER_SCALE.sub("", heading.name if own_unit else text))
    name = re.sub(r"[(\[{] *[)\]}]", "", name)
    return f"{' '.join(name.split()).strip(' ,;') or 'T'} ({scale}, {unit.cf})"


def _only_scale(text: str) -> str | None:
    """The scale that `text` begins by stating. None too if it goes on to state another."""
    first = _SCALE.search(FORMER_SCALE.split(text)[0])
    years = {_year(scale) for scale in _SCALE.findall(FORMER_SCALE.sub("", text))}
    return first[1] if first and len(years) == 1 else None


def _year(scale: str) -> str:
    """What all spellings of one scale have in common."""
    return re.sub(r"\D", "", scale)


def _scale_of_header(cell: str) -> str | None:
    """The one that stands with the unit comes first. Only there is a wet bulb's "thermodynamic"."""
    for bracket in map(unit_cell, reversed(_BRACKETS.findall(cell))):
        if bracket.scale and bracket.unit and is_known(bracket.unit):
            return bracket.scale
    if _OF_MOIST_AIR.search(cell):
        cell = re.sub("(?i)thermodynamic", "", cell)
    return _only_scale(cell)


def _is_unit_after(name: str, word: str) -> bool:
    if not word or word.casefold() in ("1", "db", "0-1", "of") or not is_known(word):
        return False
    return len(word) > 1 or word == "%" or _TEMPERATURE_LIKE.match(name) is not None
