"""The command as a process: how it ends, and under a real editor."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support import COMMAND, need_program, spawn

START = {"id": 1, "method": "initialize", "params": {"capabilities": {}}}


def framed(*messages):
    bodies = [json.dumps({"jsonrpc": "2.0", **each}).encode() for each in messages]
    return b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)


@pytest.mark.parametrize(
    ("last", "status"),
    [
        ([{"id": 2, "method": "shutdown"}, {"method": "exit"}], 0),
        ([{"method": "exit"}], 1),
        ([], 1),
    ],
)
def test_the_exit_status_tells_whether_it_was_shut_down(last, status):
    outcome = spawn("lsp", input=framed(START, *last))
    assert (outcome.stderr, outcome.status) == ("", status)


def test_a_malformed_request_is_answered_and_does_no_harm():
    bad = {"id": 2, "method": "textDocument/hover", "params": {}}
    stream = (
        framed(START, bad) + b"Content-Length: 1\r\n\r\n{" + framed({"id": 3, "method": "shutdown"})
    )
    outcome = spawn("lsp", input=stream)
    assert "invalid parameters for textDocument/hover" in outcome.stdout
    assert "Traceback" not in outcome.stdout
    assert (outcome.stderr, outcome.status) == ("", 0)


def test_a_wrong_option_is_reported_at_the_start():
    outcome = spawn("lsp", "--dialect", "cobol")
    assert outcome.status == 2
    assert "there is no dialect 'cobol'" in outcome.stderr


def test_a_signal_ends_it_while_it_waits():
    with subprocess.Popen([*COMMAND, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as it:
        it.stdin.write(framed(START))
        it.stdin.flush()
        it.stdout.readline()
        it.terminate()
        assert it.wait(60) == -signal.SIGTERM


def test_neovim_mends_renames_and_formats_a_program(tmp_path):
    script = tmp_path / "a.pas"
    script.write_bytes(
        "program a;\r\nvar n:real;\r\nbegin\r\nwriteln('😀é',n);\r\nend.\r\n".encode()
    )
    homes = {f"XDG_{each}_HOME": str(tmp_path) for each in ("CACHE", "CONFIG", "DATA", "STATE")}
    session = Path(__file__).with_name("session.lua")
    done = subprocess.run(
        [need_program("nvim"), "--headless", "--clean", "-n", script, "-S", session],
        env={**os.environ, **homes, "SERVER": json.dumps([*COMMAND, "lsp"])},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {"marked": "sqtr", "hovered": True}
    expected = "program a;\r\nvar total:real;\r\nbegin\r\nwriteln('😀é',sqrt(total));\r\nend.\r\n"
    formatted = spawn("fmt", "--lang", "pascal", "-", input=expected).stdout
    assert script.read_bytes().decode() == formatted != expected
