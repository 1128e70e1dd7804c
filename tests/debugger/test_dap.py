"""Whole sessions of `debug --dap`."""

import json
import os
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from jsonschema import ValidationError

from tests.debugger.editor import Editor, validate
from tests.support import cli

PASCAL = """
    program squares;
    type point = record x, y: integer end;
    var i, total: integer; corner: point; table: array [1..500] of integer;
    function square(n: integer): integer;
    begin
      square := n * n
    end;
    begin
      corner.x := 3; corner.y := 4; table[250] := 7; total := 0;
      for i := 1 to 4 do
        total := total + square(i);
      writeln(total:1);
      writeln(total div (total - 30))
    end.
"""
ENDLESS = {
    "a.pas": "program p; var n: integer; begin writeln('up'); while true do n := 1 end.",
    "a.gsc": 'print "up"; while (1 == 1) { set #n, 1; }',
    "a.pil": "writeln('up'); while 1 do n := 1",
    "a.str": "w<up,1,j<1",
    "a.pika": "print('up'); for (; true; ) n = 1",
}


@pytest.fixture
def connect(save):
    with ExitStack() as editors:
        yield lambda *options: editors.enter_context(closing(Editor(*options)))


@pytest.fixture
def editor(connect):
    return connect()


def test_the_schema_is_strict_enough_to_matter():
    event = {"seq": 1, "type": "event", "event": "stopped", "body": {"reason": "step"}}
    validate(event)
    with pytest.raises(ValidationError):
        validate({**event, "body": {}})


def test_pascal(editor, save):
    editor.launch(save("a.pas", PASCAL), stopOnEntry=True)
    (loop,) = editor.break_at("a.pas", {"line": 11, "condition": "i = 3"})
    editor.ask("setExceptionBreakpoints", filters=[])
    editor.ask("configurationDone")
    assert editor.stop() == ("entry", 8)
    assert editor.ask("threads")["threads"][0]["id"] == 1
    assert editor.frames()[0]["source"]["path"] == os.path.abspath("a.pas")
    assert editor.go("next") == ("step", 9)
    assert editor.go("next", granularity="statement") == ("step", 9)
    assert editor.go("next") == ("step", 10)
    editor.ask("continue", threadId=1)
    assert editor.event("stopped")["hitBreakpointIds"] == [loop["id"]]
    assert editor.go("stepIn") == ("step", 5)
    assert [each["line"] for each in editor.frames()] == [5, 11]
    outer = editor.ask("stackTrace", threadId=1, startFrame=1, levels=1)
    assert (len(outer["stackFrames"]), outer["totalFrames"]) == (1, 2)
    assert (editor.value("n + 1"), editor.value("total", depth=1)) == ("4", "5")
    variables = editor.variables()
    assert editor.parts(variables["corner"])["y"]["value"] == "4"
    assert variables["table"]["indexedVariables"] == 500
    page = editor.parts(variables["table"], filter="indexed", start=249, count=2)
    assert (page["[250]"]["value"], len(page)) == ("7", 2)
    assert editor.parts(variables["table"], filter="named") == {}
    assert editor.go("stepOut") == ("step", 11)
    assert editor.variables()["value"]["value"] == "9"
    assert editor.go("continue") == ("exception", 13)
    assert editor.output() == "30\n"
    assert "zero" in editor.ask("exceptionInfo", threadId=1)["description"]
    assert editor.value("total") == "30"
    assert editor.finish() == 1
    assert editor.output("stderr").count("a.pas:13:") == 1


def test_gsc(editor, save):
    script = save("a.gsc", "/b+/ line {\n  add #n, 1;\n  print @line;\n}\n")
    editor.launch(script, options=["-n"], inputFile=save("in.txt", "a\nabbc\nc\nb\n"))
    assert editor.break_in("input 3")[0]["verified"]
    editor.break_at(script, 3)
    editor.ask("configurationDone")
    assert editor.stop() == ("breakpoint", 3)
    shown = {name: each["value"] for name, each in editor.variables().items()}
    assert (shown["@line"], shown["#n"]) == (r'"abbc\n"', "1")
    assert '"bb"' in shown.values()
    editor.break_at(script)
    assert editor.go("continue")[0] == "breakpoint"
    assert editor.value("@line") == r'"c\n"'
    assert editor.finish() == 0
    assert editor.output() == "abbc\nb\n"


