"""Names, constants, variables and their components, and assignment compatibility."""

from typing import Any, TypeVar

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.builtins import Builtin
from scriptlangs.pascal.checker.scopes import Scopes
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.symbols import NamedConstant, Routine, Variable, WithField
from scriptlangs.pascal.types import UNKNOWN, Ordinal, Type

_Expression = TypeVar("_Expression", bound=Expression)

_ADDRESSES = (types.ADDRESS, types.ANY_POINTER)


def typed(node: _Expression, type: Type) -> _Expression:
    node.type = type
    return node


def constant(at: int, value: Any, type: Type) -> nodes.Constant:
    return typed(nodes.Constant(at, value), type)


def literal(at: int, value: Any) -> nodes.Constant:
    """A constant of the type that its Python value implies."""
    if isinstance(value, bytes):
        if len(value) == 1:
            return constant(at, value[0], types.CHAR)
        return constant(at, value, types.fixed_string(len(value)) if value else types.ANY_STRING)
    if isinstance(value, int):
        return constant(at, value, types.WORD if value > types.INTEGER.high else types.INTEGER)
    return constant(at, value, types.NIL if value is None else types.REAL)


def convert(value: Expression, type: Type) -> Expression:
    return typed(nodes.Convert(value.at, value), type)


def is_variable(node: Expression) -> bool:
    while isinstance(node, nodes.Index | nodes.FieldAccess):
        node = node.base
    return isinstance(node, nodes.Access | nodes.Dereference | nodes.Buffer | nodes.WithRecord)


def describe(node: Expression) -> str:
    """The type of a value, as a message names it."""
    if isinstance(node, nodes.Constant) and isinstance(node.value, bytes):
        return f"a string of {len(node.value)} characters"
    return str(node.type)


