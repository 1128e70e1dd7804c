"""The base of every language's syntax tree."""

from collections.abc import Iterator
from functools import cache
from types import CodeType, FunctionType
from typing import Any, ClassVar, cast, dataclass_transform

from scriptlangs.core.syntax.source import Span

_SEQUENCES = (list, tuple)


@dataclass_transform(eq_default=False)
class _Declared:
    """Makes type checkers read the fields of `Node` and its subclasses."""


class _NoSpan:
    def __get__(self, node: "Node", owner: type) -> Span:
        return node.at, node.at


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
    # All of the node's text. The parser sets it; it is empty in a node made elsewhere.
    span = cast(Span, _NoSpan())

    def __init_subclass__(cls) -> None:
        own = tuple(name for name in cls.__annotations__ if name not in cls._fields)
        cls._fields += own
        cls._syntax += tuple(name for name in own if name not in cls.__dict__)
        cls.__match_args__ = cls._fields  # type: ignore[assignment,misc]
        cls.__init__ = _init_first  # type: ignore[assignment,method-assign]

    def shift(self, by: int) -> None:
        """Move it, without its children. A node that has no text stays `at` 0."""
        fields = self.__dict__
        if self.at:
            self.at += by
        if span := fields.get("span"):
            fields["span"] = span[0] + by, span[1] + by

    def __repr__(self) -> str:
        fields = ", ".join(repr(getattr(self, name)) for name in self._syntax)
        return f"{type(self).__name__}({fields})"


def _init_first(node: Node, *values: object, **named: object) -> None:
    """A script uses few kinds of node, so a class gets its constructor with its first instance."""
    type(node).__init__ = constructor = _constructor(type(node))  # type: ignore[method-assign]
    constructor(node, *values, **named)


def _constructor(kind: type[Node]) -> FunctionType:
    """A plain `__init__` is five times as fast as a general one, and renaming one costs little."""
    fields = kind._fields
    code = _setter(len(fields)).replace(co_names=fields, co_varnames=("self", *fields))
    first = next((place for place, name in enumerate(fields) if hasattr(kind, name)), len(fields))
    defaults = tuple(getattr(kind, name, None) for name in fields[first:])
    return FunctionType(code, {}, "__init__", defaults)


@cache
def _setter(count: int) -> CodeType:
    names = [f"field{number}" for number in range(count)]
    text = f"def __init__(self, {', '.join(names)}): " + "; ".join(f"self.{n} = {n}" for n in names)
    code: CodeType = compile(text, "<node>", "exec").co_consts[0]
    return code


def children(node: Node) -> list[Node]:
    """The nodes directly below `node`, in source order, looking inside lists and tuples."""
    found: list[Node] = []
    for name in node._syntax:
        value = getattr(node, name)
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, _SEQUENCES):
            _collect(value, found)
    return found


def _collect(values: list[Any] | tuple[Any, ...], found: list[Node]) -> None:
    for value in values:
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, _SEQUENCES):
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
