"""A fault's remedies are data, and survive the trip from a worker."""

import pickle

import pytest

import psat_plugin as pp
from psat_plugin._core.remedies import Remedy


@pytest.mark.parametrize("kind", [pp.UnitError, pp.MissingExtraError, pp.InputWarning])
def test_a_message_keeps_its_remedies(kind):
    fault = kind("Column '{}' is cold.", Remedy("For '{}' use {}.", phase="ice", units={"t": "K"}))
    for each in (fault, pickle.loads(pickle.dumps(fault))):
        words = 'Column \'{}\' is cold. For \'{}\' use phase="ice", units={"t": "K"}.'
        assert (str(each), each.args) == (words, (words,))
        assert [dict(r.options) for r in each.remedies] == [{"phase": "ice", "units": {"t": "K"}}]


def test_a_remedy_that_the_user_cannot_follow_is_left_out():
    fault = pp.RangeError("Too hot.", Remedy("Use {}.", phase="ice"), "\n", "Too wet.")
    assert fault.told(lambda options: None) == "Too hot.\nToo wet."
