"""Reading one sheet of an xlsx workbook as rows of text."""

import contextlib
import datetime
import itertools
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from ..._core.errors import FileError, advice_among, import_extra
from ..._core.remedies import Remedy
from .. import limits
from ..archives import Source, open_zip
from ..failures import explained
from ..kinds import FileKind, kind_by_name
from ..options import ReadOptions
from ..reporting import note
from ..tables.cells import Stored
from ..tables.columns import Column
from ..tables.header import NoTable, find_layout, until_familiar
from ..tables.layout import SAMPLE_ROWS, Layout, Row
from ..tables.row_table import RowTable
from ..tables.table import Headings, Results
from . import formulas, macros, sheet_patch
from .sheet_xml import unescaped

#: What scales nothing in a number format: quoted text, brackets, an escape, a space or a fill.
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


class SheetTable(RowTable):
    """The sheet called `sheet`, or else the first that holds a table with the `wanted` names."""

    kind, ignores = FileKind.WORKBOOK, ("separator", "encoding")

    def __init__(self, file: Source, wanted: Sequence[str], options: ReadOptions) -> None:
        self.file, self.path = file, file.as_file()
        sheet = options.sheet
        with open_zip(self.path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.WORKBOOK_SIZE:
            raise FileError(
                f"{file} unpacks to {unpacked >> 20} MiB, and the limit is "
                f"{limits.WORKBOOK_SIZE >> 20} MiB. Save the sheet as CSV, which has no such limit."
            )
        with self._opened() as book:
            sheets = {each.title: each for each in book.worksheets}
            if sheet is None:
                tried = {t: each for t, each in sheets.items() if each.sheet_state == "visible"}
            elif not (
                tried := {t: x for t, x in sheets.items() if t.casefold() == sheet.casefold()}
            ):
                raise FileError(f"{file} has no sheet {sheet!r}.{advice_among(sheet, sheets)}")
            self.title, layout = _first_table(self.path, tried, wanted, options)
            self.has_other_sheets = len(sheets) > 1
            #: The sheet's file within the archive.
            self.member: str = sheets[self.title]._worksheet_path
        super().__init__(layout, options.decimal)

    def write(
        self, results: Results, headings: Headings, sink: IO[bytes], path: Path | None
    ) -> None:
        added = ((row.line, cells) for row, _, cells in self._additions(results, headings) if cells)
        with_macros = macros.are_allowed(path)
        sheet_patch.add_columns(self.path, self.member, len(headings), added, sink, with_macros)

    def say_what_was_assumed(self, used: Sequence[Column]) -> None:
        if self.has_other_sheets:
            note(f"The table was taken from sheet {self.title!r}.", Remedy("See {}.", sheet=None))
        if formulas.has_uncalculated(self.path, self.member):
            note(
                "The sheet has formulas that were never calculated, which read as empty cells. It "
                "must be recalculated: open it in a spreadsheet and save it."
            )
        super().say_what_was_assumed(used)

    def say_what_was_written(self, headings: Headings, path: Path | None) -> None:
        super().say_what_was_written(headings, path)
        if kind_by_name(path) is not self.kind:
            note("The output holds this sheet's values only. To keep all of it, use -o NAME.xlsx.")
        elif macros.are_in(self.path) and not macros.are_allowed(path):
            note("An xlsx cannot hold the workbook's macros. To keep them, use -o NAME.xlsm.")

    def _rows(self, needed: Sequence[int], indices: Sequence[int]) -> Iterator[Row]:
        with self._opened() as book:
            for row in _rows(book[self.title], self.path):
                self.position = row.line
                yield row

    @contextlib.contextmanager
    def _opened(self) -> Iterator[Any]:
        openpyxl = import_extra("openpyxl", "excel", "Reading xlsx")
        # It warns of parts that it would drop on saving, but it never saves this workbook.
        warnings.filterwarnings("ignore", module="openpyxl")
        # Given a name, openpyxl insists on the suffix.
        advice = "If a spreadsheet opens it, save it again as xlsx."
        with (
            explained(f"{self.file} could not be read as a workbook", advice),
            self.path.open("rb") as stream,
        ):
            yield openpyxl.load_workbook(stream, read_only=True, data_only=True)


def _first_table(
    path: Path, sheets: dict[str, Any], wanted: Sequence[str], options: ReadOptions
) -> tuple[str, Layout]:
    def read(title: str) -> Layout:
        rows = _rows(sheets[title], path)
        sample = itertools.islice(rows, SAMPLE_ROWS + (options.header_line or 0))
        return find_layout(list(sample), wanted, options)

    layouts, failures = until_familiar(sheets, read, wanted)
    if not layouts:
        reasons = [
            "it has no visible sheet",
            *(f"on sheet {t!r}, {x}" for t, x in failures.items()),
        ]
        raise NoTable(
            f"Found no table in the workbook: {reasons[-1]}. If its numbers come from formulas, it "
            "must be recalculated: open it in a spreadsheet and save it.",
            Remedy("Name the sheet with {}.", sheet=None),
            Remedy("Name the row of column names with {}.", header_line=None),
        )
    return max(layouts.items(), key=lambda each: each[1].familiarity)


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs record them wrongly, which would hide rows.
    zeros = formulas.false_zeros(path, sheet._worksheet_path)
    line, columns = 0, list[int]()
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > limits.WORKBOOK_ROWS:
            raise FileError(f"The sheet has more than {limits.WORKBOOK_ROWS} rows. Save it again.")
        while line < number:
            line, columns = next(zeros, (sys.maxsize, []))
        blank = columns if line == number else ()
        texts = ["" if i in blank else _text(cell) for i, cell in enumerate(cells, 1)]
        while texts and not texts[-1]:
            texts.pop()
        yield Row(number, texts)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return unescaped(str(value))
    # A cell that shows 55 % holds 0.55.
    if "%" in cell.number_format and "%" in _LITERAL.sub("", cell.number_format):
        return Stored(f"{value * 100:.15g}%")
    return Stored(repr(value))
