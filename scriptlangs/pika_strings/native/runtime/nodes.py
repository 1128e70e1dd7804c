"""The tree of one statement, between the parser and the emitter."""

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.subset import (
    U32,
    Record,
    inline,
    load64,
    size_of,
    static_bytes,
    store64,
)
from scriptlangs.pika_strings.native.runtime import objects

# As in `syntax.nodes`. The first three are places, and the next three controls.
(
    NAME,
    INDIRECT,
    ELEMENT,
    IF,
    FOR,
    COMPOUND,
    LITERAL,
    FUNCTION,
    LAMBDA,
    CHARACTER,
    SUBSTRING,
    REFERENCE,
    UNARY,
    BINARY,
    LOGICAL,
    CALL,
    ASSIGN,
    STEP,
) = range(18)


class Node(Record):
    """A part that is left out is 0. Statements and arguments are chained by `next`."""

    kind: U32
    at: U32
    operator: U32
    has_effects: U32
    first: U32
    second: U32
    third: U32
    fourth: U32
    next: U32
    older: U32
    value: int


_NODE_SIZE = size_of(Node)
_newest = static_bytes(8)


def make(kind: int, at: int, first: int, second: int) -> int:
    node = Node(heap.allocate_here(_NODE_SIZE))
    node.kind, node.at, node.first, node.second = kind, at, first, second
    node.has_effects = kind >= CALL or has_effects(first) or has_effects(second)
    node.operator = node.third = node.fourth = node.next = 0
    node.value, node.older = objects.whole(0), load64(_newest)
    store64(_newest, node.address)
    return node.address


def holding(kind: int, at: int, value: int) -> int:
    """It takes over the count of the value."""
    node = Node(make(kind, at, 0, 0))
    node.value = value
    return node.address


def applying(kind: int, at: int, operator: int, first: int, second: int) -> int:
    node = Node(make(kind, at, first, second))
    node.operator = operator
    return node.address


def with_more(address: int, third: int, fourth: int) -> int:
    node = Node(address)
    node.third, node.fourth = third, fourth
    node.has_effects |= has_effects(third) or has_effects(fourth)
    return address


@inline
def has_effects(node: int) -> bool:
    return node != 0 and Node(node).has_effects != 0


def is_place(node: int) -> bool:
    return Node(node).kind <= ELEMENT


def may_name_a_variable(node: int) -> bool:
    return Node(node).kind <= COMPOUND


def needs_prior(node: int) -> bool:
    """As `traits.needs_prior`."""
    while node and not Node(node).kind in (IF, FOR):  # noqa: E713
        if Node(node).kind in (NAME, LITERAL, FUNCTION, LAMBDA):
            return False
        node = Node(node).first
    return True


def free_all() -> None:
    while load64(_newest):
        node = Node(load64(_newest))
        store64(_newest, node.older)
        objects.release_here(node.value)
        heap.free_here(node.address, _NODE_SIZE)
