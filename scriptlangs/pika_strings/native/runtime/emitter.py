"""From a tree to instructions, which evaluate it in the order and at the places of `walker`.

`has_prior` says that the result so far is on the stack. The node's result takes its place.
"""

from scriptlangs.core.native.runtime import buffers, heap, memory
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.subset import Record, static
from scriptlangs.pika_strings.native.runtime import nodes, objects, operations, scanner
from scriptlangs.pika_strings.native.runtime.nodes import Node
from scriptlangs.pika_strings.native.runtime.objects import (
    CODE_SIZE,
    INSTRUCTION_SIZE,
    Code,
    Instruction,
    whole,
)

# A variable that a node names is read; is left unread; is read where nothing stands in between.
VALUE, RESULT, LAST = range(3)

_NOWHERE = -1
_MAX_NESTING = 600
_SLOTS_A_NODE = 4


class _Extent(Record):
    latest: int
    nesting: int
    slots: int  # of the stack
    most_slots: int


_extent = static(_Extent)
_written = static(Buffer)  # code that is begun later lies on top


def here() -> int:
    return buffers.size_in(_written)


def write(operation: int, at: int, operand: int) -> int:
    """Gives the place after it. One that cannot fail is at the latest offset, for a limit."""
    at = _extent.latest = _extent.latest if at == _NOWHERE else at
    instruction = Instruction(buffers.reserve(_written, INSTRUCTION_SIZE))
    instruction.operation, instruction.at, instruction.operand = operation, at, operand
    _written.end += INSTRUCTION_SIZE
    return here()


def finish(start: int, at: int, settles: bool) -> int:
    """Code from all that has been written since `start`. Its maker says where it comes from."""
    if settles:
        write(operations.SETTLE, at, 0)
    size = write(operations.RETURN, at, 0) - start
    code = Code(heap.allocate(CODE_SIZE + size + 16))
    code.count, code.kind, code.start, code.size = (
        1,
        objects.INSTRUCTIONS,
        code.address + CODE_SIZE,
        size,
    )
    code.depth = 8 * (_extent.most_slots + 2 * _SLOTS_A_NODE)
    code.origin = code.text = code.is_defined = 0
    memory.copy(code.start, memory.after(buffers.content(_written), start))
    _written.end -= size
    if not start:
        _extent.most_slots = 0
    return code.address


def _land(jump: int) -> None:
    instruction = Instruction(_written.start + jump - INSTRUCTION_SIZE)
    instruction.operand = here() - jump


def _constant(value: int) -> None:
    write(operations.CONSTANT, _NOWHERE, objects.kept(value))


def ensure_prior(has_prior: bool) -> None:
    if not has_prior:
        _constant(objects.shared(objects.EMPTY))


def _take_slots(count: int) -> None:
    _extent.slots += count
    _extent.most_slots = max(_extent.most_slots, _extent.slots)


def _may_descend() -> bool:
    if _extent.nesting == _MAX_NESTING:
        scanner.give_up()
    if scanner.scanner.has_failed:
        return False
    _extent.nesting += 1
    _take_slots(_SLOTS_A_NODE)
    return True


def _ascend() -> None:
    _extent.nesting -= 1
    _extent.slots -= _SLOTS_A_NODE


def emit(address: int, mode: int, has_prior: bool) -> None:
    if _may_descend():
        node = Node(address)
        if nodes.is_place(address):
            _place(node, mode, has_prior)
        elif nodes.may_name_a_variable(address):
            _control(node, mode, has_prior)
        else:
            _operation(node, has_prior)
        _ascend()


def _leaf(operation: int, node: Node, operand: int, has_prior: bool) -> None:
    if has_prior:
        write(operations.DROP, _NOWHERE, 0)
    write(operation, node.at, objects.kept(operand))


def _place(node: Node, mode: int, has_prior: bool) -> None:
    if node.kind != nodes.NAME:
        _identifier(node.address, has_prior)
        write(operations.AS_UNREAD if mode == RESULT else operations.READ, node.at, 1)
    elif mode == RESULT:
        _leaf(operations.CONSTANT, node, node.value | objects.UNREAD, has_prior)
    else:
        _leaf(operations.READ_NAME, node, node.value, has_prior)


def _identifier(address: int, has_prior: bool) -> None:
    if not _may_descend():
        return
    node = Node(address)
    if node.kind == nodes.NAME:
        _leaf(operations.CONSTANT, node, node.value, has_prior)
    elif node.kind == nodes.ELEMENT:
        _identifier(node.first, has_prior)
        emit(node.second, VALUE, False)
        write(operations.ELEMENT, node.at, 0)
    elif node.kind == nodes.INDIRECT:
        emit(node.first, VALUE, has_prior)
        write(operations.AS_TEXT, node.at, 0)
    else:
        emit(address, RESULT, has_prior)
        write(operations.AS_IDENTIFIER, node.at, 0)
    _ascend()


def _test(condition: int, has_prior: bool) -> int:
    """Gives the jump that is taken if it does not hold."""
    emit(condition, VALUE, has_prior)
    return write(operations.JUMP_UNLESS, Node(condition).at, 0)


def _control(node: Node, mode: int, has_prior: bool) -> None:
    if node.kind == nodes.COMPOUND and node.first:
        item = node.first
        while item:
            emit(item, RESULT if Node(item).next else mode, has_prior)
            item, has_prior = Node(item).next, True
        return
    ensure_prior(has_prior)
    if node.kind == nodes.IF:
        otherwise = _test(node.first, False)
        emit(node.second, mode, True)
        end = write(operations.JUMP, _NOWHERE, 0)
        _land(otherwise)
        if node.third:
            emit(node.third, mode, True)
        elif mode == VALUE:
            write(operations.SETTLE, node.at, 0)
        _land(end)
        return
    if node.kind == nodes.FOR:
        if node.first:
            emit(node.first, RESULT, False)
        ensure_prior(node.first != 0)
        rounds(node)
    if mode == VALUE:
        write(operations.SETTLE, node.at, 0)


