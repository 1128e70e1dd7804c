"""Long strings and large sets that are changed a little at a time, without a copy each time.

A draft is a value like any other, and never appears to change. An edit takes over its storage, and
leaves it a note of how to get its own contents back, should anything still refer to it.
"""

from collections.abc import Iterable, Iterator, Set
from typing import Any, Generic, Self, TypeVar

_Storage = TypeVar("_Storage", bytearray, set[int])
_Note = TypeVar("_Note")

# Smaller ones are copied sooner than drafted.
LONG_TEXT, LARGE_SET = 4096, 64
_NOTE_SIZE = 64  # in bytes of text


class _Draft(Generic[_Storage, _Note]):
    """Notes form a chain, which ends once they are as large as a copy would be."""

    __slots__ = ("_newer", "_note", "_noted", "_storage")

    def __init__(self, storage: _Storage, noted: int = 0) -> None:
        self._storage: _Storage = storage
        self._noted = noted
        self._newer: Self | None = None

    def _undo(self, storage: _Storage, note: _Note) -> None:
        raise NotImplementedError

    def _own(self) -> _Storage:
        if self._newer is not None:
            notes, latest = [], self
            while latest._newer is not None:
                notes.append(latest._note)
                latest = latest._newer
            storage = latest._storage.copy()
            for note in reversed(notes):
                self._undo(storage, note)
            self._storage, self._noted, self._newer = storage, 0, None
        return self._storage

    def _successor(self, note: _Note, size: int) -> Self:
        """After `_own`. The caller makes the edit that `note` undoes."""
        if self._noted > len(self._storage):
            return type(self)(self._storage.copy())
        self._note: _Note = note
        self._newer = newer = type(self)(self._storage, self._noted + size)
        return newer

    def __len__(self) -> int:
        return len(self._storage if self._newer is None else self._own())


class TextDraft(_Draft[bytearray, tuple[int, int, bytes | bytearray]]):
    """`draft[:]` is its bytes, as it is for bytes."""

    __slots__ = ("_bytes",)
    _bytes: bytes

    def _undo(self, storage: bytearray, note: tuple[int, int, bytes | bytearray]) -> None:
        storage[note[0] : note[1]] = note[2]

    def spliced(self, start: int, stop: int, piece: bytes) -> "TextDraft":
        removed = self._own()[start:stop]
        newer = self._successor((start, start + len(piece), removed), _NOTE_SIZE + len(removed))
        newer._storage[start:stop] = piece
        return newer

    def appended(self, piece: bytes) -> "TextDraft":
        size = len(self._storage if self._newer is None else self._own())
        newer = self._successor((size, size + len(piece), b""), _NOTE_SIZE)
        newer._storage += piece
        return newer

    def __bytes__(self) -> bytes:
        if not hasattr(self, "_bytes"):
            self._bytes = bytes(self._own())
        return self._bytes

    def __getitem__(self, key: int | slice) -> Any:
        if isinstance(key, int):
            return self._own()[key]
        return bytes(self) if key.start is key.stop is key.step is None else bytes(self._own()[key])

    def __eq__(self, other: object) -> bool:
        return self._own() == (other._own() if isinstance(other, TextDraft) else other)

    def __add__(self, other: bytes) -> bytes:
        return bytes(self) + other

    def __radd__(self, other: bytes) -> bytes:
        return other + bytes(self)

    def find(self, part: bytes, start: int = 0) -> int:
        return self._own().find(part, start)

    def decode(self, encoding: str = "utf-8", errors: str = "strict") -> str:
        return self._own().decode(encoding, errors)


Text = bytes | TextDraft


def spliced(text: Text, start: int, stop: int, piece: bytes) -> Text:
    """With `piece` for a slice. `start` is at most the length, and at most `stop`."""
    if isinstance(text, bytes):
        if len(text) < LONG_TEXT:
            return text[:start] + piece + text[stop:]
        text = TextDraft(bytearray(text))
    return text.spliced(start, stop, piece)


def appended(text: Text, piece: bytes) -> Text:
    if isinstance(text, TextDraft):
        return text.appended(piece)
    return text + piece if len(text) < LONG_TEXT else TextDraft(bytearray(text + piece))


def kept(text: Text, start: int, stop: int) -> Text:
    """A slice, whose ends are not negative."""
    size = len(text)
    if 2 * (min(stop, size) - start) <= max(size, LONG_TEXT):
        return text[start:stop]
    text = spliced(text, stop, size, b"") if stop < size else text
    return spliced(text, 0, start, b"") if start else text


class SetDraft(_Draft[set[int], tuple[frozenset[int], bool]], Set[int]):
    __slots__ = ()

    def _undo(self, storage: set[int], note: tuple[frozenset[int], bool]) -> None:
        (storage.difference_update if note[1] else storage.update)(note[0])

    def changed(self, members: frozenset[int], is_adding: bool) -> "SetDraft":
        storage = self._own()
        members = members - storage if is_adding else members & storage
        if not members:
            return self
        newer = self._successor((members, is_adding), len(members))
        self._undo(newer._storage, (members, not is_adding))
        return newer

    @classmethod
    def _from_iterable(cls, members: Iterable[Any]) -> frozenset[Any]:
        return frozenset(members)

    def __contains__(self, member: object) -> bool:
        return member in (self._storage if self._newer is None else self._own())

    def __iter__(self) -> Iterator[int]:
        return iter(self._own())


def changed(members: Set[int], others: Set[int], is_adding: bool) -> Set[int]:
    """The union or the difference."""
    if len(members) < LARGE_SET + 4 * len(others):
        members, others = frozenset(members), frozenset(others)
        return members | others if is_adding else members - others
    draft = members if isinstance(members, SetDraft) else SetDraft(set(members))
    return draft.changed(frozenset(others), is_adding)
