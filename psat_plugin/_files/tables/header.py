"""Finding a table's header among its first rows."""

import itertools
import re
import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from ..._core.errors import FileError
from ..._search.description import describe
from ..._search.meaning import Fitness
from ..._units.headings import is_missing, unit_cell
from ..._units.reading import is_known
from .. import limits
from ..options import ReadOptions
from .cells import GAP_CODES, PADDING, heading_of, is_date_or_time, read_number
from .declarations import EPW_LEGEND, EPW_NAMES, declared_columns, first_line_of_epw, line_of_names
from .layout import Layout, Row, RowKind, TableAbove, is_comment
from .legend import Entry, read_legend
from .remarks import is_prose
from .table import Table

_Place = TypeVar("_Place")
_Found = TypeVar("_Found", Layout, Table)
#: A name that the user gave outweighs all that we merely know.
_WANTED = 100


class NoTable(FileError):
    """These rows have no row of names with numbers under it."""


class _Shape(NamedTuple):
    """Of the table's body: the columns that hold numbers, and how many cells most rows fill."""

    numeric: set[int]
    width: int


class _Line:
    """One row that is not empty, with its cells sorted by kind. A leading # is set aside."""

    def __init__(self, row: Row) -> None:
        self.number, self.width = row.line, len(row.cells)
        self.as_written = row.filled()
        self.comment = is_comment(row.cells[0])
        first, *rest = self.as_written
        self.cells = [first.lstrip("#" + PADDING) if self.comment else first, *rest]
        self.numbers = {i for i, cell in enumerate(self.cells) if read_number(cell)}
        self.dates = {
            i for i, cell in enumerate(self.cells) if is_date_or_time(cell)
        } - self.numbers
        filled = {i for i, cell in enumerate(self.cells) if not is_missing(cell)}
        self.texts = filled - self.numbers - self.dates

    def is_data(self, shape: _Shape) -> bool:
        return not self.comment and bool(self.numbers & shape.numeric) and not self.is_names(shape)

    def begins_data(self, shape: _Shape) -> bool:
        """As opposed to a title above a table without names, which may have a number in it."""
        measured = len(self.numbers & shape.numeric) + len(self.dates)
        words = [i for i in self.texts & shape.numeric if self.cells[i] not in GAP_CODES]
        return (
            not self.comment
            and measured > len(words)
            and 2 * self.width > shape.width
            and not is_prose(self.cells)
        )

    def is_names(self, shape: _Shape) -> bool:
        return (
            self.width
            >= (shape.width if self.comment else min(shape.width, max(shape.numeric) + 1))
            and 2 * len(self.texts & shape.numeric) >= len(shape.numeric)
            and len(self.texts) >= len(self.numbers | self.dates)
            and not is_prose(self.cells)
        )

    def is_units(self, shape: _Shape) -> bool:
        """A unit may be "1", and the first cell a station's number."""
        units = [unit_cell(self.cells[i]).unit for i in self.texts & shape.numeric]
        plain = all(self.cells[i] == "1" for i in self.numbers & shape.numeric - {0})
        return plain and not self.dates and any(unit and is_known(unit) for unit in units)

    def is_further_header(self, shape: _Shape, below_units: bool) -> bool:
        """As opposed to a first row of data whose cells are no numbers, such as "1 Jan,M,M"."""
        words = {self.cells[i] for i in self.texts & shape.numeric}
        label = "" if 0 in shape.numeric else self.cells[0]
        if self.dates or self.numbers & shape.numeric or re.search(r"\d", label):
            return False
        if any(word.startswith("#") for word in words):
            return False
        # A logger's row of "Avg" stands below the units, and has no label of its own.
        return len(words) > 1 or (bool(words) and below_units and not label and self.width > 1)

    def familiarity(self, wanted: Sequence[str]) -> int:
        return familiarity(self.cells, [self.cells[i] for i in self.texts], wanted)


