"""Twins of `library.texts`, and of `print`."""

from scriptlangs.core.native.runtime import buffers, memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import Known, load32, store8, store32
from scriptlangs.pika_strings.native.runtime import objects, operators
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments
from scriptlangs.pika_strings.native.runtime.library.arguments import are_given, string, value
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, String, characters, spelt, whole
from scriptlangs.pika_strings.native.runtime.state import printed, state
from scriptlangs.pika_strings.text.strings import WHITE_SPACE

_MOST_PRINTED = 1 << 16
# With more characters to look for, a search through them for each of the text's would be slow.
_LARGE_SET = 256 * WIDTH


def is_among(code: int, chars: Text) -> bool:
    for position in range(chars.start, memory.end_of(chars), WIDTH):
        if load32(position) == code:
            return True
    return False


def first_where(text: Text, chars: Text, is_in: bool) -> int:
    """The offset of the first character that is, or is not, one of `chars`; else the length."""
    position, end = text.start, memory.end_of(text)
    while position < end and is_among(load32(position), chars) != is_in:
        position += WIDTH
    return (position - text.start) // WIDTH


def last_where(text: Text, chars: Text, is_in: bool) -> int:
    """The same for the last; else -1."""
    position = memory.end_of(text) - WIDTH
    while position >= text.start and is_among(load32(position), chars) != is_in:
        position -= WIDTH
    return (position - text.start) // WIDTH


def _scanning(is_backward: bool, is_in: bool) -> int:
    if not are_given(2) or String(string(1)).size > _LARGE_SET:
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
    text = characters(string(0))
    offset = objects.search(text, characters(string(1)))
    return whole((text.size if offset < 0 else offset) // WIDTH)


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
    if not (value(0) and arguments.is_small(value(1))):
        return DECLINED
    size = arguments.size_of_string(0)
    cut = size - (value(1) >> 1)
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
    if leading.size + trailing.size > _LARGE_SET:
        return DECLINED
    start = first_where(text, leading, False)
    return operators.between(string(0), start, last_where(text, trailing, False) + 1)


def print_line() -> int:
    """Only ASCII, which is the same in every encoding of the output."""
    if not value(0):
        return DECLINED
    text = characters(string(0))
    if buffers.size_in(printed) + text.size // WIDTH > _MOST_PRINTED:
        return DECLINED
    target = buffers.reserve(printed, text.size // WIDTH + 1)
    for position in range(text.start, memory.end_of(text), WIDTH):
        if load32(position) > 127:
            return DECLINED
        store8(target, load32(position))
        target += 1
    store8(target, ord("\n"))
    printed.end = target + 1
    return objects.empty()


TWINS = {
    "print": print_line,
    **{
        each.__name__: each
        for each in (
            find, span, rfind, rspan, length, search, mismatch, char, ordinal, lower, upper,
            reverse, chop, right, trim,
        )
    },
}  # fmt: skip
