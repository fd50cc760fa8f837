"""The options that the functions share. Each is interpreted here, once."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._backends.registry import find_formulation
from .._containers.numbers import as_differences
from .._containers.operand import Kind, Operand, Searched
from .._core.errors import (
    FormulationError,
    ScaleError,
    UnitError,
    did_you_mean,
    listed,
)
from .._core.formulation import Formulation
from .._core.remedies import UNIT, Part, Remedy
from .._core.scales import ITS_90, Scale, find_scale, is_native, is_undeclared
from .._core.settings import AS_SET
from .._quantities.catalogue import QUANTITIES, unit_for
from .._units.reading import Dimension, Unit, fits, parse_unit

DEFAULT_FORMULATION = "wexler1976"
PHASES = ("liquid", "ice", "auto", "mixed")


class Options(NamedTuple):
    """A call's keywords that are no inputs, as they were given."""

    formulation: str | Formulation = DEFAULT_FORMULATION
    phase: Any = None
    input_phase: Any = None
    scale: str | None = None
    enhancement: str | None = None
    datum: str | None = None
    psychrometer: Any = None
    clip: bool = False
    units: Any = None
    to: Any = None
    out_of_range: str = AS_SET


def is_temperature(name: str) -> bool:
    return QUANTITIES[name].dimension is Dimension.TEMPERATURE


def checked_phase(record: Formulation, phase: Any, option: str = "phase") -> str:
    """The name of the phase that the keyword `option` asks of the formulation."""
    if phase is None or phase == record.phase:
        return record.phase
    if record.phase == "condensed":
        raise FormulationError(
            f"{record.name} is one curve over condensed {record.substance}, and takes no other "
            "phase. Leave the phase out."
        )
    if str(phase) in PHASES:
        return str(phase)
    from .mixed_phase import mixed_phase_in

    if mixed := mixed_phase_in(str(phase)):
        return str(mixed)
    raise FormulationError(
        f"{option} must be {listed(PHASES, 'or')}, or a MixedPhase, not {phase!r}."
        f"{did_you_mean(phase, PHASES)}"
    )


def operand_of(name: str, given: Any) -> Operand:
    """For the input `name` of a quantity."""
    if QUANTITIES[name].dimension is not Dimension.DIFFERENCE:
        return Operand(name, given)
    if isinstance(given, Searched):
        return Operand(name, given._replace(source=as_differences(given.source)))
    return Operand(name, as_differences(given))


def formulations_among(given: Any) -> list[Formulation]:
    """The records of one formulation or of several, each once."""
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    records = list(dict.fromkeys(map(find_formulation, [given] if is_one else given)))
    if not records:
        raise FormulationError("There is nothing to compare. Name at least one formulation.")
    return records


def units_of(operands: Sequence[Operand], units: Any) -> dict[str, Unit]:
    """By name, each input's own unit or the one that ``units=`` declares for it."""
    declared = declared_units(units, operands)
    _require_units([o for o in operands if declared.get(o.name) is None], declared, len(operands))
    return {o.name: unit_of(o, declared.get(o.name), len(operands) > 1) for o in operands}


def declared_units(units: Any, operands: Sequence[Operand]) -> Mapping[str, Any]:
    """``units=`` as a mapping from the inputs' names."""
    names = [operand.name for operand in operands]
    if units is None:
        return {}
    if isinstance(units, Mapping):
        if strangers := [key for key in units if key not in names]:
            raise UnitError(
                f"A unit is declared for {listed(strangers)}, but the inputs are {listed(names)}."
                f"{did_you_mean(strangers[0], names)}"
            )
        return units
    # One unit is that of the inputs that carry none, if they are alike, or of the first it suits.
    bare = [operand for operand in operands if operand.unit is None]
    if names[-1] == "u_temperature":
        return dict.fromkeys({"temperature", *(operand.name for operand in bare)}, units)
    kinds = {QUANTITIES[operand.name].dimension for operand in bare}
    if len(kinds) > 1 and kinds != {Dimension.TEMPERATURE, Dimension.DIFFERENCE}:
        suited = [o.name for o in bare if fits(units, QUANTITIES[o.name].dimension)]
        raise UnitError(
            f"One unit cannot serve {listed(o.name for o in bare)}: each needs its own.",
            *_ask([o for o in bare if o.name not in suited[:1]], dict.fromkeys(suited[:1], units)),
        )
    suited = [name for name in names if fits(units, QUANTITIES[name].dimension)]
    return dict.fromkeys([operand.name for operand in bare] or (suited or names)[:1], units)


