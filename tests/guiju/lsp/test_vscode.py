"""The VS Code extension's manifest, and its highlighting held to the language."""

import json
import re
from pathlib import Path

from guiju.engine.operators import FUNCTIONS

ROOT = Path(__file__).resolve().parents[3]
FOLDER = ROOT / "editors" / "vscode"


def read(name):
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))


def scopes(line):
    """As TextMate does: the earliest match wins, and of those the first listed."""
    patterns, found, at = read("guiju.tmLanguage.json")["patterns"], {}, 0
    while matches := [(match, p) for p in patterns if (match := re.compile(p["match"]).search(line, at))]:
        match, pattern = min(matches, key=lambda pair: pair[0].start())
        for group, capture in pattern.get("captures", {"0": pattern}).items():
            found[match[int(group)]] = capture["name"].split(".")[0]
        at = match.end()
    return found


def test_the_manifest_names_files_that_exist():
    manifest = read("package.json")
    adds = manifest["contributes"]
    assert (FOLDER / manifest["main"]).is_file()
    assert read(adds["languages"][0]["configuration"])["comments"] == {"lineComment": "#"}
    assert read(adds["grammars"][0]["path"])["scopeName"] == adds["grammars"][0]["scopeName"]
    assert read(adds["snippets"][0]["path"])
    # Otherwise an opened folder's own settings could choose the program that is run.
    assert adds["configuration"]["properties"]["guiju.command"]["scope"] == "machine"


def test_every_keyword_and_function_of_the_language_is_highlighted():
    grammar = (ROOT / "engine" / "language" / "grammar.lark").read_text(encoding="utf-8")
    keywords = [word.replace("\\", "") for word in re.findall(r"\.2: /(.+)\\b/", grammar)]
    assert len(keywords) > 40
    assert [word for word in keywords if word not in scopes(word)] == []
    assert [name for name in FUNCTIONS if scopes(f"{name}(x)").get(name) != "support"] == []


def test_signs_are_highlighted_as_they_are_typed():
    assert scopes("choices firm.grade")["firm.grade"] == "entity"
    assert scopes("a ≤ 2 × (b)⁻¹ ÷ 3 【mm²】 “if”") == {
        "≤": "keyword", "2": "constant", "×": "keyword", "⁻¹": "constant", "÷": "keyword", "3": "constant",
        "【mm²】": "support", "“if”": "string",
    }  # fmt: skip


def test_texts_comments_units_and_names_hide_keywords():
    assert scopes('let end_x [in] = 1.5e3 * main.note "if \\" # x" # let') == {
        "let": "keyword", "end_x": "variable", "[in]": "support", "=": "keyword", "1.5e3": "constant", "*": "keyword",
        '"if \\" # x"': "string", "# let": "comment",
    }  # fmt: skip
