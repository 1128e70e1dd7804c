"""WinSock2.inc, on loopback."""

import ctypes.util
import socket
import subprocess

import pytest

from tests.pascal.helpers import output, run_error
from tests.support import COMMAND, ROOT

DECLARATIONS = """{$I winsock2.inc}
    var data: WSADATA; one, two, three: SOCKET; name, peer: sockaddr_in; size: integer;
      buffer: cstring; ready: fd_set; patience: timeval; mode: u_long; host: p_hostent;
      at: ^address; stay: linger;
    procedure ok(outcome: integer);
      begin if outcome = SOCKET_ERROR then write('!', WSAGetLastError:1) end;
    function bound(kind: integer): SOCKET;
    var s: SOCKET;
    begin
      s := createsocket(AF_INET, kind, 0);
      fill(name, 0); name.sin_family := AF_INET; name.sin_addr := htonl(INADDR_LOOPBACK);
      size := sizeof(name);
      ok(bind(s, addr(name), size)); ok(getsockname(s, addr(name), size));
      bound := s
    end;
"""
START = "ok(WSAStartup($0202, data));"
CONNECTED = """one := bound(SOCK_STREAM); ok(listen(one, SOMAXCONN));
    two := createsocket(AF_INET, SOCK_STREAM, 0); ok(connect(two, addr(name), size));
    three := accept(one, addr(peer), size);"""


def run(statements, **options):
    return output(START + statements, DECLARATIONS, timeout=60, **options)


def test_a_tcp_exchange():
    statements = """buffer := 'hello'; write(send(two, addr(buffer), 5, 0):1); buffer := '';
        ready.fd_count := 1; ready.fd_array[0] := three;
        write(select(0, ready, null, null, null):2); ok(ioctlsocket(three, FIONREAD, mode));
        write(mode:2, recv(three, addr(buffer), 2, MSG_PEEK):2, ' ', buffer);
        write(recv(three, addr(buffer), sizeof(buffer), 0):2, ' ', buffer);
        ok(getpeername(three, addr(name), size)); write(name.sin_port = peer.sin_port);
        ok(shutdown(two, SD_SEND)); write(recv(three, addr(buffer), 9, 0):2);
        ok(closesocket(two)); ok(closesocket(two)); ok(WSACleanup); ok(listen(one, 1))"""
    assert run(CONNECTED + statements) == "5 1 5 2 he 5 hello    true 0!10038!10093"


def test_a_udp_exchange():
    statements = """one := bound(SOCK_DGRAM); k := name.sin_port; two := bound(SOCK_DGRAM);
        buffer := 'ping'; for i := 1 to 2 do ok(sendto(one, addr(buffer), 4, 0, addr(name), size));
        buffer := ''; ok(recv(two, addr(buffer), 3, 0)); write(buffer);
        write(recvfrom(two, addr(buffer), 9, 0, addr(peer), size):2, buffer, peer.sin_port = k);
        buffer := 'pong'; ok(connect(two, addr(peer), size)); ok(send(two, addr(buffer), 4, 0));
        fill(buffer, 0); ok(recvfrom(one, addr(buffer), 9, 0, 0, null)); write(buffer)"""
    assert run(statements) == "!10040pin 4ping    truepong"


def test_not_blocking():
    statements = """mode := 1; ok(ioctlsocket(two, FIONBIO, mode));
      ok(recv(two, addr(buffer), 1, 0));
        ready.fd_count := 1; ready.fd_array[0] := two; patience.tv_usec := 1000;
        write(select(0, ready, null, null, patience):2, ready.fd_count:2);
        ok(ioctlsocket(two, SIOCATMARK, mode)); write(mode:2);
        write(WSAGetLastError = WSAEWOULDBLOCK); WSASetLastError(0); write(WSAGetLastError:2)"""
    assert run(CONNECTED + statements) == "!10035 0 0 1    true 0"


def test_options():
    statements = """one := bound(SOCK_STREAM); size := 4;
        i := 1; ok(setsockopt(one, SOL_SOCKET, SO_KEEPALIVE, addr(i), 4));
        ok(getsockopt(one, SOL_SOCKET, SO_KEEPALIVE, addr(j), size)); write(j <> 0);
        ok(getsockopt(one, SOL_SOCKET, SO_TYPE, addr(j), size)); write(j = SOCK_STREAM);
        stay.l_onoff := 1; stay.l_linger := 7;
        ok(setsockopt(one, SOL_SOCKET, SO_LINGER, addr(stay), sizeof(stay))); fill(stay, 0);
        ok(getsockopt(one, SOL_SOCKET, SO_LINGER, addr(stay), size)); write(stay.l_linger:2);
        ok(getsockopt(one, SOL_SOCKET, SO_DONTLINGER, addr(j), size)); write(j:2);
        ok(getsockopt(one, SOL_SOCKET, 999, addr(j), size));
        two := bound(SOCK_DGRAM); i := 20; ok(setsockopt(two, SOL_SOCKET, SO_RCVTIMEO, addr(i), 4));
        ok(recv(two, addr(buffer), 1, 0))"""
    assert run(statements) == "    true    true 7 0!10042!10060"


