"""What the commands that read measured points share: their options, and their table of results."""

from typing import Any

import click
import xarray as xr

from .._files.options import ReadOptions
from . import options
from .outputs import Outputs

_ROLES = ("temperature", "pressure", "u_temperature", "u_pressure")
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


def how_to_read(given: dict[str, Any]) -> tuple[ReadOptions, dict[str, str], dict[str, str]]:
    """For `read_points`. It takes the options above and `options.reading` out of `given`."""
    named = {role: name for role in _ROLES if (name := given.pop(role, None)) is not None}
    return options.read_options(given), named, given.pop("units")


def save(outputs: Outputs, residuals: xr.Dataset) -> None:
    if outputs.table:
        each = (x for x in ("deviation", "u_deviation", "deviation_temperature") if x in residuals)
        outputs.save(residuals, ("temperature", "pressure"), *each)
