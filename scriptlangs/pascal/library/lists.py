"""`insert` and `delete` for lists."""

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library.strings import span
from scriptlangs.pascal.runtime.values import Value


def insert(value: Value, items: list[Value], position: int | None = None) -> None:
    if position is None:
        items.append(value)
    elif 0 < position <= len(items) + 1:
        items.insert(position - 1, value)
    else:
        raise RunError(f"cannot insert at position {position:d} of a list of {len(items)}")


def delete(items: list[Value], start: int, count: int | None = None) -> None:
    del items[span(start, count)]
