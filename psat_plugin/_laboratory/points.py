"""Measured points of a saturation curve, as `residuals` and `fit` take them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._containers.labels import temperature_attributes
from .._containers.numbers import as_differences
from .._containers.operand import Operand
from .._core.arrays import Array
from .._core.errors import ArgumentError
from .._core.remedies import UNIT, Remedy
from .._units.reading import Dimension
from .measured import Inputs, check_labels, check_positive, check_series
from .spreads import checked_spread, spread_factor


@dataclass(frozen=True)
class Points:
    #: Over ``point``, as it was given: in its own unit, with its scale and labels.
    temperature: xr.DataArray
    kelvin: Array
    pascal: Array
    #: Those that were given of ``u_pressure`` in Pa and ``u_temperature`` in K.
    uncertainties: Mapping[str, Array]

    @property
    def scale(self) -> str:
        return self.temperature.attrs["reference_scale"]

    def relative_uncertainty(self, log_slope: Array) -> Array:
        """Of each pressure, with that of its temperature carried over by d ln p/dT."""
        own = self.uncertainties.get("u_pressure", 0.0) / self.pascal
        return np.hypot(own, log_slope * self.uncertainties.get("u_temperature", 0.0))


def read_points(
    temperature: Any, pressure: Any, scale: str | None, units: Any, **spreads: Any
) -> Points:
    """`spreads` are ``u_pressure`` and ``u_temperature``, which may be None. NaN is kept."""
    given = {"temperature": temperature, "pressure": pressure}
    spreads = {name: value for name, value in spreads.items() if value is not None}
    check_labels(**given, **spreads)
    spread_units = {}
    if isinstance(units, Mapping):
        spread_units = {name: units[name] for name in spreads if name in units}
        units = {name: unit for name, unit in units.items() if name not in spreads}
    inputs = Inputs(units, **given)
    own_units = {
        "temperature": inputs.unit("temperature", Dimension.TEMPERATURE),
        "pressure": inputs.unit("pressure", Dimension.PRESSURE),
    }
    values = {name: np.atleast_1d(inputs.values(name)) for name in given}
    si = {name: own_units[name].to_si(values[name]) for name in given}
    if not si["temperature"].size:
        raise ArgumentError("There are no points. Give a temperature and a pressure for each.")
    check_series(1, "A curve", **{name: np.where(np.isnan(x), 1.0, x) for name, x in si.items()})
    check_positive("pressure", si["pressure"])
    check_positive("temperature in kelvin", si["temperature"])

    def uncertainty(key: str) -> Array:
        unit = own_units[name := key.removeprefix("u_")]
        spread = Operand(key, as_differences(spreads[key]))
        numbers = np.asarray(checked_spread(spread))
        if numbers.ndim and numbers.shape != si[name].shape:
            raise ArgumentError(
                f"{key} has {numbers.size} values for {si[name].size} points. Give one for each "
                "point, or a single one for all."
            )
        declared = spread_units.get(key, inputs.declared.get(name) if spread.unit is None else None)
        remedy = Remedy("Declare it with {}.", units=inputs.declared | spread_units | {key: UNIT})
        factor = spread_factor(spread, declared, unit, values[name], remedy) * unit.to_si.factor
        return np.broadcast_to(numbers * factor, si[name].shape)

    attrs = temperature_attributes(own_units["temperature"].cf, inputs.scale("temperature", scale))
    labels = _labels(temperature) or _labels(pressure)
    axis = xr.DataArray(values["temperature"], labels, "point", "temperature", attrs)
    return Points(axis, si["temperature"], si["pressure"], {x: uncertainty(x) for x in spreads})


def _labels(source: Any) -> dict[Any, xr.Variable]:
    """What labels the points of a DataArray or Series, such as their times."""
    labels: dict[Any, Any] = {}
    if isinstance(source, pd.Series) and not source.index.equals(pd.RangeIndex(len(source))):
        index = source.index
        names = [name or "point" for name in index.names] if index.nlevels == 1 else index.names
        labels = {name: index.get_level_values(i) for i, name in enumerate(names) if name}
    elif isinstance(source, xr.DataArray):
        labels = {name: label for name, label in source.coords.items() if label.ndim == 1}
    return {
        name: xr.Variable("point", np.asarray(label), getattr(label, "attrs", None))
        for name, label in labels.items()
        if name not in ("temperature", "pressure", "formulation")
    }
