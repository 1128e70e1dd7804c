"""Finds the `command` calls whose leading `/` could only have come from outside the script.

A bot that repeats what it hears with `command($heard)` must say "/quit", not obey it.
Likewise only a call that the script's own byte 1 can reach may send CTCP.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.pil import nodes

# Where text comes from: a variable's name, or one of these.
_OUTSIDE, _OWN_SLASH, _OWN_CTCP = "outside", "own slash", "own ctcp"


class Origins:
    def __init__(self, script: nodes.Script) -> None:
        flows: dict[str, set[str]] = defaultdict(set)
        for node in walk(script):
            match node:
                case nodes.Assign(target=nodes.Variable(is_string=True, name=name)):
                    sources = list(_leading_sources([node.value]))
                case nodes.Call(name="strins", arguments=[source, nodes.Variable(name=name), _]):
                    sources = list(_sources(source))
                case nodes.Call(name="fileread", arguments=[_, _, nodes.Variable(name=name)]):
                    sources = [_OWN_SLASH]
                case _:
                    continue
            for origin in sources:
                flows[origin].add(name)
        self._outside = _reached(flows, _OUTSIDE)
        self._own_slash = _reached(flows, _OWN_SLASH)
        self._own_ctcp = _reached(flows, _OWN_CTCP)

    def is_outside_text(self, items: Sequence[nodes.Expression]) -> bool:
        sources = set(_leading_sources(items))
        return bool(sources & self._outside) and not sources & self._own_slash

    def may_write_ctcp(self, items: Sequence[nodes.Expression]) -> bool:
        return not self._own_ctcp.isdisjoint(_leading_sources(items))


def _reached(flows: dict[str, set[str]], origin: str) -> set[str]:
    reached, pending = {origin}, [origin]
    while pending:
        new = flows[pending.pop()] - reached
        reached |= new
        pending += new
    return reached


def _leading_sources(items: Sequence[nodes.Expression]) -> Iterator[str]:
    """The sources of joined items, but for a slash that can never stand first."""
    may_lead = True
    for part in nodes.joined_parts(*items):
        yield from (each for each in _sources(part) if may_lead or each != _OWN_SLASH)
        may_lead &= part.is_string and not (isinstance(part, nodes.String) and part.value)


def _sources(root: nodes.Expression) -> Iterator[str]:
    pending = [root]
    while pending:
        node = pending.pop()
        match node:
            case nodes.Expression(is_string=False):
                pass
            case nodes.String():
                if node.value.startswith("/"):
                    yield _OWN_SLASH
                if "\x01" in node.value:
                    yield _OWN_CTCP
            case nodes.Variable(is_system=False):
                yield node.name
            case nodes.Binary():
                pending += node.left, node.right
            case nodes.Call(name="char", arguments=[code]):
                if not isinstance(code, nodes.Number) or code.value == ord("/"):
                    yield _OWN_SLASH
                elif code.value == 1:
                    yield _OWN_CTCP
            case nodes.Call() if node.name not in ("nicklist", "snicklist", "snick"):
                pending += node.arguments
            case _:
                yield _OUTSIDE
