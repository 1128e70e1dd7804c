"""`--in-place`: a file is replaced whole, in its own encoding, and only if it changes."""

import codecs
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import BinaryIO, NamedTuple

from scriptlangs.core.encodings import decode_utf8
from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.run.files import Replacement, relink
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc.io.inputs import reading
from scriptlangs.gsc.io.reader import BLOCK_SIZE, Reader
from scriptlangs.gsc.io.sinks import Write


class Target(NamedTuple):
    path: str
    size: int
    hard_links: list[str]  # other names that the user gave for it


def find_targets(paths: list[str]) -> list[Target]:
    """Each file once. Also makes sure, before any is changed, that all can be read."""
    if "-" in paths:
        raise UsageError("--in-place needs files to edit; it cannot edit standard input")
    targets: dict[tuple[int, int | str], Target] = {}
    for path in paths:
        with reading(path):
            status = os.stat(path)
            if not stat.S_ISREG(status.st_mode):
                raise RunError(f"cannot edit '{path}': it is not a regular file")
            open(path, "rb").close()
        new = Target(path, status.st_size, [])
        # Some drives of Windows give every file the number 0.
        target = targets.setdefault((status.st_dev, status.st_ino or os.path.realpath(path)), new)
        if target is not new and os.path.realpath(path) != os.path.realpath(target.path):
            target.hard_links.append(path)
    return list(targets.values())


@contextmanager
def rewriting(
    target: Target, reader: Reader, changed: list[str], before_change: Callable[[], None]
) -> Iterator[Write]:
    """Yields where to write the new text, in UTF-8. After any error the file is as it was.

    The names of a file that changes are added to `changed`.
    """
    path = target.path
    encoder = codecs.getincrementalencoder(reader.encoding)("surrogateescape")

    def transcode(data: bytes) -> None:
        written.update(data)
        rewrite.write(encoder.encode(decode_utf8(bytes(data))))

    def before_replacing() -> None:
        reader.close()  # Windows replaces no file that is open
        before_change()

    try:
        with ExitStack() as cleanup:
            rewrite = _Rewrite(path, cleanup.enter_context(open(path, "rb")), cleanup)
            rewrite.write(reader.mark)
            if reader.encoding == "utf-8":
                yield rewrite.write
            else:
                # Some encodings have two codes for a character, so compare the texts as well.
                from hashlib import sha256

                read, written = sha256(), sha256()
                reader.on_decoded = read.update
                yield transcode
                if written.digest() == read.digest():
                    return
                rewrite.write(encoder.encode("", final=True))
            if not rewrite.finish(before_replacing):
                return
    except OSError as error:
        raise RunError(f"cannot write '{path}', so it is unchanged: {describe(error)}") from None
    except UnicodeEncodeError as error:
        problem = f"{error.object[error.start]!r} does not exist in {reader.encoding.upper()}"
        raise RunError(f"cannot write '{path}', so it is unchanged: {problem}") from None
    except RunError as error:
        error.notes.append(f"'{path}' is unchanged")
        raise
    changed.append(path)
    for name in target.hard_links:
        try:
            relink(path, name)
        except OSError as error:
            raise RunError(
                f"cannot write '{name}', so it is unchanged: {describe(error)}"
            ) from None
        changed.append(name)


class _Rewrite:
    """Compares what it is given with the old file, and starts a new one at the first difference."""

    def __init__(self, path: str, old: BinaryIO, cleanup: ExitStack) -> None:
        self._path = path
        self._old = old
        self._cleanup = cleanup
        self._same = 0
        self._new: Replacement | None = None

    def write(self, data: bytes) -> None:
        if not self._new and self._old.read(len(data)) == bytes(data):
            self._same += len(data)
        else:
            self._replacement().file.write(data)

    def finish(self, before_change: Callable[[], None]) -> bool:
        """Whether the file has changed."""
        if self._new or self._old.read(1):
            self._replacement().commit(before_change)
        return self._new is not None

    def _replacement(self) -> Replacement:
        if not self._new:
            self._new = self._cleanup.enter_context(Replacement(self._path))
            self._old.seek(0)
            for start in range(0, self._same, BLOCK_SIZE):
                self._new.file.write(self._old.read(min(BLOCK_SIZE, self._same - start)))
            self._old.close()
        return self._new
