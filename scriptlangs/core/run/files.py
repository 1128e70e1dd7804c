"""Replacing a file so that it is always either the old one or the new one, whole."""

import errno
import io
import os
import stat
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType
from typing import BinaryIO, Self

from scriptlangs.core.run.watchdog import check, hold, shielded


class Replacement:
    """Write to `file`, then `commit()`. Leaving the `with` block without that changes nothing.

    A symbolic link is followed; permissions, owner and extended attributes carry over. On Linux
    the new file has no name until it is complete, so even a kill leaves nothing behind.
    """

    def __init__(self, path: str) -> None:
        self._target = os.path.realpath(path)
        self._folder = os.path.dirname(self._target)
        self._temporary = _temporary_name(self._folder)
        self._old = os.stat(self._target) if os.path.exists(self._target) else None
        if self._old and not stat.S_ISREG(self._old.st_mode):
            raise OSError(errno.EINVAL, "Not a regular file")
        if self._old and os.name == "nt" and not self._old.st_mode & stat.S_IWRITE:
            # Windows would neither replace it nor delete a new file with its attributes.
            raise OSError(errno.EACCES, "The file is read-only")
        mode = 0o600 if self._old else 0o666
        self.closed = False
        with shielded():
            check()
            descriptor = self._open_nameless(mode)
            self._named = descriptor is None
            if descriptor is None:
                flags = os.O_RDWR | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
                descriptor = os.open(self._temporary, flags, mode)
            self.file: BinaryIO = os.fdopen(descriptor, "w+b")
            hold(self)

    def _open_nameless(self, mode: int) -> int | None:
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):
                return os.open(self._folder, os.O_RDWR | os.O_TMPFILE, mode)
        return None

    def commit(self, before: Callable[[], None] = lambda: None) -> None:
        """`before` is called once the new file is on the disk, and the old one still in place."""
        self.file.flush()
        descriptor = self.file.fileno()
        if self._old:
            self._copy_attributes(descriptor, self._old)
        os.fsync(descriptor)
        before()
        if not self._named:
            self._named = True
            # Any `src_dir_fd` selects `linkat`, which can follow the link to the open file.
            os.link(f"/proc/self/fd/{descriptor}", self._temporary, src_dir_fd=descriptor)
        self.file.close()
        os.replace(self._temporary, self._target)

    def _copy_attributes(self, descriptor: int, old: os.stat_result) -> None:
        if hasattr(os, "fchown"):
            for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
                with suppress(OSError):
                    os.fchown(descriptor, owner, group)
        if hasattr(os, "listxattr"):
            with suppress(OSError):
                for name in os.listxattr(self._target):
                    os.setxattr(descriptor, name, os.getxattr(self._target, name))
        os.chmod(self._temporary if self._named else descriptor, stat.S_IMODE(old.st_mode))

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def close(self) -> None:
        with suppress(OSError):
            self.file.close()
        with suppress(OSError):
            os.unlink(self._temporary)
        self.closed = True


def replace_file(path: str, data: bytes) -> None:
    with Replacement(path) as replacement:
        replacement.file.write(data)
        replacement.commit()


def overwrite_file(path: str, data: bytes) -> None:
    """For a file that cannot be replaced. A failure leaves it whole, though a kill may not."""
    with shielded(), open(path, "r+b", buffering=0) as file:
        old = file.readall()
        try:
            # What lies past the old end goes first, since that is what a full disk refuses.
            _write_at(file, len(old), data[len(old) :])
            _write_at(file, 0, data[: len(old)])
            file.truncate(len(data))
        except BaseException:
            with suppress(OSError):
                file.truncate(len(old))
            with suppress(OSError):
                _write_at(file, 0, old)
            raise


def _write_at(file: io.FileIO, offset: int, data: bytes) -> None:
    file.seek(offset)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]


def relink(path: str, other: str) -> None:
    """Make `other`, in one step, another name of the file at `path`."""
    other = os.path.realpath(other)
    temporary = _temporary_name(os.path.dirname(other))
    with shielded():
        os.link(os.path.realpath(path), temporary)
        try:
            os.replace(temporary, other)
        finally:
            with suppress(OSError):
                os.unlink(temporary)


def _temporary_name(folder: str) -> str:
    return os.path.join(folder, f".scriptlangs-{os.urandom(8).hex()}.tmp")
