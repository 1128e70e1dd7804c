"""Words what the checker finds."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from scriptlangs.core.integers import parse_integer
from scriptlangs.core.syntax.diagnostics import closest, did_you_mean, fix, likely_meant
from scriptlangs.core.syntax.report import Report
from scriptlangs.pil import nodes
from scriptlangs.pil.hints import words
from scriptlangs.pil.signatures import BUILTINS, NUMBER, STRING, SYSTEM_VARIABLES, Type, type_of

# Looking for a close name is slow, so a script with very many unset variables gets few hints.
_MAX_HINTS = 10


def _types(node: nodes.Expression) -> tuple[Type, Type]:
    """Its type, and the other one."""
    return (STRING, NUMBER) if node.is_string else (NUMBER, STRING)


def _conversion(node: nodes.Expression) -> str | None:
    """How to give it the other type, unless that is bound to fail."""
    if not node.is_string:
        return "inttostr turns a number into a string"
    is_text = isinstance(node, nodes.String) and parse_integer(node.value) is None
    return None if is_text else "strtoint turns a string into a number"


def _twin(name: str) -> str:
    """The same name for the other type."""
    return name[1:] if name[0] == "$" else f"${name}"


def _usage(name: str) -> str:
    parameters = BUILTINS[name].parameters
    listed = "..." if parameters is None else ", ".join(parameters).replace("var ", "")
    return f"{name}({listed})" if listed else name


class Complaints:
    def __init__(self, report: Report, writes: Counter[str]) -> None:
        """`writes` has the variables that the checker has met so far."""
        self._report = report
        self._writes = writes

    def of_unset(self, variables: Sequence[nodes.Variable]) -> None:
        known = [*self._writes, *SYSTEM_VARIABLES]
        for count, variable in enumerate(variables):
            name, hint = variable.name, None
            if self._report.may_define(name):
                continue
            if name in words.MISTAKEN_FOR_BUILT_IN:
                hint = words.MISTAKEN_FOR_BUILT_IN[name]
            elif _twin(name) in known:
                hint = f"'{_twin(name)}' is another variable"
            elif count < _MAX_HINTS:
                # Without the `$`, which would make all short names look alike.
                alike = [
                    each.lstrip("$")
                    for each in known
                    if type_of(each) == type_of(name) and each != name
                ]
                close = closest(name.lstrip("$"), alike)
                hint = close and likely_meant("$" * variable.is_string + close)
            value = "empty" if "$" in name else "0"
            message = f"'{name}' is never given a value, so it is always {value}"
            self._report.warning(variable, message, hint)

    def of_quoted(self, strings: Sequence[nodes.String], read: Collection[str]) -> None:
        """A variable that is named in a string, and read nowhere, was meant to be filled in."""
        for string in strings:
            for name in re.findall(r"\$\w+", string.value.lower()):
                if name in self._writes and name not in read and not self._report.may_define(name):
                    message = f"'{name}' in a string is only text"
                    self._report.warning(string, message, f"join it on: 'text ' + {name}")

    def of_chain(self, node: nodes.Binary) -> None:
        message = "this compares the 0 or 1 of the first comparison with the last value"
        self._report.warning(node, message, "write two comparisons: a < b and b < c")

    def of_lost_body(self, owner: nodes.Statement, body: nodes.Empty) -> None:
        """An empty body may be meant, but not where the layout shows another."""
        text, at = self._report.source.text, body.span[0]
        keyword = re.search(r"(?i)(then|else|do)$", text[max(at - 4, 0) : at])
        following = re.compile(r"\s*;\s*?\n\s*(?=\w)(?!(?i:end)\b)").match(text, at)
        if keyword and words.holds_code(text[at : at + 2000]):
            hint = "braces hold a comment; a block is 'begin ... end'"
        elif keyword and following:
            if words.indent_at(text, following.end()) <= words.indent_at(text, owner.at):
                return
            semicolon = text.index(";", at)
            hint = "remove the ';' after it, which ends the statement"
            hint = fix(hint, "", (semicolon, semicolon + 1))
        else:
            return
        place = at - len(keyword[0]), at
        self._report.warning(place, f"this '{keyword[0].lower()}' governs nothing", hint)

    def of_reserved_name(self, variable: nodes.Variable, is_written: bool) -> None:
        name, hint = variable.name, "choose another name"
        if name in SYSTEM_VARIABLES:
            message = f"'{name}' is a system variable and cannot be changed"
        else:
            kind = "function" if BUILTINS[name].result else "procedure"
            message = f"'{name}' is a built-in {kind}, not a variable"
            hint = hint if is_written else f"call it as {_usage(name)}"
        self._report.error(variable, message, hint)

    def of_unknown(self, call: nodes.Call, kind: str, wanted: Type | None) -> None:
        name = call.name
        results = [None] if kind == "procedure" else [wanted] if wanted else [NUMBER, STRING]
        fitting = [each for each in BUILTINS if BUILTINS[each].result in results]
        message, hint = f"there is no {kind} '{name}'", words.ADVICE.get(name)
        if name in words.OTHER_NAMES:
            hint = fix(f"write {_usage(words.OTHER_NAMES[name])}", words.OTHER_NAMES[name])
        elif call.span[1] == call.at + len(name) and (name[0] == "$" or name in self._writes):
            message, hint = f"'{name}' alone is not a statement", f"show it with writeln({name})"
        place = call.at, call.at + len(name)
        self._report.error(place, message, hint or did_you_mean(name, fitting))

    def of_unused_result(self, call: nodes.Call) -> None:
        variable = "$s" if BUILTINS[call.name].result == STRING else "n"
        message = f"'{call.name}' is a function, so its result must be used"
        self._report.error(call, message, f"assign it: {variable} := {call.name}(...)")

    def of_argument_count(self, call: nodes.Call, count: int) -> None:
        wanted = f"{count or 'no'} argument{'s' * (count != 1)}"
        message = f"'{call.name}' takes {wanted}, not {len(call.arguments)}"
        self._report.error(call, message, f"write it as {_usage(call.name)}")

    def of_arguments(self, call: nodes.Call, parameters: Sequence[str], faulty: list[int]) -> None:
        usage = f"write it as {_usage(call.name)}"
        given, wanted = [_types(each)[0] for each in call.arguments], [*map(type_of, parameters)]
        if given != wanted and sorted(given) == sorted(wanted):
            message = f"type mismatch: the arguments of '{call.name}' are in the wrong order"
            self._report.error(call, message, usage)
            return
        for index in faulty:
            argument, subject = call.arguments[index], f"argument {index + 1} of '{call.name}'"
            if not parameters[index].startswith("var "):
                self.of_type(argument, f"{subject} must be")
            elif argument.is_string:
                message = f"{subject} must be a string variable, because it is changed"
                self._report.error(argument, message, usage)
            else:
                message = f"type mismatch: {subject} must be a string variable, not a number"
                self._report.error(argument, message, self._meant_twin(argument) or usage)

    def of_assigned_value(self, target: nodes.Variable, value: nodes.Expression) -> None:
        found, _ = _types(value)
        hints = [_conversion(value), f"a variable for a {found} is named {_twin(target.name)}"]
        hint = "; ".join(filter(None, hints))
        self.of_type(value, f"'{target.name}' holds", hint)

    def of_type(self, node: nodes.Expression, subject: str, hint: str | None = None) -> None:
        found, wanted = _types(node)
        hint = self._meant_twin(node) or hint or _conversion(node)
        self._report.error(node, f"type mismatch: {subject} a {wanted}, not a {found}", hint)

    def of_mixed_operands(self, node: nodes.Binary) -> None:
        left, right = _types(node.left)
        verb = "add" if node.operator == "+" else "compare"
        hint = self._meant_twin(node.left) or self._meant_twin(node.right)
        hint = hint or "convert one side with strtoint or inttostr"
        self._report.error(node, f"type mismatch: cannot {verb} a {left} and a {right}", hint)

    def _meant_twin(self, node: nodes.Expression) -> str | None:
        """A hint for an unset variable that only has a `$` too many or too few."""
        if not isinstance(node, nodes.Variable) or self._writes[node.name]:
            return None
        if not self._writes[twin := _twin(node.name)] and twin not in SYSTEM_VARIABLES:
            return None
        self._writes[node.name] = 0  # which needs no warning as well
        return likely_meant(twin, node.span)
