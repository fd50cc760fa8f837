"""Units that only pint knows, and our units in a user's pint registry."""

import functools
import re
import threading
import unicodedata
import weakref
from collections.abc import Callable
from typing import Any

from .._core.arrays import Linear
from .._core.errors import UnitError
from .._core.forks import between_forks
from .._core.names import pattern
from .spellings import Dimension, Unit, known_unit

#: A name may hold H2O and end in a temperature, as inch_H2O_60F does.
_TERM = pattern(
    r"\s*([/*.·]|(?<=\w)-|)\s*([^\W\d]+(?:2O)?(?:_?\d\d?[CF]\b)?|%)"
    r"(?:(?:\^|\*\*)?\s*([-+]?\d)(?!\d))?\s*"
)
_BRACKETS = pattern(r"(/?)\s*\(([^()]*)\)(?:(?:\^|\*\*)?([-+]?\d)(?!\d))?")
#: To pint all of these are plain numbers, and so is an angle.
_RATIOS_OF = {
    Dimension.FRACTION: "pascal",
    Dimension.MASS_RATIO: "gram",
    Dimension.SALINITY: "gram",
    Dimension.MOLE_FRACTION: "mole",
}


class Unfit(Exception):
    """Why a unit will not do, as the end of a sentence."""


@functools.cache
def _own_registry() -> Any:
    """MetPy, xclim and cf_xarray each change the shared registry as they are imported."""
    import pint

    return pint.UnitRegistry()


_loading = threading.Lock()


def shared_registry() -> Any:
    """pint's own, for results that have no other."""
    import pint

    registry = pint.get_application_registry().get()
    if type(registry).__name__ == "LazyRegistry" or _loading.locked():
        _load(registry)
    return registry


@between_forks
def _load(registry: Any) -> None:
    """pint loads it on first use, and meanwhile other threads would find it without units."""
    with _loading:
        registry.Unit("kelvin")


def spelled(spelling: str, cancel: bool = False) -> Any:
    """A product of named units and their powers. pint's own parser would evaluate arithmetic."""
    text = unicodedata.normalize("NFKC", spelling).replace("−", "-")
    terms = _terms(re.sub(" (?:per|PER) ", "/", text) if len(text) < 100 else "")
    words = dict(terms)
    if not cancel and len(words) < len(terms):  # As in mol/mol.
        raise Unfit("is a ratio of something else")
    if "gr" in words and words.keys() & {"kg", "m", "g", "cm", "L", "l"}:
        raise Unfit("is ambiguous, since gr is a grain to some and a gram to others")
    try:
        unit = _looked_up(terms)
    except Unfit:
        terms = [(_as_pint_spells(word), power) for word, power in terms]
        unit = _looked_up(terms)
    # To pint the degrees of "kelvin degrees" are an angle, and so a factor of 0.017.
    if not (cancel or unit.dimensionless) and any(_looked_up([x]).dimensionless for x in terms):
        raise Unfit("has an angle or a plain number among its factors")
    return unit


def _terms(text: str) -> list[tuple[str, int]]:
    """Each name with its power."""
    while group := _BRACKETS.search(text):
        outer = int(group[3] or 1) * (-1 if group[1] else 1)
        inside = " ".join(f"{word}^{power * outer}" for word, power in _terms(group[2]))
        text = f"{text[: group.start()]} {inside} {text[group.end() :]}"
    terms, position = [], 0
    while term := _TERM.match(text, position):
        power = int(term[3] or 1) * (-1 if term[1] == "/" else 1)
        terms.append((term[2], power))
        position = term.end()
    if not terms or position < len(text):
        raise Unfit("is not a unit that we or pint know")
    return terms


def _as_pint_spells(word: str) -> str:
    """To UDUNITS, letter case matters in a symbol, such as a prefix's, but not in a name."""
    word = re.sub("^(inch)es_|^(\\w+meter)s_", r"\1\2_", word)
    if "inch_H2O_39F" not in _own_registry():  # Newer pint has renamed it.
        word = word.replace("H2O_39F", "H2O_4C")
    if prefixed := re.fullmatch(r"(\w)(?i:(torr|bar|pascal|kelvin)s?)", word):
        return prefixed[1] + prefixed[2].lower()
    is_name = word.isalpha() and len(word) > (3 if word.istitle() else 5)
    return word.lower() if is_name else word


def _looked_up(terms: list[tuple[str, int]]) -> Any:
    product = "*".join(f"{word}**{power}" for word, power in terms)
    # The shared registry is asked only for what pint itself lacks: a unit that the user defined.
    for registry in (_own_registry, shared_registry):
        try:
            unit = registry().Unit(product)
            _ = unit.dimensionality  # Only this fails for a logarithm in a product, as in dB/km.
            return unit
        except Exception:  # pint's parser raises many kinds.
            continue
    raise Unfit("is not a unit that we or pint know")


def from_pint(unit: Any, spelling: str, dimension: Dimension) -> Unit:
    """A pint unit, with the meaning that its own registry gives it."""
    registry, full_name = unit._REGISTRY, format(unit, "D")
    known = known_unit(full_name, dimension)
    if known and not known.is_gauge:
        return known
    if unit.dimensionality != registry.Unit(dimension.si).dimensionality:
        raise Unfit(f"is not {dimension.words} (pint reads it as {full_name})")
    if dimension in (Dimension.TEMPERATURE, Dimension.PRESSURE) and "delta_" in full_name:
        raise Unfit(f"is a difference, not {dimension.words}")
    if part := _RATIOS_OF.get(dimension):
        names = re.findall(r"[^\W\d]\w*", full_name)
        parts = {str(registry.Unit(name).dimensionality) for name in names}
        # One flow over another may keep their two units of time.
        if not parts or parts - {"[time]", str(registry.Unit(part).dimensionality)}:
            raise Unfit(f"is not {dimension.words}")
    zero, many = (float(registry.Quantity(x, unit).to(dimension.si).magnitude) for x in (0, 1024))
    if known and not zero:
        raise Unfit("is named as a gauge pressure, but defined without an offset in its registry")
    offset = 0.0 if dimension is Dimension.DIFFERENCE else zero
    return Unit(spelling, full_name, Linear((many - zero) / 1024, offset), dimension)


def in_registry(registry: Any, unit: Unit) -> Any:
    """`unit` as pint holds it. A gauge pressure that `registry` lacks is defined there."""
    if not unit.pint:
        raise UnitError(
            f"A pint Quantity cannot be in {unit.cf!r}. Ask for a unit without a number before it."
        )
    if unit.absolute is not None and unit.pint not in registry:
        symbol = f" = {unit.cf}" if unit.cf.isalpha() and unit.cf not in registry else ""
        factor, offset = unit.to_si
        registry.define(f"{unit.pint} = {factor!r} * pascal; offset: {offset!r}{symbol}")
    return _parsed(weakref.ref(registry), unit.pint)


@functools.lru_cache(maxsize=256)
def _parsed(registry: Callable[[], Any], spelling: str) -> Any:
    """A weak reference is the key, so that a registry is freed once its user drops it."""
    from pint.util import to_units_container

    return to_units_container(registry().Unit(spelling))
