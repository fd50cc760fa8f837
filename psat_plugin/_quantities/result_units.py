"""The unit of a result, and the units of several at once."""

from collections.abc import Mapping, Sequence
from typing import Any

from .._core.errors import UnitError, advice_among, listed
from .._core.remedies import Remedy
from .._units.reading import Dimension, Unit, fits, parse_unit
from .catalogue import QUANTITIES
from .record import QuantityRecord

#: The units of the ASHRAE Handbook's two editions.
SYSTEMS = {
    "SI": ("degC", "kPa", "g/kg", "kJ/kg", "kPa/K", "g/kg/K"),
    "IP": ("degF", "psi", "gr/lb", "Btu/lb", "ft3/lb", "lb/ft3", "psi/degF", "gr/lb/degF"),
}


def system_named(to: object) -> str | None:
    """The key of `SYSTEMS` that `to` spells, if any."""
    name = str(to).upper().replace("I-P", "IP")
    return name if name in SYSTEMS else None


def result_unit(record: QuantityRecord, to: Any) -> Unit:
    """`to` is a unit, a name from `SYSTEMS`, or None for the record's own."""
    if system := system_named(to):
        to = next((unit for unit in SYSTEMS[system] if fits(unit, record.dimension)), None)
    return record.read_unit(record.unit if to is None else to, "the result")


def units_of_results(names: Sequence[str], to: Any) -> dict[str, Any]:
    """By name, what `to` asks of `result_unit`.

    It is a mapping from `names`, or units that each serve all results of their kind. A name from
    `SYSTEMS` among them serves the rest.
    """
    if isinstance(to, Mapping):
        if strangers := [key for key in to if key not in names]:
            advice = advice_among(strangers[0], names)
            raise UnitError(f"There is no result {strangers[0]!r} to give a unit.{advice}")
        return dict(to)
    units = [] if to is None else to if isinstance(to, list | tuple) else [to]
    usual: dict[str, Any] = {}
    chosen: dict[str, Any] = {}
    for unit in units:
        if system_named(unit):
            usual = dict.fromkeys(names, unit)
            continue
        for name in _served(names, unit):
            other = chosen.get(name, unit)
            # A gauge's unit serves the pressure alone, so it can stand beside an absolute one.
            if other != unit and not (name == "pressure" and _is_gauge(other) != _is_gauge(unit)):
                text = f"{{}} gives both {other} and {unit} for the {name}. Keep one."
                raise UnitError(Remedy(text, to=None))
            chosen[name] = other if _is_gauge(other) else unit
    return usual | chosen


def _is_gauge(unit: Any) -> bool:
    return fits(unit, Dimension.PRESSURE) and parse_unit(unit, Dimension.PRESSURE, "").is_gauge


def _served(names: Sequence[str], unit: Any) -> list[str]:
    served, refusals = [], []
    for name in ["pressure"] if "pressure" in names and _is_gauge(unit) else names:
        try:
            result_unit(QUANTITIES[name], unit)
            served.append(name)
        except UnitError as error:
            refusals.append(error)
    if not served and len({QUANTITIES[name].dimension for name in names}) == 1:
        raise refusals[0]
    if not served:
        which = listed(names, "or") if len(names) < 6 else "any of the results"
        raise UnitError(f"{str(unit)!r} is no unit for {which}.", Remedy("Leave out {}.", to=unit))
    # "%" and "1" suit ratios of masses and moles too, but mean the relative humidity.
    return [name for name in served if QUANTITIES[name].dimension is Dimension.FRACTION] or served
