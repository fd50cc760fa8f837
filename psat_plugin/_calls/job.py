"""A formula with the units of its inputs and its result, ready for numbers."""

import functools
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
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
    """The formulas of some jobs as the engine has recorded them. Get one from `recording`.

    Several jobs make one program, which works out only once what they have in common.
    """

    def __init__(self, *jobs: Job) -> None:
        self.inputs = list(dict.fromkeys(name for job in jobs for name, _ in job.to_si))
        #: Where the last formula reads a saturation curve, and its further attributes.
        self.readings: Sequence[Reading] = ()
        self.labels: Mapping[str, str] = {}

        def with_units(*values: Value) -> list[Value]:
            given, results = dict(zip(self.inputs, values, strict=True)), []
            saturated: dict[Hashable, Value] = {}
            for job in jobs:
                inputs = {name: to_si.of(given[name]) for name, to_si in job.to_si}
                air = Air(inputs, job.policy, job.conventions, dict(job.measures))
                air.known = saturated
                self.readings, self.labels = air.readings, air.labels
                results.append(job.from_si.of(job.formula(air)))
            return results

        self.program = Program(with_units, len(self.inputs))

    def run(
        self, arrays: Sequence[Array], shape: tuple[int, ...], dtype: type, threads: int | None
    ) -> tuple[list[Array], Flags]:
        """The results for `arrays`, which broadcast to `shape`, and what the formulas flagged."""
        program = self.program
        flags: Flags = {}
        later: Postponed = []
        fill = functools.partial(program.fill, flags=flags, later=later)
        dtypes = [dtype] * len(program.formula.outputs)
        block_size = program.expect(math.prod(shape))
        results = map_blocks(fill, arrays, shape, dtypes, block_size, threads, program.least_share)
        program.finish(later, flags)
        return results, flags


#: Equal jobs share one, such as those that a dask worker unpickles, and so share its kernels.
recording = functools.lru_cache(maxsize=512)(Recording)
