"""Constants, and the syntax that describes types."""

from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pascal import builtins, nodes, types
from scriptlangs.pascal.checker.expressions import describe, literal
from scriptlangs.pascal.checker.statements import Statements
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.symbols import NamedConstant
from scriptlangs.pascal.types import UNKNOWN, Field, FieldList, Ordinal, Type, VariantPath

# How deeply routines can nest, and types.
MAX_DEPTH = 256
_LONG_STRING = 1 << 16
# A pointer or list type, and the name that it has still to look up.
Referrer = tuple[types.Pointer | types.List, nodes.Name]


class Denoters(Statements):
    pending: list[Referrer] | None = None  # those of the type section being checked

    def constant_value(self, node: Expression) -> Expression:
        """A `Constant`, or else an expression of unknown type."""
        plain = node.operand if isinstance(node, nodes.Unary) and node.operator != "not" else node
        if not isinstance(plain, nodes.Name | nodes.Constant):
            self.extension(node.at, "expressions as constants")
        value = self.expression(node)
        if value.type is UNKNOWN:
            return Expression(node.at)
        if not isinstance(value, nodes.Constant) or value.type is types.NIL:
            return self.error(node.at, "a constant number, character or string is needed here")
        return literal(node.at, value.value) if value.type is types.ANY_STRING else value

    def named_type(self, node: Node) -> Type:
        """The type where only its name may stand."""
        if not isinstance(node, nodes.Name):
            hint = "define it under 'type' first"
            self.error(node.at, "only the name of a type can stand here", hint)
            return UNKNOWN
        symbol = self.look_up(node)
        if not self.iso and not isinstance(symbol, Type):
            # A variable called `filename` or `text` leaves the built-in type usable.
            built_in = builtins.SYMBOLS.get(self.dialect.fold(node.name))
            symbol = built_in if isinstance(built_in, Type) else symbol
        if symbol is not None and not isinstance(symbol, Type):
            self.error(node.at, f"'{node.name}' is not a type")
        return symbol if isinstance(symbol, Type) else UNKNOWN

    def denoted(self, node: Node) -> Type:
        match node:
            case nodes.Enumeration():
                names = [each.name for each in node.names]
                enumeration = Ordinal("", 0, len(names) - 1, constants=names)
                for value, each in enumerate(node.names):
                    self.declare(each.at, each.name, NamedConstant(enumeration, value))
                return enumeration
            case nodes.Subrange():
                return self._subrange(node)
            case nodes.SizedString():
                return self._string(node)
            case nodes.PointerTo():
                return self._referring(types.Pointer(UNKNOWN, node.target.name), node.target)
            case nodes.ListOf(element=nodes.Name() as name):
                return self._referring(types.List(UNKNOWN), name)
            case nodes.ListOf():
                return types.List(self._list_element(node.at, self.denoted(node.element)))
            case nodes.ArrayOf():
                indices = [self._ordinal(each, "the index of an array") for each in node.indices]
                type = self.denoted(node.element)
                for index in reversed(indices):
                    type = types.Array(index, type, node.packed) if index else UNKNOWN
                    type = self._limited(node.at, type)
                return type
            case nodes.SetOf():
                base = self._ordinal(node.base, "the members of a set")
                return types.Set(base, node.packed) if base else UNKNOWN
            case nodes.FileOf():
                return self._file(node)
            case nodes.RecordOf():
                return self._limited(node.at, self._record(node))
        return self.named_type(node)

    def _limited(self, at: int, type: Type) -> Type:
        if type.depth > MAX_DEPTH:
            self.error(at, f"types are nested more than {MAX_DEPTH} levels deep")
            self.report.fail()
        return type

    def _ordinal(self, node: Node, what: str) -> Ordinal | None:
        type = self.denoted(node)
        if isinstance(type, Ordinal):
            return type
        if type is not UNKNOWN:
            self.error(node.at, f"{what} must be of an ordinal type, not {type}")
        return None

    def _subrange(self, node: nodes.Subrange) -> Type:
        low, high = self.constant_value(node.low), self.constant_value(node.high)
        if not (isinstance(low, nodes.Constant) and isinstance(high, nodes.Constant)):
            return UNKNOWN
        if not (isinstance(low.type, Ordinal) and types.compatible(low.type, high.type)):
            found = f"{describe(low)} and {describe(high)}"
            self.error(node.at, f"a subrange needs bounds of one ordinal type, not {found}")
            return UNKNOWN
        host = low.type.host
        type = Ordinal("", int(low.value), int(high.value), host, host.size)
        if type.low > type.high:
            self.error(node.at, f"the subrange {type} is empty; the smaller bound goes first")
        elif type.low < 0 and type.high > types.INTEGER.high:
            self.error(node.at, f"the subrange {type} does not fit in 32 bits")
        else:
            return type
        return UNKNOWN

    def _string(self, node: nodes.SizedString) -> Type:
        length = self.constant_value(node.capacity)
        if not isinstance(length, nodes.Constant):
            return UNKNOWN
        if not types.is_integer(length.type) or not 1 <= length.value <= types.MAX_STRING:
            self.error(length.at, f"the length of a string must be in 1..{types.MAX_STRING}")
            return UNKNOWN
        if length.value > _LONG_STRING:
            self.uses.add("long strings")
        return types.String("", length.value, terminated=node.name == "cstring")

    def _referring(self, type: types.Pointer | types.List, name: nodes.Name) -> Type:
        if self.pending is None:
            self.resolve(type, name)
        else:
            self.pending.append((type, name))
        return type

    def resolve(self, type: types.Pointer | types.List, name: nodes.Name) -> None:
        if isinstance(type, types.Pointer):
            type.target = self.named_type(name)
        else:
            type.element = self._list_element(name.at, self.named_type(name))

    def _list_element(self, at: int, type: Type) -> Type:
        if type.holds_file:
            self.error(at, "a list cannot hold files")
        self.check_size(at, type)
        return type

    def check_size(self, at: int, type: Type) -> None:
        if type.cells > types.MAX_CELLS:
            limit = f"{types.MAX_CELLS:,}"
            self.error(at, f"{type} is too large: a variable can hold at most {limit} values")

    def _file(self, node: nodes.FileOf) -> Type:
        component = self.denoted(node.component)
        if not types.is_storable(component):
            kind = "files" if component.holds_file else "lists or objects"
            self.error(node.component.at, f"a file cannot hold {kind}")
            return UNKNOWN
        self.check_size(node.at, component)
        return types.File("", component, node.packed)

    def _record(self, node: nodes.RecordOf) -> Type:
        by_name: dict[str, Field] = {}
        body = FieldList(0)
        self._fields(node.fields, body, (), by_name, node.packed)
        if self.iso:
            self._check_hiding(node, by_name)
        return types.Record(body, by_name, node.packed)

    def _check_hiding(self, node: nodes.RecordOf, by_name: dict[str, Field]) -> None:
        """In the standard a field's name hides any other meaning throughout its record."""
        defining: set[Node | None] = set()
        for each in walk(node):
            if isinstance(each, nodes.Variables | nodes.Enumeration):
                defining.update(each.names)
            elif isinstance(each, nodes.Variants):
                defining.add(each.tag)
            elif (
                isinstance(each, nodes.Name)
                and each not in defining
                and self.dialect.fold(each.name) in by_name
            ):
                self.error(each.at, f"in this record '{each.name}' is the name of a field")

    def _fields(
        self,
        node: nodes.Fields,
        body: FieldList,
        path: VariantPath,
        by_name: dict[str, Field],
        packed: bool,
    ) -> None:
        def add(name: nodes.Name, type: Type) -> Field:
            field = Field(name.name, type, body.next_slot, path)
            body.fields.append(field)
            if by_name.setdefault(self.dialect.fold(name.name), field) is not field:
                self.error(name.at, f"the record already has a field '{name.name}'")
            return field

        for group in node.fixed:
            type = self.denoted(group.denoter)
            for name in group.names:
                add(name, type)
        if node.variants is None:
            return
        if len(path) >= MAX_DEPTH:
            self.error(node.at, f"variants are nested more than {MAX_DEPTH} levels deep")
            self.report.fail()
        errors = self.report.error_count
        tag_type = self._ordinal(node.variants.tag_type, "the tag of a variant part")
        tag = add(node.variants.tag, tag_type or UNKNOWN) if node.variants.tag else None
        part = body.part = types.VariantPart(tag, tag_type or types.INTEGER, body.next_slot, packed)
        if tag:
            tag.selects = part
        else:
            self.uses.add("raw bytes")
        taken: list[tuple[int, int]] = []
        for number, variant in enumerate(node.variants.variants):
            for low, high in self.case_ranges(variant.constants, tag_type or UNKNOWN, taken):
                part.ranges.append((low, high, number))
                if low < part.tag_type.low or high > part.tag_type.high:
                    self.error(variant.at, f"a case constant is outside {part.tag_type.bounds}")
            if not variant.constants:
                part.otherwise = number
            part.variants.append(FieldList(2))
            self._fields(
                variant.fields, part.variants[-1], (*path, (part, number)), by_name, packed
            )
        part.ranges.sort()
        if self.iso and tag_type and errors == self.report.error_count:
            self._check_coverage(node.variants.at, tag_type, taken)

    def _check_coverage(self, at: int, type: Ordinal, taken: list[tuple[int, int]]) -> None:
        missing = type.low
        for low, high in taken:
            if low == missing:
                missing = high + 1
        if missing <= type.high:
            hint = "standard Pascal needs one for each value; an empty one is written ()"
            self.error(at, f"there is no variant for {type.show(missing)}", hint)
