import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path
from queue import SimpleQueue

import pytest

from scriptlangs.pil.irc import connection
from scriptlangs.pil.irc.outbox import Outbox
from tests.pil.irc.rig import LOOPBACK, PATIENCE, Client, Ngircd, User, make_certificate
from tests.support import cli


def test_a_nick_in_use(own, server, ann):
    for nick in ("ninechars", "ninecha2"):
        own(User(server, nick, "#other"))
    for wanted, given in (("ann", "ann_"), ("ninechars", "ninecha3")):
        own(Client(server.port, "--nick", wanted, "--join", "#c"))
        assert ann.expect(r"^:(\w+)!.* JOIN")[1] == given


@pytest.mark.parametrize(("channel", "leaving"), [("#c", "QUIT"), ("#c", "NICK x"), ("#d", "QUIT")])
def test_the_nick_is_taken_back(own, server, ann, channel, leaving):
    holder = own(User(server, "bot", channel))
    bot = own(Client(server.port, "--join=#c"))
    ann.expect("^:bot_!.* JOIN")
    holder.send(leaving)
    ann.expect("^:bot_!.* NICK :bot$")
    assert not [line for line in bot.lines if "303" in line.split()]


def test_a_new_connection_asks_for_the_wanted_nick_and_the_real_keys(welcome, accept):
    bot, peer = welcome("--join=#a one", "--join-env=B", env={"B": "#b two"})
    peer.expect("^JOIN #b two")
    bot.type("/quote JOIN #c ::three", "/join #d")
    peer.expect("^JOIN #d")
    peer.send(*(f":bot!u@h JOIN #{name}" for name in "abcd"))
    peer.send(":fake 324 bot #a +k *", ":x MODE #B +lk 5 changed", ":x MODE #c +k *")
    peer.send(":fake 324 bot #d +k learnt", ":bot!u@h NICK Guest1")
    bot.type("/join #a wrong")
    bot.expect("is now Guest1")
    peer.expect("^JOIN #a")
    peer.stop()
    peer = accept()
    assert "NICK bot" in peer.lines
    peer.send(":fake 001 bot :Welcome")
    joins = [peer.expect("^JOIN (.*)")[1] for _ in range(4)]
    assert joins == ["#a one", "#b changed", "#c ::three", "#d learnt"]
    assert not re.search(r"\b(one|two|three|changed|learnt)\b", "\n".join(bot.lines))


@pytest.mark.parametrize(
    ("lines", "joined"),
    [
        (["005 bot NICKLEN=9 :are supported", "005 bot CHANTYPES=#~ :are supported"], "~a"),
        (["005 bot CHANTYPES=# :are supported", "422 bot :No MOTD"], "#~a"),
        ([], "#~a"),
    ],
    ids=["its own type", "no such type", "silence"],
)
def test_the_join_option_obeys_the_channel_types(connect, accept, lines, joined):
    bot, peer = connect("--join=~a,b key"), accept()
    peer.send(":fake 001 bot :Welcome")
    bot.expect("Welcome")
    peer.send(*(f":fake {line}" for line in lines))
    peer.expect(f"^JOIN {joined} key$")
    peer.expect("^JOIN #b$")
    bot.type("hello")
    peer.expect(f"^PRIVMSG {joined} :hello")


def test_a_forwarded_join_is_followed(welcome, accept):
    bot, peer = welcome("--join=#full")
    peer.expect("^JOIN #full")
    peer.send(":fake 470 bot #full #more :Forwarding", ":bot!u@h JOIN #more")
    bot.expect("has joined")
    bot.type("hello")
    peer.expect("^PRIVMSG #more :hello")
    peer.stop()
    peer = accept()
    peer.send(":fake 001 bot :Welcome")
    peer.expect("^JOIN #full")
    peer.send(":bot!u@h JOIN #full")
    bot.expect("has joined")
    bot.type("again")
    peer.expect("^PRIVMSG #full :again")
    assert "JOIN #more" not in peer.lines


def test_a_nick_that_the_server_never_takes(own, server):
    bot = own(Client(server.port, "--nick", "1st"))
    bot.expect("error: the server refuses the nick 1st")
    assert bot.status() == 1


