"""The contributions to an uncertainty budget, as bars."""

import itertools
from typing import Any

import numpy as np
import xarray as xr

from .._core.errors import ArgumentError
from .results import SYMBOLS, as_typed, new_axes

#: matplotlib's usual colours tell no more apart.
_MOST_POINTS = 10


def plot_budget(budget: xr.Dataset, ax: Any) -> Any:
    """The total on top, and then the sources from the largest down. Each point has a colour."""
    total = budget["uncertainty"]
    if not 1 <= total.size <= _MOST_POINTS:
        raise ArgumentError(
            f"This budget has {total.size} points, and its bars can show 1 to {_MOST_POINTS}. "
            f"Choose some first, as with .isel({{{total.dims[0]!r}: 0}})."
        )
    budget = budget.compute()
    if "source" not in budget.dims:
        budget = budget.assign(contribution=budget["contribution"].expand_dims("source"))
    sizes = budget["contribution"].transpose("source", *total.dims).values.reshape(-1, total.size)
    order = np.argsort(-np.nan_to_num(sizes).max(axis=1), kind="stable")
    rows = np.vstack([budget["uncertainty"].values.ravel(), sizes[order]])
    names = ["combined", *map(as_typed, budget["source"].values[order])]

    ax = ax or new_axes((7, 1.3 + len(rows) * (0.15 + 0.13 * total.size)))
    places, height = np.arange(len(rows)), 0.8 / total.size
    for i, label in enumerate(_names_of_points(total)):
        bars = ax.barh(places - 0.4 + (i + 0.5) * height, rows[:, i], height, label=as_typed(label))
        ax.bar_label(bars, fmt="{:.2g}", padding=3, fontsize="small")
    ax.axhline(0.5, color="0.6", linewidth=0.8)
    ax.set_yticks(places, names)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.margins(x=0.12)
    ax.set_xlabel(f"Contribution to the standard uncertainty ({total.attrs['units']})")
    value = budget["value"]
    title = value.attrs.get("long_name", "value")
    if total.size == 1:
        title += f" of {value.item():.6g} {SYMBOLS.get(value.attrs['units'], value.attrs['units'])}"
    else:
        ax.legend(loc="lower right")
    ax.set_title(title[0].upper() + title[1:])
    return ax


def _names_of_points(total: xr.DataArray) -> list[str]:
    along = [[f"{dim} {x}" for x in total.get_index(dim)] for dim in total.dims]
    return [", ".join(words) for words in itertools.product(*along)]
