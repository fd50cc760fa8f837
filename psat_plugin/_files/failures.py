"""Telling of a failure, above all a library's. A cause is named only if it was seen."""

import contextlib
import errno
import os
from collections.abc import Iterator
from pathlib import Path

from .._core.errors import FileError, PsatError, PsatWarning
from .._core.remedies import Part

FETCH_AGAIN = "Copy or download it again."
#: Bytes that are asked for after a failure, to see whether memory or the disk has run out.
_MEMORY_PROBE, _DISK_PROBE = 1 << 26, 1 << 20
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
#: What netCDF reports for a file whose name it has garbled.
_OF_A_NAME = (errno.ENOENT, errno.EACCES, errno.EINVAL)


def own_words(error: BaseException) -> str:
    """The first line of what the library said."""
    said = str(getattr(error, "strerror", None) or error).strip().partition("\n")[0]
    return said.rstrip(".") or type(error).__name__


def damaged(path: Path, seen: BaseException) -> FileError:
    return FileError(f"{path} is cut off or damaged ({own_words(seen)}). {FETCH_AGAIN}")


@contextlib.contextmanager
def explained(lead: str, *advice: Part) -> Iterator[None]:
    """Whatever a library raises in this block becomes an error that begins with `lead`.

    Libraries have a class for each way to fail, and some have none for running out of memory.
    """
    try:
        yield
    except (PsatError, PsatWarning, MemoryError, BrokenPipeError):
        raise
    except Exception as error:
        if getattr(error, "errno", None) == errno.ENOMEM:
            raise MemoryError from error
        bytes(_MEMORY_PROBE)  # It raises if memory has run out.
        raise FileError(f"{lead} ({own_words(error)}).", *advice) from error


@contextlib.contextmanager
def writing(path: Path, folder: Path) -> Iterator[None]:
    """As `explained`, for an output whose draft is in `folder`. netCDF hides a full disk."""
    try:
        with explained(f"{path} was not written"):
            yield
    except FileError as error:
        cause = error.__cause__
        if cause and (lack := cause if _is_lack_of_room(cause) else _try_to_grow(folder)):
            raise FileError(
                f"{path} was not written: {own_words(lack)}. Make room, or write elsewhere."
            ) from cause
        raise


def _is_lack_of_room(error: BaseException) -> bool:
    return getattr(error, "errno", None) in _NO_ROOM


def _try_to_grow(folder: Path) -> OSError | None:
    """What the system says if the largest file there cannot be made longer."""
    try:
        files = (file for file in folder.glob("*") if file.is_file())
        with max(files, key=os.path.getsize, default=folder / "probe").open("ab") as stream:
            stream.write(os.urandom(_DISK_PROBE))
    except OSError as error:
        return error if _is_lack_of_room(error) else None
    return None


@contextlib.contextmanager
def under_its_name(path: Path) -> Iterator[None]:
    """For netCDF, which on Windows may fail to find a path with letters beyond ASCII."""
    try:
        yield
    except (OSError, UnicodeError) as error:
        is_of_name = isinstance(error, UnicodeEncodeError) or (
            isinstance(error, OSError) and error.errno in _OF_A_NAME
        )
        letters = "".join(dict.fromkeys(x for x in str(path) if not x.isascii()))
        is_reachable = os.access(path, os.R_OK) or (
            not path.exists() and os.access(path.parent, os.W_OK)
        )
        if not (is_of_name and letters and is_reachable):
            raise
        raise FileError(
            f"The netCDF library failed to reach {path.name} ({own_words(error)}), though Python "
            f"can. Its path has letters beyond ASCII, {letters!r}, which that library cannot take "
            "on some systems. Use a folder and a name without them."
        ) from None
