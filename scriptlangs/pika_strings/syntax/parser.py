"""The grammar. Syntax errors have PikaCmd's texts, because scripts can catch and compare them."""

from typing import NamedTuple

from scriptlangs.core.syntax import legacy as parsing
from scriptlangs.core.syntax.legacy import END, Production, at
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.report import Report
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.lexer import Lexer

# `(byte & mask) == bits`, for the first and for a later byte of a UTF-8 sequence.
_UTF8_TESTS = {(0xE0, 0xC0), (0xC0, 0x80)}
_MISSING = {
    ",": "Expected ',' or ')'",
    ":": "Expected '}' or ':'",
    ")": "Missing ')'",
    "]": "Missing ']'",
    "}": "Missing '}'",
    END: "Syntax error",
    ";": "Missing ';'",
}
_FOREIGN_WORDS = {
    "while": "there is no 'while'; write for (; condition; ) ...",
    "return": "there is no 'return'; a function gives its last expression",
    "var": "a variable needs no declaration; assign to it",
}


class Tree(NamedTuple):
    root: nodes.Compound
    # Whether the script takes UTF-8 apart by itself, and so expects files as bytes.
    decodes_utf8: bool


class _StatementFailed(Exception):
    """Ends a parse at its first error, which is in the report."""


def parse(report: Report, start: int = 0) -> Tree:
    """Raises `CompileError`, with the first error of each outermost statement."""
    lexer = Lexer(report, start)
    while True:
        parser = Parser(lexer)
        try:
            return Tree(nodes.Compound(start, parser.parse()), parser.decodes_utf8)
        except _StatementFailed:
            if lexer.position == len(report.source.text) or not lexer.skip_statement():
                report.fail()


def expression_end(report: Report, start: int) -> int:
    """The offset of the first thing that cannot belong to the expression at `start`."""
    return _parse_part(Lexer(report, start, "expression")).position


def literal_end(report: Report) -> int:
    """The offset after the literal that starts the text, or 0."""
    text, lexer = report.source.text, Lexer(report)
    token = None if text.startswith((" ", "\t", "\r", "\n", "/")) else lexer.token()
    if token and token.type == "FUNCTION":
        return _parse_part(Lexer(report, 0, "operand")).position
    if not token or token.type != "LITERAL":
        return 0
    report.raise_errors()
    return lexer.after_blanks() if text[: token.end].lstrip("+-").isalpha() else token.end


def _parse_part(lexer: Lexer) -> Lexer:
    try:
        Parser(lexer).parse()
    except _StatementFailed:
        lexer.report.fail()
    return lexer


