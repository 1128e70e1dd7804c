"""Finds the native twin of an operation; `runtime.library` says what that is."""

from functools import cache
from importlib import import_module
from types import FunctionType

from scriptlangs.core.native import values
from scriptlangs.pascal.backends.native.layouts import Kind, kind_of
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types

# The modules whose operations the lowering has its own code for, or that are no plain functions.
_LOWERED = (
    "", "file", "machine", "checks", "exceptions", "heap", "lists", "memory", "turbo.arrays",
    "turbo.characters", "turbo.memory", "turbo.pointers", "turbo.views",
)  # fmt: skip


@cache
def _candidates(operation: str) -> tuple[FunctionType, ...]:
    module, _, name = operation.rpartition(".")
    try:
        found = getattr(import_module(f"{__package__}.runtime.library.{module}"), name, ())
    except ModuleNotFoundError:
        return ()
    return found if isinstance(found, tuple) else (found,) * isinstance(found, FunctionType)


def parameters_of(twin: FunctionType) -> list[values.Type | None]:
    """None for one that is `Known`."""
    return [values.type_of(it) for name, it in twin.__annotations__.items() if name != "return"]


def twin_of(node: form.Apply) -> FunctionType | None:
    """A name can stand for a tuple of twins, of which the first that fits is taken."""
    for twin in _candidates(node.operation):
        kinds = parameters_of(twin)
        if len(kinds) - len(twin.__defaults__ or ()) <= len(node.operands) <= len(kinds) and all(
            map(_fits, node.operands, kinds)
        ):
            return twin
    return None


def is_left_to_python(node: form.Apply) -> bool:
    module, _, name = node.operation.rpartition(".")
    return module not in _LOWERED and name not in ("check", "one_of") and not twin_of(node)


def _fits(operand: form.Operand, parameter: values.Type | None) -> bool:
    if not isinstance(operand, form.Value):
        return parameter is None or operand is None or isinstance(operand, int)
    if parameter is None:
        return False
    kind = kind_of(operand.type)
    if isinstance(operand, form.Cell):
        return parameter.name == "Cell"
    if kind in (Kind.SHORT_TEXT, Kind.LONG_TEXT) and not isinstance(operand, form.Bytes):
        return parameter.name == "Text"
    if kind in (Kind.DYNAMIC, Kind.SPAN) or isinstance(operand, form.Bytes):
        return parameter.name == "Span"
    if isinstance(operand.type, types.Array) and operand.type.is_structural:
        return parameter.name == "Span"
    return (parameter is values.FLOAT) == (kind is Kind.REAL) and not parameter.members
