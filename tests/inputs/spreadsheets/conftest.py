"""A small rule, and tables for it. Its capacity is f*b*h, less a share e/h of it, so results are plain arithmetic."""

import openpyxl
import pytest

import guiju
from guiju.engine.cases.project import TableCases, TableFile
from guiju.engine.rulebook import Rulebook
from guiju.inputs.spreadsheets.assembly import open_listings
from guiju.inputs.spreadsheets.listing import FLAW

RULES = """
rule demo.post "Post" zh "立柱" cite "Demonstration" "1" basis secondary
  input N [kN] "Design axial force" zh "轴向力设计值"
  input b [mm] > 0 "Width" zh "截面宽度"
  input h [mm] > 0 "Depth" zh "截面高度"
  input H [m] = 3 [m] "Height" zh "计算高度"
  input ecc [mm] = 0 [mm] "Eccentricity" zh "偏心距"
  input grade in ("M5", "M7.5") "Grade" zh "强度等级"
  require H <= 30 * h "Not too slender"
  let f [MPa] = if grade == "M5" then 2 [MPa] else 4 [MPa]
  let N_u [kN] = f * b * h * (1 - ecc / h)
  check strength: N <= N_u
end
rule demo.sum "Sum" cite "Demonstration" "3" basis secondary
  input parts [kN] list
  let total [kN] = sum(parts)
end
rule demo.tie "Tie" cite "Demonstration" "2" basis unconfirmed
  input N [kN]
  input R [kN]
  check strength: N <= R
end
"""


@pytest.fixture(scope="session")
def rules(tmp_path_factory):
    path = tmp_path_factory.mktemp("rules") / "demo.rule"
    path.write_text(RULES, encoding="utf-8")
    return path


@pytest.fixture
def save(tmp_path):
    """Text or bytes as they are; rows, or a dict of sheets of rows, as a workbook."""

    def save(content, name=None, merge=()):
        if isinstance(content, str | bytes):
            path = tmp_path / (name or "t.csv")
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            return path
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in (content if isinstance(content, dict) else {"Posts": content}).items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        for cells in merge:
            book.worksheets[0].merge_cells(cells)
        book.save(path := tmp_path / (name or "t.xlsx"))
        return path

    return save


@pytest.fixture
def check(save, rules):
    """Also holds the traced verdicts equal to the batch's, for every short table in these tests."""

    def check(content, name=None, *, merge=(), **options):
        path = content if hasattr(content, "suffix") else save(content, name, merge)
        table = guiju.check_table(path, **{"rule": "demo.post", "rules": rules} | options)
        if table.rows < 50:
            traced, frame = table.trace().cases, table.frame()
            assert [case.result.verdict for case in traced] == frame["verdict"].to_list()
            assert [case.result.utilisation for case in traced] == pytest.approx(frame["utilisation"].to_list())
            if options.get("audit"):
                assert [case.agreement for case in traced] == frame["agreement"].to_list()
        return table

    return check


@pytest.fixture(scope="session")
def rulebook():
    return Rulebook()


@pytest.fixture
def withheld(save, rulebook):
    """For each row of a CSV of piers, u if it is withheld and a dot if not. No row is checked, which is far quicker."""

    def withheld(*lines):
        table = TableCases(TableFile(save("\n".join(lines) + "\n")), rule="gb50003.compression")
        (listing,) = open_listings([table], rulebook, audit=False)
        return "".join("." if flaw is None else "u" for block in listing.blocks(0) for flaw in block.frame[FLAW])

    return withheld
