"""What variables may hold at any time of any run. All variables of one name count as one."""

from collections import defaultdict
from collections.abc import Iterable, Set
from enum import Enum
from typing import NamedTuple

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pika_strings.builtins import BuiltIn

# The key of a variable itself. And what stands for any numeral, as a key or as a name.
ITSELF, NUMBERED = "", "0"


class Place(NamedTuple):
    """A variable's name and its last key, each None if it can be any.

    The root of a function's arguments is its node.
    """

    root: str | Node | None
    key: str | None = ITSELF

    def element(self, key: str | None) -> "Place":
        last = (key or "").rpartition(".")[2] or "."
        is_numbered = last.lstrip("-").isdigit()
        # `$[0]` is `$0`, and a reference that can be any can be `@$`.
        of_arguments = isinstance(self.root, Node) or self.root == "$"
        of_arguments |= is_numbered and self.root is None
        if key is None or last.startswith("$") or (self.key is None and of_arguments):
            return Place(self.root, None)
        return Place(self.root, NUMBERED if is_numbered else last)

    def may_be(self, other: "Place") -> bool:
        if self.root is None:
            # The elements of a reference to a frame are that frame's variables.
            return self.key is None or other.key in (None, self.key) or other == Place(self.key)
        if other.root is None:
            return other.may_be(self)
        keys = {self.key, other.key}
        return self.root == other.root and (len(keys) == 1 or (None in keys and ITSELF not in keys))


ANYWHERE = Place(None, None)


class Computed(Enum):
    SCALAR = "a number or a boolean"
    TEXT = "any text, so also code or a reference"


# A node is a function or a lambda, a place is a reference, and a string is a literal's.
Value = Node | Place | BuiltIn | Computed | str
Values = Set[Value]
NOTHING: Values = frozenset()
SCALAR: Values = frozenset([Computed.SCALAR])
TEXT: Values = frozenset([Computed.TEXT])


def union(groups: Iterable[Values]) -> Values:
    return set[Value]().union(*groups)


def elements(places: Iterable[Place], key: str | None = None) -> set[Place]:
    return {place.element(key) for place in places}


class Store:
    def __init__(self) -> None:
        self.has_grown = False
        self._roots: defaultdict[object, dict[Place, set[Value]]] = defaultdict(dict)
        self._notes: defaultdict[object, set[Value]] = defaultdict(set)

    def read(self, places: Iterable[Place]) -> Values:
        found: set[Value] = set()
        for place in places:
            roots = [self._roots[place.root], self._roots[None]]
            if place.root is None:
                roots = list(self._roots.values())
            for cells in roots:
                found.update(*(held for cell, held in cells.items() if place.may_be(cell)))
        return found

    def write(self, places: Iterable[Place], values: Values) -> None:
        for place in places:
            self._add(self._roots[place.root].setdefault(place, set()), values)

    def note(self, topic: object, values: Values = NOTHING) -> Values:
        """Add to values that are in no variable, as a function's results. Gives all so far."""
        self._add(self._notes[topic], values)
        return frozenset(self._notes[topic])

    def _add(self, held: set[Value], values: Values) -> None:
        if not values <= held:
            held.update(values)
            self.has_grown = True
