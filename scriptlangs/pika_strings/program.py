"""A compiled script."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Unpack

from scriptlangs.core.run import program
from scriptlangs.core.run.outcomes import Result, RunError
from scriptlangs.core.run.program import RunOptions
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.source import Source

if TYPE_CHECKING:
    from scriptlangs.core.run.context import Context
    from scriptlangs.core.run.policy import Policy
    from scriptlangs.pika_strings.compiler import Body
    from scriptlangs.pika_strings.runtime.machine import Machine
    from scriptlangs.pika_strings.text.values import Value

_Input = str | bytes | None
_Text = str | bytes


class Program(program.Program):
    """A PikaScript program, as `compile` returns it."""

    def __init__(self, source: Source, *, bytes: bool | None = None) -> None:
        self._source = source
        self._script = prepare(source, bytes)
        super().__init__(source.filename, self._script.warnings)

    def run(
        self,
        input: _Input = None,
        *,
        bytes: bool | None = None,
        engine: str | None = None,
        **options: Unpack[RunOptions],
    ) -> Result:
        """Run the script. `args` become `$1`, `$2`...; `exitCode` becomes the exit code.

        `bytes` overrules what `compile` was given. `engine` is "auto", "native" or "python".
        """
        return program.execute(lambda context: self._main(context, bytes, engine), input, **options)

    def _main(self, context: "Context", as_bytes: bool | None, engine: str | None) -> int:
        from scriptlangs.pika_strings.characters import guess_bytes

        script = self._script
        is_open = as_bytes is None and script.as_bytes is None
        # Which files it includes depends on the run's folder and policy.
        if is_open and (guess := guess_bytes(self._source, context.policy)):
            context.warn(guess.place, guess.message)
            as_bytes = True
        if as_bytes not in (None, script.as_bytes):
            is_alike = self._source.text.isascii()
            script = (
                script._replace(as_bytes=as_bytes) if is_alike else prepare(self._source, as_bytes)
            )
        return run_script(script, context, engine)


def compile(source: _Text, filename: str = "<script>", *, bytes: bool | None = None) -> Program:
    """Compile a script once, to run it many times. Raises `CompileError`.

    With `bytes=True` a character is a byte, as in PikaCmd, and with False a code point. By default
    it is a byte only for a script that decodes UTF-8 itself, which gets a warning.
    """
    return Program(Source(source, filename), bytes=bytes)


def run(
    source: _Text,
    input: _Input = None,
    *,
    bytes: bool | None = None,
    engine: str | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Compile and run a script. Raises `CompileError` or `RunError`."""
    return compile(source, bytes=bytes).run(input, engine=engine, **options)


class Prepared(NamedTuple):
    """A main script. `as_bytes` is None if nothing has said what a character is."""

    body: "Body"
    warnings: Sequence[Diagnostic]
    as_bytes: bool | None


def prepare(source: Source, as_bytes: bool | None, policy: "Policy | None" = None) -> Prepared:
    """Raises `CompileError`. With a policy, a guess also looks at the included files."""
    from scriptlangs.pika_strings.characters import ByteSource, guess_bytes
    from scriptlangs.pika_strings.compiler import compile_file, compile_script

    body, warnings = compile_script(source)
    if as_bytes is None and (guess := guess_bytes(source, policy)):
        as_bytes, warnings = True, [guess, *warnings]
    if as_bytes and not source.text.isascii():
        body = compile_file(ByteSource(source), "")
    return Prepared(body, warnings, as_bytes)


def run_script(
    script: Prepared, context: "Context", engine: str | None, uses_cache: bool = False
) -> int:
    """Run a main script in a fresh machine, and give its exit status."""
    from scriptlangs.pika_strings.library import new_machine
    from scriptlangs.pika_strings.switching import choose_engine

    machine = new_machine(context)
    choose_engine(machine, engine, uses_cache)
    return run_in(machine, script)


def run_in(machine: "Machine", script: Prepared) -> int:
    from scriptlangs.pika_strings.runtime.frames import Routine, call
    from scriptlangs.pika_strings.text.values import integer

    body, files = script.body, machine.files
    files.configure(script.as_bytes)
    files.script_path = body.source.filename
    files.all_was_ascii = body.source.text.isascii()
    arguments = [files.from_host(each) for each in (files.script_path, *machine.context.args)]
    machine.globals.update((f"${position}", each) for position, each in enumerate(arguments))
    main = Routine(lambda frame: machine.run(body, frame), "::")
    call_with_hints(machine, lambda: call(machine.root, "run", arguments, main))
    try:
        return integer(machine.globals.get("exitCode", 0))
    except RunError as error:
        raise RunError(error.message, "exitCode must be a whole number") from None


def call_with_hints(machine: "Machine", action: "Callable[[], Value]") -> "Value":
    """`Context.call`, for PikaScript code. An error that no script has caught gets a hint."""

    def attempt() -> "Value":
        try:
            return action()
        except (RunError, KeyError) as fault:
            from scriptlangs.pika_strings.runtime.hints import explain

            error = explain(fault)
        if machine.files.are_bytes:
            from scriptlangs.pika_strings.characters import make_readable

            make_readable(error)
        raise error.with_traceback(None)

    return machine.context.call(attempt)
