"""Timing and reporting that the benchmarks share."""

import gc
import os
import platform
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import version

Call = Callable[[], object]
_IN_A_ROW = 5
#: With --toy a script only shows that it works, and its figures mean nothing.
TOY = "--toy" in sys.argv


def best_times(calls: Mapping[str, Call], seconds: float = 20) -> dict[str, float]:
    """Each call's best time. They take turns, so that a busy spell falls on all of them alike."""
    repeats, best, seconds = {}, {}, 0.01 if TOY else seconds
    for name, call in calls.items():
        call()  # Builds tables and compiles.
        best[name] = _time(call, 1)
        repeats[name] = max(1, int(0.005 / best[name]))
    spent = dict.fromkeys(calls, 0.0)
    deadline, rounds = time.monotonic() + seconds, 0
    while rounds < 2 or time.monotonic() < deadline:
        rounds += 1
        for name, call in calls.items():
            # Several times in a row, or each would inherit the memory that the one before it left.
            for _ in range(_IN_A_ROW):
                if spent[name] >= seconds / 4:  # Or the slowest would take all the time.
                    break
                each = _time(call, repeats[name])
                best[name], spent[name] = min(best[name], each), spent[name] + each * repeats[name]
        if min(spent.values()) >= seconds / 4:
            break
    return best


def compare(
    title: str, calls: Mapping[str, Call], scale: float, unit: str, seconds: float = 20
) -> None:
    """Print each call's best time, in `unit` and as a multiple of the first's."""
    times = best_times(calls, seconds)
    first = next(iter(times.values()))
    rows = [(name, f"{time * scale:.3g}", f"{time / first:.3g}") for name, time in times.items()]
    print_table((title, unit, "times the first"), rows)


def run_parts(*parts: Call) -> None:
    """Run those that the command line names, or all."""
    by_name = {part.__name__: part for part in parts}
    for name in [word for word in sys.argv[1:] if word != "--toy"] or by_name:
        by_name[name]()


def _time(call: Call, repeats: int) -> float:
    gc.disable()
    start = time.perf_counter()
    for _ in range(repeats):
        result = call()
    elapsed = time.perf_counter() - start
    del result  # Freeing a large result is not part of the call.
    gc.enable()
    return elapsed / repeats


def peak_bytes(call: Call) -> int:
    """The most that `call` holds at once, on any thread, its result included."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def on_one_thread(call: Call) -> Call:
    def limited() -> object:
        os.environ["PSAT_NUM_THREADS"] = "1"
        try:
            return call()
        finally:
            del os.environ["PSAT_NUM_THREADS"]

    return limited


def run_process(command: Sequence[object]) -> tuple[float, float]:
    """A whole process's seconds, and its peak resident memory in MB. It needs Linux or macOS."""
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (
        1e6 if platform.system() == "Darwin" else 1e3
    )


def print_machine(*packages: str) -> None:
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "llvmlite", *packages))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print(versions)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print()
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |", flush=True)
