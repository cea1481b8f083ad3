"""What jsonschema finds, put in plain words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from guiju.inputs.documents.conforming import surely_conforms
from guiju.inputs.documents.yaml_reader import FULL_WIDTH_COLON
from guiju.units.messages import Text, did_you_mean
from guiju.units.unit import quoted

KeyPath = tuple[str | int, ...]

_PAIRS = Text("`key: value` pairs", "键值对")
_LIST = Text("a list", "列表")
_SINGLE = Text("a single value", "单个值")
_LIMITS = {
    "minItems": ("at least {} items", "至少须有 {} 项"),
    "maxItems": ("at most {} items", "最多只能有 {} 项"),
    "minProperties": ("at least {} keys", "至少须有 {} 个键"),
    "maxProperties": ("at most {} keys", "最多只能有 {} 个键"),
    "minLength": ("at least {} characters", "至少须有 {} 个字符"),
    "maxLength": ("at most {} characters", "最多只能有 {} 个字符"),
}


@dataclass(frozen=True, slots=True)
class Fault:
    """A problem with the value at `path`, or with its key."""

    path: KeyPath
    text: Text
    in_key: bool = False


def schema_faults(data: Any, schema: Mapping[str, Any]) -> Iterator[Fault]:
    if surely_conforms(data, schema):
        return
    from jsonschema import Draft202012Validator  # slow to import

    for error in Draft202012Validator(schema).iter_errors(data):
        yield from _faults(error)


def _faults(error: Any) -> Iterator[Fault]:
    path: KeyPath = tuple(error.absolute_path)
    if error.validator == "additionalProperties":
        known = list(error.schema.get("properties", ()))
        patterns = error.schema.get("patternProperties", ())
        for key in error.instance:
            if key not in known and not any(re.search(pattern, key) for pattern in patterns):
                yield Fault((*path, key), _unknown_key(key, known), in_key=True)
    elif error.validator == "required":
        for key in error.validator_value:
            if key not in error.instance:
                yield Fault(path, _subject(path) + Text(f' needs the key "{key}"', f'缺少键 "{key}"'))
    elif error.context:
        for cause in _nearest_alternative(error.context):
            yield from _faults(cause)
    else:
        yield Fault(path, _subject(path) + _complaint(error))


def _nearest_alternative(causes: list[Any]) -> list[Any]:
    """Of the forms that anyOf or oneOf allows, the errors of the one that was most likely meant."""
    forms: dict[int, list[Any]] = {}
    for cause in causes:
        forms.setdefault(cause.relative_schema_path[0], []).append(cause)
    return min(
        forms.values(),
        key=lambda errors: (any(e.validator == "type" and not e.relative_path for e in errors), len(errors)),
    )


def _unknown_key(key: str, known: list[str]) -> Text:
    advice = did_you_mean(key, known)
    if known and not advice.en:
        advice = Text(f"; the keys here are {', '.join(known)}", f"；此处可用的键：{'、'.join(known)}")
    return Text(f"unknown key {quoted(key)}", f"未知的键 {quoted(key)}") + advice


def _subject(path: KeyPath) -> Text:
    if not path:
        return Text("the file", "文件")
    if isinstance(path[-1], str):
        return Text(quoted(path[-1]), f"{quoted(path[-1])} ")
    parent, number = _subject(path[:-1]), path[-1] + 1
    return Text(f"item {number} of {parent.en}", f"{parent.say('zh')}的第 {number} 项")


def _complaint(error: Any) -> Text:
    keyword, wanted, found = error.validator, error.validator_value, error.instance
    if keyword == "type":
        return _wrong_type([wanted] if isinstance(wanted, str) else wanted, found)
    if keyword in ("enum", "const"):
        choices = list(dict.fromkeys(map(str, wanted if keyword == "enum" else [wanted])))
        text = Text(f" must be {' or '.join(choices)}, not ", f"应为 {' 或 '.join(choices)}，而不是")
        return text + _kind(found) + did_you_mean(found if isinstance(found, str) else "", choices)
    if keyword in _LIMITS:
        if wanted == 1 and not found:
            return Text(" is empty", "为空")
        en, zh = _LIMITS[keyword]
        return Text(f" must have {en.format(f'{wanted:,}')}", zh.format(wanted))
    # For a pattern and the like, the schema's own description says what is wanted.
    description = error.schema.get("description") if isinstance(error.schema, Mapping) else None
    return Text(" is not valid", "无效") + Text(f": {description or error.message[:200]}")


def _wrong_type(types: list[str], found: object) -> Text:
    kinds = dict.fromkeys({"object": _PAIRS, "array": _LIST}.get(t, _SINGLE) for t in types if t != "null")
    wanted = Text(
        " or ".join(kind.en for kind in kinds) or "nothing",
        "或".join(kind.say("zh") for kind in kinds) or "空",
    )
    if found is None:
        return Text(" is empty; it must hold ", "为空，应为") + wanted
    text = Text(" must hold ", "应为") + wanted + Text(", not ", "，而不是") + _kind(found)
    if _PAIRS in kinds and isinstance(found, str):
        if "：" in found:
            return text + Text("; ", "；") + FULL_WIDTH_COLON
        if ":" in found:
            return text + Text("; put a space after the colon", "；冒号后须加空格")
    if _LIST in kinds and isinstance(found, dict):
        return text + Text('; start each item with "- "', "；每一项须以“- ”开头")
    return text


def _kind(value: object) -> Text:
    if isinstance(value, str):
        return Text(quoted(value), f" {quoted(value)}")
    return Text("empty", "空值") if value is None else _LIST if isinstance(value, list) else _PAIRS
