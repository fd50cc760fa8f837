"""``psat fit``"""

import math
from pathlib import Path
from typing import Any

import click
import numpy as np

from .._batch.measured_points import read_points
from .._laboratory.fit import Fit, fit
from .._laboratory.fit_forms import DEFAULT_POWERS, FORMS
from .._physics.ranges import temperatures_text
from . import measured, options
from .console import print_aligned, print_json
from .outputs import Outputs


def _numbers(_: click.Context, __: click.Parameter, text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.replace(",", " ").split()))
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a list of numbers, such as -1,0,1.") from None


@click.command("fit", short_help="Fit an equation to measured vapour pressures.")
@click.argument("file", type=options.PATH)
@click.option(
    "--form", type=click.Choice(FORMS), default=FORMS[0], show_default=True, help="The equation."
)
@click.option(
    "--powers",
    default=",".join(map(str, DEFAULT_POWERS)),
    show_default=True,
    callback=_numbers,
    metavar="LIST",
    help="For the form wexler: the powers of T.",
)
@click.option("--log/--no-log", default=True, help="For the form wexler: a term in ln T, or none.")
@measured.columns
@measured.uncertainties
@options.scale
@options.reading
@options.plot
@measured.output
@options.as_json
def command(file: Path, as_json: bool, **given: Any) -> None:
    """Fit an equation to the measured vapour pressures in the table FILE.

    \b
    Examples:
      psat fit points.csv --u-pressure "20 ppm" --plot fit.png
      psat fit points.csv --form antoine --json
    """
    outputs = Outputs(given, file)
    points = read_points(file, *measured.how_to_read(given))
    result = fit(**points, **given)
    measured.save(outputs, result.residuals)
    outputs.draw(result.plot)
    if as_json:
        print_json(_as_json(result))
    else:
        _print(result)


def _print(result: Fit) -> None:
    record, residuals = result.formulation, result.residuals
    click.echo(f"{result.equation} on {record.scale}")
    click.echo(f"From {residuals.sizes['point']} points, {temperatures_text(record.valid)}\n")
    errors = np.sqrt(np.diag(result.covariance))
    # Every digit is printed, since the terms nearly cancel.
    terms = zip(
        result.coefficients["term"].values, result.coefficients.values.tolist(), errors, strict=True
    )
    rows = [(str(name), repr(value), f"{error:.2g}") for name, value, error in terms]
    print_aligned([("", "value", "standard uncertainty"), *rows])
    rms = residuals["rms"].item()
    click.echo(
        f"\nThe points deviate by {rms:.1f} ppm rms, and {result.max_deviation:.1f} at most."
    )
    if not math.isnan(result.birge_ratio):
        click.echo(f"That is {result.birge_ratio:.2f} times what their uncertainties predict.")


def _as_json(result: Fit) -> dict[str, Any]:
    return {
        "equation": result.equation,
        "scale": result.formulation.scale,
        "valid": list(result.formulation.valid),
        "points": result.residuals.sizes["point"],
        "terms": result.coefficients["term"].values.tolist(),
        "coefficients": result.coefficients.values.tolist(),
        "covariance": result.covariance.values.tolist(),
        "max_deviation": result.max_deviation,
        "rms": result.residuals["rms"].item(),
        "degrees_of_freedom": result.degrees_of_freedom,
        "birge_ratio": result.birge_ratio,
        "units": {"valid": "K", "max_deviation": "ppm", "rms": "ppm"},
    }
