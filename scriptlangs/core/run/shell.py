"""Other programs, started for a script. Import this only when a script asks for one."""

import errno
import io
import os
import signal
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any, cast

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Abort, OutputClosed
from scriptlangs.core.run.streams import Output, descriptor_of, may_wait_for_reader
from scriptlangs.core.run.watchdog import check, hold, is_watched, shielded

Command = str | bytes | Sequence[str | bytes]

_LAST_COPY_SECONDS = 0.2


class Process:
    """A running command: text for the shell, or a list of a program and its arguments.

    It shares the run's streams, also when those are in memory. With `read` its output comes
    from `stdout` instead, and with `write` its input goes to `stdin`. `source` is a
    descriptor to read in place of the run's input, and `errors` a file to write in place of its
    standard error. Raises `OSError` if it cannot start.
    """

    def __init__(
        self,
        context: Context,
        command: Command,
        *,
        read: bool = False,
        write: bool = False,
        source: int | None = None,
        errors: IO[bytes] | None = None,
        directory: str = "",
    ) -> None:
        context.policy.require("running commands")
        context.flush()
        self._context = context
        # Under a limit the command gets a process group, so that all of it can be ended. That
        # would take it off the terminal, where Ctrl-C does the same job.
        is_limited = context.limits.apply or is_watched()
        self._grouped = is_limited and os.name == "posix" and not context.stdin.isatty()
        given_input = descriptor_of(context.stdin) if source is None else source
        with shielded():
            check()
            try:
                self._child = subprocess.Popen(
                    os.fsdecode(command) if isinstance(command, bytes) else command,
                    cwd=directory or None,
                    shell=isinstance(command, str | bytes),
                    stdin=subprocess.PIPE if write else _either(given_input, subprocess.DEVNULL),
                    stdout=subprocess.PIPE if read else _destination(context.stdout),
                    stderr=errors or _destination(context.stderr),
                    process_group=0 if self._grouped else None,
                )
            except ValueError:
                raise OSError(errno.EINVAL, "Invalid character in the command") from None
            self.stdin: Any = self._child.stdin
            self.stdout: Any = self._child.stdout if read else None
            self._copiers: list[tuple[threading.Thread, Output]] = []
            hold(self)
            self._start_copying(self._child.stderr, context.stderr)
            self._start_copying(None if read else self._child.stdout, context.stdout)

    def _start_copying(self, pipe: IO[bytes] | None, output: Output) -> None:
        if pipe:
            copier = threading.Thread(target=_copy, args=(pipe, output), daemon=True)
            copier.start()
            self._copiers.append((copier, output))

    def wait(self) -> int:
        """Close its pipes and give its exit status; 128 plus the signal if one ended it."""
        try:
            status = self._context.wait(self._finish)
        except BaseException:
            self.kill()
            raise
        return status if status >= 0 else 128 - status

    def _finish(self) -> int:
        for pipe in filter(None, (self.stdin, self.stdout)):
            with suppress(OSError):
                pipe.close()
        for copier, _ in self._copiers:
            copier.join()
        return self._child.wait()

    @property
    def closed(self) -> bool:
        return self._child.returncode is not None

    def kill(self) -> None:
        with shielded():
            with suppress(OSError):
                if self._grouped and self._child.returncode is None:
                    os.killpg(self._child.pid, signal.SIGKILL)
                self._child.kill()
            self._child.wait()
            for pipe in filter(None, (self._child.stdin, self.stdout)):
                cast(io.BufferedReader, pipe).raw.close()
            for copier, output in self._copiers:
                copier.join(_LAST_COPY_SECONDS)
                if copier.is_alive() and may_wait_for_reader(output.stream):
                    output.give_up()

    close = kill


def run(context: Context, command: Command) -> int:
    """Run a command to its end and give its exit status."""
    return Process(context, command).wait()


def run_on_unread_input(context: Context, command: Command) -> int:
    """As `run`, but the command also gets what the run has read ahead, and leaves it the rest."""
    from scriptlangs.core.run.lending import lend_input

    context.policy.require("running commands")
    with shielded(), lend_input(context) as source:
        return Process(context, command, source=source).wait()


def capture(
    context: Context, command: Command, errors: IO[bytes] | None = None
) -> tuple[int, bytes]:
    """Run a command to its end and give its exit status and its output."""
    process = Process(context, command, read=True, errors=errors)
    try:
        output = context.read_all(process.stdout)
    except BaseException:
        process.kill()
        raise
    return process.wait(), output


def _either(descriptor: int | None, fallback: int) -> int:
    return fallback if descriptor is None else descriptor


def _destination(output: Output) -> int:
    return _either(descriptor_of(output.stream), subprocess.PIPE)


def _copy(pipe: IO[bytes], output: Output) -> None:
    with pipe, suppress(Abort, OutputClosed):
        while data := os.read(pipe.fileno(), io.DEFAULT_BUFFER_SIZE):
            output.write(data)
