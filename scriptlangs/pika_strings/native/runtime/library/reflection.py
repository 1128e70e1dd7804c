"""Twins of `library.reflection`, and of `escape` and `unescape`."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import address_of, load8, load32
from scriptlangs.pika_strings.native.runtime import frames, numbers, objects, parsing, tables
from scriptlangs.pika_strings.native.runtime import scanner as scan
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, building, containers
from scriptlangs.pika_strings.native.runtime.library.arguments import is_text, string, value
from scriptlangs.pika_strings.native.runtime.library.building import add, add_character
from scriptlangs.pika_strings.native.runtime.objects import (
    WIDTH,
    characters,
    release,
    same,
    spelt,
    whole,
)
from scriptlangs.pika_strings.native.runtime.scanner import scanner
from scriptlangs.pika_strings.native.runtime.state import state

_KINDS = ("void", "boolean", "number", "native", "function", "reference", "string")
_VOID, _BOOLEAN, _NUMBER, _NATIVE, FUNCTION, _REFERENCE, _STRING = range(len(_KINDS))
_NUMBERED_KINDS = tuple(enumerate(_KINDS))
_KEYWORDS = ("if", "else", "for", "function", "true", "false", "void")
_LETTERS = b"abtnvfr"  # for the codes from 7 on
_QUOTE, _APOSTROPHE, _BACKSLASH = b"\"'\\"


def is_reference(text: Text) -> bool:
    if not text.size or load32(text.start) != frames.COLON:
        return False
    return objects.search(memory.after(text, WIDTH), spelt(":")) >= 0


def _is_hexadecimal(text: Text) -> bool:
    rest = memory.after(text, WIDTH * (load32(text.start) in b"+-"))
    if rest.size <= 2 * WIDTH or not objects.begins(rest, spelt("0x")):
        return False
    for position in range(rest.start + 2 * WIDTH, memory.end_of(rest), WIDTH):
        if not (
            numbers.is_digit(load32(position)) or ord("a") <= load32(position) | 32 <= ord("f")
        ):
            return False
    return True


def kind_of(given: int) -> int:
    """Of a string."""
    text = characters(given)
    if not text.size:
        return _VOID
    first, last = load32(text.start), load32(memory.end_of(text) - WIDTH)
    if same(text, spelt("true")) or same(text, spelt("false")):
        return _BOOLEAN
    if first == ord(">") and is_reference(memory.after(text, WIDTH)):
        return FUNCTION
    if first in b"{<" and last == first + 2:
        return FUNCTION if first == ord("{") else _NATIVE
    if is_reference(text):
        return _REFERENCE
    is_number = first != ord("i") and (numbers.is_number(given) or _is_hexadecimal(text))
    return _NUMBER if is_number else _STRING


def classify() -> int:
    if not value(0):
        return DECLINED
    kind, word = kind_of(string(0)), memory.EMPTY
    for each in _NUMBERED_KINDS:
        if kind == each[0]:
            word = spelt(each[1])
    return objects.copy_of(word)


def _add_escaped(text: Text) -> None:
    position, end = text.start, memory.end_of(text)
    while position < end and 32 <= load32(position) <= 126 and load32(position) != _APOSTROPHE:
        position += WIDTH
    quote = _APOSTROPHE if position == end else _QUOTE
    add_character(quote)
    if quote == _APOSTROPHE:
        add(text)
    else:
        for position in range(text.start, end, WIDTH):
            _add_spelling(load32(position))
    add_character(quote)


def _add_spelling(code: int) -> None:
    if not 32 <= code <= 126 or code in (_QUOTE, _BACKSLASH):
        add_character(_BACKSLASH)
    if 32 <= code <= 126:
        add_character(code)
    elif 7 <= code <= 13:
        add_character(load8(address_of(_LETTERS) + code - 7))
    else:
        add_character(ord("x") if code <= 0xFF else ord("u") if code <= 0xFFFF else ord("U"))
        building.add_digits(code, 16, 2 if code <= 0xFF else 4 if code <= 0xFFFF else 8)


def escape() -> int:
    if not is_text(0):
        return DECLINED
    building.start()
    _add_escaped(characters(string(0)))
    return building.finish()


def unescape() -> int:
    if not (is_text(0) and objects.first_of(string(0)) in (_QUOTE, _APOSTROPHE)):
        return DECLINED
    scan.start(characters(string(0)))
    result = scan.string()
    if scanner.has_failed or scanner.position < scanner.end:
        release(result)
        return DECLINED
    return building.fitted(result)


def _are_words(text: Text, most_dots: int) -> bool:
    """Whether it is words with single dots between them."""
    previous = frames.DOT
    for position in range(text.start, memory.end_of(text), WIDTH):
        code = load32(position)
        most_dots -= code == frames.DOT
        if not (scan.is_symbol(code) or (code == frames.DOT and code != previous)):
            return False
        previous = code
    return previous != frames.DOT and most_dots >= 0


def _add_source(given: int) -> None:
    spelling = numbers.text(given)
    kind, text = kind_of(spelling), characters(spelling)
    if kind == _VOID:
        text = spelt("void")
    elif kind == FUNCTION and load32(text.start) == ord("{"):
        add(spelt("function "))
    elif objects.begins(text, spelt("::")) and (
        text.size == 2 * WIDTH or _are_words(memory.after(text, 2 * WIDTH), text.size)
    ):
        add_character(ord("@"))
    elif kind >= FUNCTION:
        _add_escaped(text)
        text = memory.EMPTY
    add(text)
    release(spelling)


def to_source() -> int:
    if not is_text(0):
        return DECLINED
    building.start()
    _add_source(string(0))
    return building.finish()


def _add_assignment(name: Text, given: int) -> None:
    add(arguments.text_or(1, memory.EMPTY))
    is_plain = _are_words(name, 0) and not numbers.is_digit(load32(name.start))
    for keyword in _KEYWORDS:
        is_plain = is_plain and not same(name, spelt(keyword))
    if is_plain:
        add(name)
    else:
        add_character(ord("["))
        _add_escaped(name)
        add_character(ord("]"))
    add(spelt(" = "))
    _add_source(given)
    add(spelt(";\n"))


def source_for() -> int:
    container = arguments.variable(0)
    if not (container and arguments.reference(0)) or state.count > 2:
        return DECLINED
    frames.label_of(frames.locate(state.frame, container))
    building.start()
    if frames.look_up(state.frame, container):
        _add_assignment(frames.name_in(container), frames.look_up(state.frame, container))
    for index in range(containers.list_elements(container)):
        _add_assignment(characters(tables.listed(index).key), tables.listed(index).value)
    return building.finish()


def _literal_size(text: Text) -> int:
    """In bytes; negative for what is no plain number or string."""
    scan.start(text)
    if scan.ahead(0) in (_QUOTE, _APOSTROPHE):
        release(scan.string())
    elif scan.is_at_number() and scan.ahead(1) != ord("i"):
        release(scan.number())
    else:
        return -1
    return -1 if scanner.has_failed else scanner.position - text.start


def parse() -> int:
    if not arguments.are_given(2):
        return DECLINED
    text, size = characters(string(0)), -1
    if same(characters(string(1)), spelt("true")):
        size = _literal_size(text)
    elif same(characters(string(1)), spelt("false")):
        size = parsing.expression_size(text)
    return DECLINED if size < 0 else whole(size // WIDTH)


TWINS = {
    "toSource": to_source,
    "sourceFor": source_for,
    **{each.__name__: each for each in (classify, escape, unescape, parse)},
}
