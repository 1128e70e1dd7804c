"""What editors send: positions, changes and URIs, and scripts of several files."""

import os

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient

from tests.lsp.editor import Editor, start
from tests.support import COMMAND

pytestmark = pytest.mark.asyncio(loop_scope="module")

UNIT = """unit shapes;
interface
type size = integer;
function area(side: size): size;
implementation
var calls: integer;
function area(side: size): size;
begin area := side * side end;
end.
"""
PROGRAM = "program main;\nuses shapes;\nbegin writeln(area(2)) end.\n"


@pytest_lsp.fixture(
    config=ClientServerConfig([*COMMAND, "lsp", "--lang", "pil"]),
    scope="module",
    params=["utf-8", "utf-16", "utf-32"],
)
async def plain(lsp_client: LanguageClient, request, tmp_path_factory):
    """A client that can do no more than the protocol demands."""
    general = types.GeneralClientCapabilities(position_encodings=[request.param])
    await start(
        lsp_client, types.ClientCapabilities(general=general), tmp_path_factory.mktemp("plain")
    )
    assert lsp_client.offered.position_encoding == request.param
    yield
    await lsp_client.shutdown_session()


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
async def test_positions_and_changes(plain, tmp_path, end, mark):
    editor = Editor(plain, tmp_path, plain.offered.position_encoding)
    text = f"{mark}{{😀}} n := 1; {{ \f\x85\u2028 }}{end}writeln('é€😀', ‸n);{end}"
    editor.open("no extension", text)
    editor.replace("1;", "2 + strlne('😀');")
    editor.replace("é€😀', n", f"é€😀', n);{end}writlen(n")
    found = await editor.diagnostics()
    assert [editor.spelling(each.range) for each in found] == ["strlne", "writlen"]
    assert [each[1:] for each in await editor.references()] == [(1, "n"), (2, "n"), (3, "n")]
    assert (await editor.tokens())[:2] == [("{😀}", "comment"), ("n", "variable", "declaration")]
    assert [editor.spelling(each.location.range) for each in await editor.outline()] == ["n"]
    assert "```" not in await editor.hover()
    (renamed,) = (await editor.rename("k")).values()
    assert renamed == editor.text(editor.uri).replace(" n", " k").replace("(n", "(k")


async def test_a_burst_of_edits_ends_in_the_right_diagnostics(editor):
    editor.open("a.pil", "{ end }")
    for character in "n := 1;\nwriteln('😀', m);":
        editor.replace("{ end }", character + "{ end }")
    (found,) = await editor.diagnostics()
    assert (editor.spelling(found.range), found.severity) == ("m", types.DiagnosticSeverity.Warning)


async def test_changes_come_in_order_and_may_reach_past_the_end(editor):
    editor.open("a.pil", "nonsense")
    far = types.Range(types.Position(0, 999), types.Position(999, 0))
    editor.send(
        types.TextDocumentContentChangeWholeDocument("writeln(1\nmore"),
        types.TextDocumentContentChangePartial(far, ");"),
    )
    assert await editor.diagnostics() == []


@pytest.mark.parametrize(
    ("uri", "language_id", "text"),
    [
        ("untitled:Untitled-1", "pikascript", "prnt(1);"),
        ("untitled:Untitled-2", "objectpascal", "program a; begin writln end."),
        ("git:/a/b.PIL?%7B%22ref%22%7D", "plaintext", "writlen(1);"),
        ("misnamed.pas", "gsc", 'pirnt "a";'),
        ("tool", "", "#!/usr/bin/env -S scriptlangs run --lang pil\nwritlen(1);"),
    ],
)
async def test_the_language_is_told(editor, uri, language_id, text):
    editor.open(uri, text, language_id)
    (found,) = await editor.diagnostics()
    assert "did you mean" in found.message


async def test_other_files_get_no_answers(editor):
    uri = editor.open("notes.txt", "wri‸teln(", "plaintext")
    assert (await editor.diagnostics(), await editor.hover()) == ([], None)
    editor.close(uri)
    assert await editor.hover() is None


async def test_a_script_is_not_run(editor):
    editor.open("a.gsc", f'print "a" to "{editor.folder}/made";')
    assert await editor.diagnostics() == []
    assert not list(editor.folder.iterdir())


async def test_a_file_in_windows_1252_keeps_its_bytes(editor):
    text = "program a; var c: char; begin c := 'é' end."
    (editor.folder / "a.pas").write_bytes(text.encode("cp1252"))
    editor.open("a.pas", text)
    assert await editor.diagnostics() == []


