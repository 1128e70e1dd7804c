"""Stril under the debugger, which takes the place of the trace: it runs a statement at a time.

Another slot's program counts as a call, since its end leads back to the main one.
"""

import re
from bisect import bisect_right
from codecs import BOM_UTF8
from collections.abc import Sequence
from types import FrameType

from scriptlangs.core.debug.adapter import Adapter, Probe
from scriptlangs.core.debug.calls import Call, Standing
from scriptlangs.core.debug.sites import Site
from scriptlangs.core.debug.values import Scope, Value, Variable
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.analysis import check_source
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril import questions
from scriptlangs.stril.commands import JUMP_POINTS
from scriptlangs.stril.driver import LanguageDriver
from scriptlangs.stril.listing import Listing, program_bytes
from scriptlangs.stril.nodes import Command, Comment, Empty
from scriptlangs.stril.runtime.machine import MAIN, Machine, Step
from scriptlangs.stril.runtime.script import Script
from scriptlangs.stril.runtime.tracing import describe_state, spell

# By slot. A title also serves to tell its call from the others.
_TITLES = (*(f"slot {number}" for number in range(MAIN)), "the script")


class _Text:
    """A program as people read it. Its offsets count characters, where a run counts bytes."""

    def __init__(self, listing: Listing, probe: Probe, source: Source | None = None) -> None:
        self.listing = Listing(listing.data, listing.filename)
        self.source = source or Source(bytes(listing.data), listing.filename)
        self._probe = probe
        self._line_positions = [0, *(it.end() for it in re.finditer(rb"\r\n?|\n", listing.data))]
        self._line_offsets = [0, *(it.end() for it in re.finditer("\n", self.source.text))]
        self._places: dict[int, tuple[int, int] | None] = {}

    def name_sites(self) -> None:
        """Those of a run straight through. What follows jump point 1 is the routine `j1`."""
        points: list[str] = []
        for statement in self.listing.parse(0, len(self.listing.data))[1]:
            if not isinstance(statement, Comment | Empty):
                offset = self._offset(statement.at)
                self._probe.site(self.source, offset)
                while points:
                    self._probe.site(self.source, offset, f"j{points.pop()}")
            if isinstance(statement, Command) and statement.letter in JUMP_POINTS:
                points.append(statement.letter)

    def place(self, at: int) -> tuple[int, int] | None:
        """The offset and the site of the statement at a position, unless it does nothing."""
        if at not in self._places:
            _, (statement,) = self.listing.parse(at, 1)
            offset, is_idle = self._offset(statement.at), isinstance(statement, Comment | Empty)
            self._places[at] = None if is_idle else (offset, self._probe.site(self.source, offset))
        return self._places[at]

    def _offset(self, at: int) -> int:
        line = bisect_right(self._line_positions, at) - 1
        before = self.listing.data[self._line_positions[line] : at]
        encoding = "cp1252" if self.source.encoding == "cp1252" else "utf-8"
        column = len(before.removeprefix(BOM_UTF8).decode(encoding, "surrogateescape"))
        return self._line_offsets[min(line, len(self._line_offsets) - 1)] + column


class LanguageAdapter(Adapter):
    loads_files = True
    steps_by_statement = True

    def __init__(self, driver: Driver, source: Source, context: Context, probe: Probe) -> None:
        super().__init__(driver, source, context, probe)
        assert isinstance(driver, LanguageDriver)
        check_source(source)
        self._driver = driver
        self._text = _Text(Listing(program_bytes(source.content), source.filename), probe, source)
        self._text.name_sites()
        self._texts = {source.filename: self._text}
        self._script: Script | None = None  # what `_text` was made for
        self._at = 0
        self._slot = MAIN
        self._places = {MAIN: (source, 0)}  # where each slot's program last stood
        self._machine: Machine | None = None

    def run(self) -> int:
        return self._driver.run(self.source, self.context, self._watch)

    def _watch(self, machine: Machine) -> None:
        trace = machine.tracer

        def step(script: Script, at: int, perform: Step) -> None:
            self._reach(script, at, machine.program_slot)
            if trace:
                trace(script, at, perform)
            else:
                perform()

        self._machine, machine.tracer = machine, step

    def _reach(self, script: Script, at: int, slot: int) -> None:
        if script is not self._script or len(script.data) != len(self._text.listing.data):
            self._script, self._text = script, self._text_of(script)
        self._at, self._slot = at, slot
        if place := self._text.place(at):
            self._places[slot] = self._text.source, place[0]
            self.probe.reach(place[1])

    def _text_of(self, script: Script) -> _Text:
        """A program that has grown gets a new one."""
        text = self._texts.get(script.filename)
        if text is None or text.listing.data != script.data:
            is_new = text is None
            text = self._texts[script.filename] = _Text(script, self.probe)
            if is_new:
                text.name_sites()
        return text

    def activation(self, frame: FrameType) -> object:
        return _TITLES[self._slot]

    def calls(self, frames: Sequence[Standing]) -> list[Call]:
        slots = [each for each in dict.fromkeys([self._slot, MAIN]) if each in self._places]
        return [Call(_TITLES[it], *self._places[it], (), _TITLES[it]) for it in slots]

    def remarks(self) -> Sequence[str]:
        """A line has many statements, so this says which one is meant."""
        if self._script is None:
            return ()
        column = self._script.locate(self._at).column
        return [f"at column {column}: {spell(self._script, self._at)}"]

    def scopes(self, call: Call) -> Sequence[Scope]:
        state = describe_state(self._machine) if self._machine else {}
        shown = [Variable(name, Value(text)) for name, text in state.items()]
        return [
            Scope("globals", [each for each in shown if each.name[0] == "|"]),
            Scope("settings", [each for each in shown if each.name[0] != "|"]),
        ]

    def evaluate(self, expression: str, call: Call) -> Value:
        if self._machine is None:
            raise UsageError("the program has not started")
        return Value(questions.answer(expression, self._machine))

    def holds(self, condition: str, call: Call) -> bool:
        assert self._machine
        return questions.holds(condition, self._machine)

    def check(self, condition: str, site: Site) -> None:
        questions.check(condition)
