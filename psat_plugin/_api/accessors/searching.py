"""The methods of every container that holds several variables, and so must find its inputs."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, Concatenate, ParamSpec, TypeVar, Unpack, cast

from ..._calls.options import DEFAULT_FORMULATION, Options
from ..._core.errors import ArgumentError, did_you_mean
from ..._physics.humidity import RESULTS
from ..._search.choice import Search
from ..._search.report import as_table
from .. import humidity, saturation
from ..docstrings import forwards_to
from ..humidity.keywords import check_keywords
from .shared import Accessor, FactorOptions, Name, Result

_ROLES = (*humidity.INPUTS, "at_pressure", "u_temperature")
_QUANTITIES = (
    "psat",
    "tsat",
    "slope",
    "uncertainty",
    "enhancement_factor",
    *RESULTS,
    "dry_bulb",
    "air",
)
_Keywords = ParamSpec("_Keywords")
_Returned = TypeVar("_Returned")


def _method(
    function: Callable[_Keywords, Any],
) -> "Callable[Concatenate[SearchingAccessor[_Returned], _Keywords], _Returned]":
    """A humidity function as a method, with the same keywords."""

    def method(self: "SearchingAccessor[Any]", /, **options: Any) -> Any:
        check_keywords(function.__name__, options)
        return self._apply(function, options)

    summary, _, rest = (function.__doc__ or "").partition("\n")
    parameters = rest[rest.find("Parameters\n") :].partition("\nReturns\n")[0]
    method.__name__ = method.__qualname__ = function.__name__
    method.__doc__ = (
        f"{summary}\n\nThis is `psat_plugin.{function.__name__}`. An input may also be the name of "
        f"a variable or a column,\nand those that are left out are looked for.\n\n{parameters}"
    )
    own = inspect.signature(method)
    self, options = own.parameters.values()
    shown = [
        self.replace(kind=self.POSITIONAL_OR_KEYWORD, annotation=self.empty),
        *inspect.signature(function).parameters.values(),
        options,
    ]
    method.__signature__ = own.replace(parameters=shown)  # type: ignore[attr-defined]
    return cast(Any, method)


def _state_method(
    function: Callable[_Keywords, Any],
) -> "Callable[Concatenate[SearchingAccessor[Any], _Keywords], Any]":
    """The same for a function whose result is a Dataset, whatever the container."""
    return _method(function)


def split_roles(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The inputs among a method's keywords, and the options."""
    given = {role: arguments[role] for role in _ROLES if role in arguments}
    return given, {key: value for key, value in arguments.items() if key not in given}


class SearchingAccessor(Accessor[Result]):
    """Each input is a variable's name or a value. Those left out are looked for."""

    def _search(self, quantity: str, arguments: Mapping[str, Any]) -> Search:
        raise NotImplementedError

    def _values(self, search: Search) -> dict[str, Any]:
        return search.values()

    def _apply(self, function: Callable[..., Any], options: Mapping[str, Any], **more: Any) -> Any:
        return self._compute(function, self._search(function.__name__, {**options, **more}))

    def _compute(self, function: Callable[..., Any], search: Search) -> Any:
        search.check()
        return function(**self._values(search), **{**search.options, "units": search.units()})

    def inputs(self, quantity: str = "psat", **named: Any) -> Any:
        """Which variables a method would take, and why. It computes nothing.

        Parameters
        ----------
        quantity
            The method's name, such as ``"relative_humidity"``.
        **named
            The method's keywords, as you would call it.

        Returns
        -------
        pandas.DataFrame
            One row for each variable considered, with its ``role`` and ``unit``, whether it is
            ``taken``, and the ``reason``. Where the method would raise or warn, this does not:
            the messages are in ``attrs["error"]`` and ``attrs["warnings"]``.

        Examples
        --------
        >>> import xarray as xr
        >>> ds = xr.Dataset({name: ((), 290, {"units": "K"}) for name in ("t2m", "d2m", "skt")})
        >>> ds.psat.inputs("relative_humidity").taken.to_dict()
        {'t2m': True, 'd2m': True, 'skt': False}
        """
        if quantity not in _QUANTITIES:
            raise ArgumentError(
                f"quantity must name a method, such as 'psat' or 'dewpoint', not {quantity!r}."
                f"{did_you_mean(quantity, _QUANTITIES)}"
            )
        function = getattr(humidity, quantity, None) or getattr(saturation, quantity)
        keywords = inspect.signature(function).parameters
        if strangers := [name for name in named if name not in keywords]:
            raise TypeError(
                f"{quantity}() has no keyword {strangers[0]!r}."
                f"{did_you_mean(strangers[0], keywords)}"
            )
        return self._inputs_table(quantity, named)

    def _inputs_table(self, quantity: str, named: Mapping[str, Any]) -> Any:
        return as_table(self._search(quantity, named))

    @forwards_to(saturation.tsat)
    def tsat(
        self,
        formulation: Name = DEFAULT_FORMULATION,
        *,
        pressure: Any = None,
        **options: Unpack[Options],
    ) -> Result:
        """The saturation temperature at the air pressure, or at the only pressure there is.

        This is `psat_plugin.tsat`. The pressure may also be the name of a variable or a column.

        Parameters
        ----------
        {parameters}
        """
        return self._apply(saturation.tsat, options, formulation=formulation, pressure=pressure)

    @forwards_to(humidity.enhancement_factor)
    def enhancement_factor(
        self,
        enhancement: str = "hardy1998",
        *,
        pressure: Any = None,
        **options: Unpack[FactorOptions],
    ) -> Result:
        """The factor by which air raises the saturation pressure.

        This is `psat_plugin.enhancement_factor`. An input may also be the name of a variable or a
        column, and one that is left out is looked for.

        Parameters
        ----------
        {parameters}
        """
        function = humidity.enhancement_factor
        return self._apply(function, options, pressure=pressure, enhancement=enhancement)

    vapor_pressure = _method(humidity.vapor_pressure)
    relative_humidity = _method(humidity.relative_humidity)
    dewpoint = _method(humidity.dewpoint)
    frostpoint = _method(humidity.frostpoint)
    specific_humidity = _method(humidity.specific_humidity)
    mixing_ratio = _method(humidity.mixing_ratio)
    absolute_humidity = _method(humidity.absolute_humidity)
    vpd = _method(humidity.vpd)
    wet_bulb = _method(humidity.wet_bulb)
    mole_fraction = _method(humidity.mole_fraction)
    enthalpy = _method(humidity.enthalpy)
    degree_of_saturation = _method(humidity.degree_of_saturation)
    dew_or_frost_point = _method(humidity.dew_or_frost_point)
    density = _method(humidity.density)
    specific_volume = _method(humidity.specific_volume)
    virtual_temperature = _method(humidity.virtual_temperature)
    dry_bulb = _method(humidity.dry_bulb)
    air = _state_method(humidity.air)
