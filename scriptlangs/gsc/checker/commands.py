"""Checks the commands that change a variable, an entry or a location."""

from collections.abc import Callable
from typing import NamedTuple

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.gsc import tree
from scriptlangs.gsc.builtins import COMMANDS, usage_of
from scriptlangs.gsc.checker import advice, values
from scriptlangs.gsc.checker.calls import has_effects
from scriptlangs.gsc.checker.declarations import Declarations
from scriptlangs.gsc.checker.expressions import Expressions
from scriptlangs.gsc.checker.scopes import Scope
from scriptlangs.gsc.checker.values import apply, kind_of
from scriptlangs.gsc.model import texts
from scriptlangs.gsc.model.numbers import parse_number
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.tree import Expression, Kind, Statement

_VERBS = {
    "setchar": texts.SETCHAR, "delete": texts.DELETE, "insert": texts.INSERT,
    "replace": texts.REPLACE,
}  # fmt: skip


class _Place(NamedTuple):
    """An entry or a location. Its key or index is worked out once, by `prepare`."""

    prepare: list[Statement]
    read: Expression
    write: Callable[[Expression], Statement]


def effect(at: int, operation: str, *arguments: Expression) -> Statement:
    return tree.Do(at, apply(at, Kind.NOTHING, operation, *arguments))


