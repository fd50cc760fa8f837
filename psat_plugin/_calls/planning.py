"""From a quantity's record and a call's options to a `Plan`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._backends.registry import find_formulation, formulations
from .._containers.labels import ResultLabels
from .._containers.operand import Kind, Operand
from .._core.arrays import IDENTITY
from .._core.constants import ICE_POINT
from .._core.errors import FormulationError, ScaleError, VariableError, listed
from .._core.remedies import Remedy
from .._core.scales import Scale, find_scale, is_native
from .._core.version import __version__
from .._engine.formula import Value
from .._physics import curve
from .._physics.air import Air, Conventions, Reading
from .._quantities.catalogue import MEASURES, QUANTITIES
from .._quantities.inputs import input_set, why_not_fixed
from .._quantities.record import QuantityRecord, Subject
from .._quantities.result_units import result_unit
from .conventions import conventions_of, idle_options
from .job import Job, recording
from .options import Options, is_temperature, scale_of, units_of
from .plan import Plan


def plan_quantity(record: QuantityRecord, operands: Sequence[Operand], options: Options) -> Plan:
    """The planner of every quantity."""
    return Call(record, operands, options).plan()


class Call:
    """One call's options, checked and applied to its inputs."""

    def __init__(
        self, record: QuantityRecord, operands: Sequence[Operand], options: Options
    ) -> None:
        self.record, self.options = record, options
        self.humidity = humidity_among(record, [o.name for o in operands])
        self.formulation = find_formulation(options.formulation)
        #: By the inputs' names, the unit that each is in and the scale that each is on.
        self.units = units_of(operands, options.units)
        self.scales = {o.name: scale_of(o, options.scale, is_temperature(o.name)) for o in operands}
        self.declared = {o.name: self.units[o.name].cf for o in operands if o.unit is None}
        named = options.units if isinstance(options.units, Mapping) else {}
        self._confirmed = tuple(o.name for o in operands if o.name in named and o.unit is not None)
        self._is_bare = all(o.kind is Kind.BARE for o in operands)
        temperatures = {key: each for key, each in self.scales.items() if is_temperature(key)}
        first = next(iter(temperatures.values()), self.scales[operands[-1].name])
        #: Of the result: that of its dry bulb, of another temperature, or what the last input says.
        self.scale = temperatures.get("at_temperature", first)
        self.unit = result_unit(record, options.to)
        self.conventions, self.attrs = conventions_of(
            record, options, self.units, self.unit, self.scale, temperatures
        )

    def plan(self) -> Plan:
        record = self.record
        assert record.formula is not None
        if record.formula is curve.uncertainty:
            _require_uncertainty(self.conventions)
        job = self.job(record.formula, self.inputs_read())
        attrs = record.cf_attributes() | dict(recording(job).labels)
        if readings := _by_weight(recording(job).readings):
            attrs |= _curve_attributes(readings)
        if comment := " ".join(_comments(job, readings)):
            attrs["comment"] = comment
        sources = filter(None, (each.get("references") for each in (attrs, self.attrs)))
        attrs |= self.attrs | ({"references": text} if (text := "; ".join(sources)) else {})
        plan = self.plan_of(job, ResultLabels(record.label, self.unit, self.scale.name, attrs))
        plan.doubts = tuple(idle_options(record, self.options, job, readings))
        return plan

    def inputs_read(self) -> list[str]:
        """The inputs that the record's formula reads. It raises if one is missing."""
        inputs = input_set(self.record, self.humidity, self.units, self.options._asdict())
        if missing := [name for name in inputs.needed if name not in self.units]:
            how = " with an enhancement factor" if self.conventions.enhancement else ""
            how = " at another pressure" if "at_pressure" in self.units else how
            source = f" from {' and '.join(self.humidity)}" if self.humidity else ""
            raise VariableError(
                f"{self.record.name}{source}{how} needs the {' and the '.join(missing)} too.",
                *self._example(missing),
            )
        return [name for name in self.units if name in (*inputs.needed, *inputs.welcome)]

    def job(self, formula: Callable[[Air], Value], inputs: Sequence[str]) -> Job:
        return Job(
            formula,
            self.conventions,
            self.options.out_of_range,
            tuple((name, self.units[name].to_si) for name in inputs),
            tuple((name, MEASURES[name]) for name in inputs if name in MEASURES),
            self.unit.to_si.inverse(),
        )

    def plan_of(self, job: Job, result: ResultLabels) -> Plan:
        """`job`, with what it needs of this call for its checks, its advice and dask's keys."""
        record, options = self.record, self.options
        units = {name: self.units[name] for name, _ in job.to_si}
        formula = getattr(job.formula, "__name__", type(job.formula).__name__)
        settings = job.conventions.identity, job.policy
        inputs = units, self.scales, self.declared, self._confirmed
        names_no_phase = options.phase is None and options.input_phase is None
        return Plan(
            job,
            units,
            {name: each.name for name, each in self.scales.items() if is_temperature(name)},
            result,
            record.options,
            self.declared,
            self._confirmed,
            subject=record.of,
            assumes_liquid=names_no_phase and (job.changes_air or record.name not in self.humidity),
            assumes_scale=options.scale is None,
            is_of_any_air=record.is_of_share,
            identity=repr((__version__, formula, settings, inputs, result)),
        )

    def _example(self, missing: list[str]) -> list[Remedy]:
        """Among bare numbers it is a bare number too, or the result would turn into a Quantity."""
        examples = {"temperature": (20, "degC"), "pressure": (1013.25, "hPa")}
        if not examples.keys() >= {*missing}:
            return []
        chosen = {name: examples[name] for name in missing}
        words = " and ".join(f"{value} {unit}" for value, unit in chosen.values())
        added: dict[str, Any] = {name: f"{x} {unit}" for name, (x, unit) in chosen.items()}
        if self._is_bare:
            added = {name: x for name, (x, _) in chosen.items()}
            added["units"] = self.declared | {name: unit for name, (_, unit) in chosen.items()}
        return [Remedy(f"For {words}, as an example, add {{}}.", **added)]


