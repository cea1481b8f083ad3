"""What a PDF or a figure cannot hold: characters that its fonts lack, and too many pages."""

import re
import signal
import threading
import warnings

import pytest

import guiju
from guiju.reports import document as d
from guiju.reports.figures.drawing import Label
from guiju.reports.figures.plots import new_figure, render_figure
from guiju.reports.figures.svg import as_figure
from guiju.reports.maths import layout as m
from guiju.reports.writers import html, pdf, typesetter, word

RARE = "𠮷安桥 𬎆 配筋 4\ue13212"
NAMED = re.escape("U+E132, 𠮷 (U+20BB7), 𬎆 (U+2C386).")
CASES = f"""
project: "{RARE}"
cases:
  - rule: gb50003.compression
    inputs: {{N: 200 kN, e: 0 mm, b: 490 mm, h: 370 mm, H_0: 3.7 m, masonry: fired_brick, unit_grade: MU10, mortar: M5}}
"""


def document(*blocks):
    return d.Document("T", "zh", (d.Section("S", blocks),))


@pytest.mark.parametrize(("lang", "lead"), [("en", "warning: the fonts"), ("zh", "警告：PDF")])
def test_the_command_and_the_interface_name_lost_characters(command, tmp_path, lang, lead):
    (path := tmp_path / "a.yaml").write_text(CASES, encoding="utf-8")
    status, printed = command("check", path, "-o", tmp_path / "a.pdf", "--lang", lang)
    (line,) = (line for line in printed.splitlines() if line.startswith(lead))
    assert status != 2 and re.findall(r"U\+\w+", line) == ["U+E132", "U+20BB7", "U+2C386"]
    with pytest.warns(UserWarning, match=NAMED):
        guiju.write_report(guiju.check(path), tmp_path / "b.pdf", lang=lang)


@pytest.mark.parametrize(
    ("writer", "block"),
    [
        (pdf, d.Paragraph((RARE,))),
        (pdf, d.Equation(m.Symbol((("x", RARE),)))),
        (pdf, as_figure([Label((0, 0), RARE)], "")),
        (word, as_figure([Label((0, 0), RARE)], "")),
    ],
)
def test_lost_characters_are_found_anywhere(writer, block):
    with pytest.warns(UserWarning, match=NAMED):
        writer.write(document(block))


def test_a_plot_names_its_lost_characters_once():
    (figure := new_figure()).suptitle(f"{RARE}\nkN·m")
    with pytest.warns(UserWarning, match=NAMED) as caught:
        render_figure(figure, "svg")
    assert len(caught) == 1


def test_a_private_character_is_a_box_and_never_another_sign(read):
    with pytest.warns(UserWarning):
        assert "4□12" in read(pdf.write(document(d.Paragraph(("4\ue13212",)))), ".pdf")


def test_what_can_be_drawn_gets_no_warning():
    with warnings.catch_warnings(action="error"):
        assert pdf.write(
            document(d.Paragraph(("堃 镕 臺灣 Øçğ Жук φ≮ ² − – ✓ ㎡ a\u00a0b\u200bc\u00add\u3000e\u0301",)))
        )
        assert html.write(document(d.Paragraph((RARE,)))) and word.write(document(d.Paragraph((RARE,))))


def test_too_long_a_pdf_is_refused_before_it_is_set(monkeypatch):
    monkeypatch.setattr(pdf, "typeset", None)
    with pytest.raises(guiju.GuijuError, match=r"limit is 1,000.*--case"):
        pdf.write(document(*[d.Paragraph(("a line",))] * 60_000))


def test_the_estimate_of_pages_is_near(culvert, monkeypatch, tmp_path):
    guiju.write_report(culvert, tmp_path / "a.pdf")
    pages = len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "a.pdf").read_bytes()))
    monkeypatch.setattr(pdf, "typeset", lambda *_: b"set")
    monkeypatch.setattr(pdf, "MOST_PAGES", round(1.25 * pages))
    guiju.write_report(culvert, tmp_path / "a.pdf")
    monkeypatch.setattr(pdf, "MOST_PAGES", round(0.75 * pages))
    with pytest.raises(guiju.GuijuError, match="limit"):
        guiju.write_report(culvert, tmp_path / "a.pdf")


@pytest.mark.parametrize(("most", "links"), [(30, 2), (0, 1)])
def test_only_a_short_pdf_links_its_symbols(monkeypatch, most, links):
    monkeypatch.setattr(pdf, "_MOST_LINKED_PAGES", most)
    use = d.Paragraph((d.Link("case", "a"), m.Symbol((("x", ""),), "b")))
    data = pdf.write(document(use, d.Working(("A",), "1", (), "a"), d.Working(("B",), "2", (), "b")))
    assert len(set(re.findall(rb"/Subtype\s*/Link.*?/Dest (\d+)", data))) == links


def test_ctrl_c_is_heard_while_typst_works(monkeypatch):
    heard = threading.Event()

    def endless(*_, **__):
        signal.raise_signal(signal.SIGINT)
        heard.wait(60)

    monkeypatch.setattr(typesetter.typst, "compile", endless)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            pdf.write(document())
    finally:
        heard.set()
        signal.signal(signal.SIGINT, before)


def test_too_many_sheets_can_be_refused_by_their_number():
    pdf.check_sheets(1000)
    with pytest.raises(guiju.GuijuError, match="1,001 sheets, and the limit is 1,000"):
        pdf.check_sheets(1001)
