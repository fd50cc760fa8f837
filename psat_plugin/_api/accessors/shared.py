"""The methods that every accessor has. Each finds its inputs and calls the function of its name."""

import contextlib
import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, Generic, Protocol, TypeVar, Unpack

from ..._backends.registry import all_names, find_formulation
from ..._core.errors import FormulationError, did_you_mean, unexpected_keyword
from ..._core.formulation import Formulation
from ..._quantities.catalogue import QUANTITIES, RESULTS, STATE
from ..._quantities.record import QuantityRecord
from ..docstrings import documented, function_named, show_parameters
from ..keywords import Keywords

#: What a container's methods return.
Result = TypeVar("Result")
_Returned = TypeVar("_Returned", covariant=True)


class Method(Protocol[_Returned]):
    """What an editor sees of a method. `help` shows the keywords that it really takes."""

    def __call__(self, *arguments: Any, **keywords: Any) -> _Returned: ...


class MethodOfAir(Protocol[_Returned]):
    def __call__(self, **keywords: Unpack[Keywords]) -> _Returned: ...


class Listed:
    """A method that is listed in its class, so that editors know of it. It is made on first use.

    Any quantity or formulation is a method whether it is listed or not.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def _bound(self, accessor: Any, owner: Any) -> Any:
        return _method(owner, self._name).__get__(accessor, owner)

    def __get__(self, accessor: "Accessor[Result] | None", owner: Any) -> Method[Result]:
        return self._bound(accessor, owner)


class ListedOfAir(Listed):
    def __get__(self, accessor: "Accessor[Result] | None", owner: Any) -> MethodOfAir[Result]:
        return self._bound(accessor, owner)


class ListedDataset(Listed):
    def __get__(self, accessor: Any, owner: Any) -> Method[Any]:
        return self._bound(accessor, owner)


class Accessor(Generic[Result]):
    """Each quantity is a method, and so is any formulation's name or alias."""

    #: For a method's docstring: where its inputs come from.
    _INPUTS_TOLD: str

    def _apply(self, function: Callable[..., Any], keywords: Mapping[str, Any]) -> Any:
        """Call `function`, with the container's inputs besides these keywords."""
        raise NotImplementedError

    @classmethod
    def _supplied(cls, inputs: list[str]) -> list[str]:
        """Those of a function's `inputs` that the container gives, unless the caller does."""
        raise NotImplementedError

    @classmethod
    def _offers(cls, record: QuantityRecord) -> bool:
        return True

    @classmethod
    def _as_method(
        cls, name: str, function: Callable[..., Any], formulation: Formulation | None = None
    ) -> Any:
        """`function` with the same parameters, but for the inputs that the container supplies."""
        parameters = dict(inspect.signature(function).parameters)
        fixed = {"formulation": formulation} if formulation else {}
        supplied = cls._supplied([key for key in parameters if key in QUANTITIES])
        for key in supplied:
            parameters[key] = inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None)
        shown = sorted((p for p in parameters.values() if p.name not in fixed), key=_kind)
        positional = [p.name for p in shown if p.kind is p.POSITIONAL_OR_KEYWORD]
        taken = {p.name for p in shown}

        def method(self: "Accessor[Any]", /, *arguments: Any, **keywords: Any) -> Any:
            by_position = dict(zip(positional, arguments, strict=False)) if arguments else {}
            if len(arguments) > len(positional) or not keywords.keys() <= taken - {*by_position}:
                _refuse(name, positional, arguments, taken, keywords)
            return self._apply(function, {**by_position, **keywords, **fixed})

        method.__name__ = method.__qualname__ = name
        own = inspect.Parameter("self", inspect.Parameter.POSITIONAL_OR_KEYWORD)
        show_parameters(method, [own, *shown, inspect.Parameter("options", own.VAR_KEYWORD)])
        summary, _, rest = inspect.cleandoc(function.__doc__ or "").partition("\n\n")
        this = f"This is `psat_plugin.{function.__name__}`. {cls._INPUTS_TOLD}"
        method.__doc__ = f"{summary}\n\n{this}\n\n{rest}"
        if formulation:
            method.__doc__ = _of_formulation(name, formulation, this, [p.name for p in shown])
        return documented(method) if formulation else method

    def to_scale(self, scale: str, /, **options: Any) -> Result:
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

    __call__ = Listed()
    slope = Listed()
    tsat = Listed()
    uncertainty = Listed()
    convert_scale = Listed()
    enhancement_factor = Listed()
    saturation_specific_humidity = Listed()
    saturation_mixing_ratio = Listed()
    saturation_specific_humidity_slope = Listed()
    latent_heat = Listed()
    water_enthalpy = Listed()
    water_density = Listed()
    daily_vapor_pressure = Listed()
    daily_vpd = Listed()
    compare = ListedDataset()

    absolute_humidity = ListedOfAir()
    degree_of_saturation = ListedOfAir()
    density = ListedOfAir()
    dew_or_frost_point = ListedOfAir()
    dewpoint = ListedOfAir()
    dewpoint_depression = ListedOfAir()
    dry_mole_fraction = ListedOfAir()
    enthalpy = ListedOfAir()
    frostpoint = ListedOfAir()
    mixing_ratio = ListedOfAir()
    mole_fraction = ListedOfAir()
    relative_humidity = ListedOfAir()
    specific_humidity = ListedOfAir()
    specific_volume = ListedOfAir()
    vapor_pressure = ListedOfAir()
    virtual_temperature = ListedOfAir()
    vpd = ListedOfAir()
    wet_bulb = ListedOfAir()
    air = ListedDataset()

    wexler76 = Listed()
    wexler1976 = Listed()
    wexler1976_eq11 = Listed()
    wexler1976_eq16a = Listed()
    wexler1976_eq16b = Listed()
    wexler71 = Listed()
    wexler1971 = Listed()
    wexler1971_eq16 = Listed()
    wexler1971_eq17 = Listed()
    wexler1971_eq18a = Listed()
    wexler1971_eq18b = Listed()
    wexler1971_eq18c = Listed()
    wexler1971_eq24 = Listed()
    wexler1977 = Listed()
    srm745 = Listed()
    gold = Listed()
    iapws95 = Listed()

    def __getattr__(self, name: str) -> Method[Result]:
        if name.startswith("_"):
            raise AttributeError(name)
        owner: Any = type(self)
        if name in RESULTS and self._offers(RESULTS[name]):
            return _method(owner, name).__get__(self)
        with contextlib.suppress(FormulationError):
            record = find_formulation(name)
            if name in (record.name, *record.aliases):
                return _method(owner, name, record).__get__(self)
        public = [known for known in dir(self) if not known.startswith("_")]
        raise AttributeError(
            f"psat has no method or formulation {name!r} here.{did_you_mean(name, public)}"
        )

    def __dir__(self) -> list[str]:
        offered = (name for name, record in RESULTS.items() if self._offers(record))
        return sorted({*super().__dir__(), *offered, *filter(str.isidentifier, all_names())})


