"""The vapour pressure of water for pint and xarray, with temperature scales tracked.

Importing the package adds the accessor ``psat`` to xarray's DataArray, Dataset and DataTree, and
to pandas' DataFrame.
"""

from ._core import interrupts as _interrupts  # noqa: F401  # It must act before any slow import.

# isort: split
import lazy_loader

from ._api import accessors as _accessors  # noqa: F401  # It registers them.
from ._core.forks import between_forks as _between_forks

# The names stand in __init__.pyi, where editors and type checkers find them too.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__getattr__ = _between_forks(__getattr__)
