"""The words for why something is undetermined, not applicable or worth a remark."""

from __future__ import annotations

from collections.abc import Iterable

from guiju.engine.checking.model import Step
from guiju.engine.evaluation.results import Message
from guiju.engine.language.printing import to_text
from guiju.units.messages import Text, did_you_mean

_WORDS = {
    "missing_input": Text("input {name} is missing{detail}", "缺少输入 {name}{detail}"),
    "invalid_input": Text("input {name}: {detail}", "输入 {name}：{detail}"),
    "unknown_input": Text("the rule has no input {name}{detail}", "规则中没有输入 {name}{detail}"),
    "unused_input": Text(
        "input {name} is given, but this calculation does not read it", "已给出输入 {name}，但本次计算未用到"
    ),
    "out_of_bounds": Text("{name}: {detail}", "{name}：{detail}"),
    "left_out": Text("{name} is not computed in this case, yet is needed", "本工况不计算 {name}，但后续步骤需要它"),
    "division_by_zero": Text("{name}: division by zero in {detail}", "{name}：{detail} 中除数为零"),
    "not_finite": Text("{name}: {detail} has no finite real value", "{name}：{detail} 没有有限的实数值"),
    "list_lengths": Text("{name}: the lists in {detail} differ in length", "{name}：{detail} 中各列表长度不同"),
    "blank_cell": Text("{name}: the table is blank at {detail}", "{name}：表中 {detail} 处无值"),
    "outside_table": Text("{name}: the table does not cover {detail}", "{name}：{detail} 超出表格范围"),
    "no_root": Text(
        "{name}: the sides do not cross from one bound to the other ({detail}), so no root is found",
        "{name}：方程两边在求解区间（{detail}）两端的大小关系未变，未见交叉，求不出根",
    ),
    "jump": Text(
        "{name}: the equation jumps at {detail} and has no root there",
        "{name}：方程在 {detail} 处不连续，无解",
    ),
    "require": Text("outside the range of validity: {detail}", "超出适用范围：{detail}"),
    "applies": Text("applies only when: {detail}", "仅适用于：{detail}"),
    "when": Text("{name} is used only when {detail}", "仅当 {detail} 时才引用 {name}"),
    "no_capacity": Text("{name}: the capacity or limit is zero or less", "{name}：承载力或限值不大于零"),
    "no_checks": Text("values only: no check applies", "仅计算数值，没有适用的验算项"),
    "not_computed": Text(
        "{name} is not computed, and no check needs it: {detail}", "{name} 未能算出（验算不需要它）：{detail}"
    ),
    "unconfirmed": Text("rests on unconfirmed steps: {detail}", "结果依赖未经核实的步骤：{detail}"),
    "overridden": Text("{name} is overridden: {detail}", "{name} 已被替代：{detail}"),
}


def message(code: str, name: str, detail: Text | str = "") -> Message:
    words, detail = _WORDS[code], Text(detail) if isinstance(detail, str) else detail
    en, zh = (words.say(lang).format(name=name, detail=detail.say(lang)) for lang in ("en", "zh"))
    return Message(code, Text(en, zh), name)


def missing(step: Step) -> Message:
    label = step.about.label
    return message("missing_input", step.name, Text(" (", "（") + label + Text(")", "）") if label else "")


def unknown_input(name: str, known: Iterable[str]) -> Message:
    return message("unknown_input", name, did_you_mean(name, known))


def unmet(condition: Step) -> Message:
    """For a condition that is false."""
    assert condition.expr
    formula = to_text(condition.expr)
    if condition.kind == "when":
        return message("when", condition.scope, formula)
    label = condition.about.label
    return message(
        condition.kind, condition.name, label + Text(f" ({formula})", f"（{formula}）") if label else formula
    )
