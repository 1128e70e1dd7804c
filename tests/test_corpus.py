"""Runs every script under corpora/, whose README describes the files."""

import os
import re
import shlex
import shutil

import pytest

from scriptlangs.languages import by_extension
from tests.support import ACCEPTING, ROOT, Outcome, cli

CORPORA = ROOT / "corpora"
ENGINES = [["--engine", "python"], ["--engine", "native"]]
SCRIPTS = sorted(
    path for path in CORPORA.rglob("*") if by_extension(path.name) and "support" not in path.parts
)


def beside(script, suffix):
    path = script.with_suffix(suffix)
    if os.name == "nt" and script.with_suffix(f".windows{suffix}").exists():
        path = script.with_suffix(f".windows{suffix}")
    return path.read_bytes().decode("utf-8", "surrogateescape") if path.exists() else ""


def has_two_engines(script):
    return (
        script.suffix in (".gsc", ".pas", ".pika")
        and "iso" not in beside(script, ".args").replace("-", " ").split()
    )


RUNS = [
    pytest.param(script, options, id=" ".join([str(script.relative_to(CORPORA)), *options[1:]]))
    for script in SCRIPTS
    for options in (ENGINES if has_two_engines(script) else [[]])
]


@pytest.mark.parametrize(("script", "options"), RUNS)
def test_script(script, options, tmp_path, monkeypatch):
    stdout, stderr, status = beside(script, ".out"), beside(script, ".err"), 0
    assert stdout or stderr, "a script needs an .out or an .err file"
    if last_line := re.search(r"\[status (\d+)\]\n\Z", stderr):
        stderr, status = stderr[: last_line.start()], int(last_line[1])
    monkeypatch.chdir(shutil.copytree(script.parent, tmp_path / "copy"))
    words = shlex.split(beside(script, ".args")) or [script.name]
    outcome = cli("run", *options, *words, input=beside(script, ".in"))
    if ACCEPTING and stderr and outcome.stderr:
        stderr = outcome.stderr
        text = stderr + (last_line[0] if last_line else "")
        script.with_suffix(".err").write_bytes(text.encode("utf-8", "surrogateescape"))
    assert outcome == Outcome(stdout, stderr, status)
