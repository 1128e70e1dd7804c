"""Parses statements. One with the wrong arguments becomes a `Malformed` node, not an error."""

from scriptlangs.core.syntax import parsing
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.parsing import Production, at
from scriptlangs.stril import nodes
from scriptlangs.stril.commands import COMMANDS, Form
from scriptlangs.stril.lexer import Lexer
from scriptlangs.stril.values import show, unescape

_MOST_ARGUMENTS = {"bare": 0, "variable": 1, "value": 1, "pair": 2}
_TAKES = ("takes no argument", "takes one argument", "takes two arguments")
_QUOTED_LENGTH = 30


def parse(lexer: Lexer) -> nodes.Script:
    script: nodes.Script = Parser(lexer).parse()
    return script


class Parser(parsing.Parser):
    tokens = Lexer.tokens
    start = "script"
    lists = ("statements",)

    def p_script(self, p: Production) -> None:
        """script : statements"""
        source = self.lexer.source
        p[0] = script = nodes.Script(source.base, p[1])
        script.span = source.base, source.base + len(source.text)

    def p_no_statements(self, p: Production) -> None:
        """statements :"""
        p[0] = []

    def p_statements(self, p: Production) -> None:
        """statements : statements END
        | statements statement END"""
        separator, source = p.slice[-1], self.lexer.source
        if len(p) > 3:
            statement = p[2]
            start, stop = statement.at - source.base, separator.lexpos - source.base
            statement.spelling = source.text[start:stop]
        else:
            statement = nodes.Empty(separator.lexpos)
            statement.span = separator.lexpos, separator.lexpos
        statement.end = separator.end
        statement.ends_line = separator.value != ","
        p[0] = statements = p[1]
        statements.append(statement)

    def p_comment(self, p: Production) -> None:
        """statement : COMMENT"""
        p[0] = nodes.Comment(at(p))

    def p_command(self, p: Production) -> None:
        """statement : COMMAND
        | COMMAND arguments"""
        command, given = p.slice[1], p[2] if len(p) > 2 else []
        letter, start = command.value, command.lexpos
        form = COMMANDS[letter].form
        if problem := self._find_problem(form, given):
            p[0] = nodes.Malformed(start, letter, problem)
            return
        arguments = [self._argument(token) for token in given]
        if len(arguments) < _MOST_ARGUMENTS[form]:
            end = p.slice[-1].end
            arguments.append(current := nodes.Variable(end, nodes.CURRENT))
            current.span = end, end
        subject = arguments.pop(0) if form == "pair" else None
        assert not isinstance(subject, nodes.Text)
        p[0] = nodes.Command(start, letter, subject, arguments[0] if arguments else None)

    def p_first_argument(self, p: Production) -> None:
        """arguments : VARIABLE
        | TEXT
        | STRAY"""
        p[0] = [p.slice[1]]

    def p_arguments(self, p: Production) -> None:
        """arguments : arguments VARIABLE
        | arguments TEXT
        | arguments STRAY"""
        p[0] = arguments = p[1]
        arguments.append(p.slice[2])

    def _argument(self, token: Token) -> nodes.Argument:
        argument: nodes.Argument
        if token.type == "VARIABLE":
            argument = nodes.Variable(token.lexpos, token.value[1])
        else:
            text = self.lexer.source.literal_bytes(token.value[1:])
            argument = nodes.Text(token.lexpos, unescape(text))
        argument.span = token.lexpos, token.end
        return argument

    def _find_problem(self, form: Form, given: list[Token]) -> str | None:
        """The message, if the arguments do not fit the command."""
        is_surplus = len(given) > _MOST_ARGUMENTS[form]
        if given and given[-1].type == "STRAY":
            stray = self.lexer.source.literal_bytes(given[-1].value)
            found = show(stray[:_QUOTED_LENGTH]) + "..." * (len(stray) > _QUOTED_LENGTH)
            if stray.startswith(b"|"):
                return f"{found} is not a variable"
            return f"expected {'a comma' if is_surplus else '|, < or a comma'}, found {found}"
        if is_surplus:
            return f"the command {_TAKES[_MOST_ARGUMENTS[form]]}"
        if form == "pair" and not (given and given[0].type == "VARIABLE"):
            return "the first argument must be a variable"
        if form == "variable" and given and given[0].type == "TEXT":
            return "the argument must be a variable"
        return None
