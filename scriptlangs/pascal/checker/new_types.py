"""The types that declarations name or spell out."""

from collections.abc import Callable

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.checker.values import describe
from scriptlangs.pascal.model import builtins, tree, types
from scriptlangs.pascal.model.symbols import NamedConstant, NamedType, Procedural, Routine
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal, Type
from scriptlangs.pascal.syntax import nodes


class NewTypes:
    def __init__(
        self, operands: Operands, check_heading: Callable[[nodes.Heading], Routine]
    ) -> None:
        self._check_heading = check_heading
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
        self._context.declare(node.name, named := NamedType(node.name.name, type))
        self._context.report.symbols.add_body(named, node.span)

    def resolve(self, is_final: bool) -> None:
        """In Irie a pointer's target can be in a later type section, above the next routine."""
        waiting, self._waiting = self._waiting, []
        for type, name in waiting:
            if is_final or self._context.scopes.find(self._context.dialect.fold(name.name)):
                self._refer(type, name)
            else:
                self._waiting.append((type, name))

    def declared(self, declaration: Node, node: nodes.TypeSyntax | None) -> Type:
        """The type in a declaration; unknown if the parser had to guess at any of that."""
        type = self.check(node) if node else UNKNOWN
        return UNKNOWN if self._context.report.is_in_doubt(declaration) else type

    def named(self, node: nodes.TypeSyntax) -> Type:
        """The type where only its name may stand."""
        context = self._context
        if not isinstance(node, nodes.Name) and context.turbo:
            return self.check(node)
        if not isinstance(node, nodes.Name):
            hint = "define it under 'type' first"
            return self._error(node, "only the name of a type can stand here", hint).type
        key = context.dialect.fold(node.name)
        symbol = builtins.SYMBOLS.get(key)
        # A variable called `filename` or `text` leaves the built-in type usable.
        if context.iso or context.turbo or not isinstance(symbol, NamedType):
            symbol = context.look_up(node, "type")
            if context.turbo and symbol and not isinstance(symbol, NamedType):
                meanings = context.scopes.all_of(key)  # as in `var text: text`
                symbol = next((it for it in meanings if isinstance(it, NamedType)), symbol)
        else:
            found = context.scopes.find(key)
            context.note_use(node, symbol := found if isinstance(found, NamedType) else symbol)
        if symbol is not None and not isinstance(symbol, NamedType):
            from scriptlangs.pascal.checker.advice import on_no_type

            self._error(node, f"'{node.name}' is not a type", on_no_type(symbol))
        return symbol.type if isinstance(symbol, NamedType) else UNKNOWN

    def check(self, node: nodes.TypeSyntax) -> Type:
        if isinstance(node, nodes.Name):
            return self.named(node)
        type = self._spelled_out(node)
        if (
            self._context.turbo
            and type is not UNKNOWN
            and not isinstance(node, nodes.QualifiedType)
        ):
            type.is_structural = True
        return type

    def _spelled_out(self, node: nodes.NewType) -> Type:
        match node:
            case nodes.Enumeration():
                return self._enumeration(node)
            case nodes.DynamicArrayOf() | nodes.ProcedureType() | nodes.ExceptionType():
                return self._only_in_turbo(node)
            case nodes.QualifiedType():
                from scriptlangs.pascal.checker.turbo.members import type_in_unit

                return type_in_unit(self._context, node)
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
                    type.is_structural = self._context.turbo and index is not None
                    self._context.limit_depth(node, type.depth, "types")
                return type
            case nodes.SetOf():
                base = self.ordinal(node.base, "the members of a set")
                made = types.Set(base, node.packed and not self._context.turbo)
                made.is_tight = self._context.dialect.is_borland
                return made if base else UNKNOWN
            case nodes.FileOf():
                return self._file(node)
        from scriptlangs.pascal.checker.records import NewRecord

        assert isinstance(node, nodes.RecordOf)
        return NewRecord(self._operands, self.check, self.ordinal, node).check()

    def _enumeration(self, node: nodes.Enumeration) -> Type:
        numbers: list[int] = []
        for value in node.values:
            chosen = tree.integer_in(self._operands.constant(value)) if value else None
            numbers.append(chosen if chosen is not None else numbers[-1] + 1 if numbers else 0)
        type = Ordinal("", min(numbers), max(numbers), constants=[each.name for each in node.names])
        if self._context.turbo:
            type.size = (
                1 if self._context.dialect.is_borland and 0 <= type.low <= type.high < 256 else 4
            )
            type.numbers = numbers
            type.extent = type.storable if type.size == 1 else types.INTEGER.extent
        if node.at in self._context.switches.scoped:
            return type
        for number, each in zip(numbers, node.names, strict=True):
            self._context.declare(each, NamedConstant(each.name, type, number))
        return type

    def _only_in_turbo(
        self, node: nodes.DynamicArrayOf | nodes.ProcedureType | nodes.ExceptionType
    ) -> Type:
        from scriptlangs.pascal.model.turbo import UNTYPED, ExceptionClass
        from scriptlangs.pascal.syntax.other_dialects import not_built

        if isinstance(node, nodes.DynamicArrayOf):
            return types.DynamicArray(self.check(node.element) if node.element else UNTYPED)
        if isinstance(node, nodes.ProcedureType):
            return Procedural(self._check_heading(node.heading))
        parent = self._context.scopes.find(node.parent.name.lower())
        if parent and isinstance(parent.type, ExceptionClass):
            return ExceptionClass("", parent.type)
        self._context.report.refuse(node.at, not_built("classes or objects of your own"))
        return UNKNOWN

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
        if self._context.turbo and low <= high:
            from scriptlangs.pascal.model.turbo import smallest_for

            stored = (types.is_integer(type) and smallest_for(low, high)) or type.host
            type.size, type.extent = stored.size, stored.extent
            return type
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
        if self._context.turbo and length > 255:
            return self._error(
                node.capacity, "a short string holds at most 255 characters", "use ansistring"
            ).type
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
        if node.component is None:
            return types.File("file", None)
        component = self.check(node.component)
        if node.packed and types.is_char(component) and self._context.dialect.char_files_are_text:
            return types.TEXT
        if not types.is_storable(component):
            kind = (
                "files"
                if component.holds_file
                else "long strings or dynamic arrays"
                if self._context.turbo
                else "lists or objects"
            )
            return self._error(node.component, f"a file cannot hold {kind}").type
        self.check_size(node, component)
        return types.File("", component, node.packed)
