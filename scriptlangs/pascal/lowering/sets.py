"""Set constructors and `in`."""

from scriptlangs.core.intervals import Interval, hull
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.context import Context, Values
from scriptlangs.pascal.lowering.form import Value, apply
from scriptlangs.pascal.model import tree, types

_MAX_FOLDED_MEMBERS = 1024
_NO_MEMBERS = types.MAX_WORD, types.INTEGER.low


def construct(values: Values, node: tree.SetConstructor) -> Value:
    if (known := _constant_members(node)) is not None:
        return form.constant(node.at, node.type, known)
    members = [
        apply(node.at, node.type, "span", *map(values.value, ends))
        if ends[1:]
        else values.value(ends[0])
        for ends in node.members
    ]
    return apply(node.at, node.type, "set", *members)


def membership(values: Values, node: tree.Binary) -> Value:
    member, calls = values.value(node.left), values.context.calls
    members = values.value(node.right)
    if (
        isinstance(members, form.Apply)
        and members.operation == "set"
        and calls == values.context.calls
    ):
        return apply(node.at, node.type, "among", member, *members.operands)
    return apply(node.at, node.type, "in", member, members)


def bounds_of_members(context: Context, node: tree.Expression) -> Interval:
    if isinstance(node, tree.Binary):
        left = bounds_of_members(context, node.left)
        return hull(left, bounds_of_members(context, node.right)) if node.operator == "+" else left
    if isinstance(node, tree.SetConstructor):
        bounds = _NO_MEMBERS
        for end in (end for ends in node.members for end in ends):
            bounds = hull(bounds, _bounds(context, end))
        return bounds
    assert isinstance(node.type, types.Set)
    base = node.type.base or types.MIXED
    return base.low, base.high


def _bounds(context: Context, node: tree.Expression) -> Interval:
    if (value := tree.integer_in(node)) is not None:
        return value, value
    if isinstance(node, tree.Access) and node.variable in context.counters:
        return context.counters[node.variable]
    assert isinstance(node.type, types.Ordinal)
    return node.type.low, node.type.high


def _constant_members(node: tree.SetConstructor) -> frozenset[int] | None:
    members: set[int] = set()
    for ends in node.members:
        low, high = tree.integer_in(ends[0]), tree.integer_in(ends[-1])
        if low is None or high is None or high - low > _MAX_FOLDED_MEMBERS:
            return None
        members.update(range(low, high + 1))
    return frozenset(members)
