"""Filling in signatures and docstrings, so that `help` and a notebook show every keyword."""

import importlib
import inspect
import itertools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from .._calls.options import Options
from .._core.forks import between_forks
from .._quantities.catalogue import MEASURES, RESULTS, STATE
from .._quantities.inputs import input_names
from .._quantities.record import QuantityRecord
from .keywords import DESCRIBED, DESCRIBED_FOR_AIR

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Parameter = inspect.Parameter

#: By name, the functions that `of_quantity` has completed. Another thread may use one at once.
_functions: dict[str, Callable[..., Any]] = {}
#: The modules of the functions, each imported only if those before it lack the one that is sought.
_MODULES = ("saturation", "humidity", "climate", "state", "compare")
_HOW_MANY: dict[object, str] = {(1,): " Give exactly one.", (2,): " Give exactly two."}


def documented(function: _Function, described: Mapping[str, str] = DESCRIBED) -> _Function:
    """Replace each line such as ``{phase, scale}`` in the docstring by those keywords' entries."""
    lines = []
    for line in (function.__doc__ or "").split("\n"):
        indent, _, slot = line[:-1].partition("{")
        if line.endswith("}") and not indent.strip():
            names = [slot] if slot in described else slot.split(", ")
            text = "\n".join(f"{name} : {described[name]}" for name in names)
            line = indent + text.replace("\n", "\n" + indent)
        lines.append(line)
    function.__doc__ = "\n".join(lines)
    return function


def of_quantity(function: _Function) -> _Function:
    """Complete the public function of a quantity, from the record of that name.

    The function takes ``**keywords``, so that a call passes only those in use. Its signature comes
    to show them all. In its docstring, the line ``{parameters}`` stands for each that it does not
    describe itself, and a note tells where the formula is.
    """
    name = function.__name__
    _functions[name] = _completed(function, STATE if name == STATE.name else RESULTS[name])
    return function


def of_state(state: _Function) -> _Function:
    """The same for a class that takes what `air` takes."""
    return _completed(state, STATE)


def _completed(function: _Function, record: QuantityRecord) -> _Function:
    own = [p for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD]
    defaults = Options._field_defaults | dict(record.defaults)
    keywords = [*input_names(record), *(key for key in Options._fields if key in record.options)]
    shown = {p.name: p for p in own}
    for key in keywords:
        shown.setdefault(key, _Parameter(key, _Parameter.KEYWORD_ONLY, default=defaults.get(key)))
    show_parameters(function, shown.values())

    # The measures share one entry, in the place of the first.
    measures = ", ".join(MEASURES)
    described = dict(DESCRIBED_FOR_AIR if record.measures else DESCRIBED)
    described[measures] = (
        "optional\n    The measures of humidity, each as the function of its name defines it."
        + ("" if record.instead else _HOW_MANY.get(record.measures, ""))
    )
    own_entries = described_in(function)
    left = [key for key in shown if key not in own_entries]
    slots = dict.fromkeys(f"{{{measures if key in MEASURES else key}}}" for key in left)
    text = inspect.cleandoc(function.__doc__ or "").replace("{parameters}", "\n".join(slots))
    function.__doc__ = text.replace("\nParameters\n", f"\n{_whereabouts(record)}Parameters\n", 1)
    return documented(function, described)


@between_forks
def function_named(name: str) -> Callable[..., Any]:
    """The public function, for an accessor or a budget to call."""
    for module in _MODULES:
        functions = vars(importlib.import_module(f".{module}", __package__)) | _functions
        if name in functions:
            return functions[name]
    raise AttributeError(name)


def show_parameters(function: Callable[..., Any], parameters: Iterable[inspect.Parameter]) -> None:
    returned = function.__annotations__.get("return", _Parameter.empty)
    signature = inspect.Signature([*parameters], return_annotation=returned)
    function.__signature__ = signature  # type: ignore[attr-defined]


def _whereabouts(record: QuantityRecord) -> str:
    formula: Any = getattr(record.formula, "formula", record.formula)
    path = formula.__module__.replace(".", "/")
    return "" if record is STATE else f"Its code is ``{formula.__name__}`` in ``{path}.py``.\n\n"


def described_in(thing: object, section: str = "Parameters") -> list[str]:
    """The names that have an entry in one section of a docstring."""
    body = inspect.cleandoc(thing.__doc__ or "").partition(f"{section}\n{'-' * len(section)}\n")[2]
    lines = body.partition("\n---")[0].splitlines()
    heads = (line for line, below in itertools.pairwise(lines) if below.startswith(" "))
    entries = (line.partition(" : ")[0] for line in heads if line[:1].strip())
    return [name for entry in entries for name in entry.split(", ")]
