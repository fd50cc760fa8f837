"""Writing rows as a new workbook."""

import contextlib
import re
import tempfile
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, Any

from ..._core.errors import FileError, import_extra
from .. import limits
from . import macros
from .sheet_xml import escaped


def write_workbook(
    rows: Iterable[Sequence[str | float]], sink: IO[bytes], path: Path | None
) -> None:
    """A new workbook, in which text is always text and never a formula."""
    openpyxl = import_extra("openpyxl", "excel", "Writing xlsx")
    # openpyxl would declare macros only if it had some to write.
    declaration = {"mime_type": macros.content_type(macros.are_allowed(path))}
    book = type("Workbook", (openpyxl.Workbook,), declaration)(write_only=True)
    sheet = book.create_sheet("psat")

    def stored(value: str | float, line: int) -> Any:
        if not isinstance(value, str):
            return value if value == value else None
        value = escaped(value)
        if len(value) > limits.WORKBOOK_CELL or re.search("[\0-\x08\x0b\x0c\x0e-\x1f]", value):
            raise FileError(
                f"Row {line} has a cell that a workbook cannot hold: it has control characters, or "
                f"more than {limits.WORKBOOK_CELL} characters. Write text, with -o NAME.csv."
            )
        cell = openpyxl.cell.WriteOnlyCell(sheet, value)
        cell.data_type = "s"
        return cell if value else None

    # openpyxl keeps the sheet in a temporary file, which must not outlast the draft.
    usual, tempfile.tempdir = tempfile.tempdir, str(Path(sink.name).parent)
    try:
        for line, row in enumerate(rows, 1):
            if line > limits.WORKBOOK_ROWS or len(row) > limits.COLUMNS:
                raise FileError(
                    f"A sheet holds {limits.WORKBOOK_ROWS} rows and {limits.COLUMNS} columns, and "
                    "this has more. Write text, with -o NAME.csv."
                )
            sheet.append([stored(value, line) for value in row])
    except BaseException:
        with contextlib.suppress(Exception):
            sheet.close()  # Or its half-written temporary file complains when Python ends.
        raise
    finally:
        tempfile.tempdir = usual
    # As book.save does, but that leaves the archive open on a failure, which then complains.
    with zipfile.ZipFile(sink, "w", zipfile.ZIP_DEFLATED) as archive:
        openpyxl.writer.excel.ExcelWriter(book, archive).save()
