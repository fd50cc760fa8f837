"""Reading a unit: by our own table of spellings first, and then through pint."""

import math
import re
from typing import Any

from .._core.arrays import IDENTITY, Linear
from .._core.errors import UnitError
from .._core.names import pattern
from .pint_units import Unfit, from_pint, spelled
from .spellings import Dimension, Unit, any_known_unit, is_known, known_equal, known_unit

__all__ = [
    "Dimension",
    "Unit",
    "fits",
    "is_known",
    "known_unit",
    "parse_unit",
    "pint_unit",
    "reads_as",
]

_D = Dimension
_SLOPE_OF = {_D.SLOPE: _D.PRESSURE, _D.RATIO_SLOPE: _D.MASS_RATIO}
#: As UDUNITS writes one: 1, 1., .5, +1.e-3.
_NUMBER = r"\+?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?0?\d\d?)?"
_FACTOR_WORDS = {"tenths": 0.1, "deci": 0.1, "centi": 0.01, "milli": 1e-3, "m": 1e-3}
_SCALED = pattern(
    rf"(?:10(?:\^|\*\*|(?=-))(?P<power>[-+]?\d\d?)|(?P<number>(?>{_NUMBER}))"
    r"|(?P<word>tenths|(?:deci|centi|milli|(?-i:m))(?=deg|°|celsius))(?: of(?: a)?)?)"
    r"(?![\d,]|\.\d)[\s*.·]*(?P<unit>\D.*|(?<=\s)1)?",
    re.IGNORECASE,
)
_SHIFTED = pattern(
    rf"(?P<unit>.*?\S)(?:\s*@\s*|\s+(?:after|from|ref|since)\s+)(?P<origin>-?{_NUMBER})",
    re.IGNORECASE,
)
_NEEDLESS_BRACKETS = pattern(r"^\(([^()]+)\)$|(?<![^/])\((\w+)\)(?![^/])")
#: "degC*10" and "%/100" say to some what the unit is, and to others what was done to the values.
_FACTOR_BEHIND = pattern(rf"(?P<unit>.*?[^*\s])\s*[*/]\s*{_NUMBER}", re.IGNORECASE)


def parse_unit(unit: Any, dimension: Dimension, name: str) -> Unit:
    """Read a spelling or a pint unit. `name` says in messages whose unit it is."""
    is_pint = hasattr(unit, "_REGISTRY") and not hasattr(unit, "magnitude")
    spelling = format(unit, "D") if is_pint else str(unit).strip()
    try:
        return _read(spelling, dimension, unit if is_pint else None)
    except Unfit as unfit:
        examples = ", ".join(repr(example) for example in dimension.examples)
        raise UnitError(
            f"The unit of {name} is {spelling!r}, which {unfit}. "
            f"Use a unit of {dimension.words}, such as {examples}."
        ) from None


def fits(unit: object, dimension: Dimension) -> bool:
    """Whether `unit` can be read as a unit of `dimension`."""
    try:
        parse_unit(unit, dimension, "")
    except UnitError:
        return False
    return True


def reads_as(spelling: object, unit: Unit) -> bool:
    return fits(spelling, unit.dimension) and parse_unit(spelling, unit.dimension, "").same_as(unit)


def pint_unit(unit: Any, name: str) -> Any:
    """Any unit at all, for the quantities that only the papers' methods take."""
    if not isinstance(unit, str):
        return unit
    known = any_known_unit(unit)
    try:
        return spelled(known.pint if known else unit, cancel=True)
    except Unfit as unfit:
        raise UnitError(f"The unit of {name} is {unit!r}, which {unfit}. Spell it out.") from None


def _read(spelling: str, dimension: Dimension, given: Any = None) -> Unit:
    """`given` is the pint unit, if `spelling` is the name of one."""
    found = known_unit(spelling, dimension)
    if found is None and dimension is _D.DIFFERENCE:
        found = _difference(spelling)
    if found is None and dimension in _SLOPE_OF:
        found = _slope(spelling, dimension)
    # A registry may count its own gauge pressure from the local atmosphere.
    if found is not None and not (found.is_gauge and given is not None):
        return found
    if found is None and is_known(spelling):
        raise Unfit(f"is not {dimension.words}")
    if given is not None:
        return from_pint(given, spelling, dimension)
    return _composed(spelling, dimension)


