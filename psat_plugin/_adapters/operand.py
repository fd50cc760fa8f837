"""Taking one input apart into bare numbers, and putting a result into the same kind of thing."""

import enum
import functools
import re
import sys
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.errors import InputTypeError, UnitError
from .units import Unit

_NUMBER_AND_UNIT = re.compile(
    r"\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|nan\b|inf\b))\s*(.*?)\s*", re.IGNORECASE
)


class Kind(enum.IntEnum):
    """Containers, from the plainest to the richest."""

    BARE = enum.auto()
    TEXT = enum.auto()
    QUANTITY = enum.auto()
    SERIES = enum.auto()
    DATA_ARRAY = enum.auto()


class Operand:
    """One input. `values` is a float, a NumPy array (perhaps masked) or a dask array."""

    __slots__ = ("kind", "magnitude", "name", "quantity", "scale", "source", "unit_key", "values")

    def __init__(self, name: str, source: Any) -> None:
        self.name, self.source = name, source
        self.kind = Kind.BARE
        #: Stands for `unit` in a cache's key.
        self.unit_key: Any = None
        #: Its ``reference_scale`` attribute.
        self.scale: str | None = None
        #: The Quantity class of its registry, if it has one.
        self.quantity: Any = None
        inner: Any = source
        if isinstance(source, xr.DataArray):
            self.kind, inner = Kind.DATA_ARRAY, source.data
            self._read_attributes(source.attrs)
        elif isinstance(source, str):
            self.kind = Kind.TEXT
            inner, self.unit_key = split_text(source, name)
        elif isinstance(source, pd.Series):
            self.kind, inner = Kind.SERIES, self._series_values(source)
        if _is_quantity(inner.__class__):
            if self.kind is Kind.BARE:
                self.kind = Kind.QUANTITY
            # `inner.units` would build and later hash a new object, a fifth of a scalar call.
            self.quantity, self.unit_key = inner._REGISTRY.Quantity, inner._units
            inner = inner.magnitude
        #: The numbers as they came, whose type the result's numbers take.
        self.magnitude = inner
        self.values: Any = inner if type(inner) is float else self._numbers(inner)

    @property
    def unit(self) -> Any:
        """The unit that the input carries: a spelling, a pint unit or None."""
        return self.quantity(1, self.unit_key).units if self.quantity else self.unit_key

    @property
    def label(self) -> str:
        """What messages call it."""
        if self.kind is Kind.DATA_ARRAY and self.source.name not in (None, self.name):
            return f"{self.name} (variable {self.source.name!r})"
        return self.name

    def _read_attributes(self, attrs: dict[Any, Any]) -> None:
        unit = attrs.get("units")
        self.unit_key = unit if unit is None or hasattr(unit, "_REGISTRY") else _text(unit)
        if "reference_scale" in attrs:
            self.scale = _text(attrs["reference_scale"])
        if attrs.get("scale_factor", 1) != 1 or attrs.get("add_offset", 0) != 0:
            raise UnitError(
                f"The {self.label} is still packed: it has the attribute scale_factor or "
                "add_offset. Unpack it with xarray.decode_cf, or open it with mask_and_scale=True."
            )

    def _series_values(self, series: Any) -> Any:
        if str(series.dtype).startswith("pint["):
            return series.pint.quantity
        if isinstance(series.dtype, np.dtype) or series.dtype.kind not in "iuf":
            return series.to_numpy()
        dtype = np.float32 if series.dtype == "Float32" else np.float64
        return series.to_numpy(dtype, na_value=np.nan)

    def _numbers(self, inner: Any) -> Any:
        values = inner
        try:
            if isinstance(inner, pd.DataFrame | xr.Dataset | xr.Variable) or inner is None:
                raise TypeError
            if isinstance(inner, list | tuple) and _holds_more_than_numbers(inner):
                raise TypeError
            if not is_lazy(inner):
                values = np.asanyarray(inner)
                if type(values) is not np.ndarray and not isinstance(values, np.ma.MaskedArray):
                    if hasattr(values, "unit") or hasattr(values, "units"):
                        raise TypeError  # Another library's quantity, whose unit would be lost.
                    values = np.asarray(values)
                if values.dtype == object and not any(isinstance(v, str) for v in values.flat):
                    values = values.astype(np.float64)
            if values.dtype.kind not in "iuf":
                raise TypeError
        except (TypeError, ValueError, OverflowError):
            contents = f" of {values.dtype}" if hasattr(values, "dtype") else ""
            raise InputTypeError(
                f"The {self.label} must hold real numbers, but it is a {type(self.source).__name__}"
                f"{contents}. Pass one number, list of numbers, array, pint Quantity, Series or "
                'DataArray, or a string such as "25 degC".'
            ) from None
        if type(values) is np.ndarray and values.ndim == 0 and not is_single(values):
            return float(values)
        return values

    def numbers_like(self, result: Any) -> Any:
        """`result`, as a number if this was one."""
        if type(self.magnitude) is float:
            return float(result) if not isinstance(result, np.ma.MaskedArray) else result
        if is_lazy(result) or isinstance(result, np.ma.MaskedArray) or np.ndim(result):
            return result
        if isinstance(self.magnitude, np.ndarray):
            return np.asarray(result)
        return np.asarray(result)[()] if isinstance(self.magnitude, np.generic) else float(result)

    def with_unit(self, numbers: Any, unit: Unit) -> Any:
        """`numbers` as a Quantity of this input's registry, if it has one."""
        if self.kind is Kind.TEXT:
            import pint

            return pint.get_application_registry().Quantity(numbers, unit.pint)
        if self.quantity is None or self.kind is Kind.SERIES:
            return numbers
        return self.quantity(numbers, _units_in(self.quantity._REGISTRY, unit.pint))


def split_text(text: str, name: str) -> tuple[float, str | None]:
    """The number and the unit of a string such as "25 degC"."""
    parts = _NUMBER_AND_UNIT.fullmatch(text.replace("−", "-")) if len(text) < 200 else None
    if parts is None or re.match(r"[,.]\d", parts[2]):
        raise UnitError(
            f"The {name} {text!r} is not a number followed by a unit. Write it with a decimal "
            'point, as in "25.5 degC" or "1013.25 hPa".'
        )
    return float(parts[1]), parts[2] or None


def is_lazy(values: object) -> bool:
    dask_array = sys.modules.get("dask.array")
    return isinstance(values, getattr(dask_array, "Array", ()))


def is_single(values: Any) -> bool:
    """Whether these are float32, of either byte order."""
    return type(values) is not float and values.dtype.kind == "f" and values.dtype.itemsize == 4


@functools.lru_cache(maxsize=256)
def _is_quantity(kind: type) -> bool:
    return any(base.__name__ == "PlainQuantity" for base in kind.__mro__)


def _holds_more_than_numbers(items: Any) -> bool:
    """NumPy would drop the items' units, scales or masks without a word."""
    kinds: set[Any] = set(map(type, items))
    if kinds & {list, tuple}:
        return any(
            _holds_more_than_numbers(item) for item in items if isinstance(item, list | tuple)
        )
    return any(_is_quantity(k) or issubclass(k, xr.DataArray | np.ma.MaskedArray) for k in kinds)


@functools.lru_cache(maxsize=256)
def _units_in(registry: Any, spelling: str) -> Any:
    from pint.util import to_units_container

    return to_units_container(registry.Unit(spelling))


def _text(attribute: object) -> str:
    return attribute.decode(errors="replace") if isinstance(attribute, bytes) else str(attribute)
