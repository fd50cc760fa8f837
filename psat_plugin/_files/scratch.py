"""Folders for work in progress, and how a signal ends the command without leaving one behind.

A signal is never made an exception. That could strike while a library holds a lock, so that the
cleaning up hangs, or in a finalizer, which drops it. Instead the process replaces itself with this
file, run as a script. That ends its threads and closes its files. The script removes the folders,
and dies of the signal. So this file imports the standard library only.
"""

import contextlib
import gc
import os
import secrets
import shutil
import signal
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

#: Those with which a terminal or a batch system ends a job.
_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGXCPU", "SIGBREAK")
#: Seconds for which the main thread may stay in a library before another acts on a signal.
_PATIENCE = 0.2

_folders: set[Path] = set()
#: The signals that are ours to handle. There are none unless the process is the command.
_signals: list[int] = []
_ending = threading.RLock()


def new_folder(parent: Path | None = None) -> Path:
    """In `parent`, or else a private one among the temporary files. `remove` it after use."""
    if _signals and signal.getsignal(_signals[0]) is signal.SIG_DFL:
        _handle_signals()
    folder = Path(parent or tempfile.gettempdir(), f".psat-{secrets.token_hex(8)}")
    _folders.add(folder)
    # On Windows, an output would keep the permissions of a private folder that it was made in.
    folder.mkdir(0o777 if parent else 0o700)
    return folder


def remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    _folders.discard(folder)


def take_over_signals() -> None:
    """For a process that is the command. A signal that is ignored, as under nohup, stays so.

    Until there is a folder to remove, the system's own way of ending a process is the surest.
    """
    for number in (getattr(signal, name) for name in _NAMES if hasattr(signal, name)):
        if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
            signal.signal(number, signal.SIG_DFL)
            _signals.append(number)


def finish_regardless() -> None:
    """The work is done. A signal from now on would only report a failure beside a whole output."""
    with _ending:
        if _signals:
            gc.freeze()  # Python then ends sooner.
        while _signals:
            signal.signal(_signals.pop(), signal.SIG_IGN)


def _handle_signals() -> None:
    """Python runs a handler only between its own steps, so a thread watches as well."""
    alarm, listener = socket.socketpair()

    def watch() -> None:
        while (number := listener.recv(1)[0]) not in _signals:
            pass
        time.sleep(_PATIENCE)
        _end(number)

    alarm.setblocking(False)
    signal.set_wakeup_fd(alarm.detach())
    threading.Thread(target=watch, daemon=True).start()
    for number in _signals:
        signal.signal(number, lambda number, _: _end(number))


def _end(number: int) -> None:
    with _ending:
        if not _signals:
            return
        folders = [str(folder) for folder in _folders.copy()]
        if sys.platform != "win32":  # There, the status of a process that is replaced is 0.
            signal.pthread_sigmask(signal.SIG_BLOCK, _signals)  # An impatient user sends more.
            with contextlib.suppress(OSError):
                script = [sys.executable, "-I", "-S", __file__]
                os.execv(sys.executable, [*script, str(number), *folders])
        _clean_up_and_die(number, folders)


def _clean_up_and_die(number: int, folders: Iterable[str]) -> NoReturn:
    os.closerange(3, 4096)  # Windows and NFS keep a file for as long as it is open.
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
    if sys.platform != "win32" and threading.current_thread() is threading.main_thread():
        # A shell leaves a loop only if its command died of the signal.
        signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
        signal.raise_signal(number)
    os._exit(128 + number)


if __name__ == "__main__":
    _clean_up_and_die(int(sys.argv[1]), sys.argv[2:])
