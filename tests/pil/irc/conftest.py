from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.pil.irc.rig import Client, Ngircd, User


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
