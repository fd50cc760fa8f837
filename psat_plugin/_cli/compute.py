"""``psat compute``"""

from pathlib import Path
from typing import Any

import click

from .._batch.on_grid import compute_grid
from .._batch.on_table import compute_table
from .._files.kinds import holds_grid, readable_twice
from .._files.output import check_target
from .._quantities.catalogue import RESULTS
from . import options, requesting


def _quantities(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> list[str]:
    return list(dict.fromkeys(map(requesting.quantity, words or ["psat"])))


@click.command("compute", short_help="Add the vapour pressure or humidity to a file's data.")
@click.argument("file", type=options.PATH)
@click.argument("quantities", nargs=-1, callback=_quantities, metavar="[QUANTITY]...")
@options.output("Needed for a grid. For a table the default is standard output.")
@click.option("--results-only", is_flag=True, help="For a table: only the new columns, as CSV.")
@click.option(
    "--to",
    multiple=True,
    metavar="UNIT",
    help="A unit for all results that it suits. Can be repeated.",
)
@requesting.calculation
@click.option(
    "--keep", multiple=True, metavar="NAME", help="For a grid: copy this variable. Can be repeated."
)
def command(
    file: Path,
    quantities: list[str],
    output: Path | None,
    force: bool,
    results_only: bool,
    keep: tuple[str, ...],
    **given: Any,
) -> None:
    """Compute each QUANTITY for a netCDF, Zarr, GRIB, xlsx or text FILE.

    QUANTITY is psat (the saturation pressure, and the default), or one of: {quantities}.

    Inputs that you do not name are looked for, and `psat inspect` shows which would be taken. A
    table comes back whole, with a column added for each result.

    \b
    Examples:
      psat compute era5.nc relative_humidity --phase auto -o rh.nc
      psat compute station.csv dewpoint vpd --to degC --to kPa -o out.csv
      psat compute log.txt --temperature T1 --units T1=degF
    """
    request, reading, part = requesting.request(quantities, given.pop("to"), given)
    if output:
        check_target(output, force, file)
    with readable_twice(file) as path:
        if not holds_grid(path, reading.member):
            requesting.warn_of_grid_options(part, keep=keep)
            compute_table(path, reading, request, output, force, results_only)
        elif output is None:
            raise click.UsageError(f"{file} is a grid, so it needs an output: add -o NAME.nc")
        else:
            requesting.warn_of_table_options(reading, results_only=results_only)
            compute_grid(path, part, request, keep, output, force)


command.help = (command.help or "").format(quantities=", ".join(x for x in RESULTS if x != "psat"))
