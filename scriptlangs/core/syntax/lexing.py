"""The base of every lexer: PLY rules as methods, with a fresh state for each source."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, ClassVar, Protocol, TypeVar

from ply import lex

from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source

_Rule = TypeVar("_Rule", bound=Callable[..., Any])


class Token(Protocol):
    """PLY's token. `lexpos` is its offset; `end` is set once the token has left the lexer."""

    type: str
    value: Any
    lexpos: int
    end: int
    lexer: Any


def rule(pattern: str) -> Callable[[_Rule], _Rule]:
    """Give a `t_` method its pattern. Methods are tried in the order they are written."""

    def attach(method: _Rule) -> _Rule:
        method.regex = pattern  # type: ignore[attr-defined]
        return method

    return attach


class Lexer:
    """Subclasses declare `tokens`, and `literals`, `states` and `t_` rules as PLY describes.

    Patterns are not in verbose mode. Inside a rule `token.lexpos` counts from the start of this
    source, and `self.error` expects such an offset.
    """

    tokens: ClassVar[tuple[str, ...]]
    flags: ClassVar[int] = re.NOFLAG

    def __init__(self, report: Report, source: Source | None = None) -> None:
        self.report = report
        self.source = source or report.source
        self.previous: Token | None = None
        self.scanner = _template(type(self)).clone(self)  # type: ignore[arg-type]
        self.scanner.lexstatestack = []
        self.scanner.begin("INITIAL")
        self.scanner.input(self.source.text)

    def token(self) -> Token | None:
        """The next token, or None at the end."""
        token: Token | None = self.scanner.token()
        if token is not None:
            token.lexpos += self.source.base
            token.end = self.scanner.lexpos + self.source.base
            self.previous = token
        return token

    def __iter__(self) -> Iterator[Token]:
        return iter(self.token, None)

    def error(
        self, offset: int, message: str, hint: str | None = None, *, incomplete: bool = False
    ) -> None:
        self.report.error(self.source.base + offset, message, hint, incomplete=incomplete)

    def t_error(self, token: Token) -> None:
        character = self.source.text[token.lexpos]
        hint = None
        if character in "“”‘’":
            hint = "a word processor made this quote curly; type a straight one"
        elif character.isspace():
            hint = "it looks like a space; type a plain one"
        shown = f"'{character}'" if character.isprintable() else f"U+{ord(character):04X}"
        self.error(token.lexpos, f"unexpected character {shown}", hint)
        self.scanner.skip(1)


@cache
def _template(lexer_class: type[Lexer]) -> Any:
    # `optimize` skips the validation that reads the rules' source files; a test does it instead.
    return lex.lex(
        object=object.__new__(lexer_class),
        optimize=True,
        lextab="",
        reflags=int(lexer_class.flags),
        errorlog=lex.NullLogger(),
    )


def list_tokens(lexer: Lexer) -> str:
    """The tokens of a source, one a line, as `show --tokens` prints them."""
    lines = []
    text = lexer.source.text
    line, counted = 1, 0
    for token in lexer:
        if counted <= token.lexpos <= len(text):
            line += text.count("\n", counted, token.lexpos)
            counted = token.lexpos
            place = f"{line}:{counted - text.rfind(chr(10), 0, counted)}"
            spelling = text[token.lexpos : token.end]
        else:
            place, spelling = str(lexer.report.source.locate(token.lexpos)), token.value
        lines.append(f"{place:<8} {token.type:<14} {spelling!r}")
    lexer.report.raise_errors()
    return "\n".join(lines)
