"""From the numbers that a file stores to the values that they stand for.

xarray masks only ``_FillValue`` and ``missing_value``. netCDF also counts as missing what was never
written, and what lies outside ``valid_range``. Both are judged before the numbers are unpacked.
"""

import functools
import warnings
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
import xarray as xr
from xarray.backends import BackendArray
from xarray.core import indexing

from ..._core.arrays import Array
from ..._core.errors import InputWarning, warn
from ..._units.reading import Dimension, known_unit, parse_unit
from ..archives import Source
from ..failures import explained

VALID_RANGE = ("valid_range", "valid_min", "valid_max")
#: What is everyday for a quantity, in SI, and the units in which a range may have been written.
_EVERYDAY = {
    Dimension.TEMPERATURE: (150.0, 350.0, ("K", "degC", "degF")),
    Dimension.PRESSURE: (1.0, 1.1e5, ("Pa", "hPa", "kPa")),
    Dimension.FRACTION: (0.0, 1.0, ("1", "%")),
    Dimension.MASS_RATIO: (0.0, 0.05, ("kg/kg", "g/kg")),
}
#: A range is judged on this many values from each of these parts of the variable.
_SAMPLE_SIZE, _SAMPLE_PLACES = 1 << 16, (0.0, 0.25, 0.5, 0.75, 1.0)


