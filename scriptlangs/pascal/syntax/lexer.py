"""Pascal's tokens, comments, directives and include files."""

import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from scriptlangs.core.integers import INT32_MAX, UINT32_MAX
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.diagnostics import write_instead
from scriptlangs.core.syntax.lexing import Token, rule
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.dialect import ISO_HINT, Dialect, Switches

if TYPE_CHECKING:
    from scriptlangs.pascal.syntax.directives import Directives
    from scriptlangs.pascal.syntax.includes import Includes
    from scriptlangs.pascal.syntax.turbo_tokens import TurboTokens

STANDARD_WORDS = (
    "and", "array", "begin", "case", "const", "div", "do", "downto", "else", "end", "file", "for",
    "function", "goto", "if", "in", "label", "mod", "nil", "not", "of", "or", "packed",
    "procedure", "program", "record", "repeat", "set", "then", "to", "type", "until", "var",
    "while", "with",
)  # fmt: skip
IRIE_WORDS = ("and_then", "or_else", "otherwise", "shl", "shr", "xor")
DECLARERS = ("PROGRAM", "LABEL", "CONST", "TYPE", "VAR", "PROCEDURE", "FUNCTION")
TURBO_KINDS = frozenset({
    "USES", "UNIT", "INTERFACE", "IMPLEMENTATION", "INITIALIZATION", "FINALIZATION", "TRY",
    "EXCEPT", "FINALLY", "RAISE", "ON", "CLASS", "UPDATES", "POWER", "AT", "OPEN",
})  # fmt: skip
# After a heading, these change nothing in what a routine does.
MODIFIERS = (
    "overload",
    "inline",
    "far",
    "near",
    "register",
    "cdecl",
    "stdcall",
    "pascal",
    "deprecated",
    "platform",
)
# Never in a text: they mark the parts of an entry in the REPL.
MARKERS = frozenset({"EVALUATE", "DECLARE", "EXECUTE"})

_STANDARD_KINDS = {word: word.upper() for word in STANDARD_WORDS}
_IRIE_KINDS = {word: word.upper() for word in STANDARD_WORDS + IRIE_WORDS}
_SYMBOL_KINDS = {
    "..": "DOTS", "<>": "NE", "<=": "LE", ">=": "GE", "(.": "[", ".)": "]", "@": "^",
}  # fmt: skip
# Operators of other languages: the token to go on with, its text, and what to tell.
_BORROWED = {
    "==": ("=", "=", write_instead("=")),
    "!=": ("NE", "<>", write_instead("<>")),
    "!": ("NOT", "not", write_instead("not")),
    "&&": ("AND", "and", write_instead("and")),
    "&": ("AND", "and", write_instead("and")),
    "||": ("OR", "or", write_instead("or")),
    "|": ("OR", "or", write_instead("or")),
    "%": ("MOD", "mod", write_instead("mod")),
    "**": ("*", "*", "use sqr(x), or exp(y * ln(x))"),
}
# The marks that count inside a comment, by its opener, and by whether comments nest.
_COMMENT_MARKS = {
    ("", False): r"\}|\*\)", ("", True): r"\{|\(\*|\}|\*\)",
    ("{", False): r"\}", ("{", True): r"\{|\}",
    ("(*", False): r"\*\)", ("(*", True): r"\(\*(?!\))|\*\)",
}  # fmt: skip
_BLANK = r"(?:[\s\x1a]|//.*|(?:\{|\(\*)(?s:.*?)(?:\}|\*\)))*+"


