"""One table, from text or a workbook: reading it in batches, and writing it with results added."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from .._core.arrays import Array
from .._core.errors import FileError
from . import sheet_patch
from .cells import PADDING, decimal_mark, format_number, read_number
from .columns import find_columns
from .encodings import UTF_8, as_unicode
from .kinds import FileKind
from .layout import Role, Row
from .output import byte_sink, replacing
from .text import TextTable
from .workbook import WORKBOOK_SUFFIXES, SheetTable, write_workbook

#: Cells in one batch, which with the length of a line bounds the memory in use.
_BATCH_CELLS, _BATCH_CHARACTERS = 1 << 18, 1 << 22
_CANONICAL_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})([.,]\d{1,14})?([eE][-+]?\d{1,2})?")

#: From rows of data to one array for each new column.
Calculate = Callable[[list[Row]], list[Array]]
#: A row, its role, and its new cells: numbers for data, and text for the header.
Extended = tuple[Row, Role, Sequence[str | float]]


@dataclass(frozen=True)
class TableOptions:
    """What the user says where the file is ambiguous."""

    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header_line: int | None = None
    sheet: str | None = None


class Table:
    def __init__(self, path: Path, kind: FileKind, wanted: Sequence[str], options: TableOptions):
        self.source: TextTable | SheetTable
        if kind is FileKind.WORKBOOK:
            self.source = SheetTable(path, wanted, options.header_line, options.sheet)
        else:
            line = options.header_line
            self.source = TextTable(path, wanted, line, options.separator, options.encoding)
        self.layout = self.source.layout
        self.columns = find_columns(self.layout)
        self.decimal = options.decimal or decimal_mark(c for r in self.layout.sample for c in r)
        if not self.decimal and not self._may_have_decimal_commas():
            self.decimal = "."

    def _may_have_decimal_commas(self) -> bool:
        numbers = (read_number(cell) for cells in self.layout.sample for cell in cells)
        return self.source.separator == ";" or any(n and n.doubtful == "," for n in numbers)

    def batches(self) -> Iterator[list[tuple[Row, Role]]]:
        batch: list[tuple[Row, Role]] = []
        cells = characters = 0
        role_of, named = self.layout.role, len(self.layout.names)
        for row in self.source.rows():
            role = role_of(row)
            if len(row.cells) > named and role is Role.DATA:
                self._check_extra_cells(row, named)
            batch.append((row, role))
            cells, characters = cells + len(row.cells) + 4, characters + len(row.raw)
            if cells > _BATCH_CELLS or characters > _BATCH_CHARACTERS:
                yield batch
                batch, cells, characters = [], 0, 0
        yield batch

    def _check_extra_cells(self, row: Row, named: int) -> None:
        """In text, a cell too many may have shifted the others. In a sheet it is just a remark."""
        if isinstance(self.source, TextTable) and any(c.strip(PADDING) for c in row.cells[named:]):
            raise FileError(
                f"Line {row.line} has {len(row.cells)} cells, but the header names {named}. If a "
                "cell contains the separator, as a decimal comma may, put it in quotes. If the "
                "file was misread, use --separator or --header-line."
            )

    def extended(self, headings: list[tuple[str, str]], calculate: Calculate) -> Iterator[Extended]:
        """Every row with its new cells. `headings` has each new column's name and unit."""
        header: dict[Role, list[str]] = {
            Role.NAMES: [n if self.layout.units else f"{n} ({u})" for n, u in headings],
            Role.UNITS: [unit for _, unit in headings],
            Role.HEADER: [""] * len(headings),
            Role.OTHER: [],
        }
        for batch in self.batches():
            columns = calculate([row for row, role in batch if role is Role.DATA])
            results = zip(*(column.tolist() for column in columns), strict=True)
            for row, role in batch:
                yield row, role, next(results) if role is Role.DATA else header[role]

    def write(self, rows: Iterator[Extended], count: int, path: Path | None, force: bool) -> None:
        """Write what `extended` gave, as text or, by the suffix of `path`, as a workbook."""
        source = self.source
        if isinstance(source, TextTable) and not is_workbook(path):
            with byte_sink(path, force) as sink:
                self._write_text(source, rows, sink, keep_encoding=path is not None)
        elif isinstance(source, SheetTable) and path and is_workbook(path):
            additions = ((row.line, cells) for row, _, cells in rows if cells)
            with replacing(path, force) as draft:
                sheet_patch.add_columns(source.path, source.member, count, additions, draft)
        else:
            write_rows((self._cells(*row, is_workbook(path)) for row in rows), path, force)

    def _write_text(
        self, source: TextTable, rows: Iterator[Extended], sink: IO[bytes], keep_encoding: bool
    ) -> None:
        encoding = source.encoding if keep_encoding else UTF_8
        decimal = self.decimal or "."
        sink.write(encoding.byte_order_mark)
        for row, role, cells in rows:
            texts = [c if isinstance(c, str) else format_number(c, decimal) for c in cells]
            line = source.extended(row, role, texts)
            if not keep_encoding and not line.isascii():
                line = as_unicode(line)
            sink.write(line.encode(encoding.name, encoding.errors))

    def _cells(
        self, row: Row, role: Role, added: Sequence[str | float], as_numbers: bool
    ) -> list[str | float]:
        """A row for the other format. Its last cells are kept, even beyond the table's width."""
        cells: list[str | float] = [as_unicode(cell) for cell in row.cells]
        if as_numbers and role is Role.DATA:
            cells = [self._as_number(str(cell)) for cell in cells]
        width = self.layout.width if added else 0
        return [*cells[:width], *[""] * (width - len(cells)), *added, *cells[width:]]

    def _as_number(self, cell: str) -> str | float:
        """Only where nothing is lost: "08" and long identifiers stay text."""
        other_mark = {".": ",", ",": "."}.get(self.decimal, ",.")
        digits = sum(map(str.isdigit, cell))
        if _CANONICAL_NUMBER.fullmatch(cell) and digits <= 17 and not set(other_mark) & set(cell):
            return float(cell.replace(",", "."))
        return cell


def is_workbook(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() in WORKBOOK_SUFFIXES


def write_rows(rows: Iterable[Sequence[str | float]], path: Path | None, force: bool) -> None:
    """A new table: plain CSV in UTF-8, or a workbook by the suffix of `path`."""
    if path and is_workbook(path):
        with replacing(path, force) as draft:
            write_workbook(rows, draft)
        return
    with byte_sink(path, force) as sink:
        buffer = io.StringIO()
        tabs = path is not None and path.suffix.lower() == ".tsv"
        writer = csv.writer(buffer, delimiter="\t" if tabs else ",", lineterminator="\n")
        for row in rows:
            writer.writerow([c if isinstance(c, str) else format_number(c) for c in row])
            if buffer.tell() > 1 << 16:
                sink.write(buffer.getvalue().encode())
                buffer.seek(0)
                buffer.truncate()
        sink.write(buffer.getvalue().encode())
