"""What to say when the grammar rejects a token, or accepts what was surely not meant."""

import re

from scriptlangs.core.syntax import parsing
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.syntax.lexer import OPERAND_ENDS

_OPERAND_STARTS = ("NAME", "LOCATION", "NUMBER", "TEXT")
_STATEMENT_STARTS = (
    "COMMAND", "PRINT", "IF", "WHILE", "FOR", "RETURN", "BREAK", "CONTINUE", "NEXT", "EXIT", "FUNC",
)  # fmt: skip
# After a value, a comment such as `% 2 == 0` or `%#n;`.
_REMAINDER = r"[ \t]*%=? *\(*(?:[0-9]+|[#$@]\w+)(?: *(?:[-+*/;,)\]}=!<>&|\[(]|line\b|$)|\.\w)"


def refuse_sed(root: Source, source: Source) -> None:
    """For a script that does not parse: if it is one of sed's, one error says so."""
    from scriptlangs.gsc.syntax.habits import advice_on_sed

    if len(source.text) < 1000 and (hint := advice_on_sed(source.text.strip())):
        report = Report(root)
        report.error(source.base, "this is a command of sed", hint)
        report.fail()


class ExplainingParser(parsing.Parser):
    token_names = {"NAME": "a name that starts with $ or #"}
    phrases = {"WHILE": "a statement", "NUMBER": "a value"}

    @property
    def _statement_start(self) -> int:
        start = self.lexer.history[-1].lexpos
        for token in reversed(self.lexer.history[:-1]):
            if token.type in (";", "{", "}"):
                break
            start = token.lexpos
        return start

    def _refuse_remainder(self) -> bool:
        last = self.last_token
        if not last or last.type not in OPERAND_ENDS or last.type == "REGEX":
            return False
        rest = self._text(last.end, last.end + 100).partition("\n")[0]
        if "%" not in rest or not re.match(_REMAINDER, rest):
            return False
        hint = "the remainder of a by b is #mod(a, b)"
        self.report.error(last.end + rest.index("%"), "this % starts a comment", hint)
        return True

    def _text(self, start: int, end: int) -> str:
        source = self.lexer.source
        return source.text[max(start - source.base, 0) : end - source.base]

    def describe_expected(self, expected: set[str]) -> str | None:
        if "+" in expected:  # a value could go on, but that is rarely what is missing
            expected = expected & {";", ")", "]"} or expected & {"LINE"} or {","}
        return super().describe_expected(expected)

    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        error, end = self.report.syntax_error, self.end_of_last_token
        if self._refuse_remainder():
            return
        if token is None and "}" in expected:
            error(end, "expected '}', found the end of the script", incomplete=True)
        elif token and "," in expected and token.type in _OPERAND_STARTS:
            if self._starts_a_line(token) and ";" in expected:
                error(end, "expected ';' at the end of the statement")
            else:
                message = f"expected ',' or an operator, found {self.describe(token)}"
                error(token.lexpos, message, "arguments are separated by commas")
        elif (
            token
            and ";" in expected
            and "WHILE" not in expected
            and (token.type in _STATEMENT_STARTS or self._starts_a_line(token))
        ):
            error(end, "expected ';' at the end of the statement")
        else:
            super().syntax_error(token, expected)

    def _starts_a_line(self, token: Token) -> bool:
        return "\n" in self._text(self.end_of_last_token, token.lexpos)

    def hint(self, token: Token | None, expected: set[str]) -> str | None:
        from scriptlangs.gsc.syntax.habits import advice_on_syntax

        if token is None:
            return None
        before = self._text(max(self._statement_start, token.lexpos - 200), token.lexpos)
        return advice_on_syntax(
            token, expected, before, self._text(token.lexpos, token.lexpos + 200)
        )
