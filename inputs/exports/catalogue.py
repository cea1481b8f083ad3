"""Layouts read from their files: the built-in ones, and any that a case file names."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from guiju.inputs.documents.loading import Fault, parse_document, read_document
from guiju.units.messages import Text
from guiju.units.spellings import plain_characters

ENDING = ".layout.yaml"
NO_LAYOUT = "none"
_FOLDER = Path(__file__).resolve().parent


@dataclass(frozen=True, eq=False)
class Layout:
    """layout.schema.json says what each field means. Headings are held as `folded` gives them."""

    title: Text
    evidence: Text
    compression: str
    recognised_by: tuple[frozenset[str], ...]
    parts: Mapping[str, str]  # by heading: the kind of column
    combinations: tuple[str, ...]
    load_cases: tuple[str, ...]

    def fits(self, headings: Iterable[str], *, named: bool) -> bool:
        """One that the case file names need only find its own axial force."""
        found = set(map(folded, headings))
        if named:
            return len(found & self.parts.keys()) > 1 and any(self.parts.get(each) == "axial" for each in found)
        return any(needed <= found for needed in self.recognised_by)


def folded(heading: str) -> str:
    """Versions of one program differ in their spaces and capitals."""
    return "".join(plain_characters(heading).split()).casefold()


def builtin_names() -> list[str]:
    return sorted(path.name.removesuffix(ENDING) for path in _FOLDER.glob(f"*{ENDING}"))


def layouts_for(named: str | Path) -> list[Layout]:
    """Those that a table may have. With no name, all the built-in ones."""
    if isinstance(named, Path):
        return [read_layout(named)]
    return [_builtin(name) for name in builtin_names() if named in (name, "")]


@cache
def _builtin(name: str) -> Layout:
    """These are held to the schema by a test, not at each start."""
    return _layout(parse_document((_FOLDER / f"{name}{ENDING}").read_text(encoding="utf-8"), name).data)


def read_layout(path: Path) -> Layout:
    document = read_document(path)
    document.validate(json.loads((_FOLDER / "layout.schema.json").read_text(encoding="utf-8")))
    layout = _layout(document.data)
    document.refuse(
        Fault(("columns", part, at), Text("this heading is also of another kind", "该表头同时属于另一类列"))
        for part, headings in document.data["columns"].items()
        for at, heading in enumerate(headings)
        if layout.parts[folded(heading)] != part
    )
    return layout


def _layout(data: Mapping[str, Any]) -> Layout:
    title, evidence = (
        Text(each) if isinstance(each, str) else Text(**each) for each in (data["title"], data["evidence"])
    )
    return Layout(
        title,
        evidence,
        data["compression"],
        tuple(frozenset(map(folded, each)) for each in data.get("recognised_by", ())),
        {folded(heading): part for part, headings in data["columns"].items() for heading in headings},
        tuple(data.get("combinations", ())),
        tuple(data.get("load_cases", ())),
    )