def test_pil(editor, save):
    script = save("a.pil", "$Rest := *1;\nfor i := 1 to 5 do\n  writeln(i, strtoken($rest));\n")
    editor.launch(script, args=["a", "it's", "c"], options=["--seed", "1"])
    editor.break_at(script, {"line": 3, "hitCondition": "2"})
    editor.ask("configurationDone")
    assert editor.stop() == ("breakpoint", 3)
    assert editor.variables()["$Rest"]["value"] == "'it''s c'"
    editor.break_at(script, {"line": 3, "hitCondition": "2"}, 1)  # the count goes on
    assert editor.go("continue") == ("breakpoint", 3)
    assert editor.value("i") == "3"
    editor.break_at(script)
    assert editor.finish() == 0
    assert editor.output() == "1a\n2it's\n3c\n4\n5\n"


def test_stril(editor, save):
    script = save("a.txt", "d|b<\U0001f600,1,r|a,e<9\nw<|a,j<1\n")
    editor.start(script, lang="stril", input="é\ntwo\n", stopOnEntry=True)
    assert editor.stop() == ("entry", 1)
    assert editor.go("next") == ("step", 1)
    assert editor.frames()[0]["column"] == 8  # in UTF-16
    editor.break_at(script, {"line": 2, "condition": "m|a<tw"})
    assert editor.go("continue") == ("breakpoint", 2)
    assert editor.variables()["|a"]["value"] == '"two"'
    assert editor.finish() == 0
    assert editor.output() == "étwo"


def test_pikascript(editor, save):
    library = save("lib.pika", "twice = function {\n  2 * $0\n}\n")
    script = "run('lib.pika');\nhalf = function {\n  $0 / 2\n};\np.q.r = twice(half(4));\n"
    editor.launch(save("a.pika", script + "evaluate('1 ' # '+ x')"))
    named, unknown = editor.break_in("half", "halv")
    assert (named["line"], unknown["verified"]) == (3, False)
    assert "did you mean 'half'" in unknown["message"]
    editor.break_at(os.path.abspath(library), 2)
    editor.ask("configurationDone")
    assert editor.stop() == ("function breakpoint", 3)
    assert editor.go("continue") == ("breakpoint", 2)
    assert [each["source"]["name"] for each in editor.frames()] == ["lib.pika", "a.pika"]
    assert editor.go("continue") == ("exception", 1)
    reference = editor.frames()[0]["source"]["sourceReference"]
    assert editor.ask("source", sourceReference=reference)["content"] == "1 + x"
    inner = editor.parts(editor.variables()["p"])["q"]
    assert editor.parts(inner)["r"]["value"] == "4"
    assert editor.finish() == 1


@pytest.mark.parametrize("name", ENDLESS)
def test_an_endless_script_can_be_paused_and_left(name, editor, save):
    editor.start(save(name, ENDLESS[name]))
    editor.await_output("up")
    assert editor.refusal("stackTrace", threadId=1) == "the script is running"
    assert editor.go("pause") == ("pause", 1)
    editor.ask("continue", threadId=1)
    editor.break_at(name, 1)
    assert editor.stop() == ("breakpoint", 1)
    editor.break_at(name)
    editor.ask("continue", threadId=1)
    editor.ask("disconnect")
    assert [each.get("event") for each in editor.log[-3:]] == ["exited", "terminated", None]
    assert editor.leave() == (0, "")


