"""A string that is put together from pieces. No other code may run until it is finished."""

from scriptlangs.core.native.runtime import buffers
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    load32,
    static,
    store32,
    unsigned_quotient,
    unsigned_remainder,
)
from scriptlangs.pika_strings.native.runtime import objects
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, String
from scriptlangs.pika_strings.native.runtime.state import state

# A twin leaves a larger text than this, in bytes, to Python.
LARGEST = 16 << 20

_built = static(Buffer)


def start() -> None:
    buffers.clear(_built)


def size() -> int:
    return buffers.size_in(_built)


def add(text: Text) -> None:
    buffers.put(_built, text)


def add_character(code: int) -> None:
    target = buffers.reserve(_built, WIDTH)
    store32(target, code)
    _built.end = target + WIDTH


def add_digits(number: int, base: int, least: int) -> None:
    """Of a number that is taken as unsigned."""
    if number or least > 0:
        add_digits(unsigned_quotient(number, base), base, least - 1)
        digit = unsigned_remainder(number, base)
        add_character(digit + (ord("0") if digit < 10 else ord("a") - 10))


def finish() -> int:
    return objects.copy_of(buffers.content(_built))


def fitted(value: int) -> int:
    """Where a character is a byte, no escape sequence gives more. It takes over the count."""
    if objects.is_whole(value) or not state.are_bytes:
        return value
    result = String(objects.copy_of(objects.characters(value)))
    for position in range(result.start, result.start + result.size, WIDTH):
        store32(position, load32(position) & 0xFF)
    objects.release(value)
    return result.address
