"""What the commands that read measured points share: their options, and where they may write."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from .._files.output import check_target
from .._plots.saving import axes_for
from . import options

columns = options.together(
    click.option("--temperature", metavar="NAME", help="Its column."),
    click.option("--pressure", metavar="NAME", help="Its column."),
)
uncertainties = options.together(
    click.option(
        "--u-pressure",
        metavar="NAME|VALUE",
        help='Its standard uncertainty: a column, or a value such as "0.2 Pa" or "20 ppm".',
    ),
    click.option(
        "--u-temperature",
        metavar="NAME|VALUE",
        help='Its standard uncertainty: a column, or a value such as "1 mK".',
    ),
)
output = options.output("Save each point's deviation, as CSV, xlsx, netCDF or Zarr by its suffix.")


def how_to_read(given: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `read_points`, from the options above and those of `options.reading`."""
    reading, units = options.read_options(given), given.pop("units")
    return {"reading": reading, "units": units, "named": given}


def checked_targets(
    sources: Sequence[Path], plot: Path | None, table: Path | None, force: bool
) -> Any:
    """Refuse outputs that would harm a source or each other. Gives the plot's axes, if any."""
    for target in filter(None, (plot, table)):
        check_target(target, force, *sources)
    return axes_for(plot, force, table) if plot else None
