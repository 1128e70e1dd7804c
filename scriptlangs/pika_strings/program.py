"""A compiled script."""

import os
from typing import TYPE_CHECKING, Unpack

from scriptlangs.core.run import program
from scriptlangs.core.run.outcomes import Result, RunError
from scriptlangs.core.run.program import RunOptions
from scriptlangs.core.syntax.source import Source

if TYPE_CHECKING:
    from scriptlangs.core.run.context import Context
    from scriptlangs.core.syntax.diagnostics import Diagnostic
    from scriptlangs.pika_strings.compiler import Script


class Program(program.Program):
    """A PikaScript program, as `compile` returns it."""

    def __init__(self, source: Source) -> None:
        from scriptlangs.pika_strings.compiler import compile_file

        self._script = compile_file(source)
        super().__init__(source.filename, warnings_of(self._script))

    def run(self, input: str | bytes | None = None, **options: Unpack[RunOptions]) -> Result:
        """Run the script. `args` become `$1`, `$2`...; `exitCode` becomes the exit code."""
        return program.execute(lambda context: run_script(self._script, context), input, **options)


def compile(source: str | bytes, filename: str = "<script>") -> Program:
    """Compile a script once, to run it many times. Raises `CompileError`."""
    return Program(Source(source, filename))


def run(
    source: str | bytes, input: str | bytes | None = None, **options: Unpack[RunOptions]
) -> Result:
    """Compile and run a script. Raises `CompileError` or `RunError`."""
    return compile(source).run(input, **options)


def run_script(script: "Script", context: "Context") -> int:
    """Run a main script in a new machine, and give its exit status."""
    from scriptlangs.pika_strings.library import new_machine
    from scriptlangs.pika_strings.runtime.frames import Routine, call
    from scriptlangs.pika_strings.runtime.machine import explain
    from scriptlangs.pika_strings.text.values import integer

    machine = new_machine(context)
    arguments = [script.body.source.filename, *context.args]
    machine.script_folder = os.path.dirname(arguments[0])
    machine.globals.update((f"${position}", each) for position, each in enumerate(arguments))
    main = Routine(lambda frame: machine.run(script, frame), "::")
    context.call(lambda: call(machine.root, "run", arguments, main), explain)
    try:
        return integer(machine.globals.get("exitCode", 0))
    except RunError as error:
        raise RunError(error.message, "exitCode must be a whole number") from None


def warnings_of(script: "Script") -> "list[Diagnostic]":
    from scriptlangs.core.syntax.analysis import compiling
    from scriptlangs.pika_strings import checker, library

    with compiling(script.body.source) as report:
        checker.check(script.body.tree, library.GLOBALS, report)
        return report.diagnostics
