"""The library's way in."""

import os
from collections.abc import Iterable
from functools import partial
from typing import Unpack, cast

from scriptlangs.core.run import program
from scriptlangs.core.run.outcomes import Result
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.run.program import RunOptions, engine_named, execute
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.executable import Executable
from scriptlangs.pascal.options import Options


class _RunOptions(RunOptions, total=False):
    engine: str | None


class Program(program.Program):
    """What `compile` gives. It can be run many times, and from several threads at once."""

    def __init__(self, executable: Executable) -> None:
        super().__init__(executable.filename, executable.warnings)
        self._executable = executable

    def run(self, input: str | bytes | None = None, **options: Unpack[_RunOptions]) -> Result:
        """Run the program on `input`, or on the stream `stdin`. Raises `RunError`.

        `engine` is "auto", "native" or "python".
        """
        engine = engine_named(options.pop("engine", None))
        return execute(
            partial(self._executable.run, engine=engine), input, **cast(RunOptions, options)
        )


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
    **options: Unpack[_RunOptions],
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
