"""Under the debugger a script does what it does in a plain run, and looking changes nothing."""

import re
import shlex
import shutil

import pytest

from tests.support import cli, fuzz_examples
from tests.test_corpus import CORPORA, SCRIPTS, beside

STEPS = fuzz_examples(30)


@pytest.mark.parametrize(
    "script",
    SCRIPTS,
    ids=lambda script: str(script.relative_to(CORPORA)),
)
def test_stepping_gives_the_output_of_a_plain_run(script, tmp_path, monkeypatch):
    errors = beside(script, ".err")
    status = re.search(r"\[status (\d+)\]\n\Z", errors)
    commands = tmp_path / "commands"
    commands.write_text("step\ninfo locals\ninfo globals\n" * STEPS + f"step {10 * STEPS}\n")
    monkeypatch.chdir(shutil.copytree(script.parent, tmp_path / "copy"))
    words = shlex.split(beside(script, ".args")) or [script.name]
    outcome = cli("debug", "--batch", "-x", commands, *words, input=beside(script, ".in"))
    assert outcome.stdout == beside(script, ".out")
    assert outcome.status == (int(status[1]) if status else 0)
    for message in re.findall(r".*: (?:error|warning): .*", errors):
        assert message in outcome.stderr
