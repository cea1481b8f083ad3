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


WESTERN = [
    "façade", "Stütze", "Größe", "fundação", "FUNDAÇÃO", "créée", "Étage 1", "à côté", "Ø12", "20 °C", "kN·m", "N/mm²",
    "5 µm", "490×490", "±20", "pier’s “top”", "a – b", "1\xa0600", "Höhe; Länge", "compañía", "päällä", "Außenwand",
]  # fmt: skip
CHINESE = [
    "柱", "柱1", "Z柱", "柱a", "a柱b", "墙", "砼", "C30砼", "镕", "堃", "㎡", "㎜", "490×490", "20℃", "kN·m", "（kN）",
    "φ12", "一层砖柱", "轴力N(kN)", "軸力", "的", "边", "〃", "Ⅱ", "β", "墩", "Z1、Z2",
]  # fmt: skip


@pytest.mark.parametrize(("word", "encoding"), [(w, "cp1252") for w in WESTERN] + [(w, "gbk") for w in CHINESE])
def test_western_and_chinese_code_pages_are_told_apart(word, encoding):
    for text in (word, f"id,N\n{word},5\n", f'project: "{word}"\nid: {word}\n'):
        assert decode(text.encode(encoding), "a") == text
