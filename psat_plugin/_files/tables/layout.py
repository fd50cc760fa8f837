"""A table's rows, and which of them are names, units, data or none of these."""

import enum
import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._units.headings import is_missing
from .cells import PADDING, is_date_or_time, read_number, unpadded, unquoted
from .legend import Entry
from .remarks import is_copyright, is_credit, is_prose, is_summary

#: The layout is judged from this many rows.
SAMPLE_ROWS = 1200
#: Fewer are enough to tell a column of numbers from one of words.
_ROWS_FOR_KINDS = 100
_SPREADSHEET_ERROR = re.compile(
    r"#(N/?A|NV|DIV/0|VALUE|REF|NAME|NUM|NULL|WERT|#+)\b", re.IGNORECASE
)


class Row(NamedTuple):
    #: Its first line in the file, from 1.
    line: int
    cells: list[str]
    #: For text, the row as it stands in the file, with its line end.
    raw: str = ""

    def filled(self) -> list[str]:
        """The cells without padding, and without the empty ones at the end."""
        cells = [unpadded(cell) for cell in self.cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells


class RowKind(enum.Enum):
    DATA = enum.auto()
    NAMES = enum.auto()
    UNITS = enum.auto()
    #: A further header row.
    HEADER = enum.auto()
    #: A title, a comment or an empty row, which is left exactly as it is.
    OTHER = enum.auto()


def is_comment(first_cell: str) -> bool:
    text = first_cell.lstrip(PADDING)
    return text[:1] == "#" and not _SPREADSHEET_ERROR.match(text)


class TableAbove(NamedTuple):
    """Rows of numbers under names of their own, above the header that was taken."""

    header_line: int
    last_line: int
    #: Those of its columns that hold numbers.
    names: list[str]


@dataclass
class Layout:
    names: list[str]
    units: list[str] | None
    #: The header's rows by their line, and the line at which the data begin.
    header: dict[int, RowKind]
    first_line: int
    #: Cells in the row of names, the empty ones too, and in a full row.
    header_width: int
    width: int
    #: The first rows of data, without padding.
    sample: list[list[str]]
    familiarity: int
    #: The header's rows by their cells.
    header_rows: dict[tuple[str, ...], RowKind]
    #: By their index, the columns that a legend or the file's format describes.
    legend: dict[int, Entry]
    tables_above: list[TableAbove] = field(default_factory=list)

    def __post_init__(self) -> None:
        firsts = [cells[0] for cells in self.sample if len(cells) > 1 and cells[0]]
        self._labels = set(firsts)
        self._header_starts = {cells[0] for cells in self.header_rows}
        self._label_shapes = set(map(_shape, firsts))
        first_row = next(iter(self.sample), [])
        texts = [i for i, cell in enumerate(first_row) if read_number(cell) is None]
        self._measured = {i for i, cell in enumerate(first_row) if _looks_measured(cell)}
        self._numeric = _numeric_columns(self.sample)
        #: Where a row may be labelled as a total: not where such words are what the column holds.
        self.label_columns = [
            i for i in sorted({0, 1, *texts[:2], *texts[-1:]}) if not self._holds_labels(i)
        ]

    def _holds_labels(self, index: int) -> bool:
        """As a column of statistics' names does, or one with a station called Max."""
        cells = [row[index] if index < len(row) else "" for row in self.sample]
        repeated = (a for a, b in itertools.pairwise(cells) if a == b)
        return any(is_summary(cell) or is_credit(cell) for cell in {*cells[:1], *repeated})

    def summary_label(self, row: Row) -> str | None:
        """For a row of data, the cell that shows it to be a total, a mean or a footer instead."""
        for index in self.label_columns:
            cell = unpadded(row.cells[index]) if index < len(row.cells) else ""
            if is_summary(cell, index in self._measured) or (index == 0 and is_credit(cell)):
                return cell
        return None

    def is_among_words(self, row: Row, label: str) -> bool:
        """Whether that cell is in a column of names, rather than of dates or numbers."""
        return [*map(unpadded, row.cells)].index(label) not in self._measured

    def footer_label(self, row: Row) -> str | None:
        """For a row that is no data, its first cell if it may be mistaken for data."""
        cells = row.filled() if row.line >= self.first_line else []
        if cells and is_comment(cells[0]):  # Such as the sample "#1".
            return cells[0] if self.is_like_data(cells) else None
        return cells[0] if any(map(read_number, cells)) else None

    def kind_of(self, row: Row) -> RowKind:
        if row.line < self.first_line:
            return self.header.get(row.line, RowKind.OTHER)
        first = row.cells[0] if row.cells else ""
        if first[:1].isdigit() and first not in self._header_starts:
            return RowKind.DATA
        cells = row.filled()
        if repeated := self.header_rows.get(tuple(cells)):  # Files that were joined end to end.
            return repeated
        if row.raw.strip() == '""' and self.width == 1:  # How CSV writes a lone empty cell.
            return RowKind.DATA
        if not cells or is_comment(first) or self._is_title(cells) or self._is_footer(row, cells):
            return RowKind.OTHER
        return RowKind.DATA

    def _is_footer(self, row: Row, cells: list[str]) -> bool:
        """Words that the separator cuts into cells, though not into those of the table."""
        if not cells[0][:1].isalpha() and not is_credit(cells[0]):
            return False
        if self._keeps_to_columns(row.cells) and not is_copyright(cells[0]):
            return False
        numbers = sum(map(_looks_measured, cells))
        if self.header_width <= len(row.cells) <= self.width:
            return not numbers and is_prose(cells)
        is_sentence = (is_prose(cells) and 2 * numbers < len(cells)) or is_copyright(cells[0])
        has_words = not numbers and " " in cells[0] and 0 in self._measured
        return (0 in self.label_columns and is_credit(cells[0])) or is_sentence or has_words

    def _keeps_to_columns(self, cells: Sequence[str]) -> bool:
        """Whether the columns of numbers hold more numbers than words here, or only gaps."""
        placed = [unpadded(cells[i]) for i in self._numeric if i < len(cells)]
        filled = [cell for cell in placed if not is_missing(cell)]
        return 2 * sum(map(_looks_measured, filled)) > len(filled) if filled else bool(placed)

    def is_like_data(self, cells: Sequence[str]) -> bool:
        """Whether most of the columns of numbers have a number among these cells."""
        placed = (unquoted(unpadded(cells[i])) for i in self._numeric if i < len(cells))
        return 2 * sum(read_number(cell) is not None for cell in placed) > len(self._numeric)

    def _is_title(self, cells: list[str]) -> bool:
        """A lone text that is unlike the other cells of the first column."""
        text = cells[0]
        if len(cells) > 1 or len(self.names) == 1 or _looks_measured(text) or is_missing(text):
            return False
        if _shape(text) not in self._label_shapes:
            return " " in text or not any(shape[:1] == "a" for shape in self._label_shapes)
        return " " in text and "9" not in _shape(text) and text not in self._labels


def _numeric_columns(sample: list[list[str]]) -> list[int]:
    """Those in which the first rows have numbers, and no more words than numbers."""
    balance: Counter[int] = Counter()
    for cells in sample[:_ROWS_FOR_KINDS]:
        for index, cell in enumerate(cells):
            if not is_missing(cell):
                balance[index] += 1 if read_number(cell) else -1
    return [index for index, surplus in balance.items() if surplus >= 0]


def _shape(text: str) -> str:
    """The kinds of its characters: Jan 12 gives a 9."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))


def _looks_measured(cell: str) -> bool:
    return read_number(cell) is not None or is_date_or_time(cell)
