"""The keywords of the humidity functions: for a type checker, for ``help()`` and for each call."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from ..._calls.options import DEFAULT_FORMULATION, Options
from ..._containers.operand import Operand
from ..._core.errors import did_you_mean
from ..._core.formulation import Formulation
from ..._core.settings import AS_SET
from ..._physics.humidity import MEASURES
from ..docstrings import OPTIONS, filled

_Function = TypeVar("_Function", bound=Callable[..., Any])


class ReadingKeywords(Options, total=False):
    """Those of `dry_bulb`. The measures are here for a type checker, which cannot run `takes`."""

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
    mole_fraction: Any
    enthalpy: Any
    degree_of_saturation: Any
    dew_or_frost_point: Any
    formulation: str | Formulation
    enhancement: str | None
    datum: str | None
    psychrometer: Any


class Keywords(ReadingKeywords, total=False):
    """Those of every other function."""

    temperature: Any
    at_pressure: Any


#: The inputs that describe the air as it is.
INPUTS = ("temperature", "pressure", *MEASURES)
#: In the order of a call's operands, which ends with the measures.
_OPERANDS = ("temperature", "pressure", "at_pressure", *MEASURES)
_DEFAULTS = {"formulation": DEFAULT_FORMULATION, "out_of_range": AS_SET}
_DESCRIBED = OPTIONS | {
    "temperature": """optional
    The dry bulb, where the calculation needs it. Each input may be anything that `psat` takes.
    Inputs broadcast, and the richest array among them sets the kind of the result.""",
    "pressure": """optional
    The total pressure, where the calculation needs it. It is absolute, unless its unit is a
    gauge's, such as ``barg``.""",
    "at_pressure": """optional
    Give the result for the same gas at this other pressure. Its dry bulb and its mole fraction of
    water stay as they are, so nothing condenses.""",
    "enhancement": """{"virial", "hardy1998", "greenspan1976", "wmo", "buck1996"}, optional
    Multiply every saturation pressure by this `enhancement_factor`, which needs `pressure`. With
    ``"virial"``, volume, density and enthalpy are those of the real gas too.""",
    "datum": """{"SI", "IP"}, optional
    Where the enthalpy of dry air is zero: at 0 °C or at 0 °F. The default is ``"SI"``, but an
    enthalpy in Btu/lb has no default.""",
    "psychrometer": """str or float, optional
    Take the wet bulb as an instrument's reading: ``"assmann"``, ``"sprung"``, ``"ferrel"``,
    ``"fao56_natural"``, ``"fao56_unventilated"``, or its coefficient in 1/K. The default is the
    thermodynamic wet bulb.""",
}
_OPTIONS = (
    "formulation", "phase", "scale", "enhancement", "datum", "psychrometer", "units", "to",
    "out_of_range",
)  # fmt: skip
_MEASURES = f"""{", ".join(MEASURES)} : optional
    The measures of humidity, each as the function of its name defines it."""
_SLOTS = {
    "{one measure}": f"{{temperature, pressure, at_pressure}}\n{_MEASURES} Give exactly one.",
    "{two measures}": f"{{pressure}}\n{_MEASURES} Give exactly two.",
    "{any inputs}": f"{{temperature, pressure, at_pressure}}\n{_MEASURES}",
    "{options}": f"{{{', '.join(_OPTIONS)}}}",
}
#: By the name of each function, its keywords.
_taken: dict[str, list[str]] = {}


def takes(keywords: type) -> Callable[[_Function], _Function]:
    """Show `keywords` in the signature of a function of ``**keywords``, and fill its docstring.

    A call then passes only the keywords in use, which is quicker than going through them all.
    """

    def described(function: _Function) -> _Function:
        types = dict.fromkeys(MEASURES, Any) | keywords.__annotations__
        names = _taken[function.__name__] = sorted(types, key=(*_OPERANDS, *_OPTIONS).index)
        parameters = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=_DEFAULTS.get(name),
                annotation=types[name],
            )
            for name in names
        ]
        function.__signature__ = inspect.signature(function).replace(parameters=parameters)  # type: ignore[attr-defined]
        text = inspect.cleandoc(function.__doc__ or "")
        for slot, lines in _SLOTS.items():
            text = text.replace(slot, lines)
        function.__doc__ = filled(text, _DESCRIBED)
        return function

    return described


def check_keywords(function: str, names: Iterable[str]) -> None:
    for name in names:
        if name not in _taken[function]:
            raise TypeError(
                f"{function}() got an unexpected keyword argument {name!r}."
                f"{did_you_mean(name, _taken[function])}"
            )


@functools.lru_cache(maxsize=1024)
def _inputs_among(function: str, names: tuple[str, ...]) -> tuple[str, ...]:
    check_keywords(function, names)
    return tuple(name for name in _OPERANDS if name in names)


def operands_of(function: str, keywords: Mapping[str, Any]) -> list[Operand]:
    """The inputs among the keywords of a call. None counts as not given."""
    names = _inputs_among(function, tuple(keywords))
    return [Operand(name, x) for name in names if (x := keywords[name]) is not None]
