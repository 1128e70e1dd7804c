"""The base of every language's syntax tree."""

from collections.abc import Iterator
from typing import Any, ClassVar, dataclass_transform

from scriptlangs.core.syntax.source import Span


@dataclass_transform(eq_default=False)
class _Declared:
    """Makes type checkers read the fields of `Node` and its subclasses."""


class Node(_Declared):
    """Declare fields as in a dataclass; `at` is always the first.

    `at` is the offset at which an error of a run points: an operator's, or else the first token's.
    Real dataclasses take about half a millisecond each to define, which start-up cannot spare.
    A field with a default is for the checker to fill in: `children` and `dump` pass over it.
    Nodes compare by identity, so they can be dictionary keys.
    """

    _fields: ClassVar[tuple[str, ...]] = ("at",)
    _syntax: ClassVar[tuple[str, ...]] = ()

    at: int

    def __init_subclass__(cls) -> None:
        own = tuple(name for name in cls.__annotations__ if name not in cls._fields)
        cls._fields += own
        cls._syntax += tuple(name for name in own if name not in cls.__dict__)
        cls.__match_args__ = cls._fields  # type: ignore[assignment,misc]

    def __init__(self, *values: Any, **named: Any) -> None:
        self.__dict__.update(zip(self._fields, values), **named)  # noqa: B905 - a keyword is slow

    @property
    def span(self) -> Span:
        """All of the node's text. The parser sets it; it is empty in a node made elsewhere."""
        span: Span = self.__dict__.get("span") or (self.at, self.at)
        return span

    @span.setter
    def span(self, span: Span) -> None:
        self.__dict__["span"] = span

    def __repr__(self) -> str:
        fields = ", ".join(repr(getattr(self, name)) for name in self._syntax)
        return f"{type(self).__name__}({fields})"


def children(node: Node) -> list[Node]:
    """The nodes directly below `node`, in source order, looking inside lists and tuples."""
    found: list[Node] = []
    _collect([getattr(node, name) for name in node._syntax], found)
    return found


def _collect(values: list[Any] | tuple[Any, ...], found: list[Node]) -> None:
    for value in values:
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, list | tuple):
            _collect(value, found)


def walk(*roots: Node) -> Iterator[Node]:
    """Every node from `roots` down, parents first, in source order."""
    pending = list(reversed(roots))
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))


def dump(tree: Any) -> str:
    """A tree as indented text, a node a line."""
    lines = []
    pending = [(0, "", tree)]
    while pending:
        depth, label, value = pending.pop()
        if isinstance(value, Node):
            fields = [(name, getattr(value, name)) for name in value._syntax]
            below = [(f"{name}: ", each) for name, each in fields if _holds_node(each)]
            plain = [f"{name}={_show(each)}" for name, each in fields if not _holds_node(each)]
            heading = " ".join([type(value).__name__, *plain])
        elif _holds_node(value):
            heading, below = "", [("- ", each) for each in value]
        else:
            heading, below = _show(value), []
        lines.append(f"{'  ' * min(depth, 100)}{label}{heading}".rstrip())
        pending += [(depth + 1, name, each) for name, each in reversed(below)]
    return "\n".join(line for line in lines if line)


def _holds_node(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_holds_node, value))
    return isinstance(value, Node)


def _show(value: Any) -> str:
    return hex(value) if type(value) is int and value.bit_length() > 4096 else repr(value)
