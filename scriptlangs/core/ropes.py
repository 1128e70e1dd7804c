"""Long texts that are edited in place, where a `str` would be copied for each edit.

A variable holds a `Rope`, which is its alone, only once it has been edited and while it is long.
Code that only looks at the value treats it as a `str`, and code that keeps it takes `str` of it.
"""

from typing import Self

# Below this, copying a `str` is quicker.
LONG = 1 << 14
_CHUNK = 1 << 11

Span = tuple[int, int]


class Rope:
    """The text in chunks, each with its position.

    An edit moves all later chunks. They are not told one by one: those from `_pivot` on lie
    `_shift` further than `_starts` says. So an edit is cheap at either end, or near the last one.
    """

    __slots__ = ("_chunks", "_length", "_pivot", "_search", "_shift", "_starts", "_whole")

    def __init__(self, text: str) -> None:
        from bisect import bisect_right

        self._search = bisect_right
        self._starts = list(range(0, len(text) or 1, _CHUNK))  # the first need not stay 0
        self._chunks = [text[start : start + _CHUNK] for start in self._starts]
        self._pivot, self._shift = len(self._starts), 0
        self._length = len(text)
        self._whole: str | None = None

    def __len__(self) -> int:
        return self._length

    def __str__(self) -> str:
        if self._whole is None:
            self._whole = "".join(self._chunks)
        return self._whole

    def __eq__(self, other: object) -> bool:
        return isinstance(other, str | Rope) and len(self) == len(other) and str(self) == str(other)

    def __getitem__(self, where: int | slice) -> str:
        """An index must lie inside the text, and a slice has no step."""
        if self._whole is not None:
            return self._whole[where]
        start, stop, _ = (
            where.indices(self._length) if isinstance(where, slice) else (where, where + 1, 1)
        )
        first, offset = self._locate(start)
        piece = self._chunks[first][offset : offset + max(stop - start, 0)]
        if len(piece) >= stop - start:
            return piece
        last, end = self._locate(stop)
        return "".join([piece, *self._chunks[first + 1 : last], self._chunks[last][:end]])

    def __contains__(self, wanted: str) -> bool:
        return self.find(wanted) >= 0

    def find(self, wanted: str) -> int:
        """In time that depends on how far in it is."""
        size = 64 + len(wanted)
        while self._whole is None and 8 * size < self._length:
            if (found := self[:size].find(wanted)) >= 0:
                return found
            size *= 8
        return str(self).find(wanted)

    def __iadd__(self, more: str) -> Self:
        self.splice(self._length, self._length, more)
        return self

    def splice(self, start: int, stop: int, new: str) -> None:
        """Put `new` in the place of a span, which must lie inside the text."""
        chunks, growth = self._chunks, len(new) - (stop - start)
        if stop <= len(chunks[0]):
            first, offset = 0, start
        elif (offset := start - self._length + len(chunks[-1])) >= 0:
            first = len(chunks) - 1
        else:
            first, offset = self._locate(start)
        last, end = first, offset + stop - start
        if end > len(chunks[first]):
            last, end = self._locate(stop)
        piece = f"{chunks[first][:offset]}{new}{chunks[last][end:]}"
        self._whole = None
        self._length += growth
        if first != last or not 0 < len(piece) <= 2 * _CHUNK:
            self._recut(first, last, piece)
            self._shift += growth
            return
        chunks[first] = piece
        if not first:
            self._starts[0] -= growth
        elif growth and first + 1 < len(chunks):
            self._move_pivot(first + 1)
            self._shift += growth

    def _locate(self, index: int) -> tuple[int, int]:
        """A chunk, and an offset in it."""
        starts, pivot = self._starts, self._pivot
        index += starts[0]
        if pivot < len(starts) and index - self._shift >= starts[pivot]:
            index -= self._shift
            number = self._search(starts, index, pivot) - 1
        else:
            number = self._search(starts, index, 0, pivot) - 1
        return number, index - starts[number]

    def _move_pivot(self, pivot: int) -> None:
        if pivot != self._pivot:
            low, high = sorted((pivot, self._pivot))
            if change := self._shift if pivot > self._pivot else -self._shift:
                self._starts[low:high] = [each + change for each in self._starts[low:high]]
            self._pivot = pivot

    def _recut(self, first: int, last: int, text: str) -> None:
        """Put chunks of `text` in the place of others, with the pivot just after them."""
        self._move_pivot(last + 1)
        offsets = range(0, len(text) or int(not first), _CHUNK)  # there is always a first chunk
        start = self._starts[first]
        self._chunks[first : last + 1] = [text[each : each + _CHUNK] for each in offsets]
        self._starts[first : last + 1] = [start + each for each in offsets]
        self._pivot = first + len(offsets)


Editable = str | Rope


def spliced(text: Editable, start: int, stop: int, new: str = "") -> Editable:
    """The text with `new` in the place of a span inside it. A rope is changed, and used up."""
    if len(text) - (stop - start) < LONG:
        return f"{text[:start]}{new}{text[stop:]}"
    rope = text if isinstance(text, Rope) else Rope(text)
    rope.splice(start, stop, new)
    return rope


def rebuilt(text: Editable, *parts: str | Span) -> Editable:
    """The parts joined, where a span stands for that much of `text`. A rope is used up.

    The longest span stays where it is, and so do those that keep their order around it.
    """
    spans = {number: part for number, part in enumerate(parts) if not isinstance(part, str)}
    longest = max(spans, key=lambda number: spans[number][1] - spans[number][0])
    edits: list[tuple[int, int, str]] = []
    done, pending = 0, ""
    for number, part in enumerate(parts):
        if isinstance(part, str):
            pending += part
        elif part[0] < done or (number < longest and part[1] > spans[longest][0]):
            pending += text[part[0] : part[1]]
        else:
            edits.append((done, part[0], pending))
            done, pending = part[1], ""
    for start, stop, new in reversed([*edits, (done, len(text), pending)]):
        if new or start < stop:
            text = spliced(text, start, stop, new)
    return text
