"""Trappable errors: those that `traperrors(false)` turns into codes."""

import errno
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
# Free Pascal's numbers: for a kind of failure, and for the reasons that the system gives.
_NUMBERS = {
    "UnexpectedEOF": 100, "WriteFailure": 101, "FileIsOpen": 102, "FileNameNotDefined": 102,
    "FileIsUndefined": 103, "FileIsNotOpen": 103, "NotInputFile": 104, "NotOutputFile": 105,
    "ReadFailure": 106,
}  # fmt: skip
_SYSTEM_NUMBERS: dict[int | None, int] = {
    errno.ENOENT: 2, errno.ENAMETOOLONG: 3, errno.EMFILE: 4, errno.ENFILE: 4, errno.EBADF: 6,
    errno.EBUSY: 16, errno.ENOSPC: 101, errno.EIO: 101, errno.EPIPE: 101, errno.EINVAL: 218,
}  # fmt: skip
_ACCESS_DENIED = 5


class Failure(RunError):
    """`state` replaces the name in `errors`, for a database that has codes of its own.

    `number` is what the Turbo dialect's `ioresult` gives.
    """

    def __init__(self, name: str, message: str, hint: str | None = None, state: str = "") -> None:
        super().__init__(message, hint)
        self.code = CODES[name]
        self.name = state or name
        self.number = _NUMBERS.get(name, _ACCESS_DENIED)

    def numbered(self, number: int) -> "Failure":
        self.number = number
        return self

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
            failure = Failure(self._name, f"cannot {self._action}: {describe(error)}")
            raise failure.numbered(_SYSTEM_NUMBERS.get(error.errno, _ACCESS_DENIED)) from None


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
