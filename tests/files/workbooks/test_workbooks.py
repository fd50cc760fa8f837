import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.escape import unescape

from psat_plugin._files import limits

AT_20 = pytest.approx(2339.26, abs=0.005)


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, member, old, new):
    contents = members(path)
    assert old in contents[member]
    contents[member] = contents[member].replace(old, new)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in contents.items():
            archive.writestr(name, data)


@pytest.fixture
def book(psat):
    """A cover sheet, then a table with a title, a formula, text like one, and percentages."""
    book = openpyxl.Workbook()
    book.active["A1"] = "=1+1"
    sheet = book.create_sheet("Data")
    for row in (
        ["Greenhouse"],
        [],
        ["note", "T (°C)", "RH"],
        ["=text", 20, 0.5],
        ["b", "=B4", 1],
        ["c", None, 1],
    ):
        sheet.append(row)
    sheet["A4"].data_type = "s"
    sheet["H4"].number_format = "0.0"
    for row in (4, 5, 6):
        sheet[f"C{row}"].number_format = "0%"
    book.save("in.xlsx")
    return "in.xlsx"


def test_all_else_in_the_workbook_survives(psat, book):
    for member, formula, value in (("sheet1", "1+1", 2), ("sheet2", "B4", 20)):
        empty = next(
            v
            for v in ("<v />", "<v/>", "<v></v>")
            if v.encode() in members(book)[f"xl/worksheets/{member}.xml"]
        )
        rewrite(
            book,
            f"xl/worksheets/{member}.xml",
            f"<f>{formula}</f>{empty}".encode(),
            f"<f>{formula}</f><v>{value}</v>".encode(),
        )
    result = psat("compute", book, "psat", "vapor_pressure", "-o", "out.xlsx")
    assert "recalculated" not in result.stderr
    before, after = members(book), members("out.xlsx")
    assert [name for name in before if before[name] != after[name]] == ["xl/worksheets/sheet2.xml"]
    sheet = openpyxl.load_workbook("out.xlsx")["Data"]
    assert (sheet["A4"].data_type, sheet["B5"].value, sheet["H4"].number_format) == (
        "s",
        "=B4",
        "0.0",
    )
    values = [row[:5] for row in openpyxl.load_workbook("out.xlsx", data_only=True)["Data"].values]
    assert values[2][3:] == ("saturation_vapor_pressure (Pa)", "vapor_pressure (Pa)")
    assert (values[3][3], 2 * values[3][4]) == (AT_20, AT_20)
    assert values[4:] == [("b", 20, 1, AT_20, AT_20), ("c", None, 1, None, None)]


def test_results_go_beside_merged_cells(psat):
    book = openpyxl.Workbook()
    for row in (["T (C)", "note"], [20, "a"]):
        book.active.append(row)
    book.active.merge_cells("B2:D2")
    book.save("in.xlsx")
    psat("compute", "in.xlsx", "-o", "out.xlsx")
    assert openpyxl.load_workbook("out.xlsx").active["E2"].value == AT_20


def test_formulas_without_values_are_pointed_out(psat, book):
    assert "must be recalculated" in psat("compute", book, "-o", "out.xlsx").stderr


def test_a_workbook_gives_what_the_text_gives(psat, book):
    Path("in.csv").write_text("note,T (C),RH (%)\na,20,50\nb,,100\nc,,100\n")
    from_text, from_book = (
        psat("compute", name, "vpd", "--results-only") for name in ("in.csv", book)
    )
    assert from_text.stdout == from_book.stdout


def test_text_stays_text_in_a_new_workbook(psat):
    Path("in.csv").write_text('=a;id;T (C)\n"=1+1";007;20,0\n')
    psat("compute", "in.csv", "-o", "out.xlsx")
    names, row = openpyxl.load_workbook("out.xlsx").active.rows
    assert [cell.value for cell in row] == ["=1+1", "007", 20, AT_20]
    assert names[0].data_type == row[0].data_type == "s"


def test_refusals(psat, book, monkeypatch):
    assert "Did you mean 'Data'" in psat("compute", book, "--sheet", "Dat", status=1).stderr
    Path("cut.xlsx").write_bytes(Path(book).read_bytes()[:2000])
    assert "cut off" in psat("compute", "cut.xlsx", status=1).stderr
    Path("in.csv").write_text("a,T (C)\nx\ay,20\n" + "x,20\n" * 20)
    assert "control characters" in psat("compute", "in.csv", "-o", "o.xlsx", status=1).stderr
    rewrite(book, "xl/worksheets/sheet2.xml", b"</sheetData>", b"")
    assert "could not be read" in psat("compute", book, status=1).stderr
    monkeypatch.setattr(limits, "WORKBOOK_SIZE", 1000)
    assert "unpacks to" in psat("compute", book, status=1).stderr


def test_a_formula_that_was_never_calculated_is_no_zero(psat):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["n", "T (°C)"])
        sheet.write_column(2, 0, [1, 2, 3])
        sheet.write_column(2, 1, ["=10+10", 0])
        sheet.write_formula(4, 1, "=10+10", value=20)
    result = psat("compute", "in.xlsx", "-o", "out.xlsx")
    assert "must be recalculated" in result.stderr
    column = [cell.value for cell in openpyxl.load_workbook("out.xlsx").active["C"]]
    assert column[2:] == [None, pytest.approx(611.21, abs=0.005), AT_20]

    rewrite("in.xlsx", "xl/workbook.xml", b'fullCalcOnLoad="1"', b"")
    result = psat("compute", "in.xlsx", "--results-only")
    assert (result.stdout.count("611.2"), "recalculated" in result.stderr) == (2, False)


