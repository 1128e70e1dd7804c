"""Files and folders, by paths as Python takes them. Every path goes through the run's policy.

A failure is an `OSError`.
"""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import BinaryIO

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.files import Replacement, overwrite_file, replace_file
from scriptlangs.core.run.streams import open_input

_BLOCK = 1 << 20
# As in the system's shell. On Windows a bracket is plain, and a leading dot hides nothing.
_WILDCARDS = "*?" if os.name == "nt" else "*?["


@contextmanager
def writing(context: Context, path: str) -> Iterator[BinaryIO]:
    """If the writing fails, an ordinary file that was there stays whole."""
    path = context.policy.check_path(path)
    context.flush()
    context.has_written_files = True
    if not (_is_ordinary(path) and os.access(path, os.W_OK)):
        with context.open(path, "wb") as file:
            yield file
    elif _can_be_replaced(path):
        with Replacement(path) as replacement:
            yield replacement.file
            replacement.commit()
    else:
        yield (collected := io.BytesIO())
        overwrite_file(path, collected.getvalue())


def _can_be_replaced(path: str) -> bool:
    """Not in a read-only folder, and not if it is someone else's in one such as /tmp."""
    folder = os.path.dirname(os.path.realpath(path))
    is_guarded = os.stat(folder).st_mode & stat.S_ISVTX and sys.platform != "win32"
    if is_guarded and os.geteuid() not in (0, os.stat(path).st_uid, os.stat(folder).st_uid):
        return False
    return os.access(folder, os.W_OK)


def _is_ordinary(path: str) -> bool:
    return os.path.isfile(path) and not os.path.abspath(path).startswith(("/dev/std", "/dev/fd/"))


def exists(context: Context, path: str) -> bool:
    return os.path.lexists(context.policy.check_query(path))


def is_folder(context: Context, path: str) -> bool:
    return os.path.isdir(context.policy.check_query(path))


def status(context: Context, path: str) -> os.stat_result:
    return os.stat(context.policy.check_query(path))


def listing(context: Context, folder: str, pattern: str = "*") -> list[str]:
    """The sorted paths of what fits the pattern in a folder; none if that cannot be read."""
    from fnmatch import filter as fitting

    try:
        names = os.listdir(context.policy.check_query(folder or os.curdir))
    except OSError:
        return []
    if os.name == "nt":
        pattern = "*" if pattern == "*.*" else pattern.replace("[", "[[]")
    elif not pattern.startswith("."):
        names = [name for name in names if not name.startswith(".")]
    return [os.path.join(folder, name) for name in sorted(fitting(names, pattern))]


def matches(context: Context, pattern: str) -> list[str]:
    """The existing paths that fit the wildcards; failing that, the one that is spelt so."""
    folder, last = os.path.split(pattern)
    found: list[str] = []
    if _has_wildcard(pattern) and folder != pattern:
        for each in matches(context, folder) if _has_wildcard(folder) else [folder]:
            if _has_wildcard(last):
                found += listing(context, each, last)
            elif exists(context, path := os.path.join(each, last)):
                found.append(path)
    return found or ([pattern] if exists(context, pattern) else [])


def _has_wildcard(path: str) -> bool:
    return any(wildcard in path for wildcard in _WILDCARDS)


def erase(context: Context, path: str) -> None:
    with suppress(FileNotFoundError):
        os.unlink(context.policy.check_path(path))


def concatenate(context: Context, sources: Sequence[str], target: str) -> None:
    """The target is not touched unless every source is a file."""
    for source in sources:
        if stat.S_ISDIR(status(context, source).st_mode):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    with writing(context, target) as output:
        for source in sources:
            with context.open(source) as file:
                reader = file if file.seekable() else open_input(file, context.wait)
                while block := reader.read(_BLOCK):
                    output.write(block)


def copy(context: Context, source: str, target: str) -> None:
    """With the permissions and the times."""
    _refuse_the_same(context, source, target)
    if _is_ordinary(context.policy.check_path(target)) and not os.access(target, os.W_OK):
        with context.open(source) as file:
            replace_file(target, context.read_all(file))
    else:
        concatenate(context, [source], target)
    if _is_ordinary(source) and _is_ordinary(target):
        original = os.stat(source)
        os.utime(target, ns=(original.st_atime_ns, original.st_mtime_ns))
        os.chmod(target, original.st_mode & 0o777)


def move(context: Context, source: str, target: str) -> None:
    _refuse_the_same(context, source, target)
    source, target = context.policy.check_path(source), context.policy.check_path(target)
    try:
        os.replace(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV or os.path.isdir(target):
            raise
        import shutil

        shutil.move(source, target)


def _refuse_the_same(context: Context, source: str, target: str) -> None:
    with suppress(FileNotFoundError):
        is_the_same = os.path.samestat(status(context, source), status(context, target))
        # Where letter case does not count, a file can still be given another.
        if is_the_same and (source == target or source.lower() != target.lower()):
            raise OSError(errno.EINVAL, "The source and the target are the same file")


def wipe(context: Context, folder: str) -> None:
    """Remove a folder with all that it holds. No link is followed."""
    import shutil

    folder = context.policy.check_path(folder)
    if os.path.isdir(folder) and not os.path.islink(folder):
        shutil.rmtree(folder)
    else:
        erase(context, folder)
