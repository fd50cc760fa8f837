"""A variable's name, description and unit read together, and the role that they point to."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from .._core.names import folded, pattern
from .._quantities.catalogue import QUANTITIES
from .._units.reading import Dimension, fits, is_known, known_unit
from . import vocabulary as v
from .phrases import Mention, read, what_and_how

DESCRIPTIONS = ("long_name", "longname", "description", "var_desc")
_BY_STANDARD_NAME = {name: role for role in v.ROLES for name in QUANTITIES[role].standard_names}
#: Prefixed units that only pint knows. It is slow to load, so it is not asked about any other.
_PREFIXED = pattern(r"[\d.e+* -]*\w{0,5}(Pa|bar|pascal|K|kelvin|Hg|H2O|orr)s?g?")
#: A dash between words is more often a hyphen than one between symbols is.
_DIFFERENCE = pattern(r"(.+)[\s_]minus[\s_](.+)|(t[\w ]*)[-−–]\s*(t(?!emp)\w*)", re.IGNORECASE)


class Texts:
    """What is written of one variable. The keys of `attrs` are in lower case."""

    def __init__(self, name: str, attrs: Mapping[Any, str], unit: str | None) -> None:
        self.name, self.attrs, self.unit = name, attrs, unit
        standard_name = attrs.get("standard_name", "").strip()
        self.cf_name, _, self.cf_modifier = standard_name.partition(" ")
        self.cf_role = _BY_STANDARD_NAME.get(self.cf_name)
        if self.cf_role or folded(standard_name) in ("unknown", "none", "na", folded(name)):
            standard_name = ""
        texts = [attrs[key] for key in DESCRIPTIONS if folded(attrs.get(key, name)) != folded(name)]
        self.description, self.how = what_and_how(_best_text(texts))
        sides = _subtracted(name) or _subtracted(self.description)
        is_depression = sides[:1] == [{"temperature"}] and "dewpoint" in sides[1]
        #: T-Td is the dew point's depression. Ts-Ta is a difference too, but of no use here.
        self.is_difference = bool(sides) and not is_depression
        self.named = named = read("dew point depression" if is_depression else name[:200], True)
        standard = read(what_and_how(standard_name)[0], False)
        told = read("" if is_depression else self.description, False)
        self.wordings, self.says = (named, standard, told), named.says | standard.says | told.says
        self.words = {*named.words, *standard.words, *told.words}
        # A standard name that is none of ours is a description too.
        is_telling = standard.is_exact or (standard.mentions and not told.is_exact)
        self.told = standard if is_telling or "body" in standard.says else told

        by_name, by_text = self._main(named.mentions), self._main(self.told.mentions)
        # The t of "t_zorb" may stand for anything, unless the unit fits.
        if by_name and len(by_name.phrase) < 3 and named.unknown:
            by_name = by_name if surely_fits(unit, by_name.role) else None
        #: The chief mention of each, and the one that tells the role. A description outranks a
        #: name, unless it is the vaguer of the two, or an abbreviation: WRF's Q2 is "QV at 2 M".
        self.by_name, self.by_text, self.main = by_name, by_text, by_text
        if by_text is None or by_text.is_general:
            self.main = self._main(each for each in (by_text, by_name) if each)
        elif by_name and by_text.is_short:
            self.main = next((m for m in self.told.mentions if m.role == by_name.role), by_name)
        if by_text is None and v.ANOTHER_QUANTITY in self.told.otherwise:
            self.main = None
        #: The name's mention if it bears that out; and whether the name then says nothing else.
        agrees = by_name and self.main and by_name.role == self.main.role
        self.agreeing = by_name if agrees else None
        self.is_clean_name = bool(agrees and not named.unknown and "body" not in named.says)
        self.is_exact_name = bool(self.is_clean_name and by_name and not by_name.is_plain)
        #: Whether such a name and the description agree, and one of the two is exact.
        self.is_exact_text = by_text is not None and not by_text.is_plain
        self.is_vouched = self.is_exact_name or (self.is_clean_name and self.is_exact_text)

        role = self.cf_role or (self._per_dry_air(self.main) if self.main else "")
        short = folded(name).removesuffix("avg").removesuffix("mean")
        self.usual_name = short if short in v.USUAL_NAMES.get(role, "").split() else ""
        self.role = self.cf_role or self.on_its_basis(role) or self._role_by_unit()

    def body(self) -> str | None:
        """What a temperature is of, if not of the air. Words that are exact outweigh a body."""
        is_airs = self.cf_role or self.is_exact_text or (self.is_exact_name and not self.by_text)
        if not is_airs and (body := self.told.says.get("body") or self.named.says.get("body")):
            return body
        # GRIB 1 has t2m on "surface" too.
        is_skin = self.attrs.get("grib_typeoflevel") == "surface" and self.name.lower() == "t"
        return "skin" if is_skin or self.says.get("metres") == 0 else None

    def on_its_basis(self, role: str) -> str:
        """A ratio's words and unit say whether it counts mass or moles, and of moist or dry air."""
        if role == "mole_fraction" or (role in v.MASS_RATIOS and self.words & v.BY_MOLES):
            return "dry_mole_fraction" if self.words & v.DRY_BASIS else "mole_fraction"
        is_molar = role == "mixing_ratio" and not surely_fits(self.unit, role)
        return "dry_mole_fraction" if is_molar and surely_fits(self.unit, "mole_fraction") else role

    def _per_dry_air(self, mention: Mention) -> str:
        """A plain "humidity" or a q in g/kg of dry air is a mixing ratio."""
        is_loose = "humidity" in mention.role and (mention.is_short or mention.is_plain)
        masses = is_loose and known_unit(self.unit or "", Dimension.MASS_RATIO)
        return "mixing_ratio" if masses and masses.per_dry_air else mention.role

    def _main(self, mentions: Iterable[Mention]) -> Mention | None:
        """The one whose unit fits, then the more exact: a dew point temperature is a dew point."""

        def vagueness(each: Mention) -> tuple[bool, ...]:
            misfits = not surely_fits(self.unit, self._per_dry_air(each))
            return misfits, len(each.phrase) == 1, each.is_plain, each.is_short

        return min(mentions, key=vagueness, default=None)

    def _role_by_unit(self) -> str | None:
        """Only three units point to one role each. A mass ratio could be of anything."""
        percent = known_unit(self.unit or "", Dimension.FRACTION)
        has_words = self.told.unknown or self.told.otherwise or "body" in self.says
        if percent and percent.cf == "%" and not has_words:
            return "relative_humidity"
        return next((r for r in ("temperature", "pressure") if surely_fits(self.unit, r)), None)


