"""A script as a row of words, on which a language marks how they are to be set."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from scriptlangs.core.syntax.nodes import Node

Tree = TypeVar("Tree", bound=Node)

_BRACKETS = {"(": 1, "[": 1, ")": -1, "]": -1}


class Token(Protocol):
    type: str
    lexpos: int
    end: int


class Comment(NamedTuple):
    """The later lines of a comment move along with its first, unless it `is_verbatim`."""

    start: int
    end: int
    is_verbatim: bool = False


class Reading(NamedTuple, Generic[Tree]):
    """All but blanks is in a token or a comment. One token may stand for text to leave alone."""

    tree: Tree
    tokens: Sequence[Token]
    comments: Sequence[Comment]


class Style(NamedTuple):
    indent: int  # the spaces of one level
    continuation: int = 4  # those before the later lines of a statement
    width: int = 100  # a longer line is wrapped, if it has a word with a `wrap`
    uses_tabs: bool = False  # one for each level; comments of several lines must then be verbatim


class Word:
    """A token. Unless marked otherwise, it follows the one before on its line, after a space."""

    previous: "Word"  # the first and the last word have an empty one beside them
    next: "Word"

    depth: int | None = None  # it starts a line, at this level
    space = True  # before it, where it starts no line
    keeps_break = False  # if the author broke the line before it, that stays
    wrap: int | None = None  # a long line may be broken before it, the lowest first
    is_apart = False  # a blank line comes before it and its comments
    opens = False  # no blank line follows it
    closes = False  # no blank line precedes it, and comments before it are a level deeper

    def __init__(self, kind: str, text: str, start: int, end: int) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end
        self.bracket = _BRACKETS.get(kind, 0)  # 1 or -1: broken lines between them are aligned

    def may_wrap(self, rank: int) -> None:
        self.keeps_break, self.wrap = True, rank


class Layout:
    """The words of included files are among `words`, without text, and are not written."""

    def __init__(self, text: str, tokens: Sequence[Token]) -> None:
        self.text = text
        self.words = [Word(it.type, text[it.lexpos : it.end], it.lexpos, it.end) for it in tokens]
        edge = Word("", "", len(text), len(text))
        for before, word in zip([edge, *self.words], [*self.words, edge], strict=True):
            before.next, word.previous = word, before
        self._edge = edge
        self._in_order = sorted(self.words, key=lambda word: word.start)
        self._starts = [word.start for word in self._in_order]

    def at(self, offset: int) -> Word:
        """The first word that starts at `offset` or later."""
        index = bisect_left(self._starts, offset)
        return self._in_order[index] if index < len(self._starts) else self._edge

    def first(self, node: Node) -> Word:
        return self.at(node.span[0])

    def last(self, node: Node) -> Word:
        """For a node without text, the word before it."""
        index = bisect_left(self._starts, node.span[1])
        return self._in_order[index - 1] if index else self._edge

    def has_break(self, word: Word) -> bool:
        """Whether the author has a line end between this word and the one before."""
        return "\n" in self.text[word.previous.end : word.start]
