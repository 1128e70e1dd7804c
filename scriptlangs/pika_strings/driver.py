"""PikaScript for the command line."""

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.lexing import list_tokens
from scriptlangs.core.syntax.nodes import dump
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.compiler import compile_script, python_text
from scriptlangs.pika_strings.program import run_script
from scriptlangs.pika_strings.syntax.lexer import Lexer
from scriptlangs.pika_strings.syntax.nodes import Script


class LanguageDriver(Driver):
    def analyse(self, source: Source) -> Analysis[Script, Script]:
        return analyse(source)

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage == "tokens":
            return list_tokens(Lexer(Report(source)))
        script, _ = compile_script(source)
        return dump(script.tree) if stage == "tree" else python_text(script)

    def run(self, source: Source, context: Context) -> int:
        script, warnings = compile_script(source)
        context.show_warnings(warnings)
        return run_script(script, context)

    def session(self, context: Context) -> Session:
        from scriptlangs.pika_strings.repl import PikaSession

        return PikaSession(context)
