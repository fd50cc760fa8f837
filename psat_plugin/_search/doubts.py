"""Warnings about inputs that the user chose, whether by name or by passing a DataArray."""

import re
from collections.abc import Hashable, Iterator, Mapping, Set

from .._containers.labels import is_our_result
from .._core.errors import InputWarning
from .._core.names import pattern
from .._core.remedies import Part, Remedy
from .._quantities.catalogue import QUANTITIES, is_relative_humidity
from .._quantities.record import Subject
from .._units.reading import Dimension, known_unit
from . import vocabulary as v
from .candidates import Candidate
from .description import DAILY
from .meaning import Evidence, Fitness

_ICE = pattern(
    r"(?i)(?<!sea.)(?<!land.)(?<!not.over.)\b(ice|eis|glace|hielo)\b(?!.(sheet|shelf|cap|station))"
    r"|\bmixed.phase|^rh.?i\b"
)
_LIQUID = pattern(r"(?i)(respect to|w\.?r\.?t\.?|over|relative to) (liquid|water)")
#: An option that a history records as unused, such as xclim's ``ice_thresh=None``.
_UNUSED = pattern(r"(?i)\w+ ?[=:] ?(None|False|null)\b")
_RATIOS = {Dimension.MASS_RATIO, Dimension.MOLE_FRACTION}
NOT_AT_ONCE = "the RH is least when the air is warmest"


def about_inputs(
    inputs: Mapping[str, Candidate],
    chosen: Set[str],
    subject: Subject,
    reads_phase: bool,
    declared: object,
) -> Iterator[InputWarning]:
    """All that is in doubt. `chosen` are the roles that the user filled.

    `reads_phase` says that an input RH will be read over liquid water, though the call names no
    phase. `declared` is its ``units=``.
    """
    inputs = {r: c for r, c in inputs.items() if r in v.ROLES or r in DAILY.values()}
    for role, each in inputs.items():
        if role in chosen and (reason := _why_unfit(role, each, subject, "salinity" in chosen)):
            taken = f"The {label(role, each)} was taken as asked, but it {reason}."
            yield InputWarning(taken, *gauge_remedy(each, role, declared))
    if subject is not Subject.ANYTHING and inputs:
        yield from _about_air(inputs, chosen)
    for role, each in inputs.items():
        if reads_phase and is_relative_humidity(role) and (sign := _sign_of_ice(each)):
            yield InputWarning(
                f"The {label('relative_humidity', each)} {sign}. It was read as over liquid water, "
                "which in cold air is up to 1.9 times more vapour.",
                Remedy("For ECMWF's models use {}.", formulation="ifs", input_phase="mixed"),
                Remedy("For ice below 0 °C use {}.", input_phase="auto"),
                Remedy("To confirm liquid water, use {}.", input_phase="liquid"),
            )
            break  # A day's two extremes need one warning.


def label(role: str, candidate: Candidate) -> str:
    return f"{role.replace('_', ' ')} {candidate.name!r}"


def may_serve(candidate: Candidate, subject: Subject, is_salty: bool) -> bool:
    """Whether it is of what a quantity's inputs must be of. Salt means the sea's level."""
    if candidate.fitness is not Fitness.NOT_AIR:
        return candidate.fitness < Fitness.NOT_AIR or (is_salty and candidate.cause == v.SEA_LEVEL)
    is_surface = subject is Subject.AIR_OR_SURFACE and candidate.body in v.SURFACES
    return is_surface or subject is Subject.ANYTHING


def at_surface(inputs: Mapping[str, Candidate]) -> set[str]:
    """The roles that are said to be at the ground. So is a pressure beside a weather screen."""
    roles = {role for role, each in inputs.items() if each.at_surface}
    has_screen = any(inputs[role].metres for role in roles)
    is_beside = has_screen and "pressure" in inputs and not inputs["pressure"].is_level
    return roles | {"pressure"} if is_beside else roles


