"""Connects the protocol's messages to the features.

All runs in one thread and in order, so a request always sees the text that it was made for.
"""

import asyncio
import gc
import logging
from collections.abc import Callable
from functools import reduce
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from scriptlangs import __version__
from scriptlangs.core.errors import UsageError
from scriptlangs.lsp import colouring, completion, diagnostics, navigation, renaming
from scriptlangs.lsp.formatting import format_edits
from scriptlangs.lsp.hover import hover
from scriptlangs.lsp.protocol import Protocol
from scriptlangs.lsp.reading import View
from scriptlangs.lsp.text import Text
from scriptlangs.lsp.workspace import Workspace

# Edits that follow each other within so many seconds are analysed together.
_PAUSE = 0.01
# After so many without an edit, there is time for a slower analysis.
_REST = 1.0

_Params = TypeVar("_Params")


class Server:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._server = LanguageServer("scriptlangs", __version__, protocol_cls=Protocol)
        self._timer: asyncio.TimerHandle | None = None
        self._published: dict[str, tuple[Text | None, list[types.Diagnostic]]] = {}
        self._is_shut_down = False

        self._on(types.INITIALIZE, self._configure)
        self._on(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, self._configure)
        self._on(types.SHUTDOWN, self._shut_down)
        self._on(types.TEXT_DOCUMENT_DID_OPEN, self._open)
        self._on(types.TEXT_DOCUMENT_DID_CHANGE, self._change)
        self._on(types.TEXT_DOCUMENT_DID_SAVE, self._save)
        self._on(types.TEXT_DOCUMENT_DID_CLOSE, self._close)
        self._on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, self._notice_files)

        triggers = types.CompletionOptions(completion.TRIGGERS)
        fixes = types.CodeActionOptions([types.CodeActionKind.QuickFix])
        self._answer(types.TEXT_DOCUMENT_HOVER, self._hover)
        self._answer(types.TEXT_DOCUMENT_COMPLETION, self._complete, triggers)
        self._answer(types.TEXT_DOCUMENT_DEFINITION, self._define)
        self._answer(types.TEXT_DOCUMENT_REFERENCES, self._refer)
        self._answer(types.TEXT_DOCUMENT_PREPARE_RENAME, self._prepare_rename)
        self._answer(types.TEXT_DOCUMENT_RENAME, self._rename)
        self._answer(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, self._outline)
        self._answer(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, self._colour, colouring.LEGEND)
        self._answer(types.TEXT_DOCUMENT_FORMATTING, lambda view, _: format_edits(view))
        self._answer(types.TEXT_DOCUMENT_CODE_ACTION, self._fix, fixes)

    def serve(self) -> int:
        """On the standard streams, until the editor leaves. Gives the exit status."""
        # pygls would log a traceback for each request that is refused.
        logging.getLogger("pygls").addHandler(logging.NullHandler())
        self._server.start_io()
        return 0 if self._is_shut_down else 1

    def _on(self, method: str, handler: Callable[[Any], object], options: object = None) -> None:
        # pygls sets attributes on a handler, which a bound method cannot take.
        self._server.feature(method, options)(lambda params: handler(params))

    def _answer(
        self, method: str, handler: Callable[[View, _Params], object], options: object = None
    ) -> None:
        """For a request about a document. One that is not an open script gets no result."""

        def answer(params: Any) -> object:
            try:
                view = self._workspace.view(params.text_document.uri)
                return view and handler(view, params)
            except UsageError as error:
                raise JsonRpcException(error.message, types.LSPErrorCodes.RequestFailed) from None

        self._on(method, answer, options)

    def _supports(self, capability: str) -> Any:
        found: Any = self._server.client_capabilities
        return reduce(lambda it, name: getattr(it, name, None), capability.split("."), found)

    def _markup(self, capability: str) -> types.MarkupKind:
        formats = self._supports(f"text_document.{capability}") or ()
        markdown = types.MarkupKind.Markdown
        return markdown if markdown in formats else types.MarkupKind.PlainText

    def _configure(self, params: object) -> None:
        given, files = self._server.workspace, self._workspace.files
        files.encoding = types.PositionEncodingKind(given.position_encoding).value
        uris = [each.uri for each in given.folders.values()] or [given.root_uri]
        files.folders = [path for uri in uris if uri and (path := to_fs_path(uri))]

    def _shut_down(self, params: None) -> None:
        self._is_shut_down = True

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self._workspace.open(item.uri, item.language_id, item.text, item.version)
        self._publish_soon()

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        if file := self._workspace.opened(params.text_document.uri):
            for change in params.content_changes:
                if isinstance(change, types.TextDocumentContentChangePartial):
                    file.text = file.text.changed(change.range, change.text)
                else:
                    file.text = Text(change.text, self._workspace.files.encoding)
            file.version = params.text_document.version
            self._publish_soon()

    def _save(self, params: types.DidSaveTextDocumentParams) -> None:
        if file := self._workspace.opened(params.text_document.uri):
            self._workspace.files.note_saving(file)
        self._publish_soon()

    def _close(self, params: types.DidCloseTextDocumentParams) -> None:
        self._workspace.close(params.text_document.uri)
        self._publish_soon()

    def _notice_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        self._workspace.files.forget_listings()
        self._publish_soon()

    def _publish_soon(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(_PAUSE, self._update)

    def _update(self) -> None:
        # Searching the new trees for garbage can wait until the editor has its answer.
        gc.disable()
        try:
            self._publish()
        finally:
            gc.enable()
        self._timer = asyncio.get_running_loop().call_later(_REST, self._reconsider)

    def _reconsider(self) -> None:
        if self._workspace.forget_hasty_errors():
            self._publish()

    def _publish(self) -> None:
        """For each file whose text or diagnostics have changed."""
        if self._is_shut_down:
            return
        try:
            found = diagnostics.by_file(self._workspace.open_readings())
        except UsageError as error:  # a wrong setting in the environment
            shown = types.ShowMessageParams(types.MessageType.Error, error.message)
            self._server.window_show_message(shown)
            return
        opened = {file.uri: file for file in self._workspace.files.open.values()}
        before, self._published = self._published, {}
        for uri in {**opened, **found, **before}:
            file = opened.get(uri)
            state = file.text if file else None, found.get(uri, [])
            if state != before.get(uri):
                params = types.PublishDiagnosticsParams(
                    uri, state[1], file.version if file else None
                )
                self._server.text_document_publish_diagnostics(params)
            if file or state[1]:
                self._published[uri] = state

    def _hover(self, view: View, params: types.HoverParams) -> types.Hover | None:
        return hover(view, view.offset(params.position), self._markup("hover.content_format"))

    def _complete(self, view: View, params: types.CompletionParams) -> types.CompletionList:
        markup = self._markup("completion.completion_item.documentation_format")
        is_triggered = bool(params.context and params.context.trigger_character)
        offset = view.offset(params.position)
        items = completion.complete(self._workspace, view, offset, is_triggered, markup)
        return types.CompletionList(False, items)

    def _define(self, view: View, params: types.DefinitionParams) -> types.Location | None:
        return navigation.definition(view, view.offset(params.position))

    def _refer(self, view: View, params: types.ReferenceParams) -> list[types.Location]:
        offset, with_definition = view.offset(params.position), params.context.include_declaration
        return navigation.references(self._workspace, view, offset, with_definition)

    def _prepare_rename(self, view: View, params: types.PrepareRenameParams) -> types.Range:
        return view.range(*renaming.prepare(view, view.offset(params.position)).span)

    def _rename(self, view: View, params: types.RenameParams) -> types.WorkspaceEdit:
        with_versions = bool(self._supports("workspace.workspace_edit.document_changes"))
        offset = view.offset(params.position)
        return renaming.rename(self._workspace, view, offset, params.new_name, with_versions)

    def _outline(
        self, view: View, params: types.DocumentSymbolParams
    ) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
        tree = navigation.outline(view)
        if self._supports("text_document.document_symbol.hierarchical_document_symbol_support"):
            return tree
        return list(navigation.flattened(view.file.uri, tree))

    def _colour(self, view: View, params: types.SemanticTokensParams) -> types.SemanticTokens:
        return types.SemanticTokens(colouring.semantic_tokens(view))

    def _fix(self, view: View, params: types.CodeActionParams) -> list[types.CodeAction]:
        only = params.context.only
        is_wanted = not only or types.CodeActionKind.QuickFix in only
        return diagnostics.quick_fixes(view, params.range) if is_wanted else []
