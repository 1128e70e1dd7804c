"""From text to code, by the grammar of `syntax.parser`.

It gives up at a fault, at great nesting and at a few rare forms. Python's parser then either names
the fault or runs the text.
"""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import Known, Record, address_of, inline, load8, static
from scriptlangs.pika_strings.native.runtime import (
    emitter,
    frames,
    fuel,
    nodes,
    objects,
    operations,
)
from scriptlangs.pika_strings.native.runtime import scanner as scan
from scriptlangs.pika_strings.native.runtime.nodes import Node
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, Code, String, spelt, whole
from scriptlangs.pika_strings.native.runtime.scanner import ahead, expect, peek, scanner, takes

_MAX_NESTING = 150
_ASSIGNMENT, _PREFIX = 0, 12
# How tightly each operator binds.
_LEVELS = bytes([0, 1, 2, 3, 4, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 9, 9, 10, 10, 11, 11, 11, 11])
_SINGLE = (
    (ord("|"), operations.BIT_OR), (ord("^"), operations.BIT_XOR), (ord("&"), operations.BIT_AND),
    (ord("#"), operations.JOIN), (ord("+"), operations.ADD), (ord("-"), operations.SUBTRACT),
    (ord("*"), operations.MULTIPLY), (ord("/"), operations.DIVIDE), (ord("%"), operations.MODULO),
    (ord("\\"), operations.DIVIDE_WHOLE),
)  # fmt: skip
_ENDINGS = (scan.END, *b")]},;")


class _Unit(Record):
    origin: int
    text: int
    nesting: int
    may_trace: bool


_unit = static(_Unit)


def compile_text(string: int, origin: int, base: int, first: int) -> int:
    """The code, or 0. The text stands at the offset `base` of the host's source `origin`."""
    # A string that comes to know its code must not be kept alive by it.
    _unit.origin, _unit.text = origin, 0 if origin else objects.copy_of(objects.characters(string))
    text = objects.characters(string)
    scan.start(text)
    scanner.zero -= base * WIDTH
    _unit.may_trace = _mentions_tracing(text)
    if first == objects.REST_OF_A_LOOP:
        loop = _expression(_ASSIGNMENT)
        if not scanner.has_failed:
            emitter.rounds(Node(loop))
    else:
        _emit_statements()
    if peek() != scan.END:
        scan.give_up()
    nodes.free_all()
    code = _finished(emitter.finish(0, base, first != objects.REST_OF_A_LOOP), first, text)
    if _unit.text:
        objects.release(_unit.text)
    if scanner.has_failed:
        objects.release_code(Code(code))
        return 0
    return code


def expression_size(text: Text) -> int:
    """In bytes, of the one that starts the text, with the blanks after it; negative at a fault."""
    _unit.origin, _unit.text, _unit.may_trace = 0, 0, False
    scan.start(text)
    _expression(_ASSIGNMENT)
    peek()
    nodes.free_all()
    fuel.for_elements(scanner.position - text.start >> 4)
    return -1 if scanner.has_failed else scanner.position - text.start


def _emit_statements() -> None:
    """One at a time, so that a long file needs no long tree."""
    has_prior = False
    while _skip_semicolons() != scan.END:
        statement = _expression(_ASSIGNMENT)
        if not peek() in (scan.END, ord(";")):  # noqa: E713
            scan.give_up()
        mode = emitter.LAST if _skip_semicolons() == scan.END else emitter.RESULT
        emitter.emit(statement, mode, has_prior)
        nodes.free_all()
        has_prior = True
    emitter.ensure_prior(has_prior)


def _skip_semicolons() -> int:
    while takes(ord(";")):
        continue
    return peek()


def _mentions_tracing(text: Text) -> bool:
    """Only then can `syntax.tracer_calls.sets_tracer` hold."""
    if not _has(text, "("):  # one quick pass over data, in place of three
        return False
    return _has(text, "trace") or _has(text, "debug(") or _has(text, "profile(")


@inline
def _has(text: Text, word: Known[str]) -> bool:
    """A search is quick if the last byte is rare, so the zeros at the end are left out."""
    return objects.search(text, Text(spelt(word).start, spelt(word).size - WIDTH + 1)) >= 0


