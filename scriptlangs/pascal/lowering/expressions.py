"""Expressions of every type."""

from scriptlangs.core.intervals import lies_in
from scriptlangs.pascal.lowering import form, turbo
from scriptlangs.pascal.lowering.calls import Calls
from scriptlangs.pascal.lowering.context import Context
from scriptlangs.pascal.lowering.conversions import as_address, convert
from scriptlangs.pascal.lowering.form import Value, apply
from scriptlangs.pascal.lowering.ordinals import Ordinals
from scriptlangs.pascal.lowering.places import Places, quoted, without_terminator
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import INTEGER, Ordinal

_LOGIC = {"and": "and", "and_then": "and", "or": "or", "or_else": "or", "xor": "<>"}
_SET_OPERATORS = {"+": "|", "-": "-", "*": "&", "><": "^"}
_ORDINAL_FUNCTIONS = ("ord", "chr", "abs", "sqr", "succ", "pred")


class Expressions:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.ordinals = Ordinals(context.iso)
        self.places = Places(self)
        self.calls = Calls(self, self.places)
        self._turbo = context.turbo

    def value(self, node: Expression) -> Value:
        at, type = node.at, node.type
        match node:
            case tree.Constant():
                return form.constant(at, type, node.value)
            case tree.Access():
                value, context = self.places.read(node), self.context
                if known := context.counters.get(node.variable) or context.facts.get(node.variable):
                    return form.bounded(value, known)
            case tree.Binary():
                return self._binary(node)
            case tree.Convert():
                return self._conversion(node)
            case tree.RoutineCall():
                value = without_terminator(self.calls.routine(node))
            case tree.BuiltinCall(builtin=builtin):
                if builtin.name in _ORDINAL_FUNCTIONS and not builtin.code:
                    argument, checked = self.value(node.arguments[0]), self.context.is_checked(at)
                    if self._turbo:
                        return turbo.function(self.context, at, builtin.name, argument, type)
                    assert isinstance(type, Ordinal)
                    return self.ordinals.function(at, builtin.name, argument, type, checked)
                value = self.calls.function(node)
            case tree.Unary():
                operand = self.value(node.operand)
                if self._turbo and types.is_integer(type):
                    return turbo.unary(self.context, at, node.operator, operand, type)
                if types.is_integer(type):
                    return self.ordinals.unary(at, node.operator, operand, type)
                name = "not" if node.operator == "not" else "negate"
                return operand if node.operator == "+" else apply(at, type, name, operand)
            case tree.Operation():
                value = self.calls.operation(node)
            case tree.Cast():
                return turbo.cast(at, self.value(node.operand), type)
            case tree.RoutineValue():
                self.context.reached.append(node.routine)
                return form.RoutineValue(at, type, node.routine)
            case tree.ValueOf():
                return self.value(node.variable)
            case tree.SetConstructor():
                from scriptlangs.pascal.lowering import sets

                return sets.construct(self, node)
            case _:
                value = self.places.read(node)
        if isinstance(type, Ordinal):
            value.bounds = self.ordinals.range_of(type)
        return value

    def copy(self, node: Expression) -> Value:
        """A value that shares no storage with a variable."""
        value = self.value(node)
        if not node.type.is_aggregate or isinstance(node, tree.RoutineCall):
            return value
        return apply(node.at, node.type, "copy", value)

    def _conversion(self, node: tree.Convert) -> Value:
        at, operand, source, target = node.at, node.operand, node.operand.type, node.type
        value = self.value(operand)
        if (
            source is types.MIXED
            and isinstance(target, Ordinal)
            and target in (INTEGER, types.WORD)
        ):
            return self.ordinals.narrow(at, value, target)
        if isinstance(target, types.Set) and target.base:
            from scriptlangs.pascal.lowering import sets

            members = sets.bounds_of_members(self.context, operand)
            if lies_in(members, (target.base.low, target.base.high)):
                return value
        if (
            self.context.iso
            and types.is_fixed_string(source)
            and not isinstance(value, form.Constant)
        ):
            return apply(at, target, "checks.characters", value, quoted(operand))
        return convert(at, value, source, target, self.context.is_checked(at))

    def _binary(self, node: tree.Binary) -> Value:
        at, symbol, type, kind = node.at, node.operator, node.type, node.left.type
        if symbol == "in":
            from scriptlangs.pascal.lowering import sets

            return sets.membership(self, node)
        left, right = self.value(node.left), self.value(node.right)
        if self._turbo and types.is_number(type):
            lower = turbo.integer_operation if types.is_integer(type) else turbo.real_operation
            return lower(self.context, node, left, right)
        if types.is_integer(type):
            return self.ordinals.binary(at, left, symbol, right, type)
        if kind is types.VARIANT:
            return apply(at, type, "fields.operate", left, symbol, right)
        if type is types.REAL and self.context.iso:
            # Infinity lasts through all but a division by it, so one test does for a chain.
            right = right if symbol == "/" else _unchecked(right)
            result = apply(at, type, symbol, _unchecked(left), right)
            return form.check(result, "finite", "checks.real_overflow")
        if self._turbo and (name := self._comparison(kind, node.right.type)):
            same = apply(at, type, name, left, right)
            return same if symbol == "=" else apply(at, type, "not", same)
        if kind.is_reference or kind is types.NIL:
            left, right = self._live(left, node.left), self._live(right, node.right)
            return apply(at, type, "is" if symbol == "=" else "is not", left, right)
        names = _SET_OPERATORS if isinstance(kind, types.Set) else _LOGIC
        if at in self.context.switches.complete and symbol in ("and", "or"):
            names = {"and": "&", "or": "|"}
        result = apply(at, type, names.get(symbol, symbol), left, right)
        return as_address(at, result) if type is types.ADDRESS else result

    def _comparison(self, left: types.Type, right: types.Type) -> str | None:
        """The function that compares two references, where one can be spelled in several ways."""
        if isinstance(left, types.DynamicArray) or isinstance(right, types.DynamicArray):
            return "turbo.arrays.same"
        are_pointers = isinstance(left, types.Pointer) and isinstance(right, types.Pointer)
        return "turbo.pointers.same" if are_pointers and "addresses" in self.context.uses else None

    def _live(self, value: Value, pointer: Expression) -> Value:
        """In the standard, `dispose` leaves every pointer to that variable undefined."""
        if not self.context.iso or isinstance(value, form.Constant):
            return value
        return form.check(value, "not disposed", "checks.bad_pointer", quoted(pointer))


def _unchecked(value: Value) -> Value:
    return value.operand if isinstance(value, form.Check) and value.test == "finite" else value
