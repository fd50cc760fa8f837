"""``psat table``"""

import functools
from typing import Any

import click

from .._api.table import limits_of_table, table
from .._batch.answers import refuse_if_beyond_limits
from .._core.errors import ArgumentError
from .._files import limits
from .._units.reading import Dimension, parse_unit
from . import options
from .console import NumbersCommand
from .outputs import Outputs


@click.command(
    "table", cls=NumbersCommand, short_help="Tabulate the saturation pressure and its slope."
)
@click.argument("start", type=float)
@click.argument("stop", type=float)
@click.argument("step", type=float)
@click.option(
    "--units",
    default="degC",
    show_default=True,
    metavar="UNIT",
    help="The unit of START, STOP and STEP.",
)
@options.formulation
@options.curve
@options.to
@options.output("CSV, xlsx, netCDF or Zarr, by its suffix. The default is CSV on standard output.")
def command(start: float, stop: float, step: float, **settings: Any) -> None:
    """The saturation pressure and its slope from START to STOP, which is included.

    \b
    Examples:
      psat table 0 100 0.1 --scale IPTS-68 -o table7.csv
      psat table -40 0 5 --phase ice
    """
    unit = parse_unit(settings["units"], Dimension.TEMPERATURE, "the table")
    if (count := limits_of_table(start, stop, step, unit)[2]) > limits.TABLE_ROWS:
        raise ArgumentError(
            f"The table would have {count:.3g} rows, and the limit is {limits.TABLE_ROWS}. Take a "
            "larger step or a shorter range."
        )
    outputs = Outputs(settings)
    calculate = functools.partial(table, start, stop, step, **settings)
    result = calculate()
    if result["saturation_vapor_pressure"].isnull().all():
        refuse_if_beyond_limits(calculate)
    outputs.save(result, ("temperature", *result.data_vars))
