"""The tokens of gsc."""

import re

from scriptlangs.core import lexing
from scriptlangs.core.lexing import Token, rule
from scriptlangs.core.values import parse_digits

EDITS = ("set", "setchar", "delete", "insert", "replace")
KEYWORDS = (
    *EDITS, "print", "prerr", "func", "return", "if", "else", "while", "break", "line", "global",
    "end",
)  # fmt: skip

_TYPES = {
    **{word: word.upper() for word in KEYWORDS},
    **dict.fromkeys(EDITS, "EDIT"),
    "prerr": "PRINT",
}
_OPERATORS = {"<": "ORDER", ">": "ORDER", "=": "EQUALITY", "!": "EQUALITY", "&": "AND", "|": "OR"}
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "'": "'", '"': '"', "\\": "\\"}
# A slash inside a class does not end the pattern, unless the class is never closed.
_PATTERN = r"((?:\\.|\[\^?+\]?+(?:\\.|\[:\w+:\]|[^\]\n])*+\](?=.*/)|[^/\n])*+)/(\w*)"


class Lexer(lexing.Lexer):
    tokens = (
        "NAME", "LOCATION", "ATTRIBUTE", "NUMBER", "TEXT", "REGEX", "WORD",
        *sorted({*_TYPES.values(), *_OPERATORS.values()}),
    )  # fmt: skip
    literals = "{}();,+-*!=/"
    t_ignore = " \t\n\f"

    @rule(r"%\*(?s:.*?)\*%|/\*(?s:.*?)\*/|%(?!\*).*|\A\#![ /].*")
    def t_comment(self, token: Token) -> None:
        pass

    @rule(r"[%/]\*(?s:.*)")
    def t_open_comment(self, token: Token) -> None:
        hint = (
            "end it with *%"
            if token.value[0] == "%"
            else "end it with */; no pattern starts with *"
        )
        self.error(token.lexpos, "this comment is never closed", hint, incomplete=True)
        self.report.fail()

    @rule(r"\#(?!\w).*|//(?![ \t]*(?:i[ \t]*)?(?:line\b|global\b|.*\{|[%\n]|/\*|\Z)).*")
    def t_foreign_comment(self, token: Token) -> None:
        self.error(token.lexpos, "a comment starts with %")

    @rule("/")
    def t_REGEX(self, token: Token) -> Token:
        if self.previous and self.previous.type not in (";", "{", "}"):
            token.type = "/"
            return token
        found = re.compile(_PATTERN).match(self.source.text, token.lexpos + 1)
        if not found:
            self.error(token.lexpos, "this pattern is never closed", "end it with / on this line")
            self.report.fail()
        flags = "" if found[2] in KEYWORDS else found[2]
        if flags not in ("", "i"):
            hint = "write 'global' after the pattern" if "g" in flags else r"write \/ for a slash"
            self.error(found.start(2), f"unknown flag '{flags}'; the only one is 'i'", hint)
        self.scanner.lexpos = found.start(2) + len(flags)
        token.value = (found[1], flags == "i")
        return token

    @rule(r"[$#]\w+")
    def t_NAME(self, token: Token) -> Token:
        return token

    @rule(r"@\w*")
    def t_LOCATION(self, token: Token) -> Token:
        return token

    @rule(r"\.[ \t]*[^\W\d]\w*")
    def t_ATTRIBUTE(self, token: Token) -> Token:
        token.value = token.value[1:].strip()
        return token

    @rule(r"[0-9]+(?:\.[0-9]+)?")
    def t_NUMBER(self, token: Token) -> Token:
        whole, _, fraction = token.value.partition(".")
        if fraction:
            self.error(token.lexpos, "gsc has only whole numbers")
        token.value = parse_digits(whole)
        return token

    @rule(r""""(?:[^"\\]++|\\(?s:.))*+"|'(?:[^'\\\n]++|\\.)*+'""")
    def t_TEXT(self, token: Token) -> Token:
        def unescape(escape: re.Match[str]) -> str:
            if escape[1] not in _ESCAPES:
                offset = token.lexpos + 1 + escape.start()
                self.error(
                    offset, f"unknown escape {escape[0].strip()}", r"write \\ for a backslash"
                )
            return _ESCAPES.get(escape[1], "")

        if token.value == "''":
            self.error(token.lexpos, "a character constant cannot be empty", 'write ""')
        text = token.value[1:-1]
        token.value = re.sub(r"(?s)\\(.)", unescape, text) if "\\" in text else text
        return token

    @rule("[\"']")
    def t_open_text(self, token: Token) -> None:
        is_string = token.value == '"'
        kind = "string" if is_string else "character constant"
        self.error(token.lexpos, f"this {kind} is never closed", incomplete=is_string)
        self.report.fail()

    @rule("[“”][^“”\"\n]*[“”\"]|[‘’][^‘’'\n]*[‘’']")
    def t_curly_text(self, token: Token) -> Token:
        hint = "a word processor made them curly; type straight quotes"
        self.error(token.lexpos, "curly quotes do not make a string", hint)
        token.type = "TEXT"
        return token

    @rule(r"[<>]=?|[=!]=|&&?|\|\|?")
    def t_operator(self, token: Token) -> Token:
        if token.value in ("&", "|"):
            self.error(
                token.lexpos, f"there is no operator {token.value}", f"write {token.value * 2}"
            )
        token.type = _OPERATORS[token.value[0]]
        return token

    @rule(r"\w+")
    def t_WORD(self, token: Token) -> Token:
        token.type = _TYPES.get(token.value, "WORD")
        return token
