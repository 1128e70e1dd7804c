"""The features on many scripts, whole and damaged, without the protocol between."""

import random
import re

import pytest
from lsprotocol.types import MarkupKind

from scriptlangs.cli.scripts import make_driver
from scriptlangs.core.errors import UsageError
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import LANGUAGES
from scriptlangs.lsp import colouring, completion, diagnostics, hover, navigation, renaming
from scriptlangs.lsp.workspace import Workspace
from tests.support import ROOT, fuzz_examples
from tests.test_messages import CASES

each_language = pytest.mark.parametrize("language", LANGUAGES, ids=lambda each: each.name)


@each_language
def test_a_hint_that_names_the_replacement_carries_it(language):
    driver, fixed = make_driver(language, {}), 0
    for case in (each for each in CASES if each.language is language):
        for found in driver.analyse(Source(case.script)).diagnostics:
            if not found.replacement:
                assert not re.search(r"did you mean|^write '[^']*'$", found.hint or ""), case.title
                continue
            (start, end), new = found.replacement
            after = driver.analyse(Source(case.script[:start] + new + case.script[end:]))
            assert found not in after.diagnostics, case.title
            fixed += 1
    assert fixed > 15, "tests/messages needs more cases whose hint is a `diagnostics.Fix`"


@each_language
def test_every_feature_answers_anywhere_in_a_damaged_script(language):
    folder = ROOT / "corpora" / language.package.rpartition(".")[2]
    paths, pick = sorted(folder.rglob(f"*{language.extensions[0]}")), random.Random(16)
    for path in pick.choices(paths, k=fuzz_examples(6)):
        workspace = Workspace(lambda it: make_driver(it, {}), None)
        text = workspace.files.get(str(path)).text.raw
        cut = pick.randrange(len(text))
        text = (
            text[:cut] + pick.choice(["", ".", "😀'", "{"]) + text[cut + pick.choice([0, 3, 999]) :]
        )
        workspace.open(path.as_uri(), "", text, 1)
        view = workspace.view(path.as_uri())
        found = diagnostics.by_file([view.reading]).get(path.as_uri(), [])
        assert all(each.range.start <= each.range.end for each in found)
        assert min(colouring.semantic_tokens(view), default=0) >= 0
        for each in navigation.outline(view):
            assert (
                each.range.start
                <= each.selection_range.start
                < each.selection_range.end
                <= each.range.end
            )
        for at in pick.choices(range(len(view.source.text) + 1), k=3):
            hover.hover(view, view.base + at, MarkupKind.Markdown)
            completion.complete(workspace, view, view.base + at, False, MarkupKind.Markdown)
        mentions = list(view.mentions())
        for mention in pick.sample(mentions, min(2, len(mentions))):
            places = navigation.references(workspace, view, mention.start, True)
            assert view.range(*mention.span) in [each.range for each in places]
            try:
                edit = renaming.rename(workspace, view, mention.start, "z", False)
            except UsageError:
                continue
            assert sum(map(len, edit.changes.values())) == len(places)
