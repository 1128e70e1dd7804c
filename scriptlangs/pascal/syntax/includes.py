"""Finds and reads the files that `{$I name}` asks for."""

import errno
import os
from collections.abc import Sequence

from scriptlangs.core.errors import describe
from scriptlangs.core.run.policy import Denial, Policy
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE, check_source
from scriptlangs.core.syntax.source import Source

_BUNDLED = {"winsock2.inc": "WinSock2.inc"}
# What each inclusion counts for beyond its text, which bounds their number.
_OVERHEAD = 1024


class IncludeError(Exception):
    """Its text is the reason, as the end of a sentence."""

    is_missing = False


class Includes:
    """Those of one program."""

    def __init__(self, policy: Policy) -> None:
        self._policy = policy
        self._size = 0

    def read(self, name: str, includers: Sequence[Source]) -> Source:
        """The file beside the last of `includers`, or else our own of that name."""
        folder = os.path.dirname(includers[-1].filename)
        try:
            source = self._read(os.path.join(folder, name.replace("\\", "/")))
        except (OSError, Denial) as error:
            bundled = _BUNDLED.get(name.lower())
            if not bundled:
                reason = describe(error) if isinstance(error, OSError) else str(error)
                failure = IncludeError(reason)
                failure.is_missing = isinstance(error, FileNotFoundError | Denial)
                raise failure from None
            with open(os.path.join(os.path.dirname(__file__), "include", bundled), "rb") as file:
                source = Source(file.read(), bundled)
        if any(each.content == source.content for each in includers):
            raise IncludeError("it includes itself")
        self._size += len(source.content) + _OVERHEAD
        if self._size > MAX_SOURCE_SIZE:
            limit = MAX_SOURCE_SIZE >> 20
            raise IncludeError(f"the included text is larger than the limit of {limit} MB")
        check_source(source)
        return source

    def _read(self, path: str) -> Source:
        path = self._policy.check_path(path)
        if not os.path.exists(path):
            # Programs from DOS and Windows spell file names in any letter case.
            folder, name = os.path.split(path)
            entries = sorted(os.listdir(folder or "."))
            name = next((each for each in entries if each.lower() == name.lower()), name)
            path = self._policy.check_path(os.path.join(folder, name))
        if (content := self._policy.unsaved(path)) is not None:
            return Source(content, path)
        if os.path.exists(path) and not os.path.isfile(path):
            raise OSError(errno.EINVAL, "It is not a regular file")
        with open(path, "rb") as file:
            return Source(file.read(MAX_SOURCE_SIZE + 1), path)
