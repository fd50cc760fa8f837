"""Figures 1 and 2 of Bower, Paabo and Bates (1961)."""

from typing import Any

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .results import new_axes


def plot_extrapolation(cells: xr.Dataset, intercept: float, sd: float, ax: Any) -> Any:
    """The cells, and their line from the intercept on. Several temperatures can share the axes."""
    ax, x = ax or new_axes(), cells["chloride"].values
    label = f"{cells['temperature'].item():.1f} °C"
    (points,) = ax.plot(x, cells["acidity_function"].values, "o", fillstyle="none", label=label)
    colour, last = points.get_color(), np.argmax(x)
    ax.plot([0, x[last]], [intercept, cells["fitted"].values[last]], color=colour)
    ax.errorbar(0, intercept, sd, color=colour, capsize=3)
    ax.set(xlabel="Molality of added chloride (mol/kg)", ylabel="Acidity function")
    ax.ticklabel_format(useOffset=False)
    ax.locator_params("x", nbins=5)
    ax.legend()
    return ax


def plot_smoothing(points: xr.Dataset, celsius: Array, curve: Array, ax: Any) -> Any:
    ax = ax or new_axes()
    x, y = points["temperature"].values, points["ph"].values
    (drawn,) = ax.plot(x, y, "o", fillstyle="none", label="measured")
    ax.plot(celsius, curve, color=drawn.get_color(), label="a/T + b + c T")
    ax.set(xlabel="Temperature on IPTS-48 (°C)", ylabel="pH")
    ax.ticklabel_format(useOffset=False)
    ax.legend()
    return ax
