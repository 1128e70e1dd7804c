"""What all file variables share: names, modes, opening and closing."""

import errno
import io
from collections.abc import Callable
from typing import Any, BinaryIO

from scriptlangs.core.errors import describe
from scriptlangs.core.run.streams import open_input
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.failures import Failure, failing, shown
from scriptlangs.pascal.runtime.machine import Machine


class File:
    """A file variable. As a container, its item 0 is the buffer variable.

    It is open while it has a `reader` or a `writer`. Without a name it is a temporary file,
    kept in memory for as long as the variable lives.
    """

    __slots__ = (
        "_closer", "_scratch", "_title", "_was_opened", "has_failed", "is_standard", "machine",
        "name", "reader", "type", "writer",
    )  # fmt: skip

    def __init__(self, machine: Machine, type: types.File) -> None:
        self.machine = machine
        self.type = type
        self.name: bytes | None = None
        self.reader: Any = None
        self.writer: Any = None
        self.is_standard = False
        self.has_failed = False  # the program has been told that writing failed
        self._title = ""
        self._was_opened = False
        self._scratch: io.BytesIO | None = None
        self._closer: Callable[[bool], object] | None = None
        self.restart()

    def __str__(self) -> str:
        return f"the file {shown(self.name)}" if self.name else self._title or "the file"

    def restart(self) -> None:
        """Forget what was read ahead, and the buffer variable."""
        raise NotImplementedError

    def read_ahead(self) -> int:
        """How many bytes have left the reader without reaching the program."""
        raise NotImplementedError

    def take(self, count: int) -> bytes:
        """The next bytes as they are stored; fewer only at the end."""
        raise NotImplementedError

    def look_ahead(self, count: int) -> bytes:
        """Up to so many of the next bytes, which stay unread until `skip`; maybe none."""
        if self.read_ahead() or not self.reader.seekable():
            return b""
        data: bytes = self.reader.read(count)
        self.reader.seek(-len(data), io.SEEK_CUR)
        return data

    def skip(self, count: int) -> None:
        self.reader.seek(count, io.SEEK_CUR)

    def bind(self, argument: bytes) -> None:
        """As a program parameter, take a name from the command line."""
        self.name = argument

    def end_line(self) -> None:
        """End an unfinished line, where the file has lines."""

    @property
    def is_open(self) -> bool:
        return self.reader is not None or self.writer is not None

    @property
    def is_predeclared(self) -> bool:
        return bool(self._title)

    def predeclare(self, title: str) -> None:
        """Make it `input`, `output` or `stderr`."""
        self._title = title
        self.become_standard(writing=title != "input")

    def become_standard(self, writing: bool) -> None:
        context = self.machine.context
        self.is_standard = True
        self.attach(None if writing else context.stdin, context.stdout if writing else None)

    def attach(
        self, reader: Any, writer: Any, closer: Callable[[bool], object] | None = None
    ) -> None:
        """`closer` is told whether it may wait."""
        self.reader, self.writer, self._closer = reader, writer, closer
        self._was_opened, self.has_failed = True, False
        if closer:
            self.machine.open_files[self] = None
        self.restart()

    def open(self, reading: bool, writing: bool, appending: bool = False) -> None:
        if self.is_standard and self.is_predeclared and not self.name:
            return
        self.close()
        if self.name:
            self._open_named(self.name, reading, writing, appending)
        elif self.is_predeclared:
            self.become_standard(writing=self._title == "output")
        elif self._scratch is None and not writing:
            if self.name is None:
                hint = "give it a name, or write it with rewrite first"
                raise Failure(
                    "FileIsUndefined", "the file is undefined, so it cannot be read", hint
                )
            self.become_standard(writing=False)
        else:
            if self._scratch is None or not (reading or appending):
                self._scratch = io.BytesIO()
            self._scratch.seek(0, io.SEEK_END if appending else io.SEEK_SET)
            self.attach(self._scratch if reading else None, self._scratch if writing else None)

    def _open_named(self, name: bytes, reading: bool, writing: bool, appending: bool) -> None:
        context, path = self.machine.context, self.machine.locate(name)
        self.machine.flush_files()
        with failing("OpeningFailure", f"open {shown(name)}"):
            if appending:
                stream = context.open(path, "a+b" if reading else "ab")
            elif reading and writing:
                context.open(path, "ab").close()
                stream = context.open(path, "r+b")
            else:
                stream = context.open(path, "wb" if writing else "rb")
        self.adopt(stream, reading, writing)

    def adopt(self, stream: BinaryIO, reading: bool, writing: bool) -> None:
        """Use a stream, and close it in the end."""
        if writing and not reading and not stream.seekable():
            from scriptlangs.core.run.delegating import pipe_output

            stream = pipe_output(self.machine.context, stream)
        reader = (
            stream
            if stream.seekable() or not reading
            else open_input(stream, self.machine.context.wait)
        )
        self.attach(
            reader if reading else None, stream if writing else None, lambda _: stream.close()
        )

    def close(self, waiting: bool = True) -> None:
        closer = self._closer
        try:
            if closer and self.machine.dialect.iso:
                self.end_line()
        finally:
            self.reader = self.writer = self._closer = None
            self.is_standard = False
            self.machine.open_files.pop(self, None)
            self.restart()
            if closer:
                with failing("ClosingFailure", f"write and close {self}"):
                    closer(waiting)

    def pass_on(self) -> None:
        """Give the system what has been written. Raises `OSError`."""
        if self.writer is not None:
            self.writer.flush()

    def flush(self) -> None:
        try:
            self.pass_on()
        except OSError as error:
            raise self._write_failure(error) from None

    def _write_failure(self, error: OSError) -> Failure:
        self.has_failed = True
        return Failure("WriteFailure", f"cannot write to {self}: {describe(error)}")

    def require_open(self) -> Any:
        """The stream of an open file."""
        if self.is_open:
            return self.writer if self.reader is None else self.reader
        hint = "open it with reset or rewrite first"
        if self._was_opened or self.name:
            raise Failure("FileIsNotOpen", f"{self} is not open", hint)
        raise Failure("FileIsUndefined", "the file is undefined", hint)

    def seekable(self) -> io.BufferedIOBase:
        """The stream, to move about in. Raises `OSError`."""
        stream: io.BufferedIOBase = self.require_open()
        if self.is_standard or not stream.seekable():
            raise OSError(errno.ESPIPE, "It is a pipe or a standard stream")
        return stream

    def require_reader(self) -> None:
        if self.reader is None:
            self.require_open()
            raise Failure("NotInputFile", f"{self} is open for writing, not for reading")

    def past_the_end(self) -> Failure:
        return Failure("UnexpectedEOF", f"cannot read past the end of {self}", "test eof first")

    def empty_buffer(self) -> Failure:
        return Failure("FileBufferIsEmpty", "'put' needs a value in the file's buffer variable")

    def require_writer(self) -> None:
        if self.writer is None:
            self.require_open()
            raise Failure("NotOutputFile", f"{self} is open for reading, not for writing")

    def emit(self, data: bytes) -> None:
        """Write bytes at the place up to which the program has read."""
        if self.writer is None:
            self.require_writer()
        try:
            if self.writer is self.reader:
                self.writer.seek(-self.read_ahead(), io.SEEK_CUR)
                self.restart()
            (self.machine.write_output if self.is_standard else self.writer.write)(data)
        except OSError as error:
            raise self._write_failure(error) from None
