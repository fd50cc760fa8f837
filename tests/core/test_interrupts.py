"""Only the command gives up Python's own handling of Ctrl-C, and it does so before all else."""

import pytest

CODE = """
    import signal, sys
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.argv[0] = {!r}
    def look(event, arguments):
        if event == "import" and arguments[0] == "numpy":
            print(signal.getsignal(signal.SIGINT) is signal.SIG_DFL)
    sys.addaudithook(look)
    import psat_plugin
"""


@pytest.mark.parametrize(("program", "is_command"), [("bin/psat", True), ("psat.py", False)])
def test_before_numpy_is_loaded(python, program, is_command):
    assert python(CODE.format(program)).split()[0] == str(is_command)
