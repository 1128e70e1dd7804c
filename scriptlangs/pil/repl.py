"""PIL one entry at a time."""

from collections.abc import Callable, Iterable, Sequence

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import ReplCommand, Session
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.outline import Outline, outline
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.checker import check
from scriptlangs.pil.codegen.statements import ENTRY, generate
from scriptlangs.pil.given_files import read_file
from scriptlangs.pil.hints.words import MISTAKEN_FOR_BUILT_IN
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.literals import literal
from scriptlangs.pil.parser import parse, parse_as_assigned
from scriptlangs.pil.runtime import Runtime
from scriptlangs.pil.runtime.functions import NAMESPACE
from scriptlangs.pil.runtime.parameters import Parameters
from scriptlangs.pil.signatures import BUILTINS, KEYWORDS, SYSTEM_VARIABLES, WORD_OPERATORS

_STATEMENT_STARTS = ("BEGIN", "END", "IF", "ELSE", "WHILE", "FOR", "VAR", ";", ".")


def _starts_with_expression(tokens: list[Token]) -> bool:
    if not tokens or tokens[0].type in _STATEMENT_STARTS:
        return False
    if len(tokens) > 1 and tokens[1].type == "ASSIGN":
        return False
    signature = BUILTINS.get(tokens[0].value) if tokens[0].type == "NAME" else None
    return signature is None or signature.result is not None


def _parse_entry(report: Report) -> nodes.Script:
    """A bare expression is written."""
    lexer = Lexer(report)
    if not _starts_with_expression(lexer.peek(2)):
        return parse(lexer)
    script = parse_as_assigned(lexer)
    first = script.statements[0]
    assert isinstance(first, nodes.Assign)
    script.statements[0] = nodes.Perform(0, nodes.Call(0, "writeln", [first.value]))
    return script


class PilSession(Session):
    def __init__(self, context: Context, runtime: Runtime) -> None:
        self._context = context
        self._runtime = runtime

    def is_complete(self, text: str) -> bool:
        """The syntax alone decides."""
        return not Analysis(Source(text), _parse_entry, lambda script, report: None).is_incomplete

    def outline(self, text: str) -> Outline:
        return outline([each.type for each in Lexer(Report(Source(text)))], ["BEGIN"], ["END"])

    def evaluate(self, source: Source) -> None:
        """An entry may read a variable to see its value, or before a later entry sets it."""
        self._run(
            source, lambda name: name not in MISTAKEN_FOR_BUILT_IN or self.gives_meaning(name)
        )

    def _run(self, source: Source, is_set: Callable[[str], bool]) -> None:
        analysis = Analysis(source, _parse_entry, lambda tree, report: check(tree, report, is_set))
        script = analysis.checked()
        for each in analysis.diagnostics:
            self._context.warn_of(each)
        unit = generate(script, source, remember=True)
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
        self._run(Source(read_file(argument), argument), self.gives_meaning)

    def _show_variables(self, argument: str) -> None:
        for name, value in sorted(self._runtime.remembered.items()):
            self._runtime.host.writeln(f"{name} := {literal(value)}")
