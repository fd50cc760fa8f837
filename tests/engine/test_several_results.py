"""A program with several results gives what a program for each of them gives."""

import numpy as np
import pytest

from psat_plugin._engine import program as programs
from psat_plugin._engine.blocks import map_blocks
from psat_plugin._engine.cubics import CubicTable, exp
from psat_plugin._engine.formula import flag, sqrt, where
from psat_plugin._engine.program import Program
from psat_plugin._engine.roots import find_root

KINKED = CubicTable(lambda x: 1 + np.abs(x - 1.3), (1, 2), 9, 1e-12)
DTYPES = [np.float64, np.float32, np.float64, np.float64, np.float64]


def five(x, y):
    early, kinked = x * y, KINKED(x)
    flag("large", kinked > 1.6, x)
    flag("small", y < 0.1)
    root = find_root(lambda z: (exp(z) - kinked, exp(z)), y, -2.0, 2.0)
    return early, sqrt(kinked), where(y > 0.5, np.nan, root), x, early


def inputs(shape):
    random = np.random.default_rng(0)
    x, y = random.uniform(1, 2, shape).T, random.uniform(0, 1, shape[0]).astype(np.float32)
    x[0, :4] = 1.3, np.nan, 0.5, np.inf
    return x, y


def run(program, arrays, dtypes, threads):
    flags, later, shape = {}, [], arrays[0].shape
    block_size = program.expect(arrays[0].size)
    results = map_blocks(
        lambda *block: program.fill(*block, flags, later),
        arrays,
        shape,
        dtypes,
        block_size,
        threads,
    )
    program.finish(later, flags)
    return results, set(flags)


@pytest.mark.parametrize(("shape", "threads"), [((5, 1), 1), ((11, 9), 1), ((601, 700), 3)])
def test_on_arrays_of_any_size(shape, threads, way):
    arrays = inputs(shape)
    way("numpy")
    alone = [
        run(Program(lambda *x, i=i: five(*x)[i], 2), arrays, [dtype], 1)
        for i, dtype in enumerate(DTYPES)
    ]
    for how in ("numpy", "kernel"):
        way(how)
        results, flags = run(Program(five, 2), arrays, DTYPES, threads)
        assert [x.tobytes() for x in results] == [x.tobytes() for (x,), _ in alone]
        assert flags == alone[0][1]
        assert not np.shares_memory(results[0], results[4])


@pytest.mark.parametrize("how", ["numpy", "kernel"])
def test_on_floats_with_missed_cells_and_not_with_flags(how, way, monkeypatch):
    way(how)
    monkeypatch.setattr(programs, "_LONG_FORMULA", 0)
    program, (x, y) = Program(five, 2), inputs((200, 1))
    for values in zip(x[0].tolist(), y.tolist(), strict=True):
        flags = {}
        with np.errstate(all="ignore"):
            expected = program.on_arrays(np.reshape(values, (2, 1)), flags)
        found = program.on_floats(values)
        assert found is None if flags else np.array(found).tobytes() == np.array(expected).tobytes()


def test_too_few_places_for_the_results_are_refused():
    with pytest.raises(ValueError, match="5 results, not 1"):
        Program(five, 2).fill([np.ones(9)] * 2, [np.empty(9)], {}, [])
