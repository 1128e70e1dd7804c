"""PikaScript under the debugger."""

import re
from collections.abc import Sequence

from scriptlangs.core.debug.adapter import Adapter, Probe
from scriptlangs.core.debug.calls import Call
from scriptlangs.core.debug.sites import Site
from scriptlangs.core.debug.values import Scope, Value
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.codegen.builder import FRAME
from scriptlangs.pika_strings.compiler import compile_text
from scriptlangs.pika_strings.debugging import variables
from scriptlangs.pika_strings.debugging.machine import ProbedMachine
from scriptlangs.pika_strings.driver import LanguageDriver
from scriptlangs.pika_strings.program import prepare, run_in
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.text import values

_EXPRESSION = "<expression>"


class LanguageAdapter(Adapter):
    loads_files = True

    def __init__(self, driver: Driver, source: Source, context: Context, probe: Probe) -> None:
        super().__init__(driver, source, context, probe)
        assert isinstance(driver, LanguageDriver)
        self._script = prepare(source, driver.as_bytes, context.policy)
        self._machine = ProbedMachine(context, self._script.body, probe)

    def run(self) -> int:
        self.context.show_warnings(self._script.warnings)
        return run_in(self._machine, self._script)

    def fold(self, name: str) -> str:
        return name.removeprefix("::")

    def scopes(self, call: Call) -> Sequence[Scope]:
        return variables.scopes(self._frame(call))

    def evaluate(self, expression: str, call: Call) -> Value:
        frame = self._frame(call)
        try:
            return self._container(expression, frame) or variables.describe(
                self._value(expression, frame), frame
            )
        except KeyError as fault:
            raise as_script_error(fault) from None

    def holds(self, condition: str, call: Call) -> bool:
        """It does not hold while one of the script's variables in it has yet to be set."""
        try:
            return values.truth(self._value(condition, self._frame(call)))
        except KeyError as fault:
            name = fault.args[0].lstrip(":^").partition(".")[0]
            is_named = re.search(rf"(?<![\w$]){re.escape(name)}(?![\w$])", call.source.text)
            if is_named or re.fullmatch(r"\$[0-9]+", name):
                return False
            raise as_script_error(fault) from None

    def check(self, condition: str, site: Site) -> None:
        compile_text(condition, _EXPRESSION)

    def _frame(self, call: Call) -> Frame:
        frame: Frame = call.python_locals().get(FRAME, self._machine.root)
        return frame

    def _value(self, expression: str, frame: Frame) -> values.Value:
        return compile_text(self._machine.files.from_host(expression), _EXPRESSION).generate()(
            frame
        )

    def _container(self, expression: str, frame: Frame) -> Value | None:
        """A variable that the expression names, with its elements; it may have only those."""
        tree = compile_text(expression, _EXPRESSION).tree
        assert isinstance(tree, nodes.Compound)
        if len(tree.items) != 1 or not isinstance(place := tree.items[0], nodes.PLACES):
            return None
        spelling = expression[slice(*place.span)]
        # A reference would give the frame a label, which the script can see.
        is_plain = re.fullmatch(r"[\w$.:^]+", spelling, re.ASCII)
        identifier = spelling if is_plain else values.text(self._value(f"@({spelling})", frame))
        owner, name = frame.locate(identifier)
        found = variables.named(owner, name)
        if found is None and re.match(r"\w", spelling):
            found = variables.named(self._machine.root, name)
        if found is None:
            raise KeyError(identifier if is_plain else name)
        return found
