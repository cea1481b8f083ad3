"""YAML and JSON as text with places."""

import json

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from guiju.inputs.documents import yaml_reader
from guiju.inputs.documents.loading import DocumentError, parse_document, read_document
from guiju.units.messages import GuijuError


@pytest.fixture(params=["installed", "pure Python"])
def either_parser(request, monkeypatch):
    if request.param == "pure Python":
        monkeypatch.setattr(yaml_reader, "_LOADER", yaml.SafeLoader)


def test_scalars_stay_as_typed(either_parser):
    typed = ["0.870", "no", "010", "1:30", "2024-01-02", "1e3", "true", ".nan", "1_000"]
    assert parse_document("".join(f"- {each}\n" for each in typed), "a.yaml").data == typed
    empty = parse_document("{a: , b: ~, c: 'null', null: x, 涵洞: }", "a.yaml").data
    assert empty == {"a": None, "b": None, "c": "null", "null": "x", "涵洞": None}
    assert parse_document("[0.870,\t1E3, true, null]", "a.JSON").data == ["0.870", "1E3", "true", None]


def test_aliases_and_merges(either_parser):
    text = "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}\nd: *b"
    document = parse_document(text, "a.yaml")
    assert document.data["c"] == {"x": "3", "y": "1", "z": "2"}
    assert document.data["d"] == {"y": "2", "z": "2"}
    assert document.place(("c", "z")) == "a.yaml:2:17"


@pytest.mark.parametrize("name", ["a.yaml", "a.json"])
def test_places(name):
    document = parse_document('{"涵": [1,\n  {"b": 2}]}', name)
    assert document.place(("涵", 0)) == f"{name}:1:8"
    assert document.place(("涵", 1, "b")) == f"{name}:2:9"
    assert document.place(("涵", 1, "absent")) == f"{name}:2:3"


ALIASES_OF_ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
CHAIN_OF_ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(60))
BAD_YAML = [
    ("a: 1\nb: 2\na: 3", '3:1: the key "a" is given twice; it is first on line 1'),
    ("a: {<<: {b: 1}, <<: {b: 2}}", "given twice"),
    ("a: {<<: b}", "<< merges only"),
    ("a: !!python/name:len x", "tags such as"),
    ("a:\n\tb: 1", "2:1: YAML is indented with spaces"),
    ("a：1\nb: 2", "1:2: the colon"),
    ("a: {b：1}", "full-width"),
    ("a: {b: 1，c: 2}", "the comma"),
    ("a:\n\u3000b: 1", "indented with full-width"),
    ("a: {mu: 0,5}", "a comma ends the value"),
    ("a: {N:1 kN}", "space after the colon"),
    ("a: &a [*a]", "no complete anchor"),
    ("a: 1\n---\nb: 2", "one document"),
    ("[a]: 1", "must be a name"),
    ('a: "\\ud800"', "a.yaml:1:"),
    ("a: \ud800", "1:4: U+D800"),
    ('a: "\\e[2J"', "U+001B"),
    ('a: "\\UFFFFFFFF"', "not valid YAML"),
    ("[" * 41 + "]" * 41, "40 levels"),
    ("[" * 100_000, "nest"),
    (ALIASES_OF_ALIASES, "aliases written out"),
    (CHAIN_OF_ALIASES, "40 levels"),
]


@pytest.mark.parametrize(("text", "words"), BAD_YAML, ids=range(len(BAD_YAML)))
def test_bad_yaml(text, words, either_parser):
    with pytest.raises(DocumentError) as caught:
        parse_document(text, "a.yaml")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"a": 1, "a": 2}', "1:10: the key"),
        ("[1,]", "expected a value"),
        ("[NaN]", "expected a value"),
        ('{"a"：1}', "full-width"),
        ('["\\ud800"]', "U+D800"),
        ('["C:\\x"]', "backslash"),
        ('["a', "closing"),
        ("{} {}", "end of the file"),
        ("[" * 99, "40 levels"),
    ],
)
def test_bad_json(text, words):
    with pytest.raises(DocumentError) as caught:
        parse_document(text, "a.json")
    assert words in str(caught.value)


TEXTS = st.text(st.characters(exclude_categories=["C"]), min_size=1, max_size=5)


@given(st.recursive(st.none() | TEXTS, lambda s: st.lists(s) | st.dictionaries(TEXTS, s), max_leaves=8))
def test_what_other_programs_write_is_read(data):
    assert parse_document(json.dumps(data, indent="\t"), "a.json").data == data
    assert parse_document(yaml.safe_dump(data), "a.yaml").data == data


def test_size_limit(tmp_path):
    (tmp_path / "a.yaml").write_bytes(b"#" * 5_000_001)
    with pytest.raises(GuijuError, match="limit of 5 MB"):
        read_document(tmp_path / "a.yaml")


def test_validation_gives_every_error_in_order():
    schema = {
        "required": ["rise"],
        "additionalProperties": False,
        "properties": {
            "span": {},
            "shape": {"enum": ["catenary", "circle"]},
            "loads": {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "object"}}]},
        },
    }
    with pytest.raises(DocumentError) as caught:
        parse_document("shape: catenery\nspam: 1\nloads: [x]", "a.yaml").validate(schema)
    assert str(caught.value).splitlines() == [
        'a.yaml:1:1: the file needs the key "rise"',
        'a.yaml:1:8: "shape" must be catenary or circle, not "catenery"; did you mean catenary?',
        'a.yaml:2:1: unknown key "spam"; did you mean span?',
        'a.yaml:3:9: item 1 of "loads" must hold `key: value` pairs, not "x"',
    ]
    assert "未知的键" in caught.value.text.zh


def test_no_break_spaces_are_spaces():
    assert parse_document("a:\xa01\nb:\n\xa0\xa0c: 2", "p.yaml").data == {"a": "1", "b": {"c": "2"}}
