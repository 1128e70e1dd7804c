"""Where the Turbo dialect reads a word, a literal or a symbol otherwise than Irie does."""

import re
from functools import cache
from itertools import chain, pairwise

from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.pascal.dialect import Dialect, Switches

_WORDS = {
    **{word: word.upper() for word in ("uses", "unit", "interface", "implementation")},
    "shl": "DIV",
    "shr": "DIV",
    "and_then": "NAME",
    "or_else": "NAME",
    "resourcestring": "CONST",
    "bitpacked": "PACKED",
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
_PIECE = re.compile(r"'((?:[^'\n]|'')*+)'|#([0-9]+)|#\$([0-9A-Fa-f]+)|\^([A-Za-z\[])(?!\w)")
_BARE_POINT = r"\.(?:[eE][+-]?[0-9]{1,3})?(?![.)\w])"  # `5.` and `5.e3` are reals
_HANDLER = r"(?i)\s+[\w.]+\s*(?::\s*[\w.]+\s*)?\bdo\b"
_PLAIN_CLASS = r"(?i)\s*\(\s*(\w+)\s*\)(?:\s*end\b)?(?=\s*;)"
_UNTYPED = r"\s+\w+(?:\s*,\s*\w+)*\s*[;)]"
_INSIDE = r"[^()'\n]|'[^'\n]*'"
# The rest of an expression in parentheses, of which a part is then taken.
_SELECTED = rf"(?:{_INSIDE}|\((?:{_INSIDE}|\((?:{_INSIDE})*+\))*+\))*+\)(?:[\^\[]|\.[A-Za-z_])"
_OPERAND_ENDS = ("NAME", ")", "]", "^")
_ROUTINES = ("PROCEDURE", "FUNCTION")
_SECTIONS = (*_ROUTINES, "BEGIN", "INITIALIZATION", "CONST", "TYPE", "VAR", "USES")
_NAMERS = ("PROGRAM", "UNIT", "USES")
# Any other word is read as in Irie, unless it names a unit.
_NOTABLE = {
    *_WORDS, *_UNIT_WORDS, *_EXCEPTION_WORDS, *map(str.lower, _SECTIONS),
    "out", "is", "as", "on", "class",
}  # fmt: skip

_compiled = cache(re.compile)


class TurboTokens:
    def __init__(self, lexer: lexing.Lexer, modifiers: tuple[str, ...], switches: Switches) -> None:
        self._switches = switches
        self._lexer = lexer
        self._modifiers = modifiers
        self._words = _WORDS
        self._notable = {*_NOTABLE, *modifiers}
        self._is_in_heading = False
        self._section = ""  # the last of the words that open one
        # Free Pascal reserves these only in some modes, but a program that has both means them.
        pattern = r"(?is)\btry\b.*\b(except|finally)\b|\braise\s+\w+\.create"
        self._handles_exceptions = bool(re.search(pattern, lexer.source.text[:1_000_000]))

    def state(self) -> tuple[bool, str, bool, bool]:
        return self._is_in_heading, self._section, self._words is _WORDS, self._handles_exceptions

    def resume(self, state: tuple[bool, str, bool, bool]) -> None:
        """The others are settled at the start of the text."""
        self._is_in_heading, self._section = state[:2]

    @property
    def _last(self) -> str | None:
        return self._lexer.previous.type if self._lexer.previous else None

    def _ahead(self, pattern: str) -> re.Match[str] | None:
        scanner = self._lexer.scanner
        return _compiled(pattern).match(scanner.lexdata, scanner.lexpos)

    def word(self, token: Token, dialect: Dialect) -> Token | None:
        word = token.value.lower()
        if word not in self._notable and self._section != "USES" and self._last not in _NAMERS:
            return token
        last = self._last
        token.type = self._words.get(word, token.type)
        if word in _EXCEPTION_WORDS and (dialect.is_object_pascal or self._handles_exceptions):
            token.type = _EXCEPTION_WORDS[word]
        elif token.type == "TYPE" and last == "=":  # as in `type meters = type integer`
            self._lexer.comment(token)
            return None
        elif token.type in _SECTIONS and last != "(":
            self._section = token.type
            token.value = "const" if word == "resourcestring" else token.value
            self._is_in_heading = token.type != "BEGIN" and (
                self._is_in_heading or token.type in _ROUTINES
            )
        elif last in _ROUTINES:
            pass  # its name
        elif word == "out" and last in ("(", ";") and self._is_in_heading and self._ahead(_UNTYPED):
            token.type, token.value = "VAR", "var"
        elif word == "is" and (nested := self._ahead(r"(?i)\s+nested\b")):
            self._lexer.scanner.lexpos = nested.end()
            self._lexer.comment(token)
            return None
        elif word in ("is", "as") and last in _OPERAND_ENDS and dialect.is_object_pascal:
            token.type = "IN" if word == "is" else "DIV"
        elif word == "unit" and last is None:
            self._words = _WORDS | _UNIT_WORDS
        elif self._is_at_unit_name(last) and (dotted := self._ahead(r"(?:\.\w+)+")):
            token.value += dotted[0]
            self._lexer.scanner.lexpos = dotted.end()
        elif word == "on" and last in ("EXCEPT", ";") and self._ahead(_HANDLER):
            token.type = "ON"
        elif word == "class" and (found := self._ahead(_PLAIN_CLASS)):
            token.type, token.value = "CLASS", (found[1], self._lexer.source.base + found.start(1))
            self._lexer.scanner.lexpos = found.end()
        elif word in self._modifiers and self._is_in_heading and last == ";":  # noqa: SIM102
            if found := self._ahead(r"\s*(?:'[^'\n]*'\s*)?;"):
                if word == "overload":
                    self._note_overload()
                self._lexer.scanner.lexpos = found.end()
                self._lexer.comment(token)
                return None
        return token

    def _note_overload(self) -> None:
        lexer = self._lexer
        lexer.report.events += 1  # so that it is noted after every edit
        for name, word in pairwise(chain(reversed(lexer.queue), reversed(lexer.history))):
            if word.type in _ROUTINES and name.type == "NAME":
                self._switches.overloaded.add(name.lexpos)
                return

    def _is_at_unit_name(self, last: str | None) -> bool:
        return last in _NAMERS or (last == "," and self._section == "USES")

    def symbol(self, token: Token) -> Token | None:
        """None if Irie reads it the same way."""
        scanner, last = self._lexer.scanner, self._last
        pair = scanner.lexdata[token.lexpos : token.lexpos + 2]
        if pair in _SYMBOLS:
            token.type, token.value = _SYMBOLS[pair]
            scanner.lexpos = token.lexpos + 2
        elif token.value == "(" and last not in _OPERAND_ENDS and self._ahead(_SELECTED):
            token.type = "OPEN"
        elif token.value == "^" and last not in _OPERAND_ENDS and self._is_among_values(last):
            return self.text(token)
        elif token.value == "&" and (name := self._ahead(r"[A-Za-z_]\w*")):
            token.type, token.value, scanner.lexpos = "NAME", name[0], name.end()
        elif token.value == "@":
            token.type = "AT"
        elif token.value == "&" and (octal := self._ahead("[0-7]{1,22}")):
            token.type, token.value, scanner.lexpos = "INTEGER", int(octal[0], 8), octal.end()
        else:
            return None
        return token

    def _is_among_values(self, last: str | None) -> bool:
        """Where `^M` is a control character, and no type."""
        return self._section in ("BEGIN", "INITIALIZATION") or (
            self._section == "CONST" and last not in (":", "OF")
        )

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
            elif piece[4]:
                value += bytes([ord(piece[4].upper()) ^ 64])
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
