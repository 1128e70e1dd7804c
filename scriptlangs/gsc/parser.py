"""The grammar of gsc. It is generous about what stands where; the checker is not."""

from scriptlangs.core.parsing import Production, at
from scriptlangs.core.report import Report
from scriptlangs.core.source import Source
from scriptlangs.gsc import nodes
from scriptlangs.gsc.lexer import Lexer
from scriptlangs.gsc.syntax_errors import ExplainingParser


def parse(report: Report, source: Source | None = None) -> list[nodes.Statement]:
    statements: list[nodes.Statement] = Parser(Lexer(report, source)).parse()
    return statements


class Parser(ExplainingParser):
    tokens = Lexer.tokens
    start = "statements"
    precedence = (
        ("left", "OR"),
        ("left", "AND"),
        ("left", "EQUALITY"),
        ("left", "ORDER"),
        ("left", "+", "-"),
        ("left", "*", "/"),
        ("right", "!", "UNARY"),
    )

    def p_no_statements(self, p: Production) -> None:
        """statements :"""
        p[0] = []

    def p_statements(self, p: Production) -> None:
        """statements : statements statement"""
        p[0] = p[1]
        p[0].append(p[2])

    def p_skipped_statement(self, p: Production) -> None:
        """statements : statements ';'
        | statements error ';'
        | statements error block
        | statements error block ELSE block"""
        p[0] = p[1]

    def p_block(self, p: Production) -> None:
        """block : '{' statements '}'
        | '{' statements error '}'"""
        p[0] = p[2]

    def p_function(self, p: Production) -> None:
        """statement : FUNC NAME '(' parameters ')' block
        | FUNC NAME '(' nothing ')' block"""
        p[0] = nodes.Function(at(p, 2), p[2], p[4], p[6])

    def p_rule(self, p: Production) -> None:
        """statement : REGEX LINE block
        | REGEX GLOBAL block"""
        pattern, ignore_case = p[1]
        p[0] = nodes.Rule(at(p), pattern, ignore_case, p[2] == "global", p[3])

    def p_end(self, p: Production) -> None:
        """statement : END block"""
        p[0] = nodes.End(at(p), p[2])

    def p_command(self, p: Production) -> None:
        """statement : EDIT arguments ';'"""
        p[0] = nodes.Command(at(p), p[1], p[2][0], p[2][1:])

    def p_print(self, p: Production) -> None:
        """statement : PRINT expression ';'"""
        p[0] = nodes.Print(at(p), p[1], p[2])

    def p_evaluate(self, p: Production) -> None:
        """statement : expression ';'"""
        p[0] = nodes.Evaluate(at(p), p[1])

    def p_return(self, p: Production) -> None:
        """statement : RETURN expression ';'
        | RETURN ';'"""
        p[0] = nodes.Return(at(p), p[2] if len(p) == 4 else None)

    def p_break(self, p: Production) -> None:
        """statement : BREAK ';'"""
        p[0] = nodes.Break(at(p))

    def p_while(self, p: Production) -> None:
        """statement : WHILE '(' expression ')' block"""
        p[0] = nodes.While(at(p), p[3], p[5])

    def p_selection(self, p: Production) -> None:
        """statement : selection"""
        p[0] = p[1]

    def p_if(self, p: Production) -> None:
        """selection : IF '(' expression ')' block
        | IF '(' expression ')' block ELSE block"""
        p[0] = nodes.If(at(p), p[3], p[5], p[7] if len(p) == 8 else [])

    def p_else_if(self, p: Production) -> None:
        """selection : IF '(' expression ')' block ELSE selection"""
        p[0] = nodes.If(at(p), p[3], p[5], [p[7]])

    def p_nothing(self, p: Production) -> None:
        """nothing :"""
        p[0] = []

    def p_first_item(self, p: Production) -> None:
        """arguments : expression
        parameters : variable"""
        p[0] = [p[1]]

    def p_next_item(self, p: Production) -> None:
        """arguments : arguments ',' expression
        parameters : parameters ',' variable"""
        p[0] = p[1]
        p[0].append(p[3])

    def p_binary(self, p: Production) -> None:
        """expression : expression OR expression
        | expression AND expression
        | expression EQUALITY expression
        | expression ORDER expression
        | expression '+' expression
        | expression '-' expression
        | expression '*' expression
        | expression '/' expression"""
        p[0] = nodes.Binary(at(p, 2), p[1], p[2], p[3])

    def p_unary(self, p: Production) -> None:
        """expression : '!' expression
        | '-' expression %prec UNARY"""
        p[0] = nodes.Unary(at(p), p[1], p[2])

    def p_parentheses(self, p: Production) -> None:
        """expression : '(' expression ')'"""
        p[0] = p[2]

    def p_call(self, p: Production) -> None:
        """expression : NAME '(' arguments ')'
        | NAME '(' nothing ')'"""
        p[0] = nodes.Call(at(p), p[1], p[3])

    def p_number(self, p: Production) -> None:
        """expression : NUMBER"""
        p[0] = nodes.Number(at(p), p[1])

    def p_text(self, p: Production) -> None:
        """expression : TEXT"""
        p[0] = nodes.Text(at(p), p[1])

    def p_attribute(self, p: Production) -> None:
        """expression : location ATTRIBUTE"""
        p[0] = nodes.Attribute(at(p, 2), p[1], p[2])

    def p_named(self, p: Production) -> None:
        """expression : variable
        | location"""
        p[0] = p[1]

    def p_variable(self, p: Production) -> None:
        """variable : NAME"""
        p[0] = nodes.Variable(at(p), p[1])

    def p_location(self, p: Production) -> None:
        """location : LOCATION"""
        p[0] = nodes.Location(at(p), p[1])
