"""Finds a probe that hits in every line that the blocks do anything to."""

from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.patterns import bytesets, probes
from scriptlangs.gsc.backends.native.patterns.probes import Probe, Window
from scriptlangs.gsc.regex.pattern import Pattern

_MAX_RATE = 0.02


def find_gate(rules: list[tree.Rule]) -> Probe | None:
    """For records that are lines, while no range is open."""
    each_rule = [_of_rule(rule) for rule in rules]
    if not rules or not all(each_rule):
        return None
    windows = [probes.across_line_ends(window) for found in each_rule for window in found]
    probe = Probe(list(dict.fromkeys(windows)))
    return probe if probe.rate < _MAX_RATE else None


def _of_rule(rule: tree.Rule) -> list[Window]:
    if isinstance(rule, tree.MatchRule):
        return probes.best_windows(rule.pattern.tree)
    if isinstance(rule, tree.RangeRule):
        return _of_condition(rule.first)
    assert isinstance(rule, tree.ConditionRule)
    match rule.condition, rule.body.statements:
        case tree.Constant(), [tree.If(_, condition, _, [])]:
            return _of_condition(condition)
    return _of_condition(rule.condition)


def _of_condition(condition: tree.Expression) -> list[Window]:
    """Where none of the windows matches, it is false and has no effect."""
    match condition:
        case tree.Apply(_, _, "matches", [text, tree.Constant(_, _, Pattern() as pattern)]):
            return probes.best_windows(pattern.tree) if _is_in_line(text) else []
        case tree.Compare(_, _, text, "==", tree.Constant(_, _, str(wanted))) if wanted:
            window = tuple(1 << byte for byte in bytesets.encoded(wanted)[:16])
            return [window] if _is_in_line(text) else []
        case tree.Logic(_, _, left, "and", right):
            options = [_of_condition(left), _of_condition(right) if _is_harmless(left) else []]
            return min(filter(None, options), key=lambda each: Probe(each).rate, default=[])
        case tree.Logic(_, _, left, "or", right):
            first, second = _of_condition(left), _of_condition(right)
            return first + second if first and second else []
    return []


def _is_in_line(text: tree.Expression) -> bool:
    match text:
        case tree.Apply(_, _, "field", [tree.Constant(_, _, number)]):
            return number != 0
    return isinstance(text, tree.Apply) and text.operation in ("line_text", "line_content")


def _is_harmless(condition: tree.Expression) -> bool:
    match condition:
        case tree.Not(_, _, operand):
            return _is_harmless(operand)
        case tree.Logic(_, _, left, _, right):
            return _is_harmless(left) and _is_harmless(right)
        case tree.Apply(_, _, "matches", [text, _]) | tree.Compare(_, _, text, _, tree.Constant()):
            return _is_in_line(text)
    return False
