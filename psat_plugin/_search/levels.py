"""The pressure on model levels, and WRF's temperature, from the terms that a file holds.

The formulas are those of appendix D of the CF conventions, of the IFS documentation (part III)
and of the WRF users' guide. cf_xarray has the first, but it converts no unit, writes into the
Dataset, and knows neither CAM's nor GRIB's coefficients.
"""

import functools
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._containers.axes import formula_terms, unit_of_variable
from .._core.errors import UnitError, VariableError, listed
from .._core.names import folded
from .._core.remedies import Remedy
from .._quantities.catalogue import QUANTITIES, unit_for
from .._units.reading import Dimension, fits
from .description import describe
from .places import is_model_level
from .vocabulary import PERTURBATION

_SURFACE_PRESSURES = ("ps", "sp", "aps", "psfc", "surfacepressure", "lnsp", "lsp")


class Derived(NamedTuple):
    """An input that no variable holds. Nothing is read until it is built."""

    name: str
    role: str
    terms: tuple[Hashable, ...]
    #: As the end of a sentence that begins with its name.
    reason: str
    formula: Callable[[xr.Dataset], xr.DataArray]
    #: The variable whose dimensions and chunks it takes.
    model: Hashable

    def built(self, dataset: xr.Dataset, units: Any) -> xr.DataArray:
        """From `dataset`, which may have been chunked since the search. dask stays lazy."""
        dataset = dataset.copy()
        for name in self.terms:
            if isinstance(units, Mapping) and name in units:
                _declare(dataset, name, units[name])
        model = dataset[self.model]
        terms = dataset[[name for name in self.terms if name in dataset.variables]]
        if model.chunks:  # Otherwise each chunk of the surface pressure would get every level.
            terms = terms.chunk({d: n for d, n in model.chunksizes.items() if d in terms.dims})
        result = self.formula(terms.assign({self.model: model}))
        result = result.transpose(*(dim for dim in model.dims if dim in result.dims), ...)
        if model.dtype == np.float32:
            result = result.astype(np.float32)
        attrs = QUANTITIES[self.role].cf_attributes() | {
            "units": "Pa" if self.role == "pressure" else "K"
        }
        strangers = [name for name in result.coords if name not in model.coords]
        result = result.drop_vars(strangers).rename(self.name)
        result.attrs = attrs
        return result


def _declare(dataset: xr.Dataset, name: Hashable, unit: Any) -> None:
    """Give a term the unit that the call declares. One that has its own must agree."""
    variable = dataset.variables[name]
    if not (own := unit_of_variable(variable)):
        variable.attrs["units"] = unit
    elif _is_pressure(dataset, name):
        first, second = (unit_for("pressure", each, f"variable {name!r}") for each in (own, unit))
        if not first.same_as(second):
            raise UnitError(
                f"The variable {name!r} is in {first.cf!r}, but was declared in {second.cf!r}.",
                Remedy("If its own unit is wrong, correct it with {}.", relabel={name: unit}),
            )


def wrf_inputs(dataset: xr.Dataset) -> list[Derived]:
    """WRF stores the pressure in two parts, and the potential temperature less 300 K."""
    if not {"P", "PB"} <= dataset.variables.keys() or dataset["P"].dims != dataset["PB"].dims:
        return []
    # PB is also the usual symbol for a barometer's reading.
    is_wrf = {"bottom_top", "QVAPOR", "XLAT"} & {*dataset.dims, *dataset.variables}
    if not (is_wrf or "perturbation" in _words(dataset["P"]) or "base" in _words(dataset["PB"])):
        return []

    def pressure(ds: xr.Dataset) -> xr.DataArray:
        return _pascal(ds, "P") + _pascal(ds, "PB")

    def temperature(ds: xr.Dataset) -> xr.DataArray:
        return (_numbers(ds["T"]) + 300) * (pressure(ds) / 1e5) ** (2 / 7)

    found = [Derived("P+PB", "pressure", ("P", "PB"), "is WRF's full pressure", pressure, "P")]
    if "T" in dataset.variables and _is_wrf_theta(dataset["T"]):
        reason = "is WRF's temperature, (T + 300 K) × ((P + PB) / 1000 hPa)^(2/7)"
        terms = ("T", "P", "PB")
        found.append(Derived("T(P+PB)", "temperature", terms, reason, temperature, "T"))
    return found


