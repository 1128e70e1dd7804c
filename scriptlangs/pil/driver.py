"""PIL on the command line."""

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage, show_syntax
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.analysis import analyse
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.parser import parse
from scriptlangs.pil.program import Script, make_runtime
from scriptlangs.pil.runtime import Runtime


class LanguageDriver(Driver):
    def analyse(self, source: Source) -> Analysis[nodes.Script, nodes.Script]:
        return analyse(source)

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage in ("tokens", "tree"):
            return show_syntax(source, stage, Lexer, parse)
        return Script(source).unit.python()

    def run(self, source: Source, context: Context) -> None:
        script = Script(source)
        context.show_warnings(script.warnings)
        script.main(self.runtime(context))

    def session(self, context: Context) -> Session:
        from scriptlangs.pil.repl import PilSession

        return PilSession(context, self.runtime(context))

    def fold(self, name: str, analysis: object = None) -> str:
        return name.lower()

    def runtime(self, context: Context) -> Runtime:
        drives: dict[str, str] = {}
        if self.options["drive"]:
            from scriptlangs.pil.runtime.drives import read_options

            drives = read_options(self.options["drive"])
        return make_runtime(context, None, self.options["state"], drives, self.options["seed"])
