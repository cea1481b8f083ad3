"""Files made by hand, part by part, since no library will write most of what these tests need."""

import io
import runpy
import zipfile
from pathlib import Path

import pytest

from guiju.inputs.formats.detection import open_sheets

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SPACES = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "style", "number"))


def zipped(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as package:
        for name, text in parts.items():
            package.writestr(name, text)
    return data.getvalue()


def xlsx(*sheets, before="", after="", book="", styles="", strings=""):
    """Each sheet is the XML of its rows. They are named S0, S1 and so on."""
    kinds = {f"s{at}": "worksheet" for at in range(len(sheets))} | {"styles": "styles", "strings": "sharedStrings"}
    links = (f'<Relationship Id="{name}" Type="{LINKS}/{kind}" Target="{name}.xml"/>' for name, kind in kinds.items())
    listed = "".join(f'<sheet name="S{at}" r:id="s{at}"/>' for at in range(len(sheets)))
    return zipped(
        {
            "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>{listed}</sheets>{book}</workbook>',
            "xl/_rels/workbook.xml.rels": f"<Relationships>{''.join(links)}</Relationships>",
            "xl/styles.xml": f'<styleSheet xmlns="{MAIN}">{styles}</styleSheet>',
            "xl/strings.xml": f'<sst xmlns="{MAIN}">{strings}</sst>',
        }
        | {
            f"xl/s{at}.xml": f'<worksheet xmlns="{MAIN}">{before}<sheetData>{rows}</sheetData>{after}</worksheet>'
            for at, rows in enumerate(sheets)
        }
    )


def ods(rows, styles="", **parts):
    table = f'<table:table table:name="S0">{rows}</table:table>'
    content = f"<office:document-content {SPACES}>{styles}{table}</office:document-content>"
    return zipped({"content.xml": content} | {f"{name}.xml": text for name, text in parts.items()})


@pytest.fixture(scope="session")
def make():
    return type("Make", (), {each.__name__: staticmethod(each) for each in (zipped, xlsx, ods)})


@pytest.fixture(scope="session")
def samples():
    return runpy.run_path(str(Path(__file__).with_name("make_samples.py")))


@pytest.fixture
def opened(tmp_path):
    def opened(data, name="t"):
        (path := tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return open_sheets(path)

    return opened
