"""What the whole of a script shares: its functions, tables and patterns."""

from collections.abc import Collection
from functools import cached_property

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.gsc import tree
from scriptlangs.gsc.builtins import BUILT_INS, RESERVED
from scriptlangs.gsc.checker import advice
from scriptlangs.gsc.checker.values import kind_of
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.regex.syntax import PatternError
from scriptlangs.gsc.syntax import nodes


class Declarations:
    def __init__(self, report: Report, host_functions: Collection[str], record: str) -> None:
        self.report = report
        self.host_functions = host_functions
        self.record = record
        self.functions: dict[str, nodes.Function] = {}
        self.tables: dict[str, tree.Table] = {}
        self.filled_tables: set[str] = set()
        self._first_uses: dict[str, int] = {}

    def declare_functions(self, statements: list[nodes.Statement]) -> None:
        after_rule = False
        for statement in statements:
            if isinstance(statement, nodes.Rule):
                after_rule |= bool(statement.kind) and not self.report.is_in_doubt(statement.at)
                self._refuse_function_without_keyword(statement)
            if not isinstance(statement, nodes.Function):
                continue
            at, name = statement.at, statement.name
            if name in RESERVED:
                self.report.error(at, f"{name} is built in and cannot be defined again")
            elif name in self.functions:
                self.report.error(at, f"the function {name} is defined twice")
            else:
                self.functions[name] = statement
            if after_rule:
                self.report.error(at, f"the function {name} must stand before the first line block")

    @cached_property
    def changed_by_functions(self) -> set[str]:
        """The names of the variables and tables that some function may change."""
        targets: list[nodes.Expression] = []
        for node in walk(*self.functions.values()):
            if isinstance(node, nodes.Command):
                targets.append(node.target)
            elif isinstance(node, nodes.For):
                targets.append(node.variable)
            elif isinstance(node, nodes.Call) and node.name == "#split":
                targets += node.arguments[2:]
        return {each.name for each in targets if isinstance(each, nodes.Variable | nodes.Entry)}

    def _refuse_function_without_keyword(self, rule: nodes.Rule) -> None:
        match rule:
            case nodes.Rule(_, nodes.Call(_, name) as heading, None, ""):
                if name not in {*self.functions, *self.host_functions, *BUILT_INS}:
                    self.report.error(heading, "the definition of a function starts with 'func'")
                    self.report.doubt(rule.span)

    def may_be_defined(self, name: str) -> bool:
        """Whether a syntax error may have hidden its definition, which could lack the sigil."""
        return self.report.may_define(name) or self.report.may_define(name[1:])

    def table(self, at: int, name: str, fills: bool = False) -> tree.Constant:
        self._first_uses.setdefault(name, at)
        if fills:
            self.filled_tables.add(name)
        table = self.tables.setdefault(name, tree.Table(name, kind_of(name)))
        return tree.Constant(at, tree.Kind.TABLE, table)

    def warn_of_empty_tables(self) -> None:
        for name, at in self._first_uses.items():
            if name not in self.filled_tables and not self.may_be_defined(name):
                hint = did_you_mean(name, sorted(self.filled_tables)[:200]) or (
                    f"{name}[key] is an entry; a text's character is $substr(text, i, i)"
                )
                self.report.warning(at, f"the table {name} never gets an entry", hint)

    def pattern(self, node: nodes.Regex, is_for_line: bool = False) -> Pattern:
        try:
            pattern = Pattern(node.pattern, node.ignore_case)
        except PatternError as error:
            start = node.at + 1 + error.offset
            self.report.error((start, start + 1), error.message, error.hint)
            return Pattern("()" * 9)  # has every group, so that no further error follows
        advice.on_pattern(self.report, node, pattern, self.record if is_for_line else None)
        return pattern
