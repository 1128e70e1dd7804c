"""The arguments of `new`, `dispose`, `pack`, `unpack` and `sizeof`."""

from scriptlangs.pascal.checker.context import faulty
from scriptlangs.pascal.checker.operands import Operands
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import NamedType
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import UNKNOWN
from scriptlangs.pascal.syntax import nodes


def allocation(operands: Operands, name: str, given: list[nodes.Expression]) -> list[Expression]:
    """The pointer, then the tag values."""
    error, pointer = operands.context.error, operands.check(given[0], "pointer")
    if name == "new":
        pointer = operands.variables.changeable(pointer, "the argument of 'new'")
    type = pointer.type
    if type is types.OBJECT and name == "new":
        error(pointer, "'new' cannot make a generic object; use createobject")
    elif not type.is_reference and type is not UNKNOWN:
        error(pointer, f"'{name}' needs a pointer, not {type}")
    target = type.target if isinstance(type, types.Pointer) else type
    part = target.body.part if isinstance(target, types.Record) else None
    arguments = [pointer]
    for node in given[1:]:
        tag = operands.constant(node)
        if UNKNOWN in (target, tag.type):
            break
        if part is None:
            error(node, "there is no variant part for this tag value to choose from")
            break
        value = tree.integer_in(tag) if types.compatible(tag.type, part.tag_type) else None
        number = types.NO_VARIANT if value is None else part.variant_for(value)
        if number == types.NO_VARIANT:
            error(node, f"this is not one of the record's cases of {part.tag_type}")
            break
        arguments.append(tag)
        part = part.variants[number].part
    return arguments


def packing(operands: Operands, name: str, given: list[nodes.Expression]) -> list[Expression]:
    """The unpacked array, the index and the packed array, whichever way the copy goes."""
    error, checked = operands.context.error, [operands.check(each) for each in given]
    loose, start, tight = checked if name == "pack" else (*checked[1:], checked[0])
    arrays = []
    for value, packed in ((loose, False), (tight, True)):
        if isinstance(value.type, types.Array) and value.type.packed == packed:
            arrays.append(value.type)
            operands.variables.changeable(value, f"each array of '{name}'")
        elif value.type is not UNKNOWN:
            wanted = "a packed" if packed else "an unpacked"
            error(value, f"'{name}' needs {wanted} array here, not {value.type}")
    if len(arrays) == 2:
        start = operands.variables.coerce(start, arrays[0].index, "the index")
        if not types.same(arrays[0].element, arrays[1].element):
            error(tight, f"the arrays of '{name}' must have one type of element")
        elif arrays[0].holds_file:
            error(tight, "files cannot be copied")
    return [loose, start, tight]


def size_of(operands: Operands, node: nodes.Expression) -> Expression:
    from scriptlangs.pascal.model.layout import layout_of
    from scriptlangs.pascal.model.turbo import INT64

    context = operands.context
    symbol = context.look_up(node) if isinstance(node, nodes.Name) else None
    if isinstance(symbol, NamedType):
        type = symbol.type
    else:
        value = operands.check(node)
        if value.type is not UNKNOWN and not (tree.is_variable(value) or context.turbo):
            return context.error(node, "'sizeof' takes a variable or the name of a type")
        type = value.type
    if type is UNKNOWN:
        return faulty(node)
    if isinstance(type, types.DynamicArray) and type.is_open:
        each = context.literal(node.at, layout_of(type.element, turbo=True).size)
        length = tree.Operation(node.at, INT64, "length", [value])
        return tree.Binary(node.at, INT64, "*", length, each)
    size = layout_of(type, context.turbo).size
    if context.turbo:
        return tree.Constant(node.at, INT64, size)
    if size > types.MAX_WORD:
        return context.error(node, f"the size of {type} is more than a word can hold")
    return tree.Constant(node.at, types.WORD, size)
