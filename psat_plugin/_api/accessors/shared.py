"""The methods that every accessor has. They find the inputs and call the public functions."""

import contextlib
import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, Protocol, TypedDict, TypeVar, Unpack

import xarray as xr

from ..._backends.registry import all_names, find_formulation
from ..._calls.options import DEFAULT_FORMULATION, Options, Policy
from ..._core.errors import FormulationError, did_you_mean
from ..._core.formulation import Formulation
from .. import saturation
from ..compare import compare
from ..docstrings import forwards_to

Name = str | Formulation
#: What a container's methods return.
Result = TypeVar("Result")
_Returned = TypeVar("_Returned", covariant=True)


class _Options(Options, total=False):
    #: On a Dataset, the name of the variable or coordinate to take.
    temperature: Any


class _ScaleOptions(TypedDict, total=False):
    temperature: Any
    scale: str | None
    units: Any
    out_of_range: Policy


class _UncertaintyOptions(_Options, total=False):
    u_temperature: Any


class FactorOptions(_Options, total=False):
    formulation: Name


class FormulationMethod(Protocol[_Returned]):
    """What an editor sees of a method such as ``ds.psat.wexler76``."""

    def __call__(self, **options: Unpack[_Options]) -> _Returned: ...


@functools.lru_cache(maxsize=256)
def _formulation_method(name: str, record: Formulation) -> Any:
    def method(self: "Accessor[Any]", **options: Unpack[_Options]) -> Any:
        return self(name, **options)

    low, high = record.valid
    method.__name__ = method.__qualname__ = name
    method.__doc__ = f"""The saturation vapour pressure, with ``formulation="{name}"``.

    It is for {record.substance} ({record.phase}) from {low:g} to {high:g} K on {record.scale}.

    Parameters
    ----------
    {{parameters}}

    Returns
    -------
    DataArray, DataTree or Series
        The pressure in Pa, or in `to`.

    References
    ----------
    {record.citation}

    Examples
    --------
    >>> import xarray as xr
    >>> xr.DataArray({(low + high) / 2:.1f}, attrs={{"units": "K"}}).psat.{name}().units
    'Pa'
    """
    return forwards_to(saturation.psat)(method)


