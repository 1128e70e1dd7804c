"""The native functions and the standard library. Importing a module registers its functions."""

from importlib import import_module

from scriptlangs.core.run.context import Context
from scriptlangs.pika_strings.builtins import FUNCTIONS, GLOBALS
from scriptlangs.pika_strings.compiler import compile_text, evaluate_by_shape
from scriptlangs.pika_strings.library.registry import ROUTINES
from scriptlangs.pika_strings.runtime.frames import Body, Code, Frameless, Routine
from scriptlangs.pika_strings.runtime.machine import Machine
from scriptlangs.pika_strings.text.values import Value

_TOPICS: dict[Value, str] = {each.value: each.topic for each in FUNCTIONS.values()}
# The native that defines the names of a built-in file.
_TOPICS.update({f"<{each}.pika>": each for each in ("systools", "help", "interactive")})
_TOPICS["<debug.pika>"] = "tracers"


def new_machine(context: Context) -> Machine:
    variables = context.own(dict(GLOBALS))
    return context.own(
        Machine(context, variables, find_built_in, compile_text, _stepwise, evaluate_by_shape)
    )


def _stepwise(body: Body) -> Code:
    from scriptlangs.pika_strings.library.tracing import stepwise

    return stepwise(body)


def find_built_in(function: Value) -> Routine | Frameless | None:
    """A module is imported when the first of its functions is called."""
    if function not in ROUTINES and function in _TOPICS:
        import_module(f"{__name__}.{_TOPICS[function]}")
    return ROUTINES.get(function)
