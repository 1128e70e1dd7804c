"""The host's sockets, made to behave as those of Windows do. Faults are raised as `OSError`."""

import errno
import select
import socket
import struct
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Literal, TypeVar

_T = TypeVar("_T")
Name = tuple[str, int]
Sets = tuple[list["Endpoint"], list["Endpoint"], list["Endpoint"]]  # to read, to write, failed

MAX_DATAGRAM = 65507
_IS_WINDOWS = sys.platform == "win32"
_LINGER = "HH" if _IS_WINDOWS else "ii"
_LOOKING_SECONDS = 0.2  # how soon a `select` notices that its run has ended
_AS_SET = (socket.SO_REUSEADDR, socket.SO_SNDBUF, socket.SO_RCVBUF)  # the host's values differ


def fault(number: int) -> OSError:
    return OSError(number, "")


class Endpoint:
    def __init__(self, host: socket.socket, is_connected: bool = False) -> None:
        self.host = host
        self.is_stream = host.type == socket.SOCK_STREAM
        self._state: Literal["new", "connecting", "refused", "connected", "listening"]
        self._state = "connected" if is_connected else "new"
        self._error = 0  # of a connection that failed, until the program has asked for it
        self._is_reset = False
        self._shut: set[int] = set()
        self._options = {socket.SO_REUSEADDR: 0}

    @property
    def is_live(self) -> bool:
        """Whether it can be ready. Unix calls a stream ready that has no connection."""
        return not self.is_stream or self._state in ("connected", "listening")

    def state(self) -> str:
        if self._state == "connecting" and any(_ready(([], [self], [self]), 0)):
            self._error = self.host.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
            self._state = "refused" if self._error else "connected"
        return self._state

    def name(self) -> Name:
        name: Name = self.host.getsockname()
        if not name[1] and self.host.type != socket.SOCK_RAW:
            raise fault(errno.EINVAL)
        return name

    def _share_port(self, is_shared: bool) -> None:
        """Lets a server restart at once. Unix then also gives the port to a second socket, unless
        the first listens."""
        if self.is_stream and not _IS_WINDOWS and not self._options[socket.SO_REUSEADDR]:
            self.host.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, is_shared)

    def bind(self, name: Name) -> None:
        try:
            self.host.bind(name)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise
            self._share_port(True)
            try:
                self.host.bind(name)
            finally:
                self._share_port(False)

    def listen(self, backlog: int) -> None:
        if not self.is_stream:
            raise fault(errno.EOPNOTSUPP)
        if self.state() == "connected":
            raise fault(errno.EISCONN)
        self.name()
        self._share_port(True)
        self.host.listen(min(backlog, socket.SOMAXCONN))
        self._state = "listening"

    def accept(self) -> tuple["Endpoint", Name]:
        while True:
            try:
                host, peer = self.host.accept()
                break
            except BlockingIOError:
                if not self.host.getblocking():  # SO_RCVTIMEO is not for `accept`
                    raise
        host.setblocking(self.host.getblocking())
        accepted = Endpoint(host, is_connected=True)
        accepted._options = dict(self._options)
        return accepted, peer

    def connect(self, peer: Name) -> None:
        if self.is_stream:
            refusals = {"connected": errno.EISCONN, "connecting": errno.EALREADY}
            if number := {**refusals, "listening": errno.EINVAL}.get(self.state()):
                raise fault(number)
            if self._state == "refused" and not _IS_WINDOWS:
                self.host.connect_ex(peer)  # only ends the last attempt
            self._state, self._error = "new", 0
        try:
            self.host.connect(peer)
        except BlockingIOError:
            self._state = "connecting"
            raise
        self._state = "connected"

    def shutdown(self, how: int) -> None:
        if how not in (socket.SHUT_RD, socket.SHUT_WR, socket.SHUT_RDWR):
            raise fault(errno.EINVAL)
        if self.is_stream:
            if self.state() != "connected":
                raise fault(errno.ENOTCONN)
            try:
                self.host.shutdown(how)
            except OSError as error:
                if error.errno != errno.ENOTCONN:  # both ends have finished already
                    raise
        self._shut |= {socket.SHUT_RD, socket.SHUT_WR} if how == socket.SHUT_RDWR else {how}

    def send(self, data: bytes, flags: int, peer: Name | None) -> int:
        flags |= getattr(socket, "MSG_NOSIGNAL", 0)
        if peer:
            return self._transfer(socket.SHUT_WR, lambda: self.host.sendto(data, flags, peer))
        if self.state() != "connected":
            raise fault(errno.ENOTCONN)
        return self._transfer(socket.SHUT_WR, lambda: self.host.send(data, flags))

    def receive(self, count: int, flags: int) -> tuple[bytes, Name | None]:
        """A datagram comes whole, with its sender."""
        if not self.is_stream:
            self.name()
            return self._transfer(socket.SHUT_RD, lambda: self.host.recvfrom(MAX_DATAGRAM, flags))
        if self.state() != "connected":
            raise fault(errno.ENOTCONN)
        return self._transfer(socket.SHUT_RD, lambda: self.host.recv(count, flags)), None

    def _transfer(self, direction: int, call: Callable[[], _T]) -> _T:
        if direction in self._shut:
            raise fault(errno.ESHUTDOWN)
        if self._is_reset:
            raise fault(errno.ECONNRESET)
        try:
            return call()
        except BlockingIOError:
            raise fault(errno.ETIMEDOUT if self.host.getblocking() else errno.EWOULDBLOCK) from None
        except (ConnectionResetError, ConnectionRefusedError, BrokenPipeError):
            self._is_reset = self.is_stream
            raise fault(errno.ECONNRESET) from None

    def waiting_bytes(self) -> int:
        if sys.platform == "win32":
            import ctypes

            count, handle = ctypes.c_ulong(), ctypes.c_size_t(self.host.fileno())
            if ctypes.windll.ws2_32.ioctlsocket(handle, 0x4004667F, ctypes.byref(count)):
                raise fault(errno.EINVAL)
            return count.value
        import fcntl
        import termios

        return int(struct.unpack("i", fcntl.ioctl(self.host, termios.FIONREAD, bytes(4)))[0])

    def has_urgent_data(self) -> bool:
        return any(_ready(([], [], [self]), 0))

    def option(self, option: int) -> int:
        """One of `SOL_SOCKET`. A timeout is in milliseconds, and an error is the host's number."""
        if option in self._options:
            return self._options[option]
        if option in (socket.SO_SNDTIMEO, socket.SO_RCVTIMEO) and not _IS_WINDOWS:
            data = self.host.getsockopt(socket.SOL_SOCKET, option, struct.calcsize("ll"))
            seconds, microseconds = struct.unpack("ll", data)
            return int(seconds * 1000 + microseconds // 1000)
        if option == socket.SO_ERROR and self.state() == "refused":
            error, self._error = self._error, 0
            return error
        return self.host.getsockopt(socket.SOL_SOCKET, option)

    def set_option(self, option: int, value: int) -> None:
        if option in (socket.SO_SNDTIMEO, socket.SO_RCVTIMEO) and not _IS_WINDOWS:
            seconds, milliseconds = divmod(value % 2**32, 1000)
            data = struct.pack("ll", seconds, milliseconds * 1000)
            self.host.setsockopt(socket.SOL_SOCKET, option, data)
        else:
            self.host.setsockopt(socket.SOL_SOCKET, option, value)
        if option in _AS_SET:
            self._options[option] = value

    def linger(self) -> tuple[bool, int]:
        data = self.host.getsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.calcsize(_LINGER))
        is_on, seconds = struct.unpack(_LINGER, data)
        return bool(is_on), seconds

    def set_linger(self, is_on: bool, seconds: int) -> None:
        data = struct.pack(_LINGER, is_on, seconds)
        self.host.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, data)

    def close(self) -> None:
        with self.host, suppress(OSError):
            self._share_port(True)

    def abandon(self) -> None:
        """Close it, and wake a call that a limit has left waiting."""
        with suppress(OSError):
            self.host.shutdown(socket.SHUT_RDWR)
        self.close()


