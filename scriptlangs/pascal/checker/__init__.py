"""Resolves names, gives each expression its type and enforces the rules of the language.

The checker is one class, built up a layer a module: scopes, expressions, operators, calls,
built-ins, statements, type denoters and declarations.
"""

from scriptlangs.pascal.checker.declarations import Checker

__all__ = ["Checker"]
