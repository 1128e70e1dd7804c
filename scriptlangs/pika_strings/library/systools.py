"""`systools.pika`: paths, commands, files and folders, and an `include` that searches."""

import errno
import os
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from scriptlangs.core.errors import describe
from scriptlangs.core.run import shell
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings import extras
from scriptlangs.pika_strings.library import disk, including
from scriptlangs.pika_strings.library.paths import PATHS
from scriptlangs.pika_strings.library.registry import (
    argument,
    arguments_from,
    caller_of,
    check_count,
    from_file,
    optional,
    text_argument,
)
from scriptlangs.pika_strings.runtime.frames import Frame, call
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import Value, boolean, number, text, truth, whole

_CONSTANTS = extras.CONSTANTS
# What `dir` sorts by, before the name.
_ORDERS: dict[str, Callable[[os.stat_result], int]] = {
    "": lambda status: 0,
    "name": lambda status: 0,
    "time": lambda status: -status.st_mtime_ns,
    "size": lambda status: -status.st_size,
}


@from_file("systools.pika")
def _define(frame: Frame) -> Value:
    machine = frame.machine
    machine.globals.update(_CONSTANTS | extras.functions_of("systools"))
    if folder := including.setting(machine, "TEMP" if os.name == "nt" else "TMPDIR"):
        machine.globals["TEMP_DIR"] = PATHS.with_slash(PATHS.from_native(folder))
    including.install(frame)
    return ""


def _of_a_path(name: str, function: Callable[[str], str]) -> None:
    from_file(name)(lambda frame: function(text_argument(frame, 0)))


_of_a_path("appendDirSlash", PATHS.with_slash)
_of_a_path("removeDirSlash", PATHS.without_slash)
_of_a_path("dirOfPath", PATHS.folder)
_of_a_path("filenameOfPath", PATHS.filename)
_of_a_path("basenameOfPath", PATHS.basename)
_of_a_path("extensionOfPath", PATHS.extension)
_of_a_path("fromNativePath", PATHS.from_native)
_of_a_path("toNativePath", PATHS.to_native)
_of_a_path("quotePath", PATHS.quote)
_of_a_path("quoteWildcardPath", PATHS.quote_pattern)


@from_file("splitPath")
def _split_path(frame: Frame) -> Value:
    check_count(len(frame.arguments), 4, 4)
    path = text_argument(frame, 0)
    for position, part in enumerate((PATHS.folder, PATHS.basename, PATHS.extension), 1):
        _give(frame, position, part(path))
    return optional(frame, 3)


def _give(frame: Frame, position: int, value: Value) -> None:
    """Set the variable that an optional argument refers to."""
    if (reference := optional(frame, position)) != "":
        caller_of(frame).write(text(reference), value)


def _throws(frame: Frame, position: int) -> Value:
    """It need be a boolean only after a failure."""
    return optional(frame, position, "true")


def _path(frame: Frame, position: int) -> str:
    return frame.machine.files.to_host(text_argument(frame, position))


def _failure(command: str, status: int, hint: str | None = None) -> RunError:
    return RunError(f"Error executing {escape(command)}: {status}", hint)


@from_file("shell")
def _shell(frame: Frame) -> Value:
    check_count(len(frame.arguments), 1, 2)
    command, throws = text_argument(frame, 0), _throws(frame, 1)
    try:
        status = shell.run(frame.machine.context, _path(frame, 0))
    except OSError as error:
        raise _failure(command, 1, describe(error)) from None
    if status and truth(throws):
        raise _failure(command, status)
    return status


@from_file("pipe")
def _pipe(frame: Frame) -> Value:
    """Its status is what `system` would give."""
    check_count(len(frame.arguments), 1, 4)
    context, files = frame.machine.context, frame.machine.files
    command, throws = text_argument(frame, 0), _throws(frame, 1)
    context.policy.require("running commands")
    try:
        with tempfile.TemporaryFile() as log:
            status, output = shell.capture(context, _path(frame, 0), log)
            log.seek(0)
            errors = files.decode(log.read())
    except OSError as error:
        raise _failure(command, 1, describe(error)) from None
    status *= 256 if os.name == "posix" else 1
    _give(frame, 2, errors)
    _give(frame, 3, status)
    if status and truth(throws):
        reason = errors and ": " + re.sub(r"[\t\r\n]", " ", errors) + f" ({status})"
        raise RunError(f"Error executing {escape(command)} ({status}){reason}")
    return files.decode(output).rstrip(" \t\r\n")


