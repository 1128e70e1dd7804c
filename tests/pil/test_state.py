from pathlib import Path

import pytest

from scriptlangs import pil
from tests.pil.saving import each_way_to_save
from tests.support import cli

FIXTURE = Path(__file__).parent / "fixtures" / "state.toml"
SCRIPT = """
writeln($me, '|', $server, '|', $netid, '|', $host, '|', $ip);
writeln($audience, '|', $topic, '|', $mode, '|', $members, '|', nickcount('#empty'));
for i := 1 to nickcount($audience) do begin
  $nick := nicklist($audience, i);
  writeln($nick, isop($audience, $nick), hasvoice($audience, $nick), snick($audience, i))
end
"""


@each_way_to_save
def test_the_stored_format(tmp_path, save):
    (path := tmp_path / "my stäte.TOML").write_bytes(save(FIXTURE.read_text("utf-8")))
    assert pil.run(save(SCRIPT), state=path).stdout.splitlines() == [
        "Zoë|irc.example.org|ExampleNet|desk.example.org|192.0.2.7",
        "#Pil[1]|Café talk|+nt|3|0",
        "Zoë10Bob[m]",
        "ann00ann",
        "Bob[m]01",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('nik = "a"', "unknown key 'nik'; did you mean 'nick'?"),
        ("nick = 5", "'nick' must be a string"),
        ("nick = bob", "in 'nick = bob'"),
        ("server = 'a'\nnick = ", "in 'nick ='"),
        ("channels = []", "'channels' must hold tables"),
        ("[channels]\ntopic = 'x'", """'channels."topic"' must be a table"""),
        ("[channels.#a]", "needs quotes"),
        ('[channels."#a"]\n[channels."#A"]', """'channels."#A"' is given twice"""),
        ('[channels."#a"]\nnick = "a"', "move it above"),
        ('[channels."#a"]\nvoice = []', """'channels."#a".voice'; did you mean 'voices'?"""),
        ('[channels."#a"]\nmodes = ["n"]', """'channels."#a".modes' must be a string"""),
        ('[channels."#a"]\nmembers = "a"', """'channels."#a".members' must be a list"""),
        ('[channels."#a"]\nmembers = ["a", "A"]', "members' has 'A' twice"),
        ('[channels."#a"]\nmembers = ["@a"]', "members' has '@a', which is not a plain nick"),
        ('[channels."#a"]\nops = ["a"]', "ops' has 'a', who is not in 'members'"),
        ("n\0i\0", "UTF-16 without a byte-order mark"),
    ],
)
def test_a_wrong_file_is_refused_before_the_script_runs(tmp_path, text, message):
    (path := tmp_path / "state.toml").write_text(text)
    outcome = cli("run", "--state", path, "--lang", "pil", "-e", "writeln(1)")
    assert (outcome.stdout, outcome.status) == ("", 2)
    assert message in outcome.stderr
    assert "state.toml" in outcome.stderr


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--state=absent.toml", "cannot read 'absent.toml'"),
        ("--drive=c", "LETTER=DIR"),
        ("--drive=cd=.", "'cd' is not a drive letter"),
        ("--drive=c=absent", "it is not a folder"),
    ],
)
def test_a_wrong_option(option, message):
    outcome = cli("run", option, "--lang", "pil", "-e", "writeln(1)")
    assert outcome.status == 2
    assert message in outcome.stderr
