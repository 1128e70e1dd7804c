"""Fills the index of symbols. It reads the syntax tree, so code with errors is covered too."""

from collections.abc import Mapping, Sequence, Set

from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.core.syntax.source import Span
from scriptlangs.core.syntax.symbols import Kind, Symbol, SymbolIndex
from scriptlangs.gsc.builtins import ATTRIBUTES, BUILT_INS
from scriptlangs.gsc.syntax import nodes


class Indexer:
    """A variable is defined where the text first sets it, and a table where it is first filled."""

    def __init__(self, symbols: SymbolIndex, functions: Set[str]) -> None:
        """`functions` are those that replace any built-in of their name."""
        self._symbols = symbols
        self._functions = functions
        # What a parent, which is visited first, tells of its children.
        self._defining: set[Node] = set()
        self._tables: set[Node] = set()

    def add(self, script: nodes.Script, locals_: Mapping[nodes.Statement | None, Set[str]]) -> None:
        """`locals_` has those of each function and block, and under None of the top level."""
        setup = [each for each in script.statements if each not in locals_]
        if setup:
            self._add(setup, (setup[0].span[0], setup[-1].span[1]), locals_[None])
        for each in script.statements:
            if isinstance(each, nodes.Function):
                parameters = {parameter.name for parameter in each.parameters}
                self._add([each], each.span, locals_[each], parameters)
                self._symbols.add_body(("function", each.name, None), each.span)
            elif isinstance(each, nodes.Rule):
                heading = [part for part in (each.condition, each.until) if part]
                start = heading[-1].span[1] if heading else each.at
                self._add(heading, each.span, set())
                self._add(each.body, (start, each.span[1]), locals_[each])
            elif isinstance(each, nodes.End):
                self._add(each.body, each.span, locals_[each])

    def _add(
        self, roots: Sequence[Node], scope: Span, own: Set[str], parameters: Set[str] = frozenset()
    ) -> None:
        for node in walk(*roots):
            self._mark_children(node)
            match node:
                case nodes.Function(_, name) | nodes.Call(_, name):
                    self._note(node, name, "function")
                case nodes.Entry(_, name):
                    self._note(node, name, "table")
                case nodes.Variable(_, name) if node in self._tables:
                    self._note(node, name, "table")
                case nodes.Variable(_, name) if name in parameters:
                    self._note(node, name, "parameter", scope)
                case nodes.Variable(_, name) | nodes.Location(_, name):
                    self._note(node, name, "variable", scope if name in own else None)
                case nodes.Attribute(_, location, name):
                    self._symbols.use(name, name, "field", node.span[1] - len(name))
                    known = ATTRIBUTES.get(location.name, ())
                    members = [Symbol(each, "field", None, None) for each in known]
                    self._symbols.add_members(node.span[1] - len(name), members)

    def _mark_children(self, node: Node) -> None:
        match node:
            case nodes.Command(_, "unset", table) | nodes.Binary(_, _, "in", table):
                self._tables.add(table)
            case nodes.Command(_, _, nodes.Variable() | nodes.Entry() as target):
                self._defining.add(target)
            case nodes.For(_, variable, table):
                self._defining.add(variable)
                self._tables.add(table)
            case nodes.Function(_, _, parameters):
                self._defining.update([node, *parameters])
            case nodes.Call(_, name, arguments) if (
                name in BUILT_INS and name not in self._functions
            ):
                position = BUILT_INS[name].parameters.find("T")
                for table in arguments[position : position + 1]:
                    self._tables.add(table)
                    if name == "#split":
                        self._defining.add(table)

    def _note(self, node: Node, name: str, kind: Kind, scope: Span | None = None) -> None:
        if len(name) < 2 or name[0] not in "$#@":
            return  # it stands in for a name that is missing or has no sigil
        if node in self._defining:
            self._symbols.define((kind, name, scope), name, kind, node.at, scope)
        else:
            self._symbols.use((kind, name, scope), name, kind, node.at)
