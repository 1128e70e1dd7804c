"""SASL, NickServ and the secrets that they need."""

import base64
import ssl
from pathlib import Path

import pytest

from scriptlangs.pil.irc.secrets import Secrets, hide_in_message
from tests.pil.irc.rig import Client, make_certificate

VARIABLE = "SCRIPTLANGS_IRC_ACCOUNT_PASSWORD"
SECRET = {VARIABLE: "sesame"}


def offer_sasl(peer, mechanism):
    peer.send(":fake CAP * LS * :multi-prefix other=1", ":fake CAP * LS :sasl=PLAIN,EXTERNAL")
    peer.expect("^CAP REQ :sasl$")
    peer.send(":fake CAP * ACK :multi-prefix", ":fake CAP * ACK :sasl ")
    peer.expect(f"^AUTHENTICATE {mechanism}$")
    peer.send("AUTHENTICATE +")


def has_sent(peer, start):
    """Whether the client has sent such a line, once it has dealt with all that it was told."""
    peer.send(":ann PRIVMSG bot :\x01PING 1\x01")
    peer.expect("^NOTICE ann")
    return any(line.startswith(start) for line in peer.lines)


@pytest.mark.parametrize(("length", "chunks"), [(7, [16]), (295, [400, 1]), (298, [400, 4])])
def test_sasl_plain(connect, accept, length, chunks):
    password = "é " + "p" * (length - 3)
    connect("--sasl=PLAIN", "--account=ann", "--join=#c", env={VARIABLE: password})
    offer_sasl(peer := accept(), "PLAIN")
    sent = [peer.expect("^AUTHENTICATE (.*)")[1] for _ in chunks]
    assert list(map(len, sent)) == chunks
    assert base64.b64decode("".join(sent).removesuffix("+")).decode() == f"\0ann\0{password}"
    assert "CAP END" not in peer.lines
    peer.send(":fake 900 bot bot!u@h ann :Logged in", ":fake 903 bot :Success")
    peer.expect("^CAP END")
    peer.send(":fake 001 bot :Welcome")
    peer.expect("^JOIN #c")


def test_sasl_external(connect, accept):
    make_certificate()
    security = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile="cert.pem")
    security.load_cert_chain("cert.pem", "key.pem")
    security.verify_mode = ssl.CERT_REQUIRED
    files = ["--ca-file=cert.pem", "--cert-file=cert.pem", "--key-file=key.pem"]
    connect("--tls", "--sasl=external", *files)
    peer = accept(lambda link: security.wrap_socket(link, server_side=True))
    offer_sasl(peer, "EXTERNAL")
    peer.expect(r"^AUTHENTICATE \+$")
    peer.send(":fake 903 bot :Success")
    peer.expect("^CAP END")


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ("CAP * LS :multi-prefix", "does not offer SASL"),
        ("001 bot :Welcome", "does not offer SASL"),
        ("CAP * LS :sasl=EXTERNAL", "offers SASL EXTERNAL, but not PLAIN"),
        ("CAP * NAK :sasl", "refuses SASL"),
        ("904 bot :sesame is wrong", r"\*\*\* is wrong"),
    ],
)
def test_without_its_login_the_client_does_not_go_on(connect, accept, answer, reason):
    bot, peer = connect("--sasl=plain", "--join=#c", env=SECRET), accept()
    peer.send(f":fake {answer}")
    bot.expect(f"error: the login has failed: .*{reason}")
    peer.expect("^QUIT")
    assert bot.status() == 1
    assert not {"CAP END", "JOIN #c"} & set(peer.lines)


def test_a_login_that_has_worked_is_tried_again(connect, accept):
    connect("--sasl=plain", "--join=#c", env=SECRET)
    offer_sasl(peer := accept(), "PLAIN")
    peer.send(":fake 903 bot :Success", ":fake 001 bot :Welcome")
    peer.expect("^JOIN")
    peer.stop()
    peer = accept()
    peer.send(":fake CAP * LS :", ":fake 001 bot :Welcome")
    peer.expect("^QUIT")
    assert "JOIN #c" not in peer.lines
    offer_sasl(accept(), "PLAIN")


@pytest.mark.parametrize(
    "confirmation",
    [":fake 900 bot b!u@h bot :In", ":bot MODE bot +r", ":NickServ NOTICE bot :Password accepted"],
)
@pytest.mark.parametrize("options", ["--nickserv", "--command=/callback 001 [login]"])
def test_channels_are_joined_after_nickserv_has_answered(welcome, options, confirmation):
    Path("login.pil").write_text("command('/msg NickServ IDENTIFY sesame'); command('hello')")
    bot, peer = welcome("--load=login.pil", "--join=#c", options, env=SECRET)
    peer.expect("^PRIVMSG NickServ :IDENTIFY sesame$")
    peer.send(":NickServ NOTICE bot :This nickname is registered.")
    assert not has_sent(peer, ("JOIN", "PRIVMSG #c"))
    peer.send(confirmation)
    peer.expect("^JOIN #c")
    assert "sesame" not in "".join(bot.lines)


