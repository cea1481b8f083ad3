"""A saved record, read strictly, as the job that made it."""

from __future__ import annotations

import json
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import cache, partial
from importlib.resources import files
from io import TextIOWrapper
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jsonschema import Draft202012Validator

from guiju.engine.cases.links import Forces, Model, with_leaves
from guiju.engine.cases.project import Case, Origin, Project, TitleBlock
from guiju.engine.files import read_text, reading
from guiju.engine.jobs.job import Job
from guiju.engine.linking.analysed import Analyser
from guiju.engine.options import Options
from guiju.engine.records.recording import FORMAT, RECORDED_OPTIONS, ROWS_BEGIN, ROWS_END, Record
from guiju.engine.records.replay import Saved
from guiju.engine.records.strict_json import strictly
from guiju.engine.reviews import Review
from guiju.engine.rulebook import Rulebook
from guiju.inputs.casefile import case_schema
from guiju.inputs.documents.schema_errors import schema_faults
from guiju.units.messages import GuijuError, Text

if TYPE_CHECKING:
    from guiju.engine.cases.rows import Table

MAX_BYTES, MAX_NESTING = 200_000_000, 50


@cache
def record_schema() -> dict[str, Any]:
    return dict(json.loads(files("guiju.engine.records").joinpath("record.schema.json").read_text(encoding="utf-8")))


def read_record(path: Path, analyser: Analyser) -> Saved:
    lines: Callable[[], Iterator[str]] | None = None
    if head := _long_head(path):
        record, lines = _parsed(head, path), partial(_row_lines, path)
    else:
        record = _parsed(read_text(path, MAX_BYTES), path)
        if "tables" in record:
            lines = partial(_dumped, record.pop("cases", []))

    def job(rulebook: Rulebook) -> Job:
        tables: tuple[Table, ...] = ()
        if lines:
            from guiju.inputs.record_rows import recorded_tables

            tables = recorded_tables(record, lines, rulebook)
        return Job(_project(record), rulebook, _options(record), tables, analyser, (path,))

    return Saved(record, job, lines)


def _refusal(path: Path, cause: str) -> GuijuError:
    return GuijuError(Text(f"{path}: not a result record: {cause}", f"{path}：不是有效的结果记录：{cause}"))


@contextmanager
def _as_lines(path: Path) -> Iterator[TextIOWrapper]:
    """PowerShell saves what is printed as UTF-16."""
    with reading(path) as file:
        encoding = "utf-16" if file.read(2) in (BOM_UTF16_LE, BOM_UTF16_BE) else "utf-8-sig"
        file.seek(0)
        yield TextIOWrapper(file, encoding, errors="replace")


def _long_head(path: Path) -> str:
    """Of a long table's record that still has a line for each row; it is never held whole."""
    with _as_lines(path) as lines:
        first = lines.readline(MAX_BYTES)
    return first.removesuffix(ROWS_BEGIN) + "}" if first.endswith(ROWS_BEGIN) else ""


def _row_lines(path: Path) -> Iterator[str]:
    with _as_lines(path) as lines:
        lines.readline(MAX_BYTES)
        while (line := lines.readline(MAX_BYTES)).strip() != ROWS_END.strip():
            if not line:
                raise _refusal(path, "it is cut short")
            yield line.rstrip().removesuffix(",")
        if lines.read(100).strip():
            raise _refusal(path, "it goes on after its cases")


def _dumped(rows: Iterable[object]) -> Iterator[str]:
    return map(json.dumps, rows)


def _parsed(text: str, path: Path) -> Record:
    try:
        record = strictly(text)
        json.dumps(record, ensure_ascii=False).encode()
        if _nested_beyond(record, MAX_NESTING):
            raise RecursionError
        keys = record if isinstance(record, dict) else {}
        if isinstance(version := keys.get("format"), int) and version > FORMAT:
            raise _refusal(path, f"it is of format {version}, written by a later Guiju")
        if keys.get("replayable") is False:
            raise _refusal(path, "it holds a long table's results without the inputs; check the table again")
        # The rows of a long table are checked as they are replayed.
        shape = keys | {"cases": []} if "tables" in keys and isinstance(keys.get("cases", []), list) else record
        errors = list(islice(Draft202012Validator(record_schema()).iter_errors(shape), 5))
    except RecursionError:
        raise _refusal(path, "it is nested too deeply") from None
    except ValueError as error:
        raise _refusal(path, str(error)[:200]) from None
    if errors:
        raise _refusal(path, "; ".join(f"{error.json_path}: {error.message[-120:]}" for error in errors))
    return dict(record)


def _options(record: Record) -> Options:
    states = [rule["review"] for rule in record["rules"].values() if "review" in rule]
    return Options(
        audit=record["command"] == "audit",
        reviews=tuple(Review(**review) for state in states for review in state["reviews"]) if states else None,
        all_steps=record.get("all_steps", False),
        **{name: record["options"][name] for name in RECORDED_OPTIONS},
    )


def _project(record: Record) -> Project:
    """As it was written: cases that came from one `forces` are one case again, and links stand for their values."""
    listed = record.get("listed", {}) if "tables" in record else record
    cases: dict[object, Case] = {}
    for index, case in enumerate(listed.get("cases", ())):
        linked = case.get("linked", {})
        if "forces" in linked:
            for fault in schema_faults(linked["forces"], {"$ref": "#/$defs/forces", "$defs": case_schema()["$defs"]}):
                raise GuijuError(Text(f"{case['id']}: ") + fault.text)
        written = Case(
            linked.get("case", case["id"]),
            case["rule"],
            case["inputs"] | linked.get("links", {}),
            {claim["name"]: claim["claimed"] for claim in case.get("claims", ())},
            case.get("tolerance", 0.0),
            "" if "unread" in case else case["note"],
            case["member"],
            has_links=bool(linked),
            forces=Forces(linked["forces"]) if "forces" in linked else None,
            unread={name: Text(*why) for name, why in case.get("unread", {}).items()},
            origin=Origin(Text(*row["table"]), {}, row["combination"], {}) if (row := case.get("row")) else None,
        )
        cases.setdefault(linked.get("case", index), written)
    analyses = {
        name: Model(with_leaves(each["model"], {tuple(link["path"]): link["link"] for link in each["links"]}))
        for name, each in listed.get("analyses", {}).items()
    }
    title = TitleBlock(**{key.name: record["title"][key.name] for key in fields(TitleBlock)})
    notes = tuple(map(Text, record.get("notes", ()), record.get("notes_zh", ())))
    return Project(tuple(cases.values()), title, analyses=analyses, notes=notes)


def _nested_beyond(data: Any, levels: int) -> bool:
    layer = [data]
    for _ in range(levels):
        groups = (each.values() if isinstance(each, dict) else each for each in layer if isinstance(each, dict | list))
        layer = [item for group in groups for item in group]
    return bool(layer)
