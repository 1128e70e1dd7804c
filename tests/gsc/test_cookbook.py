"""Runs each job of docs/gsc-cookbook.md in gsc and in its peer."""

import os
import re
import shlex
import subprocess

import pytest

from tests.support import ROOT, cli, need_program

PAGE = (ROOT / "docs" / "gsc-cookbook.md").read_text("utf-8")
SAMPLES = dict(re.findall(r'(?ms)^```text title="(.*?)"\n(.*?)^```$', PAGE))
JOBS = [
    job.splitlines()
    for block in re.findall(r"(?ms)^```sh\n(.*?)^```$", PAGE)
    for job in block.split("\n\n")
]
each_job = pytest.mark.parametrize(("title", "ours", "theirs"), JOBS, ids=[job[0] for job in JOBS])


def outcome_in(folder, run, words):
    """What a command prints, its status, and the files afterwards."""
    folder.mkdir()
    for name, text in SAMPLES.items():
        (folder / name).write_bytes(text.encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        printed = tuple(run(*words))
    return *printed, {path.name: path.read_bytes().decode() for path in folder.iterdir()}


def peer(name, *words):
    done = subprocess.run(
        [need_program({"awk": "gawk"}.get(name, name)), *words],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env={**os.environ, "LC_ALL": "C.UTF-8"},
    )
    return done.stdout.decode(), done.stderr.decode(), done.returncode


def length(command):
    """Of what one types, apart from the program's name, the files and blanks."""
    words = [word for word in shlex.split(command)[1:] if word not in SAMPLES]
    return len("".join(words).replace(" ", ""))


def test_most_jobs_are_those_of_sed_and_awk():
    assert sum(theirs.startswith(("sed ", "awk ")) for _, _, theirs in JOBS) >= 80


@each_job
def test_both_give_the_same(title, ours, theirs, tmp_path):
    expected = outcome_in(tmp_path / "theirs", peer, shlex.split(theirs))
    assert outcome_in(tmp_path / "ours", cli, shlex.split(ours)) == expected
    stdout, _, status, files = expected
    assert status or files != SAMPLES or stdout not in ("", *SAMPLES.values()), "it does nothing"


@each_job
def test_gsc_is_not_much_longer(title, ours, theirs):
    """gsc has words where its peers have a letter, and `line{print@line}` where they have none."""
    assert length(ours) <= 2 * length(theirs) + 25
