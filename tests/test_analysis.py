"""What `analyse` promises in every language, on the corpus and on damaged copies of it."""

import random
import re
from functools import cache

import pytest

from scriptlangs.cli.scripts import make_driver
from scriptlangs.core.syntax.nodes import children, walk
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import LANGUAGES, by_name
from tests.support import ROOT, fuzz_examples

each_language = pytest.mark.parametrize("language", LANGUAGES, ids=lambda each: each.name)


def analyse(language, source):
    return make_driver(language, {}).analyse(source)


@cache
def sound_scripts(language):
    paths = sorted((ROOT / "corpora").rglob(f"*{language.extensions[0]}"))
    analyses = [analyse(language, Source(path.read_bytes(), str(path))) for path in paths]
    return [each for each in analyses if all(d.severity != "error" for d in each.diagnostics)]


@each_language
def test_every_node_has_a_span_inside_its_parents(language):
    for analysis in sound_scripts(language):
        source = analysis.source
        for node in walk(analysis.tree):
            assert "span" in vars(node), (source.filename, node)
            start, end = node.span
            if source.file_at(start) is not source.file_at(end):
                continue  # it starts in an included file
            assert start <= node.at <= end or start == end, (source.filename, node)
            for low, high in (child.span for child in children(node)):
                if source.file_at(start) is source.file_at(low):
                    assert start <= low <= high <= end or low == high, (source.filename, node)


@each_language
def test_the_places_of_a_symbol_spell_its_name(language):
    found = 0
    for analysis in sound_scripts(language):
        for symbol in analysis.symbols:
            for place in symbol.places:
                spelling = analysis.source.spelling(place, place + len(symbol.name))
                assert spelling.lower() == symbol.name.lower(), (analysis.source.filename, symbol)
            found += symbol.definition is not None and bool(symbol.uses)
    assert found > 20, "the corpus needs more names that the checker notes as defined and used"


@each_language
def test_comments_are_kept_in_order(language):
    spans = [each.comments for each in sound_scripts(language) if each.comments]
    assert len(spans) > 5, "the corpus needs more scripts with comments that the lexer notes"
    for comments in spans:
        assert all(start < end for start, end in comments)
        assert len(set(comments)) == len(comments)


def damage(text, chance):
    words = re.findall(r"\w+|\s+|.", text)
    for _ in range(chance.choice([1, 1, 2, 5])):
        index = chance.randrange(len(words))
        other = chance.choice(words)
        words[index] = chance.choice(["", other, f"{words[index]} {other}"])
    return "".join(words[: chance.randrange(len(words)) if chance.random() < 0.15 else None])


@each_language
def test_a_damaged_script_has_a_tree_and_its_diagnostics_have_spans(language):
    chance, refused = random.Random(13), 0
    scripts = [each.source for each in sound_scripts(language) if len(each.source.text) > 20]
    for _ in range(fuzz_examples(300)):
        source = chance.choice(scripts)
        text = damage(source.text, chance)
        analysis = analyse(language, Source(text, source.filename))
        assert analysis.tree is not None, text
        for each in analysis.diagnostics:
            assert (0, 0) < (each.line, each.column) <= (each.end_line, each.end_column), text
        if any(each.severity == "error" for each in analysis.diagnostics):
            refused += 1
            with pytest.raises(CompileError):
                analysis.checked()
    assert refused > 10


@each_language
def test_a_file_that_is_no_text_raises_nothing(language):
    analysis = analyse(language, Source(bytes(range(256)) * 9, "picture"))
    assert analysis.tree is None
    assert [each.message for each in analysis.diagnostics] == [
        "this is a binary file, not a script"
    ]


@pytest.mark.parametrize(
    ("name", "line"), [("gsc", 'set #a, #a + 1 print "x" + #a\n'), ("pika", "a = 1 print(a)\n")]
)
def test_recovery_gives_up_on_a_script_that_is_all_one_faulty_statement(name, line):
    """Each further fault would look back over the whole statement."""
    analysis = analyse(by_name(name), Source(line * 3000))
    assert analysis.diagnostics[0].line == 1
    assert 10 < sum(1 for _ in walk(analysis.tree)) < 3000
