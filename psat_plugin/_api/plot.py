"""The plot of a comparison."""

from typing import Any

import numpy as np
import xarray as xr

from .._core.errors import VariableError, import_extra

#: Beyond this a line gains nothing, and a whole grid of temperatures would take minutes.
_MOST_POINTS = 2000
_SYMBOLS = {"degC": "°C", "degF": "°F"}


def new_axes() -> Any:
    pyplot = import_extra("matplotlib.pyplot", "plot", "Plotting")
    return pyplot.subplots(layout="constrained")[1]


def plot_comparison(result: xr.Dataset, ax: Any, unconverted: bool) -> Any:
    if not {"deviation", "deviation_unconverted", "temperature"} <= set(result.variables):
        raise VariableError("ds.psat.plot() draws the result of compare(). Call that first.")
    ax = ax or new_axes()
    if "formulation" not in result.dims:
        result = result.expand_dims("formulation")
    temperature = result["temperature"]
    x, first = np.unique(temperature.values, return_index=True)
    shown = np.unique(np.linspace(0, x.size - 1, min(x.size, _MOST_POINTS)).astype(int))

    ax.axhline(0, color="0.6", linewidth=0.8)
    for name in result["formulation"].values:
        converted, ignored = (
            result[key].sel(formulation=name).transpose(*temperature.dims).values.ravel()[first]
            for key in ("deviation", "deviation_unconverted")
        )
        marker = "o" if x.size < 10 else None
        (line,) = ax.plot(x[shown], converted[shown], label=name, marker=marker)
        if unconverted and (np.abs(converted - ignored) > 1e-3).any():
            label = f"{name}, scale ignored"
            ax.plot(x[shown], ignored[shown], "--", c=line.get_color(), label=label, marker=marker)
    unit = temperature.attrs["units"]
    scale = temperature.attrs["reference_scale"]
    ax.set_xlabel(f"Temperature on {scale} ({_SYMBOLS.get(unit, unit)})")
    ax.set_ylabel(f"Deviation from {result.attrs.get('reference', 'the reference')} (ppm)")
    ax.legend()
    return ax