def _attempt(action: Callable[[], object], throws: Value, *words: str) -> Value:
    """Gives the status, or fails with the message, of the command that PikaCmd would run."""
    try:
        action()
    except OSError as error:
        if truth(throws):
            command = " ".join((*words, _CONSTANTS["DIRECT_ALL_TO_NULL"]))
            raise _failure(command, 1, describe(error)) from None
        return 1
    return 0


def _for_each(paths: Sequence[str], action: Callable[[str], None]) -> None:
    """A failure does not keep the other files from their turn."""
    failures = []
    for path in paths:
        try:
            action(path)
        except OSError as error:
            failures.append(error)
    if failures:
        raise failures[0]


@from_file("eraseFile")
def _erase_file(frame: Frame) -> Value:
    check_count(len(frame.arguments), 1, 2)
    context = frame.machine.context
    return _attempt(
        lambda: _for_each(disk.matches(context, _path(frame, 0)), partial(disk.erase, context)),
        _throws(frame, 1),
        _CONSTANTS["DEL_COMMAND"],
        PATHS.quote_pattern(text_argument(frame, 0)),
    )


def _transfer(frame: Frame, command: str, action: Callable[[Context, str, str], None]) -> Value:
    check_count(len(frame.arguments), 2, 3)
    context, pattern, target = frame.machine.context, _path(frame, 0), _path(frame, 1)

    def into_folder(source: str) -> None:
        action(context, source, os.path.join(target, PATHS.filename(PATHS.without_slash(source))))

    def transfer() -> None:
        sources = disk.matches(context, pattern) or [pattern]
        if disk.is_folder(context, target):
            _for_each(sources, into_folder)
        elif len(sources) > 1:
            raise OSError(errno.ENOTDIR, "Several files can only go into a folder that exists")
        else:
            action(context, sources[0], target)

    words = PATHS.quote_pattern(text_argument(frame, 0)), PATHS.quote(text_argument(frame, 1))
    return _attempt(transfer, _throws(frame, 2), _CONSTANTS[command], *words)


from_file("moveFile")(lambda frame: _transfer(frame, "MOVE_COMMAND", disk.move))
from_file("copyFile")(lambda frame: _transfer(frame, "COPY_COMMAND", disk.copy))


@from_file("renameFile")
def _rename_file(frame: Frame) -> Value:
    """If another file has the new name, nothing happens."""
    check_count(len(frame.arguments), 2, 3)
    context, old = frame.machine.context, text_argument(frame, 0)
    new = PATHS.folder(old) + text_argument(frame, 1)
    source, target = _path(frame, 0), frame.machine.files.to_host(new)

    def rename() -> None:
        original = os.lstat(context.policy.check_path(source))
        if not disk.exists(context, target) or os.path.samestat(original, os.lstat(target)):
            disk.move(context, source, target)

    quoted = PATHS.quote(old), PATHS.quote(new)
    words = ("REN", *quoted) if os.name == "nt" else ("mv -i", *quoted, "</dev/null")
    return _attempt(rename, _throws(frame, 2), *words)


@from_file("concatFiles")
def _concat_files(frame: Frame) -> Value:
    context, to_host = frame.machine.context, frame.machine.files.to_host
    *patterns, target = map(text, [argument(frame, 0), *arguments_from(frame, 1)])
    try:
        sources = [
            path
            for pattern in map(to_host, patterns)
            for path in disk.matches(context, pattern) or [pattern]
        ]
        disk.concatenate(context, sources, to_host(target))
    except OSError as error:
        words = ["cat", *map(PATHS.quote_pattern, patterns), f"1>{PATHS.quote(target)}"]
        message = f"Error concatenating files with command: {' '.join(words)} 2>/dev/null"
        raise RunError(message, describe(error)) from None
    return ""


def _on_a_folder(frame: Frame, command: str, action: Callable[[str], None]) -> Value:
    check_count(len(frame.arguments), 1, 2)
    return _attempt(
        lambda: action(frame.machine.context.policy.check_path(_path(frame, 0))),
        _throws(frame, 1),
        _CONSTANTS[command],
        PATHS.quote(text_argument(frame, 0)),
    )


from_file("makeDir")(lambda frame: _on_a_folder(frame, "MKDIR_COMMAND", os.mkdir))
from_file("removeDir")(lambda frame: _on_a_folder(frame, "RMDIR_COMMAND", os.rmdir))


