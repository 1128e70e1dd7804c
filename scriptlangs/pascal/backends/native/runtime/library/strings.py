"""Irie's routines for strings and characters."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import EMPTY, Text
from scriptlangs.core.native.subset import inline, load8, load64, load_float
from scriptlangs.pascal.backends.native.protocol import WORDS
from scriptlangs.pascal.backends.native.runtime import editing, numerals
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.editing import ALL, CAPITALS, SMALL_LETTERS
from scriptlangs.pascal.model.types import INTEGER, MAX_WORD

_WHITE_SPACE = Text(0, -1)
_SPACE, _TILDE, _MINUS, _DOLLAR = b" ~-$"


@inline
def copy(text: Text, start: int, count: int = ALL) -> Text:
    if start < 1:
        python.refuse(text, start, count)
    return editing.sliced(text, start - 1, count)


@inline
def pos(needle: Text, text: Text, start: int = 1) -> int:
    if start < 1:
        python.refuse(needle, text, start)
    return editing.position(needle, text, start - 1)


def insert(piece: Text, text: Text, position: int = ALL) -> Text:
    if position < 1:
        python.refuse(piece, text, position)
    return editing.spliced(text, position - 1, 0, piece)


def delete(text: Text, start: int, count: int = ALL) -> Text:
    if start < 1:
        python.refuse(text, start, count)
    return editing.spliced(text, start - 1, max(count, 0), EMPTY)


@inline
def _separates(char: int, separators: Text) -> bool:
    if separators.size < 0:
        return char <= _SPACE and char in b" \t\r\n"
    return editing.has_byte(separators, char)


def _next_word(start: int, end: int, separators: Text) -> Text:
    """It is empty, and at `end`, if there is none."""
    while start < end and _separates(load8(start), separators):
        start += 1
    stop = start
    while stop < end and not _separates(load8(stop), separators):
        stop += 1
    return memory.between(start, stop)


def _word(text: Text, number: int, separators: Text) -> Text:
    word = Text(text.start, 0)
    for _ in range(number):
        word = _next_word(memory.end_of(word), memory.end_of(text), separators)
        if not word.size:
            break
    return word


def count_words(text: Text, separators: Text = _WHITE_SPACE) -> int:
    count, word = 0, _word(text, 1, separators)
    while word.size:
        count += 1
        word = _next_word(memory.end_of(word), memory.end_of(text), separators)
    return count


def copy_word(text: Text, number: int, separators: Text = _WHITE_SPACE) -> Text:
    if number < 1:
        python.refuse(text, number, separators)
    return _word(text, number, separators)


def copy_words(text: Text, number: int, count: int) -> Text:
    if number < 1:
        python.refuse(text, number, count)
    start = end = _word(text, number, _WHITE_SPACE).start
    for _ in range(count):
        word = _next_word(end, memory.end_of(text), _WHITE_SPACE)
        if not word.size:
            break
        end = memory.end_of(word)
    return memory.between(start, end)


def trim(text: Text) -> Text:
    return editing.trimmed_right(editing.trimmed_left(text, _SPACE, _SPACE), _SPACE, _SPACE)


reverse = editing.backwards


@inline
def lowercase(text: Text) -> Text:
    return editing.recased(text, CAPITALS)


@inline
def uppercase(text: Text) -> Text:
    return editing.recased(text, SMALL_LETTERS)


@inline
def locase(char: int) -> int:
    return editing.recased_char(char, CAPITALS)


@inline
def upcase(char: int) -> int:
    return editing.recased_char(char, SMALL_LETTERS)


is_alpha = editing.is_letter
is_digit = numerals.is_digit


@inline
def is_alphanumeric(char: int) -> bool:
    return is_alpha(char) | is_digit(char)


@inline
def is_lower(char: int) -> bool:
    return editing.is_letter_of(char, SMALL_LETTERS)


@inline
def is_upper(char: int) -> bool:
    return editing.is_letter_of(char, CAPITALS)


@inline
def is_hex_digit(char: int) -> bool:
    return editing.digit_value(char) < 16


@inline
def is_printable(char: int) -> bool:
    return _SPACE <= char <= _TILDE


@inline
def is_space(char: int) -> bool:
    return char <= _SPACE and char in b" \t\n\f\r"


@inline
def hexadecimal(number: int) -> Text:
    return editing.hexadecimal(number & MAX_WORD, 1)


def _scan_integer(text: Text, low: int, high: int) -> tuple[int, int]:
    first = editing.after_blanks(text)
    sign = -1 if editing.byte_at(text, first) == _MINUS else 1
    first += editing.byte_at(text, first) in b"+-"
    base, value = 10, 0
    if editing.byte_at(text, first) == _DOLLAR and is_hex_digit(editing.byte_at(text, first + 1)):
        base, first = 16, first + 1
    for offset in range(first, text.size):
        digit = editing.digit_value(load8(text.start + offset))
        if digit >= base or not low <= value * base + sign * digit <= high:
            return value, offset + 1
        value = value * base + sign * digit
    return value, 0 if first < text.size else first + 1


@inline
def val_word(text: Text) -> tuple[int, int]:
    return _scan_integer(text, 0, MAX_WORD)


@inline
def val_integer(text: Text) -> tuple[int, int]:
    return _scan_integer(text, INTEGER.low, INTEGER.high)


def val_real(text: Text) -> tuple[float, int]:
    offset = editing.after_blanks(text)
    value, is_found = numerals.scan_real(memory.after(text, offset))
    if is_found:
        return value, 0
    first = editing.byte_at(text, offset)
    if not (first in b"+-." or is_digit(first)):
        return 0.0, offset + 1
    python.do(text)
    return load_float(WORDS), load64(WORDS + 8)
