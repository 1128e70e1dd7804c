"""Record types and their variants."""

from collections.abc import Callable

from scriptlangs.core.intervals import Interval
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pascal.checker.cases import CaseConstants
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import UNKNOWN, Field, FieldList, Ordinal, Type
from scriptlangs.pascal.syntax import nodes


class NewRecord:
    def __init__(
        self,
        operands: Operands,
        check_type: Callable[[nodes.TypeSyntax], Type],
        check_ordinal: Callable[[nodes.TypeSyntax, str], Ordinal | None],
        node: nodes.RecordOf,
    ) -> None:
        self._operands = operands
        self._context = operands.context
        self._check_type = check_type
        self._check_ordinal = check_ordinal
        self._node = node
        self._by_name: dict[str, Field] = {}

    def check(self) -> types.Record:
        body = FieldList()
        if self._context.turbo and self._node.packed:
            for each in walk(self._node):
                if isinstance(each, nodes.RecordOf):
                    each.packed = True  # as in Free Pascal, the word covers the records inside
        self._fields(self._node.fields, body)
        if self._context.iso:
            self._check_hiding()
        record = types.Record(body, self._by_name, self._node.packed)
        self._context.limit_depth(self._node, record.depth, "types")
        return record

    def _add(self, body: FieldList, name: nodes.Name, type: Type) -> Field:
        field, context = body.add(name.name, type), self._context
        if self._by_name.setdefault(context.dialect.fold(name.name), field) is not field:
            context.error(name, f"the record already has a field '{name.name}'")
        elif name.name:
            context.report.symbols.define(field, name.name, "field", name.at, self._node.span)
        return field

    def _fields(self, node: nodes.Fields, body: FieldList) -> None:
        for group in node.fixed:
            type = self._check_type(group.type) if group.type else UNKNOWN
            for name in group.names:
                self._add(body, name, type)
        if node.variants:
            self._context.limit_depth(node, len(body.path) + 1, "variants")
            self._variants(node.variants, body)

    def _variants(self, node: nodes.Variants, body: FieldList) -> None:
        context, errors = self._context, self._context.report.error_count
        tag_type = self._check_ordinal(node.tag_type, "the tag of a variant part")
        tag = self._add(body, node.tag, tag_type or UNKNOWN) if node.tag else None
        part = types.VariantPart(body, tag, tag_type or types.INTEGER, self._node.packed)
        body.part = part
        if tag:
            tag.selects = part
        else:
            context.uses.add("raw bytes")
        constants = CaseConstants(self._operands, tag_type or UNKNOWN)
        for number, variant in enumerate(node.variants):
            for low, high in constants.add(variant.constants):
                part.ranges.append((low, high, number))
                if not context.turbo and (low < part.tag_type.low or high > part.tag_type.high):
                    message = f"a case constant is outside {part.tag_type.bounds}"
                    context.report.error(variant.at, message)
            if not variant.constants:
                part.otherwise = number
            self._fields(variant.fields, part.add_variant())
        part.ranges.sort()
        if context.iso and tag_type and errors == context.report.error_count:
            self._check_coverage(node, tag_type, constants.taken)

    def _check_coverage(self, node: nodes.Variants, type: Ordinal, taken: list[Interval]) -> None:
        missing = type.low
        for low, high in taken:
            if low == missing:
                missing = high + 1
        if missing <= type.high:
            hint = "standard Pascal needs one for each value; an empty one is written ()"
            self._context.error(node, f"there is no variant for {type.show(missing)}", hint)

    def _check_hiding(self) -> None:
        """In the standard a field's name hides any other meaning throughout its record."""
        defining: set[Node | None] = set()
        for each in walk(self._node):
            if isinstance(each, nodes.Variables | nodes.Enumeration):
                defining.update(each.names)
            elif isinstance(each, nodes.Variants):
                defining.add(each.tag)
            elif (
                isinstance(each, nodes.Name)
                and each not in defining
                and self._context.dialect.fold(each.name) in self._by_name
            ):
                self._context.error(each, f"in this record '{each.name}' is the name of a field")
