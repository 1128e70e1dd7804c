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

__all__ = ["ENTRY", "LITERALS", "generate"]

ENTRY = "body"


def generate(
    source: Source, tree: Node, title: str
) -> tuple[Unit, list[nodes.Function | nodes.Lambda]]:
    """A unit that defines `ENTRY`, and the literals that it expects in its global `LITERALS`."""
    build, literals = Builder(), list[nodes.Function | nodes.Lambda]()
    return Unit(source, build, Statements(build, literals).module(ENTRY, tree, title)), literals
