import ast
import importlib.util
from pathlib import Path

import pytest

import psat_plugin

ROOT = Path(psat_plugin.__file__).parent
#: A part may import itself and the layers below it.
LAYERS = [
    ["_cli"],
    ["papers"],
    ["_api", "_files"],
    ["_physics", "_adapters", "_backends"],
    ["_engine"],
    ["_core"],
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}


def imports(part):
    for path in (ROOT / part).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield importlib.util.resolve_name(
                    "." * node.level + (node.module or ""), f"psat_plugin.{part}"
                )


def test_every_part_has_a_layer():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} == set(DEPTH)


@pytest.mark.parametrize("part", DEPTH)
def test_imports_run_downward(part):
    ours = {name.split(".")[1] for name in imports(part) if name.startswith("psat_plugin.")}
    assert [other for other in ours - {part} if DEPTH[other] <= DEPTH[part]] == []


@pytest.mark.parametrize("part", ["_physics", "_backends", "_engine", "_core"])
def test_the_lower_layers_know_no_units_or_labels(part):
    assert not {name.split(".")[0] for name in imports(part)} & {"pint", "xarray", "pandas", "dask"}
