"""Finds the Python function behind a named operation of the lowered form."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from scriptlangs.pascal.runtime.values import Value

_RUNTIME_MODULES = ("checks", "drafts", "exceptions", "formatting", "heap", "values")


@cache
def implementation(operation: str) -> tuple[Callable[..., Value], bool]:
    """The function for `module.function`, and whether it takes the machine first."""
    module, _, name = operation.rpartition(".")
    package = "runtime" if module in _RUNTIME_MODULES else "library"
    function = getattr(import_module(f"scriptlangs.pascal.{package}.{module}"), name)
    code = getattr(getattr(function, "__wrapped__", function), "__code__", None)
    return function, code is not None and code.co_varnames[:1] == ("machine",)
