"""A YAML or JSON file as plain data in which every scalar is the text that was typed."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from guiju.engine.files import read_text
from guiju.inputs.documents.json_reader import read_json
from guiju.inputs.documents.nodes import MAX_PROBLEMS, DocumentError, Node, Position, Problem
from guiju.inputs.documents.schema_errors import Fault, KeyPath, schema_faults
from guiju.inputs.documents.yaml_reader import read_yaml

__all__ = ["Document", "DocumentError", "Fault", "KeyPath", "parse_document", "read_document"]

MAX_BYTES = 5_000_000


@dataclass(frozen=True, slots=True)
class Document:
    """A file's data, and the place of each part of it."""

    name: str
    root: Node = field(repr=False)

    @property
    def data(self) -> Any:
        """Dicts, lists, text and None. Aliases share their objects, so do not change it."""
        return self.root.data

    def place(self, key_path: Sequence[str | int] = ()) -> str:
        """The file:line:column of the value at `key_path`, or of the nearest value that would hold it."""
        line, column = self._position(key_path, in_key=False)
        return f"{self.name}:{line}:{column}"

    def values(self, key_path: Sequence[str | int]) -> dict[str, Any]:
        """The mapping there, if any. A value left blank is empty text, so that it is never taken for null."""
        node: Node | None = self.root
        for key in key_path:
            node = node and (node.items or {}).get(key)
        items = (node and node.items) or {}
        return {str(name): "" if item.blank else item.data for name, item in items.items()}

    def validate(self, schema: Mapping[str, Any]) -> None:
        """Raise every departure from a JSON schema, to which each scalar is a "string" or "null"."""
        self.refuse(schema_faults(self.data, schema))

    def refuse(self, faults: Iterable[Fault]) -> None:
        """Raise one DocumentError that gives each fault with its place; return if there are none."""
        problems = [
            Problem(self._position(fault.path, in_key=fault.in_key), fault.text)
            for fault in islice(faults, 4 * MAX_PROBLEMS)
        ]
        if problems:
            raise DocumentError(self.name, problems)

    def _position(self, key_path: Sequence[str | int], *, in_key: bool) -> Position:
        node, key_at = self.root, None
        for key in key_path:
            if not node.items or key not in node.items:
                return node.at
            node, key_at = node.items[key], (node.keys or {}).get(str(key))
        return key_at if in_key and key_at else node.at


def read_document(path: str | os.PathLike[str]) -> Document:
    """Read a file: as JSON if its name ends in .json, otherwise as YAML."""
    return parse_document(read_text(path, MAX_BYTES), str(path))


def parse_document(text: str, name: str) -> Document:
    """As `read_document`, for text that is already in memory."""
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    # Text copied from a web page has no-break spaces, which YAML and JSON do not take for spaces.
    text = text.replace("\xa0", " ")
    read = read_json if name.lower().endswith(".json") else read_yaml
    return Document(name, read(text, name))
