"""File variables. Python has the files, and lends the module bytes to read and room to write.

A text file's window holds whole lines. Whatever a window cannot settle is left to Python.
"""

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.runtime.memory import Text, bits_of, copy
from scriptlangs.core.native.subset import (
    U32,
    Known,
    Record,
    below,
    fill,
    inline,
    load8,
    load64,
    lowest_bit,
    splat,
    store8,
    store64,
)
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.runtime import numerals, texts
from scriptlangs.pascal.backends.native.runtime.asking import python

_LF, _CR = 10, 13
_MOST_DIGITS = 18


class File(Record):
    position: U32
    limit: U32
    end: U32
    stop: U32
    cell: U32  # the address of the buffer variable
    state: U32
    # If the window has all of a typed file: where it starts, and what `seek` counts in.
    whole: U32
    unit: U32
    # If it can be written to as well: the writes, as far as they fit.
    log: U32
    logged: U32
    most: U32  # how far they can move `limit`


@inline
def in_variable(address: int) -> File:
    return File(load64(address) if load64(address) else _create(address))


def _create(address: int) -> int:
    file = heap.allocate(protocol.FILE_SIZE)
    fill(file, 0, protocol.FILE_SIZE)
    store64(address, file)
    return file


@inline
def has_more(file: File) -> bool:
    return file.position < file.limit or _refill(file)


def _refill(file: File) -> bool:
    return not file.unit and python.serve(protocol.REFILL, file) != 0


def _ask(file: File) -> int:
    return python.integer(file)


@inline
def eof(file: File) -> bool:
    return not has_more(file) and (file.unit != 0 or _ask(file) != 0)


@inline
def _is_line_end(file: File, position: int, turbo: Known[bool]) -> bool:
    byte = load8(position)
    return byte <= _CR and (
        byte == _LF
        or (byte == _CR and (turbo or (position + 1 < file.limit and load8(position + 1) == _LF)))
    )


@inline
def eoln(file: File, turbo: Known[bool]) -> bool:
    return _is_line_end(file, file.position, turbo) if has_more(file) else _ask(file) != 0


@inline
def read_character(file: File, turbo: Known[bool]) -> int:
    position = file.position
    if position < file.limit and (turbo or load8(position) != _CR):
        file.position = position + 1
        return load8(position)
    return _read_character(file, turbo)


def _read_character(file: File, turbo: Known[bool]) -> int:
    if not has_more(file):
        return _ask(file)
    position = file.position
    if not turbo and load8(position) == _CR and _is_line_end(file, position, turbo):
        position += 1
    file.position = position + 1
    return load8(position)


@inline
def _line_end(file: File, turbo: Known[bool]) -> int:
    position = file.position
    while position < file.limit:
        bits = bits_of(position, splat(_LF)) | bits_of(position, splat(_CR))
        if not bits:
            position += 16
            continue
        position += lowest_bit(bits)
        if _is_line_end(file, position, turbo):
            break
        position += 1
    return min(position, file.limit)


def skip_line(file: File, turbo: Known[bool]) -> None:
    end = _line_end(file, turbo) if has_more(file) else file.limit
    if end == file.limit:
        _ask(file)
    else:
        is_pair = load8(end) == _CR and end + 1 < file.limit and load8(end + 1) == _LF
        file.position = end + 1 + is_pair


def read_string(file: File, most: int, turbo: Known[bool]) -> Text:
    """It holds until the file is next used."""
    if not has_more(file):
        return python.text(file, most)
    text = Text(file.position, min(_line_end(file, turbo) - file.position, most))
    file.position += text.size
    return text


@inline
def _after_blanks(file: File, turbo: Known[bool]) -> int:
    has_more(file)
    position = file.position
    while position < file.limit and load8(position) <= 32:
        if not turbo and not load8(position) in (32, _LF, 9, 12, _CR):  # noqa: E713
            break
        position += 1
    return position


def read_integer(file: File, is_signed: Known[bool], turbo: Known[bool]) -> int:
    start = _after_blanks(file, turbo)
    is_negative = is_signed and load8(start) == 45
    start += is_negative
    position, value = start, 0
    while position < file.limit and below(load8(position) - 48, 10):
        position, value = position + 1, 10 * value + load8(position) - 48
    is_joined = turbo and position < file.limit and load8(position) > 32
    if is_joined or not 0 < position - start <= _MOST_DIGITS:
        return _ask(file)
    file.position = position
    return -value if is_negative else value


def read_real(file: File, turbo: Known[bool]) -> float:
    start = position = _after_blanks(file, turbo)
    while position < file.limit and load8(position) > 32:
        position += 1
    if 0 < position - start < 100:
        value, is_number = numerals.scan_real(Text(start, position - start))
        if is_number:
            file.position = position
            return value
    return python.real(file)


def write(file: File, text: Text) -> None:
    end = file.end
    if text.size < file.stop - end:
        copy(end, text)
        file.end = end + text.size
    else:
        python.serve(protocol.WRITE, file, text)


@inline
def write_character(file: File, code: int) -> None:
    end = file.end
    if end < file.stop:
        store8(end, code)
        file.end = end + 1
    else:
        write(file, texts.character(code))


def take(file: File, size: int) -> int:
    """The address of the next bytes, or 0."""
    if not has_more(file) or file.limit - file.position < size:
        return 0
    file.position += size
    return file.position - size


def reserve(file: File, size: int) -> int:
    """Where the next bytes go, or 0."""
    if file.stop - file.end >= size:
        file.end += size
        return file.end - size
    if not file.log or file.most - file.position < size:
        return 0
    file.limit = max(file.limit, file.position + size)
    if file.logged < protocol.MAX_LOGGED:
        store64(file.log + 8 * file.logged, file.position | size << 32)
    file.logged = min(file.logged + 1, protocol.MAX_LOGGED + 1)
    file.position += size
    return file.position - size


def buffer(file: File, size: int, is_text: Known[bool]) -> int:
    """The address of the buffer variable, to read it."""
    if file.state == protocol.NOT_LOADED:
        is_lent = has_more(file) and file.limit - file.position >= size
        if is_lent and is_text and load8(file.position) == _CR:
            return texts.character(_LF if eoln(file, False) else _CR).start
        if is_lent and size:
            return file.position
        python.serve(protocol.BUFFER, file)
    return file.cell


def assigned_buffer(file: File) -> int:
    """The same, to assign to it."""
    if file.state == protocol.NOT_LOADED:
        python.serve(protocol.BUFFER, file)
    file.state = protocol.ASSIGNED
    return file.cell


def put(file: File, size: int, is_simple: Known[bool]) -> int:
    """Where the buffer variable is to be copied, or 0."""
    if file.state != protocol.ASSIGNED and file.state != protocol.LOADED:
        return 0
    address = reserve(file, size)
    if address and is_simple:
        file.state = protocol.UNDEFINED
    return address
