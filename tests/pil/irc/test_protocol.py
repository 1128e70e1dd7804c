"""CTCP, parameters, and what ISUPPORT changes."""

from pathlib import Path

import pytest

import scriptlangs
from scriptlangs.pil.irc import ctcp, wire
from scriptlangs.pil.irc.features import Features
from scriptlangs.pil.irc.lines import parse
from scriptlangs.pil.irc.roster import Roster


def test_ctcp_requests_are_answered_and_sent(start, ann):
    bot = start()
    ann.send("NOTICE bot :\x01VERSION x\x01", "PRIVMSG bot :\x01DCC x\x01")
    ann.send("PRIVMSG #c :\x01version\x01", "PRIVMSG bot :\x01PING 1 2")
    version = ann.expect("NOTICE ann :(.*)")[1]
    assert version == f"\x01VERSION scriptlangs {scriptlangs.__version__}\x01"
    assert ann.hear() == "\x01PING 1 2\x01"
    bot.expect("CTCP reply from ann: VERSION x")
    bot.type("/ctcp ann version", "/ctcp #c PING")
    ann.expect("PRIVMSG ann :\x01VERSION\x01$")
    ann.expect(r"PRIVMSG #c :\x01PING [0-9.]+\x01$")


def test_replies_are_rationed():
    responder, request = ctcp.Responder(), ctcp.Ctcp("VERSION")
    answered = [now for now in [0] * 20 + [*range(10)] if responder.reply(request, now)]
    assert answered == [0, 0, 0, 0, 3, 6, 9]


@pytest.mark.parametrize(
    "script",
    [
        "command(*5)",
        "command('/msg #c ', *5)",
        "command('/quote PRIVMSG #c :', *5)",
        "command('/relay ', *5)",
        "if strpos(char(1), *5) then command(*5)",
        "$s := *5; if $1 = '' then $s := char(1); command($s)",
        "command('/me ', *5)",
        "command(char(1), 'ACTION ', *5, char(1))",
    ],
)
def test_text_from_the_network_is_no_request(start, ann, script):
    Path("aliases").write_text("relay:/msg #c *1")
    start("--aliases=aliases", "--command=/callback NOTICE [x]", x=script)
    for text in ("\x01VERSION\x01", "\x01/quit"):
        ann.send(f"NOTICE #c :say {text}")
        heard = ann.hear().removeprefix("\x01ACTION ").removesuffix("\x01")
        assert heard == text.replace("\x01", "\ufffd")


def test_a_script_can_still_write_its_own_ctcp(start, ann):
    script = """$mark := char(1);
        command('/notice ann ', $mark, 'FINGER none', $mark);
        command('/msg ann ', $mark + 'TIME' + $mark)"""
    start("--command=/callback PRIVMSG [x]", x=script)
    ann.send("PRIVMSG bot :\x01FINGER\x01")
    assert [ann.hear(), ann.hear()] == ["\x01FINGER none\x01", "\x01TIME\x01"]


def test_no_piece_of_a_long_message_is_a_request():
    pieces = wire.messages("PRIVMSG", "#c", "x" * 88 + "\x01VERSION\x01", 100)
    assert [b"\x01" in bytes(each) for each in pieces] == [False, False]


def test_the_last_parameter(welcome):
    bot, peer = welcome()
    for typed, sent in [
        ("/away gone to lunch", "AWAY :gone to lunch"),
        ("/away :gone to lunch", "AWAY :gone to lunch"),
        ("/away :) soon", "AWAY ::) soon"),
        ("/away", "AWAY"),
        ("/kill ann too  loud", "KILL ann :too  loud"),
        ("/knock #c", "KNOCK #c"),
        ("/wallops one two", "WALLOPS :one two"),
        ("/privmsg ann one two", "PRIVMSG ann :one two"),
        ("/cnotice ann #c one two", "CNOTICE ann #c :one two"),
        ("/oper root open sesame", "OPER root :open sesame"),
        ("/join #c :key", "JOIN #c ::key"),
        ("/userhost ann bob", "USERHOST ann bob"),
    ]:
        bot.type(typed)
        assert peer.expect("^(?!PING)(.*)")[1] == sent


def test_names_that_are_not_utf8_are_sent_back_as_they_came(welcome):
    Path("x.pil").write_text("command(nicklist($3, 2), ' ', *4)")
    bot, peer = welcome("--load=x.pil", "--command=/callback PRIVMSG [x]")
    peer.send(":bot!u@h JOIN :#caf\udce9", ":fake 353 bot = #caf\udce9 :bot @ren\udce9")
    peer.send(":ann PRIVMSG #caf\udce9 :naïve", ":ann PRIVMSG #thé :na\udcefve")
    peer.expect("^PRIVMSG #caf\udce9 :ren\udce9 :naïve$")
    peer.expect("^PRIVMSG #thé : :naïve$")
    bot.expect(r"^\[#café\] <ann> naïve")
    bot.type("/msg rené hello", "/part #café")
    peer.expect("^PRIVMSG ren\udce9 :hello")
    peer.expect("^PART #caf\udce9$")


def test_a_server_that_takes_only_utf8(welcome):
    _, peer = welcome("--command=/msg ann caf\udce9", features="UTF8ONLY")
    peer.expect("^PRIVMSG ann :café$")


@pytest.mark.parametrize(
    ("tokens", "alike"),
    [
        ("", "a[\\^"),
        ("CASEMAPPING=rfc1459-strict", "a[\\"),
        ("CASEMAPPING=strict-rfc1459", "a[\\"),
        ("CASEMAPPING=ascii", "a"),
        ("CASEMAPPING=ascii -CASEMAPPING", "a[\\^"),
        ("CASEMAPPING=rfc7613", "aé"),
        ("CASEMAPPING=ascii UTF8MAPPING=rfc8265", "aé"),
        ("CASEMAPPING=unheard-of", "a"),
    ],
)
def test_casemappings(tokens, alike):
    features = Features()
    features.learn(tokens.split())
    pairs = zip("a[\\^é", "A{|~É", strict=True)
    assert "".join(one for one, other in pairs if features.same(one, other)) == alike


def roster_after(features, *lines):
    roster = Roster("fake", "bot")
    for line in (f"005 bot {features} :are supported", ":bot!u@h JOIN #c", *lines):
        roster.update(parse(line.encode(), "fake"))
    return roster


def test_modes_take_their_arguments_as_the_server_says():
    roster = roster_after(
        "CHANMODES=beq,kf,lj,imnt,Z PREFIX=(Yohv)!@%+",
        "353 bot = #c :bot !ann!u@h %+bob cleo eve",
        "MODE #c +qZfjo-lk+e eve x 3:5 cleo key :eve",
    )
    assert [nick for nick in roster.members("#c") if roster.is_op("#c", nick)] == ["ann", "cleo"]
    assert roster.has_voice("#c", "bob")
    assert roster.channel_variable("mode", "#c") == "+Zfj x 3:5"


def test_channel_types_and_status_messages():
    features = roster_after(r"CHANTYPES=#+ STATUSMSG=@+ NETWORK=A\x20B\x5Cx20").features
    targets = ["#c", "@#c", "+#c", "+c", "@+c", "&c", "ann", ""]
    channels = ["#c", "#c", "#c", "+c", "+c", None, None, None]
    assert list(map(features.channel_of, targets)) == channels
    assert features["NETWORK"] == r"A B\x20"
    assert not roster_after("CHANTYPES=").features.is_channel("#c")
