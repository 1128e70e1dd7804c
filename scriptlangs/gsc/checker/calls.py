"""Checks calls, and turns each built-in function into operations."""

import re
from collections.abc import Callable
from functools import reduce
from typing import Protocol

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import did_you_mean, fix
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.gsc import tree
from scriptlangs.gsc.builtins import BUILT_INS, BuiltIn
from scriptlangs.gsc.checker import advice, values
from scriptlangs.gsc.checker.declarations import Declarations
from scriptlangs.gsc.checker.values import apply, as_kind, is_operation, kind_of, literal_text
from scriptlangs.gsc.model import texts
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.tree import Expression, Kind

_GIVE_AN_INDEX = ("length", "size", "find", "split")


class Operands(Protocol):
    """What checks the arguments."""

    groups: int | None

    def value(self, node: nodes.Expression) -> Expression: ...
    def table(self, node: nodes.Expression, fills: bool = False) -> tree.Constant: ...
    def pattern(self, node: nodes.Regex, subject: Expression) -> tree.Constant: ...
    def need_a_line(self, at: int, what: str) -> None: ...


def has_effects(*expressions: Expression) -> bool:
    """Whether evaluating them could change a variable, a table or the line."""
    return any(
        isinstance(node, tree.Call)
        or (isinstance(node, tree.Apply) and node.operation.startswith("split"))
        for node in walk(*expressions)
    )