def surely_fits(unit: str | None, role: str) -> bool:
    """Like `fits`, but without loading pint for a unit that is plainly of something else."""
    dimension = QUANTITIES[role].dimension
    if unit is None or known_unit(unit, dimension):
        return unit is not None
    scaled = re.fullmatch(r"(?:tenths(?: of)?|[\d.]+(?:e-?\d+)?)[ *]*(.*)", unit)
    could_be = _PREFIXED.fullmatch(unit) or (scaled and known_unit(scaled[1], dimension))
    return bool(could_be or is_known(unit)) and fits(unit, dimension)


def _best_text(texts: list[str]) -> str:
    """The first that names a role; of its versions in two languages, the one better understood."""
    for text in texts:
        parts = {part: read(what_and_how(part)[0], False) for part in text.split(" / ")}
        if any(("body" in w.says or w.otherwise) and not w.mentions for w in parts.values()):
            return text  # No two languages, but such as "Temperature / soil".
        if naming := [part for part in parts if parts[part].mentions]:
            return min(naming, key=lambda part: len(parts[part].unknown))
    return texts[0] if texts else ""


def _subtracted(text: str) -> list[set[str]]:
    """The roles on each side of its minus sign, if both are temperatures of something."""
    found = _DIFFERENCE.fullmatch(text)
    sides = [read(side, True) for side in found.groups() if side] if found else []
    are_known = all(side.mentions or "body" in side.says for side in sides)
    return [{each.role for each in side.mentions} for side in sides if are_known]
