"""The functions of WinSock2.inc, on the host's sockets. Numbers and structures are Windows's."""

import errno
import socket
import struct
from collections.abc import Callable
from typing import TypeVar

from scriptlangs.core.integers import wrap32
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library.addresses import Memory
from scriptlangs.pascal.library.endpoints import MAX_DATAGRAM, Endpoint, fault, select_ready
from scriptlangs.pascal.library.extents import Extent
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.failures import shown
from scriptlangs.pascal.runtime.machine import Machine

_T = TypeVar("_T")

_FAILED = -1
_NOT_INITIALISED, _BAD_VERSION, _HOST_NOT_FOUND = 10093, 10092, 11001
# Windows numbers these from 10035 on, as BSD does from 35.
_BSD_ERRORS = """
EWOULDBLOCK EINPROGRESS EALREADY ENOTSOCK EDESTADDRREQ EMSGSIZE EPROTOTYPE ENOPROTOOPT
EPROTONOSUPPORT ESOCKTNOSUPPORT EOPNOTSUPP EPFNOSUPPORT EAFNOSUPPORT EADDRINUSE EADDRNOTAVAIL
ENETDOWN ENETUNREACH ENETRESET ECONNABORTED ECONNRESET ENOBUFS EISCONN ENOTCONN ESHUTDOWN
ETOOMANYREFS ETIMEDOUT ECONNREFUSED ELOOP ENAMETOOLONG EHOSTDOWN EHOSTUNREACH
"""
_CODES = {getattr(errno, name): code for code, name in enumerate(_BSD_ERRORS.split(), 10035)}
_CODES |= {errno.EINPROGRESS: 10035, errno.EPIPE: 10058}

_AF_INET, _NAME_SIZE, _SET_SIZE = 2, 16, 64
_ADDRESS_SIZE = 8
_KINDS = {1: socket.SOCK_STREAM, 2: socket.SOCK_DGRAM, 3: socket.SOCK_RAW}
_FLAGS = {1: socket.MSG_OOB, 2: socket.MSG_PEEK, 4: socket.MSG_DONTROUTE}
_FIONBIO, _FIONREAD, _SIOCATMARK = wrap32(0x8004667E), 0x4004667F, 0x40047307
_SOL_SOCKET, _LINGER, _DONT_LINGER, _MAX_MESSAGE_SIZE = 0xFFFF, 0x80, ~0x80, 0x2003
_NO_DELAY = (6, 1)
_OPTIONS = {
    0x1: "SO_DEBUG", 0x2: "SO_ACCEPTCONN", 0x4: "SO_REUSEADDR", 0x8: "SO_KEEPALIVE",
    0x10: "SO_DONTROUTE", 0x20: "SO_BROADCAST", 0x100: "SO_OOBINLINE",
    0x1001: "SO_SNDBUF", 0x1002: "SO_RCVBUF", 0x1005: "SO_SNDTIMEO", 0x1006: "SO_RCVTIMEO",
    0x1007: "SO_ERROR", 0x1008: "SO_TYPE",
}  # fmt: skip
_GIVE_NIL = ("gethostbyname", "gethostbyaddr")
_NEED_NO_START = ("wsa", "hton", "ntoh", "inet_", "lstr")


def _code(error: OSError) -> int:
    if isinstance(error, socket.gaierror | socket.herror):
        return _HOST_NOT_FOUND
    number = error.errno or errno.EINVAL
    return _CODES.get(number, 10000 + number % 10000)


def _swapped(value: int, size: int) -> int:
    return int.from_bytes((value % 256**size).to_bytes(size, "little"), "big")


