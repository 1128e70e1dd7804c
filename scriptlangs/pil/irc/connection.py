"""The socket, in a thread of its own, so that PING is answered whatever a script is doing."""

import re
import select
import socket
import ssl
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from scriptlangs.core.errors import UsageError, describe

_CONNECT_SECONDS = 30
# A server that has been silent this long is pinged, and after twice as long given up.
_SILENT_SECONDS = 90.0
_FIRST_DELAY, _LONGEST_DELAY = 1.0, 120.0
_STABLE_SECONDS = 60
_BURST_LINES = 5
_BYTES_PER_PAUSE = 200
_MAX_INCOMING_LINE = 16_384

_PING = re.compile(rb"(?:@\S* +)?(?::\S* +)?PING\b([^\r\0]*)", re.IGNORECASE)


class Endpoint(NamedTuple):
    host: str
    port: int
    tls: ssl.SSLContext | None
    pace: float

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def make_endpoint(server: str, tls: bool, ca_file: str | None, pace: float) -> Endpoint:
    parts = re.fullmatch(r"(?:\[([^\s\]]+)\]|([^\s:/\[\]]+))(?::([0-9]{1,5}))?", server)
    port = int(parts[3] or (6697 if tls else 6667)) if parts else 0
    if not (parts and 0 < port < 65536):
        raise UsageError(f"--server takes HOST:PORT, as in irc.example.org:6667, not '{server}'")
    if not 0 <= pace <= 60:
        raise UsageError("--pace takes 0 to 60 seconds")
    if ca_file and not tls:
        raise UsageError("--ca-file makes sense only with --tls")
    try:
        security = ssl.create_default_context(cafile=ca_file) if tls else None
    except OSError as error:
        raise UsageError(f"cannot use the certificates in '{ca_file}': {_reason(error)}") from None
    return Endpoint(parts[1] or parts[2], port, security, pace)


class Connected(NamedTuple):
    address: str


class Disconnected(NamedTuple):
    reason: str
    delay: float


Event = bytes | Connected | Disconnected


class Connection:
    """Connects again and again, and posts events. The other thread calls the public methods."""

    def __init__(self, endpoint: Endpoint, post: Callable[[Event], None]) -> None:
        self._endpoint = endpoint
        self._post = post
        # Lines of the protocol go first and die with the socket. The others wait for `release`.
        self._urgent: deque[bytes] = deque()
        self._paced: deque[bytes] = deque()
        self._held = True
        self._clock = 0.0
        self._closing = threading.Event()
        self._bell, self._bell_push = socket.socketpair()
        self._bell_push.setblocking(False)
        self._thread = threading.Thread(target=self._run, daemon=True)

    @property
    def waiting(self) -> int:
        return len(self._paced)

    def start(self) -> None:
        self._thread.start()

    def send(self, lines: Sequence[bytes]) -> None:
        self._paced.extend(lines)
        self._ring()

    def send_next(self, line: bytes) -> None:
        self._paced.appendleft(line)
        self._ring()

    def send_at_once(self, *lines: bytes) -> None:
        self._urgent.extend(lines)
        self._ring()

    def release(self, first: Sequence[bytes]) -> None:
        """The server has welcomed us: send `first`, and then the lines that have waited."""
        self._paced.extendleft(reversed(first))
        self._held = False
        self._ring()

    def drop_waiting(self) -> list[bytes]:
        dropped = []
        with suppress(IndexError):
            while True:
                dropped.append(self._paced.pop())
        return dropped

    def close(self, last: bytes) -> None:
        self._urgent.append(last)
        self._closing.set()
        self._ring()
        self._thread.join(1)
        if not self._thread.is_alive():
            self._bell.close()
            self._bell_push.close()

    def _ring(self) -> None:
        with suppress(OSError):
            self._bell_push.send(b"!")

    def _run(self) -> None:
        delay = _FIRST_DELAY
        while not self._closing.is_set():
            started = time.monotonic()
            try:
                with self._open() as link:
                    self._urgent.clear()
                    self._held = True
                    self._post(Connected(link.getsockname()[0]))
                    reason = self._serve(link)
            except (OSError, UnicodeError, MemoryError) as error:
                reason = _reason(error)
            self._held = True
            if time.monotonic() - started > _STABLE_SECONDS:
                delay = _FIRST_DELAY
            self._post(Disconnected(reason, delay))
            self._closing.wait(delay)
            delay = min(2 * delay, _LONGEST_DELAY)

    def _open(self) -> socket.socket:
        host, port, tls, _ = self._endpoint
        link = socket.create_connection((host, port), _CONNECT_SECONDS)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return tls.wrap_socket(link, server_hostname=host) if tls else link

    def _serve(self, link: socket.socket) -> str:
        """Exchange lines until the connection ends, and say why it did."""
        unfinished = b""
        heard, probed = time.monotonic(), False
        while True:
            closing = self._closing.is_set()
            pause = self._send_due(link)
            if closing:
                return "closed"
            if self._bell in select.select([link, self._bell], [], [], pause)[0]:
                self._bell.recv(4096)
            while data := _receive(link):
                heard, probed = time.monotonic(), False
                *lines, unfinished = (unfinished + data).split(b"\n")
                unfinished = unfinished[:_MAX_INCOMING_LINE]
                for line in lines:
                    if ping := _PING.match(line):
                        link.sendall(b"PONG" + ping[1][:500] + b"\r\n")
                    self._post(line.rstrip(b"\r"))
            if data is not None:
                return "the server closed the connection"
            silence = time.monotonic() - heard
            if silence > 2 * _SILENT_SECONDS:
                return "the server does not answer"
            if silence > _SILENT_SECONDS and not probed:
                self._urgent.append(b"PING :alive")
                probed = True

    def _send_due(self, link: socket.socket) -> float:
        """Send what the pace allows, and give the time until it is worth trying again.

        As in RFC 1459's flood control, each line puts a clock forward, and that clock may run
        only a few lines ahead of the real one.
        """
        pace = self._endpoint.pace
        while self._urgent:
            link.sendall(self._urgent.popleft() + b"\r\n")
        while not self._held:
            now = time.monotonic()
            try:
                is_free = self._paced[0].startswith(b"PING ")
                wait = self._clock - now - _BURST_LINES * pace
                if wait > 0 and not is_free:
                    return wait
                line = self._paced.popleft()
            except IndexError:
                break
            if not is_free:
                self._clock = max(self._clock, now) + pace * (1 + len(line) / _BYTES_PER_PAUSE)
            link.sendall(line + b"\r\n")
        return _SILENT_SECONDS / 10


def _receive(link: socket.socket) -> bytes | None:
    """What has arrived: None for nothing, and no bytes for the end."""
    link.setblocking(False)
    try:
        return link.recv(16_384)
    except (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError):
        return None
    finally:
        link.settimeout(_CONNECT_SECONDS)


def _reason(error: Exception) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate cannot be verified: {error.verify_message}"
    if isinstance(error, ssl.SSLError):
        return f"TLS failed: {(error.reason or 'no reason given').lower().replace('_', ' ')}"
    if isinstance(error, OSError):
        return describe(error)
    return "out of memory" if isinstance(error, MemoryError) else "that is not a host name"
