import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import scriptlangs
from scriptlangs import CompileError, RunError, ScriptError, pil


class Recorder(pil.Host):
    def __init__(self):
        self.calls = []

    def writeln(self, text):
        self.calls.append(("writeln", text))

    def command(self, line):
        self.calls.append(("command", line))


class Client(Recorder):
    def say(self, text):
        self.calls.append(("say", text))

    def variable(self, name):
        return {"me": "bot", "topic": "/quit"}.get(name)

    def members(self, channel):
        return [f"{channel}-1", f"{channel}-2"]

    def is_op(self, channel, nick):
        return nick.endswith("2")

    def breathe(self):
        self.calls.append(("breathe", ""))


def test_a_host_gets_everything_and_stdout_nothing():
    host = Client()
    script = "writeln($me, $ip, isop('#a', nicklist('#a', 2))); breathe; command('/join ', $1)"
    assert pil.run(script, host=host, args=["#b"]) == ("", "", 0)
    assert host.calls == [("writeln", "bot1"), ("breathe", ""), ("command", "/join #b")]


def test_a_host_needs_only_two_methods():
    host = Recorder()
    pil.run("breathe; writeln($me, nickcount('#a'), snick('#a', 1), hasvoice('', ''))", host=host)
    assert host.calls == [("writeln", "00")]


def test_a_host_can_stop_the_script_at_the_call():
    class Refusing(Recorder):
        def command(self, line):
            raise RunError("no commands")

    with pytest.raises(RunError, match="<script>:2:3: error: no commands"):
        pil.run("writeln(1);\n  command('x')", host=Refusing())


def test_host_and_state_exclude_each_other():
    with pytest.raises(ScriptError, match="either host or state"):
        pil.run("", host=Recorder(), state="state.toml")


@pytest.mark.parametrize(
    ("script", "method"),
    [
        ("command(*1)", "say"),
        ("command($topic)", "say"),
        ("command('', $2, $1, ' /x')", "say"),
        ("$a := *1; $b := strlower(strtoken($a)); command($b + ' http://a/', char(2))", "say"),
        ("$a := ' '; strins($1, $a, 1); command($a)", "say"),
        ("command('/', strcopy($1, 2, 9))", "command"),
        ("command(char(47), 'quit ', $1)", "command"),
        ("$a := $1; $a := '/msg ' + $a; command($a)", "command"),
        ("$a := 'x/quit'; strdel($a, 1, 1); command($a)", "command"),
        ("command($me, ' says ', $1)", "command"),
    ],
)
def test_a_slash_from_outside_the_script_starts_no_command(script, method):
    host = Client()
    pil.run(script, host=host, args=["/quit"])
    assert [name for name, _ in host.calls] == [method]


def test_the_clock_and_the_version(monkeypatch):
    moment, strftime = time.struct_time((2001, 2, 3, 4, 5, 6, 5, 34, 0)), time.strftime
    monkeypatch.setattr(time, "localtime", lambda: moment)
    monkeypatch.setattr(time, "strftime", lambda layout: strftime(layout, moment))
    printed = pil.run("writeln($day, ' ', $date, ' ', $time, ' ', $version)").stdout
    assert printed == f"Saturday 2001-02-03 04:05:06 scriptlangs {scriptlangs.__version__}\n"


def test_random_includes_both_ends_and_follows_the_seed():
    program = pil.compile("n := $1; for i := 1 to 200 do writeln(random(n))")
    assert set(program.run(args=["2"], seed=1).stdout.split()) == {"0", "1", "2"}
    assert set(program.run(args=["-2"], seed=1).stdout.split()) == {"0", "-1", "-2"}
    runs = [program.run(args=["2147483647"], seed=seed) for seed in (0, 0, 1, None, None)]
    assert runs[0] == runs[1]
    assert len(set(runs)) == 4


def test_eight_threads_share_a_program_and_a_log(tmp_path):
    program = pil.compile(
        "n := $1; for i := 1 to 20000 do sum := sum + n;"
        "for i := 1 to 5 do ok := ok + filewrite($2, 0, $1); writeln(sum, ' ', ok)"
    )
    log = tmp_path / "log"
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(lambda n: program.run(args=[str(n), log]).stdout, range(8))
    assert list(results) == [f"{20000 * n} 5\n" for n in range(8)]
    assert sorted(log.read_text().split()) == sorted("01234567" * 5)


def test_limits():
    with pytest.raises(RunError, match="time limit") as caught:
        pil.run("writeln('a'); while 1 do", timeout=0.3)
    assert caught.value.result.stdout == "a\n"
    threading.Timer(0.05, (cancel := threading.Event()).set).start()
    with pytest.raises(RunError, match="cancelled"):
        pil.run("while 1 do breathe", cancel=cancel)


def test_warnings():
    program = pil.compile("var a; total := 5000000000; writeln(totl, true, -2147483648)")
    assert [(each.message, each.hint) for each in program.warnings] == [
        ("this number does not fit 32 bits and wraps to 705032704", None),
        ("'totl' is never given a value, so it is always 0", "did you mean 'total'?"),
        (
            "'true' is never given a value, so it is always 0",
            "PIL has no true and false; write 1 and 0",
        ),
    ]


DEEP = {
    "loops": ("".join(f"for i{n} := 1 to 1 do " for n in range(100)) + "x := 7", "7"),
    "whiles": ("while x < 7 do " * 100 + "x := x + 1", "7"),
    "halt": ("while 1 do " * 50 + "begin writeln(7); halt end", "7"),
    "else if": ("".join(f"if x = {n} then x := 0 else " for n in range(1, 1000)) + "x := 7", "7"),
    "sum": ("x := 1; x := x" + " + x" * 2999, "3000"),
    "product": ("x := 3; x := x" + " * x" * 999, str(pow(3, 1000, 2**32) - 2**32)),
    "remainders": ("x := -7; x := x" + " mod 9" * 500, "-7"),
    "join": ("x := strlen('a'" + " + $me" * 3000 + ")", "15001"),
    "calls": ("x := strlen(" + "strupper(" * 1000 + "'abc'" + ")" * 1001, "3"),
    "brackets": ("x := " + "(" * 20000 + "7" + ")" * 20000, "7"),
}


@pytest.mark.parametrize(("script", "value"), DEEP.values(), ids=DEEP)
def test_depth_is_no_obstacle(script, value):
    assert pil.run(f"{script}; writeln(x)").stdout == f"{value}\n"


def test_nesting_past_the_limit():
    with pytest.raises(CompileError, match="nested"):
        pil.compile("x := " + "-" * 20000 + "1")
