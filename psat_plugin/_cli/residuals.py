"""``psat residuals``"""

import functools
from pathlib import Path
from typing import Any

import click
import numpy as np
import xarray as xr

from .._batch.answers import refuse_if_beyond_limits
from .._batch.measured_points import read_points
from .._laboratory.residuals import residuals
from . import measured, options
from .console import print_aligned, print_json
from .outputs import Outputs


@click.command("residuals", short_help="Hold measured vapour pressures against formulations.")
@click.argument("file", type=options.PATH)
@click.argument("names", nargs=-1, metavar="[NAME]...")
@measured.columns
@measured.uncertainties
@options.curve
@options.reading
@options.plot
@measured.output
@options.as_json
def command(file: Path, names: tuple[str, ...], as_json: bool, **given: Any) -> None:
    """How far the measured vapour pressures in the table FILE lie from formulations.

    Each NAME is a formulation. The default is wexler1976 and iapws95.

    \b
    Examples:
      psat residuals points.csv --u-pressure "20 ppm" --plot residuals.png
      psat residuals points.csv hardy1998 sonntag1990 -o residuals.csv
    """
    outputs = Outputs(given, file)
    points = read_points(file, *measured.how_to_read(given))
    calculate = functools.partial(residuals, formulations=names or None, **points, **given)
    result = calculate()
    if not result["count"].any():
        refuse_if_beyond_limits(calculate)
    measured.save(outputs, result)
    outputs.draw(result.psat.plot)
    each = {name: result.sel(formulation=name) for name in result["formulation"].values}
    if as_json:
        print_json(_as_json(result, each))
        return
    taken = result["temperature"].attrs["reference_scale"]
    click.echo(f"Measured over calculated pressure, less 1, in ppm. The points are on {taken}.")
    rows = [("formulation", "points", "bias", "rms", "largest")]
    for name, one in each.items():
        numbers = (f"{one['bias'].item():+.1f}", f"{one['rms'].item():.1f}")
        rows.append((name, str(one["count"].item()), *numbers, _largest(one)))
    print_aligned(rows)


def _largest(one: xr.Dataset) -> str:
    if not one["count"]:
        return "none in range"
    worst = one.isel(point=int(np.nanargmax(np.abs(one["deviation"].values))))
    where = f"{worst['temperature'].item():g} {worst['temperature'].attrs['units']}"
    ppm, millikelvin = worst["deviation"].item(), worst["deviation_temperature"].item()
    return f"{ppm:+.1f} ({millikelvin:+.2f} mK) at {where}"


def _as_json(result: xr.Dataset, each: dict[str, xr.Dataset]) -> dict[str, Any]:
    points = ("temperature", "pressure")
    return {
        "scale": result["temperature"].attrs["reference_scale"],
        "units": {key: result[key].attrs["units"] for key in (*points, *result.data_vars)},
        **{key: result[key].values.tolist() for key in points},
        "formulations": {
            name: {key: values.values.tolist() for key, values in one.items()}
            for name, one in each.items()
        },
    }
