"""``ds.psat``"""

from collections.abc import Mapping
from typing import Any

import xarray as xr

from ..._plots.results import plot_comparison
from ..._quantities.record import QuantityRecord
from ..._search.choice import Search
from .searching import SearchingAccessor, split_roles


class DatasetAccessor(SearchingAccessor[xr.DataArray]):
    """``ds.psat``. Each input is a variable's name or a value; those left out are looked for."""

    def __init__(self, dataset: xr.Dataset) -> None:
        self._dataset = dataset

    def _search(self, quantity: QuantityRecord, arguments: Mapping[str, Any]) -> Search:
        return Search(self._dataset, quantity, *split_roles(arguments))

    def _data(self, search: Search, inputs: object) -> xr.Dataset:
        return search.dataset

    def plot(self, ax: Any = None, *, unconverted: bool = True) -> Any:
        """Draw a result of `compare` or `residuals`, and return the matplotlib Axes.

        For `compare` with `unconverted`, dashed lines show what ignoring the scale would give.
        """
        return plot_comparison(self._dataset, ax, unconverted)
