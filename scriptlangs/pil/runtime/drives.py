"""Windows paths, such as `c:\\pirch\\logs\\x.log`, mapped to folders of this system."""

import os
import re
from collections.abc import Iterable, Mapping

from scriptlangs.core.errors import UsageError


def read_options(options: Iterable[str]) -> dict[str, str]:
    """The drives that `--drive LETTER=DIR` options give."""
    drives = {}
    for option in options:
        letter, _, folder = option.partition("=")
        if not folder:
            raise UsageError(f"--drive takes LETTER=DIR, as in c=./old, not '{option}'")
        drives[letter] = os.path.expanduser(folder)
    return check_drives(drives)


def check_drives(drives: Mapping[str, str | os.PathLike[str]]) -> dict[str, str]:
    for letter, folder in drives.items():
        if not re.fullmatch("[A-Za-z]:?", letter):
            raise UsageError(f"'{letter}' is not a drive letter")
        if not os.path.isdir(folder):
            raise UsageError(f"cannot map drive {letter[0]}: to '{folder}': it is not a folder")
    return {letter[0].lower(): os.path.abspath(folder) for letter, folder in drives.items()}


def resolve(filename: str, drives: Mapping[str, str]) -> str | None:
    """The path for a script's file name, or None if that is on a drive which does not exist."""
    if not re.match("[A-Za-z]:", filename):
        return filename
    path = drives.get(filename[0].lower())
    if path is None:
        return filename if os.name == "nt" or filename[2:3] not in ("\\", "/") else None
    names: list[str] = []
    for name in re.split(r"[\\/]", filename[2:]):
        if name == "..":
            del names[-1:]  # as on Windows, nothing lies above the root of a drive
        elif name not in ("", "."):
            names.append(name)
    for name in names:
        path = os.path.join(path, _spelling(path, name))
    return path


def _spelling(folder: str, name: str) -> str:
    """The name that `folder` has for `name`, ignoring letter case."""
    if os.path.lexists(os.path.join(folder, name)):
        return name
    try:
        return min(each for each in os.listdir(folder) if each.lower() == name.lower())
    except (OSError, ValueError):
        return name
