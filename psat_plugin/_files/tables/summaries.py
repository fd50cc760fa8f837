"""The totals, means and footers among a table's rows, which get no result."""

from ..reporting import note
from .layout import Layout, Row


class Summaries:
    """Follows one reading of the rows. A row's place is its number among the batch's data."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        #: By their places, the line and the label of those in the current batch.
        self._in_batch: dict[int, tuple[int, str]] = {}
        #: The labels that stood in two rows running, and so are names, as of a station called Max.
        self._names: set[str] = set()
        self._count = 0
        self._first: tuple[int, str] | None = None

    def see_data(self, row: Row, place: int) -> bool:
        """Whether it seems to be one, which the next row may yet disprove."""
        label = self._layout.summary_label(row)
        if not label or label in self._names:
            return False
        is_repeated = self._in_batch.get(place - 1) == (row.line - 1, label)
        if is_repeated and self._layout.is_among_words(row, label):
            self._names.add(label)
            del self._in_batch[place - 1]
            return False
        self._in_batch[place] = row.line, label
        return True

    def see_other(self, row: Row) -> None:
        if label := self._layout.footer_label(row):
            self._add(row.line, label)

    def end_batch(self) -> list[int]:
        """Their places in it."""
        found, self._in_batch = self._in_batch, {}
        for line, label in found.values():
            self._add(line, label)
        return list(found)

    def _add(self, line: int, label: str) -> None:
        self._count += 1
        self._first = min(self._first or (line, label), (line, label))

    def tell(self) -> None:
        if self._first:
            count, (line, label) = self._count, self._first
            note(
                f"{count} {'row is' if count == 1 else 'rows are'} a total, a mean, a footer or a "
                f"comment, and got no result. The first is {label[:40]!r} on line {line}."
            )
