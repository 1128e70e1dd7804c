"""What a script may reach outside itself."""

import errno
import os
from collections.abc import Iterable

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.outcomes import Abort

AnyPath = str | bytes | os.PathLike[str]

# The one thing that a script may `require` without having an effect.
READING_ENVIRONMENT = "reading the environment"


class Denial(Abort):
    """The sandbox refuses something. A limit is another kind of `Abort`."""


class Policy:
    """Allows everything, or in a sandbox nothing but the files under `allow_dirs`."""

    def __init__(
        self, sandbox: bool = False, allow_dirs: Iterable[str | os.PathLike[str]] = ()
    ) -> None:
        if isinstance(allow_dirs, str | os.PathLike):
            raise UsageError("allow_dirs takes a list of folders")
        self.sandbox = sandbox
        folders = [os.fsdecode(folder) for folder in allow_dirs]
        if folders and not sandbox:
            raise UsageError("allowing a folder makes sense only in a sandbox; add --sandbox")
        for folder in folders:
            if not os.path.isdir(folder or os.curdir):
                raise UsageError(f"cannot allow '{folder}': it is not a folder")
        self._folders = [os.path.realpath(folder) for folder in folders]

    def require(self, what: str) -> None:
        """Stop a sandboxed run. `what` completes "the sandbox does not allow ..."."""
        if self.sandbox:
            raise Denial(f"the sandbox does not allow {what}")

    def check_path(self, path: AnyPath) -> str:
        """The path to use for a file or folder that a script names. Call it before every use.

        Raises `OSError` for a name that no file can have.
        """
        try:
            name = os.fsdecode(os.fsencode(path))
        except UnicodeError:
            name = "\0"
        if "\0" in name:
            raise OSError(errno.EINVAL, "Invalid file name")
        if self.sandbox:
            # Both a link and its target: renaming acts on the one, opening on the other.
            folder, last = os.path.split(name.rstrip(os.sep) or name)
            entry = os.path.normpath(os.path.join(os.path.realpath(folder), last))
            target = os.path.realpath(name)
            if not (self._allows(target) and (self._allows(entry) or target in self._folders)):
                self.require(f"access to '{name}'")
        return name

    def check_query(self, path: AnyPath) -> str:
        """The same, for a use that only asks whether something is there."""
        return self.check_path(path)

    def unsaved(self, path: str) -> str | bytes | None:
        """What an editor holds for a file of source text, to be read in its place."""
        return None

    def _allows(self, real_path: str) -> bool:
        return any(
            real_path == folder or real_path.startswith(os.path.join(folder, ""))
            for folder in self._folders
        )
