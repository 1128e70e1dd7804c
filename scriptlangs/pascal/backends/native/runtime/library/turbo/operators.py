"""`**`, and the values of enumerations as text."""

import struct
from functools import lru_cache

from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import U32, Known, Record, address_of, below, inline, size_of
from scriptlangs.pascal.backends.native.runtime import editing, exponentiation, scratch
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.model.types import Ordinal

power = exponentiation.integer_power, exponentiation.real_power


class _Constant(Record):
    """The offset of its name is from the start of the table."""

    value: int
    offset: U32
    size: U32


_ROW = size_of(_Constant)


@lru_cache(1)
def _table(type: Ordinal) -> bytes:
    """A `_Constant` for each, and then their names."""
    rows, names = bytearray(), bytearray()
    for value, name in zip(type.numbers, map(str.encode, type.constants), strict=True):
        rows += struct.pack("<qII", value, _ROW * len(type.numbers) + len(names), len(name))
        names += name
    return bytes(rows + names)


def _name(table: int, count: int, value: int, width: int) -> Text:
    """Empty if it has none."""
    index = value - _Constant(table).value
    if not below(index, count) or _Constant(table + _ROW * index).value != value:
        index = 0
    for row in range(table + _ROW * index, table + _ROW * count, _ROW):
        if _Constant(row).value == value:
            name = scratch.copied(Text(table + _Constant(row).offset, _Constant(row).size))
            editing.run_of(32, width - name.size)
            return scratch.since(name.start)
    return Text(0, 0)


@inline
def name_of(value: int, type: Known[Ordinal], width: int = 0) -> Text:
    name = _name(address_of(_table(type.host)), len(type.host.numbers), value, width)
    if not name.size:
        python.refuse(value, width)
    return name
