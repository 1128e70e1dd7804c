"""Parses statements. One with the wrong arguments becomes a `Malformed` node, not an error."""

from scriptlangs.core.syntax import legacy as parsing
from scriptlangs.core.syntax.legacy import Production, at
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril import nodes
from scriptlangs.stril.commands import COMMANDS
from scriptlangs.stril.lexer import Lexer
from scriptlangs.stril.values import show, unescape

_MOST_ARGUMENTS = {"bare": 0, "variable": 1, "value": 1, "pair": 2}
_TAKES = ("takes no argument", "takes one argument", "takes two arguments")
_QUOTED_LENGTH = 30


def parse(source: Source) -> list[nodes.Statement]:
    statements: list[nodes.Statement] = Parser(Lexer(Report(source))).parse()
    return statements


class Parser(parsing.Parser):
    tokens = Lexer.tokens
    start = "script"

    def p_nothing(self, p: Production) -> None:
        """script :
        arguments :"""
        p[0] = []

    def p_script(self, p: Production) -> None:
        """script : script statement END"""
        separator, source = p.slice[3], self.lexer.source
        statement = p[2] or nodes.Empty(separator.lexpos)
        start, stop = statement.at - source.base, separator.lexpos - source.base
        statement.spelling = source.text[start:stop]
        statement.end = separator.end
        statement.ends_line = separator.value != ","
        p[1].append(statement)
        p[0] = p[1]

    def p_empty(self, p: Production) -> None:
        """statement :"""
        p[0] = None

    def p_comment(self, p: Production) -> None:
        """statement : COMMENT"""
        p[0] = nodes.Comment(at(p))

    def p_command(self, p: Production) -> None:
        """statement : COMMAND arguments"""
        letter, given = p[1], p[2]
        if problem := self._find_problem(letter, given):
            p[0] = nodes.Malformed(at(p), letter, *problem)
            return
        form = COMMANDS[letter].form
        arguments = [self._argument(token) for token in given]
        if len(arguments) < _MOST_ARGUMENTS[form]:
            arguments.append(nodes.Variable(at(p), nodes.CURRENT))
        subject = arguments.pop(0) if form == "pair" else None
        assert not isinstance(subject, nodes.Text)
        p[0] = nodes.Command(at(p), letter, subject, arguments[0] if arguments else None)

    def p_arguments(self, p: Production) -> None:
        """arguments : arguments VARIABLE
        | arguments TEXT
        | arguments STRAY"""
        p[1].append(p.slice[2])
        p[0] = p[1]

    def _argument(self, token: Token) -> nodes.Argument:
        if token.type == "VARIABLE":
            return nodes.Variable(token.lexpos, token.value[1])
        return nodes.Text(token.lexpos, unescape(self.lexer.source.literal_bytes(token.value[1:])))

    def _find_problem(self, letter: str, given: list[Token]) -> tuple[str, str | None] | None:
        """The message and the hint, if the arguments do not fit the command."""
        form = COMMANDS[letter].form
        kinds = [token.type for token in given]
        if "STRAY" in kinds:
            return self._describe_stray(given[-1].value, len(given) > _MOST_ARGUMENTS[form], given)
        if len(given) > _MOST_ARGUMENTS[form]:
            return f"the command {_TAKES[_MOST_ARGUMENTS[form]]}", None
        if form == "pair" and kinds[:1] != ["VARIABLE"]:
            return "the first argument must be a variable", f"write it as {letter}|a<text"
        if form == "variable" and "TEXT" in kinds:
            return "the argument must be a variable", f"write it as {letter} or {letter}|a"
        return None

    def _describe_stray(self, text: str, surplus: bool, given: list[Token]) -> tuple[str, str]:
        spelled = self.lexer.source.literal_bytes(text)
        found = show(spelled[:_QUOTED_LENGTH]) + "..." * (len(spelled) > _QUOTED_LENGTH)
        if text.startswith("|"):
            return f"{found} is not a variable", "the variables are |a to |z, |0 to |9 and |'"
        if text.isspace():
            hint = "remove the white space at the end of the statement"
        elif len(given) == 1:
            hint = "a statement that starts with a small letter, a digit or a sign is a command; "
            hint += "start a comment with a capital or #"
        else:
            hint = "a variable's name is one character, and a comma separates statements"
        return f"expected {'a comma' if surplus else '|, < or a comma'}, found {found}", hint
