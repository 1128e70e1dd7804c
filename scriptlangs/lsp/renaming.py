"""Renaming. The result is analysed first, and every name must still mean what it meant."""

import os
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Mapping

from lsprotocol import types

from scriptlangs.core.errors import UsageError
from scriptlangs.core.syntax.diagnostics import quote
from scriptlangs.core.syntax.symbols import Symbol
from scriptlangs.lsp.colouring import token_at
from scriptlangs.lsp.files import File
from scriptlangs.lsp.reading import Mention, Place, Reading, View, files_of
from scriptlangs.lsp.workspace import Workspace


def prepare(view: View, offset: int) -> Mention:
    """What would be renamed. Raises `UsageError`, as all here does, with the reason to refuse."""
    reading, mention = view.reading, view.mention_at(offset)
    if not mention:
        raise UsageError("there is nothing here that can be renamed")
    symbol, conventions = mention.symbol, reading.conventions
    name = conventions.spell(symbol)
    changes_built_in = conventions.is_dynamic and not symbol.scope and reading.explain(name)
    if changes_built_in or not reading.is_own(symbol):
        is_built_in = (
            symbol.definition is not None or symbol.kind == "field" or reading.explain(name)
        )
        raise UsageError(
            f"'{name}' is {'built in' if is_built_in else 'not defined in this script'}"
        )
    return mention


def rename(
    workspace: Workspace, view: View, offset: int, wanted: str, with_versions: bool
) -> types.WorkspaceEdit:
    symbol = prepare(view, offset).symbol
    new, length = _new_name(view.reading, symbol, wanted), len(symbol.name)
    places, readings = workspace.occurrences(view.reading, symbol)
    files = files_of(readings)
    starts: dict[str, list[int]] = defaultdict(list)
    for key, at in sorted(places):
        starts[key].append(at)

    def moved(place: Place) -> Place:
        key, at = place
        return key, at + bisect_left(starts.get(key, ()), at) * (len(new) - length)

    drafts = {key: _draft(files[key], found, length, new) for key, found in starts.items()}
    for reading in readings:
        _check_complete(reading, symbol)
        _compare(reading, workspace.try_out(reading, drafts), moved, new, places)
    edits = {
        key: [files[key].text.edit(at, at + length, new) for at in found]
        for key, found in starts.items()
    }
    if not with_versions:
        return types.WorkspaceEdit({files[key].uri: each for key, each in edits.items()})
    identify = types.OptionalVersionedTextDocumentIdentifier
    return types.WorkspaceEdit(
        document_changes=[
            types.TextDocumentEdit(identify(files[key].uri, files[key].version), each)
            for key, each in edits.items()
        ]
    )


def _new_name(reading: Reading, symbol: Symbol, wanted: str) -> str:
    """A sigil is a part of the meaning, so it stays, whether it is typed or not."""
    conventions = reading.conventions
    mark = conventions.marks.get(symbol.kind, "")
    sigil = next((each for each in conventions.sigils if symbol.name.startswith(each)), "")
    word = wanted.strip().removeprefix(mark + sigil)
    if word.startswith(conventions.sigils):
        raise UsageError(
            f"the new name must start {f'with {mark}{sigil}' if mark or sigil else 'with a letter'}"
        )
    if not re.fullmatch(r"\w+", word) or (mark and len(word) != 1):
        raise UsageError(f"{quote(wanted)} is not a valid name")
    new = sigil + word
    for group in conventions.name_groups if symbol.kind == "label" else ():
        if symbol.name in group and new not in group:
            raise UsageError(f"the new name must be from {group[0]} to {group[-1]}")
    is_respelt = reading.fold(new) == reading.fold(symbol.name)
    if symbol.kind != "field" and not is_respelt and (taken := reading.explain(mark + new)):
        raise UsageError(
            f"'{mark}{new}' is {'a keyword' if taken[0].kind == 'keyword' else 'built in'}"
        )
    return new


def _draft(file: File, starts: list[int], length: int, new: str) -> str | bytes:
    text = file.text.plain
    ends = [0, *(at + length for at in starts)]
    return file.content(
        new.join(text[low:high] for low, high in zip(ends, [*starts, None], strict=True))
    )


def _check_complete(reading: Reading, symbol: Symbol) -> None:
    """Refuse where the name may have uses that the analysis has not found."""
    name = rf"(?<![\w$])({re.escape(symbol.name)})(?!\w)"
    for view in reading.views.values():
        text = view.source.text
        for pattern in reading.conventions.indirect_uses:
            for use in re.finditer(f"(?={pattern.replace('NAME', '(?<![.])' + name)})", text):
                if _is_unresolved(view, use.start(1), ("comment",)):
                    where = _where(view, use.start(1))
                    raise UsageError(f"only a run can tell what '{use[1]}' means {where}")
        if not reading.analysis.is_sound and not reading.conventions.marks:
            for use in re.finditer(name, text, re.IGNORECASE):
                if _is_unresolved(view, use.start(), ("comment", "macro", "string", "regexp")):
                    where = _where(view, use.start())
                    raise UsageError(f"an error hides what '{use[1]}' means {where}; mend it first")


def _is_unresolved(view: View, at: int, harmless: tuple[str, ...]) -> bool:
    if view.base + at in view.reading.symbols_by_offset:
        return False
    token = token_at(view, view.base + at)
    return token is None or token.type not in harmless


def _where(view: View, at: int) -> str:
    return f"in line {view.file.text.position(at).line + 1} of {os.path.basename(view.file.name)}"


def _compare(
    before: Reading, after: Reading, moved: Callable[[Place], Place], new: str, renamed: set[Place]
) -> None:
    expected = {frozenset(map(moved, places)): kind for places, kind in _meanings(before).items()}
    named = {
        place
        for symbol in after.analysis.symbols
        if symbol.name.lower() == new.lower()
        for place in after.places(symbol)
    }
    old_errors, errors = _errors(before), _errors(after)
    if len(errors) > len(old_errors):
        message = next((each for each in errors if each not in old_errors), errors[0])
        raise UsageError(f"the name '{new}' would cause an error: {message}")
    if any(moved(it) not in named for it in renamed if before.view_of(it[0])):
        raise UsageError(f"'{new}' is not a valid name here")
    if expected != _meanings(after) or before.analysis.remark != after.analysis.remark:
        raise UsageError(f"'{new}' is taken: some of its uses would change their meaning")


def _meanings(reading: Reading) -> Mapping[frozenset[Place], tuple[str, bool]]:
    """Which places mean the same, and what kind of thing."""
    return {
        places: (symbol.kind, symbol.definition is None)
        for symbol in reading.analysis.symbols
        if (places := reading.places(symbol))
    }


def _errors(reading: Reading) -> list[str]:
    return [each.message for each in reading.analysis.diagnostics if each.severity == "error"]
