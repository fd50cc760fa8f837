"""The base of the frozen records that the methods return."""

import dataclasses
import textwrap
from typing import Any, ClassVar, dataclass_transform

import numpy as np
import xarray as xr


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
class Record:
    """The base of a method's result: a frozen dataclass that shows one field on each line."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls, eq: bool = True) -> None:
        if Record in cls.__bases__:  # A user's subclass of a result is left as it is written.
            dataclasses.dataclass(frozen=True, repr=False, eq=eq)(cls)

    def __repr__(self) -> str:
        lines = [f"{f.name}: {_shown(getattr(self, f.name))}" for f in dataclasses.fields(self)]
        return f"{type(self).__name__}\n" + textwrap.indent("\n".join(lines), "  ")


def _shown(value: Any) -> str:
    if isinstance(value, xr.Dataset):
        return f"Dataset of {', '.join(map(str, value.data_vars))}"
    if isinstance(value, xr.DataArray):
        return str(value.values.tolist()) if value.ndim < 2 else f"DataArray of shape {value.shape}"
    if isinstance(value, float):
        return f"{value:.7g}"
    if not hasattr(value, "magnitude"):
        return repr(value)
    numbers = np.array2string(np.asarray(value.magnitude), formatter={"all": "{:.7g}".format})
    return f"{numbers} {value.units:~P}".rstrip()
