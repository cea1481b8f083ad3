"""A saved record, read strictly and checked against its schema."""

from __future__ import annotations

import json
from functools import cache
from importlib.resources import files
from itertools import islice
from math import isfinite
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

from guiju.engine.files import read_text
from guiju.engine.records.recording import FORMAT, Record
from guiju.units.messages import GuijuError, Text

MAX_BYTES, MAX_NESTING = 200_000_000, 50


@cache
def record_schema() -> dict[str, Any]:
    return dict(json.loads(files("guiju.engine.records").joinpath("record.schema.json").read_text(encoding="utf-8")))


def read_record(path: Path) -> Record:
    def refuse(cause: str) -> GuijuError:
        return GuijuError(Text(f"{path}: not a result record: {cause}", f"{path}：不是有效的结果记录：{cause}"))

    text = read_text(path, MAX_BYTES)
    try:
        record = json.loads(
            text, object_pairs_hook=_unique, parse_float=_finite, parse_constant=_finite, parse_int=_whole
        )
        json.dumps(record, ensure_ascii=False).encode()
        if _nested_beyond(record, MAX_NESTING):
            raise RecursionError
        if isinstance(record, dict) and isinstance(version := record.get("format"), int) and version > FORMAT:
            raise refuse(f"it is of format {version}, written by a later Guiju")
        errors = list(islice(Draft202012Validator(record_schema()).iter_errors(record), 5))
    except RecursionError:
        raise refuse("it is nested too deeply") from None
    except ValueError as error:
        raise refuse(str(error)[:200]) from None
    if errors:
        raise refuse("; ".join(f"{error.json_path}: {error.message[-120:]}" for error in errors))
    return dict(record)


def _nested_beyond(data: Any, levels: int) -> bool:
    layer = [data]
    for _ in range(levels):
        groups = (each.values() if isinstance(each, dict) else each for each in layer if isinstance(each, dict | list))
        layer = [item for group in groups for item in group]
    return bool(layer)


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
