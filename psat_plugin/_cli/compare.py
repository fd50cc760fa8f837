"""``psat compare``"""

from pathlib import Path
from typing import Any

import click
import numpy as np
import xarray as xr

from .._api.compare import compare
from .._batch.new_files import as_columns, save_result
from .._files.output import check_target
from .._plots.results import named_and_used
from .._plots.saving import axes_for, save_plot
from . import options
from .console import print_aligned


@click.command("compare")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--reference", metavar="NAME", help="The default is iapws95, or iapws2011 for ice.")
@options.curve
@options.to
@options.plot
@options.output("Save every value, as CSV, xlsx, netCDF or Zarr by its suffix.")
def command(
    names: tuple[str, ...], plot: Path | None, output: Path | None, force: bool, **settings: Any
) -> None:
    """How far formulations lie from a reference. The default is Wexler's two against IAPWS-95.

    \b
    Examples:
      psat compare --plot deviations.png
      psat compare sonntag1990 hardy1998 --reference wexler1976
    """
    axes = axes_for(plot, force) if plot else None
    if output:
        check_target(output, force, plot)
    result = compare(names or None, **settings)
    temperature = result["temperature"]
    if output:
        each = ("pressure", "deviation", "deviation_unconverted")
        save_result(result, as_columns(result, ("temperature", "reference"), each), output, force)
    if plot:
        save_plot(result.psat.plot(axes), plot, force)

    span = f"{temperature.values[0]:g} to {temperature.values[-1]:g} {temperature.attrs['units']}"
    click.echo(f"Largest deviation from {result.attrs['reference']}, {span}")
    rows = [("formulation", "its scale", "deviation", "if the scale is ignored")]
    for name in result["formulation"].values:
        one = result.sel(formulation=name)
        scale = one["formulation_scale"].item()
        _, used = named_and_used(one)
        label = name if used == name else f"{name} ({used} over ice)"
        rows.append(
            (label, scale, _largest(one["deviation"]), _largest(one["deviation_unconverted"]))
        )
    print_aligned(rows)


def _largest(deviation: xr.DataArray) -> str:
    if deviation.isnull().all():
        return "none in range"
    worst = deviation[int(np.nanargmax(np.abs(deviation.values)))]
    where = worst["temperature"]
    return f"{float(worst):+.1f} ppm at {float(where):g} {where.attrs['units']}"
