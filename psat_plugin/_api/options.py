"""The options that the functions share. Each is interpreted here, once."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypedDict, TypeVar

from .._adapters.labels import Description
from .._adapters.operand import Operand
from .._adapters.quantities import QUANTITIES, cf_attributes
from .._adapters.units import Dimension, Unit, parse_unit
from .._backends.registry import find_formulation, ice_partner, require_liquid
from .._core.errors import (
    ArgumentError,
    FormulationError,
    ScaleError,
    UnitError,
    did_you_mean,
    listed,
)
from .._core.formulation import Formulation
from .._core.scales import ITS_90, Scale, find_scale, is_native, is_undeclared
from .._physics.saturation import Saturation, saturation
from .trip import Plan, run

DEFAULT_FORMULATION = "wexler1976"
PHASES = ("liquid", "ice", "auto", "mixed")
POLICIES = ("warn", "extrapolate", "nan", "raise")

Policy = Literal["warn", "extrapolate", "nan", "raise"]


class Options(TypedDict, total=False):
    """The keywords of `psat`, for methods that pass them on."""

    phase: str | None
    scale: str | None
    units: Any
    to: Any
    out_of_range: Policy


class Request(NamedTuple):
    """A call's options as they were given."""

    formulation: str | Formulation = DEFAULT_FORMULATION
    phase: str | None = None
    scale: str | None = None
    units: Any = None
    to: Any = None
    out_of_range: str = "warn"


class Reading(NamedTuple):
    """How one input is read."""

    unit: Unit
    #: The scale that it is on.
    scale: Scale


class Setting:
    """A request, checked and applied to the inputs at hand."""

    def __init__(self, request: Request, operands: Sequence[Operand]) -> None:
        if request.out_of_range not in POLICIES:
            raise ArgumentError(
                f"out_of_range must be {listed(POLICIES, 'or')}, not {request.out_of_range!r}."
            )
        self.request = request
        self.record = find_formulation(request.formulation)
        self.phase = _checked_phase(self.record, request.phase)
        self.native = is_native(request.scale)
        declared = declared_units(request.units, operands)
        self.readings = {
            operand.name: Reading(
                unit_of(operand, declared.get(operand.name), len(operands) > 1),
                scale_of(operand, request.scale, is_temperature(operand.name)),
            )
            for operand in operands
        }

    def curve(self, scale: Scale, phase: str | None = None) -> Saturation:
        """The saturation curve for temperatures on `scale`."""
        phase, read_on = phase or self.phase, None if self.native else scale
        main = ice_partner(self.record) if phase == "ice" else require_liquid(self.record)
        partner = ice_partner(main) if phase in ("auto", "mixed") else None
        return saturation(main, partner, phase, read_on)

    def result_unit(self, name: str) -> Unit:
        quantity, to = QUANTITIES[name], self.request.to
        return parse_unit(
            quantity.unit if to is None else to, quantity.dimension, "the result (to=)"
        )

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
        units = {key: self.readings[key].unit for key in used or self.readings}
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
            self.request.out_of_range,
            units,
            {key: r.scale.name for key, r in self.readings.items() if is_temperature(key)},
            Description(name, unit, scale.name, attrs | more_attrs),
        )


_MOST_PLANS = 512
_plans: dict[Any, Plan] = {}
_Extra = TypeVar("_Extra")


def call(
    planner: Callable[[Setting, _Extra], Plan],
    extra: _Extra,
    request: tuple[Any, ...],
    operands: Sequence[Operand],
    notes: list[str] | None = None,
) -> Any:
    """Plan a call, or recall the plan from a call like it, and run it.

    `request` has the fields of `Request`, as a plain tuple because that is quicker to make.
    """
    key = (planner, extra, request, *[(o.name, o.quantity, o.unit_key, o.scale) for o in operands])
    try:
        plan = _plans.get(key)
    except (TypeError, ValueError):  # A dict of units, or units from two registries.
        return run(planner(Setting(Request(*request), operands), extra), operands, notes)
    if plan is None:
        if len(_plans) >= _MOST_PLANS:
            _plans.clear()
        plan = _plans[key] = planner(Setting(Request(*request), operands), extra)
    return run(plan, operands, notes)


