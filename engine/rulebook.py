"""The rules that are to hand, each read and checked when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from os import PathLike
from pathlib import Path
from threading import RLock

from guiju.engine.checking.capacities import with_guards
from guiju.engine.checking.examples import check_example
from guiju.engine.checking.model import Rule
from guiju.engine.checking.rules import check_rule
from guiju.engine.files import read_text
from guiju.engine.language import statements as s
from guiju.engine.language.diagnostics import Diagnostic, RuleError, in_order, suggest
from guiju.engine.language.expressions import Name
from guiju.engine.language.outline import MAX_FILE_BYTES, Block, Outline, outline
from guiju.engine.language.parser import parse_pieces
from guiju.engine.language.source import Source, Span
from guiju.units.messages import GuijuError, Text, did_you_mean

MAX_USE_DEPTH = 20
StrPath = str | PathLike[str]


class UnknownRule(GuijuError):
    pass


def builtin_folder() -> Path:
    """It stands beside this package, in a checkout and when installed."""
    return Path(__file__).resolve().parent.parent / "rules"


def rule_files(paths: Iterable[StrPath]) -> list[Path]:
    """The files named, and the .rule files in and below the folders named, each once."""
    found: dict[Path, Path] = {}
    for path in map(Path, paths):
        files = sorted(p for p in path.rglob("*") if p.suffix.lower() == ".rule") if path.is_dir() else [path]
        if not files:
            raise GuijuError(Text(f"{path}: no .rule file is in this folder", f"{path}：文件夹中没有 .rule 文件"))
        for file in files:
            found.setdefault(file.resolve(), file)
    return list(found.values())


def read_source(path: Path) -> Source:
    return Source(str(path), read_text(path, MAX_FILE_BYTES))


@cache
def _builtin_sources(folder: str) -> tuple[Source, ...]:
    return tuple(map(read_source, sorted((builtin_folder() / folder).glob("*.rule"))))


_builtin_outline = cache(outline)


def builtin_outlines(rule_id: str | None = None) -> list[Outline]:
    """All the built-in files, or those that may hold one rule: its id starts with its folder's name."""
    folders = sorted(path.name for path in builtin_folder().iterdir() if path.is_dir())
    if rule_id is not None:
        folders = [folder for folder in folders if folder == rule_id.partition(".")[0]]
    sources = (source for folder in folders for source in _builtin_sources(folder))
    return [_builtin_outline(source) for source in sources if (rule_id or "") in source.text]


