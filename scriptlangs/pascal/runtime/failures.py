"""Trappable errors: those that `traperrors(false)` turns into codes."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from scriptlangs.core.errors import describe
from scriptlangs.core.run.outcomes import RunError

_Function = TypeVar("_Function", bound=Callable[..., object])

# Irie's names, in the order of their codes.
_NAMES = """
NoErrors FileEraseFailure FileRenameFailure FileIsUndefined FileIsOpen FileIsNotOpen
FileModeUndefined FileNameTooLong FileNameNotDefined FilePosFailure FileSeekFailure NotOutputFile
UnexpectedEOF WriteFailure WidthTooLarge NotInputFile ReadFailure ClosingFailure OpeningFailure
FileBufferIsEmpty ChDirFailure FileExpandFailure FileSplitFailure FileSizeFailure
FileOpenDirFailure FileReadDirFailure DirectoryIsUndefined FileCloseDirFailure FileRewindDirFailure
FileMkDirFailure FileRmDirFailure FileGetDateFailure FileGetModeFailure FileGetTimeFailure
FileSetDateFailure FileSetTimeFailure FileRawReadFailure FileRawWriteFailure FileInternalFailure
DatabaseFailure ObjectCreateFailure ObjectGetOrFuncFailure ObjectFuncFailure ObjectProcFailure
ObjectGenericFailure MemoryAllocationFailure InvokeException
"""
CODES = {name: code for code, name in enumerate(_NAMES.split())}


class Failure(RunError):
    """`state` replaces the name in `errors`, for a database that has codes of its own."""

    def __init__(self, name: str, message: str, hint: str | None = None, state: str = "") -> None:
        super().__init__(message, hint)
        self.code = CODES[name]
        self.name = state or name

    def __reduce__(self) -> tuple[object, ...]:
        return RunError, (self.message,), self.__dict__


class failing:
    """Within this, an error of the operating system becomes the named failure."""

    def __init__(self, name: str, action: str) -> None:
        self._name = name
        self._action = action

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, OSError):
            raise Failure(self._name, f"cannot {self._action}: {describe(error)}") from None


def trappable(fallback: object = None, *, clears: bool = True) -> Callable[[_Function], _Function]:
    """For a function whose first argument has a `machine`; a trapped failure gives `fallback`.

    An operation `clears` the list `errors` first. Reading and writing do not, so that a program
    can print that list.
    """

    def decorate(function: _Function) -> _Function:
        @wraps(function)
        def guarded(owner: Any, *arguments: object) -> object:
            if clears:
                owner.machine.clear_errors()
            try:
                return function(owner, *arguments)
            except Failure as failure:
                if not owner.machine.record(failure):
                    raise
                return fallback

        return cast(_Function, guarded)

    return decorate


def shown(name: bytes) -> str:
    """A script's string, in quotes, for a message."""
    return f"'{name[:300].decode('utf-8', 'replace')}'"
