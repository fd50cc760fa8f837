"""``psat compare``"""

from typing import Any

import click
import numpy as np
import xarray as xr

from .._api.compare import compare
from .._plots.results import named_and_used
from . import options
from .console import print_aligned
from .outputs import Outputs


@click.command("compare")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--reference", metavar="NAME", help="The default is iapws95, or iapws2011 for ice.")
@options.curve
@options.to
@options.plot
@options.output("Save every value, as CSV, xlsx, netCDF or Zarr by its suffix.")
def command(names: tuple[str, ...], **given: Any) -> None:
    """How far formulations lie from a reference. The default is Wexler's two against IAPWS-95.

    \b
    Examples:
      psat compare --plot deviations.png
      psat compare sonntag1990 hardy1998 --reference wexler1976
    """
    outputs = Outputs(given)
    result = compare(names or None, **given)
    temperature = result["temperature"]
    if outputs.table:
        each = ("pressure", "deviation", "deviation_unconverted")
        outputs.save(result, ("temperature", "reference"), *each)
    outputs.draw(result.psat.plot)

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
