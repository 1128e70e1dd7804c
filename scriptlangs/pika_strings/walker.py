"""The first tier: runs a tree as it stands, for code that has not yet repaid generating Python.

It evaluates in the order of `codegen`, and calls the same runtime. A function here with a `node`
is at that node's place: that is how an error finds its position.
"""

from collections.abc import Callable
from types import FrameType
from typing import Any, Protocol

from scriptlangs.core.run.tracebacks import Standing
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.runtime import frames, operators, support
from scriptlangs.pika_strings.runtime.frames import Frame, call, element
from scriptlangs.pika_strings.runtime.support import Result, Unread, lvalue, settle
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.traits import has_effects, is_read_late, needs_prior
from scriptlangs.pika_strings.text.values import Value, text, truth

# Takes over a loop before its condition, with the results of its body and of its heading.
LoopCode = Callable[[Frame, Result, Result], Result]

_PLACES = frozenset(nodes.PLACES)


class Owner(Protocol):
    """The script, function or lambda whose tree is being run."""

    source: Source
    title: str

    def literal(self, node: nodes.Function | nodes.Lambda) -> frames.Body: ...
    def loop_code(self, node: nodes.For, frame: Frame) -> LoopCode | None: ...


def run(node: Node, frame: Frame, owner: Owner) -> Value:
    result = _last(node, frame, owner, "")
    return frame.read(result.identifier) if isinstance(result, Unread) else result


def run_part(node: Node, frame: Frame, owner: Owner, prior: Result) -> Result:
    """A part of the owner's tree, after the result `prior`."""
    return _result(node, frame, owner, prior)


def __standing__(python: FrameType, line: int) -> Standing | None:
    """Where a frame of this module is in the script; `core.run.tracebacks` asks."""
    variables = python.f_locals
    if "node" not in variables:
        return None
    owner: Owner = variables["owner"]
    title = owner.title if python.f_code is run.__code__ else None
    return title, owner.source, variables["node"].at


def _last(node: Node, frame: Frame, owner: Owner, prior: Result) -> Result:
    """A statement whose result is read at once."""
    if type(node) in _PLACES:
        return _variable(node, frame, owner, prior)
    if isinstance(node, nodes.Compound) and node.items:
        prior = _sequence(node.items[:-1], frame, owner, prior)
        return _last(node.items[-1], frame, owner, prior)
    if isinstance(node, nodes.If):
        branch = node.then if _test(node.condition, frame, owner) else node.otherwise
        return _last(branch, frame, owner, prior) if branch else prior
    return _result(node, frame, owner, prior)


def _result(node: Node, frame: Frame, owner: Owner, prior: Result) -> Result:
    """A variable that `node` names is left `Unread`."""
    return _RESULTS[type(node)](node, frame, owner, prior)


def _value(node: Node, frame: Frame, owner: Owner, prior: Result = "") -> Value:
    return _VALUES[type(node)](node, frame, owner, prior)


def _test(node: Node, frame: Frame, owner: Owner, prior: Result = "") -> bool:
    value = _VALUES[type(node)](node, frame, owner, prior)
    return value == "true" or (value != "false" and truth(value))


def _sequence(items: list[Node], frame: Frame, owner: Owner, prior: Result) -> Result:
    for item in items:
        if isinstance(prior, str) and len(prior) > 1000 and not needs_prior(item):
            prior = ""  # or the text could not be lengthened in place
        prior = _RESULTS[type(item)](item, frame, owner, prior)
    return prior


def _unread(node: Node, frame: Frame, owner: Owner, prior: Result) -> Result:
    return Unread(_identifier(node, frame, owner, prior))


def _block_result(node: nodes.Compound, frame: Frame, owner: Owner, prior: Result) -> Result:
    return _sequence(node.items, frame, owner, prior)


def _choice_result(node: nodes.If, frame: Frame, owner: Owner, prior: Result) -> Result:
    branch = node.then if _test(node.condition, frame, owner) else node.otherwise
    return _RESULTS[type(branch)](branch, frame, owner, prior) if branch else prior


