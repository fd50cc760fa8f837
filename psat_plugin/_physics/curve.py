"""An equation together with its domain, evaluated through a table that is built on first use."""

import math

import numpy as np

from .._core.arrays import IDENTITY, Array, Equation, Linear
from .._engine.table import Table
from .ranges import Domain, Watch, Zone


class Curve:
    def __init__(self, equation: Equation, domain: Domain, bits: int, tolerance: float) -> None:
        self.equation, self.domain = equation, domain
        self._precision = (bits, tolerance)
        self._table: Table | None = None

    @property
    def table(self) -> Table:
        # No lock: two threads may both build it, and get the same table.
        if self._table is None:
            self._table = Table(self.equation, self.domain.span, *self._precision)
        return self._table

    def __call__(self, x: Array) -> Array:
        """SI to SI, extrapolated as far as the limits, and NaN beyond. No fault is recorded."""
        out = np.empty(x.shape)
        self.table.fill(x, out)
        return out

    def watched(
        self,
        name: str,
        x: Array,
        watch: Watch,
        to_si: Linear = IDENTITY,
        out: Array | None = None,
        from_si: Linear = IDENTITY,
    ) -> Array:
        """The same under a range policy, with units converted on the way in and out."""
        out = np.empty(x.shape) if out is None else out
        span = self.table.fill(x, out, to_si, from_si)
        watch.check(name, self.domain, x, out, to_si, span)
        return out

    def at(self, x: float, policy: str) -> float:
        """The value for one number, or NaN if that takes more than a look-up."""
        zone = self.domain.zone(x)
        if zone is Zone.VALID or (zone is Zone.EXTRAPOLATED and policy == "extrapolate"):
            return self.table.at(x)
        return math.nan
