"""A compiled script."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Unpack

from scriptlangs.core.run import program
from scriptlangs.core.run.outcomes import Result, RunError
from scriptlangs.core.run.program import RunOptions
from scriptlangs.core.syntax.source import Source

if TYPE_CHECKING:
    from scriptlangs.core.run.context import Context
    from scriptlangs.pika_strings.compiler import Body
    from scriptlangs.pika_strings.runtime.machine import Machine
    from scriptlangs.pika_strings.text.values import Value


class Program(program.Program):
    """A PikaScript program, as `compile` returns it."""

    def __init__(self, source: Source) -> None:
        from scriptlangs.pika_strings.compiler import compile_script

        self._script, warnings = compile_script(source)
        super().__init__(source.filename, warnings)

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


def run_script(script: "Body", context: "Context", machine: "Machine | None" = None) -> int:
    """Run a main script in a fresh machine, and give its exit status."""
    from scriptlangs.pika_strings.library import new_machine
    from scriptlangs.pika_strings.runtime.frames import Routine, call
    from scriptlangs.pika_strings.text.values import integer

    machine = machine or new_machine(context)
    arguments = [script.source.filename, *context.args]
    machine.files.script_folder = os.path.dirname(arguments[0])
    machine.globals.update((f"${position}", each) for position, each in enumerate(arguments))
    main = Routine(lambda frame: machine.run(script, frame), "::")
    call_with_hints(context, lambda: call(machine.root, "run", arguments, main))
    try:
        return integer(machine.globals.get("exitCode", 0))
    except RunError as error:
        raise RunError(error.message, "exitCode must be a whole number") from None


def call_with_hints(context: "Context", action: "Callable[[], Value]") -> "Value":
    """`Context.call`, for PikaScript code. An error that no script has caught gets a hint."""

    def attempt() -> "Value":
        try:
            return action()
        except (RunError, KeyError) as fault:
            from scriptlangs.pika_strings.runtime.hints import explain

            error = explain(fault)
        raise error.with_traceback(None)

    return context.call(attempt)
