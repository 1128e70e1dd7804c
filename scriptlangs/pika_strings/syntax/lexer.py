"""The tokens.

A character means one thing where an operand is due and another after one (`<print>` and `a < b`,
`>x` and `a > x`, `{a; b}` and `s{1}`), so the lexer has a state for each.
"""

import re
from collections.abc import Hashable
from typing import Any, Literal

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax import lexing
from scriptlangs.core.syntax.lexing import Token, rule
from scriptlangs.core.syntax.report import Report
from scriptlangs.pika_strings.text import literals
from scriptlangs.pika_strings.text.numerals import NUMERAL, WORD, parse_number
from scriptlangs.pika_strings.text.values import (
    READING_ERROR,
    Value,
    quantize,
    round_if_clear,
    whole,
)

# What is to be read. Both a "script" and a "file" that it runs may start with a `#!` line.
Extent = Literal["script", "file", "text", "expression", "operand"]

KEYWORDS = {"if": "IF", "else": "ELSE", "for": "FOR", "function": "FUNCTION"}
CONSTANTS = {"true": "true", "false": "false", "void": ""}

_SYMBOL = "[A-Za-z0-9_$]"
_COMMENT = r"//[^\r\n]*|/\*[\s\S]*?\*/"
_BLANKS = rf"(?:[ \t\r\n]+|{_COMMENT})*"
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
_BRACES = {"{", "SUBSTRING"}
OPENERS = {*_POSTFIX_BRACKETS, *_POSTFIX_BRACKETS.values()}
_CLOSERS = {")", "]", "}"}
_HEADER = "header"  # the parenthesis after `if` or `for`, which an operand follows
_BEFORE_AN_OPERATOR = {"LITERAL", "NAME", "MEMBER", "STEP"}
_ENDS_AN_EXPRESSION = {*_CLOSERS, ",", ";", ":", "STRAY"}


