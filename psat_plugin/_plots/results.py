"""The plots of a comparison, of residuals and of a fit."""

import itertools
from typing import Any

import numpy as np
import xarray as xr

from .._core.errors import VariableError, import_extra
from .._core.formulation import Formulation

#: Beyond this a line gains nothing, and a whole grid of temperatures would take minutes.
_MOST_POINTS = 2000
SYMBOLS = {"degC": "°C", "degF": "°F"}


def new_axes(inches: tuple[float, float] | None = None) -> Any:
    pyplot = import_extra("matplotlib.pyplot", "plot", "Plotting")
    return pyplot.subplots(figsize=inches, layout="constrained")[1]


def as_typed(name: object) -> str:
    """A user's name for a legend, where matplotlib reads "$" as maths and hides "_name"."""
    text = str(name).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def plot_comparison(result: xr.Dataset, ax: Any, unconverted: bool) -> Any:
    """Draw a result of `compare`, or one of `residuals`."""
    if {"deviation", "sensitivity", "temperature"} <= set(result.variables):
        return plot_residuals(result, ax)
    if not {"deviation", "deviation_unconverted", "temperature"} <= set(result.variables):
        raise VariableError(
            "ds.psat.plot() draws the result of compare(), residuals() or budget(). Call one first."
        )
    ax = ax or new_axes()
    if "formulation" not in result.dims:
        result = result.expand_dims("formulation")
    temperature = result["temperature"]
    x, first = np.unique(temperature.values, return_index=True)
    shown = np.unique(np.linspace(0, x.size - 1, min(x.size, _MOST_POINTS)).astype(int))

    ax.axhline(0, color="0.6", linewidth=0.8)
    for i in range(result.sizes["formulation"]):  # Two records may have one name.
        one = result.isel(formulation=i)
        name = _legend_of(one)
        converted, ignored = (
            one[key].transpose(*temperature.dims).values.ravel()[first]
            for key in ("deviation", "deviation_unconverted")
        )
        marker = "o" if x.size < 10 else None
        (line,) = ax.plot(x[shown], converted[shown], label=name, marker=marker)
        if unconverted and (np.abs(converted - ignored) > 1e-3).any():
            label = f"{name}, scale ignored"
            ax.plot(x[shown], ignored[shown], "--", c=line.get_color(), label=label, marker=marker)
    _label_temperature(ax, temperature)
    ax.set_ylabel(f"Deviation from {result.attrs.get('reference', 'the reference')} (ppm)")
    ax.legend()
    return ax


def named_and_used(row: xr.Dataset) -> tuple[str, str]:
    """The formulation of one row of a comparison, and the one that was evaluated for it."""
    name = row["formulation"].item()
    return name, row["formulation_used"].item() if "formulation_used" in row.coords else name


def _legend_of(row: xr.Dataset) -> str:
    name, used = named_and_used(row)
    return as_typed(name if used == name else f"{name} (over ice: {used})")


def plot_residuals(result: xr.Dataset, ax: Any) -> Any:
    """The points with error bars, and the guide curves for ±1 mK of Wexler (1976)."""
    ax = ax or new_axes()
    result = result.drop_vars(["bias", "rms", "count"], errors="ignore")
    result = result.expand_dims([dim for dim in ("formulation", "point") if dim not in result.dims])
    x = result["temperature"].values.ravel()
    ax.axhline(0, color="0.6", linewidth=0.8)
    for name, marker in zip(result["formulation"].values, itertools.cycle("osD^v")):
        one = result.sel(formulation=name)
        bars = one["u_deviation"].values if "u_deviation" in one else None
        # Hollow markers let two formulations that agree both be seen.
        style = {"fillstyle": "none", "capsize": 2, "elinewidth": 0.8, "label": as_typed(name)}
        ax.errorbar(x, one["deviation"].values, bars, fmt=marker, **style)

    guide = result["sensitivity"].mean("formulation").values
    known = np.isfinite(x) & np.isfinite(guide)
    at, first = np.unique(x[known], return_index=True)
    guide = guide[known][first]
    if at.size == 1:
        at, guide = at + np.array([-0.5, 0.5]), guide.repeat(2)
    for sign, label in ((1, "±1 mK"), (-1, None)):
        ax.plot(at, sign * guide, "--", color="0.4", linewidth=0.8, label=label)
    _label_temperature(ax, result["temperature"])
    ax.set_ylabel("Measured over calculated, less 1 (ppm)")
    ax.legend()
    return ax


def plot_fit(residuals: xr.Dataset, record: Formulation, ax: Any) -> Any:
    """The residuals, on a band of the fitted curve's standard uncertainty."""
    ax = ax or new_axes()
    ends = residuals["temperature"].min().item(), residuals["temperature"].max().item()
    kelvin = np.linspace(*record.valid, 200)
    if record.uncertainty:
        ppm = 1e6 * record.uncertainty(kelvin) / record.pressure(kelvin)
        label = "standard uncertainty of the curve"
        ax.fill_between(np.linspace(*ends, kelvin.size), -ppm, ppm, color="0.88", label=label)
    return plot_residuals(residuals, ax)


def _label_temperature(ax: Any, temperature: xr.DataArray) -> None:
    unit, scale = temperature.attrs["units"], temperature.attrs["reference_scale"]
    ax.set_xlabel(f"Temperature on {scale} ({SYMBOLS.get(unit, unit)})")
