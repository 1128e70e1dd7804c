"""What every formatter promises, on the whole corpus and on random layouts of it."""

import shlex
import shutil
from importlib.util import find_spec
from random import Random

import pytest

from scriptlangs.cli.scripts import make_driver, read_script
from scriptlangs.core import encodings
from scriptlangs.core.formatting.encoding import encode_like
from scriptlangs.core.syntax.source import Source
from scriptlangs.languages import LANGUAGES, by_extension
from tests.formatting import layouts
from tests.support import ROOT, cli, fuzz_examples

CORPORA = ROOT / "corpora"
FORMATTED = [it for it in LANGUAGES if it.name != "stril" and find_spec(f"{it.package}.formatting")]
SCRIPTS = sorted(path for path in CORPORA.rglob("*") if by_extension(path.name) in FORMATTED)

each_language = pytest.mark.parametrize("language", FORMATTED, ids=lambda each: each.name)


def each_of(scripts):
    return pytest.mark.parametrize("script", scripts, ids=lambda it: str(it.relative_to(CORPORA)))


def beside(script, suffix):
    path = script.with_suffix(suffix)
    return encodings.decode_utf8(path.read_bytes()) if path.exists() else ""


def driver_for(script):
    words = shlex.split(beside(script, ".args"))
    given = {name: f"--{name.replace('_', '-')}" in words for name in ("iso", "nested_comments")}
    given["dialect"] = words[words.index("--dialect") + 1] if "--dialect" in words else None
    return make_driver(by_extension(script.name), given)


def assert_promises(driver, source, text):
    result = like(source, text)
    assert layouts.meaning(driver, result) == layouts.meaning(driver, source)
    assert driver.format(result) == text


def like(source, text):
    return Source(encode_like(text, source.content), source.filename)


def sample(language, seed):
    """A script without a syntax error, its driver, and the source of chance that chose it."""
    random = Random(seed)
    scripts = [each for each in SCRIPTS if by_extension(each.name) == language]
    for script in random.sample(scripts, len(scripts)):
        driver, source = driver_for(script), read_script(str(script))
        if layouts.formatted_or_none(driver, source):
            return driver, source, random
    raise AssertionError("no script can be formatted")


def is_worth_running(script):
    """The examples, and all of PikaScript, in which a script can see parts of its own text."""
    is_chosen = script.parent.name == "examples" or script.suffix == ".pika"
    return is_chosen and beside(script, ".out") and not beside(script, ".err")


@each_of(SCRIPTS)
def test_a_script_keeps_its_meaning_and_is_formatted_once_for_all(script):
    driver, source = driver_for(script), read_script(str(script))
    text = layouts.formatted_or_none(driver, source)
    if text is None:
        assert not driver.analyse(source).is_sound
    else:
        assert_promises(driver, source, text)


@each_of([it for it in SCRIPTS if is_worth_running(it)])
def test_a_formatted_script_prints_the_same(script, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(script.parent, tmp_path / "copy"))
    assert cli("fmt", script.name) == ("", "", 0)
    words = shlex.split(beside(script, ".args")) or [script.name]
    assert cli("run", *words, input=beside(script, ".in")) == (beside(script, ".out"), "", 0)


@each_language
def test_random_indents_leave_no_trace_in_the_code(language):
    for seed in range(fuzz_examples(25)):
        driver, source, random = sample(language, seed)
        text, spans = layouts.pieces(driver, source)
        messy = like(source, layouts.with_random_indents(text, spans, random))
        result = driver.format(messy)
        assert_promises(driver, messy, result)
        if not driver.analyse(source).comments:
            tidy = driver.format(source)  # PikaScript keeps the choice of tabs or spaces
            assert result.expandtabs(4) == tidy.expandtabs(4), (seed, source.filename)


@each_language
def test_random_line_breaks(language):
    formatted, count = 0, fuzz_examples(40)
    for seed in range(count):
        driver, source, random = sample(language, seed)
        messy = like(source, layouts.with_random_breaks(*layouts.pieces(driver, source), random))
        if (result := layouts.formatted_or_none(driver, messy)) is not None:
            assert_promises(driver, messy, result)
            formatted += 1
    assert formatted >= count // 4


@each_language
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=repr)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_the_encoding_and_line_ends_stay(language, encoding, line_end):
    driver, source, random = sample(language, 0)
    messy = layouts.with_random_indents(*layouts.pieces(driver, source), random)
    tidy = driver.format(Source(messy, source.filename))
    old, new = (f"\ufeff{it}".replace("\n", line_end).encode(encoding) for it in (messy, tidy))
    outcome = cli("fmt", "--lang", language.name, "-", input=old)
    assert old != new
    assert (encodings.encode(outcome.stdout), outcome.stderr) == (new, "")
