"""The arguments of `budget`, checked and made into DataArrays."""

import inspect
import itertools
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._api import docstrings
from .._containers.alignment import check_order
from .._containers.numbers import as_differences
from .._containers.operand import Kind, Operand, Searched
from .._core.errors import ArgumentError, advice_among, did_you_mean, listed
from .._quantities.catalogue import QUANTITIES, RESULTS
from .component import Component
from .measured import check_labels
from .model_errors import PARTS
from .spreads import as_float64

Function = Callable[..., Any]


def function_named(quantity: str) -> Function:
    functions = [name for name, record in RESULTS.items() if record.has_budget]
    if not isinstance(quantity, str) or quantity not in functions:
        advice = advice_among(quantity, functions)
        raise ArgumentError(f"There is no budget for {quantity!r}.{advice}")
    return docstrings.function_named(quantity)


def check_keywords(function: Function, given: Mapping[str, Any]) -> None:
    signature = inspect.signature(function)
    try:
        signature.bind(**given)
    except TypeError as error:
        strangers = [name for name in given if name not in signature.parameters]
        advice = did_you_mean(strangers[0], signature.parameters) if strangers else ""
        if strangers == ["k"]:
            advice = (
                " For k = 2, give coverage=0.9545. A certificate's own k goes into a Component."
            )
        raise ArgumentError(
            f"The inputs do not fit {function.__name__}: {error}.{advice}"
        ) from None


class Entry(NamedTuple):
    """One uncertainty of ``u``."""

    #: What it is of: an input, a part of the model, or one error of that part.
    subject: str
    #: Its name among the components of that, if it has one.
    label: str
    #: None for a plain standard uncertainty.
    component: Component | None
    spread: Operand

    @property
    def is_plain(self) -> bool:
        """Whether it is a mere standard uncertainty, with no name of its own."""
        return not (self.label or self.component)

    def name_for(self, subject: str) -> str:
        return f"{subject}: {self.label}" if self.label else subject


def entries_of(u: Any, inputs: Sequence[str]) -> list[Entry]:
    """All that `u` holds, which must be about `inputs` or the model."""
    if not isinstance(u, Mapping):
        raise ArgumentError('u must give uncertainties by name, as in u={"temperature": "0.05 K"}.')
    entries: dict[str, Entry] = {}
    for name, given in _flattened(u):
        subject, _, label = map(str.strip, name.partition(":"))
        if subject not in inputs and part_named(subject) is None:
            raise ArgumentError(
                f"u names {subject!r}, but the inputs are {listed(inputs)}."
                f"{did_you_mean(subject, [*inputs, *PARTS])}"
            )
        component = given if isinstance(given, Component) else None
        spread = Operand(f"u of {name}", as_differences(component.value if component else given))
        entry = Entry(subject, label, component, spread)
        if entries.setdefault(entry.name_for(subject), entry) is not entry:
            raise ArgumentError(f"u names {name!r} twice. Give each component a name of its own.")
    return list(entries.values())


def _flattened(u: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, given in u.items():
        name = f"{prefix}{key}"
        if isinstance(given, list | tuple) and any(isinstance(x, Component) for x in given):
            raise ArgumentError(
                f"The components of {name} need names. Give them as a mapping, as in "
                '{"certificate": Component(...), "drift": Component(...)}.'
            )
        if isinstance(given, Mapping):
            yield from _flattened(given, f"{name}: ")
        else:
            yield name, given


def part_named(subject: str) -> str | None:
    """The part of the model that a name such as "enhancement at dewpoint" is about."""
    part = subject.partition(" at ")[0]
    return part if part in PARTS else None


def _dims_among(operands: Sequence[Operand]) -> tuple[Hashable, ...]:
    """As a function's result has them: first those of the first input that has the most."""
    arrays = [operand.source for operand in operands if operand.kind is Kind.DATA_ARRAY]
    lead = max((array.dims for array in arrays), key=len, default=())
    return tuple(dict.fromkeys(itertools.chain(lead, *(array.dims for array in arrays))))


def as_data_arrays(inputs: Sequence[Operand], spreads: Sequence[Operand]) -> list[xr.DataArray]:
    """In float64. What has no dimensions of its own gets those that the function would give it."""
    operands = [*inputs, *spreads]
    series = [operand for operand in operands if operand.kind is Kind.SERIES]
    labelled = [operand.source for operand in operands if operand.kind is Kind.DATA_ARRAY]
    if any("source" in (*array.dims, *array.coords) for array in labelled):
        raise ArgumentError("An input has a dimension or coordinate 'source'. Rename it first.")
    if series:  # xarray will align the rest.
        check_labels(**{x.name: x.source for x in operands if np.ndim(x.values) == 1})
    dims = _dims_among(sorted(inputs, key=lambda operand: [*QUANTITIES].index(operand.name)))
    dims = (*(dim for dim in _dims_among(spreads) if dim not in dims), *dims)
    if not dims:
        most = max((np.ndim(operand.values) for operand in operands), default=0)
        first = series[0].source.index.name if series else None
        dims = (first or "point",) if most == 1 else tuple(f"dim_{i}" for i in range(most))

    def converted(operand: Operand) -> xr.DataArray:
        values = as_float64(operand.values)
        if operand.kind is Kind.DATA_ARRAY:
            return operand.source.copy(deep=False, data=values)
        if values.ndim > len(dims):
            raise ArgumentError(
                f"The {operand.label} has more dimensions than the DataArrays beside it. Pass it "
                "as a DataArray too."
            )
        own = dims[len(dims) - values.ndim :]
        grids = [x for x in labelled if x.ndim > 1 and own and own[0] in x.indexes]
        if operand.kind is Kind.SERIES and grids:
            check_order(operand, grids[0].indexes[own[0]])
        elif operand.kind is Kind.SERIES and operand.source.index.nlevels == 1:
            return xr.DataArray(values, {own[0]: operand.source.index.rename(None)}, own)
        array = xr.DataArray(values, dims=own)
        # An axis of length one stretches in NumPy, and in xarray only a missing one does.
        return array.squeeze() if stretches else array

    stretches = len({np.shape(operand.values) for operand in operands} - {()}) > 1
    return [converted(operand) for operand in operands]


def with_unit_as_given(array: xr.DataArray, operand: Operand, is_declared: bool) -> Any:
    """`array`, which was made of `operand`, with a unit that can be corrected in the same way."""
    if operand.kind is Kind.DATA_ARRAY:
        return array.assign_attrs(units=operand.unit) if operand.quantity else array
    unit = operand.hinted_unit if operand.unit is None and not is_declared else operand.unit
    return Searched(array, unit)
