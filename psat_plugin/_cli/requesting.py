"""The arguments that ``psat compute`` and ``psat inspect`` share: files, quantities and options."""

import contextlib
import glob
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from .._batch.request import Request
from .._core.errors import FileError, did_you_mean
from .._files.kinds import holds_grid, readable_twice
from .._quantities.catalogue import QUANTITIES, RESULTS
from .._quantities.inputs import input_names
from . import options
from .wording import remember_names

#: The inputs of all that `psat compute` computes.
_ROLES = tuple(name for name in QUANTITIES if any(name in input_names(r) for r in RESULTS.values()))
_HELP = {
    "temperature": "The variable or column that holds the air temperature.",
    "pressure": "The variable or column that holds the air pressure. Like any input, it may be one "
    'value instead, such as "1013.25 hPa".',
    "at_pressure": 'Give the results for the same gas at this other pressure, such as "7 barg", '
    "or at that of a variable or column.",
    "salinity": 'That of seawater: a variable, a column, or a value such as "35 psu".',
    "at_temperature": "Give the results for the same gas at this other temperature, such as a "
    "leaf's: a value, a variable or a column.",
}
calculation = options.together(
    options.formulation,
    options.curve,
    options.moist_air,
    options.inputs(
        _ROLES,
        lambda role: _HELP.get(
            role, f"The variable or column with the {QUANTITIES[role].long_name}."
        ),
        metavar="NAME",
    ),
    options.reading,
    click.option("--group", metavar="PATH", help="The group of a netCDF file or Zarr store."),
    click.option(
        "--level-type",
        metavar="NAME",
        help="For GRIB: the kind of level, such as isobaricInhPa. The default is near the surface.",
    ),
)


def files_and_quantities(first: Path, words: Sequence[str]) -> tuple[list[Path], list[str]]:
    """A word after the first is a quantity if it can be one, even if a file has that name."""
    files, quantities = _matches(first), []
    for word in words:
        if (name := word.lower().replace("-", "_")) in RESULTS:
            quantities.append(name)
        elif os.path.exists(word) or re.search(r"[./\\*?]", word):
            files += _matches(Path(word))
        else:
            advice = did_you_mean(name, RESULTS) or f" Choose from {', '.join(RESULTS)}."
            text = f"{word!r} is not something that psat computes.{advice}"
            raise click.BadParameter(text, param_hint="QUANTITY")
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


def request(quantities: Sequence[str], given: dict[str, Any], **of_results: Any) -> Request:
    """From the options of `calculation`, once those for reading have been taken out."""
    inputs = {role: name for role in _ROLES if (name := given.pop(role)) is not None}
    made = Request(quantities, inputs, given.pop("units"), given, **of_results)
    remember_names(made.taken)
    made.warn_of_unused_inputs()
    return made
