"""Follows values through a script, in no order and on every path, until nothing new turns up."""

from functools import cache
from typing import NamedTuple

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.pika_strings import extras
from scriptlangs.pika_strings.builtins import FUNCTIONS, GLOBALS, BuiltIn
from scriptlangs.pika_strings.compiler import compile_text
from scriptlangs.pika_strings.exposure import library
from scriptlangs.pika_strings.exposure.store import (
    ANYWHERE,
    ITSELF,
    NOTHING,
    NUMBERED,
    SCALAR,
    TEXT,
    Computed,
    Place,
    Store,
    Value,
    Values,
    union,
)
from scriptlangs.pika_strings.library.templates import expression_end
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.verbatim import verbatim

_MOST_PASSES = 60
_COMPUTED_CODE = "may run code that it builds or reads"


class Exposure(NamedTuple):
    """`seen` has, for a function or lambda, the offset of the first thing that may read its text.

    Where any of them may be read, `cause` has an offset and what the script does there.
    """

    seen: dict[Node, int]
    called: set[Node]
    cause: tuple[int, str] | None


def find_exposure(script: nodes.Script) -> Exposure:
    flow = _Flow(script)
    for _ in range(_MOST_PASSES):
        flow.store.has_grown = False
        flow.visit(script)
        if flow.cause or not flow.store.has_grown:
            return Exposure(flow.seen, flow.called, flow.cause)
    return Exposure({}, set(), (script.at, "passes values through too many hands to follow"))


