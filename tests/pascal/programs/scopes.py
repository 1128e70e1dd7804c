"""The variables and routines in view, and the places that can be selected from them."""

from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tests.pascal.programs.data_types import Type, Types, pick

BUDGET = 1500  # about how many statements one call of a routine may run


class Place(NamedTuple):
    text: str
    type: Type
    writable: bool = True
    packed: bool = False


@dataclass
class Routine:
    name: str
    parameters: list  # of (mode, name, type); the mode "function" has no type
    result: Type | None
    pure: bool  # it changes only its own variables
    recursive: bool = False  # its first parameter is then the depth that is left
    nested: bool = False
    cost: int = 1
    variables: list = field(default_factory=list)  # declarations
    labels: list = field(default_factory=list)
    preparation: list = field(default_factory=list)  # statements that run first


@dataclass(frozen=True)
class Scope:
    routine: Routine
    places: tuple = ()
    routines: tuple = ()
    jumps: tuple = ()  # the statements that may leave from here
    repeats: int = 1  # how often this point may be reached in one call


class Scopes(Types):
    scope: Scope

    @contextmanager
    def within(self, *places, **changes):
        outer, names = self.scope, {each.text for each in places}
        visible = [each for each in outer.places if each.text not in names]
        self.scope = replace(outer, places=(*visible, *places), **changes)
        yield
        self.scope = outer

    def temporary(self, type_name):
        """A variable of the present routine that no other statement uses."""
        name = self.name("k")
        self.scope.routine.variables.append(f"{name}: {type_name}")
        return name

    def variable(self, type):
        """A new variable with a value."""
        name = self.temporary(type.name)
        self.scope.routine.preparation.append(f"init{type.name}({name}, {self.between(0, 99)});")
        return Place(name, type)

    def spend(self, cost):
        """Whether the routine can afford to run so many statements here."""
        routine, total = self.scope.routine, cost * self.scope.repeats
        if affordable := routine.cost + total <= BUDGET:
            routine.cost += total
        return affordable

    def place(self, wanted, depth=1, write=False, refer=False):
        """A place of a type, of some kinds or that passes a test. None if there is none."""
        if isinstance(wanted, Type):
            return self.place(lambda it: it is wanted, depth, write, refer)
        if isinstance(wanted, tuple):
            return self.place(lambda it: it.kind in wanted, depth, write, refer)
        daring = self.risky()
        found = [
            (root, steps, type)
            for root in self.scope.places
            for steps, type in root.type.parts
            if wanted(type) and self._allows(root, steps, write, refer, daring)
        ]
        if not found:
            return None
        if self.chance(0.4):
            found = [each for each in found if each[0].type in self.favourites][:4] or found
        if depth <= 0:
            found = [each for each in found if not each[1]] or found
        # The variables declared last are the local ones.
        place, steps, type = self.choose(found[-4:] if self.chance(0.4) else found)
        for outer, name in steps:
            place = place._replace(
                text=place.text + self._selector(place.text, outer, name, depth - 1),
                writable=place.writable and not self._leaves_a_pure_routine(outer),
                packed=place.packed or outer.packed,
            )
        return place._replace(type=type)

    def target(self, type, refer=False):
        return self.place(type, write=True, refer=refer) or self.variable(type)

    def _leaves_a_pure_routine(self, outer):
        return self.scope.routine.pure and outer.kind in ("pointer", "dynamic")

    def _allows(self, root, steps, write, refer, daring):
        """A reference into a dynamic array dangles once that is resized.

        In Turbo the engines differ on the bytes of an inactive variant that are no value of it.
        """
        if (write and not root.writable) or (refer and root.packed):
            return False
        return not any(
            (name in outer.variants and (self.turbo or not daring))
            or (write and self._leaves_a_pure_routine(outer))
            or (refer and (outer.packed or (outer.kind == "dynamic" and not daring)))
            for outer, name in steps
        )

    def _selector(self, text, outer, name, depth):
        if outer.kind == "array":
            return f"[{self.value(outer.index, depth)}]"
        if outer.kind in ("dynamic", "open"):
            return f"[{self.position(text, outer.low, depth)}]"
        return f".{name}" if name else "^"

    def position(self, text, first, depth):
        """An index into a string or an array that is not empty."""
        if self.risky():
            return self.integer(depth, constant=False)
        if depth < 0 or self.chance(0.3):
            return str(first)
        return f"{first} + {pick(self.integer(depth), f'length({text})')}"
