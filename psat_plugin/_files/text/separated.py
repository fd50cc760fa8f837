"""Cutting lines of text into cells at a separator."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ..._core.errors import FileError
from .. import limits
from ..tables.cells import PADDING
from ..tables.layout import Layout, Row, is_comment
from ..tables.remarks import CREDIT_START, SUMMARY_START

#: Its groups are the line without its end, each cell asked for (still quoted), and the line's end.
Matcher = Callable[[str], re.Match[str] | None]

_NUMBER_AHEAD = r'(?=[ "]*+[-+]?+[0-9])'
_LINE_ENDS = "\r\n"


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
                    size = len(pending[0])
                    yield pending.pop()
                    continue
                more = next(source, None)
                if more is None or size > limits.LINE_LENGTH:
                    raise FileError(
                        f'The quote (") that opens on line {number} is never closed. Close it, or '
                        "remove it."
                    )
                taken.append(more)
                size += len(more)
                yield more

        pending: list[str] = []
        csv.field_size_limit(max(csv.field_size_limit(), 3 * limits.LINE_LENGTH))
        quoted = csv.reader(feed(), delimiter=self.separator or "\x1f", skipinitialspace=True)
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


def plain_row_matcher(
    layout: Layout, separator: str, lead: int, indices: Sequence[int]
) -> Matcher | None:
    """A short cut for ordinary rows, which are nearly all of a long file.

    One regular expression checks that a line is a full row of data, and picks out the cells at
    `indices`, which are in rising order. That is several times faster than splitting it. A number
    in the column `lead` tells data from a title, a gap or a repeated header.
    """
    in_header = (row[lead] for row in layout.header_rows if len(row) > lead)
    if separator not in ("\t", ";", "|", ",") or any(re.match(_NUMBER_AHEAD, c) for c in in_header):
        return None

    def pattern(cell: str, last_cell: str) -> re.Pattern[str]:
        cells = [cell] * (layout.width - 1) + [last_cell]
        cells[len(layout.names) :] = [""] * (layout.width - len(layout.names))
        for index in indices:
            cells[index] = f"({cells[index]})"
        cells[lead] = _NUMBER_AHEAD + cells[lead]
        for index in [index for index in layout.label_columns if index < layout.width]:
            labels = f"{SUMMARY_START}|{CREDIT_START}" if index == 0 else SUMMARY_START
            cells[index] = f'(?![ "]*+(?:{labels})){cells[index]}'
        no_comment = f'(?![{re.escape(PADDING)}"]*+[#＃])'
        return re.compile(f"{no_comment}({re.escape(separator).join(cells)})(\r?\n|\r)")

    last = f'[^{separator}"\r\n]*+'
    bare = pattern(f"[^{separator}]*+", last).fullmatch
    quoted = pattern(f'(?>"[^"]*+"|[^{separator}"]*+)', f'(?>"[^"]*+"|{last})').fullmatch
    return lambda line: quoted(line) if '"' in line else bare(line)