def _composed(spelling: str, dimension: Dimension) -> Unit:
    """What the grammar of UDUNITS, and so of CF, makes of names, numbers and brackets."""
    if len(spelling) < 100:
        if (bare := _NEEDLESS_BRACKETS.sub(r"\1\2", spelling)) != spelling:
            return _read(bare.strip(), dimension)
        if parts := _SHIFTED.fullmatch(spelling):
            return _shifted(_read(parts["unit"], dimension), float(parts["origin"]))
        if parts := _SCALED.fullmatch(spelling):
            return _scaled(parts, dimension)
        if (parts := _FACTOR_BEHIND.fullmatch(spelling)) and is_known(parts["unit"]):
            raise Unfit("is ambiguous: a factor must stand before its unit, as in '0.1 degC'")
    return from_pint(spelled(spelling), spelling, dimension)


def _shifted(unit: Unit, origin: float) -> Unit:
    """`unit`, counted from `origin`, as "K @ 273.15" is °C."""
    factor, offset = unit.to_si
    if unit.dimension is _D.DIFFERENCE:
        return unit
    found = known_equal(Unit("", "", Linear(factor, offset + factor * origin), unit.dimension))
    # Other numbers are more often a condition or a height: "hPa @ 25", "degC @ 2".
    if found is None:
        raise Unfit("counts from a zero that no usual unit has")
    return found


def _scaled(parts: re.Match[str], dimension: Dimension) -> Unit:
    """A number as a unit, such as 1e-3, or as a factor of one, as in "0.1 degC"."""
    number = f"1e{parts['power']}" if parts["power"] else parts["number"]
    factor = float(number) if number else _FACTOR_WORDS[parts["word"].lower()]
    unit = _read((parts["unit"] or "").strip(), dimension) if parts["unit"] else None
    unit = unit or known_unit("1", dimension)
    if unit is None:
        raise Unfit(f"is not {dimension.words}")
    to_si = Linear(factor * unit.to_si.factor, unit.to_si.offset)
    # Other numbers are more often a sensor's number or a condition: "RH (2)", "p (25 degC)".
    is_decimal = factor > 0 and math.log10(factor).is_integer()
    is_si = unit.to_si == IDENTITY
    if not (0 < factor <= 1 or (is_decimal and is_si and dimension in (_D.PRESSURE, _D.SLOPE))):
        # UDUNITS prints any unit as a multiple of the SI's.
        if is_si and (found := known_equal(Unit("", "", to_si, dimension))):
            return found
        raise Unfit("begins with a number that is no usual factor")
    cf = f"{factor:g} {unit.cf}" if parts["unit"] else f"{factor:g}"
    return Unit(cf, unit.pint if factor == 1 else "", to_si, dimension, None, unit.per_dry_air)


def _difference(spelling: str) -> Unit | None:
    """A temperature unit, as the size of one degree."""
    unit = known_unit(spelling.removeprefix("delta_"), _D.TEMPERATURE)
    if unit is None:
        return None
    cf, pint = ("K", "kelvin") if unit.to_si.factor == 1 else (unit.cf, unit.pint)
    pint = f"delta_{pint}" if cf == "degF" else pint
    return Unit(cf, pint, Linear(unit.to_si.factor), _D.DIFFERENCE)


def _slope(spelling: str, dimension: Dimension) -> Unit | None:
    parts = re.fullmatch(r"(.*\S)\s*(?:(?:/| per )\s*(.+)|[ .*](\S+?)(?:\^|\*\*)?[-−]1)", spelling)
    if parts is None or not fits(parts[1], _SLOPE_OF[dimension]):
        return None
    above, below = _read(parts[1], _SLOPE_OF[dimension]), _difference(parts[2] or parts[3])
    if below is None:
        return None
    if above.is_gauge:
        raise Unfit("holds a gauge pressure, though a slope is a difference")
    to_si = Linear(above.to_si.factor / below.to_si.factor)
    pint = above.pint and f"{above.pint}/{below.pint}"
    return Unit(f"{above.cf} {below.cf}-1", pint, to_si, dimension)
