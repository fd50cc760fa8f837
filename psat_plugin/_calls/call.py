"""From a function's arguments to a `Plan`, which is kept for the next call like it."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from .._backends.registry import find_formulation, ice_partner, require_liquid
from .._containers.labels import ResultLabels
from .._containers.operand import Kind, Operand
from .._core.formulation import Formulation
from .._core.scales import Scale, is_native
from .._core.settings import AS_SET, checked_policy
from .._core.version import __version__
from .._physics.saturation import Saturation, saturation
from .._quantities.kinds import QUANTITIES, cf_attributes, unit_for
from .._units.reading import Unit
from .options import (
    DEFAULT_FORMULATION,
    checked_phase,
    is_temperature,
    scale_of,
    units_of,
)
from .plan import Plan


class Call:
    """One call's options, checked and applied to its inputs."""

    def __init__(
        self,
        operands: Sequence[Operand],
        formulation: str | Formulation = DEFAULT_FORMULATION,
        phase: str | None = None,
        scale: str | None = None,
        units: Any = None,
        to: Any = None,
        out_of_range: str = AS_SET,
    ) -> None:
        self.policy = checked_policy(out_of_range)
        self.record = find_formulation(formulation)
        self.phase = checked_phase(self.record, phase)
        self.native = is_native(scale)
        self.names_phase = phase is not None
        self._to, self._names_scale = to, scale is not None
        #: By the inputs' names, the unit that each is in and the scale that each is on.
        self.units = units_of(operands, units)
        #: Whether every input is a bare number, so that the result is one too.
        self.is_bare = all(o.kind is Kind.BARE for o in operands)
        self.declared = {o.name: self.units[o.name].cf for o in operands if o.unit is None}
        self.scales = {o.name: scale_of(o, scale, is_temperature(o.name)) for o in operands}

    def curve(self, scale: Scale, phase: str | None = None) -> Saturation:
        """The saturation curve for temperatures on `scale`."""
        phase, read_on = phase or self.phase, None if self.native else scale
        main = ice_partner(self.record) if phase == "ice" else require_liquid(self.record)
        partner = ice_partner(main) if phase in ("auto", "mixed") else None
        return saturation(main, partner, phase, read_on)

    def result_unit(self, name: str) -> Unit:
        return unit_for(name, QUANTITIES[name].unit if self._to is None else self._to, "the result")

    def plan(
        self,
        job: Callable[..., Any],
        name: str,
        scale: Scale,
        curves: Sequence[Saturation],
        used: Sequence[str] | None = None,
        **more_attrs: str,
    ) -> Plan:
        """`job` takes the inputs' ways to SI units and the result's way back."""
        unit = self.result_unit(name)
        units = {key: self.units[key] for key in used or self.units}
        records = list(dict.fromkeys(record for curve in curves for record in curve.records))
        attrs = cf_attributes(name) | {
            "formulation": records[0].name,
            "phase": curves[0].phase,
            "references": "; ".join(dict.fromkeys(record.citation for record in records)),
            "formulation_scale": records[0].scale,
        }
        if self.native:
            attrs["comment"] = "Temperatures were not converted to the formulation's scale."
        if "references" in more_attrs:
            more_attrs["references"] = f"{attrs['references']}; {more_attrs['references']}"
        return Plan(
            job({key: each.to_si for key, each in units.items()}, unit.to_si.inverse()),
            self.policy,
            units,
            {key: each.name for key, each in self.scales.items() if is_temperature(key)},
            ResultLabels(name, unit, scale.name, attrs | more_attrs),
            self.record,
        )

    def stamped(self, plan: Plan, planner: Callable[..., Any], choice: object) -> Plan:
        """`plan`, with what it needs of this call for its advice and for dask's keys."""
        options = (self.record._token, self.phase, self.native, self.scales, self.policy)
        identity = (__version__, planner.__module__, planner.__name__, choice, *options)
        units = (self.units, self.declared, plan.result.unit)
        return dataclasses.replace(
            plan,
            declared=self.declared,
            assumes_scale=not self._names_scale,
            identity=repr((identity, units)),
        )


_MOST_PLANS = 512
_plans: dict[Any, Plan] = {}
_Choice = TypeVar("_Choice")


def planned(
    planner: Callable[[Call, _Choice], Plan],
    choice: _Choice,
    operands: Sequence[Operand],
    formulation: str | Formulation = DEFAULT_FORMULATION,
    phase: str | None = None,
    scale: str | None = None,
    units: Any = None,
    to: Any = None,
    out_of_range: str = AS_SET,
) -> Plan:
    """What `planner` makes of this call and of `choice`, which holds the function's own options."""
    out_of_range = checked_policy(out_of_range)
    declared = tuple(units.items()) if type(units) is dict or _is_mapping(units) else units
    inputs = [(o.name, o.quantity, o.unit_key, o.hinted_unit, o.scale) for o in operands]
    key = (planner, choice, formulation, phase, scale, declared, to, out_of_range, *inputs)
    try:
        plan, keep = _plans.get(key), True
    except (TypeError, ValueError):  # An argument that has no hash, or units of two registries.
        plan, keep = None, False
    if plan is None:
        call = Call(operands, formulation, phase, scale, units, to, out_of_range)
        plan = call.stamped(planner(call, choice), planner, choice)
        if keep:
            if len(_plans) >= _MOST_PLANS:
                _plans.clear()
            _plans[key] = plan
    return plan


def _is_mapping(units: Any) -> bool:
    return units is not None and type(units) is not str and isinstance(units, Mapping)
