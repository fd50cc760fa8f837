"""Adding columns to a sheet while every other byte of the workbook stays as it was.

openpyxl cannot do this: on saving it drops the stored values of formulas, and drawings and
controls that it does not know. So the new cells are spliced into the sheet's XML.
"""

import re
import shutil
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO
from xml.sax.saxutils import escape

from ..._core.errors import FileError
from ..._core.remedies import Remedy
from .. import limits
from . import macros
from .sheet_xml import ROW, cells_of, column_letters, column_number, escaped, in_pieces, line_of

Cells = Sequence[str | float]

_MERGED_TO = re.compile(rb"""mergeCell\s+ref=["'][A-Z]+\d+:([A-Z]+)""")
_SPANS = re.compile(rb"""\sspans=["'][^"']*["']""")
_DIMENSION = re.compile(rb"""(dimension\s+ref=["'][A-Z]+\d+:)([A-Z]+)""")
_ONE_CELL_DIMENSION = re.compile(rb"""<(?:\w+:)?dimension\s+ref=["'][A-Z]+\d+["']\s*/>""")


def first_free_column(path: Path, member: str) -> int:
    """The first column beyond all that holds a value or a formula, or is merged."""
    last = 0
    with zipfile.ZipFile(path) as archive, archive.open(member) as stream:
        for piece in in_pieces(stream):
            last = max([last, *map(column_number, _MERGED_TO.findall(piece))])
            for row in ROW.finditer(piece):
                last = max([last, *(column for column, cell in cells_of(row[3] or b"") if cell[3])])
    return last + 1


def add_columns(
    path: Path,
    member: str,
    count: int,
    additions: Iterator[tuple[int, Cells]],
    sink: IO[bytes],
    with_macros: bool,
) -> None:
    """Copy the workbook to `sink`. `additions` gives `count` cells for rows, in rising order."""
    first = first_free_column(path, member)
    if first + count - 1 > limits.COLUMNS:
        raise FileError(
            "The sheet has no room for further columns.", Remedy("Use {}.", results_only=True)
        )
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(sink, "w", zipfile.ZIP_DEFLATED) as copy:
        for name in source.namelist():
            if macros.is_macro_part(name) and not with_macros:
                continue
            with source.open(name) as old, copy.open(name, "w") as new:
                if name == member:
                    new.writelines(_Splicer(first, count, additions).pieces(old))
                elif name in macros.INDEXES:
                    new.write(macros.declared(old.read(), with_macros))
                else:
                    shutil.copyfileobj(old, new)


class _Splicer:
    def __init__(self, first: int, count: int, additions: Iterator[tuple[int, Cells]]) -> None:
        self._columns = range(first, first + count)
        self._additions, self._next = additions, next(additions, None)
        self._line = 0

    def pieces(self, stream: IO[bytes]) -> Iterator[bytes]:
        for index, piece in enumerate(in_pieces(stream)):
            if index == 0:
                piece = _ONE_CELL_DIMENSION.sub(b"", _DIMENSION.sub(self._widened, piece, 1), 1)
            yield ROW.sub(self._row, piece)
        if self._next is not None:
            raise FileError("The sheet is stored in an unusual way. Save it again as xlsx or CSV.")

    def _widened(self, dimension: re.Match[bytes]) -> bytes:
        return dimension[1] + column_letters(max(column_number(dimension[2]), self._columns[-1]))

    def _row(self, row: re.Match[bytes]) -> bytes:
        prefix, attributes, content = row[1], row[2], row[3] or b""
        self._line = line_of(row, self._line)
        if self._next is None or self._next[0] != self._line:
            return row[0]
        values, self._next = self._next[1], next(self._additions, None)

        # Cells at or beyond ours are empty, but may carry formatting, and must stay in order.
        cells = list(cells_of(content))
        end = cells[-1][1].end() if cells else 0
        kept = [(column, cell[0]) for column, cell in cells if column not in self._columns]
        added = [(c, self._cell(prefix, c, v)) for c, v in zip(self._columns, values, strict=True)]
        content = b"".join(xml for _, xml in sorted(kept + added)) + content[end:]
        return b"<%srow%s>%s</%srow>" % (prefix, _SPANS.sub(b"", attributes), content, prefix)

    def _cell(self, prefix: bytes, column: int, value: str | float) -> bytes:
        p, place = prefix.decode(), f'r="{column_letters(column).decode()}{self._line}"'
        if value == "" or value != value:
            return b""
        if isinstance(value, str):
            text = f"<{p}is><{p}t>{escape(escaped(value))}</{p}t></{p}is>"
            return f'<{p}c {place} t="inlineStr">{text}</{p}c>'.encode()
        return f"<{p}c {place}><{p}v>{value!r}</{p}v></{p}c>".encode()
