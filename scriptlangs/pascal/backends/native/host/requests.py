"""Serves what a module asks for, and keeps the failures that it is to throw."""

import struct
import threading
from collections.abc import Callable
from itertools import count

from scriptlangs.core.native import mailbox
from scriptlangs.core.run.outcomes import Exit
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.host import faults, stacks
from scriptlangs.pascal.backends.native.host.memory import Memory, as_word
from scriptlangs.pascal.backends.native.host.operations import Operations
from scriptlangs.pascal.backends.native.host.variables import UnitVariables
from scriptlangs.pascal.backends.native.host.windows import Windows
from scriptlangs.pascal.backends.native.plan import Plan
from scriptlangs.pascal.backends.services import implementation
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime import checks, exceptions
from scriptlangs.pascal.runtime.machine import Machine

_WORDS, _PENDING = protocol.WORDS // 8, protocol.PENDING // 8
_FRAME, _REQUEST = protocol.FRAME // 8, mailbox.REQUEST // 8
# As many as the module keeps exceptions.
_KEPT_FAILURES = 4096
# The modules of the library that can notice what has been written, or what is left to read.
_READING_INPUT = ("terminal", "commands", "turbo.crt", "turbo.files")
_USING_STREAMS = (
    *_READING_INPUT, "file", "files", "folders", "heap", "system", "external", "databases",
    "turbo.process", "turbo.io_errors", "turbo.paths",
)  # fmt: skip
_ONLY_ON_TERMINAL = {
    f"turbo.crt.{name}"
    for name in ("clear_screen", "clear_line", "go_to", "foreground", "background", "delay")
}
# After these, a file can be written to just as before.
_KEEPING_ROOM = ("files.flush", "files.position", "files.size")


