"""Expressions and templates for Python programs. They always run in the sandbox."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from scriptlangs.core.run.program import execute
from scriptlangs.pika_strings.program import call_with_hints
from scriptlangs.pika_strings.text.numerals import number_text

if TYPE_CHECKING:
    from scriptlangs.core.run.context import Context
    from scriptlangs.pika_strings.runtime.frames import Frame
    from scriptlangs.pika_strings.text.values import Value


def evaluate(
    expression: str,
    *,
    variables: Mapping[str, object] | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
) -> str:
    """The value of PikaScript code. Raises `ScriptError`.

    The code runs as the body of a function, with `variables` as its own: a number as a number, a
    `bool` as true or false, None as void, a list as an array, a mapping as elements, and anything
    else as its `str`. They are also globals, unless the library has the name. It cannot reach
    files, the shell, the environment or Python, and what it prints is dropped. `timeout` (seconds)
    and `max_memory` (bytes, or as "200M") bound code that might never end.
    """
    return _in_sandbox(
        lambda frame: frame.machine.evaluate(expression, frame), variables, timeout, max_memory
    )


def bake(
    text: str,
    escape: str = "{",
    return_: str = "}",
    *,
    variables: Mapping[str, object] | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
) -> str:
    """`text` with each expression between `escape` and `return_` replaced by its value.

    A value goes in as it is, and is not searched for more expressions. The keywords, the errors and
    the sandbox are those of `evaluate`.
    """
    from scriptlangs.pika_strings.library.templates import fill_in

    if not isinstance(escape, str):
        raise TypeError("the brackets must be strings; give variables as variables={...}")
    return _in_sandbox(
        lambda frame: fill_in(text, escape, return_, frame), variables, timeout, max_memory
    )


def _in_sandbox(
    action: "Callable[[Frame], Value]",
    variables: Mapping[str, object] | None,
    timeout: float | None,
    max_memory: int | str | None,
) -> str:
    from scriptlangs.pika_strings.library import new_machine
    from scriptlangs.pika_strings.runtime.frames import Routine, call
    from scriptlangs.pika_strings.text.values import text

    given: dict[str, Value] = {}
    for name, value in (variables or {}).items():
        _flatten(str(name), value, given)
    results = []

    def body(frame: "Frame") -> "Value":
        frame.own.update(given)
        return action(frame)

    def main(context: "Context") -> None:
        machine = new_machine(context)
        machine.globals.update(given | machine.globals)
        results.append(
            call_with_hints(machine, lambda: call(machine.root, None, (), Routine(body)))
        )

    execute(main, sandbox=True, timeout=timeout, max_memory=max_memory)
    return text(results[0])


def _flatten(name: str, value: object, into: "dict[str, Value]") -> None:
    if isinstance(value, Mapping):
        for key, each in value.items():
            _flatten(f"{name}.{key}", each, into)
    elif isinstance(value, list | tuple):
        _flatten(name, dict(enumerate(value)), into)
        into[f"{name}.n"] = len(value)
    elif isinstance(value, bool):
        into[name] = "true" if value else "false"
    elif isinstance(value, int | float):
        into[name] = number_text(value)
    else:
        into[name] = "" if value is None else str(value)
