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
_NOT_OPERANDS = "element_type", "result_type", "return"


@cache
def _candidates(operation: str) -> tuple[FunctionType, ...]:
    module, _, name = operation.rpartition(".")
    try:
        found = getattr(import_module(f"{__package__}.runtime.library.{module}"), name, ())
    except ModuleNotFoundError:
        return ()
    return found if isinstance(found, tuple) else (found,) * isinstance(found, FunctionType)


def parameters_of(twin: FunctionType) -> list[values.Type | None]:
    """Those for operands. None for one that is `Known`."""
    annotations = twin.__annotations__.items()
    return [values.type_of(it) for name, it in annotations if name not in _NOT_OPERANDS]


def types_for(twin: FunctionType, node: form.Apply) -> list[types.Type]:
    """What the twin takes after its operands."""
    if "element_type" in twin.__annotations__:
        array = node.operands[0]
        assert isinstance(array, form.Value)
        assert isinstance(array.type, types.Array | types.DynamicArray)
        return [array.type.element]
    return [node.type] * ("result_type" in twin.__annotations__)


def twin_of(node: form.Apply) -> FunctionType | None:
    """A name can stand for a tuple of twins, of which the first that fits is taken."""
    for twin in (candidates := _candidates(node.operation)):
        kinds = parameters_of(twin)
        if len(candidates) > 1 and not _fits(node, values.type_of(twin.__annotations__["return"])):
            continue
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
