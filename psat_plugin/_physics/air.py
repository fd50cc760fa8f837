"""One block of moist air: its inputs in SI units, and saturation within it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from .._core.arrays import IDENTITY, Array, Linear
from .._engine.calculus import find_root
from .._engine.table import extremes
from .enhancement import Enhancement
from .ranges import Domain, Watch, just_above, temperatures_text
from .saturation import Saturation

#: Molar mass of water over that of dry air, as in the ASHRAE Handbook.
EPSILON = 0.621945
#: Of water vapour, in J/(kg K): the molar gas constant over 18.015268 g/mol.
GAS_CONSTANT = 8.314462618 / 0.018015268

_TOTAL_PRESSURE = Domain("air", [(just_above(0.0), 1e8)], "0 to 100 MPa")
#: A root this close to the end of a search is that end, which means that there is none.
_AT_THE_END = 1e-8


def believable_temperatures(*limits: float) -> Domain:
    """For a dry bulb at which no curve is read: the usual limits, widened to hold `limits`."""
    span = min(110.0, *limits), max(423.15, *limits)
    return Domain("air", [span], temperatures_text((round(span[0]), round(span[1], 2))))


def _without_dry_air(vapor: Array) -> Array:
    return np.where(vapor == 0, np.nan, vapor)


@dataclass
class Air:
    blocks: Mapping[str, Array]
    to_si: Mapping[str, Linear]
    #: Where the result goes, and the way to its unit.
    out: Array
    from_si: Linear
    watch: Watch
    enhancement: Enhancement | None
    believable: Domain
    _pressure: Array | None = None

    def admitted(self, name: str, domain: Domain) -> Array:
        """The input `name` in SI units, under the range policy."""
        return self.watch.admit(name, domain, self.blocks[name], self.to_si[name])

    @property
    def temperature(self) -> Array:
        return self.admitted("temperature", self.believable)

    @property
    def pressure(self) -> Array:
        if self._pressure is None:
            self._pressure = self.admitted("pressure", _TOTAL_PRESSURE)
        return self._pressure

    def saturated_at(self, name: str, curve: Saturation) -> Array:
        """The vapour pressure that saturates this air at the input temperature `name`."""
        return self.saturated(name, curve, self.blocks[name], self.to_si[name])

    def saturated(self, name: str, curve: Saturation, x: Array, to_si: Linear = IDENTITY) -> Array:
        pure = curve.pressure.watched(name, x, self.watch, to_si)
        if self.enhancement is None:
            return pure
        kelvin = to_si(x) + 0 * pure  # NaN where the curve has no answer.
        result = self.enhanced(curve, kelvin, self.pressure, pure)
        self._check_enhancement(name, curve, kelvin, result)
        return result

    def enhanced(
        self, curve: Saturation, kelvin: Array, total: Array, pure: Array | None = None
    ) -> Array:
        """The same for any temperature and total pressure, with no range policy."""
        if self.enhancement and curve.phase in ("auto", "mixed"):
            liquid, ice = (self.enhanced(curve.pure(p), kelvin, total) for p in ("liquid", "ice"))
            w = curve.liquid_share(kelvin)
            return np.where(w == 1, liquid, np.where(w == 0, ice, w * liquid + (1 - w) * ice))
        pure = curve.pressure(kelvin) if pure is None else pure
        if self.enhancement is None:
            return pure
        return pure * self.enhancement(curve.phase, kelvin, total, pure)

    def saturation_temperature(self, name: str, curve: Saturation, vapor: Array) -> Array:
        """The temperature at which `vapor` saturates this air. Dry air has none.

        Where a look-up is all that it takes, this fills and returns `out`.
        """
        if self.enhancement is None:
            span = curve.temperature.table.fill(vapor, self.out, after=self.from_si)
            if span[0] == 0:
                span = extremes(vapor := _without_dry_air(vapor))
            self.watch.check(name, curve.temperature.domain, vapor, self.out, span=span)
            return self.out
        vapor = _without_dry_air(vapor)

        def excess(kelvin: Array, total: Array, vapor: Array) -> Array:
            return self.enhanced(curve, kelvin, total) / vapor - 1

        guess = curve.temperature(np.clip(vapor, *curve.temperature.domain.span))
        root = self.solve(excess, curve, guess, -0.06, self.pressure, vapor)
        return self.checked(name, curve, root)

    def solve(
        self,
        residual: Callable[..., Array],
        curve: Saturation,
        guess: Array,
        step: float,
        *arguments: Array,
    ) -> Array:
        """A temperature on `curve`, or -inf or inf if it lies beyond the limits."""
        low, high = curve.domain.span
        root = find_root(residual, guess, step, (low, high), *arguments)
        np.putmask(root, root < low + _AT_THE_END, -np.inf)
        np.putmask(root, root > high - _AT_THE_END, np.inf)
        return root

    def checked(self, name: str, curve: Saturation, kelvin: Array) -> Array:
        """A temperature that we derived, under the range policy."""
        kelvin = self.watch.admit(name, curve.domain, kelvin)
        self._check_enhancement(name, curve, kelvin, kelvin)
        return kelvin

    def _check_enhancement(self, name: str, curve: Saturation, kelvin: Array, out: Array) -> None:
        if self.enhancement and self.enhancement.domains:
            self.watch.check(name, self.enhancement.domains[curve.phase], kelvin, out)
