"""What a language gives the command line: a `LanguageDriver` class in its `driver` module."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.analysis import Analysis, check_source, compiling
from scriptlangs.core.syntax.lexing import Lexer, list_tokens
from scriptlangs.core.syntax.nodes import Node, dump
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source

if TYPE_CHECKING:
    from scriptlangs.core.syntax.outline import Outline
    from scriptlangs.core.syntax.reference import Entry

Stage = Literal["tokens", "tree", "python"]
_Lexer = TypeVar("_Lexer", bound=Lexer)


def show_syntax(
    source: Source, stage: Stage, scan: Callable[[Report], _Lexer], parse: Callable[[_Lexer], Node]
) -> str:
    """The tokens or the tree. Only the errors found up to that stage are raised."""
    with compiling(source) as report:
        shown = list_tokens(scan(report)) if stage == "tokens" else dump(parse(scan(report)))
        report.raise_errors()
        return shown


class ReplCommand(NamedTuple):
    """`:name argument` in the REPL. `usage` is, for example, "load FILE"."""

    usage: str
    help: str
    action: Callable[[str], None]


class Session(ABC):
    """One language's REPL. Its state outlives entries and errors; it writes to its context."""

    @abstractmethod
    def is_complete(self, text: str) -> bool:
        """False if `text` only ends too soon. Changes nothing."""

    @abstractmethod
    def outline(self, text: str) -> "Outline":
        """What the tokens of `text` tell of its blocks and its `if`s. Changes nothing."""

    @abstractmethod
    def evaluate(self, source: Source) -> None:
        """Compile and run one entry. Called inside `Context.call`."""

    @abstractmethod
    def names(self) -> Iterable[str]:
        """The words to complete: keywords, built-ins and what the entries have defined."""

    def gives_meaning(self, word: str) -> bool:
        """Whether `exit`, `quit` or `help`, as `Driver.fold` gives it, is the script's own name."""
        return word in self.names()

    def commands(self) -> Sequence[ReplCommand]:
        return ()


class Driver(ABC):
    """Methods raise `CompileError`, `RunError` or `UsageError`; the command line shows them."""

    def __init__(self, options: Mapping[str, Any], policy: Policy) -> None:
        """`options` has each of the language's options in the table, given or not."""
        self.options = options
        self.policy = policy

    @abstractmethod
    def analyse(self, source: Source) -> Analysis[Node, object]:
        """The language's `analyse`, under the options given."""

    def format(self, source: Source) -> str:
        """The script laid out afresh, with "\\n" line ends, by the language's `formatting` module.

        Raises `CompileError` for a syntax error, and `UsageError` if it cannot be done safely.
        """
        from importlib.util import find_spec

        from scriptlangs.core.formatting.checking import Unformattable

        module = type(self).__module__.rpartition(".")[0] + ".formatting"
        if not find_spec(module):
            check_source(source)  # or a filter would pass on only the start of a huge script
            raise Unformattable("this language has no formatter")
        text: str = import_module(module).format_script(source, self)
        return text

    def left_unformatted(self, source: Source) -> Sequence[tuple[int, str]]:
        """For each part that `format` had to leave alone, an offset and the reason."""
        return ()

    @abstractmethod
    def show(self, source: Source, stage: Stage | None) -> str:
        """A stage of the compilation as text; None asks for the most useful view."""

    @abstractmethod
    def run(self, source: Source, context: Context) -> int | None:
        """Compile and run a script, and give its exit status. Called inside `Context.run`."""

    @abstractmethod
    def session(self, context: Context) -> Session: ...

    def analyse_as_before(
        self, source: Source, earlier: Analysis[Node, object]
    ) -> Analysis[Node, object]:
        """After an edit: saves time by keeping the choice of how to read the script."""
        return self.analyse(source)

    def reference(self, analysis: "Analysis[Node, object] | None" = None) -> "Sequence[Entry]":
        """The keywords and built-ins; given an analysis, those that its script can use."""
        package = type(self).__module__.rpartition(".")[0]
        entries: Sequence[Entry] = import_module(f"{package}.reference").ENTRIES
        return entries

    def explain(
        self, name: str, analysis: "Analysis[Node, object] | None" = None
    ) -> "Sequence[Entry]":
        """The entries of one name; failing that, of the members that have it."""
        from scriptlangs.core.syntax.reference import look_up

        return look_up(self.reference(analysis), name, lambda each: self.fold(each, analysis))

    def fold(self, name: str, analysis: "Analysis[Node, object] | None" = None) -> str:
        """The form in which the language compares names."""
        return name
