"""The state of a run, the loop that drives compiled code, and the commands that redirect it."""

import os
from collections.abc import Callable
from contextlib import ExitStack

from scriptlangs.core.errors import describe
from scriptlangs.core.run import tracebacks
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Exit, RunError
from scriptlangs.stril.commands import COMMANDS, JUMP_POINTS, title
from scriptlangs.stril.faults import Fault
from scriptlangs.stril.runtime.files import File, Recording, Stored, open_slot
from scriptlangs.stril.runtime.script import Script
from scriptlangs.stril.runtime.slots import NEWLINE, Slot, StandardInput, Stream
from scriptlangs.stril.values import NAMES

MAIN = 9
CLOSED_STATUS = 255

# Runs one statement, and gives the position of the one that it made the program skip.
Step = Callable[[], int | None]


class Machine:
    # Set by `_connect`, for compiled code. The two that read may give nothing before the end, and
    # then `read_slowly` or `key` decides.
    source: Stored
    read: Callable[[int], bytes]
    read_bytes: Callable[[int], bytes]
    write: Callable[[bytes], object]

    def __init__(self, context: Context, *, shares_input: bool = False) -> None:
        self.variables = [b""] * len(NAMES)
        self.current = 4
        self.verity = 1
        self.zone = NEWLINE
        self.jump_points = [0] * len(JUMP_POINTS)
        self.bookmarks: dict[int, int] = {}
        self.input_slot, self.output_slot, self.program_slot = 0, 1, MAIN
        # If set, this is given each statement's script and position, and the step to call.
        self.tracer: Callable[[Script, int, Step], None] | None = None
        self._context = context
        self._stdin = StandardInput(context, shares_input)
        self._stepwise = False
        self.slots: list[Slot] = [
            self._stdin,
            Stream(1, None, context.stdout),
            Stream(2, None, context.stderr),
            *map(Slot, range(3, MAIN + 1)),
        ]
        context.flushers.append(self.flush)
        context.cleanup.callback(self._close)

    def flush(self) -> None:
        for slot in self.slots:
            slot.flush()

    def _close(self) -> None:
        with ExitStack() as closing:  # every slot, even if one fails
            for slot in self.slots:
                closing.callback(slot.close)

    def run(self, main: Stored) -> int:
        """Run `main` in slot 9, and give the exit status."""
        self.slots[MAIN].close()
        self.slots[MAIN], self.program_slot = main, MAIN
        self.jump_points[:] = [0] * len(JUMP_POINTS)
        running = MAIN
        try:
            self._connect()
            while True:
                source, running = self.source, self.program_slot
                script, at = source.script, source.tell()
                if self._stepwise or source.outgrown or at >= len(script.data):
                    script = source.catch_up(at)
                if at >= len(script.data):
                    if running == MAIN:
                        return 0
                    self.program(MAIN)
                elif self._stepwise:
                    self._step(script, at)
                else:
                    script.stretch(at)(self, at)
        except Exit as leaving:
            return leaving.status
        except Fault as fault:
            raise _report(fault, running) from None
        except OSError as error:
            failure = Fault("parameter", f"cannot read or write a file: {describe(error)}")
            raise _report(failure.with_traceback(error.__traceback__), running) from None
        finally:
            self._stdin.release_terminal()

    def _step(self, script: Script, at: int) -> None:
        if self.tracer:
            self.tracer(script, at, lambda: self._run_and_skip(script, at))
        else:
            self._run_and_skip(script, at)

    def _run_and_skip(self, script: Script, at: int) -> int | None:
        if not script.step(at)(self, at):
            return None
        skipped = self.source.tell()
        self.source.seek(self.source.catch_up(skipped).after_statement(skipped))
        return skipped

    def _connect(self) -> None:
        """Follow a change of what the slots hold, or of which are in use."""
        slots = self.slots
        source, output = slots[self.program_slot], slots[self.output_slot]
        if not isinstance(source, Stored):
            if isinstance(source, Stream):
                source = slots[self.program_slot] = Recording(source)
            else:  # a program has closed its own file
                self.program(MAIN)
                return
        elif not source.script.data:
            source = slots[self.program_slot] = source.as_program()
        if isinstance(output, Stored):
            self._prepare_to_write(output)
        self.source, self.write = source, output.write
        self.read_bytes = slots[self.input_slot].lines.read
        self.set_zone(self.zone)
        self._stepwise = (
            self.input_slot == self.program_slot
            or output.identity == source.identity
            or isinstance(source, Recording)
            or self.tracer is not None
        )

    def _prepare_to_write(self, output: Stored) -> None:
        if isinstance(output, File):
            output.open_for_writing(self._context)
        for slot in self.slots:
            if slot.identity == output.identity and isinstance(slot, Stored):
                slot.outgrown = True
                if slot is not output:
                    slot.flush()

    def _occupied(self, number: int) -> Slot:
        slot = self.slots[number]
        if slot.is_empty:
            slot.refuse()
        return slot

    def _navigable(self, number: int) -> Stored:
        slot = self._occupied(number)
        if not isinstance(slot, Stored):
            message = f"slot {number} is a stream, which cannot be navigated"
            raise Fault("parameter", message, "open the file in a slot from 3 to 8 instead")
        return slot

    # What compiled code calls on its way

    def read_slowly(self) -> bytes:
        return self.slots[self.input_slot].read(self.zone)

    def key(self) -> bytes:
        return self.slots[self.input_slot].read_byte()

    def expect_key(self) -> None:
        """Called before a prompt is written, so that even the quickest answer is not echoed."""
        if self.input_slot == 0:
            self._stdin.expect_key()

    def set_zone(self, zone: int) -> None:
        self.zone = zone
        self.read = self.slots[self.input_slot].quick_reader(zone)

    def bookmark(self, number: int) -> None:
        self.bookmarks[number] = self.slots[self.input_slot].tell()

    # The commands after which compiled code returns, with the program past the statement

    def input(self, number: int) -> None:
        self.input_slot = self._occupied(number).number
        self._connect()

    def output(self, number: int) -> None:
        self.output_slot = self._occupied(number).number
        self._connect()

    def program(self, number: int) -> None:
        if number in (1, 2):
            raise Fault("launch", f"slot {number} is an output stream, which cannot be run")
        if self.slots[number].is_empty:
            hint = f"open one first, as in d|a<name.str,f|a<{number}"
            raise Fault("launch", f"no file is open in slot {number}", hint)
        self.program_slot = number
        self._connect()

    def file(self, number: int, path: bytes) -> None:
        if number == MAIN and not path:
            raise Exit(CLOSED_STATUS)
        old, self.slots[number] = self.slots[number], Slot(number)
        old.close()
        if path:
            self.slots[number] = open_slot(self._context, number, path, self.flush)
        self._connect()

    def top(self, number: int) -> None:
        self._navigable(number).seek(0)

    def end(self, number: int) -> None:
        if number == MAIN:
            raise Exit(0)
        slot = self._navigable(number)
        slot.seek(slot.size())

    def back(self, number: int) -> None:
        self._navigable(number).back(self.zone)

    def jump(self, number: int) -> None:
        if number < len(JUMP_POINTS):
            self.source.seek(self.jump_points[number])
        else:
            self._navigable(self.input_slot).seek(self.bookmarks.get(number, 0))

    def hurdle(self, lines: int, at: int) -> None:
        source = self.source
        for _ in range(lines + 1):
            script = source.script if at < len(source.script.data) else source.catch_up(at)
            at = script.after_line(at)
        source.seek(at)

    def shell(self, command: bytes) -> None:
        from scriptlangs.core.run import shell

        self._stdin.release_terminal()
        self._stdin.return_unread()
        try:
            shell.run_on_unread_input(self._context, os.fsdecode(command))
        except OSError as error:
            raise Fault("parameter", f"cannot run the command: {describe(error)}") from None
        self._forget_files()

    def yawn(self, seconds: int) -> None:
        self._context.sleep(seconds)
        self._forget_files()

    def _forget_files(self) -> None:
        for slot in self.slots:
            if isinstance(slot, File):
                slot.forget()


def _report(fault: Fault, slot: int) -> RunError:
    """The error as the user sees it: with its kind, its command and the command's slot."""
    tracebacks.locate(fault, fault)
    position, place, hint = fault.position, f"slot {slot}", fault.hint
    if position and (letter := position.text[position.column - 1 : position.column]) in COMMANDS:
        from scriptlangs.stril.hints import advise

        place, hint = f"{title(letter)}, {place}", advise(fault, position.text, position.column - 1)
    error = RunError(f"{fault.kind} error in {place}: {fault.message}", hint, position)
    error.spelling = fault.spelling
    return error
