"""The papers' printed tables, which ship with the package, and Datasets of their form."""

from collections.abc import Iterable
from importlib import resources
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._core.errors import ArgumentError, VariableError, listed


def printed(name: str) -> Any:
    with resources.files(__package__).joinpath("data", f"{name}.csv").open("rb") as stream:
        return pd.read_csv(stream)


def variable(dim: str, values: Any, units: str, **attrs: str) -> xr.Variable:
    """It holds a copy, since pandas' own arrays are read-only, and a user may alter ours."""
    return xr.Variable(dim, np.array(values, float), {"units": units, **attrs})


def check_form(name: str, given: Any, needed: Iterable[str], example: str) -> None:
    """The argument `name` must be a Dataset like the one that the call `example` gives."""
    if not isinstance(given, xr.Dataset):
        raise ArgumentError(f"{name} must be an xarray Dataset, like {example}.")
    if missing := [key for key in needed if key not in given.variables]:
        raise VariableError(f"The variables of {name} lack {listed(missing)}. See {example}.")
