"""Building an input that no variable holds, from the terms of its formula."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._containers.axes import unit_of_variable
from .._core.errors import UnitError, VariableError, listed
from .._core.names import folded
from .._core.remedies import Remedy
from .._quantities.catalogue import QUANTITIES, unit_for
from .candidates import is_model_level

#: The symbols that stand for a pressure, and those that have one value for each level.
_PRESSURES, _COEFFICIENTS = {"ap", "p0", "ps", "ptop", "P", "PB"}, {"a", "ap", "b", "sigma", "lev"}


class Derived(NamedTuple):
    """Nothing is read until it is built."""

    name: str
    role: str
    #: As the end of a sentence that begins with its name.
    reason: str
    #: It takes each of `symbols` as a keyword. Those map to their variables.
    formula: Callable[..., xr.DataArray]
    symbols: Mapping[str, Hashable]
    #: The variable whose dimensions and chunks it takes, and the coordinate of its levels.
    model: Hashable
    level: Hashable | None = None
    #: By symbol, the terms that no variable holds.
    constants: Mapping[str, xr.DataArray] = {}

    @property
    def terms(self) -> tuple[Hashable, ...]:
        return tuple(self.symbols.values())

    def built(self, dataset: xr.Dataset, units: Any) -> xr.DataArray:
        """From `dataset`, which may have been chunked since the search. dask stays lazy."""
        model, data, values = dataset[self.model], dataset[list(self.terms)], dict(self.constants)
        if model.chunks:  # Otherwise each chunk of the surface pressure would get every level.
            data = data.chunk({d: n for d, n in model.chunksizes.items() if d in data.dims})
        for symbol, name in self.symbols.items():
            declared = units.get(name) if isinstance(units, Mapping) else None
            is_pressure = symbol in _PRESSURES
            values[symbol] = _pascal(data[name], declared) if is_pressure else _numbers(data[name])
        shares = values.get("b", values.get("sigma"))
        for symbol in values.keys() & _COEFFICIENTS:
            values[symbol] = _on_levels(values[symbol], model, self.level, shares)
        if "ps" in values:
            values["ps"] = _under(model, values["ps"], self.symbols["ps"])
        result = self.formula(**values)
        result = result.transpose(*(dim for dim in model.dims if dim in result.dims), ...)
        if model.dtype == np.float32:
            result = result.astype(np.float32)
        result = result.drop_vars(result.coords.keys() - model.coords.keys()).rename(self.name)
        record = QUANTITIES[self.role]
        result.attrs = record.cf_attributes() | {"units": record.dimension.si}
        return result


def is_logarithm(name: object) -> bool:
    return folded(name) in ("lnsp", "lsp")


def missing(name: Hashable, what: str) -> VariableError:
    return VariableError(
        f"Found no pressure that goes with {name!r}: it is on model levels, and the data lack "
        f"{what}. The surface pressure is not that of the levels."
    )


def _on_levels(
    values: xr.DataArray, field: xr.DataArray, level: Hashable | None, shares: xr.DataArray | None
) -> xr.DataArray:
    """A coefficient for each level of `field`. The levels' numbers index one on its own dimension.

    It is for the half levels above and below them if there is one more of those, or if the
    `shares` of the surface pressure reach 1, as only the half level at the ground does.
    """
    own = [dim for dim in values.dims if dim not in field.dims]
    if not own:
        return values
    numbers = field.coords[level].variable.to_base_variable() if level is not None else None
    index, count = np.asarray(np.nan if numbers is None else numbers.values) - 1, values.size
    if numbers is None or values.ndim > 1 or not np.isin(index, np.arange(count)).all():
        raise missing(field.name, "coefficients for each of them")
    above, below = (
        values.variable.to_base_variable()[xr.Variable(numbers.dims, i.astype(int))]
        for i in (index, np.minimum(index + 1, count - 1))
    )
    if index.max() < count - 1 and own != ["nhym"]:  # That is CDO's name for the full levels.
        is_half = (shares is not None and shares.variable.max() == 1) | (index.size == count - 1)
        above = above + (below - above) * is_half / 2
    chunks = {dim: field.chunksizes[dim] for dim in above.dims if field.chunks}
    return xr.DataArray(above.chunk(chunks) if chunks else above)


def _under(field: xr.DataArray, surface: xr.DataArray, name: Hashable) -> xr.DataArray:
    """The surface pressure, on no dimension that `field` lacks."""
    own = [dim for dim in surface.dims if dim not in field.dims]
    if long := [dim for dim in own if surface.sizes[dim] != 1]:
        what = f"a surface pressure on its dimensions: {name!r} has {listed(long)}"
        raise missing(field.name, what)
    return surface.squeeze(own, drop=True)


def _numbers(array: xr.DataArray) -> xr.DataArray:
    """Bare and in double precision, without the scalar coordinates that could clash."""
    data = getattr(array.data, "magnitude", array.data)
    variable = xr.Variable(array.dims, data).astype(np.float64)
    return xr.DataArray(variable, {name: array.coords[name] for name in array.xindexes})


def _pascal(array: xr.DataArray, declared: Any) -> xr.DataArray:
    """A term that has its own unit must agree with the one `declared` for it."""
    name, values = array.name, _numbers(array)
    if is_logarithm(name):  # ECMWF stores it on the first model level, and NaN on any other.
        levels = [dim for dim in values.xindexes if is_model_level(dim, values[dim].variable)]
        first = {dim: int(np.argmin(values[dim].values)) for dim in levels}
        return xr.apply_ufunc(np.exp, values.isel(first, drop=True), dask="allowed")

    def unless_cams(numbers: Any) -> Any:
        """CAM often writes P0 without a unit. By its definition that is 100000 Pa."""
        if name != "P0" or np.any(numbers != 1e5):
            fix = Remedy("A unit is never guessed: give it with {}.", units={name: "UNIT"})
            raise UnitError(f"The pressure on model levels needs {name!r}, which has no unit.", fix)
        return numbers

    given = [
        each for each in (unit_of_variable(array.variable), declared) if each not in (None, "")
    ]
    if not given:
        unless_cams(1e5)  # Any other term is refused at once, and P0 when it is computed.
        return xr.apply_ufunc(unless_cams, values, dask="parallelized", output_dtypes=[np.float64])
    unit, other = (unit_for("pressure", given[i], f"variable {name!r}") for i in (0, -1))
    if not unit.same_as(other):
        raise UnitError(
            f"The variable {name!r} is in {unit.cf!r}, but was declared in {other.cf!r}.",
            Remedy("If its own unit is wrong, correct it with {}.", relabel={name: declared}),
        )
    return values * unit.to_si.factor + unit.to_si.offset
