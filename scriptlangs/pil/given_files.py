"""Reading the files that the user names: state files, alias files and scripts to install."""

import os

from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE


def read_file(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_SOURCE_SIZE + 1)
    except OSError as error:
        raise UsageError(f"cannot read '{path}': {describe(error)}") from None
    except ValueError:
        raise UsageError(f"cannot read {os.fspath(path)!r}: invalid file name") from None
    if len(data) > MAX_SOURCE_SIZE:
        raise UsageError(f"'{path}' is larger than the limit of {MAX_SOURCE_SIZE >> 20} MB")
    return data


def refuse_binary(path: str | os.PathLike[str], text: str) -> None:
    if "\0" in text:
        raise UsageError(
            f"'{path}' is a binary file, or UTF-16 without a byte-order mark; save it as UTF-8"
        )
