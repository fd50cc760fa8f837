import ast
import importlib.util
import re
from pathlib import Path

import pytest

import psat_plugin

ROOT = Path(psat_plugin.__file__).parent
FOR_OLD_PICKLES = ROOT / "_api" / "laboratory.py"
#: A part may import itself and the layers below it.
LAYERS = [
    ["_cli"],
    ["_batch"],
    ["papers"],
    ["_laboratory"],
    ["_api"],
    ["_plots"],
    ["_calls"],
    ["_files"],
    ["_search"],
    ["_containers", "_quantities"],
    ["_physics", "_units"],
    ["_backends"],
    ["_engine"],
    ["_core"],
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}


def imports(part):
    for path in set((ROOT / part).rglob("*.py")) - {FOR_OLD_PICKLES}:
        package = ".".join(path.relative_to(ROOT.parent).parent.parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield importlib.util.resolve_name("." * node.level + (node.module or ""), package)


def test_every_part_has_a_layer():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} == set(DEPTH)


@pytest.mark.parametrize("part", DEPTH)
def test_imports_run_downward(part):
    ours = {name.split(".")[1] for name in imports(part) if name.startswith("psat_plugin.")}
    assert [other for other in ours - {part} if DEPTH[other] <= DEPTH[part]] == []


@pytest.mark.parametrize("part", ["_physics", "_backends", "_engine", "_core"])
def test_the_lower_layers_know_no_units_or_labels(part):
    assert not {name.split(".")[0] for name in imports(part)} & {"pint", "xarray", "pandas", "dask"}


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("tables", set()),
        ("grids", set()),
        ("text", {"tables"}),
        ("workbooks", {"tables"}),
        ("parquet", {"tables"}),
    ],
)
def test_no_format_depends_on_another(folder, allowed):
    formats = {path.parent.name for path in ROOT.glob("_files/*/__init__.py")}
    names = [name for name in imports(f"_files/{folder}") if name.startswith("psat_plugin._files.")]
    assert {name.split(".")[2] for name in names} & formats <= {folder, *allowed}


@pytest.mark.parametrize("part", [part for part in DEPTH if part != "_cli"])
def test_only_the_command_knows_of_the_prompt(part):
    assert "click" not in set(imports(part))


def test_one_file_knows_the_internals_of_xarray():
    private = r"(?<!self)\._(coords|coord_names|indexes|data|in_memory)\b|fastpath"
    users = {p.name for p in ROOT.rglob("*.py") if re.search(private, p.read_text("utf-8"))}
    assert users == {"xarray_internals.py"}
