"""A running module, with the thread that runs it.

The thread that made the machine, its *owner*, never enters the module. It stays in Python, where
signals and limits reach it, and performs the module's effects.
"""

import ctypes
import decimal
import os
import struct
from collections.abc import Callable, Iterable, Iterator, Mapping
from queue import Empty, SimpleQueue
from typing import Any, NoReturn

from scriptlangs.core.native import Unavailable, mailbox
from scriptlangs.core.native.library import STACK_SIZES, Compiled, Instance, Trap
from scriptlangs.core.native.threads import start_daemon
from scriptlangs.core.recursion import deep_stack
from scriptlangs.core.run.watchdog import check, hold, shielded

Services = Mapping[str, Callable[..., Any]]

_ATTENTION_SECONDS = 0.02
_LEAVING_SECONDS = 0.2
_PAGE = 1 << 16
# For the host's functions, above what the module may use.
_STACK_RESERVE = 8 << 20


class Abandoned(Exception):
    """The owner no longer wants the result."""


def _refuse(error: type[BaseException]) -> Callable[[], NoReturn]:
    def refuse() -> NoReturn:
        raise error

    return refuse


def _on_digits(operation: str) -> Callable[[str, str], str]:
    """Decimals, unlike integers, convert to and from digits in linear time."""
    exact = getattr(decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX), operation)
    return lambda left, right: f"{exact(decimal.Decimal(left), decimal.Decimal(right)):f}"


_OWN_SERVICES: Services = {
    "out_of_memory": _refuse(MemoryError),
    "nested_too_deeply": _refuse(RecursionError),
    "huge_product": _on_digits("multiply"),
    "huge_quotient": _on_digits("divide_int"),
}


def packed(texts: Iterable[str]) -> bytes:
    """For the inbox."""
    pieces: list[bytes] = []
    for text in texts:
        data = text.encode("utf-8", "surrogatepass")
        pieces += (2 * len(data) + (not text.isascii())).to_bytes(4, "little"), data
    return b"".join(pieces)


def unpacked(main: bytes, events: bytes) -> Iterator[tuple[int | None, bytes]]:
    """Output in its order, with the channel of each piece; None for the main stream."""
    offset = done = 0
    while offset < len(events):
        channel, place, size = struct.unpack_from("<3I", events, offset)
        if place > done:
            yield None, main[done:place]
        offset, done = offset + 12 + size, place
        yield channel, events[offset - size : offset]
    if done < len(main):
        yield None, main[done:]


