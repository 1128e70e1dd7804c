"""The Python for one statement.

Generated code finds the run in `machine`, and copies of what it uses most in the locals of
`LOCALS`. The variables are the list `v`.
"""

import ast
from collections.abc import Callable

from scriptlangs.core.python.builder import Block, Builder, Value
from scriptlangs.stril import values
from scriptlangs.stril.commands import BOOKMARKS, COMMANDS, JUMP_POINTS, constant_argument
from scriptlangs.stril.faults import Fault
from scriptlangs.stril.nodes import CURRENT, Argument, Command, Malformed, Statement, Text, Variable
from scriptlangs.stril.parameters import storable
from scriptlangs.stril.values import MAX_LENGTH, MAX_NUMBER

LOCALS = {"v": "variables"} | {
    name: name for name in ("current", "verity", "jump_points", "read", "read_bytes", "write")
}

NAMESPACE: dict[str, object] = {
    "BYTES": values.BYTES,
    "DECIMALS": values.DECIMALS,
    "Fault": Fault,
    "expand": values.expand,
    "parse_number": values.parse_number,
    "search": values.search,
    "unescape": values.unescape,
    **{each.convert.__name__: each.convert for each in COMMANDS.values() if each.convert},
}

# These may move or change the running program, so they are methods of the machine, named as the
# commands are, and generated code returns to the machine after them.
REDIRECTING = "befhijoptxy"


class Action:
    """`always` runs first. A control command succeeds if `test` holds, and then does `effect`."""

    def __init__(self, always: Block = (), test: Value | None = None, effect: Block = ()) -> None:
        self.always = always
        self.test = test
        self.effect = effect


