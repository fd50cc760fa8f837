"""The measurement model of a budget: the formula of a result, as a `Job` on bare arrays."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._calls.calculate import job_of
from .._calls.conventions import CONDITIONS
from .._calls.job import Job, recording
from .._calls.options import unit_of
from .._containers.operand import Operand
from .._core.arrays import Array
from .._core.settings import SILENT
from .._engine.formula import Value
from .._physics.air import Air
from .._physics.dry_bulb import looseness
from .._quantities.catalogue import MEASURES, QUANTITIES, RESULTS
from .._quantities.inputs import changes_itself
from .._quantities.record import CURVE_OPTIONS

#: For planning a call whose dry bulb is not read, or is found later.
_ANY_DRY_BULB = "290 K"


def run(job: Job, threads: int | None, *arrays: Any) -> Array:
    """The result for one array of each of the job's inputs, in their order."""
    shape = np.broadcast_shapes(*map(np.shape, arrays))
    return recording(job).run([np.asarray(x) for x in arrays], shape, np.float64, threads)[0][0]


def input_names(job: Job) -> list[str]:
    return [name for name, _ in job.to_si]


def model_of(quantity: str, inputs: Mapping[str, Any], options: Mapping[str, Any]) -> Job:
    """That of a call that has been made, and has told of its faults. Its inputs carry units."""
    keywords = {**RESULTS[quantity].defaults, **inputs, **options, "out_of_range": SILENT}
    return job_of(quantity, keywords)


def model_of_air(name: str, inputs: Mapping[str, Any], options: Mapping[str, Any]) -> Job:
    """The same for the variable `name` of `air`. ``options["to"]`` is its unit."""
    if "temperature" in inputs or given_as(name, inputs, options):
        return _with_dry_bulb(name, inputs, options)
    here = {key: x for key, x in inputs.items() if key not in CONDITIONS}
    first = model_of("dry_bulb", here, {**options, "to": None})
    best = min(dict(first.measures), key=lambda key: looseness(MEASURES[key]))
    others = {key: x for key, x in inputs.items() if key == best or key not in MEASURES}
    then = _with_dry_bulb(name, {**others, "temperature": _ANY_DRY_BULB}, options)
    to_si = {key: way for key, way in (*first.to_si, *then.to_si) if key != "temperature"}
    return then._replace(formula=_AfterDryBulb(first, then.formula), to_si=tuple(to_si.items()))


def given_as(name: str, inputs: Mapping[str, Any], options: Mapping[str, Any]) -> str | None:
    """The input that the result `name` only repeats, if there is one."""
    if name in MEASURES and changes_itself(name, inputs, options):
        return None
    return next((key for key in (f"at_{name}", name) if key in inputs), None)


def _with_dry_bulb(name: str, inputs: Mapping[str, Any], options: Mapping[str, Any]) -> Job:
    if not (given := given_as(name, inputs, options)):
        return model_of(name, inputs, options)
    to_si = unit_of(Operand(given, inputs[given]), None, True).to_si
    from_si = QUANTITIES[name].read_unit(options["to"], name).to_si.inverse()
    curve = {key: x for key, x in options.items() if key in CURVE_OPTIONS}
    job = model_of("psat", {"temperature": _ANY_DRY_BULB}, {**curve, "to": None})
    return job._replace(formula=_Input(given), to_si=((given, to_si),), from_si=from_si)


@dataclass(frozen=True)
class _Input:
    name: str

    def __call__(self, air: Air) -> Value:
        return air.inputs[self.name]


@dataclass(frozen=True)
class _AfterDryBulb:
    first: Job
    formula: Callable[[Air], Value]

    def __call__(self, air: Air) -> Value:
        own, measures = self.first.conventions, dict(self.first.measures)
        both = air.but(conventions=own, enhancement=own.enhancement, measures=measures)
        return self.formula(air.with_dry_bulb(self.first.formula(both)))
