"""Python for variables, strings and function calls."""

import ast
from collections.abc import Sequence

from scriptlangs.core.intervals import lies_in
from scriptlangs.core.python.builder import Builder, Value, identifier
from scriptlangs.pil import nodes
from scriptlangs.pil.codegen.edits import Edits
from scriptlangs.pil.codegen.operators import Operators, hold, is_simple
from scriptlangs.pil.codegen.ranges import Ranges, is_natural

# The generated function's parameter: the `Runtime` of this run.
RUN = "run"

_STRING_METHODS = {"strlower": "lower", "strupper": "upper"}
_PURE_FUNCTIONS = ("char", "strcopy", "strmatch", "strpos", "strtoint")


def python_name(variable: str) -> str:
    return identifier("s" if variable[0] == "$" else "n", variable.removeprefix("$"))


class Operands:
    def __init__(self, build: Builder, ranges: Ranges, edits: Edits) -> None:
        self._build = build
        self._ranges = ranges
        self._edits = edits
        self.operators = Operators(build, ranges, self._operand)
        self._value = self.operators.value
        # What the script uses, by Python name, for the start of the function to set up.
        self.variables: dict[str, str] = {}
        self.targets: set[str] = set()
        self.parameters: dict[str, nodes.Parameter] = {}
        # Counts the calls that change something, past which no argument may be moved.
        self._effects = 0

    def target(self, node: nodes.Expression) -> str:
        """The Python name of a variable that is being changed."""
        self.targets.add(name := self._variable(node))
        return name

    def is_edited(self, node: nodes.Expression) -> bool:
        """Whether it is a variable that may hold a rope."""
        return isinstance(node, nodes.Variable) and node.name in self._edits.variables

    def by_length(self, name: str, short: Value, long: Value) -> ast.expr:
        """One of two values, by the length of an edited variable. A rope is never short."""
        from scriptlangs.core import ropes

        build = self._build
        is_short = build.compare(build.call("len", name), "<", build.constant(ropes.LONG))
        return build.choose(is_short, short, long)

    def for_long(self, function: str) -> ast.expr:
        """A function of `runtime.editing`."""
        return self._build.attribute(self._build.attribute(RUN, "editing"), function)

    def _variable(self, node: nodes.Expression) -> str:
        assert isinstance(node, nodes.Variable)
        name = python_name(node.name)
        self.variables[name] = node.name
        return name

    def _operand(self, node: nodes.Expression) -> ast.expr:
        build = self._build
        with build.at(node.at):
            match node:
                case nodes.Number() | nodes.String():
                    return build.constant(node.value)
                case nodes.Variable(is_system=True):
                    return build.method(RUN, "variable", build.constant(node.name[1:]))
                case nodes.Variable():
                    value = build.name(self._variable(node))
                    is_kept = self.is_edited(node) and node not in self._edits.glances
                    return build.call("str", value) if is_kept else value
                case nodes.Parameter(is_string=False):
                    parameters = build.attribute(RUN, "parameters")
                    return build.method(parameters, "number", build.constant(node.number))
                case nodes.Parameter():
                    name = f"{'onward' if node.onward else 'word'}_{node.number}"
                    self.parameters[name] = node
                    return build.name(name)
                case nodes.Call():
                    return self._call(node)
            return self.text([node])

    def text(self, items: Sequence[nodes.Expression]) -> ast.expr:
        """Strings and numbers joined into one string."""
        build = self._build
        parts = [
            part.arguments[0] if isinstance(part, nodes.Call) and part.name == "inttostr" else part
            for part in nodes.joined_parts(*items)
        ]
        codes = [self._value(part) for part in parts]
        are_strings = all(part.is_string for part in parts)
        if all(map(is_simple, codes)) and (len(parts) > 2 or not are_strings):
            return build.join(*codes)
        texts = [
            code if part.is_string else build.call("str", code)
            for part, code in zip(parts, codes, strict=True)
        ]
        if len(texts) > 3:
            return build.method(build.constant(""), "join", build.tuple_of(*texts))
        joined = texts[0] if texts else build.constant("")
        for text in texts[1:]:
            joined = build.binary(joined, "+", text)
        return joined

    def _call(self, node: nodes.Call) -> ast.expr:
        build, name = self._build, node.name
        if name == "inttostr":
            return self.text(node.arguments)
        if name in ("strtoken", "fileread"):
            self._effects += 1
            return self._strtoken(node) if name == "strtoken" else self._fileread(node)
        effects = self._effects
        arguments = [self._value(argument) for argument in node.arguments]
        if name == "strlen":
            return build.call("len", *arguments)
        if name in _STRING_METHODS:
            return build.method(arguments[0], _STRING_METHODS[name])
        if name not in _PURE_FUNCTIONS:
            self._effects += 1
            return build.method(RUN, "snicklist" if name == "snick" else name, *arguments)
        inline = self._inline(node, arguments) if effects == self._effects else None
        return inline or build.call(name, *arguments)

    def _inline(self, node: nodes.Call, arguments: list[ast.expr]) -> ast.expr | None:
        """The usual cases of the most used functions, without the cost of a call."""
        match node.name:
            case "char":
                is_valid = lies_in(self._ranges.of(node.arguments[0]), (0, 255))
                return self._build.index("CHARACTERS", arguments[0]) if is_valid else None
            case "strpos":
                return self._strpos(*arguments)
            case "strcopy":
                return self._strcopy(node, *arguments)
        return None

    def _strtoken(self, node: nodes.Call) -> ast.expr:
        build = self._build
        text, space = self.target(node.arguments[0]), build.constant(" ")
        split = build.method(build.method(text, "lstrip", space), "partition", space)
        first, again = hold(build, split)
        rest = build.bind(text, build.method(build.index(again, 2), "lstrip", space))
        word = build.index(build.tuple_of(build.index(first, 0), rest), 0)
        if not self.is_edited(node.arguments[0]):
            return word
        first, again = hold(build, build.call(self.for_long("strtoken"), text))
        taken = build.tuple_of(build.index(first, 0), build.bind(text, build.index(again, 1)))
        return self.by_length(text, word, build.index(taken, 0))

    def _fileread(self, node: nodes.Call) -> ast.expr:
        build = self._build
        filename, number, target = node.arguments
        read = build.method(RUN, "fileread", self._value(filename), self._value(number))
        first, again = hold(build, read)
        stored = build.tuple_of(build.bind(self.target(target), again), build.constant(1))
        failed = build.compare(first, "is", build.constant(None))
        return build.choose(failed, build.constant(0), build.index(stored, 1))

    def _strpos(self, wanted: ast.expr, text: ast.expr) -> ast.expr | None:
        build = self._build
        if isinstance(wanted, ast.Constant) and wanted.value:
            return build.binary(build.method(text, "find", wanted), "+", build.constant(1))
        if not is_simple(text):
            return None
        first, again = hold(build, wanted)
        position = build.binary(build.method(text, "find", again), "+", build.constant(1))
        return build.choose(first, position, build.constant(0))

    def _strcopy(
        self, node: nodes.Call, text: ast.expr, index: ast.expr, length: ast.expr
    ) -> ast.expr | None:
        build = self._build
        index_is_valid = self._ranges.wrapped(node.arguments[1])[0] > 0
        length_is_valid = is_natural(self._ranges.of(node.arguments[2]))
        is_one = isinstance(length, ast.Constant) and length.value == 1
        match node.arguments:
            case [
                nodes.Variable(name=whole),
                _,
                nodes.Call(name="strlen", arguments=[measured]),
            ] if index_is_valid and isinstance(measured, nodes.Variable) and measured.name == whole:
                return build.slice(text, self._before(index), None)
            case [_, nodes.Number(), _] if index_is_valid and is_one:
                return build.slice(text, self._before(index), index)
        if index_is_valid and length_is_valid and not (is_one and is_simple(text)):
            start_first, start = hold(build, self._before(index))
            return build.slice(text, start_first, build.binary(start, "+", length))
        if not is_simple(text) or not (is_simple(index) or is_simple(length)):
            return None
        zero = build.constant(0)
        index_first, index = hold(build, index)
        length_first, length = hold(build, length)
        start = self._before(index)
        slow = build.call("strcopy", text, index, length)
        if is_one:
            lower = () if index_is_valid else (zero, "<")
            inside = build.compare(*lower, index_first, "<=", build.call("len", text))
            return build.choose(inside, build.index(text, start), slow)
        tests = [build.compare(index_first, ">", zero), build.compare(length_first, ">", zero)]
        # The value that is computed comes first, so that `slow` finds it.
        usual = build.all_of(*(tests if is_simple(length_first) else reversed(tests)))
        return build.choose(usual, build.slice(text, start, build.binary(start, "+", length)), slow)

    def _before(self, index: ast.expr) -> ast.expr:
        """A position counted from 0."""
        if isinstance(index, ast.Constant) and isinstance(index.value, int):
            return self._build.constant(index.value - 1)
        return self._build.binary(index, "-", self._build.constant(1))
