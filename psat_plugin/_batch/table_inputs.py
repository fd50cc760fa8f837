"""A table's columns as the inputs of a calculation."""

import collections
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._calls.options import is_temperature
from .._containers.xarray_internals import new_variable
from .._core.arrays import Array, Linear
from .._core.errors import FileError, PsatWarning, listed, warn
from .._core.remedies import Remedy
from .._files.options import ReadOptions
from .._files.reporting import note, say_which_member
from .._files.table_file import open_table
from .._files.tables.cells import decimal_mark, marks_shown
from .._files.tables.columns import Column, column_named, required_column, text_in, unit_of_column
from .._files.tables.even_rows import EvenRows
from .._files.tables.numbers import (
    WHICH_MARK,
    Evidence,
    NumberReader,
    bare_numbers,
    believable_mark,
    mark_by_names,
)
from .._files.tables.table import Batch
from .._laboratory.spreads import share_of
from .._quantities.catalogue import QUANTITIES
from .._quantities.spans import Span, outline, span_of
from .._search.choice import Search, is_value
from .._search.columns import ColumnHead, as_dataset, passing_over_empty
from .._units.reading import Dimension, Unit, is_known
from .request import Request, named_for

_Readers = dict[Hashable, NumberReader]


class TableInputs:
    """`inputs` are by role and `uncertainties` by input. Each is a column's name or a value."""

    def __init__(
        self,
        path: Path,
        options: ReadOptions,
        inputs: Mapping[str, str],
        units: Mapping[str, str],
        uncertainties: Mapping[str, str],
    ) -> None:
        named = {f"u_{name}": text for name, text in uncertainties.items()} | dict(inputs)
        wanted = [name for name in named.values() if not is_value(name)]
        self.table = open_table(path, wanted, options)
        self._firm_decimal = options.decimal is not None
        self._readers: _Readers = {}
        self._outlines: dict[Hashable, Array] = {}
        self._empty: list[Hashable] = []
        self._sample, self._is_gathering = EvenRows([], 1), False
        columns = self.table.columns

        def key_of(text: str) -> str:
            is_name = not is_value(text) or column_named(columns, text)
            return required_column(columns, text).key if is_name else text

        #: As they were given, but with each column under the key that tells it from the others.
        self.inputs = {role: key_of(text) for role, text in inputs.items()}
        self.uncertainties = {name: key_of(text) for name, text in uncertainties.items()}
        for name, unit in units.items():
            column = column_named(columns, name) or required_column(columns, named_for(name, named))
            column.relabel(unit)

    def as_dataset(self, empty: Collection[Hashable] | None = None) -> xr.Dataset:
        """The columns without their values, to be searched. An uncertainty is never an input."""
        spreads = {*self.uncertainties.values()} - {*self.inputs.values()}
        heads = {
            c.key: ColumnHead(
                c.name, c.unit, c.has_numbers or bool(c.unit and is_known(c.unit)), c.description
            )
            for c in self.table.columns
            if c.key not in spreads
        }
        return as_dataset(heads, self._empty if empty is None else empty)

    def searches(self, request: Request) -> Sequence[Search]:
        """They pass over columns without a value where they can, as all later ones then do."""
        searches, self._empty = passing_over_empty(
            lambda empty: request.searches(self.as_dataset(empty), "column", None),
            self._empty_among,
        )
        return searches

    def _empty_among(self, keys: Collection[Hashable]) -> list[Hashable]:
        """Only a column that is empty in the first rows is worth reading all of them for."""
        asked = set(keys)
        suspects = [c.key for c in self.table.columns if c.key in asked and not self.first_span(c)]
        return [key for key, span in self.spans(suspects).items() if span is None]

    def first_span(self, column: Column) -> Span | None:
        """Its least and greatest value in the first rows."""
        return span_of(bare_numbers(column.sample, column, self.table.decimal))

    def span_for_advice(self, key: Hashable) -> Span | None:
        return self.spans([key])[key]

    def spans(self, keys: Collection[Hashable]) -> dict[Hashable, Span | None]:
        """Each column's least and greatest value, over all rows. None if it has no number."""
        table, unread = self.table, set(keys) - self._outlines.keys()
        self._outlines |= {key: np.empty(0) for key in unread}
        if columns := [column for column in table.columns if column.key in unread]:
            decimal = table.decimal or mark_by_names(table.columns)
            for batch in self.batches([column.index for column in columns]):
                for column in columns:
                    numbers = bare_numbers(batch.cells[column.index], column, decimal)
                    self._outlines[column.key] = outline([self._outlines[column.key], numbers])
        return {key: span_of(self._outlines[key]) for key in keys}

    def use(self, roles: Mapping[Hashable, str]) -> dict[Hashable, str]:
        """Get ready to read these columns and those of the uncertainties. Gives their units."""
        every = dict(roles)
        for name, key in self.uncertainties.items():
            every.setdefault(key, _read_as(name))
        self.table.decimal, self._readers = self._new_readers(every)
        return {key: reader.unit.cf for key, reader in self._readers.items()}

    def _new_readers(self, roles: Mapping[Hashable, str]) -> tuple[str, _Readers]:
        """The decimal mark that these columns show the file to have, and a reader for each."""
        columns, decimal, evidence = self.table.columns, self.table.decimal, Evidence.USER
        used = [(c, self._unit(c, roles[c.key])) for c in columns if c.key in roles]
        if not self._firm_decimal:
            cells = text_in(column for column, _ in used)
            marks = (believable_mark(column, unit) for column, unit in used)
            decimal = decimal_mark(cells) or decimal or next(filter(None, marks), "")
            evidence = Evidence.INPUTS if len(set(marks_shown(cells))) == 1 else Evidence.WEAK
        titles = [column.title for column in columns]
        return decimal, {
            c.key: NumberReader(c, unit, titles, decimal, evidence) for c, unit in used
        }

    def _unit(self, column: Column, role: str) -> Unit:
        """An uncertainty may also be a share of the value, in % or ppm."""
        if column.key in self.uncertainties.values() and (share := share_of(column.unit)):
            return Unit(str(column.unit), str(column.unit), Linear(share), Dimension.FRACTION)
        return unit_of_column(column, QUANTITIES[role].dimension)

    @property
    def needed(self) -> list[int]:
        """The indices of the columns in use."""
        return [reader.column.index for reader in self._readers.values()]

    def batches(self, needed: Sequence[int], whole_rows: bool = False) -> Iterator[Batch]:
        """One reading of all rows, which also gathers the sample if one is wanted."""
        is_gathering, self._is_gathering = self._is_gathering, False
        also = self._sample.indices if is_gathering else ()
        for batch in self.table.batches(needed, whole_rows, also):
            if is_gathering:
                self._sample.see(batch)
            yield batch

    def read(self, batch: Batch | None = None) -> xr.Dataset:
        """The columns in use, by their keys; without a `batch`, empty."""
        return _read(self._readers, batch)

    def gather_sample(self, keys: Collection[Hashable], size: int) -> None:
        """Have the next reading of all rows keep `size` of them, with these columns."""
        columns = [column for column in self.table.columns if column.key in keys]
        self._sample, self._is_gathering = EvenRows(columns, size), bool(columns)

    def read_sample(self, roles: Mapping[Hashable, str]) -> xr.Dataset:
        """It has readers of its own, so that no cell is counted twice."""
        if self._is_gathering:  # Nothing else has called for the rows.
            collections.deque(self.batches(self._sample.indices), 0)
        return _read(self._new_readers(roles)[1], self._sample.as_batch())

    def largest(self, key: Hashable) -> float:
        """Of a column in use, among the rows read so far."""
        return self._readers[key].largest

    def check_cells(self) -> None:
        """Once all rows are read: refuse a column without numbers, and warn of strange cells."""
        for key, reader in self._readers.items():
            if reader.incredible:
                line, text = reader.incredible
                warn(
                    PsatWarning(
                        f"Line {line} has {text!r} in column {key!r}. By the decimal mark of the "
                        "other cells it was read as thousands, which is hard to believe.",
                        *WHICH_MARK,
                    )
                )
        readers = [reader for reader in self._readers.values() if reader.strange]
        for reader in readers:
            if not reader.numbers:
                line, text = reader.first_strange
                raise FileError(
                    f"Column {reader.column.key!r} holds no numbers: line {line} has "
                    f"{text[:40]!r}.",
                    Remedy("Name another column, or check {}.", decimal=None, separator=None),
                )
        if readers:
            first = min(readers, key=lambda reader: reader.first_strange)
            count, (line, text) = sum(r.strange for r in readers), first.first_strange
            warn(
                PsatWarning(
                    f"{count} {'cell is' if count == 1 else 'cells are'} no number, and gave no "
                    f"result. The first is {text[:40]!r} on line {line}, in {first.column.key!r}."
                )
            )

    def say_what_was_assumed(self) -> None:
        say_which_member(self.table.file)
        self.table.say_what_was_assumed([reader.column for reader in self._readers.values()])
        if self._empty:
            note(f"Passed over {listed(self._empty)}, where no row has a value.")
        for key, reader in self._readers.items():
            for code, count in reader.doubtful.items():
                meanings = ("a fill value", "a measurement")
                taken, other = meanings if code in reader.fills else reversed(meanings)
                note(
                    f"In {key!r}, {code:g} was taken as {taken}, not as {other}. "
                    f"Cells that hold it: {count}."
                )


def _read_as(uncertain: str) -> str:
    """The quantity whose units the uncertainty has. That of a formulation is a plain number."""
    name = uncertain.partition(":")[0].strip()
    if name not in QUANTITIES:
        return "enhancement_factor"
    return "u_temperature" if is_temperature(name) else name


def _read(readers: _Readers, batch: Batch | None) -> xr.Dataset:
    data = {}
    for key, reader in readers.items():
        column = reader.column
        values = reader.read(batch.cells[column.index], batch.lines) if batch else np.empty(0)
        scale = {"reference_scale": column.scale} if column.scale else {}
        data[key] = new_variable("row", values, {"units": reader.unit.cf, **scale})
    return xr.Dataset(data)
