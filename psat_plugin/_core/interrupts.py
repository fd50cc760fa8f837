"""Importing this lets Ctrl-C end the command while its libraries are still being loaded.

As a KeyboardInterrupt it could be swallowed there, by a callback of the import system. In any other
program that imports the package, this does nothing.
"""

import os
import signal
import sys
import threading

_is_script = os.path.basename(sys.argv[0] if sys.argv else "") in ("psat", "psat.exe")
if (
    (_is_script or sys.orig_argv[1:3] == ["-m", "psat_plugin"])
    and threading.current_thread() is threading.main_thread()
    and signal.getsignal(signal.SIGINT) is signal.default_int_handler
):
    signal.signal(signal.SIGINT, signal.SIG_DFL)
