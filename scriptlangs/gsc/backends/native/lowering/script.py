"""Puts a script's module together."""

from collections.abc import Callable
from typing import get_args

from scriptlangs.core.native.code import Function
from scriptlangs.core.native.module import ModuleBuilder
from scriptlangs.core.native.values import BOOL, INT, NOTHING, binary
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.lowering.effects import Place
from scriptlangs.gsc.backends.native.lowering.frame import Frame
from scriptlangs.gsc.backends.native.lowering.gate import find_gate
from scriptlangs.gsc.backends.native.lowering.operations import EDITING, NEEDING_LINE_NUMBERS
from scriptlangs.gsc.backends.native.lowering.statements import Statements
from scriptlangs.gsc.backends.native.lowering.storage import Storage
from scriptlangs.gsc.backends.native.protocol import LINE_ENDS
from scriptlangs.gsc.backends.native.runtime import blocks, flow, handover, inputs, totals
from scriptlangs.gsc.backends.native.runtime.plan import Plan, plan
from scriptlangs.gsc.call_graph import is_recursive, operations
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.settings import Settings
from scriptlangs.gsc.state import MAX_CALL_DEPTH
from scriptlangs.gsc.tree import Kind


def lower(script: tree.Script, settings: Settings, is_diff: bool, sums: list[Place]) -> bytes:
    """`sums` are the totals that workers share."""
    module = ModuleBuilder(MAX_CALL_DEPTH if is_recursive(script) else len(script.functions))
    storage = Storage(module, script)
    module.bind(plan, _plan(storage, settings, is_diff, sums))
    module.bind(blocks.run_rules, _rules(storage))
    module.bind(blocks.may_skip, _may_skip(storage))
    module.bind(handover.run_bodies, _parts(storage))
    module.bind(handover.restore_all, _restorer(storage))
    while storage.unwritten:
        definition, function = storage.unwritten.pop()
        Statements(Frame(storage, function, False)).function(definition)
    exports: list[Callable[..., object]] = [
        blocks.start_work,
        blocks.finish_work,
        inputs.change_input,
    ]
    exports += [handover.run_part, handover.restore_state]
    exports += [blocks.survey, blocks.take_block, blocks.failed_record]
    exports += [handover.begin_diff, handover.add_to_diff, handover.end_diff] * is_diff
    exports += [totals.clear_totals, totals.export_totals, totals.merge_totals] * bool(sums)
    for each in exports:
        module.export(each)
    return module.finish()


def _plan(storage: Storage, settings: Settings, is_diff: bool, sums: list[Place]) -> Plan:
    script, separator = storage.script, settings.separator
    used = operations(script, script.rules)
    made = Plan()
    made.record, made.is_quiet, made.is_diff = settings.record, settings.quiet, is_diff
    made.line_ends = LINE_ENDS.index(settings.line_ends or "\n")
    made.has_separator = settings.record == "csv" or isinstance(separator, str)
    made.field_pattern = None
    if isinstance(separator, Pattern):
        made.field_pattern = storage.matcher(separator, "operation", "place")
    made.looks_ahead = "is_last" in used
    made.counts_lines = bool(used & NEEDING_LINE_NUMBERS)
    made.has_afters = "write_after" in used
    made.edits = bool(used & EDITING)
    made.total_slots, made.total_tables = (
        [storage.home(each).known or 0 for each in sums if isinstance(each, kind)]
        for kind in (tree.Variable, tree.Table)
    )
    made.gate = find_gate(script.rules) if settings.record == "line" else None
    return made


def _rules(storage: Storage) -> Function:
    function = storage.module.function([], NOTHING)
    frame = Frame(storage, function, True)
    with frame.code.block() as frame.exit:
        for rule in storage.script.rules:
            Statements(frame).rule(rule)
            function.release(0)
    if storage.script.functions:
        frame.do(flow.set_leaving, False)
    return function


def _may_skip(storage: Storage) -> Function:
    function = storage.module.function([], BOOL)
    frame = Frame(storage, function, True)
    for rule in storage.script.rules:
        if isinstance(rule, tree.RangeRule):
            with frame.code.if_(frame.read(rule.is_open)):
                frame.code.return_(False)
    frame.code.return_(True)
    return function


def _parts(storage: Storage) -> Function:
    function = storage.module.function([INT], NOTHING)
    frame = Frame(storage, function, False)
    for number, part in enumerate(get_args(tree.Part)):
        with frame.code.if_(binary(function.parameters[0], "==", number)) as frame.exit:
            for body in storage.script.parts[part]:
                Statements(frame).sequence(body.statements)
    return function


def _restorer(storage: Storage) -> Function:
    function = storage.module.function([], NOTHING)
    frame = Frame(storage, function, False)
    for variable in storage.script.globals:
        restore = handover.restore_text if variable.kind is Kind.TEXT else handover.restore_number
        frame.do(restore, storage.home(variable))
    for table in storage.script.tables:
        frame.do(handover.restore_table, storage.home(table), table.kind is Kind.TEXT)
    return function
