"""One table, from text or a workbook: reading it in batches, and writing it with results added."""

import csv
import io
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from .._core.arrays import Array
from .._core.errors import FileError
from .._core.remedies import Remedy
from .._units.reading import is_known
from .archives import plain_name
from .kinds import FileKind, contents
from .output import byte_sink, replacing
from .tables.cells import PADDING, decimal_mark, format_number, read_number
from .tables.columns import Column, find_columns
from .tables.for_workbook import are_numbers, as_number
from .tables.header import NoTable
from .tables.layout import Batch, Role, Row, most_familiar
from .tables.legend import read_footer
from .tables.numbers import cells_of
from .tables.table import TableOptions
from .text.encodings import UTF_8, as_unicode
from .text.text_table import TextTable
from .workbooks import sheet_patch
from .workbooks.new_workbook import write_workbook
from .workbooks.sheet_table import WORKBOOK_SUFFIXES, SheetTable

#: Roughly the bytes that one batch holds, and that Python needs for one more string.
_BATCH_SIZE, _OVERHEAD = 1 << 22, 100

#: Each batch, with one array for each new column.
Results = Iterable[tuple[Batch, list[Array]]]


class Table:
    def __init__(self, path: Path, wanted: Sequence[str], options: TableOptions):
        self.source = _first_table(path, wanted, options)
        #: Its bytes, if it is text.
        self.size = self.source.file.checked_size() if isinstance(self.source, TextTable) else None
        self.layout = self.source.layout
        self.columns = find_columns(self.layout)
        if isinstance(self.source, TextTable) and not self._with_units():
            footer = read_footer(self.source.last_lines(), self.layout.names)
            self.layout.legend = footer | self.layout.legend
            self.columns = find_columns(self.layout)
        #: The line at which a further table with other columns begins, once it has been read.
        self.further_table: int | None = None
        #: The lines of the first quotes that seem to be ditto marks, once they have been read.
        self.ditto_lines: list[int] = []
        #: How many of the rows read were totals or the like, and the first one's line and label.
        self.summaries = 0
        self.first_summary: tuple[int, str] | None = None
        self.decimal = (
            options.decimal
            or decimal_mark(cells_of(self._with_units(), self.layout))
            or decimal_mark(cell for cells in self.layout.sample for cell in cells)
        )
        if not self.decimal and not self._may_have_decimal_commas():
            self.decimal = "."

    def _with_units(self) -> list[Column]:
        return [column for column in self.columns if column.unit and is_known(column.unit)]

    def _may_have_decimal_commas(self) -> bool:
        numbers = (read_number(cell) for cells in self.layout.sample for cell in cells)
        return self.source.separator == ";" or any(n and n.doubtful == "," for n in numbers)

    def batches(self, needed: Sequence[int], whole_rows: bool = False) -> Iterator[Batch]:
        """The columns `needed`, in rising order. With `whole_rows`, no row takes the short cut."""
        records: list[tuple[Any, ...]] = []
        whole: list[tuple[int, Row, Role]] = []
        self.summaries, self.first_summary = 0, None
        size, named = 0, len(self.layout.names)
        is_ours = True
        for row in self.source.rows(() if whole_rows else needed):
            if is_ours and type(row) is tuple:
                records.append(row)
                size += len(row[1]) + _OVERHEAD
            else:
                if type(row) is tuple:
                    row = Row(row[0], [], row[1] + row[-1])
                role = self.layout.role(row)
                if role is Role.DATA and self.layout.begins_further_table(row, needed):
                    is_ours, self.further_table = False, self.further_table or row.line
                is_ours = is_ours or role is Role.NAMES
                role = role if is_ours else Role.OTHER
                whole.append((len(records), row, role))
                size += len(row.raw) + _OVERHEAD * (len(row.cells) + 1)
                if role is Role.DATA:
                    self._check_extra_cells(row, named)
                    if '"' in row.raw and isinstance(self.source, TextTable):
                        self.ditto_lines = self.ditto_lines or self.source.ditto_lines(row)
                    cells = [row.cells[i] if i < len(row.cells) else "" for i in needed]
                    if label := self.layout.summary_label(row):
                        cells = [""] * len(needed)
                        self._count_summary(row, label)
                    records.append((row.line, "", *cells, ""))
                elif is_ours and role is Role.OTHER and (label := self.layout.footer_label(row)):
                    self._count_summary(row, label)
            if size > _BATCH_SIZE:
                yield Batch.of(records, whole, needed)
                records, whole, size = [], [], 0
        yield Batch.of(records, whole, needed)

    def _count_summary(self, row: Row, label: str) -> None:
        self.summaries += 1
        self.first_summary = self.first_summary or (row.line, label)

    def _check_extra_cells(self, row: Row, named: int) -> None:
        """In text, a cell too many may have shifted the others. In a sheet it is just a remark."""
        too_long = isinstance(self.source, TextTable) and len(row.cells) > self.layout.header_width
        if too_long and any(cell.strip(PADDING) for cell in row.cells[named:]):
            raise FileError(
                f"Line {row.line} has {len(row.cells)} cells, but the table has {named} columns. "
                "If a cell contains the separator, as a decimal comma may, put it in quotes.",
                Remedy("If the file was misread, use {}.", separator=None),
                Remedy("If its names are on another line, use {}.", header_line=None),
            )

    def result_rows(self, results: Results) -> Iterator[Sequence[float]]:
        """The results alone. A row of empty cells keeps its place, unless no data follow it."""
        waiting = 0
        for batch, columns in results:
            rows = zip(*(column.tolist() for column in columns), strict=True)
            gaps = Counter(
                p for p, row, role in batch.whole if role is Role.OTHER and self._is_gap(row)
            )
            gaps[0] += waiting
            waiting, done = gaps.pop(len(batch.lines), 0), 0
            for place, count in sorted(gaps.items()):
                yield from itertools.islice(rows, place - done)
                yield from [[math.nan] * len(columns)] * count
                done = place
            yield from rows

    def _is_gap(self, row: Row) -> bool:
        """Whether it is a row of empty cells, which a blank line of text is not."""
        has_cells = len(row.cells) > 1 and self.source.separator != " "
        is_row = has_cells or isinstance(self.source, SheetTable)
        return is_row and row.line >= self.layout.first_line and not row.filled()

    def keeps_text(self, path: Path | None) -> bool:
        """Whether writing to `path` is from text to text, which needs no whole rows."""
        return isinstance(self.source, TextTable) and not is_workbook(path)

    def write(
        self, results: Results, headings: list[tuple[str, str]], path: Path | None, force: bool
    ) -> None:
        """The table with a column for each name and unit, as text or by its suffix as xlsx."""
        header: dict[Role, list[str]] = {
            Role.NAMES: [n if self.layout.units else f"{n} ({u})" for n, u in headings],
            Role.UNITS: [unit for _, unit in headings],
            Role.HEADER: [""] * len(headings),
            Role.OTHER: [],
        }
        source = self.source
        if isinstance(source, TextTable) and self.keeps_text(path):
            encoding = source.encoding if path else UTF_8
            with byte_sink(path, force) as sink:
                sink.write(encoding.byte_order_mark)
                for batch, columns in results:
                    text = source.extended(batch, columns, header, self.decimal or ".")
                    sink.write(
                        (text if path else as_unicode(text)).encode(encoding.name, encoding.errors)
                    )
            return

        rows: Iterator[tuple[Row, Role, Sequence[str | float]]] = (
            (row, role, [float(c[place]) for c in columns] if role is Role.DATA else header[role])
            for batch, columns in results
            for place, row, role in batch.whole
        )
        if isinstance(source, SheetTable) and path and is_workbook(path):
            additions = ((row.line, cells) for row, _, cells in rows if cells)
            with replacing(path, force) as draft:
                sheet_patch.add_columns(source.path, source.member, len(headings), additions, draft)
        else:
            numeric = self._columns_of_numbers() if is_workbook(path) else set()
            write_rows((self._cells(*row, numeric) for row in rows), path, force)

    def _cells(
        self, row: Row, role: Role, added: Sequence[str | float], numeric: set[int]
    ) -> list[str | float]:
        """A row for the other format. Its last cells are kept, even beyond the table's width."""
        cells: list[str | float] = [as_unicode(cell) for cell in row.cells]
        if numeric and role is Role.DATA:
            for index in numeric.intersection(range(len(cells))):
                cells[index] = as_number(str(cells[index]), self.decimal)
        width = self.layout.width if added else 0
        return [*cells[:width], *[""] * (width - len(cells)), *added, *cells[width:]]

    def _columns_of_numbers(self) -> set[int]:
        """Those with a unit, and those that hold nothing but numbers in the first rows of data."""
        layout = self.layout
        rows = (Row(layout.first_line, cells) for cells in layout.sample)
        data = [
            r.cells for r in rows if layout.role(r) is Role.DATA and not layout.summary_label(r)
        ]
        return {column.index for column in self._with_units()} | {
            index
            for index, cells in enumerate(itertools.zip_longest(*data, fillvalue=""))
            if are_numbers(cells, self.decimal)
        }


