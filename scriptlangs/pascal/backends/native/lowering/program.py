"""The module around a program's routines."""

from collections.abc import Callable

from scriptlangs.core.native.values import NOTHING
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.lowering import routines
from scriptlangs.pascal.backends.native.lowering.unit import Unit
from scriptlangs.pascal.backends.native.plan import Plan
from scriptlangs.pascal.backends.native.runtime import entries, exceptions

_SLACK = 4096


def lower(plan: Plan) -> bytes:
    """Raises `Unavailable`."""
    unit = Unit(plan)
    module, main = unit.module, unit.function_of(plan.main)
    unit.expand = routines.expand
    while unit.unlowered:
        routines.define(unit, unit.unlowered.pop(0))
    start = module.function([], NOTHING)
    module.bind(entries.program, start)
    wanted: list[Callable[..., object]] = [entries.run_program, entries.allocate, entries.free]
    if unit.turbo:
        wanted += [entries.make_shared, entries.make_text, entries.release]
        wanted += [exceptions.create] * plan.has_handlers
    elif any(each.startswith(("file.", "memory.", "heap.")) for each in plan.operations):
        wanted += [entries.make_text, entries.release] * (not plan.layouts.is_compact)
    if "errors" in plan.unit_variables:
        wanted += [entries.make_variable, entries.refill_list]
    for each in wanted:
        module.export(each)
    module.translate_reached()

    scratch_start = module.reserve(protocol.SCRATCH_SIZE + _SLACK)
    stack_end = module.reserve(protocol.MAX_DEPTH * protocol.SMALL_FRAME + _SLACK)
    stack_start = module.reserve(protocol.STACK_SIZE + _SLACK) + protocol.STACK_SIZE
    for address, word in (
        (protocol.SCRATCH_TOP, scratch_start),
        (protocol.SCRATCH_END, scratch_start + protocol.SCRATCH_SIZE),
        (protocol.STACK_END, stack_end + protocol.MAX_DEPTH * protocol.SMALL_FRAME),
    ):
        module.preset(address, word.to_bytes(8, "little"))
    call = main.call(protocol.MAX_DEPTH << 32 | stack_start)
    if module.throws:
        with start.body.block() as caught, start.body.catching(caught):
            start.body.do(call)
    else:
        start.body.do(call)
    return module.finish()