class Expressions(Scopes):
    """Each method takes syntax and gives the checked expression that replaces it."""

    controls: list[Variable]  # those of the `for` statements now open

    def operation(self, node: nodes.Unary | nodes.Binary | nodes.SetConstructor) -> Expression:
        raise NotImplementedError

    def call(self, node: Expression, is_statement: bool = False) -> Expression:
        raise NotImplementedError

    def expression(self, node: Expression) -> Expression:
        if node.type is not UNKNOWN:
            return node  # already checked
        match node:
            case nodes.Name():
                return self._name(node)
            case nodes.Constant():
                return literal(node.at, node.value)
            case nodes.Binary() | nodes.Unary() | nodes.SetConstructor():
                return self.operation(node)
            case nodes.Index():
                return self._index(node)
            case nodes.Select():
                return self.select(node, self.expression(node.base))
            case nodes.Dereference():
                return self._dereference(node)
            case nodes.Parenthesized():
                node.inner = self.expression(node.inner)
                # Only a variable needs them kept: in parentheses it is a mere value.
                return typed(node, node.inner.type) if is_variable(node.inner) else node.inner
            case nodes.Formatted():
                self.expression(node.value)
                return self.error(node.at, "only write, writeln and str take a width after ':'")
            case nodes.Omitted():
                return self.error(node.at, "an argument is missing here")
            case nodes.Call() | nodes.SelectByText():
                return self.call(node)
        return node

    def _name(self, node: nodes.Name) -> Expression:
        symbol = self.look_up(node)
        if isinstance(symbol, Variable):
            return self.access(node.at, symbol)
        if isinstance(symbol, NamedConstant):
            return constant(node.at, symbol.value, symbol.type)
        if isinstance(symbol, WithField):
            return typed(nodes.FieldAccess(node.at, symbol.record, symbol.field), symbol.field.type)
        if isinstance(symbol, Routine) and symbol.result and not self.iso:
            result = symbol.result
            if symbol.parameters and self.is_inside(symbol):  # not a call, but the result so far
                return typed(
                    nodes.Parenthesized(node.at, self.access(node.at, result)), result.type
                )
        if isinstance(symbol, Routine | Builtin):
            return self.call(node)
        if symbol is None:
            return Expression(node.at)
        return self.error(node.at, f"'{node.name}' is a type, and a value is needed here")

    def is_inside(self, routine: Routine) -> bool:
        current: Routine | None = self.routine
        while current and current is not routine:
            current = current.parent
        return current is not None

    def access(self, at: int, variable: Variable) -> Expression:
        variable.is_shared |= variable.owner is not self.routine
        return typed(nodes.Access(at, variable), variable.type)

    def _component_base(self, base: Expression) -> Expression:
        if base.type is not UNKNOWN and not is_variable(base):
            self.extension(base.at, "way to select from a constant or a function's result")
        return base

    def _index(self, node: nodes.Index) -> Expression:
        node.base = self._component_base(self.expression(node.base))
        index, type = self.expression(node.index), node.base.type
        if isinstance(type, types.Array):
            node.index = self.coerce(index, type.index, "the index")
            if isinstance(node.index, nodes.Convert):
                node.index.is_index = True
            return typed(node, type.element)
        if isinstance(type, types.String | types.List):
            node.index = self.coerce(index, types.INTEGER, "the index")
            return typed(node, type.element if isinstance(type, types.List) else types.CHAR)
        if type is UNKNOWN:
            return node.base
        return self.error(index.at, f"only an array, string or list has an index, not {type}")

    def select(self, node: nodes.Select, base: Expression) -> Expression:
        type = base.type
        if isinstance(type, types.Record):
            if field := type.by_name.get(self.dialect.fold(node.name)):
                base = self._component_base(base)
                return typed(nodes.FieldAccess(node.at, base, field), field.type)
            hint = did_you_mean(node.name, [field.name for field in type.by_name.values()])
            return self.error(node.at, f"the record has no field '{node.name}'", hint)
        if isinstance(type, types.Object) or type is types.VARIANT:
            node.base = base
            return self.call(node)
        if type is UNKNOWN:
            return base
        hint = f"follow the pointer first: ^.{node.name}" if type.is_reference else None
        return self.error(node.at, f"only a record has fields, not {type}", hint)

    def _dereference(self, node: nodes.Dereference) -> Expression:
        node.base = self._component_base(self.expression(node.base))
        type = node.base.type
        if isinstance(type, types.Pointer):
            return typed(node, type.target)
        if isinstance(type, types.File):
            if type.component is None:
                return self.error(node.at, "a binary file has no buffer variable")
            return typed(nodes.Buffer(node.at, node.base), type.component)
        if type is UNKNOWN:
            return node.base
        return self.error(node.at, f"only a pointer or a file can be followed by '^', not {type}")

    def changeable(self, node: Expression, what: str) -> Expression:
        """Check that a checked expression is a variable which may be assigned to here."""
        if node.type is UNKNOWN:
            return node
        if not is_variable(node):
            hint = None
            if self._is_part_of_result(node):
                hint = "build the result in a variable, then assign that to the function's name"
            return self.error(node.at, f"{what} must be a variable", hint)
        if isinstance(node, nodes.Access):
            variable = node.variable
            if variable in self.controls:
                message = f"'{variable.name}' cannot be changed inside the for loop it controls"
                self.report.error(node.at, message)
            elif variable.owner is not self.routine:
                variable.changed_by = self.routine
        return node

    def _is_part_of_result(self, node: Expression) -> bool:
        while isinstance(node, nodes.Index | nodes.FieldAccess):
            node = node.base
        if isinstance(node, nodes.RoutineCall):
            return not node.arguments and self.is_inside(node.routine)
        inner = node.inner if isinstance(node, nodes.Parenthesized) else None
        return isinstance(inner, nodes.Access) and inner.variable.is_result

    def alias(self, node: Expression) -> None:
        """Note that something will refer to a variable, so that it gets a place of its own."""
        if isinstance(node, nodes.Index) and isinstance(node.base.type, types.String):
            node = node.base
        if isinstance(node, nodes.Access):
            node.variable.is_aliased = True

    def hold(self, node: Expression) -> None:
        """Note that a reference to a variable lasts while other statements run."""
        while isinstance(node, nodes.Index | nodes.FieldAccess):
            node = node.base
        if isinstance(node, nodes.Buffer):
            self.uses.add("held buffer")

    def value(self, node: Expression, type: Type, what: str) -> Expression:
        return self.coerce(self.expression(node), type, what)

    def coerce(self, value: Expression, target: Type, what: str) -> Expression:
        """`value` as a value of `target`, if it is assignment compatible."""
        converted = self.try_coerce(value, target)
        if converted is None:
            if target.holds_file and value.type is target:
                return self.error(value.at, f"{what} is or holds a file, which cannot be copied")
            message = f"{what} must be {target}, not {describe(value)}"
            return self.error(value.at, message, self._advise_on(value, target))
        if isinstance(value, nodes.Constant):
            self._check_fit(value, target, what)
        elif isinstance(value, nodes.SetConstructor) and isinstance(target, types.Set):
            for member in value.members:
                if isinstance(member.low, nodes.Constant) and target.base and not member.high:
                    self._check_fit(member.low, target.base, "the member")
        return converted

    def try_coerce(self, value: Expression, target: Type) -> Expression | None:
        source = value.type
        if source is UNKNOWN or target is UNKNOWN:
            return value
        if target.holds_file:
            return None
        if source is target and not isinstance(target, Ordinal):
            return value
        if source is types.VARIANT:
            if target is types.OBJECT:
                return value
            fits = isinstance(target, types.Real | types.String) or (
                isinstance(target, Ordinal)
                and target.host in (types.INTEGER, types.CHAR, types.BOOLEAN)
            )
        elif isinstance(target, types.Real):
            fits = types.is_number(source)
        elif isinstance(target, types.String):
            fits = types.is_text(source)
        elif target is types.ADDRESS:
            fits = isinstance(source, types.Pointer) or source in (types.NIL, types.ANY_POINTER)
            fits = fits or types.is_integer(source)
        elif source in _ADDRESSES:
            fits = isinstance(target, types.Pointer) or types.is_integer(target)
        elif isinstance(target, Ordinal | types.Set):
            fits = types.compatible(source, target)
        else:
            return value if types.compatible(source, target) else None
        return convert(value, target) if fits else None

    def _check_fit(self, node: nodes.Constant, target: Type, what: str) -> None:
        if isinstance(target, Ordinal) and isinstance(node.type, Ordinal):
            if not target.low <= node.value <= target.high:
                shown = target.show(node.value)
                self.foresee(node.at, f"{what} is {shown}, which is outside {target.bounds}")
        elif (
            isinstance(target, types.String)
            and isinstance(node.value, bytes)
            and len(node.value) > target.capacity
        ):
            self.foresee(node.at, f"{describe(node)} does not fit in {target}")

    def _advise_on(self, value: Expression, target: Type) -> str | None:
        source = value.type
        if types.is_integer(target) and isinstance(source, types.Real):
            return "use trunc or round; 'div' divides integers"
        if types.is_fixed_string(target) and isinstance(value, nodes.Constant):
            return f"the string needs exactly {target.length} characters; pad it with spaces"
        if types.is_char(target) and isinstance(source, types.String):
            return "take one character of it, as in s[1]"
        if str(source) == str(target):
            return "types that only look alike differ; define one name and use it for both"
        return None
