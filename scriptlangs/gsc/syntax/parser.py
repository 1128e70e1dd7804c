"""The grammar of gsc. It is generous about what stands where; the checker is not."""

from scriptlangs.core.syntax import parsing
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.parsing import Production, at, span_of
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.syntax.lexer import Lexer


def parse(lexer: Lexer) -> nodes.Script:
    script: nodes.Script = Parser(lexer).parse()
    return script


class Parser(parsing.Parser):
    lexer: Lexer
    tokens = Lexer.tokens
    start = "script"
    lists = ("statements",)
    token_names = {"NAME": "a name that starts with $ or #"}
    phrases = {"WHILE": "a statement", "NUMBER": "a value"}
    bounds = brackets = ("{", "}")
    stand_ins = {"NUMBER": "0", "NAME": "$"}
    never_made_up = ("REGEX", "LOCATION", "ATTRIBUTE", "COMMAND")
    precedence = (
        ("left", "OR"),
        ("left", "AND"),
        ("left", "EQUALITY", "IN"),
        ("left", "ORDER"),
        ("left", "+", "-"),
        ("left", "*", "/"),
        ("right", "!", "UNARY"),
    )

    def syntax_error(self, token: Token | None, expected: set[str]) -> list[Token] | None:
        from scriptlangs.gsc.syntax.mistakes import explain

        offset = token.lexpos if token else self.end_of_last_token
        if self.lexer.refuse_sed(offset - self.lexer.source.base):
            return None
        hint, message, place, meant, doubted = explain(self, token, expected)
        if message:
            place = offset if place is None else place
            self.report.syntax_error(place, message, hint, incomplete=token is None)
        else:
            self.reject(token, expected, hint)
        if doubted:
            self.report.doubt(doubted)
        return meant

    def describe_expected(self, expected: set[str]) -> str | None:
        if "+" in expected:  # a value could go on, but that is rarely what is missing
            expected = expected & {";", ")", "]"} or expected & {"LINE"} or {","}
        return super().describe_expected(expected)

    def p_script(self, p: Production) -> None:
        """script : body"""
        source = self.lexer.source
        p[0] = nodes.Script(source.base, p[1])
        p[0].span = source.base, source.base + len(source.text)

    def p_body(self, p: Production) -> None:
        """body : statements
        | statements simple"""
        p[0] = p[1]
        if len(p) == 3:
            p[0].append(p[2])

    def p_no_statements(self, p: Production) -> None:
        """statements :"""
        p[0] = []

    def p_statements(self, p: Production) -> None:
        """statements : statements statement"""
        p[0] = p[1]
        p[0].append(p[2])

    def p_empty_statement(self, p: Production) -> None:
        """statements : statements ';'"""
        p[0] = p[1]

    def p_block(self, p: Production) -> None:
        """block : '{' body '}'"""
        p[0] = p[2]

    def p_function(self, p: Production) -> None:
        """statement : FUNC NAME '(' parameters ')' block
        | FUNC NAME '(' nothing ')' block"""
        p[0] = nodes.Function(at(p, 2), p[2], p[4], p[6])

    def p_rule(self, p: Production) -> None:
        """statement : expression kind block"""
        p[0] = nodes.Rule(span_of(p)[0], p[1], None, p[2], p[3])

    def p_range(self, p: Production) -> None:
        """statement : expression TO expression kind block"""
        p[0] = nodes.Rule(span_of(p)[0], p[1], p[3], p[4], p[5])

    def p_every_line(self, p: Production) -> None:
        """statement : LINE block
        | GLOBAL block"""
        p[0] = nodes.Rule(at(p), None, None, p[1], p[2])

    def p_bare_block(self, p: Production) -> None:
        """statement : '{' body '}'"""
        p[0] = nodes.Rule(at(p), None, None, "", p[2])

    def p_kind(self, p: Production) -> None:
        """kind : LINE
        | GLOBAL
        |"""
        p[0] = p[1] if len(p) == 2 else ""

    def p_end(self, p: Production) -> None:
        """statement : END block
        | END FILE block"""
        p[0] = nodes.End(at(p), len(p) == 4, p[len(p) - 1])

    def p_command(self, p: Production) -> None:
        """simple : COMMAND arguments"""
        p[0] = nodes.Command(at(p), p[1], p[2][0], p[2][1:])

    def p_print(self, p: Production) -> None:
        """simple : PRINT expression
        | PRINT expression TO expression"""
        p[0] = nodes.Print(at(p), p[1], p[2], p[4] if len(p) == 5 else None)

    def p_print_the_line(self, p: Production) -> None:
        """simple : PRINT
        | PRINT TO expression"""
        p[0] = nodes.Print(at(p), p[1], None, p[3] if len(p) == 4 else None)

    def p_evaluate(self, p: Production) -> None:
        """simple : expression"""
        p[0] = nodes.Evaluate(at(p), p[1])

    def p_jump(self, p: Production) -> None:
        """simple : RETURN expression
        | RETURN
        | EXIT expression
        | EXIT
        | BREAK
        | CONTINUE
        | NEXT"""
        p[0] = nodes.Jump(at(p), p[1], p[2] if len(p) == 3 else None)

    def p_next_file(self, p: Production) -> None:
        """simple : NEXT FILE"""
        p[0] = nodes.Jump(at(p), "next file", None)

    def p_while(self, p: Production) -> None:
        """statement : WHILE '(' expression ')' block"""
        p[0] = nodes.While(at(p), p[3], p[5])

    def p_for(self, p: Production) -> None:
        """statement : FOR '(' variable IN variable order ')' block
        | FOR '(' variable IN variable order DESCENDING ')' block"""
        p[0] = nodes.For(at(p), p[3], p[5], p[6], len(p) == 10, p[len(p) - 1])

    def p_order(self, p: Production) -> None:
        """order : BY KEY
        | BY VALUE
        |"""
        p[0] = p[2] if len(p) == 3 else "insertion"

    def p_statement(self, p: Production) -> None:
        """statement : simple ';'
        | selection"""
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
        | expression IN expression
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

    def p_regex(self, p: Production) -> None:
        """expression : REGEX"""
        p[0] = nodes.Regex(at(p), *p[1])

    def p_entry(self, p: Production) -> None:
        """expression : NAME '[' expression ']'"""
        p[0] = nodes.Entry(at(p), p[1], p[3])

    def p_attribute(self, p: Production) -> None:
        """expression : location ATTRIBUTE"""
        p[0] = nodes.Attribute(at(p, 2), p[1], p[2])

    @parsing.passing_on
    def p_named(self, p: Production) -> None:
        """expression : variable
        | location"""

    def p_variable(self, p: Production) -> None:
        """variable : NAME"""
        p[0] = nodes.Variable(at(p), p[1])

    def p_location(self, p: Production) -> None:
        """location : LOCATION
        | LOCATION '[' expression ']'"""
        p[0] = nodes.Location(at(p), p[1], p[3] if len(p) == 5 else None)
