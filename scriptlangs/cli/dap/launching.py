"""From the arguments of `launch` to a script that is ready to run."""

import os
import tempfile
from contextlib import ExitStack
from typing import BinaryIO, NamedTuple

import click
from click.core import ParameterSource

from scriptlangs.cli import run
from scriptlangs.cli.dap import streams
from scriptlangs.cli.dap.wire import Fields
from scriptlangs.cli.debugger import load_debugger
from scriptlangs.cli.scripts import Options
from scriptlangs.core.debug.debugger import Debugger
from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.run.context import Context


class Launch(NamedTuple):
    debugger: Debugger
    context: Context
    stops_at_entry: bool
    stops: bool


def launch(arguments: Fields, given: Options) -> Launch:
    """Raises `UsageError` or `CompileError`, and can then be tried again."""
    words = arguments.texts("options")
    if lang := arguments.get("lang", str):
        words = ["--lang", lang, *words]
    options = {**given, **_parse(words)}
    program, code = arguments.get("program", str), options.get("code")
    if (program is None) == (code is None):
        raise UsageError("give 'program', the path of the script, or else -e among the 'options'")
    if program == "-":
        raise UsageError("'program' must be a file")
    stops, args = not arguments.get("noDebug", bool), arguments.texts("args")
    stops_at_entry = bool(arguments.get("stopOnEntry", bool)) and stops
    with ExitStack() as undoing:
        try:
            if folder := arguments.get("cwd", str):
                undoing.callback(os.chdir, os.getcwd())
                os.chdir(folder)
            undoing.callback(_restore_environment, dict(os.environ))
            _change_environment(arguments.object("env"))
            with _open_input(arguments) as file:
                streams.set_input(file)
            debugger, context = load_debugger(program, code, args, options)
        except OSError as error:
            raise UsageError(f"cannot use '{error.filename}': {describe(error)}") from None
        except ValueError as error:  # also the system's, for a zero byte in a name
            raise UsageError(str(error)) from None
        undoing.pop_all()
    return Launch(debugger, context, stops_at_entry, stops)


def _parse(words: list[str]) -> Options:
    """They are those of `run`."""
    try:
        parsed = run.command.make_context("options", list(words), help_option_names=[])
    except click.ClickException as error:
        raise UsageError(error.format_message()) from None
    if rest := parsed.params["words"]:
        raise UsageError(f"'{rest[0]}' is not an option; the script's own words go in 'args'")
    return {
        name: value
        for name, value in parsed.params.items()
        if parsed.get_parameter_source(name) == ParameterSource.COMMANDLINE
    }


def _change_environment(changes: Fields) -> None:
    """A null removes the variable."""
    for name in changes.names():
        if (value := changes.get(name, str)) is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = value


def _restore_environment(saved: dict[str, str]) -> None:
    os.environ.clear()
    os.environ.update(saved)


def _open_input(arguments: Fields) -> BinaryIO:
    """Text goes into a file too, so that the script's commands can read it."""
    text, path = arguments.get("input", str), arguments.get("inputFile", str)
    if text is None:
        return open(path or os.devnull, "rb")
    if path is not None:
        raise UsageError("give either 'input' or 'inputFile', not both")
    file = tempfile.TemporaryFile()  # noqa: SIM115
    file.write(encode(text))
    file.seek(0)
    return file
