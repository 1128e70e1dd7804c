"""From the options of a command to a script, its driver and its run. It needs no Click."""

import os
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from scriptlangs import languages
from scriptlangs.cli.process import binary_stream, enforcing, standard_output
from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.run.limits import make_limits
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.run.streams import Output
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import LANGUAGES, Language

Options = Mapping[str, Any]


def choose_language(name: str | None, path: str | None) -> Language:
    language = languages.by_name(name) if name else languages.by_extension(path or "")
    if language is None:
        if path is not None and path != "-" and "." not in path and not os.path.lexists(path):
            raise UsageError(f"cannot read '{path}': no such file or directory")
        known = ", ".join(f"{each.name} ({' '.join(each.extensions)})" for each in LANGUAGES)
        problem = "-e needs a language" if path is None else f"cannot tell the language of '{path}'"
        raise UsageError(f"{problem}; give --lang. The languages are {known}.")
    return language


def reject_options_of_other_languages(used: Sequence[Language], given: Options) -> None:
    for option in (each for language in LANGUAGES for each in language.options):
        value, owners = given.get(option.name), [it for it in LANGUAGES if option in it.options]
        is_given = value is not None and value is not False and value != ()
        if is_given and not any(each in used for each in owners):
            names = " or ".join(sorted({each.name for each in used}))
            flags, theirs = "/".join(option.flags.split()), " and ".join(it.name for it in owners)
            raise UsageError(f"{flags} is an option of {theirs}, not of {names}")


def make_policy(given: Options) -> Policy:
    return Policy(given.get("sandbox", False), given.get("allow_dir", ()))


def make_driver(language: Language, given: Options) -> Driver:
    unset = {"flag": False, "texts": ()}
    own = {each.name: given.get(each.name, unset.get(each.kind)) for each in language.options}
    return language.driver()(own, make_policy(given))


def make_context(given: Options, args: Sequence[str] = ()) -> Context:
    """A context on the process's own streams."""
    stdin, stdout, stderr = binary_stream(sys.stdin), standard_output(), binary_stream(sys.stderr)
    limits = make_limits(given.get("timeout"), given.get("max_memory"))
    return Context(stdin, stdout, stderr, args, make_policy(given), limits)


def make_run_context(given: Options, args: Sequence[str]) -> Context:
    """The same for a whole script, whose warnings are shown unless the options forbid that."""
    context = make_context(given, args)
    context.wants_warnings = not given.get("no_warnings")
    if context.wants_warnings:
        context.show_warnings = _show_warnings
    return context


def read_script(path: str) -> Source:
    """Read a script; `-` is standard input."""
    try:
        if path == "-":
            if sys.stdin is None:
                raise UsageError("cannot read standard input: it is closed")
            return Source(sys.stdin.buffer.read(MAX_SOURCE_SIZE + 1), "<stdin>")
        with open(path, "rb") as file:
            return Source(file.read(MAX_SOURCE_SIZE + 1), path)
    except OSError as error:
        raise UsageError(f"cannot read '{path}': {describe(error)}") from None


def load_script(path: str | None, code: str | None, given: Options) -> tuple[Driver, Source]:
    """The driver and the source for a SCRIPT argument or for `-e CODE`."""
    if code is None and path is None:
        raise UsageError("give a SCRIPT, or --lang and -e CODE")
    language = choose_language(given.get("lang"), path)
    reject_options_of_other_languages([language], given)
    source = Source(code, "<code>") if code is not None else read_script(path or "")
    return make_driver(language, given), source


def write_text(text: str) -> None:
    """Write a command's result to standard output, as UTF-8 and with a last newline."""
    output = Output(standard_output())
    output.write_text(f"{text}\n" if text else "")
    output.flush()


def run_script(path: str | None, code: str | None, args: Sequence[str], given: Options) -> int:
    driver, source = load_script(path, code, given)
    context = make_run_context(given, args)
    if context.stderr.is_terminal:
        from scriptlangs.cli.progress import DelayedBar

        context.progress = context.cleanup.enter_context(DelayedBar()).update
    with enforcing(context):
        return context.run(lambda: driver.run(source, context))


def _show_warnings(warnings: Sequence[Diagnostic]) -> None:
    if warnings:
        from scriptlangs.cli.display import show_diagnostics

        show_diagnostics(warnings)
