"""Checks expressions. After an error each gives a stand-in, so that checking goes on."""

from scriptlangs.core.syntax.diagnostics import did_you_mean, either
from scriptlangs.gsc import tree
from scriptlangs.gsc.builtins import ATTRIBUTES
from scriptlangs.gsc.checker import advice, values
from scriptlangs.gsc.checker.calls import Calls
from scriptlangs.gsc.checker.declarations import Declarations
from scriptlangs.gsc.checker.scopes import Scope
from scriptlangs.gsc.checker.values import apply, as_index, as_number, as_text, is_operation
from scriptlangs.gsc.model.numbers import EQUAL, GREATER, LESS, MAX_EXPONENT, parse_number
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.tree import Expression, Kind

_ARITHMETIC = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide"}
_OUTCOMES = {
    "<": LESS, "<=": LESS | EQUAL, ">": GREATER, ">=": GREATER | EQUAL, "==": EQUAL,
    "!=": LESS | GREATER,
}  # fmt: skip
_OF_THE_LINE = {
    "text": (Kind.TEXT, "line_content"),
    "fields": (Kind.INDEX, "field_count"),
    "file": (Kind.TEXT, "file_name"),
    "last": (Kind.TRUTH, "is_last"),
    "length": (Kind.INDEX, "line_length"),
}


