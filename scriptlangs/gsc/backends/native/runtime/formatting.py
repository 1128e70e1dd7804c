"""`$format`."""

from typing import NoReturn

from scriptlangs.core.native.runtime import arena, buffers, measures, tables, utf8
from scriptlangs.core.native.runtime.buffers import Buffer, content, put, put_byte, scratch
from scriptlangs.core.native.runtime.memory import (
    Bytes,
    Text,
    after,
    copy,
    copy_on,
    end_of,
    find_byte,
    part,
)
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import (
    Record,
    host,
    inline,
    load8,
    size_of,
    splat,
    static,
    store_vector,
)
from scriptlangs.gsc.backends.native.protocol import FROM_VALUE
from scriptlangs.gsc.backends.native.runtime import entries, numbers, numerals
from scriptlangs.gsc.backends.native.runtime.numbers import Number
from scriptlangs.gsc.model.formatting import (
    LEFT,
    MAX_WIDTH,
    PLUS,
    PREFIX,
    SPACE,
    THOUSANDS,
    ZEROS,
)

_MAX_TEMPLATES = 256


class Piece(Record):
    """Of a parsed template. A text of `size` bytes follows it, and then comes the directive."""

    size: int
    conversion: int
    flags: int
    width: int
    precision: int


class Argument(Record):
    text: Text


PIECE_SIZE = size_of(Piece)
ARGUMENT_SIZE = size_of(Argument)
_templates = static(Table)
_result = static(Buffer)


@host
def refuse_sizes(width: int, precision: int) -> NoReturn: ...


@host
def format_rare(code: int, flags: int, width: int, precision: int, number: Text) -> Text: ...


@host
def template_pieces(template: Text, given: int) -> Bytes: ...


@inline
def _check_sizes(width: int, precision: int) -> None:
    if max(abs(width), precision) > MAX_WIDTH:
        refuse_sizes(width, precision)


@inline
def _put_many(byte: int, count: int) -> None:
    if count > 0:
        _fill(buffers.reserve(scratch, count), byte, count)
        scratch.end += count


def _fill(target: int, byte: int, count: int) -> None:
    for address in range(target, target + count, 16):
        store_vector(address, splat(byte))


def _padded(flags: int, width: int, text: Text) -> Text:
    missing = abs(width) - measures.length(text) if width else 0
    if missing <= 0:
        return text
    padded = Text(arena.allocate(text.size + missing), text.size + missing)
    if flags & LEFT or width < 0:
        _fill(copy_on(padded.start, text), ord(" "), missing)
    else:
        _fill(padded.start, ord(" "), missing)
        copy(padded.start + missing, text)
    return padded


@inline
def format_text(flags: int, width: int, precision: int, text: Text) -> Text:
    _check_sizes(width, precision)
    kept = text if precision < 0 else part(text, 0, measures.offset_of(text, precision))
    return _padded(flags, width, kept) if width else kept


def format_number(code: int, flags: int, width: int, precision: int, number: Number) -> Text:
    _check_sizes(width, precision)
    if code == ord("f"):
        number = numbers.round_to(number, 6 if precision < 0 else precision)
        text = numerals.number_text(numbers.absolute(number))
        size = find_byte(text.start, end_of(text), ord(".")) - text.start
        return _laid_out(code, flags, width, size, number.units, text, size)
    if code != ord("d") and (number.scale or (code == ord("c") and not 0 <= number.units < 0xD800)):
        return format_rare(code, flags, width, precision, numerals.number_text(number))
    if code == ord("c"):
        utf8.put_code(scratch, number.units)
        measures.seen.beyond_ascii |= number.units >= 0x80
        return _padded(flags, width, buffers.take(scratch))
    number = numbers.truncated(number)
    text = numerals.digits_of(number) if code == ord("d") else _in_bits(code, abs(number.units))
    flags &= ~ZEROS if precision >= 0 else -1
    return _laid_out(code, flags, width, max(precision, text.size), number.units, text, text.size)


def _in_bits(code: int, size: int) -> Text:
    bits = 3 if code == ord("o") else 4
    shift = 0
    while size >> shift >> bits:
        shift += bits
    while shift >= 0:
        digit = size >> shift & (1 << bits) - 1
        put_byte(scratch, digit + (ord("0") if digit < 10 else code - ord("x") + ord("a") - 10))
        shift -= bits
    return buffers.take(scratch)


def _laid_out(
    code: int, flags: int, width: int, least: int, sign: int, text: Text, whole: int
) -> Text:
    """`text` has `whole` digits before its fraction, which zeros bring up to `least`."""
    if sign >= 0 and least <= whole and not flags & ~LEFT:
        return _padded(flags, width, text)
    is_decimal = code in (ord("d"), ord("f"))
    if sign < 0 or flags & (PLUS | SPACE):
        put_byte(scratch, ord("-") if sign < 0 else ord("+") if flags & PLUS else ord(" "))
    if flags & PREFIX and sign and not is_decimal:
        put_byte(scratch, ord("0"))
        _put_many(code, code != ord("o"))
    commas = (least - 1) // 3 if flags & THOUSANDS and is_decimal else 0
    if flags & (ZEROS | LEFT) == ZEROS:
        _put_many(ord("0"), width - buffers.size_in(scratch) - least - commas - (text.size - whole))
    if commas:
        for left in range(least, 0, -1):
            put_byte(scratch, ord("0") if left > whole else load8(text.start + whole - left))
            _put_many(ord(","), left > 1 and left % 3 == 1)
        put(scratch, after(text, whole))
    else:
        _put_many(ord("0"), least - whole)
        put(scratch, text)
    return _padded(flags, width, buffers.take(scratch))


def _pieces_of(template: Text, given: int) -> Text:
    buffers.put_word(scratch, given)
    put(scratch, template)
    key = buffers.take(scratch)
    entry = tables.find(_templates, key)
    if not entry.address:
        pieces = template_pieces(template, given)
        if _templates.count >= _MAX_TEMPLATES:
            entries.clear_table(_templates, True)
        entry = tables.entry_for(_templates, key)
        buffers.assign(tables.buffer_of(entry), Text(pieces.start, pieces.size))
    return content(tables.buffer_of(entry))


def _size_from(argument: int) -> int:
    return numerals.to_index(numerals.to_number(Argument(argument).text))


def format_computed(arguments: int, count: int) -> Text:
    """The first of `count` arguments is the template."""
    pieces, mark = _pieces_of(Argument(arguments).text, count - 1), arena.mark()
    while pieces.size:
        piece = Piece(pieces.start)
        put(_result, Text(pieces.start + PIECE_SIZE, piece.size))
        pieces = after(pieces, PIECE_SIZE + piece.size)
        width, precision = piece.width, piece.precision
        if width == FROM_VALUE:
            arguments += ARGUMENT_SIZE
            width = _size_from(arguments)
        if precision == FROM_VALUE:
            arguments += ARGUMENT_SIZE
            precision = _size_from(arguments)
        if piece.conversion:
            arguments += ARGUMENT_SIZE
            text = Argument(arguments).text
            if piece.conversion == ord("s"):
                put(_result, format_text(piece.flags, width, precision, text))
            else:
                number = numerals.to_number(text)
                put(_result, format_number(piece.conversion, piece.flags, width, precision, number))
    arena.release(mark)
    return buffers.take(_result)
