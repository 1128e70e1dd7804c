"""The terminal, files, other scripts and the shell."""

import io
import os
import time

from scriptlangs.core import encodings
from scriptlangs.core.errors import describe
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.characters import ByteSource, utf8_test_in
from scriptlangs.pika_strings.compiler import compile_file
from scriptlangs.pika_strings.library.registry import register, text_argument, with_frame
from scriptlangs.pika_strings.lookup import BUILT_IN_FILES, PROMPT_FILES, find_file
from scriptlangs.pika_strings.runtime.frames import Arguments, Frame, Host, Routine, call
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import Value, text


def write(machine: Host, output: str) -> None:
    machine.context.stdout.write_text(machine.files.to_host(output))


def _print(caller: Frame, arguments: Arguments) -> Value:
    if not arguments or arguments[0] is None:
        raise KeyError("$0")
    machine, line = caller.machine, text(arguments[0]) + "\n"
    machine.context.stdout.write_text(line if line.isascii() else machine.files.to_host(line))
    return ""


register("print", _print)


@with_frame("input")
def _input(frame: Frame) -> Value:
    """The last line need not end. After a line end it is empty, and only a further read fails."""
    machine = frame.machine
    write(machine, text_argument(frame, 0))
    if machine.files.input_ended:
        raise RunError("Unexpected end of input file")
    line = _read_line(machine)
    if encodings.is_wide(line) and not (machine.files.are_bytes or machine.files.reads_raw):
        # Lines of UTF-16 cannot be told apart as bytes.
        content = encodings.decode(line + machine.context.stdin.read())[0]
        machine.files.recoded_input = io.BytesIO(encodings.encode(content))
        machine.files.input_ahead = b""
        line = machine.files.recoded_input.readline()
    machine.files.input_ended = not line.endswith(b"\n")
    if not machine.files.input_ended:
        line = line[:-1].removesuffix(b"\r")
    return machine.files.decode(line)


def _read_line(machine: Host) -> bytes:
    files, stream = machine.files, machine.context.stdin
    if files.recoded_input or not machine.engine:
        return (files.recoded_input or stream).readline()
    arrived = stream.peek()
    line = arrived and stream.readline()  # a terminal gives its end only once
    files.input_ahead = arrived[len(line) :]
    return line


def _find(machine: Host, name: str) -> str | None:
    """The path for a script's file name; None for a built-in file."""
    files = machine.files
    return find_file(files.to_host(name), files.script_path, machine.context.policy)


def _read(machine: Host, name: str, path: str) -> bytes:
    try:
        file = machine.context.open(path)
    except IsADirectoryError:
        raise RunError(f"Error reading from file: {escape(name)}", "it is a folder") from None
    except OSError as error:
        raise RunError(f"Cannot open file for reading: {escape(name)}", describe(error)) from None
    try:
        with file:
            return machine.context.read_all(file)
    except OSError as error:
        raise RunError(f"Error reading from file: {escape(name)}", describe(error)) from None


@with_frame("load")
def _load(frame: Frame) -> Value:
    machine, name = frame.machine, text_argument(frame, 0)
    if (path := _find(machine, name)) is None:
        return BUILT_IN_FILES[name]
    content = machine.files.decode(_read(machine, name, path), name)
    machine.files.last_loaded = content, path
    return content


@with_frame("save")
def _save(frame: Frame) -> Value:
    from scriptlangs.pika_strings.library.disk import writing

    machine, content, name = frame.machine, text_argument(frame, 1), text_argument(frame, 0)
    data = machine.files.encode(content, name)
    failure = "Cannot open file for writing"
    try:
        with writing(machine.context, machine.files.to_host(name)) as file:
            failure = "Error writing to file"
            file.write(data)
    except OSError as error:
        raise RunError(f"{failure}: {escape(name)}", describe(error)) from None
    return ""


def adapt_source(machine: Host, source: Source) -> Source:
    """Code that arrives during a run, in the run's kind of characters. It may yet decide that."""
    files = machine.files
    if files.may_guess and (test := utf8_test_in(source)):
        files.configure(files.all_was_ascii)
        files.reads_raw = not files.all_was_ascii
        effect = "a character is a byte" if files.are_bytes else "only what is read next is bytes"
        machine.context.warn(
            str(test),
            f"this seems to decode UTF-8, so {effect};"
            " give --bytes for bytes from the start, or --no-bytes for Unicode characters",
        )
    if source.text.isascii():
        return source
    files.all_was_ascii = False
    return ByteSource(source) if files.are_bytes else source


def run_file(frame: Frame, name: str, path: str | None) -> Value:
    """Run the file at `path` in the frame; without a path, the built-in file `name`."""
    machine = frame.machine
    if path is None:
        return _run_built_in(frame, name)
    source = adapt_source(machine, Source(_read(machine, name, path), path))
    try:
        title = machine.files.to_host(name)
        script = machine.engine and machine.engine.compile_file(source, title)
        script = script or compile_file(source, title)
    except CompileError as error:
        raise as_script_error(error) from None
    return machine.run(script, frame)


def _run_built_in(frame: Frame, name: str) -> Value:
    machine, code = frame.machine, BUILT_IN_FILES[name]
    if not code or name in PROMPT_FILES:
        return machine.evaluate(code, frame)
    before = machine.globals.copy()
    result = machine.evaluate(code, frame)
    machine.files.predefined.update(machine.globals.items() - before.items())
    return result


def _run_file(frame: Frame) -> Value:
    machine, name = frame.machine, text_argument(frame, 0)
    loader = text(machine.globals.get("load", ""))
    if loader.startswith(("{", ">")):  # the script has a `load` of its own
        code = text(call(frame, "load", (name,), loader))
        return machine.evaluate(f"//{code}" if code.startswith("#!") else code, frame)
    return run_file(frame, name, _find(frame.machine, name))


register("run", Routine(_run_file, "::"))


@with_frame("include")
def _include(frame: Frame) -> Value:
    machine, flag = frame.machine, f"included.{text_argument(frame, 0)}"
    if flag in machine.globals:
        return ""
    call(frame, "run", frame.arguments, machine.globals["run"])
    machine.globals[flag] = "true"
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
        status = shell.run(frame.machine.context, frame.machine.files.to_host(command))
    except OSError as error:
        raise RunError(failure, describe(error)) from None
    return status * 256 if os.name == "posix" else status


@with_frame("getenv")
def _getenv(frame: Frame) -> Value:
    context, files = frame.machine.context, frame.machine.files
    return files.from_host(context.getenv(files.to_host(text_argument(frame, 0))) or "")


with_frame("time")(lambda frame: int(time.time()))
