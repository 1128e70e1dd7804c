"""Slots: files as input, output and program, and the ways in which a run ends."""

import os
import signal
import subprocess
import threading
from pathlib import Path

import pytest

from scriptlangs import RunError, stril
from tests.support import COMMAND, ROOT, cli

OPEN = "d|f<data,f|f<3,"


def output(code, data=None, **options):
    if data is not None:
        Path("data").write_bytes(data.encode() if isinstance(data, str) else data)
    return stril.run(OPEN + code, timeout=20, **options).stdout


def run_file(code, *words, name="main.str"):
    Path(name).write_bytes(code.encode() if isinstance(code, str) else code)
    return cli("run", *words, name)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("r,,w,r,,w", "a bcd"),
        ("r,,t<3,r,,w", "a b"),
        ("e<3,r,w<end", "end"),
        ("e<3,b<3,r,,w", "ef"),
        ("e<3,b<3,b<3,r,,w", ""),
        ("r,,r,,b<3,r,,w", "cd"),
        ("b<3,r,,b<3,b<3,r,,w", "a b"),
        (r"z<\w,r,,r,,b<3,r,,w", "b"),
        ("k,k,b<3,k,w", "a"),
        ("r,,7,r,,r,,j<7,r,,w", "cd"),
        ("r,,j<8,r,,w", "a b"),
        ("r,,f|f<3,r,,w", "a b"),
        ("f|f<4,r,,i<4,r,,w,i<3,r,,w", "a bcd"),
        (r"o<3,w<gh\a,o<1,r,,w,e<3,b<3,r,,w", "a befgh"),
        (r"e<3,r,,f|f<4,o<4,w<new,r,,o<1,w", "new"),
    ],
)
def test_navigation(code, expected):
    assert output("i<3," + code, "a b\ncd\n\nef") == expected


def test_back_crosses_a_long_line():
    assert output("i<3,e<3,b<3,k,w", "a\nb" + "x" * 1000 + "\n") == "b"


def test_a_file_is_created_and_only_appended_to():
    output("")
    assert Path("data").read_text() == ""
    output("o<3,w<1,t<3,w<2,f|f<4,o<4,w<3,o<3,w<4,f|f<3,w<5", "0")
    assert Path("data").read_text() == "012345"


def test_standard_error():
    assert stril.run("o<2,w<err,o<1,w<out") == ("out", "err", 0)


@pytest.mark.parametrize(
    ("code", "function", "expected"),
    [
        ("p<3,w<b,p<3,w<c", "w<a", "abc"),
        ("p<3,t<3,p<3,w<b", "w<a\n", "aab"),
        ("p<3,w<b,p<3,w<d", "w<a,p<9,w<c", "abcd"),
        ("p<3,w<b", "w<a,e<3,w<never", "ab"),
        ("p<3,w<never", "w<a,e<9,w<never", "a"),
        ("p<3,w<b", "w<a,d|f<,f|f<3,w<never", "ab"),
        ("p<3,w<b", "a|a<x", "b"),
        ("p<3,w<b", "h<\\5", "b"),
        ("f|f<9,w<never", "w<chained", "chained"),
        ("o<3,p<3", r"w<\xo<1\xw<grown,", "grown"),
        ("p<3,o<3,w<w<2,o<1,p<3", "w<1,", "12"),
        ("i<3,o<3,p<3", "r|a\no<1\n\nw<|a\\xw<all three\n", "all three"),
        ("p<3", b"\xef\xbb\xbfw<a\r\nw<b", "ab"),
        ("p<3", "w<é\r\nw<b".encode("utf-16"), "éb"),
    ],
)
def test_program_sources(code, function, expected):
    assert output(code, function) == expected


def test_standard_input_as_the_program():
    given = "w<a,a|n<x\nw<never\nh<\\1\nw<never\n1,w<b,a|n<x,,m|n<xxx,j<1\nr|a\ndata\n\nw|a\n"
    assert stril.run("p<0,w<.", given).stdout == "abbdata."


def test_an_error_names_the_file_and_slot_that_it_is_in():
    with pytest.raises(RunError) as caught:
        output("p<3", "w<a\n,j<x")
    assert str(caught.value).startswith("data:2:2: error: parameter error in 'j' (jump), slot 3:")


def test_a_program_appends_to_itself():
    code = "w<a,o<9,w<w<b\\a,o<1\n"
    assert run_file(code) == ("ab", "", 0)
    assert cli("run", "main.str").stdout == "abb"
    assert Path("main.str").read_text() == code + "w<b\nw<b\n"


@pytest.mark.parametrize(
    "code",
    [
        "f|0<4,o<4,w<b,o<1,w<a",
        "x<printf b >> main.str,w<a",
        r"o<9,w<w<never\aw<ab,o<1,a|a<x" + "\n",
        r"o<9,w<w<never\aw<ab,o<1,h<\1" + "\n",
    ],
)
def test_appended_text_is_seen_by_code_that_was_compiled_before(code):
    assert run_file(code).stdout == "ab"


