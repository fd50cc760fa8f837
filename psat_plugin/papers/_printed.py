"""The papers' printed tables, which ship with the package."""

from importlib import resources
from typing import Any

import pandas as pd


def printed(name: str) -> Any:
    with resources.files(__package__).joinpath("data", f"{name}.csv").open("rb") as stream:
        return pd.read_csv(stream)
