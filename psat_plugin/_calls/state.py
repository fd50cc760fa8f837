"""The state of moist air: any quantity of it, or all of them in one pass."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import xarray as xr

from .._containers.labels import ResultLabels
from .._containers.lining_up import LinedUp
from .._containers.operand import Operand, Searched
from .._containers.state_dataset import as_dataset
from .._core.arrays import IDENTITY
from .._core.errors import VariableError, listed
from .._core.remedies import Remedy
from .._core.settings import AS_SET, SILENT, checked_policy
from .._physics import processes
from .._physics.curve import Echo
from .._physics.dry_bulb import looseness
from .._quantities.catalogue import MEASURES, QUANTITIES, RESULTS, STATE, of_moist_air
from .._quantities.inputs import changes_itself, input_names
from .._quantities.record import QuantityRecord
from .._quantities.result_units import system_named, units_of_results
from .calculate import carry_out, check_labels, check_meanings, unwrapped
from .conventions import is_btu, with_other_conditions
from .faults import Report
from .options import Options, declared_units, is_temperature, unit_of
from .plan import Plan, planned
from .planning import Call, humidity_among, plan_quantity
from .running import run, single_number

#: In the order in which they are shown: those that most people want come first.
_FIRST = (
    *("temperature", "pressure", "relative_humidity", "wet_bulb"),
    *("dew_or_frost_point", "dewpoint", "frostpoint"),
)
#: The inputs that only a process gives: the condensed water and its enthalpy, per mass of dry air.
CONDENSED = ("condensate", "condensate_enthalpy")


def _with_condensate(name: str, formula: Any, takes: tuple[str, ...]) -> QuantityRecord:
    fields = of_moist_air(formula, takes)
    fields["may_take"] += CONDENSED
    return replace(QUANTITIES[name], **fields)


#: The quantities that mean more in a state than in their own function.
_OF_A_STATE = {
    "enthalpy": _with_condensate("enthalpy", processes.enthalpy, RESULTS["enthalpy"].takes),
    "condensate": _with_condensate("condensate", processes.condensate, ()),
}


def quantities() -> list[str]:
    """All that a state has, if it has a pressure."""
    from_one = (name for name, r in RESULTS.items() if r.measures == (1,) and not r.instead)
    return list(dict.fromkeys([*_FIRST, *from_one, "condensate"]))


class State:
    """Air that the keywords of `air` fix. A process adds the inputs `CONDENSED`, and is trusted."""

    def __init__(
        self,
        keywords: Mapping[str, Any],
        condensed: Sequence[Operand] | None = None,
        caller: str = "MoistAir",
    ) -> None:
        given, options = unwrapped(caller, keywords)
        options["out_of_range"] = checked_policy(options.get("out_of_range", AS_SET))
        self.given = {operand.name: operand for operand in (*(condensed or ()), *given)}
        self.options, self._is_trusted = options, condensed is not None
        self._passed, self._report = given, Report()
        #: By name, the quantities that a `MoistAir` has been asked for, and keeps.
        self.results: dict[str, Any] = {}
        #: What all states of this kind have in common, which is worked out once.
        self._kind: dict[str, Any] = planned(_new_kind, len(condensed or ()), given, options)
        if "_measure" not in self._kind:
            self._kind["_measure"] = self._best_measure()
        if "temperature" not in self.given:
            self.given = {"temperature": self._dry_bulb(), **self.given}
        self._operands = self._inputs_with(self._kind["_measure"])
        #: That of a quantity which any air has, so that all its faults are the inputs'.
        self.plainest: Plan = self._kind.get("_plainest") or self._kind.setdefault(
            "_plainest", self._plan(_plan_result, STATE, self._operands, None)
        )

    def keep_own_copies(self) -> None:
        """For results that are asked for later, when the user may have changed an argument."""
        for operand in self.given.values():
            if type(operand.source) is not float:
                operand.keep_own_copy()
        for name, option in self.options.items():
            if type(option) is not str and isinstance(option, (dict, list, Mapping)):
                self.options[name] = list(option) if isinstance(option, list) else dict(option)

    def silenced(self) -> "State":
        """The same, for showing it without telling its faults again."""
        other = copy.copy(self)
        other.options = self.options | {"out_of_range": SILENT}
        other._kind, other._report = {}, Report()
        other.plainest = other._plan(_plan_result, STATE, self._operands, None)
        return other

    def has(self, name: str) -> bool:
        return name in self._kind or name in quantities()

    def check(self) -> None:
        """Tell what is wrong with the inputs. `dataset` does that by itself."""
        if single_number(self.plainest, self._operands) is None:
            run([self.plainest], self._lined_up(self._operands), self._report)
        self._report.tell()

    def quantity(self, name: str) -> Any:
        """In the unit that ``to=`` asks for, and in the container that its function would give."""
        if (known := self._kind.get(name)) is None:
            plan, operands = self._planned(name, self.units_asked().get(name))
            known = self._kind[name] = plan, operands[-1].name
        plan, measure = known
        is_usual = measure == self._operands[-1].name
        return self._carried_out(plan, self._operands if is_usual else self._inputs_with(measure))

    def in_si(self, name: str) -> Searched:
        """The same as the input of another calculation."""
        plan, operands = self._planned(name, None)
        return Searched(self._carried_out(plan, operands), plan.result.unit.cf, plan.result.scale)

    def further(self, record: QuantityRecord) -> Any:
        """A quantity of the dry bulb and the pressure alone, such as the saturation pressure."""
        operands = [Operand(name, self.in_si(name)) for name in record.takes]
        options = {k: x for k, x in self.options.items() if k in record.options and k != "units"}
        options["to"] = self.units_asked(record.name).get(record.name)
        return self._carried_out(planned(plan_quantity, record, operands, options), operands)

    @property
    def names(self) -> list[str]:
        """The quantities that are shown: the usual ones that the inputs allow, and those given."""
        usual = (*_FIRST, *(name for name, record in RESULTS.items() if record.is_in_state))
        return [
            name
            for name in quantities()
            if (name in usual or name in self.given)
            and ("pressure" in self.given or not _needs_pressure(name))
        ]

    def dataset(self, to: Any = None, names: Sequence[str] | None = None) -> xr.Dataset:
        if to is not None:  # These units may imply another zero, unless an input has settled it.
            datum = {"datum": self.datum} if "enthalpy" in self.given else {}
            other = copy.copy(self)
            other.options = self.options | {"to": to} | datum
            return other.dataset(None, names)
        names, units = names or self.names, self.units_asked()
        planned_ = [self._planned(name, units.get(name)) for name in names]
        inputs = self._lined_up(list(self.given.values()))
        plans = [plan for plan, _ in planned_]
        # The plainest result is judged for all, and is computed only once if it is one of them.
        plainest = self.plainest
        first = next((plan for plan in plans if plan.job.formula is plainest.job.formula), plainest)
        distinct = [first, *(plan for plan in plans if plan is not first)]
        results = run(distinct, inputs, self._report, whole=plainest)
        numbers = dict(zip(map(id, distinct), results, strict=True))
        self._report.tell()

        variables, repeats = {}, {}
        for name, (plan, operands) in zip(names, planned_, strict=True):
            array = inputs.as_data_array(numbers[id(plan)], plan.result, operands)
            variables[name] = with_other_conditions(array, plan, list(self.given.values()))
            if (given := self.given.get(name)) and not self._is_changed(name):
                unit = unit_of(given, self.declared_units().get(name), True)
                if name not in units or plan.result.unit.same_as(unit):
                    repeats[name] = given, unit
        return as_dataset(variables, repeats)

    def _best_measure(self) -> str:
        """The conversions start from the dry bulb and the measure that fixes the vapour best."""
        measures = [name for name in self.given if name in MEASURES]
        if len(measures) != (1 if "temperature" in self.given else 2):
            raise _not_fixed([n for n in self.given if n == "temperature" or n in MEASURES])
        return min(humidity_among(STATE, measures), key=lambda name: looseness(MEASURES[name]))

    def _dry_bulb(self) -> Operand:
        record = RESULTS["dry_bulb"]
        operands = [o for o in self.given.values() if o.name in input_names(record)]
        plan = self._plan(plan_quantity, record, operands, None)
        if (kelvin := single_number(plan, operands)) is None:
            inputs = self._lined_up(operands, plan)
            kelvin = inputs.wrap(run([plan], inputs, self._report)[0], plan.result)
        scale = next((o.scale for o in operands if is_temperature(o.name)), None)
        return Operand("temperature", Searched(kelvin, "K", scale))

    def _inputs_with(self, measure: str) -> list[Operand]:
        others = [operand for name, operand in self.given.items() if name not in MEASURES]
        return [*others, self.given[measure]]

    def _lined_up(self, operands: Sequence[Operand], plan: Plan | None = None) -> LinedUp:
        """The first time, the inputs' labels are checked too."""
        inputs = LinedUp(operands)
        if not self._is_trusted:
            self._is_trusted = plan is None
            check_labels(plan or self.plainest, operands)
            check_meanings(plan or self.plainest, operands)
        return inputs

    def _carried_out(self, plan: Plan, operands: Sequence[Operand]) -> Any:
        result = carry_out(plan, operands, self._report)
        self._report.tell()
        return result

    def units_asked(self, *more: str) -> dict[str, Any]:
        """By name, the unit that ``to=`` asks for."""
        names = [name for name in quantities() if "pressure" in self.given or name != "pressure"]
        return units_of_results([*names, *more], self.options.get("to"))

    def declared_units(self) -> Mapping[str, Any]:
        return declared_units(self.options.get("units"), self._passed)

    def _is_changed(self, name: str) -> bool:
        """Whether the input `name` comes back with other numbers."""
        if name not in MEASURES:
            return f"at_{name}" in self.given
        options = self.options
        if options.get("input_phase") == options.get("phase"):
            options = options | {"input_phase": None}
        return changes_itself(name, self.given, options)

    def _planned(self, name: str, to: Any) -> tuple[Plan, list[Operand]]:
        if name in MEASURES and name in self.given and not self._is_changed(name):
            operands = self._inputs_with(name)
            return self._plan(_plan_echo, QUANTITIES[name], operands, to), operands
        record, operands = _OF_A_STATE.get(name, QUANTITIES[name]), self._operands
        if record.formula is None and name not in self.given:
            raise VariableError(
                f"This air was given no {name}.", Remedy("Add one, as in {}.", pressure="1 atm")
            )
        planner = _plan_result if record.formula else _plan_echo
        return self._plan(planner, record, operands, to), operands

    def _plan(
        self, planner: Any, record: QuantityRecord, operands: Sequence[Operand], to: Any
    ) -> Plan:
        declared = self.declared_units()
        units = {o.name: declared[o.name] for o in operands if o.name in declared}
        options = self.options | {"units": units, "to": to, "datum": self.datum}
        return planned(planner, record, operands, options)

    @property
    def datum(self) -> str | None:
        """The one that was named, or that of the I-P tables if ``to=`` asks for their units."""
        named, given = self.options.get("datum"), self.given.get("enthalpy")
        if named or (
            given and not is_btu(unit_of(given, self.declared_units().get("enthalpy"), True))
        ):
            return named
        to = self.units_asked().get("enthalpy")
        return "IP" if system_named(to) == "IP" else None


def _new_kind(*_: Any) -> dict[str, Any]:
    return {}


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


def _plan_result(record: QuantityRecord, operands: Sequence[Operand], options: Options) -> Plan:
    call = Call(record, operands, options)
    call.conventions = call.conventions._replace(may_lack=True)
    return call.plan()


def _plan_echo(record: QuantityRecord, operands: Sequence[Operand], options: Options) -> Plan:
    """An input as a result. A way there and back would round it, and is not always unique."""
    name = record.name
    call = Call(replace(record, measures=(1,)), operands, options)
    source = f"at_{name}" if f"at_{name}" in call.units else name
    scale = call.scales[source] if name in MEASURES else call.scale
    echo: Any = Echo(source, call.units[source].to_si, call.unit.to_si.inverse())
    job = call.job(echo, [])
    job = job._replace(to_si=((source, IDENTITY),), from_si=IDENTITY)
    attrs = call.plan().result.attrs if name in MEASURES else record.cf_attributes()
    return call.plan_of(job, ResultLabels(name, call.unit, scale.name, attrs))
