"""Runs every script under corpora/, whose README describes the files."""

import re
import shlex
import shutil

import pytest

from scriptlangs.languages import by_extension
from tests.support import ROOT, Outcome, cli

CORPORA = ROOT / "corpora"
SCRIPTS = sorted(
    path for path in CORPORA.rglob("*") if by_extension(path.name) and "support" not in path.parts
)


def beside(script, suffix):
    path = script.with_suffix(suffix)
    return path.read_bytes().decode("utf-8", "surrogateescape") if path.exists() else ""


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: str(path.relative_to(CORPORA)))
def test_script(script, tmp_path, monkeypatch):
    stdout, stderr, status = beside(script, ".out"), beside(script, ".err"), 0
    assert stdout or stderr, "a script needs an .out or an .err file"
    if last_line := re.search(r"\[status (\d+)\]\n\Z", stderr):
        stderr, status = stderr[: last_line.start()], int(last_line[1])
    monkeypatch.chdir(shutil.copytree(script.parent, tmp_path / "copy"))
    words = shlex.split(beside(script, ".args")) or [script.name]
    assert cli("run", *words, input=beside(script, ".in")) == Outcome(stdout, stderr, status)
