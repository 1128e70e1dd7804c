"""`format`, for patterns without a fault, an index, or the letters `n`, `m` and `p`."""

from scriptlangs.core.integers import UINT32_MAX
from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import float_from_bits, inline, move, size_of, store8
from scriptlangs.pascal.backends.native.protocol import ITEM_KINDS
from scriptlangs.pascal.backends.native.runtime import (
    cells,
    editing,
    numerals,
    scratch,
    texts,
    turbo_digits,
)
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.cells import Cell, Item
from scriptlangs.pascal.backends.native.runtime.shared import Span
from scriptlangs.pascal.backends.native.runtime.turbo_digits import NO_TEXT

_INTEGER, _INT64, _CHAR, _REAL, _EXTENDED, _STRING = map(
    ITEM_KINDS.index, ("integer", "int64", "char", "real", "extended", "string")
)
_ITEM_SIZE = size_of(Item)
_PERCENT, _MINUS, _POINT, _STAR, _ZERO, _SPACE = b"%-.*0 "
_D, _E, _F, _G, _S, _X = b"defgsx"
# A width or a precision that is this large, or is missing among the items, is left to Python.
_TOO_LARGE = 1_000_000


@inline
def _item(items: Span, index: int) -> Item:
    return Item(items.start + _ITEM_SIZE * index)


def _number(pattern: Text, offset: int, items: Span, taken: int) -> tuple[int, int, int]:
    """A width or a precision, the offset after it, and how many items are taken then."""
    if editing.byte_at(pattern, offset) == _STAR:
        if taken < items.length and _item(items, taken).kind == _INTEGER:
            return _item(items, taken).value, offset + 1, taken + 1
        return _TOO_LARGE, offset, taken
    number, end = 0, offset
    while numerals.is_digit(editing.byte_at(pattern, end)) and end - offset < 9:
        number, end = number * 10 + editing.byte_at(pattern, end) - _ZERO, end + 1
    return number, end, taken


def _add_integer(item: Item, letter: int, precision: int) -> None:
    number = item.value
    if item.kind == _INTEGER:
        number = number << 32 >> 32 if letter == _D else number & UINT32_MAX
    if letter == _X:
        editing.hexadecimal(number, precision)
        return
    if letter == _D and number < 0:
        scratch.add_byte(_MINUS)
        number = -number
    editing.run_of(_ZERO, max(precision, texts.digit_count(number)))
    texts.put_digits(scratch.top(), number)


def _add_item(item: Item, letter: int, precision: int) -> bool:
    if letter in b"dux" and item.kind in (_INTEGER, _INT64):
        _add_integer(item, letter, precision)
        return True
    if letter == _S and item.kind in (_STRING, _CHAR):
        text = texts.character(item.value) if item.kind == _CHAR else Text(item.value, item.size)
        scratch.add(text if precision < 0 else texts.cut(text, precision))
        return True
    if not (letter in b"efg" and item.kind in (_REAL, _EXTENDED)):
        return False
    size = turbo_digits.EXTENDED if item.kind == _EXTENDED else turbo_digits.WIDENED
    form = turbo_digits.FIXED if letter == _F else turbo_digits.GENERAL
    places = precision
    if letter == _E:
        form, places = turbo_digits.EXPONENT, 3
    return turbo_digits.written(float_from_bits(item.value), size, form, precision, places).size > 0


def _pad(start: int, width: int, is_left: bool) -> None:
    """What `scratch` has from `start` on."""
    size = scratch.top() - start
    if width > size:
        editing.run_of(_SPACE, width - size)
        if not is_left:
            move(start + width - size, start, size)
            for address in range(start, start + width - size):
                store8(address, _SPACE)


def _filled(pattern: Text, items: Span) -> Text:
    start, rest, taken = scratch.top(), pattern, 0
    while True:
        offset = memory.find_byte(rest.start, memory.end_of(rest), _PERCENT) - rest.start
        scratch.add(Text(rest.start, offset))
        if offset == rest.size:
            return scratch.since(start)
        is_left, precision = editing.byte_at(rest, offset + 1) == _MINUS, -1
        width, offset, taken = _number(rest, offset + 1 + is_left, items, taken)
        if editing.byte_at(rest, offset) == _POINT:
            precision, offset, taken = _number(rest, offset + 1, items, taken)
        letter = editing.recased_char(editing.byte_at(rest, offset), editing.CAPITALS)
        field = scratch.top()
        if max(abs(width), precision) >= _TOO_LARGE:
            break
        if letter == _PERCENT:
            scratch.add_byte(_PERCENT)
        elif taken < items.length and _add_item(_item(items, taken), letter, precision):
            taken += 1
        else:
            break
        _pad(field, abs(width), is_left)
        rest = memory.after(rest, offset + 1)
    scratch.release(start)
    return NO_TEXT


def filled(pattern: Text, items: Span) -> Text:
    text = _filled(pattern, items)
    return text if text.size >= 0 else python.text(pattern, items)


def fill(variable: Cell, pattern: Text, items: Span) -> None:
    mark = scratch.top()
    text = _filled(pattern, items)
    if text.size >= 0:
        cells.set_text(variable, text)
        scratch.release(mark)
    else:
        python.do(variable, pattern, items)
