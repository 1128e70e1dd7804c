"""The tokens.

A character means one thing where an operand is due and another after one (`<print>` and `a < b`,
`>x` and `a > x`, `{a; b}` and `s{1}`), so the lexer has a state for each.
"""

import re
from typing import Literal

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token, rule
from scriptlangs.core.syntax.report import Report
from scriptlangs.pika_strings.text import literals
from scriptlangs.pika_strings.text.numerals import NUMERAL, WORD, parse_number
from scriptlangs.pika_strings.text.values import quantize, whole

Extent = Literal["script", "expression", "operand"]

KEYWORDS = {"if": "IF", "else": "ELSE", "for": "FOR", "function": "FUNCTION"}
CONSTANTS = {"true": "true", "false": "false", "void": ""}

_SYMBOL = "[A-Za-z0-9_$]"
_BLANK = r"[ \t\r\n]+|//[^\r\n]*|/\*[\s\S]*?\*/"
_OPERATORS = {
    operator: kind
    for kind, operators in {
        "ASSIGN": r"= *= /= \= %= += -= <<= >>= #= &= ^= |=",
        "OR": "||",
        "AND": "&&",
        "BIT_OR": "|",
        "BIT_XOR": "^",
        "BIT_AND": "&",
        "EQUALITY": "== != === !==",
        "COMPARE": "< <= > >=",
        "CONCAT": "#",
        "SHIFT": "<< >>",
        "SUM": "+ -",
        "PRODUCT": r"* / \ %",
        "STEP": "++ --",
    }.items()
    for operator in operators.split()
}
_POSTFIX_BRACKETS = {"(": "CALL", "[": "SUBSCRIPT", "{": "SUBSTRING"}
_OPENERS = {")": "(", "]": "[", "}": "{"}
_HEADER = "header"  # the parenthesis after `if` or `for`, which an operand follows
_BEFORE_AN_OPERATOR = {"LITERAL", "NAME", "MEMBER", "STEP"}
_ENDS_AN_EXPRESSION = {")", "]", "}", ",", ";", ":", "STRAY"}


