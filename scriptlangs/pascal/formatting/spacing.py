"""The spaces within a line, and the places where a statement may go on in the next."""

from scriptlangs.core.formatting.layout import Layout, Word
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.rules.expressions import RELATIONS

_NO_SPACE_BEFORE = {",", ";", ":", ")", "]", ".", "DOTS"}
_NO_SPACE_AFTER = {"(", "OPEN", "[", ".", "DOTS", "AT"}
_SUFFIXES = {"(", "[", "^"}
_TAKE_SUFFIXES = {"NAME", "STRING", ")", "]", "^", "ARRAY", "PROCEDURE", "FUNCTION"}
_BEFORE_EMPTY_STATEMENT = {":", "THEN", "ELSE", "DO"}
# A long line is best wrapped after the first of these, and last after any other operator.
_WRAP_AFTER = (
    (";",), (",",), ("OR", "OR_ELSE", "XOR"), ("AND", "AND_THEN"), RELATIONS, ("+", "-"),
)  # fmt: skip
_RANKS = {kind: rank for rank, kinds in enumerate(_WRAP_AFTER) for kind in kinds}


def space_words(layout: Layout, script: nodes.Script) -> None:
    for word in layout.words:
        word.space = _has_space(word.previous.kind, word.kind)
    for node in walk(script):
        match node:
            case nodes.Binary():
                operator = layout.at(node.at)
                operator.keeps_break = True
                operator.next.may_wrap(_RANKS.get(operator.kind, len(_WRAP_AFTER)))
            case nodes.Unary(operator="+" | "-") | nodes.PointerTo():
                operand = layout.at(node.at).next
                operand.space = operand.kind in ("+", "-")
            case nodes.Formatted():
                for part in filter(None, (node.width, node.digits)):
                    layout.first(part).space = False
    _mark_lists(layout)


def _has_space(before: str, kind: str) -> bool:
    if kind == ";":
        return before in _BEFORE_EMPTY_STATEMENT
    if kind in _NO_SPACE_BEFORE or before in _NO_SPACE_AFTER:
        return before == kind == ","
    return not (kind in _SUFFIXES and before in _TAKE_SUFFIXES)


def _mark_lists(layout: Layout) -> None:
    brackets: list[Word] = []
    unbreakable = 0  # the lexer knows `(a + b).c` only on one line
    for word in layout.words:
        before = word.previous
        if before.kind == "," or (before.kind == ";" and brackets):
            if word.kind != ",":
                word.may_wrap(_RANKS[before.kind])
        elif before.bracket > 0 or before.kind in ("BECOMES", "="):
            word.keeps_break = True
        if word.bracket < 0 and brackets:
            opener = brackets.pop()
            word.keeps_break = opener.next is not word and layout.has_break(opener.next)
            word.wrap = None
            unbreakable -= opener.kind == "OPEN"
        if unbreakable:
            word.wrap = None
        if word.kind == "OPEN":
            word.bracket, unbreakable = 1, unbreakable + 1
        if word.bracket > 0:
            brackets.append(word)