def _loop_result(node: nodes.For, frame: Frame, owner: Owner, prior: Result) -> Result:
    """The three parts of the heading share a result, which an omitted condition tests."""
    heading = _result(node.start, frame, owner, "") if node.start else ""
    condition = node.condition or nodes.Compound(node.at, [])
    while not (code := owner.loop_code(node, frame)):
        if not _test(condition, frame, owner, heading):
            return prior
        if node.body:
            prior = _result(node.body, frame, owner, prior)
        if node.step:
            heading = _result(node.step, frame, owner, heading)
    return code(frame, prior, heading)


def _block(node: nodes.Compound, frame: Frame, owner: Owner, prior: Result) -> Value:
    if not node.items:
        return settle(frame, prior)
    last, prior = node.items[-1], _sequence(node.items[:-1], frame, owner, prior)
    return _VALUES[type(last)](last, frame, owner, prior)


def _choice(node: nodes.If, frame: Frame, owner: Owner, prior: Result) -> Value:
    branch = node.then if _test(node.condition, frame, owner) else node.otherwise
    return _VALUES[type(branch)](branch, frame, owner, prior) if branch else settle(frame, prior)


def _loop(node: nodes.For, frame: Frame, owner: Owner, prior: Result) -> Value:
    return settle(frame, _loop_result(node, frame, owner, prior))


def _identifier(node: Node, frame: Frame, owner: Owner, prior: Result) -> str:
    if isinstance(node, nodes.Name):
        return node.identifier
    if isinstance(node, nodes.Element):
        base = _identifier(node.base, frame, owner, prior)
        return element(base, text(_value(node.key, frame, owner)))
    if isinstance(node, nodes.Indirect):
        return text(_value(node.reference, frame, owner, prior))
    return lvalue(_result(node, frame, owner, prior))


def _read(node: Node, frame: Frame, owner: Owner, name: str, or_global: bool = True) -> Value:
    return frame.read(name, or_global)


def _variable(node: Node, frame: Frame, owner: Owner, prior: Result) -> Value:
    return frame.read(_identifier(node, frame, owner, prior))


def _name(node: nodes.Name, frame: Frame, owner: Owner, prior: Result) -> Value:
    value = frame.own.get(node.identifier)
    return frame.read(node.identifier) if value is None else value


def _constant(node: nodes.Literal, frame: Frame, owner: Owner, prior: Result) -> Value:
    return node.value


def _reference(node: nodes.Reference, frame: Frame, owner: Owner, prior: Result) -> Value:
    return frame.reference(_identifier(node.place, frame, owner, prior))


def _function(node: nodes.Function, frame: Frame, owner: Owner, prior: Result) -> Value:
    return frame.machine.define(owner.literal(node))


def _lambda(node: nodes.Lambda, frame: Frame, owner: Owner, prior: Result) -> Value:
    return support.make_lambda(frame, owner.literal(node))


def _unary(node: nodes.Unary, frame: Frame, owner: Owner, prior: Result) -> Value:
    if node.operator == "!":
        return "false" if _test(node.operand, frame, owner, prior) else "true"
    return operators.UNARY[node.operator](_value(node.operand, frame, owner, prior))


def _logical(node: nodes.Logical, frame: Frame, owner: Owner, prior: Result) -> Value:
    holds = _test(node.left, frame, owner, prior)
    if holds == (node.operator == "&&"):
        holds = _test(node.right, frame, owner, "true" if holds else "false")
    return "true" if holds else "false"


def _binary(node: nodes.Binary, frame: Frame, owner: Owner, prior: Result) -> Value:
    first, second = node.left, node.right
    if is_read_late(first, second):
        unread = _result(first, frame, owner, prior)
        right = _VALUES[type(second)](second, frame, owner, "")
        left = _settle_operand(first, frame, owner, unread)
    else:
        left = _VALUES[type(first)](first, frame, owner, prior)
        right = _VALUES[type(second)](second, frame, owner, "")
    return operators.BINARY[node.operator](left, right)


