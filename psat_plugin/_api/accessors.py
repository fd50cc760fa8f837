"""``da.psat`` and ``ds.psat``. The methods find the inputs and call the public functions."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, TypedDict, Unpack

import xarray as xr

from .._adapters.labels import put_scale_label
from .._adapters.operand import Operand
from .._backends.registry import all_names
from .._core.errors import did_you_mean
from .._core.formulation import Formulation
from .._core.scales import find_scale
from . import humidity, saturation
from .compare import compare
from .inputs import Chooser
from .options import DEFAULT_FORMULATION, Options, Policy, scale_of
from .plot import plot_comparison

Name = str | Formulation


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


class _FactorOptions(_Options, total=False):
    formulation: Name


class _HumidityOptions(_FactorOptions, total=False):
    enhancement: str | None
    pressure: Any
    dewpoint: Any
    specific_humidity: Any
    mixing_ratio: Any
    vapor_pressure: Any
    relative_humidity: Any
    frostpoint: Any
    absolute_humidity: Any
    vpd: Any
    wet_bulb: Any


def _formulation_method(name: str) -> Callable[..., xr.DataArray]:
    def method(self: "_Accessor", **options: Unpack[_Options]) -> xr.DataArray:
        return self(name, **options)

    method.__name__ = method.__qualname__ = name
    method.__doc__ = f'The saturation pressure with ``formulation="{name}"``.'
    return method


class _Accessor:
    """What both accessors offer. Any formulation's name or alias is a method too."""

    def _inputs(self, options: dict[str, Any]) -> dict[str, Any]:
        """`options`, with the temperature and other inputs as values."""
        raise NotImplementedError

    def _apply(self, function: Callable[..., Any], options: Any, **more: Any) -> xr.DataArray:
        return function(**self._inputs(dict(options)), **more)

    def __call__(
        self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[_Options]
    ) -> xr.DataArray:
        """The saturation pressure. See `psat_plugin.psat`."""
        return self._apply(saturation.psat, options, formulation=formulation)

    def slope(
        self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[_Options]
    ) -> xr.DataArray:
        """Its slope with temperature. See `psat_plugin.slope`."""
        return self._apply(saturation.slope, options, formulation=formulation)

    def uncertainty(
        self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[_UncertaintyOptions]
    ) -> xr.DataArray:
        """Its standard uncertainty. See `psat_plugin.uncertainty`."""
        return self._apply(saturation.uncertainty, options, formulation=formulation)

    def convert_scale(self, to_scale: str, **options: Unpack[_ScaleOptions]) -> xr.DataArray:
        """The temperature as read on another scale. See `psat_plugin.convert_scale`."""
        return self._apply(saturation.convert_scale, options, to_scale=to_scale)

    def to_scale(self, scale: str, /, **options: Unpack[_ScaleOptions]) -> xr.DataArray:
        """Short for `convert_scale`."""
        return self.convert_scale(scale, **options)

    def compare(
        self,
        formulations: Name | Iterable[Name] | None = None,
        reference: Name | None = None,
        **options: Unpack[_Options],
    ) -> xr.Dataset:
        """Formulations against a reference at these temperatures. See `psat_plugin.compare`."""
        return compare(formulations, reference, **self._inputs(dict(options)))

    wexler76 = _formulation_method("wexler76")
    wexler1976 = _formulation_method("wexler1976")
    wexler1976_eq11 = _formulation_method("wexler1976_eq11")
    wexler1976_eq16a = _formulation_method("wexler1976_eq16a")
    wexler1976_eq16b = _formulation_method("wexler1976_eq16b")
    wexler71 = _formulation_method("wexler71")
    wexler1971 = _formulation_method("wexler1971")
    wexler1971_eq16 = _formulation_method("wexler1971_eq16")
    wexler1971_eq17 = _formulation_method("wexler1971_eq17")
    wexler1971_eq18a = _formulation_method("wexler1971_eq18a")
    wexler1971_eq18b = _formulation_method("wexler1971_eq18b")
    wexler1971_eq18c = _formulation_method("wexler1971_eq18c")
    wexler1971_eq24 = _formulation_method("wexler1971_eq24")
    wexler1977 = _formulation_method("wexler1977")
    srm745 = _formulation_method("srm745")
    gold = _formulation_method("gold")
    iapws95 = _formulation_method("iapws95")

    def __getattr__(self, name: str) -> Callable[..., xr.DataArray]:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in all_names():
            public = [known for known in dir(self) if not known.startswith("_")]
            raise AttributeError(
                f"psat has no method or formulation {name!r} here.{did_you_mean(name, public)}"
            )
        return functools.partial(self, name)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *filter(str.isidentifier, all_names())})


