"""Pairing the points of several Series or DataArrays by their labels."""

import itertools
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.errors import ArgumentError, InputWarning, listed, warn
from .axes import axis_of
from .operand import Kind, Operand
from .xarray_internals import coordinates, held_by


def align_series(operands: Sequence[Operand], values: list[Any]) -> Any:
    """Put the Series among `values` on one index, as ``Series.align`` would, and return it."""
    indexes = {i: o.source.index for i, o in enumerate(operands) if o.kind is Kind.SERIES}
    first = next(iter(indexes.values()))
    indexes = {i: _in_level_order(index, first) for i, index in indexes.items()}
    if all(first.equals(index) for index in indexes.values()):
        return first
    repeating = [index for index in indexes.values() if index.has_duplicates]
    if not all(repeating[0].equals(index) for index in repeating):
        raise ArgumentError(
            "The Series have different indexes with repeated labels, so they cannot be matched. "
            "Give them the same index."
        )
    # Each column holds the positions in one Series, and NaN where that lacks the row. Repeated
    # labels go first, while they still match one to one.
    rows = pd.DataFrame()
    for i in sorted(indexes, key=lambda i: indexes[i].is_unique):
        rows = _joined(rows, i, indexes[i])
    for i in indexes:
        values[i] = pd.Series(values[i]).reindex(rows[i].fillna(-1).astype(int)).to_numpy()
    if rows.isna().any(axis=1).all():
        warn(InputWarning("The Series have no labels in common. Give them the same index."))
    return rows.index


def _joined(rows: Any, key: int, index: Any) -> Any:
    positions = pd.Series(np.arange(len(index)), index=index)
    if rows.columns.empty:
        return positions.to_frame(key)
    try:
        before, positions = pd.Series(np.arange(len(rows)), rows.index).align(positions)
    except (TypeError, ValueError, NotImplementedError) as error:
        raise ArgumentError(
            f"The Series' indexes cannot be matched ({error}). Give them the same index."
        ) from error
    rows = rows.reset_index(drop=True).reindex(before.fillna(-1).astype(int))
    rows[key] = positions.to_numpy()
    return rows.set_axis(positions.index)


def _in_level_order(index: Any, model: Any) -> Any:
    """pandas calls (month, day) and (day, month) equal if the pairs of numbers are."""
    names = list(model.names)
    is_shuffled = list(index.names) != names and set(index.names) == set(names)
    return (
        index.reorder_levels(names) if is_shuffled and len(set(names)) == index.nlevels else index
    )


def check_order(series: Operand, labels: Any) -> None:
    """Beside a DataArray a Series goes by position, as in xarray, which its index may belie."""
    index = series.source.index
    if not index.equals(labels) and len(index) == len(labels) and set(index) == set(labels):
        raise ArgumentError(
            f"The {series.name} is a Series with the DataArray's labels in another order. Pass it "
            "as a DataArray, with to_xarray(), to match them by label."
        )


def share_a_grid(arrays: Sequence[xr.DataArray]) -> bool:
    """Whether they have the very same coordinates, as the variables of one Dataset do."""
    first, *others = arrays
    return all(
        other.dims == first.dims
        and other.shape == first.shape
        and coordinates(other).keys() == coordinates(first).keys()
        and all(_is_same(coordinates(other)[name], own) for name, own in coordinates(first).items())
        for other in others
    )


def _is_same(one: xr.Variable, other: xr.Variable) -> bool:
    """Without comparing values. A shallow copy of an index wraps the same pandas object."""
    held = [getattr(held_by(variable), "array", held_by(variable)) for variable in (one, other)]
    return one is other or (held[0] is held[1] and isinstance(held[0], pd.Index | np.ndarray))


def aligned(arrays: Sequence[xr.DataArray], labels: Sequence[str]) -> Sequence[xr.DataArray]:
    """`arrays` on the labels that they share, as in xarray's arithmetic."""
    for (one, first), (other, second) in itertools.combinations(
        zip(labels, arrays, strict=True), 2
    ):
        _check_axes(one, first, other, second)
    try:
        result = xr.align(*arrays, join=xr.get_options()["arithmetic_join"], copy=False)
    except ValueError as error:
        raise ArgumentError(f"The inputs do not line up: {error}") from error
    advice = "Put them on one grid, for example with sel, interp_like or assign_coords."
    pairs = list(zip(arrays, result, strict=True))
    if any(after.size == 0 < before.size for before, after in pairs):
        raise ArgumentError(f"The inputs have no coordinate values in common. {advice}")
    losses = {
        dim: f"{after.sizes[dim]} of {size} along {dim!r}"
        for before, after in pairs
        for dim, size in before.sizes.items()
        if after.sizes[dim] < size
    }
    if losses:
        kept = " and ".join(losses.values())
        warn(InputWarning(f"The inputs' coordinates differ, so only {kept} are kept. {advice}"))
    return result


def _check_axes(one: str, first: xr.DataArray, other: str, second: xr.DataArray) -> None:
    """Broadcasting would pair each point of an axis with every point of its namesake."""
    for a, b in itertools.product(_own_dims(first, second), _own_dims(second, first)):
        left, right = coordinates(first).get(a), coordinates(second).get(b)
        axis = axis_of(a, left)
        told = f"The {one} runs along {a!r} and the {other} along {b!r}"
        fix = f"Give it one name, as in rename({{{b!r}: {a!r}}})."
        if (axis and axis is axis_of(b, right)) or str(a).casefold() == str(b).casefold():
            raise ArgumentError(f"{told}, which are one axis under two names. {fix}")
        # A range of values that is its own coordinate is meant to be crossed with another.
        is_own_axis = first.name == a or second.name == b or first.ndim == second.ndim == 1
        is_labelled = left is not None and right is not None
        if is_labelled and not is_own_axis and np.array_equal(left, right):  # type: ignore[arg-type]
            warn(
                InputWarning(
                    f"{told}, which have the same labels. Each point of one is paired with "
                    f"every point of the other. If {listed([a, b])} are one axis: {fix}"
                )
            )


def _own_dims(array: xr.DataArray, other: xr.DataArray) -> list[Hashable]:
    return [dim for dim, size in array.sizes.items() if size > 1 and dim not in other.dims]
