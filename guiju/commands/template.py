"""`guiju template`."""

from __future__ import annotations

from pathlib import Path

import click

from guiju.commands import options
from guiju.units.messages import Lang, Text


@click.command("template")
@click.argument("rule_id", metavar="ID")
@options.rules
@options.lang
@click.option("-o", "--output", type=options.PATH, help="The .xlsx file to write. By default ID.xlsx.")
@click.option("--overwrite", is_flag=True, help="Replace a file of that name.")
def command(rule_id: str, rules: tuple[Path, ...], lang: Lang, output: Path | None, overwrite: bool) -> None:
    """Write a workbook to fill in for a rule."""
    from guiju.api.reporting import write_template

    path = output or Path(f"{rule_id}.xlsx")
    write_template(rule_id, path, rules=rules, lang=lang, overwrite=overwrite)
    words = ("guiju", "check", path, *(word for each in rules for word in ("--rules", each)))
    check = " ".join(f'"{word}"' if " " in str(word) else str(word) for word in words)
    click.echo(Text(f"Wrote {path}. Fill it in, then run: {check}", f"已生成 {path}。填写后运行：{check}").say(lang))
