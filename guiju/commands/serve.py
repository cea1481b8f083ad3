"""`guiju serve`."""

from __future__ import annotations

import threading
import webbrowser
from pathlib import Path

import click
from click.core import ParameterSource

from guiju.commands import options
from guiju.units.messages import Lang, Text


@click.command("serve")
@click.argument("folder", type=options.PATH, default=".")
@click.option("--port", type=click.IntRange(0, 65535), help="By default 8765, or any free port if that is in use.")
@options.rules
@options.lang
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@click.pass_context
def command(
    context: click.Context, folder: Path, port: int | None, rules: tuple[Path, ...], lang: Lang, no_browser: bool
) -> None:
    """Open the workbench in a browser, on this machine only. It uses and edits the rule files in FOLDER."""
    from guiju.web.server import workbench

    asked = None if context.get_parameter_source("lang") is ParameterSource.DEFAULT else lang
    with workbench(folder, port=port, rules=rules, lang=asked) as bench:
        started = Text(
            f"The workbench is at {bench.address}\nIts folder is {folder.resolve()}\nPress Ctrl+C to stop it.",
            f"工作台地址：{bench.address}\n工作文件夹：{folder.resolve()}\n按 Ctrl+C 停止。",
        )
        click.echo(started.say(lang))
        if not no_browser:
            # Opening a browser can block until it is closed.
            threading.Thread(target=webbrowser.open, args=(bench.address,), daemon=True).start()
        bench.run()
