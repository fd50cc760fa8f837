"""Telling the user what was out of range, and what to do about it."""

import math
from collections.abc import Mapping

import numpy as np

from .._adapters.units import Dimension, Unit, parse_unit
from .._core.arrays import Array
from .._core.constants import FILL_VALUES
from .._core.errors import RangeError, RangeWarning, warn
from .._physics.ranges import Fault, Watch, Zone

_ACCEPT = 'out_of_range="extrapolate"'
_FOR_STEAM = 'If they are real, formulation="iapws95" reaches the critical point.'
_FOR_COLD = 'If they are real, formulation="murphy_koop2005" reaches down to 123 K.'
_EVERYDAY = (190.0, 380.0)  # K
#: Units that get mistaken for one another, the likeliest first, and their names in a sentence.
_MIX_UPS = {
    Dimension.TEMPERATURE: {"K": "kelvin", "degC": "degrees Celsius"},
    Dimension.PRESSURE: {"Pa": "pascals", "hPa": "hectopascals", "kPa": "kilopascals"},
    Dimension.FRACTION: {"%": "percent"},
    Dimension.MASS_RATIO: {"g/kg": "g/kg"},
    Dimension.DENSITY: {"g/m3": "g/m3"},
}


def messages(watch: Watch, units: Mapping[str, Unit]) -> list[str]:
    """One message for each kind of fault. It quotes no value, so that Python shows it once."""
    refused = watch.policy == "raise"
    # Inputs first, and of those the values without an answer.
    faults = sorted(
        watch.faults.items(),
        key=lambda item: (item[0].name not in units, item[1] is None, item[0].name, item[0][2]),
    )
    texts = [
        _extrapolated(fault, refused)
        if examples is None
        else _no_answer(fault, examples, units.get(fault.name), refused)
        for fault, examples in faults
    ]
    return list(dict.fromkeys(texts))


def report(texts: list[str], policy: str, lazy: bool = False) -> None:
    """Raise, or give one warning with a line for each fault. A chunk warns of each by itself."""
    if texts and policy == "raise":
        raise RangeError("\n".join(texts))
    for text in texts if lazy else filter(None, ["\n".join(texts)]):
        warn(RangeWarning(text))


def _extrapolated(fault: Fault, refused: bool) -> str:
    name, domain, index = fault
    too_cold = Zone.VALID in domain.zones[index:]
    text = (
        f"Some values of {name} are {'below' if too_cold else 'above'} the valid range of "
        f"{domain.subject}, {domain.valid_text}{'' if refused else ', and were extrapolated'}. "
    )
    if not (too_cold and domain.freezing):
        return f"{text}Choose a formulation that covers them, or accept this with {_ACCEPT}."
    # The dew point is over liquid water, whatever the phase.
    ice = (
        'For ice below 0 °C use phase="auto" (or "ice" or "mixed", as with wexler1977 and '
        "iapws2011). "
    )
    return (
        f"{text}{'' if 'dew' in name else ice}"
        f'For supercooled water use formulation="murphy_koop2005", or accept this with {_ACCEPT}.'
    )


def _no_answer(fault: Fault, examples: Array, unit: Unit | None, refused: bool) -> str:
    text = (
        f"Some values of {fault.name} are outside the limits of {fault.domain.subject} "
        f"({fault.domain.limits_text}){'' if refused else ' and gave NaN'}."
    )
    if unit is None:
        return f"{text} Check the inputs and their units."
    given = unit.to_si.inverse()(examples)
    measured = given[~np.isclose(given[:, None], FILL_VALUES, rtol=1e-6).any(axis=1)]
    if likely := _likely_unit(fault, measured, unit):
        words = _MIX_UPS[unit.dimension][likely]
        return f"{text} These values look like {words}: if so, their unit should be {likely!r}."
    text += ' If they are fill values, mask them or use out_of_range="nan".'
    if fault.domain.water and measured.size:
        text += f" {_FOR_STEAM if fault.zone_index == len(fault.domain.edges) else _FOR_COLD}"
    return text


def _likely_unit(fault: Fault, given: Array, unit: Unit) -> str | None:
    """Another unit in which most of these numbers would have an answer, and an everyday one."""
    low, high = -math.inf, math.inf
    if fault.domain.water and unit.dimension is Dimension.TEMPERATURE:
        low, high = _EVERYDAY
    if unit.dimension is Dimension.PRESSURE and unit.to_si.factor not in (1, 100, 1000):
        return None
    for spelling in _MIX_UPS.get(unit.dimension, {}):
        other = parse_unit(spelling, unit.dimension, fault.name)
        values = (x for x in other.to_si(given) if low <= x <= high)
        fitting = sum(fault.domain.zone(x) is not Zone.NO_ANSWER for x in values)
        if 2 * fitting > given.size:
            return spelling
    return None
