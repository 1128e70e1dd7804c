"""Taking paths apart and quoting them, by the rules of Unix or of Windows."""

import os
import re

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.strings import rfind


class UnixPaths:
    slashes = "/"

    def with_slash(self, path: str) -> str:
        return path if path[-1:] in self.slashes else path + "/"

    def without_slash(self, path: str) -> str:
        return path[:-1] if path[-1:] in self.slashes else path

    def folder(self, path: str) -> str:
        return path[: rfind(path, self.slashes) + 1]

    def filename(self, path: str) -> str:
        return path[rfind(path, self.slashes) + 1 :]

    def extension(self, path: str) -> str:
        _, dot, ending = self.filename(path).rpartition(".")
        return dot and dot + ending

    def basename(self, path: str) -> str:
        return self.filename(path).removesuffix(self.extension(path))

    def from_native(self, path: str) -> str:
        return path

    def to_native(self, path: str) -> str:
        return path

    def quote(self, path: str) -> str:
        """One word for the shell, whatever the path holds."""
        return "'" + path.replace("'", "'\\''") + "'"

    def quote_pattern(self, path: str) -> str:
        """The same, but for its wildcards. A backslash would make a line end vanish."""
        escaped = re.sub(r"""^#|[ \t'"$&();<>|~!`\\{}]""", r"\\\g<0>", path)
        return escaped.replace("\n", "'\n'")


class WindowsPaths(UnixPaths):
    slashes = "/\\:"

    def from_native(self, path: str) -> str:
        return path.replace("\\", "/")

    def to_native(self, path: str) -> str:
        return path.replace("/", "\\")

    def quote(self, path: str) -> str:
        """`cmd` expands a `%` even between quotes, and has no way to write the others there."""
        if re.search('["\r\n]', path):
            raise RunError(f"Invalid path: {escape(path)}", "it has a quote or a line end")
        return '"' + self.to_native(path).replace("%", '"^%"') + '"'

    def quote_pattern(self, path: str) -> str:
        return self.quote(path)


PATHS = WindowsPaths() if os.name == "nt" else UnixPaths()
