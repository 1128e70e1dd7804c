"""The types that declarations name or spell out."""

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import describe
from scriptlangs.pascal.model import builtins, tree, types
from scriptlangs.pascal.model.symbols import NamedConstant, NamedType
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal, Type
from scriptlangs.pascal.syntax import nodes

_LONG_STRING = 1 << 16


class NewTypes:
    def __init__(self, operands: Operands) -> None:
        self._operands = operands
        self._context = operands.context
        self._error = operands.context.error
        # Pointer and list types, with the names that they have still to look up.
        self._waiting: list[tuple[types.Pointer | types.List, nodes.Name]] = []
        self._may_wait = False

    def define(self, node: nodes.TypeDefinition) -> None:
        self._may_wait = True
        type = self.declared(node, node.type)
        self._may_wait = False
        type.name = type.name or node.name.name
        self._context.declare(node.name, NamedType(node.name.name, type))

    def resolve(self, is_final: bool) -> None:
        """In Irie a pointer's target can be in a later type section, above the next routine."""
        waiting, self._waiting = self._waiting, []
        for type, name in waiting:
            if is_final or self._context.scopes.find(self._context.dialect.fold(name.name)):
                self._refer(type, name)
            else:
                self._waiting.append((type, name))

    def declared(self, declaration: Node, node: nodes.TypeSyntax) -> Type:
        """The type in a declaration; unknown if the parser had to guess at any of that."""
        type = self.check(node)
        return UNKNOWN if self._context.report.is_in_doubt(declaration) else type

    def named(self, node: nodes.TypeSyntax) -> Type:
        """The type where only its name may stand."""
        context = self._context
        if not isinstance(node, nodes.Name):
            hint = "define it under 'type' first"
            return self._error(node, "only the name of a type can stand here", hint).type
        key = context.dialect.fold(node.name)
        symbol = builtins.SYMBOLS.get(key)
        # A variable called `filename` or `text` leaves the built-in type usable.
        if context.iso or not isinstance(symbol, NamedType):
            symbol = context.look_up(node, "type")
        else:
            found = context.scopes.find(key)
            context.note_use(node, symbol := found if isinstance(found, NamedType) else symbol)
        if symbol is not None and not isinstance(symbol, NamedType):
            from scriptlangs.pascal.checker.advice import on_no_type

            self._error(node, f"'{node.name}' is not a type", on_no_type(symbol))
        return symbol.type if isinstance(symbol, NamedType) else UNKNOWN

    def check(self, node: nodes.TypeSyntax) -> Type:
        match node:
            case nodes.Name():
                return self.named(node)
            case nodes.Enumeration():
                names = [each.name for each in node.names]
                enumeration = Ordinal("", 0, len(names) - 1, constants=names)
                for value, each in enumerate(node.names):
                    self._context.declare(each, NamedConstant(each.name, enumeration, value))
                return enumeration
            case nodes.Subrange():
                return self._subrange(node)
            case nodes.SizedString():
                return self._string(node)
            case nodes.PointerTo():
                return self._refer(types.Pointer(UNKNOWN, node.target.name), node.target)
            case nodes.ListOf(element=nodes.Name() as name):
                return self._refer(types.List(UNKNOWN), name)
            case nodes.ListOf():
                return types.List(self._list_element(node, self.check(node.element)))
            case nodes.ArrayOf():
                indices = [self.ordinal(each, "the index of an array") for each in node.indices]
                type = self.check(node.element)
                for index in reversed(indices):
                    type = types.Array(index, type, node.packed) if index else UNKNOWN
                    self._context.limit_depth(node, type.depth, "types")
                return type
            case nodes.SetOf():
                base = self.ordinal(node.base, "the members of a set")
                return types.Set(base, node.packed) if base else UNKNOWN
            case nodes.FileOf():
                return self._file(node)
        from scriptlangs.pascal.checker.records import NewRecord

        assert isinstance(node, nodes.RecordOf)
        return NewRecord(self._operands, self.check, self.ordinal, node).check()

    def ordinal(self, node: nodes.TypeSyntax, what: str) -> Ordinal | None:
        type = self.check(node)
        if type is not UNKNOWN and not isinstance(type, Ordinal):
            self._error(node, f"{what} must be of an ordinal type, not {type}")
        return type if isinstance(type, Ordinal) else None

    def _subrange(self, node: nodes.Subrange) -> Type:
        first, last = self._operands.constant(node.low), self._operands.constant(node.high)
        if UNKNOWN in (first.type, last.type):
            return UNKNOWN
        if not (isinstance(first.type, Ordinal) and types.compatible(first.type, last.type)):
            found = f"{describe(first)} and {describe(last)}"
            return self._error(
                node, f"a subrange needs bounds of one ordinal type, not {found}"
            ).type
        low, high = (int(tree.integer_in(each) or 0) for each in (first, last))
        type = Ordinal("", low, high, first.type.host, first.type.host.size)
        if low > high:
            self._error(node, f"the subrange {type} is empty; the smaller bound goes first")
        elif low < 0 and high > types.INTEGER.high:
            self._error(node, f"the subrange {type} does not fit in 32 bits")
        else:
            return type
        return UNKNOWN

    def _string(self, node: nodes.SizedString) -> Type:
        value = self._operands.constant(node.capacity)
        if value.type is UNKNOWN:
            return UNKNOWN
        length = tree.integer_in(value) or 0
        if not types.is_integer(value.type) or not 1 <= length <= types.MAX_STRING:
            message = f"the length of a string must be in 1..{types.MAX_STRING}"
            return self._error(node.capacity, message).type
        if length > _LONG_STRING:
            self._context.uses.add("long strings")
        return types.String("", length, terminated=node.word == "cstring")

    def _refer(self, type: types.Pointer | types.List, name: nodes.Name) -> Type:
        if self._may_wait:
            self._waiting.append((type, name))
        elif isinstance(type, types.Pointer):
            type.target = self.named(name)
        else:
            type.element = self._list_element(name, self.named(name))
        return type

    def _list_element(self, node: Node, type: Type) -> Type:
        if type.holds_file:
            self._error(node, "a list cannot hold files")
        self.check_size(node, type)
        return type

    def check_size(self, node: Node, type: Type) -> None:
        if type.cells > types.MAX_CELLS:
            limit = f"{types.MAX_CELLS:,}"
            self._error(node, f"{type} is too large: a variable can hold at most {limit} values")

    def _file(self, node: nodes.FileOf) -> Type:
        component = self.check(node.component)
        if not types.is_storable(component):
            kind = "files" if component.holds_file else "lists or objects"
            return self._error(node.component, f"a file cannot hold {kind}").type
        self.check_size(node, component)
        return types.File("", component, node.packed)
