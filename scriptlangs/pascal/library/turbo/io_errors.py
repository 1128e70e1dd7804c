"""`{$I-}` and `ioresult`. While an error waits to be fetched, input and output do nothing."""

from collections.abc import Callable
from functools import wraps
from typing import Protocol, TypeVar, cast

from scriptlangs.pascal.runtime.failures import Failure
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.text import StandardFiles, TextFile

_Function = TypeVar("_Function", bound=Callable[..., object])


class _Owner(Protocol):
    machine: Machine


class StallingText(TextFile):
    """`write` looks only at `room`, so a file has none while it stalls."""

    __slots__ = ("_usual_room",)

    def restart(self) -> None:
        super().restart()
        self._usual_room: int | None = None

    def stall(self) -> None:
        self.flush_pending()
        self._usual_room, self.room = self.room, -1

    def resume(self) -> None:
        if self._usual_room is not None:
            room, self._usual_room = self._usual_room, None
            self.room = room if self.machine.may_gather_output else -1


def _text_files(machine: Machine) -> set[StallingText]:
    standard = machine.service(StandardFiles)
    files = standard.input, standard.output, *machine.open_files
    return {each for each in files if isinstance(each, StallingText)}


def checked(fallback: object = None) -> Callable[[_Function], _Function]:
    """For an operation of a file or a machine. Under `{$I-}` a failure gives `fallback`."""

    def decorate(function: _Function) -> _Function:
        @wraps(function)
        def guarded(owner: _Owner, *arguments: object) -> object:
            machine = owner.machine
            if earlier := machine.io_error:
                if machine.quiet_depth:
                    return fallback
                result(machine)
                earlier.hint = "this failed earlier, under {$I-}; call ioresult to clear it"
                raise earlier.with_traceback(None)
            try:
                return function(owner, *arguments)
            except Failure as failure:
                if not machine.quiet_depth:
                    raise
                machine.before_stalling()
                for file in _text_files(machine):
                    file.stall()
                machine.io_error = failure
                return fallback

        return cast(_Function, guarded)

    return decorate


def result(machine: Machine) -> int:
    failure, machine.io_error = machine.io_error, None
    if failure is None:
        return 0
    for file in _text_files(machine):
        file.resume()
    return failure.number
