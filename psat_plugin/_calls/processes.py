"""From one state of moist air to the next. Each step is a formula of `_physics/processes.py`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .._containers.labels import ResultLabels
from .._containers.operand import Operand, Searched
from .._core.arrays import IDENTITY
from .._core.errors import ArgumentError, InputWarning, UnitError, did_you_mean, listed, warn
from .._core.remedies import Remedy
from .._core.scales import find_scale
from .._core.settings import SILENT
from .._core.version import __version__
from .._engine.formula import Value
from .._physics import processes
from .._physics.air import Air, Conventions
from .._quantities.catalogue import QUANTITIES, STATE
from .._quantities.inputs import input_names
from .._quantities.result_units import result_unit
from .._units.reading import Dimension, Unit, fits, parse_unit
from .calculate import carry_out
from .conventions import instrument_named
from .job import Job
from .options import scale_of, unit_of
from .plan import Plan
from .state import CONDENSED, State

#: The options that say how the first state's readings were meant, and end with that state.
_OF_THE_READINGS = ("units", "input_phase", "clip")
#: The conventions that streams must share.
_SHARED = ("formulation", "phase", "scale", "enhancement", "datum", "psychrometer")
_INPUTS = ("temperature", "pressure", "heat", "water", "water_enthalpy")
_Input = tuple[Operand, Unit]


class _Process:
    """The steps from `state` on."""

    def __init__(self, state: State, units: Mapping[str, Any] | None = None) -> None:
        self._state, self.conventions = state, _conventions(state)
        if units is not None and not isinstance(units, Mapping):
            raise UnitError('units must give units by name, as in units={"temperature": "degC"}.')
        self._units = units or {}
        # One mapping may serve a state and its processes.
        if strangers := [x for x in self._units if x not in (*_INPUTS, *input_names(STATE))]:
            raise UnitError(
                f"A unit is declared for {listed(strangers)}, but a process takes "
                f"{listed(_INPUTS, 'or')}.{did_you_mean(strangers[0], _INPUTS)}"
            )

    def given(self, name: str, value: Any, dimension: Dimension) -> _Input:
        """One of the user's inputs. A bare number is in the unit that was declared for its name."""
        operand, declared = Operand(name, value), self._units.get(name)
        if declared is None and operand.unit is None:
            declared = self._unit_of_the_state(name, dimension)
        if operand.unit is not None and not fits(operand.unit, dimension):
            _refuse_a_flow(operand)
        return operand, unit_of(operand, declared, True, dimension)

    def _unit_of_the_state(self, name: str, dimension: Dimension) -> Any:
        """The one that it declared for this input, though a result may be passed back too."""
        declared = self._state.declared_units().get(name)
        if declared is not None and (to := self._state.units_asked().get(name)) is not None:
            taken, shown = parse_unit(declared, dimension, name), result_unit(QUANTITIES[name], to)
            if not taken.same_as(shown):
                warn(
                    InputWarning(
                        f"The {name} was taken in {taken.cf!r}, as this state's was, but its "
                        f"results are in {shown.cf!r}.",
                        Remedy("If it is one of those, use {}.", units={name: shown.cf}),
                        Remedy("If not, confirm it with {}.", units={name: taken.cf}),
                    )
                )
        return declared

    def step(self, formula: Callable[[Air], Value], result: str, **inputs: Any) -> Searched:
        """`inputs` are the user's or earlier results. This one is of the kind `result`, in SI."""
        operands, units = [], {}
        for name, each in inputs.items():
            if isinstance(each, Searched):
                operand, dimension = Operand(name, each), _DIMENSION_OF[str(each.unit)]
                each = operand, parse_unit(each.unit, dimension, name)
            each[0].name = name
            operands.append(each[0])
            units[name] = each[1]
        # The step before has told the faults of those that work out the condensate.
        policy = SILENT if result in CONDENSED else self._state.options["out_of_range"]
        to_si = tuple((name, unit.to_si) for name, unit in units.items())
        job = Job(formula, self.conventions, policy, to_si, (), IDENTITY)
        scale = (self.conventions.scale or find_scale(self._state.plainest.result.scale)).name
        labels = ResultLabels(result, result_unit(QUANTITIES[result], None), scale, {})
        step = getattr(formula, "__name__", repr(formula))
        identity = repr((__version__, step, self.conventions.identity, policy, to_si, scale))
        plan = Plan(job, units, {}, labels, ("formulation",), identity=identity)
        return Searched(carry_out(plan, operands), labels.unit.cf, scale)

    def water(self, **added: _Input) -> Searched:
        held = {name: self._state.in_si(name) for name in ("mixing_ratio", "condensate")}
        return self.step(processes.total_water, "mixing_ratio", **held, **added)

    def settled(self, water: Searched, pressure: Any, **thermal: Any) -> State:
        """The state with that much `water` in all, and a `temperature` or an `enthalpy`."""
        inputs = {"pressure": pressure, "water": water, **thermal}
        if "temperature" not in inputs:
            inputs["temperature"] = self.step(processes.temperature, "temperature", **inputs)
        vapor = self.step(processes.vapor_left, "vapor_pressure", **inputs)
        formulas = processes.condensate_formed, processes.enthalpy_of_condensate
        condensed = [
            Operand(name, self.step(formula, name, **inputs))
            for name, formula in zip(CONDENSED, formulas, strict=True)
        ]
        conditions = {name: _as_keyword(inputs[name]) for name in ("temperature", "pressure")}
        return State({**conditions, "vapor_pressure": vapor, **_lasting(self._state)}, condensed)


_DIMENSION_OF = {
    QUANTITIES[name].unit: QUANTITIES[name].dimension
    for name in ("temperature", "pressure", "mixing_ratio", "enthalpy")
}


