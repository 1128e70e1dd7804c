"""Taking turns at a file, among processes and threads alike.

On POSIX the lock is `flock` on the file itself. Windows cannot replace a file that is open, so
there the lock is a named pipe, which only one can own. The system frees either if its owner dies.
"""

import errno
import io
import os
import stat
import sys
from contextlib import suppress
from typing import Literal, Self

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.files import overwrite_file, replace_file
from scriptlangs.core.run.watchdog import check, hold, shielded

# Readers may share a file. To "create" is to write, to a new file if there is none.
Purpose = Literal["read", "write", "create"]

_FIRST_PAUSE, _LONGEST_PAUSE = 0.0002, 0.01
_FLAGS = getattr(os, "O_BINARY", 0) | getattr(os, "O_NONBLOCK", 0)


def regular_status(path: str) -> os.stat_result:
    status = os.stat(path)
    if not stat.S_ISREG(status.st_mode):
        raise OSError(errno.EINVAL, "Not a regular file")
    return status


class LockedFile:
    """A regular file that no other `LockedFile` changes. A change that fails leaves it whole.

    The caller has checked the path against the policy. Everything raises `OSError`.
    """

    def __init__(self, context: Context, path: str, purpose: Purpose) -> None:
        """Waits for its turn, in a way that limits can end."""
        self._path, self._purpose = path, purpose
        self._file: io.FileIO | None = None
        self._pipe: int | None = None
        self._is_unused = False  # it was made here, and nothing is written yet
        self.closed = False
        hold(self)
        try:
            pause = _FIRST_PAUSE
            while not self._try_to_take():
                context.sleep(pause)
                pause = min(2 * pause, _LONGEST_PAUSE)
        except BaseException:
            self.close()
            raise
        context.has_written_files |= purpose != "read"

    if sys.platform == "win32":

        def _try_to_take(self) -> bool:
            with shielded():
                check()
                self._pipe = _own_pipe(self._path)
                if self._pipe is not None:
                    self._is_unused = self._open()
                return self._pipe is not None

        def _release(self) -> None:
            import _winapi

            pipe, self._pipe = self._pipe, None
            if pipe is not None:
                _winapi.CloseHandle(pipe)

    else:

        def _try_to_take(self) -> bool:
            with shielded():
                while True:
                    check()
                    is_new = self._open()
                    if not _flock(self._opened, is_shared=self._purpose == "read"):
                        self._release()
                        return False
                    # The last owner may have put another file in its place.
                    with suppress(FileNotFoundError):
                        if os.path.samestat(status := self.status(), os.stat(self._path)):
                            self._is_unused = is_new and not status.st_size
                            return True
                    self._release()

        def _release(self) -> None:
            import fcntl

            file, self._file = self._file, None
            if file:
                with file, suppress(OSError):  # a forked child may have the descriptor too
                    fcntl.flock(file, fcntl.LOCK_UN)

    def _open(self) -> bool:
        """Gives whether there was no such file."""
        is_reading = self._purpose == "read"
        flags = _FLAGS | (os.O_RDONLY if is_reading else os.O_RDWR | os.O_APPEND)
        try:
            regular_status(self._path)
        except FileNotFoundError:
            if self._purpose != "create":
                raise
            flags |= os.O_CREAT
        self._file = io.FileIO(os.open(self._path, flags, 0o666), "r" if is_reading else "r+")
        return bool(flags & os.O_CREAT)

    @property
    def _opened(self) -> io.FileIO:
        assert self._file
        return self._file

    def status(self) -> os.stat_result:
        return os.fstat(self._opened.fileno())

    def read(self, start: int = 0, size: int = -1) -> bytes:
        self._opened.seek(start)
        return self._opened.read(size)

    def append(self, data: bytes) -> None:
        file, written = self._opened, 0
        with shielded():
            try:
                while written < len(data):
                    written += file.write(data[written:])
            except BaseException:
                if written:
                    file.truncate(file.tell() - written)
                raise
            self._is_unused = False

    def replace(self, data: bytes) -> None:
        """In one step, where the folder allows that. Only `close` may follow."""
        if sys.platform == "win32":
            self._opened.close()
        try:
            replace_file(self._path, data)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
                raise
            overwrite_file(self._path, data)
        self._is_unused = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with shielded():
            try:
                if sys.platform == "win32" and self._file:
                    self._file.close()
                if self._is_unused:
                    self._is_unused = False
                    with suppress(OSError):
                        if not os.path.getsize(self._path):
                            os.unlink(os.path.realpath(self._path))
            finally:
                self._release()
                self.closed = True


if sys.platform == "win32":

    def _own_pipe(path: str) -> int | None:
        """None if another has it."""
        import _winapi
        import hashlib

        name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()
        mode = _winapi.PIPE_ACCESS_INBOUND | _winapi.FILE_FLAG_FIRST_PIPE_INSTANCE
        no_remote_clients = 8
        try:
            return _winapi.CreateNamedPipe(
                rf"\\.\pipe\scriptlangs-{name}", mode, no_remote_clients, 1, 0, 0, 0, _winapi.NULL
            )
        except OSError as error:
            if isinstance(error, PermissionError) or error.winerror == _winapi.ERROR_PIPE_BUSY:
                return None
            raise

else:

    def _flock(file: io.FileIO, is_shared: bool) -> bool:
        """False if another has the lock. A file system without locks is used unlocked."""
        import fcntl

        try:
            fcntl.flock(file, (fcntl.LOCK_SH if is_shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError | PermissionError)
        return True
