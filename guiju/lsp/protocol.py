"""The protocol's requests and notifications, each answered from the editor's files."""

from __future__ import annotations

import asyncio

from lsprotocol import types as t
from pygls.lsp.server import LanguageServer

from guiju.engine import __version__
from guiju.engine.authoring.formatting import format_source
from guiju.engine.language.diagnostics import RuleError
from guiju.engine.language.source import Span
from guiju.lsp.completion import complete
from guiju.lsp.definitions import Symbol, declared_symbol, head_of, own_symbols, symbol_at
from guiju.lsp.hover import describe
from guiju.lsp.positions import offset_of, position_of, range_of
from guiju.lsp.problems import Problem, problems
from guiju.lsp.workspace import Draft, Workspace
from guiju.units.messages import Lang, Text

_PAUSE = 0.15  # seconds without a keystroke before the files are checked
_OUTLINE_KINDS = {
    "rule": t.SymbolKind.Class, "input": t.SymbolKind.Field, "use": t.SymbolKind.Module, "check": t.SymbolKind.Event,
}  # fmt: skip


class Server(LanguageServer):
    def __init__(self, lang: Lang | None) -> None:
        # Whole texts are small, and pygls would miscount lines in a text that holds U+2028 or a form feed.
        super().__init__("guiju", __version__, t.TextDocumentSyncKind.Full)
        self.asked_lang = lang
        self.lang: Lang = lang or "en"
        self.files = Workspace()
        self.checking: asyncio.Task[None] | None = None

    def range(self, span: Span) -> t.Range:
        return range_of(span, self.workspace.position_codec)

    def location(self, span: Span) -> t.Location:
        return t.Location(self.files.uri_of(span.source), self.range(span))

    def place(self, uri: str, position: t.Position) -> tuple[Draft, int] | None:
        if uri not in self.files.opened:
            return None
        draft = self.files.draft(uri)
        return draft, offset_of(draft.source, position, self.workspace.position_codec)

    def check_soon(self, first: str = "") -> None:
        """Every open file, since any may use the one that changed."""
        if self.checking:
            self.checking.cancel()
        self.checking = asyncio.ensure_future(self._check(first))

    async def _check(self, first: str) -> None:
        for index, uri in enumerate(sorted(self.files.opened, key=lambda uri: uri != first)):
            await asyncio.sleep(0.01 if index else _PAUSE)
            found = [self._diagnostic(problem) for problem in problems(self.files.draft(uri))]
            version = self.workspace.get_text_document(uri).version
            self.text_document_publish_diagnostics(t.PublishDiagnosticsParams(uri, found, version))

    def _diagnostic(self, problem: Problem) -> t.Diagnostic:
        return t.Diagnostic(
            self.range(problem.span),
            problem.text.say(self.lang),
            t.DiagnosticSeverity.Error if problem.code else t.DiagnosticSeverity.Warning,
            problem.code or None,
            source="guiju",
            related_information=[t.DiagnosticRelatedInformation(self.location(s), said) for s, said in problem.related],
        )


def _initialize(ls: Server, params: t.InitializeParams) -> None:
    ls.lang = ls.asked_lang or ("zh" if (params.locale or "").lower().startswith("zh") else "en")
    _folders_changed(ls, params)


def _folders_changed(ls: Server, params: object) -> None:
    root = ls.workspace.root_uri
    ls.files.set_folders([folder.uri for folder in ls.workspace.folders.values()] or ([root] if root else []))
    _disk_changed(ls, params)


def _disk_changed(ls: Server, _params: object) -> None:
    ls.files.rescan()
    ls.check_soon()


def _opened(ls: Server, params: t.DidOpenTextDocumentParams) -> None:
    ls.files.put(params.text_document.uri, params.text_document.text)
    ls.files.rescan()
    ls.check_soon(params.text_document.uri)


