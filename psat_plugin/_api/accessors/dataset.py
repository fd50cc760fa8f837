"""``ds.psat``"""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import xarray as xr

from ..._plots.budget import plot_budget
from ..._plots.results import plot_comparison
from ..._quantities.record import QuantityRecord
from ..._search.choice import Search
from ..budget_report import is_budget, report
from .searching import SearchingAccessor, split_roles


class DatasetAccessor(SearchingAccessor[xr.DataArray]):
    """``ds.psat``. Each input is a variable's name or a value; those left out are looked for."""

    def __init__(self, dataset: xr.Dataset) -> None:
        self._dataset = dataset

    def _search(self, quantity: QuantityRecord, arguments: Mapping[str, Any]) -> Search:
        return Search(self._dataset, quantity, *split_roles(arguments))

    def plot(self, ax: Any = None, *, unconverted: bool = True) -> Any:
        """Draw a result of `compare`, `residuals` or `budget`, and return the matplotlib Axes.

        For `compare` with `unconverted`, dashed lines show what ignoring the scale would give.
        """
        if is_budget(self._dataset):
            return plot_budget(self._dataset, ax)
        return plot_comparison(self._dataset, ax, unconverted)

    def report(self) -> pd.DataFrame:
        """A result of `budget` as the table that a certificate prints.

        Returns
        -------
        pandas.DataFrame
            A row for each source, and a last one for the result. A row between them has any
            share of the variance that is no source's own, as from correlations. With several
            points, their labels are the outer levels of the index. Nothing is rounded, and
            ``attrs`` are the budget's.

        Examples
        --------
        >>> from psat_plugin import budget
        >>> result = budget("psat", u={"temperature": "1 mK"}, temperature="25 degC")
        >>> result.psat.report()["contribution (Pa)"].round(2).to_dict()
        {'temperature': 0.19, 'formulation': 0.18, 'result: psat': 0.26}
        """
        return report(self._dataset)
