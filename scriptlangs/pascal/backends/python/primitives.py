"""The operations of the lowered form."""

import ast
from collections.abc import Callable

from scriptlangs.core.integers import divide, remainder
from scriptlangs.pascal.backends.python.module import Module
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime import checks, values

_BINARY = {**{each: each for each in ("+", "-", "*", "/", "&", "|", "^", "<<", ">>")}, "mod": "%"}
_COMPARISONS = {
    **{each: each for each in ("<", "<=", ">", ">=", "in", "is", "is not")}, "=": "==", "<>": "!=",
}  # fmt: skip
_UNARY = {"negate": "-", "~": "~", "not": "not"}
_FUNCTIONS: dict[str, Callable[..., object]] = {
    "abs": abs,
    "length": len,
    "characters": bytes,
    "assigned": bool,
    "sorted": sorted,
}


class Primitives:
    def __init__(
        self, module: Module, value: Callable[[form.Operand], ast.expr], dialect: Dialect
    ) -> None:
        self._module = module
        self._build = module.build
        self._value = value
        self._dialect = dialect

    def apply(self, node: form.Apply) -> ast.expr:
        build, module, name = self._build, self._module, node.operation
        if name == "/" and self._dialect.turbo and _may_be_zero(node.operands[1]):
            first = build.bind(dividend := build.temporary(), self._value(node.operands[0]))
            refusal = module.serve("exceptions.divide_by_zero", build.name(dividend))
            return build.binary(first, "/", build.any_of(self._value(node.operands[1]), refusal))
        if name in _BINARY:
            left, right = node.operands
            return build.binary(self._value(left), _BINARY[name], self._value(right))
        if name in _COMPARISONS:
            left, right = node.operands
            return build.compare(self._value(left), _COMPARISONS[name], self._value(right))
        if name in ("join", "pad", "decimal", "character"):
            return self._text(node)
        if name == "among":
            return self._among(node)
        if name == "set tag":
            part, *operands = node.operands
            assert isinstance(part, types.VariantPart)
            return build.method(self.selector(part), "set_tag", *map(self._value, operands))
        codes = [self._value(each) for each in node.operands]
        owner, dot, method = name.partition(".")
        if not dot:
            return self._primitive(node, codes)
        if owner == "file":
            return build.method(codes[0], method, *codes[1:])
        return (
            build.method(owner, method, *codes)
            if owner == "machine"
            else module.serve(name, *codes)
        )

    def _primitive(self, node: form.Apply, codes: list[ast.expr]) -> ast.expr:
        build, module, name = self._build, self._module, node.operation
        if name in _UNARY:
            return build.unary(_UNARY[name], codes[0])
        if name in _FUNCTIONS:
            return module.invoke(_FUNCTIONS[name], *codes)
        match name:
            case "and":
                return build.all_of(*codes)
            case "or":
                return build.any_of(*codes)
            case "div" | "rem":
                return self._division(node, *codes)
            case "choose":
                return build.choose(*codes)
            case "pair":
                return build.tuple_of(*codes)
            case "sqr":
                first, again = module.reusable(codes[0])
                return build.binary(first, "*", again)
            case "real":
                return build.binary(codes[0], "+", build.constant(0.0))
            case "cut":
                return build.slice(codes[0], None, codes[1])
            case "before zero":
                return build.index(build.method(codes[0], "partition", build.constant(b"\0")), 0)
            case "set":
                return module.invoke(frozenset, build.tuple_of(*codes))
            case "span" if node.type is types.UNKNOWN:  # to count through, and not for a set
                return module.invoke(
                    range, codes[0], build.binary(codes[1], "+", build.constant(1))
                )
            case "span":
                return build.stamp(ast.Starred(module.invoke(checks.members, *codes), ast.Load()))
            case "copy":
                return build.call(module.prepared("storage.cloner", node.type), *codes)
            case "fresh":
                return self.fresh(node.type)
            case "empty list":
                return module.serve("lists.new")
            case "allocate" | "array":
                return build.list_of(*codes)
            case "hold" | "release":
                return build.call(module.prepared(f"holds.{name}"), *codes)
            case "held":
                return module.invoke(len, module.prepared("holds.held"))
        assert name == "undefined", name
        return build.constant(None)

    def fresh(self, type: types.Type) -> ast.expr:
        """A new variable."""
        if types.is_simple(type):
            return self._build.constant(values.initial_value(type, self._dialect))
        return self._build.call(self._module.prepared("storage.maker", type))

    def selector(self, part: types.VariantPart) -> str:
        from scriptlangs.pascal.runtime.variants import Selector

        return self._module.prepared("service", Selector, part)

    def _division(self, node: form.Apply, left: ast.expr, right: ast.expr) -> ast.expr:
        """Python's own rounds down, which is right only while neither side is negative."""
        build, is_quotient = self._build, node.operation == "div"
        least, divisor = (each.bounds[0] for each in node.operands if isinstance(each, form.Value))
        symbol, slowly = ("//", divide) if is_quotient else ("%", remainder)
        if least >= 0 and divisor >= 0:
            return build.binary(left, symbol, right)
        if not isinstance(right, ast.Name | ast.Constant):
            return self._module.invoke(slowly, left, right)
        first, again = self._module.reusable(left)
        is_plain = build.compare(
            first, ">=", build.constant(0), *(["<=", right] if divisor < 0 else [])
        )
        return build.choose(
            is_plain, build.binary(again, symbol, right), self._module.invoke(slowly, again, right)
        )

    def _among(self, node: form.Apply) -> ast.expr:
        build, (member, *members), tests = self._build, node.operands, []
        subject = build.bind(name := build.temporary(), self._value(member))
        for each in members:
            if isinstance(each, form.Apply) and each.operation == "span":
                low, high = map(self._value, each.operands)
                tests.append(build.compare(low, "<=", subject, "<=", high))
            else:
                tests.append(build.compare(subject, "==", self._value(each)))
            subject = build.name(name)
        return build.any_of(*tests)

    def _text(self, node: form.Apply) -> ast.expr:
        """Pieces of text are put together by one `%`."""
        build, arguments = self._build, list[ast.expr]()
        pieces = node.operands if node.operation == "join" else [node]
        pattern = b"".join([self._pattern(each, arguments) for each in pieces])
        if not arguments:
            return build.constant(pattern % ())
        if pattern == b"%s":
            return arguments[0]
        if pattern == b"%c":
            return build.index(self._module.refer(checks.CHARACTERS), arguments[0])
        return build.binary(build.constant(pattern), "%", build.tuple_of(*arguments))

    def _pattern(self, piece: form.Operand, arguments: list[ast.expr]) -> bytes:
        match piece:
            case form.Constant(value=bytes(text)):
                return text.replace(b"%", b"%%")
            case form.Apply(operation="decimal" | "character", operands=[number]):
                arguments.append(self._value(number))
                return b"%d" if piece.operation == "decimal" else b"%c"
            case form.Apply(
                operation="pad",
                operands=[
                    form.Apply(operation="decimal" | "character") as text,
                    form.Constant() as width,
                ],
            ):
                return b"%%%d%s" % (width.bounds[0], self._pattern(text, arguments)[1:])
            case form.Apply(operation="pad", operands=[text, width]):
                arguments.append(self._build.method(self._value(text), "rjust", self._value(width)))
            case _:
                arguments.append(self._value(piece))
        return b"%s"


def _may_be_zero(node: object) -> bool:
    return not (isinstance(node, form.Constant) and node.value)
