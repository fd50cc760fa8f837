"""For the examples in docstrings. The tests' own fixtures are in tests/conftest.py."""

import os

import pytest

# Before any test is collected, since matplotlib reads this when it is first imported.
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(autouse=True)
def _an_example_leaves_no_formulation_behind(request, monkeypatch):
    if isinstance(request.node, pytest.DoctestItem):
        from psat_plugin._backends.registry import _registry

        monkeypatch.setattr(_registry, "records", dict(_registry.discovered()))
