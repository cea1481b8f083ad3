"""`guiju lsp`."""

from __future__ import annotations

import click

from guiju.units.messages import Lang


@click.command("lsp")
@click.option(
    "--lang",
    type=click.Choice(["en", "zh"]),
    envvar="GUIJU_LANG",
    help="Language of messages. By default the editor's.",
)
@click.option("--stdio", is_flag=True, expose_value=False, hidden=True)  # which editors add unasked
def command(lang: Lang | None) -> None:
    """Run the language server on standard input and output. An editor starts this; see docs/editor.md."""
    from guiju.lsp.protocol import make_server

    make_server(lang).start_io()
