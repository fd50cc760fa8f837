"""The propagation of distributions, as in Supplement 1 to the GUM.

The errors are drawn once, in units of each source's standard uncertainty, and serve every point.
So memory grows with the trials alone, and a point's result depends on no other point.
"""

import functools
import itertools
import math
import numbers
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._calls.job import Job, recording
from .._core.arrays import Array
from .._core.errors import ArgumentError, InputWarning, RangeError, RangeWarning, listed, warn
from .component import BOUNDED
from .measured import is_number
from .model import input_names, run
from .sensitivities import Recalculation, elementwise
from .sources import Source

_USUAL_TRIALS, _USUAL_COVERAGE = 10**6, 0.95
#: How many values the model is given at once.
_BLOCK = 1 << 18
#: Failed trials are warned of once they are this share of those beyond one end of the interval.
_NOTABLE = 0.01


class Trials(NamedTuple):
    number: int
    seed: int
    coverage: float


class Outcome(NamedTuple):
    mean: xr.DataArray
    uncertainty: xr.DataArray
    lower: xr.DataArray
    upper: xr.DataArray
    #: How many trials had no answer.
    failed: xr.DataArray


class _Distribution(NamedTuple):
    """What decides the draws of a source. Unlike a `Source`, it holds no data."""

    source: str
    kind: str
    dof: float


def checked_trials(trials: Any, seed: Any, coverage: float | None) -> Trials:
    coverage = coverage or _USUAL_COVERAGE
    trials = _USUAL_TRIALS if trials is None else trials
    least = math.ceil(round(2 / (1 - coverage), 6))
    if not (is_number(trials) and trials >= least and float(trials).is_integer()):
        raise ArgumentError(
            f"trials must be a whole number, and at least {least} for a coverage of {coverage:g}, "
            f"not {trials!r}. The usual number is {_USUAL_TRIALS:,}."
        )
    seed = secrets.randbits(31) if seed is None else seed
    if not (is_number(seed) and isinstance(seed, numbers.Integral) and 0 <= int(seed) < 1 << 63):
        raise ArgumentError(f"seed must be a whole number from 0 to 2**63 - 1, not {seed!r}.")
    return Trials(int(trials), int(seed), coverage)


def simulate(
    again: Recalculation, job: Job, sources: Sequence[Source], matrix: Array, trials: Trials
) -> Outcome:
    """`job` is that of `again`, with the errors of the model that are among the sources."""
    if wild := [s.name for s in sources if s.distribution not in BOUNDED and s.dof <= 2]:
        warn(
            InputWarning(
                f"With 2 degrees of freedom or fewer, as for {listed(wild)}, Student's t has no "
                "standard deviation. The uncertainty will not settle, so use lower and upper."
            )
        )
    names, zero = input_names(job), xr.DataArray(0.0)
    distributions = tuple(_Distribution(s.name, s.distribution, s.dof) for s in sources)
    moved = tuple(tuple(i for i, s in enumerate(sources) if s.subject == name) for name in names)
    simulation = _Simulation(
        job, distributions, moved, _normal_correlations(distributions, matrix), trials
    )
    spreads = [source.counted(source.spread) for source in sources]
    arrays = [again.result, *(again.inputs.get(name, zero) for name in names), *spreads]
    return Outcome(*elementwise(simulation, arrays, len(Outcome._fields)))


