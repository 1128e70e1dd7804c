"""Builds Python syntax trees whose nodes carry the script's positions.

A node's line number is the script offset plus one. A traceback then gives the exact place of an
error, and running code pays nothing for it.
"""

import ast
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

_Node = TypeVar("_Node", bound=ast.AST)

# Where an expression is expected, a string is the name of a variable.
Value = ast.expr | str
Block = Sequence[ast.stmt]

_new = ast.AST.__new__
_LOAD, _STORE = ast.Load(), ast.Store()
_BINARY: dict[str, ast.operator] = {
    "+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div(), "//": ast.FloorDiv(),
    "%": ast.Mod(), "**": ast.Pow(), "<<": ast.LShift(), ">>": ast.RShift(),
    "&": ast.BitAnd(), "|": ast.BitOr(), "^": ast.BitXor(),
}  # fmt: skip
_COMPARISONS: dict[str, ast.cmpop] = {
    "==": ast.Eq(), "!=": ast.NotEq(), "<": ast.Lt(), "<=": ast.LtE(), ">": ast.Gt(),
    ">=": ast.GtE(), "in": ast.In(), "not in": ast.NotIn(), "is": ast.Is(), "is not": ast.IsNot(),
}  # fmt: skip
_UNARY: dict[str, ast.unaryop] = {"-": ast.USub(), "~": ast.Invert(), "not": ast.Not()}
# Python 3.12 added a field to function definitions.
_NO_TYPE_PARAMETERS: dict[str, Any] = (
    {"type_params": []} if "type_params" in ast.FunctionDef._fields else {}
)


def identifier(prefix: str, script_name: str) -> str:
    """A Python name for a script's name: prefixed, ASCII, and different for different names."""
    if script_name.isascii() and f"_{script_name}".isidentifier():
        return f"{prefix}_{script_name}"
    return f"{prefix}x_{script_name.encode('utf-8', 'surrogatepass').hex()}"


