"""`scriptlangs run`."""

from collections.abc import Sequence
from typing import Any

import click

from scriptlangs.cli import options
from scriptlangs.cli.process import enforcing, reporting
from scriptlangs.cli.progress import DelayedBar
from scriptlangs.core.syntax.diagnostics import Diagnostic


@click.command("run", context_settings={"allow_interspersed_args": False})
@options.lang_option()
@options.code_option()
@options.warnings_option
@options.sandbox_options
@options.limit_options
@options.language_options("run")
@click.argument("words", nargs=-1, type=options.SCRIPT, metavar="SCRIPT [ARGS]...")
@reporting
def command(words: tuple[str, ...], code: str | None, **given: Any) -> int:
    """Run a script.

    The extension gives the language: .gsc, .pil, .str, .pika or .pas. Options stand before
    SCRIPT; all that follows it belongs to the script.

    \b
    Examples:
      scriptlangs run redact.gsc < access.log
      scriptlangs run -i rename.gsc src/*.c
      scriptlangs run --lang gsc -n -e '/ERROR/ line { print @line; }' app.log
      scriptlangs run --sandbox --timeout 5 --iso homework.pas
    """
    path, args = (words[0], words[1:]) if words and code is None else (None, words)
    return run_script(path, code, args, given)


def run_script(
    path: str | None, code: str | None, args: Sequence[str], given: options.Options
) -> int:
    driver, source = options.load_script(path, code, given)
    context = options.make_context(given, args)
    context.wants_warnings = not given["no_warnings"]
    if context.wants_warnings:
        context.show_warnings = _show_warnings
    if context.stderr.is_terminal:
        context.progress = context.cleanup.enter_context(DelayedBar()).update
    with enforcing(context):
        return context.run(lambda: driver.run(source, context))


def _show_warnings(warnings: Sequence[Diagnostic]) -> None:
    if warnings:
        from scriptlangs.cli.display import show_diagnostics

        show_diagnostics(warnings)
