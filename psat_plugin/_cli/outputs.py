"""The files that a command writes beside what it prints: a table of its result, and a plot."""

from collections.abc import Callable, Hashable, Sequence
from pathlib import Path
from typing import Any

import xarray as xr

from .._core.errors import FileError, import_extra, listed
from .._files.output import check_target, replacing


class Outputs:
    """Made before any work is done, it refuses what would harm the `sources` or each other."""

    def __init__(self, given: dict[str, Any], *sources: Path) -> None:
        """It takes ``--output``, ``--plot`` and ``--force`` out of the options `given`."""
        self.table, self._plot = given.pop("output", None), given.pop("plot", None)
        self._force = given.pop("force")
        if self._plot:
            check_target(self._plot, self._force, *sources)
            # Unlike pyplot's, this figure needs no screen.
            figures = import_extra("matplotlib.figure", "plot", "--plot")
            self._figure = figures.Figure(layout="constrained")
            if self._plot.suffix.lower()[1:] not in self._figure.canvas.get_supported_filetypes():
                endings = listed([".png", ".svg", ".pdf"], "or")
                raise FileError(f"End the plot's name {self._plot} in {endings}.")
        if self.table:
            check_target(self.table, self._force, *sources, self._plot)

    def save(self, result: xr.Dataset, shared: Sequence[Hashable], *of_each: str) -> None:
        """In a table, the variables `shared` come first, and then those `of_each` formulation."""
        from .._batch.new_files import save_result  # It loads every format.

        save_result(result, shared, of_each, self.table, self._force)

    def draw(self, plot: Callable[[Any], Any], inches: tuple[float, float] | None = None) -> None:
        """If a plot was asked for, `plot` is given its axes."""
        if self._plot:
            if inches:
                self._figure.set_size_inches(inches)
            plot(self._figure.subplots())
            with replacing(self._plot, self._force) as draft:
                self._figure.savefig(draft, dpi=150)
