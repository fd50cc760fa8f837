"""The accessor ``psat`` of xarray's and pandas' containers. Importing this registers it.

Each accessor's module is imported on first use, so that a script pays only for what it calls.
"""

import importlib
from typing import Any

import pandas as pd
import xarray as xr

from ..._core.forks import between_forks

_import_module = between_forks(importlib.import_module)


class _OnFirstUse:
    """Stands for the class `name` in `module`."""

    def __init__(self, module: str, name: str) -> None:
        self._module, self._name = module, name
        self._class: Any = None

    @property
    def __wrapped__(self) -> Any:
        if self._class is None:
            self._class = getattr(_import_module(self._module, __name__), self._name)
        return self._class

    def __call__(self, container: Any) -> Any:
        return self.__wrapped__(container)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.__wrapped__, name)


xr.register_dataarray_accessor("psat")(_OnFirstUse(".array", "DataArrayAccessor"))
xr.register_dataset_accessor("psat")(_OnFirstUse(".dataset", "DatasetAccessor"))
xr.register_datatree_accessor("psat")(_OnFirstUse(".tree", "DataTreeAccessor"))
pd.api.extensions.register_dataframe_accessor("psat")(_OnFirstUse(".frame", "DataFrameAccessor"))
