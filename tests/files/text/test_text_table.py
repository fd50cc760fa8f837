"""Every way of saving one small table gives the same results, and keeps its bytes."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

import psat_plugin as pp

CLEAN = """\
time,place,Temp (°C),RH (%),Pressure (Pa)
2020-01-01 00:00,Köln Süd,-3.5,81,101325
2020-01-01 01:00,Köln Süd,20.25,55.5,99870.5
2020-01-02 02:00,Bonn,,60,100100
2020-01-13 03:00,Bonn,31,40,100000
"""
NAMES, *DATA = CLEAN.splitlines(keepends=True)
BODY = "".join(DATA)
ROWS = [line.split(",") for line in CLEAN.splitlines()]
FRAME = pd.read_csv(io.StringIO(CLEAN.replace("RH (%)", "Rel Hum (%)")))
QUANTITIES = ["psat", "mixing_ratio", "--phase", "auto"]


def joined(separator, cell=str, rows=ROWS):
    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def comma(cell):
    return cell.replace(".", ",")


def aligned(justify):
    widths = [max(map(len, column)) for column in zip(*ROWS, strict=True)]
    return "".join("  ".join(map(justify, row, widths)).rstrip() + "\n" for row in ROWS)


FORMS = {
    "clean": CLEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.rstrip(),
    "tabs": joined("\t"),
    "pipes": joined("|"),
    "semicolons and decimal commas": joined(";", comma),
    "tabs and decimal commas": joined("\t", comma),
    "quoted decimal commas": joined(",", lambda cell: f'"{comma(cell)}"'),
    "thousands points": joined(";", comma).replace("101325", "101.325").replace("99870", "99.870"),
    "thousands commas": joined("\t").replace("101325", "101,325").replace("99870", "99,870"),
    "unicode minus": CLEAN.replace("-3.5", "−3.5"),
    "full-width": CLEAN.replace("(°C)", "（℃）").replace("31", "３１"),
    "padded": joined(",", " {:>9} ".format),
    "padded quotes": joined(" , ", '"{}"'.format),
    "left-aligned": aligned(str.ljust),
    "right-aligned": aligned(str.rjust),
    "single spaces": joined(
        " ", lambda cell: cell.replace(" ", "" if "(" in cell else "_") or "NA"
    ),
    "quoted with spaces": joined(" ", '"{}"'.format),
    "tabs, and spaces in cells": joined("\t").replace("2020-01-", "Jan "),
    "single spaces with a gap": joined(" ", lambda cell: f'"{cell}"' if " " in cell else cell),
    "a date and its time": joined(" ", lambda cell: cell.replace(" S", "S") or "NA"),
    "pandas to_string": FRAME.to_string(),
    "pandas to_string without index": FRAME.to_string(index=False),
    "pandas to_string with gaps": FRAME.to_string(na_rep=""),
    "aligned under a title": "The station at Bonn in the year of 2020\n" + aligned(str.ljust),
    "an unnamed last column": NAMES.replace("\n", ",\n") + BODY.replace("\n", ",rain\n"),
    "title": "Station 5, spring\n\n" + CLEAN,
    "padded title": "Station 5,,,,\nHeight,34,,,\n,,,,\n" + CLEAN,
    "a small table above": "lat,lon,height,zone,id\n50.9,6.9,55,1,7\n\n" + CLEAN,
    "sep line": "sep=;\n" + joined(";"),
    "comments": '# a "note\n# a,b,c,d,e\n'
    + NAMES
    + "# x\n"
    + DATA[0]
    + "#1,2,3,4,5\n"
    + "".join(DATA[1:]),
    "commented header": "# about\n# " + CLEAN,
    "commented header and units": "#time,place,Temp,RH,Pressure\n#-,-,degC,%,Pa\n" + BODY,
    "gaps within": NAMES
    + "\n"
    + DATA[0]
    + "  \nSensor replaced\n"
    + "".join(DATA[1:])
    + ",,,,\n\n\n",
    "repeated header": NAMES + DATA[0] + NAMES + "".join(DATA[1:]),
    "units row": "time,place,Temp,RH,Pressure\n,,[°C],[%],[Pa]\n" + BODY,
    "further header rows": "TOA5,a,b,c,d\ntime,place,Temp,RH,Pressure\nTS,,C,%,Pa\n,,Avg,Avg,Smp\n"
    + BODY,
    "units in names": "time,place,t_degC,RH%,p/Pa\n" + BODY,
    "units in cells": "time,place,Temp,RH,Pressure (Pa)\n"
    + re.sub(r",(-?[\d.]+),([\d.]+),", r",\1 °C,\2%,", BODY),
    "upper case": NAMES.upper() + BODY,
    "repeated names": CLEAN.replace("time,place", "x,x"),
    "short row": CLEAN.replace("Bonn,,60,100100", "Bonn"),
    "trailing separators": NAMES + BODY.replace("\n", ",\n"),
    "line break in a cell": CLEAN.replace("Köln Süd", '"Köln\n""Süd"", 5"'),
    **{
        f"gap as {gap}": CLEAN.replace(",,", f",{gap},")
        for gap in ("NA", "n/a", "NaN", "---", "-9999", "999.9")
    },
}
ENCODINGS = [
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-be",
    "utf-32",
    "cp1252",
    "latin-1",
    "cp1250",
    "cp850",
    "mac_roman",
]


@pytest.fixture(scope="module")
def expected():
    t, rh, p = [-3.5, 20.25, np.nan, 31], [81, 55.5, 60, 40], [101325, 99870.5, 100100, 1e5]
    units = {"temperature": "degC", "relative_humidity": "%", "pressure": "Pa"}
    ratio = pp.mixing_ratio(
        temperature=t, relative_humidity=rh, pressure=p, units=units, phase="auto"
    )
    rows = (
        f"{a:.12g},{b:.12g}\n"
        for a, b in zip(pp.psat(t, units="C", phase="auto"), ratio, strict=True)
    )
    return "saturation_vapor_pressure (Pa),mixing_ratio (kg kg-1)\n" + "".join(rows).replace(
        "nan", ""
    )


def write(text, encoding="utf-8"):
    Path("in.txt").write_bytes(text.encode(encoding))
    return "in.txt"


@pytest.mark.parametrize("form", FORMS)
def test_forms(psat, form, expected):
    result = psat("compute", write(FORMS[form]), *QUANTITIES, "--results-only")
    assert result.stdout == expected
    assert "Warning" not in result.stderr


@pytest.mark.parametrize("form", FORMS)
def test_every_line_is_kept_and_the_output_reads_again(psat, form, expected):
    psat("compute", write(FORMS[form]), "vpd", "--phase", "auto", "-o", "out.txt")
    before, after = (
        Path(name).read_bytes().splitlines(keepends=True) for name in ("in.txt", "out.txt")
    )
    for old, new in zip(before, after, strict=True):
        body = old.rstrip(b"\r\n")
        assert new.startswith(body)
        assert new[len(new.rstrip(b"\r\n")) :] == old[len(body) :]
    again = psat("compute", "out.txt", *QUANTITIES, "--vpd", "vpd", "--results-only").stdout
    assert np.allclose(
        *(np.genfromtxt(text.splitlines()[1:], delimiter=",") for text in (again, expected)),
        1e-9,
        0,
        True,
    )


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings_are_read_and_kept(psat, encoding, expected):
    name = write(FORMS["crlf"], encoding)
    assert psat("compute", name, *QUANTITIES, "--results-only").stdout == expected
    psat("compute", name, "--phase", "auto", "-o", "out.txt")
    written = Path("out.txt").read_bytes().decode(encoding)
    assert re.sub(",[^,]*\r\n", "\r\n", written) == FORMS["crlf"]
    assert psat("compute", name, "--phase", "auto").stdout_bytes == written.encode()


def test_the_new_column_is_written_as_the_file_is(psat):
    text = '"T";"x"\n"°C";""\n25,0;1;\n25\n25;1\n25;1;;\n25;1\n'
    lines = psat("compute", write(text), "--scale", "IPTS-68", "--to", "kPa").stdout.split("\n")
    assert lines[:2] == ['"T";"x";"saturation_vapor_pressure"', '"°C";"";"kPa"']
    assert [re.sub(r"3,16873\d+", "P", line) for line in lines[2:7]] == [
        "25,0;1;P;",
        "25;;P",
        "25;1;P",
        "25;1;P;;",
        "25;1;P",
    ]


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    separator=st.sampled_from(",;\t|"),
    decimal=st.sampled_from([str, comma]),
    quote=st.sampled_from(["{}", '"{}"', ' "{}"']),
    above=st.sampled_from(["", "Title\n", "# a, b; c\n", "Site: A\nHeight: 3.5 m\n\n"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(ENCODINGS),
    order=st.permutations(range(5)),
)
def test_forms_combined(psat, expected, separator, decimal, quote, above, end, encoding, order):
    quote = '"{}"' if (separator, decimal) == (",", comma) else quote
    table = joined(
        separator,
        lambda cell: quote.format(decimal(cell)),
        [[row[i] for i in order] for row in ROWS],
    )
    name = write((above + table).replace("\n", end), encoding)
    assert psat("compute", name, *QUANTITIES, "--results-only").stdout == expected


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(list(FORMS.values())),
    st.integers(0, 250),
    st.integers(0, 30),
    st.binary(max_size=4) | st.text(',;"\n\r\t #()1.', max_size=4).map(str.encode),
)
def test_a_damaged_table_never_crashes(psat, text, start, length, inserted):
    data = text.encode()
    Path("in.txt").write_bytes(data[:start] + inserted + data[start + length :])
    result = psat("compute", "in.txt", *QUANTITIES, status=None)
    assert (result.exit_code, bool(result.stdout)) in ((0, True), (1, False))


@pytest.mark.parametrize(
    "text", ["T (°C)\n20,5\n21\n", "T\ndegC\n20.5\n21\n", "Site 4\nT [C]\n20.5\n\n21"]
)
def test_one_column(psat, text):
    found = psat("compute", write(text), "--results-only").stdout.split()[-2:]
    assert np.allclose(list(map(float, found)), pp.psat([20.5, 21], units="degC"), 1e-11)


@pytest.mark.parametrize(
    ("text", "celsius"),
    [
        ("Date\tT (C)\tRH\tNotes\nJan 5\t20\t50\t\nJan 6\t21\t60\t\n", [20, 21]),
        ("time T(C) RH\n09:00 20.5 50\n10:00  60\n11:00 22.5 70\n", [20.5, np.nan, 22.5]),
        ("n  T(C)  RH\n1  20.25  50\n100000000  60\n3  9  70\n", [20.25, np.nan, 9]),
        (
            "   n  t_degC  wind speed\n0  5    20.5          50\n1  6    21.5          60",
            [20.5, 21.5],
        ),
        ("remark      t_degC\nQ 1013 9 5  20\n            21\nQ 1009 8    22\n", [20, 21, 22]),
        ("Date,T (C),RH (%)\n1 Jan,M,M\n2 Jan,20,50\n", [np.nan, 20]),
        ("site,T,RH\n,degC,%\nA,M,\nB,20,50\n", [np.nan, 20]),
        ("time,T (C)\nJan 1\nJan 2,20\nJan 3,21\n", [np.nan, 20, 21]),
        ('T (C)\n20\n""\n22\n', [20, np.nan, 22]),
        ("#YY MM TEMP\n#yr mo degC\n2020 01 20\n2020 02 MM\n2020 03 21\n", [20, np.nan, 21]),
    ],
)
def test_each_row_gets_its_own_temperature(psat, text, celsius):
    found = pd.read_csv(io.StringIO(psat("compute", write(text), "--results-only").stdout))
    np.testing.assert_allclose(found.iloc[:, 0], pp.psat(celsius, units="degC"), 1e-11)


def test_a_result_that_is_empty_throughout_is_warned_of(psat):
    result = psat("compute", write("T (C),RH (%),p (Pa)\n20,50,1013\n"), "specific_humidity")
    assert "No value has an answer" in result.stderr


def test_standard_input(psat, expected):
    assert (
        psat("compute", "-", *QUANTITIES, "--results-only", stdin=CLEAN.encode()).stdout == expected
    )


def test_cells_that_are_no_number_are_counted_in_one_warning(psat):
    result = psat("compute", write("n,T (C)\n1,ERR\n2,20\n3,40s\n4,NA\n"), "--results-only")
    assert [line == '""' for line in result.stdout.split("\n")[1:5]] == [True, False, True, True]
    assert re.findall("Warning: (.*)", result.stderr) == [
        "2 cells are no number, and gave no result. The first is 'ERR' on line 2, in 'T'."
    ]


def test_a_long_table_is_read_in_batches_with_one_warning(psat):
    rows = "".join(f"{i},{i % 50 - 9}\n" for i in range(100_000))
    result = psat("compute", write("n,T (C)\n" + rows), "--results-only", "--out-of-range=warn")
    expected = pp.psat(np.arange(100_000) % 50 - 9, units="C", out_of_range="extrapolate")
    assert np.allclose(np.array(result.stdout.split("\n")[1:-1], float), expected, 1e-11)
    assert result.stderr.count("Warning") == 1


@pytest.mark.parametrize(
    ("text", "options", "words", "fix"),
    [
        ("T,x\n20,1\n", [], "has no unit", ["--units", "T=degC"]),
        ("TA_F,x\n20,1\n", ["--temperature", "ta_f"], "has no unit", ["--units", "temperature=C"]),
        ("T (furlong),x\n20,1\n", ["--temperature", "T"], "not a temperature", ["--units", "T=C"]),
        ("T (C),x\n293,1\n", [], "look like kelvin.*--units T=K", ["--units", "T=K"]),
        ("T (C),x\nK,m\n20,1\n", [], "by the row of units", ["--units", "T=C"]),
        ("T (C),T (C)\n20,21\n", ["--temperature", "T"], "Say which", ["--temperature", "T (C)#2"]),
        ("a (C),b (C)\n20,21\n", [], "'a' or 'b'", ["--temperature", "b"]),
        ("T (C),x\n20,1\n", ["--temperature", "Tair"], "no column 'Tair'", ["--temperature", "t"]),
        (
            "T (C);RH (%);p (hPa)\n20;50;1,013\n",
            ["mixing_ratio"],
            "--decimal",
            ["--decimal", "point"],
        ),
        ("T (C):x\n20:1\n", [], "--separator", ["--separator", ":"]),
        ("T (C),x\n20,1\n21,1\n22,1\n20,5,1\n", [], "Line 5 has 3 cells", None),
        ('T (C),x\n20,a\n21,b\n22,"c\n23,d\n', [], "line 4 is never closed", None),
        ("T (C),x\n20,1\n21,1\nT (F),x\n70,1\n", [], "another table", None),
        ("n,T\n,C\n1,20\n2,21\nn,T\n,F\n1,70\n", [], "another table", None),
        ("Wind speed T(C) RH\n5 20 50\n6 21 60\n", [], "4 words", None),
        ("T (C),x\na,1\nb,2\n", [], "holds no numbers", None),
        ("20,1\n21,2\n", [], "row of column names", None),
        ("T (C)\n" + "1" * 2**21, [], "limit of 1048576", None),
        ("T (C)" + ",x" * 20_000 + "\n1" + ",1" * 20_000, [], "limit is 16384", None),
        ("T (C)\n20\n", ["--to", "K"], "not a pressure", None),
        ("T (C)\n20\n", ["--encoding", "hex"], "no text encoding", None),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_cause_and_its_option_settles_it(psat, text, options, words, fix):
    result = psat("compute", write(text), *options, status=1)
    assert re.search(words, result.stderr)
    assert not result.stdout
    if fix:
        assert (
            psat("compute", "in.txt", *options, *fix, "--results-only")
            .stdout.split()[-1][0]
            .isdigit()
        )


def test_to_goes_to_the_results_of_its_dimension(psat):
    arguments = [
        "vpd",
        "dewpoint",
        "wet-bulb",
        "slope",
        "--to",
        "kPa",
        "--to",
        "degF",
        "--pressure",
        "1 atm",
    ]
    header = psat(
        "compute", write("T (C),RH (%)\n30,50\n"), *arguments, "--results-only"
    ).stdout.split("\n")[0]
    assert re.findall(r"\((.*?)\)", header) == ["kPa", "degF", "degF", "Pa K-1"]
