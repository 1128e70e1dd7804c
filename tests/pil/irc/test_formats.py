"""Alias files and outgoing lines, without a server."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scriptlangs import CompileError, ScriptError
from scriptlangs.pil.irc import wire
from scriptlangs.pil.irc.library import Library
from tests.pil.saving import each_way_to_save
from tests.support import ROOT

ALIASES = (ROOT / "tests/pil/fixtures/aliases.paf").read_text("utf-8")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "my äliases.PAF"


@each_way_to_save
def test_reading(path, save):
    path.write_bytes(save(ALIASES))
    library = Library(str(path))
    assert library.aliases == {
        "hi": ["/msg $1 héllo *2"],
        "wave": ["/me waves", "/notice $1 from $me in $audience", "and a | in plain text"],
        "greet": ["/runscript [greet] *1"],
    }
    assert list(library.scripts) == ["greet", "two words"]
    assert library.find("GREET").text.endswith("command('héllo ', $who);\n")


@each_way_to_save
def test_saving_a_script_leaves_the_rest_as_it_was(path, tmp_path, save):
    path.write_bytes(save(ALIASES))
    (script := tmp_path / "greet.pil").write_text("#!/bin/x\nwriteln('é')", "utf-8")
    Library(str(path)).load(str(script), keep=True)
    old = ALIASES[ALIASES.index("{ A comment") : ALIASES.index("\ngreet:")]
    assert path.read_bytes() == save(ALIASES.replace(old, "#!/bin/x\nwriteln('é')\n"))
    assert Library(str(path)).find("greet").text == "#!/bin/x\nwriteln('é')\n"


def test_a_script_may_be_only_a_shebang_at_the_end_of_the_file(path):
    path.write_text("[empty]\n#!/bin/x")
    assert Library(str(path)).find("empty").text == "#!/bin/x"


@pytest.mark.parametrize("text", ["n := 'a'", "writeln('日本')"])
def test_a_script_that_cannot_be_saved_changes_nothing(path, tmp_path, text):
    path.write_bytes(before := ALIASES.encode("cp1252"))
    (script := tmp_path / "new.pil").write_text(text, "utf-8")
    library = Library(str(path))
    with pytest.raises(ScriptError):
        library.load(str(script), keep=True)
    assert (path.read_bytes(), "new" in library.scripts) == (before, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a:/x\nA:/y", ":2: the alias A is defined twice"),
        ("[a]\n[A]", r":2: the script \[A\] is defined twice"),
        ("a:/x\n\nno colon", ":3: expected name:commands"),
        ("a\0:\0", "UTF-16 without"),
    ],
)
def test_a_wrong_file(path, text, message):
    path.write_text(text)
    with pytest.raises(ScriptError, match=message):
        Library(str(path))


def test_every_script_is_checked_with_the_lines_of_the_file(path):
    path.write_text("[a]\nn := 'a';\n\n[b]\n$s := 1")
    with pytest.raises(CompileError) as caught:
        Library(str(path))
    assert [each.line for each in caught.value.diagnostics] == [2, 5]


@given(st.lists(st.tuples(st.sampled_from("a é日😀\r\n\0"), st.integers(1, 300)), max_size=8))
def test_messages_fit_and_lose_nothing(runs):
    text = "".join(character * count for character, count in runs)
    lines = list(map(bytes, wire.messages("PRIVMSG", "#c", text, 400)))
    assert all(len(line) <= 400 and not set(line) & set(b"\r\n\0") for line in lines)
    said = "".join(line.decode().removeprefix("PRIVMSG #c :") for line in lines)
    assert said == text.replace("\r", " ").replace("\n", " ").replace("\0", " ")
