"""The editor's files: the open ones as they are typed, and the others as they are on disk."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path

from pygls.uris import from_fs_path, to_fs_path

from guiju.engine.checking.declarations import Resolver
from guiju.engine.language.outline import Block, Outline, Piece
from guiju.engine.language.searching import find_rule_files
from guiju.engine.language.source import Source
from guiju.engine.rulebook import Rulebook, read_source
from guiju.lsp.drafts import book_around, nearest_first, outline_of
from guiju.units.messages import GuijuError


@dataclass(frozen=True, eq=False)
class Draft:
    source: Source
    others: tuple[Source, ...]
    together: bool = False  # as in `book_around`

    @property
    def outline(self) -> Outline:
        return outline_of(self.source)

    @cached_property
    def book(self) -> Rulebook:
        return book_around(self.source, self.others, together=self.together)

    @cached_property
    def blocks(self) -> dict[str, Block]:
        """The workspace's rules, whether or not the draft uses them yet."""
        sources = reversed([self.source, *nearest_first(self.source, self.others)])
        return {block.id: block for source in sources for block in outline_of(source).rules if block.id}

    def block(self, rule_id: str) -> Block | None:
        return self.blocks.get(rule_id) or (self.book.block(rule_id) if rule_id else None)

    @cached_property
    def declarations(self) -> dict[tuple[str, str], Piece]:
        """The workspace's lists of choices and sources, by keyword and name."""
        sources = reversed([self.source, *nearest_first(self.source, self.others)])
        return {(piece.keyword, piece.name): piece for source in sources for piece in outline_of(source).declarations}

    def declaration(self, keyword: str, name: str) -> Piece | None:
        return self.declarations.get((keyword, name)) or self.book.declaration(keyword, name)

    def declared_names(self, keyword: str) -> list[str]:
        own = (name for kind, name in self.declarations if kind == keyword)
        return list(dict.fromkeys((*own, *self.book.declared_names(keyword))))

    def resolver(self) -> Resolver:
        return Resolver(self.declaration, lambda _: ())


@dataclass
class Workspace:
    folders: list[Path] = field(default_factory=list)
    opened: dict[str, Source] = field(default_factory=dict)  # by URI, spelt as the editor spells it
    _listed: dict[Path, list[Path]] = field(default_factory=dict)

    def set_folders(self, uris: Iterable[str]) -> None:
        self.folders = [Path(path) for path in map(to_fs_path, uris) if path]

    def rescan(self) -> None:
        self._listed.clear()

    def put(self, uri: str, text: str) -> None:
        # Neither change moves a line or a column.
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.opened[uri] = Source(to_fs_path(uri) or uri, " " + text[1:] if text.startswith("\ufeff") else text)

    def uri_of(self, source: Source) -> str:
        same = (uri for uri, known in self.opened.items() if _identity(known.name) == _identity(source.name))
        return next(same, None) or from_fs_path(source.name) or source.name

    def draft(self, uri: str) -> Draft:
        source = self.opened[uri]
        paths = [path for folder in self.folders for path in self._list(folder, below=True)]
        if to_fs_path(uri):
            paths += self._list(Path(source.name).parent, below=False)
        # Other schemes hold views such as a file's last commit, which are no part of the workspace.
        others = {_identity(known.name): known for at, known in self.opened.items() if to_fs_path(at)}
        for path in paths:
            with suppress(OSError, GuijuError):
                status = path.stat()
                others.setdefault(_identity(str(path)), _on_disk(path, status.st_mtime_ns, status.st_size))
        others.pop(_identity(source.name), None)
        return Draft(source, tuple(others.values()))

    def _list(self, folder: Path, *, below: bool) -> list[Path]:
        if not below:
            return find_rule_files(folder, below=False)
        if folder not in self._listed:
            self._listed[folder] = []
            # In too large a workspace, a draft still finds the files beside it.
            with suppress(GuijuError):
                self._listed[folder] = find_rule_files(folder)
        return self._listed[folder]


@lru_cache(maxsize=4096)
def _identity(name: str) -> str:
    """One file has several spellings: through a link, and on Windows in either case."""
    return os.path.normcase(os.path.realpath(name))


@lru_cache(maxsize=1024)
def _on_disk(path: Path, _changed: int, _size: int) -> Source:
    return read_source(path)
