"""The one trip that every value makes: unwrapped, computed in blocks, and wrapped again."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._adapters import containers
from .._adapters.labels import Description, check_scale_label
from .._adapters.operand import Kind, Operand, is_lazy
from .._adapters.units import Unit
from .._core.arrays import Array
from .._core.errors import UnitError
from .._engine.blocks import map_blocks
from .._physics.jobs import Job
from .._physics.ranges import Watch
from . import faults


@dataclass(frozen=True)
class Plan:
    """All that a call's options decide. It holds no data and no pint object."""

    job: Job
    policy: str
    #: Of the inputs that the job reads. Any others only take part in broadcasting.
    units: Mapping[str, Unit]
    #: The scale that each temperature input was taken to be on.
    scales: Mapping[str, str]
    result: Description


def run(plan: Plan, operands: Sequence[Operand], notes: list[str] | None = None) -> Any:
    """Carry out `plan`. Given `notes`, an eager call adds its range messages there instead."""
    first = operands[0]
    if len(operands) == 1 and type(first.values) is float and first.kind <= Kind.QUANTITY:
        number = plan.job.at(first.values, plan.policy)
        if number == number:
            return first.with_unit(first.numbers_like(number), plan.result.unit)

    for operand in operands:
        if operand.kind is Kind.DATA_ARRAY and operand.name in plan.scales:
            _check_temperature(plan, operand)
    names = tuple(operand.name for operand in operands)

    def compute(values: list[Any], dtype: type) -> Any:
        if any(map(is_lazy, values)):
            return _lazily(_Task(plan, names, dtype), values)
        result, texts = _Task(plan, names, dtype).evaluate(values, lazy=False)
        if notes is None:
            faults.report(texts, plan.policy)
        else:
            notes.extend(texts)
        return result

    return containers.apply(compute, operands, plan.result)


def _check_temperature(plan: Plan, operand: Operand) -> None:
    if "difference" in str(operand.source.attrs.get("units_metadata")):
        raise UnitError(
            f"The {operand.label} is a difference, not a temperature, by its attribute "
            "units_metadata. Add it to the temperature that it is measured from."
        )
    check_scale_label(operand, plan.scales[operand.name])


@dataclass(frozen=True)
class _Task:
    """A plan applied to bare arrays. dask pickles it, with the formulation, for its workers."""

    plan: Plan
    names: tuple[str, ...]
    dtype: type

    def evaluate(self, values: Sequence[Any], lazy: bool) -> tuple[Array, list[str]]:
        plan, watch = self.plan, Watch(self.plan.policy)
        arrays = dict(zip(self.names, map(np.asanyarray, values), strict=True))
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        used = [arrays[name] for name in plan.units]

        def on_block(blocks: list[Array], out: Array) -> None:
            plan.job(dict(zip(plan.units, blocks, strict=True)), out, watch)

        # dask already runs one task on each core.
        result = map_blocks(on_block, used, shape, self.dtype, plan.job.block_size, not lazy)
        if masked := [array for array in used if isinstance(array, np.ma.MaskedArray)]:
            mask = np.zeros(result.shape, dtype=bool)
            for array in masked:
                mask |= np.ma.getmask(array)
            result = np.ma.MaskedArray(result, mask)
        return result, faults.messages(watch, plan.units) if watch.faults else []

    def __call__(self, *chunks: Any) -> Array:
        result, texts = self.evaluate(chunks, lazy=True)
        faults.report(texts, self.plan.policy, lazy=True)
        return result


def _lazily(task: _Task, values: list[Any]) -> Any:
    import dask.array as da

    # Like NumPy's own operators on dask arrays: right-aligned axes, and chunks made to agree.
    ndim = max(np.ndim(value) for value in values)
    axes = tuple(range(ndim))
    arguments: list[Any] = []
    for value in values:
        if np.ndim(value) or is_lazy(value):
            array = value if is_lazy(value) else da.from_array(value, chunks=-1, asarray=False)
            arguments += [array, axes[ndim - array.ndim :]]
        else:
            arguments += [value, None]
    meta: Array = np.empty((0,) * ndim, task.dtype)
    if any(isinstance(getattr(value, "_meta", value), np.ma.MaskedArray) for value in values):
        meta = np.ma.MaskedArray(meta)
    blockwise: Callable[..., Any] = da.blockwise
    return blockwise(task, axes, *arguments, dtype=task.dtype, meta=meta, token="psat")
