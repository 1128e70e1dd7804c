"""Warnings. PikaScript decides nearly everything as it runs, so there are few."""

from collections.abc import Collection

from scriptlangs.core.syntax.diagnostics import did_you_mean, quote
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.text.values import text

# With a call of one of these, a script can define names that it does not spell out.
_DEFINING_CALLS = {"include", "run", "evaluate", "invoke"}
_LIBRARY_FILES = ("stdlib.pika", "debug.pika")


def check(tree: Node, known: Collection[str], report: Report) -> None:
    """`known` has the names that exist before the script starts."""
    every_node = list(walk(tree))
    for node in every_node:
        match node:
            case nodes.Assign() | nodes.Step() | nodes.Reference():
                _check_variable(node.place, report)
            case nodes.Element():
                _check_variable(node.base, report)
            case nodes.If(condition=condition) | nodes.For(condition=condition):
                _check_condition(condition, report)
            case nodes.Character(index=None):
                report.warning(
                    node.at, "this substring has no offset", "is a ';' missing before it?"
                )
    _check_calls(every_node, known, report)


def _check_variable(node: Node, report: Report) -> None:
    if not isinstance(node, nodes.PLACES + nodes.CONTROLS):
        report.warning(node.at, "this is not a variable, so it fails with 'Invalid lvalue'")


def _check_condition(node: Node | None, report: Report) -> None:
    if isinstance(node, nodes.Literal) and node.value not in ("true", "false"):
        message = f"the condition {quote(text(node.value))} is neither true nor false"
        report.warning(node.at, message)


def _check_calls(every_node: list[Node], known: Collection[str], report: Report) -> None:
    """Warn of a call to a name that the script never assigns."""
    called, defined = [], set(known)
    for node in every_node:
        match node:
            case nodes.Call(arguments=[nodes.Literal(value=path)]) if path in _LIBRARY_FILES:
                pass
            case nodes.Call(callee=nodes.Name() as callee):
                if callee.identifier.lstrip(":") in _DEFINING_CALLS:
                    return
                called.append(callee)
            case (
                nodes.Assign(place=nodes.Name() as name)
                | nodes.Reference(place=nodes.Name() as name)
            ):
                defined.add(name.identifier.lstrip(":^"))
            case nodes.Assign(
                place=nodes.Indirect() | nodes.Element(base=nodes.Name(identifier="::"))
            ):
                return
    for callee in called:
        bare = callee.identifier.lstrip(":^")
        if bare not in defined and not bare.startswith("$"):
            hint = did_you_mean(bare, defined) if len(defined) < 5000 else None
            report.warning(callee.at, f"'{bare}' is called but never defined", hint)
            defined.add(bare)
