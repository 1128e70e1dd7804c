"""For languages that let a short block or branch stay on the line where its author put it.

Mark the spaces of all words first, and then the lines in the order of the text.
"""

from collections.abc import Container, Iterator

from scriptlangs.core.formatting.layout import Layout, Style, Word


def words_between(first: Word, last: Word) -> Iterator[Word]:
    """Those after `first`, up to and with `last`."""
    while first.start < last.start:
        first = first.next
        yield first


def partners(layout: Layout, openers: Container[str], closers: Container[str]) -> dict[Word, Word]:
    """The word that closes each opening one."""
    found, pending = {}, []
    for word in layout.words:
        if word.kind in openers:
            pending.append(word)
        elif word.kind in closers:
            found[pending.pop()] = word
    return found


def may_wrap_at(operator: Word, rank: int) -> None:
    """A long line is broken before an operator. The author's break stays on either side."""
    operator.may_wrap(rank)
    operator.next.keeps_break = True


def fits(layout: Layout, first: Word, last: Word, depth: int, style: Style) -> bool:
    """Whether the author has these words on one line, and it will not be too long.

    `depth` is that of their statement.
    """
    room = style.width - depth * style.indent
    for word in words_between(first, last):
        room -= _width(layout, word)
        if room < 0 or "\n" in layout.text[word.previous.end : word.end]:
            return False
    while room >= 0 and last.next.text and not last.next.space:
        last = last.next
        room -= len(last.text)
    while room >= 0 and first.depth is None and first.previous.text:
        if first.keeps_break and layout.has_break(first):
            return room >= len(first.text) + style.continuation
        room -= _width(layout, first)
        first = first.previous
    return room >= len(first.text)


def _width(layout: Layout, word: Word) -> int:
    """With the space and the comments before it."""
    comments = layout.text[word.previous.end : word.start].strip()
    return len(word.text) + word.space + len(comments) + bool(comments)


def keep_on_one_line(first: Word, last: Word) -> None:
    for word in words_between(first, last):
        word.wrap = None


def spread(opener: Word, closer: Word, depth: int) -> None:
    """Give the closer of a block its own line. The statements are the caller's to mark."""
    opener.opens = closer.closes = True
    closer.depth = depth


def set_apart(layout: Layout, first: Word, last: Word) -> None:
    """Put blank lines around a definition of several lines, where it shared a line."""
    if any(word.depth is not None for word in words_between(first, last)):
        for word in (first, last.next):
            word.is_apart |= not layout.has_break(word)
