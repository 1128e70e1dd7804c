"""`scriptlangs check`."""

import json
from collections.abc import Sequence
from typing import Any

import click

from scriptlangs.cli import options
from scriptlangs.cli.display import show_diagnostics
from scriptlangs.cli.process import reporting
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.run.outcomes import Abort
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source

_JSON_FIELDS = (
    "filename",
    "line",
    "column",
    "end_line",
    "end_column",
    "severity",
    "message",
    "hint",
)


@click.command("check")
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
@click.argument("scripts", nargs=-1, type=options.SCRIPT, metavar="SCRIPT...")
@reporting
def command(scripts: tuple[str, ...], code: str | None, layout: str, **given: Any) -> int:
    """Report every error and warning, and run nothing.

    The exit status is 2 if there is an error, and 0 if there are only warnings.

    \b
    Examples:
      scriptlangs check *.gsc *.pil
      scriptlangs check --iso --format json homework.pas
    """
    found: list[Diagnostic] = []
    if code is not None or not scripts:
        found += _check(*options.load_script(None, code, given))
    used = [options.choose_language(given["lang"], path) for path in scripts]
    if used:
        options.reject_foreign_options(used, given)
    for path, language in zip(scripts, used, strict=True):
        driver = options.make_driver(language, given)
        try:
            source = options.read_script(path)
        except UsageError as error:
            found.append(Diagnostic("error", error.message, path))
        else:
            found += _check(driver, source)

    if layout == "json":
        rows = [{name: getattr(each, name) for name in _JSON_FIELDS} for each in found]
        options.write_text(json.dumps(rows, indent=2))
    else:
        show_diagnostics(found)
    return 2 if any(each.severity == "error" for each in found) else 0


def _check(driver: Driver, source: Source) -> Sequence[Diagnostic]:
    try:
        return driver.check(source)
    except CompileError as error:
        return error.diagnostics
    except Abort as denial:
        return [Diagnostic("error", str(denial), source.filename)]
