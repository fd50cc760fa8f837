"""The name of an output says what it holds."""

import re
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def table(psat):
    Path("in.csv").write_text("T (degC)\n20\n")


@pytest.mark.parametrize("name", ["t.xls", "t.nc.gz", "t.xlsx.gz", "t.parquet.gz", "t.feather"])
def test_text_under_the_name_of_another_format_is_never_silent(psat, name):
    assert f"Warning: {name} holds delimited text" in psat("table", 0, 2, 1, "-o", name).stderr
    said = psat("compute", "in.csv", "-o", name, "--force", status=None).stderr
    assert re.search(f"(Warning|Error): .*{name}", said)


@pytest.mark.parametrize("options", [[], ["--results-only"]])
def test_a_tsv_has_tabs_or_a_note(psat, options):
    said = psat("compute", "in.csv", "psat", "slope", *options, "-o", "out.tsv").stderr
    assert ("not separated by tabs" in said) != ("\t" in Path("out.tsv").read_text())


def test_gzip_stores_the_name_of_the_output(psat):
    """RFC 1952 puts it after a header of ten bytes."""
    psat("compute", "in.csv", "-o", "out.csv.gz")
    assert Path("out.csv.gz").read_bytes()[10:].startswith(b"out.csv\0")
