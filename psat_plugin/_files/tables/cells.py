"""What the text in one cell means: a number, a gap, or a column's name and unit."""

import functools
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..._core.arrays import Array
from ..._units.headings import Heading, is_missing, split_heading

#: Padding, including what word processors and old systems leave behind.
PADDING = " \t\r\n\xa0\u2009\u202f\u200b\ufeff\x1a\0"

#: Weather services' marks for a missing value, which may also name a month's column.
GAP_CODES = ("M", "MM")
#: What stands for bytes that did not decode.
STRAY_BYTES = re.compile("[\udc80-\udcff]+")

_LONGEST_HEADING = 500
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}
_GROUPING = " '’\xa0\u2009\u202f"
_NUMBER = re.compile(
    rf"""(?:'|=")?(?P<sign>[-+−–]?)\s?
    (?P<digits>\d{{1,3}}(?:[{_GROUPING}]\d{{3}})+(?:[.,]\d*)?
        |[1-9]\d{{0,2}}(?:,\d{{3}})+\.\d*|[1-9]\d{{0,2}}(?:,\d{{3}}){{2,}}
        |[1-9]\d{{0,2}}(?:\.\d{{3}})+,\d*|[1-9]\d{{0,2}}(?:\.\d{{3}}){{2,}}
        |\d+(?:[.,]\d*)?|[.,]\d+)
    (?:[eEdD](?P<exponent>[-+−]?\d{{1,3}})|(?P<late_sign>-))?
    (?:\s*(?P<unit>%|[°º]\s?[CF]|deg\s?[CF]|[hk]?Pa|mbar|inHg)|\s(?P<letter>[KCF]))?"?""",
    re.VERBOSE,
)
_CANONICAL_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})([.,]\d{1,14})?([eE][-+]?\d{1,2})?")
_LIKE_A_CODE = re.compile(r"\d+[eE]\d+")
_EITHER_MARK = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DATE_OR_TIME = re.compile(r"\d{1,4}[-/.:]\w{1,9}([-/.:]\d{1,4})?([ T].*|Z|[-+.].*)?")


class Stored(str):
    """A number that a workbook stored as one, so that its point is never a thousands mark."""


class Number(NamedTuple):
    value: float
    #: The decimal mark that this cell shows the file to have: ".", "," or "" if it shows none.
    mark: str
    #: In "1,013" or "1.013", the mark that might group thousands. `value` takes it as decimal.
    doubtful: str
    unit: str | None


def unpadded(cell: str) -> str:
    """Also with the full-width digits and brackets of East Asian keyboards made plain."""
    if isinstance(cell, Stored):
        return cell
    return (cell if cell.isascii() else cell.translate(_FULL_WIDTH)).strip(PADDING)


def unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def contents_of(cell: str) -> str:
    """Without padding, and without the quotes that the short cut for plain rows leaves on."""
    return unpadded(unquoted(cell))


def as_unicode(text: str) -> str:
    """`text`, with any bytes that did not decode read as Windows-1252."""

    def decoded(stray: re.Match[str]) -> str:
        return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")

    return text if text.isascii() else STRAY_BYTES.sub(decoded, text)


def heading_of(cell: str) -> Heading:
    """No header is longer than a few lines, and the search for a unit in a page would be slow."""
    return split_heading(cell) if len(cell) <= _LONGEST_HEADING else Heading(cell, None, None)


def is_gap(cell: str) -> bool:
    return is_missing(cell) or cell in GAP_CODES


def is_date_or_time(cell: str) -> bool:
    return _DATE_OR_TIME.fullmatch(cell) is not None


@functools.lru_cache(maxsize=1 << 13, typed=True)
def read_number(cell: str) -> Number | None:
    """`cell` has no padding."""
    parts = _NUMBER.fullmatch(cell) if len(cell) < 64 else None
    if parts is None:
        return None
    digits = re.sub(f"[{_GROUPING}]", "", parts["digits"])
    marks = re.findall("[.,]", digits)
    mark = doubtful = ""
    if len(marks) > 1 and len(set(marks)) == 1:
        mark = "," if marks[0] == "." else "."
    elif marks:
        mark = marks[-1]
    digits = digits.replace("." if mark == "," else ",", "").replace(",", ".")
    if isinstance(cell, Stored):
        mark = ""
    elif _EITHER_MARK.fullmatch(parts["digits"]) and not parts["exponent"]:
        mark, doubtful = "", mark
    value = float(f"{digits}e{(parts['exponent'] or '0').replace('−', '-')}")
    negative = parts["sign"] not in ("", "+") or parts["late_sign"]
    return Number(-value if negative else value, mark, doubtful, parts["unit"] or parts["letter"])


def marks_shown(cells: Iterable[str]) -> list[str]:
    """The decimal mark of each cell that shows one."""
    return [number.mark for number in map(read_number, cells) if number and number.mark]


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark that most of `cells` show, or "" if none shows one."""
    marks = marks_shown(cells)
    return max(".,", key=marks.count) if marks else ""


def as_number(cell: str, decimal: str) -> str | float:
    """A number only where nothing is lost: "08" and long identifiers stay text."""
    other_mark = {".": ",", ",": "."}.get(decimal, ",.")
    digits = sum(map(str.isdigit, cell))
    if _CANONICAL_NUMBER.fullmatch(cell) and digits <= 17 and not set(other_mark) & set(cell):
        return float(cell.replace(",", "."))
    return cell


def are_numbers(cells: Sequence[str], decimal: str) -> bool:
    """Whether a column with these cells holds numbers, and not labels such as 12E3 or 1.10."""
    filled = {cell for cell in cells if not is_gap(cell)}
    if any(as_number(cell, decimal) == cell or _LIKE_A_CODE.fullmatch(cell) for cell in filled):
        return False
    # Numbers end in a zero when they are all written to the same length, unlike 1.9 and 1.10.
    decimals = {found[1] for cell in filled if (found := re.search(r"[.,](\d+)$", cell))}
    has_idle_zero = any(len(digits) > 1 and digits.endswith("0") for digits in decimals)
    return not has_idle_zero or len(set(map(len, decimals))) == 1


def looks_like_formula(cell: str) -> bool:
    """Whether a spreadsheet would run this text, if it came from a CSV file."""
    text = cell.lstrip(PADDING)
    if not text.startswith(("=", "+", "-", "@")) or isinstance(cell, Stored):
        return False
    return text[0] == "=" or not (read_number(unpadded(text)) or is_missing(text))


def format_number(value: float) -> str:
    """To the 12 digits that the engine is good for. No value gives an empty cell."""
    return f"{value:.12g}" if value == value else ""


def format_numbers(values: Array, decimal: str) -> list[str]:
    """As `format_number` gives each. One call for all of them takes half the time."""
    text = ("%.12g " * values.size) % tuple(values.tolist())
    return text.replace("nan", "").replace(".", decimal).split(" ")[:-1]


def unit_text(attrs: Mapping[Hashable, Any]) -> str:
    """A result's unit for a header. A temperature's scale is named, unless it is today's."""
    is_temperature = attrs.get("units_metadata") == "temperature: on_scale"
    scale = attrs["reference_scale"] if is_temperature else "ITS-90"
    return attrs["units"] if scale == "ITS-90" else f"{scale}, {attrs['units']}"


def title(name: str, unit: str) -> str:
    """A header that `split_heading` reads back."""
    return f"{name} ({unit})"
