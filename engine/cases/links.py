"""Links as a case file writes them."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

KeyPath: TypeAlias = tuple[str | int, ...]
COMBINATION, NO_LOAD, EVERYWHERE = "combination", "none", "all"
_LINK = re.compile(r"\s*[=＝]\s*(?P<minus>-)?\s*(?:abs\((?P<size>.*)\)|(?P<plain>.*?))\s*", re.DOTALL)
_MODEL_TEXTS = ("format", "title", "assumed", "names", "note")


@dataclass(frozen=True, slots=True)
class Link:
    """`=source.name`, `=-source.name` or `=abs(source.name)`."""

    path: str
    negated: bool = False
    absolute: bool = False

    def applied(self, value: Any) -> Any:
        value = abs(value) if self.absolute else value
        return 0.0 - value if self.negated else value

    def source(self, ids: Container[str]) -> tuple[str, str] | None:
        """The case and the step. Both may hold dots, so the longest id that fits is taken."""
        cuts = [at for at, character in enumerate(self.path) if character == "." and self.path[:at] in ids]
        return (self.path[: cuts[-1]], self.path[cuts[-1] + 1 :]) if cuts else None


def read_link(raw: object) -> Link | None:
    found = _LINK.fullmatch(raw) if isinstance(raw, str) and len(raw) <= 500 else None
    if found is None:
        return None
    return Link((found["size"] or found["plain"] or "").strip(), bool(found["minus"]), found["size"] is not None)


def links_in(inputs: Mapping[str, object]) -> dict[str, Link]:
    return {name: link for name, raw in inputs.items() if (link := read_link(raw))}


@dataclass(frozen=True, slots=True)
class Forces:
    """A case's `forces`, which satisfies the schema: where along an analysis it is checked, and under which loads."""

    data: Mapping[str, Any]

    @property
    def analysis(self) -> str:
        return str(self.data.get("analysis") or "")

    @property
    def at(self) -> list[str]:
        return _each(self.data.get("at"))

    @property
    def along(self) -> list[str]:
        return _each(self.data.get("along")) or ([] if self.at else [EVERYWHERE])

    def ids(self, case: str) -> list[str]:
        """Of the cases that come from this one: those `at` sections, then those `along` members."""
        return [
            *(result_id(case, name, is_section=True) for name in self.at),
            *(result_id(case, name, is_section=False) for name in self.along),
        ]

    def only(self, case: str, ids: Container[str]) -> Forces:
        """With just the places that give these ids."""
        at = [name for name in self.at if result_id(case, name, is_section=True) in ids]
        along = [name for name in self.along if result_id(case, name, is_section=False) in ids]
        return Forces({key: value for key, value in {**self.data, "at": at, "along": along}.items() if value})

    @property
    def loads(self) -> dict[str, list[str]]:
        """By the name that links use: the loads that take that part in turn."""
        return {role: _each(names) for role, names in self.data["loads"].items()}

    @property
    def combination(self) -> str:
        """The id of the combination rule, if there is one."""
        return str(self.data.get(COMBINATION, {}).get("rule", "")).strip()

    @property
    def inputs(self) -> Mapping[str, object]:
        """Of the combination rule."""
        return self.data.get(COMBINATION, {}).get("inputs") or {}


def result_id(case: str, place: str, *, is_section: bool) -> str:
    return f"{case}@{place if is_section else f'along-{place}'}"


def _each(names: str | list[str] | None) -> list[str]:
    return list(dict.fromkeys(name.strip() for name in ([names] if isinstance(names, str) else names or ())))


@dataclass(frozen=True, slots=True)
class Model:
    """An analysis model, whose values may be links. `place` says where a part of it stands in its file."""

    data: Mapping[str, Any]
    place: Callable[[KeyPath], str] = field(default=lambda _path: "", repr=False, compare=False)

    @property
    def links(self) -> dict[KeyPath, str]:
        return {path: raw for path, raw in leaves(self.data) if read_link(raw) and not is_text(path)}


def is_text(path: KeyPath) -> bool:
    """Whether this part of a model only describes it. A load or a member may bear any of these words as its name."""
    path = path[1:] if path[:1] == ("lining",) else path
    path = path[3:] if path[:1] == ("loads",) and path[2:3] == ("vehicle",) else path
    return bool(path) and path[0] in _MODEL_TEXTS


def leaves(data: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    if data and isinstance(data, Mapping | list):
        for key, value in data.items() if isinstance(data, Mapping) else enumerate(data):
            yield from leaves(value, (*path, key))
    else:
        yield path, data


def with_leaves(data: Any, values: Mapping[KeyPath, object], path: KeyPath = ()) -> Any:
    """A copy with these leaves replaced."""
    if isinstance(data, Mapping):
        return {key: with_leaves(value, values, (*path, key)) for key, value in data.items()}
    if isinstance(data, list):
        return [with_leaves(value, values, (*path, index)) for index, value in enumerate(data)]
    return values.get(path, data)
