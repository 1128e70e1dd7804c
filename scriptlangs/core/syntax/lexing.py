"""The base of every lexer: PLY rules as methods, with a fresh state for each source."""

import re
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from functools import cache
from typing import Any, ClassVar, Protocol, TypeVar

from ply import lex

from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source, Span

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


def made_up(kind: str, value: object, offset: int) -> Token:
    """A token that is not in the text, and takes no room there."""
    token: Token = lex.LexToken()
    token.type, token.value, token.lexpos, token.end = kind, value, offset, offset
    return token


class Lexer:
    """Subclasses declare `tokens`, and `literals`, `states` and `t_` rules as PLY describes.

    Patterns are not in verbose mode. Inside a rule `token.lexpos` counts from the start of this
    source, and `self.error` expects such an offset. A rule that finds a fault goes on, with the
    token that was meant or with none, so that the rest of the script is still read.
    """

    tokens: ClassVar[tuple[str, ...]]
    flags: ClassVar[int] = re.NOFLAG
    # For `reuse`: from the last character of a token, all that sound text up to there depends on.
    horizon: ClassVar[str] = r"(?s:.).{0,1000}\n"

    def __init__(self, report: Report, source: Source | None = None) -> None:
        self.report = report
        self.source = source or report.source
        self.previous: Token | None = None  # the newest that was scanned
        self.history: list[Token] = []  # all that were handed out
        self.queue: deque[Token] = deque()  # to hand out before any more are scanned
        report.tokens.append(self.history)
        self.scanner = _template(type(self)).clone(self)  # type: ignore[arg-type]
        self.scanner.lexstatestack = []
        self.scanner.begin("INITIAL")
        self.scanner.input(self.source.text)

    def token(self) -> Token | None:
        """The next token, or None at the end."""
        token = self.queue.popleft() if self.queue else self.scan()
        if token is not None:
            self.history.append(token)
        return token

    def peek(self, count: int) -> list[Token]:
        """The next `count` tokens, or as many as are left, without handing them out."""
        while len(self.queue) < count and (token := self.scan()):
            self.queue.append(token)
        return [self.queue[index] for index in range(min(count, len(self.queue)))]

    def scan(self) -> Token | None:
        """Take a token from the text. Override this to filter tokens or to switch states."""
        token: Token | None = self.scanner.token()
        if token is not None:
            base = self.source.base
            token.lexpos += base
            token.end = self.scanner.lexpos + base
            self.previous = token
        return token

    def state(self) -> Hashable:
        """For `reuse`: all but the `previous` token that decides how the text ahead is read."""
        state: str = self.scanner.lexstate
        return state

    def resume(self, state: Any, tokens: list[Token]) -> None:
        """Go on after these tokens, as if they had been scanned and had led to `state`."""
        self.scanner.begin(state)
        self.scanner.lexpos = tokens[-1].end

    def __iter__(self) -> Iterator[Token]:
        return iter(self.token, None)

    def error(
        self,
        offset: int,
        message: str,
        hint: str | None = None,
        *,
        length: int | None = None,
        incomplete: bool = False,
    ) -> None:
        """Report `length` characters; by default, all up to where the scanner stands."""
        span = self._span(offset, length)
        if not (self.report.has_lost_the_rest and self.report.is_in_doubt(span)):
            self.report.syntax_error(span, message, hint, incomplete=incomplete)

    def comment(self, token: Token) -> None:
        """Note that the text from this token to where the scanner stands is a comment."""
        self.report.comments.append(self._span(token.lexpos))

    def skip_rest(self, token: Token) -> None:
        """After a comment or string that is never closed: nothing more can be read."""
        self.scanner.lexpos = len(self.scanner.lexdata)
        self.report.doubt_from(self.source.base + token.lexpos)

    def _span(self, offset: int, length: int | None = None) -> Span:
        start = self.source.base + offset
        return start, start + (max(self.scanner.lexpos - offset, 1) if length is None else length)

    def t_error(self, token: Token) -> Token | None:
        character = self.source.text[token.lexpos]
        hint = None
        if character in "“”‘’":
            hint = "a word processor made this quote curly; type a straight one"
        elif character.isspace():
            hint = "it looks like a space; type a plain one"
        shown = f"'{character}'" if character.isprintable() else f"U+{ord(character):04X}"
        self.error(token.lexpos, f"unexpected character {shown}", hint, length=1)
        self.scanner.skip(1)
        if not character.isspace():
            self.report.doubt(self._span(token.lexpos))
        return None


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
    return "\n".join(lines)