def familiarity(cells: Sequence[str], names: Iterable[str], wanted: Sequence[str]) -> int:
    """Points for each of the `wanted` among the `cells`, and for each name or unit we know."""
    headings = [heading_of(name) for name in names]
    spellings = {text.casefold() for text in (*cells, *(h.name for h in headings))}
    return _WANTED * sum(name.casefold() in spellings for name in wanted) + sum(
        (describe(h.name, {}, None).fitness <= Fitness.EXTREME) + bool(h.unit and is_known(h.unit))
        for h in headings
    )


def until_familiar(
    places: Iterable[_Place], read: Callable[[_Place], _Found], wanted: Sequence[str]
) -> tuple[dict[_Place, _Found], dict[_Place, NoTable]]:
    """Try sheets or members until one has the names `wanted`, or else any that we know.

    Gives the tables that were found, and why the other places have none.
    """
    tables, failures = {}, {}
    for place in places:
        try:
            tables[place] = read(place)
        except NoTable as failure:
            failures[place] = failure
            continue
        if tables[place].familiarity >= max(1, _WANTED * len(wanted)):
            break
    return tables, failures


def find_layout(rows: Sequence[Row], wanted: Sequence[str], options: ReadOptions) -> Layout:
    """`wanted` are the names that the user gave."""
    header_line = options.header_line
    if (widest := max((len(row.cells) for row in rows), default=0)) > limits.COLUMNS:
        raise FileError(
            f"A row has {widest} columns, and the limit is {limits.COLUMNS}. Keep those you need."
        )
    lines = [_Line(row) for row in rows if row.filled()]
    if header_line is None and (first_line := first_line_of_epw(rows)):
        return _without_header(lines, first_line, EPW_NAMES, EPW_LEGEND)
    shape = _body_shape(lines)
    if options.no_header:
        if (first := next((line for line in lines if line.begins_data(shape)), None)) is None:
            raise NoTable("it has no row of numbers")
        return _without_header(lines, first.number, (), {})
    given_line = line_of_names(rows) if header_line is None else header_line
    if header_line is None:
        declared = (line for line in lines if line.number == given_line and line.is_names(shape))
        names = next(declared, None) or _names_row(lines, shape, wanted)
    elif pointed_at := [line for line in lines if line.number == header_line]:
        names = pointed_at[0]
    else:
        raise NoTable(f"line {header_line} is empty, or lies beyond the file's end")

    header, units = {names: RowKind.NAMES}, None
    for line in lines[lines.index(names) + 1 :]:
        # Under names in a # line, the units may stand in one too.
        if units is None and line.is_units(shape) and (names.comment or not line.comment):
            header[line], units = RowKind.UNITS, line
        elif line.comment:
            continue
        elif line.is_further_header(shape, units is not None):
            header[line] = RowKind.HEADER
        else:
            break

    first_line = max(line.number for line in header) + 1
    sample, usual_width = _data_from(first_line, lines)
    above = [row.raw or "\t".join(row.cells) for row in rows if row.line < names.number]
    # Above names whose line the format gives stand its declarations, which are no table.
    is_chosen = names.number != given_line
    return Layout(
        names=names.cells,
        units=units.cells if units else None,
        header={line.number: kind for line, kind in header.items()},
        first_line=first_line,
        header_width=names.width,
        width=max(names.width, usual_width),
        sample=sample,
        familiarity=names.familiarity(wanted),
        header_rows={tuple(line.as_written): kind for line, kind in header.items()},
        legend=read_legend(above, names.cells) | declared_columns(above, names.cells),
        tables_above=_tables_in(lines[: lines.index(names)]) if is_chosen else [],
    )


def _tables_in(lines: list[_Line]) -> list[TableAbove]:
    """Each run of rows with numbers, with the names that stand over those numbers."""
    tables = []
    words: list[_Line] = []
    plain = (line for line in lines if not line.comment)
    for has_numbers, run in itertools.groupby(plain, lambda line: bool(line.numbers)):
        if not has_numbers:
            words = list(run)
            continue
        rows = list(run)
        if _are_counts(rows):
            continue
        numeric = set().union(*(row.numbers for row in rows))
        shape = _Shape(numeric, len(rows[0].cells))
        for header in _plain_names(words, shape):
            names = [heading_of(header.cells[i]).name for i in header.texts & numeric]
            tables.append(TableAbove(header.number, rows[-1].number, names))
    return tables


