"""Finds the loops that read a text file a character at a time, which can run as Python `for`s.

    while not eoln(f) do begin read(f, c); ... end

and the same with `eof`, qualify if the rest of the body can neither look at a file nor leave.
"""

from typing import NamedTuple

from scriptlangs.core.nodes import Node, walk
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.symbols import Routine

_HARMLESS_WITH_FILES = ("write", "writeln", "page")
_DISTURBING = ("readkey", "keypressed", "dispose")


class Scan(NamedTuple):
    file: nodes.Access
    until: str  # "eoln" or "eof"
    character: nodes.Access
    rest: nodes.Compound


class Scanner:
    def __init__(self) -> None:
        self._quiet: set[Routine] = set()

    def note(self, routine: Routine, body: nodes.Compound) -> None:
        """Learn about a routine. Until then, a call of it counts as disturbing."""
        self._quiet.add(routine)  # it may call itself
        if any(self._disturbs(each) for each in walk(body)):
            self._quiet.remove(routine)

    def find(self, loop: nodes.While) -> Scan | None:
        test = loop.condition.operand if isinstance(loop.condition, nodes.Convert) else None
        match test, loop.body:
            case (
                nodes.Unary(operand=nodes.BuiltinCall(arguments=[nodes.Access() as file]) as end),
                nodes.Compound(
                    statements=[nodes.CallStatement(call=nodes.BuiltinCall() as read), *rest]
                ),
            ) if end.builtin.name in ("eoln", "eof") and read.builtin.name == "read":
                pass
            case _:
                return None
        match read.arguments:
            case [nodes.Access(variable=file.variable), nodes.Access() as character]:
                is_plain = file.type is types.TEXT and character.type is types.CHAR
                if is_plain and not any(self._disturbs(n) or _leaves(n) for n in walk(*rest)):
                    return Scan(file, end.builtin.name, character, nodes.Compound(loop.at, rest))
        return None

    def _disturbs(self, node: Node) -> bool:
        if isinstance(node, nodes.RoutineCall):
            return node.routine not in self._quiet
        if isinstance(node, nodes.BuiltinCall) and node.builtin.name not in _HARMLESS_WITH_FILES:
            has_file = any(each.type.holds_file for each in node.arguments)
            return has_file or node.builtin.name in _DISTURBING
        return isinstance(node, nodes.Buffer | nodes.Goto | nodes.Labelled)


def _leaves(node: Node) -> bool:
    return isinstance(node, nodes.BuiltinCall) and node.builtin.name == "exit"
