"""Lining several inputs up against each other, and choosing what the result comes back in."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.errors import ArgumentError
from .alignment import align_series, aligned, check_order, share_a_grid
from .labels import ResultLabels, labelled
from .numbers import is_single
from .operand import Kind, Operand

#: From bare inputs that broadcast, and a dtype, to the bare result.
Compute = Callable[[list[Any], type], Any]


def apply(compute: Compute, operands: Sequence[Operand], description: ResultLabels) -> Any:
    """Run `compute` on the operands' numbers, and return it in the richest operand's kind."""
    lead, dtype = _richest(operands)
    if lead.kind is Kind.DATA_ARRAY:
        return _on_data_arrays(compute, operands, lead, dtype, description)
    values = [operand.values for operand in operands]
    if lead.kind is Kind.SERIES:
        return _on_series(compute, operands, lead, dtype, description)
    _check_shapes(operands, values)
    return lead.with_unit(lead.numbers_like(compute(values, dtype)), description.unit)


def _richest(operands: Sequence[Operand]) -> tuple[Operand, type]:
    """Any array outranks any scalar. Among equals, float32 wins only if they all have it."""
    equals = list(operands)
    if len(operands) > 1:
        ranks = [(ndim > 0, o.kind, ndim) for o in operands for ndim in [np.ndim(o.values)]]
        best = max(ranks)
        equals = [o for o, rank in zip(operands, ranks, strict=True) if rank == best]
    return equals[0], np.float32 if all(is_single(o.values) for o in equals) else np.float64


def _check_shapes(
    operands: Sequence[Operand], values: list[Any], frame: tuple[int, ...] | None = None
) -> None:
    """The inputs must broadcast, and must not outgrow the labelled `frame`, if there is one."""
    if len(values) == 1:
        return
    shapes = [np.shape(value) for value in values]
    try:
        # A dask array's length may be unknown until it is computed.
        shape = np.broadcast_shapes(*(tuple(n if n == n else 1 for n in s) for s in shapes))
    except ValueError:
        shape = None
    if shape is None or (frame is not None and shape != frame):
        told = ", ".join(f"{o.name} {s}" for o, s in zip(operands, shapes, strict=True))
        raise ArgumentError(
            f"The inputs' shapes do not fit together: {told}. Give them the same length, or pass "
            "DataArrays, which broadcast by the names of their dimensions."
        )


def _on_series(
    compute: Compute,
    operands: Sequence[Operand],
    lead: Operand,
    dtype: type,
    description: ResultLabels,
) -> Any:
    values = [operand.values for operand in operands]
    index = align_series(operands, values)
    _check_shapes(operands, values, (len(index),))
    result = np.ma.filled(np.asanyarray(compute(values, dtype)), np.nan)
    if column := next((operand for operand in operands if operand.is_pint_column), None):
        quantity = column.with_unit(result, description.unit)
        result = type(column.source.array)(quantity.magnitude, quantity.units)
    return pd.Series(result, index=index, name=description.name_for(lead), copy=False)


def _on_data_arrays(
    compute: Compute,
    operands: Sequence[Operand],
    lead: Operand,
    dtype: type,
    description: ResultLabels,
) -> xr.DataArray:
    values = [operand.values for operand in operands]
    places = [i for i, operand in enumerate(operands) if operand.kind is Kind.DATA_ARRAY]

    for operand in operands:
        if operand.kind is Kind.SERIES and lead.source.ndim:
            check_order(operand, lead.source.get_index(lead.source.dims[-1]))

    def on_bare(*arrays: Any) -> Any:
        for i, value in zip(places, arrays, strict=True):
            values[i] = value
        if len(places) < len(values):
            _check_shapes(operands, values, np.broadcast_shapes(*map(np.shape, arrays)))
        result = compute(values, dtype)
        return np.ma.filled(result, np.nan) if isinstance(result, np.ma.MaskedArray) else result

    if share_a_grid([operands[i].source for i in places]):
        frame, numbers = lead.source, on_bare(*(values[i] for i in places))
    else:
        frames = [operands[i].source.copy(deep=False, data=values[i]) for i in places]
        # The richest goes first, so that the result has its order of dimensions.
        order = sorted(range(len(places)), key=lambda i: operands[places[i]] is not lead)
        places, frames = [places[i] for i in order], [frames[i] for i in order]
        frames = list(aligned(frames, [operands[i].label for i in places]))
        frame = xr.apply_ufunc(on_bare, *frames, dask="allowed", keep_attrs="override")
        numbers = frame.data
    data = lead.with_unit(
        np.asarray(numbers) if np.isscalar(numbers) else numbers, description.unit
    )
    return labelled(frame, data, lead, operands, description)