def test_a_refused_connection():
    statements = """one := bound(SOCK_STREAM); two := createsocket(AF_INET, SOCK_STREAM, 0);
        write(connect(two, addr(name), size):1, WSAGetLastError = WSAECONNREFUSED)"""
    assert run(statements) == "-1    true"


CONNECTING = """two := createsocket(AF_INET, SOCK_STREAM, 0); mode := 1;
    ok(ioctlsocket(two, FIONBIO, mode)); i := connect(two, addr(name), size);"""
SETS = """var readable, writable, failed: fd_set;
    procedure look(s: SOCKET; seconds: integer);
    begin
      readable.fd_count := 1; readable.fd_array[0] := s; writable := readable; failed := readable;
      patience.tv_sec := seconds;
      write(select(0, readable, writable, failed, patience):2, ':',
        readable.fd_count:1, writable.fd_count:1, failed.fd_count:1)
    end;"""


def test_select_tells_how_a_connection_went():
    error = "ok(getsockopt(two, SOL_SOCKET, SO_ERROR, addr(j), size)); write(j:6); size := 16;"
    statements = f"""one := bound(SOCK_STREAM); look(one, 0); {CONNECTING}
        look(two, 50); look(two, 0); {error} ok(send(two, addr(buffer), 1, 0));
        ok(listen(one, 1)); i := connect(two, addr(name), size); look(two, 50); {error}
        ok(connect(two, addr(name), size)); look(one, 50)"""
    assert output(START + statements, DECLARATIONS + SETS).split() == [
        *["0:000", "1:001", "1:001", "10061!10057"],
        *["1:010", "0!10056", "1:100"],
    ]


def test_a_port_is_taken_until_its_socket_is_closed():
    again = "two := createsocket(AF_INET, SOCK_STREAM, 0); ok(bind(two, addr(name), size));"
    serve = """ok(listen(one, 1)); two := createsocket(AF_INET, SOCK_STREAM, 0);
        ok(connect(two, addr(name), size)); ok(closesocket(accept(one, null, null)));
        ok(recv(two, addr(buffer), 1, 0)); ok(closesocket(two));"""
    statements = f"""one := bound(SOCK_STREAM); {again} {serve} {again} ok(closesocket(one));
        write(' '); {again} one := two; write(' '); {again} {serve}
        ok(getsockopt(one, SOL_SOCKET, SO_REUSEADDR, addr(j), size)); write(j:2)"""
    assert run(statements) == "!10048!10048  !10048 0"


NEW = "one := createsocket(AF_INET, SOCK_{}, 0); size := 16;".format
SEND, RECEIVE = (
    "ok(send({}, addr(buffer), 1, 0));".format,
    "ok(recv({}, addr(buffer), 1, 0));".format,
)
RESET = """stay.l_onoff := 1; ok(setsockopt(three, SOL_SOCKET, SO_LINGER, addr(stay), 4));
    ok(closesocket(three));"""


@pytest.mark.parametrize(
    ("statements", "errors"),
    [
        (NEW("STREAM") + SEND("one") + RECEIVE("one") + "ok(shutdown(one, 1))", [10057] * 3),
        (NEW("STREAM") + "ok(listen(one, 1)); ok(getsockname(one, addr(name), size))", [10022] * 2),
        (NEW("DGRAM") + SEND("one") + RECEIVE("one") + "ok(listen(one, 1))", [10057, 10022, 10045]),
        (CONNECTED + "ok(shutdown(two, SD_BOTH));" + SEND("two") + RECEIVE("two"), [10058] * 2),
        (CONNECTED + RESET + RECEIVE("two") * 2 + SEND("two"), [10054] * 3),
        (CONNECTED + "ok(listen(two, 1)); ok(connect(one, addr(name), size))", [10056, 10022]),
        (CONNECTED + "size := 4; ok(accept(one, addr(peer), size))", [10014]),
        (
            "one := bound(SOCK_DGRAM); two := bound(SOCK_DGRAM); ok(closesocket(two));"
            "ok(connect(one, addr(name), size));" + SEND("one") + RECEIVE("one"),
            [10054],
        ),
        (
            CONNECTED + "i := 10; ok(setsockopt(two, SOL_SOCKET, SO_SNDTIMEO, addr(i), 4));"
            "i := 2048; ok(setsockopt(two, SOL_SOCKET, SO_SNDBUF, addr(i), 4));"
            "repeat i := send(two, addr(data), sizeof(data), 0) until i < 0; ok(i)",
            [10060],
        ),
    ],
)
def test_errors_are_those_of_windows(statements, errors):
    assert output(START + statements, DECLARATIONS) == "".join(f"!{each}" for each in errors)