class Lexer(lexing.Lexer):
    """Only in a "script" does it guess at what was meant. Other errors are for scripts to catch."""

    states = (("operator", "exclusive"),)
    tokens = (
        *("LITERAL", "NAME", "MEMBER", "PREFIX", "LAMBDA", "STRAY"),
        "BLOCK",  # the `;` which shows that a substring's braces were meant as a block's
        *KEYWORDS.values(),
        *dict.fromkeys(_OPERATORS.values()),
        *_POSTFIX_BRACKETS.values(),
    )
    t_ANY_ignore = " \t\r\n"

    def __init__(self, report: Report, extent: Extent = "script", start: int = 0) -> None:
        super().__init__(report)
        text = self.source.text
        self.is_file = extent in ("script", "file")
        if self.is_file and text.startswith("#!"):
            start = len(text.partition("\n")[0])
            report.comments.append((0, start))
        self.start = self.scanner.lexpos = start
        self.end = len(text)  # of the extent, once it has been read
        self.recovers = extent == "script"
        self.gaps: dict[int, int] = {}  # the starts and ends of whole statements to pass over
        self._extent = extent
        self._brackets: list[str] = []
        self._ifs_without_else = 0

    def scan(self) -> Token | None:
        scanner, brackets, previous = self.scanner, self._brackets, self.previous
        if self._extent == "operand" and scanner.lexstate == "operator" and not brackets:
            self.end = scanner.lexpos
            return None
        token = super().scan()
        if token is None:
            return None
        if self._extent == "expression" and self._is_past_the_expression(token):
            self.end = token.lexpos
            return None
        kind = token.type
        operand_ended = kind in _BEFORE_AN_OPERATOR
        if kind in _CLOSERS:
            operand_ended = self._close(kind) != _HEADER
        elif kind in OPENERS:
            brackets.append(_HEADER if previous and previous.type in ("IF", "FOR") else kind)
        elif kind == ";" and self.recovers:
            self._end_statement(token)
        if self.gaps and kind == ";" and not brackets:
            scanner.lexpos = self.gaps.pop(scanner.lexpos, scanner.lexpos)
        state = "operator" if operand_ended else "INITIAL"
        if state != scanner.lexstate:
            scanner.begin(state)
        return token

    def state(self) -> Hashable:
        return self._extent, self.scanner.lexstate, tuple(self._brackets)

    def resume(self, state: Any, tokens: list[Token]) -> None:
        super().resume(state[1], tokens)
        self._brackets[:] = state[2]

    def _close(self, closer: str) -> str | None:
        brackets = self._brackets
        if closer == "}":
            while brackets and brackets[-1] not in _BRACES:
                brackets.pop()
        elif brackets and brackets[-1] in _BRACES:
            return None
        return brackets.pop() if brackets else None

    def _end_statement(self, semicolon: Token) -> None:
        brackets = self._brackets
        while brackets and brackets[-1] not in _BRACES and brackets[-1] != _HEADER:
            brackets.pop()
        if brackets and brackets[-1] == "SUBSTRING":
            brackets[-1], semicolon.type = "{", "BLOCK"

    def _is_past_the_expression(self, token: Token) -> bool:
        if self._brackets:
            return False
        if token.type == "ELSE" and self.scanner.lexstate == "operator":
            self._ifs_without_else -= 1
            return self._ifs_without_else < 0
        self._ifs_without_else += token.type == "IF"
        return token.type in _ENDS_AN_EXPRESSION

    def after_blanks(self, offset: int) -> int:
        """The offset of the next thing that is not white space or a comment."""
        text = self.source.text
        is_blank = text.startswith((" ", "\t", "\r", "\n", "/"), offset)
        blanks = re.compile(_BLANKS).match(text, offset) if is_blank else None
        return blanks.end() if blanks else offset

    @rule(_COMMENT)
    def t_ANY_comment(self, token: Token) -> None:
        self.comment(token)

    @rule(r"/\*")
    def t_ANY_open_comment(self, token: Token) -> None:
        self.error(token.lexpos, "Missing '*/'", "this comment is never closed", incomplete=True)
        self.skip_rest(token)
        self.comment(token)

    @rule(r"[+-]?0x[0-9A-Fa-f]*")
    def t_hexadecimal(self, token: Token) -> Token:
        if token.value.endswith("x"):
            self.error(token.lexpos, "Invalid hexadecimal number")
        token.type, token.value = "LITERAL", number_value(token.value)
        return token

    @rule(rf"(?=[+-]?[0-9]|[+-]infinity(?!{_SYMBOL})){NUMERAL}")
    def t_number(self, token: Token) -> Token:
        token.type, token.value = "LITERAL", number_value(token.value)
        return token

    @rule("['\"]")
    def t_string(self, token: Token) -> Token:
        text, quote, start = self.source.text, token.value, token.lexpos
        end = literals.closing_quote(text, start)
        is_closed = text.startswith(quote, end)
        token.type, self.scanner.lexpos = "LITERAL", end + 1 if is_closed else len(text)
        if self.recovers and (not is_closed or self._ends_at_a_wrong_quote(start, end)):
            self._end_on_its_line(start, end, is_closed)
            return token
        try:
            token.value = literals.decode(quote, text[start + 1 : end])
        except RunError as error:
            self.error(start, error.message, "between single quotes a backslash is plain")
        if not is_closed:
            self.error(start, "Unterminated string")
            self.skip_rest(token)
        return token

    def _ends_at_a_wrong_quote(self, start: int, end: int) -> bool:
        """Whether a word follows the string, and a quote on its first line lacks a partner."""
        text = self.source.text
        if text[end + 1 : end + 2] in ",);":
            return False
        word = re.compile(rf"[ \t]*(?!else(?!{_SYMBOL}))[\w$?]").match(text, end + 1)
        return bool(word) and _line_from(text, start).count(text[start]) % 2 == 1

    def _end_on_its_line(self, start: int, end: int, is_closed: bool) -> None:
        """Report a string that lacks a quote. The punctuation at the end of its line is read."""
        text = self.source.text
        line = _line_from(text, start)
        self.scanner.lexpos = start + len(line.rstrip(" \t)]};,{"))
        if not self.report.is_in_doubt(start):
            hint = f"close the string with {text[start]}"
            if is_closed and end < start + len(line):
                doubled = "''" if text[start] == "'" else '\\"'
                hint = f"a quote is missing on this line; one inside a string is written {doubled}"
            self.error(start, "Unterminated string", hint, incomplete=not is_closed)
        self.report.doubt((start, start + len(line)))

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

    @rule(rf"\.{_BLANKS}(?P<member>{_SYMBOL}*)")
    def t_operator_MEMBER(self, token: Token) -> Token:
        if "/" in token.value:
            found = re.compile(_COMMENT).finditer(self.source.text, *self.scanner.lexmatch.span())
            self.report.comments += [comment.span() for comment in found]
        token.value = self.scanner.lexmatch["member"]
        return token

    @rule(rf"else(?!{_SYMBOL})")
    def t_operator_ELSE(self, token: Token) -> Token:
        return token

    @rule(r"[)\]},;:]")
    def t_ANY_punctuation(self, token: Token) -> Token | None:
        token.type, text = token.value, self.source.text
        is_global = text.startswith("::", token.lexpos) and not text.startswith(":::", token.lexpos)
        return self.t_ANY_STRAY(token) if is_global else token

    @rule(rf"{_SYMBOL}+|[\s\S]")
    def t_ANY_STRAY(self, token: Token) -> Token | None:
        """In a script, what cannot be an operator is read again as an operand."""
        if not self.recovers or self.scanner.lexstate == "INITIAL":
            return token
        self.scanner.lexpos = token.lexpos
        self.scanner.begin("INITIAL")
        return None

    def t_operator_error(self, token: Token) -> None:
        self.t_error(token)


def number_value(numeral: str) -> Value:
    if len(numeral) < 10 and numeral.isdigit():
        return int(numeral)
    sign, is_hexadecimal, digits = numeral.partition("0x")
    if not is_hexadecimal:
        if len(numeral) < 16 and (clear := round_if_clear(float(numeral), READING_ERROR)):
            return clear
        return quantize(parse_number(numeral) or 0.0)
    size = int(digits or "0", 16) & WORD
    return whole(-size if sign == "-" else size)


def _line_from(text: str, start: int) -> str:
    end = text.find("\n", start)
    return text[start:end] if end >= 0 else text[start:]
