"""The commands for breakpoints."""

import re

from scriptlangs.cli.debugger.console import Console
from scriptlangs.cli.debugger.looking import Looking
from scriptlangs.cli.debugger.table import Command, number
from scriptlangs.core.debug.breakpoints import Breakpoint, Breakpoints
from scriptlangs.core.errors import UsageError


class Breaking:
    def __init__(self, breakpoints: Breakpoints, looking: Looking, console: Console) -> None:
        self._breakpoints = breakpoints
        self._looking = looking
        self._say = console.say

    def commands(self) -> list[Command]:
        return [
            Command("break [PLACE] [if CONDITION]", "b", "Stop there, or here.", self._break),
            Command("tbreak [PLACE] [if CONDITION]", "", "The same, once.", self._break_once),
            Command("condition N [CONDITION]", "", "Change or drop a condition.", self._condition),
            Command("ignore N COUNT", "", "Pass a breakpoint so many times.", self._ignore),
            Command("delete [N]...", "d", "Delete these breakpoints, or all.", self._delete),
            Command("disable [N]...", "", "Switch them off.", lambda it: self._enable(it, False)),
            Command("enable [N]...", "", "Switch them on.", lambda it: self._enable(it, True)),
        ]

    def _break(self, text: str, is_temporary: bool = False) -> None:
        place, *condition = (each.strip() for each in re.split(r"(?:^|\s)if\b", text, maxsplit=1))
        if condition == [""]:
            raise UsageError("a condition is missing after 'if'")
        location = self._looking.locate(place)
        added = self._breakpoints.add(location, condition[0] if condition else None, is_temporary)
        self._say(f"Breakpoint {added.number}: {_describe(added)}")

    def _break_once(self, text: str) -> None:
        self._break(text, is_temporary=True)

    def _condition(self, text: str) -> None:
        first, _, condition = text.partition(" ")
        chosen = self._breakpoints.numbered(number(first))
        self._breakpoints.set_condition(chosen, condition.strip() or None)
        self._say(f"Breakpoint {chosen.number}: {_describe(chosen)}")

    def _ignore(self, text: str) -> None:
        first, _, count = text.partition(" ")
        chosen = self._breakpoints.numbered(number(first))
        chosen.ignored = number(count.strip(), least=0)
        self._say(f"Breakpoint {chosen.number}: {_describe(chosen)}")

    def _chosen(self, text: str) -> list[Breakpoint]:
        named = [self._breakpoints.numbered(number(each)) for each in text.split()]
        return named or list(self._breakpoints)

    def _delete(self, text: str) -> None:
        for each in self._chosen(text):
            self._breakpoints.remove(each)

    def _enable(self, text: str, is_enabled: bool) -> None:
        for each in self._chosen(text):
            each.is_enabled = is_enabled

    def show_all(self) -> None:
        lines = [f"{each.number}: {_describe(each)}" for each in self._breakpoints]
        self._say(*lines or ["There are no breakpoints."])


def _describe(shown: Breakpoint) -> str:
    remarks = {
        "once the file is loaded": shown.location.is_pending and not shown.hits,
        "temporary": shown.is_temporary,
        "disabled": not shown.is_enabled,
        f"hit {shown.hits:,} time{'s' * (shown.hits != 1)}": shown.hits,
        f"{shown.ignored:,} to be ignored": shown.ignored,
    }
    said = ", ".join(text for text, holds in remarks.items() if holds)
    condition = f" if {shown.condition}" if shown.condition else ""
    return f"{shown.location}{condition}" + (f" ({said})" if said else "")
