"""Splits the regex blocks into stages, each of which takes a whole block of lines at once.

Blocks that only rewrite text become stages of their own, which run inside PCRE2. The blocks
between the first and the last that do more form one stage, the main one, which runs generated code
on as few lines as it can.
"""

from typing import Literal, NamedTuple

from scriptlangs.gsc import nodes
from scriptlangs.gsc.analysis import Analysis, is_prefixing
from scriptlangs.gsc.regex.charsets import members
from scriptlangs.gsc.regex.nodes import characters_in

# Besides group numbers, a template's integers stand for these.
LINE, LINE_NUMBER = -1, -2
# A variable in a template is a global that keeps its value while the input is read.
Template = list[str | int | nodes.Variable]

Method = Literal[
    "every match",  # replace it by the template
    "first match",
    "line",
    "number",  # put the template before each line
    "delete",  # the lines that match
    "select",  # print the lines that match
    "each match",  # run the block on the matches, cut out of their lines
    "matching lines",  # run the blocks on the lines that one of them matches
    "every line",
]


class Stage(NamedTuple):
    rules: list[nodes.Rule]
    method: Method
    template: Template
    quiet: bool = False  # it passes on only what it prints
    total: str | None = None  # a global, if all that the block does is add a number to it


class Plan(NamedTuple):
    before: list[Stage]
    main: Stage | None
    after: list[Stage]

    @property
    def stages(self) -> list[Stage]:
        return [*self.before, *filter(None, [self.main]), *self.after]

    @property
    def loses_lines(self) -> bool:
        """Whether the main stage gets fewer lines than the input has."""
        return any(stage.method == "delete" for stage in self.before)


def make_plan(analysis: Analysis, quiet: bool) -> Plan:
    rules = analysis.script.rules
    if analysis.may_split_lines:
        # A new line starts again at the first block, so the blocks have to stay together.
        if not quiet and (stage := _splitting_stage(analysis)):
            return Plan([stage], None, [])
        return Plan([], _main_stage(analysis, rules, quiet), [])

    before: list[Stage] = []
    for rule in rules:
        stage = _rewriting_stage(analysis, rule, quiet, is_last=rule is rules[-1])
        if not stage:
            break
        before.append(stage)
    rest = rules[len(before) :]
    if not rest:
        return Plan(before, None, [])

    after: list[Stage] = []
    for rule in reversed(rest[1:]):
        stage = _rewriting_stage(analysis, rule, quiet, is_last=rule is rules[-1])
        if quiet or not stage or stage.method == "number":
            break
        after.insert(0, stage)
    main = rest[: len(rest) - len(after)]
    if any(analysis.usage[rule].prints for rule in main) or not analysis.keep_line_ends(main):
        main, after = rest, []
    return Plan(before, _main_stage(analysis, main, quiet), after)


def _main_stage(analysis: Analysis, rules: list[nodes.Rule], quiet: bool) -> Stage:
    patterns = [analysis.script.patterns[rule] for rule in rules]
    if any(each.matches_at_every_start or each.needs_automaton for each in patterns):
        return Stage(rules, "every line", [], quiet)
    usage = analysis.usage[rules[0]]
    needs_only_matches = (
        len(rules) == 1
        and usage.reads | usage.edited <= {"@match", "@match.length"}
        and (quiet or not usage.prints)
        and not (usage.shares_line or patterns[0].newline_takers or analysis.may_split_lines)
    )
    if not needs_only_matches:
        return Stage(rules, "matching lines", [], quiet)
    uses_match = usage.reads or usage.edits or not usage.groups
    groups = sorted({0, *usage.groups} if uses_match else usage.groups)
    return Stage(rules, "each match", [*groups], quiet, _total_of(analysis, rules[0]))


def _total_of(analysis: Analysis, rule: nodes.Rule) -> str | None:
    """`#total`, for a block of the form `set #n, $group(1); set #total, #total + #n;`."""
    match rule.body:
        case [
            nodes.Command(_, "set", nodes.Variable(_, number), [field]),
            nodes.Command(_, "set", nodes.Variable(_, total), [nodes.Binary() as added]),
        ] if number[0] == total[0] == "#" and added.operator == "+":
            operands = [
                each.name for each in (added.left, added.right) if isinstance(each, nodes.Variable)
            ]
            is_field = isinstance(field, nodes.Location) or (
                analysis.script.is_built_in(field, "$group") and not analysis.usage[rule].reads
            )
            is_own = number not in analysis.globals and total in analysis.globals
            if is_field and is_own and sorted(operands) == sorted([number, total]):
                return total
    return None


