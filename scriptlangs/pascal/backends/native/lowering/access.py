"""Addresses, and the instructions that read and write through them."""

from scriptlangs.core.native import encoding as wasm
from scriptlangs.core.native import values
from scriptlangs.core.native.values import FLOAT, INT, NOTHING, VECTOR, Operand, Value, binary

_LOADS = {
    (1, True): b"\x30", (1, False): b"\x31", (2, True): b"\x32", (2, False): b"\x33",
    (4, True): b"\x34", (4, False): b"\x35", (8, True): b"\x29", (8, False): b"\x29",
}  # fmt: skip
_STORES = {1: b"\x3c", 2: b"\x3d", 4: b"\x3e", 8: b"\x37"}
# Up to here wasmtime's guard pages stand in for a test of the address.
_MAX_OFFSET = 1 << 24


class Address:
    """Unless `base` is known or an atom, the address must be used once, and at once."""

    __slots__ = ("base", "offset")

    def __init__(self, base: Operand, offset: int = 0) -> None:
        self.base = base
        self.offset = offset

    def __add__(self, offset: int) -> "Address":
        return Address(self.base, self.offset + offset)

    def moved(self, distance: Operand) -> "Address":
        """By a distance that is not negative."""
        if not isinstance(distance, Value):
            return Address(self.base, self.offset + distance)
        if not isinstance(self.base, Value):
            return Address(distance, self.offset + self.base)
        return Address(binary(self.base, "+", distance), self.offset)

    @property
    def value(self) -> Operand:
        return binary(self.base, "+", self.offset)

    def _access(self, opcode: bytes, stored: bytes = b"") -> bytes:
        is_near = isinstance(self.base, Value) and 0 <= self.offset < _MAX_OFFSET
        base, offset = (self.base, self.offset) if is_near else (self.value, 0)
        return values.narrowed(base) + stored + opcode + b"\0" + wasm.unsigned(offset)

    def load(self, size: int = 8, is_signed: bool = False) -> Value:
        return Value(INT, self._access(_LOADS[size, is_signed]))

    def store(self, value: Operand, size: int = 8) -> Value:
        return Value(NOTHING, self._access(_STORES[size], values.coerce(value, INT).code))

    def load_real(self, size: int) -> Value:
        return Value(FLOAT, self._access(b"\x2a") + b"\xbb" if size == 4 else self._access(b"\x2b"))

    def store_real(self, value: Operand, size: int) -> Value:
        code = values.coerce(value, FLOAT).code
        access = self._access(b"\x38", code + b"\xb6") if size == 4 else self._access(b"\x39", code)
        return Value(NOTHING, access)

    def load_vector(self) -> Value:
        return Value(VECTOR, self._access(b"\xfd\0"))

    def store_vector(self, value: Value) -> Value:
        return Value(NOTHING, self._access(b"\xfd\x0b", value.code))


# Where a variable is: in memory, or in a variable of the function.
Spot = Address | Value


def pieces(size: int) -> list[tuple[int, int]]:
    """The offsets and sizes of the accesses that cover so many bytes."""
    found, offset = [], 0
    for width in (16,) * (size > 32) + (8, 4, 2, 1):
        while size - offset >= width:
            found.append((offset, width))
            offset += width
    return found
