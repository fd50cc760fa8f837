"""The pressure of the standard atmosphere."""

from collections.abc import Mapping
from dataclasses import dataclass

from .._core.arrays import Array
from .._core.constants import ATMOSPHERE
from .jobs import Job
from .ranges import Domain, FaultLog

#: The range used here. Above the troposphere the temperature no longer falls with height.
_ALTITUDE = Domain("the standard atmosphere", [(-5000.01, 11000.01)], "-5 to 11 km")


@dataclass(frozen=True)
class PressureAtAltitude(Job):
    """As in the ASHRAE Handbook, Fundamentals, chapter 1, from the input "altitude"."""

    def __call__(self, blocks: Mapping[str, Array], out: Array, log: FaultLog) -> None:
        metres = log.admit("altitude", _ALTITUDE, blocks["altitude"], self.to_si["altitude"])
        self.from_si.store(ATMOSPHERE * (1 - 2.25577e-5 * metres) ** 5.2559, out)
