"""A template, filled in, is read back as it was meant."""

import openpyxl
import pytest

import guiju
from guiju.api.opening import open_rulebook, read_project
from guiju.inputs.spreadsheets.assembly import open_listings
from guiju.inputs.spreadsheets.headings import heading_of

COLUMN = {"N [kN]": 200, "e [mm]": 0, "b [mm]": 490, "h [mm]": 370, "H_0 [mm]": "3.7 m", "unit_grade": "MU10"}


def fill(path, cells):
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    for heading in sheet[4]:
        sheet.cell(5, heading.column, cells.get(heading.value))
    book.save(path)
    return book


def offered(book, heading):
    sheet = book.worksheets[0]
    [cell] = [sheet.cell(5, each.column) for each in sheet[4] if each.value == heading]
    [source] = [each.formula1 for each in sheet.data_validations.dataValidation if cell.coordinate in each.sqref]
    name, cells = source.split("!")
    return [each.value for each in book[name.strip("'")][cells][0]]


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_filled_in_it_needs_no_options(command, tmp_path, lang):
    path = tmp_path / "t.xlsx"
    assert command("template", "gb50003.compression", "-o", path, "--lang", lang)[0] == 0
    assert "no rows" in command("check", path)[1]
    book = openpyxl.load_workbook(path)
    assert "M5" in offered(book, "mortar")
    fill(path, {**COLUMN, "mortar": "M5", "masonry": offered(book, "masonry")[0]})
    [case] = guiju.check(path).cases
    assert case.result.utilisation == pytest.approx(200 / (0.8813 * 1.5 * 181.3 / 1.15))
    assert command("check", path)[0] == 0
    status, printed = command("template", "gb50003.compression", "-o", path)
    assert (status, "may have been filled in" in printed) == (2, True)
    assert command("template", "gb50003.compression", "-o", path, "--overwrite")[0] == 0


def test_each_input_is_read_from_its_own_column(tmp_path, monkeypatch):
    monkeypatch.setattr("guiju.reports.grids.template_book.READY_ROWS", 1)
    rules = [rule for name in open_rulebook().ids()[::8] if (rule := open_rulebook().rule(name)).inputs]
    for place, rule in enumerate(rules):
        path = tmp_path / f"{place}.xlsx"
        guiju.write_template(rule.id, path, lang=("en", "zh")[place % 2])
        [listing] = open_listings(read_project(path, None).tables, open_rulebook(), audit=False)
        read = {name: field.heading.typed for name, field in listing.bindings[rule.id].inputs.items()}
        assert read == {name: heading_of(step) for name, step in rule.inputs.items()}, rule.id
        assert (listing.headers[""].first, listing.keys[""].id.heading.index) == (4, 0), rule.id
