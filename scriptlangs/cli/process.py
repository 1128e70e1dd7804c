"""What only the owner of the process may do: signals, resource limits, streams, exit statuses."""

import atexit
import errno
import gc
import io
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, BinaryIO, NoReturn, TextIO, cast

from scriptlangs.core.errors import ScriptError, UsageError, describe
from scriptlangs.core.run.outcomes import Abort, OutputClosed, RunError
from scriptlangs.core.run.streams import is_closed_pipe

if TYPE_CHECKING:
    from scriptlangs.core.run.context import Context

# Room above the memory limit for the watchdog's stack and for reporting the error.
_MEMORY_SLACK = 24 << 20


class _Terminated(BaseException):
    """A signal asks the process to end; files and the terminal are put in order first."""


def run_process(main: Callable[[], None]) -> None:
    def terminate(number: int, frame: object) -> NoReturn:
        signal.signal(number, signal.SIG_DFL)
        raise _Terminated(number)

    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, terminate)
    try:
        main()
    except SystemExit as leaving:
        _exit_at_once(leaving.code)
        raise
    except _Terminated as terminated:
        os.kill(os.getpid(), terminated.args[0])
    except OSError as error:  # Click could not write its help or version
        is_unread = is_closed_pipe(error, sys.stdout)
        sys.stdout = io.StringIO()
        sys.exit(0 if is_unread else f"scriptlangs: error: {describe(error)}")
    finally:
        gc.freeze()  # spares the collection at exit


def _exit_at_once(status: object) -> None:
    """A command has closed all that it opened, so taking the interpreter apart only takes time."""
    is_observed = sys.gettrace() or sys.getprofile() or sys.flags.inspect or sys.flags.dev_mode
    if isinstance(status, int) and not is_observed:
        with suppress(OSError, ValueError, AttributeError):
            atexit._run_exitfuncs()
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)


def status_of(command: Callable[[], int | None]) -> int:
    """The exit status for a command's result, or for its error once shown. Raises `UsageError`."""
    try:
        return (command() or 0) & 0xFF
    except UsageError:
        raise
    except (ScriptError, Abort) as error:
        from scriptlangs.cli.display import show_error

        shown = error if isinstance(error, ScriptError) else RunError(str(error))
        show_error(shown)
        return shown.status & 0xFF if isinstance(shown, RunError) else 2
    except OutputClosed:
        return 0
    except KeyboardInterrupt:
        return 130


def binary_stream(stream: TextIO | None) -> BinaryIO:
    """The unbuffered bytes under a standard stream; a closed one is empty, and takes anything."""
    if stream is None:
        return io.BytesIO()
    raw: BinaryIO = getattr(stream.buffer, "raw", stream.buffer)
    return raw


def standard_output() -> BinaryIO:
    """If it is closed, writing to it fails."""
    return cast(BinaryIO, _Closed()) if sys.stdout is None else binary_stream(sys.stdout)


class _Closed(io.RawIOBase):
    def write(self, data: object) -> NoReturn:
        raise OSError(errno.EBADF, "It is closed")


@contextmanager
def enforcing(context: "Context") -> Iterator[None]:
    """Back the watchdog up where it cannot reach: a long call into C, one huge allocation."""
    limits = context.limits

    def expire(number: int, frame: object) -> NoReturn:
        raise Abort(limits.out_of_time)

    if not limits.apply or sys.platform == "win32":
        yield
        return
    import resource

    def in_use() -> int:
        with open("/proc/self/statm") as file:
            return int(file.read().split()[5]) * resource.getpagesize()

    def leave_room(size: int) -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (in_use() + size, old_memory[1]))

    @contextmanager
    def lifting() -> Iterator[None]:
        ceiling = resource.getrlimit(resource.RLIMIT_DATA)[0]
        resource.setrlimit(resource.RLIMIT_DATA, old_memory)
        room = ceiling - in_use()
        try:
            yield
        finally:
            with suppress(ValueError):
                leave_room(room)

    @contextmanager
    def stopping() -> Iterator[None]:
        left = signal.setitimer(signal.ITIMER_REAL, 0)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, *left)

    old_memory = resource.getrlimit(resource.RLIMIT_DATA)
    old_handler = signal.signal(signal.SIGALRM, expire)
    try:
        if limits.timeout:
            signal.setitimer(signal.ITIMER_REAL, limits.timeout + 0.25, 1)
            context.stopping_timer = stopping
        if limits.max_memory:
            with suppress(OSError, ValueError, OverflowError):
                leave_room(limits.max_memory + _MEMORY_SLACK)
                context.lifting_limit = lifting
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, old_handler)
        resource.setrlimit(resource.RLIMIT_DATA, old_memory)
