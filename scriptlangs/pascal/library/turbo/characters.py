"""The characters of a string. A short one has room beyond its length, which is its character 0."""

from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.runtime.checks import CHARACTERS, Fault
from scriptlangs.pascal.runtime.values import buffer_of, cut_from


def _require(text: bytes, index: int, type: types.String) -> None:
    if type.capacity > 255 and not 0 < index <= len(text) + bool(text):
        raise Fault(201, f"the index {index:d} is outside the string, whose length is {len(text)}")
    if not 0 <= index <= type.capacity:
        raise Fault(201, f"the index {index:d} is outside 0..{type.capacity}")


def character_at(text: bytes, index: int, type: types.String) -> int:
    if 0 < index <= len(text):
        return text[index - 1]
    _require(text, index, type)
    return buffer_of(text, index)[index - 1] if index else len(text)


def with_character(text: bytes, index: int, code: int, type: types.String) -> bytes:
    _require(text, index, type)
    if not index:
        return resized(text, code, type)
    buffer = buffer_of(text, index)
    return cut_from(buffer[: index - 1] + CHARACTERS[code] + buffer[index:], len(text))


def resized(text: bytes, length: int, type: types.String) -> bytes:
    length = min(max(length, 0), type.capacity)
    if length > 1 << 31:
        raise Fault(203, f"out of memory: a string of {length:,} characters is too large")
    buffer = buffer_of(text, length)
    return cut_from(buffer, length) if type.capacity < 256 else buffer[:length]


def as_array(text: bytes, length: int) -> list[int]:
    return list(text[:length].ljust(length, b"\0"))


class Characters(checks.Characters):
    read = staticmethod(character_at)
    changed = staticmethod(with_character)
