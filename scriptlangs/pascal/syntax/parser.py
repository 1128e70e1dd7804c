"""Pascal's grammar as a whole."""

from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.parsing import Production, at, spanning
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.lexer import DECLARERS, MARKERS, Lexer
from scriptlangs.pascal.syntax.rules.declarations import DeclarationRules
from scriptlangs.pascal.syntax.rules.expressions import RELATIONS, ExpressionRules
from scriptlangs.pascal.syntax.rules.statements import StatementRules
from scriptlangs.pascal.syntax.rules.turbo import TurboRules
from scriptlangs.pascal.syntax.rules.types import TypeRules


def parse(lexer: Lexer) -> nodes.Script:
    script: nodes.Script = Parser(lexer).parse()
    return script


class Parser(DeclarationRules, TypeRules, StatementRules, ExpressionRules, TurboRules):
    tokens = Lexer.tokens
    start = "text"
    lists = (
        "declarations",
        "statements",
        "constant_definitions",
        "type_definitions",
        "variable_declarations",
    )
    precedence = (
        ("right", "THEN", "ELSE"),
        ("nonassoc", *RELATIONS),
        ("left", "SHL", "SHR"),
        ("left", "+", "-", "OR", "OR_ELSE", "XOR"),
        ("left", "*", "/", "DIV", "MOD", "AND", "AND_THEN"),
        ("right", "NOT"),
        ("left", "POWER"),
    )
    token_names = {
        "NAME": "a name",
        "INTEGER": "a number",
        "BECOMES": "':='",
        "DOTS": "'..'",
        "STRING": "a string",
    }
    phrases = {"NIL": "an expression", "ARRAY": "a type", "REAL": "a constant"}
    brackets = ("BEGIN", "END", "CASE", "RECORD", "REPEAT", "UNTIL", "TRY", *DECLARERS)
    bounds = (
        "BEGIN",
        "END",
        "THEN",
        "ELSE",
        "DO",
        "RECORD",
        "REPEAT",
        "UNTIL",
        "TRY",
        "EXCEPT",
        "FINALLY",
        *DECLARERS,
    )
    stand_ins = {"NAME": ""}
    never_made_up = ("INTEGER", "REAL", "STRING", "CLASS", "FILE", *MARKERS)

    def syntax_error(self, token: Token | None, expected: set[str]) -> list[Token] | None:
        from scriptlangs.pascal.syntax.mistakes import Mistake

        return Mistake(self, token, expected).report()

    def p_program(self, p: Production) -> None:
        "text : block '.'"
        p[0] = nodes.Script(at(p), p[1], None, self.lexer.switches, self.lexer.dialect)

    def p_expression_entry(self, p: Production) -> None:
        "text : EVALUATE expression semicolon"
        self._enter(p, [], [nodes.CallStatement(at(p, 2), p[2])])

    def p_entry(self, p: Production) -> None:
        """text : DECLARE declarations EXECUTE statements
        | DECLARE declarations EXECUTE statements EVALUATE expression semicolon"""
        shown = [nodes.CallStatement(at(p, 6), p[6])] if len(p) > 5 else []
        self._enter(p, p[2], p[4] + shown)

    def _enter(
        self, p: Production, declarations: list[nodes.Declaration], body: list[nodes.Statement]
    ) -> None:
        block = nodes.Block(0, declarations, spanning(nodes.Compound(0, body), p))
        p[0] = nodes.Script(0, spanning(block, p), None, self.lexer.switches, self.lexer.dialect)
