import shutil
from pathlib import Path

from tests.pil.irc.rig import User
from tests.support import ROOT

ALIASES = ROOT / "tests/pil/fixtures/aliases.paf"


def test_what_the_others_see(start, ann):
    bot = start()
    ann.send("MODE #c +o bot")
    bot.expect(r"^\[#c\] ann has set mode \+o bot$")
    for typed, seen in [
        ("hello  there", "PRIVMSG #c :hello  there"),
        ("/say /quit", "PRIVMSG #c :/quit"),
        ("/MSG ann :-) héllo", "PRIVMSG ann ::-) héllo"),
        ("/me waves", "PRIVMSG #c :\x01ACTION waves\x01"),
        ("/notice ann psst", "NOTICE ann :psst"),
        ("/topic a new topic", "TOPIC #c :a new topic"),
        ("/mode +m", "MODE #c +m"),
        ("/mode #c +v ann", "MODE #c +v ann"),
        ("/quote PRIVMSG #c :raw", "PRIVMSG #c :raw"),
        ("/invite ann #d", "INVITE ann #d"),
        ("/nick robot", "NICK :robot"),
        ("/kick ann out you go", "KICK #c ann :out you go"),
    ]:
        bot.type(typed)
        assert ann.expect(r"^:(?:ro)?bot!\S+ (.*)")[1] == seen
    ann.send("JOIN #d")
    ann.expect(" 366 ")
    bot.type("/join d", "here", "/part see you", "/join #d", "/audience ann", "you", "/quit bye")
    for pattern in ("PRIVMSG #d :here", "PART #d :see you", "PRIVMSG ann :you", "QUIT :.*bye"):
        ann.expect(pattern)
    assert bot.status() == 0


def test_what_arrives_is_shown_without_control_codes(start, ann):
    bot = start()
    ann.send(
        "PRIVMSG #c :\x02bold\x0f \x034,1red\x03 \x1b]0;x\x07\x9b2J",
        "PRIVMSG bot :\x01ACTION nods\x01",
        "NOTICE #c :caf\udce9",
        "TOPIC #c :\x1b[2J",
    )
    bot.expect(r"^\[#c\] <ann> bold red �\]0;x��2J$")
    bot.expect(r"^\[bot\] \* ann nods$")
    bot.expect(r"^\[#c\] -ann- café$")
    bot.expect(r"topic: �\[2J$")
    bot.type("/whois ann")
    bot.expect("^-- 311 ann .* Real Name$")


def test_a_wrong_command_is_reported_and_the_next_one_runs(start, ann):
    bot = start(x="")
    for typed, message in [
        ("/msg ann", "write it as /msg TARGET TEXT"),
        ("/kick #c", "write it as /kick"),
        ("/[x]", r"write /runscript \[x\]"),
        ("/runscript [y]", r"there is no script \[y\]"),
        ("/callback 3x [x]", "neither a numeric reply"),
        ("/set debugwin NONE", "there is no window NONE"),
        ("/select zed", "zed is not in #c"),
        ("/addscript absent.pil", "cannot read 'absent.pil'"),
        ("/topic " + "x" * 600, "IRC allows 512"),
        ("/help", "/runscript SCRIPT"),
        ("/part", "bot has left"),
        ("hello", "there is no audience"),
    ]:
        bot.type(typed)
        bot.expect(message)
    bot.type("/msg ann still here")
    assert ann.hear() == "still here"


def test_long_messages_arrive_whole(start, ann):
    bot = start()
    for text in ("wörd  " * 300 + "end", "日本語" * 300):
        bot.type(text, "done")
        assert "".join(iter(ann.hear, "done")) == text
    assert max(len(line.encode()) for line in ann.lines) <= 510


def test_the_stored_alias_format(start, ann):
    bot = start("--aliases", ALIASES)
    bot.type("/HI ann $2 | /quit", "/wave ann", "/greet Bob", "/runscript [two words]")
    assert [ann.hear() for _ in range(5)] == [
        "héllo $2 | /quit",
        "\x01ACTION waves\x01",
        "from bot in #c",
        "and a | in plain text",
        "héllo Bob",
    ]
    bot.expect("aliases.paf:19:11: error: division by zero")


def test_an_alias_can_wrap_a_command_and_keeps_parameters_as_text(start, ann):
    Path("aliases").write_text("me:/me *1 politely\necho:*1\nloop:/loop")
    bot = start("--aliases", "aliases")
    bot.type("/loop", "/me bows", "/echo /quit")
    bot.expect("/loop was not run: .* depth limit of 16")
    assert [ann.hear(), ann.hear()] == ["\x01ACTION bows politely\x01", "/quit"]


def test_adding_and_extracting_a_script(start, ann):
    shutil.copy(ALIASES, "aliases")
    Path("New One.pil").write_text("command('new ', *1)\n")
    bot = start("--aliases", "aliases")
    bot.type("/addscript New One.pil", "/runscript [new one] a  b", "/scripts")
    assert ann.hear() == "new a  b"
    bot.expect(r"^-- \[New One\]$")
    assert Path("aliases").read_bytes().endswith(b"\n[New One]\ncommand('new ', *1)\n")
    bot.type("/extractscript [two words]", "/extractscript [greet] two words.pil")
    bot.expect("cannot write 'two words.pil': file exists")
    assert Path("two words.pil").read_text() == "writeln(1 / strlen($1))\n"


def test_the_debug_window(start):
    bot = start(x="writeln('got ', $1)")
    bot.type("/newwindow DEBUG", "/set debugwin debug", "/runscript [x] 1")
    bot.type("/set debugwin", "/runscript x 2")
    bot.expect(r"^\[DEBUG\] got 1$")
    bot.expect("^got 2$")


def test_a_selection_follows_its_nicks(own, server, start, ann):
    bot = start(x="writeln('selected ', snickcount('#C'), snick('#c', 1), snick('#c', 2), '.')")
    bob = own(User(server, "bob"))
    bot.expect("bob has joined")
    bot.type("/select BOB ann", "/runscript [x]")
    bot.expect(r"^selected 2bobann\.")
    bob.send("NICK rob")
    bot.expect("bob is now rob")
    ann.send("PART #c", "JOIN #c")
    bot.expect("ann has joined")
    bot.type("/runscript [x]", "/select", "/runscript [x]")
    bot.expect(r"^selected 1rob\.")
    bot.expect(r"^selected 0\.")


def test_an_alias_names_the_first_selected_nick(start, ann):
    Path("aliases").write_text("greet:hello [$SNick] $snicker *1")
    bot = start("--aliases", "aliases")
    bot.type("/greet a", "/select ann bot", "/greet $snick")
    assert [ann.hear(), ann.hear()] == ["hello [] $snicker a", "hello [ann] $snicker $snick"]


def test_a_script_gets_its_warnings_when_the_client_starts(start):
    start(x="writeln(true)").expect("warning: 'true' is never given a value")
