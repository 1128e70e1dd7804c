"""An editor's side of the protocol. In a text, `‸` is the cursor."""

import asyncio
import re
from itertools import count
from pathlib import Path

from lsprotocol import types

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


_SERIALS = count(1)


class Editor:
    def __init__(self, client, folder, encoding="utf-16"):
        self.client, self.folder = client, folder
        self.codec, self.unit = _CODECS[encoding]
        self.texts = {}
        self._versions = {}

    def open(self, name, text, language_id=""):
        """`name` is a file in the folder, or a URI."""
        self.uri = name if ":" in name else (self.folder / name).as_uri()
        self.document = types.TextDocumentIdentifier(self.uri)
        self.cursor = self.position(text[: max(text.find("‸"), 0)])
        self.texts[self.uri] = text = text.replace("‸", "")
        item = types.TextDocumentItem(self.uri, language_id, self._next_version(), text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return self.uri

    def close(self, uri):
        del self.texts[uri], self._versions[uri]
        identifier = types.TextDocumentIdentifier(uri)
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(identifier))

    def replace(self, old, new):
        text = self.texts[self.uri]
        start = text.index(old)
        where = types.Range(self.position(text[:start]), self.position(text[:start] + old))
        self.texts[self.uri] = text.replace(old, new, 1)
        self.send(types.TextDocumentContentChangePartial(where, new))

    def send(self, *changes):
        identifier = types.VersionedTextDocumentIdentifier(self._next_version(), self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, changes))

    async def diagnostics(self, uri=None, until=lambda found: True):
        """Those of the newest version of the text."""
        uri = uri or self.uri
        async with asyncio.timeout(60):
            while not (
                (last := self.client.published.get(uri))
                and last.version == self._versions.get(uri)
                and until(last.diagnostics)
            ):
                await asyncio.sleep(0.005)
        return list(last.diagnostics)

    def _next_version(self):
        self._versions[self.uri] = next(_SERIALS)
        return self._versions[self.uri]

    def position(self, before):
        *lines, last = re.split(r"\r\n|\r|\n", before)
        return types.Position(len(lines), len(last.encode(self.codec)) // self.unit)

    def text(self, uri):
        if uri in self.texts:
            return self.texts[uri]
        (path,) = (each for each in self.folder.rglob("*") if each.as_uri() == uri)
        return Path(path).read_bytes().decode("utf-8-sig")

    def span(self, uri, where):
        lines = re.split(r"(?<=\n)|(?<=\r)(?!\n)", self.text(uri))
        return [
            len("".join(lines[: it.line]))
            + len(lines[it.line].encode(self.codec)[: it.character * self.unit].decode(self.codec))
            for it in (where.start, where.end)
        ]

    def spelling(self, where, uri=None):
        return self.text(uri or self.uri)[slice(*self.span(uri or self.uri, where))]

    def edited(self, edits, uri=None):
        text = self.text(uri := uri or self.uri)
        for (start, end), new in sorted((self.span(uri, it.range), it.new_text) for it in edits)[
            ::-1
        ]:
            text = text[:start] + new + text[end:]
        return text

    def applied(self, edit):
        """The new texts, by the files' names."""
        changes = edit.changes or {it.text_document.uri: it.edits for it in edit.document_changes}
        return {uri.rpartition("/")[2]: self.edited(edits, uri) for uri, edits in changes.items()}

    def places(self, locations):
        return [
            (it.uri.rpartition("/")[2], it.range.start.line + 1, self.spelling(it.range, it.uri))
            for it in locations
        ]

    async def hover(self):
        found = await self.client.text_document_hover_async(
            types.HoverParams(self.document, self.cursor)
        )
        return found and found.contents.value

    async def complete(self, trigger=None):
        kind = types.CompletionTriggerKind(2 if trigger else 1)
        params = types.CompletionParams(
            self.document, self.cursor, types.CompletionContext(kind, trigger)
        )
        found = await self.client.text_document_completion_async(params)
        return {each.label: each for each in found.items}

    async def definition(self):
        params = types.DefinitionParams(self.document, self.cursor)
        found = await self.client.text_document_definition_async(params)
        return found and self.places([found])[0]

    async def references(self, with_definition=True):
        context = types.ReferenceContext(with_definition)
        params = types.ReferenceParams(context, self.document, self.cursor)
        return self.places(await self.client.text_document_references_async(params))

    async def rename(self, name):
        params = types.RenameParams(self.document, self.cursor, name)
        return self.applied(await self.client.text_document_rename_async(params))

    async def outline(self):
        params = types.DocumentSymbolParams(self.document)
        return await self.client.text_document_document_symbol_async(params)

    async def format(self):
        params = types.DocumentFormattingParams(self.document, types.FormattingOptions(4, True))
        return await self.client.text_document_formatting_async(params)

    async def fixes(self):
        whole = types.Range(types.Position(0, 0), self.position(self.texts[self.uri]))
        params = types.CodeActionParams(self.document, whole, types.CodeActionContext([]))
        return await self.client.text_document_code_action_async(params)

    async def tokens(self):
        """The text, type and modifiers of each."""
        legend = self.client.offered.semantic_tokens_provider.legend
        params = types.SemanticTokensParams(self.document)
        data = (await self.client.text_document_semantic_tokens_full_async(params)).data
        found, line, column = [], 0, 0
        for down, right, length, type, bits in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right + column * (not down)
            where = types.Range(types.Position(line, column), types.Position(line, column + length))
            modifiers = [it for bit, it in enumerate(legend.token_modifiers) if bits >> bit & 1]
            found.append((self.spelling(where), legend.token_types[type], *modifiers))
        return found


async def start(client, capabilities, folder):
    client.published = {}  # pytest-lsp keeps no versions
    client.protocol.fm.features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = lambda params: (
        client.published.update({params.uri: params})
    )
    params = types.InitializeParams(capabilities, root_uri=folder.as_uri())
    client.offered = (await client.initialize_session(params)).capabilities
