import shutil
from pathlib import Path

import pytest

from tests.pil.irc.rig import User
from tests.support import ROOT

EXAMPLES = ROOT / "corpora/pil/examples"
ROSTER = """
for i := 1 to nickcount('#C') do begin
  $nick := nicklist('#c', i);
  $s := $s + ' ' + $nick;
  if isop('#c', strupper($nick)) then $s := $s + '@';
  if hasvoice('#C', $nick) then $s := $s + '+';
end;
writeln('=', $me, '|', $topic, '|', $mode, '|', $members, $s)
"""


def test_scripts_see_the_channel_as_it_changes(own, server, start, ann):
    ann.send("MODE #c +vt ann", "TOPIC #c :first")
    ann.expect("TOPIC")
    bot = start("--nick", "Bot[1]", roster=ROSTER)

    def roster_after(shown):
        bot.expect(shown)
        bot.type("/runscript [roster]")
        return bot.expect("^=(.*)")[1]

    assert roster_after("has joined") == "Bot[1]|first|+t|2 ann@+ Bot[1]"
    cleo = own(User(server, "cleo"))
    ann.send("MODE #c -v+ol ann CLEO 9", "TOPIC #c :second")
    assert roster_after("second") == "Bot[1]|second|+lt 9|3 ann@ Bot[1] cleo@"
    cleo.send("NICK Abe")
    assert roster_after("is now") == "Bot[1]|second|+lt 9|3 Abe@ ann@ Bot[1]"
    ann.send("KICK #c abe")
    assert roster_after("has kicked") == "Bot[1]|second|+lt 9|2 ann@ Bot[1]"
    ann.send("QUIT")
    bot.expect("has quit")
    bot.type("/nick zed")
    assert roster_after("is now") == "zed|second|+lt 9|1 zed"


def test_system_variables_and_a_batch_that_waits_for_its_join(start):
    bot = start(x="writeln('=', $server, ' ', $netid, ' ', $host, ' ', $ip, $audience, $members)")
    bot.type("/join #d", "/runscript [x]")
    assert bot.expect("^=(.*)")[1] == "irc.test TestNet 127.0.0.1 127.0.0.1#d1"


def test_callbacks(start, ann):
    bot = start("--command=/callback 1 [x]", x="writeln('=', $audience, ' ', *1)")
    bot.expect("^=#c :irc.test 001 bot :Welcome")
    bot.type("/callback privmsg [x]", "/callback JOIN x")
    bot.expect("JOIN runs")
    ann.send("PRIVMSG #c :a  b", "PRIVMSG bot :c", "PART #c", "JOIN #c")
    assert [bot.expect("^=(.*)")[1] for _ in range(3)] == [
        "#c :ann!~user@127.0.0.1 PRIVMSG #c :a  b",
        "ann :ann!~user@127.0.0.1 PRIVMSG bot :c",
        "#c :ann!~user@127.0.0.1 JOIN :#c",
    ]
    bot.type("/callback PRIVMSG")
    bot.expect("no callback")
    ann.send("PRIVMSG #c :unheard", "PART #c", "JOIN #c")
    assert "JOIN" in bot.expect("^=(.*)")[1]


def test_the_examples(own, server, start, ann):
    shutil.copy(EXAMPLES / "quotes.txt", ".")
    loads = [f"--load={path}" for path in EXAMPLES.glob("*.pil")]
    bot = start(*loads, "--command=/callback PRIVMSG [quote_bot]")
    ann.send("PRIVMSG #c :!addquote Tea first.", "PRIVMSG #c :!quote tea")
    assert [ann.hear(), ann.hear()] == ["The quote is saved.", "ann: Tea first."]
    own(User(server, "bob"))
    ann.send("MODE #c +o bot")
    bot.expect("set mode")
    bot.type("/runscript [mass_voice]", "/runscript [dice] 1d6")
    ann.expect(r"MODE #c \+v bob")
    ann.expect(r"ACTION rolls 1d6: ([1-6]) = \1")
    bot.type("/callback 311 [whois_logger]", "/whois ann", "/quit")
    assert bot.status() == 0
    assert Path("whois.log").read_text().endswith(" ann is ~user@127.0.0.1 (Real Name)\n")


