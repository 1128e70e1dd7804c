"""Runs the examples in the README and under docs/.

Each page runs top to bottom in a folder of its own, which holds a copy of corpora/.

- A block with `title="name"` after its language is saved as that file.
- In a `console` block each `$ ` line is run by bash, and must print the lines below it.
- A `pycon` block is a doctest; the blocks of a page share their variables.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda path: str(path.relative_to(ROOT)))


def run_console(text):
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    for command, expected in STEP.findall(text):
        done = subprocess.run(
            ["bash", "-c", command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "PATH": path},
            encoding="utf-8",
            timeout=120,
        )
        assert done.stdout.rstrip("\n") == expected.rstrip("\n"), command


def run_doctest(text, variables):
    test = doctest.DocTestParser().get_doctest(text, variables, "example", None, 0)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    variables.update(test.globs)


@each_page
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "corpora", tmp_path / "corpora")
    monkeypatch.chdir(tmp_path)
    variables = {}
    for language, title, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            (tmp_path / title).write_text(text, encoding="utf-8")
        elif language == "console":
            run_console(text)
        elif language == "pycon":
            run_doctest(text, variables)


@each_page
def test_links(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
