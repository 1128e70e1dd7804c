"""Source text to tokens."""

from scriptlangs.core.integers import INT32_MAX, wrap32
from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token, rule
from scriptlangs.pil.signatures import KEYWORDS, WORD_OPERATORS

_RESERVED = {word: word.upper() for word in KEYWORDS + WORD_OPERATORS}


class Lexer(lexing.Lexer):
    tokens = (*_RESERVED.values(), "NAME", "NUMBER", "STRING", "PARAMETER", "ASSIGN", "COMPARISON")
    literals = "+-*/^(),;."
    # Ctrl-Z ends many a DOS text file.
    t_ignore = " \t\n\f\x1a"
    t_ASSIGN = ":="
    t_COMPARISON = "<>|<=|>=|[<>=]"

    @rule(r"\A#!.*|\{[^}]*\}?")
    def t_comment(self, token: Token) -> None:
        self.comment(token)
        if token.value[0] == "{" and token.value[-1] != "}":
            hint = "end it with }"
            self.error(token.lexpos, "this comment is never closed", hint, incomplete=True)
            self.skip_rest(token)

    @rule(r"\$[0-9]+")
    def t_PARAMETER(self, token: Token) -> Token:
        token.value = self._number(token.lexpos, token.value[1:])
        return token

    @rule(r"\$?[^\W\d]\w*")
    def t_NAME(self, token: Token) -> Token:
        token.value = token.value.lower()
        token.type = _RESERVED.get(token.value, "NAME")
        return token

    @rule(r"[0-9]+")
    def t_NUMBER(self, token: Token) -> Token:
        token.value = self._number(token.lexpos, token.value)
        return token

    @rule(r"'(?:[^'\n]++|'')*+'")
    def t_STRING(self, token: Token) -> Token:
        token.value = token.value[1:-1].replace("''", "'")
        return token

    # These are made of PIL's own characters, but no valid script has them side by side.
    @rule(r"[-+*/=]=|=[<>]|<<|>>|\+\+|\*\*|/[/*]|\(\*(?!\s*[0-9{])")
    def t_borrowed(self, token: Token) -> Token | None:
        return self.t_error(token)

    def t_error(self, token: Token) -> Token | None:
        from scriptlangs.pil.hints.tokens import read_faulty

        return read_faulty(self, token)

    def _number(self, offset: int, digits: str) -> int:
        digits = digits.lstrip("0") or "0"
        # 2**32 divides 10**32, so earlier digits do not reach the low 32 bits.
        number = wrap32(int(digits[-32:]))
        is_lowest = digits == str(INT32_MAX + 1) and self.previous and self.previous.type == "-"
        if str(number) != digits and not is_lowest:
            self.report.warning(offset, f"this number does not fit 32 bits and wraps to {number}")
        return number