def _own_unit(operand: Operand, dimension: Dimension) -> Any:
    """An empty unit is a plain number where that suits, and otherwise no unit at all."""
    own = operand.unit
    is_blank = isinstance(own, str) and not own.strip()
    return None if is_blank and dimension.si != "dimensionless" else own


def _ask(operands: Sequence[Operand], declared: Any, alone: bool = False) -> list[Part]:
    """The question for their units. Only a call that fails loads what it takes."""
    from .._quantities.believable import Unitless, ask_for_units
    from .._quantities.spans import span_of

    # A Series keeps its name through arithmetic, so a unit in that name proves nothing.
    labels = {o: f"{o.name}, a Series," if o.kind is Kind.SERIES else o.label for o in operands}
    unitless = [Unitless(o.name, label, o.name, span_of(o.values)) for o, label in labels.items()]
    return ask_for_units(unitless, declared, alone)


def _require_units(operands: Sequence[Operand], declared: Mapping[str, Any], inputs: int) -> None:
    bare = [o for o in operands if _own_unit(o, QUANTITIES[o.name].dimension) is None]
    if bare := [operand for operand in bare if operand.hinted_unit is None]:
        raise UnitError(*_ask(bare, declared, alone=inputs == 1))


def unit_of(
    operand: Operand, declared: Any, one_of_several: bool, dimension: Dimension | None = None
) -> Unit:
    """The input's unit. With a `dimension`, the input need not be one of our quantities."""

    def read(unit: Any) -> Unit:
        if dimension is None:
            return unit_for(operand.name, unit, operand.label)
        return parse_unit(unit, dimension, operand.label)

    own = _own_unit(operand, dimension or QUANTITIES[operand.name].dimension)
    if own is None and declared is None and (own := operand.hinted_unit) is None:
        usual = (dimension or QUANTITIES[operand.name].dimension).examples
        raise UnitError(
            f"The {operand.label} has no unit. The usual units are {listed(usual)}.",
            Remedy(
                "A unit is never guessed: declare it with {}.",
                units={operand.name: UNIT} if one_of_several else UNIT,
            ),
        )
    if own is None or declared is None:
        return read(declared if own is None else own)
    unit, other = read(own), read(declared)
    if other.absolute is not None and other.absolute.same_as(unit):
        return other  # Files write "bar" for what a gauge shows.
    if not unit.same_as(other):
        fixes = [Remedy("To take the input's own unit, leave out {}.", units=None)]
        if operand.kind is Kind.DATA_ARRAY and not operand.quantity:
            relabel = {operand.variable_name: str(declared)}
            fixes.append(Remedy("If that is wrong, correct it with {}.", relabel=relabel))
        raise UnitError(
            f"The {operand.label} is in {str(own)!r}, but units= says {str(declared)!r}.", *fixes
        )
    return unit


def scale_of(operand: Operand, option: str | None, binding: bool = True) -> Scale:
    """An input's scale. Its attribute is `binding` on a temperature, and otherwise a default."""
    asked = None if option is None or is_native(option) else find_scale(option)
    if asked and not binding:
        return asked
    if is_undeclared(operand.scale):
        return asked or ITS_90
    try:
        own = find_scale(operand.scale)
    except ScaleError as error:
        raise ScaleError(
            f"The attribute reference_scale of the {operand.label}: {error} Correct it with "
            "da.psat.with_scale(...)."
        ) from None
    if asked and asked.name != own.name:
        raise ScaleError(
            f"The {operand.label} is on {own.name} by its own metadata, but the call says "
            f"{asked.name}.",
            Remedy("To take its own scale, leave out {}.", scale=None),
            f"In Python, da.psat.to_scale({asked.name!r}) converts the numbers, and "
            f"da.psat.with_scale({asked.name!r}) corrects a wrong attribute reference_scale.",
        )
    return asked or own
