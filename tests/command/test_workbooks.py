import zipfile
from pathlib import Path

import openpyxl
import pytest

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
