"""Functions of numbers."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from scriptlangs.core.integers import wrap32
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.model.types import INTEGER, MAX_WORD
from scriptlangs.pascal.runtime.machine import Machine

if TYPE_CHECKING:
    from random import Random

_CRC_POLYNOMIAL = 0x04C11DB7


def _too_large(name: str, x: float) -> RunError:
    return RunError(f"{name}({x:.12g}) is too large")


def _checked(
    name: str, function: Callable[[float], float], needs: str = ""
) -> Callable[..., float]:
    def apply(x: float) -> float:
        try:
            return function(x)
        except OverflowError:
            raise _too_large(name, x) from None
        except ValueError:
            raise RunError(f"{name} needs a {needs or 'finite number'}, not {x:.12g}") from None

    apply.__name__ = name
    return apply


root = _checked("sqrt", math.sqrt, "number that is not negative")
ln = _checked("ln", math.log, "positive number")
log = _checked("log", math.log10, "positive number")
exp = _checked("exp", math.exp)
sin = _checked("sin", math.sin)
cos = _checked("cos", math.cos)
tan = _checked("tan", math.tan)
arctan = _checked("arctan", math.atan)
sinh = _checked("sinh", math.sinh)
cosh = _checked("cosh", math.cosh)
tanh = _checked("tanh", math.tanh)


def pi() -> float:
    return math.pi


def magnitude(x: float) -> float:
    return abs(x)


def square(x: float) -> float:
    result = x * x
    if result == math.inf:
        raise _too_large("sqr", x)
    return result


def trunc(x: float) -> int:
    if not abs(x) < INTEGER.high + 1:
        raise RunError(f"trunc({x:.12g}) is beyond maxint")
    return int(x)


def nearest(x: float) -> int:
    if not abs(x) < INTEGER.high + 0.5:
        raise RunError(f"round({x:.12g}) is beyond maxint")
    whole = int(x)
    return whole + int(2 * (x - whole))


def whole_part(x: float) -> float:
    return math.modf(x)[1]


def fraction(x: float) -> float:
    return math.modf(x)[0]


def swap(x: int) -> int:
    return wrap32(int.from_bytes((x & MAX_WORD).to_bytes(4, "little"), "big"))


def crc32(crc: int, data: int, polynomial: int = _CRC_POLYNOMIAL) -> tuple[int]:
    """One step of long division, highest bit first."""
    for shift in range(7, -1, -1):
        divides = crc & 0x80000000
        crc = (crc << 1 | data >> shift & 1) ^ (polynomial if divides else 0)
    return (crc & MAX_WORD,)


def _generator(machine: Machine) -> "Random":
    from random import Random

    return Random(0)


def generator_state(machine: Machine) -> tuple[int, ...]:
    """The words of its Mersenne Twister, from which the native engine goes on."""
    words: tuple[int, ...] = machine.service(_generator).getstate()[1]
    return words[:-1]


def random_real(machine: Machine) -> float:
    return machine.service(_generator).random()


def random_integer(machine: Machine, limit: int) -> int:
    if not 0 < limit <= INTEGER.high:
        raise RunError(f"the limit of random must be in 1..maxint, not {limit:d}")
    # Only `random()` is promised to give the same numbers in every version of Python.
    return int(random_real(machine) * limit)


def randomize(machine: Machine, seed: int | None = None) -> None:
    machine.service(_generator).seed(time.time_ns() if seed is None else seed & MAX_WORD)
