"""Pascal's grammar as a whole, and its syntax errors."""

from typing import Any

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.legacy import END, Production, at
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.report import MAX_ERRORS, CompileError
from scriptlangs.pascal import nodes
from scriptlangs.pascal.grammar.declarations import DeclarationRules
from scriptlangs.pascal.grammar.expressions import ExpressionRules
from scriptlangs.pascal.grammar.statements import StatementRules
from scriptlangs.pascal.lexer import IRIE_WORDS, STANDARD_WORDS, Lexer

_RELATIONS = ("=", "NE", "<", "LE", ">", "GE", "IN")
_OPERATORS = {
    *_RELATIONS, "+", "-", "*", "/", "DIV", "MOD", "AND", "AND_THEN", "OR", "OR_ELSE", "XOR",
    "SHL", "SHR",
}  # fmt: skip
_VAR_HINT = "variables are declared after the word 'var'"
_MARKERS = {"EVALUATE", "DECLARE", "EXECUTE"}
_DECLARERS = {"PROGRAM", "LABEL", "CONST", "TYPE", "VAR", "PROCEDURE", "FUNCTION"}
# If recovery skips one of these, the parser no longer knows how the blocks nest.
_STRUCTURE = {"BEGIN", "END", "CASE", "OF", "RECORD", "REPEAT", "UNTIL", *_DECLARERS}


def parse(lexer: Lexer) -> nodes.Block:
    """A program's tree. The slips that the parser could mend are left in the lexer's report."""
    block: nodes.Block = Parser(lexer).parse()
    return block


