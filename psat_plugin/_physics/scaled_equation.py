"""One formulation's equation, as read on the user's temperature scale."""

import functools

import numpy as np

from .._core.arrays import Array, Equation, Interval, piecewise
from .._core.constants import ROUNDING
from .._core.errors import FormulationError, ScaleError
from .._core.formulation import Formulation
from .._core.scales import (
    Scale,
    conversion_uncertainty,
    convert,
    find_scale,
    shared_limits,
    within_fit,
)
from .._engine.calculus import log_derivative
from .ranges import Domain, overlap, temperatures_text

RANGES = ("valid", "customary")


def with_rounding(interval: Interval) -> Interval:
    """`interval` in kelvin, widened so that float32 rounding cannot push an end out."""
    low, high = interval
    return low - max(ROUNDING, 2e-7 * low), high + max(ROUNDING, 2e-7 * high)


@functools.lru_cache(maxsize=64)
def conversion_domain(
    source: Scale, target: Scale, limits: Interval | None = None, subject: str = ""
) -> Domain:
    """For temperatures on `source`, within `limits` on either scale. The default is all of both."""

    def widened(interval: Interval) -> Interval:
        ends = np.append(interval, convert(np.array(interval), target, source))
        return with_rounding((float(ends.min()), float(ends.max())))

    limits = limits or shared_limits(source, target)
    valid = within_fit(limits, source, target)
    scales = f"from {source.alias or source.name} to {target.alias or target.name}"
    return Domain(
        subject or f"the conversion {scales}",
        [widened(limits)],
        temperatures_text(limits),
        [widened(valid)],
        temperatures_text(valid),
    )


class ScaledEquation:
    """`record` for temperatures on `scale`; None stands for the record's own."""

    def __init__(self, record: Formulation, scale: Scale | None) -> None:
        self.record = record
        self._own = find_scale(record.scale)
        self._scale = scale or self._own
        #: The limits as they are told to the user.
        self.stated_limits = record.limits
        if self._scale is not self._own:
            self.stated_limits = self._narrowed_to_scales(record.limits)
        #: Likewise for each of the record's ranges "valid" and "customary". They end where the
        #: equation or the conversion of scale is extrapolated.
        self.stated = {
            name: within_fit(getattr(record, name) or record.valid, self._scale, self._own)
            for name in RANGES
        }
        self.limits, *ranges = self._on_either_scale(self.stated_limits, *self.stated.values())
        self.ranges = {
            name: overlap(x, self.limits) for name, x in zip(RANGES, ranges, strict=True)
        }
        self._check_record()
        reach = self._to_own(np.array(self.limits))
        #: For each limit past which the equation fails: its side, the limit, and d ln p/dT there.
        self._continuations = [
            (side, *continuation)
            for side, limit, beyond in zip((-1, 1), record.limits, reach, strict=True)
            if (continuation := self._continuation(side, limit, beyond))
        ]

    def pressure(self, kelvin: Array) -> Array:
        """In Pa, and NaN outside the limits."""
        return piecewise(kelvin, (self.limits, lambda x: self._continued(self._to_own(x))))

    def slope(self, kelvin: Array) -> Array:
        return self.pressure(kelvin) * log_derivative(self.pressure, kelvin)

    def uncertainty(self, kelvin: Array) -> Array:
        """In Pa, with that of the conversion of scale. NaN where the source gives none."""
        result = np.full(kelvin.shape, np.nan)
        low, high = self.ranges["valid"]
        inside = (kelvin >= low) & (kelvin <= high)
        if self.record.uncertainty and inside.any():
            own = np.clip(self._to_own(kelvin[inside]), *self.record.limits)
            result[inside] = self._call(self.record.uncertainty, own)
            if (shift := conversion_uncertainty(kelvin, self._scale, self._own)).any():
                result = np.hypot(result, shift * self.slope(kelvin))
        return result

    def _to_own(self, kelvin: Array) -> Array:
        return convert(kelvin, self._scale, self._own)

    def _narrowed_to_scales(self, limits: Interval) -> Interval:
        shared = shared_limits(self._scale, self._own)
        low, high = max(limits[0], shared[0]), min(limits[1], shared[1])
        if low >= high:
            raise ScaleError(
                f"{self._scale.alias or self._scale.name} can be converted to {self._own.name} "
                f"only from {temperatures_text(shared)}, and {self.record.name} covers "
                f"{temperatures_text(limits)}. Give the temperatures on another scale."
            )
        return low, high

    def _on_either_scale(self, *intervals: Interval) -> list[Interval]:
        """A range's ends count as inside, on the formulation's scale and on the user's."""
        ends = np.clip(intervals, *self.stated_limits)
        both = np.hstack([ends, convert(ends, self._own, self._scale)]).tolist()
        return [with_rounding((min(each), max(each))) for each in both]

    def _call(self, function: Equation, kelvin: Array) -> Array:
        try:
            with np.errstate(all="ignore"):
                result = np.asarray(function(kelvin.copy()), dtype=np.float64)
            if result.shape != kelvin.shape:
                raise ValueError(f"it gave shape {result.shape} for shape {kelvin.shape}")
        except Exception as error:
            raise FormulationError(
                f"The equation of {self.record.name} failed ({type(error).__name__}: {error}). "
                "It must map a 1-D float64 array of kelvin to an array of pascals."
            ) from error
        return result

    def _check_record(self) -> None:
        kelvin = np.linspace(*self.record.limits, 129)
        pressure = self._call(self.record.pressure, kelvin)
        sound = np.isfinite(pressure) & (np.diff(pressure, prepend=0.0) > 0)
        if not sound.all():
            raise FormulationError(
                f"The pressure of {self.record.name} must be positive and rise with temperature, "
                f"but it is {pressure[~sound][0]:g} Pa at {kelvin[~sound][0]:g} K. Correct its "
                "equation, or narrow its limits."
            )

    def _continuation(self, side: int, limit: float, beyond: float) -> tuple[float, ...]:
        """How to go on past `limit`, if the equation itself cannot.

        Our limits reach a few hundredths of a kelvin past the record's. Most equations carry on
        there. One that ends, as at a critical point, is continued along its tangent in ln p.
        """
        if side * (beyond - limit) <= 0:
            return ()
        inner = limit - side * ROUNDING
        at_limit, at_inner = self._call(self.record.pressure, np.array([limit, inner]))
        try:
            past = self._call(self.record.pressure, np.array([beyond]))[0]
        except FormulationError:
            past = np.nan
        if np.isfinite(past) and side * (past - at_limit) > 0:
            return ()
        return limit, np.log(at_limit / at_inner) / (limit - inner)

    def _continued(self, own: Array) -> Array:
        factor = np.ones(own.shape)
        for side, limit, log_slope in self._continuations:
            past = side * (own - limit) > 0
            factor[past] = np.exp(log_slope * (own[past] - limit))
            own = np.where(past, limit, own)
        return self._call(self.record.pressure, own) * factor