def rounds(loop: Node) -> None:
    """The stack has the result of the body, and above it that of the heading."""
    condition = loop.second if loop.second else nodes.make(nodes.COMPOUND, loop.at, 0, 0)
    keeps = nodes.needs_prior(condition) or (loop.third != 0 and nodes.needs_prior(loop.third))
    start = here() if keeps else write(operations.DROP, _NOWHERE, 0)
    if keeps:
        write(operations.COPY, _NOWHERE, 0)
    end = _test(condition, keeps)
    if loop.fourth:
        if keeps:
            write(operations.SWAP, _NOWHERE, 0)
        emit(loop.fourth, RESULT, True)
        if keeps:
            write(operations.SWAP, _NOWHERE, 0)
    if loop.third:
        emit(loop.third, RESULT, keeps)
        if not keeps:
            write(operations.DROP, _NOWHERE, 0)
    write(operations.JUMP, loop.at, start - here() - INSTRUCTION_SIZE)
    _land(end)
    if keeps:
        write(operations.DROP, _NOWHERE, 0)


def _operation(node: Node, has_prior: bool) -> None:
    match node.kind:
        case nodes.LITERAL:
            _leaf(operations.CONSTANT, node, node.value, has_prior)
        case nodes.FUNCTION:
            _leaf(operations.FUNCTION, node, node.value, has_prior)
        case nodes.LAMBDA:
            _leaf(operations.LAMBDA, node, node.value, has_prior)
        case nodes.CHARACTER | nodes.SUBSTRING | nodes.BINARY:
            _with_operands(node, has_prior)
        case nodes.REFERENCE:
            _identifier(node.first, has_prior)
            write(operations.REFERENCE, node.at, 0)
        case nodes.UNARY:
            emit(node.first, VALUE, has_prior)
            if node.operator == operations.NOT:
                write(operations.TRUTH, Node(node.first).at, 1)
            else:
                write(operations.UNARY, node.at, node.operator)
        case nodes.LOGICAL:
            _logical(node, has_prior)
        case nodes.CALL:
            _call(node, has_prior)
        case nodes.ASSIGN:
            _assignment(node, has_prior)
        case nodes.STEP:
            _identifier(node.first, has_prior)
            write(node.operator, node.at, node.value >> 1)


def _with_operands(node: Node, has_prior: bool) -> None:
    """The first is read late if the others may change it."""
    is_changed = nodes.has_effects(node.second) or nodes.has_effects(node.third)
    is_late, is_substring = (
        is_changed and nodes.may_name_a_variable(node.first),
        node.kind == nodes.SUBSTRING,
    )
    emit(node.first, RESULT if is_late else VALUE, has_prior)
    _optional(node.second, whole(0))
    if is_substring:
        _optional(node.third, objects.OMITTED)
    if is_late:
        at = Node(node.first).at if nodes.is_place(node.first) else node.at
        write(operations.SETTLE, at, 1 + is_substring)
    if node.kind == nodes.BINARY:
        write(operations.BINARY, node.at, node.operator)
    else:
        write(operations.SUBSTRING if is_substring else operations.CHARACTER, node.at, 0)


def _optional(node: int, default: int) -> None:
    if node:
        emit(node, VALUE, False)
    else:
        _constant(default)


def _logical(node: Node, has_prior: bool) -> None:
    is_and = node.operator == operations.AND
    otherwise = _test(node.first, has_prior)
    _one_side(node.second, True, is_and)
    end = write(operations.JUMP, _NOWHERE, 0)
    _land(otherwise)
    _one_side(node.second, False, not is_and)
    _land(end)


def _one_side(right: int, holds: bool, goes_on: bool) -> None:
    has_prior = not goes_on or nodes.needs_prior(right)
    if has_prior:
        _constant(objects.shared(objects.TRUE if holds else objects.FALSE))
    if goes_on:
        emit(right, VALUE, has_prior)
        write(operations.TRUTH, Node(right).at, 0)


def _call(node: Node, has_prior: bool) -> None:
    emit(node.first, RESULT, has_prior)
    argument, count = node.second, 0
    while argument:
        _take_slots(1)
        emit(argument, VALUE, False)
        argument, count = Node(argument).next, count + 1
    _extent.slots -= count
    write(operations.CALL, node.at, count)


def _assignment(node: Node, has_prior: bool) -> None:
    place = Node(node.first)
    if place.kind == nodes.NAME and not node.operator:
        if has_prior:
            write(operations.DROP, _NOWHERE, 0)
        emit(node.second, VALUE, False)
        write(operations.WRITE_NAME, node.at, objects.kept(place.value))
        return
    _identifier(node.first, has_prior)
    is_read_first = node.operator != operations.JOIN and not nodes.has_effects(node.second)
    if node.operator and is_read_first:
        write(operations.COPY, _NOWHERE, 0)
        write(operations.READ, place.at, 0)
    emit(node.second, VALUE, False)
    if node.operator and not is_read_first:
        write(operations.COPY, _NOWHERE, 1)
        write(operations.READ, place.at, 0)
        write(operations.SWAP, _NOWHERE, 0)
    if node.operator:
        write(operations.BINARY, node.at, node.operator)
    write(operations.WRITE, node.at, 0)
