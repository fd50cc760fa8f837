"""Reading one sheet of an xlsx workbook as rows of text."""

import contextlib
import datetime
import itertools
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..._core.errors import FileError, did_you_mean, import_extra, listed
from ..._core.remedies import Remedy
from .. import limits
from ..archives import Source, open_zip
from ..tables.cells import Stored
from ..tables.header import NoTable, find_layout
from ..tables.layout import SAMPLE_ROWS, Layout, Row, most_familiar
from ..tables.table import TableOptions
from . import formulas
from .sheet_xml import unescaped

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
#: What scales nothing in a number format: quoted text, brackets, an escape, a space or a fill.
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


class SheetTable:
    """The sheet called `sheet`, or else the first that holds a table with the `wanted` names."""

    separator = ""

    def __init__(self, file: Source, wanted: Sequence[str], options: TableOptions) -> None:
        self.file, self.path, self.position = file, file.as_file(), 0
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
            titles = [t for t, each in sheets.items() if each.sheet_state == "visible"]
            if sheet is not None:
                titles = [title for title in sheets if title.casefold() == sheet.casefold()]
                if not titles:
                    advice = did_you_mean(sheet, sheets) or f" There are {listed(sheets)}."
                    raise FileError(f"{file} has no sheet {sheet!r}.{advice}")
            self.title, self.layout = _first_table(self.path, sheets, titles, wanted, options)
            self.has_other_sheets = len(sheets) > 1
            #: The sheet's file within the archive.
            self.member: str = sheets[self.title]._worksheet_path

    def rows(self, needed: Sequence[int] = ()) -> Iterator[Row]:
        with self._opened() as book:
            for row in _rows(book[self.title], self.path):
                self.position = row.line
                yield row

    @contextlib.contextmanager
    def _opened(self) -> Iterator[Any]:
        openpyxl = import_extra("openpyxl", "excel", "Reading xlsx")
        # It warns of parts that it would drop on saving, but it never saves this workbook.
        warnings.filterwarnings("ignore", module="openpyxl")
        try:
            with self.path.open("rb") as stream:  # Given a name, openpyxl insists on the suffix.
                yield openpyxl.load_workbook(stream, read_only=True, data_only=True)
        except FileError:
            raise
        except Exception as error:  # A damaged part fails in zipfile, in XML or in openpyxl.
            raise FileError(
                f"{self.file} could not be read as a workbook ({error}). Save it again as xlsx."
            ) from error


def _first_table(
    path: Path,
    sheets: dict[str, Any],
    titles: list[str],
    wanted: Sequence[str],
    options: TableOptions,
) -> tuple[str, Layout]:
    reasons = ["it has no visible sheet"]

    def tables() -> Iterator[tuple[str, Layout]]:
        for title in titles:
            count = SAMPLE_ROWS + (options.header_line or 0)
            sample = list(itertools.islice(_rows(sheets[title], path), count))
            try:
                yield title, find_layout(sample, wanted, options)
            except NoTable as failure:
                reasons.append(f"on sheet {title!r}, {failure}")

    if (best := most_familiar(tables(), lambda table: table[1], wanted)) is None:
        raise NoTable(
            f"Found no table in the workbook: {reasons[-1]}. If its numbers come from formulas, it "
            "must be recalculated: open it in a spreadsheet and save it.",
            Remedy("Name the sheet with {}.", sheet=None),
            Remedy("Name the row of column names with {}.", header_line=None),
        )
    return best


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