class Actions:
    def __init__(self, builder: Builder) -> None:
        self.build = builder
        self._translators: dict[str, Callable[[Command], Action]] = {
            **dict.fromkeys(JUMP_POINTS, self._jump_point),
            **dict.fromkeys(BOOKMARKS, self._bookmark),
            **dict.fromkeys(REDIRECTING, self._redirect),
            **dict.fromkeys("+-", self._arithmetic),
            **dict.fromkeys("mlg", self._compare),
            "a": self._attach,
            "c": self._character,
            "d": self._define,
            "k": self._key,
            "n": self._number_to_string,
            "q": self._quantify,
            "r": self._read,
            "s": self._string_to_number,
            "u": lambda command: self._set("current", command),
            "v": lambda command: self._set("verity", command),
            "w": self._write,
            "z": self._zone,
        }

    def translate(self, statement: Statement) -> Action:
        build = self.build
        build.offset = statement.at
        if isinstance(statement, Malformed):
            details = map(build.constant, ("syntax", statement.message))
            return Action([build.raise_(build.call("Fault", *details))])
        if isinstance(statement, Command):
            return self._translators[statement.letter](statement)
        return Action()

    # Arguments

    def _variable(self, name: str) -> ast.expr:
        return self.build.index("v", "current" if name == CURRENT else int(name, 36))

    def _value(self, argument: Argument | None) -> ast.expr:
        if isinstance(argument, Text):
            return self.build.constant(argument.value)
        assert argument is not None
        return self._variable(argument.name)

    def _argument(self, command: Command) -> ast.expr:
        """The last argument, converted as the command wants it."""
        if (constant := constant_argument(command)) is not None:
            return self.build.constant(constant)
        value, convert = self._value(command.argument), COMMANDS[command.letter].convert
        if convert is None or (convert is storable and isinstance(command.argument, Variable)):
            return value
        return self.build.call(convert.__name__, value)

    def _store(self, command: Command, value: Value) -> ast.stmt:
        return self.build.assign(self._value(command.subject or command.argument), value)

    def _store_parts(self, parts: Value) -> ast.stmt:
        return self.build.assign(self.build.tuple_of(*map(self._variable, "012")), parts)

    def _subject_number(self, command: Command) -> ast.expr:
        """The first byte of the first argument, without a call unless that is to fail."""
        build, subject = self.build, self._value(command.subject)
        return build.choose(subject, build.index(subject, 0), build.call("first_byte", subject))

    def _has_byte(self, value: Value, byte: str) -> ast.expr:
        return self.build.compare(self.build.constant(ord(byte)), "in", value)

    def _at_most(self, value: Value, highest: int) -> ast.expr:
        return self.build.compare(value, "<=", self.build.constant(highest))

    # Commands

    def _jump_point(self, command: Command) -> Action:
        build = self.build
        place = build.index("jump_points", int(command.letter))
        return Action([build.assign(place, build.constant(command.end))])

    def _bookmark(self, command: Command) -> Action:
        build = self.build
        number = build.constant(int(command.letter))
        return Action([build.do(build.method("machine", "bookmark", number))])

    def _redirect(self, command: Command) -> Action:
        build = self.build
        arguments = [self._argument(command)]
        if command.letter == "f":
            arguments.append(self._value(command.subject))
        elif command.letter == "h":
            arguments.append(build.constant(command.at))
        name = COMMANDS[command.letter].name
        return Action([build.do(build.method("machine", name, *arguments))])

    def _set(self, name: str, command: Command) -> Action:
        build = self.build
        shared = build.assign(build.attribute("machine", name), name)
        return Action([build.assign(name, self._argument(command)), shared])

    def _zone(self, command: Command) -> Action:
        build = self.build
        change = build.do(build.method("machine", "set_zone", self._argument(command)))
        return Action([change, build.assign("read", build.attribute("machine", "read"))])

    def _define(self, command: Command) -> Action:
        build, value = self.build, self._argument(command)
        if isinstance(command.argument, Variable):
            value = build.choose(self._has_byte(value, "\\"), build.call("unescape", value), value)
        return Action([self._store(command, value)])

    def _attach(self, command: Command) -> Action:
        build = self.build
        joined = build.binary(self._value(command.subject), "+", self._argument(command))
        fits = self._at_most(build.call("len", "value"), MAX_LENGTH)
        return Action([build.assign("value", joined)], fits, [self._store(command, "value")])

    def _quantify(self, command: Command) -> Action:
        build = self.build
        length = build.assign("number", build.call("len", self._argument(command)))
        return Action([length, self._store(command, build.index("BYTES", "number"))], "number")

    def _arithmetic(self, command: Command) -> Action:
        build = self.build
        number = build.binary(
            self._subject_number(command), command.letter, self._argument(command)
        )
        if command.letter == "+":
            fits = self._at_most("number", MAX_NUMBER)
        else:
            fits = build.compare("number", ">=", build.constant(0))
        rest = build.slice(self._value(command.subject), build.constant(1), None)
        result = build.binary(build.index("BYTES", "number"), "+", rest)
        return Action([build.assign("number", number)], fits, [self._store(command, result)])

    def _number_to_string(self, command: Command) -> Action:
        build = self.build
        return Action(
            [build.assign("number", self._argument(command))],
            self._at_most("number", MAX_NUMBER),
            [self._store(command, build.index("DECIMALS", "number"))],
        )

    def _string_to_number(self, command: Command) -> Action:
        build = self.build
        parsed = build.assign("value", build.call("parse_number", self._argument(command)))
        return Action([parsed], "value", [self._store(command, "value")])

    def _character(self, command: Command) -> Action:
        build = self.build
        following = build.binary("number", "+", build.constant(1))
        parts = build.tuple_of(
            build.slice("value", None, "number"),
            build.index("BYTES", build.index("value", "number")),
            build.slice("value", following, None),
        )
        return Action(
            [
                build.assign("number", self._subject_number(command)),
                build.assign("value", self._argument(command)),
            ],
            build.compare("number", "<", build.call("len", "value")),
            [self._store_parts(parts)],
        )

    def _compare(self, command: Command) -> Action:
        build = self.build
        subject, sought = self._value(command.subject), self._argument(command)
        parts = build.call("search", build.constant(command.letter), "verity", subject, sought)
        one, length = build.constant(1), build.call("len", subject)
        if command.letter == "m":
            applies, shortcut = sought, build.method(subject, "partition", sought)
        else:  # two numbers, which are not split, so only the truth of the middle part counts
            applies = build.compare(length, "==", one, "==", build.call("len", sought))
            holds = build.compare(subject, "<" if command.letter == "l" else ">", sought)
            shortcut = build.tuple_of(build.constant(None), holds)
        plain = build.compare("verity", "==", one)
        parts = build.choose(build.all_of(plain, applies), shortcut, parts)
        splits = build.compare(length, ">", one)
        return Action(
            [build.assign("parts", parts)],
            build.index("parts", 1),
            [build.if_(splits, [self._store_parts("parts")])],
        )

    def _read(self, command: Command) -> Action:
        build = self.build
        quickly = build.call("read", build.constant(MAX_LENGTH))
        piece = build.any_of(quickly, build.method("machine", "read_slowly"))
        stored = build.method("value", "removesuffix", build.constant(b"\n"))
        length = build.index("BYTES", build.call("len", "value"))
        return Action(
            [build.assign("value", piece)],
            "value",
            [self._store(command, stored), build.assign(self._variable("3"), length)],
        )

    def _key(self, command: Command) -> Action:
        build = self.build
        quickly = build.call("read_bytes", build.constant(1))
        return Action([self._store(command, build.any_of(quickly, build.method("machine", "key")))])

    def _write(self, command: Command) -> Action:
        build = self.build
        if isinstance(command.argument, Text):
            data = self._fill_in(command.argument.value)
        else:
            value = self._value(command.argument)
            expanded = build.call("expand", value, "v", "current")
            data = build.choose(self._has_byte(value, "|"), expanded, value)
        return Action([build.do(build.call("write", data))])

    def _fill_in(self, text: bytes) -> ast.expr:
        build = self.build
        parts = [
            self._variable(part.decode()) if index % 2 else build.constant(part)
            for index, part in enumerate(values.split_references(text))
            if part
        ]
        if len(parts) == 1:
            return parts[0]
        if len(parts) == 2:
            return build.binary(parts[0], "+", parts[1])
        return build.method(build.constant(b""), "join", build.tuple_of(*parts))
