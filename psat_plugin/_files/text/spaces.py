"""Cutting lines into cells where only spaces separate them: by position, or word by word."""

import csv
import functools
import operator
import re
from collections.abc import Iterable, Iterator, Sequence

from ..tables.cells import is_gap, read_number, unquoted
from ..tables.layout import Row, is_comment
from ..tables.remarks import is_prose

#: Where a column or a word starts and ends in its line.
Extent = tuple[int, int]

_BRACKETS = r"[(\[][^)\]]{0,200}[)\]]"
_WORD = rf'(?:"[^"]*"|\S+?(?:{_BRACKETS}\S*)?)(?: {_BRACKETS})?(?=\s|$)'
#: What may make up one cell: words with single spaces between them; one word or quoted text, with
#: any unit in brackets after it; or that, with a date and a time as one.
PATTERNS = tuple(
    map(re.compile, (r"\S+(?: \S+)*", _WORD, rf"\d+[-/.]\w+[-/.]\d+ \d\d?:\d\d\S*|{_WORD}"))
)
WORDS = PATTERNS[1]
_ANY_WORD = re.compile(r"\S+")
_TITLE_LINES = 30


class Spaced:
    """Cells between spaces. Knowing the table's `width`, it can tell a row with gaps."""

    separator = " "

    def __init__(self, pattern: re.Pattern[str], width: int = 0, seen: Sequence[Row] = ()) -> None:
        self.pattern, self.width = pattern, width
        #: Whether one space separates the cells of the full rows `seen`. Two then enclose a gap.
        self._single = not any("  " in row.raw for row in seen if len(row.cells) == width)

    def rows(self, lines: Iterable[str]) -> Iterator[Row]:
        for number, line in enumerate(lines, 1):
            if is_comment(line):
                first, *rest = self._words(_unmarked(line)) or [""]
                yield Row(number, [f"#{first}", *rest], line)
            else:
                yield Row(number, self._cells(line), line)

    def _words(self, line: str) -> list[str]:
        return [unquoted(cell) for cell in self.pattern.findall(line)]

    def _cells(self, line: str) -> list[str]:
        cells, text = self._words(line), line.rstrip("\r\n")
        if len(cells) >= self.width or not any(map(read_number, cells)):
            return cells
        if self._single and len(placed := next(csv.reader([text], delimiter=" "))) == self.width:
            return placed
        if re.search(r"^\s|\s\s\S", text):
            # Any cell may be the missing one. As no number, the row is counted and warned of.
            return [text] * self.width
        return cells


class Aligned(Spaced):
    """Cells that stand in columns, at `spans`, as in the lines `body`."""

    def __init__(self, spans: Sequence[Extent], body: Sequence[str]) -> None:
        self.spans = spans
        #: For each column of numbers, how they are written.
        self._numeric = {i: forms for i, span in enumerate(spans) if (forms := _forms(span, body))}
        ends = [0, *(end for _, end in spans)]
        self._gaps = _mask((end, start) for end, (start, _) in zip(ends, spans, strict=False))

    def _words(self, line: str) -> list[str]:
        words = [word.span() for word in _ANY_WORD.finditer(line)]
        if not words or (words[-1][1] <= self.spans[-1][1] and not _mask(words) & self._gaps):
            return [unquoted(line[start:end].strip()) for start, end in self.spans]
        if len(words) == len(self.spans):  # A wide value has pushed the others aside.
            return [line[start:end] for start, end in words]
        cells = [""] * len(self.spans)
        for left, right in words:
            overlaps = [min(end, right) - max(start, left) for start, end in self.spans]
            column = overlaps.index(max(overlaps))
            cells[column] = f"{cells[column]} {line[left:right]}".lstrip()
        return cells

    def _cells(self, line: str) -> list[str]:
        cells = self._words(line)
        text = line.strip()
        # One run of words that lies across the columns is a title.
        is_title = "  " not in text and _occupied(line) & self._gaps and not text[:1].isdigit()
        return [text] if is_title else cells

    def rows(self, lines: Iterable[str]) -> Iterator[Row]:
        """Below the first row that fills the columns, a longer line may be data as well."""
        is_in_table, end = False, self.spans[-1][1]
        for row in super().rows(lines):
            is_longer = len(row.raw.rstrip()) > end
            if is_in_table and is_longer and not is_comment(row.raw):
                row = row._replace(cells=self._pushed_aside(row))
            elif not (is_in_table or is_longer or _occupied(row.raw) & self._gaps):
                is_in_table = len(row.cells) == len(self.spans) and all(row.cells)
            yield row

    def _pushed_aside(self, row: Row) -> list[str]:
        """The cells of a row that a wide first cell has pushed to the right."""
        text, count = row.raw.strip(), len(self.spans)
        if len(row.cells) == 1:  # It passed as a title.
            cells = text.rsplit(maxsplit=count - 1)
            placed = [i for i in self._numeric if i < len(cells) and not is_gap(cells[i])]
            fits = len(cells) == count and all(_form(cells[i]) in self._numeric[i] for i in placed)
            return cells if placed and fits and not is_prose(text.split()) else row.cells
        *others, last = [row.cells[i] for i in self._numeric] or [""]
        has_words = any(not (read_number(cell) or is_gap(cell)) for cell in others)
        is_pushed = has_words and " " in last and all(map(read_number, last.split()))
        # Any cell may then be its neighbour's. As no number, the row is counted and warned of.
        return [text] * count if is_pushed else row.cells


