"""Commands, keys, sockets and C, which Pascal reaches in other ways on Windows."""

import os
import subprocess
import sys

import pytest

from scriptlangs import pascal
from tests.pascal import test_sockets as sockets
from tests.pascal.helpers import program
from tests.support import COMMAND

pytestmark = pytest.mark.parametrize("engine", ["python", "native"])


def output(engine, statements, declarations=""):
    return pascal.run(program(statements, declarations), engine=engine).stdout


def test_commands_run_in_the_programs_directory(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's é").mkdir()
    statements = f"""chdir("it's é"); write(system('echo a>made'):1, system('exit 3'):2);
        popen(f, 'echo b', readmode); readln(f, s); close(f); write(s:2);
        popen(f, '"{sys.executable}" -c "open(input(), ''w'')"', writemode);
        writeln(f, 'piped'); close(f)"""
    assert output(engine, statements) == "0 3 b"
    assert sorted(os.listdir("it's é")) == ["made", "piped"]


def test_keys_from_a_pipe(engine):
    statements = "writeln(keypressed); repeat until keypressed; write(readkey, readkey, keypressed)"
    command = [*COMMAND, "run", "--engine", engine, "--lang", "pascal", "-e", program(statements)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline().split() == [b"false"]
            assert process.communicate(b"ab", 100)[0].split() == [b"ab", b"false"]
        finally:
            process.kill()


def test_socket_options(engine):
    statements = """stay.l_onoff := 1; stay.l_linger := 7; size := 4; i := 20;
        ok(setsockopt(two, SOL_SOCKET, SO_LINGER, addr(stay), 4)); fill(stay, 0);
        ok(getsockopt(two, SOL_SOCKET, SO_LINGER, addr(stay), size)); write(stay.l_linger:1);
        ok(setsockopt(two, SOL_SOCKET, SO_RCVTIMEO, addr(i), 4));
        ok(getsockopt(two, SOL_SOCKET, SO_RCVTIMEO, addr(j), size)); write(j:3);
        ok(recv(two, addr(buffer), 1, 0)); ok(send(three, addr(buffer), 5, 0));
        ready.fd_count := 1; ready.fd_array[0] := two; ok(select(0, ready, null, null, null));
        ok(ioctlsocket(two, FIONREAD, mode)); write(mode:2)"""
    statements = sockets.START + sockets.CONNECTED + statements
    assert output(engine, statements, sockets.DECLARATIONS) == "7 20!10060 5"


def test_a_taken_port_and_a_refused_connection(engine):
    statements = f"""{sockets.START} one := bound(SOCK_STREAM);
        three := createsocket(AF_INET, SOCK_STREAM, 0); ok(bind(three, addr(name), size));
        {sockets.CONNECTING} look(two, 50)"""
    assert output(engine, statements, sockets.DECLARATIONS + sockets.SETS) == "!10048 1:001"


@pytest.mark.skipif(os.name != "nt", reason="the libraries are those of Windows")
def test_the_errors_of_external_calls(engine):
    declarations = """at: address;
        function errno: address; external dll='ucrtbase.dll' name='_errno';
        function remove(name: cstring): integer; external dll='ucrtbase.dll';
        function strerror(number: integer): cstring; external dll='ucrtbase.dll';
        procedure SetLastError(code: integer); external dll='kernel32.dll';
        function LastError: integer; external dll='kernel32.dll' name='GetLastError';"""
    statements = """i := remove('absent'); at := errno; move(at, j, 4); write(strerror(j));
        SetLastError(77); writeln; write(LastError:1)"""
    assert output(engine, statements, declarations) == "No such file or directory\n77"
