"""A server on loopback, the client under test, and other users who watch it."""

import os
import re
import socket
import subprocess
import threading
import time
from contextlib import suppress

from tests.support import COMMAND, need_program

PATIENCE = 60
LOOPBACK = "127.0.0.1"

_CONFIGURATION = """
[Global]
Name = irc.test
Info = test
AdminInfo1 = test
AdminInfo2 = test
AdminEMail = test
Network = TestNet
Listen = 127.0.0.1
Ports = {port}
MotdPhrase = hello
Password = {password}
[Limits]
MaxConnectionsIP = 0
MaxPenaltyTime = 0
[Options]
DNS = no
Ident = no
PAM = no
"""
_TLS = "[SSL]\nCertFile = {0}/cert.pem\nKeyFile = {0}/key.pem\nPorts = {1}\n"

# The limits of Debian's inspircd.conf: a burst of ten commands, then one a second, and 8 KB held.
_INSPIRCD = """
<server name="irc.test" description="test" network="TestNet">
<bind address="127.0.0.1" port="{port}" type="clients">
<connect allow="*" timeout="60" threshold="10" pingfreq="120" hardsendq="262144" softsendq="8192"
         recvq="8192" localmax="3" globalmax="3" resolvehostnames="no">
<performance quietbursts="yes" softlimit="1024" somaxconn="128" netbuffersize="10240">
<dns server="127.0.0.1" enabled="no">
<path datadir="{folder}" logdir="{folder}">
"""


def make_certificate(name=f"IP:{LOOPBACK}"):
    """cert.pem and key.pem, in the current folder."""
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out cert.pem"
    command = [need_program("openssl"), *request.split(), "-addext", f"subjectAltName={name}"]
    subprocess.run(command, check=True, capture_output=True)


def free_port():
    with socket.create_server((LOOPBACK, 0)) as listener:
        return listener.getsockname()[1]


class Transcript:
    """The lines of a stream, read in the background."""

    def __init__(self, stream, on_line=lambda line: None):
        self.lines = []
        self._seen = 0
        self._ended = False
        self._changed = threading.Condition()
        threading.Thread(target=self._read, args=(stream, on_line), daemon=True).start()

    def _read(self, stream, on_line):
        with suppress(OSError), stream:
            for data in stream:
                line = data.decode("utf-8", "surrogateescape").rstrip("\r\n")
                on_line(line)
                with self._changed:
                    self.lines.append(line)
                    self._changed.notify_all()
        with self._changed:
            self._ended = True
            self._changed.notify_all()

    def expect(self, pattern):
        """The first match after the line that matched last."""
        deadline = time.monotonic() + PATIENCE
        with self._changed:
            while True:
                while self._seen < len(self.lines):
                    self._seen += 1
                    if found := re.search(pattern, self.lines[self._seen - 1]):
                        return found
                alive = not self._ended and self._changed.wait(deadline - time.monotonic())
                assert alive, f"no line matches {pattern!r} in:\n" + "\n".join(self.lines)


class Ngircd:
    def __init__(self, folder, password="", tls=False):
        self._program = need_program("ngircd")
        self._folder = folder
        self._password = password
        self._tls = tls
        for _ in range(5):  # another process may take a free port first
            self.port, self.tls_port = free_port(), free_port()
            if self.start():
                return
        raise AssertionError("ngircd cannot listen")

    def start(self):
        text = _CONFIGURATION.format(port=self.port, password=self._password)
        path = self._folder / "ngircd.conf"
        path.write_text(text + (_TLS.format(self._folder, self.tls_port) if self._tls else ""))
        self._process = subprocess.Popen(
            [self._program, "--nodaemon", "--config", path],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        log = Transcript(self._process.stdout)
        for _ in range(1 + self._tls):
            if not log.expect("(Now listening)|Can't bind")[1]:
                self.stop()
                return False
        return True

    def stop(self):
        self._process.kill()
        self._process.wait()


class Inspircd:
    def __init__(self, folder):
        self.port = free_port()
        path = folder / "inspircd.conf"
        path.write_text(_INSPIRCD.format(port=self.port, folder=folder))
        options = ["--nofork", "--nopid", "--nolog", "--runasroot", f"--config={path}"]
        self._process = subprocess.Popen(
            [need_program("inspircd"), *options], stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        Transcript(self._process.stdout).expect("is now running")

    def stop(self):
        self._process.kill()
        self._process.wait()


class Peer(Transcript):
    """One end of a connection, spoken by hand."""

    def __init__(self, link):
        self._link = link
        self.answers_pings = True
        link.settimeout(None)
        super().__init__(link.makefile("rb"), self._answer_ping)

    def _answer_ping(self, line):
        if line.startswith("PING ") and self.answers_pings:
            self.send(f"PONG {line[5:]}")

    def send(self, *lines):
        text = "".join(f"{line}\r\n" for line in lines)
        self._link.sendall(text.encode("utf-8", "surrogateescape"))

    def stop(self):
        with suppress(OSError):
            self._link.shutdown(socket.SHUT_RDWR)
        self._link.close()


class User(Peer):
    def __init__(self, server, nick, channel="#c"):
        super().__init__(socket.create_connection((LOOPBACK, server.port)))
        self.send(f"NICK {nick}", "USER user 0 * :Real Name")
        self.expect(" 001 ")
        self.send(f"JOIN {channel}")
        self.expect(" 366 ")

    def hear(self):
        """The text of the next message."""
        return self.expect(r"^\S+ (?:PRIVMSG|NOTICE) \S+ :(.*)")[1]


class Client(Transcript):
    """`scriptlangs irc` as a process. Its errors stand among its other lines."""

    def __init__(self, port, *options, stdin=subprocess.PIPE, env=None):
        words = ["irc", "--server", f"{LOOPBACK}:{port}", "--nick", "bot", "--pace", "0", *options]
        self.process = subprocess.Popen(
            [*COMMAND, *map(str, words)],
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "SCRIPTLANGS_IRC_PASSWORD": "", **(env or {})},
            bufsize=0,
        )
        super().__init__(self.process.stdout)

    def type(self, *lines):
        self.process.stdin.write("".join(f"{line}\n" for line in lines).encode())

    def status(self):
        return self.process.wait(PATIENCE)

    def stop(self):
        self.process.kill()
        self.process.wait()
        if self.process.stdin:
            self.process.stdin.close()
        assert not [line for line in self.lines if "Traceback" in line], "\n".join(self.lines)