def _settle_operand(operand: Node, frame: Frame, owner: Owner, result: Result) -> Value:
    """An error is the operand's if that is a variable, and else its operator's."""
    if isinstance(result, Unread) and type(operand) in _PLACES:
        return _read(operand, frame, owner, result.identifier)
    return settle(frame, result)


def _substring(node: nodes.Substring, frame: Frame, owner: Owner, prior: Result) -> Value:
    is_late = is_read_late(node.subject, node.start, node.count)
    subject = (_result if is_late else _value)(node.subject, frame, owner, prior)
    start = _value(node.start, frame, owner) if node.start else 0
    count = _value(node.count, frame, owner) if node.count else None
    return operators.substring(_settle_operand(node.subject, frame, owner, subject), start, count)


def _character(node: nodes.Character, frame: Frame, owner: Owner, prior: Result) -> Value:
    is_late = not node.index or is_read_late(node.subject, node.index)
    subject = (_result if is_late else _value)(node.subject, frame, owner, prior)
    index = _value(node.index, frame, owner) if node.index else support.fail("Syntax error")
    return operators.character(_settle_operand(node.subject, frame, owner, subject), index)


def _assignment(node: nodes.Assign, frame: Frame, owner: Owner, prior: Result) -> Value:
    place, operator = node.place, node.operator
    name = _identifier(place, frame, owner, prior)
    if not operator:
        return frame.write(name, _VALUES[type(node.value)](node.value, frame, owner, ""))
    if operator == "#":
        return support.extend(frame, name, text(_value(node.value, frame, owner)))
    if has_effects(node.value):
        value = _value(node.value, frame, owner)
        old = _read(place, frame, owner, name, False)
    else:
        old = _read(place, frame, owner, name, False)
        value = _value(node.value, frame, owner)
    return frame.write(name, operators.BINARY[operator](old, value))


def _step(node: nodes.Step, frame: Frame, owner: Owner, prior: Result) -> Value:
    name = _identifier(node.place, frame, owner, prior)
    old = _read(node.place, frame, owner, name, False)
    step = operators.step_after if node.postfix else operators.step_before
    new = frame.write(name, step(old, node.change))
    return old if node.postfix else new


def _call(node: nodes.Call, frame: Frame, owner: Owner, prior: Result) -> Value:
    """The arguments are evaluated before the function is read from its variable."""
    callee = _result(node.callee, frame, owner, prior)
    arguments = [_value(each, frame, owner) if each else None for each in node.arguments]
    return call(frame, support.name_of(callee), arguments, settle(frame, callee))


def _batch(node: nodes.Batch, frame: Frame, owner: Owner, prior: Result) -> Result:
    result: Result = node.run(frame, prior)
    return result


_VALUES: dict[type, Callable[[Any, Frame, Owner, Result], Value]] = {
    **dict.fromkeys(nodes.PLACES, _variable),
    nodes.Name: _name,
    nodes.Literal: _constant,
    nodes.Character: _character,
    nodes.Substring: _substring,
    nodes.Call: _call,
    nodes.Reference: _reference,
    nodes.Unary: _unary,
    nodes.Binary: _binary,
    nodes.Logical: _logical,
    nodes.Assign: _assignment,
    nodes.Step: _step,
    nodes.If: _choice,
    nodes.For: _loop,
    nodes.Compound: _block,
    nodes.Function: _function,
    nodes.Lambda: _lambda,
}
_RESULTS: dict[type, Callable[[Any, Frame, Owner, Result], Result]] = {
    **_VALUES,
    **dict.fromkeys(nodes.PLACES, _unread),
    nodes.If: _choice_result,
    nodes.For: _loop_result,
    nodes.Compound: _block_result,
    nodes.Script: _block_result,
    nodes.Batch: _batch,
}
