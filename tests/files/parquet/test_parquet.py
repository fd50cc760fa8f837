"""Parquet, written and read again by pyarrow and pandas."""

import datetime
import decimal
import gzip
import io
import os
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

from psat_plugin._files.parquet import parquet_table

#: The saturation pressure at 20 °C, in Pa.
AT_20 = 2339.26
NEAR = pytest.approx(AT_20, 1e-5)
PSAT = "saturation_vapor_pressure (Pa)"
seeded = settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])


def computed(psat, table, *arguments, **options):
    pq.write_table(pa.table(table), "in.parquet", **options)
    said = psat("compute", "in.parquet", *arguments, "-o", "out.parquet", "--force").stderr
    return pq.read_table("out.parquet"), said


def every_type():
    columns = {
        "time": pa.array([1, None, 3], pa.timestamp("ns", "Europe/Oslo")),
        "day": [datetime.date(2020, 1, 1)] * 3,
        "site": pa.array(["a", "b", "a"]).dictionary_encode(),
        "id": pa.array([2**63 + 1, 0, None], pa.uint64()),
        "price": [decimal.Decimal("1.10")] * 3,
        "flags": [[1, 2], None, []],
        "place": [{"x": 1.0, "name": "=1+1"}] * 3,
        "raw": [b"\xff", b"", None],
        "ok": [True, False, None],
        "nothing": pa.nulls(3),
        "T (degC)": [20.0, None, 20.0],
    }
    table = pa.table(columns).replace_schema_metadata({"geo": "{}", "credit": "ours"})
    field = table.field("id").with_metadata({"comment": "serial"})
    return table.set_column(3, field, table["id"])


def test_every_column_its_storage_and_the_metadata_are_kept(psat):
    result, said = computed(psat, every_type(), row_group_size=2, compression="zstd")
    assert result.drop_columns(PSAT).equals(pq.read_table("in.parquet"), check_metadata=True)
    assert result[PSAT].to_pylist() == [NEAR, None, NEAR]
    about = pq.read_metadata("out.parquet")
    assert [about.row_group(i).num_rows for i in range(about.num_row_groups)] == [2, 1]
    assert about.row_group(0).column(0).compression == "ZSTD"
    assert "Warning" not in said


@pytest.mark.parametrize("codec", ["none", "snappy", "gzip", "brotli", "lz4", {"a": "gzip"}])
def test_each_codec(psat, codec):
    computed(psat, {"a": [1], "T (degC)": [20]}, compression=codec)
    before, after = (pq.read_metadata(f"{x}.parquet").row_group(0) for x in ("in", "out"))
    assert all(before.column(i).compression == after.column(i).compression for i in (0, 1))


def test_sparks_far_dates_are_kept(psat):
    table = {"until": [datetime.datetime(9999, 12, 31)], "T (degC)": [20]}
    computed(psat, table, use_deprecated_int96_timestamps=True, store_schema=False)
    result = pq.read_table("out.parquet", coerce_int96_timestamp_unit="us")
    assert result["until"].to_pylist() == table["until"]


@pytest.mark.parametrize(
    "column",
    [
        pa.array([20, None, -9999], pa.int16()),
        pa.array([20, np.nan, -999.9], pa.float32()),
        pa.array([20, np.inf, 1e20]),
        pa.array([decimal.Decimal("20.0"), None, decimal.Decimal("-99.9")]),
        pa.array(["20,0", None, "NA"]),
        pa.array(["20", "", "-9999"]).dictionary_encode(),
    ],
    ids=lambda column: str(column.type),
)
def test_an_input_of_any_type_with_its_gaps(psat, column):
    result, said = computed(psat, {"T (degC)": column})
    assert result[PSAT].to_pylist() == [NEAR, None, None]
    assert "Warning" not in said


def test_a_number_is_never_read_as_thousands(psat):
    table = {"T (degC)": [20.0], "RH (%)": [100], "p (bar)": [1.013], "note": ["1,5"]}
    result, _ = computed(psat, table, "mole_fraction")
    assert result.column(4).to_pylist() == pytest.approx([AT_20 / 101300], 1e-5)


def test_a_unit_and_a_description_in_a_columns_metadata(psat):
    about = {"units": "degF", "long_name": "air temperature"}
    schema = pa.schema([pa.field("x1", pa.float64(), metadata=about), ("x2", pa.float64())])
    result, _ = computed(psat, pa.table([[68.0], [1.0]], schema=schema))
    assert result[PSAT].to_pylist() == pytest.approx([AT_20], 1e-5)
    assert psat("compute", "in.parquet").stdout.startswith("x1 (degF),x2,")


@pytest.mark.parametrize(
    ("labels", "options"),
    [
        (["T (degC)", "n"], []),
        (pd.MultiIndex.from_tuples([("T", "degC"), ("n", "")]), []),
        ([0, 1], ["--temperature", "#1", "--units", "#1=degC"]),
    ],
    ids=["plain", "two rows", "numbered"],
)
def test_pandas_reads_its_frame_again(psat, labels, options):
    index = pd.date_range("2020", periods=2, tz="UTC", name="time")
    pd.DataFrame([[20.0, 1], [20.0, 2]], index, labels).to_parquet("in.parquet")
    psat("compute", "in.parquet", *options, "-o", "out.parquet")
    result = pd.read_parquet("out.parquet")
    assert result.index.equals(index)
    np.testing.assert_allclose(result, [[20, 1, AT_20], [20, 2, AT_20]], 1e-5)


