"""A run that is undone leaves no trace, and one that goes on loses nothing."""

import io
import os

import pytest

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Abort
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.run.rehearsal import Rehearsal


class Decided(BaseException):
    pass


def refuse():
    raise Decided


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old").write_bytes(b"old")
    return tmp_path


def rehearse(stdin=None, policy=None):
    """Both output streams go to the third result."""
    shown = io.BytesIO()
    context = Context(stdin or io.BytesIO(), shown, shown, policy=policy)
    return context, Rehearsal(context, refuse), shown


@pytest.mark.parametrize(("ending", "expected"), [("commit", b"abcd"), ("undo", b"d")])
def test_output_is_held_in_order(ending, expected):
    context, rehearsal, shown = rehearse()
    context.stdout.write(b"a")
    context.stderr.write(b"b")
    context.stdout.write(b"c")
    assert shown.getvalue() == b""
    getattr(rehearsal, ending)()
    context.stderr.write(b"d")
    assert shown.getvalue() == expected


def test_a_pipe_is_read_again_and_never_waited_for():
    reading, writing = os.pipe()
    with open(reading, "rb", 0) as source, open(writing, "wb", 0) as sink:
        context, rehearsal, _ = rehearse(source)
        sink.write(b"one\ntw")
        assert context.stdin.readline() == b"one\n"
        with pytest.raises(Decided):
            context.stdin.readline()
        rehearsal.undo()
        sink.write(b"o\n")
        assert [context.stdin.readline() for _ in "12"] == [b"one\n", b"two\n"]


@pytest.mark.parametrize("mode", ["wb", "ab", "w+b"])
def test_a_new_file_is_removed(folder, mode):
    context, rehearsal, _ = rehearse()
    assert not os.path.exists(context.policy.check_query("new"))
    for each in (mode, "ab", "r+b", "rb"):
        context.open("new", each).close()
    rehearsal.undo()
    assert os.listdir(folder) == ["old"]


@pytest.mark.parametrize(
    "act",
    [
        lambda context: context.open("old", "ab"),
        lambda context: context.open("old", "r+b"),
        lambda context: context.open("old").close() or context.open("old", "wb"),
        lambda context: context.open("old").close() or context.open("link", "wb"),
        lambda context: context.open(os.devnull, "wb"),
        lambda context: context.policy.check_path("old"),
        lambda context: context.policy.require("running commands"),
        lambda context: context.sleep(1),
    ],
)
def test_what_cannot_be_done_twice_needs_a_decision(folder, act):
    os.link("old", "link")
    with pytest.raises(Decided):
        act(rehearse()[0])
    assert (folder / "old").read_bytes() == b"old"


def test_the_sandbox_holds():
    context = rehearse(policy=Policy(sandbox=True))[0]
    for act in (context.open, context.policy.check_query, context.policy.check_path):
        with pytest.raises(Abort, match="sandbox"):
            act("old")
