"""Edits of variables and entries, which hold a rope while they are long."""

from typing import Any

from scriptlangs.core.ropes import LONG, Editable, Rope, rebuilt, spliced
from scriptlangs.gsc.model.texts import check_span, removed_by


def edit(verb: int, index: int, count: int, new: str, text: Editable) -> Editable:
    """`text` comes last, so that it is read after any call that the arguments make."""
    return spliced(text, index, index + removed_by(verb, index, count, new, len(text)), new)


def narrow(text: Editable, first: int, last: int) -> Editable:
    """`$substr`, for a result that takes the text's place."""
    if not 0 <= first <= last < len(text):
        check_span(len(text), first, last)
    return text[first : last + 1] if last - first < LONG else rebuilt(text, (first, last + 1))


def edit_entry(
    table: dict[str, Editable], key: str, verb: int, index: int, count: int, new: str
) -> None:
    table[key] = edit(verb, index, count, new, table.get(key, ""))


def join_edited(table: dict[str, Editable], separator: str) -> str:
    return separator.join(map(str, table.values()))


def flattened(table: dict[str, Any]) -> dict[str, Any]:
    """The same table, now without ropes."""
    table.update({key: str(each) for key, each in table.items() if isinstance(each, Rope)})
    return table
