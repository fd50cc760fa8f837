"""What a job is, and the jobs on one temperature or pressure.

A job holds settings only, so it can be cached, shared by threads and sent to a dask worker.
"""

import functools
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from .._core.arrays import IDENTITY, Array, Interval, Linear
from .._core.scales import Scale, convert, within_fit
from .._engine.blocks import map_blocks
from .._engine.formula import Value
from .._engine.program import ARRAY_BLOCK, Program
from .ranges import Domain, FaultLog, admit, temperatures_text
from .saturation import Curve, Saturation
from .scaled_equation import with_rounding

_U_TEMPERATURE = Domain("a standard uncertainty", [(0.0, 1000.0)], "0 to 1000 K")


@dataclass(frozen=True)
class Job:
    """A calculation in NumPy, which `__call__` does for one block. See also `FormulaJob`."""

    #: For each input by name, the way to SI units.
    to_si: Mapping[str, Linear]
    from_si: Linear

    def __call__(self, blocks: Mapping[str, Array], out: Array, log: FaultLog) -> None:
        raise NotImplementedError

    def run(
        self,
        arrays: Sequence[Array],
        shape: tuple[int, ...],
        dtype: type,
        log: FaultLog,
        threads: int | None,
    ) -> Array:
        """The result for `arrays`, which are in the order of `to_si` and broadcast to `shape`."""

        def on_block(blocks: list[Array], out: Array) -> None:
            self(dict(zip(self.to_si, blocks, strict=True)), out, log)

        block_size = self._expect(math.prod(shape), log.policy)
        result = map_blocks(on_block, arrays, shape, dtype, block_size, threads)
        self._finish(log)
        return result

    def _expect(self, size: int, policy: str) -> int:
        """Get ready for `size` values, and give the size of a block."""
        return ARRAY_BLOCK

    def _finish(self, log: FaultLog) -> None:
        """Do what the blocks have postponed."""

    def at(self, values: Sequence[float], policy: str) -> float:
        """A short cut for plain numbers, or NaN if there is none."""
        return math.nan


@dataclass(frozen=True)
class FormulaJob(Job):
    """A job that is written as a formula, which the engine runs in the quickest way it has."""

    #: By range policy. Equal jobs share them, such as those that a dask worker unpickles.
    _programs: dict[str, Program] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        key = (type(self), tuple(self.to_si.items()), *self._settings()[1:])
        object.__setattr__(self, "_programs", _shared_programs(key))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._settings()

    def _settings(self) -> tuple[object, ...]:
        return tuple(getattr(self, each.name) for each in fields(self) if each.init)

    def formula(self, inputs: Mapping[str, Value], policy: str) -> Value:
        """From the inputs in SI units to the result in SI units."""
        raise NotImplementedError

    def program(self, policy: str) -> Program:
        def with_units(*values: Value) -> Value:
            inputs = dict(zip(self.to_si, map(_mapped, values, self.to_si.values()), strict=True))
            return _mapped(self.formula(inputs, policy), self.from_si)

        if policy not in self._programs:
            self._programs.setdefault(policy, Program(with_units, len(self.to_si)))
        return self._programs[policy]

    def __call__(self, blocks: Mapping[str, Array], out: Array, log: FaultLog) -> None:
        self.program(log.policy).fill(list(blocks.values()), out, log.flags, log.later)

    def _expect(self, size: int, policy: str) -> int:
        return self.program(policy).expect(size)

    def _finish(self, log: FaultLog) -> None:
        self.program(log.policy).finish(log.later, log.flags)

    def at(self, values: Sequence[float], policy: str) -> float:
        return self.program(policy).on_floats(values)


@functools.lru_cache(maxsize=512)
def _shared_programs(key: Hashable) -> dict[str, Program]:
    return {}


def _mapped(x: Value, linear: Linear) -> Value:
    x = x if linear.factor == 1 else x * linear.factor
    return x + linear.offset if linear.offset else x


@dataclass(frozen=True)
class LookUp(FormulaJob):
    """One of a saturation's curves: "pressure", "slope" or "temperature"."""

    saturation: Saturation
    curve: str

    def formula(self, inputs: Mapping[str, Value], policy: str) -> Value:
        ((name, x),) = inputs.items()
        curve: Curve = getattr(self.saturation, self.curve)
        return curve(admit(name, curve.domain, x, policy))


@dataclass(frozen=True)
class Echo(Job):
    """The one input itself, in the result's unit."""

    def __call__(self, blocks: Mapping[str, Array], out: Array, log: FaultLog) -> None:
        ((name, to_si),) = self.to_si.items()
        if to_si.inverse() == self.from_si:
            out[:] = blocks[name]
        else:
            self.from_si.store(to_si(blocks[name]), out)


@dataclass(frozen=True)
class Uncertainty(Job):
    saturation: Saturation

    def __call__(self, blocks: Mapping[str, Array], out: Array, log: FaultLog) -> None:
        def admitted(name: str, domain: Domain) -> Array:
            return log.admit(name, domain, blocks[name], self.to_si[name])

        kelvin = admitted("temperature", self.saturation.domain)
        result = self.saturation.uncertainty(kelvin)
        if "u_temperature" in blocks:
            slope = LookUp({"temperature": IDENTITY}, IDENTITY, self.saturation, "slope")
            spread = slope.program("extrapolate").on_arrays([kelvin], {})
            spread = spread * admitted("u_temperature", _U_TEMPERATURE)
            result = np.hypot(result, spread)
        self.from_si.store(result, out)


@dataclass(frozen=True)
class ScaleChange(Job):
    source: Scale
    target: Scale
    domain: Domain

    def __call__(self, blocks: Mapping[str, Array], out: Array, log: FaultLog) -> None:
        given, to_si = blocks["temperature"], self.to_si["temperature"]
        if self.source.name == self.target.name:
            out[:] = given
            return
        kelvin = log.admit("temperature", self.domain, given, to_si)
        # Adding the small difference spares the value a round trip through kelvin.
        shift = convert(kelvin, self.source, self.target) - kelvin
        IDENTITY.store(given + shift * self.from_si.factor, out)


def scale_domain(source: Scale, target: Scale, limits: Interval, subject: str) -> Domain:
    """`limits` for temperatures on `source`. An end counts on `target` too."""

    def widened(interval: Interval) -> Interval:
        ends = np.append(interval, convert(np.array(interval), target, source))
        return with_rounding((float(ends.min()), float(ends.max())))

    valid = within_fit(limits, source, target)
    return Domain(
        subject,
        [widened(limits)],
        temperatures_text(limits),
        [widened(valid)],
        temperatures_text(valid),
    )
