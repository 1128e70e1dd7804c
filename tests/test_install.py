"""The wheel, installed away from the checkout."""

import os
import subprocess
import sys
import sysconfig

from scriptlangs.languages import LANGUAGES
from tests.support import ROOT


def test_the_wheel_runs_every_language_and_writes_nothing(tmp_path):
    def run(*words, **options):
        return subprocess.run(words, check=True, capture_output=True, **options).stdout

    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    venv, home = tmp_path / "venv", tmp_path / "home"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    pip = [sys.executable, "-m", "pip", "--python", venv / "bin" / "python"]
    run(*pip, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"))
    # The dependencies are borrowed from this environment. A path added so brings no checkout along.
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    home.mkdir()
    before = set(tmp_path.rglob("*"))

    place = {"cwd": home, "env": {"HOME": str(home), "PATH": os.environ["PATH"]}}
    for language in LANGUAGES:
        folder = ROOT / "corpora" / language.package.rpartition(".")[2] / "examples"
        examples = sorted(folder.glob(f"*{language.extensions[0]}"))
        assert examples
        run(venv / "bin" / "scriptlangs", "check", *examples, **place)
    example = ROOT / "corpora" / "gsc" / "examples" / "redact_log.gsc"
    printed = run(venv / "bin" / "scriptlangs", "run", example, example.with_suffix(".in"), **place)
    assert printed == example.with_suffix(".out").read_bytes()
    assert (packages / "scriptlangs" / "py.typed").exists()
    assert set(tmp_path.rglob("*")) == before
