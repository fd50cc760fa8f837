"""For the examples in docstrings and the manual. The tests' fixtures are in tests/conftest.py."""

import functools
import os

import pint
import pytest

#: MetPy and xclim change pint's shared registry as other tests import them.
_plain_registry = functools.cache(pint.UnitRegistry)

# Before any test is collected, since matplotlib reads this when it is first imported.
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(autouse=True)
def _an_example_stands_alone(request, monkeypatch):
    if isinstance(request.node, pytest.DoctestItem) or request.path.name == "test_examples.py":
        from psat_plugin._backends.registry import _registry

        monkeypatch.setattr(_registry, "records", dict(_registry.discovered()))
        monkeypatch.setattr(pint.get_application_registry(), "_registry", _plain_registry())
