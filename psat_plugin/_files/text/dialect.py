"""Which way of cutting a text's first lines gives a table."""

import dataclasses
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..._core.errors import FileError
from ..._core.remedies import Part, Remedy
from ..options import ReadOptions
from ..tables.cells import read_number
from ..tables.header import NoTable, find_layout
from ..tables.layout import Layout, Row, RowKind, is_comment
from . import spaces
from .separated import Separated

_SEPARATOR_NAMES = {
    "tab": "\t",
    "\\t": "\t",
    "comma": ",",
    "semicolon": ";",
    "space": " ",
    "none": "",
}
_TWO_NUMBERS = re.compile(r"\d+[ ;\t|]+-?\d+")


class Reading(NamedTuple):
    splitter: Separated | spaces.Spaced
    layout: Layout
    #: The line of a header that has no cell above the first column, or 0.
    short_line: int
    #: Those of the first rows that belong to the table.
    rows: list[Row]

    def numbers(self) -> float:
        """In an average row. One with more cells than the header counts for nothing."""
        rows = self.layout.sample[-50:]
        fitting = [cells for cells in rows if len(cells) <= self.layout.header_width]
        count = sum(read_number(cell) is not None for cells in fitting for cell in cells)
        if not self.layout.header:  # With no names to tell, "20,5 50,1" must not be cut at commas.
            count -= sum(bool(_TWO_NUMBERS.fullmatch(cell)) for cells in fitting for cell in cells)
        return count / max(len(rows), 1)


class Dialects:
    """The ways to cut a file's first `lines`, given the user's names and options."""

    def __init__(self, lines: list[str], wanted: Sequence[str], options: ReadOptions) -> None:
        self._lines, self._wanted, self._options = lines, wanted, options
        self._failures: list[str] = []

    def best_reading(self) -> Reading:
        separator = self._options.separator
        if separator is None:
            text = "".join(self._lines[-200:])
            # In order of preference, since a comma may be a decimal mark.
            readings = self._separated([*(mark for mark in "\t;|," if mark in text), ""])
            # Any text has spaces, so they count only if no separator gives columns that we know.
            if not any(
                r.layout.familiarity and r.numbers() and r.splitter.separator for r in readings
            ):
                readings += self._spaced()
        elif (mark := _SEPARATOR_NAMES.get(separator.casefold(), separator)) == " ":
            readings = self._spaced()
        elif len(mark) > 1 or mark in ('"', "\r", "\n"):
            raise FileError(
                Remedy("{} takes one character, or tab, space or none.", separator=None)
            )
        else:
            readings = self._separated([mark])
        if not readings:
            reason = max(self._failures, key=len, default="it has no numbers")
            raise NoTable(f"Found no table in the file: {reason}.", *self._advice())
        return max(readings, key=Reading.numbers)

    def _advice(self) -> list[Part]:
        separator = Remedy("If it was cut at the wrong mark, use {}.", separator=None)
        if self._options.no_header:
            return [separator]
        unnamed = dataclasses.replace(self._options, no_header=True, header_line=None)
        try:
            layout = Dialects(self._lines, (), unnamed).best_reading().layout
        except FileError:
            return ["It needs a row of column names above rows of numbers.", separator]
        return [
            Remedy(
                f"If it has no row of column names, use {{}}, and call its {layout.width} columns "
                f'by their numbers, as in "#{layout.width}".',
                no_header=True,
            ),
            Remedy("If it has one, name its line with {}.", header_line=None),
            separator,
        ]

    def _read(self, splitter: Separated | spaces.Spaced) -> Reading | None:
        rows: list[Row] = []
        try:
            for row in splitter.rows(self._lines):
                rows.append(row)
        except FileError as error:
            # The sample may end within a quoted cell. If the file does, reading it will say so.
            self._failures.append(str(error).rstrip("."))
        if short_line := 0 if self._options.no_header else _line_above_row_names(rows):
            rows = list(with_first_name(rows, short_line))
        try:
            layout = find_layout(rows, self._wanted, self._options)
        except NoTable as failure:
            self._failures.append(str(failure))
            return None
        ours = [row for row in rows if layout.kind_of(row) is not RowKind.OTHER]
        return Reading(splitter, layout, short_line, ours)

    def _separated(self, marks: list[str]) -> list[Reading]:
        readings = []
        for mark in marks:
            if found := self._read(Separated(mark)):
                readings.append(found)
                if found.numbers() > max(2, 0.4 * found.layout.width):
                    break  # No other separator could do as well.
        return readings

    def _spaced(self) -> list[Reading]:
        if self._options.no_header:
            return self._spaced_without_names()
        if aligned := self._aligned():
            return [aligned]
        if (flush := spaces.find_flush_columns(self._lines)) and (found := self._read(flush)):
            return [found]
        readings = []
        for pattern in spaces.PATTERNS:
            if not (found := self._read(spaces.Spaced(pattern))):
                continue
            width = len(found.layout.names)
            if not (found := self._read(spaces.Spaced(pattern, width, found.rows))):
                continue
            data = (row for row in found.rows if row.line >= found.layout.first_line)
            if any(len(row.cells) == width for row in data):
                readings.append(found)
            else:
                self._failures.append(
                    f"its header has {width} words and no row has as many cells; put names that "
                    "contain spaces in quotes"
                )
        return readings

    def _spaced_without_names(self) -> list[Reading]:
        """Each word is a column. Positions count only where rows have gaps."""
        if not (found := self._read(spaces.Spaced(spaces.WORDS))):
            return []
        width = found.layout.width
        if any(len(row.cells) != width for row in found.rows) and (aligned := self._aligned()):
            return [aligned]
        found = self._read(spaces.Spaced(spaces.WORDS, width, found.rows))
        return [found] if found else []

    def _aligned(self) -> Reading | None:
        """By position, if all of the table keeps to its columns and the numbers have names."""
        lines = self._lines
        for _ in range(2):  # The second time without the titles, which may have widened a column.
            if not (columns := spaces.find_columns(lines)):
                return None
            splitter, fitting = columns
            if not (found := self._read(splitter)):
                return None
            layout, lines = found.layout, [row.raw for row in found.rows]
        names = [*layout.names, *[""] * layout.width]
        cells = [(i, cell) for row in layout.sample for i, cell in enumerate(row)]
        # The first column may be an index without a name.
        if any("  " in cell or (i and not names[i] and read_number(cell)) for i, cell in cells):
            return None
        return found if set(lines) <= fitting and len(layout.names) > 1 else None


def _line_above_row_names(rows: Sequence[Row]) -> int:
    """R begins each row with its number in quotes, and writes no name above those."""
    filled = [row for row in rows if row.filled() and not is_comment(row.cells[0])]
    if len(filled) < 2 or not filled[0].raw.startswith('"'):
        return 0
    header, *data = filled
    is_numbered = all(
        len(row.cells) == len(header.cells) + 1 and re.match(r'"\d+"', row.raw) for row in data
    )
    is_distinct = len({row.cells[0] for row in data}) == len(data)
    # A separator at the end of each row makes one more cell too.
    has_last = any(row.cells[-1].strip() for row in data)
    return header.line if is_numbered and is_distinct and has_last else 0


def with_first_name(rows: Iterable[Any], line: int) -> Iterator[Any]:
    """With an empty cell before those of that `line`."""
    return (row._replace(cells=["", *row.cells]) if row[0] == line else row for row in rows)
