"""Running plans on their inputs: on one number, on arrays in memory, or chunk by chunk."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._containers.lining_up import LinedUp
from .._containers.operand import Kind, Operand
from .._core.arrays import Array, is_lazy
from .._core.settings import SETTINGS
from .._engine.on_arrays import Flags
from .faults import Origins, Report
from .job import recording
from .plan import Plan

#: A DataArray or a Series takes the way of arrays, even if it holds one number.
_RICHEST_NUMBER = Kind.QUANTITY


def single_number(plan: Plan, operands: Sequence[Operand]) -> Any:
    """The short cut for plain numbers. None says that the way of arrays must be taken."""
    lead, numbers = operands[0], []
    for operand in operands:
        if type(operand.values) is not float or operand.kind > _RICHEST_NUMBER:
            return None
        if operand.name in plan.units:
            numbers.append(operand.values)
        if operand.kind > lead.kind:
            lead = operand
    for place, (low, high) in plan.odd_numbers:
        if low < numbers[place] <= high:
            return None
    results = plan.recording.program.on_floats(numbers)
    if results is None or (number := results[0]) != number:
        return None
    if type(lead.source) is float:
        return number
    if type(lead.magnitude) is not float:
        number = lead.numbers_like(number)
    return lead.with_unit(number, plan.result.unit)


def run(
    plans: Sequence[Plan],
    inputs: LinedUp,
    report: Report,
    judge: bool = True,
    whole: Plan | None = None,
) -> list[Any]:
    """The bare numbers of each plan. Advice is about the inputs of `whole`, or else of the first.

    In memory they are worked out in one pass, and `report` gets their faults. With `judge` it also
    gets what shows only in many values together, of the inputs and of the first result. A lazy
    chunk reports its own faults.
    """
    names, dtype = [operand.name for operand in inputs.operands], inputs.dtype
    variables = {
        o.name: o.variable_name
        for o in inputs.operands
        if o.kind is Kind.DATA_ARRAY and isinstance(o.unit_key, str) and "units" in o.source.attrs
    }
    grounded = [o.name for o in inputs.operands if o.is_at_surface]
    if any(map(is_lazy, inputs.values)):
        maps = list(filter(inputs.is_map, names))
        is_cut = any(getattr(x, "npartitions", 1) > 1 for x in inputs.values)
        origins = Origins(variables, maps.__contains__, grounded, True, is_cut)
        return [
            _lazily(
                functools.partial(_on_chunks, plan, names, origins, dtype),
                inputs.values,
                dtype,
                (plan.identity, names, variables, maps, grounded),
            )
            for plan in plans
        ]
    arrays = dict(zip(names, map(np.asanyarray, inputs.values), strict=True))
    results, flags = _on_arrays(plans, arrays, dtype, SETTINGS["threads"])
    origins = Origins(variables, inputs.is_map, grounded)
    report.add(whole or plans[0], origins, flags)
    if judge:
        report.judge_inputs(whole or plans[0], origins, arrays)
        report.judge_result(plans[0], arrays, results[0])
    for plan, result in zip(plans, results, strict=True):
        if plan.is_of_any_air and not (judge and plan is plans[0]):
            report.judge_result(plan, arrays, result)
            break
    return results


def _on_arrays(
    plans: Sequence[Plan], arrays: Mapping[str, Array], dtype: type, threads: int | None
) -> tuple[list[Array], Flags]:
    shapes = {array.shape for array in arrays.values()}
    shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    joint = recording(*(plan.job for plan in plans)) if plans[1:] else plans[0].recording
    results, flags = joint.run([arrays[name] for name in joint.inputs], shape, dtype, threads)
    for i, plan in enumerate(plans):
        if masked := [x for name in plan.units if isinstance(x := arrays[name], np.ma.MaskedArray)]:
            mask = np.zeros(shape, dtype=bool)
            for array in masked:
                mask |= np.ma.getmask(array)
            results[i] = np.ma.MaskedArray(results[i], mask)
    return results, flags


def _on_chunks(
    plan: Plan, names: Sequence[str], origins: Origins, dtype: type, *chunks: Any
) -> Array:
    arrays = dict(zip(names, map(np.asanyarray, chunks), strict=True))
    (result,), flags = _on_arrays([plan], arrays, dtype, 1)  # dask runs a task on each core.
    report = Report()
    report.add(plan, origins, flags)
    report.judge_inputs(plan, origins, arrays)
    report.tell(one_by_one=True)
    return result


def _lazily(task: Callable[..., Array], values: list[Any], dtype: type, identity: object) -> Any:
    import dask.array as da
    from dask.base import tokenize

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
    meta: Array = np.empty((0,) * ndim, dtype)
    if any(isinstance(getattr(value, "_meta", value), np.ma.MaskedArray) for value in values):
        meta = np.ma.MaskedArray(meta)
    blockwise: Callable[..., Any] = da.blockwise
    name = f"psat-{tokenize(repr(identity), np.dtype(dtype).name, *arguments)}"
    return blockwise(task, axes, *arguments, dtype=dtype, meta=meta, name=name)
