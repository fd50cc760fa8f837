"""Which inputs a quantity takes, as its record says: all its keywords, and each complete set."""

import itertools
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from .catalogue import ALIKE, MEASURES, QUANTITIES, STATE
from .record import QuantityRecord


class InputSet(NamedTuple):
    """Inputs that are enough for a result."""

    #: Those that give the humidity.
    humidity: tuple[str, ...]
    #: All that must be there, `humidity` among them, in the order of `QUANTITIES`.
    needed: tuple[str, ...]
    #: Those that are read too if they are there.
    welcome: tuple[str, ...]


def input_names(record: QuantityRecord) -> tuple[str, ...]:
    """Every input that its function has a keyword for, in the order of `QUANTITIES`."""
    humidity = itertools.chain(*record.instead, MEASURES if record.measures else ())
    return _ordered({*record.takes, *record.may_take, *humidity})


def input_sets(
    record: QuantityRecord, named: Collection[str], options: Mapping[str, Any]
) -> Iterator[InputSet]:
    """Each set from which a search may make the result, from the best down.

    `named` are the inputs that the user gave, and `options` the call's other keywords. The sets
    hold all measures among `named`. If those are too many, or do not go together, there is none.
    """
    given = {name for name in (*MEASURES, *itertools.chain(*record.instead)) if name in named}
    counts = [n for n in record.measures or (0,) if n < 2 or "temperature" not in named]
    measures = list(MEASURES)
    if options.get("input_phase") is not None:  # Then one that it bears on is meant.
        measures.sort(
            key=lambda name: not (MEASURES[name].is_relative and MEASURES[name].depends_on_phase)
        )
    ways = (_ordered(way) for count in counts for way in itertools.combinations(measures, count))
    for humidity in itertools.chain(record.instead, ways):
        is_itself = record.name in humidity and record.name not in given
        if (is_itself and not changes_itself(record.name, named, options)) or not given <= {
            *humidity
        }:
            continue
        if len(humidity) < 2 or humidity in record.instead or not why_not_fixed(*humidity):
            yield input_set(record, humidity, named, options)


def input_set(
    record: QuantityRecord,
    humidity: tuple[str, ...],
    named: Collection[str],
    options: Mapping[str, Any],
) -> InputSet:
    """What it takes to make the result from the measures `humidity`."""
    extras = {name for name in record.may_take if name in named} - {"temperature", "pressure"}
    needed = {*record.takes, *humidity, *extras}
    if "at_temperature" in extras and record is not STATE:
        needed.discard("temperature")  # The result is for that other one.
    needed |= {need for name in humidity if name in MEASURES for need in MEASURES[name].needs}
    welcome = {"pressure"} if record is STATE else set()
    if len(humidity) == 2 or record.instead:  # Other inputs stand for the dry bulb.
        needed.discard("temperature")
    elif options.get("clip") and "temperature" in record.may_take:
        welcome.add("temperature")
    is_held_to_saturation = options.get("clip") and {"temperature", "at_temperature"} & {*named}
    is_of_share = record.is_of_share and all(QUANTITIES[name].is_of_share for name in humidity)
    is_enhanced = "enhancement" in record.options and options.get("enhancement") is not None
    if is_enhanced or "at_pressure" in extras:
        needed.add("pressure")
    elif is_of_share and not is_held_to_saturation:
        needed.remove("pressure")  # It cancels, and only serves to check the saturation.
        welcome.add("pressure")
    return InputSet(humidity, _ordered(needed), _ordered(welcome - needed))


def why_not_fixed(first: str, second: str) -> str | None:
    """Why two measures do not fix the dry bulb, as the end of a sentence. None if they do."""
    if not any("temperature" in MEASURES[name].needs for name in (first, second)):
        return "both say how much vapour there is, and neither depends on the temperature"
    return ALIKE.get(frozenset((first, second)))


def changes_itself(measure: str, named: Collection[str], options: Mapping[str, Any]) -> bool:
    """Whether a measure that is computed from itself comes out as another number."""
    is_moved = "at_pressure" in named or "at_temperature" in named
    is_reread = options.get("input_phase") is not None and MEASURES[measure].depends_on_phase
    return is_moved or is_reread or bool(options.get("clip"))


def _ordered(names: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in QUANTITIES if name in names)
