"""Parts the protocol from the script, at the level of file descriptors.

The protocol moves to descriptors that no command inherits. What the script, its commands or a
native library then write to 1 and 2 goes into pipes, and from there into output events.
"""

import codecs
import os
import threading
from queue import SimpleQueue
from typing import BinaryIO

from scriptlangs.cli.dap.wire import Connection

# More than a pipe holds, so that one read has all of a marker.
_READ_SIZE = 1 << 21


def take_over() -> "tuple[Connection, Relays]":
    """The script's input is empty until `set_input`."""
    connection = Connection(open(os.dup(0), "rb"), open(os.dup(1), "wb"))  # noqa: SIM115
    with open(os.devnull, "rb") as nothing:
        set_input(nothing)
    return connection, Relays(connection)


def set_input(file: BinaryIO) -> None:
    os.dup2(file.fileno(), 0)


class Relays:
    def __init__(self, connection: Connection) -> None:
        self._errors = os.dup(2)
        self._relays = [_Relay(1, "stdout", connection), _Relay(2, "stderr", connection)]

    def drain(self) -> None:
        """Wait until all that has been written so far is sent."""
        for relay in self._relays:
            relay.drain()

    def close(self) -> None:
        """Give standard error back, for what can no longer be said through the protocol."""
        self.drain()
        os.dup2(self._errors, 2)


class _Relay:
    def __init__(self, descriptor: int, category: str, connection: Connection) -> None:
        self._category = category
        self._connection = connection
        self._reader, self._writer = os.pipe()
        os.dup2(self._writer, descriptor)
        self._marker = os.urandom(16)
        self._passed = SimpleQueue[None]()
        threading.Thread(target=self._relay, daemon=True).start()

    def drain(self) -> None:
        os.write(self._writer, self._marker)
        self._passed.get()

    def _relay(self) -> None:
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        while data := os.read(self._reader, _READ_SIZE):
            pieces = data.split(self._marker)
            if text := decoder.decode(b"".join(pieces), final=not pieces[-1]):
                self._connection.say(self._category, text)
            for _ in pieces[1:]:
                self._passed.put(None)
