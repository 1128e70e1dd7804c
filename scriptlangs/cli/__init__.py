"""The `scriptlangs` command. Each subcommand is the `command` of the module with its name."""

from importlib import import_module

from scriptlangs import __version__
from scriptlangs.cli.startup import load_click

load_click()

import click  # noqa: E402

_COMMANDS = ["run", "gsc", "check", "repl", "show", "irc"]


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="scriptlangs", message="%(prog)s %(version)s")
def application() -> None:
    """Run gsc, PIL, Stril, PikaScript and Irie Pascal.

    \b
    Examples:
      scriptlangs run redact.gsc < access.log
      scriptlangs gsc -n 'line { print @field[2] }' access.log
      scriptlangs check *.pas
      scriptlangs repl --lang pil
    """


def main() -> None:
    from scriptlangs.cli.process import run_application

    run_application(application)
