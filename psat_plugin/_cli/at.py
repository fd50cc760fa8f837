"""``psat at``"""

import functools
import math
from typing import Any

import click

from .._api.saturation import psat, tsat
from .._batch.answers import refuse_if_beyond_limits
from .._units.reading import Dimension, fits
from . import options
from .console import NumbersCommand, print_json, value_with_unit


@click.command(
    "at", cls=NumbersCommand, short_help="The saturation pressure or temperature at one value."
)
@click.argument("words", nargs=-1, required=True, metavar="VALUE UNIT")
@options.formulation
@options.curve
@options.to
@options.as_json
def command(words: tuple[str, ...], as_json: bool, **settings: Any) -> None:
    """The saturation pressure at a temperature, or the temperature at a pressure.

    \b
    Examples:
      psat at 25 degC
      psat at -20 C --phase ice --to hPa
      psat at 101325 Pa --to degC
    """
    given = value_with_unit(words)
    is_pressure = fits(given.attrs["units"], Dimension.PRESSURE)
    calculate = functools.partial(tsat if is_pressure else psat, given, **settings)
    result = calculate()
    if math.isnan(value := float(result)):
        refuse_if_beyond_limits(calculate)

    attrs = result.attrs
    if as_json:
        described = {key: attrs[key] for key in ("units", "formulation", "phase")}
        scales = {
            "scale": attrs["reference_scale"],
            "formulation_scale": attrs["formulation_scale"],
        }
        print_json({"quantity": result.name, "value": value, **described, **scales})
    else:
        how = f"{attrs['formulation']}, {attrs['phase']}, {attrs['reference_scale']}"
        click.echo(f"{value:#.7g} {attrs['units']}  ({how})")
