"""Taking one input apart into bare numbers, and putting a result into the same kind of thing."""

import enum
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from .._core.arrays import is_lazy
from .._core.errors import UnitError
from .._core.names import pattern
from .._units.pint_units import in_registry, shared_registry
from .._units.reading import Unit
from .axes import decoded, misnamed_unit
from .numbers import gathered, is_pint_column, is_quantity, numbers, own_unit, series_values

_NUMBER_AND_UNIT = pattern(
    r"\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|nan\b|inf\b))\s*(.*?)\s*", re.IGNORECASE
)
_MORE_DIGITS = pattern(r"[,.]?\d")
_NUMERIC_UNITS = ("1", "0-1", "1e-3", "0.001")


class Kind(enum.IntEnum):
    """Containers, from the plainest to the richest."""

    BARE = enum.auto()
    TEXT = enum.auto()
    QUANTITY = enum.auto()
    SERIES = enum.auto()
    DATA_ARRAY = enum.auto()


class Searched(NamedTuple):
    """An input that a search has already judged, with more to go by than the input alone."""

    source: Any
    #: For a column, what its header says.
    unit: str | None = None
    scale: str | None = None
    is_at_surface: bool = False


class Operand:
    """One input. `values` is a float, a NumPy array (perhaps masked) or a dask array."""

    #: Stands for `unit` in a cache's key.
    unit_key: Any = None
    #: Its ``reference_scale`` attribute.
    scale: str | None = None
    #: The Quantity class of its registry, if it has one.
    quantity: Any = None
    #: A Series' attribute ``units``, or a DataArray's ``unit``. No library keeps those up to date,
    #: so a declared unit comes before them.
    hinted_unit: str | None = None
    kind = Kind.BARE
    is_searched = False
    #: Whether its metadata put it at the ground, where fewer values are believable.
    is_at_surface = False

    def __init__(self, name: str, source: Any) -> None:
        if type(source) is Searched:
            self.is_searched = True
            source, self.unit_key, self.scale, self.is_at_surface = source
        self.name, self.source = name, source
        inner = source if type(source) is float else self._unwrapped(source)
        #: The numbers as they came, whose type the result's numbers take.
        self.magnitude = inner
        self.values: Any = inner
        if type(inner) is int and abs(inner) < 1 << 53:
            self.values = float(inner)
        elif type(inner) is not float:
            self.values = numbers(inner, self.label, source)

    def _unwrapped(self, source: Any) -> Any:
        """What holds the numbers. The unit and the scale are noted on the way."""
        inner = source
        if type(source) is np.ndarray and source.dtype != object:
            return source
        if not is_quantity(source.__class__):
            if isinstance(source, xr.DataArray):
                self.kind, inner = Kind.DATA_ARRAY, source.data
                self._read_attributes(source.attrs)
            elif isinstance(source, str):
                self.kind = Kind.TEXT
                inner, unit = split_text(source, self.name)
                self.unit_key = unit or self.unit_key
            elif isinstance(source, pd.Series):
                self.kind, inner = Kind.SERIES, series_values(source)
                hint = source.attrs.get("units")
                self.hinted_unit = hint if isinstance(hint, str) else None
            elif (unit := own_unit(source)) is not None:
                self.unit_key = _text(unit)
            inner = gathered(inner, self.label)
            if not is_quantity(inner.__class__):
                return inner
        if inner is source or self.kind is Kind.BARE:
            self.kind = Kind.QUANTITY
        # `inner.units` would build and later hash a new object, a fifth of a scalar call.
        self.quantity, self.unit_key = inner._REGISTRY.Quantity, inner._units
        return inner._magnitude

    def keep_own_copy(self) -> None:
        """From now on, a change to the user's object changes neither its numbers nor its labels."""
        if type(self.values) is not float:
            self.values = self.values.copy()
        if self.kind >= Kind.SERIES:
            self.source = self.source.copy(deep=False)

    @property
    def unit(self) -> Any:
        """The unit that the input carries: a spelling, a pint unit or None."""
        return self.quantity(1, self.unit_key).units if self.quantity else self.unit_key

    @property
    def label(self) -> str:
        """What messages call it."""
        if self.kind >= Kind.SERIES and self.source.name not in (None, self.name):
            return f"{self.name} (variable {self.source.name!r})"
        return self.name

    @property
    def variable_name(self) -> str:
        """The user's name for it, and otherwise ours."""
        named = self.kind is Kind.DATA_ARRAY and self.source.name is not None
        return str(self.source.name) if named else self.name

    def _read_attributes(self, attrs: dict[Any, Any]) -> None:
        if (unit := attrs.get("units")) is not None:
            self.unit_key = unit if hasattr(unit, "_REGISTRY") else _text(unit)
        if unit is None:
            self.hinted_unit = misnamed_unit(attrs)
        if "reference_scale" in attrs:
            self.scale = _text(attrs["reference_scale"])
        if _differs(attrs.get("scale_factor"), 1) or _differs(attrs.get("add_offset"), 0):
            raise UnitError(
                f"The {self.label} is still packed: it has the attribute scale_factor or "
                "add_offset. Unpack it with xarray.decode_cf, or open it with mask_and_scale=True."
            )

    def numbers_like(self, result: Any) -> Any:
        """`result`, as a number if this was one."""
        if type(self.magnitude) in (float, int):
            return float(result) if not isinstance(result, np.ma.MaskedArray) else result
        if is_lazy(result) or isinstance(result, np.ma.MaskedArray) or np.ndim(result):
            return result
        if isinstance(self.magnitude, np.ndarray):
            return np.asarray(result)
        return np.asarray(result)[()] if isinstance(self.magnitude, np.generic) else float(result)

    def with_unit(self, numbers: Any, unit: Unit) -> Any:
        """`numbers` as a Quantity of this input's registry, if it has one."""
        if self.quantity:
            return self.quantity(numbers, in_registry(self.quantity._REGISTRY, unit))
        if self.kind is not Kind.TEXT:
            return numbers
        registry = shared_registry()
        return registry.Quantity(numbers, in_registry(registry, unit))

    @property
    def is_pint_column(self) -> bool:
        return self.kind is Kind.SERIES and is_pint_column(self.source)


def split_text(text: str, name: str) -> tuple[float, str | None]:
    """The number and the unit of a string such as "25 degC"."""
    parts = _NUMBER_AND_UNIT.fullmatch(text.replace("−", "-")) if len(text) < 200 else None
    # More digits would be read as a factor of the unit: "1 013 hPa" is no 13 hPa.
    if parts is None or (_MORE_DIGITS.match(parts[2]) and parts[2] not in _NUMERIC_UNITS):
        raise UnitError(
            f"The {name} {text!r} is not a number followed by a unit. Write it with a decimal "
            'point, as in "25.5 degC" or "1013.25 hPa".'
        )
    return float(parts[1]), parts[2] or None


def _differs(attribute: Any, neutral: int) -> bool:
    """An attribute may be absent, or hold several numbers."""
    return attribute is not None and bool(np.any(np.asarray(attribute) != neutral))


def _text(attribute: object) -> str:
    return str(decoded(attribute))
