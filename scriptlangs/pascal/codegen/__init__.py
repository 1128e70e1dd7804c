"""Turns a checked program into Python.

The generator is one class, built up a layer a module: names, variables, ordinal expressions,
other expressions, calls, input and output, statements and routines. `runtime` describes how
values are held.
"""

from scriptlangs.pascal.codegen.routines import Generator

__all__ = ["Generator"]
