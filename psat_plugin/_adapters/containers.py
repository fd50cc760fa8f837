"""Lining several inputs up against each other, and choosing what the result comes back in."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.errors import ArgumentError
from .labels import Description, labelled
from .operand import Kind, Operand, is_single

#: From bare inputs that broadcast, and a dtype, to the bare result.
Compute = Callable[[list[Any], type], Any]


def apply(compute: Compute, operands: Sequence[Operand], description: Description) -> Any:
    """Run `compute` on the operands' numbers, and return it in the richest operand's kind."""
    lead, dtype = _richest(operands)
    if lead.kind is Kind.DATA_ARRAY:
        return _on_data_arrays(compute, operands, lead, dtype, description)
    values = [operand.values for operand in operands]
    if lead.kind is Kind.SERIES:
        index = _align_series(operands, values)
        _check_shapes(operands, values, (len(index),))
        result = np.ma.filled(np.asanyarray(compute(values, dtype)), np.nan)
        return pd.Series(result, index=index, name=description.name_for(lead), copy=False)
    _check_shapes(operands, values)
    return lead.with_unit(lead.numbers_like(compute(values, dtype)), description.unit)


def _richest(operands: Sequence[Operand]) -> tuple[Operand, type]:
    """Any array outranks any scalar. Among equals, float32 wins only if they all have it."""
    equals = list(operands)
    if len(operands) > 1:
        ranks = [(np.ndim(o.values) > 0, o.kind, np.ndim(o.values)) for o in operands]
        equals = [o for o, rank in zip(operands, ranks, strict=True) if rank == max(ranks)]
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


def _align_series(operands: Sequence[Operand], values: list[Any]) -> Any:
    """Put the Series among `values` on one index, as pandas arithmetic would, and return it."""
    series = {i: o.source.index for i, o in enumerate(operands) if o.kind is Kind.SERIES}
    index, *others = series.values()
    if all(index.equals(other) for other in others):
        return index
    if not all(each.is_unique for each in series.values()):
        raise ArgumentError(
            "The Series have different indexes with repeated labels, so they cannot be matched. "
            "Give them the same index."
        )
    for other in others:
        index = index.union(other)
    for i, own in series.items():
        values[i] = pd.Series(values[i], index=own).reindex(index).to_numpy()
    return index


def _on_data_arrays(
    compute: Compute,
    operands: Sequence[Operand],
    lead: Operand,
    dtype: type,
    description: Description,
) -> xr.DataArray:
    values = [operand.values for operand in operands]
    places = [i for i, operand in enumerate(operands) if operand.kind is Kind.DATA_ARRAY]

    for operand in operands:
        if operand.kind is Kind.SERIES and lead.source.ndim:
            _check_order(operand, lead.source.get_index(lead.source.dims[-1]))

    def on_bare(*aligned: Any) -> Any:
        for i, value in zip(places, aligned, strict=True):
            values[i] = value
        if len(places) < len(values):
            _check_shapes(operands, values, np.broadcast_shapes(*map(np.shape, aligned)))
        result = compute(values, dtype)
        return np.ma.filled(result, np.nan) if isinstance(result, np.ma.MaskedArray) else result

    if len(places) == 1:
        frame, numbers = lead.source, on_bare(lead.values)
    else:
        frames = [operands[i].source.copy(deep=False, data=values[i]) for i in places]
        # The richest goes first, so that the result has its order of dimensions.
        order = sorted(range(len(places)), key=lambda i: operands[places[i]] is not lead)
        places, frames = [places[i] for i in order], [frames[i] for i in order]
        frame = xr.apply_ufunc(on_bare, *_aligned(frames), dask="allowed", keep_attrs="override")
        numbers = frame.data
    data = lead.with_unit(
        np.asarray(numbers) if np.isscalar(numbers) else numbers, description.unit
    )
    return labelled(frame, data, lead, operands, description)


def _check_order(series: Operand, labels: Any) -> None:
    """Beside a DataArray a Series goes by position, as in xarray, which its index may belie."""
    index = series.source.index
    if not index.equals(labels) and len(index) == len(labels) and set(index) == set(labels):
        raise ArgumentError(
            f"The {series.name} is a Series with the DataArray's labels in another order. Pass it "
            "as a DataArray, with to_xarray(), to match them by label."
        )


def _aligned(frames: list[xr.DataArray]) -> Sequence[xr.DataArray]:
    try:
        aligned = xr.align(*frames, join=xr.get_options()["arithmetic_join"], copy=False)
    except ValueError as error:
        raise ArgumentError(f"The inputs do not line up: {error}") from error
    if any(after.size == 0 < before.size for before, after in zip(frames, aligned, strict=True)):
        raise ArgumentError(
            "The inputs have no coordinate values in common. Put them on one grid, for example "
            "with interp_like or assign_coords."
        )
    return aligned
