"""Tokens to a syntax tree. A statement's value is a list, so `begin ... end` needs no node."""

import re

from scriptlangs.core.syntax import legacy as parsing
from scriptlangs.core.syntax.legacy import END, Production, at
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.report import Report
from scriptlangs.pil import nodes
from scriptlangs.pil.lexer import Lexer

_FRACTION = re.compile(r"\d\.\d")
_FOREIGN_WORDS = {
    "downto": "a for loop only counts up; use while",
    "div": "/ divides whole numbers",
}


def parse(report: Report) -> list[nodes.Statement]:
    statements: list[nodes.Statement] = Parser(Lexer(report)).parse()
    return statements


class Parser(parsing.Parser):
    tokens = Lexer.tokens + tuple(Lexer.literals)
    start = "script"
    precedence = (
        ("nonassoc", "THEN"),
        ("nonassoc", "ELSE"),
        ("left", "AND", "OR", "XOR"),
        ("left", "COMPARISON"),
        ("left", "+", "-", "BITOR", "BITXOR"),
        ("left", "*", "/", "MOD", "SHL", "SHR", "BITAND"),
        ("left", "^"),
        ("right", "NOT", "BITNOT"),
    )
    token_names = {"NAME": "a name", "NUMBER": "a number", "ASSIGN": "':='"}
    phrases = {
        "STRING": "a value",
        "THEN": "'then'",
        "DO": "'do'",
        "TO": "'to'",
        ")": "')'",
        "ASSIGN": "':='",
    }

    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        # Going on after an error may have passed over a `begin` or an `end`.
        if not self.report.error_count or (token and token.type != "END"):
            super().syntax_error(token, expected)

    def describe_expected(self, expected: set[str]) -> str | None:
        if "BEGIN" in expected or not self.last_token or self.last_token.type == ";":
            return "a statement or 'end'" if "END" in expected else "a statement"
        if ";" in expected and "ASSIGN" not in expected:
            return "';' or 'end'" if "END" in expected else "';'"
        return super().describe_expected(expected) or "the end of the script" * (END in expected)

    def hint(self, token: Token | None, expected: set[str]) -> str | None:
        if token is None:
            return "a 'begin' has no 'end'" if "END" in expected else None
        if token.type == "ELSE" and self.last_token and self.last_token.type == ";":
            return "remove the ';' before 'else'"
        if token.type == "END" and END in expected:
            return "this 'end' has no 'begin'"
        if token.type == "COMPARISON" and "ASSIGN" in expected:
            return "':=' assigns and '=' compares"
        if token.type == "PARAMETER" and "BEGIN" in expected:
            return "a parameter cannot be changed; copy it to a variable"
        if _FRACTION.search(self.report.source.text, token.lexpos - 2, token.lexpos + 2):
            return "PIL has only whole numbers"
        return _FOREIGN_WORDS.get(token.value) if token.type == "NAME" else None

    def p_script(self, p: Production) -> None:
        """script : statements
        | statements '.'"""
        p[0] = p[1]

    def p_statements(self, p: Production) -> None:
        """statements : statement
        | statements ';' statement"""
        p[0] = p[1]
        if len(p) > 2:
            p[0] += p[3]

    def p_statements_resumed(self, p: Production) -> None:
        """statements : statements skipped statement"""
        p[0] = []

    def p_skipped(self, p: Production) -> None:
        """skipped : error ';'"""
        self.engine.errok()

    def p_empty(self, p: Production) -> None:
        """statement :"""
        p[0] = []

    def p_compound(self, p: Production) -> None:
        """statement : BEGIN statements END
        | BEGIN statements error END"""
        p[0] = p[2]

    def p_assign(self, p: Production) -> None:
        """statement : variable ASSIGN expression"""
        p[0] = [nodes.Assign(at(p), p[1], p[3])]

    def p_perform(self, p: Production) -> None:
        """statement : call
        | NAME"""
        call = p[1] if isinstance(p[1], nodes.Call) else nodes.Call(at(p), p[1], [])
        p[0] = [nodes.Perform(at(p), call)]

    def p_declare(self, p: Production) -> None:
        """statement : VAR variables"""
        p[0] = [nodes.Declare(at(p), p[2])]

    def p_if(self, p: Production) -> None:
        """statement : IF expression THEN statement
        | IF expression THEN statement ELSE statement"""
        p[0] = [nodes.If(at(p), p[2], p[4], p[6] if len(p) > 5 else [])]

    def p_while(self, p: Production) -> None:
        """statement : WHILE expression DO statement"""
        p[0] = [nodes.While(at(p), p[2], p[4])]

    def p_for(self, p: Production) -> None:
        """statement : FOR variable ASSIGN expression TO expression DO statement"""
        p[0] = [nodes.For(at(p), p[2], p[4], p[6], p[8])]

    def p_list(self, p: Production) -> None:
        """variables : variable
        | variables ',' variable
        arguments : expression
        | arguments ',' expression"""
        if len(p) == 2:
            p[0] = [p[1]]
        else:
            p[0] = p[1]
            p[0].append(p[3])

    def p_variable(self, p: Production) -> None:
        """variable : NAME"""
        p[0] = nodes.Variable(at(p), p[1])

    def p_call(self, p: Production) -> None:
        """call : NAME '(' ')'
        | NAME '(' arguments ')'"""
        p[0] = nodes.Call(at(p), p[1], p[3] if len(p) > 4 else [])

    def p_operand(self, p: Production) -> None:
        """expression : variable
        | call
        | '(' expression ')'"""
        p[0] = p[1] if len(p) == 2 else p[2]

    def p_number(self, p: Production) -> None:
        """expression : NUMBER"""
        p[0] = nodes.Number(at(p), p[1])

    def p_string(self, p: Production) -> None:
        """expression : STRING"""
        p[0] = nodes.String(at(p), p[1])

    def p_parameter(self, p: Production) -> None:
        """expression : PARAMETER
        | '*' NUMBER"""
        p[0] = nodes.Parameter(at(p), p[len(p) - 1], len(p) > 2)

    def p_unary(self, p: Production) -> None:
        """expression : NOT expression
        | BITNOT expression
        | '-' expression %prec NOT"""
        p[0] = nodes.Unary(at(p), p[1], p[2])

    def p_binary(self, p: Production) -> None:
        """expression : expression '^' expression
        | expression '*' expression
        | expression '/' expression
        | expression MOD expression
        | expression SHL expression
        | expression SHR expression
        | expression BITAND expression
        | expression '+' expression
        | expression '-' expression
        | expression BITOR expression
        | expression BITXOR expression
        | expression COMPARISON expression
        | expression AND expression
        | expression OR expression
        | expression XOR expression"""
        p[0] = nodes.Binary(at(p, 2), p[2], p[1], p[3])
