"""Calls of the program's routines and of the library."""

from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.argument_order import ArgumentOrder
from scriptlangs.pascal.lowering.context import Values
from scriptlangs.pascal.lowering.conversions import convert
from scriptlangs.pascal.lowering.form import Block, Place, Value, apply
from scriptlangs.pascal.lowering.places import HOLD, WRITE, Places, settled, without_terminator
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Routine, Variable
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import ANY_INTEGER, INTEGER, UNKNOWN, Type

# What the library gives for an `out` or `var` parameter of each kind; else it is a word.
_RESULTS: dict[str, Type] = {
    "integer": ANY_INTEGER,
    "word": ANY_INTEGER,
    "real": types.REAL,
    "string": types.ANY_STRING,
}
_CHANGE_FILE = ("reset", "rewrite", "page")


class Calls:
    def __init__(self, values: Values, places: Places) -> None:
        self._values = values
        self._places = places
        self._context = values.context

    def routine(self, node: tree.RoutineCall) -> Value:
        at, routine, context = node.at, node.routine, self._context
        holds = context.holds
        context.calls += 1
        pairs = zip(routine.parameters, node.arguments, strict=True)
        order, arguments = ArgumentOrder(context), list[Value]()
        for parameter, argument in pairs:
            arguments.append(order.add(argument, self._argument(routine, parameter, argument)))
        if routine.external:
            return apply(at, node.type, "external.call", routine, *arguments)
        through = self._places.pointer(node.through) if node.through else None
        context.reached.append(routine)
        call = form.Call(at, node.type, routine, arguments, through)
        if context.holds == holds:
            return order.applied(call, arguments)
        context.holds = holds
        return apply(at, node.type, "release", apply(at, INTEGER, "held"), call)

    def _argument(self, routine: Routine, parameter: Variable | Routine, node: Expression) -> Value:
        if isinstance(node, tree.BytesOf):
            return self._bytes(node.variable)
        if isinstance(parameter, Routine) or parameter.is_constant:
            return self._values.value(node)
        if not parameter.by_reference or isinstance(node, tree.Constant):
            return self._values.copy(node)
        if routine.external:
            return self._bytes(node)
        return form.Reference(node.at, node.type, self._places.place(node, HOLD, whole=True))

    def operation(self, node: tree.Operation) -> Value:
        if node.name == "turbo.process.check" and node.at not in self._context.switches.asserting:
            return form.number(node.at, 0)  # an `assert` that is off skips even its test
        operands: list[form.Operand] = []
        order = ArgumentOrder(self._context)
        for each in node.operands:
            if isinstance(each, tree.CellOf):
                self._context.calls += 1
                operands.append(form.Cell(each.at, each.type, self._places.target(each.variable)))
            elif isinstance(each, tree.BytesOf):
                operands.append(self._bytes(each.variable))
            elif isinstance(each, tree.TypeOf):
                operands.append(each.type)
            elif isinstance(each, Expression):
                operands.append(order.add(each, self._values.value(each)))
            else:
                operands.append(each)
        self._context.calls += node.name.startswith("turbo.chance.")  # it changes `randseed`
        if node.name == "same" and isinstance(operands[0], Value):
            return operands[0]
        call = apply(node.at, node.type, node.name, *operands)
        return self._hushed(order.applied(call, operands)) if "." in node.name else call

    def _hushed(self, call: Value) -> Value:
        if call.at not in self._context.switches.untrapped:
            return call
        return apply(
            call.at, call.type, "machine.unhush", apply(call.at, UNKNOWN, "machine.hush"), call
        )

    def _bytes(self, node: Expression) -> Value:
        """A variable as bytes: the whole variable that it is part of, and where in that it lies."""
        from scriptlangs.pascal.model.layout import is_long, layout_of, length_size, offset_of

        def step(index: Expression, first: int, size: int) -> Value:
            steps = apply(at, INTEGER, "-", self._values.value(index), form.number(at, first))
            return apply(at, INTEGER, "*", steps, form.number(at, size))

        at, type, turbo = node.at, node.type, self._context.turbo
        offset: Value = form.number(at, 0)
        while isinstance(node, tree.FieldAccess | tree.Index):
            match node, node.base.type:
                case tree.FieldAccess(field=field), types.Record() as record:
                    if field.body.path or record.holds_file:
                        break
                    inner: Value = form.number(at, offset_of(record, field, turbo))
                case tree.Index(index=index), types.Array() as array:
                    inner = step(index, array.index.low, layout_of(array.element, turbo).size)
                case tree.Index(index=index), types.String() as string:
                    inner = step(index, 1 - length_size(string, turbo), 1)
                case tree.Index(index=index), types.DynamicArray(element=element):
                    inner = step(index, 0, layout_of(element, turbo).size)
                case _:
                    break
            node, offset = node.base, apply(at, INTEGER, "+", inner, offset)
            if isinstance(node.type, types.DynamicArray) or is_long(node.type, turbo):
                break  # its parts lie outside the variable that holds it
        return form.Bytes(at, type, self._places.target(node), offset)

    def file(self, node: Expression, changing: bool = True) -> Value:
        file = form.load(self._places.place(node, WRITE))
        if changing and self._context.iso and "held buffer" in self._context.uses:
            return apply(node.at, node.type, "heap.unheld", file)
        return file

    def function(self, node: tree.BuiltinCall) -> Value:
        return self._hushed(self._library(node, []) if node.builtin.code else self._primitive(node))

    def _primitive(self, node: tree.BuiltinCall) -> Value:
        at, type, name, first = node.at, node.type, node.builtin.name, node.arguments[0]
        if name in ("eof", "eoln"):
            return apply(at, type, f"file.{name}", form.load(self._places.place(first)))
        if name == "length" and isinstance(first.type, types.List):
            return apply(at, type, name, self._places.contents(first))
        arguments = [self._values.value(each) for each in node.arguments]
        if name == "odd":
            one = form.number(at, 1)
            return apply(at, type, "=", apply(at, INTEGER, "&", arguments[0], one), one)
        if name == "ptr":
            return arguments[0]
        return apply(at, type, "join" if name == "concat" else name, *arguments)

    def procedure(self, node: tree.BuiltinCall) -> Block:
        """One of the library's; it gives the new values of its `out` and `var` parameters."""
        at, name, statements = node.at, node.builtin.name, Block()
        if name in ("get", "put"):
            file = self.file(node.arguments[0])
            name = "read_character" if name == "get" and file.type is types.TEXT else name
            return [form.do(at, f"file.{name}", file)]
        outputs = [
            (
                parameter.kind,
                None if isinstance(target, tree.Omitted) else self._places.target(target),
            )
            for parameter, target in zip(node.builtin.parameters, node.arguments, strict=False)
            if parameter.mode
        ]
        places = [place and settled(place, statements) for _, place in outputs]
        call = self._library(node, places)
        if not outputs:
            return [form.Do(at, call)]
        results = [form.Temporary(at, _RESULTS.get(kind, types.WORD)) for kind, _ in outputs]
        stores = Block()
        for (kind, _), place, result in zip(outputs, places, results, strict=True):
            if place:
                checked = self._context.is_checked(at) and kind != "bits"
                value = convert(at, form.load(result), result.type, place.type, checked)
                stores += self._places.assign(place, value)
        return [*statements, form.Receive(at, call, results, stores)]

    def _library(self, node: tree.BuiltinCall, outputs: list[Place | None]) -> Value:
        signature, given, arguments = node.builtin, list(node.arguments), []
        if signature.name.startswith(("connection.", "recordset.")):
            arguments.append(self._places.contents(given.pop(0)))
        if signature.name == "recordset.open":
            arguments.append(self._places.contents(given.pop(0)))
        if signature.has_own_rule:
            arguments += map(self._values.value, given)
        remaining = iter(outputs)
        for parameter, argument in zip(signature.parameters, given, strict=False):
            if parameter.mode:
                if (place := next(remaining)) and parameter.mode == "var":
                    arguments.append(without_terminator(form.load(place)))
            elif parameter.kind in ("file", "text", "dir"):
                arguments.append(self.file(argument, signature.name in _CHANGE_FILE))
            elif parameter.kind in ("list", "connection"):
                arguments.append(self._places.contents(argument))
            elif parameter.kind in ("variable", "characters"):
                arguments.append(self._bytes(argument))
            else:
                take = self._values.copy if parameter.kind == "element" else self._values.value
                arguments.append(take(argument))
        return apply(node.at, node.type, signature.code, *arguments)