class Lexer(lexing.Lexer):
    """An included file takes the place of `source` until it is used up."""

    tokens = (
        *_IRIE_KINDS.values(), "NAME", "INTEGER", "REAL", "STRING", "BECOMES", "DOTS", "NE", "LE",
        "GE", *sorted(MARKERS | TURBO_KINDS),
    )  # fmt: skip
    # With the no-break space, which indents programs copied from manuals and web pages.
    t_ignore = " \t\n\f\v\x1a\xa0"
    horizon = r"[^;]{0,1000}+;.{0,1000}\n"

    def __init__(
        self,
        report: Report,
        dialect: Dialect,
        policy: Policy,
        source: Source | None = None,
        switches: Switches | None = None,
    ) -> None:
        """A unit has a `source` of its own, and shares the `switches` of its program."""
        super().__init__(report, source)
        self.dialect = dialect
        self.switches = switches or Switches()
        self._directives: Directives | None = None
        self._turbo: TurboTokens | None = None
        self._policy = policy
        self._includes: Includes | None = None
        self._includers: list[tuple[Source, str, int]] = []  # each with its text and place
        self._last_kind = ""
        self._seen: dict[str, str] = {}  # the kind of each sound word so far
        self._misspelt: set[str] = set()
        self._marking: dict[str, set[int]] = {}
        self._kinds = _STANDARD_KINDS if dialect.iso else _IRIE_KINDS
        if dialect.turbo:
            from scriptlangs.pascal.syntax import turbo_tokens

            self._turbo = turbo_tokens.TurboTokens(self, MODIFIERS, self.switches)
            self._marking["R"] = self.switches.unchecked
        self._start(self.source)
        if self.source.text.startswith("#!"):
            self.scanner.lexpos = len(self.source.text.partition("\n")[0])
            self.report.comments.append((0, self.scanner.lexpos))

    def _start(self, source: Source) -> None:
        """Messages quote the source, so only the scanner keeps a connection string's password."""
        self.source = source
        self.scanner.input(source.text)
        lowered = source.text.lower()
        if any(word in lowered for word in ("pwd", "password", "odbc;")):
            from scriptlangs.pascal.syntax.passwords import mask_source

            source.text = mask_source(source.text)

    def scan(self) -> Token | None:
        scanner = self.scanner
        token: Token | None = scanner.token()
        while token is None or token.type == "include":
            if token is None:
                if not self._includers:
                    if self._directives:
                        self._directives.finish()
                    return None
                self.source, text, place = self._includers.pop()
                scanner.input(text)
                scanner.lexpos = place
            else:
                self.previous = token
            token = scanner.token()
        base = self.source.base
        token.lexpos += base
        token.end, self.previous = scanner.lexpos + base, token
        if self._marking:
            for offsets in self._marking.values():
                offsets.add(token.lexpos)
        if token.type == "." and self._last_kind == "END":
            self._skip_epilogue()
        self._last_kind = token.type
        return token

    def state(self) -> Hashable:
        return self.dialect, self._turbo and self._turbo.state()

    def resume(self, state: Any, tokens: list[Token]) -> None:
        super().resume("INITIAL", tokens)
        self._last_kind = tokens[-1].type
        for offsets in self._marking.values():
            offsets.update([token.lexpos for token in tokens])
        if self._turbo:
            self._turbo.resume(state[1])

    def _skip_epilogue(self) -> None:
        """Irie stops at the final full stop; the standard allows only comments after it."""
        if self.dialect.iso:
            return
        text = self.scanner.lexdata
        start, base = self.scanner.lexpos, self.source.base
        if rest := text[start:].strip():
            # To tools that keep comments, all of it is one.
            first = text.index(rest, start)
            self.report.comments.append((base + first, base + first + len(rest)))
            blank = re.compile(_BLANK).match(text, start)
            if blank and blank.end() < len(text):
                place = base + blank.end(), base + first + len(rest)
                self.report.warning(place, "the text after 'end.' is ignored")
        self.scanner.lexpos = len(text)

    def _extension(self, token: Token, what: str) -> None:
        if self.dialect.iso:
            self.error(token.lexpos, f"standard Pascal has no {what}", ISO_HINT)

    @rule(r"[^\W\d]\w*")
    def t_NAME(self, token: Token) -> Token | None:
        token.type = self._seen.get(token.value) or self._kind_of(token)
        return self._turbo.word(token, self.dialect) if self._turbo else token

    @rule(r":=|[;,:)\[\]]")
    def t_punctuation(self, token: Token) -> Token:
        """Ahead of the other symbols, since it is half of them and starts nothing else."""
        token.type = "BECOMES" if token.value == ":=" else token.value
        return token

    def _kind_of(self, token: Token) -> str:
        kind = self._kinds.get(self.dialect.fold(token.value), "NAME")
        if not token.value.isascii():
            self._refuse_name(token, "a name can only have the letters a to z, digits and '_'")
        elif self.dialect.iso and "_" in token.value:
            self._refuse_name(token, "standard Pascal has no underscores in names", ISO_HINT)
        else:
            self._seen[token.value] = kind
        return kind

    def _refuse_name(self, token: Token, message: str, hint: str | None = None) -> None:
        """Once for each name, however often it is used."""
        self.report.events += 1
        if (name := self.dialect.fold(token.value)) not in self._misspelt:
            self._misspelt.add(name)
            self.error(token.lexpos, message, hint)

    @rule(r"\{|\(\*")
    def t_comment(self, token: Token) -> Token | None:
        text, start = self.scanner.lexdata, self.scanner.lexpos
        dialect, depth = self.dialect, 1
        nests = dialect.nested_comments or (dialect.turbo and not dialect.is_borland)
        marks = re.compile(_COMMENT_MARKS[token.value if dialect.turbo else "", nests])
        for mark in marks.finditer(text, start):
            depth += 1 if mark[0] in ("{", "(*") else -1
            if not depth:
                self.scanner.lexpos = mark.end()
                self.comment(token)
                if text.startswith("$", start):
                    return self._directive(token, text[start + 1 : mark.start()].strip())
                return None
        self.error(token.lexpos, "this comment is never closed", incomplete=True)
        self.skip_rest(token)
        return None

    def _directive(self, token: Token, text: str) -> Token | None:
        self.report.events += 1  # so that it is carried out after every edit
        place, iso = self.report.comments[-1], self.dialect.iso
        if not iso and (named := re.fullmatch(r"(?is)i(?:nclude)?\s+(?![+-]$)(.+)", text)):
            self._include(token, named[1].strip("'\""))
            token.type = "include"
            return token
        if self._directives is None:
            from scriptlangs.pascal.syntax import directives

            self._directives = directives.Directives(
                self.report, self.dialect, self.switches, self._marking
            )
        if not self._directives.apply(place, text):
            token.lexpos = start = self.scanner.lexpos
            self.scanner.lexpos = self._directives.next_branch(self.scanner.lexdata, start)
            if self.scanner.lexpos > start:
                self.comment(token)
        self.dialect = self._directives.dialect
        return None

    def _include(self, token: Token, name: str) -> None:
        from scriptlangs.pascal.syntax.includes import IncludeError, Includes

        self._includes = self._includes or Includes(self._policy)
        try:
            source = self._includes.read(
                name, [*(each[0] for each in self._includers), self.source]
            )
        except IncludeError as error:
            self.error(token.lexpos, f"cannot include '{name}': {error}")
            self.skip_rest(token)
            self._includers.clear()
            return
        self.report.source.include(source)
        self._includers.append((self.source, self.scanner.lexdata, self.scanner.lexpos))
        self._start(source)

    @rule(r"//.*")
    def t_line_comment(self, token: Token) -> None:
        self.comment(token)
        self._extension(token, "// comments")

    @rule(r"[0-9]+(?:\.[0-9]+(?:[eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")
    def t_REAL(self, token: Token) -> Token:
        token.value = float(token.value)
        if token.value == float("inf"):
            self.error(token.lexpos, "this number is too large; reals end at about 1.8e308")
        return self._separated(token)

    @rule(r"[0-9]+|\$[0-9A-Fa-f]+|%[01]+")
    def t_INTEGER(self, token: Token) -> Token:
        if len(token.value) < 10 and token.value.isdigit() and not self.dialect.iso:
            token.value = int(token.value)
            if self._turbo:
                self._turbo.number(token, 10)
            return token
        base = {"$": 16, "%": 2}.get(token.value[0], 10)
        if base != 10:
            self._extension(token, "hexadecimal or binary numbers")
        token.value = int(token.value.lstrip("$%0")[:70] or "0", base)
        limit = 2**64 - 1 if self._turbo else INT32_MAX if self.dialect.iso else UINT32_MAX
        if self._turbo and base == 10 and token.value > limit:
            token.type, token.value = (
                "REAL",
                float(self.scanner.lexdata[token.lexpos : self.scanner.lexpos]),
            )
            return token
        if token.value > limit:
            self.error(token.lexpos, f"this number is too large; integers end at {limit}")
            token.value = 1
        if self._turbo:
            self._turbo.number(token, base)
        return self._separated(token)

    def _separated(self, token: Token) -> Token:
        end = self.scanner.lexpos
        if self.dialect.iso and self.source.text[end : end + 1].isalpha():
            hint = "put a space before a word; an exponent is written as in 5e3"
            self.error(end, "a letter cannot follow a number directly", hint)
            self.report.doubt(self._span(end))
        return token

    @rule(r"""'(?:[^'\n]|'')*+'|"(?:[^"\n]|"")*+["]""")
    def t_STRING(self, token: Token) -> Token:
        mark = token.value[0]
        if self._turbo and self._turbo.text(token):
            return token
        if mark == '"':
            self._extension(token, "strings in double quotes")
        token.value = self.source.literal_bytes(token.value[1:-1].replace(mark * 2, mark))
        if not token.value:
            self._extension(token, "empty string")
        return token

    @rule("“.*?”|‘.*?’")
    def t_curly_string(self, token: Token) -> Token:
        hint = "a word processor made them curly; type straight quotes"
        self.error(token.lexpos, "curly quotes do not make a string", hint)
        self.report.doubt(self._span(token.lexpos))
        token.type, token.value = "STRING", b""
        return token

    @rule(r"""['"].*""")
    def t_open_string(self, token: Token) -> Token:
        hint = None
        before = self.scanner.lexdata[max(token.lexpos - 200, 0) : token.lexpos].rpartition("\n")[2]
        if re.search(r"[^\W\d]'[^\W\d]", before):
            hint = "a quote inside a string is written twice, as in 'it''s'"
        self.error(token.lexpos, "this string is not closed before the end of the line", hint)
        start = self.source.base + token.lexpos
        self.report.doubt((start - len(before) * bool(hint), start + len(token.value)))
        token.type, token.value = "STRING", b""
        return token

    @rule(r"\#(?:[0-9]+|\$[0-9A-Fa-f]+)")
    def t_character(self, token: Token) -> Token:
        if self._turbo and self._turbo.text(token):
            return token
        self._extension(token, "# characters")
        code = int(token.value.lstrip("#$0")[:4] or "0", 16 if "$" in token.value else 10)
        if code > 255:
            self.error(token.lexpos, "the codes of characters end at 255")
        token.type, token.value = "STRING", bytes([code & 255])
        return token

    @rule(r"\#.*|/\*(?s:.*?)\*/")
    def t_borrowed_comment(self, token: Token) -> None:
        hint = "a comment stands between { and }, or after //"
        self.error(
            token.lexpos,
            f"'{token.value[: 1 + (token.value[0] == '/')]}' does not start a comment",
            hint,
        )
        self.report.doubt(self._span(token.lexpos))

    @rule(r"==|!=?|&&?|\|\|?|%|\*\*")
    def t_borrowed(self, token: Token) -> Token:
        if self._turbo and self._turbo.symbol(token):
            return token
        spelling = token.value
        token.type, token.value, hint = _BORROWED[spelling]
        self.error(token.lexpos, f"Pascal has no operator '{spelling}'", hint)
        return token

    @rule(r"\.\.|<>|<=|>=|\(\.|\.\)|[-+*/=<>(.^@]")
    def t_symbol(self, token: Token) -> Token:
        if not (self._turbo and self._turbo.symbol(token)):
            token.type = _SYMBOL_KINDS.get(token.value, token.value)
        return token
