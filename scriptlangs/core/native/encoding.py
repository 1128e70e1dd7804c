"""WebAssembly's binary format."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby

I32, I64, F64, V128 = b"\x7f", b"\x7e", b"\x7c", b"\x7b"
PAGE = 1 << 16

UNREACHABLE, BLOCK, LOOP, IF, ELSE, END = b"\0", b"\2", b"\3", b"\4", b"\5", b"\x0b"
BRANCH, BRANCH_IF, BRANCH_TABLE, RETURN, CALL = b"\x0c", b"\x0d", b"\x0e", b"\x0f", b"\x10"
DROP, SELECT, GET_LOCAL, SET_LOCAL = b"\x1a", b"\x1b", b"\x20", b"\x21"
CONSTANT_32, CONSTANT_64, NOT, IS_ZERO = b"\x41", b"\x42", b"\x45", b"\x50"
NARROW, WIDEN = b"\xa7", b"\xad"
NO_RESULT, CONSTANT_FLOAT, CALL_INDIRECT = b"\x40", b"\x44", b"\x11"
# There is one kind of exception, and it carries nothing.
THROW, TRY_CATCHING_ALL = b"\x08\0", b"\x1f\x40\1\2"

_SMALL = [bytes([number]) for number in range(128)]


def unsigned(number: int) -> bytes:
    if number < 128:
        return _SMALL[number]
    return bytes([number & 127 | 128]) + unsigned(number >> 7)


@lru_cache(4096)
def signed(number: int) -> bytes:
    if -64 <= number < 64:
        return _SMALL[number & 127]
    return bytes([number & 127 | 128]) + signed(number >> 7)


def _sized(data: bytes) -> bytes:
    return unsigned(len(data)) + data


def sequence(items: Sequence[bytes]) -> bytes:
    return unsigned(len(items)) + b"".join(items)


def signature(parameters: bytes, results: bytes) -> bytes:
    return b"\x60" + _sized(parameters) + _sized(results)


def function_body(locals_: Iterable[int], code: bytes) -> bytes:
    runs = [unsigned(len(list(same))) + _SMALL[scalar] for scalar, same in groupby(locals_)]
    return _sized(sequence(runs) + code + END)


def module(
    signatures: Sequence[bytes],
    functions: Sequence[tuple[int, bytes]],
    data: Sequence[tuple[int, bytes]],
    pages: int,
    entry: int,
    table: Sequence[int] = (),
    throws: bool = False,
) -> bytes:
    """Function 0, of signature 0, is the one import. The exports are the memory and `entry`.

    Each of `functions` is the index of its signature, and its body. The functions of `table`
    can be called by their places in it, which start at 1.
    """
    segments = [b"\0" + CONSTANT_32 + signed(at) + END + _sized(content) for at, content in data]
    sections = {
        1: signatures,
        2: [_sized(b"host") + _sized(b"call") + b"\0\0"],
        3: [unsigned(index) for index, _ in functions],
        4: [b"\x70\1" + 2 * unsigned(len(table) + 1)] * bool(table),
        5: [b"\0" + unsigned(pages)],
        13: [b"\0\0"] * throws,
        7: [_sized(b"memory") + b"\2\0", _sized(b"enter") + b"\0" + unsigned(entry)],
        9: [b"\0" + CONSTANT_32 + b"\1" + END + sequence([*map(unsigned, table)])] * bool(table),
        10: [body for _, body in functions],
        11: segments,
    }
    parts = [_SMALL[key] + _sized(sequence(items)) for key, items in sections.items() if items]
    return b"\0asm\1\0\0\0" + b"".join(parts)
