"""The arguments that ``psat compute`` and ``psat inspect`` share, made into a request."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import click

from .._batch.request import Request
from .._core.errors import did_you_mean
from .._files.grids.opening import GridOptions
from .._files.reporting import warn_of_unused
from .._files.tables.table import TableOptions
from .._quantities.catalogue import QUANTITIES, RESULTS
from . import options
from .wording import remember_names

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
        options.ROLES,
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


def quantity(word: str) -> str:
    name = word.lower().replace("-", "_")
    if name not in RESULTS:
        advice = did_you_mean(name, RESULTS) or f" Choose from {', '.join(RESULTS)}."
        raise click.BadParameter(f"{word!r} is not something that psat computes.{advice}")
    return name


def request(
    quantities: Sequence[str], to: Sequence[str], given: dict[str, Any]
) -> tuple[Request, TableOptions, GridOptions]:
    """From the options of `calculation`: what to calculate, and how to read a table or a grid."""
    reading = options.table_options(given)
    part = GridOptions(given.pop("group"), given.pop("level_type"), reading.member)
    inputs = {role: name for role in options.ROLES if (name := given.pop(role)) is not None}
    made = Request(quantities, inputs, given.pop("units"), to, given)
    remember_names(made.taken)
    made.warn_of_unused_inputs()
    return made, reading, part


def warn_of_table_options(reading: TableOptions, **others: object) -> None:
    """For a file that is a grid. Like a table, it may be the member of an archive."""
    warn_of_unused("a grid", **dataclasses.asdict(reading) | others | {"member": None})


def warn_of_grid_options(part: GridOptions, **others: object) -> None:
    """For a file that is a table."""
    warn_of_unused("a table", group=part.group, level_type=part.level_type, **others)
