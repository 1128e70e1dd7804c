"""PIL one entry at a time."""

from collections.abc import Iterable, Sequence

from scriptlangs.core.run.driver import ReplCommand, Session
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.checker import check
from scriptlangs.pil.codegen.statements import ENTRY, generate
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.literals import literal
from scriptlangs.pil.parser import parse
from scriptlangs.pil.runtime import Runtime
from scriptlangs.pil.runtime.functions import NAMESPACE
from scriptlangs.pil.runtime.parameters import Parameters
from scriptlangs.pil.settings import read_file
from scriptlangs.pil.signatures import BUILTINS, KEYWORDS, SYSTEM_VARIABLES, WORD_OPERATORS

_STATEMENT_STARTS = ("BEGIN", "END", "IF", "ELSE", "WHILE", "FOR", "VAR", ";", ".")
# An empty statement may follow these, but whoever ends a line with one means to go on.
_OPEN_ENDS = ("THEN", "ELSE", "DO")


def _starts_with_expression(tokens: list[Token]) -> bool:
    if not tokens or tokens[0].type in _STATEMENT_STARTS:
        return False
    if len(tokens) > 1 and tokens[1].type == "ASSIGN":
        return False
    signature = BUILTINS.get(tokens[0].value) if tokens[0].type == "NAME" else None
    return signature is None or signature.result is not None


def _parse_entry(report: Report) -> nodes.Script:
    """A bare expression is read as if `_ :=` stood before it, and is then written."""
    lexer = Lexer(report)
    if not _starts_with_expression(lexer.peek(2)):
        return parse(lexer)
    lexer.queue.extendleft([made_up("ASSIGN", ":=", 0), made_up("NAME", "_", 0)])
    script = parse(lexer)
    first = script.statements[0]
    assert isinstance(first, nodes.Assign)
    script.statements[0] = nodes.Perform(0, nodes.Call(0, "writeln", [first.value]))
    return script


def _read(text: str) -> Analysis[nodes.Script, None]:
    """The syntax alone decides where an entry ends."""
    return Analysis(Source(text), _parse_entry, lambda script, report: None)


def _has_errors(entry: Analysis[nodes.Script, None]) -> bool:
    return any(each.severity == "error" for each in entry.diagnostics)


def _awaits_else(text: str) -> bool:
    """Whether the entry stops in an indented branch, below which its `else` would stand."""
    *above, last = text.split("\n")
    if not above or not last.strip() or last == last.lstrip():
        return False
    return not _has_errors(_read(f"{text}\nelse"))


class PilSession(Session):
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime

    def is_complete(self, text: str) -> bool:
        if _has_errors(entry := _read(text)):
            return not entry.is_incomplete
        tokens = list(Lexer(Report(entry.source)))
        return not (tokens and tokens[-1].type in _OPEN_ENDS) and not _awaits_else(text)

    def evaluate(self, source: Source) -> None:
        script = Analysis(source, _parse_entry, check).checked()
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
        self.evaluate(Source(read_file(argument), argument))

    def _show_variables(self, argument: str) -> None:
        for name, value in sorted(self._runtime.remembered.items()):
            self._runtime.host.writeln(f"{name} := {literal(value)}")
