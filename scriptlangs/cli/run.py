"""`scriptlangs run`."""

from typing import Any

import click

from scriptlangs.cli import options
from scriptlangs.cli.scripts import run_script
from scriptlangs.cli.wildcards import script_and_arguments


@click.command(
    "run", cls=options.GroupingCommand, context_settings={"allow_interspersed_args": False}
)
@options.lang_option()
@options.code_option()
@options.warnings_option
@options.sandbox_options
@options.limit_options
@options.language_options("run")
@click.argument("words", nargs=-1, type=options.SCRIPT, metavar="SCRIPT [ARGS]...")
@options.reporting
def command(words: tuple[str, ...], code: str | None, **given: Any) -> int:
    """Run a script.

    The extension gives the language: .gsc, .pil, .str, .pika or .pas (also .pp, .lpr and .dpr).
    Options stand before SCRIPT; all that follows it belongs to the script.

    \b
    Examples:
      scriptlangs run redact.gsc < access.log
      scriptlangs run -i rename.gsc src/*.c
      scriptlangs run --lang gsc -n -e '/ERROR/ line { print @line; }' app.log
      scriptlangs run --sandbox --timeout 5 --iso homework.pas
    """
    path, args = script_and_arguments(words, code, given["lang"])
    return run_script(path, code, args, given)