def test_a_sleeping_script_can_be_paused_and_terminated(editor, save):
    editor.start(save("a.str", "w<up,y<~,w<never"))
    editor.await_output("up")
    assert editor.go("pause") == ("pause", 1)
    editor.ask("continue", threadId=1)
    editor.ask("terminate")
    assert (editor.end(), editor.output()) == (0, "up")


def test_pause_abandons_an_endless_evaluation(editor, save):
    editor.start(save("a.pika", "print('done')"), stopOnEntry=True)
    editor.stop()
    endless = editor.send("evaluate", {"expression": "for (; true; ) x = 1"})
    editor.ask("pause", threadId=1)
    assert editor.response(endless)["message"] == "it was interrupted"
    assert (editor.finish(), editor.output()) == (0, "done\n")


@pytest.mark.parametrize("stops", [False, True])
def test_the_script_ends_when_the_editor_vanishes(stops, editor, save):
    editor.start(save("a.pika", ENDLESS["a.pika"]), stopOnEntry=stops)
    editor.event("stopped", "output")
    assert editor.leave() == (0, "")


def test_a_script_can_be_left_to_run_on(editor, save):
    editor.launch(save("a.pika", "x = 1;\nsave('out', 'done')"), stopOnEntry=True)
    editor.break_at("a.pika", 2)
    editor.ask("configurationDone")
    editor.stop()
    editor.ask("disconnect", terminateDebuggee=False)
    assert (editor.leave(), Path("out").read_text()) == ((0, ""), "done")


def test_no_output_can_corrupt_the_protocol(editor, save):
    script = r"""
        print("Content-Length: 2\r\n\r\n{}");
        system('printf "a\\377"; cat; echo b > /dev/stdout');
        save('/dev/stdout', 'c');
        system('echo $GREETING >&2');
        print(repeat('é', 200000));
        exitCode = 7
    """
    editor.start(save("a.pika", script), input="typed", env={"GREETING": "hello"})
    assert editor.end() == 7
    assert editor.output() == "Content-Length: 2\r\n\r\n{}\na\ufffdtypedb\nc" + "é" * 200000 + "\n"
    assert editor.output("stderr") == "hello\n"


def test_the_two_streams_stay_in_order(editor, save):
    editor.start(save("a.str", "w<a,o<2,w<b,o<1\n" * 20))
    editor.end()
    texts = [each["body"]["output"] for each in editor.log if each.get("event") == "output"]
    assert "".join(texts) == "ab" * 20


def test_breakpoints_may_come_before_the_launch_and_count_from_zero(editor, save):
    Path("sub dir").mkdir()
    uri = Path(save("sub dir/a.pil", "a := 1;\n\n  b := 2\n")).absolute().as_uri()
    editor.initialize(linesStartAt1=False, columnsStartAt1=False, pathFormat="uri")
    early = editor.break_at(uri, 1, 7, {"line": 0, "condition": "a +"})
    assert not any(each["verified"] for each in early)
    editor.ask("configurationDone")
    editor.ask("launch", program="a.pil", cwd="sub dir")
    moved, past, faulty = (editor.event("breakpoint")["breakpoint"] for _ in early)
    assert (moved["id"], moved["line"], moved["source"]["path"]) == (early[0]["id"], 2, uri)
    assert "no statement" in past["message"] and "expected a value" in faulty["message"]
    assert editor.stop() == ("breakpoint", 2)
    assert editor.frames()[0]["column"] == 2


def test_without_debugging_nothing_stops(editor, save):
    editor.launch(save("a.pil", "writeln(1 / a)"), noDebug=True, stopOnEntry=True)
    editor.break_at("a.pil", 1)
    editor.ask("configurationDone")
    assert editor.end() == 1
    assert "division by zero" in editor.output("stderr")


def test_the_servers_options_hold_for_the_launch(connect, save):
    editor = connect("--sandbox")
    editor.start(save("a.pika", "system('echo free')"), options=["--no-warnings"])
    assert editor.stop() == ("exception", 1)
    assert "sandbox" in editor.ask("exceptionInfo", threadId=1)["description"]
    assert (editor.finish(), editor.output()) == (1, "")


