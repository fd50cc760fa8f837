"""Formulas that a record can name before their file is imported. A call loads only its own."""

import functools
import importlib
from typing import Any

from .._engine.formula import Value
from .._physics.air import Air


class DeferredModule:
    """Stands for the file of that `name` in `_physics`. Each attribute is one of its formulas."""

    def __init__(self, name: str) -> None:
        self._module = f"psat_plugin._physics.{name}"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return _formula(self._module, name)


class _Formula:
    def __init__(self, module: str, name: str) -> None:
        self.__module__, self.__name__ = module, name

    def __call__(self, air: Air) -> Value:
        return getattr(importlib.import_module(self.__module__), self.__name__)(air)

    def __reduce__(self) -> tuple[object, tuple[str, str]]:
        return _formula, (self.__module__, self.__name__)


@functools.cache
def _formula(module: str, name: str) -> _Formula:
    """One for each function, also in a dask worker, so that equal jobs share their kernels."""
    return _Formula(module, name)