def _changed(ls: Server, params: t.DidChangeTextDocumentParams) -> None:
    uri = params.text_document.uri
    ls.files.put(uri, ls.workspace.get_text_document(uri).source)
    ls.check_soon(uri)


def _closed(ls: Server, params: t.DidCloseTextDocumentParams) -> None:
    ls.files.opened.pop(params.text_document.uri, None)
    ls.text_document_publish_diagnostics(t.PublishDiagnosticsParams(params.text_document.uri, []))
    ls.check_soon()


def _hover(ls: Server, params: t.HoverParams) -> t.Hover | None:
    place = ls.place(params.text_document.uri, params.position)
    if not (place and (found := symbol_at(*place))):
        return None
    return t.Hover(t.MarkupContent(t.MarkupKind.Markdown, describe(place[0], found[1], ls.lang)), ls.range(found[0]))


def _definition(ls: Server, params: t.DefinitionParams) -> t.Location | None:
    place = ls.place(params.text_document.uri, params.position)
    found = symbol_at(*place) if place else None
    return ls.location(found[1].span) if found else None


def _completion(ls: Server, params: t.CompletionParams) -> list[t.CompletionItem]:
    place = ls.place(params.text_document.uri, params.position)
    if not place:
        return []
    span, offers = complete(*place)
    replaced = t.Range(*(position_of(span.source, at, ls.workspace.position_codec) for at in (span.start, span.end)))
    return [
        t.CompletionItem(
            offer.text,
            kind=offer.kind,
            detail=offer.detail.say(ls.lang) or None,
            sort_text=f"{index:05}",
            text_edit=t.TextEdit(replaced, offer.text),
        )
        for index, offer in enumerate(offers)
    ]


def _formatting(ls: Server, params: t.DocumentFormattingParams) -> list[t.TextEdit] | None:
    """A text that does not parse is left alone; its faults are underlined already."""
    uri = params.text_document.uri
    if not (source := ls.files.opened.get(uri)):
        return None
    try:
        text = format_source(source)
    except RuleError:
        return None
    if text == source.text:
        return []
    ending = "\r\n" if "\r\n" in ls.workspace.get_text_document(uri).source else "\n"
    whole = t.Range(t.Position(0, 0), position_of(source, len(source.text), ls.workspace.position_codec))
    return [t.TextEdit(whole, text.replace("\n", ending))]


def _outline(ls: Server, params: t.DocumentSymbolParams) -> list[t.DocumentSymbol]:
    def entry(symbol: Symbol, extent: Span, children: list[t.DocumentSymbol]) -> t.DocumentSymbol:
        kind = _OUTLINE_KINDS.get(symbol.piece.keyword, t.SymbolKind.Variable)
        label = (symbol.about.label or Text("")).say(ls.lang)
        return t.DocumentSymbol(symbol.name, kind, ls.range(extent), ls.range(symbol.span), label, children=children)

    if (uri := params.text_document.uri) not in ls.files.opened:
        return []
    file = ls.files.draft(uri).outline
    declared = [entry(symbol, piece.span, []) for piece in file.declarations if (symbol := declared_symbol(piece))]
    return declared + [
        entry(head, block.span, [entry(symbol, symbol.piece.span, []) for symbol in own_symbols(block)])
        for block in file.rules
        if (head := head_of(block))
    ]


def make_server(lang: Lang | None) -> Server:
    """With no language, the editor's is used."""
    server = Server(lang)
    server.feature(t.INITIALIZE)(_initialize)
    server.feature(t.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)(_folders_changed)
    server.feature(t.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_disk_changed)
    server.feature(t.TEXT_DOCUMENT_DID_SAVE)(_disk_changed)
    server.feature(t.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(t.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(t.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(t.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(t.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.feature(t.TEXT_DOCUMENT_COMPLETION, t.CompletionOptions(trigger_characters=[".", "[", '"']))(_completion)
    server.feature(t.TEXT_DOCUMENT_FORMATTING)(_formatting)
    server.feature(t.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(_outline)
    return server
