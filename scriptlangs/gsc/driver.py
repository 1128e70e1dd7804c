"""gsc for the command line."""

from collections.abc import Sequence

from scriptlangs.core.compiling import compiling
from scriptlangs.core.context import Context
from scriptlangs.core.diagnostics import Diagnostic, quote
from scriptlangs.core.driver import Driver, Session, Stage
from scriptlangs.core.errors import UsageError
from scriptlangs.core.lexing import list_tokens
from scriptlangs.core.nodes import dump
from scriptlangs.core.source import Source
from scriptlangs.gsc.analysis import Variables
from scriptlangs.gsc.codegen import Module
from scriptlangs.gsc.lexer import Lexer
from scriptlangs.gsc.nodes import variables_in
from scriptlangs.gsc.parser import parse
from scriptlangs.gsc.program import Program, to_presets
from scriptlangs.gsc.runtime import inputs
from scriptlangs.gsc.runtime.reader import check_encoding


class LanguageDriver(Driver):
    def check(self, source: Source) -> Sequence[Diagnostic]:
        return Program(source).warnings

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage in ("tokens", "tree"):
            with compiling(source) as report:
                return list_tokens(Lexer(report)) if stage == "tokens" else dump(parse(report))
        module = Program(source)._module(self.options["quiet"], self._presets())
        plan = [
            f"# stage {number}: {each.method}: " + " ".join(f"/{n.pattern}/" for n in each.rules)
            for number, each in enumerate(module.plan.stages, 1)
        ]
        return "\n".join([*plan, module.unit.python()])

    def run(self, source: Source, context: Context) -> None:
        options = self.options
        encoding = check_encoding(options["encoding"])
        destination: inputs.Destination = (
            "diff" if options["diff"] else "in place" if options["in_place"] else "stdout"
        )
        module = Program(source)._module(options["quiet"], self._presets())
        if options["var"]:
            _warn_of_unusable_values(module, context)
        inputs.run(module, context, encoding, destination)

    def session(self, context: Context) -> Session:
        from scriptlangs.gsc.repl import GscSession

        encoding = check_encoding(self.options["encoding"])
        return GscSession(context, self.options["quiet"], self._presets(), encoding)

    def _presets(self) -> Variables:
        variables = {}
        for assignment in self.options["var"]:
            name, equals, variables[name] = assignment.partition("=")
            if not equals:
                raise UsageError(f"--var takes NAME=VALUE, not '{assignment}'")
        return to_presets(variables)


def _warn_of_unusable_values(module: Module, context: Context) -> None:
    presets, used = module.analysis.presets, set(variables_in(*module.analysis.script.roots))
    for name, value in presets.items():
        integer = f"#{name[1:]}"
        if integer in used and integer not in presets and name not in used:
            context.warn("--var", f"{quote(str(value))} is not an integer, so {integer} is not set")
