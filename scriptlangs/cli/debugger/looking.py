"""The commands that look at a stopped script: its calls, its text and its variables."""

import re
from collections.abc import Iterator, Sequence

from scriptlangs.cli.debugger.console import Console
from scriptlangs.cli.debugger.table import Command, number
from scriptlangs.core.debug.breakpoints import Location
from scriptlangs.core.debug.calls import Call
from scriptlangs.core.debug.debugger import Debugger
from scriptlangs.core.debug.sites import Line
from scriptlangs.core.debug.values import Value, summary
from scriptlangs.core.errors import UsageError

_LISTED_LINES = 10
_LISTED_CALLS = 30
_LISTED_PARTS = 40
_LINE_WIDTH = 200


class Looking:
    def __init__(self, debugger: Debugger, console: Console) -> None:
        self._debugger = debugger
        self._say = console.say
        self.calls: Sequence[Call] = ()
        self.selected = 0
        self._listed: tuple[str, range] | None = None
        self._expanded: tuple[Value, int] | None = None  # with how many parts have been shown
        self._displayed: list[str] = []

    def commands(self) -> list[Command]:
        return [
            Command("backtrace [N]", "bt where", "The calls, innermost first.", self._backtrace),
            Command("frame [N]", "f", "Look at this call.", self._frame),
            Command("up [N]", "", "Look at its caller.", lambda it: self._move(it, 1), "whole"),
            Command("down [N]", "", "The other way.", lambda it: self._move(it, -1), "whole"),
            Command("list [PLACE | FIRST,LAST | -]", "l", "The script's text.", self._list, "name"),
            Command("print EXPRESSION", "p", "A value, on one line.", self._print),
            Command("expand EXPRESSION", "x", "Its parts, or all of a text.", self._expand, "name"),
            Command("whatis EXPRESSION", "", "Its type.", self._whatis),
            Command("display EXPRESSION", "", "Print it at each stop.", self._display),
            Command("undisplay", "", "End that.", lambda _: self._displayed.clear()),
        ]

    def arrive(self, calls: Sequence[Call]) -> None:
        self.calls, self.selected, self._listed, self._expanded = calls, 0, None, None

    @property
    def _call(self) -> Call:
        return self.calls[self.selected]

    def _line_of(self, call: Call) -> Line:
        return self._debugger.sites.line_at(call.source, call.offset)

    def locate(self, place: str) -> Location:
        """A line alone is in the file that is being looked at; nothing means the present line."""
        file, line = self._line_of(self._call)
        breakpoints = self._debugger.breakpoints
        return (
            breakpoints.locate(place, self._file(file))
            if place
            else breakpoints.locate_line(file, line)
        )

    def _file(self, present: str) -> str:
        return self._listed[0] if self._listed else present

    # Calls

    def describe(self, call: Call) -> str:
        scopes = [each for each in self._debugger.scopes(call) if each.name == "arguments"]
        given = [f"{name} = {summary(it, 40)}" for each in scopes for name, it in each.variables]
        file, line = self._line_of(call)
        return call.title + (f"({', '.join(given)})" if given else "") + f" at {file}:{line}"

    def show_line(self) -> None:
        position = self._call.position
        self._say(_numbered(position.line, position.text))

    def _backtrace(self, text: str) -> None:
        shown = self.calls[: number(text, _LISTED_CALLS)]
        self._say(*(f"#{index:<2} {self.describe(each)}" for index, each in enumerate(shown)))
        if left := len(self.calls) - len(shown):
            self._say(f"... {left:,} more; 'backtrace N' shows the first N")

    def _frame(self, text: str) -> None:
        index = number(text, self.selected, least=0)
        if index >= len(self.calls):
            raise UsageError(f"the outermost call is number {len(self.calls) - 1}")
        self.selected, self._listed = index, None
        self._say(f"#{index:<2} {self.describe(self._call)}")
        self.show_line()

    def _move(self, text: str, direction: int) -> None:
        index = min(max(self.selected + direction * number(text, 1), 0), len(self.calls) - 1)
        if index == self.selected:
            raise UsageError(f"this is the {'outermost' if direction > 0 else 'innermost'} call")
        self._frame(str(index))

    # Text

    def _list(self, text: str) -> None:
        here = self._line_of(self._call)
        file, wanted = self._lines_for(text, here)
        source = self._debugger.sites.files.get(file) or self._call.source.file_at(
            self._call.offset
        )
        lines = source.text.removesuffix("\n").split("\n")
        numbers = range(max(wanted.start, 1), min(wanted.stop, len(lines) + 1))
        if not numbers:
            raise UsageError(f"{file} has the lines 1 to {len(lines)}")
        self._listed = file, numbers
        marked = {each.location.line for each in self._debugger.breakpoints if each.is_enabled}
        for line in numbers:
            sign = ">" if (file, line) == here else "*" if (file, line) in marked else " "
            self._say(_numbered(line, lines[line - 1], sign))

    def _lines_for(self, text: str, here: Line) -> tuple[str, range]:
        breakpoints = self._debugger.breakpoints
        if text in ("", "-") and self._listed:
            file, last = self._listed
            first = last.start - _LISTED_LINES if text else last.stop
            return file, range(first, first + _LISTED_LINES)
        file, line = here
        if found := re.fullmatch(r"(?:(.+):)?([0-9]+)(?: *, *([0-9]+))?", text):
            file = breakpoints.file_named(found[1]) if found[1] else self._file(file)
            line = number(found[2])
            if found[3]:
                return file, range(line, number(found[3], least=line) + 1)
        elif text not in ("", "-"):
            file, line = breakpoints.locate(text).line or here
        first = max(line - _LISTED_LINES // 2, 1)
        return file, range(first, first + _LISTED_LINES)

    # Values

    def _evaluate(self, text: str) -> Value:
        if not text:
            raise UsageError("give an expression")
        return self._debugger.evaluate(text, self._call)

    def _print(self, text: str) -> None:
        self._say(summary(self._evaluate(text)))

    def _whatis(self, text: str) -> None:
        self._say(self._evaluate(text).type or "a value without a type")

    def _expand(self, text: str) -> None:
        """Without an expression it goes on with the last."""
        value, start = self._expanded if self._expanded and not text else (self._evaluate(text), 0)
        if not value.size:
            self._expanded = None
            self._say(summary(value, len(value.text) + _LINE_WIDTH))
            return
        self._say(*(f"{name} = {summary(it)}" for name, it in value.parts(start, _LISTED_PARTS)))
        self._expanded = value, start + _LISTED_PARTS
        if (left := value.size - start - _LISTED_PARTS) > 0:
            self._say(f"... {left:,} more; Enter shows the next")

    def _display(self, text: str) -> None:
        self._say(f"{text} = {summary(self._evaluate(text))}")
        self._displayed.append(text)

    def show_displays(self) -> None:
        for text in self._displayed:
            try:
                self._say(f"{text} = {summary(self._evaluate(text))}")
            except UsageError as error:
                self._say(f"{text}: {error.message}")

    def show_variables(self, kind: str) -> None:
        """The top level's own variables are the globals."""
        scopes = self._debugger.scopes(self._call)
        if kind != "locals":
            scopes = [each for each in scopes if each.name == kind]
        elif self.selected < len(self.calls) - 1:
            scopes = [each for each in scopes if each.name != "globals"]
        lines = [f"{name} = {summary(it)}" for each in scopes for name, it in each.variables]
        self._say(*lines or [f"There are no {kind}."])

    def names(self) -> Iterator[str]:
        for scope in self._debugger.scopes(self._call):
            yield from (each.name for each in scope.variables)
        yield from (name for name, _ in self._debugger.sites.routines)


def _numbered(line: int, text: str, sign: str = ">") -> str:
    shown = text if len(text) <= _LINE_WIDTH else text[:_LINE_WIDTH] + "..."
    return f"{sign}{line:4}  {shown}".rstrip()