def _is_wrf_theta(array: xr.DataArray) -> bool:
    if words := _words(array):
        return "perturbation" in words
    return str(unit_of_variable(array.variable) or "K") in ("K", "kelvin")


def _words(array: xr.DataArray) -> str:
    texts = (str(array.attrs.get(key, "")) for key in ("description", "long_name"))
    return " ".join(texts).lower().strip()


def level_pressure(dataset: xr.Dataset, name: Hashable) -> Derived | None:
    """The pressure on the model levels of the variable `name`; None if it is on none.

    Raises `VariableError` if it is, but a term is missing.
    """
    field = dataset[name]
    if "P" in dataset.variables and _describe(dataset, "P").cause is PERTURBATION:
        raise _missing(name, "WRF's base state 'PB'")
    for level, coordinate in field.coords.items():
        if (terms := formula_terms(coordinate.variable)) and coordinate.ndim <= 1:
            return _from_cf(dataset, name, level, terms)
    if field.attrs.get("GRIB_typeOfLevel") == "hybrid" or "GRIB_pv" in field.attrs:
        return _from_grib(dataset, name)
    levels = [k for k, c in field.coords.items() if c.ndim <= 1 and is_model_level(k, c.variable)]
    for a, b in (("hyam", "hybm"), ("hyai", "hybi")):
        present = [term for term in (a, b) if term in dataset.variables]
        if present and _is_for(dataset[present[0]], field, levels):
            surface = _surface_pressure(dataset)
            if surface is None and "PS" in dataset.variables:
                raise _missing(name, f"a surface pressure: 'PS' {_describe(dataset, 'PS').reason}")
            cam = {"a": a, "b": b, "p0": "P0", "ps": surface or "PS"}
            return _from_cf(dataset, name, levels[0] if levels else None, cam)
    if levels or "lnsp" in dataset.variables:
        raise _missing(
            name, "the levels' coefficients (formula_terms, hyam and hybm, or GRIB's pv)"
        )
    if "bottom_top" in field.dims or name == "QVAPOR":
        raise _missing(name, f"WRF's {listed(n for n in ('P', 'PB') if n not in dataset)}")
    return None


