"""One number, any size, any layout, chunks, threads, NumPy and the kernel all agree exactly."""

import tracemalloc
import warnings

import dask.array as da
import numpy as np
import pytest

import psat_plugin as pp
from psat_plugin._calls import job, plan
from psat_plugin._engine import blocks, machine_code, program
from psat_plugin._engine.on_vectors import Kernel

SIZE = 70_001
ODD = [np.nan, -np.nan, np.inf, -np.inf, 0, -0.0, 9.9e36, -9999]
AIR = {"temperature": (-45, 60, "degC"), "pressure": (300, 1100, "hPa")}
MOIST = {**AIR, "relative_humidity": (-1, 110, "%")}
CASES = {
    "psat": ({"temperature": (-150, 160, "degF")}, {"to": "inHg", "phase": "auto"}),
    "slope": ({"temperature": (200, 380, "K")}, {}),
    "tsat": ({"pressure": (-1, 30, "hPa")}, {"to": "degF", "phase": "mixed"}),
    "relative_humidity": (
        {**AIR, "dewpoint": (220, 300, "K")},
        {"phase": "mixed", "enhancement": "greenspan1976"},
    ),
    "specific_humidity": ({**AIR, "wet_bulb": (250, 300, "K")}, {"phase": "auto"}),
    "dewpoint": (MOIST, {"phase": "auto", "enhancement": "hardy1998"}),
    "dew_or_frost_point": (MOIST, {"phase": "auto", "enhancement": "virial"}),
    "wet_bulb": (MOIST, {"phase": "auto", "enhancement": "buck1996", "to": "degC"}),
}


def inputs(name, dtype=np.float64):
    random, arrays = np.random.default_rng(0), []
    for i, (low, high, _) in enumerate(CASES[name][0].values()):
        x = random.uniform(low, high, SIZE).astype(dtype)
        x[i::101] = np.resize(ODD, x[i::101].size)
        arrays.append(x)
    return arrays


def result(name, arrays, policy="extrapolate"):
    """The result's bytes, and what was warned of."""
    ranges, options = CASES[name]
    given = dict(zip(ranges, arrays, strict=True))
    units = {key: unit for key, (_, _, unit) in ranges.items()}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        values = np.asarray(getattr(pp, name)(**given, units=units, **options, out_of_range=policy))
    return values.tobytes(), [str(each.message) for each in caught]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("name", CASES)
def test_at_any_size_in_chunks_and_on_threads(name, dtype, way, monkeypatch):
    arrays, width = inputs(name, dtype), np.dtype(dtype).itemsize
    way("numpy")
    monkeypatch.setenv("PSAT_NUM_THREADS", "1")
    whole, _ = result(name, arrays)
    rows = zip(*(x[:250].tolist() if dtype is np.float64 else x[:30] for x in arrays), strict=True)
    single = b"".join(result(name, row)[0] for row in rows)
    assert single == whole[: len(single)]

    way("kernel")
    assert result(name, arrays)[0] == whole
    for end in (3, 10, 11, 12, 19, 200):
        assert result(name, [x[3:end] for x in arrays])[0] == whole[3 * width : end * width]
    assert result(name, [da.from_array(x, chunks=9999) for x in arrays])[0] == whole
    monkeypatch.setenv("PSAT_NUM_THREADS", "3")
    assert result(name, [np.tile(x, 16) for x in arrays])[0] == 16 * whole


@pytest.mark.parametrize("policy", ["extrapolate", "warn"])
@pytest.mark.parametrize("name", ["psat", "dew_or_frost_point", "wet_bulb"])
def test_one_number_of_a_long_formula_goes_through_the_kernel(name, policy, way, monkeypatch):
    rows = list(zip(*(x[:220].tolist() for x in inputs(name)), strict=True))
    answers, at = [], Kernel.at
    if name != "dew_or_frost_point":
        monkeypatch.setattr(program, "_LONG_FORMULA", 0)
    monkeypatch.setattr(Kernel, "at", lambda *given: answers.append(at(*given)) or answers[-1])
    way("numpy")
    expected = [result(name, row, policy) for row in rows]
    assert not answers
    way("kernel")
    assert [result(name, row, policy) for row in rows] == expected
    assert sum(answer is not None for answer in answers) > 50


@pytest.mark.parametrize("policy", ["warn", "nan"])
@pytest.mark.parametrize("name", ["psat", "tsat", "relative_humidity", "wet_bulb"])
def test_the_kernel_finds_the_same_faults(name, policy, way):
    way("numpy")
    expected = result(name, inputs(name), policy)
    way("kernel")
    assert result(name, inputs(name), policy) == expected


@pytest.mark.parametrize("name", CASES)
def test_rare_faults_are_left_to_numpy_and_common_ones_are_not(name, way, monkeypatch):
    arrays = inputs(name)
    way("numpy")
    is_sound = ~np.isnan(np.frombuffer(result(name, arrays, "nan")[0]))
    is_sound[::1009] = True
    rare = [x[is_sound] for x in arrays]
    expected = [result(name, each, "warn") for each in (rare, arrays, arrays)]
    way("kernel")
    monkeypatch.setattr(plan, "_plans", {})
    monkeypatch.setattr(plan, "recording", job.Recording)
    assert [result(name, each, "warn") for each in (rare, arrays, arrays)] == expected
    (only,) = plan._plans.values()
    assert {raises_flags for _, raises_flags in only.recording.program._kernels} == {False, True}


