"""The wheel, installed away from the checkout, and what comes with it."""

import os
import subprocess
import sys
import sysconfig
import tomllib
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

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


def dependencies():
    """Every installed distribution that a user gets, with the extras for databases."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    optional = project["optional-dependencies"]
    extras = [optional[name] for name in optional.keys() - {"dev", "docs"}]
    waiting = [(text, "") for texts in [project["dependencies"], *extras] for text in texts]
    found, seen = {}, set()
    while waiting:
        text, extra = entry = waiting.pop()
        wanted = Requirement(text)
        if entry not in seen and (not wanted.marker or wanted.marker.evaluate({"extra": extra})):
            seen.add(entry)
            each = metadata.distribution(wanted.name)
            found[each.name] = each
            waiting += [(it, name) for it in each.requires or () for name in {"", *wanted.extras}]
    return found


def test_no_dependency_writes_into_the_root_of_the_environment():
    """There a wheel's data files would overwrite a user's README.md or pyproject.toml."""
    places = [Path(sysconfig.get_path(name)) for name in ("purelib", "platlib", "scripts")]
    places.append(Path(sysconfig.get_path("data"), "share", "man"))
    places = [place.resolve() for place in places]
    found = dependencies()
    assert {"click", "lsprotocol", "pyodbc"} <= set(found)
    strays = [
        (name, str(file))
        for name, distribution in found.items()
        for file in distribution.files
        if not any(Path(file.locate()).resolve().is_relative_to(place) for place in places)
    ]
    assert not strays
