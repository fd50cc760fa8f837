"""Lining several inputs up against each other, and choosing what the result comes back in."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.errors import ArgumentError
from .alignment import align_series, aligned, check_order, share_a_grid
from .axes import is_map
from .labels import ResultLabels, labelled
from .numbers import is_single
from .operand import Kind, Operand


class LinedUp:
    """The inputs' bare `values`, ready to broadcast. `wrap` gives a result the richest's kind."""

    def __init__(self, operands: Sequence[Operand]) -> None:
        self.operands = operands
        self.lead, self.dtype = _richest(operands)
        self.values = [operand.values for operand in operands]
        #: The index of Series, or a DataArray with the dimensions and coordinates of the result.
        self._frame: Any = None
        if self.lead.kind is Kind.DATA_ARRAY:
            self._frame = self._on_one_grid()
        elif self.lead.kind is Kind.SERIES:
            self._frame = align_series(operands, self.values)
            _check_shapes(operands, self.values, (len(self._frame),))
        else:
            _check_shapes(operands, self.values)

    def is_map(self, name: str) -> bool:
        return any(
            o.name == name and o.kind is Kind.DATA_ARRAY and is_map(o.source) for o in self.operands
        )

    def wrap(self, numbers: Any, labels: ResultLabels) -> Any:
        lead = self.lead
        if self._frame is None:
            return lead.with_unit(lead.numbers_like(numbers), labels.unit)
        if isinstance(numbers, np.ma.MaskedArray):
            numbers = np.ma.filled(numbers, np.nan)
        if lead.kind is Kind.DATA_ARRAY:
            data = lead.with_unit(numbers, labels.unit)
            return labelled(self._frame, data, lead, self.operands, labels)
        numbers = np.ma.filled(np.asanyarray(numbers), np.nan)
        if column := next((operand for operand in self.operands if operand.is_pint_column), None):
            quantity = column.with_unit(numbers, labels.unit)
            numbers = type(column.source.array)(quantity.magnitude, quantity.units)
        return pd.Series(numbers, index=self._frame, name=labels.name_for(lead), copy=False)

    def as_data_array(
        self, numbers: Any, labels: ResultLabels, operands: Sequence[Operand]
    ) -> xr.DataArray:
        """Like `wrap`, but a DataArray whatever the inputs were. `operands` are those it names."""
        if isinstance(numbers, np.ma.MaskedArray):
            numbers = np.ma.filled(numbers, np.nan)
        lead, frame = self.lead, self._frame
        if lead.kind is not Kind.DATA_ARRAY:
            if frame is None:
                frame = xr.DataArray(numbers, dims="point" if np.ndim(numbers) == 1 else None)
            else:
                frame = xr.DataArray(pd.Series(numbers, frame), dims=frame.name or "point")
            lead, numbers = Operand("result", frame), frame.data
        return labelled(frame, lead.with_unit(numbers, labels.unit), lead, operands, labels)

    def _on_one_grid(self) -> xr.DataArray:
        """Give the DataArrays among `values` the same labels and order of dimensions."""
        operands, values, frame = self.operands, self.values, self.lead.source
        places = [i for i, operand in enumerate(operands) if operand.kind is Kind.DATA_ARRAY]
        for operand in operands:
            if operand.kind is Kind.SERIES and frame.ndim:
                check_order(operand, frame.get_index(frame.dims[-1]))
        if len(places) > 1 and not share_a_grid([operands[i].source for i in places]):
            # The richest goes first, so that the result has its order of dimensions.
            places.sort(key=lambda i: operands[i] is not self.lead)
            arrays = [operands[i].source.copy(deep=False, data=values[i]) for i in places]
            arrays = list(aligned(arrays, [operands[i].label for i in places]))
            frame = xr.apply_ufunc(_blank, *arrays, dask="allowed", keep_attrs="override")
            for i, array in zip(places, arrays, strict=True):
                values[i] = array.variable.set_dims(frame.dims).data
        if len(places) < len(values):
            _check_shapes(operands, values, frame.shape)
        return frame


def _blank(*arrays: Any) -> Any:
    """It takes no memory."""
    return np.broadcast_to(np.nan, np.broadcast_shapes(*map(np.shape, arrays)))


def _richest(operands: Sequence[Operand]) -> tuple[Operand, type]:
    """Any array outranks any scalar. Among equals, float32 wins only if they all have it."""
    if len(operands) == 1:
        return operands[0], np.float32 if is_single(operands[0].values) else np.float64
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
