"""Compiles functions written in a typed subset of Python.

The subset has `int` (64 bits), `bool`, `float`, `Vector`, tuples and `NamedTuple`s of these, and
`Record`s; assignment, `if`, `while`, `for` over a `range`, `break`, `continue` and `return`;
`match` on small known integers, without a default;
operators, calls, `abs`, and `min` and `max` of integers. `and`, `or` and `not` give truths. `float`
converts an integer; `int` truncates a float, and saturates. A variable keeps its first type.

Any other object is *known*: Python evaluates its attributes, items and methods while building, a
`for` over it is unrolled, and an `if` on it keeps one branch.
"""

import ast
import builtins
from collections import Counter
from collections.abc import Sequence
from functools import cache
from types import FunctionType
from typing import Any, NamedTuple, Protocol

from scriptlangs.core.native import encoding as wasm
from scriptlangs.core.native import values
from scriptlangs.core.native.code import Code, Label
from scriptlangs.core.native.values import (
    FLOAT,
    INT,
    NEVER,
    NOTHING,
    VECTOR,
    Operand,
    Type,
    Value,
    binary,
    coerce,
    lift,
    truth,
    type_of,
)

_SIGNS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.FloorDiv: "//", ast.Mod: "%", ast.BitAnd: "&",
    ast.BitOr: "|", ast.BitXor: "^", ast.LShift: "<<", ast.RShift: ">>", ast.Eq: "==",
    ast.NotEq: "!=", ast.Lt: "<", ast.Gt: ">", ast.LtE: "<=", ast.GtE: ">=", ast.Div: "/",
}  # fmt: skip
_INVERT_VECTOR, _NEGATE_FLOAT = b"\xfd\x4d", b"\x9a"
_CONVERSIONS = {
    (abs, FLOAT): (FLOAT, b"\x99"),
    (int, FLOAT): (INT, b"\xfc\x06"),
    (float, INT): (FLOAT, b"\xb9"),
}


class Linker(Protocol):
    def resolve(self, found: Any) -> Operand: ...
    def call(self, code: Code, callee: Any, *arguments: Operand) -> Operand: ...


class Definition(NamedTuple):
    """A parameter's type is None if its argument must be known."""

    function: Any
    parameters: dict[str, Type | None]
    result: Type
    body: list[ast.stmt]
    assignments: Counter[str]


@cache
def _lines_of(path: str, loader: Any) -> list[str]:
    source: str = loader.get_data(path).decode()
    return source.splitlines()


@cache
def definition_of(function: FunctionType) -> Definition:
    """Only the function's own lines are parsed, since most of a runtime is never reached."""
    code, names = function.__code__, function.__globals__
    lines = _lines_of(names["__file__"], names["__loader__"])
    first = last = code.co_firstlineno - 1
    while lines[last].startswith("@"):
        first = last = last + 1
    last += 1
    while last < len(lines) and lines[last][:1] in ("", " ", ")"):
        last += 1
    node = ast.parse("\n".join(lines[first:last])).body[0]
    assert isinstance(node, ast.FunctionDef)
    annotations = dict(function.__annotations__)
    result = type_of(annotations.pop("return"))
    assert result
    assignments: Counter[str] = Counter()
    _count_assignments(node.body, assignments)
    parameters = {name: type_of(each) for name, each in annotations.items()}
    return Definition(function, parameters, result, node.body, assignments)


