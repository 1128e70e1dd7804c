"""Finds the symbols, and warns. Nearly all is decided in a run, so nothing here is an error."""

import re
from functools import cache

from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.diagnostics import did_you_mean, fix, quote
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.symbols import Kind
from scriptlangs.pika_strings.builtins import FUNCTIONS, GLOBALS
from scriptlangs.pika_strings.lookup import BUILT_IN_FILES, PROMPT_FILES, find_file
from scriptlangs.pika_strings.names import Names, Scope
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.lexer import CONSTANTS, KEYWORDS
from scriptlangs.pika_strings.text.values import Value, text

# With a call of one of these, a script can define names that it does not spell out.
_DEFINING_CALLS = {"include", "run", "evaluate", "invoke"}
_JUMPS = {"break", "continue", "return"}
_ORDERINGS = {"<", "<=", ">", ">="}
_MOST_UNDEFINED = 100

_TEMPLATE_CODE = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_TEMPLATE_NAME = r"""''[^']*''|'[^']*'|"[^"]*"|(?<![\w$.^\\])((?:::)?[A-Za-z_$][\w$]*)"""


def check(script: nodes.Script, report: Report) -> nodes.Script:
    _Checker(report).check(script)
    return script


class _Checker:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._names = Names()
        self._is_dynamic = False  # whether names may be set that the text does not show
        self._is_tried = False  # inside `try`, a script may mean to fail
        self._included: set[str] = set()
        self._strings: list[str] = []
        # What is wrong unless the script turns out to set the name.
        self._suspects: list[tuple[nodes.Name, nodes.Call | None, Scope]] = []

    def check(self, script: nodes.Script) -> None:
        self._visit(script)
        self._report.symbols.defer(self._names.index)
        if self._suspects and not self._is_dynamic:
            self._check_suspects()

    def _visit(self, node: Node) -> None:
        match node:
            case nodes.Name():
                self._names.mention(node.identifier, node.at)
                if node.identifier in _JUMPS:
                    self._suspect(node, None)
            case nodes.Literal():
                if isinstance(node.value, str):
                    self._strings.append(node.value)
            case nodes.Call():
                self._call(node)
            case nodes.Binary():
                if node.operator in _ORDERINGS:
                    self._ordering(node)
                self._visit(node.left)
                self._visit(node.right)
            case nodes.Assign():
                self._assignment(node)
            case nodes.Element():
                self._place(node, None)
            case nodes.Step():
                self._place(node.place, None)
            case nodes.Reference():
                self._place(node.place, "variable")
            case nodes.Function() | nodes.Lambda():
                with self._names.inside(node):
                    self._visit(node.body)
            case nodes.Compound():
                self._statements(node.items)
            case _:
                if isinstance(node, nodes.If | nodes.For):
                    self._condition(node.condition)
                elif isinstance(node, nodes.Character) and node.index is None:
                    self._warn(node, "this substring has no offset", "is a ';' missing before it?")
                for child in children(node):
                    self._visit(child)

    def _statements(self, items: list[Node]) -> None:
        previous = None
        for item in items:
            # Only what starts with `if`, `for` or `{` can leave the previous result standing.
            if isinstance(previous, nodes.Binary | nodes.Name) and _starts_with_a_name(item):
                self._unused(previous)
            self._visit(item)
            previous = item

    def _unused(self, node: nodes.Binary | nodes.Name) -> None:
        if isinstance(node, nodes.Name):
            name, names = node.identifier, self._names
            if (names.locals.kinds.get(name) or names.globals.kinds.get(name)) == "function":
                self._warn(
                    node, f"this does not call '{name}'", fix(f"write {name}()", f"{name}()")
                )
        elif node.operator == "==" and isinstance(node.left, nodes.PLACES):
            self._warn(
                node,
                "the result of this comparison is not used",
                fix("assign with '='", "=", (node.at, node.at + 2)),
            )

    def _ordering(self, node: nodes.Binary) -> None:
        left = node.left
        is_chained = isinstance(left, nodes.Binary) and left.operator in _ORDERINGS
        if node.operator == "<" and isinstance(node.right, nodes.Lambda):
            self._warn(
                node, "this compares with a lambda", fix("'not equal' is written !=", "!=", "<>")
            )
        elif is_chained and left.span[0] == node.span[0]:  # no parenthesis stands before it
            self._warn(node, "comparisons do not chain", "write a < b && b < c")

    def _place(self, node: Node, kind: Kind | None) -> None:
        """Something that must be a variable. With a `kind`, it is set."""
        if isinstance(node, nodes.Name):
            self._names.mention(node.identifier, node.at, kind)
            self._is_dynamic |= bool(kind) and not node.identifier.strip(":^")
        elif isinstance(node, nodes.Element):
            if isinstance(node.base, nodes.Indirect):
                self._visit(node.base)
            else:
                self._place(node.base, kind and "variable")
            self._visit(node.key)
        else:
            self._is_dynamic |= bool(kind) and isinstance(node, (nodes.Indirect, *nodes.CONTROLS))
            if not isinstance(node, nodes.PLACES + nodes.CONTROLS):
                message = "this is not a variable, so it fails with 'Invalid lvalue'"
                self._warn(node, message, _instead_of_a_variable(node))
            self._visit(node)

    def _assignment(self, node: nodes.Assign) -> None:
        self._visit(node.value)
        is_function = isinstance(node.value, nodes.Function | nodes.Lambda)
        kind: Kind = "function" if is_function else "variable"
        self._place(node.place, None if node.operator else kind)
        if is_function:
            self._names.bodies[node.place.span[1]] = node.span
        if is_function and self._is_an_arrow(node):
            hint = "a lambda has no parameters; its arguments are $0, $1...: >$0 * 2"
            self._warn(node, "'=>' assigns a lambda to the name before it", hint)

    def _is_an_arrow(self, node: nodes.Assign) -> bool:
        """`x => x * 2`, where the lambda takes itself for an operand."""
        place, value = node.place, node.value
        if not (isinstance(place, nodes.Name) and isinstance(value, nodes.Lambda)):
            return False
        operands = children(value.body) if isinstance(value.body, nodes.Binary) else []
        return self._report.source.text[value.at - 1] == "=" and any(
            isinstance(each, nodes.Name) and each.identifier == place.identifier
            for each in operands
        )

    def _condition(self, node: Node | None) -> None:
        if isinstance(node, nodes.Literal) and node.value not in ("true", "false"):
            self._warn(node, f"the condition {quote(text(node.value))} is neither true nor false")

    def _call(self, node: nodes.Call) -> None:
        callee, name = node.callee, ""
        if isinstance(callee, nodes.Name):
            name = callee.identifier.lstrip(":^")
            self._names.mention(callee.identifier, callee.at)
            if name not in FUNCTIONS or not FUNCTIONS[name].takes(len(node.arguments)):
                self._suspect(callee, node)
        else:
            self._visit(callee)
        first = node.arguments[0] if node.arguments else None
        if name in _DEFINING_CALLS:
            self._run_code(first.value if isinstance(first, nodes.Literal) else None)
        elif name == "bake" and len(node.arguments) == 1 and isinstance(first, nodes.Literal):
            self._template(first)
        was_tried, self._is_tried = self._is_tried, self._is_tried or name == "try"
        for argument in filter(None, node.arguments):
            if name in ("args", "vargs") and isinstance(argument, nodes.Reference):
                self._place(argument.place, "parameter")
            else:
                self._visit(argument)
        self._is_tried = was_tried

    def _run_code(self, file: Value | None) -> None:
        """Of all code, only a built-in file that none on disk replaces defines known names."""
        is_known = isinstance(file, str) and file in BUILT_IN_FILES and file not in PROMPT_FILES
        if is_known and find_file(str(file), self._report.source.filename, Policy()) is None:
            self._included.add(str(file))
        else:
            self._is_dynamic = True

    def _template(self, template: nodes.Literal) -> None:
        """The names between the braces are read in the caller's frame."""
        source = self._report.source.text
        for code in re.compile(_TEMPLATE_CODE).finditer(source, *template.span):
            for name in re.compile(_TEMPLATE_NAME).finditer(source, *code.span()):
                if name[1] and name[1] not in KEYWORDS and name[1] not in CONSTANTS:
                    self._names.mention(name[1], name.start())

    def _warn(self, node: Node, message: str, hint: str | None = None) -> None:
        if not self._is_tried:
            self._report.warning(node, message, hint)

    def _suspect(self, name: nodes.Name, call: nodes.Call | None) -> None:
        if not (self._is_tried or self._report.is_in_doubt(call or name)):
            self._suspects.append((name, call, self._names.locals))

    def _check_suspects(self) -> None:
        warned, may_be_set = set[str](), cache(self._may_be_set)
        for node, call, scope in self._suspects:
            name = node.identifier.lstrip(":^")
            if name in warned or len(warned) == _MOST_UNDEFINED or may_be_set(name):
                continue
            from scriptlangs.pika_strings import extras
            from scriptlangs.pika_strings.habits import NAMES

            library = FUNCTIONS | extras.defined_by(self._included)
            if call and name in library:
                built_in, count = library[name], len(call.arguments)
                if built_in.takes(count):
                    continue
                amount = "many" if count > len(built_in.parameters) else "few"
                joining = "; '#' joins text" if name == "print" and count else ""
                self._warn(
                    call, f"too {amount} arguments for '{name}'", f"write {built_in}{joining}"
                )
            elif call and name not in GLOBALS:
                kinds = self._names.globals.kinds | scope.kinds
                functions = [each for each, kind in kinds.items() if kind != "variable"]
                hint = (
                    extras.inclusion_hint(name)
                    or NAMES.get(name)
                    or did_you_mean(name, [*library, *functions[:5000]])
                )
                self._warn(node, f"'{name}' is called but never defined", hint)
                warned.add(name)
            elif not call:
                self._warn(node, f"'{name}' is only a variable that is never set", NAMES[name])

    def _may_be_set(self, name: str) -> bool:
        """A string that is code, or stands for a reference, may set it too."""
        if name[:1] in "$" or name in self._names.assigned or self._report.may_define(name):
            return True
        word = re.escape(name)
        setting = re.compile(rf"\b{word}\s*=(?!=)|@[:^]*{word}\b|\A[:^]*{word}\Z").search
        return any(name in string and setting(string) for string in self._strings)


def _starts_with_a_name(node: Node) -> bool:
    match node:
        case nodes.Call(callee=nodes.Name()) | nodes.Assign(place=nodes.Name()):
            return True
    return False


def _instead_of_a_variable(node: Node) -> str | None:
    match node:
        case nodes.Literal(value=str()):
            return "a value has no methods or elements; '#' joins text, and text{0} is a character"
        case nodes.Binary(operator="-"):
            return "a name cannot have a '-' in it; use '_'"
        case nodes.Character() | nodes.Substring():
            return "text is not changed in place; join its parts: s = s{:i} # 'x' # s{i + 1:}"
    return None
