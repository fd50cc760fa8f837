"""What a search asks when it cannot go on, and says when it goes on in doubt."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, cast

from .._core.errors import InputWarning, PsatError, UnitError, VariableError, listed, warn
from .._core.remedies import Part, Remedy
from .._quantities.believable import Unitless, ask_for_units
from .._quantities.catalogue import MEASURES, QUANTITIES, is_relative_humidity, unit_for
from .._quantities.inputs import changes_itself
from .._units.reading import Dimension, known_unit
from .candidates import Candidate
from .choice import Search
from .doubts import about_inputs, gauge_remedy, label
from .meaning import Fitness

#: A message names no more candidates than this. ``inputs()`` shows them all.
_MOST = 4


def approved(search: Search) -> Search:
    """Ask for all that is missing at once, or else give the warnings."""
    if not search.choice.is_sound:
        if error := error_of(search):
            raise error
        warnings = warnings_of(search)
        search.choice.is_sound = not warnings
        for warning in warnings:
            warn(warning)
    return search


def error_of(search: Search) -> PsatError | None:
    """One error with a line for each question."""
    lines: list[list[Part]] = []
    for _, rivals, roles, lead, text in search.questions:
        if rivals:
            lines.append([*_which_one(search, rivals)])
        else:
            lines.append([*_none_found(search, roles, lead)] if roles else [text])
    for role, taken in search.read().items():
        try:
            if (unit := search.unit_of(role)) is not None:
                unit_for(role, unit, f"{search.noun} {taken.name!r}")
        except UnitError as error:
            fix = Remedy("Correct it with {}.", relabel={taken.name: "UNIT"})
            lines.append([*error.parts, fix])
    if not any(question.rivals for question in search.questions):
        lines.append(_ask_for_units(search))
    parts = [part for line in lines if line for part in ("\n", *line)][1:]
    return (VariableError if search.questions else UnitError)(*parts) if parts else None


def warnings_of(search: Search) -> list[InputWarning]:
    inputs = {r: c for r, c in (search.arrays | search.taken).items() if r in search.needed}
    doubts = [_doubt(r, inputs[r].name, *x) for r, x in search.choice.doubts.items() if r in inputs]
    quantity, named, options = search.quantity, search.named, search.options
    is_moved = quantity.name not in inputs or changes_itself(quantity.name, named, options)
    reads_phase = is_moved and options.get("phase") is None and options.get("input_phase") is None
    return [*doubts, *about_inputs(inputs, named, quantity.of, reads_phase, search.declared)]


def _doubt(role: str, name: Any, why: str, others: Sequence[Candidate]) -> InputWarning:
    """Where `others` could serve, none is advised."""
    told = f"{name!r} was taken as the {role.replace('_', ' ')}, perhaps wrongly. It {why}."
    how = "Say which is meant, with {}." if others else "If it is right, confirm it with {}."
    ways = (Remedy("Or with {}.", **{role: other.name}) for other in others[: _MOST - 1])
    return InputWarning(told, Remedy(how, **{role: name}), *ways)


def _which_one(search: Search, rivals: Sequence[Candidate]) -> Iterator[Part]:
    """A remedy for each rival, with the units that it would then take, to spare another try."""
    role, daily = str(rivals[0].role), f"daily_{search.quantity.name}"
    yield f"The {role.replace('_', ' ')} could be {listed((c.name for c in rivals), 'or')}."
    is_a_day = role == "temperature" and {c.extreme for c in rivals} == {"minimum", "maximum"}
    if is_a_day and daily in QUANTITIES:
        yield f"For the day's mean from both, use {daily}."
    for rival in rivals[:_MOST]:
        named: dict[str, Any] = {role: rival.name}
        if told := _ask_for_units(search.naming(named)):
            remedy = Remedy("Then use {}.", **named, **cast(Remedy, told.pop()).options)
            yield from ("\n", f"If it is {rival.name!r}:", *told, remedy)
        else:
            yield Remedy("Say which, with {}." if rival is rivals[0] else "Or with {}.", **named)


def _ask_for_units(search: Search) -> list[Part]:
    """For the inputs that lack one. The remedy keeps the units that are declared so far."""
    pairs = search.declared.items() if isinstance(search.declared, Mapping) else ()
    known = {key: unit for key, unit in pairs if key in search.candidates or key in QUANTITIES}
    bare = []
    for role, taken in search.read().items():
        if (unit := search.unit_of(role)) is None:
            bare.append(Unitless(role, label(role, taken), taken.name, search.span_of(taken.name)))
        elif isinstance(search.declared, str) and unit == search.declared:
            known[taken.name] = unit
    return ask_for_units(bare, known) if bare else []


def _none_found(search: Search, roles: Sequence[str], lead: Candidate | None) -> Iterator[Part]:
    """It says why each candidate for `roles` was set aside, and proposes none of them."""
    ranking, quantity, what = search.ranking, search.quantity, roles[0]
    if len(roles) > 1:
        is_two = quantity.measures == (2,)
        what = "two measures of humidity that fix the dry bulb" if is_two else "measure of humidity"
    yield f"Found no {what}{f' that goes with {lead.name!r}' if lead else ''}."
    pool = [c for role in roles for c in ranking.pools.get(role, ())]
    pool.sort(key=lambda c: (c.fitness, c.evidence))
    reasons = {c.name: ranking.objection(c, lead) or "is not enough by itself" for c in pool}
    same = [c for c in ranking.pools.get(quantity.name, ()) if c.fitness < Fitness.DOUBTFUL]
    if is_there := same and len(roles) > 1 and quantity.name not in roles:
        already = f"is the {quantity.long_name} already, and a result is not computed from itself"
        reasons = {same[0].name: already, **reasons}
    for role, others in ranking.pools.items() if len(roles) == 1 else ():  # Such as a dew point.
        if role != what and QUANTITIES[role].dimension is QUANTITIES[what].dimension:
            reasons |= {c.name: c.reason for c in others}
    yield from (f"{name!r} {reason}." for name, reason in list(reasons.items())[:_MOST])
    yield from (remedy for c in pool[:_MOST] for remedy in gauge_remedy(c, c.name, search.declared))
    if is_there and is_relative_humidity(quantity.name):
        text = "To convert it to another phase, say over what it was reported, as with {}."
        yield Remedy(text, input_phase="mixed")
    if not reasons:
        names = ranking.candidates
        yield f"The data have {listed(names)}." if names else "The data are empty."
    if len(roles) > 1:
        yield from _ways_to_humidity(search, roles)
        return
    if what == "pressure" and lead and str(lead.named_level).endswith("hPa"):
        yield Remedy("For the pressure of that level, use {}.", pressure=lead.named_level)
    yield Remedy(f"If another {search.noun} holds it, name that with {{}}.", **{what: "NAME"})
    if what == "pressure" and not (lead and lead.is_aloft):
        text = "If you know the pressure, give it as a value: one atmosphere is {}."
        yield Remedy(text, pressure="1013.25 hPa")


def _ways_to_humidity(search: Search, roles: Sequence[str]) -> Iterator[Part]:
    likeliest = ("relative_humidity", "dewpoint", "specific_humidity", "wet_bulb", *MEASURES)
    first, second, *_ = ({role: "NAME"} for role in dict.fromkeys(likeliest) if role in roles)
    unknown = (c for c in search.candidates.values() if not (c.role or c.attrs.get("long_name")))
    units = {c.name: known_unit(str(c.unit), Dimension.MASS_RATIO) for c in unknown}
    if ratios := [name for name, unit in units.items() if unit and unit.cf not in ("1", "%")]:
        yield f"A unit of mass ratio is that of {listed(ratios)}."
    yield Remedy(f"Name the humidity's {search.noun}, as with {{}}.", **first)
    yield Remedy("Any other measure will do too, such as {}.", **second)
