"""An inventory in a report: how its files were read, its governing combinations, and a summary of a long one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from hashlib import file_digest
from typing import Any

from guiju.engine import __version__
from guiju.engine.evaluation.results import VERDICT_WORDS, VERDICTS
from guiju.engine.jobs.blocks import PLACE, SEVERITY
from guiju.engine.jobs.inventory import Inventory
from guiju.engine.jobs.run import Run
from guiju.engine.jobs.tally import FAILED, ROWS, UNDETERMINED, Summary
from guiju.engine.records.recording import rule_fingerprint
from guiju.reports import wording as w
from guiju.reports.document import Banner, Block, Column, Document, Line, Link, Paragraph, Section, Styled, Table
from guiju.reports.sheets.calculation import run_document
from guiju.reports.wording import say
from guiju.reports.writers.text import line_text
from guiju.units.messages import Lang

Row = Mapping[str, Any]
MOST_ROWS, MOST_MEMBERS = 50, 500


def table_section(inventory: Inventory, summary: Summary, run: Run, most: int = MOST_MEMBERS) -> Section:
    """What the summary of a run of every row does not tell."""
    lang = inventory.lang
    placed = [(case.case.id, case.case.note) for case in run.cases if case.case.note]
    blocks = (*_members(inventory, summary, most), *_messages(placed, lang, most), *_reading(inventory))
    return Section(say(lang, "The table", "数据表"), blocks, "table")


def long_summary(inventory: Inventory, summary: Summary, most: int, anchors: Mapping[int, str]) -> Iterator[Block]:
    """`anchors` are by the index of each row that has a sheet."""
    lang, total = inventory.lang, summary.rows
    yield from banners(inventory, summary)
    yield from (Paragraph((line,), "warning") for line in qualifications(inventory, summary))
    if anchors:
        yield _remark(
            lang,
            f"All {total:,} rows were checked. Full sheets follow for {len(anchors):,} of them, and the list of "
            "clauses covers only these. Ask for others with --case.",
            f"全部 {total:,} 行均已验算。以下仅给出其中 {len(anchors):,} 行的详细计算，所列条文也仅针对这些行；"
            "其余各行可用 --case 指定输出。",
        )
    listed: list[Row] = []
    if inventory.audit and (disputed := summary.disputed.head(most).to_dicts()):
        count = total - summary.agreements.get("agrees", 0)
        en = f"The first {len(disputed)} of the {count:,} rows that differ or are unsettled:"
        yield _remark(lang, en, f"不一致或无法判定的 {count:,} 行中的前 {len(disputed)} 行：")
        yield _disputed(inventory, disputed, anchors)
        listed += disputed
    yield from _members(inventory, summary, MOST_MEMBERS if anchors else most)
    worst = summary.worst.head(most).to_dicts()
    en = f"The {len(worst)} worst of {total:,} rows. A table of results (.xlsx, .csv, .parquet) holds every row."
    yield _remark(lang, en, f"{total:,} 行中最不利的 {len(worst)} 行；全部各行见结果表（.xlsx、.csv、.parquet）。")
    rows = (((_name(row, anchors),), *_outcome(inventory, row)) for row in worst)
    yield Table((Column((say(lang, "Case", "工况"),), 2.6), *_outcome_columns(lang)), tuple(rows))
    listed += [*summary.open.head(most).to_dicts(), *worst]
    if (count := summary.verdicts.get("undetermined", 0)) > most:
        en = f"{count:,} rows are undetermined; the causes of the first {most} follow."
        yield _remark(lang, en, f"共 {count:,} 行无法判定，以下给出前 {most} 行的原因。")
    yield from _messages([(row["id"], row["message"]) for row in listed if row["message"]], lang, len(listed))
    yield from _reading(inventory)


def long_document(inventory: Inventory, summary: Summary, run: Run, indices: Sequence[int]) -> Document:
    """`run` is of the rows at `indices`, and its own summary and record would speak of those alone."""
    lang = inventory.lang
    whole = run_document(run, lang=lang, sheets=("all",))
    sections = [section for section in whole.sections if section.anchor not in ("summary", "record")]
    anchors = {index: section.anchor for index, section in zip(indices, sections, strict=False)}
    opening = tuple(long_summary(inventory, summary, MOST_ROWS, anchors))
    return whole._replace(
        title=say(lang, "Audit report", "复核计算书") if inventory.audit else whole.title,
        sections=(
            Section(say(lang, "Summary", "结果汇总"), opening, "summary"),
            *sections,
            Section(say(lang, "Record", "计算记录"), tuple(_record(inventory)), "record"),
        ),
        footer=inventory.listings[0].title.say(lang),
    )


def banners(inventory: Inventory, summary: Summary) -> Iterator[Banner]:
    lang, doubt = inventory.lang, w.doubt(summary.basis, inventory.lang)

    def tally(counts: Mapping[Any, int], words: Mapping[Any, Any]) -> Line:
        each = [(counts[key], words[key].say(lang)) for key in words if counts.get(key)]
        en, zh = ", ".join(f"{n:,} {word}" for n, word in each), "，".join(f"{word} {n:,} 行" for n, word in each)
        return (
            say(lang, f"{summary.rows:,} row{'s' * (summary.rows != 1)}: {en}.", f"共 {summary.rows:,} 行：{zh}。"),
        )

    if inventory.audit:
        headline = (say(lang, "Audit: ", "复核结论："), w.agreement_badge(summary.agreement, lang), *doubt)
        yield Banner(w.TONES[summary.agreement], (headline, tally(summary.agreements, w.AGREEMENT_WORDS)))
    title = (
        say(lang, "Verdict as recomputed: ", "复算结论：") if inventory.audit else say(lang, "Verdict: ", "验算结论：")
    )
    lines = [
        (title, w.verdict_badge(summary.verdict, lang), *doubt),
        tally(summary.verdicts, {verdict: VERDICT_WORDS[verdict] for verdict in reversed(VERDICTS)}),
    ]
    if (row := summary.worst.row(0, named=True))["governing"] and row["verdict"] in ("pass", "fail"):
        words = [row["id"], _label(inventory, row, "governing")]
        if row["utilisation"] is not None:
            words.append(say(lang, "utilisation ", "利用率 ") + w.utilisation_text(row["utilisation"], row["verdict"]))
        lines.append((say(lang, f"Governing: {', '.join(words)}.", f"控制工况：{'，'.join(words)}。"),))
    yield Banner(w.TONES[summary.verdict], tuple(lines))


def summary_lines(inventory: Inventory, summary: Summary) -> list[str]:
    """For the workbook's summary; the first is its title."""
    lang, colon, title = inventory.lang, w.COLON.say(inventory.lang), inventory.project.title
    lines = [title.project or inventory.listings[0].title.say(lang)]
    lines += (line_text(line) for banner in banners(inventory, summary) for line in banner.lines)
    lines += ("", *qualifications(inventory, summary))
    lines += (line_text(block.line) for block in _reading(inventory))
    for rule in inventory.rules.values():
        lines.append(f"{rule.id}{colon}{rule.title.say(lang)} [{rule.citation.text.say(lang)}]")
    lines += ("", *filter(None, [title.member]), f"Guiju {__version__}, {title.date}")
    return lines + [f"SHA-256, {name}{colon}{digest}" for name, digest in sources(inventory)]


