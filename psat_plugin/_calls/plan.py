"""All that a call's options decide. It is kept for the next call like it."""

import weakref
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from .._containers.labels import ResultLabels
from .._containers.operand import Operand
from .._core.arrays import Interval
from .._core.remedies import Part
from .._core.settings import AS_SET, SILENT, checked_policy
from .._quantities.record import Subject
from .._units.reading import Unit
from .job import Job, Recording, recording
from .mix_ups import MixUp, Needs, possible_mix_ups
from .options import Options

_Subject = TypeVar("_Subject")
_Planned = TypeVar("_Planned")
_MOST_PLANS = 512
_plans: dict[Hashable, Any] = {}


@dataclass(eq=False, repr=False)
class Plan:
    """It holds no data and no pint object."""

    job: Job
    #: Of the inputs that the job reads, in its order. Any others only take part in broadcasting.
    units: Mapping[str, Unit]
    #: The scale that each temperature input was taken to be on.
    scales: Mapping[str, str]
    result: ResultLabels
    #: For advice: the options that the function has, and what ``units=`` declared.
    options: tuple[str, ...] = ()
    declared: Mapping[str, str] = field(default_factory=dict)
    #: The inputs that carry a unit, which ``units=`` names too.
    confirmed: tuple[str, ...] = ()
    #: What the inputs must be of, and whether an RH among them is read over liquid
    #: water only because the call names no phase.
    subject: Subject = Subject.ANYTHING
    assumes_liquid: bool = False
    #: Whether the call has no ``scale=``.
    assumes_scale: bool = False
    #: Whether any real air has this result, also if it is one of a state's many.
    is_of_any_air: bool = False
    #: The parts of each warning that the options themselves deserve.
    doubts: tuple[tuple[Part, ...], ...] = ()
    #: Equal for plans that give equal numbers, in any process. dask's keys are made from it.
    identity: str = ""

    @cached_property
    def recording(self) -> Recording:
        return recording(self.job)

    @cached_property
    def mix_ups(self) -> list[MixUp]:
        units = {} if self.job.policy == SILENT else self.units
        return [each for each in possible_mix_ups(units) if each.name not in self.confirmed]

    @cached_property
    def odd_numbers(self) -> list[tuple[int, Interval]]:
        """The mix-ups that one number can show, each by its input's place among `units`."""
        shown = (each for each in self.mix_ups if each.needs is Needs.ONE_VALUE)
        return [([*self.units].index(each.name), each.peak) for each in shown]

    def __getstate__(self) -> dict[str, Any]:
        """A dask worker records the formula for itself."""
        return {name: value for name, value in vars(self).items() if name != "recording"}


def planned(
    planner: Callable[[_Subject, Sequence[Operand], Options], _Planned],
    subject: _Subject,
    operands: Sequence[Operand],
    options: Mapping[str, Any],
) -> _Planned:
    """What `planner` makes of a call for `subject`. `options` are those that were given."""
    policy = checked_policy(options.get("out_of_range", AS_SET))
    parts = [planner, subject, policy, *options]
    for value in options.values():
        parts.append(value if type(value) is str or value is None else _as_key(value))
    for o in operands:
        unit = o.unit_key
        if not (unit is None or type(unit) is str or o.quantity):
            unit = _as_key(unit)
        parts += (o.name, unit, o.quantity and weakref.ref(o.quantity), o.hinted_unit, o.scale)
    key: Hashable = tuple(parts)
    try:
        return _plans[key]
    except KeyError:
        pass
    except (TypeError, ValueError):  # An argument that has no hash.
        key = None
    plan = planner(subject, operands, Options(**{**options, "out_of_range": policy}))
    if key is not None:
        if len(_plans) >= _MOST_PLANS:
            _plans.clear()
        _plans[key] = plan
    return plan


def _as_key(value: Any) -> Any:
    """A key must not keep a pint registry alive."""
    if type(value) is dict:
        return (*value, *(x if type(x) is str else _as_key(x) for x in value.values()))
    if type(value) in (list, tuple):
        return type(value), *map(_as_key, value)
    if (registry := getattr(value, "_REGISTRY", None)) is not None:
        return weakref.ref(registry), value._units, getattr(value, "_magnitude", None)
    return value
