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
    last = ""
    each: Iterable[str | bytes] = [pieces] if isinstance(pieces, str | bytes) else pieces
    for text in (piece.decode() if isinstance(piece, bytes) else piece for piece in each if piece):
        last = text[-1]
        if not text.isascii():
            text = _BEYOND_ASCII.sub(lambda found: json.dumps(found[0])[1:-1], text)
        click.echo(text.encode(), nl=False)
    if last != "\n":
        click.echo(b"")
