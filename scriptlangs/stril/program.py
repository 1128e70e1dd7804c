"""The library's way in."""

from collections.abc import Sequence
from typing import Unpack

from scriptlangs.core.run import program
from scriptlangs.core.run.outcomes import Result
from scriptlangs.core.run.program import RunOptions
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril.listing import program_bytes
from scriptlangs.stril.runtime.launching import launch
from scriptlangs.stril.runtime.script import Script


class Program(program.Program):
    """A Stril program, made by `compile`. Its runs share the code that they compile."""

    def __init__(self, source: Source, warnings: Sequence[Diagnostic] = ()) -> None:
        super().__init__(source.filename, warnings)
        self._script = Script(program_bytes(source.content), source.filename)

    def run(self, input: str | bytes | None = None, **options: Unpack[RunOptions]) -> Result:
        """Run the program. Slot 9 is a copy in memory, so what a run appends is gone after it."""
        return program.execute(lambda context: launch(context, self._script), input, **options)


def compile(source: str | bytes, filename: str = "<script>") -> Program:
    """Prepare a program. `filename` goes in |0 and in messages.

    A malformed statement is an error only when it runs, so here it is one of the program's
    `warnings`. Raises `CompileError` for a source that is too large or is not text.
    """
    from scriptlangs.stril.analysis import analyse

    analysis = analyse(Source(source, filename), strict=False)
    analysis.checked()
    return Program(analysis.source, analysis.diagnostics)


def run(
    source: str | bytes, input: str | bytes | None = None, **options: Unpack[RunOptions]
) -> Result:
    """Compile a program and run it once."""
    return compile(source).run(input, **options)
