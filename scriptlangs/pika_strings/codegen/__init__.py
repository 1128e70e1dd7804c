"""Turns one script, function or lambda into a Python function of a frame.

Variables stay in dictionaries, because any callee may reach them by name. `statements` and
`expressions` walk the tree; `variables` and `operators` only put pieces of code together.
"""

from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.codegen.builder import Builder
from scriptlangs.pika_strings.codegen.expressions import LITERALS
from scriptlangs.pika_strings.codegen.statements import Statements
from scriptlangs.pika_strings.syntax import nodes

__all__ = ["ENTRY", "LITERALS", "generate", "generate_loop", "generate_shape"]

ENTRY = "body"

Literals = list[nodes.Function | nodes.Lambda]


def generate(source: Source, tree: Node, title: str) -> tuple[Unit, Literals]:
    """A unit that defines `ENTRY`, and the literals that it expects in its global `LITERALS`."""
    build, literals = Builder(), Literals()
    return Unit(source, build, Statements(build, literals).module(ENTRY, tree, title)), literals


def generate_loop(source: Source, loop: nodes.For) -> tuple[Unit, Literals]:
    """The same, for the rest of a loop that has been started."""
    build, literals = Builder(), Literals()
    return Unit(source, build, Statements(build, literals).rest_of_loop(ENTRY, loop)), literals


def generate_shape(source: Source, statement: Node, is_last: bool) -> Unit:
    """For a statement with blanks, which has no literals."""
    build = Builder()
    return Unit(source, build, Statements(build, []).shape(ENTRY, statement, is_last))
