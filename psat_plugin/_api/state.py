"""The whole state of moist air, as a Dataset."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np
import pandas as pd
import xarray as xr

from .._calls import faults
from .._calls.calculate import calculate, carry_out, unwrapped
from .._calls.conventions import CONDITIONS, with_other_conditions
from .._calls.options import Options, declared_units, is_temperature, unit_of
from .._calls.plan import Plan, planned
from .._calls.planning import Call, humidity_among, plan_quantity
from .._containers.labels import SCALE_COORDINATE, ResultLabels, labelled
from .._containers.operand import Operand, Searched
from .._containers.state_names import free_name, is_the_input
from .._core.arrays import IDENTITY
from .._core.errors import VariableError, listed
from .._core.remedies import Remedy
from .._core.scales import ITS_90
from .._physics.curve import Echo
from .._physics.dry_bulb import looseness
from .._quantities.catalogue import MEASURES, QUANTITIES, RESULTS, STATE
from .._quantities.record import QuantityRecord
from .._quantities.result_units import units_of_results
from .._units.reading import reads_as
from .docstrings import of_quantity
from .keywords import Keywords

#: In the order in which they are shown: those that most people want come first.
_FIRST = ("temperature", "pressure", "relative_humidity", "wet_bulb", "dew_or_frost_point")


@of_quantity
def air(**keywords: Unpack[Keywords]) -> xr.Dataset:
    """Every quantity of moist air that the inputs allow.

    Give the dry bulb and one measure of humidity, or else two measures that fix the dry bulb.
    Without `pressure`, the quantities that depend on it are left out.

    `to` takes several units here. Each one of a list, such as ``["degC", "kJ/kg"]``, serves all
    results of its kind. ``"SI"`` stands for °C, kPa, g/kg and kJ/kg, and ``"IP"`` for °F, psi,
    gr/lb, Btu/lb, ft³/lb and lb/ft³. A mapping gives units by the results' names. An enthalpy in
    Btu/lb has two usual zeros, so with a pressure ``to="IP"`` needs `datum`, as a rule ``"IP"``.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    xarray.Dataset
        ``temperature``, ``pressure``, and a variable for each function of humidity, with that
        function's numbers and unit. The inputs are among them, as they were given. Air that is too
        moist to have a ``frostpoint`` has NaN there. With `at_pressure`, all is for that pressure.
        dask stays lazy.

        The inputs' coordinates are kept. An input that is itself one, such as the ``pressure`` of
        a sounding, stays there in its own unit and is not repeated. Any other result whose name a
        coordinate has, also that pressure after `to` or `at_pressure`, gets the prefix ``air_``.

    Examples
    --------
    >>> state = air(temperature="30 degC", relative_humidity="50 %", pressure="1 atm", to="SI")
    >>> print(f"{state.enthalpy:.1f} {state.enthalpy.units}")
    64.2 kJ kg-1
    """
    return State(keywords).dataset()


class State:
    """Air that some inputs fix. `names` are the quantities that they allow."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        operands, options = unwrapped(STATE.name, keywords)
        self._given = {operand.name: operand for operand in operands}
        self._units = dict(declared_units(keywords.get("units"), operands))
        self._options = {**options, "to": None}
        measures = [name for name in self._given if name in MEASURES]
        if len(measures) != (1 if "temperature" in self._given else 2):
            raise _not_fixed([n for n in self._given if n == "temperature" or n in MEASURES])
        if len(humidity_among(STATE, measures)) == 2:
            operands = [self._dry_bulb(keywords), *operands]
        # The conversions start from the dry bulb and the measure that fixes the vapour best.
        best = min(measures, key=lambda name: looseness(MEASURES[name]))
        self._operands = [o for o in operands if o.name == best or o.name not in MEASURES]
        self._plainest = self._plan(plan_quantity, STATE, self._operands)
        results = (
            name for name, record in RESULTS.items() if record.is_in_state or name in measures
        )
        names = dict.fromkeys([*_FIRST, "dewpoint", "frostpoint", *results])
        self.names = [n for n in names if "pressure" in self._given or not _needs_pressure(n)]
        self._to = units_of_results(self.names, keywords.get("to"))

    def _dry_bulb(self, keywords: Mapping[str, Any]) -> Operand:
        keywords = {k: x for k, x in keywords.items() if k not in ("temperature", *CONDITIONS)}
        units = {name: unit for name, unit in self._units.items() if name not in CONDITIONS}
        kelvin = calculate("dry_bulb", {**keywords, "units": units, "to": None})
        scale = next((o.scale for o in self._given.values() if is_temperature(o.name)), None)
        return Operand("temperature", Searched(kelvin, "K", scale))

    def _plan(
        self, planner: Any, record: QuantityRecord, operands: list[Operand], **options: Any
    ) -> Plan:
        units = {o.name: self._units[o.name] for o in operands if o.name in self._units}
        return planned(planner, record, operands, self._options | {"units": units} | options)

    def dataset(self) -> xr.Dataset:
        variables = self.variables(self.names)
        # A dew point that was given may be on a scale of its own, which its attribute still says.
        for name in self.names[1:]:
            if SCALE_COORDINATE not in variables[name].dims:
                variables[name] = variables[name].drop_vars(SCALE_COORDINATE, errors="ignore")
        taken = {key for x in variables.values() for key in (*x.dims, *x._coords)}
        state = xr.Dataset({free_name(name, taken): x for name, x in variables.items()})
        for name in [name for name in variables if name in taken and name in self._given]:
            state = self._without_repeat(state, name, free_name(name, taken))
        return state

    def _without_repeat(self, state: xr.Dataset, name: str, result: str) -> xr.Dataset:
        """`state` without the variable `result`, if the coordinate `name` says the same."""
        given = self._given[name]
        unit = unit_of(given, self._units.get(name), True)
        is_moved = self._is_changed(name)
        is_converted = name in self._to and not reads_as(self._to[name], unit)
        if is_moved or is_converted or name not in state.coords:
            return state
        if not is_the_input(state[name], given, unit):
            return state
        # It takes the result's place, so it must say what only the call has declared.
        coordinate, scale = state.variables[name], state[result].attrs["reference_scale"]
        declared = {"units": unit.cf} if Operand(name, state[name]).unit is None else {}
        if is_temperature(name) and scale != ITS_90.name:
            declared["reference_scale"] = scale
        coordinate.attrs = coordinate.attrs | declared
        return state.drop_vars(result)

    def _is_changed(self, name: str) -> bool:
        """Whether the input `name` comes back with other numbers."""
        if name not in MEASURES:
            return f"at_{name}" in self._given
        options = self._options
        is_reread = options.get("input_phase") not in (None, options.get("phase"))
        is_moved = bool(self._given.keys() & CONDITIONS or options.get("clip"))
        return is_moved or (is_reread and MEASURES[name].depends_on_phase)

    def variables(self, names: list[str]) -> dict[str, xr.DataArray]:
        # One call warns of all that is wrong with the inputs, and the others only add to that.
        carry_out(self._plainest, self._operands)
        notes: list[faults.Note] = []
        variables = {name: self._variable(name, notes) for name in names}
        if notes:
            told: list[faults.Note] = []
            carry_out(self._plainest, self._operands, told)
            new = [note for note in notes if note[0] not in [each[0] for each in told]]
            faults.report(new, self._plainest.job.policy)
        return variables

    def _variable(self, name: str, notes: list[faults.Note]) -> xr.DataArray:
        operands, options = self._operands, {"to": self._to.get(name)}
        if name not in RESULTS:
            plan = self._plan(_plan_echo, QUANTITIES[name], operands, **options)
        elif name in self._given and not self._is_changed(name):
            operands = [*(o for o in operands if o.name not in MEASURES), self._given[name]]
            plan = self._plan(_plan_echo, QUANTITIES[name], operands, **options)
        else:
            options |= {"out_of_range": "nan"} if name == "frostpoint" else {}
            plan = self._plan(plan_quantity, RESULTS[name], operands, **options)
        array = _as_data_array(carry_out(plan, operands, notes), plan, operands)
        return with_other_conditions(array, plan, operands)


