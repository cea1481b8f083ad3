"""`guiju fmt`."""

from __future__ import annotations

from pathlib import Path

import click

from guiju.api.authoring import format_rules
from guiju.commands import options
from guiju.units.messages import Lang, Text


@click.command("fmt")
@click.argument("paths", nargs=-1, required=True, type=options.PATH)
@click.option("--check", is_flag=True, help="Change nothing; exit with 1 if a file would change.")
@options.lang
def command(paths: tuple[Path, ...], check: bool, lang: Lang) -> int:
    """Give rule files one layout. Comments and brackets are kept, and tables aligned."""
    changed = format_rules(paths, write=not check)
    words = Text("would change", "需要整理") if check else Text("formatted", "已整理")
    for file in changed:
        click.echo(f"{file}: {words.say(lang)}")
    if not changed:
        click.echo(Text("nothing to change", "无需整理").say(lang))
    return int(check and bool(changed))
