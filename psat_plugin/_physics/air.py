"""Moist air in a formula: its inputs in SI units, and saturation within it."""

import copy
import functools
import math
from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from .._backends.registry import ice_partner, require_liquid
from .._core.constants import HOTTEST_AIR
from .._core.formulation import Formulation
from .._core.scales import Scale
from .._core.settings import SILENT
from .._engine.cubics import exp
from .._engine.formula import Value, at_least, at_most, choose, clip, constant, flag, where
from .._engine.roots import find_root
from .phases import SWITCH, blend_of
from .ranges import Domain, Finding, admit, just_above
from .saturation import INSIDE, Saturation, saturation
from .scaled_equation import with_rounding

if TYPE_CHECKING:
    from .enhancement import Enhancement
    from .psychrometers import Psychrometer

#: Molar mass of water over that of dry air, as in the ASHRAE Handbook.
EPSILON = 0.621945
#: No real air holds more vapour than this many times what saturates it.
MOST_SATURATION = 4.0

_TOTAL_PRESSURE = Domain("air", [(just_above(0.0), 1e8)], "0 to 100 MPa")
#: The range used here ends at a practical salinity of 42.
_SALINITY = Domain(
    "seawater",
    [(0.0, 0.12)],
    "0 to 120 g/kg",
    [(0.0, 0.0422)],
    "0 to 42.2 g/kg",
    refusal='A salinity near 35 is in "g/kg" or "psu". Check its unit, and mask fill values.',
)
#: The molar mass of water over that of sea salt.
_WATER_PER_SALT = 18.015268 / 31.4038218


def ratio_from_vapor(vapor: Value, total: Value) -> Value:
    """The mixing ratio, which has no value once the vapour pressure reaches the total."""
    dry = total - vapor
    return EPSILON * vapor / where(dry > 0, dry, math.nan)


def vapor_from_ratio(ratio: Value, total: Value) -> Value:
    return total * ratio / (EPSILON + ratio)


@functools.cache
def _believable_temperatures(coldest: float) -> Domain:
    """For a dry bulb at which no curve is read: the usual limits, widened down to `coldest`."""
    span = min(110.0, coldest), with_rounding((coldest, HOTTEST_AIR))[1]
    return Domain("air", [span], f"{span[0]:.0f} to {HOTTEST_AIR:.0f} K")


class Conventions(NamedTuple):
    """What the numbers of a calculation mean, beyond their units."""

    formulation: Formulation
    #: Its partner for ice, if it has one. A dask worker may know neither by name.
    ice: Formulation | None
    #: That of the result, and that over which a measure was reported.
    phase: str
    input_phase: str
    #: That of the result. None says that no temperature is converted.
    scale: Scale | None
    #: Each input temperature that is on another scale than the result, with its own.
    other_scales: tuple[tuple[str, Scale], ...] = ()
    enhancement: "Enhancement | None" = None
    #: Where the enthalpy of dry air is zero: "SI" for 0 °C, and "IP" for 0 °F.
    datum: str = "SI"
    #: The instrument that a wet bulb is a reading of. With none it is the thermodynamic one.
    psychrometer: "Psychrometer | None" = None
    #: Whether the vapour pressure is held between zero and saturation.
    clip: bool = False
    #: Whether the result is one of many, so that it is no fault if this air has none.
    may_lack: bool = False

    @property
    def identity(self) -> str:
        """Every field, as text that is the same in any process."""
        fields = self._asdict() | {"enhancement": self.enhancement and self.enhancement.name}
        return repr([x._token if isinstance(x, Formulation) else x for x in fields.values()])

    def curve(self, phase: str, name: str = "") -> Saturation:
        """The saturation curve over `phase`, on the scale of the input `name` or of the result."""
        scale = dict(self.other_scales).get(name, self.scale)
        if phase == "ice":
            return saturation(self.ice or ice_partner(self.formulation), None, phase, scale)
        liquid = require_liquid(self.formulation)
        ice = (self.ice or ice_partner(liquid)) if blend_of(phase) else None
        return saturation(liquid, ice, phase, scale)