def test_text_stays_text(start, ann):
    bot = start(
        "--command=/callback PRIVMSG [echo]",
        echo="$s := *4; strdel($s, 1, 1); command($s)",
        breaks="command('/msg #c a', char(13), char(10), 'QUIT', char(0), 'b')",
    )
    for text in ("/quit", "$me *1 | /quit", "'); halt; {"):
        ann.send(f"PRIVMSG #c :{text}")
        assert ann.hear() == text
    bot.type("/runscript [breaks]")
    assert ann.hear() == "a  QUIT b"


@pytest.mark.parametrize(
    ("options", "script", "message"),
    [
        ([], "n := 1 / 0", "x.pil:1:8: error: division by zero"),
        ([], "command('/msg')", "x.pil:1:1: error: write it as /msg"),
        ([], "command('/runscript [x]'); command('/runscript [x]')", "depth limit of 16"),
        (["--pace=60"], "while 1 do command('/quote PONG x')", "5,000 lines would be waiting"),
        (["--timeout=1"], "while 1 do breathe", "x.pil:1:.* time limit"),
        (["--max-memory=50M"], "$s := 'a'; while 1 do $s := $s + $s", "memory limit"),
        (["--sandbox"], "n := filesize('x.pil')", "x.pil:1:6: error: the sandbox"),
        (["--sandbox"], "command('/extractscript [x] y.pil')", "sandbox .* 'y.pil'"),
        (["--sandbox"], "command('/addscript x.pil')", "sandbox .* 'x.pil'"),
    ],
)
def test_the_connection_outlives_an_error(start, ann, options, script, message):
    bot = start(*options, x=script, fine="writeln('fine ', $members)")
    bot.type("/runscript [x]")
    bot.expect(message)
    ann.send("PRIVMSG #c :still there?")
    bot.expect("still there")
    if "--pace=60" not in options:
        bot.type("/runscript [fine]")
        bot.expect("^fine 2$")


def test_scripts_that_trigger_each_other_through_the_server_stop(start):
    bot = start("--command=/callback 311 [x]", x="writeln('turn'); command('/whois ann')")
    for chains in (1, 2):
        bot.type("/whois ann")
        bot.expect("depth limit of 16")
        assert bot.lines.count("turn") == 16 * chains


def test_a_callback_can_quit_while_another_script_breathes(start, ann):
    bot = start(
        "--command=/callback PRIVMSG [leave]",
        "--command=/runscript [wait]",
        wait="command('waiting'); while 1 do breathe",
        leave="command('/quit')",
    )
    assert ann.hear() == "waiting"
    ann.send("PRIVMSG #c :go")
    assert bot.status() == 0


@pytest.mark.parametrize("command", ["/runscript [wait]", "/callback 366 [wait]"])
def test_piped_lines_get_past_a_script_that_breathes_for_ever(start, ann, command):
    bot = start(f"--command={command}", wait="command('waiting'); while 1 do breathe")
    assert ann.hear() == "waiting"
    bot.type("one more thing", "/quit")
    assert ann.hear() == "one more thing"
    assert bot.status() == 0


def test_a_quit_that_comes_with_a_script_lets_it_finish(start, ann):
    tick = "begin $t := $time; while $t = $time do breathe end"
    bot = start(slow=f"for i := 1 to 7 do {tick}; command('finished')")
    bot.type("/runscript [slow]", "/quit")
    assert ann.hear() == "finished"
    assert bot.status() == 0


def test_many_replies_are_not_a_chain(start, ann):
    bot = start(
        "--command=/callback 311 [tell]",
        ask="for i := 1 to 25 do command('/whois ann')",
        tell="command('seen ', $4)",
    )
    bot.type("/runscript [ask]")
    assert [ann.hear() for _ in range(25)] == ["seen ann"] * 25


def test_breathe_lets_the_channel_change_and_other_callbacks_run(start, ann):
    bot = start(
        "--sandbox",
        "--command=/callback PRIVMSG [wait]",
        "--command=/callback NOTICE [other]",
        wait="command('in ', $4); while $topic = '' do breathe; command('out ', $4)",
        other="command('other'); n := filesize('denied')",
    )
    ann.send("PRIVMSG #c :1", "PRIVMSG #c :2", "NOTICE #c :3")
    assert [ann.hear(), ann.hear()] == ["in :1", "other"]
    bot.expect("other.pil:1:.* sandbox")
    ann.send("TOPIC #c :go")
    assert [ann.hear() for _ in range(3)] == ["out :1", "in :2", "out :2"]
