"""Compiles a stretch of statements, or a single step, to a Python function.

A stretch is a loop around one `if at == position:` block for each place that can be jumped to, so
a jump is `at = position; continue`. A position that no block has goes back to the machine.

It assumes that nothing reads or writes the running program unseen. While that is possible, and
for a trace, the machine runs steps instead: a statement each, with the skipping left to it.
"""

import ast
from collections.abc import Iterable, Sequence

from scriptlangs.core.python.builder import Builder, Value
from scriptlangs.core.python.unit import Unit
from scriptlangs.stril.codegen.actions import LOCALS, REDIRECTING, Actions
from scriptlangs.stril.commands import CONTROL, JUMP_POINTS, constant_number
from scriptlangs.stril.listing import Listing
from scriptlangs.stril.nodes import Command, Statement

FUNCTION = "run"

_STRETCH_LENGTH = 100


class Compiled:
    """The unit defines `run(machine, at)`, which can start at any of the `entries`.

    The statements end at `stop`, and the code depends on no text past `reach`.
    """

    def __init__(self, unit: Unit, entries: Sequence[int], stop: int, reach: int) -> None:
        self.unit = unit
        self.entries = entries
        self.stop = stop
        self.reach = reach


def compile_step(listing: Listing, at: int) -> Compiled:
    """The function moves past the statement, runs it, and returns True to skip the next."""
    source, (statement,) = listing.parse(at, 1)
    build = Builder()
    action = Actions(build).translate(statement)
    body = [_seek(build, build.constant(statement.end)), *action.always]
    if action.test:
        body.append(build.if_(action.test, [*action.effect, build.return_(build.constant(True))]))
    return Compiled(Unit(source, build, [_define(build, body)]), [at], statement.end, statement.end)


def compile_stretch(listing: Listing, at: int) -> Compiled:
    source, statements = listing.parse(at, _STRETCH_LENGTH)
    stretch = _Stretch(listing, statements, at)
    unit = Unit(source, stretch.build, [stretch.function()])
    return Compiled(unit, stretch.entries, statements[-1].end, max(stretch.targets))


def _define(build: Builder, body: Iterable[ast.stmt]) -> ast.stmt:
    copies = [
        build.assign(name, build.attribute("machine", field)) for name, field in LOCALS.items()
    ]
    return build.function(FUNCTION, ["machine", "at"], [*copies, *body])


def _seek(build: Builder, position: Value) -> ast.stmt:
    return build.do(build.method(build.attribute("machine", "source"), "seek", position))


def _is_control(statement: Statement) -> bool:
    return isinstance(statement, Command) and statement.letter in CONTROL


class _Stretch:
    """Every known jump leads forward or to a jump point, so one pass finds all the blocks."""

    def __init__(self, listing: Listing, statements: list[Statement], start: int) -> None:
        self.build = Builder()
        self.entries: list[int] = []
        self.targets = {start, statements[-1].end}
        self._actions = Actions(self.build)
        self._listing = listing
        self._pending = statements[::-1]
        self._position = start

    def function(self) -> ast.stmt:
        build = self.build
        blocks = []
        while self._pending:
            if self._position in self.targets:
                blocks.append(self._block())
            else:
                self._take()  # only a computed jump leads here, and gets a stretch of its own
        loop = build.while_(build.constant(True), [*blocks, _seek(build, "at"), build.return_()])
        return _define(build, [loop])

    def _take(self) -> Statement:
        statement = self._pending.pop()
        self._position = statement.end
        return statement

    def _block(self) -> ast.stmt:
        build = self.build
        self.entries.append(self._position)
        build.offset = self._pending[-1].at
        test = build.compare("at", "==", build.constant(self._position))
        body: list[ast.stmt] = []
        while True:
            statement = self._take()
            body += self._control(statement) if _is_control(statement) else self._plain(statement)
            if body and isinstance(body[-1], ast.Continue | ast.Return | ast.Raise):
                break
            if self._position in self.targets:
                body.append(build.assign("at", build.constant(self._position)))
                break
        return build.if_(test, body)

    def _control(self, statement: Statement) -> list[ast.stmt]:
        build = self.build
        action = self._actions.translate(statement)
        always, test, effect = action.always, action.test, action.effect
        assert test is not None
        if self._position in self.targets or _is_control(self._pending[-1]):
            skip = self._go_to(self._listing.after_statement(self._position))
            return [*always, build.if_(test, [*effect, *skip])]
        return [*always, build.if_(test, effect, self._plain(self._take()))]

    def _plain(self, statement: Statement) -> list[ast.stmt]:
        build = self.build
        build.offset = statement.at
        if isinstance(statement, Command):
            letter, number = statement.letter, constant_number(statement)
            if letter == "h" and number is not None:
                position = statement.at
                for _ in range(number + 1):
                    position = self._listing.after_line(position)
                return self._go_to(position)
            if letter == "j" and number is not None and number < len(JUMP_POINTS):
                return [build.assign("at", build.index("jump_points", number)), build.continue_()]
            if letter == "w" and self._pending and self._pending[-1].spelling.startswith("k"):
                prepare = build.do(build.method("machine", "expect_key"))
                return [prepare, *self._actions.translate(statement).always]
            if letter in JUMP_POINTS + REDIRECTING:
                self.targets.add(statement.end)
            if letter in REDIRECTING:
                call = self._actions.translate(statement).always
                return [_seek(build, build.constant(statement.end)), *call, build.return_()]
        return list(self._actions.translate(statement).always)

    def _go_to(self, position: int) -> list[ast.stmt]:
        self.targets.add(position)
        return [self.build.assign("at", self.build.constant(position)), self.build.continue_()]