def qualifications(inventory: Inventory, summary: Summary) -> Iterator[str]:
    """All that limits the verdict, whichever rows are listed."""
    lang, colon = inventory.lang, w.COLON.say(inventory.lang)
    if count := summary.bases.get("unconfirmed"):
        yield say(
            lang,
            f"Rows that rest on unconfirmed steps, from recall and yet to be compared with the source: {count:,}.",
            f"{count:,} 行的结果依赖未经核实的步骤（凭记忆录入，尚未对照原文）。",
        )
    for rule in inventory.rules.values():
        for step in rule.steps.values():
            if step.override:
                yield f"{rule.id}{colon}{step.name} {w.OVERRIDDEN.say(lang)}{colon}{step.override.reason.say(lang)}"
    yield from (f"{name}{colon}{state.describe().say(lang)}" for name, state in inventory.review_states.items())


def sources(inventory: Inventory) -> Iterator[tuple[str, str]]:
    """Each table and rule, with its SHA-256."""
    for path in inventory.stamps:
        with path.open("rb") as file:
            yield path.name, file_digest(file, "sha256").hexdigest()
    yield from ((rule.id, rule_fingerprint(rule)) for rule in inventory.rules.values())


def _record(inventory: Inventory) -> Iterator[Block]:
    lang = inventory.lang
    columns = (
        Column((say(lang, "Item", "对象"),), 3),
        Column((say(lang, "Fingerprint (SHA-256)", "指纹（SHA-256）"),), 7),
    )
    yield Table(columns, tuple(((name,), (Styled(digest, "code"),)) for name, digest in sources(inventory)))
    options = {" --confirmed-only": inventory.confirmed_only, " --require-review": inventory.require_review}
    engine = f"Guiju {__version__}" + "".join(option for option, on in options.items() if on)
    yield _remark(
        lang,
        f"Computed by {engine}. A table of this length has no record to replay: keep these files, and check them "
        "again. A fingerprint is not a signature, and does not show that the inputs and rules are right.",
        f"由 {engine} 计算。行数如此之多的表格不生成可复算的记录，请保留上述文件以便重新验算。"
        "指纹不是签名，也不能证明输入和规则正确。",
    )


