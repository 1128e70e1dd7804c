"""Resolves names, enforces the rules of the language, and makes the typed tree."""

from collections.abc import Callable

from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.declarations import Declarations
from scriptlangs.pascal.checker.heading import ProgramHeading
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.syntax import nodes


def check(
    script: nodes.Script,
    report: Report,
    load_unit: Callable[[nodes.Name], nodes.Script | None] = lambda name: None,
    prepare: Callable[[Context], object] = id,
) -> tree.Program:
    """The tree is fit for lowering only if the report has no error."""
    context, block, units = Context(report, script.dialect), script.block, None
    context.switches = script.switches
    prepare(context)
    declarations = Declarations(context)
    heading = ProgramHeading(context, block)
    if context.turbo:
        from scriptlangs.pascal.checker.units import Units

        units = Units(context, declarations, load_unit)
    if units and script.unit:
        units.check(script, script.unit)
        block = nodes.Block(block.at, [], nodes.Compound(block.at, []))
    inner = declarations.declare(block.declarations, units.use if units else None, heading.declare)
    parameters = heading.parameters()
    statements = declarations.statements(block.body)
    statements.statements[:0] = context.openings
    main = tree.Body(block.at, context.main, [*(units.bodies if units else []), *inner], statements)
    closings, uses = units.closings if units else [], frozenset(context.uses)
    return tree.Program(
        script.at, main, parameters, closings, uses, script.dialect, script.switches
    )