class Parser(parsing.Parser):
    tokens = Lexer.tokens
    start = "statements"
    precedence = (
        ("right", "BODY", "ELSE"),
        ("right", "ASSIGN"),
        ("left", "OR"),
        ("left", "AND"),
        ("left", "BIT_OR"),
        ("left", "BIT_XOR"),
        ("left", "BIT_AND"),
        ("left", "EQUALITY"),
        ("left", "COMPARE"),
        ("left", "CONCAT"),
        ("left", "SHIFT"),
        ("left", "SUM"),
        ("left", "PRODUCT"),
        ("right", "PREFIX"),
        ("left", "STEP", "MEMBER", "CALL", "SUBSCRIPT", "SUBSTRING"),
    )

    lexer: Lexer
    decodes_utf8 = False
    _after_while = False

    def p_statements(self, p: Production) -> None:
        """statements : optional
        | statements ';' optional"""
        p[0] = [] if len(p) == 2 else p[1]
        if last := p[len(p) - 1]:
            p[0].append(last)

    def p_optional(self, p: Production) -> None:
        """optional : expression %prec BODY
        |"""
        p[0] = p[1] if len(p) == 2 else None

    def p_literal(self, p: Production) -> None:
        """expression : LITERAL"""
        p[0] = nodes.Literal(at(p), p[1])

    def p_name(self, p: Production) -> None:
        """expression : NAME"""
        p[0] = nodes.Name(at(p), p[1])

    def p_parentheses(self, p: Production) -> None:
        """expression : '(' expression ')'"""
        p[0] = p[2]

    def p_indirect(self, p: Production) -> None:
        """expression : '[' expression ']'"""
        p[0] = nodes.Indirect(at(p), p[2])

    def p_compound(self, p: Production) -> None:
        """expression : '{' statements '}'"""
        p[0] = nodes.Compound(at(p), p[2])

    def p_function(self, p: Production) -> None:
        """expression : FUNCTION '{' statements '}'"""
        p[0] = nodes.Function(at(p), at(p, 2), at(p, 4) + 1, nodes.Compound(at(p, 2), p[3]))

    def p_lambda(self, p: Production) -> None:
        """expression : LAMBDA here expression %prec BODY"""
        p[0] = nodes.Lambda(at(p), p[2], self.lexer.position, p[3])

    def p_here(self, p: Production) -> None:
        """here :"""
        p[0] = self.lexer.position

    def p_if(self, p: Production) -> None:
        """expression : IF '(' expression ')' expression %prec BODY
        | IF '(' expression ')' expression ELSE expression"""
        p[0] = nodes.If(at(p), p[3], p[5], p[7] if len(p) == 8 else None)

    def p_for(self, p: Production) -> None:
        """expression : FOR '(' optional ';' optional ';' optional ')' optional"""
        p[0] = nodes.For(at(p), p[3], p[5], p[7], p[9])

    def p_prefix(self, p: Production) -> None:
        """expression : PREFIX expression"""
        if p[1] == "@":
            p[0] = nodes.Reference(at(p), p[2])
        elif p[1] in ("++", "--"):
            p[0] = nodes.Step(at(p), p[2], 1 if p[1] == "++" else -1, False)
        else:
            p[0] = nodes.Unary(at(p), p[1], p[2])

    def p_postfix(self, p: Production) -> None:
        """expression : expression STEP"""
        p[0] = nodes.Step(at(p), p[1], 1 if p[2] == "++" else -1, True)

    def p_member(self, p: Production) -> None:
        """expression : expression MEMBER"""
        p[0] = nodes.Element(at(p), p[1], nodes.Literal(at(p, 2), p[2]))

    def p_subscript(self, p: Production) -> None:
        """expression : expression SUBSCRIPT expression ']'"""
        p[0] = nodes.Element(at(p), p[1], p[3])

    def p_character(self, p: Production) -> None:
        """expression : expression SUBSTRING optional '}'"""
        p[0] = nodes.Character(at(p, 2), p[1], p[3])

    def p_substring(self, p: Production) -> None:
        """expression : expression SUBSTRING optional ':' optional '}'"""
        p[0] = nodes.Substring(at(p, 2), p[1], p[3], p[5])

    def p_call(self, p: Production) -> None:
        """expression : expression CALL arguments ')'"""
        p[0] = nodes.Call(at(p), p[1], [] if p[3] == [None] else p[3])
        self._after_while |= getattr(p[1], "identifier", "") == "while"

    def p_arguments(self, p: Production) -> None:
        """arguments : optional
        | arguments ',' optional"""
        p[0] = [] if len(p) == 2 else p[1]
        p[0].append(p[len(p) - 1])

    def p_binary(self, p: Production) -> None:
        """expression : expression BIT_OR expression
        | expression BIT_XOR expression
        | expression BIT_AND expression
        | expression EQUALITY expression
        | expression COMPARE expression
        | expression CONCAT expression
        | expression SHIFT expression
        | expression SUM expression
        | expression PRODUCT expression"""
        p[0] = nodes.Binary(at(p, 2), p[1], p[2], p[3])
        match p[1], p[3]:
            case nodes.Binary(operator="&", right=nodes.Literal() as mask), nodes.Literal() as bits:
                self.decodes_utf8 |= "=" in p[2] and (mask.value, bits.value) in _UTF8_TESTS

    def p_logical(self, p: Production) -> None:
        """expression : expression OR expression
        | expression AND expression"""
        p[0] = nodes.Logical(at(p, 2), p[1], p[2], p[3])

    def p_assign(self, p: Production) -> None:
        """expression : expression ASSIGN expression"""
        p[0] = nodes.Assign(at(p), p[1], p[2][:-1], p[3])
        if isinstance(p[3], nodes.Function | nodes.Lambda) and (name := spelling(p[1])):
            p[3].name = name

    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        offset = self.end_of_last_token if token is None else token.lexpos
        message, hint = _message(token, expected), self.hint(token, expected)
        self.report.syntax_error(offset, message, hint, incomplete=token is None)
        raise _StatementFailed

    def hint(self, token: Token | None, expected: set[str]) -> str | None:
        if token is None:
            return "an expression must follow" if _needs_operand(expected) else None
        if self._after_while:
            return _FOREIGN_WORDS["while"]
        before = self.last_token
        if before and before.type == "NAME" and before.value in _FOREIGN_WORDS:
            return _FOREIGN_WORDS[before.value]
        if token.value in ("“", "”", "‘", "’"):
            return "a word processor made this quote curly; type a straight one"
        if token.value == "?":
            return "there is no '? :'; 'if' gives a value: x = if (a) b else c"
        if _needs_operand(expected):
            return f"expected an expression, found {self.describe(token)}"
        if token.type == "STRAY" and ";" in expected and token.value.isidentifier():
            return f"put a ';' before {self.describe(token)}; one is needed even after a '}}'"
        return None if token.type == "ELSE" else f"did not expect {self.describe(token)}"


def _needs_operand(expected: set[str]) -> bool:
    return "LITERAL" in expected and expected.isdisjoint(_MISSING)


def _message(token: Token | None, expected: set[str]) -> str:
    if expected in ({"("}, {"{"}):
        return f"Expected '{min(expected)}'"
    if token and token.type == "ELSE" and "LITERAL" in expected:
        return "Unexpected 'else' (preceded by ';'?)"
    if token and {";", "}"} <= expected:
        return "Syntax error (missing ';')?"
    return next((text for kind, text in _MISSING.items() if kind in expected), "Syntax error")


def spelling(place: Node) -> str | None:
    """The dotted name of a variable, if nothing in it is computed."""
    match place:
        case nodes.Name(identifier=identifier):
            return identifier
        case nodes.Element(base=base, key=nodes.Literal(value=key)) if name := spelling(base):
            return f"{name}.{key}"
    return None