async def test_a_large_program_finds_its_dialect_once_the_typing_stops(editor):
    lines = "writeln('a line of some length');\n" * 600
    editor.open("a.pas", f"program a; var n: integer; begin {lines} n := 1 end.")
    assert await editor.diagnostics() == []
    editor.replace("integer; begin", "longint; begin writln;")
    (found,) = await editor.diagnostics(until=lambda found: len(found) == 1)
    assert editor.spelling(found.range) == "writln"
    editor.replace("longint; begin writln;", "integer; l: list of integer; begin")
    assert await editor.diagnostics(until=lambda found: not found) == []


def write(editor, **texts):
    for name, text in texts.items():
        path = editor.folder / ".".join(name.rsplit("_", 1)).replace("_", "/")
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode())
    return path.as_uri()


async def test_a_unit_is_followed_from_a_program(editor):
    write(editor, shapes_pas="\ufeff" + UNIT.replace("\n", "\r\n"), other_pas=PROGRAM)
    editor.open("main.pas", PROGRAM.replace("area", "‸area"))
    assert await editor.definition() == ("shapes.pas", 4, "area")
    offered = await editor.complete()
    assert "area" in offered and "calls" not in offered
    assert await editor.rename("square") == {
        "main.pas": PROGRAM.replace("area", "square"),
        "other.pas": PROGRAM.replace("area", "square"),
        "shapes.pas": UNIT.replace("area", "square").replace("\n", "\r\n"),
    }
    editor.open("main.pas", PROGRAM.replace("shapes", "sha‸pes"))
    assert await editor.definition() == ("shapes.pas", 1, "")


async def test_a_unit_knows_its_users(editor):
    user = PROGRAM.replace("shapes;", "shapes in '../../shapes.pas';\nvar taken: real;")
    (editor.folder / "far").mkdir()
    write(editor, far_away_main_pas=user)
    editor.open("shapes.pas", UNIT.replace("area", "‸area", 1))
    assert [each[:2] for each in await editor.references()] == [
        ("main.pas", 4), ("shapes.pas", 4), ("shapes.pas", 7), ("shapes.pas", 8),
    ]  # fmt: skip
    with pytest.raises(JsonRpcException, match="'taken'"):
        await editor.rename("taken")


async def test_a_type_is_renamed_in_a_repeated_heading(editor):
    editor.open("shapes.pas", UNIT.replace("size", "‸size", 1))
    assert await editor.rename("extent") == {"shapes.pas": UNIT.replace("size", "extent")}


async def test_diagnostics_follow_a_unit_as_it_is_edited(editor):
    unit = write(editor, shapes_pas=UNIT.replace("side * side", "side * sied"))
    main = editor.open("main.pas", PROGRAM)
    (found,) = await editor.diagnostics(unit)
    assert editor.spelling(found.range, unit) == "sied"
    editor.open("shapes.pas", UNIT.replace("area", "square"))
    assert await editor.diagnostics() == []
    assert "'area' is not declared" in (await editor.diagnostics(main, bool))[0].message
    editor.close(unit)
    await editor.diagnostics(unit, bool)
    write(editor, shapes_pas=UNIT)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([]))
    assert await editor.diagnostics(unit, lambda found: not found) == []


async def test_an_included_file_is_read_as_a_part_of_its_program(editor):
    host = "program main;\nvar total: integer;\n{$I parts/add.inc}\nbegin add end.\n"
    part = "procedure add;\nbegin total := totl + 1 end;\n"
    write(editor, main_pas=host, second_pas=host, parts_add_inc="")
    editor.open("parts/add.inc", part.replace("total", "‸total"))
    (found,) = await editor.diagnostics()
    assert editor.spelling(found.range) == "totl"
    assert await editor.definition() == ("main.pas", 2, "total")
    assert [each.name for each in await editor.outline()] == ["add"]
    editor.replace("totl", "total")
    assert sorted(await editor.rename("tally")) == ["add.inc", "main.pas", "second.pas"]


async def test_a_pipe_is_not_read(editor):
    for name in ("shapes.pas", "part.inc"):
        os.mkfifo(editor.folder / name)
    for text in (PROGRAM, "program a; {$I part.inc} begin end."):
        editor.open("main.pas", text)
        assert "not a regular file" in (await editor.diagnostics())[0].message
    editor.open("shapes.pas", UNIT.replace("area", "‸area", 1))
    assert len(await editor.references()) == 3
