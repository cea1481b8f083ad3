"""`guiju test`."""

from __future__ import annotations

import os
from pathlib import Path

import click

from guiju.api.authoring import prove
from guiju.commands import options
from guiju.engine.authoring.coverage import KINDS
from guiju.engine.authoring.proving import Proof
from guiju.units.messages import Lang, Text


@click.command("test")
@click.argument("paths", nargs=-1, type=options.PATH)
@click.option("--mutate", is_flag=True, help="Nudge each constant and operator, and list what no example notices.")
@options.rules
@options.lang
def command(paths: tuple[Path, ...], mutate: bool, rules: tuple[Path, ...], lang: Lang) -> int:
    """Run the examples in rule files (by default, the built-in ones), and say what they reach."""
    proofs = prove(paths, rules=rules, mutate=mutate, jobs=min(os.cpu_count() or 1, 8))
    for proof in proofs:
        for finding in (*proof.misses, *proof.unreached, *proof.survivors):
            step = finding.step if " " not in finding.step else ""
            click.echo(f"{finding.place}: {' '.join([proof.rule, step]).strip()}: {finding.text.say(lang)}")
    for line in _totals(proofs, mutate):
        click.echo(line.say(lang))
    return int(not all(proof.passed for proof in proofs))


def _totals(proofs: list[Proof], mutate: bool) -> list[Text]:
    def total(field: str) -> int:
        return sum(getattr(proof, field) for proof in proofs)

    reach = Text("reached:", "已覆盖：")
    for kind, words in KINDS.items():
        reached, points = (sum(getattr(proof, field)[kind] for proof in proofs) for field in ("reached", "points"))
        reach += Text(f" {reached}/{points} {words.en},", f"{words.zh} {reached}/{points}，")
    lines = [Text(reach.en.rstrip(","), reach.say("zh").rstrip("，"))]
    if bare := ", ".join(proof.rule for proof in proofs if not proof.examples):
        lines.append(Text(f"no examples: {bare}", f"没有算例：{bare}"))
    if mutate:
        tried, excused, left = total("changes"), total("excused"), sum(len(proof.survivors) for proof in proofs)
        lines.append(
            Text(
                f"changes: {tried} tried, {excused} excused, {left} unnoticed",
                f"改动：尝试 {tried} 处，豁免 {excused} 处，未被察觉 {left} 处",
            )
        )
    passed, failed = total("examples") - total("failed"), total("failed")
    return [*lines, Text(f"examples: {passed} passed, {failed} failed", f"算例：通过 {passed} 个，未通过 {failed} 个")]
