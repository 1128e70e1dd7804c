"""Several cores give what one would."""

import io
import random
from unittest.mock import patch

import pytest

from scriptlangs import RunError, gsc
from scriptlangs.gsc import editing, lanes
from scriptlangs.gsc.backends.native import engine as native
from scriptlangs.gsc.backends.native import pipeline
from tests.support import cli

pytestmark = pytest.mark.chooses_engine


@pytest.fixture(autouse=True)
def many_cores_and_small_blocks(monkeypatch):
    monkeypatch.setattr(native, "core_count", lambda: 4)
    monkeypatch.setattr(pipeline, "BLOCK_SIZE", 3000)
    monkeypatch.setattr(pipeline, "_MAX_SUMS", 1500)


def sample(ending):
    pick = random.Random(1)
    cells = ["a", "b c", "é", "12", "0.5", '"x,y"'] * 40 + ['"two\nlines"', "\udce9"]
    lines = [",".join([str(n), *pick.choices(cells, k=4)]) for n in range(1, 20_001)]
    gaps = pick.choices(["", ending, f"{ending} {ending}"], [8, 2, 1], k=len(lines))
    lines[:-1] = map(str.__add__, lines[:-1], gaps)
    return ending.join(lines).encode("utf-8", "surrogateescape")


def outcome(program, engine, **options):
    try:
        return program.run(engine=engine, **options)
    except RunError as error:
        return error.result, str(error), error.stack, error.notes


@pytest.mark.parametrize(
    "options",
    [
        {"separator": ","},
        {"csv": True},
        {"csv": True, "header": True},
        {"separator": ",", "record": "paragraph"},
        {"record": "file"},
    ],
)
@pytest.mark.parametrize(
    "script",
    [
        "line { set @field[2], @line.line + $upper(@field[3]) } end file { print @line.line }",
        'set $t["a"], "A"; /b c/ global { set @match, $t["a"]; prerr @line.line }',
        "@line.last line { print @field[1] } @field[2] > 5 line { after }",
        '/^17000,/ line { exit 4 } line { print @field[1] } end { print "end" }',
        "/^15000,/ line { next file } end file { print @line.line }",
        "/^1[6-9]000,/ line { print 1 / 0 }",
        """set #sum, 0.0; set #n["first"], 1;
        /12/ line { set #sum, #sum - @line.line * 1e15; add #n[@field[2] + @field[3]], 0.25 }
        /^18000,/ line { next file }
        end file { print #sum; for ($key in #n) { print $key + #n[$key] } }""",
        'line { add #n[@line.line], 2 } end { print $join(#n, " ") }',
        'line { add #n[@field[3]], 1 } end { print $join(#n, " ") }',
    ],
)
def test_files_and_streams(script, options, tmp_path):
    (tmp_path / "lf").write_bytes(sample("\n"))
    (tmp_path / "crlf").write_bytes(sample("\r\n") + b"\r\n")
    program, files = gsc.compile(script), [str(tmp_path / "lf"), str(tmp_path / "crlf")]
    expected = outcome(program, "python", args=files, **options)
    assert outcome(program, "native", args=files, **options) == expected
    assert outcome(program, "auto", args=files, **options) == expected
    python, ours = (
        outcome(program, engine, stdin=io.BytesIO(sample("\n")), **options)
        for engine in ("python", "native")
    )
    assert ours == python


def test_output_files_get_their_lines_in_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").write_text("".join(f"{number}\n" for number in range(90_000)))
    gsc.run('line { print @line to "" + #mod(@line.line, 3) }', args=["in"], engine="native")
    assert (tmp_path / "1").read_text().split() == list(map(str, range(0, 90_000, 3)))


@pytest.mark.parametrize(
    ("script", "cores"),
    [
        ("/a/ line { print }", "every core"),
        ('set $t["a"], "b"; line { set $x, $t[@field[1]]; print $x }', "every core"),
        ('line { #split(@line, ",", $parts); print $parts[2] }', "every core"),
        ("line { add #n, 1; add #t[@line], 1 } end { print #n + #size(#t) }", "every core"),
        ("line { add #n, 1; print #n }", "one core"),
        ("line { add #n, #n + 1 } end { print #n }", "one core"),
        ("line { add #t[1], 1; print #size(#t) }", "one core"),
        ("set #n, 0; line { set #n, 1 - #n } end { print #n }", "one core"),
        ('set $old, ""; line { print $old; set $old, @line }', "one core"),
        ("/a/ to /b/ line { print }", "one core"),
    ],
)
def test_show_tells_how_many_cores(script, cores):
    assert f"on {cores}" in cli("show", "-l", "gsc", "-e", script).stdout.splitlines()[0]


@pytest.fixture
def many_files(tmp_path, monkeypatch):
    """Gives a function that edits a fresh set of them, and tells all that came of it."""
    monkeypatch.setattr(editing, "_BATCH", 16)

    def edit(engine, *words):
        (folder := tmp_path / engine).mkdir()
        monkeypatch.chdir(folder)
        names = [f"{number:02}" for number in range(60)]
        for number, name in enumerate(names):
            text = f"key,value\nfile,{number}\n".encode() + b"a,1\r\n" * (number * 37 % 500)
            oddity = {1: b"a,x\n", 2: b"\xe9\n", 3: b"\0"}.get(number % 7, b"")
            (folder / name).write_bytes(text + oddity * (number > 20))
        outcome = cli("gsc", "-i", "--engine", engine, *words, *names)
        return outcome, {path.name: path.read_bytes() for path in folder.iterdir()}

    return edit


@pytest.mark.parametrize(
    ("script", "is_shared"),
    [
        ('set $new, "b"; /a/ line { set @match, $new + @line.file + @line.line }', True),
        ('/file/ line { prerr @line.file; after } end { print "end" }', True),
        ('@field["value"] > 0 line { set @field["key"], "k" }', True),
        ('line { after } /file,41/ line { exit 3 } end { print "end" }', True),
        ("line { after } /file,.5/ line { next file }", True),
        ("line { after } /file,4[1-9]/ line { prerr @line; print 1 / 0 }", True),
        ("line { after } /file,4[0-9]/ line { print 1 / (@field[2] - 40); while (1) { } }", True),
        ("line { add #n, 1; after #n }", False),
        ("line { after } end file { print @line.file }", False),
        ('line { after; print @line.file to "log" }', False),
    ],
)
def test_many_files_in_place(script, is_shared, many_files):
    words = ["--csv", "--header", script]
    with patch.object(lanes.Lanes, "edit", autospec=True, side_effect=lanes.Lanes.edit) as edit:
        assert many_files("native", *words) == many_files("python", *words)
    assert edit.called == is_shared
