"""From the one measure of humidity that was given to a result, perhaps for other conditions."""

from collections.abc import Callable
from typing import NamedTuple

from .._engine.formula import Value, at_most, constant, nan_where
from .air import Air
from .ranges import Finding

#: Stands in for a pressure that cancels, in Pa. Only the check of saturation depends on it: this
#: one raises no false alarm in thin air, and still notices g/kg that are taken for kg/kg.
_ANY_PRESSURE = 25_000.0


class FromOneMeasure(NamedTuple):
    """The formula that works out ``air.vapor`` from the one measure given, and then `formula`.

    With the inputs "at_pressure" and "at_temperature", the result is for the same gas there.
    """

    formula: Callable[[Air], Value]
    #: Whether `formula` reads the dry bulb, so that it can tell of air beyond saturation.
    reads_temperature: bool

    def __call__(self, air: Air) -> Value:
        ((name, measure),) = air.measures.items()
        if "pressure" in measure.needs and "pressure" not in air.inputs:
            any_pressure = constant(_ANY_PRESSURE, like=air.inputs[name])
            air = air.but(inputs={**air.inputs, "pressure": any_pressure})
        given = air.as_measured()
        given.vapor = vapor_of(given)
        here = air.but(vapor=given.vapor)
        there = _moved(_clipped(here))
        is_moved = bool(air.inputs.keys() & {"at_pressure", "at_temperature"})
        result = self.formula(_clipped(there) if is_moved else there)

        # A wrong unit must not hide behind `clip`, so the check is of the air as it was given.
        is_clipped = air.conventions.clip and "temperature" in air.inputs
        if not measure.limits_saturation:
            if is_clipped or (self.reads_temperature and not is_moved):
                here.check_saturation()
            elif "temperature" in measure.needs:
                given.check_saturation()
        if self.reads_temperature and is_moved and not air.conventions.clip:
            there.check_saturation(Finding.CONDENSES)
        return result


def vapor_of(given: Air) -> Value:
    """From the one measure that was given."""
    (measure,) = given.measures.values()
    vapor = measure.to_vapor(given)
    return given.not_negative(vapor) if measure.looseness else vapor


def _clipped(air: Air) -> Air:
    if not air.conventions.clip or air.temperature_name not in air.inputs:
        return air
    return air.but(vapor=held_to(air.saturation, air.vapor))


def held_to(saturation: Value, vapor: Value) -> Value:
    """Where the bound is not known, neither is the result."""
    return nan_where(at_most(vapor, saturation), saturation)


def _moved(air: Air) -> Air:
    """The same share of vapour at the other pressure and the other dry bulb, as far as given."""
    if "at_temperature" in air.inputs:
        air = air.but(temperature_name="at_temperature")
    if "at_pressure" not in air.inputs:
        return air
    other = air.but(pressure_name="at_pressure")
    other.vapor = air.only_if(
        air.vapor <= air.pressure, air.vapor * (other.pressure / air.pressure)
    )
    return other