def _first_table(
    path: Path, wanted: Sequence[str], options: TableOptions
) -> TextTable | SheetTable:
    """Of an archive's members, the first with the columns sought, as of a workbook's sheets."""
    failures: list[FileError] = []
    seen: list[TextTable | SheetTable] = []

    def tables() -> Iterator[TextTable | SheetTable]:
        for file, kind in contents(path, options.member):
            reader = SheetTable if kind is FileKind.WORKBOOK else TextTable
            try:
                seen.append(reader(file, wanted, options))
            except NoTable as failure:
                failures.append(failure)
            else:
                yield seen[-1]

    best = most_familiar(tables(), lambda table: table.layout, wanted)
    if best is None:
        raise failures[0]
    # Where no name says anything, the data are likelier to be the longest than the first.
    return best if best.layout.familiarity else max(seen, key=lambda t: len(t.layout.sample))


def is_workbook(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() in WORKBOOK_SUFFIXES


def asks_for_tabs(path: Path | None) -> bool:
    return path is not None and plain_name(path).suffix.lower() == ".tsv"


def write_rows(rows: Iterable[Sequence[str | float]], path: Path | None, force: bool) -> None:
    """A new table: plain CSV in UTF-8, or a workbook by the suffix of `path`."""
    if path and is_workbook(path):
        with replacing(path, force) as draft:
            write_workbook(rows, draft)
        return
    with byte_sink(path, force) as sink:
        buffer = io.StringIO()
        writer = csv.writer(
            buffer, delimiter="\t" if asks_for_tabs(path) else ",", lineterminator="\n"
        )
        for row in rows:
            writer.writerow([c if isinstance(c, str) else format_number(c) for c in row])
            if buffer.tell() > 1 << 16:
                sink.write(buffer.getvalue().encode())
                buffer.seek(0)
                buffer.truncate()
        sink.write(buffer.getvalue().encode())