def _not_fixed(given: list[str]) -> VariableError:
    rule = "air takes the temperature and one measure of humidity, or two measures without it"
    if len(given) > 2:
        fix = "They could contradict each other, so keep only two."
        return VariableError(f"{rule}, but got {listed(given)}. {fix}")
    example = {} if "temperature" in given else {"temperature": "20 degC"}
    example |= {} if {*given} & {*MEASURES} else {"relative_humidity": "50 %"}
    return VariableError(
        f"{rule}, but got {listed(given) or 'none of them'}.",
        Remedy("As an example, add {}.", **example),
    )


def _needs_pressure(name: str) -> bool:
    return "pressure" in (RESULTS[name].takes if name in RESULTS else [name])


def _plan_echo(record: QuantityRecord, operands: Sequence[Operand], options: Options) -> Plan:
    """An input as a result. A way there and back would round it, and is not always unique."""
    name = record.name
    call = Call(dataclasses.replace(record, measures=(1,)), operands, options)
    source = f"at_{name}" if f"at_{name}" in call.units else name
    scale = call.scales[source] if name in MEASURES else call.scale
    job = call.job(Echo(source, call.units[source].to_si, call.unit.to_si.inverse()), [])
    job = job._replace(to_si=((source, IDENTITY),), from_si=IDENTITY)
    attrs = call.plan().result.attrs if name in MEASURES else record.cf_attributes()
    return call.plan_of(job, ResultLabels(name, call.unit, scale.name, attrs))


def _as_data_array(result: Any, plan: Plan, operands: list[Operand]) -> xr.DataArray:
    if isinstance(result, xr.DataArray):
        return result
    values = Operand("result", result).values
    values = values.filled(np.nan) if isinstance(values, np.ma.MaskedArray) else values
    if isinstance(result, pd.Series):
        frame = xr.DataArray(pd.Series(values, result.index), dims=result.index.name or "point")
    else:
        frame = xr.DataArray(values, dims="point" if np.ndim(values) == 1 else None)
    return labelled(frame, frame.data, Operand("result", frame), operands, plan.result)
