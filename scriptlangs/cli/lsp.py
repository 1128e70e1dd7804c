"""`scriptlangs lsp`."""

import gc
import signal
from typing import Any

import click

from scriptlangs import languages
from scriptlangs.cli import options, scripts
from scriptlangs.core.syntax.source import Source


@click.command("lsp", cls=options.GroupingCommand)
@options.lang_option(help="The language of a file for which it cannot be told.")
@click.option("--stdio", is_flag=True, help="Changes nothing; some editors add it.")
@options.language_options("check")
@options.reporting
def command(lang: str | None, **given: Any) -> int:
    """Serve an editor by the Language Server Protocol.

    The editor starts this command, and talks to it on standard input and output. Scripts are
    read as `check` reads them under the same options, and none is ever run.

    \b
    Examples:
      scriptlangs lsp
      scriptlangs lsp --dialect turbo --unit-path lib
    """
    for language in languages.LANGUAGES:
        if any(given.get(name) for name in language.option_names):
            # A wrong option is reported now, and not for each file.
            scripts.make_driver(language, given).analyse(Source(""))
    # There is nothing to put in order, and a thread that waits for input would delay the end.
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if number := getattr(signal, name, None):
            signal.signal(number, signal.SIG_DFL)

    from scriptlangs.lsp.server import Server
    from scriptlangs.lsp.workspace import Workspace

    default = languages.by_name(lang) if lang else None
    server = Server(Workspace(lambda language: scripts.make_driver(language, given), default))
    gc.freeze()  # the protocol's many classes need not be searched after each analysis
    return server.serve()
