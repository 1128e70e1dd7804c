"""PikaScript for the command line."""

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage, show_syntax
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.compiler import compile_script, python_text
from scriptlangs.pika_strings.program import run_script
from scriptlangs.pika_strings.syntax.lexer import Lexer
from scriptlangs.pika_strings.syntax.nodes import Script
from scriptlangs.pika_strings.syntax.parser import parse


class LanguageDriver(Driver):
    def analyse(self, source: Source) -> Analysis[Script, Script]:
        return analyse(source)

    def left_unformatted(self, source: Source) -> list[tuple[int, str]]:
        from scriptlangs.pika_strings.formatting import explain_what_is_kept

        return explain_what_is_kept(source)

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage in ("tokens", "tree"):
            return show_syntax(source, stage, Lexer, parse)
        script, _ = compile_script(source)
        return python_text(script)

    def run(self, source: Source, context: Context) -> int:
        script, warnings = compile_script(source)
        context.show_warnings(warnings)
        return run_script(script, context)

    def session(self, context: Context) -> Session:
        from scriptlangs.pika_strings.repl import PikaSession

        return PikaSession(context)
