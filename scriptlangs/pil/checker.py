"""Gives every expression its type, and reports everything that is wrong before a script runs."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.symbols import Kind
from scriptlangs.pil import nodes
from scriptlangs.pil.signatures import (
    BUILTINS,
    COMPARISONS,
    NUMBER,
    STRING,
    SYSTEM_VARIABLES,
    Type,
    type_of,
)

if TYPE_CHECKING:
    from scriptlangs.pil.hints.meaning import Complaints

_ORDERINGS = ("<", "<=", ">", ">=")
_SHORTENING = ("strdel", "strtoken")
_WHOLE_CONDITIONS = "each side is a whole condition, as in $s = 'a' or $s = 'b'"


def check(
    script: nodes.Script,
    report: Report,
    is_set_elsewhere: Callable[[str], bool] = lambda name: False,
) -> nodes.Script:
    """Give the same tree, with its types attached."""
    checker = _Checker(report)
    for statement in script.statements:
        checker.statement(statement)
    checker.warn_of_variables(is_set_elsewhere)
    return script


class _Checker:
    """A type of None follows an error, and agrees with everything."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._text = report.source.text
        # With 0, also the variables that are `_named`, and those that an error has accounted for.
        self._writes: Counter[str] = Counter()
        # Declared or shortened, which gives them no value.
        self._named: set[str] = set()
        self._first_reads: dict[str, nodes.Variable] = {}
        self._strings_with_dollars: list[nodes.String] = []
        # The variables whose first value shows that their `$` is wrong, or is missing.
        self._misnamed: set[str] = set()

    @cached_property
    def _complain(self) -> "Complaints":
        from scriptlangs.pil.hints.meaning import Complaints

        return Complaints(self._report, self._writes)

    def warn_of_variables(self, is_set_elsewhere: Callable[[str], bool]) -> None:
        settled = {name for name, count in self._writes.items() if count or name not in self._named}
        reads = self._first_reads.items()
        if unset := [
            it for name, it in reads if name not in settled and not is_set_elsewhere(name)
        ]:
            self._complain.of_unset(unset)
        if self._strings_with_dollars and self._writes.keys() - self._first_reads.keys():
            self._complain.of_quoted(self._strings_with_dollars, self._first_reads)

    def statement(self, node: nodes.Statement) -> None:
        match node:
            case nodes.Assign():
                self._assign(node.target, node.value)
            case nodes.Perform():
                if self._call(node.call, "procedure", None):
                    self._complain.of_unused_result(node.call)
            case nodes.Block():
                for statement in node.statements:
                    self.statement(statement)
            case nodes.Declare():
                for variable in node.variables:
                    self._write(variable, times=0)
            case nodes.If():
                self._condition(node.condition)
                self._body(node, node.then)
                if node.otherwise:
                    self._body(node, node.otherwise)
            case nodes.While():
                self._condition(node.condition)
                self._body(node, node.body)
            case nodes.For():
                self._for(node)

    def _condition(self, node: nodes.Expression) -> None:
        self._expect(node, NUMBER, "a condition must be", "compare it with ''")
        if isinstance(node, nodes.Binary) and node.operator in _ORDERINGS:
            match node.left:
                case nodes.Binary(operator=operator, brackets=0) if operator in _ORDERINGS:
                    self._complain.of_chain(node)

    def _body(self, owner: nodes.Statement, body: nodes.Statement) -> None:
        if isinstance(body, nodes.Empty):
            self._complain.of_lost_body(owner, body)
        self.statement(body)

    def _for(self, node: nodes.For) -> None:
        name = node.counter.name
        if type_of(name) == STRING:
            message = "type mismatch: a for loop must count with a number, not a string"
            self._report.error(node.counter, message, f"leave out the $: {name[1:]}")
            self._misnamed.add(name)
            self._type(node.first)
            self._write(node.counter)
        else:
            self._assign(node.counter, node.first)
        self._expect(node.last, NUMBER, "the end of a for loop must be")
        writes = self._writes[name]
        self._body(node, node.body)
        node.body_sets_counter = self._writes[name] > writes

    def _assign(self, target: nodes.Variable, value: nodes.Expression) -> None:
        wanted = type_of(target.name)
        found = self._type(value, wanted)
        if isinstance(value, nodes.Parameter) and not value.onward:
            value.is_string = wanted == STRING
        elif found and found != wanted and target.name not in BUILTINS:
            self._complain.of_assigned_value(target, value)
            if target.name not in self._writes:
                self._misnamed.add(target.name)
        self._write(target)

    def _write(self, variable: nodes.Variable, times: int = 1) -> None:
        name = variable.name
        variable.is_string = "$" in name
        if name in SYSTEM_VARIABLES or name in BUILTINS:
            self._complain.of_reserved_name(variable, is_written=True)
        elif spelling := self._text[slice(*variable.span)]:
            self._report.symbols.define(name, spelling, "variable", variable.at)
        self._writes[name] += times
        if not times:
            self._named.add(name)

    def _read(self, variable: nodes.Variable) -> Type | None:
        name = variable.name
        self._use(name, "variable", variable.at, variable.span[1])
        if name in BUILTINS:
            if name not in self._writes:
                self._complain.of_reserved_name(variable, is_written=False)
            return None
        variable.is_system = name in SYSTEM_VARIABLES
        if not variable.is_system:
            self._first_reads.setdefault(name, variable)
        return None if name in self._misnamed else type_of(name)

    def _use(self, key: str, kind: Kind, start: int, end: int) -> None:
        if start < end:  # a name that the parser made up takes no room
            self._report.symbols.use(key, self._text[start:end], kind, start)

    def _expect(
        self, node: nodes.Expression, wanted: Type, subject: str, hint: str | None = None
    ) -> None:
        if self._type(node, wanted) not in (wanted, None):
            self._complain.of_type(node, subject, hint)

    def _type(self, node: nodes.Expression, wanted: Type | None = None) -> Type | None:
        """`wanted` only narrows what a hint may offer."""
        found: Type | None = NUMBER
        match node:
            case nodes.Variable():
                found = self._read(node)
            case nodes.Binary():
                found = self._binary(node)
            case nodes.String():
                if "$" in node.value:
                    self._strings_with_dollars.append(node)
                found = STRING
            case nodes.Call():
                found = self._call(node, "function", wanted)
                if not found and node.name in BUILTINS:
                    self._report.error(node, f"'{node.name}' is a procedure and has no value")
            case nodes.Parameter():
                self._use(self._text[slice(*node.span)], "parameter", *node.span)
                if node.number < 1:
                    self._report.error(node, "parameters are numbered from 1", "*1 is all of them")
                found = STRING
            case nodes.Unary():
                self._expect(node.operand, NUMBER, f"'{node.operator}' needs")
        node.is_string = found == STRING
        return found

    def _binary(self, node: nodes.Binary) -> Type | None:
        if node.operator != "+" and node.operator not in COMPARISONS:
            hint = _WHOLE_CONDITIONS if node.operator in ("and", "or", "xor") else None
            self._expect(node.left, NUMBER, f"'{node.operator}' needs", hint)
            self._expect(node.right, NUMBER, f"'{node.operator}' needs", hint)
            return NUMBER
        left, right = self._type(node.left), self._type(node.right)
        if left and right and left != right:
            self._complain.of_mixed_operands(node)
        if node.operator == "+":
            return left if left == right else None
        return NUMBER

    def _call(self, call: nodes.Call, kind: Kind, wanted: Type | None) -> Type | None:
        if call.name not in BUILTINS:
            self._complain.of_unknown(call, kind, wanted)
            self._use(f"{call.name}()", kind, call.at, min(call.at + len(call.name), call.span[1]))
            self._unknown_arguments(call)
            return None
        parameters, result = BUILTINS[call.name].parameters, BUILTINS[call.name].result
        kind = "function" if result else "procedure"
        self._use(f"{call.name}()", kind, call.at, call.at + len(call.name))
        if parameters is None:
            for argument in call.arguments:
                self._type(argument)
        elif len(parameters) == len(call.arguments):
            self._arguments(call, parameters)
        else:
            self._complain.of_argument_count(call, len(parameters))
            self._unknown_arguments(call)
        return result

    def _unknown_arguments(self, call: nodes.Call) -> None:
        """A variable among them may have been meant to get a value there."""
        for argument in call.arguments:
            self._type(argument)
            if isinstance(argument, nodes.Variable) and argument.name not in BUILTINS:
                self._writes[argument.name] += 0

    def _arguments(self, call: nodes.Call, parameters: Sequence[str]) -> None:
        faulty = []
        for index, (parameter, argument) in enumerate(zip(parameters, call.arguments, strict=True)):
            wanted, is_changed = type_of(parameter), parameter.startswith("var ")
            if is_changed and isinstance(argument, nodes.Variable) and "$" in argument.name:
                is_shortened = call.name in _SHORTENING and argument.name not in SYSTEM_VARIABLES
                self._write(argument, times=0 if is_shortened else 1)
                if is_shortened:
                    self._first_reads.setdefault(argument.name, argument)
            elif (found := self._type(argument, wanted)) and (is_changed or found != wanted):
                faulty.append(index)
        if faulty:
            self._complain.of_arguments(call, parameters, faulty)
