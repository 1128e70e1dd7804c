"""Text files, read and written by the line."""

import os
import re
import stat
import threading
from collections.abc import Mapping
from contextlib import suppress

from scriptlangs.core import encodings
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.files import replace_file
from scriptlangs.pil.runtime.drives import resolve

# A write reads the file and replaces it, so two at once would lose one's line.
_WRITING = threading.Lock()


class TextFile:
    """The text of a file, which can be saved again as it was encoded."""

    def __init__(self, data: bytes) -> None:
        self.text, self._encoding, self._mark = encodings.decode(data)
        self._data = data
        first_end = re.search("\r\n?|\n", self.text)
        self.line_end = first_end[0] if first_end else os.linesep

    def lines(self) -> list[str]:
        """Each with its own line end."""
        return re.findall("[^\r\n]*+(?:\r\n?|\n)|[^\r\n]+", self.text)

    def ended(self, text: str) -> str:
        """`text` with its last line ended, unless it is empty."""
        return text + self.line_end if text and text[-1] not in "\r\n" else text

    def adapt(self, text: str) -> str:
        """`text` with this file's line ends."""
        return encodings.unify_line_ends(text).replace("\n", self.line_end)

    def save(self, path: str, text: str) -> None:
        """Raises `OSError`, or `UnicodeError` if the file could not hold the text faithfully."""
        data = self._encode(text)
        if self._encode(self.text) != self._data or encodings.decode(data)[0] != text:
            raise UnicodeError
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise PermissionError(13, "Permission denied")
        replace_file(path, data)

    def _encode(self, text: str) -> bytes:
        return self._mark + encodings.encode(text, self._encoding)


class Files:
    """A failure is a result here, as it is in PIL; only a sandbox's denial is raised."""

    def __init__(self, context: Context, drives: Mapping[str, str]) -> None:
        self._context = context
        self._drives = drives
        # Scripts read a file one line a call, so the last one is kept while it stays the same.
        self._kept: tuple[tuple[int, ...], list[str]] = ((), [])

    def size(self, filename: str) -> int | None:
        try:
            return _status(self._path(filename)).st_size
        except OSError:
            return None

    def lines(self, filename: str) -> list[str]:
        try:
            path = self._path(filename)
            status = _status(path)
            # On Windows, `st_ctime` is when the file was made.
            times = status.st_ctime_ns, status.st_mtime_ns
            version = (status.st_dev, status.st_ino, status.st_size, *times)
            if version != self._kept[0]:
                text = encodings.unify_line_ends(self._read(path).text)
                self._kept = version, text.removesuffix("\n").split("\n") if text else []
        except OSError:
            return []
        return self._kept[1]

    def write(self, filename: str, number: int, text: str) -> bool:
        """Append for 0, insert before line `number`, or replace line `-number`."""
        self._kept = (), []
        with suppress(OSError, UnicodeError), _WRITING:
            path = self._path(filename)
            try:
                _status(path)
                file = self._read(path)
            except FileNotFoundError:
                if not os.path.basename(path):
                    raise
                file = TextFile(b"")
            changed = _change(file, number, file.adapt(text))
            if changed is not None:
                file.save(path, changed)
                return True
        return False

    def _path(self, filename: str) -> str:
        path = resolve(filename, self._drives)
        if path is None:
            self._context.policy.require(f"access to '{filename}'")
            raise OSError("no such drive")
        return self._context.policy.check_path(path)

    def _read(self, path: str) -> TextFile:
        with self._context.open(path) as file:
            return TextFile(file.read())


def _status(path: str) -> os.stat_result:
    status = os.stat(path)
    if not stat.S_ISREG(status.st_mode):
        raise OSError("not a regular file")
    return status


def _change(file: TextFile, number: int, text: str) -> str | None:
    """The file's new text, or None if it has no such line."""
    if number == 0:
        return file.ended(file.text) + text + file.line_end
    lines, index = file.lines(), abs(number) - 1
    if index > len(lines) or (index == len(lines) and number < 0):
        return None
    if number < 0:
        old = lines.pop(index)
        end = old[len(old.rstrip("\r\n")) :] or ("" if text else file.line_end)
    else:
        end = file.line_end
    return file.ended("".join(lines[:index])) + text + end + "".join(lines[index:])
