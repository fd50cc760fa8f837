"""Figures 6 and 7 of Paule and Mandel (1970), and 1 and 2 of Bower, Paabo and Bates (1961)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .results import as_typed, new_axes


class Certificate(NamedTuple):
    """The certified pressure in atm at some temperatures, and two pairs of 95 % limits about it."""

    kelvin: Array
    pressure: Array
    consensus: Array
    laboratory: Array


def plot_check(points: xr.Dataset, certificate: Certificate, passed: bool, ax: Any) -> Any:
    ax, x = ax or new_axes(), 1e4 / certificate.kelvin
    for limits, shade, subject in (
        (certificate.laboratory, "0.88", "one laboratory"),
        (certificate.consensus, "0.68", "the consensus"),
    ):
        ax.fill_between(x, *np.log10(limits), color=shade, label=f"95 % limits for {subject}")
    ax.plot(x, np.log10(certificate.pressure), "k", linewidth=1, label="certificate")
    curves = points.get("curve")
    groups = {"measured": points} if curves is None else dict(points.groupby(curves))
    for label, curve in groups.items():
        x, y = 1e4 / curve["temperature"].values, np.log10(curve["pressure"].values)
        ax.plot(x, y, "o", label=as_typed(label))
    ax.set(xlabel="10⁴ K/T on IPTS-68", ylabel="lg(p/atm)")
    ax.set_title(f"Gold, SRM 745: {'passed' if passed else 'failed'}")
    ax.legend()
    return ax


class Heats(NamedTuple):
    """The heat of each run by one law, and their consensus with its standard error, in cal/mol."""

    laboratories: list[Any]
    heats: Array
    mean: float
    standard_error: float


def plot_laws(laws: Mapping[str, Heats], ax: Any) -> Any:
    """The runs of each law side by side above their laboratory, on a band for their consensus."""
    ax = ax or new_axes()
    names = list(dict.fromkeys(name for law in laws.values() for name in law.laboratories))
    if all(isinstance(name, int) for name in names):
        names.sort()
    for number, (label, law) in enumerate(laws.items()):
        colour, side = f"C{number}", 0.3 * (number - (len(laws) - 1) / 2)
        x = [names.index(name) + side for name in law.laboratories]
        ax.plot(x, law.heats, "os"[number], color=colour, fillstyle="none", label=label)
        ax.axhline(law.mean, color=colour, linewidth=0.8)
        ends = (law.mean + sign * 2 * law.standard_error for sign in (-1, 1))
        band = "consensus ± 2 standard errors"
        ax.axhspan(*ends, color=colour, alpha=0.15, linewidth=0, label=band)
    ax.set_xticks(range(len(names)), [as_typed(name) for name in names])
    ax.set(xlabel="Laboratory", ylabel="Heat of sublimation at 298.15 K (cal/mol)")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(laws), frameon=False)
    return ax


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
