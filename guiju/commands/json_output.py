"""JSON printed so that no shell can garble it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

import click

_BEYOND_ASCII = re.compile("[^\x00-\x7f]+")


def print_json(pieces: str | bytes | Iterable[str | bytes]) -> None:
    """JSON text, whole or in pieces of whole characters, as pure ASCII with a final newline.

    Windows PowerShell decodes what it redirects by the console's code page, which only ASCII survives.
    """
    text = ""
    each: Iterable[str | bytes] = [pieces] if isinstance(pieces, str | bytes) else pieces
    for piece in filter(None, each):
        text = piece.decode() if isinstance(piece, bytes) else piece
        if not text.isascii():
            text = _BEYOND_ASCII.sub(lambda found: json.dumps(found[0])[1:-1], text)
        click.echo(text.encode(), nl=False)
    if not text.endswith("\n"):
        click.echo(b"")
