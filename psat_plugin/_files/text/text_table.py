"""Delimited text: streaming its rows, and adding cells to them."""

import functools
import io
import itertools
import operator
from collections.abc import Iterator, Sequence
from typing import Any

from ..._core.arrays import Array
from ..._core.errors import FileError
from ..._core.remedies import Remedy
from .. import limits
from ..archives import Source
from ..tables.cells import format_numbers
from ..tables.layout import SAMPLE_ROWS, Batch, Role, Row
from ..tables.table import TableOptions
from .dialect import Sample
from .encodings import find_encoding
from .plain_rows import plain_row_matcher
from .separated import Separated
from .spaces import Aligned, Spaced

#: Of long rows, the layout is judged from as many as fit into this many characters.
_SAMPLE_SIZE = 1 << 18
_PREAMBLE_SIZE = 1 << 24
_FOOTER_SIZE = 1 << 12
_LINES_IN_A_RUN = 32


class TextTable:
    def __init__(self, file: Source, wanted: Sequence[str], options: TableOptions) -> None:
        self.file, self.position = file, 0
        self.encoding = find_encoding(file.start(1 << 20), options.encoding)
        sample = self._sample(options.header_line or 0)
        self.splitter, self.layout = Sample(sample, wanted, options).best_reading()
        self.separator = self.splitter.separator
        table = sample[min(self.layout.header, default=self.layout.first_line) - 1 :]
        self._quotes_names = table[0].strip()[:1] == table[0].strip()[-1:] == '"'
        #: A file of one column has no separator yet.
        self._joiner = self.separator or (";" if "," in "".join(table) else ",")
        self._aligned_width = 0
        if isinstance(self.splitter, Aligned):
            self._aligned_width = self.splitter.spans[-1][1]

    def rows(self, needed: Sequence[int] = ()) -> Iterator[Any]:
        """Given the columns `needed`, ordinary rows take the short cut of `Separated.rows`."""
        if needed and isinstance(self.splitter, Separated):
            plain = plain_row_matcher(self.layout, self.separator, needed)
            return self.splitter.rows(self._lines(), plain, self.layout.first_line)
        return self.splitter.rows(self._lines())

    def ditto_lines(self, row: Row) -> list[int]:
        """The lines of `row`, if its quotes have joined what seem to be separate rows or cells."""
        if not self.separator or isinstance(self.splitter, Spaced):
            return []
        lines = io.StringIO(row.raw, newline="").readlines()
        if len(lines) == 1:  # Two marks side by side enclose a separator, and the row falls short.
            is_short = len(row.cells) < self.layout.header_width
            return [row.line] if is_short and self.separator in row.cells else []
        like_data = sum(self.layout.is_like_data(line.split(self.separator)) for line in lines)
        return [row.line, row.line + len(lines) - 1] if like_data > 1 else []

    def last_lines(self) -> list[str]:
        return self.file.end(_FOOTER_SIZE).decode(self.encoding.name, "replace").splitlines()[1:]

    def _lines(self) -> Iterator[str]:
        return itertools.chain.from_iterable(self._runs_of_lines())

    def _runs_of_lines(self) -> Iterator[list[str]]:
        """Several at a time, which spares each line a round through Python."""
        with self.file.open() as stream:
            stream.read(len(self.encoding.byte_order_mark))
            text = io.TextIOWrapper(stream, self.encoding.name, self.encoding.errors, newline="")
            lines = iter(functools.partial(text.readline, limits.LINE_LENGTH + 1), "")
            count = 0
            try:
                while run := list(itertools.islice(lines, _LINES_IN_A_RUN)):
                    if len(longest := max(run, key=len)) > limits.LINE_LENGTH:
                        raise FileError(
                            f"Line {count + run.index(longest) + 1} is longer than the limit of "
                            f"{limits.LINE_LENGTH} characters. Check that the file is a table, "
                            "with one row on each line."
                        )
                    count += len(run)
                    if not count % 4096:
                        self.position = stream.tell()
                    yield run
            except UnicodeError as error:
                raise FileError(
                    f"{self.file} is cut off, or is not in {self.encoding.name} ({error}).",
                    Remedy("Save it again, or name its encoding with {}.", encoding=None),
                ) from None

    def _sample(self, at_least: int) -> list[str]:
        """The first lines. Comments are not counted, since some files begin with thousands."""
        lines: list[str] = []
        size = count = total = 0
        for line in self._lines():
            lines.append(line)
            total += len(line)
            if len(lines) > at_least and line[:1] not in "#\r\n":
                size, count = size + len(line), count + 1
            if count >= SAMPLE_ROWS or (size > _SAMPLE_SIZE and count > 20):
                break
            if len(lines) > 100_000 or total > _PREAMBLE_SIZE:
                break
        return lines

    def extended(
        self, batch: Batch, columns: list[Array], header: dict[Role, list[str]], decimal: str
    ) -> str:
        """The batch's text as it stood, with `columns` added after the table's last."""
        added = [format_numbers(column, decimal) for column in columns]
        safe = (
            added
            if decimal != self._joiner
            else [[f'"{x}"' if "," in x else x for x in c] for c in added]
        )
        bodies = map(self._joiner.join, zip(batch.bodies, *safe, strict=True))
        texts = [*map(operator.add, bodies, batch.ends), ""]
        for place, row, role in reversed(batch.whole):
            if role is Role.DATA:
                texts[place] = self._extended_row(row, role, [column[place] for column in added])
            else:
                texts[place] = self._extended_row(row, role, header[role]) + texts[place]
        return "".join(texts)

    def _extended_row(self, row: Row, role: Role, cells: list[str]) -> str:
        if role is Role.OTHER:
            return row.raw
        body = row.raw.rstrip("\r\n")
        end = row.raw[len(body) :]
        if isinstance(self.splitter, Spaced):
            # Spaces cannot show an empty cell, nor hold one with spaces in it.
            gap = "NaN" if role is Role.DATA else "-"
            words = [
                cell.replace(", ", ",").replace(" (", "(").replace(" ", ".") or gap
                for cell in cells
            ]
            if self._aligned_width:
                body = body.ljust(self._aligned_width)
                words = [f"{word:>41}" for word in words]
            else:
                body += f" {gap}" * (self.layout.width - len(row.cells))
            return f"{body} {' '.join(words)}{end}"

        separator = self._joiner
        lacking = self.layout.width - len(row.cells)
        if lacking < 0:  # Empty cells beyond the last column stay beyond ours.
            body, *beyond = body.rsplit(separator, -lacking)
            end = separator + separator.join(beyond) + end
        quote = self._quotes_names and role is not Role.DATA
        added = [f'"{cell}"' if quote or separator in cell else cell for cell in cells]
        return f"{body}{separator * (max(lacking, 0) + 1)}{separator.join(added)}{end}"