class Calls:
    def __init__(self, declarations: Declarations, operands: Operands) -> None:
        self._declarations = declarations
        self._report = declarations.report
        self._operands = operands

    def check(self, call: nodes.Call) -> Expression:
        declarations, value = self._declarations, self._operands.value
        at, name, kind = call.at, call.name, kind_of(call.name)
        if function := declarations.functions.get(name):
            kinds = [kind_of(each.name) for each in function.parameters]
            usage = ", ".join(each.name for each in function.parameters)
            if not self._report.is_in_doubt(function.at) and self._has_count(
                call, len(kinds), len(kinds), usage
            ):
                given = list(map(as_kind, map(value, call.arguments), kinds))
                return tree.Call(at, kind, name, given)
        elif name in declarations.host_functions:
            given = list(map(value, call.arguments))
            given = [each if each.kind is Kind.TEXT else values.as_number(each) for each in given]
            return tree.HostCall(at, kind, name, given)
        elif built_in := BUILT_INS.get(name):
            if self._has_count(call, built_in.least, built_in.most, built_in.usage):
                return self._built_in(call, built_in)
        elif not declarations.may_be_defined(name):
            self._report.error(at, f"there is no function {name}", self._advice_on_unknown(call))
        return values.default_of(at, kind)

    def _advice_on_unknown(self, call: nodes.Call) -> str | None:
        from scriptlangs.gsc.syntax.habits import WORDS

        name, count, own = call.name, len(call.arguments), self._declarations.functions
        if name in self._declarations.filled_tables:
            return f"an entry of the table is {name}[key]"
        fitting = [
            *(each for each, function in own.items() if len(function.parameters) == count),
            *self._declarations.host_functions,
            *(each for each, known in BUILT_INS.items() if each not in own and known.takes(count)),
        ]
        return did_you_mean(name, fitting) or WORDS.get(name[1:])

    def _has_count(self, call: nodes.Call, least: int, most: int | None, usage: str) -> bool:
        given = len(call.arguments)
        if least <= given and (most is None or given <= most):
            return True
        wanted = f"{least} or {'more' if most is None else most}" if most != least else str(least)
        message = f"{call.name} takes {wanted} argument{'s' * (wanted != '1')}, not {given}"
        self._report.error(call, message, f"{call.name}({usage})")
        return False

    def _built_in(self, call: nodes.Call, built_in: BuiltIn) -> Expression:
        at, operation = call.at, built_in.operation
        if operation == "format":
            return self._format(call)
        letters = re.sub(r"\W", "", built_in.parameters)
        given: list[Expression] = []
        for position, node in enumerate(call.arguments):
            given.append(
                self._argument(node, letters[min(position, len(letters) - 1)], given, call)
            )
        kind = Kind.INDEX if operation in _GIVE_AN_INDEX else kind_of(call.name)
        match operation, given:
            case "number", [number]:
                return number
            case "length", [subject] if is_operation(subject, "line_text"):
                return apply(at, kind, "line_length")
            case "substr", [line, *span] if is_operation(line, "line_text") and not has_effects(
                *span
            ):
                return apply(at, kind, "line_substr", *span)
            case "group" | "field_range", _:
                self._operands.need_a_line(at, call.name)
                if operation == "group":
                    self._warn_of_group(given[0])
            case "round_to", [_]:
                given.append(values.index(at, 0))
            case "minimum" | "maximum", _:
                return reduce(lambda left, right: apply(at, kind, operation, left, right), given)
            case "find" | "split", [_, sought, *_]:
                operation += f"_{sought.kind.value}"
            case "replace", _:
                return self._replace(at, given)
            case "translate", [_, tree.Constant(_, _, str(old)), tree.Constant(_, _, str(new))]:
                self._attempt(given[1].at, lambda: texts.translation(old, new))
            case "csv", _:
                return _record(at, given)
        return apply(at, kind, operation, *given)

    def _argument(
        self, node: nodes.Expression, letter: str, earlier: list[Expression], call: nodes.Call
    ) -> Expression:
        if letter == "T":
            fills = call.name == "#split"
            if fills and isinstance(node, nodes.Variable) and node.name[0] == "#":
                hint = fix(f"write ${node.name[1:]}", f"${node.name[1:]}")
                self._report.error(node.at, "#split fills a table of texts", hint)
            return self._operands.table(node, fills)
        if letter == "s" and isinstance(node, nodes.Regex):
            return self._operands.pattern(node, earlier[0])
        convert = {"n": values.as_number, "i": values.as_index}.get(letter, values.as_text)
        return convert(self._operands.value(node))

    def _warn_of_group(self, number: Expression) -> None:
        groups = self._operands.groups
        match number:
            case tree.Constant(at, _, int(wanted)) if groups is not None and wanted > groups:
                self._report.warning(at, "the block's pattern has no such group")

    def _attempt(self, at: int, action: Callable[[], object]) -> None:
        """Report now what would fail in every run."""
        try:
            action()
        except RunError as error:
            self._report.error(at, error.message, error.hint)

    def _replace(self, at: int, given: list[Expression]) -> Expression:
        text, old, new, *chosen = given
        which = values.index(at, texts.EVERY)
        if chosen:
            which = apply(chosen[0].at, Kind.INDEX, "occurrence", chosen[0])
        if not (isinstance(old, tree.Constant) and isinstance(old.value, Pattern)):
            return apply(at, Kind.TEXT, "replace_text", text, old, new, which)
        advice.on_replacement(self._report, new)
        groups = old.value.groups
        named = [int(digit) for digit in re.findall(r"\\([0-9])", literal_text(new) or "")]
        self._attempt(new.at, lambda: texts.check_group(max(named, default=0), groups))
        has_groups = values.truth(at, bool(named))
        return apply(at, Kind.TEXT, "replace_pattern", text, old, new, which, has_groups)

    def _format(self, call: nodes.Call) -> Expression:
        from scriptlangs.gsc.model.formatting import parse_template

        at, template = call.at, call.arguments[0]
        given = list(map(self._operands.value, call.arguments))
        if not isinstance(template, nodes.Text):
            return apply(at, Kind.TEXT, "format_computed", *map(values.as_text, given))
        try:
            directives = parse_template(template.value, len(given) - 1)
        except RunError as error:
            self._report.error(given[0].at, error.message, error.hint)
            return given[0]
        unused = iter(given[1:])
        parts = []
        for each in directives:
            if isinstance(each, str):
                parts.append(values.text(at, each))
                continue
            layout = [
                values.as_index(next(unused)) if size is None else values.index(at, size)
                for size in (each.flags, each.width, each.precision)
            ]
            if each.conversion == "s":
                text = values.as_text(next(unused))
                parts.append(apply(at, Kind.TEXT, "format_text", *layout, text))
            else:
                code, number = (
                    values.index(at, ord(each.conversion)),
                    values.as_number(next(unused)),
                )
                parts.append(apply(at, Kind.TEXT, "format_number", code, *layout, number))
        return values.join(at, parts)


def _record(at: int, fields: list[Expression]) -> Expression:
    parts = []
    for field in fields:
        parts.append(apply(at, Kind.TEXT, "separator"))
        parts.append(apply(at, Kind.TEXT, "csv_field", field, values.truth(at, len(fields) == 1)))
    return values.join(at, parts[1:])
