"""The arguments of `read`, `write` and `str`."""

from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import convert, describe, is_assignable
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import UNKNOWN, is_storable
from scriptlangs.pascal.syntax import nodes


class InputOutput:
    def __init__(self, operands: Operands) -> None:
        self._operands = operands
        self._context = operands.context
        self._variables = operands.variables
        self._error = operands.context.error

    def transfer(
        self, call: nodes.Expression, name: str, given: list[nodes.Expression]
    ) -> list[Expression]:
        """The file, then the variables to read or the values to write."""
        is_reading = name.startswith("read")
        items = [
            self._operands.check(each, "variable") if is_reading else self._item(each)
            for each in given
        ]
        first = items[0] if items and not isinstance(items[0], tree.Formatted) else None
        if first and isinstance(first.type, types.File):
            file = items.pop(0)
            if not tree.is_variable(file):
                self._error(file, "the file must be a variable")
            if not items and not name.endswith("ln") and not self._context.turbo:
                self._error(call, f"'{name}' needs something to {name} after the file")
        elif first and first.type is UNKNOWN:
            return []  # it may have been meant as the file
        else:
            file = self._variables.standard_file(call, "input" if is_reading else "output")
        type = file.type if isinstance(file.type, types.File) else types.TEXT
        if name.endswith("ln") and type is not types.TEXT:
            self._error(file, f"'{name}' needs a text file, not {type}")
        check = self._readable if is_reading else self._writable
        return [file, *(check(each, type) for each in items)]

    def to_string(self, number: nodes.Expression, string: nodes.Expression) -> list[Expression]:
        item = self._as_text(self._item(number))
        is_named = self._context.turbo and isinstance(item.value.type, types.Ordinal)
        if not (
            is_named
            or item.value.type in (UNKNOWN, types.VARIANT)
            or types.is_number(item.value.type)
        ):
            self._error(number, f"'str' converts a number, not {item.value.type}")
        return [item, self._string_variable(string, "second", "str")]

    def into_string(
        self, string: nodes.Expression, given: list[nodes.Expression]
    ) -> list[Expression]:
        """For `writestr`: the values, then the variable."""
        target = self._string_variable(string, "first", "writestr")
        return [*(self._as_text(self._item(each)) for each in given), target]

    def _string_variable(self, node: nodes.Expression, place: str, name: str) -> Expression:
        target = self._operands.check(node, "variable")
        target = self._variables.changeable(target, f"the {place} argument of '{name}'")
        if target.type is not UNKNOWN and not isinstance(target.type, types.String):
            self._error(node, f"'{name}' stores into a string, not {target.type}")
        return target

    def _item(self, node: nodes.Expression) -> Expression:
        if not isinstance(node, nodes.Formatted):
            return self._operands.check(node)
        value, width = self._operands.check(node.value), self._measure(node.width, "a width")
        digits = self._measure(node.digits, "the number of digits") if node.digits else None
        item = tree.Formatted(node.at, UNKNOWN, value, width, digits)
        item.span = node.span
        return item

    def _measure(self, node: nodes.Expression, what: str) -> Expression:
        value = self._operands.check(node, types.INTEGER)
        number = tree.integer_in(value)
        if self._context.iso and number is not None and number < 1:
            self._context.foresee(value, f"{what} must be at least 1")
        return self._variables.coerce(value, types.INTEGER, what)

    def _readable(self, target: Expression, file: types.File) -> Expression:
        if isinstance(target, tree.Constant) and types.is_text(target.type):
            hint = "write a prompt with 'write' first"
            return self._error(target, "what is read into must be a variable", hint)
        target = self._variables.changeable(target, "what is read into")
        type = target.type
        if type is UNKNOWN:
            return target
        if file is types.TEXT:
            if (
                self._context.turbo
                and isinstance(type, types.Ordinal)
                and not types.is_boolean(type)
            ):
                return target
            if not types.is_number(type) and not types.is_text(type):
                hint = "only numbers, characters and strings can be read"
                return self._error(target, f"{type} cannot be read from a text file", hint)
            if not types.is_number(type) and not types.is_char(type):
                self._context.extension(target, "way to read a whole string")
        elif file.component is None:
            if not is_storable(type):
                return self._error(target, f"{type} cannot be read from a file")
        elif not is_assignable(file.component, type):
            return self._error(target, f"a {file.spell()} cannot be read into {type}")
        return target

    def _writable(self, value: Expression, file: types.File) -> Expression:
        if file is types.TEXT:
            return self._as_text(value)
        if isinstance(value, tree.Formatted):
            return self._error(value, "only what is written to a text file can have a width")
        if file.component is not None:
            return self._variables.coerce(value, file.component, "what is written to this file")
        if value.type is types.ANY_STRING:
            return convert(value, types.STRING)
        if isinstance(value.type, types.Set) and value.type.base is None:
            return self._error(value, "the empty set has no type to be written as")
        if not is_storable(value.type):
            return self._error(value, f"{value.type} cannot be written to a file")
        return convert(value, types.WORD) if value.type is types.MIXED else value

    def _as_text(self, item: Expression) -> tree.Formatted:
        if not isinstance(item, tree.Formatted):
            item = tree.Formatted(item.at, UNKNOWN, item, None, None)
        value = item.value = self._variables.called(item.value)
        type = value.type
        if type in (UNKNOWN, types.VARIANT):
            return item
        if item.digits and not isinstance(type, types.Real):
            self._error(item.digits, f"only a real has digits after the point, not {type}")
        elif types.is_text(type) and not types.is_char(type):
            item.value = convert(value, types.ANY_STRING)
        elif isinstance(type, types.Ordinal) and self._context.turbo:
            pass
        elif not (types.is_number(type) or types.is_char(type) or types.is_boolean(type)):
            from scriptlangs.pascal.checker.advice import on_writing

            self._error(
                value, f"{describe(value)} cannot be written to a text file", on_writing(type)
            )
        return item
