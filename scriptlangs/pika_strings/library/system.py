"""The terminal, files, other scripts and the shell."""

import io
import os
import time

from scriptlangs.core import encodings
from scriptlangs.core.errors import describe
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.compiler import compile_file
from scriptlangs.pika_strings.library.registry import register, text_argument, with_frame
from scriptlangs.pika_strings.runtime.frames import Arguments, Frame, Host, Routine, call
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import Value, text

# The library is always there, so little is left for its files to do.
BUILT_IN_FILES = {
    "stdlib.pika": "",
    "debug.pika": "::assert = <assert>; void",
}


def _print(caller: Frame, arguments: Arguments) -> Value:
    if not arguments or arguments[0] is None:
        raise KeyError("$0")
    caller.machine.context.stdout.write_text(text(arguments[0]) + "\n")
    return ""


register("print", _print)


@with_frame("input")
def _input(frame: Frame) -> Value:
    """The last line need not end. After a line end it is empty, and only a further read fails."""
    machine = frame.machine
    machine.context.stdout.write_text(text_argument(frame, 0))
    if machine.files.input_ended:
        raise RunError("Unexpected end of input file")
    line = (machine.files.recoded_input or machine.context.stdin).readline()
    if encodings.is_wide(line) and not machine.files.are_bytes:
        # Lines of UTF-16 cannot be told apart as bytes.
        content = encodings.decode(line + machine.context.stdin.read())[0]
        machine.files.recoded_input = io.BytesIO(encodings.encode(content))
        line = machine.files.recoded_input.readline()
    machine.files.input_ended = not line.endswith(b"\n")
    if not machine.files.input_ended:
        line = line[:-1].removesuffix(b"\r")
    return _decode(line, machine)[0]


def _decode(data: bytes, machine: Host) -> tuple[str, str, bytes]:
    """Text as people save it. What is not text keeps each byte, so that saving restores it."""
    if not machine.files.are_bytes:
        content, encoding, mark = encodings.decode(data)
        is_binary = "\0" in content or (mark and "\ufffd" in content)
        if not is_binary or (encoding, mark) == ("utf-8", b""):
            return content, encoding, mark
    return data.decode("ascii", "surrogateescape"), "utf-8", b""


def _read(machine: Host, name: str) -> tuple[bytes, str]:
    """A file's bytes and path. It is in the working folder, or else beside the main script."""
    context, path = machine.context, name
    try:
        beside = os.path.join(machine.files.script_folder, name)
        if not os.path.lexists(name) and os.path.isfile(beside):
            path = beside
        file = context.open(path)
    except IsADirectoryError:
        raise RunError(f"Error reading from file: {escape(name)}", "it is a folder") from None
    except OSError as error:
        raise RunError(f"Cannot open file for reading: {escape(name)}", describe(error)) from None
    try:
        with file:
            return context.wait(file.read), path
    except OSError as error:
        raise RunError(f"Error reading from file: {escape(name)}", describe(error)) from None


@with_frame("load")
def _load(frame: Frame) -> Value:
    machine, name = frame.machine, text_argument(frame, 0)
    if name in BUILT_IN_FILES:
        return BUILT_IN_FILES[name]
    data, path = _read(machine, name)
    content, encoding, mark = _decode(data, machine)
    machine.files.last_loaded = content, path
    machine.files.encodings[name] = (encoding, mark)
    return content


@with_frame("save")
def _save(frame: Frame) -> Value:
    from scriptlangs.core.run.files import Replacement

    machine, content, name = frame.machine, text_argument(frame, 1), text_argument(frame, 0)
    encoding, mark = machine.files.encodings.get(name, ("utf-8", b""))
    try:
        data = mark + encodings.encode(content, encoding)
    except UnicodeError:
        data = encodings.encode(content)
    failure = "Cannot open file for writing"
    try:
        path = machine.context.policy.check_path(name)
        machine.context.flush()
        if _can_be_replaced(path):
            with Replacement(path) as replacement:
                failure = "Error writing to file"
                replacement.file.write(data)
                replacement.commit()
        else:
            with machine.context.open(path, "wb") as file:
                failure = "Error writing to file"
                file.write(data)
    except OSError as error:
        raise RunError(f"{failure}: {escape(name)}", describe(error)) from None
    return ""


def _can_be_replaced(path: str) -> bool:
    """Whether there is an ordinary file here, whose contents a failed write must not lose."""
    return (
        os.path.isfile(path)
        and not os.path.abspath(path).startswith(("/dev/std", "/dev/fd/"))
        and os.access(path, os.W_OK)
        and os.access(os.path.dirname(os.path.realpath(path)), os.W_OK)
    )


def _run_file(frame: Frame) -> Value:
    machine, name = frame.machine, text_argument(frame, 0)
    if name in BUILT_IN_FILES:
        return machine.evaluate(BUILT_IN_FILES[name], frame)
    try:
        script = compile_file(Source(*_read(machine, name)), name)
    except CompileError as error:
        raise as_script_error(error) from None
    return machine.run(script, frame)


register("run", Routine(_run_file, "::"))


@with_frame("include")
def _include(frame: Frame) -> Value:
    variables, flag = frame.machine.globals, f"included.{text_argument(frame, 0)}"
    if flag in variables:
        return ""
    call(frame, "run", frame.arguments, variables["run"])
    variables[flag] = "true"
    return "true"


@with_frame("system")
def _system(frame: Frame) -> Value:
    """Gives what C's `system` does: on Unix, 256 times the exit status."""
    from scriptlangs.core.run import shell

    command = text_argument(frame, 0)
    failure = f"Error executing system command: {escape(command)}"
    if not command:
        raise RunError(failure)
    try:
        status = shell.run(frame.machine.context, command)
    except OSError as error:
        raise RunError(failure, describe(error)) from None
    return status * 256 if os.name == "posix" else status


@with_frame("getenv")
def _getenv(frame: Frame) -> Value:
    return frame.machine.context.getenv(text_argument(frame, 0)) or ""


with_frame("time")(lambda frame: int(time.time()))
