"""`scriptlangs check`."""

import json
from collections.abc import Sequence
from typing import Any

import click

from scriptlangs.cli import options, scripts
from scriptlangs.cli.display import show_diagnostics
from scriptlangs.cli.folders import find_scripts
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.source import Source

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
    for each in find_scripts(paths, given):
        found += [each] if isinstance(each, Diagnostic) else _check_file(each, given)

    if layout == "json":
        rows = [{name: getattr(each, name) for name in _JSON_FIELDS} for each in found]
        scripts.write_text(json.dumps(rows, indent=2))
    else:
        show_diagnostics(found)
    return 2 if any(each.severity == "error" for each in found) else 0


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
