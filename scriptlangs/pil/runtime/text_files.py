"""The lines of a text file, and changing them without changing its encoding or line ends."""

import codecs
import errno
import os
import re

from scriptlangs.core import encodings
from scriptlangs.core.run.files import replace_file
from scriptlangs.core.run.locking import LockedFile

_LINE_END = re.compile("\r\n?|\n")
_HEAD_SIZE, _TAIL_SIZE, _BLOCK_SIZE = 1 << 10, 1 << 8, 1 << 20

Version = tuple[int, ...]


def version_of(status: os.stat_result) -> Version:
    """The file's identity, its size, and when it last changed."""
    # On Windows, `st_ctime` is when the file was made.
    changed = 0 if os.name == "nt" else status.st_ctime_ns
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, changed


def _adapted(text: str, line_end: str) -> str:
    return encodings.unify_line_ends(text).replace("\n", line_end)


def _split(text: str) -> list[str]:
    return encodings.unify_line_ends(text).removesuffix("\n").split("\n") if text else []


class TextFile:
    """The text of a file, which can be saved again as it was encoded."""

    def __init__(self, data: bytes) -> None:
        self.text, self._encoding, self._mark = encodings.decode(data)
        self._data = data
        first_end = _LINE_END.search(self.text)
        self.line_end = first_end[0] if first_end else os.linesep

    def lines(self) -> list[str]:
        """Each with its own line end."""
        return re.findall("[^\r\n]*+(?:\r\n?|\n)|[^\r\n]+", self.text)

    def ended(self, text: str) -> str:
        """`text` with its last line ended, unless it is empty."""
        return text + self.line_end if text and text[-1] not in "\r\n" else text

    def adapt(self, text: str) -> str:
        """`text` with this file's line ends."""
        return _adapted(text, self.line_end)

    def encoded(self, text: str) -> bytes:
        """Raises `UnicodeError` if the file could not hold the text faithfully."""
        data = self._encode(text)
        if self._encode(self.text) != self._data or encodings.decode(data)[0] != text:
            raise UnicodeError
        return data

    def save(self, path: str, text: str) -> None:
        """Raises `OSError` or `UnicodeError`."""
        data = self.encoded(text)
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "Permission denied")
        replace_file(path, data)

    def _encode(self, text: str) -> bytes:
        return self._mark + encodings.encode(text, self._encoding)


def changed(data: bytes, number: int, text: str) -> bytes | None:
    """A file after `filewrite`, or None if it has no such line. Raises `UnicodeError`."""
    file = TextFile(data)
    text, end = file.adapt(text), file.line_end
    if number == 0:
        return file.encoded(file.ended(file.text) + text + end)
    lines, index = file.lines(), abs(number) - 1
    if index > len(lines) or (index == len(lines) and number < 0):
        return None
    if number < 0:
        old = lines.pop(index)
        end = old[len(old.rstrip("\r\n")) :] or ("" if text else end)
    return file.encoded(file.ended("".join(lines[:index])) + text + end + "".join(lines[index:]))


class Lines:
    """A file's lines as they were at `version`. If it has only grown, only the rest is decoded."""

    def __init__(self) -> None:
        self.version: Version = ()
        self.lines: list[str] = []
        self._data = bytearray()
        self._encoding = ""  # while more can be decoded apart from what is here

    @property
    def size(self) -> int:
        return len(self._data)

    def refresh(self, file: LockedFile) -> None:
        if (version := version_of(file.status())) == self.version:
            return
        data, self.version = file.read(), ()
        if not (data.startswith(self._data) and self.extend(data[self.size :], version)):
            self._encoding = ""
            text, encoding, _ = encodings.decode(data)
            self.lines, self._data = _split(text), bytearray(data)
            self._encoding = encoding if text.endswith(("\r", "\n")) else ""
            self.version = version

    def extend(self, more: bytes, version: Version) -> bool:
        """Take in appended bytes. False if the whole file must be decoded again."""
        encoding = self._encoding
        if not encoding:
            return False
        try:
            text = more.decode(encoding)
        except UnicodeError:
            return False
        if text.startswith("\n") and self._data.endswith("\r".encode(encoding)):
            return False
        self.version, self._encoding = (), ""
        self.lines += _split(text)
        self._data += more
        self._encoding = encoding if text[-1:] in "\r\n" else ""
        self.version = version
        return True


class Appender:
    """Knows enough of a file to add a line, and reads no more of it than that takes."""

    def __init__(self, file: LockedFile) -> None:
        head = file.read(0, _HEAD_SIZE)
        self._mark, encoding = encodings.find_mark(head)
        self._encoding = encoding or "utf-8"
        self._line_end = self._first_line_end(file)
        # How much is known to be valid in that encoding.
        self._checked = len(self._mark)
        self._version: Version = ()
        self._tail = b""

    def _first_line_end(self, file: LockedFile) -> str:
        size = _HEAD_SIZE
        while True:
            head = file.read(len(self._mark), size)
            text, is_all = head.decode(self._encoding, "replace"), len(head) < size
            if (found := _LINE_END.search(text)) and (is_all or found.end() < len(text) - 1):
                return found[0]
            if is_all:
                return os.linesep
            size *= 4

    def follows(self, file: LockedFile) -> bool:
        """Whether the file is as it was left, or has only grown since."""
        now, then = version_of(file.status()), self._version
        if now == then:
            return True
        if now[:2] != then[:2] or now[2] <= then[2]:
            return False
        return file.read(then[2] - len(self._tail), len(self._tail)) == self._tail

    def append(self, file: LockedFile, text: str) -> bytes | None:
        """Gives the bytes that it added, or None where only `changed` can tell what to do."""
        size, self._version = file.status().st_size, ()
        is_wide = encodings.is_wide(self._mark)
        # ASCII is the same in UTF-8 and Windows-1252.
        must_know = is_wide or not (self._mark or text.isascii())
        if must_know and not self._is_valid(file, size):
            if is_wide:
                return None
            self._encoding = "cp1252"
        tail = file.read(max(size - _TAIL_SIZE, len(self._mark)), _TAIL_SIZE)
        is_ended = not tail or tail.endswith(tuple(end.encode(self._encoding) for end in "\r\n"))
        line = ("" if is_ended else self._line_end) + _adapted(text, self._line_end)
        if not size and line.startswith("\ufeff"):
            return None
        try:
            added = (line + self._line_end).encode(self._encoding)
        except UnicodeError:
            return None
        file.append(added)
        self._tail, self._version = (tail + added)[-_TAIL_SIZE:], version_of(file.status())
        return added

    def _is_valid(self, file: LockedFile, size: int) -> bool:
        if self._encoding != "cp1252":
            decoder = codecs.getincrementaldecoder(self._encoding)()
            try:
                for start in range(self._checked, size, _BLOCK_SIZE):
                    decoder.decode(file.read(start, min(_BLOCK_SIZE, size - start)))
                decoder.decode(b"", final=True)
            except UnicodeError:
                return False
            self._checked = size
        return True
