"""Reading the numbers in a column."""

import enum
import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from ..._core.arrays import Array
from ..._core.constants import FILL_VALUES, HUGE
from ..._core.errors import FileError
from ..._core.remedies import Remedy
from ..._quantities.believable import BEYOND_BELIEF, COLDEST, POSSIBLE
from ..._quantities.catalogue import QUANTITIES
from ..._quantities.spans import NEGATIVE_FILLS, POSITIVE_FILLS, is_among, without_fills
from ..._search.description import describe
from ..._units.headings import unit_cell
from ..._units.reading import Dimension, Unit, known_unit, parse_unit
from .cells import (
    GAP_CODES,
    Number,
    contents_of,
    decimal_mark,
    heading_of,
    is_gap,
    read_number,
)
from .columns import Cells, Column, comparable, text_in
from .legend import is_scaled

_USUAL_UNITS = {Dimension.TEMPERATURE: "degC", Dimension.FRACTION: "%"}
WHICH_MARK = (
    Remedy("If the decimal mark is a point, use {}.", decimal="point"),
    Remedy("If it is a comma, use {}.", decimal="comma"),
)


def believable_mark(column: Column, unit: Unit) -> str:
    """The decimal mark, if a cell such as 18.771 is beyond belief with thousands. Otherwise ""."""
    numbers = map(read_number, text_in([column]))
    return next((n.doubtful for n in numbers if n and n.doubtful and _is_decimal(n, unit)), "")


def mark_by_names(columns: Iterable[Column]) -> str:
    """As `believable_mark`, before any unit is known. No temperature or RH has thousands."""
    for column in columns:
        role = describe(column.name, {}, None).role
        if role and (dimension := QUANTITIES[role].dimension) in _USUAL_UNITS:
            unit = parse_unit(_USUAL_UNITS[dimension], dimension, column.name)
            if mark := believable_mark(column, unit):
                return mark
    return ""


def _is_decimal(number: Number, unit: Unit) -> bool:
    if number.value * 1000 in POSITIVE_FILLS or number.value * 1000 in FILL_VALUES:
        return False
    # Without NumPy, since each distinct cell with thousands comes this way.
    scaled, offset = number.value * unit.to_si.factor, unit.to_si.offset
    decimal, grouped = scaled + offset, scaled * 1000 + offset
    lowest = COLDEST if unit.dimension is Dimension.TEMPERATURE else 0.0
    return lowest <= decimal and not 0 <= grouped <= BEYOND_BELIEF.get(unit.dimension, math.inf)


def bare_numbers(cells: Cells, column: Column, decimal: str) -> Array:
    """The numbers among `cells`, whatever their unit, to show what range they span.

    Whatever may be a fill value is left out. A cell such as 1,013 gives both its readings unless
    the file's `decimal` mark settles it.
    """
    if isinstance(cells, np.ndarray):
        return without_fills(cells, column.fills)
    values = []
    for number in filter(None, map(read_number, map(contents_of, set(cells)))):
        if not number.doubtful or decimal in ("", number.doubtful):
            values.append(number.value)
        if number.doubtful and decimal != number.doubtful:
            values.append(float(round(number.value * 1000)))
    return without_fills(np.array(values, dtype=np.float64), column.fills)


def _codes(column: Column, unit: Unit, others: Array) -> tuple[set[float], set[float]]:
    """The numbers that stand for no value, and those for which that decision could be wrong.

    `others` are the column's first values, without any that may be a code.
    """
    negative = set(NEGATIVE_FILLS)
    if is_scaled(unit.cf):  # In tenths of a degree, -99 is a winter's day.
        negative.remove(-99)
    is_degrees = unit.dimension is Dimension.TEMPERATURE and unit.to_si.offset
    cold = {code for code in negative if code > -100 and is_degrees}

    most = POSSIBLE.get(unit.dimension, math.inf)
    possible = {code for code in POSITIVE_FILLS if unit.to_si(np.array(code)) <= most}
    near = {code for code in possible if ((code / 2 < others) & (others < code * 2)).any()}
    pressures: set[float] = set()
    if unit.dimension is Dimension.PRESSURE:
        pressures = set(POSITIVE_FILLS[:3] if unit.to_si.factor >= 100 else POSITIVE_FILLS)
    everyday = pressures & near if others.size else pressures

    fills = negative | set(POSITIVE_FILLS) - pressures - near
    doubtful = (cold | possible | pressures) - everyday
    return fills | set(column.fills), doubtful - set(column.fills)


class Evidence(enum.Enum):
    """What says that a file has its decimal mark."""

    USER = enum.auto()
    #: The columns in use show that mark, and not the other.
    INPUTS = enum.auto()
    #: Anything less, such as another column, whose 12.30 may be a time of day.
    WEAK = enum.auto()


