"""A compiled script, and the library's way to run one."""

import io
import os
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, BinaryIO, TypedDict, Unpack

from scriptlangs.core.encodings import decode_utf8, encode
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.outcomes import Result, RunError
from scriptlangs.core.syntax.diagnostics import Diagnostic

if TYPE_CHECKING:
    from scriptlangs.core.run.context import Context

DEFAULT_ENGINE = "auto"


def engine_named(name: str | None) -> str:
    """The checked value of `--engine` or `engine=`, for the languages that have two."""
    if (engine := name or DEFAULT_ENGINE) not in ("auto", "native", "python"):
        raise UsageError(f"--engine takes auto, native or python, not '{engine}'")
    return engine


class RunOptions(TypedDict, total=False):
    """The keywords that `run` takes in every language."""

    args: Sequence[str]
    stdin: BinaryIO | None
    stdout: BinaryIO | None
    stderr: BinaryIO | None
    sandbox: bool
    allow_dirs: Iterable[str | os.PathLike[str]]
    timeout: float | None
    max_memory: int | str | None
    cancel: threading.Event | None


class Program(ABC):
    """A compiled script. It can be run many times, and from several threads at once."""

    def __init__(self, filename: str, warnings: Sequence[Diagnostic] = ()) -> None:
        self.filename = filename
        self.warnings = tuple(warnings)

    @abstractmethod
    def run(self, input: str | bytes | None = None, **options: Unpack[RunOptions]) -> Result:
        """Run the script on `input`, or on the stream `stdin`. Raises `RunError`."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.filename}>"


def execute(
    main: "Callable[[Context], int | None]",
    input: str | bytes | None = None,
    *,
    args: Sequence[str] = (),
    stdin: BinaryIO | None = None,
    stdout: BinaryIO | None = None,
    stderr: BinaryIO | None = None,
    sandbox: bool = False,
    allow_dirs: Iterable[str | os.PathLike[str]] = (),
    timeout: float | None = None,
    max_memory: int | str | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Call `main` in a new context, capturing each stream that the caller did not supply."""
    from scriptlangs.core.run.context import Context
    from scriptlangs.core.run.limits import make_limits
    from scriptlangs.core.run.policy import Policy

    if input is not None and stdin is not None:
        raise UsageError("give either input or stdin, not both")
    if isinstance(args, str):
        raise UsageError("args takes a list of strings")
    if any(isinstance(stream, io.TextIOBase) for stream in (stdin, stdout, stderr)):
        raise UsageError("streams must be binary: open files with 'rb' or 'wb', or use .buffer")
    given = io.BytesIO(encode(input) if isinstance(input, str) else input or b"")
    output, errors = io.BytesIO(), io.BytesIO()
    context = Context(
        stdin or given,
        stdout or output,
        stderr or errors,
        [os.fspath(each) for each in args],
        Policy(sandbox, allow_dirs),
        make_limits(timeout, max_memory, cancel),
    )

    def result(status: int) -> Result:
        texts = [decode_utf8(each.getvalue()) for each in (output, errors)]
        return Result(texts[0], texts[1], status)

    try:
        return result(context.run(lambda: main(context)))
    except RunError as error:
        error.result = result(error.status)
        raise
    finally:
        context.dismantle()
        for buffer in (given, output, errors):
            buffer.close()
