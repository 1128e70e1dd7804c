"""The library's way in."""

import os
from collections.abc import Iterable
from typing import Unpack

from scriptlangs.core.run import program
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Result
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.run.program import RunOptions, execute
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.python.functions import generate
from scriptlangs.pascal.backends.python.running import Run
from scriptlangs.pascal.lowering import lower
from scriptlangs.pascal.options import Options


class Executable:
    """A program's generated code. Raises `CompileError`."""

    def __init__(self, source: Source, options: Options, policy: Policy) -> None:
        with compiling(source):
            analysis = options.analyse(source, policy)
            checked = analysis.checked()
            self.unit, self._constants = generate(lower(checked), analysis.source, checked.dialect)
        self.filename = source.filename
        self.warnings = analysis.diagnostics
        self._dialect = checked.dialect
        self._uses = checked.uses

    def run(self, context: Context) -> int:
        run = Run(context, self._dialect, self.filename, self._uses)

        def start() -> None:
            self.unit.execute({**self._constants, **run.namespace()})["main"]()

        return run.call(lambda: run.program(start))


class Program(program.Program):
    """What `compile` gives. It can be run many times, and from several threads at once."""

    def __init__(self, executable: Executable) -> None:
        super().__init__(executable.filename, executable.warnings)
        self._executable = executable

    def run(self, input: str | bytes | None = None, **options: Unpack[RunOptions]) -> Result:
        """Run the program on `input`, or on the stream `stdin`. Raises `RunError`."""
        return execute(self._executable.run, input, **options)


def compile(
    source: str | bytes,
    filename: str = "<script>",
    *,
    dialect: str | None = None,
    unit_path: Iterable[str | os.PathLike[str]] = (),
    iso: bool = False,
    checks: bool = True,
    nested_comments: bool = False,
    case_sensitive: bool = False,
    sandbox: bool = False,
    allow_dirs: Iterable[str | os.PathLike[str]] = (),
) -> Program:
    """Compile a program. Raises `CompileError`.

    Without a `dialect` ("irie", "iso" or "turbo") a program is Irie, unless only Turbo fits it.
    Include files and units are looked for beside `filename`, and units also in `unit_path`.
    `sandbox` and `allow_dirs` govern only those; each run has a sandbox of its own.
    """
    options = Options(dialect, iso, checks, nested_comments, case_sensitive, unit_path)
    return Program(Executable(Source(source, filename), options, Policy(sandbox, allow_dirs)))


def run(
    source: str | bytes,
    input: str | bytes | None = None,
    *,
    dialect: str | None = None,
    unit_path: Iterable[str | os.PathLike[str]] = (),
    iso: bool = False,
    checks: bool = True,
    nested_comments: bool = False,
    case_sensitive: bool = False,
    **options: Unpack[RunOptions],
) -> Result:
    """Compile a program and run it. A sandbox applies to both steps."""
    if not isinstance(folders := options.get("allow_dirs", ()), str | os.PathLike):
        options["allow_dirs"] = folders = list(folders)
    program = compile(
        source,
        dialect=dialect,
        unit_path=unit_path,
        iso=iso,
        checks=checks,
        nested_comments=nested_comments,
        case_sensitive=case_sensitive,
        sandbox=options.get("sandbox", False),
        allow_dirs=folders,
    )
    return program.run(input, **options)
