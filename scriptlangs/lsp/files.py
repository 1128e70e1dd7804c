"""The texts of scripts: those that the editor has open, and behind them those on the disk."""

import os
import re
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from pygls.uris import to_fs_path

from scriptlangs.core import encodings
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE
from scriptlangs.lsp.text import Text

# A workspace may be a whole home folder.
_MOST_FOLDERS = 2000


@dataclass
class File:
    """`key` is the same for every path and URI of one file. Only an open one has a `version`."""

    uri: str
    name: str
    key: str
    text: Text
    version: int | None = None
    is_windows_1252: bool = False

    def content(self, text: str | None = None) -> str | bytes:
        """What a run would read if it were saved, with this text. Literals keep their bytes."""
        text = self.text.plain if text is None else text
        if self.is_windows_1252:
            data = text.encode("cp1252", "replace")
            if encodings.decode(data)[0] == text:
                return data
        return text


class Files:
    def __init__(self) -> None:
        self.encoding = "utf-16"  # of positions
        self.folders: list[str] = []
        self.open: dict[str, File] = {}
        self._listings: dict[str, list[str]] = {}

    def add(self, uri: str, text: str, version: int) -> File:
        name = name_of(uri)
        file = File(uri, name, key_of(name), Text(text, self.encoding), version)
        self.open[file.key] = file
        self.note_saving(file)
        return file

    def note_saving(self, file: File) -> None:
        file.is_windows_1252 = encodings.decode(_read(file.name) or b"")[1] == "cp1252"
        self.forget_listings()

    def forget_listings(self) -> None:
        self._listings.clear()

    def get(self, name: str) -> File | None:
        if file := self.open.get(key_of(name)):
            return file
        data = _read(name)
        return None if data is None else self.closed(name, data)

    def closed(self, name: str, content: str | bytes) -> File:
        text, encoding = (
            (content, "") if isinstance(content, str) else encodings.decode(content)[:2]
        )
        # An editor shows a byte that it cannot decode as one character.
        shown = Text(re.sub("[\udc80-\udcff]", "\x81", text), self.encoding)
        uri = Path(os.path.normpath(name)).as_uri()
        return File(uri, name, key_of(name), shown, None, encoding == "cp1252")

    def stamp(self, key: str) -> Hashable:
        """It changes when the file does."""
        if file := self.open.get(key):
            return file.text, file.is_windows_1252
        try:
            status = os.stat(key)
        except (OSError, ValueError):
            return None
        return status.st_mtime_ns, status.st_size, status.st_ino

    def near(self, file: File, extensions: tuple[str, ...]) -> list[str]:
        """The names of the open files, and of those beside this one and in the workspace."""
        names = [each.name for each in self.open.values()]
        # Included files are often kept in a folder below the program's.
        folder = os.path.dirname(file.name)
        names += [*_list(folder, 1), *_list(os.path.dirname(folder), 1)]
        for root in self.folders:
            if root not in self._listings:
                self._listings[root] = list(_list(root, _MOST_FOLDERS))
            names += self._listings[root]
        wanted = [name for name in dict.fromkeys(names) if name.lower().endswith(extensions)]
        return list({key_of(name): name for name in reversed(wanted)}.values())[::-1]


class EditorPolicy(Policy):
    """Gives an analysis the editor's texts, and notes each file that it asks for."""

    def __init__(self, files: Files, drafts: Mapping[str, str | bytes]) -> None:
        super().__init__()
        self._files = files
        self._drafts = drafts
        self.stamps: dict[str, Hashable] = {}

    def unsaved(self, path: str) -> str | bytes | None:
        key = key_of(path)
        self.stamps[key] = self._files.stamp(key)
        if key in self._drafts:
            return self._drafts[key]
        file = self._files.open.get(key)
        return file.content() if file else None


def name_of(uri: str) -> str:
    """An absolute path. Text that is in no file is taken to lie in the current folder."""
    try:
        path = to_fs_path(uri)
    except ValueError:
        path = None
    if not path or "\0" in path:
        extension = re.match(r"[^?#]*(\.\w+)(?:[?#]|$)", uri)
        path = f"<{uri.encode('utf-8', 'replace').hex()}>{extension[1] if extension else ''}"
    return os.path.abspath(path)


def key_of(name: str) -> str:
    return os.path.normcase(os.path.realpath(name))


def _read(name: str) -> bytes | None:
    """Only a regular file: a pipe or a device could keep the server waiting."""
    try:
        if not os.path.isfile(name):
            return None
        with open(name, "rb") as file:
            return file.read(MAX_SOURCE_SIZE + 1)
    except OSError:
        return None


def _list(root: str, most_folders: int) -> Iterator[str]:
    for parent, folders, names in islice(os.walk(root), most_folders):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (os.path.join(parent, name) for name in sorted(names))
