"""Cutting lines of text into cells: at a separator, or at aligned spaces."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .._core.errors import FileError
from . import limits
from .layout import Row, is_comment
from .plain_rows import Matcher

_LINE_ENDS = "\r\n"
#: A word or a quoted text, with any unit in brackets that follows it.
WORDS = re.compile(r'(?:"[^"]*"|\S+?(?:[(\[][^)\]]*[)\]]\S*)?)(?: [(\[][^)\]]*[)\]])?(?=\s|$)')
#: Words with single spaces between them.
PHRASES = re.compile(r"\S+(?: \S+)*")


class Separated:
    """Cells between `separator`, quoted as in CSV. Without one, each line is one cell."""

    def __init__(self, separator: str) -> None:
        self.separator = separator

    def rows(
        self, lines: Iterable[str], plain: Matcher | None = None, start: int = 1
    ) -> Iterator[Any]:
        """Rows. From line `start`, one that `plain` matches is a tuple of its line and groups."""
        source, separator = iter(lines), self.separator or "\n"
        taken: list[str] = []
        number = 1

        def feed() -> Iterator[str]:
            """The line in hand, then as many more as an open quote calls for."""
            while True:
                if pending:
                    yield pending.pop()
                    continue
                more = next(source, None)
                if more is None or sum(map(len, taken)) > limits.LINE_LENGTH:
                    raise FileError(
                        f'The quote (") that opens on line {number} is never closed. Close it, or '
                        "remove it."
                    )
                taken.append(more)
                yield more

        pending: list[str] = []
        csv.field_size_limit(max(csv.field_size_limit(), 3 * limits.LINE_LENGTH))
        quoted = csv.reader(
            feed(), delimiter=self.separator or "\x1f", skipinitialspace=separator != " "
        )
        for line in source:
            if plain and number >= start and (match := plain(line)):
                yield number, *match.groups()
                number += 1
            elif '"' not in line or (is_comment(line) and line.count('"') % 2):
                yield Row(number, line.rstrip(_LINE_ENDS).split(separator), line)
                number += 1
            else:
                pending.append(line)
                taken[:] = [line]
                yield Row(number, next(quoted), "".join(taken))
                number += len(taken)


class Spaced:
    """Cells between runs of spaces. Where a row has gaps, they go by their position."""

    separator = " "

    def __init__(self, pattern: re.Pattern[str], spans: Sequence[tuple[int, int]] = ()) -> None:
        self.pattern, self.spans = pattern, spans

    def rows(self, lines: Iterable[str]) -> Iterator[Row]:
        for number, line in enumerate(lines, 1):
            cells = [_unquoted(cell) for cell in self.pattern.findall(_without_mark(line))]
            if is_comment(line):
                cells = ["#" + "".join(cells[:1]), *cells[1:]]
            elif cells and len(cells) < len(self.spans):
                cells = self._by_position(line)
            yield Row(number, cells, line)

    def _by_position(self, line: str) -> list[str]:
        cells = [""] * len(self.spans)
        for found in self.pattern.finditer(line):
            overlaps = [
                min(end, found.end()) - max(start, found.start()) for start, end in self.spans
            ]
            column = overlaps.index(max(overlaps))
            cells[column] = f"{cells[column]} {_unquoted(found[0])}".lstrip()
        return cells

    def aligned_to(self, lines: Iterable[str]) -> "Spaced":
        """The same, knowing where the columns lie, if the cells of `lines` stand in columns."""
        found = [[m.span() for m in self.pattern.finditer(_without_mark(line))] for line in lines]
        spans: list[tuple[int, int]] = []
        for start, end in sorted({span for row in found for span in row}):
            if spans and start <= spans[-1][1]:
                start, end = spans[-1][0], max(end, spans.pop()[1])
            spans.append((start, end))
        return Spaced(self.pattern, spans if len(spans) == max(map(len, found), default=0) else ())


def _without_mark(line: str) -> str:
    """With a leading # blanked out, so that a commented header has as many cells as the data."""
    return line.replace("#", " ", 1) if is_comment(line) else line


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
