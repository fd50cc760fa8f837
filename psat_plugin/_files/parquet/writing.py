"""Writing Parquet, also from a table that has no types."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any

from ..._core.arrays import Array
from ..._core.errors import import_extra
from ..reporting import note
from ..tables.cells import Stored, are_numbers, as_number, is_gap, title, unpadded
from ..tables.columns import Column
from ..tables.table import Headings, Results, Table

#: From the narrowest to the widest.
_INTEGERS, _FLOATS, _TEXT = range(3)
_WHOLE = r"[-+]?(0|[1-9][0-9]{0,14})"
#: The size of a row group, unpacked. Small batches are gathered, and larger groups are split.
GROUP_ROWS, GROUP_BYTES = 1 << 17, 1 << 25


def _arrow() -> Any:
    return import_extra("pyarrow", "parquet", "Writing Parquet")


def write_batches(tables: Iterable[Any], sink: IO[bytes], **options: Any) -> None:
    """Each of Arrow's `tables` becomes a row group. There is at least one."""
    parquet = import_extra("pyarrow.parquet", "parquet", "Writing Parquet")
    first = next(tables := iter(tables))
    with parquet.ParquetWriter(sink, first.schema, **options) as writer:
        writer.write_table(first)
        del first
        for table in tables:
            writer.write_table(table)


def write_numbers(titles: Sequence[str], parts: Iterable[Sequence[Array]], sink: IO[bytes]) -> None:
    pa, names = _arrow(), free_names(titles, ())
    tables = (pa.table([pa.array(x, from_pandas=True) for x in part], names) for part in parts)
    write_batches(_gathered(tables), sink, use_dictionary=False)


def write_converted(
    table: Table, needed: Sequence[int], results: Results, headings: Headings, sink: IO[bytes]
) -> None:
    """A column becomes numbers only if all its cells are, so the table is read twice."""
    pa, kinds = _arrow(), [_INTEGERS] * len(table.columns)
    earlier: list[list[str]] = [[] for _ in table.columns]
    for batch in table.batches(needed, whole_rows=True):
        for column, own in zip(table.columns, table.whole_columns(batch), strict=True):
            if kinds[index := column.index] != _TEXT:
                cells = [*{*earlier[index], *own}]
                kinds[index] = max(kinds[index], _kind(cells, column, table.decimal))
                earlier[index] = [] if column.unit else _one_of_each_form(cells, table.decimal)

    own = [c.title if c.title and "#" not in c.key[1:] else c.key for c in table.columns]
    names = [*own, *free_names([title(*heading) for heading in headings], own)]
    about = [*map(_metadata, table.columns), *[None] * len(headings)]

    def converted(cells: Sequence[Sequence[str]], columns: Sequence[Array]) -> Any:
        arrays = [*map(_array, cells, kinds), *(pa.array(x, from_pandas=True) for x in columns)]
        described = zip(names, arrays, about, strict=True)
        fields = [pa.field(name, array.type, metadata=each) for name, array, each in described]
        return pa.table(arrays, schema=pa.schema(fields))

    tables = (converted(table.whole_columns(batch), columns) for batch, columns in results)
    write_batches(_gathered(tables), sink)
    note(
        "Parquet holds only the named columns of the rows of data, and no titles or comments, nor "
        "any other table."
    )


def free_names(titles: Sequence[str], taken: Iterable[str]) -> list[str]:
    """Most readers refuse a file in which two columns have one name, so a second is numbered."""
    used, names = set(taken), []
    for each in titles:
        name, bracket, unit = each.partition(" (")
        numbered = (f"{name}_{count}{bracket}{unit}" for count in itertools.count(2))
        names.append(next(x for x in itertools.chain([each], numbered) if x not in used))
        used.add(names[-1])
        if names[-1] != each:
            note(f"The table has a column {each!r} already, so the new one is {names[-1]!r}.")
    return names


def _gathered(tables: Iterable[Any]) -> Iterator[Any]:
    held, rows, size = [], 0, 0
    for table in tables:
        held.append(table)
        rows, size = rows + len(table), size + table.nbytes
        if rows >= GROUP_ROWS or size >= GROUP_BYTES:
            yield _arrow().concat_tables(held)
            held, rows, size = [], 0, 0
    if held:
        yield _arrow().concat_tables(held)


def _kind(cells: Sequence[str], column: Column, decimal: str) -> int:
    """Labels such as 007, or M beside no number, stay text."""
    distinct = set(map(unpadded, set(cells)))
    filled = {cell for cell in distinct if not is_gap(cell)}
    if not column.has_numbers and not filled and distinct - {""}:
        return _TEXT
    if all(re.fullmatch(_WHOLE, cell) for cell in filled):
        return _INTEGERS
    fraction = rf"({re.escape(decimal)}[0-9]+)?" if decimal else ""
    written = [cell for cell in filled if not isinstance(cell, Stored) or cell.endswith("%")]
    if not all(re.fullmatch(rf"{_WHOLE}{fraction}([eE][-+]?[0-9]{{1,2}})?", x) for x in written):
        return _TEXT
    short = [cell for cell in written if as_number(cell, decimal) != cell]
    return _FLOATS if column.unit or are_numbers(short, decimal) else _TEXT


def _one_of_each_form(cells: Sequence[str], decimal: str) -> list[str]:
    """Enough for a later batch to tell 1.10 beside 1.1 from numbers of one length."""
    fractions = ((unpadded(cell).partition(decimal or ".")[2], cell) for cell in cells)
    return [*{(len(x), x[-1:] == "0"): cell for x, cell in fractions if x.isdigit()}.values()]


def _array(cells: Sequence[str], kind: int) -> Any:
    if kind == _TEXT:
        return _arrow().array(cells, "string")
    read = int if kind == _INTEGERS else float
    texts = {cell: unpadded(cell) for cell in set(cells)}
    known = {cell: None if is_gap(x) else read(x.replace(",", ".")) for cell, x in texts.items()}
    return _arrow().array([known[x] for x in cells], "int64" if kind == _INTEGERS else "float64")


def _metadata(column: Column) -> dict[str, str] | None:
    """What a row of units or a legend said of it."""
    said = {"units": column.unsaid_unit, "long_name": column.description}
    return {key: text for key, text in said.items() if text} or None
