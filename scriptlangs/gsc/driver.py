"""gsc for the command line."""

from functools import cached_property
from typing import cast

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage, show_syntax
from scriptlangs.core.syntax.diagnostics import quote
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.analysis import Analysis, analyse
from scriptlangs.gsc.compiled import Checked, Parsed
from scriptlangs.gsc.running import Destination
from scriptlangs.gsc.settings import Options, Presets, Settings, make_presets, make_settings
from scriptlangs.gsc.syntax.lexer import Lexer
from scriptlangs.gsc.syntax.parser import parse


class LanguageDriver(Driver):
    def analyse(self, source: Source) -> Analysis:
        return analyse(source, (), self.presets, self.settings.record)

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage in ("tokens", "tree"):
            return show_syntax(source, stage, Lexer, parse)
        checked = Checked(self.analyse(source), sorted(self.presets))
        python = checked.python(is_metered=False).unit.python()
        return python if stage else f"# {checked.describe_engine(self.settings)}\n{python}"

    def run(self, source: Source, context: Context) -> int:
        parsed = self.prepare(source, context)
        return parsed.run(
            context, self.presets, self.settings, self.destination, not self.policy.sandbox
        )

    def prepare(self, source: Source, context: Context) -> Parsed:
        """Check the script for a run, and show its warnings."""
        presets, settings = self.presets, self.settings
        parsed = Parsed(source, {})
        checked = parsed.check(presets, settings)
        context.show_warnings(checked.warnings)
        for name, value in presets.items():
            number = f"#{name[1:]}"
            if number not in presets and number in source.text:
                used = {each.name for each in checked.symbols if each.kind == "variable"}
                if number in used and name not in used:
                    message = f"{quote(str(value))} is not a number, so {number} is not set"
                    context.warn("--var", message)
        return parsed

    def session(self, context: Context) -> Session:
        from scriptlangs.gsc.repl import GscSession

        return GscSession(context, self.settings, self.presets)

    @property
    def destination(self) -> Destination:
        options = self.options
        return Destination(
            "diff" if options["diff"] else "in place" if options["in_place"] else "stdout",
            options["binary"],
        )

    @cached_property
    def settings(self) -> Settings:
        return make_settings(cast(Options, self.options))

    @cached_property
    def presets(self) -> Presets:
        variables = {}
        for assignment in self.options["var"]:
            name, equals, variables[name] = assignment.partition("=")
            if not equals:
                raise UsageError(f"--var takes NAME=VALUE, not '{assignment}'")
        return make_presets(variables)
