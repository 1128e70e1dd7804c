"""Asking Python to do the operation in hand."""

from typing import NoReturn, Protocol

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import call_host, hook, load64, store64, supplied
from scriptlangs.pascal.backends.native import protocol


class Python(Protocol):
    """Each method takes all the operands that are not `Known`, in their order and unchanged."""

    def integer(self, *operands: object) -> int: ...
    def truth(self, *operands: object) -> bool: ...
    def real(self, *operands: object) -> float: ...
    def text(self, *operands: object) -> Text: ...
    def do(self, *operands: object) -> None:
        """Any results are the words from `protocol.WORDS` on."""

    def refuse(self, *operands: object) -> NoReturn:
        """For operands with which Python is sure to raise an error. It keeps loops faster."""

    def serve(self, request: int, *operands: object) -> int:
        """For the other requests of `protocol`."""


python = supplied(Python)  # type: ignore[type-abstract]


@hook
def throw() -> NoReturn:
    """Unwind, with what `protocol.PENDING` has."""


def refuse(frame: int, site: int, first: int, second: int) -> NoReturn:
    """The end of a check that has failed."""
    store64(protocol.WORDS, first)
    store64(protocol.WORDS + 8, second)
    store64(frame, site)
    store64(protocol.FRAME, frame)
    ask(protocol.OPERATION)
    throw()


def interrupt(frame: int, is_full: bool) -> NoReturn:
    """The host wants the run to stop, or else calls are nested too deeply."""
    store64(protocol.WORDS, is_full)
    store64(protocol.FRAME, frame & 0xFFFFFFFF)
    ask(protocol.INTERRUPTED)
    throw()


def ask(request: int) -> None:
    store64(mailbox.REQUEST, ~request)
    call_host()
    if load64(protocol.PENDING):
        throw()
