"""`new`, `dispose`, `pack` and `unpack`."""

from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.expressions import Expressions
from scriptlangs.pascal.lowering.form import Block, apply
from scriptlangs.pascal.lowering.places import WRITE, quoted, settled
from scriptlangs.pascal.model import tree, types


def allocation(expressions: Expressions, node: tree.BuiltinCall) -> Block:
    at, (pointer, *given), places = node.at, node.arguments, expressions.places
    if isinstance(pointer, tree.Access) and pointer.variable.owner is None:
        return [form.do(at, "machine.clear_errors")]  # the list `errors` is the run's own
    type, tags = pointer.type, tuple(tree.integer_in(each) or 0 for each in given)
    if node.builtin.name == "new":
        return places.store(pointer, _made(at, type, tags))
    if expressions.context.turbo:  # which leaves the pointer as it is
        return [form.do(at, "turbo.pointers.free", expressions.value(pointer))]
    details = quoted(pointer), type.target if isinstance(type, types.Pointer) else type, tags
    if not isinstance(pointer, tree.Access | tree.Index | tree.FieldAccess):
        return [form.do(at, "heap.dispose", expressions.value(pointer), *details)]
    statements = Block()
    place = settled(places.target(pointer), statements)
    statements.append(form.do(at, "heap.dispose", form.load(place), *details))
    return statements + places.assign(place, apply(at, type, "undefined"))


def _made(at: int, type: types.Type, tags: tuple[int, ...]) -> form.Value:
    if isinstance(type, types.Object):
        contents = apply(at, type, "databases.create", type)
    elif not isinstance(type, types.Pointer):
        contents = apply(at, type, "empty list")
    elif type.target.cells > types.MAX_CELLS:
        return apply(at, type, "checks.too_large", type.target)
    elif tags:
        return apply(at, type, "heap.new", type.target, tags)
    else:
        contents = apply(at, type.target, "fresh")
    return apply(at, type, "allocate", contents)


def packing(expressions: Expressions, node: tree.BuiltinCall) -> Block:
    def written(array: tree.Expression) -> form.Value:
        return form.load(expressions.places.place(array, WRITE))

    loose, start, tight = node.arguments
    is_packing = node.builtin.name == "pack"
    operands = (
        expressions.value(loose) if is_packing else written(loose),
        expressions.value(start),
        written(tight) if is_packing else expressions.value(tight),
    )
    return [form.do(node.at, "heap.transfer", *operands, loose.type, tight.type, is_packing)]
