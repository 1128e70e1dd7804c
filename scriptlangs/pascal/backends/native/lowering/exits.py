"""The ways out of a statement: branches, which may pass a `finally`, and exceptions."""

from collections.abc import Callable
from typing import NamedTuple

from scriptlangs.core.native.code import Label
from scriptlangs.core.native.values import Operand, Value, binary
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.lowering.frame import Frame
from scriptlangs.pascal.backends.native.runtime import asking, exceptions


class Exit(NamedTuple):
    """`depth` counts the `finally` parts around the label."""

    label: Label
    depth: int


class _Finally(NamedTuple):
    start: Label
    choice: Value  # from 1 up, which of the `exits` to take afterwards
    exits: list[Exit]


class Exits:
    def __init__(self, frame: Frame, pending: list[Operand]) -> None:
        self._frame = frame
        self._pending = pending
        self._open: list[_Finally] = []

    def to(self, label: Label) -> Exit:
        return Exit(label, len(self._open))

    def take(self, exit: Exit) -> None:
        code = self._frame.code
        if exit.depth == len(self._open):
            code.branch(exit.label)
            return
        innermost = self._open[-1]
        if exit not in innermost.exits:
            innermost.exits.append(exit)
        code.assign(innermost.choice, innermost.exits.index(exit) + 1)
        code.branch(innermost.start)

    def catching(self, body: Callable[[], None], handler: Callable[[], None]) -> None:
        code = self._frame.code
        with code.block() as done:
            with code.block() as caught:
                with code.catching(caught):
                    body()
                code.branch(done)
            self._frame.release_scratch()
            handler()

    def finishing(self, body: Callable[[], None], closing: Callable[[], None]) -> None:
        frame, code = self._frame, self._frame.code
        choice, pending = code.let(0), code.let(0)

        def hold() -> None:
            code.assign(pending, frame.call(exceptions.take_pending, frame.address))

        with code.block() as start:
            self._open.append(own := _Finally(start, choice, []))
            self.catching(body, hold)
            self._open.pop()
        self._pending.append(pending)
        closing()
        self._pending.pop()
        with code.if_(pending):
            self.throw(pending)
        for number, exit in enumerate(own.exits, 1):
            with code.if_(binary(choice, "==", number)):
                self.take(exit)

    def throw(self, pending: Operand) -> None:
        frame = self._frame
        frame.code.do(Address(protocol.PENDING).store(pending))
        frame.code.do(frame.unit.module.resolve(asking.throw)())
