"""``da.psat``"""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

import xarray as xr

from ..._calls.options import scale_of
from ..._containers.labels import put_scale_label
from ..._containers.operand import Operand
from ..._core.scales import find_scale
from ..._quantities.catalogue import QUANTITIES
from ..._quantities.record import QuantityRecord
from .shared import Accessor


class DataArrayAccessor(Accessor[xr.DataArray]):
    """``da.psat``, for a DataArray of temperatures or, in `tsat`, of pressures."""

    _INPUTS_TOLD = "The DataArray is its first input, which is thus not given again."

    def __init__(self, array: xr.DataArray) -> None:
        self._array = array

    @classmethod
    def _supplied(cls, inputs: list[str]) -> list[str]:
        return inputs[:1]

    @classmethod
    def _offers(cls, record: QuantityRecord) -> bool:
        return record.measures != (2,)  # Of two measures, nothing says which one the array is.

    def _apply(self, function: Callable[..., Any], keywords: Mapping[str, Any]) -> Any:
        role = _first_input(function)
        if keywords.get(role) is not None:
            raise TypeError(
                f"The DataArray is itself the {role}, so {role}= cannot be given too. For other "
                f"inputs, call psat_plugin.{function.__name__}."
            )
        return function(**{**keywords, role: self._array})

    @property
    def scale(self) -> str:
        """The temperature scale: the attribute ``reference_scale``, and otherwise ITS-90."""
        # Only the attribute matters, and the values may be on disk or not yet computed.
        attrs = {k: v for k, v in self._array.attrs.items() if k == "reference_scale"}
        stand_in = xr.DataArray(0.0, name=self._array.name, attrs=attrs)
        return scale_of(Operand("temperature", stand_in), None).name

    def with_scale(self, scale: str) -> xr.DataArray:
        """Declare the scale that these temperatures are on. To convert them, use `to_scale`.

        Parameters
        ----------
        scale : str
            ``"ITS-90"``, ``"IPTS-68"``, ``"IPTS-48"``, ``"thermodynamic"`` or ``"TTS-1976"``.

        Returns
        -------
        DataArray
            The same numbers, with the attribute ``reference_scale``.

        Examples
        --------
        >>> import xarray as xr
        >>> xr.DataArray(25.0, attrs={"units": "degC"}).psat.with_scale("IPTS-68").psat.scale
        'IPTS-68'
        """
        name = find_scale(scale).name
        result = self._array.assign_attrs(reference_scale=name)
        put_scale_label(result, name)
        return result


@functools.cache
def _first_input(function: Callable[..., Any]) -> str:
    return next(key for key in inspect.signature(function).parameters if key in QUANTITIES)