class Parser(DeclarationRules, StatementRules, ExpressionRules):
    tokens = Lexer.tokens
    start = "text"
    precedence = (
        ("right", "THEN", "ELSE"),
        ("nonassoc", *_RELATIONS),
        ("left", "SHL", "SHR"),
        ("left", "+", "-", "OR", "OR_ELSE", "XOR"),
        ("left", "*", "/", "DIV", "MOD", "AND", "AND_THEN"),
        ("right", "NOT"),
    )
    token_names = {
        "NAME": "a name",
        "INTEGER": "a number",
        "BECOMES": "':='",
        "DOTS": "'..'",
        "STRING": "a string",
    }
    phrases = {"NIL": "an expression", "ARRAY": "a type", "REAL": "a constant"}

    # Places in the lexer's history.
    _last_error: int | None = None
    _resumed_at: int | None = None
    _cured: Token | None = None  # the token at which the last slip was noticed

    def __init__(self, lexer: Lexer, recovering: bool = True) -> None:
        super().__init__(lexer)
        self._is_recovering = recovering
        # Errors after which the parser went on with the text that was evidently meant.
        self._mended: list[tuple[int, str, str | None]] = []
        # So that a faulty statement lasts until a token that can follow a statement.
        self.engine.disable_defaulted_states()

    def parse(self) -> Any:
        """The tree, also if slips were mended; the checker then adds its errors to those."""
        try:
            tree = super().parse()
        except CompileError:
            if not self._mended:
                raise
            tree = None
        self._report_mended()
        return tree or self.report.fail()

    def _report_mended(self) -> None:
        mended, self._mended = self._mended, []
        for each in mended:
            self.report.error(*each)

    def p_faulty_statement(self, p: Production) -> None:
        "unlabelled : error"
        if self._resumed_at == len(self.lexer.history):
            self.report.fail()  # PLY would try to resume at this token for ever
        self._resumed_at = len(self.lexer.history)
        p[0] = nodes.Compound(self.end_of_last_token, [])

    def p_program(self, p: Production) -> None:
        "text : block '.'"
        p[0] = p[1]

    def p_expression_entry(self, p: Production) -> None:
        """text : EVALUATE expression
        | EVALUATE expression ';'"""
        p[0] = p[2]

    def p_entry(self, p: Production) -> None:
        """text : DECLARE declarations EXECUTE statements
        | DECLARE declarations EXECUTE statements EVALUATE expression semicolon"""
        shown = [nodes.CallStatement(at(p, 6), p[6])] if len(p) > 5 else []
        p[0] = nodes.Block(at(p), p[2], nodes.Compound(at(p, 3), p[4] + shown))

    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        from scriptlangs.pascal import foreign

        history = self.lexer.history
        if self._last_error is not None and (token is None or self._has_lost_its_way()):
            self.report.fail()
        self._last_error = len(history) - 1
        if len(history) > 1 and (history[-2].type, history[-2].value) == ("STRING", None):
            return  # the unclosed string took the rest of its line
        if token and (found := foreign.find(history, self.lexer.peek_one(), expected)):
            self.report.error(found[0].lexpos, *found[1:])
            self.report.fail()
        if token is not None and token.type in _MARKERS:
            token = None
        if token and self._mend(token, expected - _MARKERS):
            self._last_error = None
            return
        if token and self._follows_cure(token):
            self._report_mended()  # the cure was wrong, and this is the same error again
        else:
            super().syntax_error(token, expected - _MARKERS)
        if token is None or not self._is_recovering or self._is_beyond_recovery():
            self.report.fail()

    def _mend(self, token: Token, expected: set[str]) -> bool:
        """Note a slip that has one evident cure, and go on as if it had been applied."""
        fault = len(self.lexer.history) - 1
        if token.type not in ("=", "BECOMES") and self._begins_with_misspelt_word(fault):
            return False
        from scriptlangs.pascal.cures import find_cure

        cure = find_cure(self, token, expected)
        if cure is None:
            return False
        found = self.describe(token)
        if cure and cure[0].type == ";":
            place, message = self.end_of_last_token, f"expected ';' before {found}"
        else:
            place = token.lexpos
            message = f"expected {self.describe_expected(expected)}, found {found}"
        self._mended.append((place, message, self.hint(token, expected)))
        if not self._is_recovering or len(self._mended) >= MAX_ERRORS:
            self._report_mended()
            self.report.fail()
        self._cured = self.lexer.history.pop()
        self.lexer.queue.extendleft(reversed(cure))
        self.engine.errok()
        return True

    def _follows_cure(self, token: Token) -> bool:
        """Whether the last slip was in the same statement, on the same line."""
        if self._cured is None:
            return False
        first, last = map(self.report.source.locate, (self._cured.lexpos, token.lexpos))
        between = first.text[first.column - 1 : last.column - 1]
        return (first.line, first.text) == (last.line, last.text) and ";" not in between

    def _statement_start(self, index: int) -> int:
        history = self.lexer.history
        while index and history[index - 1].type not in (";", "BEGIN", "REPEAT", *_DECLARERS):
            index -= 1
        return index

    def _begins_with_misspelt_word(self, fault: int) -> bool:
        """Whether the token before the one at `fault` starts a statement, and is nearly a word."""
        start = self._statement_start(fault)
        return fault - start == 1 and self._misspelt_word(self.lexer.history[start]) is not None

    def _is_beyond_recovery(self) -> bool:
        """Only statements and simple declarations can be skipped without a cascade."""
        kinds = [symbol.type for symbol in self.engine.symstack]
        if "OF" in kinds and "statements" not in kinds[kinds.index("OF") :] and "CASE" in kinds:
            return True
        if "RECORD" in kinds:
            return True
        inner = next((kind for kind in reversed(kinds) if kind in _DECLARERS | {"BEGIN"}), None)
        in_parameters = "(" in kinds and inner == "VAR"
        return in_parameters or inner not in ("BEGIN", "CONST", "TYPE", "VAR")

    def _has_lost_its_way(self) -> bool:
        assert self._last_error is not None
        history = self.lexer.history
        if self._begins_with_misspelt_word(self._last_error):
            return True
        for token in history[self._statement_start(self._last_error) :]:
            if token.type == ";" and token.lexpos >= history[self._last_error].lexpos:
                return history[-1].type in ("END", "UNTIL", ".", "ELSE", *_DECLARERS)
            if token.type in _STRUCTURE:
                break
        return True

    def describe_expected(self, expected: set[str]) -> str | None:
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
            is_call = self.last_token is not None and self.last_token.type == ")"
            expected = {";"} if is_call else {"BECOMES", ";"}
        return super().describe_expected(expected)

    def hint(self, token: Token | None, expected: set[str]) -> str | None:
        if token is None:
            return "a program ends with 'end.'" if expected & {".", "END"} else None
        previous = self.last_token.type if self.last_token else ""
        if token.type == "ELSE" and previous == ";":
            return "there must be no ';' before 'else'"
        if hint := _balance_hint(previous, token.type, expected):
            return hint
        if token.type == "=" and "BECOMES" in expected:
            return "an assignment is written ':='"
        if token.type == "BECOMES" and "=" in expected:
            return "a comparison or a definition is written '='"
        if token.type in _RELATIONS and "*" in expected:
            return "put each comparison in parentheses, as in (a < b) and (c < d)"
        if token.type == "ELSE" and self.lexer.history[0].type in _MARKERS:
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
        if self.last_token and previous == "NAME" and self.last_token.value.lower() == "return":
            return "a function gives its result by assigning to its own name"
        if token.type in _OPERATORS and "]" in expected:
            return "a bound is one constant; define the value under 'const' first"
        if "NAME" in expected and token.type.lower() in STANDARD_WORDS + IRIE_WORDS:
            is_name = expected == {"NAME"}
            return f"'{token.value}' is a reserved word" if is_name else None
        if self.lexer.dialect.iso and self.last_token:
            for each in (token, self.last_token):
                if each.type == "NAME" and each.value.lower() in IRIE_WORDS:
                    return f"standard Pascal has no '{each.value}'; leave out --iso to use it"
        words = [word for word in STANDARD_WORDS if word.upper() in expected]
        guess = did_you_mean(token.value, words) if token.type == "NAME" else None
        return guess or self._misspelt_word(self.last_token)

    def _is_before(self, *kinds: str) -> bool:
        following = self.lexer.peek_one()
        return following is not None and following.type in kinds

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
    is_unclosed = found in _DECLARERS or (previous, found) == ("END", ".")
    if is_unclosed and "END" in expected:
        return "is an 'end' missing above?"
    if found == "BECOMES" and expected == {",", ":"}:
        return "statements stand between 'begin' and 'end'; is 'begin' missing?"
    return None
