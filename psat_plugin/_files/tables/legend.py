"""A legend above or below a table: lines such as ``TG = Daily mean temperature (in 0.1 degC)``."""

import functools
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..._units.reading import is_known
from ..._units.spellings import any_known_unit
from .cells import PADDING, unquoted

_ENTRY = re.compile(r"(.+?)(?:\s*[=:\t]\s*|\s+[-–]\s+|\s{2,})(\S.*)")
_BRACKETS = re.compile(r"(\bin )?[(\[](in )?([^()\[\]]+)[)\]]")
_AT_THE_END = re.compile(r"(?:\bin|[,\t])\s*([^,()\[\]\t]+?)\.?$")
_FACTOR = re.compile(r"(0[.,]0*1|1/10+|tenths|hundredths)(?: of(?: an?)?)?\s*(.+)")
_FACTORS = {"tenths": "0.1", "hundredths": "0.01", "1/10": "0.1", "1/100": "0.01"}
#: Signs that the numbers are not simply in the unit that is named.
_SCALED = re.compile(
    r"[x×*/] ?10+\b|\b10+ ?[x×*]|times 10|tenth|hundredth|scal(ed|ing|e f)|multipl|divid", re.I
)


class Entry(NamedTuple):
    description: str
    unit: str | None = None
    #: Numbers that stand for no value.
    fills: tuple[float, ...] = ()
    #: What the file says that its numbers must be multiplied by.
    factor: float = 1.0


def read_legend(lines: Iterable[str], names: Sequence[str]) -> dict[int, Entry]:
    """By their index, the columns that `lines` describe."""
    legend: dict[int, Entry] = {}
    indices = {name: index for index, name in reversed(list(enumerate(names)))}
    for line in lines:
        text = unquoted(line[:1000].rstrip(",;" + PADDING)).lstrip("#*" + PADDING)
        parts = _ENTRY.fullmatch(text)
        # "Pressure: 1013 hPa" gives a value, and describes nothing.
        if parts and parts[1] in indices and not re.match(r"[-+]?\d+([.,]\d*)? ?\S*$", parts[2]):
            legend.setdefault(indices[parts[1]], Entry(parts[2], _unit(parts[2])))
    return legend


def read_footer(lines: Iterable[str], names: Sequence[str]) -> dict[int, Entry]:
    """A legend among a file's last `lines`. It must be plainer, as rows of data are there too."""
    marked = (line for line in lines if re.match(r"[^\t,;]+?(: | = )", line))
    return {index: entry for index, entry in read_legend(marked, names).items() if entry.unit}


def is_scaled(unit: str) -> bool:
    return unit.startswith("0.")


def _unit(description: str) -> str | None:
    """The last one named, since a translation follows its original. None if that is in doubt."""
    brackets = list(_BRACKETS.finditer(description))
    end = _AT_THE_END.search(description)
    texts = [bracket[3] for bracket in brackets] + ([end[1]] if end else [description])
    known = {text: unit for text in texts if (unit := _known(text.strip()))}
    if len(set(map(_meaning, known.values()))) == 1:
        rest = functools.reduce(lambda rest, text: rest.replace(text, ""), known, description)
        return None if _SCALED.search(rest) else [*known.values()][-1]
    # A unit that we do not know still shows that the column is something else.
    stated = [bracket[3] for bracket in brackets if bracket[1] or bracket[2]]
    return stated[-1] if stated and not known else None


def _meaning(unit: str) -> tuple[str, object]:
    """What two spellings of one unit have in common."""
    factor, _, name = unit.partition(" ") if is_scaled(unit) else ("", "", unit)
    known = any_known_unit(name)
    return factor, known and known.to_si


def _known(text: str) -> str | None:
    scaled = _FACTOR.fullmatch(text)
    factor, name = (scaled[1].replace(",", "."), scaled[2]) if scaled else ("", text)
    factor = _FACTORS.get(factor, factor)
    for spelling in (name, name.removesuffix("s")):
        if spelling not in ("", "1") and is_known(spelling) and "/" not in factor:
            return f"{factor} {spelling}".lstrip()
    return None