def _from_cf(
    dataset: xr.Dataset, name: Hashable, level: Hashable | None, terms: dict[str, Any]
) -> Derived:
    if terms.get("ps") not in dataset.variables and "lnsp" in dataset.variables:
        terms = terms | {"ps": "lnsp"}
    if "a" in terms and terms["a"] in dataset.variables and _is_pressure(dataset, terms["a"]):
        terms = terms | {"ap": terms["a"]}

    def coefficient(ds: xr.Dataset, term: str) -> xr.DataArray:
        values = _pascal(ds, terms[term]) if term == "ap" else _numbers(ds[terms[term]])
        share = terms.get("b", terms.get("sigma"))
        return _on_levels(values, ds[name], level, _numbers(ds[share]) if share else values)

    def surface(ds: xr.Dataset) -> xr.DataArray:
        return _surface(ds, terms["ps"], ds[name])

    def sigma(ds: xr.Dataset) -> xr.DataArray:
        top = _pascal(ds, terms["ptop"]) if "ptop" in terms else 0.0  # CF: an omitted term is 0.
        return top + coefficient(ds, "sigma") * (surface(ds) - top)

    forms: dict[str, tuple[str, Callable[[xr.Dataset], xr.DataArray]]] = {
        "ap b ps": (
            "{ap} + {b} × {ps}",
            lambda ds: coefficient(ds, "ap") + coefficient(ds, "b") * surface(ds),
        ),
        "a b ps p0": (
            "{a} × {p0} + {b} × {ps}",
            lambda ds: (
                coefficient(ds, "a") * _pascal(ds, terms["p0"]) + coefficient(ds, "b") * surface(ds)
            ),
        ),
        "sigma ps ptop": ("{ptop} + {sigma} × ({ps} − {ptop})", sigma),
        "sigma ps": ("{sigma} × {ps}", sigma),
        "p0 lev": (
            "{p0} × exp(−{lev})",
            lambda ds: _pascal(ds, terms["p0"]) * np.exp(-coefficient(ds, "lev")),
        ),
    }
    form = next((form for form in forms if set(form.split()) <= terms.keys()), None)
    if form is None:
        nearest = min(forms, key=lambda form: len(set(form.split()) - terms.keys()))
        lacking = [term for term in nearest.split() if term not in terms]
        is_height = "orog" in terms
        raise _missing(name, "a pressure" if is_height else f"the term {listed(lacking)}")
    used = tuple(terms[term] for term in form.split())
    if absent := [term for term in form.split() if terms[term] not in dataset.variables]:
        raise _missing(name, " and ".join(f"{terms[t]!r} (the term {t})" for t in absent))
    text, formula = forms[form]
    shown = terms | ({"ps": f"exp({terms['ps']})"} if _is_logarithm(terms.get("ps")) else {})
    reason = f"is the pressure on model levels, {text.format(**shown)}"
    return Derived("level_pressure", "pressure", used, reason, formula, name)


