"""Tells of each stop, and takes commands until one lets the script go on."""

import re
from collections.abc import Iterator
from typing import Literal

from scriptlangs.cli.debugger import table
from scriptlangs.cli.debugger.breaking import Breaking
from scriptlangs.cli.debugger.console import Console
from scriptlangs.cli.debugger.looking import Looking
from scriptlangs.cli.debugger.table import Command
from scriptlangs.core.debug.debugger import Debugger, Resume, Stop
from scriptlangs.core.debug.values import summary
from scriptlangs.core.errors import UsageError

_TOPICS = ("locals", "args", "globals", "breakpoints")


class Interpreter:
    def __init__(self, debugger: Debugger, console: Console) -> None:
        self._debugger = debugger
        self._console = console
        self._looking = looking = Looking(debugger, console)
        self._breaking = Breaking(debugger.breakpoints, looking, console)
        self._commands = [
            Command("continue", "c", "Go on to the next breakpoint.", self._continue, "whole"),
            Command("run", "r", "The same, from the start.", self._run),
            Command("step [N]", "s", "Run a line, into calls.", self._step, "whole"),
            Command("next [N]", "n", "Run a line, over calls.", self._next, "whole"),
            Command("finish", "fin", "Run until this call returns.", self._finish, "whole"),
            Command("until [PLACE]", "u", "Run to there, or past a loop.", self._until, "name"),
            *self._breaking.commands(),
            *looking.commands(),
            Command("info TOPIC", "i", f"One of {', '.join(_TOPICS)}.", self._info),
            Command("help [COMMAND]", "h ?", "This list.", self._help),
            Command("quit", "q", "End the script.", lambda _: Resume("quit")),
        ]
        self._repeated = ""
        self._is_at_entry = False
        self._more_steps: Iterator[Resume] = iter(())
        self._last_place: tuple[object, ...] = ()
        console.completions = lambda: [*(it.name for it in self._commands), *looking.names()]

    def stopped(self, stop: Stop) -> Resume:
        if stop.reason == "step" and (resume := next(self._more_steps, None)):
            return resume
        self._more_steps, self._is_at_entry = iter(()), stop.reason == "entry"
        self._looking.arrive(stop.calls)
        self._announce(stop)
        while (line := self._console.read()) is not None:
            try:
                if resume := self._perform(line.strip()):
                    return resume
            except UsageError as error:
                self._console.say(f"error: {error.message}")
        return Resume("detach")

    def _announce(self, stop: Stop) -> None:
        """A step within one call shows only its line."""
        say, call = self._console.say, stop.calls[0]
        if stop.error:
            self._console.show_error(stop.error)
        if stop.reason == "interrupt":
            self._console.note_interruption()
        numbers = ", ".join(str(each.number) for each in stop.breakpoints)
        leads = {
            "breakpoint": f"Breakpoint {numbers}, ",
            "interrupt": "Interrupted in ",
            "error": "Stopped by the error in ",
            "finish": "Back in ",
            "entry": "Starting in ",
        }
        place = call.activation, call.source.file_at(call.offset)
        if stop.reason in leads or place != self._last_place:
            say(leads.get(stop.reason, "In ") + self._looking.describe(call))
        self._last_place = place
        self._looking.show_line()
        say(*stop.remarks)
        if stop.returned:
            say(f"It returned {summary(stop.returned)}")
        self._looking.show_displays()

    def _perform(self, line: str) -> Resume | None:
        line, self._repeated = line or self._repeated, ""
        if not line:
            return None
        word = re.split(r"(?<=.)[^\w]", line, maxsplit=1)[0]
        command = table.find(word, self._commands)
        argument = line[len(word) :].strip()
        if argument and command.usage == command.name:
            raise UsageError(f"'{command.name}' takes nothing after it")
        resume = command.action(argument)
        self._repeated = {"whole": line, "name": word, None: ""}[command.repeats]
        return resume

    def _continue(self, _: str) -> Resume:
        return Resume("continue")

    def _run(self, _: str) -> Resume:
        if not self._is_at_entry:
            raise UsageError("a script cannot be started again; 'continue' goes on")
        return Resume("continue")

    def _step(self, text: str, how: Literal["step", "next"] = "step") -> Resume:
        self._more_steps = (Resume(how) for _ in range(table.number(text, 1) - 1))
        return Resume(how, self._looking.selected)

    def _next(self, text: str) -> Resume:
        return self._step(text, "next")

    def _finish(self, _: str) -> Resume:
        if self._looking.selected == len(self._looking.calls) - 1:
            raise UsageError("the outermost call has no caller to return to")
        return Resume("finish", self._looking.selected)

    def _until(self, text: str) -> Resume:
        return Resume("until", self._looking.selected, self._looking.locate(text) if text else None)

    def _info(self, text: str) -> None:
        if not text:
            raise UsageError(f"'info' takes one of {', '.join(_TOPICS)}")
        topic = table.completed(text, _TOPICS, "topic")
        if topic == "breakpoints":
            self._breaking.show_all()
        else:
            self._looking.show_variables("arguments" if topic == "args" else topic)

    def _help(self, text: str) -> None:
        self._console.say(
            *table.describe([table.find(text, self._commands)] if text else self._commands)
        )
        if not text:
            counters = self._debugger.adapter.counters.items()
            self._console.say(
                "A PLACE is LINE, FILE:LINE or the name of a routine.",
                *(f"It can also be '{word} N', for {what}." for word, what in counters),
                "Enter repeats a command that moves on. Ctrl-C stops a running script.",
            )
