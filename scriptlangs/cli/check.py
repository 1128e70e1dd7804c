"""`scriptlangs check`."""

import json
import os
from collections.abc import Sequence
from typing import Any

import click

from scriptlangs import languages
from scriptlangs.cli import options, scripts
from scriptlangs.cli.display import show_diagnostics
from scriptlangs.core.errors import UsageError, describe
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.diagnostics import Diagnostic, either
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import Language

_JSON_FIELDS = (
    "filename", "line", "column", "end_line", "end_column", "severity", "message", "hint",
)  # fmt: skip


@click.command("check", cls=options.GroupingCommand)
@options.lang_option()
@options.code_option()
@click.option(
    "--format",
    "layout",
    type=click.Choice(["text", "json"]),
    default="text",
    help="Text goes to stderr; JSON is one array on stdout.",
)
@options.sandbox_options
@options.language_options("check")
@click.argument("paths", nargs=-1, type=options.SCRIPT, metavar="PATH...")
@options.reporting
def command(paths: tuple[str, ...], code: str | None, layout: str, **given: Any) -> int:
    """Report every error and warning, and run nothing.

    A PATH is a script, or a folder to search for scripts. The exit status is 2 if there is an
    error, and 0 if there are only warnings.

    \b
    Examples:
      scriptlangs check *.gsc *.pil
      scriptlangs check --lang pascal src
      scriptlangs check --iso --format json homework.pas
    """
    found: list[Diagnostic] = []
    if code is not None or not paths:
        driver, source = scripts.load_script(None, code, given)
        found += _check(driver, source)
    folders = {path for path in paths if path != "-" and os.path.isdir(path)}
    sought = [languages.by_name(given["lang"])] if given["lang"] else languages.LANGUAGES
    named = [scripts.choose_language(given["lang"], path) for path in paths if path not in folders]
    if paths:
        scripts.reject_options_of_other_languages(sought if folders else named, given)
    for path in paths:
        for each in _search(path, sought) if path in folders else [path]:
            found += [each] if isinstance(each, Diagnostic) else _check_file(each, given)

    if layout == "json":
        rows = [{name: getattr(each, name) for name in _JSON_FIELDS} for each in found]
        scripts.write_text(json.dumps(rows, indent=2))
    else:
        show_diagnostics(found)
    return 2 if any(each.severity == "error" for each in found) else 0


def _search(folder: str, sought: Sequence[Language]) -> list[str | Diagnostic]:
    """The scripts below a folder, and an error for each folder that cannot be read."""
    found: list[str | Diagnostic] = []

    def refuse(error: OSError) -> None:
        message = f"cannot read this folder: {describe(error)}"
        found.append(Diagnostic("error", message, error.filename))

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = [os.path.join(parent, name) for name in sorted(names)]
        found += [p for p in paths if languages.by_extension(p) in sought and os.path.isfile(p)]
    endings = either(extension for language in sought for extension in language.extensions)
    hint = f"a script's name ends in {endings}"
    return found or [Diagnostic("error", "there is no script in this folder", folder, hint=hint)]


def _check_file(path: str, given: scripts.Options) -> Sequence[Diagnostic]:
    driver = scripts.make_driver(scripts.choose_language(given["lang"], path), given)
    try:
        source = scripts.read_script(path)
    except UsageError as error:
        return [Diagnostic("error", error.message, path)]
    return _check(driver, source)


def _check(driver: Driver, source: Source) -> Sequence[Diagnostic]:
    analysis = driver.analyse(source)
    if analysis.remark:
        click.echo(f"{source.filename}: note: {analysis.remark}", err=True)
    return analysis.diagnostics