class Expressions:
    def __init__(self, declarations: Declarations, scope: Scope) -> None:
        self._declarations = declarations
        self._report = declarations.report
        self._scope = scope
        self._calls = Calls(declarations, self)
        self.groups: int | None = None  # of the regex block being checked

    def text(self, node: nodes.Expression) -> Expression:
        return as_text(self.value(node))

    def number(self, node: nodes.Expression) -> Expression:
        return as_number(self.value(node))

    def index(self, node: nodes.Expression) -> Expression:
        return as_index(self.value(node))

    def condition(self, node: nodes.Expression) -> Expression:
        if not isinstance(node, nodes.Regex):
            return values.as_truth(self.value(node))
        self.need_a_line(node.at, "a pattern alone")
        return self._matches(node.at, apply(node.at, Kind.TEXT, "line_text"), node)

    def value(self, node: nodes.Expression) -> Expression:
        at = node.at
        match node:
            case nodes.Number(_, spelling):
                if (number := parse_number(spelling)) is None:
                    self._report.error(at, f"an exponent goes up to {MAX_EXPONENT}")
                return values.number(at, 0 if number is None else number)
            case nodes.Text(_, text):
                return values.text(at, text)
            case nodes.Variable(_, name):
                return self._scope.read(at, name)
            case nodes.Entry(_, name, key):
                return self.entry(at, self._declarations.table(at, name), self.text(key))
            case nodes.Location():
                return self._location(node)
            case nodes.Attribute():
                return self._attribute(node)
            case nodes.Call():
                return self._calls.check(node)
            case nodes.Unary(_, "!", operand):
                return tree.Not(at, Kind.TRUTH, self.condition(operand))
            case nodes.Unary(_, _, operand):
                return _negated(at, self.number(operand))
            case nodes.Binary():
                return self._binary(node)
        hint = "test a text with: text ~ /pattern/"
        self._report.error(node, "a pattern is a condition, not a value", hint)
        return values.text(at, "")

    def entry(self, at: int, table: tree.Constant, key: Expression) -> Expression:
        assert isinstance(table.value, tree.Table)
        return apply(at, table.value.kind, f"{table.value.kind.value}_entry", table, key)

    def table(self, node: nodes.Expression, fills: bool = False) -> tree.Constant:
        if isinstance(node, nodes.Variable):
            return self._declarations.table(node.at, node.name, fills)
        self._report.error(node, "expected the name of a table, such as #count")
        return self._declarations.table(node.at, "$", fills=True)

    def _binary(self, node: nodes.Binary) -> Expression:
        at, operator = node.at, node.operator
        if operator in ("&&", "||"):
            left, right = self.condition(node.left), self.condition(node.right)
            return tree.Logic(at, Kind.TRUTH, left, "and" if operator == "&&" else "or", right)
        if operator == "in":
            if isinstance(node.left, nodes.Unary) and node.left.operator == "!":
                hint = "write !(key in #table)"
                self._report.warning(node.left.at, "this '!' applies to the key alone", hint)
            return apply(at, Kind.TRUTH, "has_entry", self.text(node.left), self.table(node.right))
        if operator in ("~", "!~"):
            found = self._matches(at, self.text(node.left), node.right)
            return found if operator == "~" else tree.Not(at, Kind.TRUTH, found)
        left, right = self.value(node.left), self.value(node.right)
        if operator in _OUTCOMES:
            return self._comparison(at, left, operator, right)
        if operator == "+" and Kind.TEXT in (left.kind, right.kind):
            advice.on_sum(self._report, at, left, right)
            parts = values.parts_of(as_text(left))
            parts += values.parts_of(as_text(right))
            return tree.Join(at, Kind.TEXT, parts)
        return apply(at, Kind.NUMBER, _ARITHMETIC[operator], as_number(left), as_number(right))

    def _matches(self, at: int, text: Expression, node: nodes.Expression) -> Expression:
        if not isinstance(node, nodes.Regex):
            hint = "to look for a plain text, write #find(text, part) >= 0"
            self._report.error(node, "expected a pattern such as /a+/", hint)
            return values.truth(at, False)
        return apply(at, Kind.TRUTH, "matches", text, self.pattern(node, text))

    def pattern(self, node: nodes.Regex, subject: Expression) -> tree.Constant:
        pattern = self._declarations.pattern(node, is_operation(subject, "line_text"))
        return tree.Constant(node.at, Kind.PATTERN, pattern)

    def _comparison(self, at: int, left: Expression, sign: str, right: Expression) -> Expression:
        orders = sign not in ("==", "!=")
        if not orders:
            advice.on_comparison(self._report, at, left, right)
        names = [_comparand(each) for each in (left, right)]
        if "number" not in names and "text" in names:
            return tree.Compare(at, Kind.TRUTH, left, sign, right)
        left, right = (
            each if each.kind is Kind.TEXT else as_number(each) for each in (left, right)
        )
        if names == ["number", "number"]:
            return tree.Compare(at, Kind.TRUTH, left, sign, right)
        if "number" in names and not orders:
            names = [name.replace("field", "text") for name in names]
        accepted = values.index(at, _OUTCOMES[sign])
        return apply(at, Kind.TRUTH, "_vs_".join(names), accepted, left, right)

    def need_a_line(self, at: int, what: str, in_file_end_too: bool = False) -> None:
        owner = self._scope.owner
        if isinstance(owner, nodes.Rule | nodes.Function):
            return
        hint = "to visit every line, write: line { ... }"
        if isinstance(owner, nodes.End):
            if owner.of_file and in_file_end_too:
                return
            hint = "'end file { ... }' can read @line.line and @line.file"
            hint = hint if in_file_end_too else "the last line is where @line.last holds"
        message = f"{what} has a value only in a line block and the functions it calls"
        self._report.error(at, message, hint)

    def is_location(self, node: nodes.Location, in_file_end_too: bool = False) -> bool:
        """Reports what is wrong with it."""
        at, name = node.at, node.name
        if name not in ATTRIBUTES:
            fitting = [each for each in ATTRIBUTES if (each == "@field") == bool(node.index)]
            hint = did_you_mean(name, fitting) or (
                "the locations are @line, @match and @field[n]; a variable starts with $ or #"
            )
            self._report.error(at, f"there is no location {name}", hint)
        elif name == "@field" and node.index is None:
            self._report.error(at, "@field needs a number or a name", "write @field[1]")
        elif name != "@field" and node.index is not None:
            part = "a group is $group(n)" if name == "@match" else "a field is @field[n]"
            hint = f"{part}, and a character is $substr({name}, i, i)"
            self._report.error(node, f"{name} takes no index", hint)
        else:
            self.need_a_line(at, name, in_file_end_too)
            return True
        return False

    def field_number(self, node: nodes.Location) -> Expression:
        assert node.index
        given = self.value(node.index)
        if given.kind is Kind.TEXT:
            return apply(given.at, Kind.INDEX, "field_number", given)
        number = as_index(given)
        is_zero = isinstance(number, tree.Constant) and number.value == 0
        if is_zero and isinstance(node.index, nodes.Number):  # a variable may be set by the run
            hint = "the whole line is @line, or @line.text"
            self._report.error(node.index, "fields count from 1", hint)
        return number

    def _location(self, node: nodes.Location) -> Expression:
        if not self.is_location(node):
            return values.text(node.at, "")
        if node.name == "@field":
            return apply(node.at, Kind.TEXT, "field", self.field_number(node))
        return apply(node.at, Kind.TEXT, f"{node.name[1:]}_text")

    def _attribute(self, node: nodes.Attribute) -> Expression:
        at, name, location = node.at, node.name, node.location
        if not self.is_location(location, in_file_end_too=name in ("line", "file")):
            return values.index(at, 0)
        if name not in (known := ATTRIBUTES[location.name]):
            dotted = [f".{each}" for each in known]
            hint = f"{location.name} has {either(dotted)}".replace(" or ", " and ")
            hint = (
                did_you_mean(f".{name}", dotted, (node.span[1] - len(name) - 1, node.span[1]))
                or hint
            )
            self._report.error(at, f"there is no attribute .{name}", hint)
            return values.index(at, 0)
        if name == "line":
            return apply(at, Kind.INDEX, "line_number")
        if location.name == "@line" and name in _OF_THE_LINE:
            return apply(at, *_OF_THE_LINE[name])
        if name == "length":
            return apply(at, Kind.INDEX, "length", self._location(location))
        if location.name == "@field":
            return apply(at, Kind.INDEX, f"field_{name}", self.field_number(location))
        is_line = location.name == "@line"
        start = values.index(at, 0) if is_line else apply(at, Kind.INDEX, "match_start")
        if name == "start":
            return start
        length = self._attribute(nodes.Attribute(at, location, "length"))
        return apply(at, Kind.INDEX, "last_index", start, length)


def _comparand(value: Expression) -> str:
    if value.kind is not Kind.TEXT:
        return "number"
    return "field" if is_operation(value, "field") else "text"


def _negated(at: int, number: Expression) -> Expression:
    match number:
        case tree.Constant(_, _, tree.Numeral(units, places)):
            return tree.Constant(at, Kind.NUMBER, tree.Numeral(-units, places))
    return apply(at, Kind.NUMBER, "subtract", values.number(at, 0), number)
