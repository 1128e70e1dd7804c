"""What a condition tells about the ordinal variables in it, for the code that it guards."""

from scriptlangs.pascal import nodes
from scriptlangs.pascal.symbols import Variable
from scriptlangs.pascal.types import Ordinal

# The interval in which each variable lies, until it is next assigned to.
Facts = dict[Variable, tuple[int, int]]

_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "<>", "<>": "="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "<>": "<>"}


def given(condition: nodes.Expression, truth: bool, facts: Facts) -> Facts:
    """`facts`, and what follows if `condition` has this truth."""
    match condition:
        case nodes.Convert():
            return given(condition.operand, truth, facts)
        case nodes.Unary(operator="not"):
            return given(condition.operand, not truth, facts)
        case nodes.Binary() if condition.operator == ("and" if truth else "or"):
            return given(condition.right, truth, given(condition.left, truth, facts))
        case nodes.Binary() if condition.operator in _NEGATED:
            relation = condition.operator if truth else _NEGATED[condition.operator]
            facts = _compared(condition.left, relation, condition.right, facts)
            return _compared(condition.right, _MIRRORED[relation], condition.left, facts)
    return dict(facts)


def _compared(
    node: nodes.Expression, relation: str, other: nodes.Expression, facts: Facts
) -> Facts:
    if not (isinstance(node, nodes.Access) and _is_private(node.variable)):
        return dict(facts)
    if not (isinstance(node.type, Ordinal) and isinstance(other.type, Ordinal)):
        return dict(facts)
    low, high = facts.get(node.variable, (node.type.low, node.type.high))
    least, most = other.type.low, other.type.high
    if isinstance(other, nodes.Constant):
        least = most = other.value
    if relation in ("<", "<=", "="):
        high = min(high, most - (relation == "<"))
    if relation in (">", ">=", "="):
        low = max(low, least + (relation == ">"))
    return {**facts, node.variable: (low, high)} if low <= high else dict(facts)


def _is_private(variable: Variable) -> bool:
    """Whether only an assignment in plain sight can change it."""
    return not (variable.is_shared or variable.is_aliased or variable.by_reference)
