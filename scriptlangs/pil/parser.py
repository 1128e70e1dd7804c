"""Tokens to a syntax tree."""

from scriptlangs.core.syntax import parsing
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.parsing import Production, at, spanning
from scriptlangs.pil import nodes
from scriptlangs.pil.lexer import Lexer


def parse(lexer: Lexer) -> nodes.Script:
    script: nodes.Script = Parser(lexer).parse()
    return script


def parse_as_assigned(lexer: Lexer) -> nodes.Script:
    """For text that starts with an expression: it is read as if `_ :=` stood before it."""
    lexer.queue.extendleft([made_up("ASSIGN", ":=", 0), made_up("NAME", "_", 0)])
    return parse(lexer)


class Parser(parsing.Parser):
    tokens = Lexer.tokens + tuple(Lexer.literals)
    start = "script"
    nodes_a_level = 2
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
    bounds = ("BEGIN", "END", "THEN", "ELSE", "DO")
    brackets = ("BEGIN", "END")
    stand_ins = {"NUMBER": 0}

    def syntax_error(self, token: Token | None, expected: set[str]) -> list[Token] | None:
        from scriptlangs.pil.hints.syntax import Mistake

        return Mistake(self, token, expected).explain()

    def p_script(self, p: Production) -> None:
        """script : statements
        | statements '.'"""
        p[0] = nodes.Script(0, p[1])
        p[0].span = 0, len(self.lexer.source.text)

    def p_statements(self, p: Production) -> None:
        """statements : statement
        | statements ';' statement"""
        statements, last = (p[1], p[3]) if len(p) > 2 else ([], p[1])
        if not isinstance(last, nodes.Empty):
            statements.append(last)
        p[0] = statements

    def p_empty(self, p: Production) -> None:
        """statement :"""
        p[0] = nodes.Empty(0)

    def p_block(self, p: Production) -> None:
        """statement : BEGIN statements END"""
        p[0] = nodes.Block(at(p), p[2])

    def p_assign(self, p: Production) -> None:
        """statement : variable ASSIGN expression"""
        p[0] = nodes.Assign(at(p), p[1], p[3])

    def p_perform(self, p: Production) -> None:
        """statement : call
        | NAME"""
        call = p[1] if isinstance(p[1], nodes.Call) else spanning(nodes.Call(at(p), p[1], []), p)
        p[0] = nodes.Perform(at(p), call)

    def p_declare(self, p: Production) -> None:
        """statement : VAR variables"""
        p[0] = nodes.Declare(at(p), p[2])

    def p_if(self, p: Production) -> None:
        """statement : IF expression THEN statement
        | IF expression THEN statement ELSE statement"""
        p[0] = nodes.If(at(p), p[2], p[4], p[6] if len(p) > 5 else None)

    def p_while(self, p: Production) -> None:
        """statement : WHILE expression DO statement"""
        p[0] = nodes.While(at(p), p[2], p[4])

    def p_for(self, p: Production) -> None:
        """statement : FOR variable ASSIGN expression TO expression DO statement"""
        p[0] = nodes.For(at(p), p[2], p[4], p[6], p[8])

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
        """variable : NAME
        expression : NAME"""
        p[0] = nodes.Variable(at(p), p[1])

    def p_call(self, p: Production) -> None:
        """call : NAME '(' ')'
        | NAME '(' arguments ')'"""
        p[0] = nodes.Call(at(p), p[1], p[3] if len(p) > 4 else [])

    def p_operand(self, p: Production) -> None:
        """expression : call"""
        p[0] = p[1]

    def p_brackets(self, p: Production) -> None:
        """expression : '(' expression ')'"""
        p[0] = p[2]
        p[0].brackets += 1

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