@functools.lru_cache(maxsize=256)
def _method(owner: Any, name: str, formulation: Formulation | None = None) -> Any:
    if formulation is None and name in (*RESULTS, STATE.name, "convert_scale", "compare"):
        return owner._as_method(name, function_named(name))
    formulation = None if name == "__call__" else formulation or find_formulation(name)
    return owner._as_method(name, function_named("psat"), formulation)


def _kind(parameter: inspect.Parameter) -> int:
    return parameter.kind


def _refuse(
    name: str,
    positional: list[str],
    arguments: tuple[Any, ...],
    taken: set[str],
    keywords: Mapping[str, Any],
) -> None:
    if len(arguments) > len(positional):
        raise TypeError(f"{name}() takes {len(positional)} arguments by position. Name the others.")
    for key in keywords.keys() - taken:
        raise unexpected_keyword(name, key, taken)
    twice = next(key for key in positional if key in keywords)
    raise TypeError(f"{name}() got multiple values for argument {twice!r}.")


def _of_formulation(name: str, record: Formulation, this: str, keywords: list[str]) -> str:
    low, high = record.valid
    return f"""The saturation vapour pressure, with ``formulation="{name}"``.

    It is for {record.substance} ({record.phase}) from {low:g} to {high:g} K on {record.scale}.

    {this}

    Parameters
    ----------
    {{{", ".join(keywords)}}}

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
