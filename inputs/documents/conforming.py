"""A quick proof that data fits a JSON schema, which spares a sound file the loading of jsonschema.

It never finds a fault. Whatever it cannot prove, for a fault or a keyword that it lacks, is left to jsonschema.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

_TYPES = {dict: "object", list: "array", str: "string", type(None): "null"}
_SIZES = {"Items": list, "Properties": dict, "Length": str}
_INERT = {"$schema", "$defs", "title", "description", "then", "else"}


class _Unknown(Exception):
    """Neither true nor false, so that `not` and `if` cannot turn it into a proof."""


def surely_conforms(data: Any, schema: Mapping[str, Any]) -> bool:
    try:
        return _fits(data, schema, schema)
    except (_Unknown, RecursionError):
        return False


def _fits(data: Any, schema: Mapping[str, Any] | bool, root: Mapping[str, Any]) -> bool:
    if isinstance(schema, bool):
        return schema
    if type(data) not in _TYPES or "patternProperties" in schema or "prefixItems" in schema:
        raise _Unknown
    return all(_meets(data, keyword, schema, root) for keyword in schema if keyword not in _INERT)


def _meets(data: Any, keyword: str, schema: Mapping[str, Any], root: Mapping[str, Any]) -> bool:
    wanted, pairs = schema[keyword], data if isinstance(data, dict) else {}
    match keyword:
        case "type":
            return _TYPES[type(data)] in ([wanted] if isinstance(wanted, str) else wanted)
        case "$ref" if wanted.startswith("#/$defs/") and wanted[8:].isidentifier():
            return _fits(data, root["$defs"][wanted[8:]], root)
        case "enum" if not isinstance(data, dict | list):
            return data in wanted
        case "required":
            return not isinstance(data, dict) or all(key in data for key in wanted)
        case "properties":
            return all(_fits(value, wanted[key], root) for key, value in pairs.items() if key in wanted)
        case "additionalProperties":
            named = schema.get("properties", ())
            return all(_fits(value, wanted, root) for key, value in pairs.items() if key not in named)
        case "items":
            return not isinstance(data, list) or all(_fits(item, wanted, root) for item in data)
        case "pattern":
            return not isinstance(data, str) or bool(re.search(wanted, data))
        case "not":
            return not _fits(data, wanted, root)
        case "if":
            return _fits(data, schema.get("then" if _fits(data, wanted, root) else "else", True), root)
        case _ if keyword[:3] in ("min", "max") and keyword[3:] in _SIZES:
            sized = isinstance(data, _SIZES[keyword[3:]])
            return not sized or bool(len(data) >= wanted if keyword[:3] == "min" else len(data) <= wanted)
    raise _Unknown
