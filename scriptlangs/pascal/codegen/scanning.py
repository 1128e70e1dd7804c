"""Finds the loops that read a text file a character at a time, which can run as Python `for`s.

    while not eoln(f) do begin read(f, c); ... end

and the same with `eof`, qualify if the rest of the body can neither look at a file nor leave.
If all that the body of an `eoln` loop does besides computing is to write to one text file, the
line's output is gathered and written at once.
"""

from typing import NamedTuple

from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.symbols import Routine

_HARMLESS_WITH_FILES = ("write", "writeln", "page")
_PURE = ("ord", "chr", "succ", "pred", "abs", "odd", "inc", "dec", "length", "upcase", "locase")
_DISTURBING = ("readkey", "keypressed", "dispose")


class Scan(NamedTuple):
    file: nodes.Access
    until: str  # "eoln" or "eof"
    character: nodes.Access
    rest: nodes.Compound
    sink: nodes.Access | None  # the file whose output can be gathered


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
                    until, body = end.builtin.name, nodes.Compound(loop.at, rest)
                    sink = _sole_sink(body, file) if until == "eoln" else None
                    return Scan(file, until, character, body, sink)
        return None

    def _disturbs(self, node: Node) -> bool:
        if isinstance(node, nodes.RoutineCall):
            return node.routine not in self._quiet
        if isinstance(node, nodes.BuiltinCall) and node.builtin.name not in _HARMLESS_WITH_FILES:
            has_file = any(each.type.holds_file for each in node.arguments)
            return has_file or node.builtin.name in _DISTURBING
        return isinstance(node, nodes.Buffer | nodes.Goto | nodes.Labelled)


def _sole_sink(body: nodes.Compound, source: nodes.Access) -> nodes.Access | None:
    """Only a file that is not a parameter is surely another than the one being read."""
    files = []
    for node in walk(body):
        if isinstance(node, nodes.RoutineCall | nodes.While | nodes.Repeat | nodes.For):
            return None
        if isinstance(node, nodes.BuiltinCall) and node.builtin.name not in _PURE:
            file = node.arguments[0] if node.builtin.name in ("write", "writeln") else None
            if not isinstance(file, nodes.Access) or file.type is not types.TEXT:
                return None
            files.append(file)
    variables = {file.variable for file in files}
    if len(variables) != 1 or source.variable in variables:
        return None
    return None if source.variable.by_reference or files[0].variable.by_reference else files[0]


def _leaves(node: Node) -> bool:
    return isinstance(node, nodes.BuiltinCall) and node.builtin.name == "exit"
