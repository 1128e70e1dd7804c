"""A wildcard pattern as a row of steps, and an automaton that follows them in linear time."""

import re
from itertools import accumulate
from operator import getitem
from typing import NamedTuple


class CharacterSet(NamedTuple):
    ranges: tuple[tuple[str, str], ...]
    negated: bool = False

    def has(self, character: str) -> bool:
        return any(low <= character <= high for low, high in self.ranges) != self.negated

    def is_apart_from(self, other: "CharacterSet") -> bool:
        """True only if no character is in both."""
        if self.negated:
            return not other.negated and other.is_apart_from(self)
        if other.negated:
            return all(any(c <= a and b <= d for c, d in other.ranges) for a, b in self.ranges)
        return all(b < c or d < a for a, b in self.ranges for c, d in other.ranges)

    def regex(self) -> str:
        if not self.ranges:
            return "."
        members = (re.escape(a) + f"-{re.escape(b)}" * (a != b) for a, b in self.ranges)
        return f"[{'^' * self.negated}{''.join(members)}]"


ANY = CharacterSet((), True)


class Step(NamedTuple):
    """One character of a set, with `times` "", "?" or "*"; or a position to note, with no set."""

    characters: CharacterSet | None
    times: str = ""

    def regex(self) -> str:
        if self.characters is None:
            return "()"
        return self.characters.regex() + (self.times and self.times + "?")


class Automaton:
    """It reads the text backwards, to learn which steps lead to a match from each position.

    Sets of steps are bits. Bit n is the n-th step from the end, and bit 0 is the end itself.
    """

    def __init__(self, steps: list[Step]) -> None:
        self._steps = steps
        self._loops = self._optional = 0
        self._by_set: dict[CharacterSet, int] = {}
        self._taking: dict[str, int] = {}  # only for the first 256 characters
        for number, step in enumerate(reversed(steps), 1):
            self._loops |= (step.times == "*") << number
            self._optional |= bool(step.times or not step.characters) << number
            if step.characters:
                self._by_set[step.characters] = self._by_set.get(step.characters, 0) | 1 << number

    def marks(self, source: str, start: int) -> list[int] | None:
        """The positions noted, if `source` fits from `start` to its end."""
        search = _Search(self)
        last = search.state(self.with_skips(1))
        path = list(accumulate(reversed(source[start:]), getitem, initial=last))
        search.close()
        left, marks = len(path) - 1, []
        if not path[left].steps >> len(self._steps):
            return None
        for number, step in enumerate(self._steps, 1):
            following = 1 << len(self._steps) - number
            if not step.characters:
                marks.append(len(source) - left)
            elif not step.times:
                left -= 1
            while not path[left].steps & following:
                left -= 1
        return marks

    def taking(self, character: str) -> int:
        if (taking := self._taking.get(character)) is None:
            taking = sum(steps for each, steps in self._by_set.items() if each.has(character))
            if character <= "\xff":
                self._taking[character] = taking
        return taking

    def before(self, steps: int, taking: int) -> int:
        return self.with_skips((steps << 1 & ~self._loops | steps & self._loops) & taking)

    def with_skips(self, steps: int) -> int:
        """The carry of an addition runs through each row of optional steps."""
        first = steps << 1 & self._optional
        return steps | (self._optional + first ^ self._optional | first) & self._optional


class _Search:
    """The states that one text leads to."""

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._states: dict[int, _State] = {}
        self._taking: dict[str, int] = {}

    def state(self, steps: int) -> "_State":
        if steps not in self._states:
            new = self._states[steps] = _State()
            new.steps, new.search = steps, self
        return self._states[steps]

    def before(self, steps: int, character: str) -> "_State":
        if character not in self._taking:
            self._taking[character] = self._automaton.taking(character)
        return self.state(self._automaton.before(steps, self._taking[character]))

    def close(self) -> None:
        """The states refer to each other, and should not wait for the collector."""
        while self._states:
            self._states.popitem()[1].clear()


class _State(dict[str, "_State"]):
    """For each character, the state before it."""

    __slots__ = ("search", "steps")
    search: _Search
    steps: int

    def __missing__(self, character: str) -> "_State":
        self[character] = self.search.before(self.steps, character)
        return self[character]
