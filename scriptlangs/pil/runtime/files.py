"""Text files, read and written by the line."""

import os
from collections.abc import Mapping
from contextlib import suppress

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.locking import LockedFile, regular_status
from scriptlangs.core.run.policy import Denial
from scriptlangs.pil.runtime.drives import resolve
from scriptlangs.pil.runtime.text_files import Appender, Lines, changed, version_of

_MOST_FILES = 1000
# The lines of this many files are kept whatever their size, and of more within the budget.
_FEW_FILES, _BUDGET = 8, 64 << 20


class Files:
    """A failure is a result here, as it is in PIL; only a sandbox's denial is raised."""

    def __init__(self, context: Context, drives: Mapping[str, str]) -> None:
        self._context = context
        self._drives = drives
        # Scripts read one line a call, so the lines of the last file are kept, and those of each
        # file that the script has come back to. Each of these has the oldest first.
        self._kept: dict[str, Lines] = {}
        self._was_revisited: dict[str, bool] = {}
        self._appenders: dict[str, Appender] = {}

    def size(self, filename: str) -> int | None:
        try:
            return regular_status(self._path(filename)).st_size
        except OSError:
            return None

    def lines(self, filename: str) -> list[str]:
        try:
            path = self._path(filename)
            kept = self._kept.get(path)
            if kept and kept.version == version_of(os.stat(path)):
                return kept.lines
            with LockedFile(self._context, path, "read") as file:
                return self._lines_of(path, file)
        except OSError:
            return []

    def write(self, filename: str, number: int, text: str) -> bool:
        """Append for 0, insert before line `number`, or replace line `-number`."""
        with suppress(OSError, UnicodeError):
            path = self._path(filename)
            with LockedFile(self._context, path, "create" if number in (0, 1) else "write") as file:
                is_last = number == (len(self._lines_of(path, file)) + 1 if number > 1 else 0)
                if is_last and self._append(path, file, text):
                    return True
                self._forget(path, file)
                if (data := changed(file.read(), number, text)) is not None:
                    file.replace(data)
                    return True
        return False

    def _forget(self, path: str, file: LockedFile) -> None:
        """A version can miss a change that keeps the size and comes within a tick of the clock."""
        self._appenders.pop(path, None)
        identity = version_of(file.status())[:2]
        for kept in self._kept.values():
            if kept.version[:2] == identity:
                kept.version = ()

    def _append(self, path: str, file: LockedFile, text: str) -> bool:
        appender = self._appenders.pop(path, None)
        if not (appender and appender.follows(file)):
            appender = Appender(file)
        before = version_of(file.status())
        if (added := appender.append(file, text)) is None:
            return False
        self._appenders[path] = appender
        _trim(self._appenders)
        if (kept := self._kept.get(path)) and kept.version == before:
            status = file.status()
            if status.st_size == kept.size + len(added):
                kept.extend(added, version_of(status))
        return True

    def _lines_of(self, path: str, file: LockedFile) -> list[str]:
        if not (kept := self._kept.get(path)):
            self._make_room()
            kept = self._kept[path] = Lines()
            self._was_revisited[path] = path in self._was_revisited
            _trim(self._was_revisited)
        kept.refresh(file)
        return kept.lines

    def _make_room(self) -> None:
        kept = {path: each for path, each in self._kept.items() if self._was_revisited.get(path)}
        size = sum(each.size for each in kept.values())
        while len(kept) >= _FEW_FILES and size > _BUDGET:
            size -= kept.pop(next(iter(kept))).size
        self._kept = kept

    def _path(self, filename: str) -> str:
        """A denial has the script's own spelling, since the path tells what a drive holds."""
        if (path := resolve(filename, self._drives)) is not None:
            with suppress(Denial):
                return self._context.policy.check_path(path)
        self._context.policy.require(f"access to '{filename}'")
        raise OSError("no such drive")


def _trim(by_path: dict[str, bool] | dict[str, Appender]) -> None:
    if len(by_path) > _MOST_FILES:
        del by_path[next(iter(by_path))]