def test_a_second_result_of_one_name_is_numbered(psat):
    result, said = computed(psat, {"T (degC)": [20], PSAT: [1]})
    assert result.to_pylist() == [
        {"T (degC)": 20, PSAT: 1, "saturation_vapor_pressure_2 (Pa)": NEAR}
    ]
    assert "already" in said


def test_no_rows(psat):
    result, _ = computed(psat, {"T (degC)": pa.array([], pa.float64())})
    assert (result.column_names, len(result)) == (["T (degC)", PSAT], 0)


def test_to_text_and_to_a_workbook(psat):
    pq.write_table(every_type(), "in.parquet")
    result = psat("compute", "in.parquet")
    first = pd.read_csv(io.StringIO(result.stdout), dtype=str).iloc[0]
    assert (first.id, first.price, first.site, first.day) == (
        str(2**63 + 1),
        "1.10",
        "a",
        "2020-01-01",
    )
    assert float(first[PSAT]) == NEAR
    assert "-o NAME.parquet" in result.stderr
    psat("compute", "in.parquet", "-o", "out.xlsx")
    row = [cell.value for cell in openpyxl.load_workbook("out.xlsx").active[2]]
    assert (row[3], row[-2], row[-1]) == (str(2**63 + 1), 20, NEAR)


def test_from_text_a_column_is_numbers_only_if_all_its_cells_are(psat):
    rows = "007;1;20,0;1;M\n" * 1300 + "008;2;NA;x;M\n"
    Path("in.csv").write_text("A title\n\nid;n;T;late;sex\n;;degC;;\n" + rows)
    assert "no titles or comments" in psat("compute", "in.csv", "-o", "out.parquet").stderr
    result = pq.read_table("out.parquet")
    assert result.slice(1299).to_pylist() == [
        {"id": "007", "n": 1, "T": 20, "late": "1", "sex": "M", PSAT: NEAR},
        {"id": "008", "n": 2, "T": None, "late": "x", "sex": "M", PSAT: None},
    ]
    assert "'T' (degC)" in psat("compute", "out.parquet", "slope").stderr


def test_new_tables_and_results_alone(psat):
    psat("table", 20, 20, 1, "-o", "table.parquet")
    psat("compute", "table.parquet", "--results-only", "-o", "out.parquet")
    assert pq.read_table("out.parquet").to_pydict() == {PSAT: [NEAR]}


def test_in_an_archive_and_on_standard_input(psat):
    pq.write_table(pa.table({"T (degC)": [20]}), "in.parquet")
    text = psat(
        "compute", "-", "--results-only", stdin=gzip.compress(Path("in.parquet").read_bytes())
    )
    assert float(text.stdout.split()[-1]) == NEAR


def test_a_header_may_begin_as_parquet_does(psat):
    Path("in.csv").write_text("PAR1,T (degC)\n5,20\n")
    assert "5,20,2339.2" in psat("compute", "in.csv").stdout


def test_the_missing_extra_is_named(psat, monkeypatch):
    pq.write_table(pa.table({"T (degC)": [20]}), "in.parquet")
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "psat-plugin[parquet]" in psat("compute", "in.parquet", status=1).stderr


@seeded
@given(
    rows=st.lists(
        st.tuples(st.none() | st.floats(1, 50), st.floats(2, 100)), min_size=1, max_size=9
    ),
    kind=st.sampled_from(["float32", "float64"]),
    group=st.integers(1, 9),
    batch=st.integers(1, 9),
)
def test_any_row_groups_give_the_bits_of_the_dataframe(psat, monkeypatch, rows, kind, group, batch):
    monkeypatch.setattr(parquet_table, "GROUP_ROWS", batch)
    frame = pd.DataFrame([(20, 50), *rows], columns=["T (degC)", "RH (%)"], dtype=kind)
    result, _ = computed(psat, frame, "vpd", row_group_size=group)
    assert result.column(2).to_numpy().tobytes() == frame.psat.vpd().to_numpy().tobytes()


@seeded
@given(st.data())
def test_a_damaged_file_gives_the_right_result_or_one_of_our_errors(psat, data):
    table = pa.table({"T (degC)": np.linspace(10, 30, 200)})
    expected, _ = computed(psat, table, write_page_checksum=True)
    os.remove("out.parquet")
    whole = Path("in.parquet").read_bytes()
    start = data.draw(st.integers(5, len(whole) - 1))
    rest = data.draw(st.sampled_from([b"", bytes(16) + whole[start + 16 :]]))
    Path("in.parquet").write_bytes((whole[:start] + rest)[: len(whole)])
    result = psat("compute", "in.parquet", "-o", "out.parquet", status=None)
    if result.exit_code:
        assert os.listdir() == ["in.parquet"]
        assert rest or "cut off" in result.stderr
    else:
        assert pq.read_table("out.parquet")[PSAT] == expected[PSAT]


@pytest.mark.parametrize("name", ["T", "T (degC)"])
def test_a_scale_in_the_metadata_reaches_the_header_of_a_text(psat, name):
    field = pa.field(name, "float64", metadata={"units": "IPTS-68, degC"})
    pq.write_table(pa.table([[20.0]], schema=pa.schema([field])), "in.parquet")
    assert psat("compute", "in.parquet").stdout.startswith('"T (IPTS-68, degC)",')


def test_a_further_table_does_not_turn_the_numbers_into_text(psat):
    Path("in.csv").write_text("time,T (C)\n1,20.5\n2,21.5\n\ntime,rain (mm)\n1,3\n")
    assert "nor any other table" in psat("compute", "in.csv", "-o", "out.parquet").stderr
    assert pq.read_table("out.parquet")["T (C)"].to_pylist() == [20.5, 21.5]
