"""Expressions and templates for Python programs. They always run in the sandbox."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.program import execute
from scriptlangs.pika_strings.arguments import bound, number, refuse, string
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
    bytes: bool = False,
) -> str:
    """The value of PikaScript code. Raises `ScriptError`.

    The code runs as the body of a function, with `variables` as its own: a number as a number, a
    `bool` as true or false, None as void, a list as an array, a mapping as elements, and anything
    else as its `str`. They are also globals, unless the library has the name. It cannot reach
    files, the shell, the environment or Python, and what it prints is dropped. `timeout` (seconds)
    and `max_memory` (bytes, or as "200M") bound code that might never end. With `bytes`, a
    character is a byte of UTF-8, as in PikaCmd.
    """
    string(expression, "'expression' of evaluate()")

    def action(frame: "Frame") -> "Value":
        return frame.machine.evaluate(frame.machine.files.from_host(expression), frame)

    return _in_sandbox(action, variables, timeout, max_memory, bytes)


def bake(
    text: str,
    escape: str = "{",
    return_: str = "}",
    *,
    variables: Mapping[str, object] | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
    bytes: bool = False,
) -> str:
    """`text` with each expression between `escape` and `return_` replaced by its value.

    A value goes in as it is, and is not searched for more expressions. The keywords, the errors and
    the sandbox are those of `evaluate`.
    """
    from scriptlangs.pika_strings.library.templates import fill_in

    if isinstance(escape, Mapping):
        raise RunError("the brackets must be strings; give variables as variables={...}")
    for name, value in (("text", text), ("escape", escape), ("return_", return_)):
        string(value, f"'{name}' of bake()")

    def action(frame: "Frame") -> "Value":
        template, opening, closing = map(frame.machine.files.from_host, (text, escape, return_))
        return fill_in(template, opening, closing, frame)

    return _in_sandbox(action, variables, timeout, max_memory, bytes)


def _in_sandbox(
    action: "Callable[[Frame], Value]",
    variables: Mapping[str, object] | None,
    timeout: float | None,
    max_memory: int | str | None,
    as_bytes: bool,
) -> str:
    from scriptlangs.pika_strings.library import new_machine
    from scriptlangs.pika_strings.runtime.frames import Routine, call
    from scriptlangs.pika_strings.switching import choose_engine
    from scriptlangs.pika_strings.text.values import text

    given = _script_variables(variables)
    if timeout is not None:
        timeout = number(timeout, "'timeout'")
    if not (max_memory is None or isinstance(max_memory, str)):
        max_memory = bound(number(max_memory, "'max_memory'") // 1, "'max_memory'")
    results = []

    def main(context: "Context") -> None:
        machine = new_machine(context)
        files = machine.files
        files.configure(as_bytes)
        own = given
        if as_bytes:
            own = {files.from_host(name): files.from_host(text(it)) for name, it in given.items()}

        def body(frame: "Frame") -> "Value":
            frame.own.update(own)
            return action(frame)

        machine.globals.update(own | machine.globals)
        choose_engine(machine, None)
        result = call_with_hints(machine, lambda: call(machine.root, None, (), Routine(body)))
        results.append(files.to_host(text(result)))

    execute(main, sandbox=True, timeout=timeout, max_memory=max_memory)
    return results[0]


def _script_variables(variables: Mapping[str, object] | None) -> "dict[str, Value]":
    given: dict[str, Value] = {}
    if variables is None:
        return given
    if not callable(getattr(variables, "items", None)) or isinstance(variables, type):
        refuse(variables, "'variables'", "a mapping")
    for name, value in variables.items():
        try:
            _flatten(str(name), value, given)
        except RecursionError:
            raise RunError(f"the variable '{name}' holds itself, or is nested too deeply") from None
    return given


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
