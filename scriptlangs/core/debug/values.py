"""A script's values as a debugger shows them, in the notation of the script's language."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

_MAX_DEPTH = 8
_CUT = "..."


class Notation(NamedTuple):
    """How the parts of a structured value are written. `part` has `{name}` and `{value}`."""

    opening: str = "{"
    part: str = "{name}: {value}"
    separator: str = ", "
    closing: str = "}"


class Value(NamedTuple):
    """`text` is all of a simple value. A structured one has `part`, and `text` stands before it.

    Parts are made only when they are asked for, so a value may be huge or cyclic. `identity` is
    the same for two values that are one piece of storage.
    """

    text: str
    type: str = ""
    size: int = 0
    part: "Callable[[int], Variable] | None" = None
    notation: Notation = Notation()
    identity: Hashable = None

    def parts(self, start: int = 0, limit: int | None = None) -> "Iterator[Variable]":
        if self.part:
            end = self.size if limit is None else min(self.size, start + limit)
            yield from map(self.part, range(start, end))


class Variable(NamedTuple):
    name: str
    value: Value


class Scope(NamedTuple):
    """`name` is "arguments", "locals", "globals", or a word of the language's own."""

    name: str
    variables: Sequence[Variable]


def summary(value: Value, room: int = 200) -> str:
    """One line of about `room` characters at most."""
    return _summary(value, room, ())


def _summary(value: Value, room: int, outer: tuple[Hashable, ...]) -> str:
    if value.part is None:
        room = max(room, 40)
        return value.text if len(value.text) <= room else value.text[:room] + _CUT
    if value.identity is not None and value.identity in outer:
        return f"{value.text}<cycle>"
    notation, shown = value.notation, []
    room -= len(value.text + notation.opening + notation.closing)
    for index, (name, part) in enumerate(value.parts()):
        if room <= 0 or len(outer) >= _MAX_DEPTH:
            shown.append(f"{_CUT} {value.size - index:,} more" if index else _CUT)
            break
        name = name if len(name) <= 60 else name[:60] + _CUT
        inner = _summary(part, room, (*outer, value.identity))
        shown.append(notation.part.format(name=name, value=inner))
        room -= len(shown[-1] + notation.separator)
    return value.text + notation.opening + notation.separator.join(shown) + notation.closing
