"""Machine code kept from run to run, in the user's own cache folder. No run depends on it.

What it holds is executed, so only a folder that no one else can write to is used, and only a file
whose digest fits both its content and what it was made from.
"""

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress

from scriptlangs.core.native.library import library_path

try:
    from _blake2 import blake2b  # `hashlib` would also load OpenSSL, which takes 5 ms
except ImportError:
    from hashlib import blake2b

_MAX_FILES = 200
_DIGEST_SIZE = 32


class Entry:
    """For what `inputs` give, when the code in `folders` compiles them."""

    def __init__(self, inputs: object, folders: Iterable[str]) -> None:
        files = [library_path(), *[path for each in folders for path in _sources_in(each)]]
        stamps = [(path, (found := os.stat(path)).st_size, found.st_mtime_ns) for path in files]
        self._key = _digest(ascii((inputs, sys.version, stamps)).encode())
        home = os.environ.get("XDG_CACHE_HOME", "")
        home = home if os.path.isabs(home) else os.path.expanduser("~/.cache")
        self._folder = os.path.join(home, "scriptlangs", "native")
        self._path = os.path.join(self._folder, self._key.hex())

    def load(self) -> bytes | None:
        with suppress(OSError):
            if self._is_usable() and _is_private(os.lstat(self._path), stat.S_IFREG):
                with open(self._path, "rb") as file:
                    digest, content = file.read(_DIGEST_SIZE), file.read()
                if digest == _digest(self._key + content):
                    return content
        return None

    def store(self, content: bytes) -> None:
        temporary = f"{self._path}.{os.urandom(4).hex()}"
        with suppress(OSError):
            if os.path.isabs(self._folder) and hasattr(os, "geteuid"):
                os.makedirs(self._folder, 0o700, exist_ok=True)
            if self._is_usable():
                self._make_room()
                flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL
                with open(os.open(temporary, flags, 0o600), "wb") as file:
                    file.write(_digest(self._key + content) + content)
                os.replace(temporary, self._path)
        with suppress(OSError):
            os.unlink(temporary)

    def _is_usable(self) -> bool:
        return os.path.isabs(self._folder) and _is_private(os.lstat(self._folder), stat.S_IFDIR)

    def _make_room(self) -> None:
        files = list(os.scandir(self._folder))
        if len(files) >= _MAX_FILES:
            for file in sorted(files, key=lambda each: each.stat().st_mtime)[: _MAX_FILES // 2]:
                os.unlink(file.path)


def _digest(data: bytes) -> bytes:
    return blake2b(data, digest_size=_DIGEST_SIZE).digest()


def _is_private(status: os.stat_result, kind: int) -> bool:
    is_own = hasattr(os, "geteuid") and status.st_uid == os.geteuid()
    return is_own and stat.S_IFMT(status.st_mode) == kind and not status.st_mode & 0o077


def _sources_in(folder: str) -> list[str]:
    found = []
    for entry in os.scandir(folder):
        if entry.name.endswith(".py"):
            found.append(entry.path)
        elif entry.name != "__pycache__" and entry.is_dir():
            found += _sources_in(entry.path)
    return sorted(found)
