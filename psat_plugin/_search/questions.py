"""What a search asks when it cannot go on, and says when it goes on in doubt."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from .._core.errors import (
    InputWarning,
    PsatError,
    UnitError,
    VariableError,
    did_you_mean,
    listed,
)
from .._core.remedies import Part, Remedy
from .._quantities.believable import Unitless, ask_for_units, span_of
from .._quantities.catalogue import QUANTITIES, unit_for
from .._units.reading import Dimension, known_unit
from .candidates import Candidate
from .doubts import gauge_remedy, label
from .meaning import Fitness

if TYPE_CHECKING:
    from .choice import Search

#: A message names no more candidates than this. ``inputs()`` shows them all.
_MOST = 4


class Question(NamedTuple):
    parts: Sequence[Part]
    #: Whether there are several good candidates, as opposed to none.
    is_choice: bool = False
    rivals: Sequence[Candidate] = ()


def no_such_name(search: "Search", role: str, name: str) -> Question:
    names = search.dataset.variables
    advice = did_you_mean(name, names) or f" The data have {listed(names) or 'none'}."
    words = role.replace("_", " ")
    return Question([f"There is no {search.noun} {name!r} to take as {words}.{advice}"])


def which_one(rivals: Sequence[Candidate]) -> Question:
    roles = {str(each.meaning.role) for each in rivals}
    words = roles.pop().replace("_", " ") if len(roles) == 1 else "humidity"
    names = listed((each.name for each in rivals), "or")
    return Question([f"The {words} could be {names}."], True, rivals[:_MOST])


def _each_way(search: "Search", rivals: Sequence[Candidate]) -> list[Part]:
    """A remedy for each rival, with the units that it would then take, to spare another try."""
    parts: list[Part] = []
    for rival in rivals:
        options: dict[str, Any] = {str(rival.meaning.role): rival.name}
        bare, known = _unitless(search.with_named(str(rival.meaning.role), rival.name))
        if bare:
            *told, remedy = ask_for_units(bare, known)
            options |= cast(Remedy, remedy).options
            parts += ["\n", f"If it is {rival.name!r}:", *told, Remedy("Then use {}.", **options)]
        else:
            parts.append(Remedy("Or with {}." if parts else "Say which, with {}.", **options))
    return parts


def none_found(
    search: "Search", roles: Sequence[str], lead: Candidate | None, pool: Sequence[Candidate]
) -> Question:
    """It says why each of `pool` was set aside, and proposes none of them."""
    beside = "" if lead is None else f" that goes with {lead.name!r}"
    parts: list[Part] = [
        f"Found no {roles[0] if len(roles) == 1 else 'measure of humidity'}{beside}."
    ]
    everything = list(search.candidates.values())
    if len(roles) > 1:
        same = (c for c in everything if c.meaning.role == search.quantity.name)
        parts += [
            f"{c.name!r} is the {search.quantity.long_name} already, and a result is "
            "not computed from itself."
            for c in [c for c in same if c.meaning.fitness < Fitness.DOUBTFUL][:1]
        ]
    ranked = sorted(pool, key=lambda c: (c.meaning.fitness, c.meaning.evidence))
    reasons = {c.name: search.verdicts[c.name] for c in ranked}
    if len(roles) == 1:  # Such as a dew point where a temperature is sought.
        dimension = QUANTITIES[roles[0]].dimension
        for c in everything:
            if c.meaning.role and QUANTITIES[c.meaning.role].dimension is dimension:
                reasons.setdefault(c.name, c.meaning.reason)
    parts += [f"{name!r} {reason}." for name, reason in list(reasons.items())[:_MOST]]
    declared = search.options.get("units")
    parts += [remedy for c in ranked[:_MOST] for remedy in gauge_remedy(c, c.name, declared)]
    if len(parts) == 1:
        names = search.dataset.variables
        parts.append(f"The data have {listed(names)}." if names else "The data are empty.")
    return Question([*parts, *_ways_on(search, roles, lead)])


def _ways_on(search: "Search", roles: Sequence[str], lead: Candidate | None) -> list[Remedy]:
    noun = search.noun
    if len(roles) == 1:
        remedies = [
            Remedy(f"If another {noun} holds it, name that with {{}}.", **{roles[0]: "NAME"})
        ]
        level = lead.place.label if lead and roles[0] == "pressure" else None
        if level and level.endswith("hPa"):
            remedies.insert(0, Remedy("For the pressure of that level, use {}.", pressure=level))
        elif roles[0] == "pressure" and not (lead and lead.place.is_aloft):
            text = "If you know the pressure, give it as a value: one atmosphere is {}."
            remedies.append(Remedy(text, pressure="1013.25 hPa"))
        return remedies
    likeliest = ("relative_humidity", "dewpoint", "specific_humidity", "wet_bulb", "enthalpy")
    usual = [role for role in likeliest if role in roles]
    ratios = [
        c.name
        for c in search.candidates.values()
        if c.meaning.role is None and _is_mass_ratio(c) and not c.attrs.get("long_name")
    ]
    hint = f"In a unit of mass ratio there {'are' if len(ratios) > 1 else 'is'} {listed(ratios)}. "
    return [
        Remedy(
            f"{hint if ratios else ''}Name the humidity's {noun}, as with {{}}.",
            **{usual[0]: "NAME"},
        ),
        Remedy("Any other measure will do too, such as {}.", **{usual[1]: "NAME"}),
    ]


def _is_mass_ratio(candidate: Candidate) -> bool:
    unit = known_unit(str(candidate.unit), Dimension.MASS_RATIO)
    return unit is not None and unit.cf not in ("1", "%")


def different_levels(levels: Mapping[Hashable, frozenset[Hashable]]) -> Question:
    told = ", ".join(f"{name!r} on {listed(dims)}" for name, dims in levels.items())
    fix = "Select the levels that they share, and give that dimension one name."
    return Question([f"The inputs are on different levels: {told}. {fix}"], True)


def confirmation(role: str, taken: Candidate, unsure_of: Candidate | None) -> InputWarning:
    """For a variable that was taken for want of a better one."""
    doubt = taken.meaning.reason
    if unsure_of is not None:
        doubt = f"may not be of the same air as {unsure_of.name!r}, which is {unsure_of.place}"
    return InputWarning(
        f"{taken.name!r} was taken as the {role.replace('_', ' ')} for want of a better one. It "
        f"{doubt}.",
        Remedy("If that is right, confirm it with {}.", **{role: taken.name}),
    )


def _unitless(search: "Search") -> tuple[list[Unitless], dict[Hashable, Any]]:
    """The inputs that lack a unit, and the units declared so far, as a mapping."""
    declared = search.options.get("units")
    pairs = declared.items() if isinstance(declared, Mapping) else ()
    known = {key: unit for key, unit in pairs if key in search.candidates or key in QUANTITIES}
    bare = []
    for role, taken in _read(search).items():
        if (unit := search.unit_of(role)) is None:
            variable = search.dataset.variables[taken.name]
            in_memory = variable.data if variable._in_memory else None
            span = search.span_of(taken.name) if search.span_of else span_of(in_memory)
            bare.append(Unitless(role, label(role, taken), taken.name, span))
        elif isinstance(declared, str) and unit == declared:
            known[taken.name] = declared
    return bare, known


def _read(search: "Search") -> dict[str, Candidate]:
    return {r: c for r, c in search.taken.items() if r in search.needed and r in QUANTITIES}


def _unreadable_units(search: "Search") -> list[Part]:
    parts: list[Part] = []
    for role, taken in _read(search).items():
        try:
            if (unit := search.unit_of(role)) is not None:
                unit_for(role, unit, f"{search.noun} {taken.name!r}")
        except UnitError as error:
            parts += [*error.parts, Remedy("Correct it with {}.", relabel={taken.name: "UNIT"})]
    return parts


def as_error(search: "Search") -> PsatError | None:
    """One error with a line for each question."""
    lines = [[*each.parts, *_each_way(search, each.rivals)] for each in search.questions]
    lines.append(_unreadable_units(search))
    bare, known = _unitless(search)
    if bare and not any(question.rivals for question in search.questions):
        lines.append(ask_for_units(bare, known))
    parts = [part for line in lines if line for part in ("\n", *line)][1:]
    if not parts:
        return None
    return VariableError(*parts) if search.questions else UnitError(*parts)
