"""From the text of a kernel to a function in memory, through llvmlite. Nothing is kept on disk."""

import contextlib
import ctypes
import weakref
from typing import Any

from .._core.forks import between_forks


class NoCompilerError(Exception):
    """llvmlite is missing or cannot be loaded, or the system forbids executable memory."""


class MachineCode:
    """The function ``i64 @kernel(i64*)`` of `text`. It runs without the GIL."""

    def __init__(self, text: str) -> None:
        try:
            import llvmlite.binding as llvm

            llvm.check_jit_execution()
        except (ImportError, OSError, RuntimeError) as error:
            raise NoCompilerError(repr(error)) from error
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        # Python crashes unless these are freed last to first. The garbage collector keeps no order.
        with contextlib.ExitStack() as owned:
            # A context of our own keeps us apart from any other user of LLVM in this process.
            context = owned.enter_context(llvm.create_context())
            module = owned.enter_context(llvm.parse_assembly(text, context))
            module.triple = llvm.get_process_triple()
            module.verify()
            name, features = processor(llvm)
            target = llvm.Target.from_triple(module.triple)
            machine = target.create_target_machine(name, features, opt=2, jit=True)
            engine = owned.enter_context(llvm.create_mcjit_compiler(module, machine))
            engine.finalize_object()
            signature = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)
            self._function = signature(engine.get_function_address("kernel"))
            # Not at exit, when a daemon thread may still be running the code.
            weakref.finalize(self, between_forks(owned.pop_all().close)).atexit = False

    def __call__(self, words: bytes) -> int:
        return self._function(words)


def processor(llvm: Any) -> tuple[str, str]:
    """This processor's name and features, or none, which stands for the plainest of its kind."""
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell the features on every system.
        return "", ""
