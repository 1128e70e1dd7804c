"""PIL on the command line."""

from collections.abc import Sequence

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.lexing import list_tokens
from scriptlangs.core.syntax.nodes import dump
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.parser import parse
from scriptlangs.pil.program import compile_script, make_runtime
from scriptlangs.pil.runtime import Runtime
from scriptlangs.pil.runtime.drives import read_options


class LanguageDriver(Driver):
    def check(self, source: Source) -> Sequence[Diagnostic]:
        return compile_script(source).warnings

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage in (None, "python"):
            return compile_script(source).unit.python()
        with compiling(source) as report:
            if stage == "tokens":
                return list_tokens(Lexer(report))
            return "\n".join(map(dump, parse(report)))

    def run(self, source: Source, context: Context) -> None:
        script = compile_script(source)
        context.show_warnings(script.warnings)
        script.main(self._runtime(context))

    def session(self, context: Context) -> Session:
        from scriptlangs.pil.repl import PilSession

        return PilSession(self._runtime(context))

    def _runtime(self, context: Context) -> Runtime:
        drives = read_options(self.options["drive"])
        return make_runtime(context, None, self.options["state"], drives, self.options["seed"])
