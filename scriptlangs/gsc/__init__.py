"""gsc, a text processor in the manner of sed.

>>> from scriptlangs import gsc
>>> gsc.run('/cat/ global { set @match, "dog"; }', input="cat and cat\\n").stdout
'dog and dog\\n'
"""

from collections.abc import Callable, Mapping
from typing import Unpack

from scriptlangs.core.program import RunOptions
from scriptlangs.core.result import Result
from scriptlangs.core.source import Source
from scriptlangs.gsc.program import Program

__all__ = ["Program", "compile", "run"]


def compile(
    source: str | bytes,
    filename: str = "<script>",
    *,
    functions: Mapping[str, Callable[..., object]] | None = None,
) -> Program:
    """Compile a script. Raises `CompileError`.

    `functions` offers Python functions to it, under names such as "$slug" or "#count".
    """
    return Program(Source(source, filename), functions)


def run(
    source: str | bytes,
    input: str | bytes | None = None,
    *,
    filename: str = "<script>",
    functions: Mapping[str, Callable[..., object]] | None = None,
    quiet: bool = False,
    variables: Mapping[str, str | int] | None = None,
    encoding: str | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Compile a script and run it once."""
    program = compile(source, filename, functions=functions)
    return program.run(input, quiet=quiet, variables=variables, encoding=encoding, **options)
