"""What the library does with the values that it is given."""

from collections.abc import Sequence
from typing import Protocol

from scriptlangs.pika_strings.builtins import BuiltIn
from scriptlangs.pika_strings.exposure.store import (
    ANYWHERE,
    ITSELF,
    NOTHING,
    NUMBERED,
    SCALAR,
    TEXT,
    Place,
    Store,
    Values,
    elements,
    union,
)

Arguments = Sequence[Values | None]
OBJECTS = "what this() can give"
_LIBRARY_FILES = {"stdlib.pika", "debug.pika"}
_ONLOOKERS = {
    *("trace", "traceCalls", "traceErrors", "traceVerbose", "debug", "profile"),
    *("callstack", "describeCall"),
}
_SCALAR_RESULTS = {"wildmatch", "length", "compare", "ordinal", "find", "search", "span"}


class Flow(Protocol):
    """What the library needs of `flow`."""

    store: Store

    def see(self, values: Values) -> None: ...
    def see_all(self, reason: str) -> None: ...
    def targets(self, references: Values) -> set[Place]: ...
    def keys(self, values: Values) -> set[str | None]: ...
    def read(self, places: set[Place]) -> Values: ...
    def own_argument(self, position: int) -> Place: ...
    def call_back(self, functions: Values, *arguments: Values | None) -> Values: ...
    def evaluate(self, codes: Values, in_a_frame: bool) -> Values: ...
    def bake(self, templates: Values) -> None: ...


def apply(flow: Flow, built_in: BuiltIn, arguments: Arguments) -> Values:
    """The results of a call. A function that has no rule here sees all that it is given."""
    call = _Call(flow, built_in, arguments)
    for rule in (call.with_variables, call.with_a_container, call.with_code):
        if (results := rule()) is not None:
            return results
    return call.with_texts()


class _Call:
    """Each `with_` method gives None for a function that is not of its kind."""

    def __init__(self, flow: Flow, built_in: BuiltIn, arguments: Arguments) -> None:
        self._flow = flow
        self._built_in = built_in
        self._arguments = arguments

    def _value(self, position: int) -> Values:
        return self._rest(position, position + 1)

    def _rest(self, start: int, stop: int | None = None) -> Values:
        return union(filter(None, self._arguments[start:stop]))

    def _places(self, position: int, key: str | None = ITSELF) -> set[Place]:
        places = self._flow.targets(self._value(position))
        return places if key == ITSELF else elements(places, key)

    def with_variables(self) -> Values | None:
        flow, write, count = self._flow, self._flow.store.write, len(self._arguments)
        match self._built_in.name:
            case "args" | "vargs":
                named = [n for n, each in enumerate(self._arguments) if each is not None]
                given = flow.read({flow.own_argument(0)})
                for index, position in enumerate(named):
                    given = flow.read({flow.own_argument(index)})
                    write(self._places(position), given)
                return given | SCALAR
            case "defaults":
                for position in range(0, count, 2):
                    write(self._places(position), self._value(position + 1))
                return union(map(self._value, range(1, count, 2))) | SCALAR
            case "coalesce":
                references = {each for each in self._rest(0) if isinstance(each, Place)}
                others = self._rest(0) - references
                if others & TEXT or any(str(each).startswith(":") for each in others):
                    references.add(ANYWHERE)
                return flow.read(references) | others
            case "swap":
                places = self._places(0) | self._places(1)
                write(places, flow.read(places))
                return flow.read(places)
            case "exists" | "delete" | "prune" | "resetQueue" | "queueSize":
                self._places(0)
                return SCALAR
            case "ascend":
                return {Place(each.root, key) for each in self._places(0) for key in (ITSELF, None)}
            case "dump" | "sourceFor":
                shown = self._places(0) | self._places(0, None)
                flow.see(flow.read(shown or {ANYWHERE}) | self._rest(1))
                return TEXT
        return None

    def with_a_container(self) -> Values | None:
        flow, write, name = self._flow, self._flow.store.write, self._built_in.name
        match name:
            case "append" | "compose" | "pushBack" | "pushFront" | "insert" | "fill":
                first = {"insert": 2, "fill": 3}.get(name, 1)
                flow.see(self._rest(1, first))
                write(self._places(0, NUMBERED), self._rest(first))
            case "map":
                for position in range(1, len(self._arguments), 2):
                    for key in flow.keys(self._value(position)):
                        write(self._places(0, key), self._value(position + 1))
            case "set" | "remove":
                self._places(0)
                flow.see(self._rest(1))
            case "sort" | "rsort":
                flow.see(flow.read(self._places(0, NUMBERED)))
            case "equal":
                flow.see(flow.read(self._places(0, NUMBERED) | self._places(1, NUMBERED)))
                return SCALAR
            case "popBack" | "popFront":
                return flow.read(self._places(0, NUMBERED))
            case "decompose":
                write(flow.targets(self._rest(1)), flow.read(self._places(0, NUMBERED)))
                return SCALAR
            case "copy" | "inject":
                flow.see(self._rest(1, 3) | self._rest(4))
                write(self._places(3, NUMBERED), flow.read(self._places(0, NUMBERED)))
                return self._value(3)
            case "clone":
                for key in (ITSELF, None):
                    write(self._places(1, key), flow.read(self._places(0, key)))
                return self._value(1)
            case "foreach" | "iterate":
                places = self._places(0, None if name == "foreach" else NUMBERED)
                flow.call_back(self._value(1), places, TEXT, flow.read(places))
                return SCALAR
            case _:
                return None
        return self._value(0)

    def with_code(self) -> Values | None:
        flow, name = self._flow, self._built_in.name
        match name:
            case "construct" | "new" | "newLocal" | "destruct" | "gc":
                is_given = name in ("construct", "destruct")
                objects = self._places(0) if is_given else {Place(NUMBERED)}
                flow.store.note(OBJECTS, objects)
                flow.call_back(flow.read(elements(objects, "destruct")))
                flow.call_back(self._value(is_given), *self._arguments[is_given + 1 :])
                return SCALAR if name in ("destruct", "gc") else objects
            case "this":
                return flow.store.note(OBJECTS)
            case "assert":
                flow.see(flow.call_back(self._value(0)))
                # Without a description, the claim's own text is the message.
                flow.see(self._value(1) or self._value(0))
            case "evaluate":
                flow.see(self._value(1))
                return flow.evaluate(self._value(0), in_a_frame=len(self._arguments) > 1)
            case "bake" if len(self._arguments) == 1:
                flow.bake(self._value(0))
            case "include" | "run":
                if not self._value(0) <= _LIBRARY_FILES:
                    flow.see_all("runs another file")
            case "bake" | "invoke" | "invokeMethod" | "elevate":
                flow.see_all(f"runs code through {name}()")
            case _ if name in _ONLOOKERS:
                flow.see_all(f"looks at its calls with {name}()")
            case _:
                return None
        return TEXT

    def with_texts(self) -> Values:
        flow = self._flow
        for position in range(len(self._arguments)):
            values, parameter = self._value(position), self._built_in.parameter(position)
            if parameter.startswith(">"):
                results = flow.call_back(values, TEXT, TEXT)
                flow.see(NOTHING if self._built_in.name in ("try", "tokenize") else results)
            elif parameter.startswith("@"):
                flow.store.write(self._places(position) | self._places(position, NUMBERED), TEXT)
            else:
                flow.see(values)
        is_scalar = self._built_in.topic == "maths" or self._built_in.name in _SCALAR_RESULTS
        return SCALAR if is_scalar else TEXT
