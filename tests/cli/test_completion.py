"""Shell completion, set up by the very lines of the docs."""

import os
import re
import shlex
import sys
from contextlib import closing

import pytest

from tests.support import ROOT, need_program, spawn
from tests.tmux import Pane

PAGE = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
SHELLS = {"bash": "--norc", "zsh": "-f", "fish": "--no-config"}


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ch", ["plain,check"]),
        ("run --lang p", ["plain,pil", "plain,pika", "plain,pascal"]),
        ("run --dialect i", ["plain,irie", "plain,iso"]),
        ("gsc --record p", ["plain,paragraph"]),
        ("run --state x", ["file,x"]),
        ("check --unit-path x", ["dir,x"]),
        ("debug x", ["file,x"]),
    ],
)
def test_what_is_offered(typed, offered):
    variables = {
        "_SCRIPTLANGS_COMPLETE": "bash_complete",
        "COMP_WORDS": f"scriptlangs {typed}",
        "COMP_CWORD": str(len(typed.split())),
    }
    assert spawn(env={**os.environ, **variables}).stdout.split() == offered


@pytest.mark.parametrize("shell", SHELLS)
def test_the_tab_key_completes(shell, tmp_path):
    set_up = re.search(rf"^# {shell}\b.*\n(.*)", PAGE, re.MULTILINE)[1]
    (tmp_path / "homework.pas").write_text("program p; begin writeln(6 * 7:1) end.")
    place = {"HOME": tmp_path, "PATH": os.path.dirname(sys.executable) + ":" + os.environ["PATH"]}
    words = ["env", *[f"{name}={value}" for name, value in place.items()], need_program(shell)]
    with closing(Pane()) as pane:
        pane.open(f"cd {shlex.quote(str(tmp_path))}; {shlex.join(words)} {SHELLS[shell]}")
        pane.tell("send-keys", f"{set_up}; echo set''-up", "Enter")
        pane.expect_anywhere("set-up")
        for typed, whole in [("scriptlangs ru", "run"), ("--dia", "--dialect"), ("tu", "turbo")]:
            pane.tell("send-keys", "--", typed, "Tab")
            pane.expect(whole)
        pane.tell("send-keys", "homew", "Tab")
        pane.expect("homework.pas")
        pane.tell("send-keys", "Enter")
        pane.expect_anywhere("\n42\n")