@dataclass(frozen=True)
class _Simulation:
    job: Job
    distributions: tuple[_Distribution, ...]
    #: For each of the job's inputs, the places of its sources among `distributions`.
    moved: tuple[tuple[int, ...], ...]
    #: The correlations of the normal variables that the errors are made from.
    matrix: Array
    trials: Trials

    def __call__(self, threads: int | None, *arrays: Array) -> tuple[Array, ...]:
        """From the result, the job's inputs and the sources' spreads, the fields of `Outcome`."""
        shape = np.broadcast_shapes(*map(np.shape, arrays))
        columns = [np.broadcast_to(x, shape).reshape(-1, 1) for x in arrays]
        outcome = np.full((math.prod(shape), len(Outcome._fields)), np.nan)
        needed = (columns[0], *columns[1 + len(self.moved) :])
        known = np.flatnonzero(functools.reduce(np.logical_and, map(np.isfinite, needed)))
        if known.size:
            # Told of all the blocks at once, the engine compiles before the first, if that pays.
            recording(self.job).program.expect(known.size * self.trials.number)
            errors = _drawn(self.distributions, self.matrix, self.trials)
            together = max(1, _BLOCK // self.trials.number)
            for start in range(0, known.size, together):
                points = known[start : start + together]
                results = self._results([x[points] for x in columns[1:]], errors, threads)
                outcome[points] = [_summary(row, self.trials.coverage) for row in results]
            _warn_of_failures(outcome[known, -1].max(), self.trials)
        return tuple(column.reshape(shape) for column in outcome.T)

    def _results(self, columns: list[Array], errors: Array, threads: int | None) -> Array:
        """One row of trials for each point."""
        inputs, spreads = columns[: len(self.moved)], columns[len(self.moved) :]
        results = np.empty((len(inputs[0]), self.trials.number))
        for start in range(0, self.trials.number, _BLOCK):
            block = slice(start, start + _BLOCK)
            drawn = [
                sum((spreads[i] * errors[i, block] for i in own), x)
                for x, own in zip(inputs, self.moved, strict=True)
            ]
            results[:, block] = run(self.job, threads, *drawn)
        return results


def _summary(results: Array, coverage: float) -> tuple[float, ...]:
    """The fields of `Outcome`. As many trials lie below the interval as above it."""
    answers = results[np.isfinite(results)]
    failed, inside = results.size - answers.size, int(coverage * answers.size + 0.5)
    if answers.size - inside < 1:
        return (*[math.nan] * 4, failed)
    mean, deviation = answers.mean(), answers.std(ddof=1)
    first = (answers.size - inside - 1) // 2
    answers.partition(first)  # NumPy is much quicker for one place at a time.
    lower, rest = answers[first], answers[first:]
    rest.partition(inside)
    return mean, deviation, lower, rest[inside], failed


def _warn_of_failures(most: float, trials: Trials) -> None:
    share = most / trials.number
    if share > _NOTABLE * (1 - trials.coverage) / 2:
        warn(
            RangeWarning(
                f"Up to {100 * share:.2g} % of the trials have no answer, as for a humidity below "
                "zero or a temperature beyond the curve's limits. The uncertainty and the interval "
                "are those of the other trials. Check that the distributions suit these inputs."
            )
        )


def _drawn(distributions: Sequence[_Distribution], matrix: Array, trials: Trials) -> Array:
    """A row of errors for each source. float32 halves the memory, and is ample for an error."""
    errors = np.empty((len(distributions), trials.number), np.float32)
    tied = [i for i, row in enumerate(matrix) if np.count_nonzero(row) > 1]
    for row, (i, each) in zip(errors, enumerate(distributions), strict=True):
        # A source keeps its draws when others are added or put in another order.
        random = np.random.default_rng([trials.seed, *each.source.encode()])
        if i in tied or (each.kind not in BOUNDED and each.dof == math.inf):
            row[:] = random.standard_normal(trials.number)
        elif bounded := BOUNDED.get(each.kind):
            row[:] = bounded.errors(random.uniform(-1, 1, row.size))
        else:
            row[:] = random.standard_t(each.dof, trials.number)
    if tied:
        values, vectors = np.linalg.eigh(matrix[np.ix_(tied, tied)])
        root = vectors * np.sqrt(np.where(values > 1e-12, values, 0)) @ vectors.T
        for start in range(0, trials.number, _BLOCK):
            block = slice(start, start + _BLOCK)
            independent = errors[tied, block].astype(np.float64)
            for i, weights in zip(tied, root, strict=True):
                # Not a product of matrices, whose bits may depend on the number of threads.
                normal: Any = sum(w * z for w, z in zip(weights, independent, strict=True) if w)
                errors[i, block] = _from_normal(distributions[i].kind, normal)
    return errors


def _from_normal(distribution: str, normal: Array) -> Array:
    """Errors with that distribution and a standard deviation of 1, in the order of `normal`."""
    from scipy.special import erf

    if not (bounded := BOUNDED.get(distribution)):
        return normal
    return bounded.errors(erf(normal / math.sqrt(2)))


def _normal_correlations(distributions: Sequence[_Distribution], matrix: Array) -> Array:
    """The correlations that normal variables need, for `_from_normal` to give those of `matrix`."""
    needed = matrix.copy()
    for i, j in itertools.combinations(range(len(distributions)), 2):
        if matrix[i, j] and BOUNDED.keys() & {distributions[i].kind, distributions[j].kind}:
            needed[i, j] = needed[j, i] = _normal_correlation(
                distributions[i], distributions[j], matrix[i, j]
            )
    if (np.linalg.eigvalsh(needed) < -1e-9).any():
        raise RangeError(
            "Errors with these distributions cannot be drawn with all these correlations. Make the "
            "correlated components normal, or their correlations weaker."
        )
    return needed


def _normal_correlation(first: _Distribution, second: _Distribution, wanted: float) -> float:
    from scipy.optimize import brentq

    z, weights = np.polynomial.hermite_e.hermegauss(100)
    weights, x = weights / weights.sum(), _from_normal(first.kind, z)

    def correlation(r: float) -> float:
        y = _from_normal(second.kind, r * z[:, None] + math.sqrt(1 - r * r) * z)
        variances = (weights @ x**2) * (weights @ y**2 @ weights)
        return float((weights * x) @ y @ weights / math.sqrt(variances))

    most = correlation(1.0)
    if abs(wanted) > most + 1e-9:
        raise RangeError(
            f"{first.source!r} is {first.kind} and {second.source!r} is "
            f"{second.kind}, so their correlation cannot exceed {most:.3f}. If they are "
            "one error, give both the same distribution."
        )
    if abs(wanted) > most - 1e-9:
        return math.copysign(1, wanted)
    return math.copysign(brentq(lambda r: correlation(r) - abs(wanted), -1, 1), wanted)
