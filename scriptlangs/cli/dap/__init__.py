"""The debugger for editors: the Debug Adapter Protocol, on standard input and output."""

from contextlib import closing

from scriptlangs.cli.dap import streams
from scriptlangs.cli.dap.session import Session
from scriptlangs.cli.scripts import Options


def serve(given: Options) -> None:
    """One session. A launch adds its options to those `given`."""
    connection, relays = streams.take_over()
    with closing(relays):
        Session(connection, relays, given).serve()
