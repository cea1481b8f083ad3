"""The review file that a firm keeps in git."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path

import yaml

from guiju.engine.files import read_text
from guiju.engine.reviews import Review
from guiju.engine.saving import write_atomically
from guiju.inputs.documents.loading import Document, parse_document, read_document
from guiju.units.messages import GuijuError, Text

_MAX_BYTES = 5_000_000
_HEAD = "# Rules compared with the printed code. `guiju review` adds to this file.\nformat: 1\nreviews:\n"
_WORDS = {"type": "string", "pattern": r"\S"}
_SCHEMA = {
    "type": "object",
    "required": ["format", "reviews"],
    "additionalProperties": False,
    "properties": {
        "format": {"enum": ["1"]},
        "reviews": {
            "type": ["array", "null"],
            "items": {
                "type": "object",
                "required": ["rule", "meaning", "by", "edition", "date"],
                "additionalProperties": False,
                "properties": {
                    **dict.fromkeys(("rule", "meaning", "by", "edition", "date"), _WORDS),
                    "note": {"type": ["string", "null"]},
                },
            },
        },
    },
}


def read_reviews(path: Path) -> list[Review]:
    return _reviews(read_document(path))


def _reviews(document: Document) -> list[Review]:
    document.validate(_SCHEMA)
    return [Review(**{key: value or "" for key, value in entry.items()}) for entry in document.data["reviews"] or ()]


def add_reviews(path: Path, added: Sequence[Review]) -> None:
    """Appends, so that comments and the order of earlier entries stay as they are."""
    for review in added:
        _check(review)
    with _locked(path):
        text = read_text(path, _MAX_BYTES) if path.exists() else _HEAD
        earlier = _reviews(parse_document(text, str(path)))
        entries = [{key: value for key, value in asdict(review).items() if value} for review in added]
        lines = yaml.safe_dump(entries, allow_unicode=True, sort_keys=False).splitlines(keepends=True)
        for indent in ("", "  ", "    "):
            longer = text.rstrip("\n") + "\n" + "".join(indent + line for line in lines)
            with suppress(GuijuError):
                if _reviews(parse_document(longer, "reviews.yaml")) == [*earlier, *added] and path.suffix != ".json":
                    break
        else:
            raise GuijuError(
                Text(
                    f"{path}: cannot add to this file; it must be YAML that ends with `reviews:` and its entries",
                    f"{path}：无法追加；该文件须为 YAML，且以 reviews: 及其条目结尾",
                )
            )
        write_atomically(path, longer.encode())


def _check(review: Review) -> None:
    if not (review.by.strip() and review.edition.strip()):
        raise GuijuError(Text("a review needs a name and an edition", "校核记录须有校核人和所对照的版本"))
    try:
        datetime.date.fromisoformat(review.date)
    except ValueError:
        problem = Text(f"{review.date} is not a date such as 2026-03-31", f"{review.date} 不是 2026-03-31 形式的日期")
        raise GuijuError(problem) from None


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Two reviewers on a shared drive must not lose each other's entry."""
    lock = path.with_name(f"{path.name}.lock")
    try:
        lock.touch(exist_ok=False)
    except FileExistsError:
        raise GuijuError(
            Text(
                f"{path}: someone else is adding to it; try again, or delete {lock.name} if no one is",
                f"{path}：他人正在写入；请重试，若确无他人写入，请删除 {lock.name}",
            )
        ) from None
    except OSError as error:
        raise GuijuError(
            Text(f"{path}: cannot write: {error.strerror}", f"{path}：无法写入：{error.strerror}")
        ) from None
    try:
        yield
    finally:
        lock.unlink(missing_ok=True)
