"""What a fresh process loads, and what threads and forks do to it."""

import os

import pytest

#: A job that is compiled, held against the equation itself.
COMPILED_JOB = """
import sys, numpy as np, psat_plugin as pp
from psat_plugin._engine import program
program.compiler.price = -1e12
x = np.linspace(274, 370, 1_100_000)
def job(name="hardy1998"):
    error = pp.psat(x, name, units="K") / pp.formulations()[name].pressure(x) - 1
    return bool(abs(error).max() < 1e-12 and not program.compiler.failure)
"""


def test_llvm_is_loaded_only_once_it_pays_and_nothing_else_heavy_at_all(python):
    printed = python("""
        import sys, numpy as np, psat_plugin as pp
        heavy = {"llvmlite", "numba", "CoolProp", "matplotlib", "scipy", "pint", "click"}
        print(heavy & set(sys.modules))
        field = np.linspace(274, 320, 10**6)
        pp.psat(field, units="K")
        pp.wet_bulb(temperature=field[:1000], dewpoint=274, pressure=1e5, units={
            "temperature": "K", "dewpoint": "K", "pressure": "Pa"})
        print(heavy & set(sys.modules))
        for _ in range(10):
            pp.psat(field, units="K")
        print(heavy & set(sys.modules))
    """)
    assert printed.splitlines() == ["set()", "set()", "{'llvmlite'}"]


def test_a_table_is_computed_without_loading_dask(python, tmp_path):
    (tmp_path / "in.csv").write_text("site,T (degC),RH (%)\nA,20,50\n")
    printed = python("""
        import sys
        from psat_plugin._cli import main
        main(["compute", "in.csv", "vpd"], standalone_mode=False)
        print("dask.array" in sys.modules)
    """)
    assert printed.splitlines()[-2].startswith("A,20,50,1169.")  # Half of 2339 Pa.
    assert printed.splitlines()[-1] == "False"


def test_a_data_frame_is_searched_without_loading_dask(python):
    printed = python("""
        import sys, pandas as pd, psat_plugin
        frame = pd.DataFrame({"site": ["A"], "T (degC)": [20.0], "RH (%)": [50.0]})
        print(int(frame.psat.vpd().item()), "dask.array" in sys.modules)
    """)
    assert printed.split() == ["1169", "False"]


@pytest.mark.parametrize(
    "trouble",
    [
        "sys.modules['llvmlite'] = None",
        "import llvmlite.binding as llvm; llvm.check_jit_execution = lambda: open('')",
    ],
    ids=["no llvmlite", "no executable memory"],
)
def test_where_nothing_can_be_compiled_numpy_gives_the_same_bits(python, trouble):
    printed = python(f"""{COMPILED_JOB}
{trouble}
import warnings
warnings.simplefilter("error")
large = pp.psat(x, units="K")
print(large[::9999].tolist() == [pp.psat(t, units="K") for t in x[::9999].tolist()])
print(bool(program.compiler.failure))
""")
    assert printed.split() == ["True", "True"]


def test_eight_threads_from_a_cold_start(python):
    printed = python(f"""{COMPILED_JOB}
from concurrent.futures import ThreadPoolExecutor
print(all(ThreadPoolExecutor(8).map(job, ["hardy1998", "sonntag1990"] * 8)))
""")
    assert printed == "True"


def test_a_method_has_its_keywords_though_another_thread_is_still_making_its_function(python):
    printed = python("""
        import threading, time, xarray as xr, psat_plugin as pp
        from psat_plugin._api import docstrings

        making, completed = threading.Event(), docstrings._completed
        def slowly(function, record):
            if function.__name__ == "vpd":
                making.set()
                time.sleep(0.5)
            return completed(function, record)
        docstrings._completed = slowly

        ds = xr.Dataset({"t2m": ((), 20.0, {"units": "degC"}), "rh": ((), 50.0, {"units": "%"})})
        accessor = ds.psat
        threading.Thread(target=lambda: pp.vpd).start()
        assert making.wait(60)
        print(int(accessor.vpd(phase="liquid")))
    """)
    assert printed == "1169"  # Half of 2339 Pa.


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_fork_in_mid_compilation_and_after_it(python):
    printed = python(
        f"""{COMPILED_JOB}
import multiprocessing, threading, time
from psat_plugin._engine import machine_code

compiling, processor = threading.Event(), machine_code.processor
def slowly(llvm):
    compiling.set()
    time.sleep(0.3)
    return processor(llvm)
machine_code.processor = slowly

def in_children():
    with multiprocessing.get_context("fork").Pool(2) as pool:
        return pool.map_async(job, ["hardy1998", "sonntag1990"]).get(60)

thread = threading.Thread(target=job)
thread.start()
assert compiling.wait(60)
print(in_children())
thread.join()
print(in_children(), job())
""",
        PSAT_NUM_THREADS=2,
    )
    assert printed.splitlines() == ["[True, True]", "[True, True] True"]
