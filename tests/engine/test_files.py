"""Reading text in any encoding."""

import pytest

from guiju.engine.files import decode, read_text
from guiju.units.messages import GuijuError


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk", "gb18030"]
)
def test_encodings_and_line_endings(encoding):
    assert decode("project: 一号涵洞\r\nN: 5 千牛\r".encode(encoding), "a") == "project: 一号涵洞\nN: 5 千牛\n"


@pytest.mark.parametrize("data", [b"PK\x03\x04ab", b"%PDF-1.7", bytes(range(256)), b"\0" * 9, b"\xff\xfea"])
def test_binary_is_refused(data):
    with pytest.raises(GuijuError, match=r"a\.yaml: it is not text"):
        decode(data, "a.yaml")


def test_unreadable_files(tmp_path):
    (tmp_path / "cases.yaml").write_bytes(b"12345")
    assert read_text(tmp_path / "cases.yaml", 5) == "12345"
    for name, words in (("case.yaml", "did you mean cases.yaml"), ("", "folder"), ("cases.yaml", "limit of 4")):
        with pytest.raises(GuijuError, match=words):
            read_text(tmp_path / name, 4)
