"""PIL one entry at a time."""

from collections.abc import Iterable, Sequence

from scriptlangs.core.run.driver import ReplCommand, Session
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.report import CompileError, Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.checker import check
from scriptlangs.pil.codegen import ENTRY, generate
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.parser import Parser, parse
from scriptlangs.pil.runtime import Runtime
from scriptlangs.pil.runtime.functions import NAMESPACE
from scriptlangs.pil.runtime.parameters import Parameters
from scriptlangs.pil.settings import read_file
from scriptlangs.pil.signatures import BUILTINS, KEYWORDS, SYSTEM_VARIABLES, WORD_OPERATORS

_STATEMENT_STARTS = ("BEGIN", "END", "IF", "ELSE", "WHILE", "FOR", "VAR", ";", ".")
# An empty statement may follow these, but whoever ends a line with one means to go on.
_OPEN_ENDS = ("THEN", "ELSE", "DO")


class _EntryLexer(Lexer):
    """Puts `_ :=` before a bare expression, so that the grammar of scripts reads it."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self._opening = list(Lexer(Report(Source("_ :="))))
        for token in self._opening:
            token.lexpos = token.end = 0

    def token(self) -> Token | None:
        return self._opening.pop(0) if self._opening else super().token()


def _starts_with_expression(tokens: list[Token]) -> bool:
    if not tokens or tokens[0].type in _STATEMENT_STARTS:
        return False
    if len(tokens) > 1 and tokens[1].type == "ASSIGN":
        return False
    signature = BUILTINS.get(tokens[0].value) if tokens[0].type == "NAME" else None
    return signature is None or signature.result is not None


def _parse_entry(report: Report) -> list[nodes.Statement]:
    if not _starts_with_expression(list(Lexer(Report(report.source)))):
        return parse(report)
    first, *rest = Parser(_EntryLexer(report)).parse()
    return [nodes.Perform(0, nodes.Call(0, "writeln", [first.value])), *rest]


def _awaits_else(text: str) -> bool:
    """Whether the entry stops in an indented branch, below which its `else` would stand."""
    *above, last = text.split("\n")
    if not above or not last.strip() or last == last.lstrip():
        return False
    try:
        parse(Report(Source(f"{text}\nelse")))
    except CompileError:
        return False
    return True


class PilSession(Session):
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime

    def is_complete(self, text: str) -> bool:
        source = Source(text)
        try:
            _parse_entry(Report(source))
        except CompileError as error:
            return not error.incomplete
        tokens = list(Lexer(Report(source)))
        return not (tokens and tokens[-1].type in _OPEN_ENDS) and not _awaits_else(text)

    def evaluate(self, source: Source) -> None:
        with compiling(source) as report:
            statements = _parse_entry(report)
            check(statements, report)
            unit = generate(statements, source, remember=True)
        unit.execute(NAMESPACE)[ENTRY](self._runtime)

    def names(self) -> Iterable[str]:
        return [*KEYWORDS, *WORD_OPERATORS, *SYSTEM_VARIABLES, *BUILTINS, *self._runtime.remembered]

    def commands(self) -> Sequence[ReplCommand]:
        return [
            ReplCommand(
                "args [WORDS]", "Set the parameters $1, $2 and so on.", self._set_parameters
            ),
            ReplCommand("load FILE", "Run a script and keep its variables.", self._load),
            ReplCommand("vars", "Show the variables.", self._show_variables),
        ]

    def _set_parameters(self, argument: str) -> None:
        self._runtime.parameters = Parameters.split(argument)

    def _load(self, argument: str) -> None:
        self.evaluate(Source(read_file(argument), argument))

    def _show_variables(self, argument: str) -> None:
        for name, value in sorted(self._runtime.remembered.items()):
            literal = value if isinstance(value, int) else "'" + value.replace("'", "''") + "'"
            self._runtime.host.writeln(f"{name} := {literal}")
