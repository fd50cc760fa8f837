"""The arguments of `budget`, checked and made into DataArrays."""

import inspect
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from .._api import docstrings
from .._containers.operand import Kind, Operand
from .._core.errors import ArgumentError, RangeError, did_you_mean, listed
from .._quantities.catalogue import RESULTS
from .measured import check_labels
from .spreads import as_float64

Function = Callable[..., Any]


def function_named(quantity: str) -> Function:
    functions = [name for name, record in RESULTS.items() if record.has_budget]
    if not isinstance(quantity, str) or quantity not in functions:
        advice = did_you_mean(quantity, functions) or f" Choose from {listed(functions)}."
        raise ArgumentError(f"There is no budget for {quantity!r}.{advice}")
    return docstrings.function_named(quantity)


def check_names(function: Function, given: Mapping[str, Any], inputs: list[str], u: Any) -> None:
    """`given` must fit the function, and `u` must be about its `inputs`."""
    signature = inspect.signature(function)
    try:
        signature.bind(**given)
    except TypeError as error:
        strangers = [name for name in given if name not in signature.parameters]
        advice = did_you_mean(strangers[0], signature.parameters) if strangers else ""
        raise ArgumentError(
            f"The inputs do not fit {function.__name__}: {error}.{advice}"
        ) from None
    if not isinstance(u, Mapping):
        raise ArgumentError('u must give uncertainties by name, as in u={"temperature": "0.05 K"}.')
    if strangers := [name for name in u if name not in (*inputs, "formulation")]:
        raise ArgumentError(
            f"u names {listed(strangers)}, but the inputs are {listed(inputs)}."
            f"{did_you_mean(strangers[0], inputs)}"
        )


def correlation_matrix(correlation: Any, names: list[str]) -> Any:
    """The coefficients between the inputs that have an uncertainty, in the order of `names`."""
    matrix = np.where(np.eye(len(names)), 1.0, np.nan)
    if correlation is not None and not isinstance(correlation, Mapping):
        correlation = {None: None}  # Refused below, with an example.
    for pair, coefficient in (correlation or {}).items():
        if not (
            isinstance(pair, tuple | frozenset) and len(pair) == len(set(pair) & set(names)) == 2
        ):
            raise ArgumentError(
                "correlation must give coefficients by pairs of two different inputs, as in "
                f'{{("temperature", "dewpoint"): 0.8}}. Those that have a u are {listed(names)}.'
            )
        if not isinstance(coefficient, numbers.Real) or not abs(float(coefficient)) <= 1:
            raise RangeError(
                f"The correlation of {listed(pair)} is {coefficient!r}, but it must be one number "
                "from -1 to 1."
            )
        i, j = map(names.index, pair)
        if not np.isnan(matrix[i, j]) and matrix[i, j] != coefficient:
            raise ArgumentError(f"The correlation of {listed(pair)} is given twice. Keep one.")
        matrix[i, j] = matrix[j, i] = coefficient
    matrix = np.nan_to_num(matrix)
    if (np.linalg.eigvalsh(matrix) < -1e-12).any():
        raise RangeError(
            "The correlations contradict each other: no errors can have them all. A pair that is "
            "not given counts as 0, so give each pair that is correlated."
        )
    return matrix


def as_data_arrays(operands: Sequence[Operand]) -> list[xr.DataArray]:
    """In float64. What has no dimensions of its own gets those that NumPy would pair it with."""
    series = [operand for operand in operands if operand.kind is Kind.SERIES]
    labelled = [operand.source for operand in operands if operand.kind is Kind.DATA_ARRAY]
    if any("source" in (*array.dims, *array.coords) for array in labelled):
        raise ArgumentError("An input has a dimension or coordinate 'source'. Rename it first.")
    if series:
        check_labels(**{operand.name: operand.source for operand in operands})
    dims = max((array.dims for array in labelled), key=len, default=())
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
        if operand.kind is Kind.SERIES and operand.source.index.nlevels == 1:
            return xr.DataArray(values, {own[0]: operand.source.index.rename(None)}, own)
        array = xr.DataArray(values, dims=own)
        # An axis of length one stretches in NumPy, and in xarray only a missing one does.
        return array.squeeze() if stretches else array

    stretches = len({np.shape(operand.values) for operand in operands} - {()}) > 1
    return [converted(operand) for operand in operands]
