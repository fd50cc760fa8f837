"""A bounded sample of a table's rows, gathered as its batches pass."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .columns import Cells, Column
from .table import Batch

_GOLDEN_RATIO = (5**0.5 - 1) / 2


class EvenRows:
    """At most `size` rows of these `columns`, spread evenly over however many there will be.

    A row's rank is the fraction of its number times the golden ratio, and the lowest ranks are
    kept. They lie at nearly even steps, but unlike every nth row they do not fall in with a
    pattern, such as stations that take turns. Where the batches end makes no difference.
    """

    def __init__(self, columns: Sequence[Column], size: int) -> None:
        self.indices, self._columns, self._size = [c.index for c in columns], columns, size
        #: The rank, the line and the cells of each row that is kept, by rising rank.
        self._rows: list[tuple[float, int, list[Any]]] = []
        self._seen = 0

    def see(self, batch: Batch) -> None:
        ranks = np.arange(self._seen, self._seen + len(batch.lines)) * _GOLDEN_RATIO
        ranks -= np.floor(ranks)
        self._seen += ranks.size
        highest = self._rows[-1][0] if len(self._rows) == self._size else 1
        places = np.flatnonzero(ranks < highest)
        for place in places[np.argsort(ranks[places])[: self._size]].tolist():
            cells = [batch.cells[index][place] for index in self.indices]
            self._rows.append((float(ranks[place]), batch.lines[place], cells))
        self._rows = sorted(self._rows)[: self._size]

    def as_batch(self) -> Batch:
        rows = sorted(self._rows, key=lambda row: row[1])
        cells: dict[int, Cells] = {}
        for place, column in enumerate(self._columns):
            own = [row[2][place] for row in rows]
            cells[column.index] = np.array(own) if isinstance(column.sample, np.ndarray) else own
        return Batch([row[1] for row in rows], cells, None)
