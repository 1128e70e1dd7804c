"""The debugger in a real terminal, which tmux provides."""

import shlex
import time
from contextlib import closing
from pathlib import Path

import pytest

from tests.support import COMMAND
from tests.tmux import Pane

PROGRAM = """
    program ask;
    var n, rounds: integer;
    begin
      write('Number? ');
      readln(n);
      writeln('got ', n:1);
      while n = 0 do rounds := 1;
    end.
"""


class DebuggerPane(Pane):
    def start(self, words, environment=""):
        line = (
            f"trap : INT; {environment} {shlex.join(COMMAND)} debug {words}; echo status $?; read x"
        )
        self.open(line)


@pytest.fixture
def pane(save):
    save("ask.pas", PROGRAM)
    with closing(DebuggerPane()) as pane:
        yield pane


@pytest.mark.parametrize("options", ["", "--timeout 600"])
def test_the_script_and_the_debugger_share_the_keyboard(pane, options):
    pane.start(f"{options} ask.pas")
    pane.expect("begin\n(debug)")
    pane.enter("n", then="write('Number? ');\n(debug)")
    pane.enter(then="Number?\n>   5    readln(n);\n(debug)")
    pane.enter("p eof(", then="found the end of the expression\n(debug)")
    pane.enter("tbreak 7", then="(temporary)\n(debug)")
    pane.enter("c", then="(debug) c")
    pane.enter("0", then="rounds := 1;\n(debug)")
    pane.enter("p rou", "Tab", then="(debug) p rounds\n0\n(debug)")
    pane.enter("Up", " + 5", then="\n5\n(debug)")
    pane.tell("send-keys", "C-d")
    pane.expect("status 0")


@pytest.mark.parametrize("options", ["", "--timeout 600"])
def test_ctrl_c_stops_the_script_where_it_waits_and_where_it_loops(pane, options):
    pane.start(f"{options} --ex c ask.pas")
    pane.expect("Number?")
    time.sleep(0.2)  # for the way from the question to the reading
    pane.tell("send-keys", "C-c")
    pane.expect("Interrupted in the main program at ask.pas:5\n>   5    readln(n);\n(debug)")
    pane.tell("send-keys", "half a command", "C-c")
    pane.expect("half a command\n(debug)")
    pane.enter("p n + 1", then="\n1\n(debug)")
    pane.enter("c", then="(debug) c")
    pane.enter("0", then="got 0")
    pane.tell("send-keys", "C-c")
    pane.expect("at ask.pas:7\n>   7    while n = 0 do rounds := 1;\n(debug)")
    pane.enter("q", then="status 0")


@pytest.mark.parametrize("environment", ["", "TERM=dumb"])
def test_the_prompt_and_a_script_that_takes_single_keys(pane, save, environment):
    save("keys.pas", "uses crt; var c: char;\nbegin\nc := readkey;\nc := readkey\nend.")
    pane.start("--ex n keys.pas", environment)
    pane.expect("readkey;\n(debug)")
    for key, line in (("a", "c := readkey"), ("b", "end.")):
        pane.enter("n", then="(debug) n")
        pane.tell("send-keys", key)
        pane.expect(f"{line}\n(debug)")
        pane.enter("p c", then=f"(debug) p c\n'{key}'\n(debug)")


def test_redirected_streams_and_time_spent_stopped_are_the_scripts_own(pane, save):
    save("in", "7\n")
    pane.start("--timeout 1 ask.pas <in >out 2>err")
    pane.expect("begin\n(debug)")
    pane.enter("u 6", then="n:1);\n(debug)")
    time.sleep(1.5)
    pane.enter("p n", then="\n7\n(debug)")
    pane.enter("c", then="The script has ended with status 0.\nstatus 0")
    assert (Path("out").read_text(), Path("err").read_text()) == ("Number? got 7\n", "")
