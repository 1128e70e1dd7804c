"""What a condition tells about the ordinal variables in it, for the code that it guards."""

from scriptlangs.pascal.lowering.context import Facts
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.model.types import Ordinal

_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "<>", "<>": "="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "<>": "<>"}


def given(condition: tree.Expression, truth: bool, facts: Facts) -> Facts:
    """`facts`, and what follows if `condition` has this truth."""
    match condition:
        case tree.Binary() if condition.operator in _NEGATED:
            relation = condition.operator if truth else _NEGATED[condition.operator]
            facts = dict(facts)
            _add(facts, condition.left, relation, condition.right)
            _add(facts, condition.right, _MIRRORED[relation], condition.left)
            return facts
        case tree.Binary() if condition.operator == ("and" if truth else "or"):
            return given(condition.right, truth, given(condition.left, truth, facts))
        case tree.Unary(operator="not"):
            return given(condition.operand, not truth, facts)
    return dict(facts)


def _add(facts: Facts, node: tree.Expression, relation: str, other: tree.Expression) -> None:
    if not (isinstance(node, tree.Access) and isinstance(node.type, Ordinal)):
        return
    variable = node.variable
    # Only an assignment in plain sight may be able to change it.
    if variable.is_shared or variable.is_aliased or variable.by_reference:
        return
    if isinstance(other.type, Ordinal):
        low, high = facts.get(variable, node.type.extent)
        value = tree.integer_in(other)
        least, most = other.type.extent if value is None else (value, value)
        if relation in ("<", "<=", "="):
            high = min(high, most - (relation == "<"))
        if relation in (">", ">=", "="):
            low = max(low, least + (relation == ">"))
        if low <= high:
            facts[variable] = low, high
