"""Semantic tokens: the language's highlighter, corrected by what the analysis knows."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lsprotocol import types
from pygments.token import Comment, Keyword, Name, Number, Operator, String, _TokenType

from scriptlangs.lsp.reading import View

_OF_TOKENS = {
    Comment: "comment",
    Comment.Preproc: "macro",
    String: "string",
    String.Regex: "regexp",
    Number: "number",
    Operator: "operator",
    Operator.Word: "keyword",
    Keyword: "keyword",
    Keyword.Type: "type",
    Name.Builtin: "function",
    Name.Function: "function",
    Name.Variable: "variable",
    Name.Builtin.Pseudo: "variable",
    Name.Attribute: "property",
}
_OF_SYMBOLS = {
    "variable": "variable",
    "constant": "variable",
    "table": "variable",
    "parameter": "parameter",
    "field": "property",
    "type": "type",
    "function": "function",
    "procedure": "function",
    "label": "label",
}
_TYPES = list(dict.fromkeys([*_OF_TOKENS.values(), *_OF_SYMBOLS.values()]))
LEGEND = types.SemanticTokensLegend(_TYPES, ["declaration", "readonly", "defaultLibrary"])
# A style is a byte: 0 for none, or else the type's number from 1, above the bits of its modifiers.
_MODIFIER_BITS = len(LEGEND.token_modifiers)


class Token(NamedTuple):
    start: int
    text: str
    type: str | None


def token_at(view: View, offset: int) -> Token | None:
    """The highlighter's token, or the comment, that covers an offset."""
    for start, end in view.reading.analysis.comments:
        if start <= offset < end:
            return Token(start, view.spelling(start, end), "comment")
    return next((it for it in _tokens(view) if offset < it.start + len(it.text)), None)


def semantic_tokens(view: View) -> list[int]:
    """None overlaps another or spans lines, which not every editor could show."""
    text, plain, reading = view.file.text, view.source.text, view.reading
    styles = bytearray(len(plain))

    def paint(start: int, end: int, type: str, modifiers: int = 0) -> None:
        start, end = start - view.base, min(end - view.base, len(plain))
        style = (_TYPES.index(type) + 1) << _MODIFIER_BITS | modifiers
        styles[start:end] = bytes([style]) * (end - start)

    for token in _tokens(view):
        if token.type:
            paint(token.start, token.start + len(token.text), token.type)
    for start, end in reading.analysis.comments:
        if view.holds(start):
            is_directive = view.spelling(start, start + 3).startswith(("{$", "(*$"))
            paint(start, end, "macro" if is_directive else "comment")
    built_in = {reading.fold(each.name) for each in reading.entries}
    for mention in view.mentions():
        symbol = mention.symbol
        is_given = (
            symbol.definition is None
            and reading.fold(reading.conventions.spell(symbol)) in built_in
        )
        modifiers = (
            (mention.start == symbol.definition) | (symbol.kind == "constant") << 1 | is_given << 2
        )
        paint(*mention.span, _OF_SYMBOLS[symbol.kind], modifiers)
    for line_end in re.finditer("\n", plain):
        styles[line_end.start()] = 0

    data: list[int] = []
    column, previous = text.position(0).character, 0
    for run in re.finditer(rb"([^\0])\1*", styles):
        start, end = run.span()
        gap = plain[previous:start]
        line, column = gap.count("\n"), (0 if data or "\n" in gap else column)
        column += text.width(gap.rpartition("\n")[2])
        type, modifiers = divmod(styles[start], 1 << _MODIFIER_BITS)
        data += line, column, text.width(plain[start:end]), type - 1, modifiers
        previous = start
    return data


def _tokens(view: View) -> Iterator[Token]:
    # The highlighter does not know where a dialect's comments end, so it is shown none.
    characters = list(view.source.text)
    for start, end in view.reading.analysis.comments:
        if view.holds(start):
            blank = re.sub(".", " ", view.spelling(start, end))
            characters[start - view.base : end - view.base] = blank
    highlighter = view.reading.language.highlighter()()
    for start, kind, text in highlighter.get_tokens_unprocessed("".join(characters)):
        yield Token(view.base + start, text, _type_of(kind))


@cache
def _type_of(kind: _TokenType | None) -> str | None:
    return None if kind is None else _OF_TOKENS.get(kind) or _type_of(kind.parent)
