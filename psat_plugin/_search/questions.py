"""What a search asks when it cannot go on, and says when it goes on in doubt."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import xarray as xr

from .._core.errors import InputWarning, advice_among, listed
from .._core.remedies import Part, Remedy
from .._quantities.catalogue import MEASURES, QUANTITIES, is_relative_humidity
from .._quantities.record import QuantityRecord
from .._units.reading import Dimension, known_unit
from .candidates import Candidate
from .doubts import gauge_remedy
from .meaning import Fitness
from .ranking import Ranking

#: A message names no more candidates than this. ``inputs()`` shows them all.
MOST = 4


class Question(NamedTuple):
    parts: Sequence[Part]
    #: Whether there are several good candidates, as opposed to none.
    is_choice: bool = False
    rivals: Sequence[Candidate] = ()


def no_such_name(dataset: xr.Dataset, role: str, name: str, noun: str) -> Question:
    advice = advice_among(name, dataset.variables)
    return Question([f"There is no {noun} {name!r} to take as {role.replace('_', ' ')}.{advice}"])


def which_one(rivals: Sequence[Candidate], quantity: QuantityRecord | None = None) -> Question:
    words = str(rivals[0].role).replace("_", " ")
    names = listed((each.name for each in rivals), "or")
    parts = [f"The {words} could be {names}."]
    is_a_day = {each.extreme for each in rivals} == {"minimum", "maximum"}
    if is_a_day and quantity and (daily := f"daily_{quantity.name}") in QUANTITIES:
        parts.append(f"For the day's mean from both, use {daily}.")
    return Question(parts, True, rivals)


def none_found(
    ranking: Ranking,
    quantity: QuantityRecord,
    roles: Sequence[str],
    lead: Candidate | None,
    declared: object,
    noun: str,
) -> Question:
    """It says why each candidate for `roles` was set aside, and proposes none of them."""
    what = roles[0] if len(roles) == 1 else "measure of humidity"
    if len(roles) > 1 and quantity.measures == (2,):
        what = "two measures of humidity that fix the dry bulb"
    parts: list[Part] = [f"Found no {what}{f' that goes with {lead.name!r}' if lead else ''}."]
    pool = [c for role in roles for c in ranking.pools.get(role, ())]
    pool.sort(key=lambda c: (c.fitness, c.evidence))
    reasons = {c.name: ranking.objection(c, lead) or "is not enough by itself" for c in pool}
    same = [c for c in ranking.pools.get(quantity.name, ()) if c.fitness < Fitness.DOUBTFUL]
    if len(roles) > 1 and same and quantity.name not in roles:
        already = f"is the {quantity.long_name} already, and a result is not computed from itself"
        reasons = {same[0].name: already, **reasons}
    for role, others in ranking.pools.items() if len(roles) == 1 else ():  # Such as a dew point.
        if role != what and QUANTITIES[role].dimension is QUANTITIES[what].dimension:
            reasons |= {c.name: c.reason for c in others}
    parts += [f"{name!r} {reason}." for name, reason in list(reasons.items())[:MOST]]
    parts += [remedy for c in pool[:MOST] for remedy in gauge_remedy(c, c.name, declared)]
    if same and quantity.name not in roles and is_relative_humidity(quantity.name):
        text = "To convert it to another phase, say over what it was reported, as with {}."
        parts.append(Remedy(text, input_phase="mixed"))
    if not reasons:
        names = ranking.candidates
        parts.append(f"The data have {listed(names)}." if names else "The data are empty.")
    if len(roles) > 1:
        return Question([*parts, *_ways_to_humidity(ranking.candidates.values(), roles, noun)])
    ways = [Remedy(f"If another {noun} holds it, name that with {{}}.", **{what: "NAME"})]
    level = lead.named_level if lead and what == "pressure" else None
    if level and level.endswith("hPa"):
        ways.insert(0, Remedy("For the pressure of that level, use {}.", pressure=level))
    elif what == "pressure" and not (lead and lead.is_aloft):
        text = "If you know the pressure, give it as a value: one atmosphere is {}."
        ways.append(Remedy(text, pressure="1013.25 hPa"))
    return Question([*parts, *ways])


def _ways_to_humidity(pool: Iterable[Candidate], roles: Sequence[str], noun: str) -> list[Remedy]:
    likeliest = ("relative_humidity", "dewpoint", "specific_humidity", "wet_bulb", *MEASURES)
    first, second, *_ = ({role: "NAME"} for role in dict.fromkeys(likeliest) if role in roles)
    unknown = (c for c in pool if c.role is None and not c.attrs.get("long_name"))
    units = {c.name: known_unit(str(c.unit), Dimension.MASS_RATIO) for c in unknown}
    ratios = [name for name, unit in units.items() if unit and unit.cf not in ("1", "%")]
    hint = f"A unit of mass ratio is that of {listed(ratios)}. " if ratios else ""
    return [
        Remedy(f"{hint}Name the humidity's {noun}, as with {{}}.", **first),
        Remedy("Any other measure will do too, such as {}.", **second),
    ]


def about_levels(inputs: Iterable[Candidate]) -> list[Question]:
    """Broadcasting would pair each level of one variable with every level of another."""
    levels = {c.name: c.levels for c in inputs if c.levels}
    if not levels or frozenset().union(*levels.values()) in levels.values():
        return []
    told = ", ".join(f"{name!r} on {listed(dims)}" for name, dims in levels.items())
    fix = "Select the levels that they share, and give that dimension one name."
    return [Question([f"The inputs are on different levels: {told}. {fix}"], True)]


def confirmation(role: str, taken: Candidate, doubt: str, others: list[Candidate]) -> InputWarning:
    """For a variable that was taken in `doubt`. Where `others` could serve, none is advised."""
    told = f"{taken.name!r} was taken as the {role.replace('_', ' ')}, perhaps wrongly. It {doubt}."
    if not others:
        confirm = Remedy("If it is right, confirm it with {}.", **{role: taken.name})
        return InputWarning(told, confirm)
    ways = [Remedy("Or with {}.", **{role: other.name}) for other in others[: MOST - 1]]
    return InputWarning(told, Remedy("Say which is meant, with {}.", **{role: taken.name}), *ways)
