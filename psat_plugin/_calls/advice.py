"""The words for a call's faults, and the remedies that this call can follow."""

import math
from collections.abc import Mapping

import numpy as np

from .._backends.registry import find_formulation
from .._core.arrays import Array
from .._core.constants import CRITICAL_PRESSURE, CRITICAL_TEMPERATURE, FILL_VALUES
from .._core.errors import InputWarning
from .._core.remedies import Outcome, Part, Remedy
from .._engine.on_arrays import Flags
from .._physics import curve
from .._physics.air import Reading
from .._physics.ranges import FOG, Domain, Fault, Finding, Zone
from .._quantities.believable import MIX_UPS
from .._quantities.catalogue import EVERYDAY
from .._units.reading import Dimension, Unit, parse_unit
from .plan import Plan

#: One fault's sentences and remedies.
Note = tuple[Part, ...]

#: How far the widest curves for liquid water reach: murphy_koop2005 down, and iapws95 up.
_WIDEST = {
    Dimension.TEMPERATURE: (123.0, CRITICAL_TEMPERATURE),
    Dimension.PRESSURE: (3e-9, CRITICAL_PRESSURE),
}


class Adviser:
    """Words the faults of one call. It knows what that call lets the user change.

    `variables` names the variable of each input whose unit is an attribute.
    """

    def __init__(self, plan: Plan, variables: Mapping[str, str], policy: str) -> None:
        self.variables, self.units, self.declared = variables, plan.units, plan.declared
        self.policy, self.conventions = policy, plan.job.conventions
        self.measures = " or ".join(name for name, _ in plan.job.measures) or "the humidity"
        self.readings = plan.recording.readings
        self.has_formulation = "formulation" in plan.options
        self.needs_uncertainty = plan.job.formula is curve.uncertainty

    def range_notes(self, flags: Flags) -> list[Note]:
        """One for each kind of fault. It quotes no value, so that Python shows it once."""
        found = [key for key in flags if isinstance(key, Fault)]
        # Inputs first, and of those the values without an answer.
        faults = sorted(
            (fault for fault in found if not any(_covers(other, fault) for other in found)),
            key=lambda f: (f.name not in self.units, f.has_answer, f.name, f.zone_index),
        )
        notes = (
            self._extrapolated(fault) if fault.has_answer else self._no_answer(fault, flags[fault])
            for fault in faults
        )
        return [tuple(filter(self._can_be_followed, note)) for note in notes]

    def _can_be_followed(self, part: Part) -> bool:
        """Few curves have an uncertainty, and none for ice has."""
        if not (self.needs_uncertainty and isinstance(part, Remedy)):
            return True
        other = find_formulation(part.options.get("formulation", self.conventions.formulation))
        return other.uncertainty is not None and "phase" not in part.options

    def about(self, finding: Finding) -> InputWarning:
        if finding is Finding.NEGATIVE:
            return InputWarning(
                f"Some values of {self.measures} mean less than no vapour, as models and sensors "
                "give it in very dry air. They gave NaN.",
                Remedy(
                    "To count them as dry air, and any air beyond saturation as saturated, use {}.",
                    clip=True,
                ),
            )
        if finding is Finding.FOG:
            return InputWarning("Some of this air is beyond saturation.", FOG)
        if finding is Finding.SWAPPED:
            return InputWarning(
                "Some values of wet_bulb are over 2 K above the temperature. No wet bulb is "
                "warmer than the dry one, so check if the two are swapped."
            )
        if finding is Finding.CONDENSES:
            return InputWarning(
                "Brought there, some of the gas holds over four times what saturates it, so water "
                "would condense. The result is for the gas as if none did. MoistAir's "
                "method at() gives the condensate.",
                Remedy("For the gas that is left after condensing, use {}.", clip=True),
            )
        measure = list(self.units)[-1]
        unit = self.units[measure]
        done = "were held to saturation" if self.conventions.clip else "keep their numbers"
        parts: list[Part] = [
            f"Some values of {measure} are over four times what saturates the air at its "
            f"temperature. They {done}, but no air is so moist."
        ]
        if unit.dimension is Dimension.TEMPERATURE:
            parts.append("The likely cause is a fill value such as 99.9, or a wrong unit.")
        elif unit.dimension is Dimension.MASS_RATIO and unit.to_si.factor == 1:
            parts.append(
                self.other_unit("The likely cause is that they are in g/kg", measure, "g/kg")
            )
        else:
            parts.append("The likely cause is a wrong unit, a fill value, or inputs of other air.")
        return InputWarning(*parts)

    def _extrapolated(self, fault: Fault) -> Note:
        name, domain, index = fault
        too_cold = Zone.VALID in domain.zones[index:]
        done = "" if self.policy == "raise" else ", and were extrapolated"
        parts: list[Part] = [
            f"Some values of {name} are {'below' if too_cold else 'above'} the {domain.kind} range "
            f"of {domain.subject}, {domain.valid_text}{done}."
        ]
        if self.has_formulation and too_cold and domain.freezing:
            parts.append(Remedy("For supercooled water use {}.", formulation="murphy_koop2005"))
            if self._is_over_ice_a_choice(fault):
                parts.append(self._over_ice(domain))
        elif self.has_formulation and not too_cold and domain.water not in ("", "ice"):
            parts.append(Remedy("For hot water use {}.", formulation="iapws95"))
        elif not too_cold and any(_is_always_ice(r) for r in self.readings if r.place == name):
            parts.append(
                "Ice melts there. A reading that is a dew point above 0 °C, as a mirror's is, is "
                "the input dew_or_frost_point."
            )
        parts += filter(None, [domain.refusal, domain.advice])
        accept = Remedy("To accept the extrapolation, use {}.", out_of_range="extrapolate")
        return (*parts, accept)

    def _over_ice(self, domain: Domain) -> Remedy:
        """The partner for ice is no help if it reaches no further down than the liquid's curve."""
        text = "For the result over ice below 0 °C instead, use {}."
        liquid, ice = self.conventions.formulation, self.conventions.ice
        reach = liquid.customary if domain.kind == "customary" else liquid.valid
        if ice and reach and ice.valid[0] >= reach[0]:
            return Remedy(text, formulation="murphy_koop2005", phase="auto")
        return Remedy(text, phase="auto")

    def _is_over_ice_a_choice(self, fault: Fault) -> bool:
        """Whether another `phase` would leave this curve, and read no input differently."""
        conventions, chosen = self.conventions, [r for r in self.readings if r.is_chosen]
        inputs_follow = conventions.input_phase == conventions.phase
        if conventions.ice is None or (inputs_follow and any(r.is_for_input for r in chosen)):
            return False
        # For a pressure, the reading is at the temperature that it leads to.
        return any(not r.is_for_input and fault.name in (r.place, "pressure") for r in chosen)

    def _no_answer(self, fault: Fault, examples: Array) -> Note:
        parts: list[Part] = [
            f"Some values of {fault.name} are outside the limits of {fault.domain.subject} "
            f"({fault.domain.limits_text}).",
            *([] if self.policy == "raise" else [Outcome("They gave NaN.")]),
        ]
        if fault.domain.refusal:
            blank = Remedy("For NaN in those places, use {}.", out_of_range="nan")
            causes = self._mistaken_unit(fault, examples) or [fault.domain.refusal]
            return (*(parts if fault.domain.subject else []), *causes, blank)
        if (unit := self.units.get(fault.name)) is None:
            return (*parts, fault.domain.advice or "Check the inputs and their units.")
        wider = self._wider_curve(fault, _without_fills(examples, unit), unit)
        if mistaken := self._mistaken_unit(fault, examples):
            return (*parts, *mistaken, *wider)
        fills = Remedy("If they are fill values, mask them or use {}.", out_of_range="nan")
        return (*parts, *wider, fills)

    def _mistaken_unit(self, fault: Fault, examples: Array) -> list[Part]:
        if (unit := self.units.get(fault.name)) is None:
            return []
        likely = _likely_unit(fault, unit.to_si.inverse()(_without_fills(examples, unit)), unit)
        if likely is None:
            return []
        words = f"These values look like {MIX_UPS[unit.dimension][likely]}"
        return [self.other_unit(words, fault.name, likely)]

    def _wider_curve(self, fault: Fault, values: Array, unit: Unit) -> list[Remedy]:
        if not self.has_formulation or fault.domain.water in ("", "ice"):
            return []
        low, high = _WIDEST[unit.dimension]
        if not ((values >= low) & (values <= high)).any():
            return []
        if fault.zone_index == len(fault.domain.edges):
            text, name = "If they are real, {} reaches the critical point.", "iapws95"
        else:
            text, name = "If they are real, {} reaches down to 123 K.", "murphy_koop2005"
        return [Remedy(text, formulation=name)]

    def other_unit(self, finding: str, name: str, unit: str) -> Part:
        """The fix lies where the unit came from."""
        text = f"{finding}: if so, use {{}}."
        plain = f"{finding}: if so, the unit should be {unit!r}."
        if name in self.variables:
            return Remedy(text, relabel={self.variables[name]: unit}).or_else(plain)
        if name not in self.declared:
            return plain
        units = unit if len(self.units) == 1 else {**self.declared, name: unit}
        return Remedy(text, units=units).or_else(plain)


