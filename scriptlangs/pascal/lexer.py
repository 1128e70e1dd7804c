"""Pascal's tokens, comments, directives and include files."""

import copy
import re
from collections import deque
from typing import Any

from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token, rule
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.types import INTEGER, MAX_WORD

STANDARD_WORDS = (
    "and", "array", "begin", "case", "const", "div", "do", "downto", "else", "end", "file", "for",
    "function", "goto", "if", "in", "label", "mod", "nil", "not", "of", "or", "packed",
    "procedure", "program", "record", "repeat", "set", "then", "to", "type", "until", "var",
    "while", "with",
)  # fmt: skip
IRIE_WORDS = ("and_then", "or_else", "otherwise", "shl", "shr", "xor")

_STANDARD_KINDS = {word: word.upper() for word in STANDARD_WORDS}
_IRIE_KINDS = {word: word.upper() for word in STANDARD_WORDS + IRIE_WORDS}
_SYMBOL_KINDS = {
    ":=": "BECOMES", "..": "DOTS", "<>": "NE", "<=": "LE", ">=": "GE",
    "(.": "[", ".)": "]", "@": "^",
}  # fmt: skip
# Operators of other languages: the token to go on with, its text, and what to tell.
_BORROWED = {
    "==": ("=", "=", "write '='"),
    "!=": ("NE", "<>", "write '<>'"),
    "!": ("NOT", "not", "write 'not'"),
    "&&": ("AND", "and", "write 'and'"),
    "&": ("AND", "and", "write 'and'"),
    "||": ("OR", "or", "write 'or'"),
    "|": ("OR", "or", "write 'or'"),
    "%": ("MOD", "mod", "write 'mod'"),
    "**": ("*", "*", "use sqr(x), or exp(y * ln(x))"),
}
_COMMENT_MARK = re.compile(r"\{|\(\*|\}|\*\)")
_COMMENT_END = re.compile(r"\}|\*\)")
_BLANK = r"(?:[\s\x1a]|//.*|(?:\{|\(\*)(?s:.*?)(?:\}|\*\)))*+"


class Switches:
    """The offsets of the tokens that stand under `{$R-}`, `{$I-}` and `{$U-}`."""

    def __init__(self) -> None:
        self.unchecked: set[int] = set()
        self.untrapped: set[int] = set()
        self.overlaid: set[int] = set()


