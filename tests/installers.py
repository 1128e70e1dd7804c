"""Each way to install, into an empty environment away from the checkout.

It needs the package index and installs the last commit, so only `make test-install` runs it.
"""

import os
import subprocess
import sys

import pytest

from scriptlangs import __version__
from tests.support import ROOT

SCRIPTS = {
    "a.gsc": ("print 6 * 7;", "--engine", "native"),
    "a.pil": ("writeln(6 * 7)",),
    "a.str": ("d|a<42,w<|a\\a",),
    "a.pika": ("print(6 * 7)",),
    "irie.pas": ("program p; begin writeln(6 * 7:1) end.", "--engine", "native"),
    "turbo.pas": ("uses sysutils; begin writeln(inttostr(6 * 7)) end.", "--engine", "native"),
}
UV = [sys.executable, "-m", "uv", "--quiet"]


def run(*words, folder):
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(words, cwd=folder, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def origins(tmp_path_factory):
    built = tmp_path_factory.mktemp("built")
    run(sys.executable, "-m", "hatchling", "build", "-d", built, folder=ROOT)
    (wheel,), (sdist,) = built.glob("*.whl"), built.glob("*.tar.gz")
    return {"wheel": wheel, "sdist": sdist, "git": f"git+{ROOT.as_uri()}"}


@pytest.mark.parametrize("installer", ["pip", "uv"])
@pytest.mark.parametrize("origin", ["wheel", "sdist", "git"])
def test_it_installs_and_runs_each_language(origins, origin, installer, tmp_path):
    python, command = (tmp_path / "venv" / "bin" / name for name in ("python", "scriptlangs"))
    if installer == "pip":
        run(sys.executable, "-m", "venv", "venv", folder=tmp_path)
        run(python, "-m", "pip", "install", "--no-compile", origins[origin], folder=tmp_path)
    else:
        run(*UV, "venv", "--python", sys.executable, "venv", folder=tmp_path)
        run(*UV, "pip", "install", "--python", python, origins[origin], folder=tmp_path)
    place = run(python, "-c", "import scriptlangs; print(scriptlangs.__file__)", folder=tmp_path)
    assert place.startswith(str(tmp_path))
    assert run(command, "--version", folder=tmp_path) == f"scriptlangs {__version__}\n"
    for name, (text, *options) in SCRIPTS.items():
        (tmp_path / name).write_text(text)
        assert run(command, "run", *options, name, folder=tmp_path) == "42\n"
