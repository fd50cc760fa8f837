"""The vapour pressure of water for pint and xarray, with temperature scales tracked.

Importing the package adds the accessor ``psat`` to xarray's DataArray, Dataset and DataTree, and
to pandas' DataFrame.
"""

from ._core import interrupts as _interrupts  # noqa: F401  # It must act before any slow import.

# isort: split
import functools as _functools
from typing import Any as _Any

from ._api import accessors as _accessors  # noqa: F401  # It registers them.
from ._core.forks import between_forks as _between_forks


@_functools.cache
def _from_stub() -> _Any:
    """The names stand in __init__.pyi, where editors find them too. An accessor needs none."""
    import lazy_loader

    return lazy_loader.attach_stub(__name__, __file__)


@_between_forks
def __getattr__(name: str) -> _Any:
    find, _, names = _from_stub()
    return names if name == "__all__" else find(name)


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))
