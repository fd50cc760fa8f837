"""A table's columns: their names and units."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..._core.arrays import Array
from ..._core.errors import FileError, UnitError, VariableError, advice_among, listed
from ..._core.remedies import Remedy
from ..._units.headings import unit_cell
from ..._units.reading import Dimension, Unit, is_known, known_unit, parse_unit
from .cells import heading_of, read_number
from .legend import Entry, is_scaled

#: Some of a column's cells: text, or the floats of a column that is stored as numbers.
Cells = Sequence[str] | Array


@dataclass
class Column:
    index: int
    #: Its header as it stands, and that without the unit.
    title: str
    name: str
    #: What tells it from every other column: its name, or "name#2" for the second of that name.
    key: str
    unit: str | None
    scale: str | None
    #: A second unit that the file gives it, in contradiction.
    other_unit: str | None
    has_numbers: bool
    #: What it holds in the first rows.
    sample: Cells
    #: What a legend or the file's format says of it: words, and numbers that stand for no value.
    description: str = ""
    fills: tuple[float, ...] = ()
    #: What the file says that its numbers must be multiplied by. It is a part of `unit`.
    factor: float = 1.0
    #: Why its cells must not be read as numbers, though they look like some.
    fault: FileError | None = None

    @property
    def unsaid_unit(self) -> str:
        """Its scale and unit, as a row of units has them. Empty if its title says as much."""
        heading = heading_of(self.title)
        if self.unit is None or (heading.scale, heading.unit) == (self.scale, self.unit):
            return ""
        return ", ".join(filter(None, (self.scale, self.unit)))

    def scaled(self, unit: str | None) -> str | None:
        """`unit` with the file's factor before it."""
        return f"{self.factor:.15g} {unit}" if unit and self.factor != 1 else unit

    def relabel(self, unit: str) -> None:
        """The file's factor still holds, as a grid's does, unless `unit` begins with its own."""
        self.unit = unit if re.match(r"[\d.]\S*\s", unit) else self.scaled(unit)
        self.other_unit = None


def comparable(name: str) -> str:
    return " ".join(name.split()).casefold()


def with_units(columns: Iterable[Column]) -> list[Column]:
    return [column for column in columns if column.unit and is_known(column.unit)]


def text_in(columns: Iterable[Column]) -> list[str]:
    """The text that these columns hold in the first rows."""
    return [cell for c in columns if not isinstance(c.sample, np.ndarray) for cell in c.sample]


def find_columns(
    titles: Sequence[str],
    units: Sequence[str],
    samples: Sequence[Cells],
    legend: Mapping[int, Entry],
) -> list[Column]:
    """`units` is a row of them, which may be short or empty."""
    columns = []
    for index, (title, sample) in enumerate(zip(titles, samples, strict=True)):
        is_typed = isinstance(sample, np.ndarray)
        texts = () if is_typed else sample
        heading = heading_of(title)
        below = unit_cell(units[index] if index < len(units) else "")
        first = next(filter(None, map(read_number, texts)), None)
        in_header = heading.unit if heading.unit and is_known(heading.unit) else None
        unit = below.unit or in_header or (first and first.unit) or heading.unit
        # With the units in a row of their own, what is in brackets is part of the name.
        name = title if below.unit and not in_header else heading.name or title
        other = in_header if below.unit else None
        scale = heading.scale or below.scale
        column = Column(
            index, title, name, name, unit, scale, other, is_typed or bool(first), sample
        )
        if entry := legend.get(index):
            column.description, column.fills = entry.description, entry.fills
            column.factor = entry.factor
            column.unit = column.scaled(unit or _unit_by_legend(entry, texts))
        columns.append(column)

    names = Counter(comparable(column.name) for column in columns)
    repeats = Counter(column.title for column in columns)
    seen: Counter[str] = Counter()
    for column in columns:
        if names[comparable(column.name)] > 1 or not column.name:
            seen[column.title] += 1
            unique = repeats[column.title] == 1 and column.title
            column.key = column.title if unique else f"{column.title}#{seen[column.title]}"
    return columns


def _unit_by_legend(entry: Entry, cells: Iterable[str]) -> str | None:
    """Above numbers with decimals, "0.1 degC" is their resolution as likely as their unit."""
    if entry.unit and is_scaled(entry.unit) and any("." in x or "," in x for x in cells):
        return None
    return entry.unit


def column_named(columns: Sequence[Column], text: str) -> Column | None:
    """By its key, header or name; in another letter case only if there is none in this one.

    Failing those, "#7" is the seventh column.
    """
    for fold in (str, comparable):
        for attribute in ("key", "title", "name"):
            found = [c for c in columns if fold(getattr(c, attribute)) == fold(text)]
            if len(found) > 1:
                raise VariableError(
                    f"{len(found)} columns are called {text!r}. Say which: "
                    f"{listed((column.key for column in found), 'or')}."
                )
            if found:
                return found[0]
    return next((column for column in columns if text == f"#{column.index + 1}"), None)


def required_column(columns: Sequence[Column], text: str) -> Column:
    if column := column_named(columns, text):
        return column
    advice = advice_among(text, [column.key for column in columns])
    raise VariableError(f"There is no column {text!r}.{advice}")


def unit_of_column(column: Column, dimension: Dimension) -> Unit:
    if column.fault:
        raise column.fault
    name = f"column {column.key!r}"
    give = Remedy("Give it with {}.", relabel={column.key: "UNIT"})
    if column.unit is None:
        raise UnitError(f"The {name} has no unit, and a unit is never guessed.", give)
    try:
        unit = parse_unit(column.unit, dimension, name)
    except UnitError as error:
        raise UnitError(*error.parts, give) from None
    other = column.other_unit and known_unit(column.other_unit, dimension)
    if other and not other.same_as(unit):
        raise UnitError(
            f"The {name} is in {column.other_unit!r} by its header, but in {column.unit!r} by the "
            "row of units.",
            Remedy("Say which holds, with {}.", relabel={column.key: "UNIT"}),
        )
    return unit
