"""What can be written at the cursor."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lsprotocol import types
from lsprotocol.types import CompletionItemKind

from scriptlangs.core.syntax.reference import Entry
from scriptlangs.core.syntax.source import Span
from scriptlangs.core.syntax.symbols import Named, Symbol
from scriptlangs.lsp.colouring import token_at
from scriptlangs.lsp.hover import describe, member_entries
from scriptlangs.lsp.reading import View
from scriptlangs.lsp.workspace import Workspace

TRIGGERS = [".", "$", "#", "@", "|"]

_KINDS = {
    "keyword": CompletionItemKind.Keyword,
    "function": CompletionItemKind.Function,
    "procedure": CompletionItemKind.Function,
    "constant": CompletionItemKind.Constant,
    "type": CompletionItemKind.Struct,
    "field": CompletionItemKind.Field,
    "label": CompletionItemKind.Reference,
}
_REACH = 200  # how far back a name can start


class _Offer(NamedTuple):
    name: str
    kind: str
    entries: Sequence[Entry] = ()


def complete(
    workspace: Workspace, view: View, offset: int, is_triggered: bool, markup: types.MarkupKind
) -> list[types.CompletionItem]:
    """If one of the `TRIGGERS` has brought this about, only what goes on from it is offered."""
    conventions = view.reading.conventions
    before = re.sub(r"\w+\Z", "", near := view.spelling(offset - _REACH, offset))
    start = offset - len(near) + len(before)
    sigil = next((each for each in conventions.sigils if before.endswith(each)), "")
    if not (sigil and conventions.marks) and _is_in_text(view, offset):
        return []
    if before.endswith(".") and not before.endswith("..") and not conventions.marks:
        offers = list(_members(workspace, view, start, offset))
    elif is_triggered and not sigil:
        return []
    else:
        offers = [
            each
            for each in _in_scope(view, start - len(sigil), offset)
            if each.name.startswith(sigil)
        ]
    replaced = view.range(start - len(sigil), offset)
    return [
        types.CompletionItem(
            name,
            kind=_KINDS.get(kind, CompletionItemKind.Variable),
            detail=entries[0].signature if entries else kind,
            documentation=describe(view.reading, entries, markup) if entries else None,
            sort_text=f"{bool(entries):d}{name}",  # the script's own names come first
            text_edit=types.TextEdit(replaced, name),
        )
        for name, kind, entries in offers
    ]


def _is_in_text(view: View, offset: int) -> bool:
    token = token_at(view, offset - 1) if offset > view.base else None
    return token is not None and token.type in ("comment", "macro", "string", "regexp", "number")


def _in_scope(view: View, start: int, offset: int) -> Iterable[_Offer]:
    """A later one hides an earlier one of its name."""
    reading = view.reading
    fold, symbols = reading.fold, reading.analysis.symbols
    entries: dict[str, list[Entry]] = defaultdict(list)
    for entry in reading.entries:
        if "." not in entry.name:
            entries[fold(entry.name)].append(entry)
    offers = {key: _Offer(each[0].name, each[0].kind, each) for key, each in entries.items()}
    visible: list[tuple[int, Named]] = [
        (symbol.scope[0] if symbol.scope else -1, symbol)
        for symbol in symbols
        if _is_visible(view, symbol, start, offset)
    ]
    for span, names in symbols.imports:
        if _covers(view, span, offset):
            visible += [(span[0], each) for each in names if each.name]
    for _, each in sorted(visible, key=lambda it: it[0]):
        name = reading.conventions.spell(each)
        offers[fold(name)] = _Offer(name, each.kind)
    return offers.values()


def _is_visible(view: View, symbol: Symbol, start: int, offset: int) -> bool:
    at = symbol.definition
    if at is None or symbol.kind == "field" or all(start <= it <= offset for it in symbol.places):
        return False  # the last is the very word that is being typed
    # A pointer can name a type that follows.
    is_late = view.reading.conventions.declares_first and view.holds(at) and at > offset
    if is_late and symbol.kind != "type":
        return False
    return symbol.scope is None or _covers(view, symbol.scope, offset)


def _covers(view: View, span: Span, offset: int) -> bool:
    """A block that is not closed yet ends at its last good token, before what is being typed."""
    start, end = span
    if offset <= end or not view.holds(end):
        return start <= offset <= end
    is_closed = re.search(r"(?i)(?:\}|\bend\s*;?)\Z", view.spelling(end - 10, end))
    typed = view.spelling(end, offset).lstrip()
    return not is_closed and "\n" not in typed and not (typed and view.reading.analysis.is_sound)


def _members(workspace: Workspace, view: View, start: int, offset: int) -> Iterator[_Offer]:
    if view.reading.conventions.is_dynamic:
        yield from (_Offer(name, "field") for name in _members_seen(view, start))
        return
    for member in _members_known(workspace, view, start, offset):
        if member.name.isidentifier():
            is_built_in = isinstance(member, Symbol) and member.definition is None
            entries = member_entries(view, member.name, start) if is_built_in else ()
            yield _Offer(member.name, member.kind, entries)


def _members_known(workspace: Workspace, view: View, start: int, offset: int) -> Iterable[Named]:
    """Where the statement is too unfinished for the checker, it is finished on trial."""
    reading, text, at = view.reading, view.source.text, start - view.base
    members = reading.analysis.symbols.members_at(start)
    for probe in reading.conventions.member_probes:
        if members is None:
            draft = view.file.content(text[:at] + probe + " " + text[offset - view.base :])
            trial = workspace.try_out(reading, {view.file.key: draft})
            if tried := trial.view_of(view.file.key):
                members = trial.analysis.symbols.members_at(tried.base + at)
    return members or ()


def _members_seen(view: View, start: int) -> Iterable[str]:
    """Those that follow the same variable elsewhere in the text."""
    owner = re.search(r"[\w$]+(?:\.[\w$]+)*\.\Z", view.spelling(start - _REACH, start))
    if not owner:
        return ()
    uses = re.finditer(rf"(?<![\w$.]){re.escape(owner[0])}([^\W\d]\w*)", view.source.text)
    return dict.fromkeys(each[1] for each in uses if each.start(1) != start - view.base)