def _are_counts(rows: list[_Line]) -> bool:
    """In NASA Ames, a lone whole number below a list of names counts the lines that follow it."""
    is_lone = len(rows[0].cells) == 1 and rows[0].cells[0].isdecimal()
    return is_lone and (len(rows) <= 2 or any(len(row.cells) > 1 for row in rows))


def _without_header(
    lines: list[_Line], first_line: int, known: Sequence[str], legend: dict[int, Entry]
) -> Layout:
    """The first columns may have `known` names. The others are called by their number."""
    sample, width = _data_from(first_line, lines)
    if not sample:
        raise NoTable("it has no numbers")
    return Layout(
        names=[*known[:width], *(f"#{i + 1}" for i in range(len(known), width))],
        units=None,
        header={},
        first_line=first_line,
        header_width=width,
        width=width,
        sample=sample,
        familiarity=len(legend),
        header_rows={},
        legend=legend,
    )


def _data_from(first_line: int, lines: list[_Line]) -> tuple[list[list[str]], int]:
    """The cells of each row, and how many most rows have."""
    data = [line for line in lines if line.number >= first_line and not line.comment]
    return [line.cells for line in data], statistics.mode([line.width for line in data] or [0])


def _body_shape(lines: list[_Line]) -> _Shape:
    with_numbers = [line for line in lines if line.numbers and not line.comment]
    # The later rows, since what stands above the table may hold numbers too.
    body = with_numbers[len(with_numbers) // 2 :]
    if not body:
        raise NoTable("it has no numbers")
    numbers = Counter(i for line in body for i in line.numbers)
    texts = Counter(i for line in body for i in line.texts)
    numeric = {i for i, count in numbers.items() if count >= texts[i]} or set(numbers)
    return _Shape(numeric, statistics.mode(len(line.cells) for line in body))


def _names_row(lines: list[_Line], shape: _Shape, wanted: Sequence[str]) -> _Line:
    """Of the rows that could be names and have data below, the one that looks most like it."""
    plain: list[_Line] = []
    commented: list[_Line] = []
    above: list[_Line] = []
    for line in lines:
        if not line.is_data(shape) or (above and line.is_units(shape)):
            above.append(line)
        elif above:
            plain += _plain_names(above, shape)
            commented += [] if plain else _commented_names(above, shape)
            above = []
    # A # line is the header only if no other is, but a stray row of words further down is none.
    candidates = commented[:1] + plain
    if not candidates:
        raise NoTable("no row of names above its numbers has as many cells as they do")
    numbers = {line.number for line in lines}

    def merit(line: _Line) -> tuple[int, bool]:
        """A title may have as many cells as the names, but tends to be set off by an empty row."""
        return line.familiarity(wanted), line.number + 1 in numbers

    return max(candidates, key=merit)


def _plain_names(above: list[_Line], shape: _Shape) -> list[_Line]:
    """If there is a row of units, the names stand above it, and the nearer the likelier."""
    rows = [line for line in above if not line.comment]
    for i, line in enumerate(rows):
        names = [each for each in rows[:i] if each.is_names(shape)]
        if names and line.is_units(shape):
            # After an empty row another table may begin, below one of metadata.
            later = (b for a, b in itertools.pairwise(rows[i:]) if b.number > a.number + 1)
            return names[::-1] + [each for each in later if each.is_names(shape)]
    return [line for line in rows if line.is_names(shape)]


def _commented_names(above: list[_Line], shape: _Shape) -> list[_Line]:
    """The last # line above the data, or above the units, if it has as many fields."""
    last = above[-2] if len(above) > 1 and above[-1].is_units(shape) else above[-1]
    return [last] if last.comment and last.is_names(shape) else []
