"""The volume, density and enthalpy of moist air with the vapour pressure e, and its pressure aloft.

It is the ideal mixture of the ASHRAE Handbook, Fundamentals, unless the enhancement factor brings
a model of the real gas.
"""

import math

from .._core.arrays import Array
from .._core.constants import ATMOSPHERE, ICE_POINT, ROUNDING
from .._core.remedies import Remedy
from .._engine.formula import (
    Value,
    clip,
    constant,
    is_number,
    nan_where,
    repeat,
    through_numpy,
    where,
)
from .._engine.roots import find_root
from . import virial
from .air import EPSILON, Air
from .ranges import Domain

#: The heat capacities in J/(kg K), and the heat of evaporation at 0 °C in J/kg.
HEAT_OF_DRY_AIR, HEAT_OF_VAPOR, LATENT_HEAT = 1006.0, 1860.0, 2501e3
#: In J/(kg K).
_DRY_AIR_CONSTANT = 287.042
_VAPOR_CONSTANT = virial.MOLAR_GAS_CONSTANT / virial.MOLAR_MASS_OF_WATER
#: Dry air at 0 °C above dry air at 0 °F in J/kg, ideal and real: 7.68 and 7.686 Btu/lb.
_FAHRENHEIT_DATUM = 7.68 * 2326, 7.686 * 2326

#: Models and sensors give a humidity a little below zero.
_DENSITY = Domain("an absolute humidity", [(-0.05, 5.0)], "0 to 5 kg/m³")
#: The most is that of about 10 kg of steam for each kilogram of air.
_ENTHALPY = Domain("an enthalpy", [(-5e5, 4e7)], "-500 to 40,000 kJ/kg")
#: At 200 °C the ideal enthalpy is 0.7 % low, and at 600 °C 3.5 %.
_IDEAL = Domain(
    "the ideal gas's enthalpy",
    [(-math.inf, math.inf)],
    "",
    [(-math.inf, ICE_POINT + 200 + ROUNDING)],
    "up to 200 °C",
    advice=Remedy("For the real gas, which needs the pressure, use {}.", enhancement="virial"),
)
#: The range used here. Above the troposphere the temperature no longer falls with height.
_ALTITUDE = Domain("the standard atmosphere", [(-5000.01, 11000.01)], "-5 to 11 km")


def _compressibility(air: Air, e: Value) -> Value | float:
    if not (state := air.real_gas()):
        return 1.0
    kelvin, total = state
    z, exists = virial.compressibility(kelvin, total, clip(e / total, 0.0, 1.0))
    return air.only_if(exists & (e <= total), z)


def specific_volume(air: Air) -> Value:
    """For each kilogram of dry air."""
    dry = air.pressure - air.vapor
    volume = _DRY_AIR_CONSTANT * air.temperature * _compressibility(air, air.vapor) / dry
    return air.only_if(dry > 0, volume)


def virtual_temperature(air: Air) -> Value:
    e, total = air.vapor, air.pressure
    return air.only_if(e <= total, air.temperature / (1 - (1 - EPSILON) * e / total))


def density(air: Air) -> Value:
    """Of dry air and vapour together."""
    ideal = air.pressure / (_DRY_AIR_CONSTANT * virtual_temperature(air))
    return ideal / _compressibility(air, air.vapor)


def absolute_humidity(air: Air) -> Value:
    return air.vapor / (_VAPOR_CONSTANT * air.temperature * _compressibility(air, air.vapor))


def from_absolute_humidity(air: Air) -> Value:
    ideal = air.measured("absolute_humidity", _DENSITY) * _VAPOR_CONSTANT * air.temperature
    if not air.real_gas():
        return ideal

    def substitute(e: Value, _: Value) -> tuple[Value, Value, Value]:
        better = ideal * _compressibility(air.with_dry_bulb(air.temperature, trial=True), e)
        return abs(better - e) > 1e-12 * e, better, better - e

    e, change = repeat(is_number(ideal), substitute, [ideal, 0.0], 100)
    return air.only_if(abs(change) <= 1e-12 * e, nan_where(e, _compressibility(air, e)))


def ideal_temperature(air: Air) -> Value:
    """The dry bulb, where the ideal gas's constant heat capacities are taken for it."""
    return air.with_dry_bulb(air.temperature).admitted(air.temperature_name, _IDEAL)


def enthalpy_times_dry_share(air: Air, e: Value) -> Value:
    """h (1 − x), which unlike h itself has no pole in pure steam."""
    x, state = e / air.pressure, air.real_gas()
    if state:
        z = constant(_compressibility(air, e), like=x)
        heat = virial.molar_enthalpy(*state, x, z) * (1 / virial.MOLAR_MASS_OF_AIR)
    else:
        t = ideal_temperature(air) - ICE_POINT
        heat = (1 - x) * (HEAT_OF_DRY_AIR * t) + EPSILON * x * (LATENT_HEAT + HEAT_OF_VAPOR * t)
    if air.conventions.datum == "IP":
        return heat + (1 - x) * _FAHRENHEIT_DATUM[bool(state)]
    return heat


def enthalpy(air: Air) -> Value:
    """For each kilogram of dry air."""
    dry = 1 - air.vapor / air.pressure
    return air.only_if(dry > 0, enthalpy_times_dry_share(air, air.vapor) / dry)


def excess_enthalpy(air: Air) -> Value:
    """By how much the air exceeds the input "enthalpy", times its share of dry air."""
    e = where(air.vapor > air.pressure, air.pressure, air.vapor)
    given = air.admitted("enthalpy", _ENTHALPY)
    return enthalpy_times_dry_share(air, e) - given * (1 - e / air.pressure)


def from_enthalpy(air: Air) -> Value:
    total, given = air.pressure, air.admitted("enthalpy", _ENTHALPY)
    # An ideal gas's excess is a straight line in x, with this slope.
    t, shift = air.temperature - ICE_POINT, _FAHRENHEIT_DATUM[0] * (air.conventions.datum == "IP")
    slope = EPSILON * (LATENT_HEAT + HEAT_OF_VAPOR * t) - HEAT_OF_DRY_AIR * t - shift + given
    dry = excess_enthalpy(air.but(vapor=constant(0, like=total)))
    x = -dry / slope
    if air.real_gas():
        trial = air.with_dry_bulb(air.temperature, trial=True)

        def excess(ppm: Value) -> tuple[Value, Value]:
            # In ppm, since the search's tolerance is absolute.
            return excess_enthalpy(trial.but(vapor=1e-6 * ppm * total)), 1e-6 * slope

        x = 1e-6 * find_root(excess, 1e6 * x, -1.0, 1e6)
        x = nan_where(x, _compressibility(air, x * total))
    # Dry air's own enthalpy must not fall below zero humidity by rounding.
    return total * where(abs(x) < 1e-14, 0.0, x)


def pressure_at_altitude(air: Air) -> Value:
    return through_numpy(_standard_atmosphere, air.admitted("altitude", _ALTITUDE))


def _standard_atmosphere(metres: Array) -> Array:
    return ATMOSPHERE * (1 - 2.25577e-5 * metres) ** 5.2559
