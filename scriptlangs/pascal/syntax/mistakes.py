"""What to say about a syntax error, and what was evidently meant."""

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.parsing import END
from scriptlangs.pascal.syntax import other_dialects
from scriptlangs.pascal.syntax.lexer import DECLARERS, IRIE_WORDS, MARKERS, STANDARD_WORDS
from scriptlangs.pascal.syntax.rules.common import Rules
from scriptlangs.pascal.syntax.rules.expressions import RELATIONS

_OPERATORS = {
    *RELATIONS, "+", "-", "*", "/", "DIV", "MOD", "AND", "AND_THEN", "OR", "OR_ELSE", "XOR",
    "SHL", "SHR",
}  # fmt: skip
_VAR_HINT = "variables are declared after the word 'var'"
_CONFUSED = {"=": "BECOMES", "BECOMES": "="}
_FORGOTTEN = ("THEN", "DO")


class Mistake:
    """One unexpected token; None is the end of the text."""

    def __init__(self, parser: Rules, token: Token | None, expected: set[str]) -> None:
        self._parser = parser
        self._lexer = parser.lexer
        self._token = None if token is None or token.type in MARKERS else token
        self._expected = expected - MARKERS
        self._previous = parser.last_token
        self._following = next(iter(parser.lexer.peek(1)), None)

    def report(self) -> list[Token] | None:
        """Say what is wrong. Gives the tokens to read in its place, if one change mends it."""
        parser, token, report = self._parser, self._token, self._parser.report
        history = self._lexer.history
        if token and (found := other_dialects.find(history, self._following, self._expected)):
            report.syntax_error((found[0].lexpos, found[0].end), *found[1:])
            report.doubt_from(found[0].lexpos)
            return None
        meant = self._meant(token) if token else None
        unexpected = "the end of the script" if token is None else parser.describe(token)
        wanted = self._wanted()
        message = (
            f"expected {wanted}, found {unexpected}" if wanted else f"did not expect {unexpected}"
        )
        place = (token.lexpos, token.end) if token else parser.end_of_last_token
        if meant and meant[0].type == ";":
            place, message = parser.end_of_last_token, f"expected ';' before {unexpected}"
        report.syntax_error(place, message, self._hint(), incomplete=token is None)
        return meant

    def _meant(self, token: Token) -> list[Token] | None:
        place, after = (
            self._parser.end_of_last_token,
            self._following.type if self._following else END,
        )
        if token.type in _CONFUSED:
            right = made_up(_CONFUSED[token.type], "=", token.lexpos)
            right.end = token.end
            changes = [[right]]
        elif self._misspelt_start():
            changes = []
        elif token.type == "ELSE" and "WHILE" in self._expected:
            changes = [[]]  # after a ';', so what follows can be checked as the next statement
        else:
            starts_line = "\n" in self._parser.report.source.spelling(place, token.lexpos)
            starts_afresh = (
                starts_line or after == "BECOMES" or token.type.lower() in STANDARD_WORDS
            )
            kinds = (*_FORGOTTEN, ";") if starts_afresh else _FORGOTTEN
            changes = [[made_up(kind, kind.lower(), place), token] for kind in kinds]
        for tokens in changes:
            if self._parser.would_take([*(each.type for each in tokens), after]):
                return tokens
        return None

    def _misspelt_start(self) -> str | None:
        """The hint, if the token before is the first of its statement and nearly a word."""
        earlier = self._lexer.history[-3:-2]
        starts = not earlier or earlier[0].type in (";", "BEGIN", "REPEAT", *DECLARERS)
        return self._misspelt_word(self._previous) if starts else None

    def _wanted(self) -> str | None:
        expected = self._expected
        if expected == {END}:
            return "nothing more"
        if "WHILE" in expected:
            return "a statement"
        if {"BEGIN", "VAR"} <= expected:
            return "a declaration or 'begin'"
        if "*" in expected:
            expected = expected - _OPERATORS
        if "^" in expected and "ARRAY" not in expected:
            expected = expected - {"^", "[", ".", "("}
        if "DOTS" in expected and "OF" in expected:
            expected = expected - {"DOTS", "OF", "[", "("}
        if ";" in expected:
            expected = expected - {"ELSE", "OTHERWISE"}
        if {"BECOMES", ";"} <= expected:
            is_call = self._previous is not None and self._previous.type == ")"
            expected = {";"} if is_call else {"BECOMES", ";"}
        return self._parser.describe_expected(expected)

    def _hint(self) -> str | None:
        token, expected = self._token, self._expected
        if token is None:
            return "a program ends with 'end.'" if expected & {".", "END"} else None
        previous = self._previous.type if self._previous else ""
        if token.type == "ELSE" and previous == ";":
            return "there must be no ';' before 'else'"
        if hint := _balance_hint(previous, token.type, expected):
            return hint
        if token.type == "=" and "BECOMES" in expected:
            return "an assignment is written ':='"
        if token.type == "BECOMES" and "=" in expected:
            return "a comparison or a definition is written '='"
        if token.type in RELATIONS and "*" in expected:
            return "put each comparison in parentheses, as in (a < b) and (c < d)"
        if token.type == "ELSE" and self._lexer.history[0].type in MARKERS:
            return "an 'if' that is complete is run at once; put the lines in 'begin' and 'end'"
        if token.type == "NAME" and {"BEGIN", "VAR"} <= expected and self._is_before(":", ","):
            return _VAR_HINT
        if token.type in (":", ",") and previous == "NAME" and expected == {";", "NAME"}:
            return _VAR_HINT  # the name was taken for a directive such as 'forward'
        if token.type == "STRING" == previous:
            return "join strings with '+'; a quote inside a string is written twice"
        if token.type == ":" and expected == {",", "]"}:
            return "conformant arrays belong to level 1 of the standard, which Irie lacks"
        if token.type == "]" and expected == {"DOTS"}:
            return "give both bounds, as in [1..10]"
        if token.type == "." and (previous == "INTEGER" or "REAL" in expected):
            return "a real has digits on both sides of the point, as in 0.5 and 5.0"
        if self._previous and previous == "NAME" and self._previous.value.lower() == "return":
            return "a function gives its result by assigning to its own name"
        if token.type in _OPERATORS and "]" in expected:
            return "a bound is one constant; define the value under 'const' first"
        if "NAME" in expected and token.type.lower() in STANDARD_WORDS + IRIE_WORDS:
            is_name = expected == {"NAME"}
            return f"'{token.value}' is a reserved word" if is_name else None
        if self._lexer.dialect.iso and self._previous:
            for each in (token, self._previous):
                if each.type == "NAME" and each.value.lower() in IRIE_WORDS:
                    return f"standard Pascal has no '{each.value}'; leave out --iso to use it"
        words = [word for word in STANDARD_WORDS if word.upper() in expected]
        guess = did_you_mean(token.value, words) if token.type == "NAME" else None
        return guess or self._misspelt_word(self._previous)

    def _is_before(self, *kinds: str) -> bool:
        return self._following is not None and self._following.type in kinds

    def _misspelt_word(self, token: Token | None) -> str | None:
        if token is None or token.type != "NAME" or len(token.value) < 3:
            return None
        return did_you_mean(token.value, STANDARD_WORDS)


def _balance_hint(previous: str, found: str, expected: set[str]) -> str | None:
    """For the errors that show, often far below its place, a missing or extra word."""
    if previous == "END" and expected == {"."}:
        return "this 'end' closes the program; is it one too many, or is a 'begin' missing above?"
    if "UNTIL" in expected and found == "END":
        return "is the 'until' of a 'repeat' missing?"
    is_unclosed = found in DECLARERS or (previous, found) == ("END", ".")
    if is_unclosed and "END" in expected:
        return "is an 'end' missing above?"
    if found == "BECOMES" and expected == {",", ":"}:
        return "statements stand between 'begin' and 'end'; is 'begin' missing?"
    return None
