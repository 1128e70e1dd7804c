"""Facts about a typed tree that follow calls into functions."""

from collections.abc import Iterable, Iterator

from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.gsc import tree


def reached(script: tree.Script, roots: Iterable[Node]) -> Iterator[Node]:
    """Every node of `roots`, and of the functions that they can call."""
    pending, seen = list(roots), set()
    while pending:
        for node in walk(pending.pop()):
            yield node
            if isinstance(node, tree.Call) and node.name not in seen:
                seen.add(node.name)
                pending.append(script.functions[node.name])


def operations(script: tree.Script, roots: Iterable[Node]) -> set[str]:
    return {node.operation for node in reached(script, roots) if isinstance(node, tree.Apply)}


def is_recursive(script: tree.Script) -> bool:
    from graphlib import CycleError, TopologicalSorter

    calls = {
        name: {node.name for node in walk(function) if isinstance(node, tree.Call)}
        for name, function in script.functions.items()
    }
    try:
        TopologicalSorter(calls).prepare()
    except CycleError:
        return True
    return False


def calls_host(script: tree.Script) -> bool:
    return any(isinstance(node, tree.HostCall) for node in walk(*script.roots))
