"""Values as they are typed at the prompt, and results as they are printed."""

import json
import math
import re
from collections.abc import Sequence
from typing import Any

import click
import numpy as np
import xarray as xr

from .._containers.operand import split_text
from .._containers.xarray_internals import new_array, new_variable
from .._core.errors import UnitError

_NEGATIVE = re.compile(r"-\.?\d.*", re.DOTALL)


class NumbersCommand(click.Command):
    """A command whose arguments may be negative numbers, which click would take for options."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [f" {a}" if _NEGATIVE.fullmatch(a) else a for a in args])


def value_with_unit(words: Sequence[str], name: str = "value") -> xr.DataArray:
    """A number and its unit, whether they were typed apart or in quotes."""
    number, unit = split_text(" ".join(words).strip(), name)
    if unit is None:
        raise UnitError(
            f"The {name} {number:g} has no unit, and a unit is never guessed. Put the number and "
            'its unit in quotes, as in "30 degC" or "1013 hPa".'
        )
    return new_array(new_variable((), np.asarray(number), {"units": unit}))


def print_json(value: Any) -> None:
    def without_nan(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: without_nan(each) for key, each in item.items()}
        if isinstance(item, list):
            return [without_nan(each) for each in item]
        return None if isinstance(item, float) and not math.isfinite(item) else item

    click.echo(json.dumps(without_nan(value), indent=2))


def print_aligned(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())
