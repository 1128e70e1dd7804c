"""The engines cannot be told apart: seeded random scripts give the same on each."""

import io
import random

import pytest

from scriptlangs import CompileError, RunError, gsc
from scriptlangs.gsc.backends import switching
from scriptlangs.gsc.backends.native import engine as native_engine
from scriptlangs.gsc.backends.native import pipeline
from tests.gsc import generators, programs
from tests.support import cli, fuzz_examples

pytestmark = pytest.mark.chooses_engine


def outcome(program, data, engine, **options):
    try:
        stream = io.BytesIO(data.encode("utf-8", "surrogateescape"))
        return program.run(stdin=stream, engine=engine, **options)
    except RunError as error:
        return error.result, str(error), error.hint, error.spelling, error.stack, error.notes


def compiled(pick, write):
    for _ in range(100):
        source = write(pick)
        try:
            return source, gsc.compile(source)
        except CompileError:
            continue
    return source, gsc.compile(source)


@pytest.mark.parametrize("seed", range(fuzz_examples(12)))
def test_scripts_of_the_whole_language(seed):
    pick = random.Random(seed)
    for _ in range(8):
        (source, program), options = compiled(pick, programs.script), programs.options(pick)
        for _ in range(12):
            data = programs.data(pick)
            expected = outcome(program, data, "python", **options)
            assert outcome(program, data, "native", **options) == expected, (source, options, data)


@pytest.mark.parametrize("seed", range(fuzz_examples(6)))
def test_scripts_that_edit_their_matches(seed):
    pick = random.Random(seed)
    brake = "line { add #all, 1; if (#all > 99 || #length(@line + $kept) > 999) { exit } }"
    for _ in range(10):
        source, program = compiled(pick, lambda pick: generators.script(pick, first_rule=brake))
        for _ in range(10):
            data = generators.text(pick)
            expected = outcome(program, data, "python")
            assert outcome(program, data, "native") == expected, (source, data)


@pytest.mark.parametrize("seed", range(fuzz_examples(4)))
def test_a_switch_at_any_moment_changes_nothing(seed, monkeypatch):
    pick = random.Random(seed)
    monkeypatch.setattr(switching, "_STEPS_BETWEEN_LOOKS", 1)
    monkeypatch.setattr("scriptlangs.gsc.io.reader.Reader.read.__defaults__", (16,))
    monkeypatch.setattr("scriptlangs.gsc.io.reader.BLOCK_SIZE", 16)
    monkeypatch.setattr(pipeline, "BLOCK_SIZE", 16)
    for _ in range(6):
        (source, program), options = compiled(pick, programs.script), programs.options(pick)
        for _ in range(12):
            clock = iter(range(10**9))
            monkeypatch.setattr(switching, "thread_time", clock.__next__)
            monkeypatch.setattr(switching, "PATIENCE_SECONDS", pick.randint(0, 30))
            data = programs.data(pick)
            expected = outcome(program, data, "python", **options)
            assert outcome(program, data, "auto", **options) == expected, (source, options, data)


@pytest.mark.parametrize("seed", range(fuzz_examples(4)))
def test_tiny_blocks_on_several_cores(seed, monkeypatch, tmp_path):
    pick, path = random.Random(seed), tmp_path / "file"
    monkeypatch.setattr(native_engine, "core_count", lambda: 3)
    monkeypatch.setattr(pipeline, "_WORTH_A_CREW", 0)
    monkeypatch.setattr("scriptlangs.gsc.io.reader.BLOCK_SIZE", 64)
    monkeypatch.setattr("scriptlangs.gsc.backends.python.engine.MAX_GENERATIONS", 20)
    monkeypatch.setattr("scriptlangs.gsc.backends.native.runtime.flow.MAX_GENERATIONS", 20)
    for _ in range(8):
        monkeypatch.setattr(pipeline, "BLOCK_SIZE", pick.choice([30, 100, 400]))
        source, program = compiled(pick, programs.shareable_script)
        options = {**programs.options(pick), "args": [str(path)] * 2}
        for _ in range(5):
            data = "".join(programs.data(pick) for _ in range(12))
            path.write_bytes(data.encode("utf-8", "surrogateescape"))
            expected = outcome(program, "", "python", **options)
            assert outcome(program, "", "native", **options) == expected, (source, options, data)


@pytest.mark.parametrize("seed", range(fuzz_examples(4)))
def test_diffs(seed, tmp_path):
    pick, path = random.Random(seed), tmp_path / "file"
    for _ in range(6):
        source, _ = compiled(pick, programs.script)
        words = pick.choice([[], [], ["--csv"], ["--header"], ["--record", "paragraph"]])
        for _ in range(6):
            data = "".join(programs.data(pick) for _ in range(4))
            path.write_bytes(data.encode("utf-8", "surrogateescape"))
            python, native = (
                cli("gsc", "--diff", "--engine", engine, *words, source, path)
                for engine in ("python", "native")
            )
            assert native == python, (source, words, data)