def test_what_a_library_run_appends_is_gone_after_it(folder):
    program = stril.compile("o<9,w<w<b\\a,o<1\n", filename="main.str")
    assert [program.run().stdout for _ in range(3)] == ["b"] * 3
    assert not list(folder.iterdir())


def test_a_program_preprocesses_its_own_text():
    assert run_file("|a world\nd|a<hello,f|0<3,i<3,r,,w").stdout == "hello world"


def test_the_shell_and_the_program_see_each_other_s_writes():
    assert output("o<3,w<a,o<1,x<cat data") == "a"
    assert output("i<3,r,,x<echo new > data,t<3,r,,w", "old\n") == "new"
    assert output("p<3,x<echo 'w<b' > data,t<3,p<3", "w<a\n") == "ab"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("i<3,d|f<,f|f<3,r", "parameter error in 'r' .* no file is open in slot 3"),
        ("o<3,d|f<,f|f<3,w<x", "parameter error in 'w' .* no file is open in slot 3"),
        ("d|f<no/folder,f|f<4", "launch error in 'f' .* no such file"),
        ("d|f<.,f|f<4", "launch error in 'f' .* directory"),
        (r"d|f<a\0,f|f<4", "launch error in 'f' .* invalid file name"),
        ("d|f</dev/stdout,f|f<4", "parameter error in 'f' .* standard stream"),
        ("d|f</dev/null,f|f<4,t<4", "parameter error in 't' .* cannot be navigated"),
    ],
)
def test_file_errors(code, message):
    with pytest.raises(RunError, match=message):
        output(code)


def test_a_file_that_cannot_be_written_is_read_only(monkeypatch):
    from scriptlangs.core.run.context import Context

    def open_read_only(context, path, mode="rb", buffering=-1):
        if mode != "rb":  # permissions would not stop root
            raise PermissionError(13, "Permission denied")
        return open(path, mode, buffering)

    monkeypatch.setattr(Context, "open", open_read_only)
    assert output("i<3,r,,w", "text") == "text"
    with pytest.raises(RunError, match="cannot write to 'data': permission denied"):
        output("o<3,w<x")


def test_a_named_pipe():
    os.mkfifo("data")
    threading.Thread(target=Path("data").write_text, args=["piped\n"], daemon=True).start()
    assert output("i<3,r,,w") == "piped"


@pytest.mark.parametrize(
    ("ending", "status"), [("", 0), ("e<9", 0), ("d|a<,f|a<9", 255), ("j<x", 1), ("1,j<1", 1)]
)
def test_what_was_written_is_kept(ending, status):
    outcome = run_file(
        f"w<out,{OPEN}o<3,w<kept,{ending}", "--timeout", 0.5 if "1" in ending else 20
    )
    assert (outcome.stdout, outcome.status, Path("data").read_text()) == ("out", status, "kept")


def test_what_was_written_is_kept_after_ctrl_c():
    code = f"{OPEN}o<3,w<kept,o<2,w<ready\\a,1,j<1"
    words = [*COMMAND, "run", "--lang", "stril", "-e", code]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process:
        assert process.stderr.readline() == b"ready\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")
    assert Path("data").read_text() == "kept"


def test_the_command_line():
    assert stril.run("w<|0:|1", args=["a", "b c"]).stdout == "<script>:a b c"
    assert stril.run("w|1", args=["x" * 127]).stdout == "x" * 127
    with pytest.raises(RunError, match=r"launch error .* 128 bytes"):
        stril.run("w<never", args=["x" * 126, "y"])
    os.mkdir("d" * 130)
    assert run_file("w|0", name="d" * 130 + "/main.str").stdout == "main.str"


def test_a_missing_script_is_not_created():
    assert cli("run", "missing.str").status == 2
    assert not os.path.exists("missing.str")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_scripts_as_people_save_them(encoding, line_end):
    outcome = run_file(line_end.join(["h<\\1", "w<never", "w<é,j<x"]).encode(encoding))
    assert outcome.stdout == ("\udce9" if encoding == "cp1252" else "é")
    assert outcome.stderr.startswith("main.str:3:5: error:")


def test_a_script_in_utf_16_is_not_appended_to():
    assert "save it as UTF-8" in run_file("o<9,w<x".encode("utf-16")).stderr


@pytest.mark.parametrize("code", [OPEN, "x<echo", "o<9,w<x"])
def test_the_sandbox(code):
    outcome = run_file("w<ran," + code, "--sandbox")
    assert (outcome.stdout, outcome.status) == ("ran", 1)
    assert "the sandbox does not allow" in outcome.stderr
    assert (os.listdir(), Path("main.str").read_text()) == (["main.str"], "w<ran," + code)


def test_an_allowed_folder(folder):
    assert output("i<3,r,,w", "text", sandbox=True, allow_dirs=[folder]) == "text"


def test_the_address_book_remembers():
    run_file((ROOT / "corpora/stril/examples/address_book.str").read_bytes())
    cli("run", "main.str", "add", "Garage, 7 Mill Lane")
    found = cli("run", "main.str", "find", "Mill")
    assert found == ("Library, 12 Mill Lane, 555 0101\nGarage, 7 Mill Lane\n", "", 0)