@pytest.mark.parametrize(
    ("shown_as", "percent"),
    [
        ("0.0%", 150),
        ("0.0_%", 1.5),
        ("0.0*%", 1.5),
        ('0.0"%"', 1.5),
        ("0.0[$%-409]", 1.5),
        ("0%_)", 150),
    ],
)
def test_only_a_percent_sign_that_scales_is_read_so(psat, shown_as, percent):
    book = openpyxl.Workbook()
    for row in (["T (C)", "RH (%)"], [20, 1.5]):
        book.active.append(row)
    book.active["B2"].number_format = shown_as
    book.save("in.xlsx")
    found = psat("compute", "in.xlsx", "vapor_pressure", "--results-only").stdout.split()[-1]
    assert float(found) * 100 / percent == AT_20


def test_a_workbook_declares_the_kind_that_its_name_says(psat):
    Path("macros.bin").write_bytes(b"code")
    Path("in.csv").write_text("T (C)\n20\n")
    with xlsxwriter.Workbook("in.xlsm") as book:
        book.add_worksheet().write_column(0, 0, ["T (C)", 20])
        book.add_vba_project("macros.bin")
    assert "macros" in psat("compute", "in.xlsm", "-o", "plain.xlsx").stderr
    plain = members("plain.xlsx")
    assert b"macroEnabled" not in plain["[Content_Types].xml"]
    assert b"vbaProject" not in plain["xl/_rels/workbook.xml.rels"]
    assert "xl/vbaProject.bin" not in plain
    assert openpyxl.load_workbook("plain.xlsx").active["B2"].value == AT_20
    for source in ("plain.xlsx", "in.csv", "in.xlsm"):
        psat("compute", source, "-o", "out.xlsm", "--force")
        assert b"macroEnabled" in members("out.xlsm")["[Content_Types].xml"]
    assert members("out.xlsm")["xl/vbaProject.bin"] == b"code"


@pytest.mark.parametrize("text", ["a_x0041_b", "a_x005F_x0041_", "_x000D_", "a\uffffb", "a\r\nb"])
def test_text_that_xml_would_change_comes_back_the_same(psat, text):
    Path("in.csv").write_bytes(f'note,T (C)\n"{text}",20\n'.encode())
    psat("compute", "in.csv", "-o", "out.xlsx")
    assert unescape(openpyxl.load_workbook("out.xlsx").active["A2"].value) == text
    assert text.encode() in psat("compute", "out.xlsx").stdout_bytes


def test_labels_that_look_like_numbers_stay_text(psat):
    rows = "1,1E5,1.9,1.10,1.50,1E1\n2,12E3,1.10,B2,2.25,ERR\nTotal,,,,,\n"
    Path("in.csv").write_text("n,code,part,id,x,T (degC)\n" + rows)
    psat("compute", "in.csv", "-o", "out.xlsx")
    _, first, second, _ = (row[:6] for row in openpyxl.load_workbook("out.xlsx").active.values)
    assert first == (1, "1E5", "1.9", "1.10", 1.5, 10)
    assert second == (2, "12E3", "1.10", "B2", 2.25, "ERR")


@pytest.mark.parametrize(
    ("cell", "is_calculated"),
    [
        (b' t="str"><f>A1</f><v/>', True),
        (b' t="str"><f t="shared" si="0"/><v></v>', True),
        (b' t="str"><f>A1</f><v xml:space="preserve"> </v>', True),
        (b' t="str"><f>A1</f>', False),
        (b"><f>A1</f><v/>", False),
    ],
)
def test_a_formula_may_have_been_calculated_to_empty_text(psat, cell, is_calculated):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["T (C)", 20])
        sheet.write_column(0, 1, ["flag", 7])
    rewrite("in.xlsx", "xl/workbook.xml", b'fullCalcOnLoad="1"', b"")
    rewrite("in.xlsx", "xl/worksheets/sheet1.xml", b"><v>7</v>", cell)
    assert ("recalculated" in psat("compute", "in.xlsx").stderr) != is_calculated


def test_text_that_looks_like_a_formula_stays_text_in_a_csv(psat):
    texts = ["=SUM(B2:B3)", "+A1", "-2+3", "@SUM(1)", " =1", "-5", "---", "a=b"]
    book = openpyxl.Workbook()
    book.active.append(["remark", "T (degC)"])
    for line, text in enumerate(texts, 2):
        book.active.append([text, line])
        book.active.cell(line, 1).data_type = "s"
    book.save("in.xlsx")
    result = psat("compute", "in.xlsx")
    written = [line.split(",")[0] for line in result.stdout.splitlines()[1:]]
    assert written == [f"'{text}" for text in texts[:5]] + texts[5:]
    assert "Note: 5 cells of text begin as a formula does" in result.stderr


@pytest.mark.parametrize("step", [1, -1])
def test_a_number_is_not_the_text_that_looks_like_it(psat, step):
    book = openpyxl.Workbook()
    for cell in ["p (hPa)", "998,5", *[1.013, "1.013"][::step]]:
        book.active.append([cell])
    book.save("in.xlsx")
    kelvin = psat("compute", "in.xlsx", "tsat", "--results-only").stdout.split()[-2:][::step]
    assert float(kelvin[0]) < 273.15
    assert float(kelvin[1]) == pytest.approx(373.12, abs=0.01)
