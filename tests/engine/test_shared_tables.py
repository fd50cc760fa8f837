"""Threads share a table without a lock, so one may put its own in place at any moment."""

import itertools
import sys
import threading

import numpy as np
import pytest

from psat_plugin._engine import cubics
from psat_plugin._engine.program import Program

#: Each lies in a segment of its own.
EARLIER, NEW, THEIRS = 1.1, 2.3, 4.7


class Race:
    """Another thread begins to fit an empty table, and ends only after this one has fitted more."""

    def __init__(self):
        self._is_fitting, self._may_end = threading.Event(), threading.Event()
        self.table = cubics.CubicTable(self._equation, (1.0, 8.0), 12, 1e-12)
        self._other = threading.Thread(target=self.table.look_up, args=[np.array([THEIRS])])
        self._other.start()
        assert self._is_fitting.wait(60)
        self.table.look_up(np.array([EARLIER]))

    def _equation(self, x):
        if threading.current_thread() is self._other:
            self._is_fitting.set()
            self._may_end.wait(60)
        return np.sqrt(x)

    def end(self):
        self._may_end.set()
        self._other.join()

    def run(self, function, line):
        """The other thread ends at the table's `line`-th line. Also says whether it got so far."""
        lines = itertools.count()

        def trace(frame, event, _):
            if frame.f_code.co_filename != cubics.__file__:
                return None
            if event == "line" and next(lines) == line:
                self.end()
            return trace

        before = sys.gettrace()
        sys.settrace(trace)
        try:
            return function(), next(lines) > line
        finally:
            sys.settrace(before)
            self.end()


def on_arrays(program, x):
    return program.on_arrays([x], {})[0]


def on_floats(program, x):
    return [program.on_floats([each])[0] for each in x.tolist()]


def compiled(program, x):
    out, later = np.empty_like(x), []
    program.expect(10**12)
    program.fill([x], [out], {}, later)
    program.finish(later, {})
    return out


@pytest.mark.parametrize("way", [on_arrays, on_floats, compiled])
def test_no_value_is_lost_whenever_another_threads_table_arrives(way):
    x = np.tile([EARLIER, NEW], 8)
    for line in itertools.count():
        race = Race()
        program = Program(race.table, 1)
        result, was_reached = race.run(lambda: way(program, x), line)  # noqa: B023
        np.testing.assert_allclose(result, np.sqrt(x), rtol=1e-12, err_msg=f"at line {line}")
        if not was_reached:
            break
    assert line > 10
