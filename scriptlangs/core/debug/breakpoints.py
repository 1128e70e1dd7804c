"""Breakpoints, and the way from a place as a user names it to the sites that it means."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from scriptlangs.core.debug.adapter import Adapter
from scriptlangs.core.debug.sites import Line, Sites
from scriptlangs.core.errors import ScriptError, UsageError
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.report import CompileError


@dataclass(frozen=True)
class Location:
    """A line, the entries of the routines of one name, or a number of one of the counters.

    `line` is where it is shown. `is_pending` says that the run has yet to load the file.
    """

    line: Line | None = None
    routine: str = ""
    entries: frozenset[int] = frozenset()
    counter: str = ""
    number: int = 0
    is_pending: bool = False

    def __str__(self) -> str:
        if self.line is None:
            return f"{self.counter} {self.number}"
        place = f"{self.line[0]}:{self.line[1]}"
        return f"{self.routine} at {place}" if self.routine else place


@dataclass(eq=False)
class Breakpoint:
    number: int
    location: Location
    condition: str | None = None
    is_temporary: bool = False
    is_enabled: bool = True
    hits: int = 0
    ignored: int = 0  # how many of the coming hits do not stop


def refusal(error: ScriptError) -> UsageError:
    """For a fault in an expression that the user typed."""
    first = error.diagnostics if isinstance(error, CompileError) else [error]
    fault = next(each for each in first if getattr(each, "severity", "error") == "error")
    hint = getattr(fault, "hint", None)
    message = fault.message.replace("the end of the script", "the end of the expression")
    return UsageError(f"{message}; {hint}" if hint else message)


class Breakpoints:
    """One other thread than the script's may change them while it runs."""

    def __init__(self, sites: Sites, adapter: Adapter, watched: set[int]) -> None:
        """`watched` is kept to the sites at which some breakpoint may stop."""
        self._sites = sites
        self._adapter = adapter
        self._watched = watched
        self._numbers = count(1)
        self._all: list[Breakpoint] = []

    def __iter__(self) -> Iterator[Breakpoint]:
        return iter(self._all)

    def numbered(self, number: int) -> Breakpoint:
        for each in self._all:
            if each.number == number:
                return each
        raise UsageError(f"there is no breakpoint {number}")

    def locate(self, text: str, file: str | None = None) -> Location:
        """`LINE` in `file` or else the script, `FILE:LINE`, `ROUTINE`, or `COUNTER NUMBER`."""
        if found := re.fullmatch(r"(?:(.+):)?([0-9]{1,18})", text):
            name = found[1] or file or self._adapter.source.filename
            return self.locate_line(name, int(found[2]))
        found = re.fullmatch(r"(\w+)\s+([0-9]{1,18})", text)
        if found and found[1] in self._adapter.counters:
            if not int(found[2]):
                raise UsageError(f"{self._adapter.counters[found[1]]} counts from 1")
            return Location(counter=found[1], number=int(found[2]))
        fold, routines = self._adapter.fold, self._sites.routines
        matches = [(name, site) for name, site in routines if fold(name) == fold(text)]
        if not matches:
            forms = "".join(f", '{word} NUMBER'" for word in self._adapter.counters)
            hint = did_you_mean(text, {name for name, _ in routines})
            hint = hint or f"a place is LINE, FILE:LINE{forms} or a routine's name"
            raise UsageError(f"there is no routine '{text}'; {hint}")
        name, first = matches[0]
        return Location(self._sites.all[first].line, name, frozenset(it for _, it in matches))

    def locate_line(self, file: str, line: int) -> Location:
        """The first line from this one on that has a statement."""
        if line < 1:
            raise UsageError("lines count from 1")
        if self._adapter.loads_files and not self._sites.files_named(file) and os.path.isfile(file):
            return Location((os.path.realpath(file), line), is_pending=True)
        name = self.file_named(file)
        later = [it.line for it in self._sites.all if it.line[0] == name and it.line[1] >= line]
        if not later:
            raise UsageError(f"{name} has no statement at line {line} or after it")
        return Location(min(later))

    def file_named(self, file: str) -> str:
        names = self._sites.files_named(file)
        if not names:
            raise UsageError(f"no statement of the script is in a file '{file}'")
        if len(names) > 1:
            raise UsageError(f"'{file}' could be {' or '.join(names)}")
        return names[0]

    def add(
        self, location: Location, condition: str | None = None, is_temporary: bool = False
    ) -> Breakpoint:
        self._check(location, condition)
        added = Breakpoint(next(self._numbers), location, condition, is_temporary)
        self._all = [*self._all, added]
        self._watched.update(self.sites_of(location))
        return added

    def set_condition(self, breakpoint: Breakpoint, condition: str | None) -> None:
        self._check(breakpoint.location, condition)
        breakpoint.condition = condition

    def remove(self, breakpoint: Breakpoint) -> None:
        self._all = [each for each in self._all if each is not breakpoint]
        kept = {site for each in self._all for site in self.sites_of(each.location)}
        self._watched.intersection_update(kept)

    def sites_of(self, location: Location) -> list[int]:
        return [it for it in range(len(self._sites.all)) if self.covers(location, it)]

    def covers(self, location: Location, site: int) -> bool:
        if location.routine:
            return site in location.entries
        file, line = self._sites.all[site].line
        if location.is_pending and location.line and location.line[1] == line:
            file = os.path.realpath(file)
        return (file, line) == location.line

    def note_site(self, site: int) -> None:
        """For one that is added in mid-run."""
        if any(self.covers(each.location, site) for each in self._all):
            self._watched.add(site)

    def _check(self, location: Location, condition: str | None) -> None:
        """A line's condition has to make sense at one of its statements."""
        faults = []
        for site in self.sites_of(location) if condition is not None else ():
            try:
                self._adapter.check(condition or "", self._sites.all[site])
                return
            except ScriptError as error:
                faults.append(error)
        if faults:
            raise refusal(faults[0])