class Measure(NamedTuple):
    """A quantity as an input that gives the humidity."""

    #: The vapour pressure. That of a loose measure may come out negative.
    to_vapor: Callable[["Air"], Value]
    #: Which of "temperature" and "pressure" that takes.
    needs: tuple[str, ...] = ()
    #: Whether it compares the air with saturated air at the same dry bulb.
    is_relative: bool = False
    #: Whether the same number means another humidity over another phase.
    depends_on_phase: bool = False
    #: Whether its own limits already rule out air that is far beyond saturation.
    limits_saturation: bool = False
    #: The higher, the worse it fixes a small vapour pressure, as a difference of large numbers.
    looseness: int = 0
    #: For finding the dry bulb, if `to_vapor` cannot serve: it is zero where the air fits it.
    excess: Callable[["Air"], Value] | None = None


class Reading(NamedTuple):
    """One place at which a calculation reads a saturation curve."""

    #: The name of an input temperature, or words for one that is worked out.
    place: str
    curve: Saturation
    #: Whether that was to make sense of a measure, and not to make the result.
    is_for_input: bool
    #: Whether its phase is the user's choice. That of a dew point is not.
    is_chosen: bool


class Air:
    """What a formula is given. Reading an input applies the range policy to it, once.

    A formula that needs the same air with something changed makes a copy, with `but`.
    """

    #: The vapour pressure, once it has been worked out from a measure.
    vapor: Value
    #: Whether the result is a ratio in which an error of the curve all but cancels.
    curve_cancels = False

    def __init__(
        self,
        inputs: Mapping[str, Value],
        policy: str,
        conventions: Conventions,
        measures: Mapping[str, Measure],
    ) -> None:
        self.inputs, self.conventions = inputs, conventions
        #: Those of the inputs that give the humidity.
        self.measures = measures
        self.enhancement, self.phase = conventions.enhancement, conventions.phase
        #: None in a search, whose trials are no faults and must all have an answer.
        self.policy: str | None = policy
        #: The inputs that are its dry bulb and its total pressure.
        self.temperature_name, self.pressure_name = "temperature", "pressure"
        #: If the saturation is a mean over several input temperatures, their names.
        self.saturation_names: tuple[str, ...] = ()
        self.is_for_input = False
        #: Shared with its copies: where curves have been read, further attributes of the result,
        #: and what `saturated_at` has given. A loop, unlike arithmetic, would be recorded again.
        self.readings: list[Reading] = []
        self.labels: dict[str, str] = {}
        self.known: dict[Hashable, Value] = {}

    def but(self, **changes: Any) -> "Air":
        other = copy.copy(self)
        vars(other).update(changes)
        return other

    def with_dry_bulb(self, kelvin: Value, trial: bool = False) -> "Air":
        inputs = {**self.inputs, self.temperature_name: kelvin}
        return self.but(inputs=inputs, policy=None if trial else self.policy)

    def as_measured(self) -> "Air":
        """The air in which the measures are read."""
        return self.but(is_for_input=True, phase=self.conventions.input_phase)

    def admitted(self, name: str, domain: Domain) -> Value:
        return self._admit(name, domain, self.inputs[name])

    def _admit(self, name: str, domain: Domain, x: Value) -> Value:
        is_trial = self.policy is None and name == self.temperature_name
        may_lack = self.conventions.may_lack and name not in self.inputs
        return x if is_trial else admit(name, domain, x, self.policy, may_lack)

    def not_negative(self, humidity: Value) -> Value:
        """Less than none is dry air with ``clip``, and otherwise has no answer."""
        if self.conventions.clip:
            return at_least(humidity, 0.0)
        if self.policy not in ("nan", SILENT, None):
            flag(Finding.NEGATIVE, humidity < 0)
        return where(humidity < 0, math.nan, humidity)

    def measured(self, name: str, domain: Domain) -> Value:
        """An input that is an amount of vapour."""
        return self.not_negative(self.admitted(name, domain))

    def only_if(self, condition: Value, x: Value) -> Value:
        """`x`, which is undefined unless `condition` holds. A search takes it all the same."""
        return where(condition, x, math.nan) if self.policy else x

    @property
    def believable(self) -> Domain:
        """The dry bulbs that air can have."""
        return _believable_temperatures(self.conventions.curve(self.phase).domain.span[0])

    @property
    def temperature(self) -> Value:
        return self.admitted(self.temperature_name, self.believable)

    @property
    def pressure(self) -> Value:
        return self.admitted(self.pressure_name, _TOTAL_PRESSURE)

    @property
    def enhanced_pressure(self) -> Value:
        """The pressure, where the enhancement factor or its real gas depends on it."""
        if self.enhancement is None:
            return self.pressure
        return self._admit(self.pressure_name, self.enhancement.pressures, self.pressure)

    def real_gas(self) -> tuple[Value, Value] | None:
        """The temperature and the pressure, or None if the gas is taken as ideal."""
        if not (self.enhancement and self.enhancement.real_gas):
            return None
        kelvin = self._admit(self.temperature_name, self.enhancement.real_gas, self.temperature)
        return kelvin, self.enhanced_pressure

    def curve_at(self, place: str, phase: str | None = None) -> Saturation:
        """The curve that is read at `place`, by default over the chosen phase.

        The result's labels name the curves that were asked for in this way.
        """
        curve = self.conventions.curve(phase or self.phase, place)
        reading = Reading(place, curve, self.is_for_input, phase is None)
        if reading not in self.readings:
            self.readings.append(reading)
        return curve

    def with_error(self, part: str, phase: str, x: Value) -> Value:
        """`x`, which one part of the model has given over `phase`, at the last `curve_at`.

        The parts are "formulation", "enhancement" and "psychrometer". Here they are exact. The air
        of an uncertainty budget multiplies in their errors.
        """
        return x

    def pure_pressure(self, curve: Saturation, kelvin: Value) -> Value:
        return self.with_error("formulation", curve.phase, curve.pressure(kelvin))

    def pure_temperature(self, name: str, curve: Saturation, pascal: Value) -> Value:
        """The inverse of `pure_pressure`, under the range policy."""
        return curve.temperature(self._admit(name, curve.temperature.domain, pascal))

    def checked(self, name: str, curve: Saturation, kelvin: Value) -> Value:
        """A temperature of saturated air, under the range policy."""
        kelvin = self._admit(name, curve.domain, kelvin)
        if domain := self.enhancement and self.enhancement.temperatures(curve.phase):
            kelvin = self._admit(name, domain, kelvin)
        return kelvin

    @property
    def saturation(self) -> Value:
        """The vapour pressure that saturates this air at its dry bulb, over the chosen phase."""
        first, *others = map(self.saturated_at, self.saturation_names or [self.temperature_name])
        return sum(others, first) / (1 + len(others)) if others else first

    @property
    def is_pure(self) -> bool:
        """Whether it is saturated at the curve's own pressure: no factor and no salt change it."""
        return self.enhancement is None and "salinity" not in self.inputs

    def saturated_at(self, name: str, phase: str | None = None) -> Value:
        """The vapour pressure that saturates this air at the input temperature `name`."""
        curve = self.curve_at(name, phase)
        key = self._key(name, curve)
        if key not in self.known:
            kelvin = self.checked(name, curve, self.inputs[name])
            self.known[key] = self._in_any_phase(curve, kelvin)
        return self.known[key]

    def _key(self, name: str, curve: Saturation) -> Hashable:
        return self.inputs[name].name, curve, self.pressure_name, self.policy

    def _in_any_phase(self, curve: Saturation, kelvin: Value) -> Value:
        if self.is_pure:
            return curve.pressure(kelvin)
        lowered = self.over_seawater()
        if self.enhancement is None:
            return curve.blended(
                kelvin, lambda pure: lowered(pure, self.pure_pressure(pure, kelvin))
            )
        total = self.enhanced_pressure
        return curve.blended(
            kelvin, lambda pure: lowered(pure, self.saturated(pure, kelvin, total)[0])
        )

    def over_seawater(self) -> Callable[[Saturation, Value], Value]:
        """What the input "salinity" makes of a pure curve's pressure or slope. Ice has no salt."""
        if "salinity" not in self.inputs:
            return lambda _, x: x
        salt = self.admitted("salinity", _SALINITY)
        # TEOS-10's definition of the osmotic coefficient, which we hold at 0.9.
        activity = exp(-0.9 * _WATER_PER_SALT * salt / (1 - salt))
        self.labels["salinity"] = "the liquid's curve is lowered for seawater"
        return lambda pure, x: x if pure.phase == "ice" else x * activity

    def saturated(
        self, curve: Saturation, kelvin: Value, total: Value, vapor: Value | None = None
    ) -> tuple[Value, Value]:
        """The same over one phase, with no range policy, and roughly its slope.

        A search for where `vapor` saturates the air may pass it, to spare the factor a loop.
        """
        (cubic,) = curve.pressure.near(kelvin)
        pure, slope = self.with_error("formulation", curve.phase, cubic.value()), cubic.slope()
        if self.enhancement is None:
            return pure, slope
        factor = self.enhancement(curve.phase, kelvin, total, pure, vapor)
        factor = self.with_error("enhancement", curve.phase, factor)
        return pure * factor, slope * factor

    def saturation_temperature(self, name: str, phase: str) -> Value:
        """The temperature at which this air is saturated over `phase`. Dry air has none.

        With the phase "auto", the curve has a step at 0.01 °C. Under pressure it steps down, so
        that the same air saturates over ice just below it and over liquid just above. The answer
        is then the one over ice. Where it steps up, what falls in the gap gives 0.01 °C.
        """
        if phase == "ice" and self.conventions.may_lack and self.policy != "nan":
            return self.but(policy="nan").saturation_temperature(name, phase)  # Ice has melted.
        curve, vapor = self.curve_at(name, phase), where(self.vapor > 0, self.vapor, math.nan)
        if self.enhancement is None:
            return self.pure_temperature(name, curve, vapor)
        total = self.enhanced_pressure

        def over(pure: Saturation) -> Value:
            def excess(kelvin: Value) -> tuple[Value, Value]:
                saturated, slope = self.saturated(pure, kelvin, total, vapor)
                return saturated - vapor, slope

            # Any enhancement factor is roughly this, which spares the search a round.
            near = clip(vapor / (1.0007 + 3.5e-8 * total), *pure.temperature.domain.span)
            return find_root(excess, pure.temperature(near), *pure.domain.span)

        if curve.phase != "auto":
            return self.checked(name, curve, over(curve))
        ice, liquid = curve.pure("ice"), curve.pure("liquid")
        (kelvin,) = choose(
            vapor <= self.saturated(ice, constant(SWITCH, like=total), total, vapor)[0],
            lambda: [at_most(over(ice), SWITCH)],
            lambda: [at_least(over(liquid), SWITCH)],
        )
        return self.checked(name, curve, kelvin)

    def within(self, curve: Saturation) -> Value:
        """The dry bulb, with no fault for being beyond `curve`, to find the most that air can hold.

        Colder air holds less than at the curve's end, which stands in for it. Hotter air is NaN.
        """
        low, high = curve.domain.span
        return where(self.temperature > high, math.nan, at_least(self.temperature, low + INSIDE))

    def check_saturation(self, finding: Finding = Finding.SUPERSATURATED) -> None:
        """Flag more vapour than any real air holds at the dry bulb."""
        if self.policy == SILENT:
            return
        curve = self.conventions.curve(self.phase, self.temperature_name)
        saturated = self.known.get(self._key(self.temperature_name, curve))
        if saturated is None:
            saturated = curve.pressure(self.within(curve))
        flag(finding, self.vapor > MOST_SATURATION * saturated)