@xr.register_dataarray_accessor("psat")
class DataArrayAccessor(_Accessor):
    """``da.psat``, for a DataArray of temperatures or, in `tsat`, of pressures."""

    def __init__(self, array: xr.DataArray) -> None:
        self._array = array

    def _inputs(self, options: dict[str, Any]) -> dict[str, Any]:
        return dict(temperature=self._array, **options)

    def tsat(
        self, formulation: Name = DEFAULT_FORMULATION, **options: Unpack[Options]
    ) -> xr.DataArray:
        """The saturation temperature at these pressures. See `psat_plugin.tsat`."""
        return saturation.tsat(self._array, formulation, **options)

    def enhancement_factor(
        self, pressure: Any, enhancement: str = "hardy1998", **options: Unpack[_FactorOptions]
    ) -> xr.DataArray:
        """See `psat_plugin.enhancement_factor`."""
        function = humidity.enhancement_factor
        return self._apply(function, options, pressure=pressure, enhancement=enhancement)

    @property
    def scale(self) -> str:
        """The temperature scale: the attribute ``reference_scale``, and otherwise ITS-90."""
        # Only the attribute matters, and the values may be on disk or not yet computed.
        attrs = {k: v for k, v in self._array.attrs.items() if k == "reference_scale"}
        stand_in = xr.DataArray(0.0, name=self._array.name, attrs=attrs)
        return scale_of(Operand("temperature", stand_in), None).name

    def with_scale(self, scale: str) -> xr.DataArray:
        """The same numbers, declared to be on `scale`. To convert them, use `to_scale`."""
        name = find_scale(scale).name
        result = self._array.assign_attrs(reference_scale=name)
        put_scale_label(result, name)
        return result


def _humidity_method(wanted: str) -> Callable[..., xr.DataArray]:
    def method(self: "DatasetAccessor", **options: Unpack[_HumidityOptions]) -> xr.DataArray:
        rest: dict[str, Any] = dict(options)
        chooser = self._chooser(rest, humidity.INPUTS)
        inputs = chooser.humidity(wanted, rest.get("enhancement") is not None).values()
        return getattr(humidity, wanted)(**inputs, **rest)

    method.__name__ = method.__qualname__ = wanted
    method.__doc__ = f"`psat_plugin.{wanted}`, with the inputs that are not named found here."
    return method


@xr.register_dataset_accessor("psat")
class DatasetAccessor(_Accessor):
    """``ds.psat``. Each input is a variable's name or a value; those left out are looked for."""

    def __init__(self, dataset: xr.Dataset) -> None:
        self._dataset = dataset

    def _chooser(self, options: dict[str, Any], roles: Iterable[str]) -> Chooser:
        """Takes the inputs for `roles` out of `options`."""
        return Chooser(self._dataset, {role: options.pop(role, None) for role in roles})

    def _inputs(self, options: dict[str, Any]) -> dict[str, Any]:
        chooser = self._chooser(options, ["temperature", "u_temperature"])
        return chooser.temperature().values() | options

    def tsat(
        self,
        formulation: Name = DEFAULT_FORMULATION,
        *,
        pressure: Any = None,
        **options: Unpack[Options],
    ) -> xr.DataArray:
        """The saturation temperature at the air pressure, or at the only pressure there is."""
        inputs = Chooser(self._dataset, {"pressure": pressure}).any_pressure().values()
        return saturation.tsat(**inputs, formulation=formulation, **options)

    def enhancement_factor(
        self,
        enhancement: str = "hardy1998",
        *,
        pressure: Any = None,
        **options: Unpack[_FactorOptions],
    ) -> xr.DataArray:
        """See `psat_plugin.enhancement_factor`."""
        rest: dict[str, Any] = {**options, "pressure": pressure, "enhancement": enhancement}
        inputs = self._chooser(rest, ["temperature", "pressure"]).temperature().pressure().values()
        return humidity.enhancement_factor(**inputs, **rest)

    vapor_pressure = _humidity_method("vapor_pressure")
    relative_humidity = _humidity_method("relative_humidity")
    dewpoint = _humidity_method("dewpoint")
    frostpoint = _humidity_method("frostpoint")
    specific_humidity = _humidity_method("specific_humidity")
    mixing_ratio = _humidity_method("mixing_ratio")
    absolute_humidity = _humidity_method("absolute_humidity")
    vpd = _humidity_method("vpd")
    wet_bulb = _humidity_method("wet_bulb")

    def plot(self, ax: Any = None, *, unconverted: bool = True) -> Any:
        """Draw a result of `compare`, and return the matplotlib Axes.

        With `unconverted`, dashed lines show what ignoring the temperature scale would give.
        """
        return plot_comparison(self._dataset, ax, unconverted)
