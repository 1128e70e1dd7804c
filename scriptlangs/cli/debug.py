"""`scriptlangs debug`."""

from typing import Any

import click

from scriptlangs.cli import options
from scriptlangs.cli.debugger import debug_script, read_commands
from scriptlangs.cli.wildcards import script_and_arguments
from scriptlangs.core.errors import UsageError


@click.command(
    "debug", cls=options.GroupingCommand, context_settings={"allow_interspersed_args": False}
)
@options.lang_option()
@options.code_option()
@click.option(
    "-x",
    "files",
    multiple=True,
    type=options.SCRIPT,
    metavar="FILE",
    help="Take commands from a file, one a line. Repeatable.",
)
@click.option(
    "--ex", "commands", multiple=True, metavar="COMMAND", help="A command, after those. Repeatable."
)
@click.option("--batch", is_flag=True, help="Leave the terminal alone, as if there were none.")
@click.option("--dap", is_flag=True, help="Serve an editor: the Debug Adapter Protocol on stdio.")
@options.warnings_option
@options.sandbox_options
@options.limit_options
@options.language_options("run")
@click.argument("words", nargs=-1, type=options.SCRIPT, metavar="SCRIPT [ARGS]...")
@options.reporting
def command(
    words: tuple[str, ...],
    code: str | None,
    files: tuple[str, ...],
    commands: tuple[str, ...],
    batch: bool,
    dap: bool,
    **given: Any,
) -> int:
    """Run a script under the debugger.

    It stops before its first statement; 'help' lists the commands, which are gdb's. They are read
    from the terminal, so standard input stays the script's.

    \b
    Examples:
      scriptlangs debug sort.pas < numbers.txt
      scriptlangs debug --ex 'break input 120' --ex continue redact.gsc access.log
      scriptlangs debug --batch --ex continue --ex backtrace --ex 'info locals' crash.pas
    """
    if dap:
        from scriptlangs.cli.dap import serve

        if words or code is not None or files or commands or batch:
            raise UsageError("with --dap the editor names the script and gives the commands")
        serve(given)
        return 0
    path, args = script_and_arguments(words, code, given["lang"])
    planned = [*(line for file in files for line in read_commands(file)), *commands]
    return debug_script(path, code, args, given, planned if files or commands else None, batch)
