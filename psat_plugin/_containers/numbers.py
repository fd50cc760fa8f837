"""Getting at an input's bare numbers, without dropping a unit that lies inside it."""

import copy
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.arrays import is_lazy
from .._core.errors import InputTypeError, UnitError


def is_single(values: Any) -> bool:
    """Whether these are float32, of either byte order."""
    return type(values) is not float and values.dtype.kind == "f" and values.dtype.itemsize == 4


def is_quantity(kind: type) -> bool:
    """Whether this is pint's Quantity, of any registry. It does not import pint."""
    return hasattr(kind, "m_as")


def is_pint_column(series: Any) -> bool:
    return type(getattr(series, "dtype", None)).__name__ == "PintType"


def lent(result: Any) -> Any:
    """A twin of `result`, through which it cannot be changed. A plain array is a read-only view."""
    if isinstance(result, xr.DataArray):
        return result.copy(deep=False, data=lent(result.data))
    if is_quantity(type(result)):
        return type(result)(lent(result._magnitude), result._units)
    if type(result) is not np.ndarray:
        return copy.copy(result)
    view = result.view()
    view.flags.writeable = False
    return view


def series_values(series: Any) -> Any:
    """An array or a Quantity. pandas' own missing values become NaN."""
    if is_pint_column(series):
        quantity = series.pint.quantity
        return type(quantity)(series_values(pd.Series(quantity.magnitude)), quantity.units)
    if isinstance(series.dtype, np.dtype) or series.dtype.kind not in "iuf":
        return series.to_numpy()
    dtype = np.float32 if series.dtype == "Float32" else np.float64
    return series.to_numpy(dtype, na_value=np.nan)


def gathered(inner: Any, label: str) -> Any:
    """`inner` as one Quantity, if it is a list, object array or dask array that holds them."""
    if is_lazy(inner):
        meta = inner._meta
        if not is_quantity(meta.__class__):
            return inner
        numbers = inner.map_blocks(_magnitude_in, str(meta.units), meta=meta.magnitude)
        return type(meta)(numbers, meta.units)
    if is_pint_column(inner):
        return series_values(pd.Series(inner))
    if not _is_collection(inner):
        return inner
    first = next((item for item in _unusual_items(inner) if is_quantity(item.__class__)), None)
    if first is None:
        return inner
    try:
        return type(first)(np.array(_magnitudes(inner, first.units), np.float64), first.units)
    except (TypeError, ValueError) as error:  # pint's own errors are among these.
        raise UnitError(
            f"The items of the {label} cannot all be put into {first.units} ({error}). Give each "
            "a unit of the same kind."
        ) from None


def as_differences(given: Any) -> Any:
    """A list's Quantities are put into one unit, in which 0.1 °C must be 0.1 K and not 273.25 K."""

    def from_zero(x: Any) -> Any:
        return x - type(x)(0, x.units) if is_quantity(type(x)) else as_differences(x)

    if isinstance(given, list | tuple):
        return list(map(from_zero, given))
    holds_objects = isinstance(given, np.ndarray | pd.Series) and given.dtype == object
    return np.frompyfunc(from_zero, 1, 1)(given) if holds_objects else given


def own_unit(inner: Any) -> Any:
    """The unit of another library's object, such as a netCDF4 or h5py variable, or None."""
    if type(inner) in (np.ndarray, np.ma.MaskedArray, list, tuple, int) or is_lazy(inner):
        return None
    if isinstance(inner, pd.DataFrame | xr.Dataset | xr.Variable | pd.Index | np.generic):
        return None
    attrs: Any = getattr(inner, "attrs", None)
    in_attrs = attrs.get("units") if hasattr(attrs, "get") else None
    units = (getattr(inner, "units", None), getattr(inner, "unit", None), in_attrs)
    return next((unit for unit in units if unit is not None), None)