def test_conversions():
    statements = """write(hex(data.wVersion), ' ', hex(htonl($01020304)), ' ', hex(ntohl(1)));
        write(' ', hex(htons($80)), ' ', ntohs(256):1, ' ');
        buffer := '10.0.0.1'; w := inet_addr(addr(buffer)); write(hex(w), ' ');
        i := lstrcpy(addr(buffer), inet_ntoa(w + 1)); write(buffer, lstrlen(addr(buffer)):2);
        buffer := 'nonsense'; write(inet_addr(addr(buffer)) = INADDR_NONE)"""
    assert run(statements) == "202 4030201 1000000 8000 1 100000A 11.0.0.1 8    true"


def test_hosts(monkeypatch):
    def look_up(host):
        if host not in ("example", "127.0.0.9"):
            raise socket.gaierror
        return "example.test", ["alias"], ["127.0.0.9", "127.0.0.10"]

    monkeypatch.setattr(socket, "gethostbyname_ex", look_up)
    monkeypatch.setattr(socket, "gethostbyaddr", look_up)
    show = "i := lstrcpy(addr(buffer), {}); write(buffer, ' ');".format
    statements = f"""ok(gethostname(addr(buffer), sizeof(buffer))); write(buffer, ' ');
        buffer := 'example'; host := gethostbyname(addr(buffer)); {show("host^.h_name")}
        at := host^.h_aliases; {show("at^")} at := host^.h_aliases + sizeof(address);
        write(at^ = null, host^.h_length:2, ' ');
        at := host^.h_addr_list + sizeof(address); at := at^; {show("inet_ntoa(at^)")}
        w := htonl($7F000009); host := gethostbyaddr(addr(w), 4, AF_INET); {show("host^.h_name")}
        write(gethostbyname(addr(buffer)) = nil, WSAGetLastError = WSAHOST_NOT_FOUND)"""
    assert run(statements).split() == [
        socket.gethostname(),
        *["example.test", "alias", "true", "8", "127.0.0.10", "example.test", "true", "true"],
    ]


def test_a_host_has_the_size_of_an_address(monkeypatch):
    monkeypatch.setattr(socket, "gethostbyname_ex", lambda name: (name, [], ["127.0.0.9"]))
    statements = """buffer := 'example'; host := gethostbyname(addr(buffer));
        at := host^.h_addr_list; move(at^, name.sin_addr, host^.h_length);
        at := at^; peer.sin_addr := at^;
        write(host^.h_length = sizeof(address), hex(name.sin_addr):8, hex(peer.sin_addr):8)"""
    assert run(statements) == "    true 900007F 900007F"


@pytest.mark.parametrize(
    "routine",
    [
        "external dll='kernel32.dll' name='lstrlenA'",
        f"external dll='{ctypes.util.find_library('c')}' name='strlen'",
        "begin lstrlen := 8 end",
    ],
)
def test_a_program_can_declare_its_own_lstrlen(routine):
    own = f"function lstrlen(text: address): integer; {routine};"
    assert output("write(lstrlen(inet_ntoa(10)):1)", DECLARATIONS + own) == "8"


def test_a_result_cannot_be_overrun():
    statements = "at := inet_ntoa(1) + 5000; at^ := null"
    assert "no variable at the address" in run_error(statements, DECLARATIONS).message


@pytest.mark.parametrize(
    ("options", "message"),
    [({"sandbox": True}, "does not allow using the network"), ({"timeout": 0.3}, "time limit")],
)
def test_the_sandbox_and_the_limits(options, message):
    statements = "one := bound(SOCK_STREAM); ok(listen(one, 1)); ok(accept(one, null, null))"
    assert message in run_error(START + statements, DECLARATIONS, **options).message


def test_the_echo_server():
    command = [
        *COMMAND,
        "run",
        "--timeout",
        "60",
        ROOT / "corpora/pascal/examples/echo_server.pas",
        "0",
        "1",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        port = int(server.stdout.readline().split()[-1])
        with socket.create_connection(("127.0.0.1", port), 60) as client:
            client.sendall(message := bytes(range(256)) * 20)
            client.shutdown(socket.SHUT_WR)
            assert client.makefile("rb").read() == message
        assert server.wait(60) == 0
