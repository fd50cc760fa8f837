"""What `help` and an editor show of the public functions, records and methods."""

import dataclasses
import doctest
import inspect
import pickle
import pydoc
import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin import papers
from psat_plugin._api.docstrings import described_in

MODULES = (pp, papers, papers.clapeyron, papers.gold, papers.ph, papers.triple_point)
PUBLIC = {f"{m.__name__}.{name}": getattr(m, name) for m in MODULES for name in m.__all__}
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if inspect.isfunction(thing)}
METHODS = {
    f"da.psat.{name}": method
    for name, method in inspect.getmembers(pp.DataArrayAccessor, inspect.isfunction)
    if re.match("[a-z]|__call__", name) and name != "to_scale"  # Two of its names are "scale".
}
RECORDS = {
    name: thing
    for name, thing in PUBLIC.items()
    if dataclasses.is_dataclass(thing) and thing is not pp.Fit
}


@pytest.mark.parametrize("name", FUNCTIONS | METHODS)
def test_a_docstring_lists_each_parameter_and_has_an_example(name):
    function = (FUNCTIONS | METHODS)[name]
    taken = set(inspect.signature(function).parameters) - {"self", "options"}
    assert {each.lstrip("*") for each in described_in(function)} - {"options"} == taken
    assert ">>> " in function.__doc__
    assert not re.search(r"^ *\{[a-z_, ]*\}$", function.__doc__, re.MULTILINE)


@pytest.mark.parametrize("name", RECORDS)
def test_a_record_lists_each_field(name):
    record = RECORDS[name]
    fields = {field.name for field in dataclasses.fields(record) if field.init}
    assert {*described_in(record), *described_in(record, "Attributes")} == fields


@pytest.mark.parametrize("name", ["wexler76", "gold", "murphy_koop2005", "ifs_ice", "own"])
def test_the_method_of_any_formulation_shows_its_keywords_and_source(name, clean_registry):
    pp.register(pp.Formulation("own", np.square, "ITS-90", (280, 300), "A {curly} manual"))
    method = getattr(xr.Dataset().psat, name)
    keywords = {"temperature", "salinity", "phase", "scale", "units", "to", "out_of_range"}
    assert keywords <= set(inspect.signature(method).parameters)
    assert set(described_in(method)) == keywords
    record = pp.formulations()[{"wexler76": "wexler1976", "gold": "srm745"}.get(name, name)]
    assert record.citation in pydoc.plain(pydoc.render_doc(method))

    example = doctest.DocTestParser().get_doctest(method.__doc__, {}, name, None, 0)
    assert doctest.DocTestRunner().run(example) == (0, 2)


@pytest.mark.parametrize("name", ["wexler76", "murphy_koop2005"])
def test_such_a_method_can_be_sent_to_another_process(name):
    method = getattr(xr.DataArray(25.0, attrs={"units": "degC"}).psat, name)
    assert pickle.loads(pickle.dumps(method))().item() == pp.psat(25, name, units="degC")


def test_the_reference_lists_every_public_name():
    page = (Path(__file__).parents[1] / "docs" / "reference.md").read_text(encoding="utf-8")
    listed = re.findall(r":: (?:psat_plugin\.)?(\w+)(?:\(\))?$", page, re.MULTILINE)
    assert set(pp.__all__) - set(listed) == {"__version__"}
