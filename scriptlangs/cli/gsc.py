"""`scriptlangs gsc`."""

from typing import Any

import click

from scriptlangs.cli import options
from scriptlangs.cli.scripts import run_script
from scriptlangs.cli.wildcards import expand_paths
from scriptlangs.core.errors import UsageError


@click.command("gsc")
@options.code_option("The script, in place of CODE.")
@click.option(
    "-f", "path", type=options.SCRIPT, metavar="SCRIPT", help="A script's file, in place of CODE."
)
@options.language_options("run", only="gsc")
@options.warnings_option
@options.sandbox_options
@options.limit_options
@click.argument("words", nargs=-1, type=options.SCRIPT, metavar="CODE [FILE]...")
@options.reporting
def command(words: tuple[str, ...], code: str | None, path: str | None, **given: Any) -> int:
    """Run a gsc one-liner, as with sed or awk.

    It reads the files in turn, or standard input. Options may stand anywhere.

    \b
    Examples:
      scriptlangs gsc '/colour/ global { set @match, "color" }' -i *.md
      scriptlangs gsc -n -F : '@field[3] >= 1000 line { print @field[1] }' /etc/passwd
      scriptlangs gsc -n --csv --header 'line { add #t, @field["price"] } end { print #t }' a.csv
    """
    if code is not None and path is not None:
        raise UsageError("give either -e CODE or -f SCRIPT, not both")
    if code is None and path is None:
        if not words:
            raise UsageError("give the CODE to run, or -f SCRIPT")
        code, words = words[0], words[1:]
    return run_script(path, code, expand_paths(words), {**given, "lang": "gsc"})
