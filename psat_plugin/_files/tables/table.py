"""What every table offers, whatever its format: its columns, its rows in batches, and writing."""

import abc
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any, ClassVar, NamedTuple

from ..._core.arrays import Array
from ..archives import Source
from ..kinds import FileKind
from .columns import Cells, Column


class Batch(NamedTuple):
    """A run of rows."""

    #: Where each row of data stands in the file, counted from 1.
    lines: Sequence[int]
    #: By index, the columns that are needed, with one cell for each row of data.
    cells: dict[int, Cells]
    #: All that the format needs to write these rows again. Only the table itself reads it.
    rows: Any


#: Each batch, with one array for each new column.
Results = Iterable[tuple[Batch, list[Array]]]
#: The name and unit of each new column.
Headings = Sequence[tuple[str, str]]


class Table(abc.ABC):
    """A format adds a subclass, and names it in ``table_file.py``."""

    kind: ClassVar[FileKind]
    #: The `ReadOptions` that mean nothing for this format.
    ignores: ClassVar[tuple[str, ...]]
    #: What `size` and `position` count.
    progress_unit: ClassVar[str] = " rows"

    file: Source
    columns: list[Column]
    #: How well the names match those that were asked for, and those that we know.
    familiarity: int
    #: The decimal mark of numbers that are written as text, or "" while nothing shows it.
    decimal: str
    #: How long it is, if that is known, and how far `batches` has come.
    size: int | None = None
    position = 0

    @abc.abstractmethod
    def batches(
        self, needed: Sequence[int], whole_rows: bool = False, also: Sequence[int] = ()
    ) -> Iterator[Batch]:
        """At least one, with the columns `needed`, which are in rising order.

        Only batches of `whole_rows` are sure to serve for writing the table again. The columns
        `also` come along, but have no say in which rows are data.
        """

    @abc.abstractmethod
    def write(
        self, results: Results, headings: Headings, sink: IO[bytes], path: Path | None
    ) -> None:
        """The table in its own format, with the new columns. `sink` will become `path`, if any."""

    @abc.abstractmethod
    def as_rows(
        self, results: Results, headings: Headings, typed: bool
    ) -> Iterator[Sequence[str | float]]:
        """The table with the new columns, for another format. That may have `typed` numbers."""

    @abc.abstractmethod
    def whole_columns(self, batch: Batch) -> list[Sequence[str]]:
        """Every column's text in the rows of data, for a format that has nothing but those."""

    def needs_whole_rows(self, output: FileKind) -> bool:
        """Whether writing it as `output` does."""
        return True

    def results_alone(self, results: Results) -> Iterator[list[Array]]:
        """The new columns in parts, to be set beside the table's rows."""
        return (columns for _, columns in results)

    def say_what_was_assumed(self, used: Sequence[Column]) -> None:  # noqa: B027
        """Notes and warnings, once the columns `used` have been read."""

    def say_what_was_written(self, headings: Headings, path: Path | None) -> None:  # noqa: B027
        """Notes on what the whole table's copy at `path` lacks."""