def _finished(address: int, first: int, text: Text) -> int:
    code = Code(address)
    code.origin, code.first = _unit.origin, first
    code.text = objects.kept(_unit.text) if _unit.text else 0
    if _unit.may_trace and _mentions_tracing(text):
        code.kind = objects.MAY_TRACE
    return address


def _expression(level: int) -> int:
    """With the operators that bind at least so tightly."""
    if _unit.nesting == _MAX_NESTING:
        scan.give_up()
        return nodes.holding(nodes.LITERAL, 0, whole(0))
    _unit.nesting += 1
    left = _operand()
    while True:
        code = peek()
        if code in _ENDINGS:
            break
        longer = _selection(left, code)
        if not longer:
            longer = _operation(left, level)
        if not longer:
            break
        left = longer
    _unit.nesting -= 1
    return left


def _optional() -> int:
    code = peek()
    if code in _ENDINGS or (code == frames.COLON and ahead(1) != frames.COLON):
        return 0
    return 0 if scan.has_word(spelt("else"), 0) else _expression(_ASSIGNMENT)


def _enclosed(closing: int) -> int:
    inner = _expression(_ASSIGNMENT)
    expect(closing)
    return inner


def _operand() -> int:
    code = peek()
    at = scan.offset()
    if code <= ord("9") and scan.is_at_number():
        return nodes.holding(nodes.LITERAL, at, scan.number())
    if code in b"'\"<":
        return nodes.holding(
            nodes.LITERAL, at, scan.native() if code == ord("<") else scan.string()
        )
    if scan.is_symbol(code):
        return _word(at)
    if code == frames.CARET or (code == frames.COLON and ahead(1) == frames.COLON):
        return nodes.holding(nodes.NAME, at, scan.name())
    scan.advance(1)
    if code == ord("("):
        return _enclosed(ord(")"))
    if code == ord("["):
        return nodes.make(nodes.INDIRECT, at, _enclosed(ord("]")), 0)
    if code == ord("{"):
        return _block(at)
    if code == ord(">"):
        peek()
        start = scanner.position
        return _literal(nodes.LAMBDA, at, start, _expression(_ASSIGNMENT))
    return _prefixed(code, at)


def _prefixed(code: int, at: int) -> int:
    if code in b"+-" and ahead(0) == code:
        scan.advance(1)
        return _step(operations.STEP_BEFORE, at, code, _expression(_PREFIX))
    if code == ord("@"):
        return nodes.make(nodes.REFERENCE, at, _expression(_PREFIX), 0)
    if code in b"+-":
        operator = operations.ADD if code == ord("+") else operations.SUBTRACT
    elif code in b"!~":
        operator = operations.NOT if code == ord("!") else operations.INVERT
    else:
        scan.give_up()
        return nodes.holding(nodes.LITERAL, at, whole(0))
    return nodes.applying(nodes.UNARY, at, operator, _expression(_PREFIX), 0)


def _step(operation: int, at: int, sign: int, place: int) -> int:
    node = Node(nodes.applying(nodes.STEP, at, operation, place, 0))
    node.value = whole(1 if sign == ord("+") else -1)
    return node.address


def _word(at: int) -> int:
    if not ahead(0) in b"tfvie":  # noqa: E713
        return nodes.holding(nodes.NAME, at, scan.name())
    value = scan.constant()
    if value:
        return nodes.holding(nodes.LITERAL, at, value)
    if scan.takes_word("if"):
        expect(ord("("))
        condition = _enclosed(ord(")"))
        choice = nodes.make(nodes.IF, at, condition, _expression(_ASSIGNMENT))
        return nodes.with_more(
            choice, _expression(_ASSIGNMENT) if scan.takes_word("else") else 0, 0
        )
    if scan.takes_word("for"):
        return _loop(at)
    if scan.takes_word("function"):
        peek()
        start, opening = scanner.position, scan.offset()
        expect(ord("{"))
        return _literal(nodes.FUNCTION, at, start, _block(opening))
    if scan.takes_word("else"):
        scan.give_up()
    return nodes.holding(nodes.NAME, at, scan.name())


def _heading_part(ending: int) -> int:
    part = _optional()
    expect(ending)
    return part


def _loop(at: int) -> int:
    expect(ord("("))
    start = _heading_part(ord(";"))
    loop = nodes.make(nodes.FOR, at, start, _heading_part(ord(";")))
    step = _heading_part(ord(")"))
    return nodes.with_more(loop, step, _optional())


