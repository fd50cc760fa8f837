"""``psat compute``"""

from pathlib import Path
from typing import Any

import click

from .._batch.on_grid import compute_grid
from .._batch.on_table import compute_table
from .._batch.request import Spread
from .._files.options import warn_of_unused
from .._files.output import check_target
from .._quantities.catalogue import RESULTS
from . import options, requesting
from .uncertainty import uncertainty_option


@click.command("compute", short_help="Add the vapour pressure or humidity to a file's data.")
@click.argument("file", type=options.PATH, metavar="FILE...")
@click.argument("words", nargs=-1, metavar="[QUANTITY]...")
@options.output("Needed for a grid. For a table the default is standard output.")
@click.option("--results-only", is_flag=True, help="For a table: only the new columns, as CSV.")
@click.option(
    "--to",
    multiple=True,
    metavar="UNIT",
    help="A unit for all results that it suits. Can be repeated.",
)
@requesting.calculation
@uncertainty_option(" VALUE may be a column. Each result of a table then gets its uncertainty.")
@click.option(
    "--coverage",
    type=float,
    metavar="P",
    help="With --uncertainty: add the expanded uncertainty for this probability, such as 0.95.",
)
@click.option(
    "--keep", multiple=True, metavar="NAME", help="For a grid: copy this variable. Can be repeated."
)
def command(
    file: Path,
    words: tuple[str, ...],
    output: Path | None,
    force: bool,
    results_only: bool,
    to: tuple[str, ...],
    uncertainty: dict[str, Spread],
    coverage: float | None,
    keep: tuple[str, ...],
    **given: Any,
) -> None:
    """Compute each QUANTITY for a netCDF, Zarr, GRIB, Parquet, xlsx or text FILE.

    QUANTITY is psat (the saturation pressure, and the default), or one of: {quantities}.

    Inputs that you do not name are looked for, and `psat inspect` shows which would be taken. A
    table comes back whole, with a column added for each result. Several grids are read as one:
    their variables are merged, and their times joined.

    \b
    Examples:
      psat compute era5.nc relative_humidity --phase auto -o rh.nc
      psat compute tas_*.nc huss_*.nc ps_*.nc wet_bulb -o out.nc
      psat compute station.csv dewpoint vpd --to degC --to kPa -o out.csv
      psat compute log.txt --temperature T1 --units T1=degF
    """
    files, quantities = requesting.files_and_quantities(file, words)
    reading = options.read_options(given)
    request = requesting.request(
        quantities, given, to=to, uncertainties=uncertainty, coverage=coverage
    )
    if coverage is not None and not uncertainty:
        raise click.UsageError("--coverage needs an uncertainty: add --uncertainty NAME=VALUE")
    if output:
        check_target(output, force, *files)
    with requesting.readable(files, reading.member) as (paths, are_grids):
        if not are_grids:
            warn_of_unused("a table", keep=keep)
            compute_table(paths[0], reading, request, output, force, results_only)
        elif uncertainty:
            raise click.UsageError(
                f"{file} is a grid, and --uncertainty is for a table. In Python, "
                "psat_plugin.budget takes a grid."
            )
        elif output is None:
            raise click.UsageError(f"{file} is a grid, so it needs an output: add -o NAME.nc")
        else:
            warn_of_unused("a grid", results_only=results_only)
            compute_grid(paths, reading, request, keep, output, force)


command.help = (command.help or "").format(quantities=", ".join(x for x in RESULTS if x != "psat"))
