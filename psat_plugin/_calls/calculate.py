"""The way of a call: unwrap the inputs, plan, run, report, and wrap the result."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._containers.labels import check_metadata
from .._containers.lining_up import LinedUp
from .._containers.operand import Kind, Operand
from .._core.arrays import Array, is_lazy
from .._core.errors import InputWarning, did_you_mean, warn
from .._core.forks import between_forks
from .._core.settings import SETTINGS
from .._engine.on_arrays import Flags
from .._physics.air import Reading
from .._quantities.catalogue import QUANTITIES, STATE
from .._quantities.inputs import input_names
from .._quantities.record import QuantityRecord, Subject
from . import faults
from .conventions import check_read_back, with_other_conditions
from .plan import Plan, planned
from .planning import plan_quantity


def calculate(name: str, keywords: Mapping[str, Any]) -> Any:
    """The quantity `name`, from the keywords of its function."""
    operands, options = unwrapped(name, keywords)
    plan = planned(plan_quantity, QUANTITIES[name], operands, options)
    for parts in plan.doubts:
        warn(InputWarning(*parts))
    return carry_out(plan, operands)


def calculate_unlisted(record: QuantityRecord, given: Operand, options: Mapping[str, Any]) -> Any:
    """The same for a record that is not in the catalogue, and takes one input."""
    return carry_out(planned(plan_quantity, record, [given], options), [given])


def readings_of(name: str, keywords: Mapping[str, Any]) -> Sequence[Reading]:
    """Where `calculate` would read a saturation curve."""
    return planned(plan_quantity, QUANTITIES[name], *unwrapped(name, keywords)).recording.readings


def unwrapped(name: str, keywords: Mapping[str, Any]) -> tuple[list[Operand], dict[str, Any]]:
    """The inputs among `keywords`, and the options. An input that may be left out may be None."""
    inputs, required, options = sorted_keywords(name, tuple(keywords))
    return (
        [Operand(key, x) for key in inputs if (x := keywords[key]) is not None or key in required],
        {key: keywords[key] for key in options},
    )


@functools.lru_cache(maxsize=1024)
def sorted_keywords(name: str, given: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    """The inputs in their order, those that cannot be None, and the options."""
    record = STATE if name == STATE.name else QUANTITIES[name]
    inputs = input_names(record)
    for key in given:
        if key not in inputs and key not in record.options:
            advice = did_you_mean(key, [*inputs, *record.options])
            raise TypeError(f"{name}() got an unexpected keyword argument {key!r}.{advice}")
    return (
        tuple(key for key in inputs if key in given),
        () if record.measures else record.takes,
        tuple(key for key in given if key not in inputs),
    )


def carry_out(
    plan: Plan, operands: Sequence[Operand], notes: list[faults.Note] | None = None
) -> Any:
    """The result, as the same kind of thing as the richest of `operands`.

    Given `notes`, an eager call adds its range faults there, and reports nothing.
    """
    if (single := _single_number(plan, operands)) is not None:
        return single
    # For each input whose unit is an attribute, the name of its variable.
    variables = {}
    for operand in operands:
        unit, scale = plan.units.get(operand.name), plan.scales.get(operand.name)
        check_metadata(operand, unit, scale, plan.assumes_scale)
        if operand.kind is Kind.DATA_ARRAY and isinstance(operand.unit_key, str):
            variables[operand.name] = operand.variable_name
    lined_up = LinedUp(operands)
    if notes is None and any(operand.kind is Kind.DATA_ARRAY for operand in operands):
        check_meanings(plan, operands)

    names, values, dtype = [operand.name for operand in operands], lined_up.values, lined_up.dtype
    if any(map(is_lazy, values)):
        task = functools.partial(_on_chunks, plan, names, variables, dtype)
        numbers = _lazily(task, values, dtype, (plan.identity, names, variables))
    else:
        arrays = dict(zip(names, map(np.asanyarray, values), strict=True))
        numbers, flags = _run(plan, arrays, dtype, SETTINGS["threads"])
        if notes is None:
            faults.report_whole(plan, variables, flags, arrays, numbers)
        else:
            notes += faults.Adviser(plan, variables).range_notes(flags)
    return with_other_conditions(lined_up.wrap(numbers, plan.result), plan, operands)


def check_meanings(plan: Plan, operands: Sequence[Operand]) -> None:
    """DataArrays say what they are, and a user can pass the wrong one. A search has seen to it."""
    arrays = [o for o in operands if o.kind is Kind.DATA_ARRAY and o.name in plan.units]
    if plan.job.measures:
        check_read_back(plan, operands)
    if passed := [o for o in arrays if not o.is_searched]:
        candidates, doubts = _search()
        is_for_air = plan.subject is not Subject.ANYTHING
        inputs = {
            o.name: candidates.of_array(o.source, plan.units[o.name].cf, is_for_air) for o in passed
        }
        for warning in doubts.about_inputs(
            inputs, inputs.keys(), plan.subject, plan.assumes_liquid, plan.declared
        ):
            warn(warning)


@functools.cache
@between_forks
def _search() -> tuple[Any, Any]:
    """A call on bare numbers should not wait for it."""
    from .._search import candidates, doubts

    return candidates, doubts


def _single_number(plan: Plan, operands: Sequence[Operand]) -> Any:
    """The short cut for plain numbers. None says that the way of arrays must be taken."""
    lead, numbers = operands[0], []
    for operand in operands:
        if type(operand.values) is not float or operand.kind > Kind.QUANTITY:
            return None
        if operand.name in plan.units:
            numbers.append(operand.values)
        if operand.kind > lead.kind:
            lead = operand
    number = plan.recording.program.on_floats(numbers)
    if number != number:
        return None
    return lead.with_unit(lead.numbers_like(number), plan.result.unit)


def _run(
    plan: Plan, arrays: Mapping[str, Array], dtype: type, threads: int | None
) -> tuple[Array, Flags]:
    shapes = {array.shape for array in arrays.values()}
    shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    used = [arrays[name] for name in plan.units]
    result, flags = plan.recording.run(used, shape, dtype, threads)
    if masked := [array for array in used if isinstance(array, np.ma.MaskedArray)]:
        mask = np.zeros(result.shape, dtype=bool)
        for array in masked:
            mask |= np.ma.getmask(array)
        result = np.ma.MaskedArray(result, mask)
    return result, flags


def _on_chunks(
    plan: Plan, names: Sequence[str], variables: Mapping[str, str], dtype: type, *chunks: Any
) -> Array:
    arrays = dict(zip(names, map(np.asanyarray, chunks), strict=True))
    result, flags = _run(plan, arrays, dtype, 1)  # dask runs a task on each core.
    faults.report_part(plan, variables, flags, lazy=True)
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
