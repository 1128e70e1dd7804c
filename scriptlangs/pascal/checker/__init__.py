"""Resolves names, gives each expression its type and enforces the rules of the language.

The checker is one class, built up a layer a module: scopes, expressions, operators, calls,
built-ins, statements, type denoters and declarations.
"""

from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal import nodes
from scriptlangs.pascal.checker.declarations import Checker
from scriptlangs.pascal.dialect import Dialect


def check(block: nodes.Block, dialect: Dialect, report: Report) -> nodes.CheckedProgram:
    """Raises `CompileError` if the report has an error by the end."""
    return Checker(report, dialect).program(block)