def _from_grib(dataset: xr.Dataset, name: Hashable) -> Derived:
    """``pv`` holds A and then B for the half levels, from the top. A level lies midway."""
    field, surface = dataset[name], _surface_pressure(dataset)
    level = next((k for k in ("hybrid", "level", "model_level") if k in field.coords), None)
    pv = np.asarray(field.attrs.get("GRIB_pv", ()), np.float64).ravel()
    if not pv.size:
        how = 'which cfgrib reads with backend_kwargs={"read_keys": ["pv"]}'
        raise _missing(name, f"their coefficients 'pv', {how}")
    a, b = pv[: pv.size // 2], pv[pv.size // 2 :]
    if pv.size % 2 or b[0] != 0 or b[-1] != 1:
        raise _missing(name, "coefficients 'pv' that run from the top down to the surface")
    if level is not None and field.coords[level].max() >= a.size:
        raise _missing(name, "coefficients for each of them")
    if surface is None or level is None:
        raise _missing(name, "the surface pressure, 'sp' or 'lnsp'" if level else "their numbers")

    def formula(ds: xr.Dataset) -> xr.DataArray:
        half = [xr.DataArray(x, dims="half level") for x in (a, b)]
        offset, share = (_on_levels(x, ds[name], level, half[1]) for x in half)
        return offset + share * _surface(ds, surface, ds[name])

    shown = f"exp({surface})" if _is_logarithm(surface) else surface
    reason = f"is the pressure on model levels, from GRIB's pv and {shown}"
    return Derived("level_pressure", "pressure", (surface,), reason, formula, name)


def _is_for(coefficient: xr.DataArray, field: xr.DataArray, levels: list[Hashable]) -> bool:
    """CDO puts the coefficients on a dimension of their own, which the levels' numbers index."""
    return set(coefficient.dims) <= set(field.dims) or (bool(levels) and "nhym" in coefficient.dims)


def _on_levels(
    values: xr.DataArray, field: xr.DataArray, level: Hashable | None, shares: xr.DataArray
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
        raise _missing(field.name, "coefficients for each of them")
    above, below = (
        values.variable.to_base_variable()[xr.Variable(numbers.dims, i.astype(int))]
        for i in (index, np.minimum(index + 1, count - 1))
    )
    if index.max() < count - 1 and own != ["nhym"]:  # That is CDO's name for the full levels.
        is_half = (shares.variable.max() == 1) | (index.size == count - 1)
        above = above + (below - above) * is_half / 2
    chunks = {dim: field.chunksizes[dim] for dim in above.dims if field.chunks}
    return xr.DataArray(above.chunk(chunks) if chunks else above)


def _surface(dataset: xr.Dataset, name: Hashable, field: xr.DataArray) -> xr.DataArray:
    """In Pa. ECMWF stores the logarithm on the first model level, and NaN on any other."""
    if not _is_logarithm(name):
        values = _pascal(dataset, name)
    else:
        values = _numbers(dataset[name])
        for dim in values.dims:
            if dim in values.coords and is_model_level(dim, values[dim].variable):
                values = values.isel({dim: [int(np.argmin(values[dim].values))]})
                values = values.squeeze(dim, drop=True)
        values = xr.apply_ufunc(np.exp, values, dask="allowed")
    own = [dim for dim in values.dims if dim not in field.dims]
    if long := [dim for dim in own if values.sizes[dim] != 1]:
        raise _missing(
            field.name, f"a surface pressure on its dimensions: {name!r} has {listed(long)}"
        )
    return values.squeeze(own, drop=True)


def _surface_pressure(dataset: xr.Dataset) -> Hashable | None:
    by_name = {folded(name): name for name in dataset.variables}
    by_standard_name = (
        name
        for name, variable in dataset.variables.items()
        if variable.attrs.get("standard_name") == "surface_air_pressure"
    )
    usual = (by_name[name] for name in _SURFACE_PRESSURES if name in by_name)
    return next((n for n in (*by_standard_name, *usual) if _may_be_surface(dataset, n)), None)


def _may_be_surface(dataset: xr.Dataset, name: Hashable) -> bool:
    if folded(name) == "lsp":  # ECHAM's logarithm of the pressure, but ECMWF's precipitation.
        return "pressure" in _words(dataset[name])
    return _is_logarithm(name) or _describe(dataset, name).cause is None


def _is_logarithm(name: object) -> bool:
    return folded(name) in ("lnsp", "lsp")


def _describe(dataset: xr.Dataset, name: Hashable) -> Any:
    variable = dataset.variables[name]
    return describe(name, variable.attrs, unit_of_variable(variable))


def _is_pressure(dataset: xr.Dataset, name: Hashable) -> bool:
    unit = unit_of_variable(dataset.variables[name])
    return unit not in (None, "", "1") and fits(unit, Dimension.PRESSURE)


def _numbers(array: xr.DataArray) -> xr.DataArray:
    """Bare and in double precision, without the scalar coordinates that could clash."""
    data = getattr(array.data, "magnitude", array.data)
    variable = xr.Variable(array.dims, data).astype(np.float64)
    return xr.DataArray(variable, {name: array.coords[name] for name in array.xindexes})


def _pascal(dataset: xr.Dataset, name: Hashable) -> xr.DataArray:
    unit = unit_of_variable(dataset.variables[name])
    if unit in (None, ""):
        missing = UnitError(
            f"The pressure on model levels needs {name!r}, which has no unit.",
            Remedy("A unit is never guessed: give it with {}.", units={name: "UNIT"}),
        )
        if name != "P0":
            raise missing
        check = functools.partial(_cams_reference, missing)
        values = _numbers(dataset[name])
        return xr.apply_ufunc(check, values, dask="parallelized", output_dtypes=[np.float64])
    factor, offset = unit_for("pressure", unit, f"variable {name!r}").to_si
    return _numbers(dataset[name]) * factor + offset


def _cams_reference(otherwise: UnitError, values: Any) -> Any:
    """CAM often writes P0 without a unit. By its definition that is 100000 Pa."""
    if np.any(values != 1e5):
        raise otherwise
    return values


def _missing(name: Hashable, what: str) -> VariableError:
    return VariableError(
        f"Found no pressure that goes with {name!r}: it is on model levels, and the data lack "
        f"{what}. The surface pressure is not that of the levels."
    )
