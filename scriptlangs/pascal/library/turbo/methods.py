"""The methods of strings for which no routine does the same. They count from 0."""

from collections.abc import Sequence

from scriptlangs.core.integers import INT32_MAX
from scriptlangs.pascal.library.turbo import strings, words
from scriptlangs.pascal.runtime.values import Cell

_EXCLUDE_EMPTY, _EXCLUDE_LAST_EMPTY = 1, 2


def length(text: bytes) -> int:
    return len(text)


def is_empty(text: bytes) -> bool:
    return not text


def starts_with(text: bytes, part: bytes, ignores_case: bool) -> bool:
    return (words.starts_text if ignores_case else words.starts)(part, text)


def ends_with(text: bytes, part: bytes, ignores_case: bool) -> bool:
    return (words.ends_text if ignores_case else words.ends)(part, text)


def index(text: bytes, part: bytes, start: int) -> int:
    return strings.position(part, text, max(start, 0) + 1) - 1


def last_index(text: bytes, part: bytes) -> int:
    return words.last_position(part, text) - 1


def index_of_any(text: bytes, chars: Sequence[int]) -> int:
    return words.position_of_any(chars, text) - 1


def count(text: bytes, char: int) -> int:
    return text.count(char)


def substring(text: bytes, start: int, count: int = INT32_MAX) -> bytes:
    return strings.copy(text, start + 1, count)


def remove(text: bytes, start: int, count: int = INT32_MAX) -> bytes:
    return text[:start] + text[start + count :] if start >= 0 and count > 0 else text


def insert(variable: Cell, place: int, part: bytes) -> bytes:
    strings.insert(part, variable, place + 1)
    return bytes(variable.value)


def unquoted(text: bytes, char: int) -> bytes:
    is_quoted = len(text) > 1 and text[0] == text[-1] == char
    return strings.unquoted(text, char) if is_quoted else text


def characters(text: bytes) -> list[int]:
    return list(text)


def join(_: bytes, separator: bytes, parts: Sequence[bytes]) -> bytes:
    return separator.join(parts)


def _kept(parts: list[bytes], option: int) -> list[bytes]:
    if option == _EXCLUDE_EMPTY:
        return [each for each in parts if each]
    return parts[:-1] if option == _EXCLUDE_LAST_EMPTY and not parts[-1] else parts


def split(text: bytes, separators: Sequence[bytes], option: int) -> list[bytes]:
    return _kept(words.split(text, *separators), option)


def split_at_chars(text: bytes, chars: Sequence[int], option: int) -> list[bytes]:
    return _kept(words.split_at_chars(text, chars), option)


def split_at(text: bytes, separator: bytes, option: int) -> list[bytes]:
    return split(text, [separator], option)


def first_parts(text: bytes, chars: Sequence[int], most: int) -> list[bytes]:
    return words.split_at_chars(text, chars)[: most if most > 0 else None]
