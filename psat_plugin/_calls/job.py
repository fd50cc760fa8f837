"""A formula with the units of its inputs and its result, ready for numbers."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from .._core.arrays import Array, Linear
from .._engine.blocks import map_blocks
from .._engine.formula import Value
from .._engine.on_arrays import Flags
from .._engine.program import Postponed, Program
from .._physics.air import Air, Conventions, Measure, Reading


class Job(NamedTuple):
    """It holds settings only, so it can be cached, shared by threads and sent to a dask worker."""

    formula: Callable[[Air], Value]
    conventions: Conventions
    policy: str
    #: The inputs' names, each with its way to SI units, and those of them that are measures.
    to_si: tuple[tuple[str, Linear], ...]
    measures: tuple[tuple[str, Measure], ...]
    from_si: Linear

    @property
    def changes_air(self) -> bool:
        """Whether the result is for other air than was measured."""
        is_moved = dict(self.to_si).keys() & {"at_pressure", "at_temperature"}
        return bool(is_moved) or self.conventions.clip


class Recording:
    """A job's formula as the engine has recorded it. Get one from `recording`."""

    def __init__(self, job: Job) -> None:
        #: Where the formula reads a saturation curve, and what it adds to the result's attributes.
        self.readings: Sequence[Reading] = ()
        self.labels: Mapping[str, str] = {}

        def with_units(*values: Value) -> Value:
            inputs = {name: to_si.of(x) for (name, to_si), x in zip(job.to_si, values, strict=True)}
            air = Air(inputs, job.policy, job.conventions, dict(job.measures))
            self.readings, self.labels = air.readings, air.labels
            return job.from_si.of(job.formula(air))

        self.program = Program(with_units, len(job.to_si))

    def run(
        self, arrays: Sequence[Array], shape: tuple[int, ...], dtype: type, threads: int | None
    ) -> tuple[Array, Flags]:
        """The result for `arrays`, which broadcast to `shape`, and what the formula flagged."""
        program = self.program
        flags: Flags = {}
        later: Postponed = []
        fill = functools.partial(program.fill, flags=flags, later=later)
        result = map_blocks(fill, arrays, shape, dtype, program.expect(math.prod(shape)), threads)
        program.finish(later, flags)
        return result, flags


#: Equal jobs share one, such as those that a dask worker unpickles, and so share its kernels.
recording = functools.lru_cache(maxsize=512)(Recording)
