"""Reading a Parquet file by row groups, and writing it again with every column as it was."""

import ast
import contextlib
import json
import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..._core.errors import FileError, import_extra
from ..._units.headings import as_header
from .. import limits
from ..archives import Source
from ..failures import FETCH_AGAIN, explained
from ..kinds import FileKind, kind_by_name
from ..options import ReadOptions
from ..reporting import note
from ..tables.cells import Stored, decimal_mark, title, unpadded
from ..tables.columns import Cells, find_columns, text_in, with_units
from ..tables.header import familiarity
from ..tables.layout import SAMPLE_ROWS
from ..tables.legend import Entry
from ..tables.table import Batch, Headings, Results, Table
from .writing import GROUP_BYTES, GROUP_ROWS, free_names, write_batches

#: Python's strings take far more room than Arrow's.
_ROWS_OF_TEXT = 1 << 15
_BUFFER = 1 << 20
_ARROW_SCHEMA, _PANDAS = b"ARROW:schema", b"pandas"
#: pyarrow reports these under another name than it takes, or cannot write them.
_CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4", "LZ4_HADOOP": "LZ4", "UNKNOWN": "SNAPPY"}


class ParquetTable(Table):
    kind = FileKind.PARQUET
    ignores = ("separator", "encoding", "header_line", "no_header", "sheet")

    def __init__(self, file: Source, wanted: Sequence[str], options: ReadOptions) -> None:
        self._pq = import_extra("pyarrow.parquet", "parquet", "Reading Parquet")
        self.file = file
        if file.end(4) != b"PAR1":
            raise FileError(
                f"{file} is cut off: it does not end as a Parquet file does.", FETCH_AGAIN
            )
        self._options: dict[str, Any] = {}
        with self._opened() as parquet:
            self._about, self.size = parquet.metadata, parquet.metadata.num_rows
        self._metadata = dict(self._about.metadata or {})
        self._has_int96 = any(each.physical_type == "INT96" for each in self._about.schema)
        if self._metadata.pop(_ARROW_SCHEMA, None) is None:
            # Spark's times are in microseconds, and its year 9999 would overflow nanoseconds.
            self._options["coerce_int96_timestamp_unit"] = "us"
        with self._opened() as parquet:
            self._schema = parquet.schema_arrow
            if len(self._schema) > limits.COLUMNS:
                raise FileError(f"{file} has more than {limits.COLUMNS} columns. Keep fewer.")
            first = next(parquet.iter_batches(SAMPLE_ROWS), None) or self._schema.empty_table()

        #: pandas writes a header of several rows as the text of a tuple.
        self._levels = _levels(self._metadata)
        titles = [_header(name) if self._levels > 1 else name for name in self._schema.names]
        said = [{k.lower(): v.decode(errors="replace") for k, v in (f.metadata or {}).items()}
                for f in self._schema]  # fmt: skip
        units = [each.get(b"units") or each.get(b"unit", "") for each in said]
        words = [each.get(b"long_name") or each.get(b"description") for each in said]
        samples = [_cells(array) for array in first.columns]
        samples = [x if isinstance(x, np.ndarray) else [*map(unpadded, x)] for x in samples]
        legend = {index: Entry(text) for index, text in enumerate(words) if text}
        self.columns = find_columns(titles, units, samples, legend)
        self.familiarity = familiarity(titles, titles, wanted)
        self.decimal = options.decimal or decimal_mark(text_in(with_units(self.columns)))

    @contextlib.contextmanager
    def _opened(self) -> Iterator[Any]:
        with (
            explained(f"{self.file} could not be read as Parquet"),
            self.file.as_file().open("rb") as stream,  # A name might be taken for a URL.
        ):
            yield self._pq.ParquetFile(
                stream,
                buffer_size=_BUFFER,
                pre_buffer=False,
                page_checksum_verification=True,
                **self._options,
            )

    def batches(
        self, needed: Sequence[int], whole_rows: bool = False, also: Sequence[int] = ()
    ) -> Iterator[Batch]:
        names, needed = self._schema.names, sorted({*needed, *also})
        # pyarrow selects by name, and takes a dot in one for the way into a nested column.
        is_whole = whole_rows or len(set(names)) < len(names) or "." in "".join(names)
        selected = None if is_whole else [names[index] for index in needed]
        self.position = 0
        for rows in self._record_batches(selected, bool(text_in(self.columns[i] for i in needed))):
            cells = {i: _cells(rows.column(i if is_whole else names[i])) for i in needed}
            lines = range(self.position + 1, self.position + 1 + len(rows))
            self.position += len(rows)
            yield Batch(lines, cells, rows)

    def _record_batches(self, names: list[str] | None, has_text: bool) -> Iterator[Any]:
        if not self.size:
            yield self._schema.empty_table()
        with self._opened() as parquet:
            for index in range(self._about.num_row_groups):
                group = self._about.row_group(index)
                fitting = GROUP_BYTES * group.num_rows // max(1, group.total_byte_size)
                count = min(fitting, GROUP_BYTES // (8 * len(self._schema)), GROUP_ROWS)
                count = min(count, _ROWS_OF_TEXT) if has_text else count
                yield from parquet.iter_batches(max(1, count), [index], names, use_threads=False)

    def write(
        self, results: Results, headings: Headings, sink: IO[bytes], path: Path | None
    ) -> None:
        import pyarrow as pa

        rest = ("",) * (self._levels - 1)
        titles = [title(*heading) for heading in headings]
        titles = free_names(titles, [column.title for column in self.columns])
        names = [str((each, *rest)) if rest else each for each in titles]
        metadata = _with_text_labels(self._metadata) if not rest else self._metadata

        def extended(batch: Batch, columns: Sequence[Any]) -> Any:
            added = [pa.array(values, from_pandas=True) for values in columns]
            fields = [*self._schema, *map(pa.field, names, (each.type for each in added))]
            schema = pa.schema(fields, metadata)
            return pa.table([*batch.rows.columns, *added], schema=schema)

        options = self._storage(names) | {"use_deprecated_int96_timestamps": self._has_int96}
        write_batches((extended(*each) for each in results), sink, **options)

    def _storage(self, new: Sequence[str]) -> dict[str, Any]:
        """Each column's codec, and whether it has a dictionary. Results hardly repeat."""
        if not self._about.num_row_groups:
            return {}
        group = self._about.row_group(0)
        chunks = [group.column(index) for index in range(group.num_columns)]
        codecs = {c.path_in_schema: _CODECS.get(c.compression, c.compression) for c in chunks}
        usual = statistics.mode(codecs.values())
        is_alike = len(set(codecs.values())) == 1
        return {
            "compression": usual if is_alike else codecs | dict.fromkeys(new, usual),
            "use_dictionary": [c.path_in_schema for c in chunks if c.has_dictionary_page],
        }

    def whole_columns(self, batch: Batch) -> list[Sequence[str]]:
        return [_as_text(array) for array in batch.rows.columns]

    def as_rows(
        self, results: Results, headings: Headings, typed: bool
    ) -> Iterator[Sequence[str | float]]:
        """A unit or a scale that is only in a column's metadata goes into its header."""
        own = (
            title(c.name, c.unsaid_unit)
            if c.unsaid_unit and (c.name == c.title or c.scale)
            else c.title
            for c in self.columns
        )
        yield [*own, *(title(*heading) for heading in headings)]
        for batch, columns in results:
            for start in range(0, len(batch.lines), _ROWS_OF_TEXT):
                part = slice(start, start + _ROWS_OF_TEXT)
                cells = [_for_rows(array[part], typed) for array in batch.rows.columns]
                yield from zip(*cells, *(values[part].tolist() for values in columns), strict=True)

    def say_what_was_written(self, headings: Headings, path: Path | None) -> None:
        if kind_by_name(path) is not self.kind:
            note(
                "The output has neither the types nor the metadata. For those, use -o NAME.parquet."
            )


def _plain(array: Any) -> Any:
    """One array, with a dictionary's values in place of their codes."""
    import pyarrow as pa

    array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
    return array.dictionary_decode() if pa.types.is_dictionary(array.type) else array


def _is_number(array: Any) -> bool:
    from pyarrow import types

    return any(test(array.type) for test in (types.is_integer, types.is_floating, types.is_decimal))


def _is_text(array: Any) -> bool:
    return str(array.type) in ("string", "large_string", "string_view")


def _cells(array: Any) -> Cells:
    """Numbers with NaN where they are missing, or text. All else, such as a date, is empty."""
    array = _plain(array)
    if not _is_number(array):
        return _as_text(array) if _is_text(array) else [""] * len(array)
    if str(array.type).startswith("decimal"):  # Arrow's own way to a float is not exact.
        array = array.cast("string")
    kind = "float32" if array.type == "float32" else "float64"
    return array.cast(kind, safe=False).to_numpy(zero_copy_only=False)


def _as_text(array: Any) -> list[str]:
    import pyarrow as pa

    try:
        return [text or "" for text in _plain(array).cast("large_string").to_pylist()]
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # Such as lists, or bytes.
        return ["" if each is None else str(each) for each in array.to_pylist()]


def _for_rows(array: Any, typed: bool) -> Sequence[str | float]:
    """Numbers stay `typed` only if a float holds all their digits."""
    texts = _as_text(array)
    if not _is_number(plain := _plain(array)):
        return texts
    most = 25 if str(plain.type) in ("float", "double") else 15
    return [float(x) if typed and x[-1:].isdigit() and len(x) <= most else Stored(x) for x in texts]


def _levels(metadata: dict[bytes, bytes]) -> int:
    try:
        return max(1, len(json.loads(metadata[_PANDAS])["column_indexes"]))
    except (KeyError, TypeError, ValueError):
        return 1


def _header(name: str) -> str:
    try:
        return as_header(ast.literal_eval(name)).strip()
    except (SyntaxError, ValueError):
        return name


def _with_text_labels(metadata: dict[bytes, bytes]) -> dict[bytes, bytes]:
    """pandas would fail to read a file whose columns it had numbered, once one has a name."""
    with contextlib.suppress(KeyError, TypeError, ValueError):
        about = json.loads(metadata[_PANDAS])
        (labels,) = about["column_indexes"]
        if labels["numpy_type"] not in ("object", "str", "string"):
            labels |= {"pandas_type": "unicode", "numpy_type": "object", "metadata": None}
            return metadata | {_PANDAS: json.dumps(about).encode()}
    return metadata
