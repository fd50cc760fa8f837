"""``da.psat``"""

from collections.abc import Callable, Mapping
from typing import Any, Unpack

import xarray as xr

from ..._calls.options import DEFAULT_FORMULATION, Options, scale_of
from ..._containers.labels import put_scale_label
from ..._containers.operand import Operand
from ..._core.scales import find_scale
from .. import saturation
from ..docstrings import forwards_to
from .shared import Accessor, FactorOptions, Name


class DataArrayAccessor(Accessor[xr.DataArray]):
    """``da.psat``, for a DataArray of temperatures or, in `tsat`, of pressures."""

    def __init__(self, array: xr.DataArray) -> None:
        self._array = array

    def _apply(self, function: Callable[..., Any], options: Mapping[str, Any], **more: Any) -> Any:
        return function(temperature=self._array, **options, **more)

    @forwards_to(saturation.tsat)
    def tsat(
        self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[Options]
    ) -> xr.DataArray:
        """The saturation temperature at these pressures.

        Parameters
        ----------
        {parameters}

        Returns
        -------
        DataArray
            The temperature in K, or in `to`.

        See Also
        --------
        psat_plugin.tsat

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(101325.0, attrs={"units": "Pa"})
        >>> round(da.psat.tsat(to="degC").item(), 3)
        99.974
        """
        return saturation.tsat(self._array, formulation, **options)

    @forwards_to(saturation.psat)
    def enhancement_factor(
        self, pressure: Any, enhancement: str = "hardy1998", **options: Unpack[FactorOptions]
    ) -> xr.DataArray:
        """How much more vapour saturates air than a vacuum, at these temperatures.

        Parameters
        ----------
        pressure
            The total pressure of the air.
        enhancement : {"hardy1998", "virial", "greenspan1976", "wmo", "buck1996"}
            The source of the factor.
        {parameters}

        Returns
        -------
        DataArray
            The factor, which is a plain number a little above 1.

        See Also
        --------
        psat_plugin.enhancement_factor

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(25.0, attrs={"units": "degC"})
        >>> round(da.psat.enhancement_factor("1 atm").item(), 3)
        1.004
        """
        from ..humidity import enhancement_factor  # Saturation alone should not wait for it.

        return self._apply(enhancement_factor, options, pressure=pressure, enhancement=enhancement)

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
