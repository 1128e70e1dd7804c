"""Variables that a function of the library changes, and the items of an `array of const`."""

from typing import NamedTuple

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    Record,
    inline,
    load8,
    load64,
    store8,
    store16,
    store32,
    store64,
    store_float,
    store_single,
)
from scriptlangs.pascal.backends.native.runtime import shared, texts


class Cell(NamedTuple):
    """`size` is a string's capacity, or the bytes of a number; negated if that has a sign."""

    address: int
    size: int


class Item(Record):
    """`kind` is a place in `protocol.ITEM_KINDS`. A real is its bits, and a string a `Text`."""

    kind: int
    value: int
    size: int


@inline
def text_of(cell: Cell) -> Text:
    if cell.size > 255:
        return shared.text_of(load64(cell.address))
    return Text(cell.address + 1, min(load8(cell.address), cell.size))


def set_text(cell: Cell, text: Text) -> None:
    """It is cut to fit, and may be a part of what the variable has."""
    if cell.size > 255:
        store64(cell.address, shared.replaced(load64(cell.address), text))
    else:
        size = min(text.size, cell.size)
        texts.copy_exactly(cell.address + 1, Text(text.start, size))
        store8(cell.address, size)


@inline
def set_real(cell: Cell, value: float) -> None:
    """It must fit."""
    if cell.size == 4:
        store_single(cell.address, value)
    else:
        store_float(cell.address, value)


def set_integer(cell: Cell, value: int) -> None:
    """It keeps its low bits."""
    size = abs(cell.size)
    if size == 8:
        store64(cell.address, value)
    elif size == 4:
        store32(cell.address, value)
    elif size == 2:
        store16(cell.address, value)
    else:
        store8(cell.address, value)
