"""A later header may begin another table, whose numbers must not be read as the first one's."""

import math
from collections.abc import Mapping, Sequence

from ..._core.errors import FileError
from ..._units.headings import Heading, unit_cell
from ..._units.spellings import any_known_unit, is_known
from .cells import PADDING, contents_of, heading_of, read_number, unpadded
from .layout import Layout, Row, RowKind


class FurtherTables:
    """Follows one reading of the rows, of which only the columns `needed` matter."""

    def __init__(self, layout: Layout, needed: Sequence[int]) -> None:
        self._layout, self._needed = layout, needed
        self._headings = [heading_of(name) for name in layout.names]
        self._names = {heading.name for heading in self._headings} - {""}
        #: The line of the header above the current row, unless that is our table's.
        self.header: int | None = None
        #: That of the first further table that had data.
        self.first: int | None = None
        #: How many cells that header has, while it may yet prove to be a remark.
        self._width = math.inf

    def kind_of(self, row: Row, is_plain: bool = False) -> RowKind:
        """As the layout says, but a further table has no data. A plain row is surely data."""
        kind = RowKind.DATA if is_plain else self._layout.kind_of(row)
        if self.header and kind is RowKind.DATA and not is_plain:
            self.goes_on_with(len(row.filled()))
        if kind is RowKind.NAMES:
            self.header = None
        elif not self.header and row.line >= self._layout.first_line:
            is_header = self._has_other_columns if kind is RowKind.DATA else self._is_other_header
            if is_header(row):
                self.header = row.line
                self._width = math.inf if kind is RowKind.DATA else len(row.cells)
        if self.header and kind is RowKind.DATA:
            self.first = self.first or self.header
        return RowKind.OTHER if self.header else kind

    def goes_on_with(self, width: int) -> bool:
        """Whether a row of so many cells is ours again: what has fewer was only a remark."""
        if width > self._width:
            self.header = None
        self._width = math.inf
        return not self.header

    def _has_other_columns(self, row: Row) -> bool:
        """Whether it is a header with our first name, but with more columns or not those needed.

        Open-Meteo's daily values begin so, below the hourly ones.
        """
        first, *others = self._layout.names
        if not (first and others) or unpadded(row.cells[0]) != first:
            return False
        theirs = [*map(heading_of, row.filled())]
        names = {i: heading.name for i, heading in enumerate(theirs)}
        if any(names.get(index) != self._headings[index].name for index in self._needed):
            return any(heading.unit for heading in theirs[1:])
        return len(theirs) > self._layout.header_width

    def _is_other_header(self, row: Row) -> bool:
        """For what passed as a comment or a footer: most of its cells head a column."""
        if not any(name in cell for cell in row.cells for name in self._names):
            return False
        cells = [cell.lstrip("#" + PADDING) for cell in row.filled()]
        theirs = [*map(heading_of, cells)]
        ours = [heading.name in self._names for heading in theirs]
        count = sum(x or is_known(each.unit or "?") for x, each in zip(ours, theirs, strict=True))
        is_header = any(ours) and count >= min(2, len(self._headings)) and 2 * count > len(cells)
        needed = {self._headings[index].name for index in self._needed}
        leads_up_to_one = not ours[0] and not needed.isdisjoint(theirs[0].name.split()[1:])
        if not is_header or leads_up_to_one or any(map(read_number, cells)):
            return False
        fitting = [*map(_fits, theirs, self._headings)]
        return not all(index < len(fitting) and fitting[index] for index in self._needed)

    def check_units(self, line: int, below: Mapping[int, str]) -> None:
        """The names are repeated on `line`. These cells `below` them must not be other units."""
        ours = dict(enumerate(self._layout.units or ()))
        cells = {index: unit_cell(contents_of(below.get(index, ""))) for index in self._needed}
        theirs = {index: cell.unit for index, cell in cells.items() if cell.unit}
        has_units = any(is_known(unit) and not unit[-1].isdigit() for unit in theirs.values())
        for index, unit in theirs.items() if ours and has_units else ():
            if not _is_same(unit, unit_cell(ours.get(index, "")).unit):
                raise FileError(
                    f"Line {line} seems to begin another table: it has {unit!r} under "
                    f"{self._layout.names[index]!r}. Put each table into a file of its own."
                )


def _fits(theirs: Heading, ours: Heading) -> bool:
    return theirs.name == ours.name and (not theirs.unit or _is_same(theirs.unit, ours.unit))


def _is_same(unit: str, other: str | None) -> bool:
    first, second = any_known_unit(unit), any_known_unit(other or "")
    return first.same_as(second) if first and second else unit == other