def _count_assignments(body: list[ast.stmt], counts: Counter[str]) -> None:
    for node in body:
        if isinstance(node, ast.Assign | ast.AugAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                for each in target.elts if isinstance(target, ast.Tuple) else [target]:
                    if isinstance(each, ast.Name):
                        counts[each.id] += 1
        elif isinstance(node, ast.If | ast.While | ast.For):
            _count_assignments(node.body + node.orelse, counts)
        elif isinstance(node, ast.Match):
            _count_assignments([each for case in node.cases for each in case.body], counts)


def translate(linker: Linker, definition: Definition, code: Code, given: Sequence[Operand]) -> None:
    """Make `definition` the body of the function that `code` belongs to."""
    _Translator(linker, definition, code, given).statements(definition.body)


def expand(
    linker: Linker, definition: Definition, outer: Code, given: Sequence[Operand]
) -> Operand:
    """A call of an inline function."""
    code = Code(outer.function)
    translator = _Translator(linker, definition, code, given)
    return translator.as_expression(definition.body)


class _Translator:
    def __init__(
        self, linker: Linker, definition: Definition, code: Code, given: Sequence[Operand]
    ) -> None:
        self._linker = linker
        self._definition = definition
        self._code = code
        self._exit: Label | None = None  # of an inline function
        self._loops: list[tuple[Label, Label]] = []  # for `break` and `continue`
        self._names: dict[str, Operand] = {}
        for (name, kind), argument in zip(definition.parameters.items(), given, strict=True):
            if kind:
                value = coerce(argument, kind)
                value = code.let(value) if definition.assignments[name] else code.atom(value)
                argument = values.lower(value)
            self._names[name] = argument

    def as_expression(self, body: list[ast.stmt]) -> Operand:
        """A body that runs straight to its `return` needs no block, so its result may be known."""
        code, result = self._code, self._definition.result
        for position, node in enumerate(body):
            if isinstance(node, ast.Return) and node.value:
                return code.giving(values.lower(coerce(self._value(node.value), result)))
            if isinstance(node, ast.If):
                test = truth(self._value(node.test))
                if not isinstance(test, Value):
                    chosen = node.body if test else node.orelse
                    return self.as_expression(chosen + body[position + 1 :])
            if isinstance(node, ast.If | ast.While | ast.For | ast.Return):
                with code.block(result) as self._exit:
                    if not (isinstance(node, ast.If) and self._branches(node, test)):
                        self.statements(body[position + isinstance(node, ast.If) :])
                    code.emit(wasm.UNREACHABLE * (result is not NOTHING))
                break
            self.statements([node])
        return Value(result, code.finish())

    def statements(self, body: list[ast.stmt]) -> bool:
        """Whether they never reach their end."""
        for node in body:
            try:
                if getattr(self, f"_on_{type(node).__name__}")(node):
                    return True
            except (TypeError, KeyError, ValueError, AttributeError, AssertionError) as error:
                error.add_note(f"in {self._definition.function.__name__}: {ast.unparse(node)[:70]}")
                raise
        return False

    def _on_Expr(self, node: ast.Expr) -> bool:
        value = self._value(node.value)
        self._code.do(value)
        return isinstance(value, Value) and value.type is NEVER

    def _on_Assign(self, node: ast.Assign) -> None:
        value = self._value(node.value)
        if len(node.targets) > 1 and isinstance(value, Value):
            value = self._code.let(value)
        for target in node.targets:
            self._assign(target, value)

    def _on_AugAssign(self, node: ast.AugAssign) -> None:
        """The record of a field is evaluated twice."""
        old = self._value(node.target)
        self._assign(node.target, binary(old, _SIGNS[type(node.op)], self._value(node.value)))

    def _assign(self, target: ast.expr, value: Operand) -> None:
        code = self._code
        if isinstance(target, ast.Tuple):
            if isinstance(value, Value) or any(isinstance(each, Value) for each in value):
                value = code.let(value).parts
            for each, part in zip(target.elts, value, strict=True):
                self._assign(each, part)
        elif isinstance(target, ast.Attribute):
            code.set_member(self._value(target.value), target.attr, value)
        else:
            assert isinstance(target, ast.Name)
            name = target.id
            is_only = self._definition.assignments[name] == 1
            is_known = not isinstance(value, Value) or value.known is not None
            if is_only and is_known and name not in self._definition.parameters:
                self._names[name] = value
            elif isinstance(old := self._names.get(name), Value) and old.known is None:
                code.assign(old, value)
            else:
                self._names[name] = code.let(value)

    def _on_If(self, node: ast.If) -> bool:
        test = truth(self._value(node.test))
        if not isinstance(test, Value):
            return self.statements(node.body if test else node.orelse)
        return self._branches(node, test)

    def _branches(self, node: ast.If, test: Value) -> bool:
        with self._code.if_(test):
            leaves = self.statements(node.body)
            if not node.orelse:
                return False
            self._code.else_()
            return self.statements(node.orelse) and leaves

    def _on_Match(self, node: ast.Match) -> None:
        """One jump through a table."""
        code, cases = self._code, node.cases
        subject = code.atom(self._value(node.subject))
        with code.block() as end:
            blocks = [code.block() for _ in cases]
            labels = [each.__enter__() for each in reversed(blocks)][::-1]
            targets = {
                number: label
                for case, label in zip(cases, labels, strict=True)
                for number in self._numbers_in(case.pattern)
            }
            table = [targets.get(number, end) for number in range(max(targets) + 1)]
            code.branch_among(subject, table, end)
            for case, block in zip(cases, blocks, strict=True):
                block.__exit__(None, None, None)
                self.statements(case.body)
                code.branch(end)

    def _numbers_in(self, pattern: ast.pattern) -> list[int]:
        if isinstance(pattern, ast.MatchOr):
            return [number for each in pattern.patterns for number in self._numbers_in(each)]
        assert isinstance(pattern, ast.MatchValue)
        return [self._value(pattern.value)]

    def _on_While(self, node: ast.While) -> bool:
        code, test = self._code, truth(self._value(node.test))
        if test is False:
            return False
        with code.block() as end, code.loop() as start:
            code.branch(end, values.negation(test))
            self._loop_body(node.body, end, start)
            code.branch(start)
        return not end.is_used

    def _loop_body(self, body: list[ast.stmt], end: Label, again: Label) -> None:
        self._loops.append((end, again))
        self.statements(body)
        self._loops.pop()

    def _on_For(self, node: ast.For) -> None:
        assert isinstance(node.target, ast.Name)
        code, name = self._code, node.target.id
        match node.iter:
            case ast.Call(ast.Name("range"), arguments):
                bounds = list(map(self._value, arguments))
                first, limit, step = [*([0, *bounds] if len(bounds) == 1 else bounds), 1][:3]
            case _:
                for self._names[name] in self._value(node.iter):  # noqa: B020
                    self.statements(node.body)
                return
        counter = self._names[name] = code.let(first)
        limit = code.let(limit)
        with code.block() as end, code.loop() as start:
            code.branch(end, binary(counter, ">=" if step > 0 else "<=", limit))
            with code.block() as again:
                self._loop_body(node.body, end, again)
            code.assign(counter, binary(counter, "+", step))
            code.branch(start)

    def _on_Break(self, node: ast.Break) -> bool:
        self._code.branch(self._loops[-1][0])
        return True

    def _on_Continue(self, node: ast.Continue) -> bool:
        self._code.branch(self._loops[-1][1])
        return True

    def _on_Return(self, node: ast.Return) -> bool:
        result = node.value and coerce(self._value(node.value), self._definition.result)
        if self._exit:
            self._code.emit(result.code if result else b"")
            self._code.branch(self._exit)
        else:
            self._code.return_(result)
        return True

    def _value(self, node: ast.expr) -> Operand:
        return getattr(self, f"_of_{type(node).__name__}")(node)

    def _of_Constant(self, node: ast.Constant) -> Operand:
        return node.value

    def _of_Name(self, node: ast.Name) -> Operand:
        if node.id in self._names:
            return self._names[node.id]
        outside = self._definition.function.__globals__
        found = outside[node.id] if node.id in outside else getattr(builtins, node.id)
        return self._linker.resolve(found)

    def _of_Attribute(self, node: ast.Attribute) -> Operand:
        owner = self._value(node.value)
        if isinstance(owner, Value):
            return self._code.member(owner, node.attr)
        return self._linker.resolve(getattr(owner, node.attr))

    def _of_Subscript(self, node: ast.Subscript) -> Operand:
        return self._value(node.value)[self._value(node.slice)]

    def _of_Slice(self, node: ast.Slice) -> Operand:
        return slice(*[each and self._value(each) for each in (node.lower, node.upper)])

    def _of_Tuple(self, node: ast.Tuple) -> Operand:
        return tuple(map(self._value, node.elts))

    def _of_BinOp(self, node: ast.BinOp) -> Operand:
        return binary(self._value(node.left), _SIGNS[type(node.op)], self._value(node.right))

    def _of_UnaryOp(self, node: ast.UnaryOp) -> Operand:
        operand = self._value(node.operand)
        if isinstance(node.op, ast.Not):
            return values.negation(operand)
        if isinstance(operand, Value) and operand.type is VECTOR:
            return Value(VECTOR, operand.code + _INVERT_VECTOR)
        if isinstance(operand, Value) and operand.type is FLOAT:
            return Value(FLOAT, operand.code + _NEGATE_FLOAT)
        if isinstance(operand, float):
            return -operand
        return (
            binary(0, "-", operand) if isinstance(node.op, ast.USub) else binary(operand, "^", -1)
        )

    def _of_BoolOp(self, node: ast.BoolOp) -> Operand:
        is_and = isinstance(node.op, ast.And)
        result = is_and
        for each in node.values:
            operand = truth(self._value(each))
            result = (values.both if is_and else values.either)(result, operand)
            if operand is (not is_and):
                break
        return result

    def _of_Compare(self, node: ast.Compare) -> Operand:
        code, result = Code(self._code.function), True
        operands = list(map(self._value, [node.left, *node.comparators]))
        if len(operands) > 2:
            operands = [values.lower(code.atom(each)) for each in operands]
        for left, sign, right in zip(operands, node.ops, operands[1:], strict=False):
            if isinstance(sign, ast.In):
                left, found = code.atom(left) if isinstance(left, Value) else left, False
                for each in right:
                    found = values.either(found, binary(left, "==", each))
            else:
                found = binary(left, _SIGNS[type(sign)], right)
            result = values.both(result, found)
        return code.giving(result)

    def _of_IfExp(self, node: ast.IfExp) -> Operand:
        test = truth(self._value(node.test))
        if not isinstance(test, Value):
            return self._value(node.body if test else node.orelse)
        return self._code.choice(test, self._value(node.body), self._value(node.orelse))

    def _of_Call(self, node: ast.Call) -> Operand:
        assert not node.keywords
        callee, arguments = self._value(node.func), list(map(self._value, node.args))
        if callee in (abs, int, float):
            if not isinstance(first := arguments[0], Value):
                return callee(first)
            if found := _CONVERSIONS.get((callee, first.type)):
                return Value(found[0], first.code + found[1])
        if callee in (min, max, abs) and any(isinstance(each, Value) for each in arguments):
            return self._extreme(callee, arguments)
        return self._linker.call(self._code, callee, *arguments)

    def _extreme(self, callee: Any, arguments: list[Operand]) -> Operand:
        code = Code(self._code.function)
        left = code.atom(coerce(arguments[0], INT))
        right = code.atom(binary(0, "-", left) if callee is abs else coerce(arguments[1], INT))
        test = lift(binary(left, "<" if callee is min else ">", right))
        return code.giving(Value(INT, left.code + right.code + test.code + wasm.SELECT))