def numbers(inner: Any, label: str, source: Any) -> Any:
    """A float, a NumPy array (perhaps masked) or a dask array. `inner` is, or is in, `source`."""
    if type(inner) is np.ndarray and inner.dtype.kind in "iuf" and inner.ndim:
        return inner
    values = inner
    _refuse_other_quantities(inner, label)
    _refuse_lost_labels(inner, label)
    try:
        if inner is None:
            raise TypeError
        if not is_lazy(inner):
            values = np.asanyarray(inner)
            if type(values) is not np.ndarray and not isinstance(values, np.ma.MaskedArray):
                values = np.asarray(values)
            if values.dtype == object and not any(isinstance(v, str) for v in values.flat):
                values = _as_floats(values)
        if values.dtype.kind not in "iuf":
            raise TypeError
    except (TypeError, ValueError, OverflowError):
        contents = f" of {values.dtype}" if hasattr(values, "dtype") else ""
        raise InputTypeError(
            f"The {label} must hold real numbers, but it is a {type(source).__name__}"
            f"{contents}. Pass one number, list of numbers, array, pint Quantity, Series or "
            'DataArray, or a string such as "25 degC".'
        ) from None
    if type(values) is np.ndarray and values.ndim == 0 and not is_single(values):
        return float(values)
    return values


def _as_floats(objects: Any) -> Any:
    """pandas' NA becomes NaN, as None does."""
    try:
        return objects.astype(np.float64)
    except TypeError:
        filled = objects.copy()
        filled[np.reshape([item is pd.NA for item in objects.flat], objects.shape)] = np.nan
        return filled.astype(np.float64)


def _refuse_other_quantities(inner: Any, label: str) -> None:
    """A result could not come back as astropy's or unyt's quantity, so its unit would be lost."""
    whole = inner._meta if is_lazy(inner) else inner
    is_array = isinstance(whole, np.ndarray | float) or not hasattr(whole, "__array__")
    for item in _unusual_items(inner) if _is_collection(inner) else [whole] if is_array else []:
        if not _is_labelled(item) and (unit := own_unit(item)) is not None:
            library = type(item).__module__.partition(".")[0]
            raise InputTypeError(
                f"The {label} is a quantity of another library ({library}), in {unit}, and that "
                "unit would be lost. Pass a pint Quantity, or the bare numbers with their unit "
                "declared."
            )


def _refuse_lost_labels(inner: Any, label: str) -> None:
    kind = type(inner).__name__
    if isinstance(inner, pd.DataFrame | xr.Dataset):
        fix = "Pass one of its variables, or call its accessor .psat, which finds the inputs."
        raise InputTypeError(f"The {label} must hold real numbers, but it is a {kind}. {fix}")
    items = _unusual_items(inner) if _is_collection(inner) else []
    if isinstance(inner, xr.Variable) or any(map(_is_labelled, items)):
        raise InputTypeError(
            f"The {label} must hold real numbers, but it is a {kind} whose unit, scale or mask "
            "would be lost. Pass one DataArray, Series or masked array."
        )


def _is_collection(inner: Any) -> bool:
    return isinstance(inner, list | tuple) or (isinstance(inner, np.ndarray) and inner.dtype == "O")


def _is_labelled(item: Any) -> bool:
    """NumPy would drop such an item's unit, scale or mask without a word."""
    return isinstance(item, xr.DataArray | xr.Variable | np.ma.MaskedArray) or (
        isinstance(item, pd.Series) and is_pint_column(item)
    )


def _unusual_items(collection: Any) -> list[Any]:
    """The items, at any depth, that are not plain numbers."""
    items = collection.ravel().tolist() if isinstance(collection, np.ndarray) else collection
    if all(kind in (float, int) or issubclass(kind, np.generic) for kind in set(map(type, items))):
        return []
    found = []
    for item in items:
        if _is_collection(item):
            found += _unusual_items(item)
        elif type(item) not in (float, int):
            found.append(item)
    return found


def _magnitudes(item: Any, units: Any) -> Any:
    if is_quantity(item.__class__):
        return _magnitude_in(item, units if item._REGISTRY is units._REGISTRY else str(units))
    if _is_collection(item):
        items = item.tolist() if isinstance(item, np.ndarray) else item
        if not isinstance(items, list | tuple):
            return _magnitudes(items, units)
        return [_magnitudes(each, units) for each in items]
    if item is None or item is pd.NA or (isinstance(item, float) and item != item):
        return np.nan
    raise TypeError(f"{item!r} has no unit")


def _magnitude_in(quantity: Any, units: Any) -> Any:
    return quantity.m_as(units)
