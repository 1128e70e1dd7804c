"""The loops that take lines, or bare matches, through regex blocks."""

import ast

from scriptlangs.core.pyast import Builder
from scriptlangs.gsc import nodes
from scriptlangs.gsc.analysis import Analysis, Usage
from scriptlangs.gsc.codegen.locations import InLocals, InObject, Locations
from scriptlangs.gsc.codegen.statements import Body
from scriptlangs.gsc.planner import Stage
from scriptlangs.gsc.regex.cost import UNLIMITED

_POSITIONS = {"@match.start", "@match.end"}
_LINE_TEXT = {"@line", "@line.length", "@line.end"}
_MATCH_TEXT = {"@match", "@match.length", "@match.end"}


class Rules:
    """Block `n` is matched through the globals `_pattern{n}` and, for short lines, `_re{n}`."""

    def __init__(self, build: Builder, analysis: Analysis) -> None:
        self._build = build
        self._analysis = analysis
        self._numbers = {rule: number for number, rule in enumerate(analysis.script.rules, 1)}
        self._globals: set[str] = set()

    def line_function(self, name: str, rules: list[nodes.Rule], quiet: bool) -> ast.stmt:
        build = self._build
        body: list[ast.stmt] = []
        for rule in rules:
            with build.at(rule.at):
                body += self._rule(rule)
        if not quiet:
            body.append(build.do(build.call("_emit", "_line")))
        item = build.tuple_of("_number", "_line") if self._analysis.counts_lines else "_line"
        return self._function(name, [build.for_(item, "_items", body)])

    def match_function(self, name: str, stage: Stage) -> ast.stmt:
        """Takes the groups of each match that the stage lists, and emits each edited @match."""
        build, (rule,) = self._build, stage.rules
        usage, groups = self._analysis.usage[rule], self._analysis.script.patterns[rule].groups
        variables = {part: f"_group{part}" for part in stage.template if isinstance(part, int)}
        with build.at(rule.at):
            body = self._body(rule, InLocals(build, groups, variables))
            if usage.reads or usage.edits:
                body.insert(0, build.assign("_match", variables[0]))
            if usage.edits:
                body.append(build.do(build.call("_emit", "_match")))
            names = list(variables.values())
            item = names[0] if len(names) == 1 else build.tuple_of(*names)
            return self._function(name, [build.for_(item, "_items", body)])

    def _function(self, name: str, body: list[ast.stmt]) -> ast.stmt:
        heading, self._globals = self._build.global_(self._globals), set()
        return self._build.function(name, ["_items", "_emit", "_print"], heading + body)

    def _body(self, rule: nodes.Rule, locations: Locations) -> list[ast.stmt]:
        body = Body(self._build, self._analysis, locations, rule.body, rule)
        self._globals |= body.globals_set
        return body.generate()

    def _rule(self, rule: nodes.Rule) -> list[ast.stmt]:
        build = self._build
        usage, pattern = self._analysis.usage[rule], self._analysis.script.patterns[rule]
        needs_match = bool(
            usage.reads & {*_POSITIONS, *_MATCH_TEXT, "$group"}
            or usage.groups
            or "@match" in usage.edited
        )
        if _needs_object(rule, usage):
            block = self._with_object(rule, usage)
        elif rule.is_global:
            block = self._every_match(rule, usage)
        elif needs_match or not (pattern.is_plain_text or pattern.matches_at_every_start):
            block = self._first_match(rule, usage)
        else:
            block = self._body(rule, InLocals(build, 0, {})) + self._after_edits(rule)
        if not pattern.required_text:
            return block
        return [
            build.if_(build.compare(build.constant(pattern.required_text), "in", "_line"), block)
        ]

    def _find(self, rule: nodes.Rule, method: str) -> ast.expr:
        build, number = self._build, self._numbers[rule]
        safe_length = self._analysis.script.patterns[rule].safe_length
        quick = build.method(f"_re{number}", method, "_line")
        careful = build.method(f"_pattern{number}", method, "_line")
        if safe_length in (0, UNLIMITED):
            return quick if safe_length else careful
        is_short = build.compare(build.call("len", "_line"), "<=", build.constant(safe_length))
        return build.choose(is_short, quick, careful)

    def _with_locals(self, rule: nodes.Rule, usage: Usage) -> list[ast.stmt]:
        build = self._build
        body = self._body(rule, InLocals(build, self._analysis.script.patterns[rule].groups, {}))
        if usage.reads & _MATCH_TEXT or "@match" in usage.edited:
            body.insert(0, build.assign("_match", build.index("_found", 0)))
        return body

    def _first_match(self, rule: nodes.Rule, usage: Usage) -> list[ast.stmt]:
        build = self._build
        body = self._with_locals(rule, usage)
        if "@match" in usage.edited:
            before = build.slice("_line", None, build.method("_found", "start"))
            after = build.slice("_line", build.method("_found", "end"), None)
            body.append(build.assign("_line", build.join(before, "_match", after)))
        found = build.bind("_found", self._find(rule, "search"))
        return [build.if_(found, body + self._after_edits(rule))]

    def _every_match(self, rule: nodes.Rule, usage: Usage) -> list[ast.stmt]:
        build = self._build
        body = self._with_locals(rule, usage)
        if not usage.edits:
            return [build.for_("_found", self._find(rule, "finditer"), body)]
        gap = build.slice("_line", "_done", build.method("_found", "start"))
        body += [
            build.update("_parts", "+", build.tuple_of(gap, "_match")),
            build.assign("_done", build.method("_found", "end")),
        ]
        edited = build.method(build.constant(""), "join", "_parts")
        rebuild = build.assign(
            "_line", build.binary(edited, "+", build.slice("_line", "_done", None))
        )
        return [
            build.assign("_parts", build.list_of()),
            build.assign("_done", build.constant(0)),
            build.for_("_found", self._find(rule, "finditer"), body),
            build.if_("_parts", [rebuild, *self._after_edits(rule)]),
        ]

    def _with_object(self, rule: nodes.Rule, usage: Usage) -> list[ast.stmt]:
        build = self._build
        self._globals.add("_here")
        if rule.is_global:
            found = build.bind("_found", build.call("list", self._find(rule, "finditer")))
            matches = build.name("_found")
        else:
            found = build.bind("_found", self._find(rule, "search"))
            matches = build.list_of("_found")
        groups = build.constant(self._analysis.script.patterns[rule].groups)
        number = "_number" if self._analysis.counts_lines else build.constant(0)
        body = [
            build.assign("_here", build.call("_Line", "_line", matches, groups, number)),
            build.for_(
                "_", build.method("_here", "visit_matches"), self._body(rule, InObject(build))
            ),
        ]
        if usage.edits:
            body.append(build.assign("_line", build.attribute("_here", "text")))
        return [build.if_(found, body + self._after_edits(rule))]

    def _after_edits(self, rule: nodes.Rule) -> list[ast.stmt]:
        """A line that is now empty is gone; one that is now several lines is split."""
        build = self._build
        if not self._analysis.usage[rule].edits:
            return []
        block = [build.if_(build.unary("not", "_line"), [build.continue_()])]
        if self._analysis.may_split_lines:
            inside = build.slice("_line", None, build.constant(-1))
            first = build.call("_split", "_line", build.constant(rule.pattern))
            has_newline = build.compare(build.constant("\n"), "in", inside)
            block.append(build.if_(has_newline, [build.assign("_line", first)]))
        return block


def _needs_object(rule: nodes.Rule, usage: Usage) -> bool:
    """Whether an edit to one location must show in the other, or in a function."""
    if usage.shares_line or len(usage.edited) > 1:
        return True
    if "@line" in usage.edited:
        return rule.is_global or bool(usage.reads & _POSITIONS)
    if "@match" in usage.edited:
        return bool(usage.reads & _LINE_TEXT or (rule.is_global and usage.reads & _POSITIONS))
    return False
