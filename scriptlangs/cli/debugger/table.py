"""The debugger's commands: their names, and what `help` says of them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from scriptlangs.core.debug.debugger import Resume
from scriptlangs.core.errors import UsageError
from scriptlangs.core.syntax.diagnostics import did_you_mean, either


class Command(NamedTuple):
    """`usage` starts with its name. `action` gets the rest of the line, and may resume the run.

    Enter `repeats` the whole of it, or just its name, which goes on from where it left off.
    """

    usage: str
    short: str
    help: str
    action: Callable[[str], Resume | None]
    repeats: Literal["whole", "name"] | None = None

    @property
    def name(self) -> str:
        return self.usage.split()[0]


def find(word: str, commands: Sequence[Command]) -> Command:
    named = {name: each for each in commands for name in (each.name, *each.short.split())}
    return named.get(word) or named[completed(word, (it.name for it in commands), "command")]


def completed(word: str, choices: Iterable[str], what: str) -> str:
    """The one choice that starts with the word."""
    known = list(choices)
    fitting = [each for each in known if each.startswith(word)]
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        raise UsageError(f"'{word}' could be {either(fitting)}")
    raise UsageError(f"there is no {what} '{word}'; {did_you_mean(word, known) or 'try help'}")


def describe(commands: Iterable[Command]) -> list[str]:
    return [f"{each.usage:30}{each.short:10}{each.help}" for each in commands]


def number(text: str, default: int | None = None, least: int = 1) -> int:
    if not text and default is not None:
        return default
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
        raise UsageError(f"give a number from {least} up" + (f", not '{text}'" if text else ""))
    return int(text)
