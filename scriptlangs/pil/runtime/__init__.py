"""What generated code runs against."""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING

import scriptlangs
from scriptlangs.core.integers import INT32_MAX
from scriptlangs.core.run.context import Context
from scriptlangs.pil.host import Host, OwnCtcp
from scriptlangs.pil.runtime.parameters import Parameters

if TYPE_CHECKING:
    from scriptlangs.pil.runtime.files import Files

_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class Resources:
    """The files and the random numbers, which the runs of a REPL or an IRC client share."""

    def __init__(self, context: Context, drives: Mapping[str, str], seed: int | None) -> None:
        self._context = context
        self._drives = drives
        self._seed = seed

    @cached_property
    def files(self) -> "Files":
        from scriptlangs.pil.runtime.files import Files

        return Files(self._context, self._drives)

    @cached_property
    def fraction(self) -> Callable[[], float]:
        """The one method of `Random` whose sequence is the same in every version of Python."""
        from random import Random

        return Random(self._seed).random


class Runtime:
    """The state of one run, and the built-ins that need it."""

    def __init__(self, host: Host, parameters: Parameters, resources: Resources) -> None:
        self.host = host
        self.parameters = parameters
        self.remembered: dict[str, int | str] = {}
        self._resources = resources

    @cached_property
    def editing(self) -> ModuleType:
        import scriptlangs.pil.runtime.editing as editing

        return editing

    def variable(self, name: str) -> str:
        return system_variable(name, self.host.variable(name))

    def repeat(self, line: str) -> None:
        """`command`, for a line that starts with text from outside the script."""
        if line.startswith("/"):
            self.host.say(line)
        else:
            self.host.command(line)

    def own_ctcp(self, line: str) -> str:
        return OwnCtcp(line)

    def random(self, highest: int) -> int:
        return int(self._resources.fraction() * (highest + 1 if highest >= 0 else highest - 1))

    def isop(self, channel: str, nick: str) -> int:
        return 1 if self.host.is_op(channel, nick) else 0

    def hasvoice(self, channel: str, nick: str) -> int:
        return 1 if self.host.has_voice(channel, nick) else 0

    def nickcount(self, channel: str) -> int:
        return len(self.host.members(channel))

    def nicklist(self, channel: str, index: int) -> str:
        return _item(self.host.members(channel), index)

    def snickcount(self, channel: str) -> int:
        return len(self.host.selected(channel))

    def snicklist(self, channel: str, index: int) -> str:
        return _item(self.host.selected(channel), index)

    def fileexists(self, filename: str) -> int:
        return 1 if self._resources.files.size(filename) is not None else 0

    def filesize(self, filename: str) -> int:
        size = self._resources.files.size(filename)
        return -1 if size is None or size > INT32_MAX else size

    def fileread(self, filename: str, number: int) -> str | None:
        """The line, or None for a failure."""
        lines = self._resources.files.lines(filename)
        if not lines or abs(number) > len(lines):
            return None
        return lines[abs(number) - 1 if number else self.random(len(lines) - 1)]

    def filewrite(self, filename: str, number: int, text: str) -> int:
        return 1 if self._resources.files.write(filename, number, text) else 0


def system_variable(name: str, from_host: str | None) -> str:
    if from_host is not None:
        return from_host
    match name:
        case "day":
            return _DAYS[time.localtime().tm_wday]
        case "date" | "time":
            return time.strftime("%Y-%m-%d" if name == "date" else "%H:%M:%S")
        case "version":
            return f"scriptlangs {scriptlangs.__version__}"
    return ""


def _item(nicks: Sequence[str], index: int) -> str:
    return nicks[index - 1] if 0 < index <= len(nicks) else ""
