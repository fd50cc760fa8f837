"""Compiling that fails, and the end of compiled code."""

import numpy as np
import pytest

import psat_plugin as pp
from psat_plugin._engine import machine_code, on_vectors
from psat_plugin._engine.program import Program

X = np.arange(20.0)


def filled(program):
    out = np.empty(X.size)
    program.fill([X], [out], {}, [])
    return out.tolist()


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize("fault", ["text", "llvmlite"])
def test_a_kernel_that_llvm_refuses_is_warned_of_once_and_spoils_no_other(fault, monkeypatch):
    program = Program(lambda x: x * x, 1)
    with monkeypatch.context() as patch:
        if fault == "text":
            patch.setitem(on_vectors._INSTRUCTIONS, "*", "times {0}, {1}")
        else:
            patch.setattr(machine_code, "processor", lambda llvm: llvm.what_was_removed())
        with pytest.warns(pp.PsatWarning, match="not be compiled.*(parsing error|was_removed)"):
            assert filled(program) == (X * X).tolist()
        assert filled(program) == (X * X).tolist()
    other = Program(lambda x: x + x, 1)
    assert filled(other) == (X + X).tolist()
    assert other._kernels["dd", False]


def test_code_in_a_reference_cycle_is_freed_and_so_is_code_that_failed(python):
    printed = python("""
        import gc
        from llvmlite.binding import ContextRef, ExecutionEngine
        from psat_plugin._engine.machine_code import MachineCode

        def count():
            return sum(type(x) in (ContextRef, ExecutionEngine) for x in gc.get_objects())

        def fail():
            try:
                MachineCode("define i64 @kernel() {\\n %a = add i64 %a, 1\\n ret i64 %a }")
            except RuntimeError as error:
                cycle = error

        for _ in range(5):
            fail()
            code = MachineCode("define i64 @kernel(i64* %words) { ret i64 7 }")
            code.itself = code
            gc.collect()
        print(code(b""), count())
        del code
        gc.collect()
        print(count())
    """)
    assert printed.split() == ["7", "2", "0"]