class Lexer(lexing.Lexer):
    """`history` keeps each token handed out, and `queue` those to hand out first."""

    # The last three are never in a text: they mark the parts of an entry in the REPL.
    tokens = (
        *_IRIE_KINDS.values(), "NAME", "INTEGER", "REAL", "STRING", "BECOMES", "DOTS", "NE", "LE",
        "GE", "EVALUATE", "DECLARE", "EXECUTE",
    )  # fmt: skip
    # With the no-break space, which indents programs copied from manuals and web pages.
    t_ignore = " \t\n\f\v\x1a\xa0"

    def __init__(
        self,
        report: Report,
        dialect: Dialect,
        policy: Policy,
        source: Source | None = None,
        includer: "Lexer | None" = None,
    ) -> None:
        super().__init__(report, source)
        self.dialect = dialect
        self.policy = policy
        self.includer = includer
        self.root: Lexer = includer.root if includer else self
        self.switches = Switches()

        self.queue: deque[Token] = deque()
        self.included_size = 0
        self._reading = self
        self._last_kind = ""
        self._misspelt: set[str] = set()
        self._off: dict[str, set[int]] = {}
        self._kinds = _STANDARD_KINDS if dialect.iso else _IRIE_KINDS
        if self.source.text.startswith("#!"):
            self.scanner.lexpos = len(self.source.text.partition("\n")[0])
        self._mask_passwords()

    def _mask_passwords(self) -> None:
        """Messages quote the source, so only the scanner keeps a connection string's password."""
        lowered = self.source.text.lower()
        if any(word in lowered for word in ("pwd", "password", "odbc;")):
            from scriptlangs.pascal.library.passwords import mask_source

            self.source.text = mask_source(self.source.text)

    def token(self) -> Token | None:
        token = self.queue.popleft() if self.queue else self._scan()
        if token is not None:
            self.history.append(token)
        return token

    def peek_one(self) -> Token | None:
        """The token that will be handed out next."""
        if not self.queue and (token := self._scan()):
            self.queue.append(token)
        return self.queue[0] if self.queue else None

    def _scan(self) -> Token | None:
        while True:
            lexer = self._reading
            token = lexing.Lexer.scan(lexer)
            if token is None:
                if lexer.includer is None:
                    return None
                self._reading = lexer.includer
            elif token.type != "include":
                break
        for offsets in self._off.values():
            offsets.add(token.lexpos)
        if token.type == "." and self._last_kind == "END":
            lexer._skip_epilogue()
        self._last_kind = token.type
        return token

    def _skip_epilogue(self) -> None:
        """Irie stops at the final full stop; the standard allows only comments after it."""
        if self.dialect.iso:
            return
        text = self.scanner.lexdata
        blank = re.match(_BLANK, text[self.scanner.lexpos :])
        end = self.scanner.lexpos + (blank.end() if blank else 0)
        if end < len(text):
            self.report.warning(self.source.base + end, "the text after 'end.' is ignored")
        self.scanner.lexpos = len(text)

    def _extension(self, token: Token, what: str) -> None:
        if self.dialect.iso:
            self.error(token.lexpos, f"standard Pascal has no {what}", "leave out --iso to use it")

    @rule(r"[^\W\d]\w*")
    def t_NAME(self, token: Token) -> Token:
        token.type = self._kinds.get(self.dialect.fold(token.value), "NAME")
        if not token.value.isascii():
            self._refuse_name(token, "a name can only have the letters a to z, digits and '_'")
        elif self.dialect.iso and "_" in token.value:
            hint = "leave out --iso to use it"
            self._refuse_name(token, "standard Pascal has no underscores in names", hint)
        return token

    def _refuse_name(self, token: Token, message: str, hint: str | None = None) -> None:
        """Once for each name, however often it is used."""
        if (name := self.dialect.fold(token.value)) not in self.root._misspelt:
            self.root._misspelt.add(name)
            self.error(token.lexpos, message, hint)

    @rule(r"\{|\(\*")
    def t_comment(self, token: Token) -> Token | None:
        text, start = self.scanner.lexdata, self.scanner.lexpos
        marks = _COMMENT_MARK if self.dialect.nested_comments else _COMMENT_END
        depth = 1
        for mark in marks.finditer(text, start):
            depth += 1 if mark[0] in ("{", "(*") else -1
            if not depth:
                self.scanner.lexpos = mark.end()
                if text.startswith("$", start):
                    return self._directive(token, text[start + 1 : mark.start()].strip())
                return None
        self.error(token.lexpos, "this comment is never closed", incomplete=True)
        return self.report.fail()

    def _directive(self, token: Token, text: str) -> Token | None:
        offset = self.source.base + token.lexpos
        iso = self.dialect.iso
        if not iso and (named := re.fullmatch(r"(?is)i(?:nclude)?\s+(?![+-]$)(.+)", text)):
            from scriptlangs.pascal.includes import include

            source = include(self, named[1].strip("'\""), offset)
            self.root._reading = Lexer(self.report, self.dialect, self.policy, source, self)
            token.type = "include"
            return token
        switches = self.root.switches
        known = {"R": switches.unchecked, "U": switches.overlaid}
        known |= {} if iso else {"I": switches.untrapped}
        for spelling in text.split(","):
            part = spelling.upper().replace(" ", "")
            if part[:1] in known and part[1:] == "-":
                self.root._off[part[0]] = known[part[0]]
            elif part[:1] in known and part[1:] == "+":
                self.root._off.pop(part[0], None)
            # To the standard all else is a comment. $W switches Irie's numbered warnings.
            elif not iso and not re.fullmatch(r"W\d*[+-]", part):
                name = "".join(spelling.split()[:1])[:30]
                self.report.warning(offset, f"the unknown directive ${name} is ignored")
        return None

    @rule(r"//.*")
    def t_line_comment(self, token: Token) -> None:
        self._extension(token, "// comments")

    @rule(r"[0-9]+(?:\.[0-9]+(?:[eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")
    def t_REAL(self, token: Token) -> Token:
        token.value = float(token.value)
        if token.value == float("inf"):
            self.error(token.lexpos, "this number is too large; reals end at about 1.8e308")
        return self._separated(token)

    @rule(r"[0-9]+|\$[0-9A-Fa-f]+|%[01]+")
    def t_INTEGER(self, token: Token) -> Token:
        base = {"$": 16, "%": 2}.get(token.value[0], 10)
        if base != 10:
            self._extension(token, "hexadecimal or binary numbers")
        token.value = int(token.value.lstrip("$%0")[:40] or "0", base)
        limit = INTEGER.high if self.dialect.iso else MAX_WORD
        if token.value > limit:
            self.error(token.lexpos, f"this number is too large; integers end at {limit}")
        return self._separated(token)

    def _separated(self, token: Token) -> Token:
        end = self.scanner.lexpos
        if self.dialect.iso and self.source.text[end : end + 1].isalpha():
            hint = "put a space before a word; an exponent is written as in 5e3"
            self.error(end, "a letter cannot follow a number directly", hint)
            self.report.fail()
        return token

    @rule(r"""'(?:[^'\n]|'')*+'|"(?:[^"\n]|"")*+["]""")
    def t_STRING(self, token: Token) -> Token:
        mark = token.value[0]
        if mark == '"':
            self._extension(token, "strings in double quotes")
        token.value = self.source.literal_bytes(token.value[1:-1].replace(mark * 2, mark))
        if not token.value:
            self._extension(token, "empty string")
        return token

    @rule(r"""['"].*""")
    def t_open_string(self, token: Token) -> Token:
        self.error(token.lexpos, "this string is not closed before the end of the line")
        token.type, token.value = "STRING", None
        return token

    @rule(r"\#[0-9]+")
    def t_character(self, token: Token) -> Token:
        self._extension(token, "# characters")
        code = int(token.value.lstrip("#0")[:4] or "0")
        if code > 255:
            self.error(token.lexpos, "the codes of characters end at 255")
        token.type, token.value = "STRING", bytes([code & 255])
        return token

    @rule(r"==|!=?|&&?|\|\|?|%|\*\*")
    def t_borrowed(self, token: Token) -> Token:
        spelling = token.value
        token.type, token.value, hint = _BORROWED[spelling]
        self.error(token.lexpos, f"Pascal has no operator '{spelling}'", hint)
        return token

    @rule(r":=|\.\.|<>|<=|>=|\(\.|\.\)|[-+*/=<>()\[\].,:;^@]")
    def t_symbol(self, token: Token) -> Token:
        token.type = _SYMBOL_KINDS.get(token.value, token.value)
        return token


def marker(kind: str, beside: Token) -> Any:
    """A token that takes no room, just after another."""
    token = copy.copy(beside)
    token.type, token.value, token.lexpos = kind, "", beside.end
    return token
