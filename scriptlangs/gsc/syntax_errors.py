"""What to say when the grammar rejects a token."""

import re

from scriptlangs.core import parsing
from scriptlangs.core.diagnostics import did_you_mean
from scriptlangs.core.lexing import Token
from scriptlangs.gsc.checker import BUILT_INS
from scriptlangs.gsc.lexer import KEYWORDS

_OPERAND_STARTS = ("NAME", "LOCATION", "NUMBER", "TEXT")
_AFTER_A_STATEMENT = ("}", "EDIT", "PRINT", "IF", "WHILE")
_HINTS_BY_TOKEN = {
    "=": "compare with ==, and assign as in: set #count, 1;",
    "ELSE": "it follows the '}' of an 'if' directly; in the REPL, on the same line",
    "LINE": "did you mean '@line'?",
    "ATTRIBUTE": "only @line and @match have attributes; a text's length is #length($text)",
}
_HINTS_BY_WORD = {
    **{name[1:]: f"write {name}" for name in BUILT_INS},
    "and": "write &&",
    "or": "write ||",
    "not": "write !",
    "elif": "write 'else if'",
    "for": "the only loop is 'while'",
    "continue": "there is 'break', but nothing to skip a round; use 'if'",
    "next": 'set @line, ""; drops the line, and no later block sees it',
    "match": "did you mean '@match'?",
    "function": "write 'func'",
    "BEGIN": "statements at the top level run before the input",
    "END": "write 'end'",
    "s": 'substitute as in: /old/ global { set @match, "new"; }',
}


class ExplainingParser(parsing.Parser):
    token_names = {"NAME": "a name that starts with $ or #"}
    phrases = {"WHILE": "a statement", "NUMBER": "a value"}

    def describe_expected(self, expected: set[str]) -> str | None:
        if "+" in expected:  # a value could go on, but that is rarely what is missing
            expected = expected & {";", ")"} or {","}
        return super().describe_expected(expected)

    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        error, end = self.report.error, self.end_of_last_token
        if "+" in expected and re.match(r" *%[ #(]*[\w#]+ *[;)=!]", self._rest_of_line(end)):
            error(end, "this % starts a comment", "the remainder of a by b is a - a / b * b")
        elif token is None and "}" in expected:
            error(end, "expected '}', found the end of the script", incomplete=True)
        elif token and "," in expected and token.type in _OPERAND_STARTS:
            message = f"expected ',' or an operator, found {self.describe(token)}"
            error(token.lexpos, message, "arguments are separated by commas")
        elif token and {";", "+"} <= expected and token.type in _AFTER_A_STATEMENT:
            error(end, "expected ';' at the end of the statement")
        else:
            super().syntax_error(token, expected)

    def _rest_of_line(self, offset: int) -> str:
        position = self.report.source.locate(offset)
        return position.text[position.column - 1 :]

    def hint(self, token: Token | None, expected: set[str]) -> str | None:
        if "GLOBAL" in expected:
            return "'line' runs the block once a line, and 'global' once a match"
        if token is None:
            return None
        if token.type == "," and ";" in expected:
            return "join values with +"
        if token.type != "WORD":
            return _HINTS_BY_TOKEN.get(token.type)
        if token.value in _HINTS_BY_WORD and (token.value != "s" or "WHILE" in expected):
            return _HINTS_BY_WORD[token.value]
        if "WHILE" in expected and (keyword := did_you_mean(token.value, KEYWORDS)):
            return keyword
        return f"a name starts with $ for text or # for an integer, as in ${token.value}"