def test_a_restart_of_the_server(own, server, start, ann):
    bot = start("--command=/callback PRIVMSG [x]", x="command('members: ', $members)")
    bot.type("/join #d,#left", "/part #left", "/nick robot")
    ann.expect("NICK")
    bot.expect("is now robot")
    server.stop()
    bot.expect("trying again in 1 s")
    bot.expect("trying again in 2 s")
    assert server.start()
    bot.expect(r"\[#c\] robot has joined")
    bot.expect(r"\[#d\] robot has joined")
    bob = own(User(server, "bob", "#d"))
    bob.send("WHOIS robot", "PRIVMSG #d :hello")
    assert sorted(bob.expect(" 319 .* :(.*)")[1].split()) == ["@#c", "@#d"]
    assert bob.hear() == "members: 2"


def test_a_channel_key(own, server, ann):
    ann.send("MODE #c +k secret")
    ann.expect("MODE")
    own(Client(server.port, "--join", "#c secret"))
    ann.expect("^:bot!.* JOIN")


def test_with_no_input_it_stays_and_says_goodbye_to_a_signal(own, server, ann):
    Path("x.pil").write_text("command('pong')")
    options = ["--join=#c", "--load=x.pil", "--command=/callback PRIVMSG [x]"]
    bot = own(Client(server.port, *options, stdin=subprocess.DEVNULL))
    ann.expect("JOIN")
    ann.send("PRIVMSG #c :ping")
    assert ann.hear() == "pong"
    bot.process.send_signal(signal.SIGTERM)
    ann.expect("^:bot!.* QUIT")
    assert bot.status() == -signal.SIGTERM


def test_at_a_terminal(own, server, ann):
    Path("x.pil").write_text("writeln('running'); while 1 do breathe")
    keyboard, terminal = os.openpty()
    with open(keyboard, "wb", 0) as keys, open(terminal, "rb") as stdin:
        bot = own(Client(server.port, "--join=#c", "--load=x.pil", stdin=stdin))
        bot.expect("has joined")
        keys.write(b"/runscript [x]\nmeanwhile\n")
        assert ann.hear() == "meanwhile"
        keys.write(b"\x04")
        assert bot.status() == 0


def test_the_password(own, tmp_path):
    server = own(Ngircd(tmp_path, password="open sesame"))
    own(Client(server.port, env={"SCRIPTLANGS_IRC_PASSWORD": "open sesame"})).expect("001")
    bot = own(Client(server.port, "--nick=b", "--password-env=WORD", env={"WORD": "wrong"}))
    bot.expect("error: cannot connect .*[Bb]ad password")
    assert bot.status() == 1


@pytest.mark.parametrize("name", ["IP:127.0.0.1", "DNS:another.test"])
def test_tls(own, tmp_path, name):
    make_certificate(name)
    server = own(Ngircd(tmp_path, tls=True))
    ann = own(User(server, "ann"))
    untrusting = own(Client(server.tls_port, "--tls"))
    untrusting.expect("error: cannot connect .* certificate cannot be verified")
    assert untrusting.status() == 1
    bot = own(Client(server.tls_port, "--tls", "--ca-file=cert.pem", "--join=#c", "--command=hi"))
    if name.startswith("IP"):
        assert ann.hear() == "hi"
    else:
        bot.expect("certificate cannot be verified: IP address mismatch")


@pytest.mark.parametrize("body", ["breathe", "n := n + 1"])
def test_ping_is_answered_during_a_script(own, welcome, body):
    Path("x.pil").write_text(f"writeln('running'); while 1 do {body}")
    bot, peer = welcome("--load=x.pil", "--command=/runscript [x]")
    bot.expect("^running")
    peer.send("PING :are you there")
    peer.expect("^PONG :are you there$")


def test_output_is_paced_and_quit_waits_for_it(own, welcome):
    Path("x.pil").write_text("for i := 1 to 16 do command('/msg ann ', i)")
    bot, peer = welcome("--load=x.pil", "--pace=0.1")
    started = time.monotonic()
    bot.type("/runscript [x]", "/quit")
    assert [int(peer.expect("^PRIVMSG ann :(.*)")[1]) for _ in range(16)] == list(range(1, 17))
    assert time.monotonic() - started >= 1
    peer.expect("^QUIT")
    peer.stop()
    assert bot.status() == 0


