"""The rules and reviews as they stand on disk, read again whenever a file changes."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import Any

from guiju.api.opening import REVIEW_FILE
from guiju.engine.checking.model import Rule
from guiju.engine.language.source import Source
from guiju.engine.options import Options
from guiju.engine.records.recording import RECORDED_OPTIONS
from guiju.engine.reviews import Review, ReviewState
from guiju.engine.rulebook import Rulebook, read_source, rule_files
from guiju.inputs.review_file import read_reviews
from guiju.units.messages import GuijuError, Text
from guiju.web.asking import Ask, Refusal
from guiju.web.folder import Folder


@dataclass(frozen=True, eq=False)
class Edition:
    """The files at one moment. The page compares `revision` to learn that what it shows is out of date."""

    revision: str
    own: tuple[Source, ...]  # named from the folder
    added: tuple[Source, ...]  # by --rules; never written
    unread: tuple[Text, ...]
    reviews: tuple[Review, ...] | None

    @cached_property
    def listed(self) -> Rulebook:
        return Rulebook(sources=[*self.own, *self.added])

    @property
    def book(self) -> Rulebook:
        """As with --rules, a file that cannot be read stops every rule, since it may hold an override."""
        if self.unread:
            raise GuijuError(self.unread[0])
        return self.listed

    def review_states(self, rules: Iterable[Rule]) -> dict[str, ReviewState]:
        return Options(reviews=self.reviews).review_states(rules)

    def options(self, ask: Ask) -> Options:
        source = (
            None
            if self.reviews is None
            else Text(f"Reviews are those of {REVIEW_FILE}.", f"校核记录取自 {REVIEW_FILE}。")
        )
        flags: dict[str, Any] = {name: ask.flag(name) for name in ("audit", *RECORDED_OPTIONS)}
        return Options(reviews=self.reviews, review_source=source, lang=ask.lang, **flags)

    def still_shown(self, ask: Ask) -> Edition:
        """So that a report is never made from other rules than those that the page has shown."""
        if ask.text("revision") != self.revision:
            changed = Text(
                "the rule files have changed since this was calculated; calculate it again",
                "规则文件在本次计算之后有改动，请重新计算",
            )
            raise Refusal(changed, 409)
        return self


@dataclass
class Shelf:
    folder: Folder
    added: tuple[Path, ...] = ()
    _last: Edition | None = None
    _lock: Lock = field(default_factory=Lock)

    def now(self) -> Edition:
        with self._lock:
            names = self.folder.rule_names()
            paths = [self.folder.root / name for name in names]
            known = {os.path.realpath(path) for path in paths}
            added = [path for path in rule_files(self.added, paired=True) if os.path.realpath(path) not in known]
            revision = fingerprint([*paths, *added, self.folder.root / REVIEW_FILE])
            if not (self._last and self._last.revision == revision and not self._last.unread):
                self._last = self._read(revision, names, added)
            return self._last

    def _read(self, revision: str, names: list[str], added: list[Path]) -> Edition:
        own, others, unread, reviews = [], [], [], None
        files: list[str | Path] = [*names, *added]
        for name in files:
            try:
                if isinstance(name, str):
                    own.append(Source(name, self.folder.read(name).text))
                else:
                    others.append(read_source(name))
            except GuijuError as error:
                unread.append(error.text)
        try:
            if os.path.lexists(self.folder.root / REVIEW_FILE):
                reviews = tuple(read_reviews(self.folder.inside(REVIEW_FILE)))
        except GuijuError as error:
            unread.append(error.text)
        return Edition(revision, tuple(own), tuple(others), tuple(unread), reviews)


def fingerprint(paths: Iterable[Path]) -> str:
    """It changes whenever one of the files does."""
    return hashlib.sha256(ascii(list(map(_stamp, paths))).encode()).hexdigest()[:16]


def _stamp(path: Path) -> tuple[object, ...]:
    try:
        status = path.stat()
    except OSError:
        return (str(path),)
    return str(path), status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
