"""Calls of the built-ins whose headings in the table say all that is needed."""

from scriptlangs.core.syntax.diagnostics import either
from scriptlangs.pascal.checker.context import faulty
from scriptlangs.pascal.checker.operands import Operands, count
from scriptlangs.pascal.checker.values import convert, describe, is_assignable
from scriptlangs.pascal.model import builtins, tree, types
from scriptlangs.pascal.model.builtins import Builtin, Parameter, Signature
from scriptlangs.pascal.model.tree import Expression, Omitted, is_variable
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal, Type
from scriptlangs.pascal.syntax import nodes

# The types that the words in a heading stand for, where a word stands for one.
_TYPES: dict[str, Type] = {
    **{name: type for name, (type, _) in builtins.TYPES.items()},
    "string": types.ANY_STRING,
    "pointer": types.ANY_POINTER,
    "variant": types.VARIANT,
}
_PHRASES = {
    "integer": "an integer",
    "bits": "an integer or a word",
    "real": "a number",
    "ordinal": "of an ordinal type",
    "text": "a text file",
    "address": "an address",
    "characters": "a string or a packed array of char",
    "variable": "a variable that holds no file",
    "element": "of the list's element type",
}
_DEFAULT_FILES = {"eof": "input", "eoln": "input", "page": "output"}
_ONLY_READ = {("rawwrite", "buffer"), ("move", "source"), ("addr", "x")}


class Overloads:
    """One call."""

    def __init__(self, operands: Operands, call: nodes.Expression, builtin: Builtin) -> None:
        self._operands = operands
        self._context = operands.context
        self._variables = operands.variables
        self._call = call
        self._name = builtin.name
        self._choices = builtin.signatures

    def choose(self, given: list[nodes.Expression]) -> Expression:
        """The call of the first heading that takes these arguments."""
        name, call, error = self._name, self._call, self._context.error
        arguments = [
            Omitted(each.span[0], UNKNOWN)
            if isinstance(each, nodes.Omitted)
            else self._operands.check(each)
            for each in given
        ]
        if not arguments and name in _DEFAULT_FILES:
            arguments = [self._variables.standard_file(call, _DEFAULT_FILES[name])]
        if name in ("reset", "rewrite") and len(arguments) == 2:
            self._context.extension(arguments[1], f"file name in {name}")
        fitting = [each for each in self._choices if len(arguments) in _arities(each)]
        if not fitting:
            counts = sorted({number for each in self._choices for number in _arities(each)})
            wanted = either([*map(str, counts[:-1]), count(counts[-1], "argument")])
            from scriptlangs.pascal.syntax.other_dialects import hint_for_name

            hint = hint_for_name(name) or f"its heading is {self._choices[0].heading}"
            return error(call, f"'{name}' takes {wanted}, not {len(arguments)}", hint)
        if any(each.type is UNKNOWN and not isinstance(each, Omitted) for each in arguments):
            return faulty(call)
        if name == "fsplit" and all(isinstance(each, Omitted) for each in arguments[1:]):
            return error(call, "'fsplit' needs a variable for at least one part")

        is_field = bool(arguments) and arguments[0].type is types.VARIANT
        faults = []
        for signature in [each for each in fitting if _is_for_fields(each) == is_field] or fitting:
            pairs = list(zip(signature.parameters, arguments, strict=False))
            wrong = [index for index, pair in enumerate(pairs) if not _accepts(*pair)]
            if not wrong:
                bound = [self._bind(*pair, arguments) for pair in pairs]
                return tree.BuiltinCall(call.at, _result(signature, bound), signature, bound)
            faults.append((wrong[0], pairs[wrong[0]][0]))
        index = max(index for index, _ in faults)
        wanted = either(dict.fromkeys(_phrase(each) for place, each in faults if place == index))
        argument = arguments[index]
        found = "left out" if isinstance(argument, Omitted) else describe(argument)
        what = f"argument {index + 1}" if len(arguments) > 1 else "the argument"
        from scriptlangs.pascal.checker.advice import on_argument

        advice = on_argument(name, argument)
        return error(argument, f"{what} of '{name}' must be {wanted}, not {found}", advice)

    def _bind(self, parameter: Parameter, value: Expression, given: list[Expression]) -> Expression:
        name, variables = self._name, self._variables
        kind, what = parameter.kind, f"'{parameter.name}' of '{name}'"
        if isinstance(value, Omitted) or kind == "list":
            return value
        if parameter.mode:
            return variables.changeable(value, what)
        if kind in ("variable", "characters"):
            if (name, parameter.name) not in _ONLY_READ or not is_variable(value):
                value = variables.changeable(value, what)
            variables.alias(value)
            return value
        if kind == "element":
            assert isinstance(given[1].type, types.List)
            return variables.coerce(value, given[1].type.element, "the new element")
        if kind in ("integer", "ordinal"):
            return convert(value, types.INTEGER) if value.type is types.VARIANT else value
        if kind in ("file", "text", "dir"):
            if name in ("reset", "open") and value.type is not types.TEXT:
                self._context.uses.add("raw bytes")
            if is_variable(value):
                return value
            return self._context.error(value, f"{what} must be a variable")
        if name in ("trunc", "round") and types.is_integer(value.type):
            self._context.extension(value, f"{name} of an integer")
        return variables.coerce(value, _TYPES[kind], what)


def _accepts(parameter: Parameter, argument: Expression) -> bool:
    kind, type = parameter.kind, argument.type
    if isinstance(argument, Omitted):
        return parameter.is_optional and parameter.mode == "out"
    if parameter.mode and kind in ("string", "real"):
        return isinstance(type, types.String if kind == "string" else types.Real)
    match kind:
        case "integer" | "bits":
            return types.is_integer(type) or (type is types.VARIANT and not parameter.mode)
        case "word":
            return types.is_integer(type) and type.high > types.INTEGER.high
        case "ordinal":
            return isinstance(type, Ordinal) or (type is types.VARIANT and not parameter.mode)
        case "file":
            return isinstance(type, types.File)
        case "list":
            return isinstance(type, types.List)
        case "element":
            return True
        case "variable":
            return not type.holds_file
        case "characters":
            is_array = isinstance(type, types.Array) and type.element is types.CHAR
            return is_array or isinstance(type, types.String)
    return type is _TYPES[kind] or is_assignable(type, _TYPES[kind])


def _result(signature: Signature, arguments: list[Expression]) -> Type:
    first = arguments[0].type if arguments else UNKNOWN
    if isinstance(first, Ordinal):
        follows = signature.result == "ordinal" or signature.name in ("abs", "sqr", "ord")
        if follows and first.high > types.INTEGER.high:
            return types.WORD if first.low >= 0 else types.MIXED
        if signature.result == "ordinal":
            return first.host
    return _TYPES.get(signature.result, UNKNOWN)


def _is_for_fields(signature: Signature) -> bool:
    return signature.result == "variant"


def _arities(signature: Signature) -> range:
    required = sum(not each.is_optional for each in signature.parameters)
    return range(required, len(signature.parameters) + 1)


def _phrase(parameter: Parameter) -> str:
    if parameter.mode and parameter.kind in ("real", "string"):
        return f"a {parameter.kind} variable"
    return _PHRASES.get(parameter.kind, f"a {parameter.kind}")