def _block(at: int) -> int:
    """After its opening brace."""
    block, last = Node(nodes.make(nodes.COMPOUND, at, 0, 0)), Node(0)
    while True:
        item = _optional()
        if item:
            if last.address:
                last.next = item
            else:
                block.first = item
            last = Node(item)
            block.has_effects |= last.has_effects
        if not takes(ord(";")):
            break
    expect(ord("}"))
    return block.address


def _literal(kind: int, at: int, start: int, body: int) -> int:
    """A function or a lambda, whose text runs from `start` to here. That knows its code."""
    string = String(objects.copy_of(memory.between(start, scanner.position)))
    begun = emitter.here()
    emitter.emit(body, emitter.LAST, False)
    code = emitter.finish(begun, Node(body).at, True)
    string.code = _finished(code, at, objects.characters(string.address))
    return nodes.holding(kind, at, string.address)


def _selection(base: int, code: int) -> int:
    """What a postfix operator makes of `base`, or 0."""
    at, opening = Node(base).at, scan.offset()
    if code in b"+-" and ahead(1) == code:
        scan.advance(2)
        return _step(operations.STEP_AFTER, at, code, base)
    if not code in b".[({":  # noqa: E713
        return 0
    scan.advance(1)
    if code == frames.DOT:
        peek()
        return _element(base, nodes.holding(nodes.LITERAL, at, scan.symbols(scanner.position)))
    if code == ord("["):
        return _element(base, _enclosed(ord("]")))
    if code == ord("("):
        return nodes.make(nodes.CALL, at, base, _arguments())
    start = _optional()
    if start and takes(ord("}")):
        return nodes.make(nodes.CHARACTER, opening, base, start)
    expect(frames.COLON)
    if ahead(0) == frames.COLON and ahead(1) != frames.COLON:
        scan.give_up()
    substring = nodes.make(nodes.SUBSTRING, opening, base, start)
    return nodes.with_more(substring, _heading_part(ord("}")), 0)


def _element(base: int, key: int) -> int:
    at = Node(base).at
    if Node(base).kind == nodes.NAME and Node(key).kind == nodes.LITERAL:
        name = Node(base)
        shorter, name.value = name.value, frames.element(name.value, Node(key).value)
        objects.release(shorter)
        return base
    return nodes.make(nodes.ELEMENT, at, base, key)


def _argument() -> int:
    given = _optional()
    return given if given else nodes.holding(nodes.LITERAL, 0, objects.OMITTED)


def _arguments() -> int:
    if takes(ord(")")):
        return 0
    first = _argument()
    last = Node(first)
    while takes(ord(",")):
        last.next = _argument()
        last = Node(last.next)
    expect(ord(")"))
    return first


def _operator() -> tuple[int, int, bool]:
    """The one that is next, its size (0 if there is none), and whether it assigns."""
    code, following = ahead(0), ahead(1)
    if code in b"=!" and following == ord("="):
        is_strict = ahead(2) == ord("=")
        return operations.EQUAL + (code == ord("!")) + 2 * is_strict, 2 + is_strict, False
    if code == ord("="):
        return 0, 1, True
    if code in b"&|" and following == code:
        return operations.AND if code == ord("&") else operations.OR, 2, False
    if code in b"<>" and following == code:
        assigns = ahead(2) == ord("=")
        return operations.SHIFT_LEFT + (code == ord(">")), 2 + assigns, assigns
    has_equals = following == ord("=")
    if code in b"<>":
        return operations.LESS + 2 * (code == ord(">")) + has_equals, 1 + has_equals, False
    for single in _SINGLE:
        if code == single[0]:
            return single[1], 1 + has_equals, has_equals
    return 0, 0, False


def _operation(left: int, level: int) -> int:
    """What an infix operator of at least this level makes of `left`, or 0."""
    at = scan.offset()
    operator, size, assigns = _operator()
    own_level = _ASSIGNMENT if assigns else load8(address_of(_LEVELS) + operator)
    if not size or own_level < level:
        return 0
    scan.advance(size)
    if assigns:
        return nodes.applying(nodes.ASSIGN, Node(left).at, operator, left, _expression(_ASSIGNMENT))
    kind = nodes.LOGICAL if operator <= operations.AND else nodes.BINARY
    return nodes.applying(kind, at, operator, left, _expression(own_level + 1))
