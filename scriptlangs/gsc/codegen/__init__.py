"""From a checked script to a Python module.

The module defines the script's functions, `_setup` (the top level), `_blocks` (every regex block,
line by line), a function for each stage of the plan, and `_end`.
"""

import ast
from typing import Any

from scriptlangs.core.pyast import Builder
from scriptlangs.core.source import Source
from scriptlangs.core.unit import Unit
from scriptlangs.core.values import divide, format_integer
from scriptlangs.gsc import nodes
from scriptlangs.gsc.analysis import Analysis, Variables
from scriptlangs.gsc.checker import Script
from scriptlangs.gsc.codegen.locations import InObject
from scriptlangs.gsc.codegen.names import default_of, function_name, variable_name
from scriptlangs.gsc.codegen.rules import Rules
from scriptlangs.gsc.codegen.statements import Body
from scriptlangs.gsc.planner import Stage, make_plan
from scriptlangs.gsc.runtime import values
from scriptlangs.gsc.runtime.line import Line, NoLine
from scriptlangs.gsc.runtime.writer import Writer

_RUNTIME = {
    "_int": values.to_integer,
    "_str": format_integer,
    "_divide": divide,
    "_compare": values.compare,
    "_substr": values.substr,
    "_check_group": values.check_group,
    "_edit": values.edit,
    "_setchar": values.setchar,
    "_delete": values.delete,
    "_insert": values.insert,
    "_replace": values.replace,
    "_Line": Line,
    "_here": NoLine(),
    "_nowhere": NoLine(),
}


class Module:
    """A script compiled for one choice of `-n` and of preset globals. Immutable."""

    def __init__(self, source: Source, script: Script, quiet: bool, presets: Variables) -> None:
        self.quiet = quiet
        self.analysis = Analysis(script, presets)
        self.plan = make_plan(self.analysis, quiet)
        self._stage_numbers = {stage.rules[0]: n for n, stage in enumerate(self.plan.stages, 1)}
        build = Builder()
        self.unit = Unit(source, build, self._generate(build))

        self._namespace: dict[str, Any] = dict(_RUNTIME)
        for name in self.analysis.globals:
            self._namespace[variable_name(name)] = presets.get(name, default_of(name))
        for name, function in script.host_functions.items():
            self._namespace[function_name(name)] = values.adapt(name, function)
        for number, rule in enumerate(script.rules, 1):
            pattern = self._namespace[f"_pattern{number}"] = script.patterns[rule]
            if pattern.safe_length:
                self._namespace[f"_re{number}"] = pattern.backtracking

    def instantiate(self, writer: Writer) -> dict[str, Any]:
        """The globals of a new run."""
        output = {"_print_now": writer.print_now, "_prerr": writer.print_error}
        return self.unit.execute({**self._namespace, **output, "_split": writer.split})

    def function_of(self, stage: Stage) -> str:
        """The name of the function that runs a stage line by line."""
        numbers = self._stage_numbers
        return f"_stage{numbers[stage.rules[0]]}" if len(numbers) > 1 else "_blocks"

    def _generate(self, build: Builder) -> list[ast.stmt]:
        script = self.analysis.script
        module = [self._function(build, function) for function in script.functions.values()]
        module.append(build.function("_setup", [], self._body(build, script.setup, None)))

        rules = Rules(build, self.analysis)
        module.append(rules.line_function("_blocks", script.rules, self.quiet))
        for stage in self.plan.stages:
            if (name := self.function_of(stage)) != "_blocks":
                module.append(rules.line_function(name, stage.rules, stage.quiet))
            if stage.method == "each match":
                module.append(rules.match_function("_matches", stage))

        ending = [*build.global_(["_here"]), build.assign("_here", "_nowhere")]
        for number, end in enumerate(script.ends, 1):
            module.append(build.function(f"_end{number}", [], self._body(build, end.body, end)))
            ending.append(build.do(build.call(f"_end{number}")))
        return [*module, build.function("_end", [], ending)]

    def _function(self, build: Builder, function: nodes.Function) -> ast.stmt:
        with build.at(function.at):
            body = self._body(build, function.body, function)
            body.append(build.return_(build.constant(default_of(function.name))))
            parameters = [variable_name(each.name) for each in function.parameters]
            return build.function(function_name(function.name), parameters, body, function.name)

    def _body(
        self, build: Builder, statements: list[nodes.Statement], owner: nodes.Statement | None
    ) -> list[ast.stmt]:
        body = Body(build, self.analysis, InObject(build), statements, owner)
        return build.global_(body.globals_set) + body.generate()
