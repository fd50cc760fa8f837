"""The way of a call: unwrap the inputs, plan, run, report, and wrap the result."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

from .._containers.labels import check_metadata
from .._containers.lining_up import LinedUp
from .._containers.operand import Kind, Operand
from .._core.errors import InputWarning, unexpected_keyword, warn
from .._core.forks import between_forks
from .._quantities.catalogue import QUANTITIES, STATE
from .._quantities.inputs import input_names
from .._quantities.record import QuantityRecord, Subject
from .conventions import check_read_back, with_other_conditions
from .faults import Report
from .job import Job
from .options import operand_of
from .plan import Plan, planned
from .planning import plan_quantity
from .running import run, single_number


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


def job_of(name: str, keywords: Mapping[str, Any]) -> Job:
    """What `calculate` would run."""
    return planned(plan_quantity, QUANTITIES[name], *unwrapped(name, keywords)).job


def unwrapped(name: str, keywords: Mapping[str, Any]) -> tuple[list[Operand], dict[str, Any]]:
    """The inputs among `keywords`, and the options. An input that may be left out may be None."""
    inputs, required = inputs_among(name, tuple(keywords))
    operands, options = [], dict(keywords)
    for key in inputs:
        if (x := options.pop(key)) is not None or key in required:
            operands.append(Operand(key, x) if type(x) is float else operand_of(key, x))
    return operands, options


@functools.lru_cache(maxsize=1024)
def inputs_among(name: str, given: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    """The inputs in their order, and those that cannot be None. It refuses an unknown keyword."""
    record = QUANTITIES.get(name, STATE)  # That is for `air` and `MoistAir`.
    inputs = input_names(record)
    for key in given:
        if key not in inputs and key not in record.options:
            raise unexpected_keyword(name, key, [*inputs, *record.options])
    return tuple(key for key in inputs if key in given), () if record.measures else record.takes


def carry_out(plan: Plan, operands: Sequence[Operand], report: Report | None = None) -> Any:
    """The result, as the same kind of thing as the richest of `operands`.

    A caller that makes several of these passes its own `report`, which it tells in the end.
    """
    if (single := single_number(plan, operands)) is not None:
        return single
    check_labels(plan, operands)
    inputs = LinedUp(operands)
    if report is None:
        check_meanings(plan, operands)
        (numbers,) = run([plan], inputs, own := Report())
        own.tell()
    else:
        (numbers,) = run([plan], inputs, report, judge=False)
    return with_other_conditions(inputs.wrap(numbers, plan.result), plan, operands)


def check_labels(plan: Plan, operands: Sequence[Operand]) -> None:
    """An input's attributes may say otherwise than the unit and the scale that it is read in."""
    for operand in operands:
        unit, scale = plan.units.get(operand.name), plan.scales.get(operand.name)
        check_metadata(operand, unit, scale, plan.assumes_scale)


def check_meanings(plan: Plan, operands: Sequence[Operand]) -> None:
    """DataArrays say what they are, and a user can pass the wrong one. A search has seen to it."""
    arrays = [o for o in operands if o.kind is Kind.DATA_ARRAY and o.name in plan.units]
    if not arrays:
        return
    if plan.job.measures or "rhmax" in plan.units:
        check_read_back(plan, operands)
    passed = [o for o in arrays if not o.is_searched]
    is_for_air = plan.subject is not Subject.ANYTHING
    if any(is_for_air or _is_described(o.source) for o in passed):
        candidates, doubts = _search()
        inputs = {
            o.name: candidates.of_array(o.source, plan.units[o.name].cf, is_for_air) for o in passed
        }
        grounded = doubts.at_surface(inputs)
        for operand in passed:
            operand.is_at_surface = operand.name in grounded
        for warning in doubts.about_inputs(
            inputs, plan.units.keys(), plan.subject, plan.assumes_liquid, plan.declared
        ):
            warn(warning)


def _is_described(array: Any) -> bool:
    return array.name is not None or bool(array.attrs.keys() - {"units"})


@functools.cache
@between_forks
def _search() -> tuple[Any, Any]:
    """A call on bare numbers should not wait for it."""
    from .._search import candidates, doubts

    return candidates, doubts
