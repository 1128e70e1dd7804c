"""Files and folders by name. Both `/` and `\\` separate the parts of a name."""

import os
import re
from collections.abc import Callable, Sequence

from scriptlangs.pascal.library import folders
from scriptlangs.pascal.library.turbo.strings import last_delimiter
from scriptlangs.pascal.runtime.failures import Failure
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Cell

_SEPARATORS = b"/", b"\\"
_EXTENSION = re.compile(rb"(?<=[^/\\])\.[^./\\]*\Z")


def folder_with_separator(name: bytes) -> bytes:
    return name[: last_delimiter(b"".join(_SEPARATORS), name)]


def folder(name: bytes) -> bytes:
    start = folder_with_separator(name)
    return start[:-1] if len(start) > 1 and not start[:-1].endswith(_SEPARATORS) else start


def last_part(name: bytes) -> bytes:
    return name[len(folder_with_separator(name)) :]


def extension(name: bytes) -> bytes:
    found = _EXTENSION.search(name)
    return found[0] if found else b""


def with_extension(name: bytes, new: bytes) -> bytes:
    return name.removesuffix(extension(name)) + new


def split(name: bytes, start: Cell, middle: Cell, end: Cell) -> None:
    start.value, end.value = folder_with_separator(name), extension(name)
    middle.value = with_extension(last_part(name), b"")


def with_separator(name: bytes) -> bytes:
    return name if name.endswith(_SEPARATORS) else name + b"/"


def without_separator(name: bytes) -> bytes:
    return name[:-1] if name.endswith(_SEPARATORS) else name


def joined(names: Sequence[bytes]) -> bytes:
    whole = names[0] if names else b""
    for name in names[1:]:
        whole = with_separator(whole) + (name[1:] if name.startswith(_SEPARATORS) else name)
    return whole


def expanded(machine: Machine, name: bytes) -> bytes:
    return folders.expand(machine, name.replace(b"\\", b"/") or b"./")


def current_folder(machine: Machine) -> bytes:
    return expanded(machine, b".")


def _attempt(action: Callable[..., object]) -> Callable[..., bool]:
    """Does something to the named files, and says whether that worked."""

    def attempt(machine: Machine, *names: bytes) -> bool:
        machine.flush_files()
        try:
            return action(*map(machine.path, names)) is not False
        except OSError:
            return False

    return attempt


def _query(test: Callable[[str], bool]) -> Callable[[Machine, bytes], bool]:
    def query(machine: Machine, name: bytes) -> bool:
        try:
            return test(machine.context.policy.check_query(machine.locate(name)))
        except OSError:
            return False

    return query


file_exists = _query(lambda path: os.path.exists(path) and not os.path.isdir(path))
folder_exists = _query(os.path.isdir)
delete = _attempt(os.remove)
rename = _attempt(os.rename)
make_folder = _attempt(os.mkdir)
remove_folder = _attempt(os.rmdir)


def make_folders(machine: Machine, name: bytes) -> bool:
    """One at a time, so that the sandbox is asked about each that is made."""
    name = name.rstrip(b"/") or name
    if folder_exists(machine, name):
        return True
    parent = os.path.dirname(name)
    if parent and not make_folders(machine, parent):
        return False
    return make_folder(machine, name) or folder_exists(machine, name)


def enter_folder(machine: Machine, name: bytes) -> bool:
    try:
        folders.enter(machine, name)
    except Failure:
        return False
    return True
