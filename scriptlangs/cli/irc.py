"""`scriptlangs irc`."""

import os
import sys
from typing import TYPE_CHECKING, Any

import click

from scriptlangs.cli import options, scripts
from scriptlangs.cli.process import binary_stream, enforcing
from scriptlangs.core.errors import ScriptError, UsageError

if TYPE_CHECKING:
    from scriptlangs.pil.irc.connection import Endpoint
    from scriptlangs.pil.irc.login import Credentials

_PASSWORD_VARIABLE = "SCRIPTLANGS_IRC_PASSWORD"
_ACCOUNT_VARIABLE = "SCRIPTLANGS_IRC_ACCOUNT_PASSWORD"
_OPER_VARIABLE = "SCRIPTLANGS_IRC_OPER_PASSWORD"
_FILE = click.Path(readable=False)


@click.command("irc")
@click.option("--server", required=True, metavar="HOST:PORT", help="The port may be left out.")
@click.option("--nick", required=True, metavar="NAME", help="The nick to ask for.")
@click.option("--join", multiple=True, metavar="'#CHANNEL [KEY]'", help="Repeatable.")
@click.option(
    "--join-env",
    multiple=True,
    metavar="NAME",
    help="An environment variable with '#CHANNEL KEY'. Repeatable.",
)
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
    "--sasl",
    type=click.Choice(["plain", "external"], case_sensitive=False),
    help="Log in by SASL: with the account's password, or with --cert-file.",
)
@click.option("--nickserv", is_flag=True, help="Log in by a message to NickServ.")
@click.option("--account", metavar="NAME", help="The account to log in to; default the nick.")
@click.option(
    "--account-password-env",
    metavar="NAME",
    help=f"The environment variable with the account's password; default {_ACCOUNT_VARIABLE}.",
)
@click.option("--cert-file", type=_FILE, metavar="FILE", help="The client's certificate for --tls.")
@click.option("--key-file", type=_FILE, metavar="FILE", help="Its key, if not in the same file.")
@click.option(
    "--pace",
    type=float,
    default=0.5,
    show_default=True,
    metavar="SECONDS",
    help="The least pause between lines sent, after the first few.",
)
@click.option("--drive", multiple=True, metavar="LETTER=DIR", help="Map a drive. Repeatable.")
@click.option("--seed", type=int, metavar="N", help="Make `random` repeatable.")
@options.sandbox_options
@options.limit_options
@options.reporting
def command(**given: Any) -> int:
    """Run PIL scripts on a live IRC server.

    A line-mode client: it shows what arrives, and reads commands from the terminal or a pipe.
    Type /help for them. When a pipe ends the client stays connected; /quit leaves, with status
    1 if a message was not delivered. The sandbox and the limits apply to each run of a script.

    \b
    Examples:
      scriptlangs irc --server irc.example.org:6697 --tls --nick ann --join '#pil'
      scriptlangs irc --server localhost:6667 --nick quoter --join '#pil' \\
          --load quote_bot.pil --command '/callback PRIVMSG [quote_bot]' < /dev/null
    """
    from scriptlangs.cli.display import show_diagnostics, show_error
    from scriptlangs.pil.irc.client import Client
    from scriptlangs.pil.irc.library import Library
    from scriptlangs.pil.irc.network import Network
    from scriptlangs.pil.irc.runner import Runner
    from scriptlangs.pil.irc.screen import Screen
    from scriptlangs.pil.irc.secrets import Secrets
    from scriptlangs.pil.runtime import Resources
    from scriptlangs.pil.runtime.drives import read_options

    context = scripts.make_context(given)
    resources = Resources(context, read_options(given["drive"]), given["seed"])
    credentials = _credentials(given)
    secrets = Secrets(credentials.passwords)
    try:
        library = Library(given["aliases"])
        for path in given["load"]:
            library.load(path)
    except ScriptError as error:
        raise secrets.hide_in_error(error) from None
    for installed in library.scripts.values():
        show_diagnostics([secrets.hide_in_diagnostic(each) for each in installed.script.warnings])
    screen = Screen(context.stdout, show_error, secrets)
    channels = [*given["join"], *map(_variable, given["join_env"])]
    network = Network(_endpoint(given), given["nick"], credentials, channels, screen)
    runner = Runner(context, resources, library, network, screen, enforcing)
    Client(runner, binary_stream(sys.stdin)).run(given["commands"])
    return 0


def _endpoint(given: scripts.Options) -> "Endpoint":
    from scriptlangs.pil.irc.connection import add_certificate, make_endpoint

    endpoint = make_endpoint(given["server"], given["tls"], given["ca_file"], given["pace"])
    if given["cert_file"] and endpoint.tls:
        add_certificate(endpoint.tls, given["cert_file"], given["key_file"])
    elif given["cert_file"] or given["key_file"] or given["sasl"] == "external":
        raise UsageError("logging in with a certificate needs both --tls and --cert-file")
    return endpoint


def _credentials(given: scripts.Options) -> "Credentials":
    from scriptlangs.pil.irc.login import NICKSERV, PLAIN, Credentials

    if given["sasl"] and given["nickserv"]:
        raise UsageError("choose one of --sasl and --nickserv")
    method = NICKSERV if given["nickserv"] else given["sasl"] or ""
    name = given["account_password_env"]
    if (given["account"] or name) and not method:
        raise UsageError("an account needs a way to log in: --sasl or --nickserv")
    password = _variable(name or _ACCOUNT_VARIABLE) if method in (PLAIN, NICKSERV) else ""
    if method in (PLAIN, NICKSERV) and not password:
        raise UsageError(f"the environment variable {name or _ACCOUNT_VARIABLE} is empty")
    name = given["password_env"]
    server_password = _variable(name) if name else os.environ.get(_PASSWORD_VARIABLE, "")
    oper_password = os.environ.get(_OPER_VARIABLE, "")
    return Credentials(method, given["account"] or "", password, server_password, oper_password)


def _variable(name: str) -> str:
    if name not in os.environ:
        raise UsageError(f"the environment variable {name} is not set")
    return os.environ[name]