def test_nickserv_refuses(welcome):
    bot, peer = welcome("--nickserv", "--account=ann", env=SECRET)
    peer.expect("^PRIVMSG NickServ :IDENTIFY ann sesame$")
    peer.send(":NickServ NOTICE bot :Invalid password for \x02ann\x02.")
    bot.expect("error: the login has failed: Invalid password for ann")
    assert bot.status() == 1


def test_nickserv_is_not_there(own, server):
    bot = own(Client(server.port, "--nickserv", env=SECRET))
    bot.expect("error: the login has failed: NickServ is not there")


def test_a_refused_join_is_repeated_after_a_login(welcome):
    bot, peer = welcome("--join=#c")
    peer.expect("^JOIN #c")
    peer.send(":fake 477 bot #c :Log in first")
    bot.expect("477")
    bot.type("/ns identify sesame", "hello", "/quit")
    peer.expect("^NS identify sesame")
    assert not has_sent(peer, "PRIVMSG")
    peer.send(":fake 900 bot b!u@h bot :In")
    peer.expect("^JOIN #c")
    peer.send(":bot!u@h JOIN #c")
    peer.expect("^PRIVMSG #c :hello")
    peer.expect("^QUIT")
    peer.stop()
    assert bot.status() == 0


def test_secrets_stay_off_the_screen(welcome):
    Path("aliases").write_text(
        "in:/msg NickServ IDENTIFY first\n"
        "[x]\ncommand('/msg nickserv identify second', 1 / strlen($1), true)"
    )
    env = {"SCRIPTLANGS_IRC_OPER_PASSWORD": "third one", "SCRIPTLANGS_IRC_PASSWORD": "fourth"}
    bot, peer = welcome("--aliases=aliases", env=env)
    bot.type("/scripts", "/runscript [x]", "/oper root", "/quote NS REGISTER fifth a@b.test")
    peer.expect("^OPER root :third one$")
    peer.expect("^NS REGISTER fifth")
    peer.send(":NickServ NOTICE bot :Got \x02fifth\x02, third one and fourth.")
    bot.expect("aliases:3:.* error: division by zero")
    bot.expect(r"Got \*\*\*, \*\*\* and \*\*\*\.")
    assert not {"first", "second"} & set("".join(bot.lines).replace("'", " ").split())


def test_a_callback_does_not_get_a_password_from_nickserv(welcome):
    Path("x.pil").write_text("command('/msg #log ', *4)")
    bot, peer = welcome("--load=x.pil", "--command=/callback NOTICE [x]")
    bot.type("/msg NickServ SET PASSWORD sesame")
    peer.expect("sesame")
    peer.send(":NickServ!s@services NOTICE bot :It is now sesame.")
    assert peer.expect("^PRIVMSG #log :(.*)")[1] == ":It is now ***."


def test_a_script_that_does_not_compile_keeps_its_secret(connect):
    Path("x.pil").write_text("command('/msg NickServ IDENTIFY sesame' 'x')")
    bot = connect("--load=x.pil")
    bot.expect("x.pil:1:.* error")
    assert bot.status() == 2
    assert "sesame" not in "".join(bot.lines)


@pytest.mark.parametrize(
    ("target", "text", "shown"),
    [
        ("NickServ", "identify ann sesame", "identify ***"),
        ("nickserv@services.test", "IDENTFY sesame", "IDENTFY ***"),
        ("NickServ", "SET PASSWORD sesame", "SET PASSWORD ***"),
        ("Q@CServe.test", "AUTH ann sesame", "AUTH ***"),
        ("ChanServ", "IDENTIFY #c sesame", "IDENTIFY ***"),
        ("Q", "AUTH ann sesame", "AUTH ***"),
        ("ChanServ", "OP #c ann", "OP #c ann"),
        ("NickServ", "INFO ann", "INFO ann"),
        ("#nickserv", "identify yourself", "identify yourself"),
        ("pass", "the salt", "the salt"),
    ],
)
def test_what_is_hidden_in_a_message(target, text, shown):
    assert hide_in_message(target, text) == shown


def test_only_the_password_is_hidden_afterwards():
    secrets = Secrets()
    for line in ("PRIVMSG NickServ :GHOST ann one", "OPER root :two", "PRIVMSG #c :ns id three"):
        secrets.learn(line)
    assert secrets.hide("ann one bone root two three") == "ann *** bone root *** three"
