import subprocess
import sys

import pytest

from scriptlangs import pika_strings
from scriptlangs.core.run.files import overwrite_file
from scriptlangs.pika_strings.library import disk

_SAVING_PAST_THE_LIMIT = """
import resource, sys
from scriptlangs import RunError, pika_strings
from scriptlangs.pika_strings.library import disk
disk._can_be_replaced = lambda path: False  # as in a read-only folder, which root never meets
script = pika_strings.compile("save($1, repeat('x', 20000))")
resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
try:
    script.run(args=sys.argv[1:])
except RunError as error:
    print(error.hint)
"""


@pytest.mark.parametrize("new", [b"", b"ab", b"equal", b"a longer one"])
def test_overwriting_leaves_just_the_new_bytes(tmp_path, new):
    (path := tmp_path / "f").write_bytes(b"older")
    overwrite_file(str(path), new)
    assert path.read_bytes() == new


def test_save_overwrites_a_file_that_cannot_be_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(disk, "_can_be_replaced", lambda path: False)
    (path := tmp_path / "f").write_text("a long old text")
    pika_strings.run("save($1, 'new')", args=[path])
    assert path.read_text() == "new"


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a limit on the size of files")
@pytest.mark.parametrize("size", [9, 10_000, 30_000])
def test_a_failed_overwriting_leaves_the_file_whole(tmp_path, size):
    (path := tmp_path / "f").write_text("o" * size)
    printed = subprocess.check_output([sys.executable, "-B", "-c", _SAVING_PAST_THE_LIMIT, path])
    assert (printed, path.read_text()) == (b"file too large\n", "o" * size)