def _rewriting_stage(
    analysis: Analysis, rule: nodes.Rule, quiet: bool, is_last: bool
) -> Stage | None:
    """A stage for a block whose one statement needs no Python."""
    pattern = analysis.script.patterns[rule]
    if len(rule.body) != 1 or pattern.needs_automaton:
        return None
    statement = rule.body[0]
    if quiet and is_last:
        is_print = isinstance(statement, nodes.Print) and statement.verb == "print"
        template = _template(analysis, rule, statement) if is_print and not rule.is_global else None
        if template == [LINE]:
            return Stage([rule], "select", [], quiet)
        return _numbering_stage(analysis, rule, template or [], quiet)

    match statement:
        case nodes.Command(_, "set", nodes.Location(_, name)):
            template = _template(analysis, rule, statement)
        case nodes.Command(_, _, nodes.Location(_, name)) if is_prefixing(statement):
            template = None if rule.is_global else _template(analysis, rule, statement)
            if template is not None:
                template.append(LINE if name == "@line" else 0)
        case _:
            return None
    if template is None or not (is_last or analysis.keep_line_ends([rule])):
        return None
    if name == "@match":
        if LINE_NUMBER in template and not rule.is_global:
            return _numbering_stage(analysis, rule, [*template, LINE], False)
        if LINE in template or LINE_NUMBER in template:
            return None
        return Stage([rule], "every match" if rule.is_global else "first match", template)
    if LINE_NUMBER in template:
        return _numbering_stage(analysis, rule, template, False)
    if template:
        return Stage([rule], "line", template)
    # Later stages could not count the lines that are gone.
    return None if analysis.counts_lines and not is_last else Stage([rule], "delete", [])


def _numbering_stage(
    analysis: Analysis, rule: nodes.Rule, template: Template, quiet: bool
) -> Stage | None:
    slots = [part for part in template if isinstance(part, int)]
    is_numbering = slots == [LINE_NUMBER, LINE] and template[-1] == LINE
    if not (is_numbering and analysis.script.patterns[rule].matches_at_every_start):
        return None
    if any(isinstance(part, nodes.Variable) or "\n" in str(part) for part in template):
        return None
    return Stage([rule], "number", template[:-1], quiet)


def _splitting_stage(analysis: Analysis) -> Stage | None:
    """For `/, */ global { set @match, "\\n"; }` alone, whose new lines cannot match again."""
    match analysis.script.rules:
        case [nodes.Rule(body=[nodes.Command(_, "set", target, [nodes.Text(_, "\n")])]) as rule]:
            pattern = analysis.script.patterns[rule]
            if (
                rule.is_global
                and isinstance(target, nodes.Location)
                and target.name == "@match"
                and not (pattern.can_be_empty or pattern.anchors)
                and not any(members(each, "\n") for each in characters_in(pattern.tree))
            ):
                return Stage([rule], "every match", ["\n"])
    return None


def _template(analysis: Analysis, rule: nodes.Rule, statement: nodes.Statement) -> Template | None:
    """The statement's text, if it only joins constants and parts of the line."""
    assert isinstance(statement, nodes.Command | nodes.Print)
    value = statement.value if isinstance(statement, nodes.Print) else statement.arguments[-1]
    template: Template = []
    for part in nodes.summands(value):
        match part:
            case nodes.Text(_, text):
                template += [text] if text else []
            case nodes.Variable(_, name) if name in analysis.constants:
                template.append(part)
            case nodes.Location(_, name):
                template.append(LINE if name == "@line" else 0)
            case nodes.Attribute(_, _, "line"):
                template.append(LINE_NUMBER)
            case nodes.Call(_, _, [number]) if analysis.script.is_built_in(part, "$group"):
                if (group := analysis.group_number(rule, number)) is None:
                    return None
                template.append(group)
            case _:
                return None
    return template