class Rulebook:
    """The built-in rules, and those of the given files, folders and texts.

    A given rule may take a built-in rule's id only with `shadow`, which is for working on the rulebook itself.
    """

    def __init__(
        self,
        paths: Iterable[StrPath] = (),
        *,
        sources: Iterable[Source] = (),
        builtin: bool = True,
        shadow: bool = False,
    ) -> None:
        self.outlines = [outline(source) for source in (*map(read_source, rule_files(paths)), *sources)]
        self._builtin = builtin
        self._blocks: dict[str, Block] = {}
        self._loaded: dict[str, Rule | RuleError] = {}
        self._ready: dict[str, Rule] = {}
        self._loading: list[str] = []
        self._lock = RLock()
        self._faults = [fault for file in self.outlines for fault in file.diagnostics]
        for block in (block for file in self.outlines for block in file.rules):
            self._add(block, shadow)
        pieces = (piece for file in self.outlines for piece in file.overrides)
        self.overrides = [o for o in parse_pieces(pieces, self._faults) if isinstance(o, s.Override)]
        self._faults += [self._unknown(o.rule) for o in self.overrides if not self.block(o.rule.name)]

    def _add(self, block: Block, shadow: bool) -> None:
        earlier = self._blocks.get(block.id)
        builtin = None if shadow else self.block(block.id)
        if other := earlier or (builtin if builtin and builtin.text() != block.text() else None):
            labels = (_first_line(other), "first here"), (_first_line(block), "again here")
            fix = "give it an id of its own; to change one step of a rule, use `override`"
            self._faults.append(Diagnostic("E202", f"rule {block.id} is defined twice", labels[1][0], labels, fix))
        self._blocks.setdefault(block.id, block)

    def block(self, rule_id: str) -> Block | None:
        """The rule's text, unparsed."""
        if rule_id in self._blocks or not self._builtin:
            return self._blocks.get(rule_id)
        return next((b for file in builtin_outlines(rule_id) for b in file.rules if b.id == rule_id), None)

    def own_ids(self) -> list[str]:
        """The rules of the given files."""
        return list(self._blocks)

    def ids(self) -> list[str]:
        builtin = (block.id for file in builtin_outlines() for block in file.rules) if self._builtin else ()
        return sorted({*builtin, *self._blocks})

    def rule(self, rule_id: str) -> Rule:
        """Raises UnknownRule, or RuleError. A faulty given file stops every rule, since it may hold an override."""
        if self._faults:
            raise RuleError(self.lint())
        with self._lock:
            if rule_id not in self._ready:
                self._ready[rule_id] = with_guards(self._load(rule_id))
            return self._ready[rule_id]

    def head(self, rule_id: str) -> s.About:
        """The rule's title, citation and basis. A built-in rule is not checked for this."""
        block = None if self._faults or rule_id in self._blocks else self.block(rule_id)
        head = parse_pieces(block.pieces[:1], [])[0] if block else None
        return head.heading.about if isinstance(head, s.Head) else self.rule(rule_id).about

    def examples(self, rule_id: str) -> list[s.Example]:
        """The rule's examples, checked against it. They are parsed only here, so that checking a case starts fast."""
        faults: list[Diagnostic] = []
        block = self.block(rule_id)
        pieces = [piece for piece in block.pieces if piece.keyword == "example"] if block else []
        examples = [example for example in parse_pieces(pieces, faults) if isinstance(example, s.Example)]
        try:
            rule = self._load(rule_id)
        except RuleError as error:
            raise RuleError([*error.diagnostics, *faults]) from None
        faults += (fault for example in examples for fault in check_example(example, rule))
        if faults:
            raise RuleError(faults)
        return examples

    def lint(self) -> tuple[Diagnostic, ...]:
        """Every fault in the given files, and in the rules that they use or override."""
        faults = list(self._faults)
        for rule_id in (*self._blocks, *(o.rule.name for o in self.overrides if self.block(o.rule.name))):
            try:
                self.examples(rule_id)
            except RuleError as error:
                faults += error.diagnostics
        return in_order(faults)

    def _load(self, rule_id: str) -> Rule:
        with self._lock:
            if rule_id not in self._loaded:
                self._loaded[rule_id] = self._check(rule_id)
            loaded = self._loaded[rule_id]
        if isinstance(loaded, RuleError):
            raise loaded.with_traceback(None)
        return loaded

    def _check(self, rule_id: str) -> Rule | RuleError:
        block = self.block(rule_id)
        if block is None:
            text = Text(f"there is no rule {rule_id}", f"没有规则 {rule_id}")
            raise UnknownRule(text + did_you_mean(rule_id, self.ids()))
        faults: list[Diagnostic] = []
        self._loading.append(rule_id)
        try:
            statements = parse_pieces((piece for piece in block.pieces if piece.keyword != "example"), faults)
            overrides = [override for override in self.overrides if override.rule.name == rule_id]
            return check_rule(statements, block.text(), self._used, overrides, faults)
        except RuleError as error:
            return error
        finally:
            self._loading.pop()

    def _used(self, name: Name) -> Rule:
        if name.name in self._loading:
            chain = " -> ".join([*self._loading[self._loading.index(name.name) :], name.name])
            raise RuleError([Diagnostic("E203", f"{name.name} uses itself: {chain}", name.span)])
        if not self.block(name.name):
            raise RuleError([self._unknown(name)])
        too_deep = Diagnostic("E104", f"rules may use rules {MAX_USE_DEPTH} deep at most", name.span)
        if len(self._loading) > MAX_USE_DEPTH:
            raise RuleError([too_deep])
        rule = self._load(name.name)
        if any(scope.count(".") + 1 >= MAX_USE_DEPTH for scope in rule.parts):
            raise RuleError([too_deep])
        return rule

    def _unknown(self, name: Name) -> Diagnostic:
        fix = suggest(name.name, self.ids(), "add its file with --rules")
        return Diagnostic("E204", f"there is no rule {name.name}", name.span, fix=fix)


def _first_line(block: Block) -> Span:
    span = block.span
    return Span(span.source, span.start, span.start + len(span.text.partition("\n")[0]))
