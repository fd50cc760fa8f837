"""Delimited text: streaming its rows, and adding cells to them."""

import functools
import io
import itertools
import operator
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from ..._core.arrays import Array
from ..._core.errors import FileError, PsatWarning, warn
from ..._core.remedies import Remedy
from .. import limits
from ..archives import Source
from ..kinds import FileKind, asks_for_tabs
from ..options import ReadOptions
from ..reporting import note
from ..tables.cells import PADDING, as_unicode, format_numbers
from ..tables.columns import Column, text_in, with_units
from ..tables.layout import SAMPLE_ROWS, Row, RowKind
from ..tables.legend import read_footer
from ..tables.row_table import Rows, RowTable
from ..tables.table import Headings, Results
from .dialect import Dialects, with_first_name
from .encodings import UTF_8, find_encoding
from .separated import Separated, plain_row_matcher
from .spaces import Aligned, Spaced

#: Of long rows, the layout is judged from as many as fit into this many characters.
_SAMPLE_SIZE = 1 << 18
_PREAMBLE_SIZE = 1 << 24
_FOOTER_SIZE = 1 << 12
_LINES_IN_A_RUN = 32
#: As NOAA's Integrated Surface Database writes a value and the flag of its quality.
_FLAGGED = re.compile(r"[-+\d]\d{4},[\dA-Z]")


