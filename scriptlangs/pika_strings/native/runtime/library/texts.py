"""Twins of `library.texts`, and of `print` and `input`."""

from scriptlangs.core.native.runtime import buffers, memory, utf8
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    Known,
    load8,
    load32,
    static_bytes,
    store8,
    store32,
    store64,
)
from scriptlangs.pika_strings.native.runtime import fuel, numbers, objects, operators
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, building
from scriptlangs.pika_strings.native.runtime.library.arguments import (
    ODD,
    are_given,
    integer,
    string,
    value,
)
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, String, characters, spelt, whole
from scriptlangs.pika_strings.native.runtime.state import printed, state
from scriptlangs.pika_strings.text.strings import WHITE_SPACE

_MOST_PRINTED = 1 << 16
# With more characters to look for, a search through them for each of the text's would be slow.
LARGE_SET = 256 * WIDTH

# By the low byte: 1 for a member below 256, and 2 for a larger one.
_members = static_bytes(256)


def is_among(code: int, chars: Text) -> bool:
    for position in range(chars.start, memory.end_of(chars), WIDTH):
        if load32(position) == code:
            return True
    return False


def _scan(position: int, end: int, stride: int, chars: Text, is_in: bool) -> int:
    """Past the first few characters, a table of the set pays."""
    for _ in range(4):
        if position == end or is_among(load32(position), chars) == is_in:
            return position
        position += stride
    for offset in range(0, 256, 8):
        store64(_members + offset, 0)
    for member in range(chars.start, memory.end_of(chars), WIDTH):
        index = _members + (load32(member) & 255)
        store8(index, load8(index) | (1 if load32(member) < 256 else 2))
    first = position
    while position != end:
        code = load32(position)
        marks = load8(_members + (code & 255))
        if (marks & 1 != 0 if code < 256 else marks > 1 and is_among(code, chars)) == is_in:
            break
        position += stride
    fuel.for_bytes(abs(position - first))
    return position


def first_where(text: Text, chars: Text, is_in: bool) -> int:
    """The offset of the first character that is, or is not, one of `chars`; else the length."""
    if is_in and chars.size == WIDTH:
        return first_place(text, chars)
    return (_scan(text.start, memory.end_of(text), WIDTH, chars, is_in) - text.start) // WIDTH


def last_where(text: Text, chars: Text, is_in: bool) -> int:
    """The same for the last; else -1."""
    position = _scan(memory.end_of(text) - WIDTH, text.start - WIDTH, -WIDTH, chars, is_in)
    return (position - text.start) // WIDTH


def first_place(text: Text, sought: Text) -> int:
    offset = objects.search(text, sought)
    return (text.size if offset < 0 else offset) // WIDTH


def _scanning(is_backward: bool, is_in: bool) -> int:
    if not are_given(2) or String(string(1)).size > LARGE_SET:
        return DECLINED
    text, chars = characters(string(0)), characters(string(1))
    return whole(last_where(text, chars, is_in) if is_backward else first_where(text, chars, is_in))


def find() -> int:
    return _scanning(False, True)


def span() -> int:
    return _scanning(False, False)


def rfind() -> int:
    return _scanning(True, True)


def rspan() -> int:
    return _scanning(True, False)


def length() -> int:
    return whole(arguments.size_of_string(0)) if value(0) else DECLINED


def search() -> int:
    if not are_given(2):
        return DECLINED
    return whole(first_place(characters(string(0)), characters(string(1))))