class _ByName:
    """The method for the formulation of this name. It is made on first use, not on import."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, accessor: "Accessor[Result]", owner: type) -> FormulationMethod[Result]:
        return _formulation_method(self._name, find_formulation(self._name)).__get__(
            accessor, owner
        )


class Accessor(Generic[Result]):
    """Any formulation's name or alias is a method too."""

    def _apply(self, function: Callable[..., Any], options: Mapping[str, Any], **more: Any) -> Any:
        """Call `function`, with the container's inputs besides these keywords."""
        raise NotImplementedError

    @forwards_to(saturation.psat)
    def __call__(
        self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[_Options]
    ) -> Result:
        """The saturation vapour pressure at these temperatures.

        Parameters
        ----------
        {parameters}

        Returns
        -------
        DataArray, DataTree or Series
            The pressure in Pa, or in `to`.

        See Also
        --------
        psat_plugin.psat

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(25.0, attrs={"units": "degC"})
        >>> round(da.psat(to="hPa").item(), 2)
        31.7
        """
        return self._apply(saturation.psat, options, formulation=formulation)

    @forwards_to(saturation.slope)
    def slope(self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[_Options]) -> Result:
        """The slope dp/dT of the saturation curve at these temperatures.

        Parameters
        ----------
        {parameters}

        Returns
        -------
        DataArray, DataTree or Series
            The slope in Pa/K, or in `to`.

        See Also
        --------
        psat_plugin.slope

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(25.0, attrs={"units": "degC"})
        >>> round(da.psat.slope(scale="IPTS-68").item(), 1)
        188.9
        """
        return self._apply(saturation.slope, options, formulation=formulation)

    @forwards_to(saturation.uncertainty)
    def uncertainty(
        self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[_UncertaintyOptions]
    ) -> Result:
        """The standard uncertainty (k = 1) of the saturation vapour pressure.

        Parameters
        ----------
        {parameters}

        Returns
        -------
        DataArray, DataTree or Series
            The uncertainty in Pa, or in `to`.

        See Also
        --------
        psat_plugin.uncertainty

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(25.0, attrs={"units": "degC"})
        >>> round(da.psat.uncertainty(u_temperature="10 mK").item(), 1)
        1.9
        """
        return self._apply(saturation.uncertainty, options, formulation=formulation)

    @forwards_to(saturation.convert_scale)
    def convert_scale(self, to_scale: str, **options: Unpack[_ScaleOptions]) -> Result:
        """These temperatures, as a thermometer calibrated on another scale would read them.

        Parameters
        ----------
        {parameters}

        Returns
        -------
        DataArray, DataTree or Series
            The temperature, in the unit that it had.

        See Also
        --------
        psat_plugin.convert_scale

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(25.0, attrs={"units": "degC"})
        >>> round(da.psat.convert_scale("IPTS-68").item(), 3)
        25.006
        """
        return self._apply(saturation.convert_scale, options, to_scale=to_scale)

    def to_scale(self, scale: str, /, **options: Unpack[_ScaleOptions]) -> Result:
        """Short for `convert_scale`.

        Parameters
        ----------
        scale : str
            The scale of the result, such as ``"ITS-90"``. Give it by position.
        **options
            ``temperature``, ``scale``, ``units`` and ``out_of_range``, as for `convert_scale`. As
            a keyword, ``scale=`` is the scale of the input.

        Returns
        -------
        DataArray, DataTree or Series
            The temperature, in the unit that it had.

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(100.0, attrs={"units": "degC"})
        >>> round(da.psat.to_scale("ITS-90", scale="IPTS-68").item(), 3)
        99.974
        """
        return self.convert_scale(scale, **options)

    @forwards_to(compare)
    def compare(
        self,
        formulations: Name | Iterable[Name] | None = None,
        reference: Name | None = None,
        **options: Unpack[_Options],
    ) -> xr.Dataset:
        """How far formulations lie from a reference at these temperatures.

        Parameters
        ----------
        {parameters}

        Returns
        -------
        xarray.Dataset
            The pressures, and their ``deviation`` in ppm. Draw it with ``result.psat.plot()``.

        See Also
        --------
        psat_plugin.compare

        Examples
        --------
        >>> import xarray as xr
        >>> da = xr.DataArray(25.0, attrs={"units": "degC"})
        >>> round(da.psat.compare("wexler1976").deviation.item())
        -3
        """
        return self._apply(compare, options, formulations=formulations, reference=reference)

    wexler76 = _ByName()
    wexler1976 = _ByName()
    wexler1976_eq11 = _ByName()
    wexler1976_eq16a = _ByName()
    wexler1976_eq16b = _ByName()
    wexler71 = _ByName()
    wexler1971 = _ByName()
    wexler1971_eq16 = _ByName()
    wexler1971_eq17 = _ByName()
    wexler1971_eq18a = _ByName()
    wexler1971_eq18b = _ByName()
    wexler1971_eq18c = _ByName()
    wexler1971_eq24 = _ByName()
    wexler1977 = _ByName()
    srm745 = _ByName()
    gold = _ByName()
    iapws95 = _ByName()

    def __getattr__(self, name: str) -> FormulationMethod[Result]:
        if name.startswith("_"):
            raise AttributeError(name)
        with contextlib.suppress(FormulationError):
            record = find_formulation(name)
            if name in (record.name, *record.aliases):
                return _formulation_method(name, record).__get__(self)
        public = [known for known in dir(self) if not known.startswith("_")]
        raise AttributeError(
            f"psat has no method or formulation {name!r} here.{did_you_mean(name, public)}"
        )

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *filter(str.isidentifier, all_names())})
