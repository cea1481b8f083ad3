"""`guiju lint`."""

from __future__ import annotations

from pathlib import Path

import click

from guiju.api.opening import open_for_authoring
from guiju.commands import options
from guiju.engine.authoring.advice import advice
from guiju.engine.language.diagnostics import RuleError
from guiju.units.messages import GuijuError, Lang, Text


@click.command("lint")
@click.argument("paths", nargs=-1, type=options.PATH)
@options.rules
@options.lang
def command(paths: tuple[Path, ...], rules: tuple[Path, ...], lang: Lang) -> None:
    """Find every fault of syntax, name, type and dimension in rule files (by default, the built-in ones)."""
    rulebook = open_for_authoring(paths, rules)
    if faults := rulebook.lint():
        count = Text(f"\n\n{len(faults)} error{'s' * (len(faults) > 1)}", f"\n\n共 {len(faults)} 处错误")
        raise GuijuError(RuleError(faults).text + count)
    for each in (each for rule_id in rulebook.own_ids() for each in advice(rulebook.rule(rule_id))):
        click.echo((Text(f"{each.span}: advice: ", f"{each.span}：建议：") + each.text).say(lang))
    total = len(rulebook.written_ids())
    click.echo(Text(f"{total} rule{'s' * (total != 1)}, no errors", f"{total} 条规则，没有错误").say(lang))
