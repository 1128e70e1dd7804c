"""Irie Pascal, and with `iso=True` standard Pascal (ISO 7185, level 0).

>>> from scriptlangs import pascal
>>> pascal.run("program sum; begin writeln(1 + 2:1) end.").stdout
'3\\n'
"""

import os
from collections.abc import Iterable
from typing import Unpack

from scriptlangs.core.policy import Policy
from scriptlangs.core.program import RunOptions
from scriptlangs.core.result import Result
from scriptlangs.core.source import Source
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.program import Executable, Program

__all__ = ["Program", "compile", "run"]


def compile(
    source: str | bytes,
    filename: str = "<script>",
    *,
    iso: bool = False,
    checks: bool = True,
    nested_comments: bool = False,
    case_sensitive: bool = False,
    sandbox: bool = False,
    allow_dirs: Iterable[str | os.PathLike[str]] = (),
) -> Program:
    """Compile a program. Raises `CompileError`.

    Include files are looked for beside `filename`. `sandbox` and `allow_dirs` govern only those;
    each run has a sandbox of its own.
    """
    dialect = Dialect(iso, checks, nested_comments, case_sensitive)
    return Program(Executable(Source(source, filename), dialect, Policy(sandbox, allow_dirs)))


def run(
    source: str | bytes,
    input: str | bytes | None = None,
    *,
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
        iso=iso,
        checks=checks,
        nested_comments=nested_comments,
        case_sensitive=case_sensitive,
        sandbox=options.get("sandbox", False),
        allow_dirs=folders,
    )
    return program.run(input, **options)
