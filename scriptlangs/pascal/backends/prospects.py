"""What the native engine would have to leave to Python, and whether it is then worth starting."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from scriptlangs.core.syntax.nodes import Node, children, walk
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model.symbols import Routine

if TYPE_CHECKING:
    from scriptlangs.pascal.backends.native.plan import Plan

# What the native engine takes beyond Python: for a function of numbers and texts, for one that
# uses a file or the screen, and for one that may wait, which another thread must do.
_SECONDS_A_CALL, _SECONDS_A_STREAM_CALL, _SECONDS_A_WAIT = 3e-6, 15e-6, 50e-6
SECONDS_AN_ERROR_WRITE = 30e-6  # all other output is passed on first
_WAITING = ("databases.", "external.")
_ON_STREAMS = ("files.", "terminal.", "turbo.files.", "turbo.crt.")


def host_calls(plan: "Plan") -> dict[str, float]:
    """The operations for which a module must always call the host, with the seconds for that."""
    calls = [node for node, _ in plan.sites if isinstance(node, form.Apply)]
    return {each.operation: _cost_of(each.operation) for each in calls if _is_host_call(each)}


def _cost_of(operation: str) -> float:
    if operation.startswith(_WAITING):
        return _SECONDS_A_WAIT
    return _SECONDS_A_STREAM_CALL if operation.startswith(_ON_STREAMS) else _SECONDS_A_CALL


def _is_host_call(node: Node) -> bool:
    from scriptlangs.pascal.backends.native.twins import is_left_to_python

    return isinstance(node, form.Apply) and is_left_to_python(node)


def may_gain(plan: "Plan") -> bool:
    """For a run that cannot be watched first: whether it can compute for long without the host."""
    if any(each.startswith(_WAITING) for each in plan.operations):
        return False
    return _may_recurse(plan) or any(
        isinstance(node, form.Loop | form.Count | form.Each | form.Goto)
        and not any(map(_is_host_call, _in_every_round(node)))
        for node, _ in plan.sites
    )


def _in_every_round(loop: Node) -> Iterator[Node]:
    parts = loop.body if isinstance(loop, form.Count | form.Each) else children(loop)
    for part in parts:
        if isinstance(part, form.If):
            yield from walk(part.condition)
        elif isinstance(part, form.Value | form.Assign | form.Bind | form.Do):
            yield from walk(part)
        elif isinstance(part, form.Receive):
            yield from walk(part.call)


def _may_recurse(plan: "Plan") -> bool:
    callees: dict[Routine, set[Routine]] = {routine: set() for routine in plan.functions}
    for node, caller in plan.sites:
        if isinstance(node, form.RoutineValue):
            return True
        if isinstance(node, form.Call):
            callees[caller].add(node.routine)
    while leaves := [it for it, called in callees.items() if callees.keys().isdisjoint(called)]:
        for each in leaves:
            del callees[each]
    return bool(callees)
