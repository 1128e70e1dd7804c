"""Shows the machine's state, and each statement as it runs."""

from scriptlangs.core.run.streams import Output
from scriptlangs.stril.commands import BOOKMARKS, CONTROL, JUMP_POINTS
from scriptlangs.stril.nodes import Command, Statement
from scriptlangs.stril.runtime.files import Stored
from scriptlangs.stril.runtime.machine import Machine, Step
from scriptlangs.stril.runtime.script import Script
from scriptlangs.stril.values import BYTES, NAMES, printable, show


def describe_state(machine: Machine) -> dict[str, str]:
    """The variables that hold something, the settings and the open files, for people."""
    state = {
        f"|{name}": describe_value(value)
        for name, value in zip(NAMES, machine.variables, strict=True)
        if value
    }
    state |= {
        "current": f"|{NAMES[machine.current]}",
        "verity": str(machine.verity),
        "zone": show(BYTES[machine.zone]),
        "input": f"slot {machine.input_slot}",
        "output": f"slot {machine.output_slot}",
    }
    for slot in machine.slots[3:-1]:
        if isinstance(slot, Stored):
            state[f"slot {slot.number}"] = f"'{printable(slot.script.filename)}'"
        elif not slot.is_empty:
            state[f"slot {slot.number}"] = "a stream"
    return state


def describe_value(value: bytes) -> str:
    """A single byte may be a number as well as a character."""
    return f"{show(value)} ({value[0]})" if len(value) == 1 else show(value)


class Tracer:
    """Prints a line for each statement: its place, its text, and what it did."""

    def __init__(self, machine: Machine, output: Output) -> None:
        self._machine = machine
        self._output = output

    def __call__(self, script: Script, at: int, step: Step) -> None:
        machine = self._machine
        _, (statement,) = script.parse(at, 1)
        before = describe_state(machine)
        written: list[bytes] = []
        write = machine.write
        effects = []

        def watch(data: bytes) -> None:
            write(data)
            written.append(data)

        machine.write = watch
        try:
            skipped = step()
            effects += [f"wrote {show(data)}" for data in written]
            effects += _changes(before, describe_state(machine))
            effects += self._describe_flow(statement, skipped)
        finally:
            if machine.write is watch:
                machine.write = write
            place = str(script.locate(statement.at))
            line = f"{printable(place):<20} {spell(script, statement.at):<16} {'; '.join(effects)}"
            self._output.write_text(line.rstrip() + "\n")

    def _describe_flow(self, statement: Statement, skipped: int | None) -> list[str]:
        if not isinstance(statement, Command):
            return []
        machine, letter = self._machine, statement.letter
        script, position = machine.source.catch_up(0), machine.source.tell()
        if skipped is not None:
            if skipped >= len(script.data):
                return ["nothing left to skip"]
            return [f"skipped {spell(script, skipped)}"]
        if letter in CONTROL:
            return ["failed"]
        if letter in JUMP_POINTS + BOOKMARKS:
            return [f"set {'jump point' if letter in JUMP_POINTS else 'bookmark'} {letter}"]
        if letter == "p" or position != statement.end:
            place = "the end" if position >= len(script.data) else str(script.locate(position))
            verb = "skipped" if letter == "h" else "went"
            return [f"{verb} to {printable(place)}"]
        return []


def _changes(before: dict[str, str], after: dict[str, str]) -> list[str]:
    changed = [f"{name} = {value}" for name, value in after.items() if before.get(name) != value]
    gone = [name for name in before if name not in after]
    return changed + [f'{name} = ""' if name[0] == "|" else f"{name} closed" for name in gone]


def spell(script: Script, at: int) -> str:
    return printable(script.decode(at, script.after_statement(at)).rstrip(",\r\n")) or "(empty)"
