"""Pascal on the command line."""

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage
from scriptlangs.core.syntax.analysis import Analysis, compiling
from scriptlangs.core.syntax.lexing import list_tokens
from scriptlangs.core.syntax.nodes import Node, dump
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.analysis import analyse
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.program import Executable
from scriptlangs.pascal.syntax.lexer import Lexer
from scriptlangs.pascal.syntax.parser import parse


class LanguageDriver(Driver):
    @property
    def _dialect(self) -> Dialect:
        options = self.options
        return Dialect(
            iso=options["iso"],
            checks=not options["no_checks"],
            nested_comments=options["nested_comments"],
            case_sensitive=options["case_sensitive"],
        )

    def analyse(self, source: Source) -> Analysis[Node, object]:
        return analyse(source, self._dialect, self.policy)

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage in (None, "python"):
            return Executable(source, self._dialect, self.policy).unit.python()
        with compiling(source) as report:
            lexer = Lexer(report, self._dialect, self.policy)
            shown = list_tokens(lexer) if stage == "tokens" else dump(parse(lexer))
            report.raise_errors()
            return shown

    def run(self, source: Source, context: Context) -> int:
        executable = Executable(source, self._dialect, self.policy)
        context.show_warnings(executable.warnings)
        return executable.run(context)

    def session(self, context: Context) -> Session:
        from scriptlangs.pascal.repl import PascalSession

        return PascalSession(context, self._dialect)
