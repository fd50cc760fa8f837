import asyncio
import contextlib
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._calls.job import Recording
from psat_plugin._core.settings import SETTINGS

HOURS = pd.date_range("2020", periods=4, freq="h")
T = xr.DataArray([10.0, 20, 30, 40], {"time": HOURS}, attrs={"units": "degC"})


def test_the_policy_holds_where_a_call_names_none():
    with pp.set_options(out_of_range="nan"):
        assert np.isnan(pp.psat(-5, units="degC"))
        assert np.isnan(pp.vapor_pressure(dewpoint=-5, units="degC"))
        lazy = (T - 50).assign_attrs(units="degC").chunk().psat()
        with pytest.warns(pp.RangeWarning):
            assert pp.psat(-5, units="degC", out_of_range="warn") == pytest.approx(421.8, abs=0.1)
    assert lazy.isnull().all()
    assert pp.psat(-5, units="degC") == pytest.approx(421.8, abs=0.1)


def test_without_with_it_lasts():
    pp.set_options(out_of_range="raise")
    try:
        with pytest.raises(pp.RangeError):
            pp.table(-5, 5, 1)
    finally:
        pp.set_options(out_of_range="customary")


def threads():
    return SETTINGS["threads"]


def elsewhere(function):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function).result()


@pytest.fixture
def _restored():
    yield
    pp.set_options(threads=None, scale_coordinate=True)


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 0, 2)])
def test_each_thread_sees_its_own_block_in_whatever_order_they_end(order):
    def block(count):
        with pp.set_options(threads=count):
            yield

    pools, blocks = [ThreadPoolExecutor(1) for _ in order], [block(n) for n in (1, 2, 3)]
    expected = [1, 2, 3]
    for pool, each in zip(pools, blocks, strict=True):
        pool.submit(next, each).result()
    for i in order:
        assert [pool.submit(threads).result() for pool in pools] == expected
        assert (threads(), elsewhere(threads)) == (None, None)
        pools[i].submit(blocks[i].close).result()
        expected[i] = None
    assert [pool.submit(threads).result() for pool in pools] == [None] * 3
    assert dict(SETTINGS)["threads"] is None


def test_other_threads_do_not_see_a_block_even_as_it_begins(monkeypatch):
    seen, enter = [], pp.set_options.__enter__
    monkeypatch.setattr(
        pp.set_options, "__enter__", lambda self: seen.append(elsewhere(threads)) or enter(self)
    )
    with pp.set_options(threads=2):
        assert seen == [None]


def test_blocks_that_are_made_first_and_entered_later_leave_nothing():
    first, second = pp.set_options(threads=1), pp.set_options(threads=2)
    for _ in range(2):
        with contextlib.ExitStack() as stack:
            stack.enter_context(first)
            stack.enter_context(second)
            assert threads() == 2
        assert threads() is None


def test_a_pool_and_dask_follow_the_main_threads_block():
    def frozen():
        return pp.psat(-300, units="degC")

    def own_block():
        with pp.set_options(threads=2):
            return threads(), np.isnan(frozen())

    with ThreadPoolExecutor(1) as pool:
        pool.submit(threading.get_ident).result()  # Its thread is older than the block.
        with pp.set_options(out_of_range="nan", threads=5):
            assert np.isnan(pool.submit(frozen).result())
            assert pool.submit(own_block).result() == (2, True)
            lazy = T.chunk(2).data.map_blocks(lambda x: x + frozen(), dtype=float)
            assert np.isnan(lazy.compute(scheduler="threads")).all()
        assert pool.submit(threads).result() is None


@pytest.mark.usefixtures("_restored")
def test_a_plain_call_in_a_thread_sets_the_process_but_no_other_threads_block():
    def in_a_block():
        with pp.set_options(threads=1):
            return elsewhere(lambda: pp.set_options(threads=4)), threads()

    kept, seen = elsewhere(in_a_block)
    assert (seen, threads(), elsewhere(threads)) == (1, 4, 4)
    del kept
    assert threads() == 4


@pytest.mark.usefixtures("_restored")
def test_blocks_nest_and_undo_only_the_options_that_they_name():
    with pp.set_options(threads=1):
        with contextlib.suppress(KeyError), pp.set_options(threads=2):
            pp.set_options(threads=3, scale_coordinate=False)
            assert threads() == 3
            raise KeyError
        assert threads() == 1
    assert (threads(), SETTINGS["scale_coordinate"]) == (None, False)


def test_each_asyncio_task_sees_its_own_block():
    async def task(count, turns):
        with pp.set_options(threads=count) if count else contextlib.nullcontext():
            for _ in range(turns):
                await asyncio.sleep(0)
            return threads(), count and await asyncio.to_thread(threads)

    async def main():
        with pp.set_options(threads=9):
            return await asyncio.gather(task(1, 1), task(2, 3), task(None, 2))

    assert asyncio.run(main()) == [(1, 1), (2, 2), (9, None)]
    assert threads() is None


def test_without_the_scale_coordinate_regions_and_resampling_work(tmp_path):
    labelled = T.psat.with_scale("IPTS-68")
    with pp.set_options(scale_coordinate=False):
        result = labelled.psat()
        assert "temperature_scale" not in pp.compare().coords
    assert (list(result.coords), result.reference_scale) == (["time"], "IPTS-68")
    assert result.to_dataframe().resample("2h").mean().shape == (2, 1)
    (0 * result).to_zarr(tmp_path / "s.zarr", consolidated=False)
    result[2:].to_zarr(tmp_path / "s.zarr", region={"time": slice(2, 4)}, consolidated=False)
    stored = xr.load_dataarray(tmp_path / "s.zarr", engine="zarr", consolidated=False)
    assert stored.values.tolist() == [0, 0, *result.values[2:]]


def test_threads_reach_the_engine(monkeypatch):
    seen, run = [], Recording.run
    monkeypatch.setattr(Recording, "run", lambda job, *a: seen.append(a[-1]) or run(job, *a))
    with pp.set_options(threads=3):
        T.psat()
    T.psat()
    assert seen == [3, None]


@pytest.mark.parametrize(
    "options",
    [{"formulation": "ifs"}, {"phase": "ice"}, {"threads": 0}, {"threads": True},
     {"out_of_range": "clip"}, {"threads": 2, "scale_coordinate": "no"}],
)  # fmt: skip
def test_what_cannot_be_set_changes_nothing(options):
    before = dict(SETTINGS)
    with pytest.raises(pp.ArgumentError):
        pp.set_options(**options)
    assert before == SETTINGS
