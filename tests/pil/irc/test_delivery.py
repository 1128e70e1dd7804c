"""Lines arrive, or the exit status says that they did not."""

from pathlib import Path

import pytest

from scriptlangs.pil.irc.outbox import Outbox
from scriptlangs.pil.irc.pacer import Answered, Excused, Pacer
from scriptlangs.pil.irc.wire import Piece
from tests.pil.irc.rig import Client, Inspircd, User
from tests.support import fuzz_examples

# The server takes a second a line. The short job is larger than what it holds for a client.
JOBS = [(26, 380, 0)] + [(100, 60, 0.5), (400, 60, 0.5), (100, 60, 0)] * (fuzz_examples(1) > 1)


@pytest.mark.parametrize(("count", "width", "pace"), JOBS)
def test_every_line_gets_through_inspircd(own, tmp_path, count, width, pace):
    server = own(Inspircd(tmp_path))
    ann = own(User(server, "ann"))
    lines = [f"line {number} ".ljust(width, "x") for number in range(count)]
    bot = own(Client(server.port, "--join=#c", f"--pace={pace}"))
    bot.type(*lines, "/quit done")
    assert [ann.hear() for _ in lines] == lines
    ann.expect("QUIT :.*done")
    assert bot.status() == 0


@pytest.mark.parametrize(
    ("mode", "line", "report"),
    [
        ("+m", "hello", "lines refused by the server: 1$"),
        ("+t", "/topic new", "lines refused by the server: 1$"),
        ("+n", "/msg ann,nobody hello", "lines refused by the server: 1$"),
        ("+ni", "hello", "refused by the server: 1; channels that were not joined: #c$"),
        ("+n", "/part\nhello", "lines that were not sent: 1$"),
        ("+n", "/whois nobody\n/nick ann\nhello", None),
    ],
)
def test_the_status_of_a_job(own, server, ann, mode, line, report):
    ann.send(f"MODE #c {mode}")
    ann.expect("MODE")
    bot = own(Client(server.port, "--join=#c"))
    bot.type(line, "/quit")
    assert bot.status() == (1 if report else 0)
    bot.expect(f"error: .*{report}" if report else "<bot> hello")


def test_the_errors_of_other_commands_are_not_laid_on_a_message(start):
    bot = start(x="command('/mode +m'); command('/nick ann'); command('/msg ann,#c hello')")
    bot.type("/runscript [x]", "/quit")
    bot.expect("^-- 482 #c")
    bot.expect("^-- 433 ann")
    assert bot.status() == 0


def test_a_connection_that_is_lost_before_the_answer(welcome):
    bot, peer = welcome()
    bot.type("/away soon", "/msg ann first")
    peer.expect("^PRIVMSG")
    peer.answers_pings = False
    bot.type("/msg ann second", "/quit")
    peer.expect("second")
    peer.stop()
    assert bot.status() == 1
    bot.expect("error: lines that the server did not confirm")
    assert not [line for line in peer.lines if line.startswith("QUIT")]


@pytest.mark.parametrize(("hangs_up", "status"), [(True, 0), (False, 1)])
def test_a_server_that_never_answers_a_ping(connect, accept, hangs_up, status):
    bot, peer = connect("--command=/msg ann hello", "--command=/quit"), accept()
    peer.answers_pings = False
    peer.send(":fake 001 bot :Welcome")
    peer.expect("^PRIVMSG ann :hello")
    peer.expect("^QUIT")
    if hangs_up:
        peer.stop()
    assert bot.status() == status


@pytest.mark.parametrize("news", [":fake 396 bot {host} :is your host", ":bot!u@{host} JOIN #c"])
def test_a_message_leaves_room_for_the_real_prefix(welcome, news):
    Path("x.pil").write_text("for i := 1 to 900 do $s := $s + 'x'; command('/msg #c ', $s)")
    bot, peer = welcome("--load=x.pil")
    for host in ("h", "h" * 150):
        peer.send(":bot!u@old JOIN #old", news.format(host=host), ":fake NOTICE bot :changed")
        bot.expect("changed")
        bot.type("/runscript [x]", "/msg #c done")
        pieces = list(iter(lambda: peer.expect("^PRIVMSG #c :(.*)")[1], "done"))
        assert "".join(pieces) == "x" * 900
        assert len(f":bot!u@{host} PRIVMSG #c :{pieces[0]}\r\n") == 512


@pytest.fixture
def outbox():
    box = Outbox()
    box.release()
    return box


def say(outbox, *texts):
    outbox.send([Piece(b"PRIVMSG #c :", text) for text in texts], 0)


@pytest.mark.parametrize(("width", "window"), [(1, 10), (400, 2)])
def test_only_an_answer_lets_more_lines_out(outbox, width, window):
    events = []
    pacer = Pacer(outbox, 0, events.append)
    outbox.server_answers = True
    say(outbox, *[b"x" * width] * 50)
    *lines, mark = pacer.take_due(0)
    assert (len(lines), mark) == (window, b"PING :pil-1-0")
    assert pacer.take_due(50) == []
    assert pacer.hear(b":fake PONG fake :pil-1-0")
    assert [len(each.lines) for each in events] == [window]
    assert len(pacer.take_due(50)) == window + 1
    assert (pacer.is_ignored(200), pacer.is_ignored(300)) == (False, True)


def test_a_slow_first_answer_is_waited_for_once_it_has_come(outbox):
    events = []
    pacer = Pacer(outbox, 0, events.append)
    say(outbox, *[b"x"] * 50)
    assert [len(pacer.take_due(now)) for now in (0, 1, 4)] == [11, 0, 11]
    pacer.hear(b"PONG :pil-1-0")
    assert pacer.take_due(20) == []
    assert [type(each) for each in events] == [Excused, Answered]


def test_a_waiting_message_is_split_again_when_the_prefix_grows(outbox):
    say(outbox, b"a" * 50 + b"b" * 50 + b"c", b"d")
    outbox.line_size = len("PRIVMSG #c :") + 50
    sent = Pacer(outbox, 0, [].append).take_due(0)
    assert [line.partition(b":")[2] for line in sent] == [b"a" * 50, b"b" * 50, b"c", b"d"]