@from_file("currentDir")
def _current_dir(frame: Frame) -> Value:
    try:
        frame.machine.context.policy.check_query(os.curdir)
        folder = os.getcwd()
    except OSError as error:
        raise RunError("Cannot find the current directory", describe(error)) from None
    return PATHS.with_slash(PATHS.from_native(frame.machine.files.from_host(folder)))


@from_file("dir")
def _dir(frame: Frame) -> Value:
    check_count(len(frame.arguments), 2, 4)
    context, pattern, action = frame.machine.context, _path(frame, 0), argument(frame, 1)
    order, descending = text(optional(frame, 2)), truth(optional(frame, 3, "false"))
    if order not in _ORDERS:
        raise RunError(f"Invalid order: {escape(order)}", "it is void, 'name', 'time' or 'size'")
    if pattern and not PATHS.filename(pattern):
        pattern += "*"
    entries = []
    with suppress(OSError):
        for path in disk.matches(context, pattern or os.curdir):
            with suppress(OSError):
                is_folder = not os.path.islink(path) and os.path.isdir(path)
                entries.append((_ORDERS[order](os.lstat(path)), path, "/" * is_folder))
    # As with `ls`, the newest or largest are first in their natural order, with ties by name.
    is_reversed = descending != (order in ("time", "size")) and order != ""
    for _, path, mark in sorted(entries, reverse=is_reversed):
        name = frame.machine.files.from_host(PATHS.filename(path))
        call(frame, "action", (name + mark,), action)
    return ""


@from_file("fileSize")
def _file_size(frame: Frame) -> Value:
    try:
        return whole(disk.status(frame.machine.context, _path(frame, 0)).st_size)
    except OSError as error:
        message = f"Cannot find the size of file: {escape(text_argument(frame, 0))}"
        raise RunError(message, describe(error)) from None


@from_file("pathExists")
def _path_exists(frame: Frame) -> Value:
    try:
        return boolean(disk.matches(frame.machine.context, _path(frame, 0) or os.curdir))
    except OSError:
        return "false"


@from_file("isFileNewer")
def _is_file_newer(frame: Frame) -> Value:
    def changed(position: int) -> float:
        try:
            return disk.status(frame.machine.context, _path(frame, position)).st_mtime_ns
        except OSError:
            return float("-inf")

    return boolean(changed(0) > changed(1))


@from_file("sleep")
def _sleep(frame: Frame) -> Value:
    if (seconds := number(argument(frame, 0))) < 0:
        command = f"sleep {text_argument(frame, 0)} {_CONSTANTS['DIRECT_ALL_TO_NULL']}"
        raise _failure(command, 1, "the time is negative")
    frame.machine.context.sleep(seconds)
    return 0


def _random_name() -> str:
    return os.urandom(4).hex().upper()


from_file("randomFilename")(lambda frame: _random_name())


@from_file("makeTempDir")
def _make_temp_dir(frame: Frame) -> Value:
    machine = frame.machine
    while True:
        folder = f"{text(machine.globals['TEMP_DIR'])}PikaTemp{_random_name()}/"
        try:
            os.mkdir(machine.context.policy.check_path(machine.files.to_host(folder)), 0o700)
        except FileExistsError:
            continue
        except OSError as error:
            raise RunError(f"Cannot create directory: {escape(folder)}", describe(error)) from None
        return folder


@from_file("wipeTempDir")
def _wipe_temp_dir(frame: Frame) -> Value:
    """Neither `..` nor a link can lead it out of `TEMP_DIR`, and that itself is never wiped."""
    machine = frame.machine
    parent, name = os.path.split(_path(frame, 0).rstrip(PATHS.slashes))
    temporary = machine.files.to_host(text(machine.globals["TEMP_DIR"]))
    is_temporary = False
    with suppress(OSError, ValueError):  # a name that no file can have
        machine.context.policy.check_query(os.path.join(parent, name))
        outer, inner = (os.path.join(os.path.realpath(it), "") for it in (temporary, parent))
        is_temporary = os.path.normcase(inner).startswith(os.path.normcase(outer))
    if not (is_temporary and parent and temporary) or name in (os.curdir, os.pardir):
        raise RunError("Cannot wipe directories that are not temporary")
    return _attempt(
        lambda: disk.wipe(machine.context, os.path.join(parent, name)),
        "true",
        _CONSTANTS["WIPE_DIR_COMMAND"],
        PATHS.quote(text_argument(frame, 0)),
    )