class TextTable(RowTable):
    kind, ignores, progress_unit = FileKind.TEXT, ("sheet",), "B"

    def __init__(self, file: Source, wanted: Sequence[str], options: ReadOptions) -> None:
        self.file = file
        self.encoding = find_encoding(file.start(1 << 20), options.encoding)
        sample = self._sample(options.header_line or 0)
        self.splitter, layout, self._short_line, _ = Dialects(
            sample, wanted, options
        ).best_reading()
        self.separator, self.size = self.splitter.separator, file.checked_size()
        super().__init__(layout, options.decimal, is_in_doubt=self.separator == ";")
        table = sample[min(self.layout.header, default=self.layout.first_line) - 1 :]
        self._quotes_names = table[0].strip()[:1] == table[0].strip()[-1:] == '"'
        #: A file of one column has no separator yet.
        self._joiner = self.separator or (";" if "," in "".join(table) else ",")
        #: The lines of the first quotes that seem to be ditto marks, once they have been read.
        self._dittos: list[int] = []
        if self.separator == "," and options.decimal is None:
            _mark_flagged(self.columns)

    def _find_columns(self) -> list[Column]:
        """Where the header gives no unit, a legend below the table may."""
        if with_units(columns := super()._find_columns()):
            return columns
        end = self.file.end(_FOOTER_SIZE).decode(self.encoding.name, "replace")
        footer = read_footer(end.splitlines()[1:], self.layout.names)
        self.layout.legend = footer | self.layout.legend
        return super()._find_columns()

    def _rows(self, needed: Sequence[int], indices: Sequence[int]) -> Iterator[Any]:
        if needed and isinstance(self.splitter, Separated):
            plain = plain_row_matcher(self.layout, self.separator, needed[0], indices)
            rows = self.splitter.rows(self._lines(), plain, self.layout.first_line)
        else:
            rows = self.splitter.rows(self._lines())
        return with_first_name(rows, self._short_line) if self._short_line else rows

    def _is_row(self, row: Row) -> bool:
        return len(row.cells) > 1 and self.separator != " "

    def _check(self, row: Row) -> None:
        """A cell too many may have shifted the others."""
        named, too_long = len(self.layout.names), len(row.cells) > self.layout.header_width
        if too_long and any(cell.strip(PADDING) for cell in row.cells[named:]):
            raise FileError(
                f"Line {row.line} has {len(row.cells)} cells, but the table has {named} columns. "
                "If a cell contains the separator, as a decimal comma may, put it in quotes.",
                Remedy("If the file was misread, use {}.", separator=None),
                Remedy("If its names are on another line, use {}.", header_line=None),
            )
        if '"' in row.raw:
            self._dittos = self._dittos or self._ditto_lines(row)

    def _ditto_lines(self, row: Row) -> list[int]:
        """The lines of `row`, if its quotes have joined what seem to be separate rows or cells."""
        if not self.separator or isinstance(self.splitter, Spaced):
            return []
        lines = io.StringIO(row.raw, newline="").readlines()
        if len(lines) == 1:  # Two marks side by side enclose a separator, and the row falls short.
            is_short = len(row.cells) < self.layout.header_width
            return [row.line] if is_short and self.separator in row.cells else []
        like_data = sum(self.layout.is_like_data(line.split(self.separator)) for line in lines)
        return [row.line, row.line + len(lines) - 1] if like_data > 1 else []

    def _lines(self) -> Iterator[str]:
        return itertools.chain.from_iterable(self._runs_of_lines())

    def _runs_of_lines(self) -> Iterator[list[str]]:
        """Several at a time, which spares each line a round through Python."""
        with self.file.open() as stream:
            stream.read(len(self.encoding.byte_order_mark))
            text = io.TextIOWrapper(stream, self.encoding.name, self.encoding.errors, newline="")
            lines = iter(functools.partial(text.readline, limits.LINE_LENGTH + 1), "")
            count, is_padded = 0, False
            try:
                while run := list(itertools.islice(lines, _LINES_IN_A_RUN)):
                    if not count:  # Some programs pad their cells with zeros, in every row.
                        is_padded = 2 * sum("\0" in line for line in run) > len(run) + 1
                    if not is_padded and "\0" in "".join(run):
                        run = self._checked_for_zeros(run, count, lines)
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

    def _checked_for_zeros(self, run: list[str], count: int, rest: Iterator[str]) -> list[str]:
        """A crash leaves zeros in place of rows. Only at the file's very end are they harmless."""
        index = next(i for i, line in enumerate(run) if "\0" in line)
        after = itertools.chain([run[index].partition("\0")[2]], run[index + 1 :])
        ends = list(itertools.islice(rest, _LINES_IN_A_RUN))
        if any(text.strip(PADDING) for text in (*after, *ends)):
            raise FileError(
                f"{self.file} is damaged: line {count + index + 1} has zero bytes in place of "
                "text, so rows may be lost or run together. Restore the file, or delete that line."
            )
        return run + ends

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

    def say_what_was_assumed(self, used: Sequence[Column]) -> None:
        if self.encoding.guessed:
            text = f"The file is not UTF-8, and was read as {self.encoding.name}."
            note(text, Remedy("See {}.", encoding=None))
        if self._short_line:
            note("The first cell of each row was taken as its name, as R writes them.")
        if where := " and ".join(f"line {line}" for line in self._dittos):
            warn(
                PsatWarning(
                    f'The quotes (") on {where} were read as enclosing one cell, but seem to be '
                    "ditto marks. If they are, results are missing or misplaced: replace each "
                    "mark with what it stands for."
                )
            )
        super().say_what_was_assumed(used)

    def say_what_was_written(self, headings: Headings, path: Path | None) -> None:
        super().say_what_was_written(headings, path)
        if asks_for_tabs(path) and self.separator != "\t":
            note(f"Text keeps its separator, so {path} is not separated by tabs.")

    def needs_whole_rows(self, output: FileKind) -> bool:
        return output is not self.kind

    def write(
        self, results: Results, headings: Headings, sink: IO[bytes], path: Path | None
    ) -> None:
        header, encoding = self._header(headings), self.encoding if path else UTF_8
        sink.write(encoding.byte_order_mark)
        for batch, columns in results:
            text = self._extended(batch.rows, columns, header, self.decimal or ".")
            sink.write((text if path else as_unicode(text)).encode(encoding.name, encoding.errors))

    def _extended(
        self, rows: Rows, columns: list[Array], header: dict[RowKind, list[str]], decimal: str
    ) -> str:
        """The batch's text as it stood, with `columns` added after the table's last."""
        added = [format_numbers(column, decimal) for column in columns]
        safe = (
            added
            if decimal != self._joiner
            else [[f'"{x}"' if "," in x else x for x in c] for c in added]
        )
        bodies = map(self._joiner.join, zip(rows.bodies, *safe, strict=True))
        texts = [*map(operator.add, bodies, rows.ends), ""]
        before = defaultdict(list)
        for place, row, kind in rows.whole:
            if kind is RowKind.DATA:
                texts[place] = self._extended_row(row, kind, [column[place] for column in added])
            else:
                before[place].append(self._extended_row(row, kind, header[kind]))
        for place, others in before.items():
            texts[place] = "".join([*others, texts[place]])
        return "".join(texts)

    def _extended_row(self, row: Row, kind: RowKind, cells: list[str]) -> str:
        if kind is RowKind.OTHER:
            return row.raw
        body = row.raw.rstrip("\r\n")
        end = row.raw[len(body) :]
        if isinstance(self.splitter, Spaced):
            # Spaces cannot show an empty cell, nor hold one with spaces in it.
            gap = "NaN" if kind is RowKind.DATA else "-"
            words = [
                cell.replace(", ", ",").replace(" (", "(").replace(" ", ".") or gap
                for cell in cells
            ]
            if isinstance(self.splitter, Aligned):
                body = body.ljust(self.splitter.spans[-1][1])
                words = [f"{word:>41}" for word in words]
            else:
                body += f" {gap}" * (self.layout.width - len(row.cells))
            return f"{body} {' '.join(words)}{end}"

        separator = self._joiner
        lacking = self.layout.width - len(row.cells)
        if lacking < 0:  # Empty cells beyond the last column stay beyond ours.
            body, *beyond = body.rsplit(separator, -lacking)
            end = separator + separator.join(beyond) + end
        quote = self._quotes_names and kind is not RowKind.DATA
        added = [f'"{cell}"' if quote or separator in cell else cell for cell in cells]
        return f"{body}{separator * (max(lacking, 0) + 1)}{separator.join(added)}{end}"


def _mark_flagged(columns: Sequence[Column]) -> None:
    """Without a sign in any of them, such cells may well be pressures with a decimal comma."""
    samples = ((column, set(text_in([column])) - {""}) for column in columns)
    flagged = [column for column, cells in samples if cells and all(map(_FLAGGED.fullmatch, cells))]
    for column in flagged if any(cell[:1] in ("+", "-") for cell in text_in(flagged)) else ():
        column.fault = FileError(
            f"Column {column.key!r} has cells such as {max(text_in([column]))!r}: a value and, "
            "after the comma, a flag of its quality, as in NOAA's ISD. Split off the flags first. "
            "ISD's values are in tenths.",
            Remedy("If the comma is a decimal mark, use {}.", decimal="comma"),
        )
