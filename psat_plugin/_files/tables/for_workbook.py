"""Which cells of a text become numbers in a workbook. The others stay the text that they are."""

import re
from collections.abc import Sequence

from ..._units.headings import is_missing
from .cells import GAP_CODES

_CANONICAL_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})([.,]\d{1,14})?([eE][-+]?\d{1,2})?")
_LIKE_A_CODE = re.compile(r"\d+[eE]\d+")


def as_number(cell: str, decimal: str) -> str | float:
    """Only where nothing is lost: "08" and long identifiers stay text."""
    other_mark = {".": ",", ",": "."}.get(decimal, ",.")
    digits = sum(map(str.isdigit, cell))
    if _CANONICAL_NUMBER.fullmatch(cell) and digits <= 17 and not set(other_mark) & set(cell):
        return float(cell.replace(",", "."))
    return cell


def are_numbers(cells: Sequence[str], decimal: str) -> bool:
    """Whether a column with these cells holds numbers, and not labels such as 12E3 or 1.10."""
    filled = {cell for cell in cells if not is_missing(cell) and cell not in GAP_CODES}
    if any(as_number(cell, decimal) == cell or _LIKE_A_CODE.fullmatch(cell) for cell in filled):
        return False
    # Numbers end in a zero when they are all written to the same length, unlike 1.9 and 1.10.
    decimals = {found[1] for cell in filled if (found := re.search(r"[.,](\d+)$", cell))}
    has_idle_zero = any(len(digits) > 1 and digits.endswith("0") for digits in decimals)
    return not has_idle_zero or len(set(map(len, decimals))) == 1