def is_temperature(name: str) -> bool:
    return QUANTITIES[name].dimension is Dimension.TEMPERATURE


def _checked_phase(record: Formulation, phase: str | None) -> str:
    if phase is None or phase == record.phase:
        return record.phase
    if record.phase == "condensed":
        raise FormulationError(
            f"{record.name} is one curve over condensed {record.substance}, and takes no other "
            "phase. Leave the phase out."
        )
    if phase not in PHASES:
        raise FormulationError(
            f"phase must be {listed(PHASES, 'or')}, not {phase!r}.{did_you_mean(phase, PHASES)}"
        )
    return phase


def declared_units(units: Any, operands: Sequence[Operand]) -> Mapping[str, Any]:
    """``units=`` as a mapping from the inputs' names."""
    names = [operand.name for operand in operands]
    if units is None:
        return {}
    if isinstance(units, Mapping):
        if strangers := [key for key in units if key not in names]:
            raise UnitError(
                f"units= names {listed(strangers)}, but the inputs are {listed(names)}."
                f"{did_you_mean(strangers[0], names)}"
            )
        return units
    # One unit is that of the first input, or of those that carry none, if they are alike.
    bare = [operand.name for operand in operands if operand.unit is None]
    if names[-1] == "u_temperature":
        return dict.fromkeys({"temperature", *bare}, units)
    if len({QUANTITIES[name].dimension for name in bare}) > 1:
        example = {name: QUANTITIES[name].dimension.examples[0] for name in bare}
        raise UnitError(
            f"One unit cannot serve {listed(bare)}. Give each its own: units={example}."
        )
    return dict.fromkeys(bare or names[:1], units)


def unit_of(
    operand: Operand, declared: Any, one_of_several: bool, dimension: Dimension | None = None
) -> Unit:
    dimension = dimension or QUANTITIES[operand.name].dimension
    own = operand.unit
    if isinstance(own, str) and not own.strip() and dimension.si != "dimensionless":
        own = None
    if own is None and declared is None:
        example = dimension.examples[0]
        option = f'{{"{operand.name}": "{example}"}}' if one_of_several else f'"{example}"'
        raise UnitError(
            f"The {operand.label} has no unit, and a unit is never guessed. Declare it, as in "
            f"units={option}, or pass a pint Quantity or a DataArray with a units attribute."
        )
    unit = parse_unit(declared if own is None else own, dimension, operand.label)
    if declared is not None and not unit.same_as(parse_unit(declared, dimension, operand.label)):
        raise UnitError(
            f"The {operand.label} is in {str(own)!r}, but units= says {str(declared)!r}. Leave "
            "units= out. If the input's own unit is wrong, correct it there, as in "
            f"da.assign_attrs(units={str(declared)!r}). For the result's unit use to=."
        )
    return unit


def scale_of(operand: Operand, option: str | None, binding: bool = True) -> Scale:
    """An input's scale. Its attribute is `binding` on a temperature, and otherwise a default."""
    asked = None if option is None or is_native(option) else find_scale(option)
    if asked and not binding:
        return asked
    if is_undeclared(operand.scale):
        return asked or ITS_90
    try:
        own = find_scale(operand.scale)
    except ScaleError as error:
        raise ScaleError(
            f"The attribute reference_scale of the {operand.label}: {error} Correct it with "
            "da.psat.with_scale(...)."
        ) from None
    if asked and asked.name != own.name:
        raise ScaleError(
            f"The {operand.label} is on {own.name} by its attribute reference_scale, but scale= "
            f"says {asked.name}. Leave scale= out. To convert, use da.psat.to_scale({asked.name!r})"
            f"; if the attribute is wrong, da.psat.with_scale({asked.name!r})."
        )
    return asked or own
