"""The library's edits of a string, for the Python engine's long ones. Each may give a draft."""

from collections.abc import Iterable

from scriptlangs.pascal.library.strings import require_position
from scriptlangs.pascal.library.turbo import characters
from scriptlangs.pascal.model.types import String
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.runtime.drafts import Text, appended, kept, spliced
from scriptlangs.pascal.runtime.values import Cell

_ALL = 1 << 62


def _without(text: Text, start: int, count: int) -> Text:
    return spliced(text, start - 1, start - 1 + count, b"") if start <= len(text) else text


def _with(text: Text, position: int, piece: bytes) -> Text:
    offset = min(position - 1, len(text))
    return spliced(text, offset, offset, piece)


def with_character(text: Text, index: int, code: int, type: String) -> Text:
    if 0 < index <= len(text):
        return spliced(text, index - 1, index, checks.CHARACTERS[code])
    module = characters if type.is_structural else checks
    changed: bytes = module.with_character(text[:], index, code, type)
    return changed


def insert(piece: bytes, text: Text, position: int = _ALL) -> tuple[Text]:
    require_position(position)
    return (_with(text, position, piece),)


def delete(text: Text, start: int, count: int = _ALL) -> tuple[Text]:
    require_position(start)
    return (_without(text, start, max(count, 0)),)


def copy(text: Text, start: int, count: int = _ALL) -> Text:
    require_position(start)
    return kept(text, start - 1, start - 1 + max(count, 0))


def turbo_insert(piece: bytes, variable: Cell, position: int) -> None:
    text = variable.container[variable.key]
    variable.container[variable.key] = _with(text, max(position, 1), piece)


def turbo_delete(variable: Cell, start: int, count: int) -> None:
    if start > 0 and count > 0:
        text = variable.container[variable.key]
        variable.container[variable.key] = _without(text, start, count)


def turbo_append(variable: Cell, piece: bytes) -> None:
    variable.container[variable.key] = appended(variable.container[variable.key], piece)


def turbo_copy(text: Text, start: int, count: int = _ALL) -> Text:
    return copy(text, max(start, 1), count)


def resized(text: Text, length: int, type: String) -> Text:
    if length <= len(text):
        return kept(text, 0, max(length, 0))
    if length > 1 << 31:
        return characters.resized(text[:], length, type)
    return appended(text, bytes(length - len(text)))


def as_bytes(texts: Iterable[Text]) -> list[bytes]:
    return [each[:] for each in texts]
