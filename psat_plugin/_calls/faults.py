"""Gathering what a call found out of range or beyond belief, and telling each fault once."""

import contextlib
import contextvars
import functools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._core.arrays import Array
from .._core.errors import InputWarning, RangeError, RangeWarning, warn
from .._core.remedies import Part, Remedy
from .._core.settings import SILENT
from .._engine.on_arrays import Flags
from .._physics.ranges import Fault, Finding
from .mix_ups import MixUp, Needs
from .plan import Plan

if TYPE_CHECKING:
    from .advice import Adviser

#: A smaller chunk may well be all of one odd place.
_TELLING_CHUNK = 100
_IN_A_PART = "That was seen in one part of the data, so check that it holds for all."

_is_in_parts = contextvars.ContextVar("in_parts", default=False)


class Origins(NamedTuple):
    """What only the containers of a call's inputs say."""

    #: For each input whose unit is an attribute, the name of its variable.
    variables: Mapping[str, str]
    #: Whether the input of that name has a latitude.
    is_map: Callable[[str], bool]
    at_surface: Sequence[str]
    #: Whether they are lazy, and whether they then come in several chunks.
    is_lazy: bool = False
    is_cut: bool = False


@contextlib.contextmanager
def in_parts() -> Iterator[None]:
    """For calls on parts of the data. One part may have no answer, or only dry air."""
    token = _is_in_parts.set(True)
    try:
        yield
    finally:
        _is_in_parts.reset(token)


class Report:
    """What went wrong in one call, or in several that belong together. Each fault is told once."""

    def __init__(self) -> None:
        #: The flags, and words for what `judge_inputs` and `judge_result` have found.
        self._seen: set[Hashable] = set()
        #: What is yet to be told: range faults, whether those are an error, and other doubts.
        self._notes: list[tuple[Part, ...]] = []
        self._raises = False
        self._doubts: list[InputWarning] = []

    def add(self, plan: Plan, origins: Origins, flags: Flags) -> None:
        if flags.keys() <= self._seen:
            return
        flags = {key: x for key, x in flags.items() if key not in self._seen}
        self._seen.update(flags)
        policy = plan.job.policy
        refused: Flags = {
            k: x for k, x in flags.items() if isinstance(k, Fault) and k.domain.refusal
        }
        if refused and policy == "customary":
            flags, policy, self._notes = refused, "raise", []
        adviser = _adviser(plan, origins, policy)
        self._notes += adviser.range_notes(flags)
        self._raises |= policy == "raise"
        if Finding.SUPERSATURATED in self._seen:
            flags.pop(Finding.SWAPPED, None)
        self._doubts += [adviser.about(finding) for finding in Finding if finding in flags]

    def judge_inputs(self, plan: Plan, origins: Origins, inputs: Mapping[str, Array]) -> None:
        """Add each mix-up of units that the values show."""
        for each in plan.mix_ups:
            name, values = each.name, inputs[each.name]
            if not (_can_tell(each, origins, values) and each.shows_in(values)):
                continue
            # A warning of values without an answer has mostly said what they look like.
            is_told = any(_is_beyond_limits(key, name) for key in self._seen)
            mix_up = f"mix-up of {name}"
            if mix_up in self._seen or (is_told and each.needs is not Needs.ONE_VALUE):
                continue
            if each.needs is not Needs.A_MAP or origins.is_map(name):
                adviser = _adviser(plan, origins, plan.job.policy)
                fix = adviser.other_unit(each.guess, name, each.meant) if each.meant else each.guess
                is_part = origins.is_cut or _is_in_parts.get()
                limit = [_IN_A_PART] if is_part and each.needs is not Needs.THE_SURFACE else []
                self._doubts.append(InputWarning(each.finding, *limit, fix))
                self._seen.add(mix_up)

    def judge_result(self, plan: Plan, inputs: Mapping[str, Array], result: Array) -> None:
        """Add that no value has an answer, unless that is explained already."""
        if plan.job.policy in ("nan", SILENT) or _is_in_parts.get():
            return
        if self._seen and (self._seen - {*Finding} or Finding.NEGATIVE in self._seen):
            return
        if _has_no_answer(result, map(inputs.__getitem__, plan.units)):
            self._doubts.append(_no_answer(plan.result.name or "the temperature"))
            self._seen.add("no answer")

    def tell(self, one_by_one: bool = False, lacking: Iterable[str] = ()) -> None:
        """Raise, or give one warning with a line for each range fault, and then the other doubts.

        Chunks tell theirs `one_by_one`, so that Python sees the repeats. Remedies are left out if
        they need an option that the call is `lacking`.
        """
        if not (self._notes or self._doubts):
            return
        notes, doubts, lacking = self._notes, self._doubts, set(lacking)
        self._notes, self._doubts = [], []
        kept = (
            tuple(p for p in note if not (isinstance(p, Remedy) and lacking & p.options.keys()))
            for note in notes
        )
        distinct = list({str(RangeWarning(*note)): note for note in kept}.values())
        together = [part for note in distinct for part in ("\n", *note)][1:]
        if together and self._raises:
            self._seen, self._raises = set(), False  # So that asking again fails again.
            raise RangeError(*together)
        for parts in distinct if one_by_one else filter(None, [together]):
            warn(RangeWarning(*parts))
        for doubt in doubts:
            warn(doubt)


def _adviser(plan: Plan, origins: Origins, policy: str) -> "Adviser":
    from .advice import Adviser  # Most calls have no fault.

    return Adviser(plan, origins.variables, policy)


def _no_answer(name: str) -> InputWarning:
    cause = (
        "Its source gives none where the curve is extrapolated, or over ice."
        if name.endswith("uncertainty")
        else "The air is dry, or all vapour, or it is impossible, as with a vapour pressure "
        "above the air pressure. Check the inputs and their units."
    )
    return InputWarning(f"No value of {name} has an answer, though the inputs are there.", cause)


def _can_tell(mix_up: MixUp, origins: Origins, values: Array) -> bool:
    """Whether these values are enough to show it, if they are only a part of the data."""
    is_at_surface = mix_up.name in origins.at_surface
    if mix_up.needs is Needs.THE_SURFACE:
        return is_at_surface
    if mix_up.may_be_local and origins.is_cut and values.size < _TELLING_CHUNK:
        return False
    is_enough = not _is_in_parts.get() and (is_at_surface or not origins.is_lazy)
    return is_enough or mix_up.needs is not Needs.ALL_VALUES


def _is_beyond_limits(key: Hashable, name: str) -> bool:
    return isinstance(key, Fault) and key.name == name and not key.has_answer


def _has_no_answer(result: Array, inputs: Iterable[Array]) -> bool:
    """Whether all is NaN, though some point has all its inputs. Most results tell at a glance."""
    numbers = np.asarray(result)
    if not numbers.size or not math.isnan(numbers.item(0)):
        return False
    glance = numbers[tuple(slice(None, None, 1 + size // 32) for size in numbers.shape)]
    if not np.isnan(glance).all() or not np.isnan(np.fmax.reduce(numbers, axis=None)):
        return False
    present = (~np.isnan(np.asarray(array)) & ~np.ma.getmaskarray(array) for array in inputs)
    return bool(functools.reduce(np.logical_and, present).any())
