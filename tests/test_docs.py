"""Runs the examples in the README and under docs/.

Each page runs top to bottom in a folder of its own, which holds a copy of corpora/.

- A block with `title="name"` after its language is saved as that file.
- In a `console` block each `$ ` line is run by bash, and must print the lines below it.
- A `pycon` block is a doctest; the blocks of a page share their variables.
- A script with a title must be used by a later command. One without must pass `check`.
- `scriptlangs irc` in an `sh` block would need a server, so only its options are read.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from scriptlangs.cli import irc
from scriptlangs.languages import LANGUAGES
from tests.support import ROOT, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
FENCE = re.compile(r"^[ \t>]*(?:```|~~~) *(\S*).*", re.MULTILINE)
IRC = re.compile(r"(?:^|\| )scriptlangs irc ((?:.*\\\n)*[^<\n]*)", re.MULTILINE)
# Each name that a block can give for one of our languages, with that of `--lang`.
SCRIPTS = {
    alias: each.name for each in LANGUAGES for alias in (each.name, *each.highlighter().aliases)
}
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


def untested(page):
    """The scripts that no command uses, and the fences that `BLOCK` cannot read."""
    found = [
        fence[0].strip()
        for fence in FENCE.finditer(BLOCK.sub("", page))
        if fence[1].lower() in (*SCRIPTS, "console", "pycon")
    ]
    files, waiting = {}, set()
    for language, title, text in BLOCK.findall(page):
        if not language:
            found.append("a block without a language")
        elif title:
            if title in waiting:
                found.append(title)
            files[title] = text
            if language in SCRIPTS:
                waiting.add(title)
        elif language in ("console", "pycon"):
            typed = re.findall(r"(?m)^(?:\$|>>>|\.\.\.) (?:.*\\\n)*.*", text)
            waiting -= files_used("\n".join(typed), files)
    return found + sorted(waiting)


def files_used(text, files):
    """Those that `text` names, and those that they name in turn."""
    named = set(re.findall(r"[\w.-]+", text)) & set(files)
    others = {name: files[name] for name in files.keys() - named}
    return named.union(*(files_used(files[name], others) for name in named))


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
        elif language in SCRIPTS:
            assert cli("check", "--lang", SCRIPTS[language], "-e", text) == ("", "", 0), text
        elif language == "sh":
            for options in IRC.findall(text):
                irc.command.make_context("irc", shlex.split(options.replace("\\\n", " ")))


@each_page
def test_every_script_is_run_or_checked(page):
    assert untested(page.read_text(encoding="utf-8")) == []


SAVED = '```pil title="a.pil"\nhalt\n```\n'
RUN = "```console\n$ scriptlangs run a.pil\n```\n"


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        (SAVED + RUN, []),
        (SAVED + '```sh title="go"\nscriptlangs run a.pil\n```\n```console\n$ sh go\n```\n', []),
        (SAVED, ["a.pil"]),
        (RUN + SAVED, ["a.pil"]),
        (SAVED + SAVED + RUN, ["a.pil"]),
        (SAVED + RUN.replace("a.pil", "data.pil"), ["a.pil"]),
        (SAVED + "```console\n$ ls\na.pil\n```\n", ["a.pil"]),
        ("- a list\n\n    ```gsc\n    print 1\n    ```\n", ["```gsc"]),
        ('```pikascript linenums="1"\n1\n```\n', ['```pikascript linenums="1"']),
        ("```\nhalt\n```\n", ["a block without a language"]),
    ],
)
def test_a_script_that_nothing_runs_is_noticed(page, expected):
    assert untested(page) == expected


@each_page
def test_links(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
