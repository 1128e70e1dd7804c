import socket
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.pil.irc.rig import LOOPBACK, PATIENCE, Client, Ngircd, Peer, User


@pytest.fixture
def own(tmp_path, monkeypatch):
    """Stops what it is given when the test ends. The test runs in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    with ExitStack() as stack:

        def keep(started):
            stack.callback(started.stop)
            return started

        yield keep


@pytest.fixture
def server(own, tmp_path):
    return own(Ngircd(tmp_path))


@pytest.fixture
def ann(own, server):
    """The first in #c, and so its operator."""
    return own(User(server, "ann"))


@pytest.fixture
def start(own, server, ann):
    """Starts the client, with scripts given by name, and waits until it is in #c."""

    def start_client(*options, **scripts):
        for name, text in scripts.items():
            Path(f"{name}.pil").write_text(text, encoding="utf-8")
        loads = [f"--load={name}.pil" for name in scripts]
        client = own(Client(server.port, "--join", "#c", *loads, *options))
        ann.expect(" JOIN ")
        return client

    return start_client


@pytest.fixture
def listener():
    """A server that the test itself plays."""
    with socket.create_server((LOOPBACK, 0)) as listening:
        listening.settimeout(PATIENCE)
        yield listening


@pytest.fixture
def accept(own, listener):
    """Takes the client's next connection, and waits until it has introduced itself."""

    def take(wrap=lambda link: link):
        peer = own(Peer(wrap(listener.accept()[0])))
        peer.expect("^USER ")
        return peer

    return take


@pytest.fixture
def connect(own, listener):
    return lambda *options, **more: own(Client(listener.getsockname()[1], *options, **more))


@pytest.fixture
def welcome(connect, accept):
    def start(*options, features="NETWORK=Fake", **keywords):
        client, peer = connect(*options, **keywords), accept()
        peer.send(":fake 001 bot :Welcome", f":fake 005 bot {features} :are supported")
        return client, peer

    return start