def decoded(stored: xr.Dataset, source: Source) -> xr.Dataset:
    """`stored`, lazily unpacked and masked."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", xr.SerializationWarning)  # Of several missing values.
        dataset = xr.decode_cf(
            stored.copy(), concat_characters=False, decode_times=False, decode_timedelta=False
        )
    indexes, variables = set(dataset.indexes), {}
    for name, variable in dataset.variables.items():
        if name not in indexes and variable.dtype.kind in "iuf":
            dtype = variable.dtype if variable.dtype.kind == "f" else np.dtype(float)
            values = _Values(name, stored.variables[name], dtype, source)
            lazy = indexing.LazilyIndexedArray(values)
            variables[name] = xr.Variable(variable.dims, lazy, variable.attrs, variable.encoding)
    return dataset.assign(variables)  # At once, since each assignment copies all variables.


class _Values(BackendArray):
    """One variable, decoded as each part of it is read."""

    def __init__(self, name: Hashable, stored: xr.Variable, dtype: Any, source: Source):
        self.shape, self.dtype = stored.shape, dtype
        self._name, self._stored, self._attrs = name, stored, stored.attrs
        self._source = source
        #: netCDF 3 has no unsigned types, and DAP no signed bytes.
        kind = {"true": "u", "false": "i"}.get(str(self._attrs.get("_Unsigned")).lower())
        is_recast = kind is not None and stored.dtype.kind in "iu"
        self._type = np.dtype(f"{kind}{stored.dtype.itemsize}") if is_recast else stored.dtype

    def __getitem__(self, key: Any) -> Any:
        support = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._read)

    def _read(self, key: tuple[Any, ...]) -> Array:
        numbers = self._numbers(key)
        missing = self._is_fill(numbers)
        if self._range_applies:
            outside = _is_outside(numbers, self._stored_range)
            if self._may_be_unpacked_range and self._stored_range is self._range:
                self._warn_if_valid_once_unpacked(numbers[outside & np.logical_not(missing)])
            missing = missing | outside
        values = self._unpacked(numbers)
        values[missing] = np.nan
        return values

    def _numbers(self, key: tuple[Any, ...]) -> Any:
        with explained(f"{self._name!r} in {self._source} could not be read"):
            return self._stored[key].values.astype(self._type, copy=False)

    def _unpacked(self, numbers: Any) -> Any:
        values = numbers.astype(self.dtype)
        with np.errstate(over="ignore"):  # A fill value may overflow, and is masked anyway.
            if "scale_factor" in self._attrs:
                values *= np.ravel(self._attrs["scale_factor"])[0].item()
            if "add_offset" in self._attrs:
                values += np.ravel(self._attrs["add_offset"])[0].item()
        return values

    def _attribute(self, name: str) -> list[Any]:
        """Its numbers, made comparable with the stored ones."""
        numbers = np.ravel(self._attrs.get(name, []))
        if numbers.dtype.kind not in "iuf":
            try:
                numbers = numbers.astype(float)
            except (TypeError, ValueError):
                return []
        fits = self._type.kind == "f" or numbers.dtype == self._stored.dtype
        with np.errstate(over="ignore"):
            return list(numbers.astype(self._type) if fits else numbers)

    @functools.cached_property
    def _fills(self) -> list[Any]:
        fills = self._attribute("_FillValue")
        # Zarr has no default, and a byte has so few values that none is set aside.
        if self._source.as_file().is_file() and not fills and self._type.itemsize > 1:
            from netCDF4 import default_fillvals

            stored = self._stored.dtype
            fills = [np.array(default_fillvals[stored.str[1:]], stored).astype(self._type)]
        return [*fills, *self._attribute("missing_value")]

    def _is_fill(self, numbers: Any) -> Any:
        return functools.reduce(np.logical_or, (numbers == x for x in self._fills), False)

    @functools.cached_property
    def _range(self) -> tuple[Any, Any]:
        both, low, high = map(self._attribute, VALID_RANGE)
        return tuple(both) if len(both) == 2 else ((low or [-np.inf])[0], (high or [np.inf])[0])

    @functools.cached_property
    def _range_types(self) -> set[np.dtype[Any]]:
        return {np.asarray(self._attrs[name]).dtype for name in VALID_RANGE if name in self._attrs}

    @functools.cached_property
    def _may_be_unpacked_range(self) -> bool:
        """CF gives a range the type of the stored numbers, so floats on integers are suspect."""
        is_packed = self._type.kind != "f" and bool({"scale_factor", "add_offset"} & {*self._attrs})
        return is_packed and {dtype.kind for dtype in self._range_types} == {"f"}

    @functools.cached_property
    def _stored_range(self) -> tuple[Any, Any]:
        """The range, packed if it was written for the unpacked values."""
        if not self._may_be_unpacked_range:
            return self._range
        scale = (self._attribute("scale_factor") or [1])[0] or 1
        offset = (self._attribute("add_offset") or [0])[0]
        packed = tuple(np.sort(np.round((np.array(self._range, float) - offset) / scale)))
        lost, lost_as_written = (_is_outside(self._sample, r).sum() for r in (packed, self._range))
        return packed if _holds(self._type, packed) and lost <= lost_as_written else self._range

    def _warn_if_valid_once_unpacked(self, masked: Any) -> None:
        if not _is_outside(self._unpacked(masked), self._range).all():
            low, high = self._range
            warn(
                InputWarning(
                    f"Some values of {self._name!r} were taken as missing, since they are stored "
                    f"as numbers outside its valid range, {low:g} to {high:g}. If that range is "
                    "meant for the unpacked values, they are valid: remove it from the file."
                )
            )

    @functools.cached_property
    def _sample(self) -> Any:
        """Some of the stored numbers, without the fill values."""
        sample = np.concatenate([self._numbers(key).ravel() for key in _sample_keys(self.shape)])
        return sample[np.isfinite(sample) & np.logical_not(self._is_fill(sample))]

    @functools.cached_property
    def _range_applies(self) -> bool:
        if not np.isfinite(self._range).any():
            return False
        # As in netCDF4, a limit counts only if the stored type can hold it.
        applies = self._type.kind == "f" or _holds(self._type, self._stored_range)
        outside = self._sample[_is_outside(self._sample, self._stored_range)]
        if 2 * outside.size <= self._sample.size:
            return applies
        applies = applies and not self._is_range_for_other_units(outside)
        outcome = (
            "As netCDF prescribes, they were taken as missing."
            if applies
            else "That range was plainly written for other units, so it was not applied."
        )
        low, high = self._range
        text = f"Most values of {self._name!r} lie outside its valid range, {low:g} to {high:g}."
        warn(InputWarning(text, outcome))
        return applies

    def _is_range_for_other_units(self, outside: Any) -> bool:
        """Whether the numbers `outside` are everyday values that fit it in some usual unit."""
        values = self._unpacked(outside).astype(float)
        # A code for "no value" may fit once unpacked, but it is one number, beside a proper range.
        is_proper = self._range_types == {self._stored.dtype} and self._type.kind != "f"
        if is_proper and len(set(outside)) < 3:
            return False
        for dimension, (low, high, spellings) in _EVERYDAY.items():
            if unit := known_unit(str(self._attrs.get("units", "?")), dimension):
                si = unit.to_si(values)
                for spelling in spellings:
                    other = parse_unit(spelling, dimension, "").to_si.inverse()(si)
                    if np.mean((si > low) & (si <= high) & ~_is_outside(other, self._range)) > 0.5:
                        return True
        return False


def _is_outside(numbers: Any, limits: tuple[Any, ...]) -> Any:
    return (numbers < limits[0]) | (numbers > limits[1])


def _holds(integer_type: Any, limits: tuple[Any, ...]) -> bool:
    """Whether that type can hold each of the `limits` that is finite."""
    info = np.iinfo(integer_type)
    return all(x == int(x) and info.min <= int(x) <= info.max for x in limits if np.isfinite(x))


def _sample_keys(shape: tuple[int, ...]) -> Iterator[tuple[slice, ...]]:
    """Blocks along the array's diagonal. Strides would unpack all of a compressed file."""
    block: list[int] = []
    room = _SAMPLE_SIZE
    for size in reversed(shape):
        block.insert(0, max(1, min(size, room)))
        room //= block[0]
    for place in _SAMPLE_PLACES:
        starts = [int(place * max(0, size - n)) for size, n in zip(shape, block, strict=True)]
        yield tuple(slice(start, start + n) for start, n in zip(starts, block, strict=True))
