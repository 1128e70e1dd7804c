"""The random choices behind one program."""

from itertools import count
from random import Random


class Choices:
    def __init__(self, seed, turbo, portable):
        self.random = Random(seed)
        self.choose, self.between = self.random.choice, self.random.randint
        self.turbo, self.portable = turbo, portable
        self.free_irie = not turbo and not portable
        self._risk = 0 if portable else self.choose([0, 0.01, 0.03, 0.1])
        self._numbers = count(1)

    def chance(self, probability):
        return self.random.random() < probability

    def risky(self):
        """Whether to leave out a guard against an error."""
        return self.chance(self._risk)

    def name(self, prefix):
        return f"{prefix}{next(self._numbers)}"

    def one_of(self, *makers):
        """What a random one of them makes. One that is false, or makes nothing, is passed over."""
        while True:
            if (maker := self.choose(makers)) and (made := maker()):
                return made