def _why_unfit(role: str, candidate: Candidate, subject: Subject, is_salty: bool) -> str | None:
    """If it is plainly something else. A saturation pressure can be had of any temperature."""
    if (own := candidate.role) is None:
        return None
    if subject is Subject.ANYTHING:
        return candidate.reason if candidate.fitness is Fitness.NO_VALUE else None
    if not may_serve(candidate, subject, is_salty):
        return candidate.reason
    # Saturated air has its dew point at its temperature, so that may be meant. Names are also
    # loose about moles or mass, and a dew point's phase. There the user knows best.
    is_ratio = {QUANTITIES[each].dimension for each in (own, role)} == _RATIOS
    is_loose = is_ratio or (own, role) == ("dewpoint", "dew_or_frost_point")
    is_meant = is_loose or own in (role, "temperature", *(QUANTITIES[role].extreme_of or ()))
    if is_meant or candidate.fitness >= Fitness.DOUBTFUL:
        return None
    return f"is the {QUANTITIES[own].long_name} by its metadata"


def gauge_remedy(candidate: Candidate, key: Hashable, declared: object) -> list[Part]:
    """`key` is its place in ``units=``, and `declared` what that holds so far."""
    unit = known_unit(str(candidate.unit), Dimension.PRESSURE)
    if candidate.cause != v.GAUGE or unit is None:
        return []
    text = "If it counts from one standard atmosphere, use {}."
    units = dict(declared) if isinstance(declared, Mapping) else {}
    units.pop(candidate.name, None)
    return [Remedy(text, units=units | {key: unit.as_gauge().cf})]


def are_like_extremes(first: Candidate, second: Candidate) -> bool:
    """A day's greatest temperature and its greatest RH are not of one moment, nor are the least."""
    is_pair = {first.role, second.role} == {"temperature", "relative_humidity"}
    return is_pair and first.extreme == second.extreme and first.extreme in ("maximum", "minimum")


def _about_air(inputs: Mapping[str, Candidate], chosen: Set[str]) -> Iterator[InputWarning]:
    """For each pair that is of different air, if the user chose one of the two."""
    (lead_role, lead), *others = sorted(inputs.items(), key=lambda item: item[0] == "pressure")
    for role, other in others:
        first, second = label(lead_role, lead), label(role, other)
        if chosen & {lead_role, role} and _is_other_air(lead, other, role):
            told = f"The {first} is {lead.place}, but the {second} is {other.place}."
        elif lead_role == "temperature" and are_like_extremes(lead, other):
            told = f"The {first} and the {second} are each a {lead.extreme}, but {NOT_AT_ONCE}."
        else:
            continue
        yield InputWarning(told, "They were paired as asked, though not of the same air.")


def _is_other_air(lead: Candidate, other: Candidate, role: str) -> bool:
    if other.is_level:
        return lead.is_aloft is False
    if not other.dims and other.is_aloft is not False:
        return False  # One number, which is meant to hold everywhere.
    # Arithmetic leaves a scalar level on whatever came from a Dataset, also from its surface.
    if any(c.evidence is Evidence.UNIT and c.is_aloft and not c.levels for c in (lead, other)):
        return False
    is_placed = all(c.is_aloft is not None or c.side for c in (lead, other))
    return (is_placed or (role == "pressure" and bool(lead.levels))) and lead.is_apart_from(other)


def _sign_of_ice(rh: Candidate) -> str | None:
    """Why an RH may be over ice, as the end of a sentence."""
    if is_our_result(rh.attrs):
        return None
    texts = (each for each in (rh.name, *rh.attrs.values()) if isinstance(each, str))
    words = re.sub("_|(?<=RH)|(?=Ice)", " ", _UNUSED.sub("", " ".join(texts)))
    if _ICE.search(words):
        return "mentions ice in its name or attributes"
    is_on_tower = rh.metres or str(rh.named_level).endswith(" m")  # However high that is.
    if rh.is_aloft and not is_on_tower and not _LIQUID.search(words):
        return "is on levels, where models often report it over ice"
    return None
