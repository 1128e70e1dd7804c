"""Pascal's grammar as a whole, and its syntax errors."""

from scriptlangs.core.diagnostics import did_you_mean
from scriptlangs.core.lexing import Token
from scriptlangs.core.parsing import END, Production, at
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
_MARKERS = {"EVALUATE", "DECLARE", "EXECUTE"}
_DECLARERS = {"PROGRAM", "LABEL", "CONST", "TYPE", "VAR", "PROCEDURE", "FUNCTION"}
# If recovery skips one of these, the parser no longer knows how the blocks nest.
_STRUCTURE = {"BEGIN", "END", "CASE", "OF", "RECORD", "REPEAT", "UNTIL", *_DECLARERS}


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

    def __init__(self, lexer: Lexer, recovering: bool = True) -> None:
        super().__init__(lexer)
        self._is_recovering = recovering
        # So that a faulty statement lasts until a token that can follow a statement.
        self.engine.disable_defaulted_states()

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
        "text : DECLARE declarations EXECUTE statements"
        p[0] = nodes.Block(at(p), p[2], nodes.Compound(at(p, 3), p[4]))

    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        from scriptlangs.pascal import foreign

        history = self.lexer.history
        if self._last_error is not None and (token is None or self._has_lost_its_way()):
            self.report.fail()
        self._last_error = len(history) - 1
        if len(history) > 1 and (history[-2].type, history[-2].value) == ("STRING", None):
            return  # the unclosed string took the rest of its line
        if token and (found := foreign.find(history, expected)):
            self.report.error(found[0].lexpos, *found[1:])
            self.report.fail()
        if token is not None and token.type == "EXECUTE":
            token = None
        if token and expected & {";", "WHILE"} == {";"} and self._starts_line(token):
            hint = self.hint(token, expected)
            message = f"expected ';' before {self.describe(token)}"
            self.report.error(self.end_of_last_token, message, hint)
        else:
            super().syntax_error(token, expected - _MARKERS)
        if token is None or not self._is_recovering or self._is_beyond_recovery():
            self.report.fail()

    def _starts_line(self, token: Token) -> bool:
        position = self.report.source.locate(token.lexpos)
        is_word = token.type == "NAME" or token.type.lower() in STANDARD_WORDS
        return is_word and not position.text[: position.column - 1].strip()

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
        start = self._last_error
        while start and history[start - 1].type not in (";", "BEGIN", "REPEAT", *_DECLARERS):
            start -= 1
        if self._last_error - start == 1 and self._misspelt_word(history[start]):
            return True
        for token in history[start:]:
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
            expected = {"BECOMES", ";"}
        return super().describe_expected(expected)

    def hint(self, token: Token | None, expected: set[str]) -> str | None:
        if token is None:
            return "a program ends with 'end.'" if expected & {".", "END"} else None
        previous = self.last_token.type if self.last_token else ""
        if token.type == "ELSE" and previous == ";":
            return "there must be no ';' before 'else'"
        if token.type == "=" and "BECOMES" in expected:
            return "an assignment is written ':='"
        if token.type == "BECOMES" and "=" in expected:
            return "a comparison or a definition is written '='"
        if token.type in _RELATIONS and "*" in expected:
            return "put each comparison in parentheses, as in (a < b) and (c < d)"
        if token.type == "STRING" == previous:
            return "join strings with '+'; a quote inside a string is written twice"
        if token.type == ":" and expected == {",", "]"}:
            return "conformant arrays belong to level 1 of the standard, which Irie lacks"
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

    def _misspelt_word(self, token: Token | None) -> str | None:
        if token is None or token.type != "NAME" or len(token.value) < 3:
            return None
        return did_you_mean(token.value, STANDARD_WORDS)
