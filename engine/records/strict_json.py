"""JSON that can be taken in only one way."""

from __future__ import annotations

import json
from math import isfinite
from typing import Any


def strictly(text: str) -> Any:
    """Raises ValueError for JSON that two readers could take differently."""
    return json.loads(text, object_pairs_hook=_unique, parse_float=_finite, parse_constant=_finite, parse_int=_whole)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a repeated key, a reader and the replay could see different values."""
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise ValueError(f"the key {key} appears twice")
        entries[key] = value
    return entries


def _finite(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError(f"{text[:30]} is not a finite number")
    return number


def _whole(text: str) -> int:
    _finite(text)
    return int(text)
