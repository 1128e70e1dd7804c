"""Where the Turbo dialect reads a word, a literal or a symbol otherwise than Irie does."""

import re

from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.pascal.dialect import Dialect

_WORDS = {
    **{word: word.upper() for word in ("uses", "unit", "interface", "implementation")},
    "shl": "DIV",
    "shr": "DIV",
    "and_then": "NAME",
    "or_else": "NAME",
    "resourcestring": "CONST",
}
_UNIT_WORDS = {word: word.upper() for word in ("initialization", "finalization")}
_EXCEPTION_WORDS = {word: word.upper() for word in ("try", "except", "finally", "raise")}
_SYMBOLS = {
    **{f"{sign}=": ("UPDATES", sign) for sign in "+-*/"},
    "<<": ("DIV", "shl"),
    ">>": ("DIV", "shr"),
    "><": ("XOR", "><"),
    "**": ("POWER", "**"),
}
_PIECE = re.compile(r"'((?:[^'\n]|'')*+)'|#([0-9]+)|#\$([0-9A-Fa-f]+)")
_BARE_POINT = r"\.(?:[eE][+-]?[0-9]{1,3})?(?![.)\w])"  # `5.` and `5.e3` are reals
_HANDLER = r"(?i)\s+[\w.]+\s*(?::\s*[\w.]+\s*)?\bdo\b"
_PLAIN_CLASS = r"(?i)\s*\(\s*(\w+)\s*\)(?:\s*end\b)?(?=\s*;)"


class TurboTokens:
    def __init__(self, lexer: lexing.Lexer, modifiers: tuple[str, ...]) -> None:
        self._lexer = lexer
        self._modifiers = modifiers
        self._words = dict(_WORDS)
        self._is_in_heading = False
        # Free Pascal reserves these only in some modes, but a program that has both means them.
        pattern = r"(?is)\btry\b.*\b(except|finally)\b|\braise\s+\w+\.create"
        self._handles_exceptions = bool(re.search(pattern, lexer.source.text[:1_000_000]))

    def _ahead(self, pattern: str) -> re.Match[str] | None:
        scanner = self._lexer.scanner
        return re.compile(pattern).match(scanner.lexdata, scanner.lexpos)

    def word(self, token: Token, dialect: Dialect) -> Token | None:
        word, last = token.value.lower(), self._lexer.previous and self._lexer.previous.type
        token.type = self._words.get(word, token.type)
        if word in _EXCEPTION_WORDS and (dialect.is_object_pascal or self._handles_exceptions):
            token.type = _EXCEPTION_WORDS[word]
        elif token.type in ("PROCEDURE", "FUNCTION", "BEGIN"):
            self._is_in_heading = token.type != "BEGIN"
        elif word == "unit" and last is None:
            self._words |= _UNIT_WORDS
        elif last == "PROGRAM" and (dotted := self._ahead(r"(?:\.\w+)+")):
            token.value += dotted[0]
            self._lexer.scanner.lexpos = dotted.end()
        elif word == "resourcestring":
            token.value = "const"
        elif word == "on" and last in ("EXCEPT", ";") and self._ahead(_HANDLER):
            token.type = "ON"
        elif word == "class" and (found := self._ahead(_PLAIN_CLASS)):
            token.type, token.value = "CLASS", (found[1], self._lexer.source.base + found.start(1))
            self._lexer.scanner.lexpos = found.end()
        elif word in self._modifiers and self._is_in_heading and last == ";":  # noqa: SIM102
            if found := self._ahead(r"\s*;"):
                self._lexer.scanner.lexpos = found.end()
                self._lexer.comment(token)
                return None
        return token

    def symbol(self, token: Token) -> Token | None:
        """None if Irie reads it the same way."""
        scanner = self._lexer.scanner
        pair = scanner.lexdata[token.lexpos : token.lexpos + 2]
        if pair in _SYMBOLS:
            token.type, token.value = _SYMBOLS[pair]
            scanner.lexpos = token.lexpos + 2
        elif token.value == "@":
            token.type = "AT"
        elif token.value == "&" and (octal := self._ahead("[0-7]{1,22}")):
            token.type, token.value, scanner.lexpos = "INTEGER", int(octal[0], 8), octal.end()
        else:
            return None
        return token

    def number(self, token: Token, base: int) -> None:
        if base != 10 and 2**63 <= token.value < 2**64:
            token.value -= 2**64
        elif base == 10 and (point := self._ahead(_BARE_POINT)):
            token.type, token.value = "REAL", float(f"{token.value}{point[0]}")
            self._lexer.scanner.lexpos = point.end()

    def text(self, token: Token) -> Token | None:
        """Quoted pieces and #codes that touch make one string."""
        lexer, value, end = self._lexer, b"", token.lexpos
        while piece := _PIECE.match(lexer.scanner.lexdata, end):
            if piece[1] is not None:
                value += lexer.source.literal_bytes(piece[1].replace("''", "'"))
            else:
                code = int(piece[2][:9]) if piece[2] else int(piece[3][:8], 16)
                value += (
                    bytes([code]) if code < 256 else chr(code & 0xFFFF).encode(errors="replace")
                )
            end = piece.end()
        if end == token.lexpos:
            return None
        token.type, token.value, lexer.scanner.lexpos = "STRING", value, end
        return token
