"""Lists: `new`, `insert` and `delete`."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, SupportsIndex

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library.strings import span
from scriptlangs.pascal.runtime.values import Value

_LONG = 2048  # the items of a shorter list are moved sooner than a `_Queue` reaches them
_slots = list.__len__


class _Items(list[Value]):
    __slots__ = ("first",)
    first: int


class _Queue(_Items):
    """What a long list turns into once it changes at its start: it has unused slots there."""

    __slots__ = ()

    def __len__(self) -> int:
        return _slots(self) - self.first

    def __iter__(self) -> Iterator[Value]:
        return islice(list.__iter__(self), self.first, None)

    def __getitem__(self, key: Any) -> Value:
        return [*self][key] if isinstance(key, slice) else list.__getitem__(self, key + self.first)

    def __setitem__(self, key: Any, value: Value) -> None:
        list.__setitem__(self, key + self.first, value)

    def insert(self, index: SupportsIndex, value: Value) -> None:
        before = index.__index__()
        if before > len(self) // 2:
            list.insert(self, self.first + before, value)
            return
        if not self.first:
            self.first = len(self) // 2 + 1
            list.__setitem__(self, slice(0), [None] * self.first)
        moved = list.__getitem__(self, slice(self.first, self.first + before))
        self.first -= 1
        list.__setitem__(self, slice(self.first, self.first + before + 1), [*moved, value])

    def __delitem__(self, key: Any) -> None:
        first, (start, stop, _) = self.first, key.indices(len(self))
        if start > len(self) - stop:
            list.__delitem__(self, slice(first + start, first + stop))
        else:
            moved = list.__getitem__(self, slice(first, first + start))
            list.__setitem__(self, slice(first, first + stop), [None] * (stop - start) + moved)
            self.first += stop - start
        if self.first > 2 * len(self):
            list.__delitem__(self, slice(self.first))
            self.__class__ = _Items  # type: ignore[assignment]


def new() -> list[Value]:
    return _Items()


def _prepare(items: list[Value], position: int) -> None:
    if type(items) is _Items and len(items) > _LONG * position:
        items.first, items.__class__ = 0, _Queue


def insert(value: Value, items: list[Value], position: int | None = None) -> None:
    if position is None:
        items.append(value)
    elif 0 < position <= len(items) + 1:
        _prepare(items, position)
        items.insert(position - 1, value)
    else:
        raise RunError(f"cannot insert at position {position:d} of a list of {len(items)}")


def delete(items: list[Value], start: int, count: int | None = None) -> None:
    removed = span(start, count)
    _prepare(items, start)
    del items[removed]
