"""What beginners are told about their mistakes. `make accept` takes today's words as right.

A file under messages/ holds the cases of one language. A case is a line `=== title`, any lines
`options: ...`, `args: ...` and `input: ...`, the script, a line `---`, and the standard error of a
run with its status. The mistakes are model-written, and their messages model-reviewed.
"""

import re
import shlex
from typing import NamedTuple

import pytest

from scriptlangs.languages import LANGUAGES
from tests.support import ACCEPTING, ROOT, cli

FOLDER = ROOT / "tests" / "messages"
CASE = re.compile(
    r"^=== (.+)\n((?:(?:options|args|input): .*\n)*)((?s:.*?))^---\n((?s:.*?))(?=^=== |\Z)", re.M
)


class Case(NamedTuple):
    language: object
    title: str
    settings: dict
    script: str
    said: str


def _text_of(language):
    path = FOLDER / f"{language.name}.txt"
    return path.read_text("utf-8") if path.exists() else ""


def read_cases(language):
    for title, settings, script, said in CASE.findall(_text_of(language)):
        given = dict(line.split(": ", 1) for line in settings.splitlines())
        yield Case(language, title, given, script, said.rstrip("\n"))


CASES = [case for language in LANGUAGES for case in read_cases(language)]


def accept(case, said):
    def replace(found):
        before = found[0][: found.start(4) - found.start()]
        return f"{before}{said}\n\n" if found[1] == case.title else found[0]

    path = FOLDER / f"{case.language.name}.txt"
    path.write_text(CASE.sub(replace, path.read_text("utf-8")).rstrip("\n") + "\n", "utf-8")


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.language.name}: {case.title}")
def test_message(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = f"script{case.language.extensions[0]}"
    (tmp_path / name).write_text(case.script, "utf-8")
    options, args = (shlex.split(case.settings.get(each, "")) for each in ("options", "args"))
    typed = case.settings.get("input", "").replace("\\n", "\n")
    outcome = cli("run", *options, name, *args, input=typed)
    said = f"{outcome.stderr}[status {outcome.status}]"
    if ACCEPTING and said != case.said:
        accept(case, said)
    else:
        assert said == case.said, "if the new words are better, run `make accept`"


@pytest.mark.parametrize("language", LANGUAGES, ids=lambda each: each.name)
def test_each_case_is_read_and_has_a_title_of_its_own(language):
    text = _text_of(language)
    assert text, f"add tests/messages/{language.name}.txt"
    titles = {case.title for case in CASES if case.language is language}
    assert len(titles) == len(re.findall(r"(?m)^=== ", text)) > 0