class NumberReader:
    """Turns one column's cells into numbers in its unit, and counts those that are none."""

    def __init__(
        self, column: Column, unit: Unit, titles: Iterable[str], decimal: str, evidence: Evidence
    ) -> None:
        """`titles` are those of all columns. `decimal` is the file's mark, if it shows one."""
        self.column, self.unit = column, unit
        self._headers = {
            comparable(x) for x in titles if x != column.title and x.upper() not in GAP_CODES
        }
        self._evidence = evidence
        own = decimal_mark(text_in([column]))
        self._decimal = decimal if evidence is Evidence.USER else own or decimal
        #: The first cell that was read as thousands though that is beyond belief: line and text.
        self.incredible: tuple[int, str] | None = None
        others = bare_numbers(column.sample, column, self._decimal)
        #: The size of the first values, or zero.
        self._size = float(np.abs(others).max(initial=0))
        self.fills, self._doubtful = map(list, _codes(column, unit, others))
        #: How many cells were no number, and the first of them with its line.
        self.strange, self.first_strange = 0, (0, "")
        self.numbers, self.largest = 0, math.nan
        #: How often each number was met that could be a fill value as well as a measurement.
        self.doubtful: Counter[float] = Counter()

    def read(self, cells: Cells, lines: Sequence[int]) -> Array:
        if isinstance(cells, np.ndarray):
            values = cells.copy()
        elif (plain := self._if_all_plain(cells)) is not None:
            values = plain
        else:
            values = self._one_by_one(cells, lines)
        self.numbers += int(np.count_nonzero(values == values))
        self.doubtful.update(values[is_among(values, self._doubtful)].tolist())
        values[is_among(values, self.fills) | (np.abs(values) >= HUGE)] = np.nan
        self.largest = float(np.fmax.reduce(values, initial=self.largest))
        return values

    def _if_all_plain(self, cells: Sequence[str]) -> Array | None:
        """Python also reads "1_000" and "inf", which are no plain numbers."""
        if self._decimal != "." or "_" in "".join(cells):
            return None
        try:
            values = np.fromiter(map(float, cells), np.float64, len(cells))
        except ValueError:
            return None
        return values if np.isfinite(values).all() else None

    def _one_by_one(self, cells: Sequence[str], lines: Sequence[int]) -> Array:
        # Measurements repeat, so each distinct text is read once, at the first line that has it.
        # A workbook's number 1.013 equals its text "1.013", but that may group thousands.
        is_mixed = len(set(map(type, cells))) > 1
        keys: Sequence[Hashable] = [(cell, type(cell)) for cell in cells] if is_mixed else cells
        firsts = dict(zip(reversed(keys), reversed(range(len(keys))), strict=True))
        known = {key: self._value(cells[i], lines[i]) for key, i in firsts.items()}
        values = [known[key] for key in keys]
        if None in known.values():
            for value, cell, line in zip(values, cells, lines, strict=True):
                if value is None:
                    self._count_strange(cell, line)
        return np.array(values, dtype=np.float64)

    def _value(self, cell: str, line: int) -> float | None:
        """NaN for a gap, and None for what is neither a gap nor a number."""
        if self._decimal == "." and "_" not in cell and cell[-1:].isdigit():
            try:
                return float(cell)
            except ValueError:
                pass
        text = contents_of(cell)
        if (number := read_number(text)) is None:
            return math.nan if is_gap(text) else None
        if self._evidence is Evidence.USER and number.mark not in ("", self._decimal):
            return None
        value = self._resolved(number, text, line)
        if number.unit is None:
            return value
        own = known_unit(number.unit, self.unit.dimension)
        if own is None or own.same_as(self.unit):
            return None if own is None else value
        return float(self.unit.to_si.inverse()(own.to_si(np.array(value))))

    def _resolved(self, number: Number, text: str, line: int) -> float:
        if not number.doubtful or number.doubtful == self._decimal:
            return number.value
        is_decimal = self._evidence is not Evidence.USER and _is_decimal(number, self.unit)
        if is_decimal and not self._decimal:
            return number.value
        # The two readings are a factor of 1000 apart, and this is about halfway.
        is_like_first_values = abs(number.value) * 30 > self._size > 0
        if not self._decimal or (
            self._evidence is Evidence.WEAK and (is_decimal or is_like_first_values)
        ):
            raise FileError(
                f"Line {line} has {text!r} in column {self.column.key!r}, and the file does not "
                f"settle whether {number.doubtful!r} is its decimal mark or groups thousands.",
                *WHICH_MARK,
            )
        if is_decimal:
            self.incredible = min(self.incredible or (line, text), (line, text))
        return float(round(number.value * 1000))

    def _count_strange(self, cell: str, line: int) -> None:
        text = contents_of(cell)
        unit = unit_cell(text).unit or ""
        # One letter is more often a flag, unless this file writes its units so.
        is_unit = unit and (len(unit) > 1 or len(self.column.unit or "") == 1)
        other = known_unit(unit, self.unit.dimension) if is_unit else None
        renamed = heading_of(text).name == self.column.name and text != self.column.title
        if comparable(text) in self._headers or renamed or (other and not other.same_as(self.unit)):
            raise FileError(
                f"Line {line} seems to begin another table: it has {text!r} in column "
                f"{self.column.key!r}. Put each table into a file of its own."
            )
        if not self.strange:
            self.first_strange = (line, text)
        self.strange += 1
