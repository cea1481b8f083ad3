"""`guiju lsp` as an editor meets it: a process that speaks the protocol on its standard streams."""

import json
import os
import queue
import subprocess
import sys
import threading
from itertools import count

import pytest

TIE = """rule firm.tie "Steel tie" zh "钢拉杆" cite "Office manual" "1" basis derived "statics"
  input N [kN] "Design tension" zh "拉力设计值"
  input d [mm] > 0 "Bar diameter" zh "钢筋直径"
  input bar in ("plain" zh "光圆", "ribbed" zh "带肋") = "ribbed"
  let f_y [MPa] = if bar == "plain" then 270 [MPa] else 360 [MPa] "Strength" basis unconfirmed "from recall"
  let A = pi * d^2 / 4 "Area"
  let N_u [kN] = f_y * A "Capacity" zh "承载力" cite "1.2"
  check strength: N <= N_u
  example "20 mm" source "Separate calculation: 360 x 314.16 N" given N = 100 [kN], d = 20 [mm] expect N_u = 113.1 [kN]
end
"""
HANGER = """rule firm.hanger "Hanger" cite "Office manual" "2" basis derived "statics"
  input W [kN]
  use main = firm.tie with N = 1.2 * W asking d, bar
  let reserve [kN] = main.N_u - W
  let slender = 1000 [mm] / d
end
"""


def units(text):
    return len(text.encode("utf-16-le")) // 2


