"""Free Pascal, as the oracle for the Turbo dialect's formats and files."""

import subprocess
from contextlib import chdir

from scriptlangs import pascal
from tests.support import need_program


def build(source, folder, name="oracle"):
    """Compile a program in `folder`, and give a function that runs it there on some input."""
    (folder / f"{name}.pas").write_text(source)
    done = subprocess.run([need_program("fpc"), f"{name}.pas"], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stdout.decode()
    return lambda input=b"": subprocess.run(
        [folder / name], cwd=folder, input=input, capture_output=True, timeout=60
    )


def both(source, folder, input=b""):
    """Our output and fpc's. Each runs in an empty folder of its own, under `folder`."""
    ours, theirs = folder / "ours", folder / "fpc"
    ours.mkdir()
    theirs.mkdir()
    with chdir(ours):
        output = pascal.run(source, input, dialect="turbo").stdout
    return output, build(source, theirs)(input).stdout.decode("utf-8", "surrogateescape")
