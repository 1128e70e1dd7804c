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
from typing import NamedTuple, NoReturn

from scriptlangs.core.errors import UsageError, describe
from scriptlangs.pil.irc.outbox import Outbox, Outgoing
from scriptlangs.pil.irc.pacer import Answered, Excused, Pacer

_CONNECT_SECONDS = 30
# A server that has been silent this long is pinged, and after twice as long given up.
_SILENT_SECONDS = 90.0
_FIRST_DELAY, _LONGEST_DELAY = 1.0, 120.0
_STABLE_SECONDS = 60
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


def add_certificate(security: ssl.SSLContext, cert_file: str, key_file: str | None) -> None:
    """The client's own, by which the server can know it."""

    def refuse_passphrase() -> NoReturn:
        raise UsageError(f"the key in '{key_file or cert_file}' must not have a passphrase")

    try:
        security.load_cert_chain(cert_file, key_file, refuse_passphrase)
    except OSError as error:
        is_unfit = isinstance(error, ssl.SSLError)
        reason = "expected a certificate and its key, as PEM" if is_unfit else describe(error)
        names = f"'{cert_file}' with '{key_file}'" if key_file else f"'{cert_file}'"
        raise UsageError(f"cannot use {names}: {reason}") from None


class Connected(NamedTuple):
    address: str


class Disconnected(NamedTuple):
    reason: str
    delay: float
    unanswered: Sequence[Outgoing]


Event = bytes | Connected | Disconnected | Answered | Excused


class Connection:
    """Connects again and again, and posts events. The other thread calls the public methods."""

    def __init__(self, endpoint: Endpoint, outbox: Outbox, post: Callable[[Event], None]) -> None:
        self._endpoint = endpoint
        self._outbox = outbox
        self._post = post
        outbox.on_change = self._ring
        # These pass the outbox by, and die with the socket.
        self._urgent: deque[bytes] = deque()
        self._is_hanging_up = False
        self._resuming = threading.Event()
        self._closing = threading.Event()
        self._bell, self._bell_push = socket.socketpair()
        self._bell_push.setblocking(False)
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def send_at_once(self, *lines: bytes) -> None:
        self._urgent.extend(lines)
        self._ring()

    def hang_up(self) -> None:
        """End this connection, but not the client."""
        self._urgent.append(b"QUIT")
        self._is_hanging_up = True
        self._ring()

    def resume(self) -> None:
        """Allow the next connection, now that nothing meant for the last can reach it."""
        self._resuming.set()

    def close(self, last: bytes) -> None:
        self._urgent.append(last)
        self._closing.set()
        self._resuming.set()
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
            pacer = Pacer(self._outbox, self._endpoint.pace, self._post)
            try:
                with self._open() as link:
                    self._urgent.clear()
                    self._is_hanging_up = False
                    self._post(Connected(link.getsockname()[0]))
                    reason = self._serve(link, pacer)
            except (OSError, UnicodeError, MemoryError) as error:
                reason = _reason(error)
            if time.monotonic() - started > _STABLE_SECONDS:
                delay = _FIRST_DELAY
            self._resuming.clear()
            self._post(Disconnected(reason, delay, pacer.unanswered()))
            if not self._closing.wait(delay):
                self._resuming.wait()
            delay = min(2 * delay, _LONGEST_DELAY)

    def _open(self) -> socket.socket:
        host, port, tls, _ = self._endpoint
        link = socket.create_connection((host, port), _CONNECT_SECONDS)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return tls.wrap_socket(link, server_hostname=host) if tls else link

    def _serve(self, link: socket.socket, pacer: Pacer) -> str:
        """Exchange lines until the connection ends, and say why it did."""
        unfinished = b""
        heard, probed = time.monotonic(), False
        while True:
            closing = self._closing.is_set() or self._is_hanging_up
            while self._urgent:
                link.sendall(self._urgent.popleft() + b"\r\n")
            if closing:
                return "closed"
            for line in pacer.take_due(time.monotonic()):
                link.sendall(line + b"\r\n")
            pause = pacer.pause(time.monotonic())
            if self._bell in select.select([link, self._bell], [], [], pause)[0]:
                self._bell.recv(4096)
            while data := _receive(link):
                heard, probed = time.monotonic(), False
                *lines, unfinished = (unfinished + data).split(b"\n")
                unfinished = unfinished[:_MAX_INCOMING_LINE]
                for line in lines:
                    if ping := _PING.match(line):
                        link.sendall(b"PONG" + ping[1][:500] + b"\r\n")
                    if not pacer.hear(line := line.rstrip(b"\r")):
                        self._post(line)
            if data is not None:
                return "the server closed the connection"
            silence = time.monotonic() - heard
            if silence > 2 * _SILENT_SECONDS or pacer.is_ignored(time.monotonic()):
                return "the server does not answer"
            if silence > _SILENT_SECONDS and not probed:
                self._urgent.append(b"PING :alive")
                probed = True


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
