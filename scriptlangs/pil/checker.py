"""Gives every expression its type, and reports everything that is wrong before a script runs."""

from collections import Counter
from collections.abc import Iterable

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.report import Report
from scriptlangs.pil import nodes
from scriptlangs.pil.signatures import BUILTINS, COMPARISONS, NUMBER, STRING, SYSTEM_VARIABLES

_CONVERSIONS = {
    NUMBER: "strtoint turns a string into a number",
    STRING: "inttostr turns a number into a string",
}
# Looking for a close name is slow, so a script with very many unset variables gets few hints.
_MAX_HINTS = 10


def check(statements: list[nodes.Statement], report: Report) -> None:
    checker = _Checker(report)
    checker.block(statements)
    checker.warn_of_unset_variables()
    report.raise_errors()


def _type_of(name: str) -> str:
    return STRING if "$" in name else NUMBER


def _start(node: nodes.Expression) -> int:
    while isinstance(node, nodes.Binary):
        node = node.left
    return node.at


class _Checker:
    """A type of None follows an error, and agrees with everything."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._writes: Counter[str] = Counter()
        self._declared: set[str] = set()
        self._first_reads: dict[str, int] = {}

    def warn_of_unset_variables(self) -> None:
        known = {*self._writes, *self._declared, *SYSTEM_VARIABLES}
        unset = [name for name in self._first_reads if name not in known]
        for count, name in enumerate(unset):
            hint = did_you_mean(name, known) if count < _MAX_HINTS else None
            if name in ("true", "false"):
                hint = "PIL has no true and false; write 1 and 0"
            value = "empty" if "$" in name else "0"
            message = f"'{name}' is never given a value, so it is always {value}"
            self._report.warning(self._first_reads[name], message, hint)

    def block(self, statements: Iterable[nodes.Statement]) -> None:
        for statement in statements:
            self._statement(statement)

    def _statement(self, node: nodes.Statement) -> None:
        match node:
            case nodes.Assign():
                self._write(node.target)
                self._assigned_value(node.target, node.value)
            case nodes.Perform():
                self._perform(node.call)
            case nodes.Declare():
                self._declared.update(each.name for each in node.variables if self._is_own(each))
            case nodes.If():
                self._expect(node.condition, NUMBER, "a condition must be", "compare it with ''")
                self.block(node.then)
                self.block(node.otherwise)
            case nodes.While():
                self._expect(node.condition, NUMBER, "a condition must be", "compare it with ''")
                self.block(node.body)
            case nodes.For():
                self._for(node)

    def _for(self, node: nodes.For) -> None:
        self._write(node.counter)
        if node.counter.is_string:
            self._mismatch(node.counter.at, "a for loop must count with a number, not a string")
            self._type(node.first)
        else:
            self._assigned_value(node.counter, node.first)
        self._expect(node.last, NUMBER, "the end of a for loop must be")
        writes = self._writes[node.counter.name]
        self.block(node.body)
        node.body_sets_counter = self._writes[node.counter.name] > writes

    def _assigned_value(self, target: nodes.Variable, value: nodes.Expression) -> None:
        if isinstance(value, nodes.Parameter) and not value.onward:
            self._type(value)  # for a numeric target it is converted at run time
        else:
            self._expect(value, _type_of(target.name), f"'{target.name}' holds")

    def _write(self, variable: nodes.Variable) -> None:
        variable.is_string = "$" in variable.name
        if self._is_own(variable):
            self._writes[variable.name] += 1

    def _is_own(self, variable: nodes.Variable) -> bool:
        """Whether the script may use this name for a variable; reports it if not."""
        if variable.name in SYSTEM_VARIABLES:
            message = f"'{variable.name}' is a system variable and cannot be changed"
        elif variable.name in BUILTINS:
            kind = "function" if BUILTINS[variable.name].result else "procedure"
            message = f"'{variable.name}' is a built-in {kind}, not a variable"
        else:
            return True
        self._report.error(variable.at, message)
        return False

    def _perform(self, call: nodes.Call) -> None:
        if call.name in BUILTINS and BUILTINS[call.name].result:
            variable = "$s" if BUILTINS[call.name].result == STRING else "n"
            message = f"'{call.name}' is a function, so its result must be used"
            self._report.error(call.at, message, f"assign it: {variable} := {call.name}(...)")
        self._arguments(call, "procedure")

    def _expect(
        self, node: nodes.Expression, wanted: str, subject: str, hint: str | None = None
    ) -> None:
        found = self._type(node)
        if found and found != wanted:
            message = f"{subject} a {wanted}, not a {found}"
            self._mismatch(_start(node), message, hint or _CONVERSIONS[wanted])

    def _mismatch(self, offset: int, message: str, hint: str | None = None) -> None:
        self._report.error(offset, f"type mismatch: {message}", hint)

    def _type(self, node: nodes.Expression) -> str | None:
        found: str | None = NUMBER
        match node:
            case nodes.String():
                found = STRING
            case nodes.Parameter():
                if node.number < 1:
                    self._report.error(node.at, "parameters are numbered from 1")
                found = STRING
            case nodes.Variable():
                self._first_reads.setdefault(node.name, node.at)
                found = _type_of(node.name)
                if node.name in BUILTINS and not self._is_own(node):
                    found = None
                    self._declared.add(node.name)
            case nodes.Unary():
                self._expect(node.operand, NUMBER, f"'{node.operator}' needs")
            case nodes.Binary():
                found = self._binary(node)
            case nodes.Call():
                found = self._function(node)
        node.is_string = found == STRING
        return found

    def _binary(self, node: nodes.Binary) -> str | None:
        if node.operator != "+" and node.operator not in COMPARISONS:
            is_power = node.operator == "*" and getattr(node.right, "onward", False)
            hint = "a power is written with ^" if is_power else None
            self._expect(node.left, NUMBER, f"'{node.operator}' needs")
            self._expect(node.right, NUMBER, f"'{node.operator}' needs", hint)
            return NUMBER
        left, right = self._type(node.left), self._type(node.right)
        if left and right and left != right:
            verb = "add" if node.operator == "+" else "compare"
            hint = "convert one side with strtoint or inttostr"
            self._mismatch(node.at, f"cannot {verb} a {left} and a {right}", hint)
        if node.operator != "+":
            return NUMBER
        return left if left == right else None

    def _function(self, call: nodes.Call) -> str | None:
        self._arguments(call, "function")
        if call.name not in BUILTINS:
            return None
        if BUILTINS[call.name].result is None:
            self._report.error(call.at, f"'{call.name}' is a procedure and has no value")
        return BUILTINS[call.name].result

    def _arguments(self, call: nodes.Call, kind: str) -> None:
        name, given = call.name, len(call.arguments)
        parameters = BUILTINS[name].parameters if name in BUILTINS else None
        usage = f"write it as {name}" + (f"({', '.join(parameters)})" if parameters else "")
        if name not in BUILTINS:
            hint = did_you_mean(name, BUILTINS)
            self._report.error(call.at, f"there is no {kind} '{name}'", hint)
        elif parameters is not None and len(parameters) != given:
            wanted = f"{len(parameters) or 'no'} argument{'s' * (len(parameters) != 1)}"
            self._report.error(call.at, f"'{name}' takes {wanted}, not {given}", usage)
        if parameters is None or len(parameters) != given:
            for argument in call.arguments:
                self._type(argument)
            return
        for index, argument in enumerate(call.arguments):
            subject = f"argument {index + 1} of '{name}'"
            if not parameters[index].startswith("var "):
                self._expect(argument, _type_of(parameters[index]), f"{subject} must be")
            elif isinstance(argument, nodes.Variable) and "$" in argument.name:
                self._write(argument)
            elif self._type(argument) == NUMBER:
                message = f"{subject} must be a string variable, not a number"
                self._mismatch(_start(argument), message, usage)
            else:
                message = f"{subject} must be a string variable, because it is changed"
                self._report.error(_start(argument), message, usage)