@pytest.mark.parametrize("name", CASES)
def test_with_the_vector_extensions_switched_off(name, way, monkeypatch):
    way("numpy")
    expected = result(name, inputs(name), "warn")
    way("kernel")
    asked = []
    monkeypatch.setattr(machine_code, "processor", lambda _: asked.append(True) or ("", ""))
    monkeypatch.setattr(plan, "_plans", {})
    monkeypatch.setattr(plan, "recording", job.Recording)
    assert result(name, inputs(name), "warn") == expected
    assert asked


@pytest.mark.usefixtures("kernel")
def test_one_fill_value_at_the_end_of_a_long_block_is_reported():
    kelvin = np.append(np.full(100_000, 300.0), -9999)
    with pytest.warns(pp.RangeWarning, match="fill values"):
        assert np.isnan(pp.psat(kelvin, units="K")).sum() == 1


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_values_at_a_kink_are_put_back_in_their_places(dtype, way):
    kelvin = np.random.default_rng(0).uniform(260, 290, (900, 1301)).astype(dtype).T
    assert (abs(kelvin - 273.17) < 0.01).sum() > 100
    way("numpy")
    expected = pp.psat(kelvin, units="K", phase="auto")
    way("kernel")
    assert pp.psat(kelvin, units="K", phase="auto").tobytes() == expected.tobytes()


@pytest.mark.usefixtures("kernel")
def test_one_number_beside_an_array_is_repeated():
    t, pressure, rh = inputs("wet_bulb")
    assert result("wet_bulb", [t, 900.0, rh]) == result("wet_bulb", [t, np.full(SIZE, 900.0), rh])
    levels, field = pressure[5:8, None], [np.tile(x, (3, 1)) for x in (t, rh)]
    spread = np.repeat(levels, SIZE, axis=1)
    assert result("wet_bulb", [t, levels, rh]) == result("wet_bulb", [field[0], spread, field[1]])


@pytest.mark.parametrize("how", ["numpy", "kernel"])
@pytest.mark.parametrize(
    "view",
    [
        lambda x: x.T,
        lambda x: x[::-1, 1::2, ::3],
        lambda x: x.ravel()[::-1],
        lambda x: x.transpose(1, 2, 0),
        lambda x: x.astype(">f8"),
        lambda x: np.broadcast_to(x[0, 0], x.shape),
        lambda x: np.broadcast_to(x[0, 0, 0], x.shape),
        lambda x: np.frombuffer(b"\0" + x.tobytes(), offset=1),
        lambda x: x[:0],
    ],
    ids=[
        *("transposed", "strided", "reversed", "rolled", "big-endian"),
        *("repeated row", "repeated value", "unaligned", "empty"),
    ],
)
def test_memory_layout_does_not_matter(view, how, way):
    way(how)
    x = view(np.random.default_rng(0).uniform(274, 370, (7, 300, 600)))
    found = pp.psat(x, units="K")
    assert found.shape == x.shape
    assert found.tobytes() == pp.psat(np.array(x, float).ravel(), units="K").tobytes()


def test_an_input_is_neither_changed_nor_returned():
    e = np.array([1000.0, -1.0])
    found = pp.vapor_pressure(vapor_pressure=e, units="Pa", out_of_range="nan")
    assert e.tolist() == [1000.0, -1.0]
    assert not np.shares_memory(found, e)


@pytest.mark.parametrize("how", ["numpy", "kernel"])
def test_no_temporary_is_full_size(how, way, monkeypatch):
    way(how)
    monkeypatch.setenv("PSAT_NUM_THREADS", "2")
    t = np.random.default_rng(0).uniform(285, 320, 10**7)
    for function, most in (
        (lambda: pp.psat(t, units="K"), 1.1),
        (lambda: pp.dewpoint(temperature=t, relative_humidity="90 %", units="K"), 1.2),
    ):
        function()  # Its modules and tables are no temporaries.
        tracemalloc.start()
        function()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak <= most * t.nbytes


@pytest.mark.parametrize(("size", "shared"), [(10**6, False), (1 << 21, True)])
def test_numpy_shares_only_a_long_array_among_threads(size, shared, way, monkeypatch):
    way("numpy")
    monkeypatch.setenv("PSAT_NUM_THREADS", "2")
    calls, share = [], blocks._share
    monkeypatch.setattr(blocks, "_share", lambda *given: calls.append(share(*given)))
    result = pp.psat(np.full(size, 100.0), units="degC", scale="IPTS-68")
    assert bool(calls) == shared
    assert np.abs(result - 101325).max() < 0.1


def test_a_result_of_a_few_megabytes_lies_on_whole_huge_pages():
    huge = 1 << 21
    found = pp.psat(np.full(10**6, 300, np.float32), units="K")
    start, (_, end) = found.ctypes.data, np.lib.array_utils.byte_bounds(found.base)
    assert start % huge == 0
    assert start + 2 * huge <= end
