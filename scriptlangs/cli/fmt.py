"""`scriptlangs fmt`."""

import difflib
import os
import re
from typing import Any

import click

from scriptlangs.cli import options, scripts
from scriptlangs.cli.display import show_diagnostics, show_error
from scriptlangs.cli.folders import find_scripts
from scriptlangs.cli.process import standard_output
from scriptlangs.core import encodings
from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.formatting.checking import Unformattable
from scriptlangs.core.formatting.encoding import encode_like
from scriptlangs.core.run.files import relink, replace_file
from scriptlangs.core.run.outcomes import OutputClosed
from scriptlangs.core.run.streams import Output
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.report import CompileError

_DONE, _WOULD_CHANGE, _FAILED = 0, 1, 2


@click.command("fmt", cls=options.GroupingCommand)
@options.lang_option()
@click.option("--check", "checks", is_flag=True, help="Name the files that would change.")
@click.option("--diff", "diffs", is_flag=True, help="Print the changes as a unified diff.")
@options.language_options("fmt")
@click.argument("paths", nargs=-1, required=True, type=options.SCRIPT, metavar="PATH...")
@options.reporting
def command(paths: tuple[str, ...], checks: bool, diffs: bool, **given: Any) -> int:
    """Lay scripts out in one style, in place. Only spaces and line breaks change.

    A PATH is a script, a folder to search for scripts, or - with --lang, to format standard input
    to standard output. Stril is left alone, since every space in it counts.

    --check and --diff write no file. The exit status is 1 if --check finds a file to change, and 2
    if a file cannot be formatted.

    \b
    Examples:
      scriptlangs fmt src
      scriptlangs fmt --check --diff *.pas
      scriptlangs fmt --lang gsc - < redact.gsc
    """
    job = _Job(checks, diffs, given)
    status = _DONE
    try:
        for it in find_scripts(paths, given):
            status = max(status, _report(it) if isinstance(it, Diagnostic) else job.format(it))
    except OutputClosed:  # only a change is ever printed
        return max(status, _WOULD_CHANGE if checks else _DONE)
    return status


class _Job:
    def __init__(self, checks: bool, diffs: bool, given: scripts.Options) -> None:
        self._checks = checks
        self._diffs = diffs
        self._given = given
        # By the device, inode and content that a file had, the path that has replaced it.
        self._replaced: dict[tuple[int, int, bytes], str] = {}

    def format(self, path: str) -> int:
        """Report what goes wrong, and give the exit status for this file."""
        driver = scripts.make_driver(
            scripts.choose_language(self._given["lang"], path), self._given
        )
        is_filter = path == "-" and not (self._checks or self._diffs)
        try:
            source = scripts.read_script(path)
        except UsageError as error:
            return _report(Diagnostic("error", error.message, path))
        name, old = source.filename, source.content
        assert isinstance(old, bytes)
        try:
            new = encode_like(driver.format(source), old)
            for offset, reason in driver.left_unformatted(source):
                click.echo(f"{source.locate(offset)}: note: {reason}", err=True)
        except Unformattable as error:
            click.echo(f"{name}: note: {error.message}", err=True)
            new = old
        except CompileError as error:
            show_error(error)
            return _FAILED
        except UsageError as error:
            return _report(Diagnostic("error", error.message, name))
        if is_filter:
            _write(new)
        elif new != old:
            return self._change(name, old, new)
        return _DONE

    def _change(self, path: str, old: bytes, new: bytes) -> int:
        if self._diffs:
            _write(_diff(path, old, new))
        elif self._checks:
            _write(os.fsencode(path) + b"\n")
        else:
            try:
                self._replace(path, old, new)
            except OSError as error:
                message = f"cannot write this file, so it is unchanged: {describe(error)}"
                return _report(Diagnostic("error", message, path))
        return _WOULD_CHANGE if self._checks else _DONE

    def _replace(self, path: str, old: bytes, new: bytes) -> None:
        """Hard links stay links of each other, as far as they are among the paths."""
        status = os.stat(path)
        key = status.st_dev, status.st_ino, old
        if key in self._replaced:
            relink(self._replaced[key], path)
            return
        replace_file(path, new)
        if status.st_nlink > 1:
            self._replaced[key] = path


def _report(error: Diagnostic) -> int:
    show_diagnostics([error])
    return _FAILED


def _write(data: bytes) -> None:
    output = Output(standard_output())
    output.write(data)
    output.flush()


def _diff(path: str, old: bytes, new: bytes) -> bytes:
    """Of the bytes, so that `patch` can apply it; UTF-16 and UTF-32 are shown as UTF-8."""
    if encodings.is_wide(old):
        old, new = (encodings.encode(encodings.decode(each)[0]) for each in (old, new))
    label = os.fsencode(path) + b"\t" * (" " in path)  # `patch` would end the name at a space
    before, after = (re.findall(rb"[^\n]*\n|[^\n]+", each) for each in (old, new))
    return b"".join(
        line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"
        for line in difflib.diff_bytes(difflib.unified_diff, before, after, label, label)
    )
