"""The record that declares one quantity. All records are in `catalogue`."""

import enum
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._core.arrays import Interval
from .._core.errors import UnitError
from .._engine.formula import Value
from .._physics.air import Air, Measure
from .._units.reading import Dimension, Unit, parse_unit

#: The options of every quantity that reads the saturation curve.
CURVE_OPTIONS = ("formulation", "phase", "scale", "units", "to", "out_of_range")


class Subject(enum.Enum):
    """What a quantity's inputs must be of."""

    #: Any temperature has a saturation pressure, also the soil's.
    ANYTHING = enum.auto()
    #: The air, or where there is no such temperature, the sea or the skin of the land.
    AIR_OR_SURFACE = enum.auto()
    AIR = enum.auto()


class Usual(NamedTuple):
    """The units and values that people's data have. Advice on a unit is drawn from this alone."""

    units: tuple[str, ...]
    #: In SI units: what no value lies below, and the range in which the largest one lies.
    least: float = -math.inf
    largest: Interval = (-math.inf, math.inf)
    #: Those bounds in words, so that a user whose data are of another kind can tell.
    subject: str = ""
    #: Providers store tenths to save the decimal point.
    tenths: tuple[str, ...] = ()


@dataclass(eq=False, repr=False)
class QuantityRecord:
    """All that the functions, accessors, search, `air`, `budget` and command know of a quantity."""

    #: That of its function and its method, and of its keyword if it is an input.
    name: str
    dimension: Dimension
    #: The unit of a result, unless ``to=`` names another.
    unit: str
    long_name: str
    #: A result gets the first. There is none where CF has none.
    standard_names: tuple[str, ...] = ()
    #: A difference of pressures has no gauge unit.
    is_difference: bool = False
    #: Whether a unit such as ``kg_w/kg_da`` would say that it is something else.
    is_per_moist_air: bool = False
    usual: Usual | None = None

    # As an input.

    #: How it gives the humidity, if it is a measure of that.
    measure: Measure | None = None
    #: For a day's extreme: of which quantity, and whether the "minimum" or the "maximum".
    extreme_of: tuple[str, str] | None = None

    # As a result.

    #: From the inputs to the result, in SI units. None if it is only ever an input.
    formula: Callable[[Air], Value] | None = None
    #: The inputs that the formula reads, those that it reads only if they are given, and how many
    #: measures of humidity it takes besides. Two measures stand for the dry bulb too.
    takes: tuple[str, ...] = ()
    may_take: tuple[str, ...] = ()
    measures: tuple[int, ...] = ()
    #: Other inputs that give the humidity together, and come before any measure.
    instead: tuple[tuple[str, ...], ...] = ()
    of: Subject = Subject.AIR
    options: tuple[str, ...] = CURVE_OPTIONS
    #: Those of its options that have another default than in other functions.
    defaults: Mapping[str, Any] = field(default_factory=dict)
    #: Whether, in an ideal gas, it depends on the share of vapour but not on the total pressure.
    is_of_share: bool = False
    #: Whether `air` gives it.
    is_in_state: bool = False
    #: Whether `budget` takes it.
    has_budget: bool = True
    #: The result's name if that is not `name`, and any further attributes.
    result_name: str = ""
    attrs: Mapping[str, str] = field(default_factory=dict)

    @property
    def label(self) -> str:
        """The name of its result."""
        return self.result_name or self.name

    def read_unit(self, unit: Any, label: str) -> Unit:
        """`label` says in messages whose unit it is."""
        found = parse_unit(unit, self.dimension, label)
        if found.is_gauge and self.is_difference:
            plain = f", such as {found.absolute.cf!r}" if found.absolute else ""
            raise UnitError(
                f"The unit of {label} is {found.cf!r}, a gauge pressure, but the "
                f"{self.long_name} is a difference. Use a unit without an offset{plain}."
            )
        if found.per_dry_air and self.is_per_moist_air:
            raise UnitError(
                f"The unit of {label} is {str(unit)!r}, which is per mass of dry air. That is a "
                "mixing ratio; a specific humidity is per mass of moist air."
            )
        return found

    def cf_attributes(self) -> dict[str, str]:
        attrs = {"long_name": self.long_name}
        if self.standard_names:
            attrs["standard_name"] = self.standard_names[0]
        if self.dimension is Dimension.TEMPERATURE:
            attrs["units_metadata"] = "temperature: on_scale"
        elif self.dimension in (Dimension.DIFFERENCE, Dimension.SLOPE, Dimension.RATIO_SLOPE):
            attrs["units_metadata"] = "temperature: difference"
        return attrs | dict(self.attrs)
