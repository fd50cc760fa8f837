"""The Dataset that `budget` returns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from .._units.reading import Dimension, fits, parse_unit
from .monte_carlo import Outcome
from .sources import Source


class Result:
    """Gathers the variables of the budget of `value`."""

    def __init__(self, value: xr.DataArray, sources: Sequence[Source], total: xr.DataArray) -> None:
        self._value, self._sources, self._total = value, sources, total
        self._unit = {k: x for k, x in value.attrs.items() if k in ("units", "units_metadata")}
        self._difference = _as_difference(self._unit)
        self._variables = {"value": value}
        self._coords: dict[str, Any] = {
            "source": np.array([s.name for s in sources], object),
            "source_units": ("source", np.array([s.unit for s in sources], object)),
        }
        self._add("uncertainty", total, "combined standard uncertainty", **self._difference)
        spreads, sensitivities = [s.spread for s in sources], [s.sensitivity for s in sources]
        self._add_each("standard_uncertainty", spreads, "standard uncertainty, in source_units")
        change = f"change of the value in {self._difference['units']}, for one of source_units"
        self._add_each("sensitivity", sensitivities, change)
        sizes = [abs(s.signed) for s in sources]
        self._add_each("contribution", sizes, "contribution to the uncertainty", **self._difference)

    def describe_sources(self) -> None:
        estimates = [s.estimate for s in self._sources]
        self._add_each("estimate", estimates, "value that is uncertain, in source_units")
        shapes = np.array([s.distribution for s in self._sources], object)
        self._coords["distribution"] = ("source", shapes)
        self._coords["source_dof"] = ("source", [s.dof for s in self._sources])

    def expand(self, dof: xr.DataArray, factor: xr.DataArray) -> None:
        self._add("degrees_of_freedom", dof, "effective degrees of freedom", units="1")
        self._add("coverage_factor", factor, "coverage factor", units="1")
        expanded = factor * self._total
        self._add("expanded_uncertainty", expanded, "expanded uncertainty", **self._difference)

    def take_trials(self, outcome: Outcome) -> None:
        words = "standard deviation of the trials"
        self._add("uncertainty", outcome.uncertainty, words, **self._difference)
        self._add("mean", outcome.mean, "mean of the trials", **self._unit)
        self._add("lower", outcome.lower, "lower end of the coverage interval", **self._unit)
        self._add("upper", outcome.upper, "upper end of the coverage interval", **self._unit)
        self._add("failed_trials", outcome.failed, "number of trials with no answer", units="1")

    def dataset(self) -> xr.Dataset:
        return xr.Dataset(self._variables, self._coords)

    def _add(self, name: str, array: xr.DataArray, long_name: str, **attrs: str) -> None:
        array = array.reset_coords(drop=True).transpose(..., *self._value.dims).copy(deep=False)
        array.attrs = {"long_name": long_name, **attrs}
        self._variables[name] = array

    def _add_each(
        self, name: str, arrays: list[xr.DataArray], long_name: str, **attrs: str
    ) -> None:
        each = [x.reset_coords(drop=True).broadcast_like(self._total) for x in arrays]
        self._add(name, xr.concat(each, "source"), long_name, **attrs)


def _as_difference(attrs: dict[str, str]) -> dict[str, str]:
    """An uncertainty counts neither from the atmosphere, nor from the zero of a temperature."""
    unit = attrs["units"]
    if "units_metadata" in attrs:
        unit = {"degC": "K", "degF": "degR"}.get(unit, unit)
        return {"units": unit, "units_metadata": "temperature: difference"}
    if fits(unit, Dimension.PRESSURE):
        absolute = parse_unit(unit, Dimension.PRESSURE, "").absolute
        unit = absolute.cf if absolute else unit
    return {"units": unit}
