"""The bytes of variables whose size only the run knows: dynamic arrays, long strings, the heap."""

from scriptlangs.pascal.library.extents import Extent, read_elements, write_elements
from scriptlangs.pascal.library.turbo.pointers import place_of
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import is_long, layout_of
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value


class _Elements(Extent):
    """The whole is `container[key:]`, and `whole` is the type of each of those."""

    @property
    def room(self) -> int:
        count = len(self.container) - self.key if self.key >= 0 else 0
        return max(count * layout_of(self.whole, turbo=True).size - self.offset, 0)

    def read(self, machine: Machine, count: int) -> bytes:
        self.require_room(count)
        return read_elements(machine, self.container, self.key, self.whole, self.offset, count)

    def write(self, machine: Machine, data: bytes) -> None:
        self.require_room(len(data))
        write_elements(machine, self.container, self.key, self.whole, self.offset, data)


class _Characters(Extent):
    """Those of a long string."""

    @property
    def room(self) -> int:
        return max(len(self.container[self.key]) - self.offset, 0)

    def row(self) -> None:
        return None

    def read(self, machine: Machine, count: int) -> bytes:
        self.require_room(count)
        return bytes(self.container[self.key][self.offset : self.offset + count])

    def write(self, machine: Machine, data: bytes) -> None:
        self.require_room(len(data))
        text, start = self.container[self.key], self.offset
        self.container[self.key] = text[:start] + data + text[start + len(data) :]


def variable(container: Value, key: int, whole: Type, offset: int, type: Type) -> Extent:
    """A variable of `type`, at `offset` within `container[key]`."""
    if isinstance(whole, types.Array) or (
        isinstance(whole, types.DynamicArray) and (whole.is_open or type is not whole)
    ):
        return _Elements(container[key], 0, whole.element, offset, type, turbo=True)
    if is_long(whole, turbo=True) and type is not whole:
        return _Characters(container, key, whole, offset, type, turbo=True)
    return Extent(container, key, whole, offset, type, turbo=True)


def target(pointer: Value, _: int, whole: Type, offset: int, type: Type) -> Extent:
    """The same within what a pointer points to, and whatever `getmem` has put after that."""
    container, key = place_of(pointer)
    has_elements = isinstance(whole, types.Array | types.DynamicArray) or is_long(whole, turbo=True)
    if has_elements or not isinstance(container, list):
        return variable(pointer, 0, whole, offset, type)
    return _Elements(container, key, whole, offset, type, turbo=True)