class Editor:
    def __init__(self, folder, **initialize):
        environment = {name: value for name, value in os.environ.items() if name != "GUIJU_LANG"}
        command = [sys.executable, "-m", "guiju", "lsp", "--stdio"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.folder, self.inbox, self.numbers, self.versions = folder, queue.Queue(), count(1), {}
        threading.Thread(target=self.read, daemon=True).start()
        start = {"processId": None, "rootUri": folder.as_uri(), "capabilities": {}} | initialize
        self.capabilities = self.ask("initialize", start)["capabilities"]
        self.tell("initialized", {})

    def read(self):
        while header := self.process.stdout.readline():
            while self.process.stdout.readline().strip():
                pass
            self.inbox.put(json.loads(self.process.stdout.read(int(header.split(b":")[1]))))

    def tell(self, method, params, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}, ensure_ascii=False).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def wait(self, wanted):
        while not wanted(message := self.inbox.get(timeout=60)):
            assert message.get("method") != "window/showMessage", message
        return message

    def ask(self, method, params):
        number = next(self.numbers)
        self.tell(method, params, id=number)
        answer = self.wait(lambda message: message.get("id") == number)
        assert "error" not in answer, answer
        return answer["result"]

    def uri(self, name):
        return name if ":" in name else (self.folder / name).as_uri()

    def type(self, text, name="draft.rule"):
        uri = self.uri(name)
        document = {"uri": uri, "version": next(self.numbers)}
        if uri in self.versions:
            self.tell("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})
        else:
            self.tell("textDocument/didOpen", {"textDocument": document | {"languageId": "guiju", "text": text}})
        self.versions[uri] = document["version"]
        return self

    def problems(self, name="draft.rule"):
        latest = {"uri": self.uri(name), "version": self.versions.get(self.uri(name))}
        message = self.wait(lambda message: latest == {key: message.get("params", {}).get(key) for key in latest})
        return message["params"]["diagnostics"]

    def at(self, method, marked, name="draft.rule"):
        """Asks at the ¦ in the text."""
        before = marked.partition("¦")[0]
        position = {"line": before.count("\n"), "character": units(before.rpartition("\n")[2])}
        self.type(marked.replace("¦", ""), name)
        return self.ask(f"textDocument/{method}", {"textDocument": {"uri": self.uri(name)}, "position": position})

    def close_all(self):
        for uri in list(self.versions):
            del self.versions[uri]
            self.tell("textDocument/didClose", {"textDocument": {"uri": uri}})

    def quit(self):
        self.ask("shutdown", None)
        self.tell("exit", None)
        self.process.stdin.close()
        assert self.process.wait(30) == 0
        self.process.stdout.close()


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("项目 一")
    (folder / "共用").mkdir()
    (folder / "共用" / "拉杆.rule").write_bytes(TIE.replace("\n", "\r\n").encode("gbk"))
    (folder / "wreck.rule").write_text("let let (", encoding="utf-8")
    editor = Editor(folder)
    yield editor
    editor.quit()


@pytest.fixture
def editor(running):
    yield running
    running.close_all()


def covered(text, place, encoding="utf-16"):
    codec, size = ("utf-16-le", 2) if encoding == "utf-16" else ("utf-8", 1)
    line = text.replace("\r", "").split("\n")[place["start"]["line"]].encode(codec)
    return line[place["start"]["character"] * size : place["end"]["character"] * size].decode(codec)


def test_errors_come_and_go_as_one_types(editor):
    assert editor.type(HANGER).problems() == []
    wrong = HANGER.replace("N_u - W", "N_u - d")
    (problem,) = editor.type(wrong).problems()
    assert (problem["code"], problem["severity"], problem["range"]["start"]["line"]) == ("E302", 1, 3)
    assert "force" in problem["message"] and "length" in problem["message"]
    assert editor.type(HANGER).problems() == []


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_positions_count_utf16_units_after_chinese_and_rare_characters(editor, ending):
    text = 'rule a.b "𠮷\u2028" cite "x" "1" basis text\n  input 宽 [mm] "𠮷𠮷宽度" let c = 宽 + wrong\nend\n'
    (problem,) = editor.type(text.replace("\n", ending)).problems()
    assert covered(text, problem["range"]) == "wrong"
    place = editor.at("definition", text.replace("= 宽", "= ¦宽").replace("\n", ending))
    assert place["range"] == {"start": {"line": 1, "character": 8}, "end": {"line": 1, "character": 9}}


def test_an_example_that_does_not_come_out_is_a_warning(editor):
    text = TIE.replace("firm.tie", "firm.other").replace("113.1", "120.0")
    (problem,) = editor.type(text).problems()
    assert (problem["severity"], covered(text, problem["range"])) == (2, "N_u = 120.0 [kN]")
    assert "got 113.0973 kN" in problem["message"]


def test_an_unsaved_change_to_a_used_rule_is_seen(editor):
    assert editor.type(HANGER).problems() == []
    editor.type(TIE.replace("N_u", "N_t"), "共用/拉杆.rule")
    assert [problem["code"] for problem in editor.problems()] == ["E201"]
    editor.type(TIE.replace("f_y * A", "f_y * B"), "共用/拉杆.rule")
    (problem,) = editor.problems()
    assert covered(HANGER, problem["range"]) == "firm.tie" and "`B` is not defined" in problem["message"]
    assert problem["relatedInformation"][0]["location"]["uri"] == editor.uri("共用/拉杆.rule")


def test_the_nearest_version_of_a_rule_is_used_and_twins_in_one_folder_clash(editor):
    editor.type(TIE.replace("N_u", "N_t"), "old/tie.rule")
    assert editor.type(HANGER.replace("N_u", "N_t"), "old/hanger.rule").problems("old/hanger.rule") == []
    assert [problem["code"] for problem in editor.type(TIE, "old/twin.rule").problems("old/twin.rule")] == ["E202"]


def test_closing_a_file_clears_its_errors(editor):
    assert editor.type("rule").problems()
    editor.close_all()
    assert editor.problems() == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("main.N_u", "main.N¦_u", ["let N_u [kN] = f_y * A", "Capacity", "kN, a force", "Office manual, 1.2"]),
        ("main.N_u", "ma¦in.N_u", ["use main = firm.tie", "Steel tie", "Office manual, 1\n"]),
        ("main.N_u", "main.f_y¦ * main.A", ["Basis: unconfirmed – from recall"]),
        ("main.N_u", "main.f_y * main.¦A", ["mm², an area"]),
        ("/ d", "/ ¦d", ["input d [mm] > 0", "Bar diameter", "Rule: firm.tie"]),
        ("with N", "with ¦N", ["Design tension"]),
        ("= firm.tie", "= firm.t¦ie", ["rule firm.tie", "Basis: derived"]),
        ("- W\n", "- ¦W +\n  let broken = (", ["input W [kN]", "Office manual, 2"]),
    ],
)
def test_hover_gives_unit_and_clause(editor, old, new, words):
    said = editor.at("hover", HANGER.replace(old, new))["contents"]["value"]
    assert [word for word in words if word not in said] == []


