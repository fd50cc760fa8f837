"""Carrying out a call: its inputs are unwrapped, computed in blocks, and wrapped again."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._containers import containers
from .._containers.labels import ResultLabels, check_metadata
from .._containers.operand import Kind, Operand
from .._core.arrays import Array, is_lazy
from .._core.errors import warn
from .._core.formulation import Formulation
from .._core.settings import SETTINGS
from .._physics.jobs import Job
from .._physics.ranges import FaultLog
from .._search import candidates, doubts
from .._units.reading import Unit
from . import faults


@dataclass(frozen=True)
class Plan:
    """All that a call's options decide. It holds no data and no pint object."""

    job: Job
    policy: str
    #: Of the inputs that the job reads, in its order. Any others only take part in broadcasting.
    units: Mapping[str, Unit]
    #: The scale that each temperature input was taken to be on.
    scales: Mapping[str, str]
    result: ResultLabels
    #: For advice: the formulation if the call can name one, and what ``units=`` declared.
    formulation: Formulation | None = None
    declared: Mapping[str, str] = field(default_factory=dict)
    #: Whether the inputs describe moist air, and whether an RH among them is read over liquid
    #: water only because the call names no phase.
    is_for_air: bool = False
    assumes_liquid: bool = False
    #: Whether the call has no ``scale=``.
    assumes_scale: bool = False
    #: Equal for plans that give equal numbers, in any process. dask's keys are made from it.
    identity: str = ""

    def run(self, operands: Sequence[Operand], notes: list[faults.Note] | None = None) -> Any:
        """The result, as the same kind of thing as the richest of `operands`.

        Given `notes`, an eager call adds its range faults there, and reports nothing.
        """
        if (single := self._single_number(operands)) is not None:
            return single
        # For each input, the variable whose attribute gave its unit, if one did.
        inputs: dict[str, str | None] = {}
        for operand in operands:
            unit, scale = self.units.get(operand.name), self.scales.get(operand.name)
            check_metadata(operand, unit, scale, self.assumes_scale)
            is_labelled = operand.kind is Kind.DATA_ARRAY and isinstance(operand.unit_key, str)
            inputs[operand.name] = operand.variable_name if is_labelled else None

        def compute(values: list[Any], dtype: type) -> Any:
            if notes is None:
                self._check_meanings(operands)
            if any(map(is_lazy, values)):
                task = functools.partial(self._on_chunks, inputs, dtype)
                return _lazily(task, values, dtype, (self.identity, inputs))
            return self._at_once(inputs, dtype, values, notes)

        return containers.apply(compute, operands, self.result)

    def _single_number(self, operands: Sequence[Operand]) -> Any:
        """The short cut for plain numbers. None says that the way of arrays must be taken."""
        lead, numbers = operands[0], {}
        for operand in operands:
            if type(operand.values) is not float or operand.kind > Kind.QUANTITY:
                return None
            numbers[operand.name] = operand.values
            if operand.kind > lead.kind:
                lead = operand
        number = self.job.at([numbers[name] for name in self.units], self.policy)
        if number != number:
            return None
        return lead.with_unit(lead.numbers_like(number), self.result.unit)

    def _check_meanings(self, operands: Sequence[Operand]) -> None:
        """DataArrays say what they are, and a user can pass the wrong one."""
        inputs = {
            o.name: candidates.of_array(o.source, self.units[o.name].cf, self.is_for_air)
            for o in operands
            if o.kind is Kind.DATA_ARRAY and not o.is_searched and o.name in self.units
        }
        for warning in doubts.about_inputs(
            inputs, inputs.keys(), self.is_for_air, self.assumes_liquid, self.declared
        ):
            warn(warning)

    def _at_once(
        self,
        inputs: Mapping[str, str | None],
        dtype: type,
        values: Sequence[Any],
        notes: list[faults.Note] | None,
    ) -> Array:
        arrays = dict(zip(inputs, map(np.asanyarray, values), strict=True))
        result, log = self._on_arrays(arrays, dtype, SETTINGS["threads"])
        if notes is not None:
            notes += self._adviser(inputs).range_notes(log)
            return result
        self._report(log, inputs, lazy=False)
        percent = self.units.get("relative_humidity")
        if percent and percent.cf == "%" and _is_like_a_fraction(arrays["relative_humidity"]):
            warn(self._adviser(inputs).like_a_fraction())
        is_explained = self.policy == "nan" or log.faults
        if not is_explained and _has_no_answer(result, [arrays[name] for name in self.units]):
            warn(faults.no_answer(self.result.name or "the temperature"))
        return result

    def _on_chunks(self, inputs: Mapping[str, str | None], dtype: type, *chunks: Any) -> Array:
        arrays = dict(zip(inputs, map(np.asanyarray, chunks), strict=True))
        result, log = self._on_arrays(arrays, dtype, 1)  # dask runs a task on each core.
        self._report(log, inputs, lazy=True)
        return result

    def _on_arrays(
        self, arrays: Mapping[str, Array], dtype: type, threads: int | None
    ) -> tuple[Array, FaultLog]:
        log = FaultLog(self.policy)
        shapes = {array.shape for array in arrays.values()}
        shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
        used = [arrays[name] for name in self.units]
        result = self.job.run(used, shape, dtype, log, threads)
        if masked := [array for array in used if isinstance(array, np.ma.MaskedArray)]:
            mask = np.zeros(result.shape, dtype=bool)
            for array in masked:
                mask |= np.ma.getmask(array)
            result = np.ma.MaskedArray(result, mask)
        return result, log

    def _report(self, log: FaultLog, inputs: Mapping[str, str | None], lazy: bool) -> None:
        if log.faults:
            faults.report(self._adviser(inputs).range_notes(log), self.policy, lazy)
        if log.supersaturated:
            warn(self._adviser(inputs).supersaturated())

    def _adviser(self, inputs: Mapping[str, str | None]) -> faults.Adviser:
        variables = {name: variable for name, variable in inputs.items() if variable is not None}
        phase = self.result.attrs.get("phase")
        return faults.Adviser(
            self.policy, self.units, self.declared, variables, self.formulation, phase
        )


def _is_like_a_fraction(percent: Array) -> bool:
    """One small value may be dry gas. Most arrays tell at a glance, by their first."""
    if percent.size < 2 or percent.flat[0] > faults.LARGEST_FRACTION:
        return False
    return bool(0 < np.fmax.reduce(np.ma.filled(percent, 0), axis=None) <= faults.LARGEST_FRACTION)


def _has_no_answer(result: Array, inputs: Sequence[Array]) -> bool:
    """Whether all is NaN, though some point has all its inputs. Most results tell at a glance."""
    numbers = np.asarray(result)
    if not numbers.size or not np.isnan(numbers.flat[0]):
        return False
    glance = numbers[tuple(slice(None, None, 1 + size // 32) for size in numbers.shape)]
    if not np.isnan(glance).all() or not np.isnan(np.fmax.reduce(numbers, axis=None)):
        return False
    present = (~np.isnan(np.asarray(array)) & ~np.ma.getmaskarray(array) for array in inputs)
    return bool(functools.reduce(np.logical_and, present).any())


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
