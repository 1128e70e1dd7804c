"""Raises, with the Python engine's own functions, the error of a check that has failed."""

from collections.abc import Sequence

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.services import implementation
from scriptlangs.pascal.library import lists, strings
from scriptlangs.pascal.library.extents import beyond
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.runtime import checks, exceptions, values
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value
from scriptlangs.pascal.runtime.variants import Selector

# The operations at which the module asks only with the few words that a message needs.
OPERATIONS = frozenset({
    "div", "mod", "rem", "/", "span", "checks.fit_set", "lists.insert", "lists.delete",
    "exceptions.as_a",
})  # fmt: skip


def dead_pointer(machine: Machine, word: int) -> Value:
    """What Python has for a pointer that leads nowhere."""
    if machine.dialect.turbo:
        return [] if word else False
    return False if word == protocol.IRIE_NIL else [] if word else None


def _exact(words: Sequence[int]) -> int:
    return words[0] % (1 << 64) + (words[1] << 64)


def _call(machine: Machine, operation: str, *arguments: Value) -> Value:
    function, takes_machine = implementation(operation)
    return function(*[machine] * takes_machine, *arguments)


def fail(machine: Machine, node: Node, words: Sequence[int], wide: dict[int, int]) -> Value:
    """A few checks give a value to go on with. `wide` has what a word has stood for."""
    first, second = words
    match node:
        case form.Check(test="range"):
            value = wide.get(first, _exact(words))
            return _call(machine, node.fault, value, *node.details)
        case form.Check(test="length"):
            _call(machine, node.fault, range(first), *node.details)
        case form.Check(test="points") if second:
            raise checks.left_variable()
        case form.Check(test="points"):
            _call(machine, node.fault, dead_pointer(machine, first), *node.details)
        case form.Check():
            _call(machine, node.fault, None, *node.details)
        case form.Narrow(type=types.Ordinal() as type):
            checks.overflowed(_exact(words), type)
        case form.Item(first=0):
            checks.outside(first, range(second))
        case form.Item():
            checks.position(range(second), first)
        case form.Character(base=base):
            module = form.characters_module(base.type)
            _call(machine, f"{module}.character_at", bytes(second), first, base.type)
        case form.Assign(place=form.Character(base=form.Place(type=types.String() as string))):
            checks.with_character(b"", string.capacity + 1, 1, string)
        case form.Target(type=type):
            raise beyond(layout_of(type, turbo=True).size, first, turbo=True)
        case form.Element(type=type) if second:
            raise beyond(layout_of(type, turbo=True).size, max(first, 0), turbo=True)
        case form.Variant(part=part):
            fields = [first] * values.slot_of_part(part) + [(0, b"")]
            Selector(machine, part).enter(fields, node.number, node.field_name, node.use)
        case form.Apply():
            _fail_operation(machine, node, first, second)
    raise IndexError


def _fail_operation(machine: Machine, node: form.Apply, first: int, second: int) -> None:
    match node.operation, node.operands:
        case "/", _ if machine.dialect.turbo:
            exceptions.divide_by_zero(first)
        case "span", _:
            checks.members(first, second)
        case "checks.fit_set", [_, types.Ordinal() as base]:
            checks.fit_set(frozenset([first]), base)
        case "lists.insert", _:
            lists.insert(None, [None] * second, first)
        case "lists.delete", _:
            strings.require_position(first)
        case "exceptions.as_a", _:
            exceptions.as_a(exceptions.create(("",), b""), "Exception")
    raise ZeroDivisionError