def test_hover_keeps_a_label_as_text_and_is_silent_in_texts_and_units(editor):
    said = editor.at("hover", HANGER.replace("input W [kN]", 'input ¦W [kN] "![x](y) <b>"'))["contents"]["value"]
    assert r"\!\[x\](y) \<b\>" in said
    for place in ('input W [kN] "¦W"', "input W [kN] # ¦W", "input W [¦d]"):
        assert editor.at("hover", HANGER.replace("input W [kN]", place)) is None


def test_definition_leads_to_another_file_and_to_the_built_in_book(editor):
    place = editor.at("definition", HANGER.replace("main.N_u", "main.¦N_u"))
    assert place["uri"].lower() == editor.uri("共用/拉杆.rule").lower()
    assert (place["range"]["start"]["line"], covered(TIE, place["range"])) == (6, "N_u")
    place = editor.at("definition", 'override gb50003.compression ¦N_u = 1 [kN] because "test"')
    assert place["uri"].endswith("/rules/gb50003/compression.rule")


@pytest.mark.parametrize("uri", ["file:///c%3A/%E9%A1%B9%E7%9B%AE/a%20b.rule", "file:///D:/x.rule", "untitled:One"])
def test_answers_keep_the_editors_spelling_of_a_uri(editor, uri):
    assert editor.at("definition", HANGER.replace("- W", "- ¦W"), uri)["uri"] == uri
    assert editor.problems(uri) == []


@pytest.mark.parametrize(
    ("line", "offered", "withheld", "replaced"),
    [
        ("let x = 2 * re¦", {"reserve", "W", "d", "sqrt", "if"}, {"x", "N_u"}, "re"),
        ("let x = main.N¦", {"N_u", "A", "N"}, {"W", "strength", "sqrt"}, "N"),
        ("use u = gb50003.co¦", {"gb50003.compression", "firm.tie"}, {"W"}, "gb50003.co"),
        ("use u = firm.tie with N = W, ¦", {"d", "bar"}, {"W", "N_u"}, ""),
        ("input x [k¦]", {"kN", "kN*m", "mm"}, {"W"}, "k"),
        ('let x = if bar == "¦" then', {'"plain"', '"ribbed"'}, {"W"}, '""'),
        ('let x = bar in ("plain", "r¦', {'"ribbed"'}, {"W"}, '"r'),
        ('let x = 1 "𠮷" basis ¦', {"text", "unconfirmed"}, {"W"}, ""),
        ('example "a" given ¦', {"W", "d", "bar"}, {"reserve"}, ""),
        ('example "a" expect main.strength = ¦', {"pass", "fail"}, {"W"}, ""),
        ("che¦", {"check", "let"}, set(), "che"),
        ("# a comment on ¦", set(), {"W", "let"}, ""),
    ],
)
def test_completion_in_a_half_typed_statement(editor, line, offered, withheld, replaced):
    text = HANGER.replace("end\n", f"  {line}\n")
    items = editor.at("completion", text)
    labels = {item["label"] for item in items}
    assert offered <= labels and not withheld & labels
    assert all(covered(text.replace("¦", ""), item["textEdit"]["range"]) == replaced for item in items)


def test_every_half_typed_state_gets_an_answer(editor):
    text = HANGER + 'override firm.tie A = 2 [mm^2] because "x"\n' + TIE.replace("firm.tie", "firm.hanger2")
    for end in range(0, len(text), 7):
        assert isinstance(editor.at("completion", text[:end] + "¦"), list)
        editor.at("hover", text[:end] + "¦" + text[end + 5 :])
    assert editor.type(text).problems() == []