def test_waiting_lines_can_be_dropped(own, welcome):
    Path("x.pil").write_text("for i := 1 to 50 do command('/msg ann ', i); command('/drop')")
    bot, peer = welcome("--load=x.pil", "--pace=60", "--command=/runscript [x]", "--command=/quit")
    dropped = int(bot.expect("lines dropped: (.*)")[1])
    peer.expect("^QUIT")
    assert dropped >= 44
    assert dropped + sum(line.startswith("PRIVMSG") for line in peer.lines) == 50


def test_a_server_that_falls_silent_is_given_up(own, listener, monkeypatch):
    monkeypatch.setattr(connection, "_SILENT_SECONDS", 0.2)
    events = SimpleQueue()
    endpoint = connection.Endpoint(LOOPBACK, listener.getsockname()[1], None, 0)
    link = connection.Connection(endpoint, Outbox(), events.put)
    link.start()
    try:
        assert events.get(timeout=PATIENCE) == (LOOPBACK,)
        assert events.get(timeout=PATIENCE) == ("the server does not answer", 1, [])
    finally:
        link.close(b"QUIT")


def test_odd_lines_from_a_server(own, welcome):
    Path("x.pil").write_text("writeln('=', nickcount('#{A}'), isop('#[a]', 'X{1}'))")
    bot, peer = welcome("--load=x.pil", "--command=/callback NOTICE [x]")
    commands = "001 005 324 332 333 353 433 JOIN KICK MODE NICK PART PONG PRIVMSG TOPIC"
    peer.send(":bot!b@h JOIN #[a]", ":fake 353 bot = #[a] :bot @x[1]")
    peer.send("", " ", ":", "@", "@a", ": :", "\0", "\udcff", "x" * 40_000, "PONG pil--", "JOIN :")
    peer.send(":fake 005 bot PREFIX=x CHANMODES=a A=\\ CASEMAPPING=strict-rfc1459 :supported")
    peer.send(*(f":y {each}{rest}" for each in commands.split()[1:] for rest in ("", " #no")))
    peer.send(":y MODE #[a] +o", ":y KICK #[a] nobody", ":y NOTICE bot :now")
    assert bot.expect("^=(.*)")[1] == "21"


def test_a_server_that_is_not_there(own):
    with socket.socket() as reserved:
        reserved.bind((LOOPBACK, 0))
        bot = own(Client(reserved.getsockname()[1]))
        bot.expect("error: cannot connect to 127.0.0.1:.*refused")
    assert bot.status() == 1


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--server=127.0.0.1:99999", "--server takes HOST:PORT"),
        ("--nick=a b", "cannot be a nick"),
        ("--join=", "--join takes"),
        ("--load=absent.pil", "cannot read 'absent.pil'"),
        ("--load=wrong.pil", "wrong.pil:1:6: error: type mismatch"),
        ("--aliases=wrong.pil", "wrong.pil:1: expected name:commands or [name]"),
        ("--ca-file=x", "only with --tls"),
        ("--password-env=SCRIPTLANGS_UNSET", "is not set"),
        ("--sasl=plain", "SCRIPTLANGS_IRC_ACCOUNT_PASSWORD is not set"),
        ("--sasl=external", "needs both --tls and --cert-file"),
        ("--sasl=plain --nickserv", "choose one of"),
        ("--account=ann", "needs a way to log in"),
        ("--tls --cert-file=wrong.pil", "expected a certificate and its key"),
        ("--tls --cert-file=absent.pem", "no such file"),
        ("--join-env=SCRIPTLANGS_UNSET", "is not set"),
        ("--pace=-1", "--pace takes"),
    ],
)
def test_wrong_options(own, listener, option, message):
    Path("wrong.pil").write_text("n := 'a'")
    server = f"--server={LOOPBACK}:{listener.getsockname()[1]}"
    outcome = cli("irc", server, "--nick=a", *re.split(" (?=--)", option))
    assert outcome.status == 2
    assert message in outcome.stderr
