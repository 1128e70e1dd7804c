"""What code in the typed subset of Python has besides the language: markers and instructions.

Such code is never called from Python. `translator` compiles it, and says what the subset holds.
"""

from collections.abc import Callable
from typing import Annotated, Any, NoReturn, TypeVar, cast

from scriptlangs.core.native.values import U32, Record, Vector, size_of

__all__ = ["U32", "Record", "Vector", "size_of"]

_T = TypeVar("_T")
_F = TypeVar("_F", bound=Callable[..., Any])
_R = TypeVar("_R", bound=Record)

# A parameter whose argument is known while building. Each such argument gets its own function.
Known = Annotated[_T, "known"]


def inline(function: _F) -> _F:
    """Each call is replaced by the body."""
    function.__dict__["is_inline"] = True
    return function


def host(function: _F) -> _F:
    """The machine's services have a method of this name, which may run in any thread."""
    function.__dict__["host"] = "any"
    return function


def effect(function: _F) -> _F:
    """As `host`, for a method that must run in its turn, in the thread that started the run."""
    function.__dict__["host"] = "owner"
    return function


def hook(function: _F) -> _F:
    """The lowering supplies the body, with `ModuleBuilder.bind`."""
    function.__dict__["is_hook"] = True
    return function


class Static:
    """Memory that each module sets aside, as zeros, if its code mentions it."""

    def __init__(self, size: int, record: type[Record] | None = None) -> None:
        self.size = size
        self.record = record


def static(record: type[_R]) -> _R:
    return cast(_R, Static(size_of(record), record))


def static_bytes(size: int) -> int:
    return cast(int, Static(size))


def supplied(kind: type[_T]) -> _T:
    """An object that the lowering supplies, with `ModuleBuilder.bind`."""
    return cast(_T, object())


class Instruction:
    """A letter for each operand and for the result: `i` an integer, `b` a truth, `f` a float,
    `v` a vector, `a` an integer that the instruction has in 32 bits."""

    def __init__(self, operands: str, result: str, code: bytes) -> None:
        self.operands = operands
        self.result = result
        self.code = code


def _instruction(operands: str, result: str, code: str) -> Any:
    return Instruction(operands, result, bytes.fromhex(code))


load8: Callable[[int], int] = _instruction("a", "i", "310000")
load16: Callable[[int], int] = _instruction("a", "i", "330000")
load32: Callable[[int], int] = _instruction("a", "i", "350000")
load64: Callable[[int], int] = _instruction("a", "i", "290000")
store8: Callable[[int, int], None] = _instruction("ai", "", "3c0000")
store16: Callable[[int, int], None] = _instruction("ai", "", "3d0000")
store32: Callable[[int, int], None] = _instruction("ai", "", "3e0000")
store64: Callable[[int, int], None] = _instruction("ai", "", "370000")
load_float: Callable[[int], float] = _instruction("a", "f", "2b0000")
load_single: Callable[[int], float] = _instruction("a", "f", "2a0000bb")
store_single: Callable[[int, float], None] = _instruction("af", "", "b6380000")
store_float: Callable[[int, float], None] = _instruction("af", "", "390000")
# Atomic, so that a loop sees what another thread has stored.
load_flag: Callable[[int], bool] = _instruction("a", "b", "fe120000")
load_atomic: Callable[[int], int] = _instruction("a", "i", "fe110300")
# Both take the destination first and the size last.
move: Callable[[int, int, int], None] = _instruction("aaa", "", "fc0a0000")
fill: Callable[[int, int, int], None] = _instruction("aaa", "", "fc0b00")
memory_pages: Callable[[], int] = _instruction("", "a", "3f00")
grow_memory: Callable[[int], int] = _instruction("a", "a", "4000")
trap: Callable[[], NoReturn] = _instruction("", "", "00")
call_host: Callable[[], None] = _instruction("", "", "1000")

leading_zeros: Callable[[int], int] = _instruction("i", "i", "79")
lowest_bit: Callable[[int], int] = _instruction("i", "i", "7a")
bit_count: Callable[[int], int] = _instruction("i", "i", "7b")
# These take their operands as unsigned.
below: Callable[[int, int], bool] = _instruction("ii", "b", "54")
shift_right: Callable[[int, int], int] = _instruction("ii", "i", "88")
unsigned_quotient: Callable[[int, int], int] = _instruction("ii", "i", "80")
unsigned_remainder: Callable[[int, int], int] = _instruction("ii", "i", "82")
# The first if the truth holds, else the second; without a jump.
select: Callable[[int, int, bool], int] = _instruction("iib", "i", "1b")

square_root: Callable[[float], float] = _instruction("f", "f", "9f")
floor: Callable[[float], float] = _instruction("f", "f", "9c")
truncated: Callable[[float], float] = _instruction("f", "f", "9d")
# A half goes to the even neighbour.
nearest: Callable[[float], float] = _instruction("f", "f", "9e")
with_sign_of: Callable[[float, float], float] = _instruction("ff", "f", "a6")
# To the precision of 32 bits.
as_single: Callable[[float], float] = _instruction("f", "f", "b6bb")
float_bits: Callable[[float], int] = _instruction("f", "i", "bd")
float_from_bits: Callable[[int], float] = _instruction("i", "f", "bf")
select_float: Callable[[float, float, bool], float] = _instruction("ffb", "f", "1b")

load_vector: Callable[[int], Vector] = _instruction("a", "v", "fd000000")
store_vector: Callable[[int, Vector], None] = _instruction("av", "", "fd0b0000")
splat: Callable[[int], Vector] = _instruction("a", "v", "fd0f")
# The top bit of each byte.
top_bits: Callable[[Vector], int] = _instruction("v", "a", "fd64")
# Comparisons give all ones in each byte for which they hold.
equal_bytes: Callable[[Vector, Vector], Vector] = _instruction("vv", "v", "fd23")
greater_signed_bytes: Callable[[Vector, Vector], Vector] = _instruction("vv", "v", "fd27")
add_bytes: Callable[[Vector, Vector], Vector] = _instruction("vv", "v", "fd6e")
shift_bytes_right: Callable[[Vector, int], Vector] = _instruction("va", "v", "fd6d")
# For each byte of the second, that byte of the first; 0 from 16 on.
look_up_bytes: Callable[[Vector, Vector], Vector] = _instruction("vv", "v", "fd0e")


def vector_of(data: bytes) -> Vector:
    """A constant."""


def address_of(data: bytes) -> int:
    """Where these constant bytes stand in memory."""
