"""The Click application. Each subcommand is the `command` of the module with its name."""

import sys
from importlib import import_module
from types import ModuleType

from scriptlangs import __version__


def _load_click() -> None:
    """Import it without two slow modules. Any later import gets the real ones."""
    uuid, gettext = ModuleType("uuid"), ModuleType("gettext")
    # Until `click.UUID` is used, Click needs this only for a type's annotation.
    vars(uuid)["UUID"] = object
    # The command speaks only English, so there is no catalogue to search for.
    vars(gettext).update(gettext=str, ngettext=lambda one, many, count: one if count == 1 else many)
    stand_ins = {
        each.__name__: each for each in (uuid, gettext) if each.__name__ not in sys.modules
    }
    sys.modules.update(stand_ins)
    try:
        import_module("click")
    finally:
        for name in stand_ins:
            del sys.modules[name]
        del vars(uuid)["UUID"]
        vars(uuid)["__getattr__"] = lambda name: getattr(import_module("uuid"), name)


_load_click()

import click  # noqa: E402

_COMMANDS = ["run", "gsc", "check", "fmt", "repl", "debug", "show", "lsp", "irc"]


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"{__package__}.{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="scriptlangs", message="%(prog)s %(version)s")
def application() -> None:
    """Run gsc, PIL, Stril, PikaScript and Pascal (Irie, ISO and Turbo).

    \b
    Examples:
      scriptlangs run redact.gsc < access.log
      scriptlangs gsc -n 'line { print @field[2] }' access.log
      scriptlangs check *.pas
      scriptlangs repl --lang pil
    """


def show_usage_error(name: str, message: str) -> None:
    """As the subcommand would show it."""
    top = click.Context(application, info_name="scriptlangs", **application.context_settings)
    command = application.get_command(top, name) or application
    click.UsageError(message, click.Context(command, top, name)).show()