def rsearch() -> int:
    if not (arguments.is_text(0) and value(1)):
        return DECLINED
    text, sought, work = characters(string(0)), characters(string(1)), 0
    if not sought.size:
        return whole(text.size // WIDTH)
    for offset in range(text.size - sought.size, -1, -WIDTH):
        if load32(text.start + offset) == load32(sought.start):
            size = objects.agreeing(memory.after(text, offset), sought)
            if size == sought.size:
                fuel.for_bytes(text.size - offset)
                return whole(offset // WIDTH)
            work += size
            if work > 16 * text.size:
                return DECLINED
    fuel.for_bytes(text.size)
    return whole(-sought.size // WIDTH)


def repeat() -> int:
    if not value(0) or integer(1) == ODD:
        return DECLINED
    text = characters(string(0))
    size = text.size * max(integer(1), 0)
    if size > building.LARGEST:
        return DECLINED
    result, done = String(objects.blank(size, size)), min(text.size, size)
    memory.copy(result.start, Text(text.start, done))
    while done < size:
        memory.copy(result.start + done, Text(result.start, min(done, size - done)))
        done *= 2
    return result.address


def radix() -> int:
    least = integer(2) if value(2) else 1
    if not (
        value(0) and numbers.is_integer(value(0)) and 2 <= integer(1) <= 16 and 0 <= least <= 32
    ):
        return DECLINED
    building.start()
    building.add_digits(numbers.integer(value(0)), integer(1), least)
    return building.finish()


def precision() -> int:
    if not arguments.is_number(0) or integer(1) == ODD:
        return DECLINED
    return numbers.printed(numbers.number(value(0)), min(max(integer(1), 1), 16))


def mismatch() -> int:
    if not are_given(2):
        return DECLINED
    return whole(objects.agreeing(characters(string(0)), characters(string(1))) // WIDTH)


def char() -> int:
    code = value(0) >> 1
    is_valid = objects.is_whole(value(0)) and 0 <= code <= (0xFF if state.are_bytes else 0x10FFFF)
    return objects.character(code) if is_valid else DECLINED


def ordinal() -> int:
    if not value(0) or arguments.size_of_string(0) != 1:
        return DECLINED
    code = objects.first_of(string(0))
    return whole(code & 0xFF if 0xDC80 <= code < 0xDD00 else code)


def _with_case_changed(first: Known[int]) -> int:
    if not value(0):
        return DECLINED
    result = String(objects.copy_of(characters(string(0))))
    for position in range(result.start, result.start + result.size, WIDTH):
        if first <= load32(position) < first + 26:
            store32(position, load32(position) ^ 32)
    return result.address


def lower() -> int:
    return _with_case_changed(ord("A"))


def upper() -> int:
    return _with_case_changed(ord("a"))


def reverse() -> int:
    if not value(0):
        return DECLINED
    text = characters(string(0))
    result = String(objects.blank(text.size, text.size))
    for offset in range(0, text.size, WIDTH):
        store32(result.start + text.size - WIDTH - offset, load32(text.start + offset))
    return result.address


def _cut_at_the_end(keeps_end: bool) -> int:
    if not value(0) or integer(1) == ODD:
        return DECLINED
    size = arguments.size_of_string(0)
    cut = size - integer(1)
    return operators.between(string(0), cut if keeps_end else 0, size if keeps_end else cut)


def chop() -> int:
    return _cut_at_the_end(False)


def right() -> int:
    return _cut_at_the_end(True)


def trim() -> int:
    if not value(0) or state.count > 3:
        return DECLINED
    text, blanks = characters(string(0)), spelt(WHITE_SPACE)
    leading, trailing = arguments.text_or(1, blanks), arguments.text_or(2, blanks)
    if leading.size + trailing.size > LARGE_SET:
        return DECLINED
    start = first_where(text, leading, False)
    return operators.between(string(0), start, last_where(text, trailing, False) + 1)


def write(text: Text) -> bool:
    """False, with nothing written, if there is too much, or a surrogate."""
    before = buffers.size_in(printed)
    if before + text.size // WIDTH > _MOST_PRINTED:
        return False
    for position in range(text.start, memory.end_of(text), WIDTH):
        code = load32(position)
        if code < 128 or state.are_bytes:
            buffers.put_byte(printed, code)
        elif 0xD800 <= code < 0xE000:
            printed.end = printed.start + before
            return False
        else:
            utf8.put_code(printed, code)
    return True


def print_line() -> int:
    if not (value(0) and write(characters(string(0)))):
        return DECLINED
    buffers.put_byte(printed, ord("\n"))
    return objects.empty()


def read_line() -> int:
    lines = state.lines_ahead
    if not (lines and value(0)):
        return DECLINED
    start = state.lines_taken
    rest = memory.after(characters(lines), start * WIDTH)
    size = first_place(rest, spelt("\n"))
    if size * WIDTH == rest.size or not write(characters(string(0))):
        return DECLINED
    state.lines_taken += size + 1
    size -= size > 0 and load32(rest.start + size * WIDTH - WIDTH) == ord("\r")
    return objects.part(lines, Text(rest.start, size * WIDTH))


TWINS = {
    "input": read_line,
    "print": print_line,
    **{
        each.__name__: each
        for each in (
            find, span, rfind, rspan, length, search, mismatch, char, ordinal, lower, upper,
            reverse, chop, right, trim, rsearch, repeat, radix, precision,
        )
    },
}  # fmt: skip