class Builder:
    """A factory of nodes. Each gets the current `offset`; set it, or use `with builder.at(...)`."""

    def __init__(self) -> None:
        self.offset = 0
        # Python function names, and what the call stack of an error calls them.
        self.titles: dict[str, str] = {}
        self._temporaries = 0

    @contextmanager
    def at(self, offset: int) -> Iterator[None]:
        outer, self.offset = self.offset, offset
        try:
            yield
        finally:
            self.offset = outer

    def stamp(self, node: _Node) -> _Node:
        """Give the current position to a node made without the builder."""
        fields = node.__dict__
        fields["lineno"], fields["col_offset"] = self.offset + 1, 0
        return node

    def _make(self, kind: type[_Node], fields: dict[str, Any]) -> _Node:
        """For the commonest kinds, in a third of the time that a constructor and `stamp` take."""
        node = _new(kind)
        fields["lineno"], fields["col_offset"] = self.offset + 1, 0
        node.__dict__ = fields
        return node

    def temporary(self, stem: str = "t") -> str:
        """A name not used before."""
        self._temporaries += 1
        return f"_{stem}{self._temporaries}"

    # Expressions

    def value(self, value: Value) -> ast.expr:
        return self.name(value) if isinstance(value, str) else value

    def values(self, values: Iterable[Value]) -> list[ast.expr]:
        return [self.name(value) if isinstance(value, str) else value for value in values]

    def name(self, name: str) -> ast.expr:
        return self._make(ast.Name, {"id": name, "ctx": _LOAD})

    def constant(self, value: Any) -> ast.expr:
        return self._make(ast.Constant, {"value": value})

    def call(self, function: Value, *arguments: Value) -> ast.expr:
        return self._make(
            ast.Call, {"func": self.value(function), "args": self.values(arguments), "keywords": []}
        )

    def attribute(self, owner: Value, name: str) -> ast.expr:
        return self.stamp(ast.Attribute(self.value(owner), name, _LOAD))

    def method(self, owner: Value, name: str, *arguments: Value) -> ast.expr:
        return self.call(self.attribute(owner, name), *arguments)

    def index(self, owner: Value, index: Value | int) -> ast.expr:
        key = self.constant(index) if isinstance(index, int) else self.value(index)
        return self._make(ast.Subscript, {"value": self.value(owner), "slice": key, "ctx": _LOAD})

    def slice(self, owner: Value, start: Value | None, stop: Value | None) -> ast.expr:
        lower, upper = (None if bound is None else self.value(bound) for bound in (start, stop))
        return self.index(owner, self.stamp(ast.Slice(lower, upper)))

    def binary(self, left: Value, operator: str, right: Value) -> ast.expr:
        fields = {"left": self.value(left), "op": _BINARY[operator], "right": self.value(right)}
        return self._make(ast.BinOp, fields)

    def unary(self, operator: str, operand: Value) -> ast.expr:
        return self.stamp(ast.UnaryOp(_UNARY[operator], self.value(operand)))

    def compare(self, left: Value, *rest: Value) -> ast.expr:
        """`compare(a, "<", b)`, or a chain: `compare(low, "<=", a, "<=", high)`."""
        operators, others = [], []
        for place in range(0, len(rest), 2):
            operators.append(_COMPARISONS[str(rest[place])])
            others.append(self.value(rest[place + 1]))
        fields = {"left": self.value(left), "ops": operators, "comparators": others}
        return self._make(ast.Compare, fields)

    def all_of(self, *operands: Value) -> ast.expr:
        return self._logic(ast.And(), self.values(operands))

    def any_of(self, *operands: Value) -> ast.expr:
        return self._logic(ast.Or(), self.values(operands))

    def _logic(self, operator: ast.boolop, operands: list[ast.expr]) -> ast.expr:
        return operands[0] if len(operands) == 1 else self.stamp(ast.BoolOp(operator, operands))

    def choose(self, test: Value, then: Value, otherwise: Value) -> ast.expr:
        value = self.value
        return self._make(
            ast.IfExp, {"test": value(test), "body": value(then), "orelse": value(otherwise)}
        )

    def bind(self, name: str, value: Value) -> ast.expr:
        """`(name := value)`."""
        target = self._make(ast.Name, {"id": name, "ctx": _STORE})
        return self._make(ast.NamedExpr, {"target": target, "value": self.value(value)})

    def tuple_of(self, *items: Value) -> ast.expr:
        return self.stamp(ast.Tuple(self.values(items), _LOAD))

    def list_of(self, *items: Value) -> ast.expr:
        return self.stamp(ast.List(self.values(items), _LOAD))

    def join(self, *parts: Value) -> ast.expr:
        """An f-string: the parts, each formatted as text, joined in one step."""
        pieces: list[ast.expr] = [
            part
            if isinstance(part, ast.Constant) and isinstance(part.value, str)
            else self.stamp(ast.FormattedValue(part, -1))
            for part in self.values(parts)
        ]
        return self.stamp(ast.JoinedStr(pieces))

    def comprehension(self, item: Value, target: Value, items: Value, *tests: Value) -> ast.expr:
        loop = ast.comprehension(self.target(target), self.value(items), self.values(tests), 0)
        return self.stamp(ast.ListComp(self.value(item), [loop]))

    # Statements

    def target(self, place: Value) -> Any:
        """A copy of a name, attribute, subscript or tuple that can be assigned to."""
        match place:
            case ast.Name():
                return self._make(ast.Name, {"id": place.id, "ctx": _STORE})
            case str():
                return self._make(ast.Name, {"id": place, "ctx": _STORE})
            case ast.Attribute():
                return ast.copy_location(ast.Attribute(place.value, place.attr, _STORE), place)
            case ast.Subscript():
                return ast.copy_location(ast.Subscript(place.value, place.slice, _STORE), place)
            case ast.Tuple():
                return self.stamp(ast.Tuple([self.target(each) for each in place.elts], _STORE))
        raise TypeError(f"cannot assign to {ast.dump(place)}")

    def assign(self, place: Value, value: Value) -> ast.stmt:
        return self._make(ast.Assign, {"targets": [self.target(place)], "value": self.value(value)})

    def update(self, place: Value, operator: str, value: Value) -> ast.stmt:
        """`place += value` and the like."""
        return self.stamp(ast.AugAssign(self.target(place), _BINARY[operator], self.value(value)))

    def do(self, value: Value) -> ast.stmt:
        return self._make(ast.Expr, {"value": self.value(value)})

    def if_(self, test: Value, then: Block, otherwise: Block = ()) -> ast.stmt:
        fields = {"test": self.value(test), "body": self._body(then), "orelse": list(otherwise)}
        return self._make(ast.If, fields)

    def while_(self, test: Value, body: Block) -> ast.stmt:
        """CPython 3.11 optimises a loop only if it ends in an unconditional jump."""
        if not isinstance(test, ast.Constant):
            body = [self.if_(self.unary("not", test), [self.break_()]), *body]
            test = self.constant(True)
        return self.stamp(ast.While(test, self._body(body), []))

    def for_(self, place: Value, items: Value, body: Block) -> ast.stmt:
        return self.stamp(ast.For(self.target(place), self.value(items), self._body(body), []))

    def try_(
        self, body: Block, *handlers: tuple[Value, str | None, Block], finally_: Block = ()
    ) -> ast.stmt:
        """Each handler is the exception class, the name to bind it to, and a block."""
        clauses = [
            self.stamp(ast.ExceptHandler(self.value(kind), name, self._body(block)))
            for kind, name, block in handlers
        ]
        return self.stamp(ast.Try(self._body(body), clauses, [], list(finally_)))

    def raise_(self, error: Value | None = None) -> ast.stmt:
        return self.stamp(ast.Raise(None if error is None else self.value(error)))

    def return_(self, value: Value | None = None) -> ast.stmt:
        return self.stamp(ast.Return(None if value is None else self.value(value)))

    def break_(self) -> ast.stmt:
        return self.stamp(ast.Break())

    def continue_(self) -> ast.stmt:
        return self.stamp(ast.Continue())

    def nonlocal_(self, names: Iterable[str]) -> list[ast.stmt]:
        """A declaration, or nothing for no names."""
        listed = sorted(set(names))
        return [self.stamp(ast.Nonlocal(listed))] if listed else []

    def global_(self, names: Iterable[str]) -> list[ast.stmt]:
        """A declaration, or nothing for no names."""
        listed = sorted(set(names))
        return [self.stamp(ast.Global(listed))] if listed else []

    def function(
        self, name: str, parameters: Sequence[str], body: Block, title: str | None = None
    ) -> ast.stmt:
        """A definition. Only functions with a `title` appear in the call stack of an error."""
        if title is not None:
            self.titles[name] = title
        signature = self._parameters(parameters)
        node = ast.FunctionDef(name, signature, self._body(body), [], **_NO_TYPE_PARAMETERS)
        return self.stamp(node)

    def _parameters(self, names: Sequence[str]) -> ast.arguments:
        return ast.arguments(
            [], [self.stamp(ast.arg(name)) for name in names], None, [], [], None, []
        )

    def _body(self, block: Block) -> list[ast.stmt]:
        return list(block) or [self.stamp(ast.Pass())]
