"""`scriptlangs irc`."""

import os
import sys
from typing import Any

import click

from scriptlangs.cli import options, scripts
from scriptlangs.cli.process import binary_stream, enforcing
from scriptlangs.core.errors import UsageError

_PASSWORD_VARIABLE = "SCRIPTLANGS_IRC_PASSWORD"
_FILE = click.Path(readable=False)


@click.command("irc")
@click.option("--server", required=True, metavar="HOST:PORT", help="The port may be left out.")
@click.option("--nick", required=True, metavar="NAME", help="The nick to ask for.")
@click.option("--join", multiple=True, metavar="'#CHANNEL [KEY]'", help="Repeatable.")
@click.option(
    "--load", multiple=True, type=_FILE, metavar="FILE", help="Install x.pil as [x]. Repeatable."
)
@click.option("--aliases", type=_FILE, metavar="FILE", help="A file of aliases and scripts.")
@click.option(
    "--command",
    "commands",
    multiple=True,
    metavar="LINE",
    help="A line to carry out before those of the input. Repeatable.",
)
@click.option("--tls", is_flag=True, help="Use TLS, and verify the server's certificate.")
@click.option("--ca-file", type=_FILE, metavar="FILE", help="The certificates that --tls trusts.")
@click.option(
    "--password-env",
    metavar="NAME",
    help=f"The environment variable with the server's password; default {_PASSWORD_VARIABLE}.",
)
@click.option(
    "--pace",
    type=float,
    default=0.5,
    show_default=True,
    metavar="SECONDS",
    help="The pause between lines sent, after the first few.",
)
@click.option("--drive", multiple=True, metavar="LETTER=DIR", help="Map a drive. Repeatable.")
@click.option("--seed", type=int, metavar="N", help="Make `random` repeatable.")
@options.sandbox_options
@options.limit_options
@options.reporting
def command(**given: Any) -> int:
    """Run PIL scripts on a live IRC server.

    A line-mode client: it shows what arrives, and reads commands from the terminal or a pipe.
    Type /help for them. When a pipe ends the client stays connected; /quit leaves. The sandbox
    and the limits apply to each run of a script.

    \b
    Examples:
      scriptlangs irc --server irc.example.org:6697 --tls --nick ann --join '#pil'
      scriptlangs irc --server localhost:6667 --nick quoter --join '#pil' \\
          --load quote_bot.pil --command '/callback PRIVMSG [quote_bot]' < /dev/null
    """
    from scriptlangs.cli.display import show_diagnostics, show_error
    from scriptlangs.pil.irc.client import Client
    from scriptlangs.pil.irc.connection import make_endpoint
    from scriptlangs.pil.irc.library import Library
    from scriptlangs.pil.irc.network import Network
    from scriptlangs.pil.irc.runner import Runner
    from scriptlangs.pil.irc.screen import Screen
    from scriptlangs.pil.runtime import Resources
    from scriptlangs.pil.runtime.drives import read_options

    context = scripts.make_context(given)
    resources = Resources(context, read_options(given["drive"]), given["seed"])
    library = Library(given["aliases"])
    for path in given["load"]:
        library.load(path)
    for installed in library.scripts.values():
        show_diagnostics(installed.script.warnings)
    endpoint = make_endpoint(given["server"], given["tls"], given["ca_file"], given["pace"])
    screen = Screen(context.stdout, show_error)
    network = Network(endpoint, given["nick"], _password(given), given["join"], screen)
    runner = Runner(context, resources, library, network, screen, enforcing)
    Client(runner, binary_stream(sys.stdin)).run(given["commands"])
    return 0


def _password(given: scripts.Options) -> str:
    name = given["password_env"]
    if name and name not in os.environ:
        raise UsageError(f"the environment variable {name} is not set")
    return os.environ.get(name or _PASSWORD_VARIABLE, "")
