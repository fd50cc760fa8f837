"""Opening a table of any format, and writing one in the format that the output's name asks for."""

import csv
import io
import itertools
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import IO

from .._core.arrays import Array
from .archives import Source
from .kinds import FileKind, asks_for_tabs, contents, kind_by_name
from .options import OF_GRIDS, ReadOptions
from .output import byte_sink
from .parquet.parquet_table import ParquetTable
from .parquet.writing import write_converted, write_numbers
from .reporting import note
from .tables.cells import format_number, looks_like_formula
from .tables.header import until_familiar
from .tables.table import Headings, Results, Table
from .text.text_table import TextTable
from .workbooks.new_workbook import write_workbook
from .workbooks.sheet_table import SheetTable

_READERS: dict[FileKind, Callable[[Source, Sequence[str], ReadOptions], Table]] = {
    FileKind.TEXT: TextTable,
    FileKind.WORKBOOK: SheetTable,
    FileKind.PARQUET: ParquetTable,
}


def open_table(path: Path, wanted: Sequence[str], options: ReadOptions) -> Table:
    """Of an archive's members, the first with the columns `wanted`, as of a workbook's sheets."""
    tables, failures = until_familiar(
        contents(path, options.member),
        lambda member: _READERS[member[1]](member[0], wanted, options),
        wanted,
    )
    if not tables:
        raise next(iter(failures.values()))
    table = max(tables.values(), key=lambda each: each.familiarity)
    if not table.familiarity:  # The data are then likelier to be the longest than the first.
        table = max(tables.values(), key=lambda each: max(len(c.sample) for c in each.columns))
    options.warn_of_unused("a table", *OF_GRIDS)
    options.warn_of_unused(table.kind.value, *table.ignores)
    if not table.file.member:
        options.warn_of_unused("a file that is no zip archive", "member")
    return table


def write_table(
    table: Table,
    needed: Sequence[int],
    results: Results,
    headings: Headings,
    path: Path | None,
    force: bool,
) -> None:
    """The whole table, with a column added for each result. They come from the columns `needed`."""
    kind = kind_by_name(path)
    with byte_sink(path, force) as sink:
        if kind is table.kind:
            table.write(results, headings, sink, path)
        elif kind is FileKind.PARQUET:
            write_converted(table, needed, results, headings, sink)
        else:
            _write_rows(table.as_rows(results, headings, kind is FileKind.WORKBOOK), sink, path)


def write_columns(
    titles: Sequence[str], parts: Iterable[Sequence[Array]], path: Path | None, force: bool
) -> None:
    """A new table of numbers. Each of the `parts` has one array for each title."""
    with byte_sink(path, force) as sink:
        if kind_by_name(path) is FileKind.PARQUET:
            write_numbers(titles, parts, sink)
        else:
            rows = (zip(*(column.tolist() for column in part), strict=True) for part in parts)
            _write_rows(itertools.chain([titles], itertools.chain.from_iterable(rows)), sink, path)


def _write_rows(rows: Iterable[Sequence[str | float]], sink: IO[bytes], path: Path | None) -> None:
    """Plain CSV in UTF-8, or a workbook."""
    if kind_by_name(path) is FileKind.WORKBOOK:
        write_workbook(rows, sink, path)
        return
    formulas = 0

    def as_text(cell: str) -> str:
        nonlocal formulas
        formulas += (is_formula := looks_like_formula(cell))
        return f"'{cell}" if is_formula else cell

    text = io.TextIOWrapper(sink, "utf-8", newline="")
    writer = csv.writer(text, delimiter="\t" if asks_for_tabs(path) else ",", lineterminator="\n")
    for row in rows:
        writer.writerow([as_text(c) if isinstance(c, str) else format_number(c) for c in row])
    text.detach()  # It flushes, and leaves the sink open.
    if formulas:
        cells = "1 cell of text begins" if formulas == 1 else f"{formulas} cells of text begin"
        note(f"{cells} as a formula does, and got an apostrophe so that no spreadsheet runs it.")