class Requests:
    def __init__(self, plan: Plan, machine: Machine, memory: Memory) -> None:
        self._plan = plan
        self._halves = memory.whole().cast("I")
        self._machine = machine
        self._memory = memory
        self._words = memory.words
        self.windows = Windows(machine, memory, plan.layouts)
        self.variables = UnitVariables(plan, machine, memory, self.windows.marshalling)
        self._operations = Operations(plan, machine, memory, self.windows)
        self._prepared: dict[int, Callable[[], None]] = {}
        self._failures: dict[int, BaseException] = {}
        self._numbers = count(1)
        self.lock = threading.Lock()  # held while a request is served
        self.interruption: BaseException | None = None
        self._servers: dict[int, Callable[[], object]] = {
            protocol.OPERATION: self._operate,
            protocol.INTERRUPTED: self._interrupt,
            protocol.CAUGHT: self._catch,
            protocol.REFILL: self._refill,
            protocol.WRITE: self._write,
            protocol.BUFFER: self._load_buffer,
            protocol.SEED: self._seed,
        }

    def serve(self) -> bool:
        """False for a request of the core's runtime."""
        if (request := ~self._words[_REQUEST]) < 0:
            return False
        self.lock.acquire()
        try:
            if self.interruption:
                self._interrupt()
            self._servers[request]()
        except BaseException as failure:
            self._throw(failure)
        finally:
            self.lock.release()
        return True

    def stop(self, reason: BaseException) -> None:
        """For any thread: make the module throw that."""
        self.interruption = reason
        self._words[protocol.FLOOR // 8] = (1 << 63) - 1

    def _throw(self, failure: BaseException) -> None:
        stacks.note(failure, self._memory)
        self._failures[number := next(self._numbers)] = failure.with_traceback(None)
        self._failures.pop(number - _KEPT_FAILURES, None)
        kind = protocol.HALT if isinstance(failure, Exit) else protocol.ABORT
        kind = protocol.FAULT if isinstance(failure, Exception) else kind
        self._words[_PENDING] = number << protocol.KIND_BITS | kind

    def failure(self) -> BaseException | None:
        """What has left the main program."""
        number, kind = divmod(self._words[_PENDING], 1 << protocol.KIND_BITS)
        if kind != protocol.RAISED:
            return self._failures.get(number)
        name, message, *_, trace, frame, _, site, first, second = self._memory.view(
            number, 88
        ).cast("q")
        text_of = self._memory.text_of
        error: Exception = exceptions.Raised(text_of(name).decode(), text_of(message))
        try:
            if site:
                faults.fail(self._machine, self._plan.sites[site][0], (first, second), {})
        except Exception as fault:
            error = fault
        stacks.note(error, self._memory, frame, memoryview(text_of(trace)).cast("I"))
        return error

    def _site(self) -> int:
        return self._halves[self._words[_FRAME] >> 2]

    def _operate(self) -> None:
        site = self._site()
        if site not in self._prepared:
            self._prepared[site] = self._prepare(site)
        self._prepared[site]()

    def _prepare(self, site: int) -> Callable[[], None]:
        node, machine = self._plan.sites[site][0], self._machine
        if not isinstance(node, form.Apply) or node.operation in faults.OPERATIONS:

            def fail() -> None:
                self.variables.before()
                words = self._words[_WORDS : _WORDS + 2].tolist()
                self._words[_WORDS] = as_word(
                    faults.fail(machine, node, words, self._operations.wide)
                )
                self.variables.after()

            return fail
        parent = self._plan.sites[site - 1][0]
        results = (
            parent.results if isinstance(parent, form.Receive) and parent.call is node else None
        )
        operate, name = self._operations.prepare(node, results), node.operation
        module = name.rpartition(".")[0]
        has_files = any(isinstance(it, form.Value) and it.type.holds_file for it in node.operands)
        is_idle = name in _ONLY_ON_TERMINAL and not machine.context.stdout.is_terminal
        uses_streams = has_files or (module in _USING_STREAMS and not is_idle)
        if not (uses_streams or module == "machine" or implementation(name)[1]):
            return operate

        windows, before, after = self.windows, self.variables.before, self.variables.after
        reads_input = uses_streams and module in _READING_INPUT and not has_files
        conclude = self._conclusion(name)

        def operate_on_machine() -> None:
            before()
            if uses_streams:
                windows.drain()
            if reads_input:
                windows.settle_input()
            try:
                operate()
            finally:
                after()
            if conclude:
                conclude()

        return operate_on_machine

    def _conclusion(self, operation: str) -> Callable[[], None] | None:
        """What follows an operation that has raised nothing."""
        windows = self.windows
        if operation in ("file.write", "file.put"):
            return lambda: windows.lend_room(windows.touched[0])
        if operation.endswith("files.seek"):
            return lambda: windows.note_seek(windows.touched[0])
        if operation.endswith(_KEEPING_ROOM):
            return windows.return_room
        return windows.forget_touched if operation.startswith("heap.") else None

    def _interrupt(self) -> None:
        if reason := self.interruption:
            self.interruption, self._words[protocol.FLOOR // 8] = None, 0
            raise reason
        if self._words[_WORDS]:
            checks.stack_overflow()
        raise RecursionError

    def _catch(self) -> None:
        memory, pending = self._memory, self._words[_PENDING]
        failure = self._failures.get(pending >> protocol.KIND_BITS)
        if pending & protocol.KIND_MASK != protocol.FAULT or not isinstance(failure, Exception):
            return
        [[name, text, code, ancestry, _]] = exceptions.caught(self._machine, failure)
        texts = name, protocol.class_names(*ancestry), text
        top = self._words[protocol.SCRATCH_TOP // 8]
        pointer = memory.enter("create", *map(memory.new_text, texts))
        address = (pointer & 0xFFFFFFFF) + protocol.CELL_HEADER
        memory.set_number(address + 16, code)
        memory.set_number(address + 32, pending)
        self._words[protocol.SCRATCH_TOP // 8] = top
        self._words[_PENDING], self._words[_WORDS] = 0, pointer

    def _refill(self) -> None:
        self._words[_WORDS] = self.windows.refill(self._words[_WORDS])

    def _write(self) -> None:
        file, start, size = self._words[_WORDS : _WORDS + 3]
        self.variables.before()
        try:
            self.windows.write(file, self._memory.read(start, size))
        finally:
            self.variables.after()

    def _load_buffer(self) -> None:
        node = self._plan.sites[self._site()][0]
        assert isinstance(node, form.Buffer) and isinstance(node.file.type, types.File)
        self.variables.before()
        self.windows.load_buffer(self._words[_WORDS], node.file.type)
        self.variables.after()

    def _seed(self) -> None:
        from scriptlangs.pascal.library.maths import generator_state

        state = generator_state(self._machine)
        self._memory.write(self._words[_WORDS], struct.pack(f"<{len(state)}I", *state))