def test_a_launch_that_fails_says_why_and_can_be_repeated(editor, save):
    good, bad = save("a.pil", "writeln(1)"), save("b.pil", "a := ;")
    editor.initialize()
    for arguments, reason in [
        ({}, "give 'program'"),
        ({"program": "c.pil"}, "cannot read 'c.pil'"),
        ({"program": "a\0.pil"}, "null byte"),
        ({"program": bad}, "b.pil:1:6: error"),
        ({"program": good, "args": "x"}, "'args' must be a list"),
        ({"program": good, "args": [1]}, "'args' must be a list of strings"),
        ({"program": good, "lang": "c"}, "'c' is not one of"),
        ({"program": good, "options": ["--help"]}, "No such option"),
        ({"program": good, "options": ["--csv"]}, "an option of gsc"),
        ({"program": good, "options": ["x"]}, "'x' is not an option"),
        ({"program": good, "cwd": "nowhere"}, "cannot use 'nowhere'"),
        ({"program": good, "cwd": ".."}, "cannot read 'a.pil'"),
        ({"program": good, "inputFile": "none"}, "cannot use 'none'"),
        ({"program": good, "inputFile": good, "input": ""}, "not both"),
    ]:
        assert reason in editor.refusal("launch", **arguments)
    editor.ask("launch", program=good)
    assert "only one" in editor.refusal("launch", program=good)
    editor.ask("configurationDone")
    assert (editor.end(), editor.output()) == (0, "1\n")


def test_bad_requests_are_refused_and_change_nothing(editor, save):
    assert "must be 'initialize'" in editor.refusal("threads")
    editor.launch(save("a.pil", "a := 1;\nb := 2"), stopOnEntry=True)
    assert editor.refusal("next", threadId=1) == "the script has not started"
    editor.ask("configurationDone")
    editor.stop()
    stale = editor.frames()[0]["id"]
    editor.go("next")
    for command, arguments, reason in [
        ("initialize", {}, "already"),
        ("attach", {}, "'attach' is not supported"),
        ("scopes", {}, "'frameId' is missing"),
        ("scopes", {"frameId": True}, "'frameId' must be an integer"),
        ("scopes", {"frameId": stale}, "there is no frame"),
        ("variables", {"variablesReference": 999}, "there are no variables"),
        ("stackTrace", {"threadId": 1, "levels": -1}, "negative"),
        ("continue", {"threadId": 2}, "there is no thread 2"),
        ("evaluate", {"expression": " "}, "give an expression"),
        ("evaluate", {"expression": "a / b"}, "division by zero"),
        ("evaluate", {"expression": "\ud800"}, "unexpected"),
        ("exceptionInfo", {"threadId": 1}, "not stopped for an error"),
        ("setBreakpoints", {"source": 1}, "'source' must be an object"),
        ("setBreakpoints", {"source": {"path": "a.pil"}, "breakpoints": [{}]}, "'line' is missing"),
        ("source", {"sourceReference": 5}, "there is no source 5"),
    ]:
        assert reason in editor.refusal(command, **arguments)
    for content in (b"{", b"\xff", b"[]", json.dumps({"type": "request"}).encode()):
        editor.write_framed(content)
    assert editor.value("a") == "1"
    assert editor.output("console").count("a message was ignored") == 4
    editor.ask("continue", threadId=1)
    editor.event("terminated")
    assert editor.refusal("evaluate", expression="a") == "the script has ended"


def test_a_client_that_does_not_speak_the_protocol_is_told_so(editor):
    editor.write(b"break 3\n")
    status, errors = editor.leave()
    assert status == 2 and "expected a header 'Content-Length: N', found 'break 3'" in errors


def test_the_command_line_names_no_script():
    outcome = cli("debug", "--dap", "a.pil")
    assert outcome.status == 2 and "the editor names the script" in outcome.stderr