def _covers(fault: Fault, other: Fault) -> bool:
    """Whether all values of `other` lie beyond the narrower limit of `fault` too."""
    if fault.name != other.name or fault.domain.refusal or other.domain.refusal:
        return False
    (low, high), (lower, higher) = fault.domain.span, other.domain.span
    are_below = fault.zone_index == other.zone_index == 0
    are_above = all(f.zone_index == len(f.domain.edges) for f in (fault, other))
    is_narrower = (are_below and low > lower) or (are_above and high < higher)
    return is_narrower and not (fault.has_answer or other.has_answer)


def _without_fills(values: Array, unit: Unit) -> Array:
    """`values` are in SI units, and were given in `unit`."""
    given = unit.to_si.inverse()(values)
    return values[~np.isclose(given[:, None], FILL_VALUES, rtol=1e-6).any(axis=1)]


def _likely_unit(fault: Fault, given: Array, unit: Unit) -> str | None:
    """Another unit in which most of these numbers would have an answer, and an everyday one."""
    low, high = 0.0, math.inf  # No unit explains a negative humidity.
    if unit.dimension is Dimension.TEMPERATURE and fault.domain.span[0] < EVERYDAY[1]:
        low, high = EVERYDAY
    if unit.dimension is Dimension.PRESSURE and unit.to_si not in ((1, 0), (100, 0), (1000, 0)):
        return None
    for spelling in MIX_UPS.get(unit.dimension, {}):
        other = parse_unit(spelling, unit.dimension, fault.name)
        values = (x for x in other.to_si(given) if low <= x <= high)
        fitting = sum(fault.domain.zone(x) is not Zone.NO_ANSWER for x in values)
        if 2 * fitting > given.size:
            return spelling
    return None


def _is_always_ice(reading: Reading) -> bool:
    return reading.curve.phase == "ice" and reading.is_for_input and not reading.is_chosen
