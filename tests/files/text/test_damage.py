"""Text that is damaged is refused with the cause, and at once."""

import sys
from pathlib import Path

import pytest

HEADER, ROW = "T (degC),RH (%),note\n", "20,50,a\n"


def run(psat, text, status):
    Path("in.csv").write_text(text)
    return psat("compute", "in.csv", "--results-only", status=status)


@pytest.mark.parametrize("rows", [1, 3000])
@pytest.mark.parametrize(
    "line",
    ["\0" * 500 + ROW, "2\0\0\0" + ROW[1:], "20,50,a\0\0\0\0\n", "\0" * 2_000_000 + "\n"],
    ids=["before a row", "in a number", "in a remark", "megabytes"],
)
def test_zero_bytes_amid_the_rows(psat, rows, line):
    said = run(psat, HEADER + ROW * rows + line + ROW, 1).stderr
    assert f"in.csv is damaged: line {rows + 2} has zero bytes" in said


@pytest.mark.parametrize(
    "text", [HEADER + ROW * 40 + "\0" * 900, HEADER + "20,50,a\0\0\n" * 40], ids=["end", "cells"]
)
def test_zeros_that_only_pad(psat, text):
    assert run(psat, text, 0).stdout.count("2339.2") == 40


def test_a_stray_quote_takes_no_more_steps_than_there_are_rows(psat):
    """Each line used to add up the lengths of all before it."""
    measured = 0

    def count(frame, event, function):
        nonlocal measured
        measured += event == "c_call" and function is sum

    sys.setprofile(count)
    try:
        said = run(psat, HEADER + ROW * 4 + '20,50,"a\n' + ROW * 4000, 1).stderr
    finally:
        sys.setprofile(None)
    assert "opens on line 6 is never closed" in said
    assert measured < 1000
