"""What a debugger may ask of a machine. Stril has no expressions, so commands stand in for them.

The commands run on a copy of the variables, at truth level 1, and stop at the first that fails.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from io import BytesIO
from types import SimpleNamespace

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import UsageError
from scriptlangs.stril.codegen.actions import LOCALS
from scriptlangs.stril.commands import CONTROL, find_fault, title
from scriptlangs.stril.nodes import CURRENT, Command, Comment
from scriptlangs.stril.runtime.machine import Machine
from scriptlangs.stril.runtime.script import Code, Script
from scriptlangs.stril.runtime.tracing import describe_state, describe_value
from scriptlangs.stril.values import NAMES, VARIABLE, show

# These touch neither a slot nor the program's position.
_HARMLESS = "+-acdglmnqsuvw"


def check(condition: str) -> None:
    if re.fullmatch(VARIABLE, condition):
        return
    if not any(is_control for _, _, is_control in _compile(condition)):
        raise UsageError("a condition needs a command that can fail, as in m|a<text")


def holds(condition: str, machine: Machine) -> bool:
    """A variable holds if it is not empty."""
    check(condition)
    if variable := re.fullmatch(VARIABLE, condition):
        return bool(_value(variable[1], machine))
    return _Trial(condition, machine).has_succeeded


def answer(question: str, machine: Machine) -> str:
    """For a variable, a setting, or commands."""
    if variable := re.fullmatch(VARIABLE, question):
        return describe_value(_value(variable[1], machine))
    if setting := describe_state(machine).get(question):
        return setting
    trial = _Trial(question, machine)
    if trial.written and trial.has_succeeded:
        return show(trial.written)
    changes = [
        f"|{name} = {describe_value(new)}"
        for name, old, new in zip(NAMES, machine.variables, trial.variables, strict=True)
        if old != new
    ]
    return "; ".join(["succeeds", *changes]) if trial.has_succeeded else "fails"


def _value(name: str, machine: Machine) -> bytes:
    return machine.variables[machine.current if name == CURRENT else int(name, 36)]


class _Trial:
    def __init__(self, commands: str, machine: Machine) -> None:
        self.variables, output = list(machine.variables), BytesIO()
        copy = SimpleNamespace(**dict.fromkeys(LOCALS.values()), source=BytesIO())
        copy.variables, copy.current, copy.verity = self.variables, machine.current, 1
        copy.write = output.write
        self.has_succeeded = all(
            code(copy, at) or not is_control for code, at, is_control in _compile(commands)
        )
        self.written = output.getvalue()


@lru_cache(maxsize=64)
def _compile(commands: str) -> Sequence[tuple[Code, int, bool]]:
    """The code of each, its position, and whether it can fail."""
    script, steps = Script(encode(commands), "<expression>"), []
    for statement in script.parse(0, len(script.data))[1]:
        if isinstance(statement, Comment):
            raise UsageError(
                f"'{statement.spelling}' is neither a variable, as |a, nor a command, as m|a<text"
            )
        if fault := find_fault(statement):
            raise fault
        if isinstance(statement, Command):
            if statement.letter not in _HARMLESS:
                raise UsageError(f"{title(statement.letter)} would disturb the run")
            steps.append((script.step(statement.at), statement.at, statement.letter in CONTROL))
    return steps
