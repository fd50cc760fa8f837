"""The arguments of ``psat compute`` and ``psat inspect``: files, and then quantities."""

import contextlib
import glob
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from .._core.errors import FileError
from .._files.kinds import holds_grid, readable_twice
from . import requesting


def files_and_quantities(first: Path, words: Sequence[str]) -> tuple[list[Path], list[str]]:
    """A word after the first is a quantity if it can be one, even if a file has that name."""
    files, quantities = _matches(first), []
    for word in words:
        try:
            quantities.append(requesting.quantity(word))
        except click.BadParameter as error:
            if not (os.path.exists(word) or re.search(r"[./\\*?]", word)):
                error.param_hint = "QUANTITY"
                raise
            files += _matches(Path(word))
    distinct = {file.resolve(): file for file in files}
    return list(distinct.values()), list(dict.fromkeys(quantities or ["psat"]))


def _matches(path: Path) -> list[Path]:
    """A pattern is expanded here if the shell has not, or if it was put in quotes."""
    if os.path.exists(path) or not re.search(r"[*?[]", str(path)):
        return [path]
    if not (found := sorted(glob.glob(str(path), recursive=True))):
        raise FileError(f"No file matches {path}. Check its name and folder.")
    return list(map(Path, found))


@contextlib.contextmanager
def readable(files: Sequence[Path], member: str | None) -> Iterator[tuple[list[Path], bool]]:
    """Paths that can be read twice, and whether they are grids. Only those are combined."""
    with contextlib.ExitStack() as stack:
        paths = [stack.enter_context(readable_twice(file)) for file in files]
        tables = [f for f, path in zip(files, paths, strict=True) if not holds_grid(path, member)]
        if tables and files[1:]:
            raise click.UsageError(
                f"{tables[0]} is a table, and only grids can be combined. Name one table at a time."
            )
        yield paths, not tables
