"""Output that appears whole or not at all."""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import IO

from .._core.errors import FileError
from .._core.remedies import Remedy
from . import scratch
from .archives import packing
from .failures import explained, writing

ZARR_MARKS = ("zarr.json", ".zgroup")
_IN_MEMORY = 1 << 22
_WAITING: ContextVar[contextlib.ExitStack | None] = ContextVar("drafts", default=None)


def is_zarr_store(path: Path) -> bool:
    return any((path / mark).exists() for mark in ZARR_MARKS)


def check_target(path: Path, force: bool, *others: Path | None) -> None:
    """Refuse, before any work is done, an output that cannot or must not be written.

    `others` are the inputs and any further output, which need not exist.
    """
    target = path.resolve()
    if not target.parent.is_dir():
        raise FileError(f"The folder {path.parent} does not exist. Create it, or choose another.")
    for other in filter(None, others):
        origin = other.resolve()
        is_nested = target.is_relative_to(origin) or origin.is_relative_to(target)
        if is_nested or (target.exists() and origin.exists() and target.samefile(origin)):
            raise FileError(f"Writing {path} would harm {other}. Choose another output.")
    if not target.exists():
        return
    if not (target.is_file() or is_zarr_store(target)):
        raise FileError(f"{path} is not an ordinary file or a Zarr store. Name a file to write.")
    if not force:
        raise FileError(
            f"{path} already exists.",
            Remedy("Add {} to replace it, or choose another name.", force=True),
        )


@contextlib.contextmanager
def all_or_none() -> Iterator[None]:
    """The outputs of this block stay drafts until all of it has succeeded."""
    with contextlib.ExitStack() as drafts:
        token = _WAITING.set(drafts)
        try:
            yield
        finally:
            _WAITING.reset(token)
        scratch.finish_regardless()


@contextlib.contextmanager
def replacing(path: Path, force: bool) -> Iterator[Path]:
    """A place to write a file or store, which becomes `path` only if the block succeeds."""
    with contextlib.ExitStack() as stack:
        draft = stack.enter_context(_draft(path, force))
        with writing(path, draft.parent):
            yield draft
            if draft.is_file():
                with draft.open("rb+") as written:
                    os.fsync(written.fileno())
        if drafts := _WAITING.get():
            drafts.push(stack.pop_all())


@contextlib.contextmanager
def _draft(path: Path, force: bool) -> Iterator[Path]:
    check_target(path, force)
    target = path.resolve()
    with explained(f"{path} was not written"):
        folder = scratch.new_folder(target.parent)
    # The draft has its final name, since gzip stores that.
    draft, earlier = folder / path.name, folder / folder.name
    try:
        yield draft
        check_target(path, force)  # It may have appeared meanwhile.
        with explained(f"{path} was not written"):
            if target.is_file() and draft.is_file():
                shutil.copymode(target, draft)
            elif target.exists():
                target.rename(earlier)  # A folder cannot be replaced in one step.
            draft.replace(target)
    finally:
        if earlier.exists() and not target.exists():
            earlier.rename(target)
        scratch.remove(folder)


@contextlib.contextmanager
def byte_sink(path: Path | None, force: bool) -> Iterator[IO[bytes]]:
    """A stream to `path` or to standard output, which gets nothing unless the block succeeds."""
    if path is not None:
        with replacing(path, force) as draft, packing(draft, path) as stream:
            yield stream
        return
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as spool:
        yield spool
        spool.seek(0)
        shutil.copyfileobj(spool, sys.stdout.buffer)
        sys.stdout.buffer.flush()
