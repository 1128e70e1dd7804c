"""Opening, closing and moving about in files."""

import errno
import io
from typing import TYPE_CHECKING

from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.builtins import APPEND_MODE, READ_MODE, WRITE_MODE
from scriptlangs.pascal.runtime.failures import Failure, failing, trappable
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.text import TextFile

if TYPE_CHECKING:
    from scriptlangs.pascal.library.extents import Extent

_MAX_NAME = 4095


def _name(file: File, name: bytes) -> None:
    if len(name) > _MAX_NAME:
        raise Failure("FileNameTooLong", f"a file name of {len(name)} characters is too long")
    file.name = name


def _open(file: File, name: bytes | None, mode: int) -> None:
    if name is not None:
        file.close()
        _name(file, name)
    file.open(bool(mode & READ_MODE), mode > READ_MODE, bool(mode & APPEND_MODE))


@trappable()
def reset(machine: Machine, file: File, name: bytes | None = None) -> None:
    _open(file, name, READ_MODE)


@trappable()
def rewrite(machine: Machine, file: File, name: bytes | None = None) -> None:
    _open(file, name, WRITE_MODE)


@trappable()
def append(machine: Machine, file: File, name: bytes | None = None) -> None:
    _open(file, name, APPEND_MODE)


@trappable()
def open_file(machine: Machine, file: File, name: bytes, mode: int) -> None:
    if not 0 < mode <= READ_MODE | WRITE_MODE | APPEND_MODE:
        hint = "use readmode, writemode or appendmode"
        raise Failure("OpeningFailure", f"{mode} is not a mode for a file", hint)
    _open(file, name, mode)


@trappable()
def assign(machine: Machine, file: File, name: bytes) -> None:
    if file.is_open and not (file.is_standard or file.is_predeclared):
        raise Failure("FileIsOpen", f"{file} is open, so it cannot take a name", "close it first")
    _name(file, name)


@trappable()
def close(machine: Machine, file: File) -> None:
    file.require_open()
    file.close()


@trappable()
def flush(machine: Machine, file: File) -> None:
    file.require_open()
    file.flush()


def page(machine: Machine, file: TextFile) -> None:
    if machine.dialect.iso:
        file.end_line()
    file.write(b"\f")


@trappable()
def seek(machine: Machine, file: File, position: int) -> None:
    with failing("FileSeekFailure", f"move to position {position} in {file}"):
        stream = file.seekable()
        if position < 0:
            raise OSError(errno.EINVAL, "Positions start at 0")
        stream.seek(position)
    file.restart()


def _as_integer(number: int) -> int:
    if number > types.INTEGER.high:
        raise OSError(errno.EOVERFLOW, "It is beyond maxint")
    return number


@trappable(0)
def position(machine: Machine, file: File) -> int:
    with failing("FilePosFailure", f"tell the position in {file}"):
        return _as_integer(file.seekable().tell() - file.read_ahead())


@trappable(0)
def size(machine: Machine, file: File) -> int:
    with failing("FileSizeFailure", f"tell the size of {file}"):
        stream = file.seekable()
        here, end = stream.tell(), stream.seek(0, io.SEEK_END)
        stream.seek(here)
        return _as_integer(end)


def _room(buffer: "Extent", most: int) -> int:
    type = buffer.type
    assert isinstance(type, types.String | types.Array)
    return max(0, min(most, type.capacity if isinstance(type, types.String) else type.length))


@trappable((0,))
def raw_read(machine: Machine, file: File, buffer: "Extent", most: int) -> tuple[int]:
    with failing("FileRawReadFailure", f"read {file}"):
        data = file.take(_room(buffer, most))
    if isinstance(buffer.type, types.String):
        buffer.assign(machine, data)
    else:
        buffer.write(machine, data)
    return (len(data),)


@trappable((0,))
def raw_write(machine: Machine, file: File, buffer: "Extent", most: int) -> tuple[int]:
    count = _room(buffer, most)
    if isinstance(buffer.type, types.String):
        data = buffer.value(machine)[:count]
    else:
        data = buffer.read(machine, count)
    file.require_writer()
    try:
        file.emit(data)
    except Failure as failure:
        raise Failure("FileRawWriteFailure", failure.message) from None
    return (len(data),)
