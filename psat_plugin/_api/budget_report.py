"""A result of `budget` as the table that a certificate prints."""

import math
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.errors import VariableError

_VARIABLES = ("value", "uncertainty", "standard_uncertainty", "sensitivity", "contribution")
#: A share of the variance in %, below which the rest is rounding.
_ROUNDING = 1e-6


def is_budget(dataset: xr.Dataset) -> bool:
    return {*_VARIABLES, "source", "source_units"} <= dataset.variables.keys()


def report(budget: xr.Dataset) -> pd.DataFrame:
    """One row for each source and one for the result, and that for each point."""
    if not is_budget(budget):
        raise VariableError("ds.psat.report() tabulates the result of budget(). Call that first.")
    budget = budget.compute()
    if "source" not in budget.dims:
        budget = budget.expand_dims("source")
    total = budget["uncertainty"]
    unit, variance = total.attrs["units"], total.where(total > 0) ** 2
    contribution, share = f"contribution ({unit})", "share of variance (%)"
    shares = 100 * budget["contribution"] ** 2 / variance
    is_drawn = "lower" in budget

    of_sources = {
        "estimate": budget.get("estimate", math.nan),
        "unit": budget["source_units"],
        "distribution": budget.get("distribution", "normal"),
        "standard uncertainty": budget["standard_uncertainty"],
        "sensitivity": budget["sensitivity"],
        contribution: budget["contribution"],
        share: shares,
        "degrees of freedom": budget.get("source_dof", math.inf),
    }
    of_result = {
        "estimate": budget["value"],
        "unit": budget["value"].attrs["units"],
        "distribution": "Monte Carlo" if is_drawn else "",
        "standard uncertainty": total,
        contribution: total,
        share: 100 * variance / variance,
    }
    for column, name in _of_coverage(budget, unit).items():
        of_result[column] = budget[name]

    parts = [_rows(budget["source"].values, of_sources, total)]
    rest = (100 - shares.sum("source")).where(variance.notnull())
    if (abs(rest) > _ROUNDING).any():
        label = "correlations" if "correlation" in budget.attrs and not is_drawn else "rest"
        parts.append(_rows([label], {"unit": "", "distribution": "", share: rest}, total))
    parts.append(_rows([f"result: {budget.attrs.get('quantity', 'value')}"], of_result, total))
    # Each point's rows come together.
    table = pd.concat(parts)
    points = np.concatenate([np.arange(len(p)) * total.size // max(len(p), 1) for p in parts])
    table = table.iloc[np.argsort(points, kind="stable")]
    table.attrs = dict(budget.attrs)
    return table


def _of_coverage(budget: xr.Dataset, unit: str) -> dict[str, str]:
    """The further columns of the result's row, each with its variable."""
    chance = f"{100 * budget.attrs['coverage']:g} % " if "coverage" in budget.attrs else ""
    columns = {
        "degrees of freedom": "degrees_of_freedom",
        "coverage factor": "coverage_factor",
        f"{chance}expanded uncertainty ({unit})": "expanded_uncertainty",
        f"{chance}interval from": "lower",
        f"{chance}interval to": "upper",
    }
    return {column: name for column, name in columns.items() if name in budget}


def _rows(names: Any, columns: dict[str, Any], like: xr.DataArray) -> pd.DataFrame:
    """A row of each of `names` at each point of `like`."""
    rows = xr.Dataset(
        {column: x.variable if isinstance(x, xr.DataArray) else x for column, x in columns.items()},
        {"source": np.array(names, object)},
    )
    rows = rows.assign(_points=like.reset_coords(drop=True))
    return rows.to_dataframe([*like.dims, "source"])[list(columns)]