class Commands:
    def __init__(self, declarations: Declarations, scope: Scope, expressions: Expressions) -> None:
        self._declarations = declarations
        self._report = declarations.report
        self._scope = scope
        self._expressions = expressions

    def check(self, command: nodes.Command) -> list[Statement]:
        at, verb, target, form = command.at, command.verb, command.target, COMMANDS[command.verb]
        if len(command.arguments) != len(form):
            wanted = f"{len(form) + 1} argument{'s' * bool(form)}"
            message = f"'{verb}' takes {wanted}, not {len(command.arguments) + 1}"
            hint = usage_of(verb)
            if verb == "delete" and not command.arguments:
                hint += ' to drop a line, set @line, ""; to drop an entry, unset #table[key];'
            self._report.error(command, message, hint)
            if isinstance(target, nodes.Variable):
                self._scope.note_set(at, target.name)
            elif isinstance(target, nodes.Entry):
                self._declarations.table(target.at, target.name, fills=True)
        elif verb == "unset":
            return self._unset(at, target)
        elif not isinstance(target, nodes.Variable | nodes.Entry):
            return self._change_location(command)
        elif verb in _VERBS and target.name[0] == "#":
            self._report.error(target, f"'{verb}' edits text, and {target.name} is a number")
        elif isinstance(target, nodes.Entry):
            return self._change_entry(command, target)
        else:
            changes = self._change_variable(command, self._scope.variable(target.name))
            return changes + self._scope.note_set(at, target.name)
        return []

    def _unset(self, at: int, target: nodes.Expression) -> list[Statement]:
        if not isinstance(target, nodes.Entry):
            return [effect(at, "clear_table", self._expressions.table(target))]
        table = self._declarations.table(target.at, target.name)
        return [effect(at, "remove_entry", table, self._expressions.text(target.key))]

    def _new_value(self, command: nodes.Command, kind: Kind) -> Expression:
        value = self._expressions.value(command.arguments[0])
        advice.on_names_in_text(self._report, value, self._scope.knows)
        if (command.verb, kind, value.kind) == ("add", Kind.NUMBER, Kind.TEXT):
            value = apply(value.at, Kind.NUMBER, "addend", value)
        value = values.as_kind(value, kind)
        advice.on_number(self._report, value)
        return value

    def _edit_arguments(self, command: nodes.Command) -> list[Expression]:
        """The verb, the index, the count and the new text."""
        at, (index, argument), check = command.at, command.arguments, self._expressions
        given = [values.index(at, _VERBS[command.verb]), self._position(command, index)]
        if command.verb == "delete":
            return [*given, check.index(argument), values.text(at, "")]
        return [*given, values.index(at, 0), check.text(argument)]

    def _position(self, command: nodes.Command, index: nodes.Expression) -> Expression:
        """A pattern or a word here shows that a search was meant."""
        is_word = isinstance(index, nodes.Text) and parse_number(index.value) is None
        if not (is_word or isinstance(index, nodes.Regex)):
            return self._expressions.index(index)
        message = f"'{command.verb}' takes an index here; it does not search"
        hint = "to search and replace, write set TARGET, $replace(TARGET, old, new);"
        (self._report.warning if is_word else self._report.error)(index, message, hint)
        return self._expressions.index(index) if is_word else values.index(index.at, 0)

    def _change_variable(self, command: nodes.Command, variable: tree.Variable) -> list[Statement]:
        at, verb = command.at, command.verb
        if verb in _VERBS:
            arguments = self._edit_arguments(command)
            self._scope.read(command.target.at, variable.name)
            return [_edit(at, variable, arguments)]
        value = self._new_value(command, variable.kind)
        if verb == "set":
            return self._assignment(at, variable, value)
        old = self._scope.read(command.target.at, variable.name)
        if variable.kind is Kind.TEXT:
            return [tree.Extend(at, variable, False, value)]
        return [tree.Set(at, variable, apply(at, Kind.NUMBER, "add", value, old))]

    def _assignment(self, at: int, variable: tree.Variable, value: Expression) -> list[Statement]:
        """`set $a, x + $a + y` extends the variable at its ends, which spares copying it."""
        parts = values.parts_of(value)
        place = next((n for n, part in enumerate(parts) if _reads(part, variable)), None)
        if place is None or len(parts) == 1:
            return [tree.Set(at, variable, value)]
        front, back = (values.join(value.at, it) for it in (parts[:place], parts[place + 1 :]))
        if variable.is_global and self._may_change(back, variable.name):
            return [tree.Set(at, variable, value)]
        if place in (0, len(parts) - 1):
            return [tree.Extend(at, variable, bool(place), front if place else back)]
        prepare, front = self._kept(front)
        ends = tree.Extend(at, variable, False, back), tree.Extend(at, variable, True, front)
        return [*prepare, *ends]

    def _may_change(self, value: Expression, name: str) -> bool:
        """Whether evaluating it could change the global or the table of this name."""
        return any(
            name in self._declarations.changed_by_functions
            if isinstance(node, tree.Call)
            else isinstance(node, tree.Apply) and node.operation.startswith("split")
            for node in walk(value)
        )

    def _change_entry(self, command: nodes.Command, entry: nodes.Entry) -> list[Statement]:
        at, verb, kind = command.at, command.verb, kind_of(entry.name)
        table = self._declarations.table(entry.at, entry.name, fills=True)
        key = self._expressions.text(entry.key)
        if verb in _VERBS:
            prepare, key = self._kept(key)
            return [*prepare, effect(at, "edit_entry", table, key, *self._edit_arguments(command))]
        value = self._new_value(command, kind)
        if verb == "set":
            parts = values.parts_of(value)
            is_joined = len(parts) > 1 and _is_pure(key)
            old = repr(self._expressions.entry(at, table, key)) if is_joined else ""
            if old and repr(parts[-1]) == old and not has_effects(value):
                place = (values.index(at, each) for each in (texts.INSERT, 0, 0))
                return [effect(at, "edit_entry", table, key, *place, values.join(at, parts[:-1]))]
            if not old or repr(parts[0]) != old or self._may_change(value, entry.name):
                return [effect(at, f"set_{kind.value}_entry", table, key, value)]
            value = values.join(at, parts[1:])
        if isinstance(value, tree.Apply) and value.operation == "addend":
            return [effect(value.at, "add_text_to_entry", table, key, *value.arguments)]
        operation = "extend_entry" if kind is Kind.TEXT else "add_to_entry"
        return [effect(at, operation, table, key, value)]

    def _kept(self, value: Expression) -> tuple[list[Statement], Expression]:
        """What evaluates `value` now, and what gives it later."""
        if isinstance(value, tree.Constant):
            return [], value
        variable = self._scope.temporary(value.kind)
        return [tree.Set(value.at, variable, value)], tree.Read(value.at, value.kind, variable)

    def _edit_place(self, command: nodes.Command, place: _Place) -> list[Statement]:
        new = apply(command.at, Kind.TEXT, "edited", *self._edit_arguments(command), place.read)
        return [*place.prepare, place.write(new)]

    def _change_location(self, command: nodes.Command) -> list[Statement]:
        at, verb, target = command.at, command.verb, command.target
        if not (place := self._location(at, verb, target)):
            return []
        is_line = values.is_operation(place.read, "line_text")
        if verb in _VERBS:
            if is_line:
                return [effect(at, "edit_line", *self._edit_arguments(command))]
            return self._edit_place(command, place)
        value = self._expressions.value(command.arguments[0])
        if verb == "add":
            if value.kind is not Kind.TEXT:
                hint = "to add numbers, write set TARGET, #number(TARGET) + VALUE"
                self._report.error(
                    command.arguments[0], "on a location, 'add' appends a text", hint
                )
            value = values.join(at, [place.read, value])
        if is_line or values.is_operation(place.read, "line_content"):
            advice.on_new_line(self._report, value)
        return [*place.prepare, place.write(values.as_text(value))]

    def _location(self, at: int, verb: str, target: nodes.Expression) -> _Place | None:
        match target:
            case nodes.Attribute(_, nodes.Location(_, "@line"), "text"):
                operation = "set_content"
            case nodes.Location() if not self._expressions.is_location(target):
                return None
            case nodes.Location(_, "@field"):
                number = self._expressions.field_number(target)
                prepare, number = ([], number) if verb == "set" else self._kept(number)
                old = apply(target.at, Kind.TEXT, "field", number)
                return _Place(prepare, old, lambda new: effect(at, "set_field", number, new))
            case nodes.Location(_, name):
                operation = f"set_{name[1:]}"
            case _:
                message = f"'{verb}' can change only a variable, an entry or a location"
                self._report.error(target, message)
                return None
        return _Place([], self._expressions.value(target), lambda new: effect(at, operation, new))


def _is_pure(key: Expression) -> bool:
    """Whether it gives the same twice in a row."""
    return not has_effects(key) and not any(
        isinstance(node, tree.HostCall)
        or (isinstance(node, tree.Apply) and node.operation == "read_file")
        for node in walk(key)
    )


def _reads(value: Expression, variable: tree.Variable) -> bool:
    return isinstance(value, tree.Read) and value.variable == variable


def _edit(at: int, variable: tree.Variable, arguments: list[Expression]) -> Statement:
    match arguments:
        case [tree.Constant(_, _, texts.INSERT), tree.Constant(_, _, 0), _, new]:
            return tree.Extend(at, variable, True, new)
        case [tree.Constant(_, _, texts.INSERT), tree.Apply(_, _, "length", [measured]), _, new]:
            if _reads(measured, variable) and not has_effects(new):
                return tree.Extend(at, variable, False, new)
    return tree.Edit(at, variable, arguments)