class Lexer(lexing.Lexer):
    states = (("operator", "exclusive"),)
    tokens = (
        *("LITERAL", "NAME", "MEMBER", "PREFIX", "LAMBDA", "STRAY"),
        *KEYWORDS.values(),
        *dict.fromkeys(_OPERATORS.values()),
        *_POSTFIX_BRACKETS.values(),
    )
    t_ANY_ignore = ""

    def __init__(self, report: Report, start: int = 0, extent: Extent = "script") -> None:
        """The tokens end with the first `extent`."""
        super().__init__(report)
        self.scanner.lexpos = start
        # Where the newest token starts, or where the tokens ended.
        self.position = start
        self._extent = extent
        self._brackets: list[str] = []
        self._ifs_without_else = 0

    def token(self) -> Token | None:
        if self._extent == "operand" and self.scanner.lexstate == "operator" and not self._brackets:
            self.position = self.scanner.lexpos
            return None
        after_header = self.previous is not None and self.previous.type in ("IF", "FOR")
        token = super().token()
        self.position = len(self.source.text) if token is None else token.lexpos
        if token is None or (self._extent == "expression" and self._is_past_the_expression(token)):
            return None
        operand_ended = token.type in _BEFORE_AN_OPERATOR
        if token.type in _OPENERS:
            operand_ended = self._close(_OPENERS[token.type]) != _HEADER
        elif token.type != "LITERAL" and token.value in _POSTFIX_BRACKETS:
            self._brackets.append(_HEADER if after_header else token.value)
        state = "operator" if operand_ended else "INITIAL"
        if state != self.scanner.lexstate:
            self.scanner.begin(state)
        return token

    def _close(self, opener: str) -> str | None:
        if opener == "{":
            self._drop_parentheses()
        elif self._brackets[-1:] == ["{"]:
            return None
        return self._brackets.pop() if self._brackets else None

    def _drop_parentheses(self) -> None:
        while self._brackets and self._brackets[-1] != "{":
            self._brackets.pop()

    def _is_past_the_expression(self, token: Token) -> bool:
        if self._brackets:
            return False
        if token.type == "ELSE" and self.scanner.lexstate == "operator":
            self._ifs_without_else -= 1
            return self._ifs_without_else < 0
        self._ifs_without_else += token.type == "IF"
        return token.type in _ENDS_AN_EXPRESSION

    def after_blanks(self) -> int:
        """The offset of the next thing that is not white space or a comment."""
        blanks = re.compile(f"(?:{_BLANK})*").match(self.source.text, self.scanner.lexpos)
        return blanks.end() if blanks else 0

    def skip_statement(self) -> bool:
        """After an error, go on to the next outermost statement. False if there is none."""
        if _HEADER not in self._brackets:
            self._drop_parentheses()
        token = self.previous
        while token and (token.type != ";" or self._brackets):
            token = self.token()
        return token is not None

    @rule(_BLANK)
    def t_ANY_blank(self, token: Token) -> None:
        return None

    @rule(r"/\*")
    def t_ANY_open_comment(self, token: Token) -> None:
        self.error(token.lexpos, "Missing '*/'", incomplete=True)
        self.report.fail()

    @rule(r"[+-]?0x[0-9A-Fa-f]*")
    def t_hexadecimal(self, token: Token) -> Token:
        sign, digits = token.value.split("0x")
        if not digits:
            self.error(token.lexpos, "Invalid hexadecimal number")
        value = int(digits or "0", 16) & WORD
        token.type, token.value = "LITERAL", whole(-value if sign == "-" else value)
        return token

    @rule(rf"(?=[+-]?[0-9]|[+-]infinity(?!{_SYMBOL})){NUMERAL}")
    def t_number(self, token: Token) -> Token:
        token.type, token.value = "LITERAL", quantize(parse_number(token.value) or 0.0)
        return token

    @rule("['\"]")
    def t_string(self, token: Token) -> Token:
        text, quote = self.source.text, token.value
        end = literals.closing_quote(text, token.lexpos)
        try:
            token.value = literals.decode(quote, text[token.lexpos + 1 : end])
        except RunError as error:
            self.error(token.lexpos, error.message, "between single quotes a backslash is plain")
        if not text.startswith(quote, end):
            self.error(token.lexpos, "Unterminated string", incomplete=True)
            self.report.fail()
        token.type, self.scanner.lexpos = "LITERAL", end + 1
        return token

    @rule("<[^>]*>?")
    def t_native(self, token: Token) -> Token:
        token.type = "LITERAL"
        return token

    @rule(rf"(?:::|\^+){_SYMBOL}*|{_SYMBOL}+")
    def t_NAME(self, token: Token) -> Token:
        if token.value in CONSTANTS:
            token.type, token.value = "LITERAL", CONSTANTS[token.value]
        else:
            token.type = KEYWORDS.get(token.value, "NAME")
        return token

    @rule(r"\+\+|--|[-+!~@]")
    def t_PREFIX(self, token: Token) -> Token:
        return token

    @rule(">")
    def t_LAMBDA(self, token: Token) -> Token:
        return token

    @rule(r"[(\[{]")
    def t_opener(self, token: Token) -> Token:
        token.type = token.value
        return token

    @rule(r"[(\[{]")
    def t_operator_opener(self, token: Token) -> Token:
        token.type = _POSTFIX_BRACKETS[token.value]
        return token

    @rule(r"\+\+|--|&&|\|\||[=!]==?|(?:<<|>>|[-+*/\\%#&^|<>])=?|=")
    def t_operator_symbol(self, token: Token) -> Token:
        token.type = _OPERATORS[token.value]
        return token

    @rule(rf"\.(?:{_BLANK})*(?P<member>{_SYMBOL}*)")
    def t_operator_MEMBER(self, token: Token) -> Token:
        token.value = self.scanner.lexmatch["member"]
        return token

    @rule(rf"else(?!{_SYMBOL})")
    def t_operator_ELSE(self, token: Token) -> Token:
        return token

    @rule(r"[)\]},;:]")
    def t_ANY_punctuation(self, token: Token) -> Token:
        token.type = token.value
        return token

    @rule(rf"{_SYMBOL}+|[\s\S]")
    def t_ANY_STRAY(self, token: Token) -> Token:
        return token

    def t_operator_error(self, token: Token) -> None:
        self.t_error(token)
