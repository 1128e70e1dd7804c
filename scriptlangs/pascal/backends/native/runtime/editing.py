"""What the string routines of both dialects are made of. Offsets count from 0."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text, between, end_of
from scriptlangs.core.native.subset import (
    add_bytes,
    address_of,
    below,
    fill,
    greater_signed_bytes,
    inline,
    leading_zeros,
    load8,
    load64,
    load_vector,
    look_up_bytes,
    move,
    shift_right,
    splat,
    store8,
    store64,
    store_vector,
    vector_of,
)
from scriptlangs.pascal.backends.native.runtime import cells, scratch, shared, texts
from scriptlangs.pascal.backends.native.runtime.cells import Cell

# More than any string has.
ALL = 1 << 40
CAPITALS, SMALL_LETTERS = b"Aa"
_LETTERS, _CASE_BIT = 26, 32
_BACKWARDS = bytes(range(15, -1, -1))
_DIGITS = b"0123456789ABCDEF"


@inline
def sliced(text: Text, offset: int, count: int) -> Text:
    """`offset` is not negative."""
    skipped = min(offset, text.size)
    return Text(text.start + skipped, max(min(count, text.size - skipped), 0))


@inline
def position(part: Text, text: Text, offset: int) -> int:
    """From 1, or 0 if it is missing or empty. `offset` is not negative."""
    found = memory.find(sliced(text, offset, ALL), part) if part.size else -1
    return offset + found + 1 if found >= 0 else 0


@inline
def has_byte(text: Text, char: int) -> bool:
    if text.size <= 16:
        return memory.bits_of(text.start, splat(char)) & (1 << text.size) - 1 != 0
    return memory.find_byte(text.start, end_of(text), char) < end_of(text)


@inline
def is_member(char: int, members: int) -> bool:
    """Of the set at that address."""
    return load8(members + (char >> 3)) >> (char & 7) & 1 != 0


def spliced(text: Text, offset: int, count: int, part: Text) -> Text:
    """With `part` for the slice. Neither number is negative."""
    removed, start = sliced(text, offset, count), scratch.top()
    scratch.add(between(text.start, removed.start))
    scratch.add(part)
    scratch.add(between(end_of(removed), end_of(text)))
    return scratch.since(start)


def splice(variable: Cell, offset: int, count: int, part: Text) -> None:
    """The same for a variable; in place if its string is its own, has room, and lacks `part`."""
    text, mark = cells.text_of(variable), scratch.top()
    removed = sliced(text, offset, count)
    size = text.size - removed.size + part.size
    if variable.size > 255:
        if not (offset or part.size):
            cells.set_text(variable, memory.after(text, removed.size))
            return
        handle = load64(variable.address)
        room = shared.room_of(handle) if shared.is_own(handle) else 0
        is_early = text.size > shared.LONG_TEXT and offset < text.size >> 3
        if is_early and room and size > text.size and not below(part.start - text.start, room):
            store64(variable.address, _grown_at_start(handle, offset, size - text.size, part))
            return
    else:
        handle, room = 0, variable.size
    if not 0 < size <= room <= 4 * size + 256 or below(part.start - text.start, room):
        cells.set_text(variable, spliced(text, offset, count, part))
        scratch.release(mark)
        return
    _replace(text, removed, part)
    if handle:
        shared.Shared(handle).length = size
        store8(text.start + size, 0)
    else:
        store8(variable.address, size)


def _grown_at_start(handle: int, offset: int, growth: int, part: Text) -> int:
    """What lies before the offset is moved, and not the rest."""
    handle = shared.widened(handle, growth)
    start = shared.text_of(handle).start
    move(start, start + growth, offset)
    texts.copy_exactly(start + offset, part)
    return handle


@inline
def _replace(text: Text, removed: Text, part: Text) -> None:
    rest = between(end_of(removed), end_of(text))
    if part.size > removed.size:
        move(removed.start + part.size, rest.start, rest.size)
    else:
        texts.copy_exactly(removed.start + part.size, rest)
    texts.copy_exactly(removed.start, part)


def splice_within(text: Text, room: int, offset: int, count: int, part: Text) -> int:
    """The same for a text with so much room. Gives its size, or -1 if it cannot be done there."""
    removed = sliced(text, max(offset, 0), max(count, 0))
    size = text.size - removed.size + part.size
    if offset < 0 or size > room or below(part.start - text.start, room):
        return -1
    _replace(text, removed, part)
    return size


@inline
def is_letter_of(char: int, alphabet: int) -> bool:
    return below(char - alphabet, _LETTERS)


@inline
def is_letter(char: int) -> bool:
    return is_letter_of(char | _CASE_BIT, SMALL_LETTERS)


@inline
def recased_char(char: int, alphabet: int) -> int:
    """A letter of that alphabet goes to the other."""
    return char ^ _CASE_BIT * is_letter_of(char, alphabet)


def recased(text: Text, alphabet: int) -> Text:
    start = scratch.allocate(text.size)
    # Adding this makes the alphabet's letters the lowest of the signed bytes.
    to_lowest, beyond = splat(128 - alphabet), splat(128 + _LETTERS)
    for offset in range(0, text.size, 16):
        chars = load_vector(text.start + offset)
        letters = greater_signed_bytes(beyond, add_bytes(chars, to_lowest))
        store_vector(start + offset, chars ^ letters & splat(_CASE_BIT))
    return Text(start, text.size)


def recased_difference(left: Text, right: Text, alphabet: int) -> int:
    """That of the first characters that differ when recased, or else -1, 0 or 1 by the sizes."""
    for offset in range(min(left.size, right.size)):
        first = recased_char(load8(left.start + offset), alphabet)
        second = recased_char(load8(right.start + offset), alphabet)
        if first != second:
            return first - second
    return sign_of(left.size - right.size)


@inline
def sign_of(number: int) -> int:
    return (number > 0) - (number < 0)


def backwards(text: Text) -> Text:
    start, whole = scratch.allocate(text.size), text.size & -16
    for offset in range(0, whole, 16):
        chars = load_vector(end_of(text) - 16 - offset)
        store_vector(start + offset, look_up_bytes(chars, vector_of(_BACKWARDS)))
    for offset in range(whole, text.size):
        store8(start + offset, load8(end_of(text) - 1 - offset))
    return Text(start, text.size)


@inline
def trimmed_left(text: Text, low: int, high: int) -> Text:
    """Without the characters in that range."""
    start = text.start
    while start < end_of(text) and low <= load8(start) <= high:
        start += 1
    return between(start, end_of(text))


@inline
def trimmed_right(text: Text, low: int, high: int) -> Text:
    end = end_of(text)
    while end > text.start and low <= load8(end - 1) <= high:
        end -= 1
    return between(text.start, end)


def run_of(char: int, count: int) -> Text:
    run = Text(scratch.allocate(max(count, 0)), max(count, 0))
    if count > 32:
        fill(run.start, char, count)
    else:
        store_vector(run.start, splat(char))
        store_vector(run.start + 16, splat(char))
    return run


def replaced(text: Text, old: Text, new: Text, most: int, ignores_case: bool) -> Text:
    """The first `most` places."""
    rest = recased(text, CAPITALS) if ignores_case else text
    sought = recased(old, CAPITALS) if ignores_case else old
    start, done = scratch.top(), 0
    for _ in range(most if old.size else 0):
        found = memory.find(memory.after(rest, done), sought)
        if found < 0:
            break
        scratch.add(Text(text.start + done, found))
        scratch.add(new)
        done += found + old.size
    if not done:
        return text
    scratch.add(memory.after(text, done))
    return scratch.since(start)


def low_digits(number: int, bits: int, count: int) -> Text:
    """So many digits of an unsigned number, for so many bits each."""
    digits = run_of(48, count)
    for target in range(end_of(digits) - 1, digits.start - 1, -1):
        store8(target, load8(address_of(_DIGITS) + (number & (1 << bits) - 1)))
        number = shift_right(number, bits)
    return digits


@inline
def hexadecimal(number: int, least: int) -> Text:
    return low_digits(number, 4, max(67 - leading_zeros(number | 1) >> 2, least))


@inline
def digit_value(char: int) -> int:
    """16 or more if it is not even a hexadecimal digit."""
    if below(char - 48, 10):
        return char - 48
    return (char | _CASE_BIT) - SMALL_LETTERS + 10 if is_letter(char) else 16


@inline
def byte_at(text: Text, offset: int) -> int:
    """0 beyond its end."""
    return load8(text.start + offset) if offset < text.size else 0


def after_blanks(text: Text) -> int:
    """The offset after the spaces and tabs that it starts with."""
    offset = 0
    while byte_at(text, offset) in b" \t":
        offset += 1
    return offset
