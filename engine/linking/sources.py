"""What a link reads, with the evidence that it brings along."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from guiju.engine.cases.links import Link
from guiju.engine.evaluation.results import Message, Result
from guiju.engine.language.statements import BasisKind, weakest
from guiju.units.messages import Text, did_you_mean
from guiju.units.reading import Unit
from guiju.units.unit import quoted


@dataclass(frozen=True)
class Evidence:
    """Of values that come from outside a case's own rule. `doubted` names the unconfirmed sources."""

    basis: BasisKind = "text"
    doubted: tuple[Text, ...] = ()
    problems: tuple[Message, ...] = ()  # why a value is lacking
    overrides: tuple[Message, ...] = ()  # in the rules that gave the values

    def __or__(self, other: Evidence) -> Evidence:
        return Evidence(
            weakest(self.basis, other.basis),
            tuple(dict.fromkeys(self.doubted + other.doubted)),
            tuple(dict.fromkeys(self.problems + other.problems)),
            tuple(dict.fromkeys(self.overrides + other.overrides)),
        )

    @property
    def doubt(self) -> tuple[Message, ...]:
        if not self.doubted:
            return ()
        en, zh = ", ".join(name.en for name in self.doubted), "、".join(name.say("zh") for name in self.doubted)
        text = Text(f"takes values that rest on unconfirmed steps, from {en}", f"引用了依赖未经核实步骤的数值：{zh}")
        return (Message("unconfirmed_source", text),)

    def bars(self, confirmed_only: bool) -> tuple[Message, ...]:
        return self.problems + (self.doubt if confirmed_only else ())

    def weakened(self, result: Result, remarks: Iterable[Message] = ()) -> Result:
        return replace(
            result,
            basis=weakest(result.basis, self.basis),
            checks=(checks := tuple(replace(c, basis=weakest(c.basis, self.basis)) for c in result.checks)),
            governing=next((c for c in checks if result.governing and c.name == result.governing.name), None),
            messages=tuple(dict.fromkeys((*result.messages, *remarks, *self.overrides, *self.doubt))),
        )


def resting_on(basis: BasisKind, source: Text) -> Evidence:
    return Evidence(basis, (source,) if basis == "unconfirmed" else ())


def overrides_in(result: Result, lead: Text) -> Evidence:
    """One that the result has itself taken over names no step, and already says where it arose."""
    said = (message for message in result.messages if message.code == "overridden")
    return Evidence(overrides=tuple(Message(m.code, lead + m.text) if m.step else m for m in said))


def lacking(name: str, link: Link, cause: Text) -> Evidence:
    text = Text(f"{name} cannot be taken from {quoted(link.path)}: ", f"{name} 无法取自 {quoted(link.path)}：") + cause
    return Evidence(problems=(Message("broken_link", text, name),))


def as_text(number: float, unit: Unit) -> str:
    """A value in base units as a user would type it. Twelve figures are well inside the allowance for noise."""
    return f"{number / unit.scale + 0.0:.12g} {unit.text}".rstrip()


def from_result(name: str, link: Link, result: Result, step: str, source: Text) -> tuple[object, Evidence]:
    """The value as it would be typed, or None."""
    steps = [each.name for each in result.rule.steps.values() if each.holds_value and " " not in each.name]
    if step not in steps:
        cause = Text(f"{result.rule.id} has no such step", f"{result.rule.id} 中没有该步骤")
        return None, lacking(name, link, cause + did_you_mean(step, steps))
    if result.verdict == "undetermined":
        return None, lacking(name, link, source + Text(" is undetermined", "无法判定"))
    trace = result.traces.get(step)
    if trace is None or trace.value is None:
        return None, lacking(name, link, source + Text(" does not compute it", "未计算该值"))
    evidence = resting_on(weakest(trace.basis, result.basis), source)
    if isinstance(trace.value, str | bool):
        if link.negated or link.absolute:
            return None, lacking(name, link, Text("it is not a number", "该值不是数"))
        return trace.value, evidence
    numbers = link.applied(trace.value.magnitude)
    texts = [as_text(float(number), trace.step.unit) for number in np.ravel(numbers)]
    return texts if np.ndim(numbers) else texts[0], evidence


def from_case(
    name: str, link: Link, earlier: Mapping[str, Result], others: Iterable[str] = ()
) -> tuple[object, Evidence]:
    """Both an id and a step may hold dots, so the longest id that fits is taken. `others` are hints for a slip."""
    cuts = [at for at, character in enumerate(link.path) if character == "." and link.path[:at] in earlier]
    if not cuts:
        cause = Text(
            "write =CASE.step, naming a case that stands earlier in the file",
            "应写作 =工况.步骤，且该工况须位于文件中更靠前的位置",
        )
        return None, lacking(name, link, cause + did_you_mean(link.path.partition(".")[0], [*others, *earlier]))
    case = link.path[: cuts[-1]]
    source = Text(f"case {case}", f"工况 {case} ")
    value, evidence = from_result(name, link, earlier[case], link.path[cuts[-1] + 1 :], source)
    return value, evidence | overrides_in(earlier[case], Text(f"case {case}: ", f"工况 {case}："))


def from_cases(
    links: Mapping[str, Link], earlier: Mapping[str, Result], others: Iterable[str] = ()
) -> tuple[dict[str, object], Evidence]:
    """A value that is lacking is None, which leaves its input out."""
    values, evidence = {}, Evidence()
    for name, link in links.items():
        values[name], found = from_case(name, link, earlier, others)
        evidence |= found
    return values, evidence
