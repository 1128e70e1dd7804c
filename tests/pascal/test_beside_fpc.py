"""What the Turbo dialect's corpus expects is what Free Pascal's own build of it gives."""

import re
import shutil
import subprocess

import pytest

from tests.support import ROOT, need_program
from tests.test_corpus import beside

FOLDER = ROOT / "corpora/pascal/turbo"
# fpc's crt writes escape codes even into a pipe, and ours does not.
PROGRAMS = [
    path
    for path in sorted(FOLDER.glob("*.pas"))
    if not re.search(r"(?im)^uses\b[^;]*\bcrt\b", path.read_text())
]
# Where we write our own message to standard error.
FPC_REPORT = re.compile(r"(?s)(Runtime error \d+ at|An unhandled exception occurred) .*")


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_program(program, tmp_path):
    shutil.copy(program, tmp_path)
    shutil.copytree(FOLDER / "support", tmp_path / "support")
    compiler = [need_program("fpc"), "-Fusupport", program.name]
    built = subprocess.run(compiler, cwd=tmp_path, capture_output=True, text=True)
    assert built.returncode == 0, built.stdout
    done = subprocess.run(
        [tmp_path / program.stem],
        cwd=tmp_path,
        input=beside(program, ".in").encode("utf-8", "surrogateescape"),
        capture_output=True,
        timeout=60,
    )
    output = FPC_REPORT.sub("", done.stdout.decode("utf-8", "surrogateescape"))
    status = re.search(r"\[status (\d+)\]\n\Z", beside(program, ".err"))
    assert (output, done.returncode) == (beside(program, ".out"), int(status[1]) if status else 0)