class Machine:
    """The owner has `submit`, `finish`, `call`, `abandon` and `close`; work has the rest."""

    def __init__(
        self,
        compiled: Compiled,
        services: Services,
        serve_first: Callable[[], bool] = lambda: False,
    ) -> None:
        """Raises `Unavailable`. `serve_first` gets each request, and tells if it is done."""
        self._serve_first = serve_first
        self._services = {**_OWN_SERVICES, **services}
        self._work: SimpleQueue[Callable[[], Any] | None] = SimpleQueue()
        self._messages: SimpleQueue[tuple[Callable[[], Any] | None, Any, Any]] = SimpleQueue()
        self._answers: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        self._unfinished = 0
        self._is_abandoned = False
        self._failure: BaseException | None = None
        self._long_result = b""
        self._descriptions: dict[int, list[str]] = {}
        self.closed = False
        with shielded():
            self._start(compiled)
            hold(self)

    def _start(self, compiled: Compiled) -> None:
        self._instance = Instance(compiled, self._on_call)
        self._base = self._instance.base
        self._words = (ctypes.c_int64 * (mailbox.SHORT_TEXT // 8)).from_address(self._base)
        self._words[mailbox.SEED // 8] = int.from_bytes(os.urandom(7))
        stack_size = STACK_SIZES[compiled.is_recursive] + _STACK_RESERVE
        try:
            self._thread = start_daemon(self._work_on, stack_size)
        except (RuntimeError, MemoryError):
            self._instance.close()
            raise Unavailable("the system refuses it a thread") from None

    def submit(self, work: Callable[[], Any]) -> None:
        self._unfinished += 1
        self._work.put(work)

    def finish(self, meanwhile: Callable[[], object] = lambda: None) -> Any:
        """The result of the oldest work. Its effects are performed here, and `meanwhile` often."""
        with shielded():
            return self._finish(meanwhile)

    def _finish(self, meanwhile: Callable[[], object]) -> Any:
        while True:
            check()
            try:
                effect, result, error = self._messages.get(timeout=_ATTENTION_SECONDS)
            except Empty:
                self._words[mailbox.ATTENTION // 8] = 1
                meanwhile()
                continue
            if effect is None:
                self._unfinished -= 1
                if error:
                    raise error
                return result
            try:
                self._answers.put((None, Abandoned()) if self._is_abandoned else (effect(), None))
            except Exception as failure:
                self._answers.put((None, failure))

    def call(self, work: Callable[[], Any]) -> Any:
        self.submit(work)
        return self.finish()

    def abandon(self) -> None:
        """End all unfinished work, without its effects."""
        self._is_abandoned = True
        while self._unfinished:
            self._words[mailbox.ATTENTION // 8] = 1
            try:
                self.finish()
            except Exception:
                continue
        self._is_abandoned = False

    def interrupt(self) -> None:
        """For any thread: make the work fail with `Abandoned`."""
        self._is_abandoned = True
        self._words[mailbox.ATTENTION // 8] = 1

    def close(self) -> None:
        """The thread frees the module once it has left it, which this waits for only briefly."""
        with shielded():
            if not self.closed:
                self.closed, self._services = True, {}
                self.interrupt()
                self._answers.put((None, Abandoned()))
                self._work.put(None)
                self._thread.join(_LEAVING_SECONDS)

    def _work_on(self) -> None:
        with deep_stack():
            while work := self._work.get():
                try:
                    self._messages.put((None, work(), None))
                except BaseException as error:
                    self._messages.put((None, None, error))
                del work
        self._instance.close()

    def enter(self, entry: str, *arguments: int) -> int:
        """Call an exported function. If it gives several words, see `results`."""
        words, first = self._words, mailbox.WORDS // 8
        if self._is_abandoned:
            raise Abandoned
        words[mailbox.REQUEST // 8] = mailbox.selector(entry)
        words[mailbox.HAS_FAILED // 8] = words[mailbox.DEPTH // 8] = 0
        words[first : first + len(arguments)] = [*arguments]
        try:
            self._instance.enter()
        except Trap as trap:
            failure, self._failure = self._failure, None
            if not failure and "stack exhausted" not in str(trap):
                raise
            raise failure or RecursionError from getattr(failure, "__cause__", None)
        result: int = words[first]
        return result

    def results(self, count: int) -> list[int]:
        return list(self._words[mailbox.WORDS // 8 : mailbox.WORDS // 8 + count])

    def read(self, address: int, size: int) -> bytes:
        return ctypes.string_at(self._base + address, size)

    def read_text(self, address: int, size: int) -> str:
        return self.read(address, size).decode("utf-8", "surrogatepass")

    def view(self, address: int, size: int) -> memoryview:
        """It must not outlive the machine."""
        return memoryview((ctypes.c_char * size).from_address(self._base + address)).cast("B")

    def memory(self) -> memoryview:
        """All that the module has by now. It must not outlive the machine."""
        return self.view(0, self._instance.size)

    def send(self, data: bytes) -> None:
        """Fill the inbox."""
        ctypes.memmove(self._base + self.enter("open_inbox", len(data)), data, len(data))

    def inbox(self, size: int) -> memoryview:
        """For the caller to fill."""
        return self.view(self.enter("open_inbox", size), size)

    @property
    def size(self) -> int:
        size: int = self._words[mailbox.HEAP_END // 8]
        return size

    def become(self, other: "Machine") -> None:
        """Take over all the memory of an idle machine with the same module."""
        missing = other._instance.size - self._instance.size
        if missing > 0 and not self._instance.grow(missing // _PAGE):
            raise MemoryError
        ctypes.memmove(self._base, other._base, other.size)

    def sites(self) -> list[int]:
        """After a failure: where each active call stood in the script, the outermost first."""
        words = self._words
        calls = self.read(words[mailbox.CALL_SITES // 8], 4 * words[mailbox.DEPTH // 8])
        return [*memoryview(calls).cast("I"), words[mailbox.SITE // 8]]

    def _on_call(self) -> None:
        try:
            if not self._serve_first():
                self._serve()
        except BaseException as failure:
            self._failure = failure
            self._words[mailbox.HAS_FAILED // 8] = 1

    def _serve(self) -> None:
        words, first = self._words, mailbox.WORDS // 8
        request = words[mailbox.REQUEST // 8]
        if self._is_abandoned:
            raise Abandoned
        if not request:
            data, self._long_result = self._long_result, b""
            ctypes.memmove(self._base + words[first], data, len(data))
            return
        if request not in self._descriptions:
            description = self.read_text(request & 0xFFFFFFFF, request >> 32)
            self._descriptions[request] = description.split(" ")
        name, letters, result_letter, thread = self._descriptions[request]
        given = iter(words[first:])
        arguments = [self._argument(letter, given) for letter in letters]
        service = self._services[name]
        if thread == "owner":
            result = self.in_owners_thread(lambda: service(*arguments))
        else:
            result = service(*arguments)
        if result_letter in ("t", "r"):
            self._give_text(result)
        elif result_letter:
            words[first] = result

    def in_owners_thread(self, effect: Callable[[], Any]) -> Any:
        self._messages.put((effect, None, None))
        result, error = self._answers.get()
        if error:
            raise error
        return result

    def _argument(self, letter: str, given: Iterator[int]) -> object:
        word = next(given)
        if letter in "ib":
            return word if letter == "i" else bool(word)
        return (self.read_text if letter == "t" else self.read)(word, next(given))

    def _give_text(self, result: str | bytes) -> None:
        data = result.encode("utf-8", "surrogatepass") if isinstance(result, str) else result
        first = mailbox.WORDS // 8
        self._words[first : first + 2] = [len(data), len(data) != len(result)]
        if len(data) <= mailbox.END - mailbox.SHORT_TEXT:
            ctypes.memmove(self._base + mailbox.SHORT_TEXT, data, len(data))
        else:
            self._long_result = data