def humidity_among(record: QuantityRecord, inputs: Sequence[str]) -> tuple[str, ...]:
    """The inputs that give the humidity. It raises unless they are what `record` takes."""
    others = {name for way in record.instead for name in way}
    given = tuple(name for name in inputs if name in MEASURES or name in others)
    if given in record.instead:
        return given
    if record.instead and (len(given) != 1 or given[0] in others):
        ways = ", or ".join(" with ".join(way) for way in record.instead)
        raise VariableError(
            f"{record.name} takes {ways}, or the mean of one measure of humidity such as the "
            f"dewpoint, but got {listed(given) or 'none of them'}."
        )
    if len(given) not in (record.measures or (0,)):
        choices = [name for name in MEASURES if name != record.name]
        every = f"{', '.join(map(repr, choices[:-1]))} or {choices[-1]!r}"
        if 1 not in record.measures:
            raise VariableError(
                f"{record.name} takes exactly two measures of humidity, but got "
                f"{listed(given) or 'none'}. They can be {every}."
            )
        if not given:
            raise VariableError(f"{record.name} needs one measure of humidity: {every}.")
        fix = "Keep one."
        if len(given) == 2 and "temperature" not in inputs and not why_not_fixed(*given):
            fix = f"These two fix the dry bulb too, so use MoistAir(...).{record.name}, or air."
        raise VariableError(
            f"{record.name} takes exactly one measure of humidity, but got {listed(given)}. {fix}"
        )
    if len(given) == 2 and (reason := why_not_fixed(*given)):
        first = given[0]
        partners = [name for name in MEASURES if name != first and not why_not_fixed(first, name)]
        raise VariableError(
            f"{listed(given)} do not fix the temperature: {reason}. With {first!r}, give "
            f"{listed(partners, 'or')} instead."
        )
    return given


def _by_weight(readings: Sequence[Reading]) -> list[Reading]:
    """First the one that gave the result, which was made last. Then those for the inputs."""
    inputs = sorted((r for r in readings if r.is_for_input), key=lambda r: not r.is_chosen)
    return [*(r for r in reversed(readings) if not r.is_for_input), *inputs]


def _curve_attributes(readings: Sequence[Reading]) -> dict[str, str]:
    """They name the first curve that was read, and the sources of all."""
    records = [record for reading in readings for record in reading.curve.records]
    attrs = {
        "formulation": records[0].name,
        "phase": readings[0].curve.phase,
        "references": "; ".join(dict.fromkeys(record.citation for record in records)),
        "formulation_scale": records[0].scale,
    }
    for each in readings:
        if each.is_for_input and each.is_chosen and each.curve.phase != attrs["phase"]:
            attrs["input_phase"] = each.curve.phase
    return attrs


def _comments(job: Job, readings: Sequence[Reading]) -> Iterator[str]:
    """What was done to the curves that a reader of the result might not expect."""
    if job.conventions.scale is None and readings:
        yield "Temperatures were not converted to the formulation's scale."
    extended = (r.curve for r in readings if r.curve.domain.customary is not r.curve.domain)
    if job.policy == "customary" and (curve := next(extended, None)):
        record = next(each for each in curve.records if each.customary)
        (low, high), (lowest, highest) = record.valid, record.customary or record.valid
        sides = [f"below {low - ICE_POINT:.6g} °C"] * (lowest < low)
        sides += [f"above {high - ICE_POINT:.6g} °C"] * (highest > high)
        yield f"The curve of {record.name} is extended {' and '.join(sides)}, as is customary."


def _require_uncertainty(conventions: Conventions) -> None:
    if conventions.formulation.uncertainty is None:
        offered = [name for name, record in formulations().items() if record.uncertainty]
        raise FormulationError(
            f"The source of {conventions.formulation.name} gives no uncertainty that we could "
            f"confirm. Use {listed(offered, 'or')}."
        )


def plan_scale_change(to_scale: str, operands: Sequence[Operand], options: Options) -> Plan:
    """The planner of `convert_scale`, whose result is the same variable in the same unit."""
    if is_native(options.scale) or is_native(to_scale):
        raise ScaleError(
            '"native" means a formulation\'s own scale, and a conversion has no formulation. '
            'Name the scale, such as "IPTS-68".'
        )
    record = replace(QUANTITIES["temperature"], of=Subject.ANYTHING, options=())
    call = Call(record, operands, options)
    unit = call.units["temperature"]
    target: Scale = find_scale(to_scale)
    change: Any = curve.ScaleChange(call.scale, target, unit.to_si)
    job = call.job(change, [])
    job = job._replace(to_si=(("temperature", IDENTITY),), from_si=IDENTITY)
    attrs = {"units_metadata": "temperature: on_scale"}
    return call.plan_of(job, ResultLabels(None, unit, target.name, attrs))
