"""Finds every error that needs no input, and sorts a script into its parts."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from scriptlangs.core.diagnostics import did_you_mean, quote
from scriptlangs.core.nodes import Node, children
from scriptlangs.core.report import Report
from scriptlangs.core.values import parse_integer
from scriptlangs.gsc import nodes
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.regex.syntax import PatternError

HostFunction = Callable[..., object]

BUILT_INS = {"$substr": 3, "#length": 1, "$group": 1, "$upper": 1, "$lower": 1}
_RESERVED = ("$substr", "#length")
LOCATIONS = ("@line", "@match")
ATTRIBUTES = ("line", "start", "end", "length")
_COMMAND_FORMS = {
    "set": ("VALUE",),
    "setchar": ("INDEX", "CHARACTER"),
    "delete": ("INDEX", "COUNT"),
    "insert": ("INDEX", "TEXT"),
    "replace": ("INDEX", "TEXT"),
}
_DEFINITIONS = {nodes.Function: "a function", nodes.Rule: "a regex block", nodes.End: "'end'"}


class Script(NamedTuple):
    """A checked script. `setup` holds the top-level statements."""

    setup: list[nodes.Statement]
    functions: dict[str, nodes.Function]
    host_functions: Mapping[str, HostFunction]
    rules: list[nodes.Rule]
    patterns: dict[nodes.Rule, Pattern]
    ends: list[nodes.End]

    def is_built_in(self, node: Node, *names: str) -> bool:
        """Whether `node` calls one of the built-in functions `names`."""
        return (
            isinstance(node, nodes.Call)
            and node.name in names
            and node.name not in self.functions
            and node.name not in self.host_functions
        )

    @property
    def roots(self) -> list[nodes.Statement]:
        return [*self.setup, *self.functions.values(), *self.rules, *self.ends]


def assigned(statements: Iterable[Node], in_loops: bool = True) -> Iterator[str]:
    """The variables that commands set or edit."""
    pending = list(statements)
    while pending:
        node = pending.pop()
        if isinstance(node, nodes.Command) and isinstance(node.target, nodes.Variable):
            yield node.target.name
        elif isinstance(node, nodes.Statement) and (in_loops or type(node) is not nodes.While):
            pending += children(node)


def check(
    statements: list[nodes.Statement], report: Report, host_functions: Mapping[str, HostFunction]
) -> Script:
    """Raises `CompileError`."""
    script = Script([], {}, host_functions, [], {}, [])
    checker = _Checker(script, report)
    for statement in statements:
        checker.declare(statement)
    checker.check_bodies()
    report.raise_errors()
    return script


class _Checker:
    def __init__(self, script: Script, report: Report) -> None:
        self._script = script
        self._report = report
        self._owner: nodes.Statement | None = None  # the function or block being checked
        self._globals: set[str] = set()
        self._locals: set[str] = set()

    def declare(self, statement: nodes.Statement) -> None:
        script = self._script
        match statement:
            case nodes.Function(at, name):
                if name in _RESERVED:
                    self._report.error(at, f"{name} is built in and cannot be defined again")
                elif name in script.functions:
                    self._report.error(at, f"the function {name} is defined twice")
                else:
                    script.functions[name] = statement
                if script.rules:
                    message = f"the function {name} must stand before the first regex block"
                    self._report.error(at, message)
            case nodes.Rule():
                script.rules.append(statement)
                try:
                    script.patterns[statement] = Pattern(statement.pattern, statement.ignore_case)
                except PatternError as error:
                    self._report.error(statement.at + 1 + error.offset, error.message, error.hint)
            case nodes.End():
                script.ends.append(statement)
            case _:
                script.setup.append(statement)

    def check_bodies(self) -> None:
        script = self._script
        self._globals = set(assigned(script.setup, in_loops=False))
        self._check_body(None, script.setup, [])
        for function in script.functions.values():
            self._check_body(function, function.body, function.parameters)
        for rule in script.rules:
            self._check_body(rule, rule.body, [])
            self._check_counters(rule)
        for end in script.ends:
            self._check_body(end, end.body, [])

    def _check_body(
        self,
        owner: nodes.Statement | None,
        body: list[nodes.Statement],
        parameters: list[nodes.Variable],
    ) -> None:
        self._owner = owner
        self._locals = set()
        for parameter in parameters:
            if parameter.name in self._locals:
                self._report.error(parameter.at, f"the parameter {parameter.name} is named twice")
            self._locals.add(parameter.name)
        self._locals.update(assigned(body))
        pending: list[tuple[Node, bool]] = [(statement, False) for statement in body]
        while pending:
            node, in_loop = pending.pop()
            if type(node) in _DEFINITIONS:
                message = f"{_DEFINITIONS[type(node)]} can stand only at the top level"
                self._report.error(node.at, message, "is a '}' missing above?")
                continue
            self._check_node(node, in_loop)
            in_loop = in_loop or isinstance(node, nodes.While)
            pending += [(child, in_loop) for child in children(node)]

    def _check_node(self, node: Node, in_loop: bool) -> None:
        error = self._report.error
        match node:
            case nodes.Command():
                self._check_command(node)
            case nodes.Call():
                self._check_call(node)
            case nodes.Break() if not in_loop:
                error(node.at, "'break' can stand only inside a while loop")
            case nodes.Return() if not isinstance(self._owner, nodes.Function):
                error(node.at, "'return' can stand only inside a function")
            case nodes.Evaluate(_, value) if not isinstance(value, nodes.Call):
                error(node.at, "this value is never used", "write 'print' or 'set' before it")
            case nodes.Location(at, name) if name not in LOCATIONS:
                error(at, f"there is no location {name}", "the locations are @line and @match")
            case nodes.Location(at, name):
                self._need_a_line(at, name)
            case nodes.Attribute(at, _, name) if name not in ATTRIBUTES:
                hint = "the attributes are .line, .start, .end and .length"
                error(at, f"there is no attribute .{name}", hint)
            case nodes.Variable(at, name) if not (name in self._locals or name in self._globals):
                known = sorted(self._locals | self._globals)[:200]
                hint = did_you_mean(name, known) or "set it at the top level, or with --var"
                if name[0] == "$" and name[1:].isdigit():
                    hint = f"a group of the match is $group({name[1:]})"
                self._report.warning(at, f"{name} is never set here", hint)

    def _need_a_line(self, at: int, name: str) -> None:
        if not isinstance(self._owner, nodes.Rule | nodes.Function):
            message = f"{name} has a value only in a regex block and the functions it calls"
            self._report.error(at, message, "to visit every line, write: // line { ... }")

    def _check_command(self, command: nodes.Command) -> None:
        verb, target, form = command.verb, command.target, _COMMAND_FORMS[command.verb]
        if len(command.arguments) != len(form):
            message = f"'{verb}' takes {len(form) + 1} arguments, not {len(command.arguments) + 1}"
            self._report.error(command.at, message, f"{verb} TARGET, {', '.join(form)};")
        elif not isinstance(target, nodes.Variable | nodes.Location):
            self._report.error(target.at, f"'{verb}' can change only a variable, @line or @match")
        elif nodes.is_integer(target):
            value = command.arguments[0]
            if verb != "set":
                self._report.error(
                    target.at, f"'{verb}' edits text, and {target.name} is an integer"
                )
            elif isinstance(value, nodes.Text) and parse_integer(value.value) is None:
                self._report.warning(value.at, f"{quote(value.value)} is not an integer")
            elif len(parts := nodes.summands(value)) > 1 and any(map(nodes.is_integer, parts)):
                hint = "to add, first set an integer variable to the text"
                self._report.warning(value.at, "this '+' joins text; it does not add", hint)

    def _check_call(self, call: nodes.Call) -> None:
        script, name, given = self._script, call.name, len(call.arguments)
        if name in script.functions:
            wanted = len(script.functions[name].parameters)
        elif name in script.host_functions:
            wanted = given
        elif name in BUILT_INS:
            wanted = BUILT_INS[name]
        else:
            known = [*script.functions, *script.host_functions, *BUILT_INS]
            self._report.error(call.at, f"there is no function {name}", did_you_mean(name, known))
            return
        if given != wanted:
            plural = "" if wanted == 1 else "s"
            self._report.error(call.at, f"{name} takes {wanted} argument{plural}, not {given}")
        elif script.is_built_in(call, "$group"):
            self._need_a_line(call.at, name)
            number = call.arguments[0]
            pattern = (
                script.patterns.get(self._owner) if isinstance(self._owner, nodes.Rule) else None
            )
            if pattern and isinstance(number, nodes.Number) and number.value > pattern.groups:
                self._report.warning(number.at, "the block's pattern has no such group")

    def _check_counters(self, rule: nodes.Rule) -> None:
        """`set #n, #n + 1` counts nothing unless #n is global."""
        seen = set(self._globals)
        for statement in rule.body:
            match statement:
                case nodes.Command(at, "set", nodes.Variable(_, name), [value]) if name not in seen:
                    if name in nodes.variables_in(value):
                        hint = "to keep it from line to line, set it at the top level first"
                        self._report.warning(at, f"{name} is new each time the block runs", hint)
            seen.update(assigned([statement]))
