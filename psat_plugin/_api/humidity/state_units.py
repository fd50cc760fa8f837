"""The units of several results at once."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._core.errors import UnitError, did_you_mean, listed
from ..._core.remedies import Remedy
from ..._quantities.kinds import QUANTITIES, unit_for
from ..._units.reading import Dimension, fits, parse_unit

#: The units of the ASHRAE Handbook's two editions.
SYSTEMS = {
    "SI": ("degC", "kPa", "g/kg", "kJ/kg"),
    "IP": ("degF", "psi", "gr/lb", "Btu/lb", "ft3/lb", "lb/ft3"),
}


def system_named(to: object) -> str | None:
    """The key of `SYSTEMS` that `to` spells, if any."""
    name = str(to).upper().replace("I-P", "IP")
    return name if name in SYSTEMS else None


def units_of_results(names: Sequence[str], to: Any) -> dict[str, Any]:
    """By name, the units that `to` asks for.

    It is a mapping from `names`, or units that each serve all results of their kind. A name from
    `SYSTEMS` among them serves the rest.
    """
    if isinstance(to, Mapping):
        if strangers := [key for key in to if key not in names]:
            advice = did_you_mean(strangers[0], names) or f" There are {listed(names)}."
            raise UnitError(f"There is no result {strangers[0]!r} to give a unit.{advice}")
        return dict(to)
    units = [] if to is None else to if isinstance(to, list | tuple) else [to]
    usual: dict[str, Any] = {}
    chosen: dict[str, Any] = {}
    for unit in units:
        if system := system_named(unit):
            usual |= {name: each for each in SYSTEMS[system] for name in _served(names, each)}
            continue
        if not (served := _served(names, unit)):
            raise UnitError(
                f"{str(unit)!r} is no unit for any of the results.",
                Remedy("Leave out {}.", to=unit),
            )
        for name in served:
            other = chosen.get(name, unit)
            # A gauge's unit serves the pressure alone, so it can stand beside an absolute one.
            if _is_gauge(other) == _is_gauge(unit) and other != unit:
                raise UnitError(f"Both {other} and {unit} are given for the {name}. Keep one.")
            chosen[name] = other if _is_gauge(other) else unit
    return usual | chosen


def _is_gauge(unit: Any) -> bool:
    return fits(unit, Dimension.PRESSURE) and parse_unit(unit, Dimension.PRESSURE, "").is_gauge


def _served(names: Sequence[str], unit: Any) -> list[str]:
    def suits(name: str) -> bool:
        try:
            return not unit_for(name, unit, name).is_gauge or name == "pressure"
        except UnitError:
            return False

    served = list(filter(suits, names))
    # "%" and "1" suit ratios of masses and moles too, but mean the relative humidity.
    return [name for name in served if QUANTITIES[name].dimension is Dimension.FRACTION] or served
