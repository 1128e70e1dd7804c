"""Calls of the built-ins whose headings in the table say all that is needed."""

from scriptlangs.core.syntax.diagnostics import either
from scriptlangs.pascal import builtins, nodes, types
from scriptlangs.pascal.builtins import Parameter, Signature
from scriptlangs.pascal.checker.calls import Calls, count
from scriptlangs.pascal.checker.expressions import convert, describe, is_variable, typed
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.types import UNKNOWN, Ordinal, Type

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


class Signatures(Calls):
    def standard_file(self, at: int, name: str) -> Expression:
        if name in self.standard_files:
            return self.access(at, self.standard_files[name])
        self.standard_files[name] = self.builtin_variable(name)  # so that it is said once
        hint = f"write the heading as: program example({name});"
        return self.error(at, f"the program uses '{name}', but its heading does not name it", hint)

    def match(self, at: int, choices: list[Signature], given: list[Expression]) -> Expression:
        """The call of the first of `choices` that takes these arguments."""
        name = choices[0].name
        arguments = [
            each if isinstance(each, nodes.Omitted) else self.expression(each) for each in given
        ]
        if not arguments and name in _DEFAULT_FILES:
            arguments = [self.standard_file(at, _DEFAULT_FILES[name])]
        if name in ("reset", "rewrite") and len(arguments) == 2:
            self.extension(arguments[1].at, f"file name in {name}")
        fitting = [each for each in choices if len(arguments) in _arities(each)]
        if not fitting:
            counts = sorted({number for each in choices for number in _arities(each)})
            wanted = either([*map(str, counts[:-1]), count(counts[-1], "argument")])
            return self.error(at, f"'{name}' takes {wanted}, not {len(arguments)}")
        if any(each.type is UNKNOWN and not isinstance(each, nodes.Omitted) for each in arguments):
            return Expression(at)
        if name == "fsplit" and all(isinstance(each, nodes.Omitted) for each in arguments[1:]):
            return self.error(at, "'fsplit' needs a variable for at least one part")

        is_field = bool(arguments) and arguments[0].type is types.VARIANT
        faults = []
        for signature in [each for each in fitting if _is_for_fields(each) == is_field] or fitting:
            pairs = list(zip(signature.parameters, arguments, strict=False))
            wrong = [index for index, pair in enumerate(pairs) if not self._accepts(*pair)]
            if not wrong:
                return self._bind(at, signature, arguments)
            faults.append((wrong[0], pairs[wrong[0]][0]))
        index = max(index for index, _ in faults)
        wanted = either(dict.fromkeys(_phrase(each) for place, each in faults if place == index))
        argument = arguments[index]
        found = "left out" if isinstance(argument, nodes.Omitted) else describe(argument)
        what = f"argument {index + 1}" if len(arguments) > 1 else "the argument"
        return self.error(argument.at, f"{what} of '{name}' must be {wanted}, not {found}")

    def _accepts(self, parameter: Parameter, argument: Expression) -> bool:
        kind, type = parameter.kind, argument.type
        if isinstance(argument, nodes.Omitted):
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
        return type is _TYPES[kind] or self.try_coerce(argument, _TYPES[kind]) is not None

    def _bind(self, at: int, signature: Signature, given: list[Expression]) -> Expression:
        name = signature.name
        arguments = []
        for parameter, argument in zip(signature.parameters, given, strict=False):
            kind, what = parameter.kind, f"'{parameter.name}' of '{name}'"
            if isinstance(argument, nodes.Omitted):
                pass
            elif parameter.mode:
                argument = self.changeable(argument, what)
            elif kind in ("variable", "characters"):
                if (name, parameter.name) not in _ONLY_READ or not is_variable(argument):
                    argument = self.changeable(argument, what)
                self.alias(argument)
            elif kind == "element":
                assert isinstance(given[1].type, types.List)
                argument = self.coerce(argument, given[1].type.element, "the new element")
            elif kind in ("integer", "ordinal"):
                if argument.type is types.VARIANT:
                    argument = convert(argument, types.INTEGER)
            elif kind in ("file", "text", "dir"):
                if name in ("reset", "open") and argument.type is not types.TEXT:
                    self.uses.add("raw bytes")
                if not is_variable(argument):
                    argument = self.error(argument.at, f"{what} must be a variable")
            elif kind != "list":
                if name in ("trunc", "round") and types.is_integer(argument.type):
                    self.extension(argument.at, f"{name} of an integer")
                argument = self.coerce(argument, _TYPES[kind], what)
            arguments.append(argument)
        call = nodes.BuiltinCall(at, signature, arguments)
        return typed(call, _result(signature, arguments)) if signature.result else call


def _result(signature: Signature, arguments: list[Expression]) -> Type:
    first = arguments[0].type if arguments else UNKNOWN
    if isinstance(first, Ordinal):
        follows = signature.result == "ordinal" or signature.name in ("abs", "sqr", "ord")
        if follows and first.high > types.INTEGER.high:
            return types.WORD if first.low >= 0 else types.MIXED
        if signature.result == "ordinal":
            return first.host
    return _TYPES[signature.result]


def _is_for_fields(signature: Signature) -> bool:
    return signature.result == "variant"


def _arities(signature: Signature) -> range:
    required = sum(not each.is_optional for each in signature.parameters)
    return range(required, len(signature.parameters) + 1)


def _phrase(parameter: Parameter) -> str:
    if parameter.mode and parameter.kind in ("real", "string"):
        return f"a {parameter.kind} variable"
    return _PHRASES.get(parameter.kind, f"a {parameter.kind}")
