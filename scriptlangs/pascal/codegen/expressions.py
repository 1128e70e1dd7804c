"""Expressions of every type: conversions, comparisons, reals, strings and sets."""

import ast
from math import inf

from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.codegen.base import Bounded, quoted
from scriptlangs.pascal.codegen.ordinals import Ordinals
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.types import Ordinal, Type

_COMPARISONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_SET_OPERATORS = {"+": "|", "-": "-", "*": "&"}
_MAX_FOLDED_MEMBERS = 1024
_ADDRESS_MASK = 2**64 - 1


class Expressions(Ordinals):
    def call(self, node: nodes.RoutineCall | nodes.BuiltinCall) -> ast.expr:
        raise NotImplementedError

    def value(self, node: Expression) -> ast.expr:
        if isinstance(node.type, Ordinal):
            return self.ordinal(node).code
        outer, self.build.offset = self.build.offset, node.at
        code = self.other(node)
        self.build.offset = outer
        return code

    def other(self, node: Expression) -> ast.expr:
        build = self.build
        match node:
            case nodes.Constant():
                return build.constant(False if node.value is None else node.value)
            case nodes.Binary():
                return self._operation(node)
            case nodes.Unary():
                operand = self.value(node.operand)
                return operand if node.operator == "+" else build.unary(node.operator, operand)
            case nodes.Convert():
                return self._conversion(node)
            case nodes.RoutineCall() | nodes.BuiltinCall():
                return self.call(node)
            case nodes.Parenthesized():
                return self.value(node.inner)
            case nodes.SetConstructor():
                return self._set(node)
        return self.load(node)

    def _conversion(self, node: nodes.Convert) -> ast.expr:
        operand, target = node.operand, node.type
        code = self.value(operand)
        if isinstance(target, types.Set) and target.base:
            low, high = self._member_bounds(operand)
            if target.base.low <= low and high <= target.base.high:
                return code
        if self.iso and types.is_fixed_string(operand.type) and not isinstance(code, ast.Constant):
            return self.invoke(checks.characters, code, self.text(quoted(operand)))
        return self.convert(code, operand.type, target, self.is_checked(node))

    def convert(self, code: ast.expr, source: Type, target: Type, checked: bool) -> ast.expr:
        """A value of one type as a value of another that it can be assigned to."""
        build = self.build
        if target is types.VARIANT:
            return self.invoke(bool, code) if types.is_boolean(source) else code
        if source is types.VARIANT:
            from scriptlangs.pascal.library import variants

            function, source = variants.converter(target)
            code = self.invoke(function, code)
        if isinstance(target, Ordinal):
            if isinstance(source, Ordinal):
                return self.fit(
                    Bounded(code, source.low, source.high), target, "the value", checked
                ).code
            return self.fit(Bounded(code, 0, _ADDRESS_MASK), target, "", checked=False).code
        if isinstance(target, types.Real):
            if isinstance(source, Ordinal):
                if isinstance(code, ast.Constant) and isinstance(code.value, int):
                    code = build.constant(float(code.value))
                else:
                    code = build.binary(code, "+", build.constant(0.0))
            return self.invoke(checks.to_single, code) if target.size == 4 else code
        if isinstance(target, types.String):
            return self._string(code, source, target, checked)
        if isinstance(target, types.Set) and target.base and checked:
            return self.invoke(checks.fit_set, code, self.refer(target.base))
        if isinstance(target, types.Pointer) and source in (types.ADDRESS, types.ANY_POINTER):
            return build.call(self.prepared("memory.pointer_to"), code, self.refer(target))
        if target is types.ADDRESS and isinstance(source, types.Pointer):
            return build.call(self.prepared("memory.address_in"), code, self.refer(source))
        if target is types.ADDRESS and source is not target:
            return build.binary(code, "&", build.constant(_ADDRESS_MASK))
        return code

    def _string(
        self, code: ast.expr, source: Type, target: types.String, checked: bool
    ) -> ast.expr:
        build = self.build
        value = code.value if isinstance(code, ast.Constant) else None
        if isinstance(source, Ordinal):
            if isinstance(value, int):
                return build.constant(bytes([value]))
            return build.index(self.refer(checks.CHARACTERS), code)
        if isinstance(value, bytes):
            longest = len(value)
        elif isinstance(source, types.Array):
            code, longest = self.invoke(bytes, code), source.length
        else:
            assert isinstance(source, types.String)
            longest = source.capacity
        if longest <= target.capacity:
            return code
        capacity = build.constant(target.capacity)
        if not checked:
            return build.slice(code, None, capacity)
        first, again = self.reusable(code)
        fits = build.compare(self.invoke(len, first), "<=", capacity)
        return build.choose(fits, again, self.invoke(checks.too_long, again, self.refer(target)))

    def _operation(self, node: nodes.Binary) -> ast.expr:
        build, symbol, type = self.build, node.operator, node.left.type
        if symbol == "in":
            return self._membership(node)
        if self.iso and node.type is types.REAL:
            first, again = self.reusable(self._real(node))
            is_finite = build.compare(build.constant(-inf), "<", first, "<", build.constant(inf))
            return build.choose(is_finite, again, self.invoke(checks.real_overflow))
        left, right = self.value(node.left), self.value(node.right)
        if type is types.VARIANT:
            from scriptlangs.pascal.library import variants

            return self.invoke(variants.operate, left, self.text(symbol), right)
        if symbol in _COMPARISONS:
            if type.is_reference or type is types.NIL:
                left, right = self._live(left, node.left), self._live(right, node.right)
                return build.compare(left, "is" if symbol == "=" else "is not", right)
            return build.compare(left, _COMPARISONS[symbol], right)
        if symbol in ("and", "and_then"):
            return build.all_of(left, right)
        if symbol in ("or", "or_else"):
            return build.any_of(left, right)
        if symbol == "xor":
            return build.compare(left, "!=", right)
        if isinstance(type, types.Set):
            return build.binary(left, _SET_OPERATORS[symbol], right)
        code = build.binary(left, symbol, right)
        if type is types.ADDRESS:
            return build.binary(code, "&", build.constant(_ADDRESS_MASK))
        return code

    def _live(self, code: ast.expr, pointer: Expression) -> ast.expr:
        """In the standard, `dispose` leaves every pointer to that variable undefined."""
        if not self.iso or isinstance(code, ast.Constant):
            return code
        first, again = self.reusable(code)
        is_live = self.build.compare(first, "!=", self.refer(checks.DISPOSED))
        failure = self.invoke(checks.bad_pointer, again, self.text(quoted(pointer)))
        return self.build.choose(is_live, again, failure)

    def _real(self, node: Expression) -> ast.expr:
        """A chain of operations on reals, which one test for overflow follows."""
        if not (isinstance(node, nodes.Binary) and node.type is types.REAL):
            return self.value(node)
        left = self._real(node.left)
        right = self.value(node.right) if node.operator == "/" else self._real(node.right)
        with self.build.at(node.at):
            return self.build.binary(left, node.operator, right)

    def _membership(self, node: nodes.Binary) -> ast.expr:
        build, members = self.build, node.right
        member = self.value(node.left)
        is_listed = isinstance(members, nodes.SetConstructor) and not self.calls_routine(members)
        if not is_listed or _constant_members(members) is not None:
            return build.compare(member, "in", self.value(members))
        assert isinstance(members, nodes.SetConstructor)
        name = build.temporary()
        subject, tests = build.bind(name, member), []
        for each in members.members:
            low = self.value(each.low)
            if each.high:
                tests.append(build.compare(low, "<=", subject, "<=", self.value(each.high)))
            else:
                tests.append(build.compare(subject, "==", low))
            subject = build.name(name)
        return build.any_of(*tests)

    def _set(self, node: nodes.SetConstructor) -> ast.expr:
        build = self.build
        if (known := _constant_members(node)) is not None:
            return build.constant(known)
        items = []
        for each in node.members:
            item = self.value(each.low)
            if each.high:
                span = self.invoke(checks.members, item, self.value(each.high))
                item = build.stamp(ast.Starred(span, ast.Load()))
            items.append(item)
        return self.invoke(frozenset, build.tuple_of(*items))

    def _member_bounds(self, node: Expression) -> tuple[int, int]:
        """An interval that holds every member of a set; low is above high for `[]`."""
        if isinstance(node, nodes.Binary):
            left, right = self._member_bounds(node.left), self._member_bounds(node.right)
            return (
                (min(left[0], right[0]), max(left[1], right[1])) if node.operator == "+" else left
            )
        if isinstance(node, nodes.SetConstructor):
            ends = [end for each in node.members for end in (each.low, each.high) if end]
            bounds = [bound for end in ends for bound in self._bounds_of(end)]
            return min(bounds, default=types.MAX_WORD), max(bounds, default=types.INTEGER.low)
        assert isinstance(node.type, types.Set)
        base = node.type.base or types.MIXED
        return base.low, base.high

    def _bounds_of(self, node: Expression) -> tuple[int, int]:
        if isinstance(node, nodes.Constant):
            return node.value, node.value
        if isinstance(node, nodes.Access) and node.variable in self.counters:
            return self.counters[node.variable]
        assert isinstance(node.type, Ordinal)
        return node.type.low, node.type.high


def _constant_members(node: Expression) -> frozenset[int] | None:
    assert isinstance(node, nodes.SetConstructor)
    members: set[int] = set()
    for each in node.members:
        low, high = each.low, each.high or each.low
        if not (isinstance(low, nodes.Constant) and isinstance(high, nodes.Constant)):
            return None
        if high.value - low.value > _MAX_FOLDED_MEMBERS:
            return None
        members.update(range(low.value, high.value + 1))
    return frozenset(members)
