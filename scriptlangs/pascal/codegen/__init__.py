"""Turns a checked program into Python.

The generator is one class, built up a layer a module: names, variables, ordinal expressions,
other expressions, calls, input and output, statements and routines. `runtime` describes how
values are held.
"""

from typing import Any

from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.codegen.routines import Generator
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lexer import Switches
from scriptlangs.pascal.nodes import CheckedProgram


def generate(
    program: CheckedProgram, source: Source, dialect: Dialect, switches: Switches
) -> tuple[Unit, dict[str, Any]]:
    """A unit that defines `main`, and the globals that it needs besides a machine's."""
    return Generator(program, dialect, switches).generate(source)
