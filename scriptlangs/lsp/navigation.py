"""Definitions, references and the outline."""

import os
import re
from collections.abc import Iterator

from lsprotocol import types
from lsprotocol.types import SymbolKind

from scriptlangs.core.syntax.source import Span
from scriptlangs.core.syntax.symbols import Symbol
from scriptlangs.lsp.reading import View, files_of
from scriptlangs.lsp.workspace import Workspace

_OUTLINED = {
    "variable": SymbolKind.Variable,
    "constant": SymbolKind.Constant,
    "table": SymbolKind.Array,
    "field": SymbolKind.Field,
    "type": SymbolKind.Struct,
    "function": SymbolKind.Function,
    "procedure": SymbolKind.Function,
    "label": SymbolKind.Key,
}


def definition(view: View, offset: int) -> types.Location | None:
    """From a routine's announcement it leads on to the body."""
    mention = view.mention_at(offset)
    if not mention or (at := mention.symbol.definition) is None:
        return _file_named_at(view, offset)
    symbol = mention.symbol
    if mention.start == at and symbol.bodies:
        at = _name_in(symbol, symbol.bodies[0]) or at
    return view.reading.location(at, at + len(symbol.name))


def references(
    workspace: Workspace, view: View, offset: int, with_definition: bool
) -> list[types.Location]:
    if not (mention := view.mention_at(offset)):
        return []
    symbol = mention.symbol
    places, readings = workspace.occurrences(view.reading, symbol)
    home = None if symbol.definition is None else view.reading.view_at(symbol.definition)
    if home and symbol.definition is not None and not with_definition:
        places.remove((home.file.key, symbol.definition - home.base))
    files = files_of(readings)
    return [
        types.Location(files[key].uri, files[key].text.range(at, at + len(symbol.name)))
        for key, at in sorted(places)
    ]


def outline(view: View) -> list[types.DocumentSymbol]:
    """What is local to a routine or a type stands below it."""
    top: list[types.DocumentSymbol] = []
    owners: list[tuple[int, list[types.DocumentSymbol]]] = []  # the end of each, and its children
    for (start, end), at, symbol in sorted(_definitions(view), key=lambda each: each[:2]):
        while owners and owners[-1][0] <= start:
            owners.pop()
        children: list[types.DocumentSymbol] = []
        entry = types.DocumentSymbol(
            symbol.name if symbol.kind == "label" else view.reading.conventions.spell(symbol),
            _OUTLINED[symbol.kind],
            view.range(start, end),
            view.range(at, at + len(symbol.name)),
            symbol.kind,
            children=children,
        )
        (owners[-1][1] if owners and symbol.scope else top).append(entry)
        if symbol.bodies and len(owners) < 50:  # deeper JSON than that helps no reader
            owners.append((end, children))
    return top


def flattened(
    uri: str, entries: list[types.DocumentSymbol], owner: str | None = None
) -> Iterator[types.SymbolInformation]:
    """An outline for an editor that takes no tree."""
    for each in entries:
        location = types.Location(uri, each.range)
        yield types.SymbolInformation(location, each.name, each.kind, container_name=owner)
        yield from flattened(uri, list(each.children or ()), each.name)


def _definitions(view: View) -> Iterator[tuple[Span, int, Symbol]]:
    """All the text of each, and where its name stands."""
    for symbol in view.reading.analysis.symbols:
        if symbol.kind not in _OUTLINED or (at := symbol.definition) is None:
            continue
        named = [(body, _name_in(symbol, body)) for body in symbol.bodies if view.holds(body[0])]
        found = [(body, name) for body, name in named if name is not None]
        for (start, end), name in found or [((at, at), at)]:
            if view.holds(name):
                yield (start, max(end, name + len(symbol.name))), name, symbol


def _name_in(symbol: Symbol, body: Span) -> int | None:
    return next((at for at in symbol.places if body[0] <= at < body[1]), None)


def _file_named_at(view: View, offset: int) -> types.Location | None:
    """For the name of a unit or of an included file."""
    if not (link := view.reading.conventions.link):
        return None
    at = offset - view.base
    links = (it for it in re.finditer(link, view.source.text) if it.start() <= at <= it.end())
    words = (
        it for each in links for it in re.compile(r"[\w.-]+").finditer(each.string, *each.span())
    )
    word = next((it[0].lower() for it in words if it.start() <= at <= it.end()), None)
    for other in view.reading.views.values():
        name = os.path.basename(other.file.name).lower()
        if other.file is not view.file and word in (name, os.path.splitext(name)[0]):
            return types.Location(other.file.uri, other.file.text.range(0, 0))
    return None
