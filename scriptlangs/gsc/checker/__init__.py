"""Finds every error that needs no input, and turns the syntax tree into the typed tree."""

from collections.abc import Collection, Set

from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.symbols import SymbolIndex
from scriptlangs.gsc import tree
from scriptlangs.gsc.checker import advice, values
from scriptlangs.gsc.checker.declarations import Declarations
from scriptlangs.gsc.checker.scopes import Scope, accumulated, assigned
from scriptlangs.gsc.checker.statements import Statements
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.tree import Kind


def check(
    script: nodes.Script,
    report: Report,
    host_functions: Collection[str] = (),
    presets: Collection[str] = (),
    record: str = "line",
    variables: Collection[str] = (),
    tables: Collection[str] = (),
) -> tree.Script:
    """The result means nothing if there are errors.

    `presets` are set by the run, in place of the script's own top-level `set`s. `variables` and
    `tables` are left from earlier entries of the REPL.
    """
    statements = _without_overridden(script.statements, presets)
    declarations = Declarations(report, host_functions, record)
    for name in tables:
        declarations.table(0, name, fills=True)
    declarations.declare_functions(statements)
    checker = _Checker(declarations, statements, {*presets, *variables})
    checked = checker.check()
    declarations.warn_of_empty_tables()

    def index(symbols: SymbolIndex) -> None:
        from scriptlangs.gsc.checker.symbols import Indexer

        Indexer(symbols, {*declarations.functions, *host_functions}).add(script, checker.locals)

    report.symbols.defer(index)
    return checked


def _without_overridden(
    statements: list[nodes.Statement], presets: Collection[str]
) -> list[nodes.Statement]:
    """A script without its top-level `set`s of the presets, but for those that read them."""

    def is_overridden(statement: nodes.Statement) -> bool:
        match statement:
            case nodes.Command(_, "set", nodes.Variable(_, name), [value]):
                return name in presets and name not in nodes.variables_in(value)
        return False

    return [each for each in statements if not is_overridden(each)]


class _Checker:
    def __init__(
        self,
        declarations: Declarations,
        statements: list[nodes.Statement],
        presets: Collection[str],
    ) -> None:
        self._declarations = declarations
        self._report = declarations.report
        self._statements = statements
        definitions = nodes.Function | nodes.Rule | nodes.End
        setup = [each for each in statements if not isinstance(each, definitions)]
        existing = {*presets, *accumulated(statements)}
        self._globals = existing | set(assigned(setup, in_loops=False))
        self._setup = Statements(
            declarations, Scope(declarations, None, setup, self._globals, existing)
        )
        # Of each function and block, and under None of the top level.
        self.locals: dict[nodes.Statement | None, Set[str]] = {None: self._setup.scope.locals}
        self._range_flags: list[tree.Variable] = []

    def check(self) -> tree.Script:
        setup: list[tree.Statement] = []
        functions, rules = {}, []
        parts: dict[tree.Part, list[tree.Body]] = {"file end": [], "end": []}
        for node in self._statements:
            match node:
                case nodes.Function():
                    functions[node.name] = self._function(node)
                case nodes.Rule():
                    rules.append(self._rule(node))
                case nodes.End():
                    body = self._body(node, self._inside(node, node.body), node.body)
                    parts["file end" if node.of_file else "end"].append(body)
                case _:
                    setup += self._setup.sequence([node])
        parts["setup"] = [self._setup.scope.body(0, setup)]
        closing = [tree.Set(0, flag, values.truth(0, False)) for flag in self._range_flags]
        parts["file start"] = [tree.Body(0, [], [*closing])] if closing else []
        named = [tree.Variable(name, values.kind_of(name), True) for name in sorted(self._globals)]
        tables = list(self._declarations.tables.values())
        return tree.Script(named + self._range_flags, tables, functions, rules, parts)

    def _inside(self, owner: nodes.Statement, body: list[nodes.Statement]) -> Statements:
        scope = Scope(self._declarations, owner, body, self._globals, self._globals)
        self.locals.setdefault(owner, scope.locals)
        return Statements(self._declarations, scope)

    def _body(
        self, owner: nodes.Statement, inside: Statements, body: list[nodes.Statement]
    ) -> tree.Body:
        return inside.scope.body(owner.at, inside.sequence(body))

    def _function(self, node: nodes.Function) -> tree.Function:
        inside = self._inside(node, node.body)
        parameters: list[tree.Variable] = []
        for each in node.parameters:
            if (parameter := inside.scope.variable(each.name)) in parameters:
                self._report.error(each, f"the parameter {each.name} is named twice")
            parameters.append(parameter)
        body = self._body(node, inside, [*node.body, nodes.Jump(node.at, "return", None)])
        return tree.Function(node.at, node.name, values.kind_of(node.name), parameters, body)

    def _rule(self, node: nodes.Rule) -> tree.Rule:
        at, inside = node.at, self._inside(node, node.body)
        regex = (
            node.condition if isinstance(node.condition, nodes.Regex) and not node.until else None
        )
        self._check_kind(node, regex is not None)
        if regex:
            pattern = self._declarations.pattern(regex, is_for_line=True)
            inside.expressions.groups = pattern.groups
            body = self._body(node, inside, node.body)
            title = f"the block /{regex.pattern}/"
            return tree.MatchRule(at, title, body, pattern, node.kind == "global")
        condition = self._inside(node, []).expressions.condition
        first = condition(node.condition) if node.condition else values.truth(at, True)
        last = condition(node.until) if node.until else None
        inside.expressions.groups = 0
        body = self._body(node, inside, node.body)
        if last is None:
            return tree.ConditionRule(at, "this block", body, first)
        self._range_flags.append(tree.Variable(f"range {at}", Kind.TRUTH, True))
        return tree.RangeRule(at, "this block", body, first, last, self._range_flags[-1])

    def _check_kind(self, node: nodes.Rule, is_regex: bool) -> None:
        heading = (node.at, last.span[1]) if (last := node.until or node.condition) else node.at
        if node.kind == "global" and not is_regex:
            hint = "write 'line' to run the block once a line"
            if isinstance(node.condition, nodes.Text):
                hint = "a pattern stands between slashes, as in /error/ global { ... }"
            self._report.error(heading, "'global' can follow only a single pattern", hint)
        elif not node.kind and is_regex:
            hint = "'line' runs the block once a line, and 'global' once a match"
            self._report.error(heading, "this pattern needs 'line' or 'global' after it", hint)
        elif not node.kind:
            hint = "write CONDITION line { ... }" if node.condition else "write line { ... }"
            self._report.error(heading, "this block needs 'line' before its '{'", hint)
        elif isinstance(node.condition, nodes.Text) and node.condition.value:
            advice.on_text_as_condition(self._report, node.condition)
