"""A compiled Pascal program."""

from typing import Unpack

from scriptlangs.core import program
from scriptlangs.core.compiling import compiling
from scriptlangs.core.context import Context
from scriptlangs.core.policy import Policy
from scriptlangs.core.program import RunOptions, execute
from scriptlangs.core.result import Result
from scriptlangs.core.source import Source
from scriptlangs.pascal.checker import Checker
from scriptlangs.pascal.codegen import Generator
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lexer import Lexer
from scriptlangs.pascal.parser import Parser
from scriptlangs.pascal.runtime.machine import Machine


class Executable:
    """A program's generated code. Raises `CompileError`."""

    def __init__(self, source: Source, dialect: Dialect, policy: Policy) -> None:
        with compiling(source) as report:
            lexer = Lexer(report, dialect, policy)
            checked = Checker(report, dialect).program(Parser(lexer).parse())
            self.unit, self._constants = Generator(checked, dialect, lexer.switches).generate(
                source
            )
        self.filename = source.filename
        self.warnings = report.diagnostics
        self._dialect = dialect
        self._uses = checked.uses

    def run(self, context: Context) -> int:
        machine = Machine(context, self._dialect, self.filename)
        machine.prepare_for(self._uses)

        def start() -> None:
            self.unit.execute({**self._constants, **machine.namespace()})["main"]()

        return machine.call(lambda: machine.run(start))


class Program(program.Program):
    """What `compile` gives. It can be run many times, and from several threads at once."""

    def __init__(self, executable: Executable) -> None:
        super().__init__(executable.filename, executable.warnings)
        self._executable = executable

    def run(self, input: str | bytes | None = None, **options: Unpack[RunOptions]) -> Result:
        """Run the program on `input`, or on the stream `stdin`. Raises `RunError`."""
        return execute(self._executable.run, input, **options)
