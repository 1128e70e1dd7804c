"""Resolves names, enforces the rules of the language, and makes the typed tree."""

from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.declarations import Declarations
from scriptlangs.pascal.checker.heading import ProgramHeading
from scriptlangs.pascal.dialect import IRIE, Dialect
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.syntax import nodes


def check(script: nodes.Script, report: Report, dialect: Dialect = IRIE) -> tree.Program:
    """The tree is fit for lowering only if the report has no error."""
    context, block = Context(report, dialect), script.block
    declarations = Declarations(context)
    heading = ProgramHeading(context, block)
    inner = declarations.declare(block.declarations, heading.declare)
    parameters = heading.parameters()
    statements = declarations.statements(block.body)
    statements.statements[:0] = heading.openings
    main = tree.Body(block.at, context.main, inner, statements)
    uses = frozenset(context.uses)
    return tree.Program(script.at, main, parameters, uses, dialect, script.switches)
