"""Naming, opening and closing files, and moving about in them. Folders too."""

import errno
import os
from typing import TYPE_CHECKING

from scriptlangs.pascal.library.turbo.io_errors import checked
from scriptlangs.pascal.library.turbo.text_files import TurboText
from scriptlangs.pascal.runtime.failures import Failure, failing, shown
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.text import StandardFiles
from scriptlangs.pascal.runtime.values import Cell

if TYPE_CHECKING:
    from scriptlangs.pascal.library.extents import Extent
    from scriptlangs.pascal.library.turbo.binary_files import BinaryFile

_READ_ONLY, _WRITE_ONLY, _READ_WRITE = range(3)
_FILE_NOT_FOUND, _PATH_NOT_FOUND, _INVALID_HANDLE = 2, 3, 6


def assign(file: File, name: bytes) -> None:
    file.close()
    file.name = name


def _name_of(file: File) -> bytes:
    if file.name is None and not file.is_predeclared:
        raise Failure("FileNameNotDefined", "the file has no name", "give it one with assign")
    return file.name or b""


def _open(file: File, mode: str, reading: bool, writing: bool) -> None:
    """The empty name is that of the standard input or output."""
    machine, name = file.machine, _name_of(file)
    if not name and file.is_standard and (file.reader is None) == ("r" not in mode):
        return
    file.close()
    if not name:
        file.become_standard(writing="r" not in mode)
        return
    machine.flush_files()
    with failing("OpeningFailure", f"open {shown(name)}"):
        path = machine.locate(name)
        if mode == "ab":
            os.stat(machine.context.policy.check_query(path))  # it must exist
        file.adopt(machine.context.open(path, mode), reading, writing)


def _binary(file: File) -> "BinaryFile":
    from scriptlangs.pascal.library.turbo.binary_files import BinaryFile

    if not isinstance(file, BinaryFile):
        message = f"{file} is a text file, so it has no records"
        raise Failure("FileSeekFailure", message).numbered(_INVALID_HANDLE)
    return file


def _choose_record_size(file: File, size: int | None) -> None:
    if size is not None and size < 1:
        message = f"a record must have at least 1 byte, not {size}"
        raise Failure("OpeningFailure", message).numbered(_FILE_NOT_FOUND)
    if size is not None or not isinstance(file, TurboText):
        _binary(file).choose_record_size(size)


@checked()
def reset(file: File, record_size: int | None = None) -> None:
    _choose_record_size(file, record_size)
    chosen = file.machine.variable("filemode", _READ_WRITE)[0] & 3
    access = _READ_ONLY if isinstance(file, TurboText) else chosen
    _open(
        file, "rb" if access == _READ_ONLY else "r+b", access != _WRITE_ONLY, access != _READ_ONLY
    )


@checked()
def rewrite(file: File, record_size: int | None = None) -> None:
    _choose_record_size(file, record_size)
    is_text = isinstance(file, TurboText)
    _open(file, "wb" if is_text else "w+b", reading=not is_text, writing=True)


@checked()
def append(file: File) -> None:
    _open(file, "ab", reading=False, writing=True)


@checked()
def close(file: File) -> None:
    file.require_open()
    file.close()


@checked()
def flush(file: File) -> None:
    file.require_writer()
    file.flush()


def set_buffer(file: File, buffer: "Extent", size: int = 0) -> None:
    """A file has a large buffer of its own, so the program's is not needed."""


def seek_eof(machine: Machine, file: TurboText | None = None) -> bool:
    return _or_input(machine, file).seek_end(True)


def seek_eoln(machine: Machine, file: TurboText | None = None) -> bool:
    return _or_input(machine, file).seek_end(False)


def _or_input(machine: Machine, file: TurboText | None) -> TurboText:
    chosen = machine.service(StandardFiles).input if file is None else file
    assert isinstance(chosen, TurboText)
    return chosen


@checked()
def seek(file: File, record: int) -> None:
    with failing("FileSeekFailure", f"move to record {record} of {file}"):
        stream, place = file.seekable(), record * _binary(file).record_size
        if not 0 <= place < 2**63:
            raise OSError(errno.EINVAL, "There is no such position")
        stream.seek(place)


@checked(0)
def position(file: File) -> int:
    return _binary(file).position()


@checked(0)
def size(file: File) -> int:
    return _binary(file).count()


@checked()
def truncate(file: File) -> None:
    if _binary(file).writer is None:
        raise Failure("FileIsNotOpen", f"{file} is not open for writing")
    with failing("WriteFailure", f"truncate {file}"):
        stream = file.seekable()
        stream.truncate(stream.tell())


def block_read(file: File, buffer: "Extent", count: int, done: Cell | None = None) -> None:
    records = _read_records(file, buffer, max(count, 0), done is None)
    if done:
        done.value = records


@checked(0)
def _read_records(source: File, buffer: "Extent", count: int, needs_all: bool) -> int:
    file = _binary(source)
    wanted = count * file.record_size
    data = file.take(min(wanted, buffer.room + 1))  # more than fits is an error only if it is there
    buffer.write(file.machine, data)
    if needs_all and len(data) < wanted:
        raise file.cut_short(len(data) % file.record_size)
    return len(data) // file.record_size


def block_write(file: File, buffer: "Extent", count: int, done: Cell | None = None) -> None:
    records = _write_records(file, buffer, max(count, 0))
    if done:
        done.value = records


@checked(0)
def _write_records(file: File, buffer: "Extent", count: int) -> int:
    file.emit(buffer.read(file.machine, count * _binary(file).record_size))
    return count


def _name_of_closed(file: File) -> bytes:
    if file.is_open:
        raise Failure("FileIsOpen", f"{file} is still open", "close it first")
    return _name_of(file)


@checked()
def erase(file: File) -> None:
    name = _name_of_closed(file)
    with failing("FileEraseFailure", f"erase {shown(name)}"):
        os.remove(file.machine.path(name))


@checked()
def rename(file: File, new_name: bytes) -> None:
    name = _name_of_closed(file)
    with failing("FileRenameFailure", f"rename {shown(name)} to {shown(new_name)}"):
        os.rename(file.machine.path(name), file.machine.path(new_name))
    file.name = new_name


@checked()
def make_directory(machine: Machine, name: bytes) -> None:
    if name:
        with failing("FileMkDirFailure", f"make the directory {shown(name)}"):
            os.mkdir(machine.path(name))


@checked()
def remove_directory(machine: Machine, name: bytes) -> None:
    if name:
        with failing("FileRmDirFailure", f"remove the directory {shown(name)}"):
            os.rmdir(machine.path(name))


@checked()
def change_directory(machine: Machine, name: bytes) -> None:
    from scriptlangs.pascal.library.folders import enter

    try:
        enter(machine, name or b".")
    except Failure as failure:
        if failure.number == _FILE_NOT_FOUND:
            failure.number = _PATH_NOT_FOUND
        raise


def get_directory(machine: Machine, drive: int, name: Cell) -> None:
    with failing("FileExpandFailure", "tell the current directory"):
        name.value = os.fsencode(os.path.abspath(machine.path(b".")))