def at(state: State, temperature: Any, pressure: Any, units: Any) -> State:
    process = _Process(state, units)
    given: dict[str, Any] = {"temperature": temperature, "pressure": pressure}
    for name, value in given.items():
        dimension = QUANTITIES[name].dimension
        given[name] = state.in_si(name) if value is None else process.given(name, value, dimension)
    if pressure is not None and given["pressure"][1].is_gauge:  # Its own label may not say so.
        absolute = processes.absolute_pressure
        given["pressure"] = process.step(absolute, "pressure", pressure=given["pressure"])
    if temperature is not None and process.conventions.scale:
        scale = scale_of(given["temperature"][0], state.options.get("scale"))
        process.conventions = process.conventions._replace(scale=scale)
    return process.settled(process.water(), given["pressure"], temperature=given["temperature"])


def add(state: State, heat: Any, water: Any, water_enthalpy: Any, units: Any) -> State:
    if water is not None and water_enthalpy is None:
        raise ArgumentError(
            "Water brings its enthalpy along, so water needs water_enthalpy. For a spray, pass "
            'psat_plugin.water_enthalpy("15 degC"). For saturated steam, add its latent_heat.'
        )
    if water is None and water_enthalpy is not None:
        raise ArgumentError("water_enthalpy is that of the water added, so it needs water too.")
    process, pressure = _Process(state, units), state.in_si("pressure")
    added, heats = {}, {}
    if heat is not None:
        heats["heat"] = process.given("heat", heat, Dimension.ENTHALPY)
    if water is not None:
        added["added"] = process.given("water", water, Dimension.MASS_RATIO)
        heats["water_enthalpy"] = process.given(
            "water_enthalpy", water_enthalpy, Dimension.ENTHALPY
        )
    own = state.in_si("enthalpy")
    enthalpy = process.step(processes.total_enthalpy, "enthalpy", enthalpy=own, **heats, **added)
    return process.settled(process.water(**added), pressure, enthalpy=enthalpy)


def drained(state: State) -> State:
    if "condensate" not in state.given:
        return state
    keywords = {name: state.in_si(name) for name in ("temperature", "pressure", "vapor_pressure")}
    return State({**keywords, **_lasting(state)}, [])


def mix(states: Sequence[State], dry_air: Sequence[Any]) -> State:
    if not states or len(states) != len(dry_air):
        raise ArgumentError(
            f"mix needs one mass or flow of dry air for each state, but got {len(states)} states "
            f"and {len(dry_air)} of those."
        )
    each = [_Process(state) for state in states]
    for option in _SHARED:
        if len(values := {getattr(process.conventions, option) for process in each}) > 1:
            names = sorted(str(getattr(value, "name", value)) for value in values)
            raise ArgumentError(
                f"The streams differ in their {option}: {listed(names)}. Make them all with the "
                "same options."
            )
    flows = _flows(dry_air)

    def mean(result: str, values: Sequence[Searched]) -> Searched:
        formula = processes.Mean(len(states), are_pressures=result == "pressure")
        inputs = {f"value {i}": value for i, value in enumerate(values)}
        return each[0].step(formula, result, **inputs, **flows)

    pressure = mean("pressure", [state.in_si("pressure") for state in states])
    water = mean("mixing_ratio", [process.water() for process in each])
    enthalpy = mean("enthalpy", [state.in_si("enthalpy") for state in states])
    return each[0].settled(water, pressure, enthalpy=enthalpy)


def _flows(dry_air: Sequence[Any]) -> dict[str, Any]:
    """Only their ratios matter, so bare numbers will do, if all are bare."""
    operands = [Operand("dry_air", value) for value in dry_air]
    kinds = (Dimension.FRACTION, Dimension.MASS_FLOW, Dimension.MASS)
    units = [(o.hinted_unit or "1") if o.unit is None else o.unit for o in operands]
    for kind in kinds:
        if all(fits(unit, kind) for unit in units):
            read = (parse_unit(unit, kind, "dry_air") for unit in units)
            return {f"dry_air {i}": each for i, each in enumerate(zip(operands, read, strict=True))}
    raise UnitError(
        f"dry_air is in {listed(dict.fromkeys(map(str, units)))}, but must be masses of dry air, "
        "flows of it such as kg/s, or plain shares, and all of one kind. A flow of volume becomes "
        "one of dry air when it is divided by that stream's specific_volume. For pint, "
        "write ft^3/min, since its cfm is a length."
    )


def _refuse_a_flow(operand: Operand) -> None:
    totals = (Dimension.POWER, Dimension.ENERGY, Dimension.MASS_FLOW, Dimension.MASS)
    if any(fits(operand.unit, kind) for kind in totals):
        raise UnitError(
            f"The {operand.label} is in {str(operand.unit)!r}, but must be for each mass of "
            f"{'water' if operand.name == 'water_enthalpy' else 'dry air'}. Divide it by the mass "
            "or the flow of that."
        )


def _conventions(state: State) -> Conventions:
    own = state.plainest.job.conventions
    instrument = state.options.get("psychrometer")
    return own._replace(
        input_phase=own.phase,
        other_scales=(),
        clip=False,
        may_lack=False,
        datum=str(state.datum or "SI").upper(),
        psychrometer=instrument and instrument_named(instrument)[1],
    )


def _lasting(state: State) -> dict[str, Any]:
    return {key: value for key, value in state.options.items() if key not in _OF_THE_READINGS}


def _as_keyword(given: Searched | _Input) -> Searched:
    if isinstance(given, Searched):
        return given
    operand, unit = given
    return Searched(operand.source, unit.cf, operand.scale)
