"""Turns one script, function or lambda into a Python function of a frame.

Variables stay in dictionaries, because any callee may reach them by name. The layers build on each
other: `places` (variables), `operators`, `expressions` and `statements`.
"""

from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.codegen.expressions import LITERALS
from scriptlangs.pika_strings.codegen.statements import Statements
from scriptlangs.pika_strings.syntax import nodes

__all__ = ["ENTRY", "LITERALS", "generate"]

ENTRY = "body"


def generate(
    source: Source, tree: Node, title: str
) -> tuple[Unit, list[nodes.Function | nodes.Lambda]]:
    """A unit that defines `ENTRY`, and the literals that it expects in its global `LITERALS`."""
    generator = Statements()
    entry = generator.entry(ENTRY, tree, title)
    return Unit(source, generator.build, [*generator.helpers, entry]), generator.literals