def find_columns(lines: Sequence[str]) -> tuple[Aligned, set[str]] | None:
    """The columns that the last rows of numbers stand in, and the lines that keep to them."""
    numeric, body = _with_numbers(lines)
    if not any("  " in line.rstrip() for line in lines[-len(body) - 50 :]) or not body:
        return None
    taken = data = _union(map(_occupied, body))
    spans = _spans(data)
    holds_numbers = [bool(_forms(span, body)) for span in spans]
    # A name may run across a date and its time, but never into a column of numbers.
    needed_gaps = [
        _mask([(spans[i][1], spans[i + 1][0])])
        for i in range(len(spans) - 1)
        if holds_numbers[i] or holds_numbers[i + 1]
    ]
    fitting = set()
    for line in reversed(lines):
        joint = taken | _occupied(line)
        if all(gap & ~joint for gap in needed_gaps):
            taken = joint
            fitting.add(line)
    data |= _union(_occupied(line) for line in numeric[1:] if line in fitting)
    return Aligned(_with_names_joined(_spans(taken), data), body), fitting


def find_flush_columns(lines: Sequence[str]) -> Aligned | None:
    """Columns whose every cell starts, or else ends, exactly where its one-word name does.

    That holds also where a column of free text has numbers and spaces in it.
    """
    rows = [line.rstrip() for line in lines if line.strip() and not is_comment(line)]
    numeric, body = _with_numbers(rows)
    header = max(
        rows[:_TITLE_LINES], key=lambda row: (row not in numeric) * len(row.split()), default=""
    )
    names = [word.span() for word in _ANY_WORD.finditer(header)]
    if len(names) < 2 or not body or "  " not in header + body[0]:
        return None
    starts, ends = zip(*names, strict=True)
    edge = max(map(len, (header, *numeric)))
    left = [
        (start, after - 1) for start, after in zip(starts, (*starts[1:], edge + 1), strict=True)
    ]
    right = [(before + 1, end) for before, end in zip((-1, *ends), ends, strict=False)]
    for spans, side in ((left, 0), (right, -1)):
        cells = (row.ljust(edge)[start:end] for row in body for start, end in spans)
        inside = not _union(map(_occupied, body)) & ~_mask(spans)
        if inside and all(cell[side] != " " or cell.isspace() for cell in cells):
            return Aligned(spans, body)
    return None


def _forms(span: Extent, body: Sequence[str]) -> set[str | None]:
    return {_form(line[slice(*span)].strip()) for line in body[-50:]} - {None}


def _form(cell: str) -> str | None:
    """How a number ends: ".9" for -12.5. None if it is no number."""
    return re.sub(r"\d", "9", cell.lstrip("+-0123456789")) if read_number(cell) else None


def _with_numbers(lines: Sequence[str]) -> tuple[list[str], list[str]]:
    """All that have a number, and the later half of them, among which no title will be."""
    numeric = [x for x in lines if not is_comment(x) and any(map(read_number, x.split()))]
    return numeric, numeric[len(numeric) // 2 :]


def _with_names_joined(spans: list[Extent], data: int) -> list[Extent]:
    """A word of a name that stands over no data joins the column one space away from it."""
    filled = [(start, end) for start, end in spans if _mask([(start, end)]) & data]
    flush_left = sum(data >> start & 1 for start, _ in filled)
    right_aligned = sum(data >> (end - 1) & 1 for _, end in filled) > flush_left
    joined: list[Extent] = []
    for start, end in spans:
        if joined and start - joined[-1][1] == 1:
            # In a right-aligned table such a word begins a name; otherwise it ends one.
            loose = joined[-1] if right_aligned else (start, end)
            if not _mask([loose]) & data:
                start = joined.pop()[0]
        joined.append((start, end))
    return joined


def _mask(spans: Iterable[Extent]) -> int:
    """One bit for each position."""
    return _union((1 << end) - (1 << start) for start, end in spans)


def _union(masks: Iterable[int]) -> int:
    return functools.reduce(operator.or_, masks, 0)


def _occupied(line: str) -> int:
    return _mask(word.span() for word in _ANY_WORD.finditer(_unmarked(line)))


def _spans(mask: int) -> list[Extent]:
    return [run.span() for run in re.finditer("1+", f"{mask:b}"[::-1])]


def _unmarked(line: str) -> str:
    """With a leading # blanked out, so that a commented header has as many cells as the data."""
    return line.replace("#", " ", 1) if is_comment(line) else line
