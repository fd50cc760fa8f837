"""The errors of the model itself: of the curve, the enhancement factor and the psychrometer.

A formula calls `Air.with_error` wherever it uses one of these parts. Recording it once shows which
errors it has. For each of them, a budget then gives the formula one more input.
"""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .._calls.job import Job, Recording
from .._core.arrays import IDENTITY, Linear
from .._engine.formula import Value
from .._physics.air import Air
from .._physics.saturation import Saturation
from .._quantities.catalogue import QUANTITIES
from .spreads import SHARES

FORMULATION, ENHANCEMENT, PSYCHROMETER = "formulation", "enhancement", "psychrometer"
#: The parts, each with the unit in which its error is given.
PARTS = {FORMULATION: "ppm", ENHANCEMENT: "ppm", PSYCHROMETER: "%"}


class _Use(NamedTuple):
    """One use of a part by a formula."""

    part: str
    place: str
    is_for_input: bool
    #: The input that is the total pressure.
    pressure: str
    phase: str


class ModelError(NamedTuple):
    """An error by which some uses of one part are all wrong alike."""

    part: str
    #: That of the part, with as many words as tell it from the part's other errors.
    name: str
    uses: tuple[_Use, ...]
    curve: Saturation


class _AirWithErrors(Air):
    """The same air, in which each use is multiplied by the input that `factors` names for it."""

    def __init__(self, air: Air, factors: Mapping[_Use, str]) -> None:
        vars(self).update(vars(air))
        self._factors, self._counted = factors, air.readings
        # Its copies share these.
        self._asked: list[tuple[str, Saturation]] = []
        self.uses: dict[tuple[_Use, Saturation], None] = {}
        #: By place, the temperature at which the curve was last read there.
        self.temperatures: dict[str, Value] = {}

    @property
    def is_pure(self) -> bool:
        return False

    def curve_at(self, place: str, phase: str | None = None) -> Saturation:
        curve = super().curve_at(place, phase)
        self._asked.append((place, curve))
        return curve

    def _factor(self, part: str, phase: str) -> Value | float:
        if part == FORMULATION and self.curve_cancels:
            return 1.0
        place, curve = self._asked[-1]
        use = _Use(part, place, self.is_for_input, self.pressure_name, phase)
        if self.readings is self._counted:  # A mere check keeps its readings apart.
            self.uses[use, curve] = None
        return self.inputs[self._factors[use]] if use in self._factors else 1.0

    def with_error(self, part: str, phase: str, x: Value) -> Value:
        return x * self._factor(part, phase)

    def pure_temperature(self, name: str, curve: Saturation, pascal: Value) -> Value:
        pascal = pascal / self._factor(FORMULATION, curve.phase)
        kelvin = super().pure_temperature(name, curve, pascal)
        self.temperatures[self._asked[-1][0]] = kelvin
        return kelvin

    def checked(self, name: str, curve: Saturation, kelvin: Value) -> Value:
        self.temperatures[name] = super().checked(name, curve, kelvin)
        return self.temperatures[name]

    def _key(self, name: str, curve: Saturation) -> object:
        return super()._key(name, curve), self.is_for_input


@functools.lru_cache(maxsize=128)
def errors_of(job: Job) -> tuple[ModelError, ...]:
    """Each place at which `job` reads a part has an error of its own. An instrument has one."""
    uses: list[tuple[_Use, Saturation]] = []

    def noting(air: Air) -> Value:
        result = job.formula(noted := _AirWithErrors(air, {}))
        uses.extend(noted.uses)
        return result

    Recording(job._replace(formula=noting))
    errors = []
    for part in PARTS:
        own = [(use, curve) for use, curve in uses if use.part == part]
        groups: dict[str, dict[_Use, Saturation]] = {}
        for use, curve in own:
            words = "" if part == PSYCHROMETER else _whereabouts(use, own, job.changes_air)
            groups.setdefault(words, {})[use] = curve
        for words, group in groups.items():
            name = f"{part} at {words}" if len(groups) > 1 else part
            errors.append(ModelError(part, name, tuple(group), next(iter(group.values()))))
    return tuple(errors)


def _whereabouts(use: _Use, every: Sequence[tuple[_Use, Saturation]], changes_air: bool) -> str:
    """Its place, and whatever else sets it apart from the part's other uses there."""
    here = [(other, curve) for other, curve in every if other.place == use.place]
    words = use.place
    # A temperature that is worked out has the same name before the air is changed, and after.
    is_twofold = changes_air and len({other.is_for_input for other, _ in here}) > 1
    if is_twofold and use.is_for_input and use.place not in QUANTITIES:
        return f"{words} of the input"
    if use.part == ENHANCEMENT and len({other.pressure for other, _ in here}) > 1:
        words += f" and {use.pressure}"
    if len({curve.phase for _, curve in here}) > 1:
        words += f" over {use.phase}"
    return words


def with_errors(job: Job, errors: Sequence[ModelError]) -> Job:
    """`job`, with each of `errors` as a further input under its name, in the unit of its part."""
    if not errors:
        return job
    factors = tuple((use, error.name) for error in errors for use in error.uses)
    more = tuple((error.name, Linear(SHARES[PARTS[error.part]], 1.0)) for error in errors)
    return job._replace(formula=_WithErrors(job.formula, factors), to_si=job.to_si + more)


def temperature_at(job: Job, error: ModelError) -> Job:
    """A job with the same inputs, which gives the temperature in K at which `error` arises."""
    formula = _WithErrors(job.formula, (), error.uses[0].place)
    return job._replace(formula=formula, from_si=IDENTITY)


@dataclass(frozen=True)
class _WithErrors:
    formula: Callable[[Air], Value]
    factors: tuple[tuple[_Use, str], ...]
    #: If there is one, the result is the temperature at this place.
    place: str = ""

    def __call__(self, air: Air) -> Value:
        result = self.formula(erring := _AirWithErrors(air, dict(self.factors)))
        return erring.temperatures[self.place] if self.place else result
