"""The grammar. Syntax errors have PikaCmd's texts, because scripts can catch and compare them."""

from scriptlangs.core.syntax import parsing
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.parsing import END, Production, at, span_of, spanning
from scriptlangs.core.syntax.report import Report
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.lexer import Extent, Lexer

_LONGEST_HEADING = 40  # in tokens
_MISSING = {
    ",": "Expected ',' or ')'",
    ":": "Expected '}' or ':'",
    ")": "Missing ')'",
    "]": "Missing ']'",
    "}": "Missing '}'",
    END: "Syntax error",
    ";": "Missing ';'",
}


def parse(lexer: Lexer) -> nodes.Script:
    """Unless the lexer `recovers`, the first error raises `CompileError`."""
    script: nodes.Script = Parser(lexer).parse()
    if not lexer.recovers:
        lexer.report.raise_errors()
    return script


def end_of(report: Report, extent: Extent, start: int = 0) -> int:
    """The offset of the first thing that cannot belong to the `extent` at `start`."""
    lexer = Lexer(report, extent, start)
    parse(lexer)
    return lexer.end


def literal_end(report: Report) -> int:
    """The offset after the literal that starts the text, or 0."""
    text, lexer = report.source.text, Lexer(report, "text")
    token = None if text.startswith((" ", "\t", "\r", "\n", "/")) else lexer.token()
    if token and token.type == "FUNCTION":
        return end_of(report, "operand")
    if not token or token.type != "LITERAL":
        return 0
    report.raise_errors()
    return lexer.after_blanks(token.end) if text[: token.end].lstrip("+-").isalpha() else token.end


class Parser(parsing.Parser):
    tokens = Lexer.tokens
    start = "script"
    lists = ("statements",)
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

    bounds = ("{", "}", "BLOCK")
    brackets = ("{", "}", "SUBSTRING", "BLOCK")
    stand_ins = {"LITERAL": ""}
    never_made_up = ("BLOCK",)

    lexer: Lexer

    def p_script(self, p: Production) -> None:
        """script : statements"""
        p[0] = nodes.Script(self.lexer.start, p[1])
        p[0].span = 0, self.lexer.end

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
        body = spanning(nodes.Compound(at(p, 2), p[3]), p, 2)
        p[0] = nodes.Function(at(p), body, *body.span)

    def p_lambda(self, p: Production) -> None:
        """expression : LAMBDA expression %prec BODY"""
        start, end = span_of(p, 2)
        p[0] = nodes.Lambda(at(p), p[2], start, self.lexer.after_blanks(end))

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
        p[0] = nodes.Element(at(p), p[1], spanning(nodes.Literal(at(p, 2), p[2]), p, 2))

    def p_subscript(self, p: Production) -> None:
        """expression : expression SUBSCRIPT expression ']'"""
        p[0] = nodes.Element(at(p), p[1], p[3])

    def p_character(self, p: Production) -> None:
        """expression : expression SUBSTRING optional '}'"""
        p[0] = nodes.Character(at(p, 2), p[1], p[3])

    def p_substring(self, p: Production) -> None:
        """expression : expression SUBSTRING optional ':' optional '}'"""
        p[0] = nodes.Substring(at(p, 2), p[1], p[3], p[5])

    def p_misplaced_block(self, p: Production) -> None:
        """expression : block_start statements '}'"""
        p[0] = nodes.Compound(p[1][0].at, p[1] + p[2])

    def p_block_start(self, p: Production) -> None:
        """block_start : expression SUBSTRING optional BLOCK"""
        p[0] = [p[1], *filter(None, [p[3]])]
        if not self.report.is_in_doubt(span_of(p, 2)):
            from scriptlangs.pika_strings.syntax.hints import report_block

            report_block(self.lexer, p.slice[2], p.slice[4])
        self.report.doubt(span_of(p, 1, 2))

    def p_call(self, p: Production) -> None:
        """expression : expression CALL arguments ')'"""
        p[0] = nodes.Call(at(p), p[1], [] if p[3] == [None] else p[3])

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

    def p_logical(self, p: Production) -> None:
        """expression : expression OR expression
        | expression AND expression"""
        p[0] = nodes.Logical(at(p, 2), p[1], p[2], p[3])

    def p_assign(self, p: Production) -> None:
        """expression : expression ASSIGN expression"""
        p[0] = nodes.Assign(at(p), p[1], p[2][:-1], p[3])
        if isinstance(p[3], nodes.Function | nodes.Lambda) and (name := _spelling(p[1])):
            p[3].name = name

    def syntax_error(self, token: Token | None, expected: set[str]) -> list[Token] | None:
        """What is mended is the `;` after a block, or the rest of a loop's heading."""
        from scriptlangs.pika_strings.syntax.hints import Mistake

        mistake, last = Mistake(self.lexer, token), self.last_token
        if not (self.lexer.recovers and mistake.is_an_echo(expected)):
            place = self.end_of_last_token if token is None else (token.lexpos, token.end)
            if (
                not token
                and last
                and last.type == "LITERAL"
                and self.lexer.source.text.startswith("<", last.lexpos)
            ):
                place = last.lexpos, last.lexpos + 1  # a native's name, open, takes all the rest
            message, hint = _message(token, expected), mistake.hint(expected)
            self.report.syntax_error(place, message, hint, incomplete=token is None)
        if not self.lexer.recovers:
            self.report.fail()
        if token and last and last.type == "}" and self.would_take([";", token.type]):
            return [made_up(";", ";", last.end), token]
        return self._end_heading(loop, token) if token and (loop := mistake.heading()) else None

    def _end_heading(self, loop: Token, token: Token) -> list[Token] | None:
        """Skip to the `)` of a loop, or the statements after it would be taken for its parts."""
        depth, ahead = 0, [token, *self.lexer.peek(_LONGEST_HEADING)]
        for each in ahead:
            depth += (each.type in ("(", "CALL")) - (each.type == ")")
            if depth < 0:
                break
        else:
            return None
        for missing in ([], [";"], [";", ";"]):
            if self.would_take([*missing, ")"]):
                for _ in range(ahead.index(each)):
                    self.lexer.queue.popleft()
                self.report.doubt((loop.lexpos, each.end))
                return [*(made_up(kind, kind, token.lexpos) for kind in missing), each]
        return None


def _message(token: Token | None, expected: set[str]) -> str:
    if expected in ({"("}, {"{"}):
        return f"Expected '{min(expected)}'"
    if token and token.type == "ELSE" and "LITERAL" in expected:
        return "Unexpected 'else' (preceded by ';'?)"
    if token and {";", "}"} <= expected:
        return "Syntax error (missing ';')?"
    return next((text for kind, text in _MISSING.items() if kind in expected), "Syntax error")


def _spelling(place: Node) -> str | None:
    """The dotted name of a variable, if nothing in it is computed."""
    match place:
        case nodes.Name(identifier=identifier):
            return identifier
        case nodes.Element(base=base, key=nodes.Literal(value=key)) if name := _spelling(base):
            return f"{name}.{key}"
    return None