def select_ready(sets: Sets, seconds: float | None) -> Sets:
    """A connection that could not be made is in the third set only."""
    deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
    members = [each for group in sets for each in group]
    while all(each.host.fileno() >= 0 for each in members):
        pending = [each for each in members if each.state() == "connecting"]
        refused = [each for each in sets[2] if each._state == "refused"]
        reading, writing, failing = ([each for each in group if each.is_live] for group in sets)
        left = 0 if refused else max(deadline - time.monotonic(), 0)
        found = _ready((reading, writing + pending, failing + pending), min(left, _LOOKING_SECONDS))
        reading, writing, failing = ([it for it in group if it not in pending] for group in found)
        if reading or writing or failing or not (left or (any(found) and not refused)):
            return reading, writing, failing + refused
    raise fault(errno.ENOTSOCK)


def _ready(sets: Sets, seconds: float) -> Sequence[list[Endpoint]]:
    if not any(sets):
        time.sleep(seconds)
        return sets
    if sys.platform == "win32":
        reading, writing, failing = ([each.host for each in group] for group in sets)
        found = select.select(reading, writing, failing, seconds)
        return [
            [it for it in own if it.host in hosts] for own, hosts in zip(sets, found, strict=True)
        ]
    # Unlike `select`, this takes descriptors above 1023.
    wanted, poller = (select.POLLIN, select.POLLOUT, select.POLLPRI), select.poll()
    for each in {each for group in sets for each in group}:
        poller.register(
            each.host, sum(it for it, own in zip(wanted, sets, strict=True) if each in own)
        )
    events, ended = dict(poller.poll(seconds * 1000)), select.POLLERR | select.POLLHUP
    masks = (select.POLLIN | ended, select.POLLOUT | ended, select.POLLPRI)
    ready = [
        [each for each in group if events.get(each.host.fileno(), 0) & mask]
        for group, mask in zip(sets, masks, strict=True)
    ]
    if events and not any(ready):  # `poll` reports an ended connection unasked
        time.sleep(min(seconds, 0.01))
    return ready
