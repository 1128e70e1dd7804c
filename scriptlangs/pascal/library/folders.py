"""Directories, and the names, modes and times of files."""

import errno
import os
import stat
import time

from scriptlangs.pascal.model.builtins import DIRECTORY_BIT
from scriptlangs.pascal.runtime.failures import Failure, failing, shown, trappable
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine


def _name_of_closed(file: File) -> bytes:
    if file.is_open:
        raise Failure("FileIsOpen", f"{file} is still open", "close it first")
    if not file.name:
        raise Failure("FileNameNotDefined", "the file has no name", "give it one with assign")
    return file.name


@trappable()
def erase(machine: Machine, file: File) -> None:
    name = _name_of_closed(file)
    with failing("FileEraseFailure", f"erase {shown(name)}"):
        os.remove(machine.path(name))


@trappable()
def rename(machine: Machine, file: File, new_name: bytes) -> None:
    name = _name_of_closed(file)
    with failing("FileRenameFailure", f"rename {shown(name)} to {shown(new_name)}"):
        os.rename(machine.path(name), machine.path(new_name))
    file.name = new_name


@trappable()
def change_directory(machine: Machine, name: bytes) -> None:
    enter(machine, name)


def enter(machine: Machine, name: bytes) -> None:
    with failing("ChDirFailure", f"change to the directory {shown(name)}"):
        path = machine.path(name)
        if not stat.S_ISDIR(os.stat(path).st_mode):
            raise OSError(errno.ENOTDIR, os.strerror(errno.ENOTDIR))
        os.stat(os.path.join(path, "."))  # needs the permission to enter it
        machine.directory = os.path.realpath(path)


@trappable()
def make_directory(machine: Machine, name: bytes, permissions: int = 0o777) -> None:
    with failing("FileMkDirFailure", f"make the directory {shown(name)}"):
        os.mkdir(machine.path(name), permissions & 0o777)


@trappable()
def remove_directory(machine: Machine, name: bytes) -> None:
    with failing("FileRmDirFailure", f"remove the directory {shown(name)}"):
        os.rmdir(machine.path(name))


class Listing:
    """A `dir` variable. `path` is absolute, and None unless it is open."""

    path: bytes | None = None
    unread: list[bytes]

    def start(self, machine: Machine, name: bytes) -> None:
        path = machine.path(name)
        self.unread = [*sorted(os.listdir(os.fsencode(path)), reverse=True), b"..", b"."]
        self.path = os.fsencode(os.path.abspath(path))

    def require_open(self) -> bytes:
        if self.path is None:
            raise Failure("DirectoryIsUndefined", "the directory is not open", "use opendir first")
        return self.path


@trappable()
def open_directory(machine: Machine, listing: Listing, name: bytes) -> None:
    listing.path = None
    with failing("FileOpenDirFailure", f"open the directory {shown(name)}"):
        listing.start(machine, name)


@trappable((b"",))
def read_directory(machine: Machine, listing: Listing) -> tuple[bytes]:
    listing.require_open()
    return (listing.unread.pop() if listing.unread else b"",)


@trappable()
def rewind_directory(machine: Machine, listing: Listing) -> None:
    path = listing.require_open()
    with failing("FileRewindDirFailure", f"list the directory {shown(path)} again"):
        listing.start(machine, path)


@trappable()
def close_directory(machine: Machine, listing: Listing) -> None:
    listing.require_open()
    listing.path = None


def separator() -> bytes:
    return os.fsencode(os.sep)


@trappable(b"")
def expand(machine: Machine, name: bytes) -> bytes:
    with failing("FileExpandFailure", f"expand {shown(name)}"):
        # A sandbox keeps the name of the current directory to itself, like any other path.
        path = os.fsdecode(name) if os.path.isabs(name) else machine.path(name or b".")
        whole = os.fsencode(os.path.abspath(path))
        return os.path.join(whole, b"") if name.endswith(separator()) else whole


def split(name: bytes) -> tuple[bytes, ...]:
    folder, last = os.path.split(name)
    return folder, *os.path.splitext(last)


def _status(machine: Machine, name: bytes, failure: str) -> os.stat_result:
    machine.flush_files()
    with failing(failure, f"inspect {shown(name)}"):
        return os.stat(machine.path(name))


@trappable((0,))
def get_mode(machine: Machine, name: bytes) -> tuple[int]:
    mode = _status(machine, name, "FileGetModeFailure").st_mode
    return (mode & 0o777 | (DIRECTORY_BIT if stat.S_ISDIR(mode) else 0),)


@trappable()
def get_date(machine: Machine, name: bytes) -> tuple[int, ...]:
    return time.localtime(_status(machine, name, "FileGetDateFailure").st_mtime)[:3]


@trappable()
def get_time(machine: Machine, name: bytes) -> tuple[int, ...]:
    return time.localtime(_status(machine, name, "FileGetTimeFailure").st_mtime)[3:6]


def _change_time(machine: Machine, name: bytes, failure: str, **parts: int) -> None:
    from datetime import datetime

    status = _status(machine, name, failure)
    with failing(failure, f"set the time of {shown(name)}"):
        try:
            changed = datetime.fromtimestamp(int(status.st_mtime)).replace(**parts).timestamp()  # type: ignore[arg-type]
        except (ValueError, OverflowError) as error:
            raise OSError(errno.EINVAL, str(error)) from None
        os.utime(machine.path(name), (status.st_atime, changed))


@trappable()
def set_date(machine: Machine, name: bytes, year: int, month: int, day: int) -> None:
    _change_time(machine, name, "FileSetDateFailure", year=year, month=month, day=day)


@trappable()
def set_time(machine: Machine, name: bytes, hour: int, minute: int, second: int) -> None:
    _change_time(machine, name, "FileSetTimeFailure", hour=hour, minute=minute, second=second)
