"""The built-ins that edit a variable, for one that is long and may hold a rope."""

from scriptlangs.core import ropes
from scriptlangs.core.ropes import Editable, Span, spliced


def _span(text: Editable, index: int, length: int) -> Span:
    """What `strcopy` takes."""
    start = min(max(index - 1, 0), len(text))
    return start, min(start + max(length, 0), len(text))


def strdel(index: int, length: int, text: Editable) -> Editable:
    return spliced(text, *_span(text, index, length)) if index > 0 else text


def strins(source: str, index: int, target: Editable) -> Editable:
    return spliced(target, *_span(target, index, 0), source)


def strtoken(text: Editable) -> tuple[str, Editable]:
    """The word, and the rest."""
    size = 64
    while True:
        head = text[:size]
        word, _, rest = head.lstrip(" ").partition(" ")
        if (rest := rest.lstrip(" ")) or len(head) < size:
            return word, spliced(text, 0, len(head) - len(rest))
        size *= 8


def rebuilt(text: Editable, *parts: str | tuple[int, int]) -> Editable:
    """The parts joined, where an index and a length stand for that `strcopy` of `text`."""
    return ropes.rebuilt(text, *[it if isinstance(it, str) else _span(text, *it) for it in parts])
