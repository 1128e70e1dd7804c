"""`findfirst` and `findnext`. A record holds a time, size, attributes, name and search number."""

import os
import stat
import time
from collections.abc import Iterator
from itertools import count

from scriptlangs.pascal.library.turbo import dates, words
from scriptlangs.pascal.library.turbo.bits import signed
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value

_READ_ONLY, _HIDDEN, _SYSTEM, _FOLDER, _ARCHIVE = 1, 2, 4, 16, 32
_NUMBER = 4
_NO_MORE_FILES = 18

_Entry = tuple[int, int, int, bytes]


class _Searches:
    def __init__(self, machine: Machine) -> None:
        self.open: dict[int, Iterator[_Entry]] = {}
        self.numbers = count(1)


def _attributes(name: bytes, mode: int) -> int:
    is_hidden = name.startswith(b".") and not name.startswith(b"..") and name != b"."
    kind = _FOLDER if stat.S_ISDIR(mode) else 0 if stat.S_ISREG(mode) else _SYSTEM
    return _ARCHIVE | kind | _HIDDEN * is_hidden | _READ_ONLY * (not mode & stat.S_IWUSR)


def _entries(machine: Machine, pattern: bytes, allowed: int) -> Iterator[_Entry]:
    folder, mask = os.path.split(pattern)
    machine.flush_files()
    try:
        path = os.fsencode(machine.path(folder or b"."))
        names = [b".", b"..", *sorted(os.listdir(path))]
    except OSError:
        return
    for name in (each for each in names if words.is_wild(each, mask, False)):
        try:
            # The parent may lie outside a sandbox, so the folder itself stands in for it.
            status = os.stat(machine.path(os.path.join(folder, b"." if name == b".." else name)))
        except OSError:
            continue
        attributes = _attributes(name, status.st_mode)
        if not attributes & ~(allowed | _ARCHIVE | _READ_ONLY):
            yield signed(int(status.st_mtime), 32), status.st_size, attributes, name


def first(machine: Machine, pattern: bytes, allowed: int, record: list[Value]) -> int:
    searches = machine.service(_Searches)
    record[_NUMBER] = next(searches.numbers)
    searches.open[record[_NUMBER]] = _entries(machine, pattern, allowed)
    return following(machine, record)


def following(machine: Machine, record: list[Value]) -> int:
    entry = next(machine.service(_Searches).open.get(record[_NUMBER], iter(())), None)
    if entry is None:
        close(machine, record)
        return -1
    record[:_NUMBER] = entry
    return 0


def close(machine: Machine, record: list[Value]) -> None:
    machine.service(_Searches).open.pop(record[_NUMBER], None)


def _report_for_dos(machine: Machine, result: int, record: list[Value]) -> None:
    machine.variable("doserror", 0)[0] = _NO_MORE_FILES if result else 0
    if not result:
        record[0] = signed(dates.dos_stamp(*time.localtime(record[0])[:6]), 32)


def first_for_dos(machine: Machine, pattern: bytes, allowed: int, record: list[Value]) -> None:
    _report_for_dos(machine, first(machine, pattern, allowed, record), record)


def following_for_dos(machine: Machine, record: list[Value]) -> None:
    _report_for_dos(machine, following(machine, record), record)
