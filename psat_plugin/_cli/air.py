"""``psat air``"""

import functools
import math
from typing import Any

import click
import xarray as xr

from .._api.chart import psychrometric_chart
from .._api.state import air
from .._batch.answers import refuse_if_beyond_limits
from .._batch.request import Spread
from .._core.errors import RangeError
from .._files.reporting import note
from .._laboratory.budget import budgets_of_air
from .._plots.chart import FIGURE_SIZE
from .._quantities.catalogue import QUANTITIES, STATE
from .._quantities.inputs import input_names
from . import options
from .console import print_aligned, print_json, value_with_unit
from .outputs import Outputs
from .uncertainty import uncertainty_option

_HELP = {
    "temperature": 'The dry bulb, such as "30 degC".',
    "pressure": 'Absolute, or a gauge\'s as in "7 barg".',
    "at_pressure": "Show the same gas at this other pressure.",
    "at_temperature": "Show the same gas at this other temperature.",
}


def _value(_: click.Context, option: click.Parameter, text: str | None) -> xr.DataArray | None:
    return None if text is None else value_with_unit([text], str(option.name))


@click.command("air")
@options.inputs(
    input_names(STATE),
    lambda role: _HELP.get(role, f"The {QUANTITIES[role].long_name}."),
    metavar="VALUE",
    callback=_value,
)
@click.option(
    "--to",
    multiple=True,
    metavar="UNIT",
    help="The unit of results of its kind, or SI or IP for ASHRAE's units. Can be repeated.",
)
@options.formulation
@options.curve
@options.moist_air
@uncertainty_option()
@options.plot
@options.force
@options.as_json
def command(uncertainty: dict[str, Spread], as_json: bool, **keywords: Any) -> None:
    """Every quantity of moist air that the values given allow.

    Give the temperature and one measure of humidity, or two measures, each with its unit. Most
    results need the pressure too.

    \b
    Examples:
      psat air --temperature "30 degC" --relative-humidity "50 %" --pressure "1 atm" --to SI
      psat air --temperature 95F --wet-bulb 78F --pressure 14.7psi --to IP --datum IP --plot air.png
      psat air --temperature 20C --dewpoint 10C --uncertainty dewpoint="0.1 K" --json
    """
    outputs = Outputs(keywords)
    state = air(**keywords)
    if math.isnan(state["vapor_pressure"]) or math.isnan(state["temperature"]):
        refuse_if_beyond_limits(functools.partial(air, **keywords))
        raise RangeError("No air has these values, or they are out of range. Check their units.")
    u = {name: each.of(each.text) for name, each in uncertainty.items()}
    budgets = budgets_of_air(state, u, keywords) if u else {}
    pressure = state.get("pressure", "1 atm")
    outputs.draw(functools.partial(psychrometric_chart, pressure, state), FIGURE_SIZE)

    results = {str(name): _described(x, budgets.get(str(name))) for name, x in state.items()}
    if as_json:
        print_json(results)
    else:
        print_aligned([[name, *_cells(result)] for name, result in results.items()])
    if "pressure" not in state:
        note("With --pressure there is more, such as the wet bulb and the enthalpy.")
    if budgets and not as_json:
        note("± is the standard uncertainty (k = 1). --json names what each one leaves out.")


def _described(result: xr.DataArray, budget: xr.Dataset | None) -> dict[str, Any]:
    described = {"value": float(result), "units": result.attrs["units"]}
    conventions = {"enthalpy": "datum", "wet_bulb": "psychrometer"}
    if (option := conventions.get(str(result.name), "")) in result.attrs:
        described[option] = result.attrs[option]
    if budget is None:
        return described
    return described | {
        "uncertainty": float(budget["uncertainty"]),
        "contributions": budget["contribution"].to_series().to_dict(),
        "not_included": budget.attrs["not_included"],
    }


def _cells(result: dict[str, Any]) -> list[str]:
    spread = [f"± {result['uncertainty']:.2g}"] if "uncertainty" in result else []
    if math.isnan(result["value"]):
        return ["none", *[""] * len(spread), ""]
    zero = ", zero at 0 °F" if result.get("datum") == "IP" else ""
    return [f"{result['value']:.6g}", *spread, result["units"] + zero]