class Sockets:
    """A method `c_name` is the function `name`. Addresses arrive as integers, 0 for `null`."""

    def __init__(self, machine: Machine) -> None:
        self._memory = machine.service(Memory)
        self._context = machine.context
        self._is_calling = False
        self._open: dict[int, Endpoint] = {}
        self._starts = self._last_error = 0
        self._results: dict[str, Extent] = {}
        machine.context.cleanup.callback(self._abandon_all)

    def function(self, symbol: bytes, count: int) -> Callable[..., int]:
        name = symbol.decode("latin-1").lower()
        method = getattr(self, f"c_{name}", None)
        if method is None or method.__code__.co_argcount != count + 1:
            raise RunError(f"the sockets library has no {shown(symbol)} with {count} parameters")

        def call(*arguments: int) -> int:
            try:
                if not self._starts and not name.startswith(_NEED_NO_START):
                    raise fault(_NOT_INITIALISED)
                result: int = method(*map(int, arguments))
            except (OSError, OverflowError) as error:
                self._last_error = _code(error if isinstance(error, OSError) else OSError())
                return 0 if name in _GIVE_NIL else _FAILED
            return result

        return call

    def _abandon_all(self) -> None:
        while self._open:
            _, each = self._open.popitem()
            if self._is_calling:
                each.abandon()
            else:
                each.close()

    def _wait(self, blocking_call: Callable[[], _T]) -> _T:
        def call() -> _T:
            try:
                return blocking_call()
            finally:
                self._is_calling = False

        self._is_calling = True
        return self._context.wait(call)

    def _socket(self, handle: int) -> Endpoint:
        if handle not in self._open:
            raise fault(errno.ENOTSOCK)
        return self._open[handle]

    def _register(self, new: Endpoint) -> int:
        self._open[new.host.fileno()] = new
        return new.host.fileno()

    def _read(self, address: int, count: int) -> bytes:
        if count < 0 or (count and not address):
            raise fault(errno.EFAULT)
        return self._memory.read(address, count) if count else b""

    def _integer(self, address: int) -> int:
        return int.from_bytes(self._read(address, 4), "little", signed=True)

    def _give(self, data: bytes, address: int, length_address: int) -> None:
        """Store a result whose room, and then whose size, is in a var parameter."""
        if not address or self._integer(length_address) < len(data):
            raise fault(errno.EFAULT)
        self._memory.write(address, data)
        self._memory.write(length_address, struct.pack("<i", len(data)))

    def _name(self, address: int, length: int) -> tuple[str, int]:
        data = self._read(address, _NAME_SIZE if length >= _NAME_SIZE else -1)
        if data[:2] != struct.pack("<H", _AF_INET):
            raise fault(errno.EAFNOSUPPORT)
        return socket.inet_ntoa(data[4:8]), int.from_bytes(data[2:4], "big")

    def _give_name(self, name: tuple[str, int], address: int, length_address: int) -> int:
        data = struct.pack("<H", _AF_INET) + struct.pack(
            ">H4s8x", name[1], socket.inet_aton(name[0])
        )
        self._give(data, address, length_address)
        return 0

    def _keep(self, purpose: str, size: int) -> int:
        """A variable for a result, good until the next call of its kind."""
        if purpose not in self._results or self._results[purpose].size < size:
            type = types.String("", max(size, 1024), True)
            self._results[purpose] = Extent([b""], 0, type, 0, type)
        return self._memory.address_of(self._results[purpose])

    def c_wsastartup(self, version: int, data: int) -> int:
        major, minor = min((version & 255, version >> 8 & 255), (2, 2))
        if not major or not data:
            return 10014 if major else _BAD_VERSION
        self._memory.write(
            data, struct.pack("<4B257s129s", major, minor, 2, 2, b"WinSock 2.0", b"Running")
        )
        self._starts += 1
        return 0

    def c_wsacleanup(self) -> int:
        if not self._starts:
            raise fault(_NOT_INITIALISED)
        self._starts -= 1
        while self._open and not self._starts:
            self._wait(self._open.popitem()[1].close)
        return 0

    def c_wsagetlasterror(self) -> int:
        return self._last_error

    def c_wsasetlasterror(self, code: int) -> int:
        self._last_error = code
        return 0

    def c_socket(self, family: int, kind: int, protocol: int) -> int:
        if family != _AF_INET or kind not in _KINDS:
            raise fault(errno.ESOCKTNOSUPPORT if family == _AF_INET else errno.EAFNOSUPPORT)
        return self._register(Endpoint(socket.socket(socket.AF_INET, _KINDS[kind], protocol)))

    def c_closesocket(self, handle: int) -> int:
        self._socket(handle)
        self._wait(self._open.pop(handle).close)
        return 0

    def c_shutdown(self, handle: int, how: int) -> int:
        self._socket(handle).shutdown(how)
        return 0

    def c_bind(self, handle: int, name: int, length: int) -> int:
        self._socket(handle).bind(self._name(name, length))
        return 0

    def c_listen(self, handle: int, backlog: int) -> int:
        self._socket(handle).listen(backlog)
        return 0

    def c_accept(self, handle: int, name: int, length: int) -> int:
        listener = self._socket(handle)
        if name and length and self._integer(length) < _NAME_SIZE:
            raise fault(errno.EFAULT)
        new, peer = self._wait(listener.accept)
        accepted = self._register(new)
        if name and length:
            self._give_name(peer, name, length)
        return accepted

    def c_connect(self, handle: int, name: int, length: int) -> int:
        own, peer = self._socket(handle), self._name(name, length)
        self._wait(lambda: own.connect(peer))
        return 0

    def c_send(self, handle: int, buffer: int, count: int, flags: int) -> int:
        return self.c_sendto(handle, buffer, count, flags, 0, 0)

    def c_sendto(
        self, handle: int, buffer: int, count: int, flags: int, to: int, length: int
    ) -> int:
        own, data = self._socket(handle), self._read(buffer, count)
        peer = self._name(to, length) if to and not own.is_stream else None
        return self._wait(lambda: own.send(data, _host_flags(flags), peer))

    def c_recv(self, handle: int, buffer: int, count: int, flags: int) -> int:
        return self.c_recvfrom(handle, buffer, count, flags, 0, 0)

    def c_recvfrom(
        self, handle: int, buffer: int, count: int, flags: int, sender: int, length: int
    ) -> int:
        own = self._socket(handle)
        self._read(buffer, count)  # nothing is taken unless there is room for it
        data, peer = self._wait(lambda: own.receive(count, _host_flags(flags)))
        if data[:count]:
            self._memory.write(buffer, data[:count])
        if peer and sender and length:
            self._give_name(peer, sender, length)
        if len(data) > count:
            raise fault(errno.EMSGSIZE)
        return len(data)

    def c_select(self, _: int, reading: int, writing: int, failing: int, timeout: int) -> int:
        addresses = (reading, writing, failing)
        sets = [self._socket_set(each) if each else [] for each in addresses]
        seconds, microseconds = struct.unpack("<ii", self._read(timeout, 8)) if timeout else (0, 0)
        if not any(sets) or min(seconds, microseconds) < 0:
            raise fault(errno.EINVAL)
        limit = seconds + microseconds / 1e6 if timeout else None
        ready = self._wait(lambda: select_ready((sets[0], sets[1], sets[2]), limit))
        for address, group in zip(addresses, ready, strict=True):
            if address:
                handles = [each.host.fileno() for each in group]
                self._memory.write(
                    address, struct.pack(f"<{len(handles) + 1}i", len(handles), *handles)
                )
        return sum(map(len, ready))

    def _socket_set(self, address: int) -> list[Endpoint]:
        count = min(self._integer(address), _SET_SIZE)
        handles = struct.unpack(f"<{max(count, 0)}i", self._read(address + 4, 4 * count))
        return [self._socket(each) for each in dict.fromkeys(handles)]

    def c_ioctlsocket(self, handle: int, command: int, argument: int) -> int:
        own, value = self._socket(handle), self._integer(argument)
        if wrap32(command) == _FIONBIO:
            own.host.setblocking(not value)
        elif command == _FIONREAD:
            self._memory.write(argument, struct.pack("<i", own.waiting_bytes()))
        elif command == _SIOCATMARK:
            self._memory.write(argument, struct.pack("<i", not own.has_urgent_data()))
        else:
            raise fault(errno.EINVAL)
        return 0

    def c_getsockname(self, handle: int, name: int, length: int) -> int:
        return self._give_name(self._socket(handle).name(), name, length)

    def c_getpeername(self, handle: int, name: int, length: int) -> int:
        return self._give_name(self._socket(handle).host.getpeername(), name, length)

    def c_getsockopt(self, handle: int, level: int, option: int, value: int, length: int) -> int:
        own = self._socket(handle)
        if (level, option) == (_SOL_SOCKET, _MAX_MESSAGE_SIZE):
            number = MAX_DATAGRAM
        elif (level, option) == _NO_DELAY:
            number = own.host.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
        elif level == _SOL_SOCKET and option in (_LINGER, _DONT_LINGER):
            is_on, seconds = own.linger()
            number = is_on | seconds << 16 if option == _LINGER else not is_on
        else:
            number = own.option(key := _host_option(level, option))
            number = _code(fault(number)) if number and key == socket.SO_ERROR else number
        self._give(struct.pack("<i", wrap32(number)), value, length)
        return 0

    def c_setsockopt(self, handle: int, level: int, option: int, value: int, length: int) -> int:
        own = self._socket(handle)
        number = int.from_bytes(self._read(value, min(length, 4) or -1), "little")
        if (level, option) == _NO_DELAY:
            own.host.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, bool(number))
        elif (level, option) == (_SOL_SOCKET, _LINGER):
            own.set_linger(bool(number & 0xFFFF), number >> 16)
        elif (level, option) == (_SOL_SOCKET, _DONT_LINGER):
            own.set_linger(not number, own.linger()[1])
        else:
            own.set_option(_host_option(level, option), wrap32(number))
        return 0

    def c_gethostname(self, name: int, length: int) -> int:
        data = socket.gethostname().encode() + b"\0"
        if not name or length < len(data):
            raise fault(errno.EFAULT)
        self._memory.write(name, data)
        return 0

    def c_gethostbyname(self, name: int) -> int:
        try:
            host = self._memory.read_string(name).decode() if name else socket.gethostname()
            return self._host_entry(*self._wait(lambda: socket.gethostbyname_ex(host)))
        except UnicodeError:
            raise socket.gaierror from None

    def c_gethostbyaddr(self, address: int, length: int, family: int) -> int:
        if family != _AF_INET:
            raise fault(errno.EAFNOSUPPORT)
        host = socket.inet_ntoa(self._read(address, 4 if length >= 4 else -1))
        return self._host_entry(*self._wait(lambda: socket.gethostbyaddr(host)))

    def _host_entry(self, name: str, aliases: list[str], hosts: list[str]) -> int:
        """A hostent, followed by its two tables of addresses and by what those point to."""
        items = [each.encode() + b"\0" for each in (name, *aliases)]
        # Irie programs read a host as an `address`, and check that `h_length` is its size.
        items += [socket.inet_aton(each).ljust(_ADDRESS_SIZE, b"\0") for each in hosts]
        header = struct.Struct("<QQhhQ")
        tables = header.size + _ADDRESS_SIZE * (len(items) + 1)
        start = self._keep("host", tables + sum(map(len, items)))
        places = [start + tables + sum(map(len, items[:index])) for index in range(len(items))]
        split = 1 + len(aliases)
        names = start + header.size
        data = header.pack(places[0], names, _AF_INET, _ADDRESS_SIZE, names + _ADDRESS_SIZE * split)
        data += struct.pack(f"<{len(items) + 1}Q", *places[1:split], 0, *places[split:], 0)
        self._memory.write(start, data + b"".join(items))
        return start

    def c_inet_addr(self, text: int) -> int:
        try:
            return int.from_bytes(
                socket.inet_aton(self._memory.read_string(text).decode()), "little"
            )
        except (OSError, UnicodeError):
            return _FAILED

    def c_inet_ntoa(self, host: int) -> int:
        start = self._keep("address", 16)
        self._memory.write(
            start, socket.inet_ntoa(struct.pack("<i", wrap32(host))).encode() + b"\0"
        )
        return start

    def c_htonl(self, value: int) -> int:
        return _swapped(value, 4)

    def c_htons(self, value: int) -> int:
        return _swapped(value, 2)

    c_ntohl, c_ntohs = c_htonl, c_htons

    def c_lstrlen(self, text: int) -> int:
        return len(self._memory.read_string(text)) if text else 0

    def c_lstrcpy(self, target: int, text: int) -> int:
        self._memory.write(target, self._memory.read_string(text) + b"\0")
        return target

    c_lstrlena, c_lstrcpya = c_lstrlen, c_lstrcpy


def _host_flags(flags: int) -> int:
    return sum(host for bit, host in _FLAGS.items() if flags & bit)


def _host_option(level: int, option: int) -> int:
    if level != _SOL_SOCKET or option not in _OPTIONS:
        raise fault(errno.ENOPROTOOPT)
    return int(getattr(socket, _OPTIONS[option]))