def _remark(lang: Lang, en: str, zh: str) -> Paragraph:
    return Paragraph((say(lang, en, zh),), "remark")


def _name(row: Row, anchors: Mapping[int, str]) -> Link | str:
    return Link(row["id"], anchors[row[PLACE]]) if row[PLACE] in anchors else str(row["id"])


def _label(inventory: Inventory, row: Row, column: str) -> str:
    rule = inventory.rules.get(row.get("rule") or "") or next(iter(inventory.rules.values()))
    step = rule.steps.get(row[column])
    label = w.full_label(step, rule, inventory.lang) if step else row[column] or "–"
    return f"{label} ({rule.id})" if row.get("rule") else label


def _outcome_columns(lang: Lang) -> tuple[Column, ...]:
    titles = (("Check", "验算项", 2.6), ("Utilisation", "利用率", 1.8), ("Verdict", "结论", 2.0))
    return tuple(Column((say(lang, en, zh),), share) for en, zh, share in titles)


def _outcome(inventory: Inventory, row: Row) -> tuple[Line, ...]:
    return (
        (_label(inventory, row, "governing"),),
        w.utilisation_bar(row["utilisation"], row["verdict"]),
        (w.verdict_badge(row["verdict"], inventory.lang), *w.doubt(row["basis"], inventory.lang)),
    )


def _disputed(inventory: Inventory, rows: Sequence[Row], anchors: Mapping[int, str]) -> Table:
    lang = inventory.lang
    titles = (("Case", "工况"), ("First value that differs", "最先不一致的数值"), ("Finding", "复核结果"))
    cells: Iterator[tuple[Line, ...]] = (
        ((_name(r, anchors),), (_label(inventory, r, "first_difference"),), (w.agreement_badge(r["agreement"], lang),))
        for r in rows
    )
    return Table(tuple(Column((say(lang, *title),)) for title in titles), tuple(cells))


def _members(inventory: Inventory, summary: Summary, most: int) -> Iterator[Block]:
    lang, members = inventory.lang, summary.members
    if members is None or (members.height == summary.rows and "combination" not in members.columns):
        return
    yield Paragraph((Styled(say(lang, "Governing combinations", "控制组合"), "strong"),))
    if members.height > most:
        en = f"The {most} worst of {members.height:,} members. The workbook lists all, as does --governing."
        yield _remark(
            lang, en, f"{members.height:,} 个构件中最不利的 {most} 个；全部构件见 Excel 工作簿，或使用 --governing。"
        )
        members = members.top_k(most, by=[SEVERITY, PLACE], reverse=[False, True]).sort(SEVERITY, descending=True)
    columns = (
        Column((say(lang, "Member", "构件"),), 1.4),
        Column((say(lang, "Combination", "组合"),), 1.9),
        *_outcome_columns(lang),
        Column((say(lang, "Fail / undetermined / all", "不满足 / 无法判定 / 全部"),), 2.0, "right"),
    )
    rows = (
        (
            (row["member"],),
            (row.get("combination") or (row["id"] if row["id"] != row["member"] else f"#{row[PLACE] + 1}"),),
            *_outcome(inventory, row),
            (f"{row[FAILED]} / {row[UNDETERMINED]} / {row[ROWS]}",),
        )
        for row in members.iter_rows(named=True)
    )
    yield Table(columns, tuple(rows))


def _messages(said: Sequence[tuple[str, str]], lang: Lang, most: int) -> Iterator[Block]:
    """Each once, with the first of the rows that it concerns."""
    concerned: dict[str, dict[str, None]] = {}
    for name, message in said:
        for text in message.split(" | "):
            concerned.setdefault(text, {})[name] = None
    for text, ids in list(concerned.items())[:most]:
        names = w.LIST.say(lang).join(list(ids)[:4]) + " ..." * (len(ids) > 4)
        yield Paragraph((Styled(names + w.COLON.say(lang), "strong"), text), "warning")
    if (more := len(concerned) - most) > 0:
        yield _remark(lang, f"{more} more are in the table of results.", f"另有 {more} 条，见结果表。")


def _reading(inventory: Inventory) -> Iterator[Paragraph]:
    lang = inventory.lang
    read = w.SEMICOLON.say(lang).join(listing.title.say(lang) for listing in inventory.listings)
    yield _remark(
        lang,
        f"Read from {read}; rules: {', '.join(inventory.rules)}.",
        f"数据来源：{read}；规则：{'、'.join(inventory.rules)}。",
    )
    yield from (Paragraph((say(lang, "Note: ", "注："), note.say(lang)), "remark") for note in inventory.notes)