def test_formatting_keeps_line_endings_and_leaves_a_broken_file_alone(editor):
    request = {"textDocument": {"uri": editor.uri("draft.rule")}, "options": {"tabSize": 2, "insertSpaces": True}}
    editor.type('rule a.b "𠮷" cite "x" "1" basis text\r\nlet   x=(1+2)  # 注\r\nend # 𠮷')
    (edit,) = editor.ask("textDocument/formatting", request)
    assert "\r\n  let x = (1 + 2)  # 注\r\n" in edit["newText"]
    assert edit["range"]["end"] == {"line": 2, "character": 8}
    assert editor.type(edit["newText"]).ask("textDocument/formatting", request) == []
    assert editor.type("rule a.b let x = (").ask("textDocument/formatting", request) is None


def test_outline(editor):
    (rule,) = editor.type(HANGER).ask(
        "textDocument/documentSymbol", {"textDocument": {"uri": editor.uri("draft.rule")}}
    )
    assert rule["name"] == "firm.hanger"
    assert [step["name"] for step in rule["children"]] == ["W", "main", "reserve", "slender"]


def test_a_chinese_editor_that_counts_bytes_and_has_no_folder_open(tmp_path):
    (tmp_path / "tie.rule").write_text(TIE, encoding="utf-8")
    editor = Editor(tmp_path, locale="zh-cn", rootUri=None, capabilities={"general": {"positionEncodings": ["utf-8"]}})
    try:
        assert editor.capabilities["positionEncoding"] == "utf-8"
        assert "承载力" in editor.at("hover", HANGER.replace("main.N_u", "main.¦N_u"))["contents"]["value"]
        text = HANGER.replace("input W [kN]", 'input W [kN] "荷载" let x = y')
        (problem,) = editor.type(text).problems()
        assert covered(text, problem["range"], "utf-8") == "y" and problem["message"].startswith("未定义的名称")
    finally:
        editor.quit()


LISTS = (
    'choices firm.bar "Bar": "plain" zh "光圆", "ribbed"\nsource firm.manual book "Office manual" at "example.org"\n'
)
POST = """rule firm.post "Post" cite "Office manual" "3" basis text from firm.manual
  input bar in firm.bar
  input b [mm]
  let A = （if bar ≠ "plain" then 2 else 1） × b²
end
"""


def test_lists_sources_and_typed_signs(editor):
    editor.type(LISTS, "lists.rule")
    assert editor.type(POST).problems() == []
    assert editor.at("definition", POST.replace("firm.bar", "firm.b¦ar"))["uri"].endswith("lists.rule")
    assert editor.at("definition", POST.replace("b²", "¦b²"))["range"]["start"]["line"] == 2
    assert "example.org" in editor.at("hover", POST.replace("firm.manual", "firm.m¦anual"))["contents"]["value"]
    assert "plain, ribbed" in editor.at("hover", POST.replace("if bar", "if b¦ar"))["contents"]["value"]
    for old, new, first in (
        ("in firm.bar", "in ¦", "firm.bar"),
        ("from firm.manual", "from ¦", "firm.manual"),
        ("in firm.bar", 'in firm.bar only ("¦")', '"plain"'),
        ('≠ "plain"', '≠ "¦"', '"plain"'),
    ):
        assert editor.at("completion", POST.replace(old, new))[0]["label"] == first


def test_a_companion_is_checked_against_its_rule_and_the_rule_hears_of_it(editor):
    further = 'examples firm.post\n  example "E" given bar = "plain", b = 2 [mm] expect A = 5 [mm²]\nend\n'
    editor.type(LISTS, "lists.rule").type(POST, "post.rule")
    (problem,) = editor.type(further, "post.examples").problems("post.examples")
    assert covered(further, problem["range"]) == "A = 5 [mm²]"
    (problem,) = editor.type(POST, "post.rule").problems("post.rule")
    assert "post.examples:2" in problem["message"]
    offers = editor.at("completion", further.replace("given bar", "given ¦"), "post.examples")
    assert [offer["label"] for offer in offers] == ["bar", "b"]