class _Flow:
    def __init__(self, script: nodes.Script) -> None:
        self.store = Store()
        self.seen: dict[Node, int] = {}
        self.called: set[Node] = set()
        self.cause: tuple[int, str] | None = None
        self._owner: Node | None = script  # whose arguments `$0`... are; None if unknown
        self._at = script.at
        self._open_texts: list[Node] = []  # the code from strings that is being visited
        self._applying: set[BuiltIn] = set()
        self._parse = cache(_parse)
        self._holes = cache(_holes)
        self.store.write([Place(script, None), Place("$callee")], TEXT)

    def see(self, values: Values) -> None:
        for value in values:
            if isinstance(value, Node):
                self.seen[value] = min(self.seen.get(value, self._at), self._at)

    def see_all(self, reason: str) -> None:
        self.cause = self.cause or (self._at, reason)

    def visit(self, node: Node | None, prior: Values = NOTHING) -> Values:
        """What `node` may give. `prior` is the result that stands if it gives none."""
        if node is None or self.cause:
            return prior
        outer, self._at = self._at, self._at if self._open_texts else node.at
        values = self._visit(node, prior)
        self._at = outer
        return values

    def _visit(self, node: Node, prior: Values) -> Values:
        match node:
            case nodes.Literal(value=value):
                return {value} if isinstance(value, str) else SCALAR
            case nodes.Name() | nodes.Element() | nodes.Indirect():
                return self.read(self._places(node, prior))
            case nodes.Reference():
                return self._places(node.place, prior)
            case nodes.Assign(operator=""):
                values = self.visit(node.value)
                self.store.write(self._places(node.place, prior), values)
                return values
            case nodes.Function() | nodes.Lambda():
                self.store.note(node, self._visit_in(node, node.body))
                return {node}
            case nodes.Call():
                return self._visit_call(node, prior)
            case nodes.Compound():
                for item in node.items:
                    prior = self.visit(item, prior)
                return prior
            case nodes.If():
                self.see(self.visit(node.condition))
                return self.visit(node.then, prior) | self.visit(node.otherwise, prior)
            case nodes.For():
                prior = self.store.note(node, prior)
                self.see(self.visit(node.condition, prior) if node.condition else NOTHING)
                parts = [self.visit(each, prior) for each in (node.start, node.body, node.step)]
                return self.store.note(node, union(parts))
        return self._visit_operator(node, prior)

    def _visit_operator(self, node: Node, prior: Values) -> Values:
        first, *others = children(node)
        self.see(union([self.visit(first, prior), *map(self.visit, others)]))
        is_cut = isinstance(node, nodes.Character | nodes.Substring)
        results = TEXT if is_cut or getattr(node, "operator", "") == "#" else SCALAR
        if isinstance(node, nodes.Assign | nodes.Step):
            self.store.write(self._places(first, prior), results)
        return results

    def _visit_in(self, owner: Node | None, body: Node) -> Values:
        outer, self._owner = self._owner, owner
        results = self.visit(body)
        self._owner = outer
        return results

    def _places(self, node: Node, prior: Values) -> set[Place]:
        match node:
            case nodes.Name():
                return self._named(node.identifier)
            case nodes.Indirect():
                return self.targets(self.visit(node.reference, prior))
            case nodes.Element():
                bases = self._places(node.base, prior)
                keys = self.keys(self.visit(node.key))
                if isinstance(node.key, nodes.Literal):
                    keys = {str(node.key.value)}
                return {base.element(key) for base in bases for key in keys}
        self.visit(node, prior)
        return {ANYWHERE}

    def _named(self, identifier: str) -> set[Place]:
        name = identifier.lstrip(":^")
        if not name.startswith("$") or name == "$callee":
            return {Place(NUMBERED if name.isdigit() else name) if name else ANYWHERE}
        if name != "$" and not name[1:].isdigit():
            return {Place("$", name[1:])}
        owner = self._owner if name == identifier else None
        return {Place(owner, None), Place("$", None)} if name == "$" else {_argument(owner, name)}

    def own_argument(self, position: int) -> Place:
        return _argument(self._owner, f"${position}")

    def targets(self, references: Values) -> set[Place]:
        """Any text can serve as a reference."""
        self.see(references)
        return {each if isinstance(each, Place) else ANYWHERE for each in references}

    def keys(self, values: Values) -> set[str | None]:
        self.see(values)
        return {each if isinstance(each, str) else None for each in values} or {None}

    def read(self, places: set[Place]) -> Values:
        values = set(self.store.read(places))
        for root, key in places:
            if root is None and key in (None, *FUNCTIONS):
                values |= TEXT
            elif key == ITSELF and root in FUNCTIONS:
                values.add(FUNCTIONS[str(root)])
            elif key == ITSELF and extras.FILES.get(str(root)) == "debug.pika":
                values.add(extras.FUNCTIONS.get(str(root), Computed.SCALAR))
            elif key == ITSELF and root in GLOBALS:
                values |= SCALAR
        return values

    def _visit_call(self, node: nodes.Call, prior: Values) -> Values:
        if isinstance(node.callee, nodes.PLACES + nodes.CONTROLS):
            places = self._places(node.callee, prior)
            owners = {Place(root, part) for root, key in places if key != "" for part in ("", None)}
            self.store.note(library.OBJECTS, owners)
            functions = self.read(places)
        else:
            functions = self.visit(node.callee, prior)
        arguments = [self.visit(each) if each else None for each in node.arguments]
        return self._call(functions, arguments)

    def call_back(self, functions: Values, *arguments: Values | None) -> Values:
        """A call that the library makes. What is called can find itself there, as in `^$0`."""
        self.store.write([Place("$library")], functions)
        outer, self._owner = self._owner, None
        results = self._call(functions, arguments)
        self._owner = outer
        return results

    def _call(self, functions: Values, arguments: library.Arguments) -> Values:
        return union([self._call_one(function, arguments) for function in functions])

    def _call_one(self, function: Value, arguments: library.Arguments) -> Values:
        if isinstance(function, str) and function.startswith("<"):
            function = FUNCTIONS.get(function.strip("<>"), Computed.SCALAR)
        if isinstance(function, BuiltIn):
            return self._apply(function, arguments)
        if isinstance(function, str) and function.startswith("{"):
            function = self._parse(function)
            self._visit_text(function, function)
        if isinstance(function, Node):
            self.called.add(function)
            for position, values in enumerate(arguments):
                self.store.write([_argument(function, f"${position}")], values or NOTHING)
            return self.store.note(function)
        if function is Computed.TEXT or (isinstance(function, str) and function.startswith(">")):
            self.see_all(_COMPUTED_CODE)
        return NOTHING

    def _apply(self, built_in: BuiltIn, arguments: library.Arguments) -> Values:
        if built_in in self._applying:
            self.see_all(f"may hand {built_in.name}() to itself")
            return TEXT
        self._applying.add(built_in)
        results = library.apply(self, built_in, arguments)
        self._applying.remove(built_in)
        return results

    def evaluate(self, codes: Values, in_a_frame: bool) -> Values:
        results = [SCALAR]
        for code in codes - SCALAR:
            if isinstance(code, str):
                tree = self._parse(code)
                results.append(self._visit_text(tree, None if in_a_frame else tree))
            elif isinstance(code, nodes.Function) and not in_a_frame:
                results.append(self._call_one(code, [{code}]))
            else:
                self.see_all(_COMPUTED_CODE)
        return union(results)

    def bake(self, templates: Values) -> None:
        for template in templates - SCALAR:
            if isinstance(template, str):
                for code in self._holes(template):
                    self.see(self._visit_text(self._parse(code), self._owner))
            else:
                self.see_all(_COMPUTED_CODE)

    def _visit_text(self, tree: Node, owner: Node | None) -> Values:
        if tree in self._open_texts:
            return self.store.note(tree)
        applying, self._applying = self._applying, set()
        self._open_texts.append(tree)
        results = self._visit_in(owner, tree)
        self._open_texts.pop()
        self._applying = applying
        return self.store.note(tree, results)


def _argument(owner: Node | None, name: str) -> Place:
    return Place(owner, name) if owner else ANYWHERE


def _parse(code: str) -> Node:
    try:
        return compile_text(code, "<evaluated>").tree
    except CompileError:
        return nodes.Compound(0, [])  # none of it would run


def _holes(template: str) -> list[str]:
    """The code that `bake` evaluates."""
    holes, end = [], 0
    while start := template.find("{", end) + 1:
        try:
            end = expression_end(verbatim(template), start)
        except RunError:
            break
        holes.append(template[start:end])
    return holes
