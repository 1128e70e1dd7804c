"""Random numbers: for each `randseed`, the same ones as fpc gives."""

import math
import time
from collections.abc import Sequence
from random import Random

from scriptlangs.core.integers import UINT32_MAX
from scriptlangs.pascal.runtime.exceptions import Fault
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value

_STATE_WORDS = 624


class _Twister:
    """MT19937. Seeding inverts `randseed`, so that assigning the same seed again is noticed."""

    def __init__(self, machine: Machine) -> None:
        self.seed = machine.variable("randseed", 0)
        self._seen: int | None = None
        self._generator = Random(0)

    def draw(self) -> int:
        if self.seed[0] != self._seen:
            self._start()
        return self._generator.getrandbits(32)

    def _start(self) -> None:
        state = [self.seed[0]]
        for index in range(1, _STATE_WORDS):
            state.append((1812433253 * (state[-1] ^ state[-1] >> 30) + index) & UINT32_MAX)
        self._generator.setstate((3, (*state, _STATE_WORDS), None))
        self._seen = self.seed[0] = self.seed[0] ^ UINT32_MAX


def randomize(machine: Machine) -> None:
    machine.service(_Twister).seed[0] = time.time_ns() // 1000 & UINT32_MAX


def fraction(machine: Machine) -> float:
    return machine.service(_Twister).draw() / 2**32


def below(machine: Machine, limit: int) -> int:
    return machine.service(_Twister).draw() * (limit + (limit < 0)) >> 32


def below_int64(machine: Machine, limit: int) -> int:
    twister = machine.service(_Twister)
    number = twister.draw() | (twister.draw() & 0x7FFFFFFF) << 32
    return number % abs(limit) if limit else 0


def between(machine: Machine, start: int, end: int) -> int:
    return below_int64(machine, abs(start - end)) + min(start, end)


def one_of(machine: Machine, choices: Sequence[Value]) -> Value:
    if not choices:
        raise Fault(216, "there is nothing to choose from")
    return choices[below_int64(machine, len(choices))]


def gaussian(machine: Machine, mean: float, deviation: float) -> float:
    """By Marsaglia's polar method."""
    while True:
        x, y = 2 * fraction(machine) - 1, 2 * fraction(machine) - 1
        if 0 < (square := x * x + y * y) < 1:
            return math.sqrt(-2 * math.log(square) / square) * x * deviation + mean
